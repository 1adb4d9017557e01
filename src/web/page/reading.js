// The line under the search box: how the query was read, a switch for case, and the history.

import { ask } from "./api.js";
import { element, fill, opener } from "./dom.js";
import { historyPanel, noteTyped, remember } from "./history.js";
import { changed, currentState, go, picked, revised } from "./state.js";

/**
 * @typedef {object} Reading
 * @property {"cql" | "simple"} syntax
 * @property {string} cql
 * @property {boolean | null} is_case_sensitive Null if the query has no word.
 * @property {string | null} in_other_case
 */

/** The last query's reading, which its other tabs and pages share. @type {{ asked: string, reading: Reading } | undefined} */
let last;

/** @param {import("./results.js").Visit} visit */
export function readingBar({ state, study, signal }) {
  const line = element("p", { id: "reading" });
  const holder = element("div", { class: "panel-holder" });
  const asked = String(picked(state, ["query", "syntax"]));
  /** @param {Reading} reading */
  const show = (reading) => {
    last = { asked, reading };
    // The conditions of a study may name its own categories, which mean nothing without it.
    if (!study) remember(state);
    // A study holds the hits of its query as it was.
    fill(line, inWords(reading, state.get("query") ?? ""), !study && caseSwitch(reading));
  };
  if (last?.asked === asked) {
    show(last.reading);
  } else if (state.has("query")) {
    // The view itself reports a query that cannot be read.
    ask("query", changed(new URLSearchParams(asked), { explain: "true" }), { signal }).then(
      ({ reading }) => show(reading),
      () => {},
    );
  }
  return element(
    "div",
    { class: "reading" },
    line,
    opener("show-history", "History", holder, historyPanel),
    holder,
  );
}

/** @param {Reading} reading @param {string} typed */
function inWords({ syntax, cql }, typed) {
  const kind = syntax === "cql" ? "Read as CQL" : "Read as a simple query";
  return cql === typed
    ? element("span", {}, kind)
    : element("span", { title: cql }, `${kind}: `, element("code", {}, cql));
}

/** The switch rewrites the query, so that links, downloads and the command all follow it. @param {Reading} reading */
function caseSwitch({ is_case_sensitive, in_other_case }) {
  if (is_case_sensitive === null) return null;
  const box = element("input", {
    id: "match-case",
    type: "checkbox",
    checked: is_case_sensitive,
    change: () => {
      noteTyped(in_other_case ?? "");
      go(revised(currentState(), { query: in_other_case, syntax: null }));
    },
  });
  return element(
    "label",
    { class: is_case_sensitive ? "control on" : "control" },
    box,
    "Case-sensitive",
  );
}
