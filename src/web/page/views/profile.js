// The size, vocabulary and lexical diversity of a subcorpus, or of each value of a category.

import { literal } from "../conditions.js";
import { keyMenu, menu, set } from "../controls.js";
import { usualKey } from "../filters.js";
import { listing } from "../results.js";
import { PART, changed, link, opened, picked } from "../state.js";
import { barChart, figures, keyColumn, sortedColumn, table } from "../table.js";
import { fetchNamesIn } from "../titles.js";
import { wordListTabs } from "./word-lists.js";

/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").Visit} Visit */

const MEASURES = [
  "words",
  "texts",
  "types",
  "hapaxes",
  "words_per_sentence",
  "word_length",
  "lexical_density",
  "ttr",
  "sttr",
  "mattr",
  "mtld",
];
/** The value of `by` for one row about the whole subcorpus. */
const WHOLE = "-";

/** @param {Visit} visit */
function keyOf(visit) {
  const key = visit.state.get("by") ?? usualKey(visit);
  return key === WHOLE ? "" : key;
}

/** @type {import("../results.js").View} */
export const profile = {
  title: "Profile",
  area: "words",
  tabs: wordListTabs,
  help: "A profile measures how varied and how dense the vocabulary is. The type-token ratio (TTR) falls as a text grows, so compare rows by STTR, MATTR or MTLD. A row opens its words as lines, and its number of types opens its word list.",
  controls: (visit) => {
    const { lemma } = visit.info.roles;
    const choose = (/** @type {string} */ key) => set("by", key || WHOLE);
    return [
      keyMenu(visit, "option-by", "A row for each", keyOf(visit), choose, "Nothing: one row"),
      lemma &&
        menu(visit.state, "types", "Types are", [
          ["word", "Word forms"],
          [lemma, "Headwords"],
        ]),
    ];
  },
  results: (visit) => {
    const { state } = visit;
    const key = keyOf(visit);
    const part = picked(state, PART);
    const name = key ? keyColumn(key) : { label: "Subcorpus", kind: "value", cell: () => "All" };
    const conditionOf = (/** @type {Row} */ row) => `${key}=${literal(row[key])}`;
    // With an alternative, one more filter would not narrow the subcorpus, so a step does.
    const canNarrow = !key || !state.has("or-where");
    /** @param {Row} row @returns {Record<string, string>} */
    const narrowing = (row) => {
      if (!key) return {};
      return canNarrow ? { where: conditionOf(row) } : { then: `keep=${key}:any=${row[key]}` };
    };
    const lines = (/** @type {Row} */ row) =>
      opened(part, { query: "[!punctuation]", ...narrowing(row) });
    const types = figures("types");
    const wordList = (/** @type {Row} */ row) =>
      link(
        changed(opened(part, narrowing(row)), { view: "words", by: state.get("types") }),
        {},
        types.cell(row),
      );
    const sorting = { state, usual: key };
    /** @param {Row[]} rows */
    const draw = async (rows) => {
      await fetchNamesIn(rows, visit);
      const measures = MEASURES.filter((measure) => rows.some((row) => row[measure]))
        // Where no sentences are marked, the server takes verse lines and paragraphs for them.
        .filter((measure) => measure !== "words_per_sentence" || visit.info.sentences > 0)
        .map(figures)
        .map((column) =>
          column.key === "types" && canNarrow ? { ...column, cell: wordList } : column,
        );
      return table([name, ...measures], rows, { target: lines, sorting, isDense: true });
    };
    const sorted = sortedColumn(sorting) ?? "";
    return listing(visit, "profile", picked(state, [...PART, "types"], { by: key }), draw, {
      chart: (rows) => barChart(rows, [name], MEASURES.includes(sorted) ? sorted : "mattr"),
    });
  },
};
