// The queries that were typed in this corpus, the latest first.

import { subcorpusInWords } from "./conditions.js";
import { button, element, fill } from "./dom.js";
import { PART, QUERY, link, picked } from "./state.js";
import { storeList, storedList } from "./stored.js";

/** @typedef {{ address: string, time: number }} Entry */

const HISTORY = "history";
const MOST_ENTRIES = 100;

/** The query that was last typed. It joins the history once it is known to be sound. */
let typed = "";

/** @param {string} query */
export function noteTyped(query) {
  typed = query;
}

/**
 * Puts the query and its subcorpus at the top of the history, if the user typed it, now or before.
 * One that a click on a count made is left out.
 * @param {URLSearchParams} state
 */
export function remember(state) {
  /** @type {Entry[]} */
  const entries = storedList(HISTORY);
  const earlier = entries.map((entry) => new URLSearchParams(entry.address).get("query"));
  if (![typed, ...earlier].includes(state.get("query"))) return;
  const chosen = picked(state, [...QUERY, ...PART]);
  chosen.sort();
  const address = String(chosen);
  const others = entries.filter((entry) => entry.address !== address);
  storeList(HISTORY, [{ address, time: Date.now() }, ...others].slice(0, MOST_ENTRIES));
}

export function historyPanel() {
  /** @type {Entry[]} */
  const entries = storedList(HISTORY);
  const none = "The queries that you type in this corpus will be listed here.";
  /** @param {Entry} entry */
  const item = ({ address, time }) => {
    const state = new URLSearchParams(address);
    const when = new Date(time).toLocaleString("en-GB", {
      dateStyle: "medium",
      timeStyle: "short",
    });
    return element(
      "li",
      {},
      link(state, {}, element("code", {}, state.get("query"))),
      element("small", {}, subcorpusInWords(state)),
      element("small", { class: "when" }, when),
    );
  };
  const clear = () => {
    storeList(HISTORY, []);
    fill(panel, none);
    document.getElementById("show-history")?.focus();
  };
  const panel = element(
    "div",
    { class: "panel saved" },
    entries.length === 0
      ? none
      : [
          element("ol", { "aria-label": "History" }, entries.map(item)),
          button("Clear the history", clear, { class: "quiet" }),
        ],
  );
  return panel;
}
