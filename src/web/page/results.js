// What surrounds any list of rows: its summary, its notes, its downloads and its pages.

import { DOWNLOAD_ROWS, ask, askFile, withoutNote } from "./api.js";
import {
  announce,
  button,
  counted,
  element,
  figure,
  fill,
  invitation,
  opener,
  saveFile,
} from "./dom.js";
import { errorNotice, withCode } from "./query-box.js";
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
 * @property {(visit: Visit) => Child[]} [controls] Shown at once, and also beside an error.
 * @property {(visit: Visit) => Promise<Child[]>} results
 * @property {(visit: Visit) => void} [shown] Called once the results are on the page.
 */

export const USUAL_ROWS = 50;
export const WITH_OPEN = { "with-open": "true" };

/**
 * @param {Visit} visit
 * @param {string} operation The API's name for it.
 * @param {URLSearchParams} parameters Those of both the page and the download.
 * @param {(rows: import("./api.js").Row[], reply: Reply) => Child | Child[] | Promise<Child | Child[]>} draw
 * @param {import("./state.js").Changes} [forPage] Further parameters, which the download lacks.
 * @param {(reply: Reply) => Child[]} [above] Controls that need the reply.
 * @returns {Promise<Child[]>}
 */
export async function listing(
  { state, signal },
  operation,
  parameters,
  draw,
  forPage = {},
  above = () => [],
) {
  const offset = offsetOf(state);
  const size = Number(forPage.limit ?? USUAL_ROWS);
  const ordered = changed(parameters, { "order-by": state.get("order-by") });
  const reply = await ask(operation, changed(ordered, { ...forPage, offset, limit: size }), {
    signal,
  });
  // A concordance's sentence is about all the hits, and only a note is about its sample.
  const isSample = operation === "query" && reply.total < reply.count;
  const sentence = isSample
    ? `${counted(reply.total, "hit")} at random: out of ${reply.sentence.replace(":", ",")}`
    : reply.sentence || counted(reply.total, operation === "tags" ? "tag" : "row");
  const { notes } = isSample ? withoutNote(reply, "random-sample") : reply;
  return [
    ...above(reply),
    headline(summary(sentence), operation, ordered, reply),
    ...notes.map((note) => element("p", { class: "note" }, withCode(note))),
    ...[reply.rows.length ? await draw(reply.rows, reply) : invitation("Nothing to list.")].flat(),
    pager(state, offset, size, reply.total),
  ];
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

/**
 * A result's title, with its downloads and its command.
 * @param {HTMLElement} title @param {string} operation @param {URLSearchParams} parameters
 * @param {{ total?: number, command: string }} reply
 */
export function headline(title, operation, parameters, { total, command }) {
  const holder = element("div", { class: "panel-holder" });
  /** @param {string} label @param {"xlsx" | "csv"} format */
  const download = (label, format) => {
    const save = () =>
      askFile(operation, parameters, format).then(
        (content) => saveFile(`bncx-${operation}.${format}`, content),
        (error) => fill(holder, errorNotice(error)),
      );
    return button(label, save, { class: "quiet", "aria-label": `Download ${label}` });
  };
  const rows = total && counted(Math.min(total, DOWNLOAD_ROWS), "row");
  const extent = !total
    ? "Download"
    : `Download ${total > DOWNLOAD_ROWS ? "the first " : ""}${rows}`;
  return element(
    "div",
    { class: "summary" },
    title,
    element(
      "div",
      { class: "actions" },
      total !== 0 && [
        element("span", {}, extent),
        download("Workbook", "xlsx"),
        download("CSV", "csv"),
      ],
      opener("show-command", "Command", holder, () =>
        commandPanel(command, parameters.has("study")),
      ),
    ),
    holder,
  );
}

/** @param {string} command @param {boolean} isOfStudy */
function commandPanel(command, isOfStudy) {
  const text = element("pre", { id: "command" }, command);
  const copy = async () => {
    getSelection()?.selectAllChildren(text);
    // Off loopback and without TLS there is no clipboard, and the text is left selected.
    await navigator.clipboard?.writeText(command).then(
      () => announce("Copied"),
      () => {},
    );
  };
  return element(
    "div",
    { class: "panel command" },
    text,
    button("Copy", copy),
    isOfStudy &&
      element("small", {}, "hits.csv stands for the table that “Save table” gives, under Code."),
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
