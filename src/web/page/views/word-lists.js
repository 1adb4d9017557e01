// Frequency lists and keywords: the views that count all the words of a subcorpus.

import {
  attributeChoices,
  field,
  groupingChoices,
  leastCount,
  menu,
  sharedWith,
  toggle,
} from "../controls.js";
import { counted, element, figure, invitation } from "../dom.js";
import { WITH_OPEN, listing, viewTabs } from "../results.js";
import { PART, allCorpora, changed, cleared, listOf, opened, picked } from "../state.js";
import { barChart, figures, table, texts } from "../table.js";
import {
  countedColumns,
  sameNames,
  significanceMenu,
  sortedBars,
  sortedFigure,
} from "./statistics.js";

/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").View} View */
/** @typedef {import("../results.js").Visit} Visit */

const NGRAM_LENGTHS = ["2", "3", "4", "5", "6"];

/** @param {Visit} visit */
export function wordListTabs({ state }) {
  return viewTabs(picked(state, PART), state.get("view"), "Views of the subcorpus", {
    words: "Frequency list",
    counts: "Your own list",
    profile: "Profile",
  });
}

/** The fields that choose which words are listed. C5 has an option of its own in the API. @param {Visit} visit */
function choosingFields({ state, info }) {
  const { tag } = info.roles;
  const example = tag === "c5" ? "AJ*" : tag === "upos" ? "ADJ" : "NN*";
  return [
    field(state, "pattern", "Words matching", { placeholder: "*ness", size: 9 }),
    tag &&
      field(state, tag === "c5" || state.has("c5") ? "c5" : "tag", "Tag", {
        placeholder: example,
        size: 6,
      }),
  ];
}

/**
 * Those fields as parameters. The pattern is for headwords in a list of those, and else for words.
 * @param {URLSearchParams} state @returns {import("../state.js").Changes}
 */
