// The queries that were run in this corpus, the latest first.

import { subcorpusInWords } from "./conditions.js";
import { button, element, fill } from "./dom.js";
import { PART, QUERY, link, picked } from "./state.js";
import { storeList, storedList } from "./stored.js";

/** @typedef {{ address: string, time: number }} Entry */

const HISTORY = "history";
const MOST_ENTRIES = 100;

/** Puts the query and its subcorpus at the top of the history. @param {URLSearchParams} state */
export function remember(state) {
  const chosen = picked(state, [...QUERY, ...PART]);
  chosen.sort();
  const address = String(chosen);
  /** @type {Entry[]} */
  const others = storedList(HISTORY).filter((entry) => entry.address !== address);
  storeList(HISTORY, [{ address, time: Date.now() }, ...others].slice(0, MOST_ENTRIES));
}

export function historyPanel() {
  /** @type {Entry[]} */
  const entries = storedList(HISTORY);
  const none = "The queries that you run in this corpus will be listed here.";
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
