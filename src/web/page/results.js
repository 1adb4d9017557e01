// What surrounds any list of rows: its summary, its notes, its download and its pages.

import { DOWNLOAD_ROWS, ask } from "./api.js";
import { element, figure } from "./dom.js";
import { withCode } from "./query-box.js";
import { changed, link } from "./state.js";

/** @typedef {import("./dom.js").Child} Child */
/**
 * @typedef {object} Visit
 * @property {URLSearchParams} state
 * @property {import("./api.js").Info} info
 * @property {AbortSignal} signal Aborted when the reader moves on, which stops the server's work.
 */
/**
 * @typedef {object} View
 * @property {string} title
 * @property {(visit: Visit) => Child[]} [controls] Shown at once, and also beside an error.
 * @property {(visit: Visit) => Promise<Child[]>} results
 * @property {(visit: Visit) => void} [shown] Called once the results are on the page.
 */

/**
 * @param {Visit} visit
 * @param {string} view The API's name for it.
 * @param {URLSearchParams} parameters Those of both the page and the download.
 * @param {(rows: import("./api.js").Row[]) => Child} draw
 * @param {import("./state.js").Changes} [forPage] Further parameters, which the download lacks.
 * @returns {Promise<Child[]>}
 */
export async function listing({ state, signal }, view, parameters, draw, forPage = {}) {
  const [offset, size] = [offsetOf(state), Number(forPage.limit ?? 50)];
  const reply = await ask(view, changed(parameters, { ...forPage, offset, limit: size }), signal);
  return [
    element(
      "div",
      { class: "summary" },
      summary(reply.sentence),
      reply.total > 0 && download(view, parameters, reply.total),
    ),
    ...reply.notes.map((note) => element("p", { class: "note" }, withCode(inPageTerms(note)))),
    reply.rows.length
      ? draw(reply.rows)
      : element("p", { class: "sheet empty" }, "Nothing to list."),
    pager(state, offset, size, reply.total),
  ];
}

/** @param {URLSearchParams} state */
export function offsetOf(state) {
  return Math.max(0, Math.trunc(Number(state.get("offset"))) || 0);
}

/** @param {string} sentence */
function summary(sentence) {
  const [lead, ...rest] = sentence.split(": ");
  return element(
    "p",
    { id: "summary" },
    element("strong", {}, lead),
    rest.length > 0 && `: ${rest.join(": ")}`,
  );
}

/** @param {string} note */
function inPageTerms(note) {
  return note.replace("`min-count`", "“Seen at least”");
}

/** @param {string} view @param {URLSearchParams} parameters @param {number} total */
export function download(view, parameters, total) {
  const href = `api/${view}?${changed(parameters, { format: "csv", limit: DOWNLOAD_ROWS })}`;
  const label =
    total > DOWNLOAD_ROWS ? `CSV of the first ${figure(DOWNLOAD_ROWS)}` : "Download CSV";
  return element("a", { class: "button", href, download: true }, label);
}

/** @param {URLSearchParams} state @param {number} offset @param {number} size @param {number} total */
export function pager(state, offset, size, total) {
  if (offset === 0 && total <= size) return null;
  /** @param {string} label @param {number} to @param {boolean} isPossible */
  const step = (label, to, isPossible) =>
    isPossible
      ? link(changed(state, { offset: to || null, line: null }), { class: "button" }, label)
      : element("span", { class: "button", "aria-disabled": "true" }, label);
  const end = Math.min(offset + size, total);
  return element(
    "nav",
    { class: "pager", "aria-label": "Pages" },
    step("First", 0, offset > 0),
    step("Previous", Math.max(0, Math.min(offset, total) - size), offset > 0),
    element("span", {}, offset < end && `${figure(offset + 1)}–${figure(end)} of ${figure(total)}`),
    step("Next", end, end < total),
  );
}
