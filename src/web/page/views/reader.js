// One text, a page at a time, beside the tree of its divisions.

import { PAGE_ROWS, ask } from "../api.js";
import { counted, element, figure } from "../dom.js";
import { headline } from "../downloads.js";
import { SHOW_OPTIONS, passage } from "../passage.js";
import { isCitable, keyName, valueName } from "../labels.js";
import { offsetOf, pager } from "../results.js";
import { changed, link, picked, reading } from "../state.js";

/** @typedef {import("../api.js").Row} Row */

const LINES_IN_A_PAGE = 150;
const SPEAKERS_UNFOLDED = 8;

/** @type {import("../results.js").View} */
export const reader = {
  title: "Text",
  area: "texts",
  help: "The text is shown a page at a time, beside its outline and its metadata. Point at a word to see its tags.",
  results: async ({ state, signal }) => {
    const text = picked(state, ["text"]);
    const [divisions, offset] = await Promise.all([
      outlineOf(text, signal),
      firstLine(state, signal),
    ]);
    const page = { ...SHOW_OPTIONS, offset, limit: LINES_IN_A_PAGE };
    const reply = await ask("show", changed(text, page), { signal });
    const at = Number(state.get("at") ?? reply.rows[0]?.start);
    const isHit = (/** @type {number} */ token) => at <= token && token < Number(state.get("end"));
    const beside = [
      divisions.length > 0 &&
        element(
          "nav",
          { class: "outline", "aria-label": "Outline" },
          element("h2", {}, "Outline"),
          tree(divisions, reply.text, at),
        ),
      Object.keys(reply.metadata).some((key) => key !== "title") &&
        facts("About this text", reply.metadata, divisions.length === 0),
      reply.speakers.length > 0 && cast(reply.speakers),
    ];
    return [
      headline(
        element(
          "h2",
          { id: "summary" },
          isCitable(reply.text) || !reply.metadata.title
            ? [
                element("span", { class: "id" }, reply.text),
                " ",
                element("bdi", {}, reply.metadata.title),
              ]
            : [element("bdi", {}, reply.metadata.title), " ", element("small", {}, reply.text)],
        ),
        "show",
        text,
        reply,
      ),
      element(
        "div",
        { class: "reader" },
        beside.some(Boolean) && element("aside", {}, beside),
        element(
          "article",
          {},
          element("div", { class: "sheet" }, passage(reply, isHit)),
          pager(picked(state, ["view", "text"]), offset, LINES_IN_A_PAGE, reply.total),
        ),
      ),
    ];
  },
  shown: ({ state }) => {
    const [aside, current] = [
      document.querySelector("aside"),
      document.querySelector(".outline [aria-current]"),
    ];
    if (aside && current instanceof HTMLElement)
      aside.scrollTop = current.offsetTop - aside.clientHeight / 3;
    if (!state.has("at")) return;
    const holdsPlace = (/** @type {Element} */ line) =>
      Number(line.getAttribute("data-end")) > Number(state.get("at"));
    const sentence = [...document.querySelectorAll(".sentence")].find(holdsPlace);
    sentence?.classList.add("sought");
    sentence?.scrollIntoView();
  },
};

/** @param {URLSearchParams} text @param {AbortSignal} signal */
async function outlineOf(text, signal) {
  /** @type {Row[]} */
  const divisions = [];
  for (;;) {
    const { rows, total } = await ask(
      "outline",
      changed(text, { offset: divisions.length, limit: PAGE_ROWS }),
      { signal },
    );
    divisions.push(...rows);
    if (divisions.length >= total) return divisions;
  }
}

/**
 * The page starts a little before the place that is sought.
 * @param {URLSearchParams} state @param {AbortSignal} signal
 */
async function firstLine(state, signal) {
  if (!state.has("at")) return offsetOf(state);
  const { first_line } = await ask(
    "show",
    picked(state, ["text", "at"], { context: 5, limit: 0 }),
    { signal },
  );
  return first_line;
}

/**
 * Only the branch that holds the token `at` is unfolded.
 * @param {Row[]} divisions @param {string} text @param {number} at
 */
function tree(divisions, text, at) {
  const holdsPlace = (/** @type {Row} */ { start, end }) => start <= at && at < end;
  const innermost = divisions.findLast(holdsPlace);
  const lists = [element("ul")];
  divisions.forEach((division, number) => {
    const { depth, label, start, end, words } = division;
    const attributes = {
      id: `division-${number}`,
      title: `${figure(words)} words`,
      dir: "auto",
      "aria-current": division === innermost && "location",
    };
    const item = element(
      "li",
      {},
      start < end ? link(reading(text, start), attributes, label) : element("span", {}, label),
    );
    lists[depth - 1].append(item);
    if (!(divisions[number + 1]?.depth > depth)) return;
    const branch = element("ul", { hidden: !holdsPlace(division) });
    const fold = element("button", {
      type: "button",
      class: "fold",
      "aria-label": `Parts of ${label}`,
      "aria-expanded": String(!branch.hidden),
      click: () => {
        branch.hidden = !branch.hidden;
        fold.setAttribute("aria-expanded", String(!branch.hidden));
      },
    });
    item.prepend(fold);
    item.append(branch);
    lists[depth] = branch;
  });
  return lists[0];
}

/** @param {Record<string, string>[]} speakers */
function cast(speakers) {
  return element(
    "details",
    { open: speakers.length <= SPEAKERS_UNFOLDED },
    element("summary", {}, counted(speakers.length, "speaker")),
    speakers.map((speaker) =>
      facts(
        speaker.name ? `${speaker.name} (${speaker.id})` : speaker.id,
        speaker,
        false,
        "speaker.",
      ),
    ),
  );
}

/** @param {string} title @param {Record<string, string>} record @param {boolean} open */
function facts(title, record, open, prefix = "") {
  const pairs = Object.entries(record).filter(([key]) => key !== "title");
  return element(
    "details",
    { open },
    element("summary", {}, title),
    element(
      "dl",
      {},
      pairs.flatMap(([key, value]) => [
        element(
          "dt",
          {},
          keyName(prefix + key).replace(/^Speaker’s (.)/, (_, first) => first.toUpperCase()),
        ),
        element("dd", { dir: "auto" }, valueName(prefix + key, value)),
      ]),
    ),
  );
}
