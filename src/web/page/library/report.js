// How an upload ended: what was read, what was left out, and why.

import { button, counted, element, figure } from "../dom.js";
import { withCode } from "../messages.js";
import { addressOf } from "../corpus-menu.js";

/** @typedef {import("./requests.js").ProblemGroup} ProblemGroup */

/** A group of up to this many files is shown unfolded. */
const FEW = 3;

/** @param {ProblemGroup} group @param {string} noun What its count is of. */
function problems({ is_error, count, files }, noun) {
  const [{ cause }] = files;
  const hasOneCause = files.every((file) => file.cause === cause);
  const item = (/** @type {ProblemGroup["files"][0]} */ file) =>
    element(
      "li",
      {},
      element("bdi", { class: "file" }, file.name || "All the files"),
      file.line > 1 && `, line ${figure(file.line)}`,
      !hasOneCause && [": ", ...withCode(file.cause)],
    );
  return element(
    "details",
    { open: is_error || count <= FEW, class: is_error && "faulty" },
    element(
      "summary",
      {},
      element("strong", {}, counted(count, noun)),
      hasOneCause ? [" · ", ...withCode(cause)] : is_error ? " could not be read" : " of one kind",
    ),
    element(
      "ul",
      { tabindex: files.length > FEW && 0 },
      files.map(item),
      count > files.length && element("li", {}, `and ${figure(count - files.length)} more`),
    ),
  );
}

/** @param {string} title @param {ProblemGroup[]} groups @param {string} noun */
function section(title, groups, noun) {
  return (
    groups.length > 0 && [element("h3", {}, title), ...groups.map((group) => problems(group, noun))]
  );
}

/** @param {import("./requests.js").Report} report */
function whatWasRead({ files_read, texts_added, texts, words, seconds, left_out }) {
  const time = seconds < 0.1 ? "a moment" : `${figure(seconds, seconds < 10 ? 1 : 0)} s`;
  const read = `Read ${counted(files_read, "file")} in ${time}`;
  const added = texts_added < texts ? `, and added ${counted(texts_added, "text")}` : "";
  const size = `The corpus has ${counted(words, "word")} in ${counted(texts, "text")}.`;
  // A table of metadata, or tags, can be added with no text.
  const work =
    files_read === 0 && left_out.length === 0 ? `Updated the corpus in ${time}` : read + added;
  return `${work}. ${size}${left_out.length > 0 ? "" : " No file was left out."}`;
}

/** @param {import("./requests.js").Upload} upload @param {() => void} close */
export function reportPanel({ corpus, stage, report }, close) {
  const isDone = stage === "done";
  const title = isDone
    ? `“${corpus}” is ready`
    : stage === "failed"
      ? "Nothing was added"
      : "Cancelled";
  const outcome = !report
    ? "The library is as it was."
    : report.error
      ? withCode(report.error)
      : whatWasRead(report);
  return element(
    "section",
    { id: "report", class: `sheet ${stage}`, tabindex: -1, "aria-labelledby": "report-title" },
    element("h2", { id: "report-title" }, title),
    element("p", { id: "summary" }, outcome),
    report?.notes.map((note) => element("p", { class: "note" }, withCode(note))),
    report && section("Left out", report.left_out, "file"),
    report && section("Worth checking", report.warnings, "warning"),
    element(
      "div",
      { class: "buttons" },
      isDone && [
        element("a", { class: "button primary", href: addressOf({ corpus }) }, "Search it"),
        element(
          "a",
          { class: "button", href: addressOf({ corpus, view: "about" }) },
          "What was indexed",
        ),
      ],
      button("Close", close),
    ),
  );
}
