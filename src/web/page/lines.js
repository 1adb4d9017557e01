// Hits in their context, aligned or as running text. A line opens its passage in place.

import { ask } from "./api.js";
import { menu } from "./controls.js";
import { element, figure, fill, headingPath } from "./dom.js";
import { SHOW_OPTIONS, passage } from "./passage.js";
import { errorNotice } from "./query-box.js";
import { changed, currentState, link, listOf, reading } from "./state.js";
import { directionOf, wording } from "./tokens.js";

/** @typedef {import("./api.js").Row} Row */
/** @typedef {import("./tokens.js").Piece} Piece */
/** @typedef {import("./results.js").Visit} Visit */

/** More tokens than these do not fit beside a hit. */
const ALIGNED_CONTEXT = 20;
const NARROW_CONTEXT = 7;

/** @param {URLSearchParams} state */
export function contextMenu(state) {
  return menu(state, "context", "Context", [
    ["", "One line"],
    ["s", "Whole sentences"],
    ...[3, 5, 10, 30, 60, 120].map(
      (count) => /** @type {[string, string]} */ ([`${count}`, `${count} tokens each side`]),
    ),
  ]);
}

/**
 * What to ask for. Unless the reader has chosen a width, it reaches a collocate's node and the
 * word that is sorted by.
 * @param {URLSearchParams} state
 */
export function lineOptions(state) {
  const windows = [
    ...state.getAll("around"),
    ...state.getAll("then").filter((step) => step.startsWith("around=")),
  ];
  const reaches =
    [...windows, ...listOf(state, "sort").map((key) => key.split(":")[0])].join().match(/\d+/g) ??
    [];
  const usual = matchMedia("(max-width: 48rem)").matches ? NARROW_CONTEXT : ALIGNED_CONTEXT;
  return {
    ...SHOW_OPTIONS,
    turns: "true",
    context: state.get("context") ?? Math.max(usual, ...reaches.map(Number)),
  };
}

/**
 * @param {Visit} visit @param {number} first The hits before these.
 * @param {Row[]} hits One with no `tokens` is shown by its wording, and does not open.
 */
export function lineList(visit, hits, first) {
  const isAligned = Number(lineOptions(visit.state).context) <= ALIGNED_CONTEXT;
  return element(
    "ol",
    { class: `sheet concordance ${isAligned ? "aligned" : "flowing"}` },
    hits.map((hit, at) => line(hit, first + at + 1, visit)),
  );
}

/** The distances of the tokens that are sorted by, on one side. @param {URLSearchParams} state @param {string} side */
function sortedOn(state, side) {
  const places = listOf(state, "sort").map((key) => key.split(":")[0].toLowerCase());
  return places.flatMap((place) =>
    place === side ? [1] : place[0] === side[0] ? [Number(place[1])] : [],
  );
}

/** @param {Row} hit @param {URLSearchParams} state */
function sides(hit, state) {
  /** @type {Record<string, Piece[]>} */
  const { left, match, right } = hit.tokens;
  const onTheLeft = left.filter(({ kind }) => kind === "token").length;
  const leftSorted = sortedOn(state, "left");
  const rightSorted = sortedOn(state, "right");
  const isSorted = /^(match|hit)/i.test(state.get("sort") ?? "");
  return [
    wording(left, (token) => leftSorted.includes(onTheLeft - token) && "sorted"),
    wording(match, () => (isSorted ? "hit sorted" : "hit")),
    wording(right, (token) => rightSorted.includes(token + 1) && "sorted"),
  ];
}

/** Where a hit is: its text, the place to cite, and whose words they are. @param {Row} hit */
function citation(hit) {
  return [
    element("b", {}, hit.text),
    element("span", { class: "ref" }, hit.ref || hit.s),
    hit.entry && element("bdi", { class: "entry" }, hit.entry),
    hit.aside && element("i", {}, hit.aside),
    hit.speaker && element("bdi", { class: "who" }, hit.speaker),
  ].flatMap((part) => (part ? [part, " "] : []));
}

/** @param {Row} hit @param {number} number @param {Visit} visit */
function line(hit, number, { state, signal }) {
  const name = `${hit.text}:${hit.start}-${hit.end}`;
  const detail = element("div", { class: "detail", hidden: true });
  const source = element(
    "button",
    { type: "button", class: "source", "aria-expanded": hit.tokens && "false" },
    citation(hit),
  );
  source.title = source.textContent.trim();
  /** @param {boolean} isOpen */
  const show = async (isOpen) => {
    source.setAttribute("aria-expanded", String(isOpen));
    detail.hidden = !isOpen;
    if (isOpen) fill(detail, await surroundings(hit, signal).catch(errorNotice));
  };
  const click = () => {
    const isSelecting = getSelection()?.isCollapsed === false && document.activeElement !== source;
    if (isSelecting || !hit.tokens) return;
    const others = currentState()
      .getAll("line")
      .filter((other) => other !== name);
    const lines = detail.hidden ? [...others, name] : others;
    history.replaceState(history.state, "", `?${changed(currentState(), { line: lines })}`);
    show(Boolean(detail.hidden));
  };
  if (hit.tokens && state.has("line", name)) show(true);
  const [left, match, right] = hit.tokens
    ? sides(hit, state)
    : [hit.left, element("mark", {}, ` ${hit.match}`), ` ${hit.right}`];
  return element(
    "li",
    {},
    element(
      "div",
      { class: "line walkable", click },
      element("span", { class: "line-number" }, figure(number)),
      source,
      element(
        "span",
        {
          class: "wording",
          dir: hit.tokens ? directionOf(Object.values(hit.tokens).flat()) : "auto",
        },
        element("span", { class: "left" }, element("span", {}, left)),
        element("span", { class: "match" }, match),
        element("span", { class: "right" }, right),
      ),
    ),
    detail,
  );
}

/** @param {Row} hit @param {AbortSignal} signal */
async function surroundings(hit, signal) {
  // An event has no token of its own, and may come after its text's last.
  const at = hit.start === hit.end ? Math.max(hit.start - 1, 0) : hit.start;
  const reply = await ask(
    "show",
    new URLSearchParams({ text: hit.text, at, context: "2", ...SHOW_OPTIONS }),
    { signal },
  );
  return [
    element(
      "header",
      {},
      headingPath([
        reply.metadata.title || hit.text,
        ...hit.headings,
        ...(hit.entry ? [hit.entry] : []),
      ]),
      link(
        changed(reading(hit.text, at), { end: hit.start < hit.end ? hit.end : null }),
        {},
        "Read in the text",
      ),
    ),
    passage(reply, { start: hit.start, end: hit.end }),
  ];
}
