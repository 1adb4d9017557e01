// Hits aligned in their context. A line opens its passage in place.

import { ask } from "../api.js";
import { menu, toggle } from "../controls.js";
import { element, fill, headingPath } from "../dom.js";
import { chip } from "../filters.js";
import { SHOW_OPTIONS, passage } from "../passage.js";
import { errorNotice } from "../query-box.js";
import { listing } from "../results.js";
import {
  REFINEMENT,
  SELECTION,
  changed,
  cleared,
  currentState,
  link,
  picked,
  reading,
  revised,
} from "../state.js";
import { wording } from "../tokens.js";

/** @typedef {import("../api.js").Row} Row */

const OPTIONS = [...SELECTION, ...REFINEMENT, "sort", "sample", "seed", "tags"];

/** @type {import("../results.js").View} */
export const concordance = {
  title: "Concordance",
  controls: ({ state, info }) => [
    menu(state, "sort", "Sort by", [
      ["", "Corpus order"],
      ["left", "Left context"],
      ["match,right", "Hit"],
      ["right", "Right context"],
      ["L2", "Second word left"],
      ["R2", "Second word right"],
      .../** @type {import("../controls.js").Choices} */ (
        info.attributes.includes("c5")
          ? [
              ["L1:c5", "Tag on the left"],
              ["R1:c5", "Tag on the right"],
            ]
          : []
      ),
    ]),
    menu(state, "sample", "Sample", [
      ["", "All hits"],
      ["20", "20 at random"],
      ["100", "100 at random"],
      ["1000", "1,000 at random"],
    ]),
    state.has("sample") &&
      link(revised(state, { seed: Number(state.get("seed")) + 1 }), { id: "redraw" }, "Draw again"),
    info.attributes.some((name) => name === "c5" || name === "pos") &&
      toggle(state, "tags", "Show tags"),
    state.has("match") && chip(state, refinementInWords(state), cleared(REFINEMENT)),
  ],
  results: (visit) => {
    const draw = (/** @type {Row[]} */ hits) =>
      element(
        "ol",
        { class: "sheet concordance" },
        hits.map((hit) => line(hit, visit)),
      );
    return listing(visit, "query", picked(visit.state, OPTIONS), draw, {
      ...SHOW_OPTIONS,
      context: 20,
    });
  },
};

/** @param {URLSearchParams} state */
function refinementInWords(state) {
  const [left, right = left] = state.get("around")?.split(",") ?? [];
  const place = left === undefined ? "" : ` within ${left} left and ${right} right of a hit`;
  return `only ${state.get("match")}${place}`;
}

/** @param {Row} hit @param {import("../results.js").Visit} visit */
function line(hit, { state, signal }) {
  const name = `${hit.text}:${hit.start}-${hit.end}`;
  const detail = element("div", { class: "detail", hidden: true });
  const source = element(
    "button",
    { type: "button", class: "source", "aria-expanded": "false" },
    element("b", {}, hit.text),
    ` ${hit.s}`,
  );
  /** @param {boolean} isOpen */
  const show = async (isOpen) => {
    source.setAttribute("aria-expanded", String(isOpen));
    detail.hidden = !isOpen;
    if (isOpen) fill(detail, await surroundings(hit, signal).catch(errorNotice));
  };
  const click = () => {
    if (getSelection()?.isCollapsed === false && document.activeElement !== source) return;
    const others = currentState()
      .getAll("line")
      .filter((other) => other !== name);
    const lines = detail.hidden ? [...others, name] : others;
    history.replaceState(history.state, "", `?${changed(currentState(), { line: lines })}`);
    show(Boolean(detail.hidden));
  };
  if (state.getAll("line").includes(name)) show(true);
  return element(
    "li",
    {},
    element(
      "div",
      { class: "line walkable", click },
      source,
      element("span", { class: "left" }, element("span", {}, wording(hit.tokens.left))),
      element(
        "span",
        { class: "hit" },
        wording(hit.tokens.match, () => true),
      ),
      element("span", { class: "right" }, wording(hit.tokens.right)),
    ),
    detail,
  );
}

/** @param {Row} hit @param {AbortSignal} signal */
async function surroundings(hit, signal) {
  const place = { text: hit.text, at: hit.start, context: "2", ...SHOW_OPTIONS };
  const reply = await ask("show", new URLSearchParams(place), signal);
  return [
    element(
      "header",
      {},
      headingPath([reply.metadata.title || hit.text, ...hit.headings]),
      link(changed(reading(hit.text, hit.start), { end: hit.end }), {}, "Read in the text"),
    ),
    passage(reply, { start: hit.start, end: hit.end }),
  ];
}
