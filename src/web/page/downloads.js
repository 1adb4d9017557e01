// A result's title, with its downloads and the command that gives it.

import { DOWNLOAD_ROWS, HITS_FILE, LIST_FILE, askFile } from "./api.js";
import { announce, button, counted, element, fill, opener, saveFile } from "./dom.js";
import { errorNotice } from "./query-box.js";

/** Without it, Excel reads a CSV file in the system's own encoding. */
const BYTE_ORDER_MARK = "\uFEFF";
const LONGEST_SUBJECT = 60;
/** The parameters that say what a result is about, the most telling first. */
const SUBJECTS = ["query", "headword", "words", "text", "hw", "word", "match"];
const SECOND_SUBJECTS = ["against-query", "against-word", "where"];
/** The operations whose own names would not tell a reader what a file holds. */
const FILE_KINDS = new Map(
  Object.entries({
    query: "concordance",
    freq: "frequency",
    heads: "headings",
    search: "sections",
    show: "text",
    count: "counts",
    info: "corpus",
  }),
);

/**
 * A name such as `lovely-day-concordance`, with nothing that a file system could refuse.
 * @param {string} operation @param {URLSearchParams} parameters
 */
export function fileName(operation, parameters) {
  const subject = SUBJECTS.find((name) => parameters.has(name)) ?? "";
  const words = [subject, ...SECOND_SUBJECTS]
    .flatMap((name) => parameters.getAll(name))
    .join(" ")
    // The names of attributes and keys, and flags such as %c, say little.
    .replace(/[\w.]+ *=|%[a-z]+/g, " ")
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const start = [...(words?.join("-") ?? "")].slice(0, LONGEST_SUBJECT).join("");
  return [start.replace(/-$/, ""), FILE_KINDS.get(operation) ?? operation]
    .filter(Boolean)
    .join("-");
}

/**
 * @param {HTMLElement} title @param {string} operation @param {URLSearchParams} parameters
 * @param {{ total?: number, command: string }} reply
 * @param {{ table?: string, actions?: (holder: HTMLElement) => import("./dom.js").Child }} [options]
 * `table` is the body of the request, and `actions` gives a further button.
 */
export function headline(title, operation, parameters, { total, command }, options = {}) {
  const holder = element("div", { class: "panel-holder" });
  /** @param {string} label @param {"xlsx" | "csv"} format */
  const download = (label, format) => {
    const save = () =>
      askFile(operation, parameters, format, { table: options.table }).then(
        (content) =>
          saveFile(
            `${fileName(operation, parameters)}.${format}`,
            format === "csv" ? new Blob([BYTE_ORDER_MARK, content], content) : content,
          ),
        (error) => fill(holder, errorNotice(error)),
      );
    return button(label, save, { class: "quiet", "aria-label": `Download ${label}` });
  };
  const rows = total && counted(Math.min(total, DOWNLOAD_ROWS), "row");
  const extent = !total
    ? "Download"
    : `Download ${total > DOWNLOAD_ROWS ? "the first " : ""}${rows}`;
  const inputFile = parameters.has("study")
    ? `${HITS_FILE} stands for the table that “Save table” gives, under Code.`
    : options.table !== undefined && `${LIST_FILE} stands for a file that holds your list.`;
  return element(
    "div",
    { class: "summary" },
    title,
    element(
      "div",
      { class: "actions" },
      total !== 0 && [
        element("span", {}, extent),
        download("Excel", "xlsx"),
        download("CSV", "csv"),
        options.actions?.(holder),
      ],
      opener("show-command", "Command", holder, () => commandPanel(command, inputFile)),
    ),
    holder,
  );
}

/** @param {string} command @param {string | false} remark */
function commandPanel(command, remark) {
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
    remark && element("small", {}, remark),
  );
}
