// What surrounds any list of rows: its summary, its notes, its downloads and its pages.

import { ask } from "./api.js";
import { counted, element, figure, invitation } from "./dom.js";
import { headline } from "./downloads.js";
import { withCode } from "./query-box.js";
import { changed, go, link } from "./state.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./api.js").Reply} Reply */
/**
 * @typedef {object} Visit
 * @property {URLSearchParams} state
 * @property {import("./api.js").Info} info
 * @property {import("./study/model.js").Study} [study] The one that the address names.
 * @property {AbortSignal} signal Aborted when the reader moves on, which stops the server's work.
 */
/**
 * @typedef {object} View
 * @property {string} title
 * @property {string} [help] What it shows and how to read it, for the help panel.
 * @property {string} [area] The view in the main menu that it is a tab of, if it is not there itself.
 * @property {(info: import("./api.js").Info) => boolean} [suits] Whether a corpus has what it needs.
 * @property {(visit: Visit) => Child} [box] Its own search box.
 * @property {(visit: Visit) => Child} [tabs] Links to the other views of its area.
 * @property {(visit: Visit) => Child[]} [controls] Shown at once, and also beside an error.
 * @property {(visit: Visit) => Promise<Child[]>} results
 * @property {(visit: Visit) => void} [shown] Called once the results are on the page.
 */
/**
 * @typedef {object} ListingOptions
 * @property {import("./state.js").Changes} [forPage] Further parameters, which the download lacks.
 * @property {string} [table] The body of the request.
 * @property {(reply: Reply) => Child[]} [above] Controls that need the reply.
 * @property {(reply: Reply) => string} [sentence] A summary in place of the server's.
 * @property {(reply: Reply) => string[]} [omits] The codes of notes that the view has no use for.
 */

export const USUAL_ROWS = 50;
export const WITH_OPEN = { "with-open": "true" };

/**
 * @param {Visit} visit
 * @param {string} operation The API's name for it.
 * @param {URLSearchParams} parameters Those of both the page and the download.
 * @param {(rows: import("./api.js").Row[], reply: Reply) => Child | Child[] | Promise<Child | Child[]>} draw
 * @param {ListingOptions} [options]
 * @returns {Promise<Child[]>}
 */
export async function listing({ state, signal }, operation, parameters, draw, options = {}) {
  const { forPage = {}, table } = options;
  const offset = offsetOf(state);
  const size = Number(forPage.limit ?? USUAL_ROWS);
  const ordered = changed(parameters, { "order-by": state.get("order-by") });
  const paged = changed(ordered, { ...forPage, offset, limit: size });
  const reply = await ask(operation, paged, { signal, table });
  const sentence = options.sentence?.(reply) ?? (reply.sentence || counted(reply.total, "row"));
  const omitted = options.omits?.(reply) ?? [];
  const notes = reply.notes.filter((_, at) => !omitted.includes(reply.note_codes[at]));
  return [
    ...(options.above?.(reply) ?? []),
    headline(summary(sentence), operation, ordered, reply, { table }),
    ...notes.map((note) => element("p", { class: "note" }, withCode(note))),
    ...[reply.rows.length ? await draw(reply.rows, reply) : invitation("Nothing to list.")].flat(),
    pager(state, offset, size, reply.total),
  ];
}

/**
 * Links to the views of one area.
 * @param {URLSearchParams} shared What they have in common. @param {string | null} current
 * @param {string} label @param {Record<string, string>} titles By the name of each view.
 */
export function viewTabs(shared, current, label, titles) {
  return element(
    "nav",
    { class: "tabs", "aria-label": label },
    Object.entries(titles).map(([view, title]) =>
      link(
        changed(shared, { view }),
        { id: `tab-${view}`, "aria-current": view === current && "page" },
        title,
      ),
    ),
  );
}

/** @param {URLSearchParams} state */
export function offsetOf(state) {
  return Math.max(0, Math.trunc(Number(state.get("offset"))) || 0);
}

/** @param {string} sentence */
export function summary(sentence) {
  const [lead, ...rest] = sentence.split(": ");
  return element(
    "p",
    { id: "summary" },
    element("strong", {}, lead),
    rest.length > 0 && `: ${rest.join(": ")}`,
  );
}

/** @param {URLSearchParams} state @param {number} offset @param {number} size @param {number} total */
export function pager(state, offset, size, total, firstOffset = "") {
  if (offset === 0 && total <= size) return null;
  const pages = Math.max(1, Math.ceil(total / size));
  const from = (/** @type {number} */ row) =>
    changed(state, { offset: row || firstOffset, line: null });
  /** @param {string} label @param {number} to @param {boolean} isPossible */
  const step = (label, to, isPossible) =>
    isPossible
      ? link(from(to), { class: "button" }, label)
      : element("a", { class: "button", role: "link", "aria-disabled": "true" }, label);
  const page = element("input", {
    id: "page",
    type: "number",
    value: Math.ceil(offset / size) + 1,
    required: true,
  });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    page.blur();
    go(from((Math.min(Math.max(page.valueAsNumber, 1), pages) - 1) * size));
    scrollTo(0, 0);
  };
  return element(
    "nav",
    { class: "pager", "aria-label": "Pages" },
    step("First", 0, offset > 0),
    step("Previous", Math.max(0, Math.min(offset, total) - size), offset > 0),
    element(
      "form",
      { submit },
      element("label", { for: "page" }, "Page"),
      page,
      `of ${figure(pages)}`,
    ),
    step("Next", offset + size, offset + size < total),
    step("Last", (pages - 1) * size, offset + size < total),
  );
}
