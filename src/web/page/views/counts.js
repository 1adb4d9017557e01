// The counts of a pasted list of words or queries.

import { keyMenu, set } from "../controls.js";
import { element, invitation } from "../dom.js";
import { WITH_OPEN, listing } from "../results.js";
import { PART, currentState, go, opened, picked, revised } from "../state.js";
import { storeList, storedList } from "../stored.js";
import { barChart, bars, figures, keyColumn, table, texts } from "../table.js";
import { fetchNamesIn } from "../titles.js";
import { wordListTabs } from "./word-lists.js";

/** @typedef {import("../api.js").Row} Row */

/** A longer list would make an address that some programs refuse, so the browser keeps it. */
const LONGEST_IN_ADDRESS = 6000;
const LONG_LISTS = "lists";
const LONG_LISTS_KEPT = 5;

/** The list that an address holds or names. @param {URLSearchParams} state @returns {string | undefined} */
function listIn(state) {
  const kept = state.has("kept-list") ? storedList(LONG_LISTS) : [];
  return state.get("queries") ?? kept.find(({ id }) => id === state.get("kept-list"))?.text;
}

/** @param {URLSearchParams} state */
function listForm(state) {
  const area = element("textarea", {
    id: "queries",
    rows: 6,
    spellcheck: "false",
    autocapitalize: "off",
    placeholder: "big\nlarge\nof course\n*ness",
  });
  area.value = listIn(state) ?? "";
  const fault = element("p", { class: "fault", role: "alert" });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const text = area.value.trimEnd();
    const isLong = encodeURIComponent(text).length > LONGEST_IN_ADDRESS;
    const id = Date.now().toString(36);
    const kept = () => [{ id, text }, ...storedList(LONG_LISTS)].slice(0, LONG_LISTS_KEPT);
    if (isLong && !storeList(LONG_LISTS, kept()) && !storeList(LONG_LISTS, [{ id, text }])) {
      fault.textContent = "The browser has no room for so long a list. Count it in several parts.";
      return;
    }
    go(revised(currentState(), { queries: isLong ? null : text, "kept-list": isLong ? id : null }));
  };
  return element(
    "form",
    { class: "pasted", submit },
    element("label", { for: area.id, class: "label" }, "Words, phrases or queries, one to a line"),
    area,
    element("button", { id: "count", class: "primary" }, "Count"),
    fault,
  );
}

/** @type {import("../results.js").View} */
export const counts = {
  title: "Your own list",
  area: "words",
  tabs: wordListTabs,
  help: "Paste words, phrases or queries, one to a line, to get the frequency of each. A column copied from Excel will do, and so will a table with the headers “query” and “name”. The Zipf value is the logarithm of the rate per billion words: 3 is once in a million.",
  controls: (visit) => [
    listForm(visit.state),
    keyMenu(
      visit,
      "option-split",
      "Split by",
      visit.state.get("by") ?? "",
      (key) => set("by", key),
      "Nothing",
    ),
  ],
  results: async (visit) => {
    const { state } = visit;
    const list = listIn(state);
    if (!list) {
      return [
        invitation(
          state.has("kept-list")
            ? "This browser does not have that list. Paste it again."
            : "Paste a list, such as the words of an experiment, to see how often each one occurs.",
        ),
      ];
    }
    const key = state.get("by");
    const names = [texts("name", "Word or query", "term"), ...(key ? [keyColumn(key)] : [])];
    /** @param {Row[]} rows */
    const draw = async (rows) => {
      await fetchNamesIn(rows, visit);
      return table(
        [
          ...names,
          ...["count", "per_million", "range", "zipf"].map(figures),
          bars("per_million", rows),
        ],
        rows,
        { target: (row) => opened(picked(state, PART), row.open), sorting: { state } },
      );
    };
    return listing(visit, "count", picked(state, [...PART, "by"]), draw, {
      forPage: WITH_OPEN,
      table: list,
      chart: (rows) => barChart(rows, names, "per_million", Boolean(key)),
    });
  },
};