function chosenWords(state) {
  const [pattern, tag] = [state.get("pattern"), state.get("tag")];
  const attribute = listOf(state, "by")[0] === "hw" ? "hw" : "word";
  if (tag === null) return { [attribute]: pattern, c5: state.get("c5") };
  const asRegex = (/** @type {string} */ glob) =>
    glob
      .replace(/[\\.+(){}[\]|^$"]/g, "\\$&")
      .replaceAll("?", ".")
      .replaceAll("*", ".*");
  const tests = [pattern && `${attribute}="${asRegex(pattern)}"%c`, `tag="${asRegex(tag)}"%c`];
  return { query: `[${tests.filter(Boolean).join(" & ")}]` };
}

/** @type {View} */
export const words = {
  title: "Word lists",
  tabs: wordListTabs,
  help: "A frequency list counts the words, headwords or n-grams of the subcorpus. In “Words matching” and “Tag”, * stands for any letters and ? for one. “Dispersion” adds the number of texts that have each word, and DP, which is 0 for an even spread.",
  controls: (visit) => {
    const { state, info } = visit;
    const ngrams = NGRAM_LENGTHS.map((n) => /** @type {[string, string]} */ ([n, `${n}-grams`]));
    const groupings = (state.has("n") ? attributeChoices : groupingChoices)(info);
    return [
      menu(state, "n", "List", [["", "Single words"], ...ngrams]),
      groupings.length > 1 && menu(state, "by", "Count by", groupings),
      ...choosingFields(visit),
      leastCount(state, 1),
      !state.has("n") && toggle(state, "dispersion", "Dispersion"),
    ];
  },
  results: (visit) => {
    const { state } = visit;
    const isNgrams = state.has("n");
    const names = [...PART, "by", "sort", "min-count", isNgrams ? "n" : "dispersion"];
    const parameters = picked(state, names, chosenWords(state));
    const sorting = {
      state,
      usual: "count",
      own: { count: "count", ngram: "value" },
      hasOnlyOwn: isNgrams,
    };
    // N-grams are counted by one attribute.
    if (isNgrams) parameters.set("by", state.get("by")?.split(",")[0] ?? "word");
    const terms = (/** @type {Row[]} */ rows) =>
      isNgrams ? [texts("ngram", "N-gram", "term")] : countedColumns(visit, rows);
    /** @param {Row[]} rows */
    const draw = (rows) =>
      table(
        [
          ...terms(rows),
          ...["count", "per_million", "range", "dp"].filter((key) => key in rows[0]).map(figures),
          sortedBars(sorting, rows),
        ],
        rows,
        { target: (row) => opened(parameters, row.open), sorting },
      );
    return listing(visit, isNgrams ? "ngrams" : "freq", parameters, draw, {
      forPage: WITH_OPEN,
      chart: (rows) => barChart(rows, terms(rows), sortedFigure(sorting, rows)),
      sentence: ({ total, count, words: size }) =>
        `${counted(total, isNgrams ? "n-gram type" : "type")}: ` +
        (count === size ? "" : `${counted(count, "token")} in the `) +
        `${figure(size)} words searched`,
    });
  },
};

/**
 * The visit as far as the reference corpus can follow it: less the attributes that it lacks, and
 * the choices that need them.
 * @param {Visit} visit @returns {Visit}
 */
function comparable(visit) {
  const { state, referenceInfo } = visit;
  if (!referenceInfo || !state.has("against-corpus")) return visit;
  const info = sharedWith(visit.info, referenceInfo);
  const has = (/** @type {import("../api.js").Info} */ { attributes, roles }, name = "") =>
    [...attributes, ...Object.entries(roles).flat()].includes(name);
  const isLacking = (/** @type {string} */ name) => has(visit.info, name) && !has(info, name);
  const lacking = ["tag", "c5"].filter(isLacking);
  if (listOf(state, "by").some(isLacking)) lacking.push("by");
  return { ...visit, info, state: changed(state, cleared(lacking)) };
}

/** @type {View} */
export const keywords = {
  title: "Keywords",
  help: "Keywords are the words that a subcorpus has more of than its reference. Log-likelihood says how sure the difference is, and log ratio how large: each point doubles it. What the subcorpus has too little of comes last.",
  controls: (asked) => {
    const visit = comparable(asked);
    const groupings = groupingChoices(visit.info);
    return [
      groupings.length > 1 && menu(visit.state, "by", "Count by", groupings),
      ...choosingFields(visit),
      leastCount(visit.state, 1),
      significanceMenu(visit.state),
    ];
  },
  results: async (asked) => {
    const visit = comparable(asked);
    const { state } = visit;
    const choosing = [...PART.filter((name) => name !== "without"), "against", "against-corpus"];
    if (!choosing.some((name) => state.has(name))) {
      return [
        invitation(
          "Choose a subcorpus with “+ Filter”, to see the words that it has more of than the rest." +
            (allCorpora().length > 1 ? " Or choose a reference corpus beside “Against”." : ""),
        ),
      ];
    }
    const names = [...choosing, "without", "by", "sort", "min-count", "max-p"];
    const parameters = picked(state, names, chosenWords(state));
    const sorting = { state, usual: "ll", own: sameNames(["count", "ll", "log_ratio"]) };
    const measures = [
      "count",
      "per_million",
      "against_count",
      "against_per_million",
      "ll",
      "log_ratio",
    ];
    /** @param {Row[]} rows */
    const draw = (rows) =>
      table(
        [...countedColumns(visit, rows), ...measures.map(figures), sortedBars(sorting, rows)],
        rows,
        {
          target: (row) => opened(parameters, row.open),
          sorting,
        },
      );
    return listing(visit, "keywords", parameters, draw, {
      above: () => [
        state.size < asked.state.size &&
          element(
            "p",
            { class: "note", id: "unshared" },
            "The reference corpus lacks the headwords or tags that you chose, so that choice is not applied.",
          ),
      ],
      forPage: WITH_OPEN,
      chart: (rows) => barChart(rows, countedColumns(visit, rows), sortedFigure(sorting, rows)),
    });
  },
};
