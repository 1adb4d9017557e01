// The hits of a query against those of a second one: by their collocates, or by their own words.

import { ask } from "../api.js";
import { attributeChoices, field, labelled, menu, select, set } from "../controls.js";
import { counted, element, invitation } from "../dom.js";
import { WORD_GROUPS, capitalised } from "../labels.js";
import { USUAL_ROWS, WITH_OPEN, listing } from "../results.js";
import { slotPicker } from "../slots.js";
import {
  NARROWING,
  PART,
  SELECTION,
  TOKEN_OPTIONS,
  changed,
  cleared,
  link,
  opened,
  picked,
} from "../state.js";
import { figures, leadingKeys, table, tokenColumn } from "../table.js";
import {
  countByMenu,
  countedColumns,
  grouping,
  sameNames,
  significanceMenu,
  sortedBars,
  windowFields,
} from "./statistics.js";

/** @typedef {import("../api.js").Reply} Reply */
/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").Visit} Visit */

/** Collocates are compared unless `by` says what of the hits themselves to count. @param {URLSearchParams} state */
const isOfHits = (state) => state.has("by");

/** A wider window shows the two words' registers more than their own collocates. */
const USUAL_WINDOW = "3";

/** The kinds of collocate that can be listed, the usual one first. @param {Visit} visit @returns {import("../controls.js").Choices} */
function wordGroups({ info }) {
  const groups = "class" in info.roles ? [...WORD_GROUPS.keys()] : [];
  return [...groups, "all words"].map((group) => [group, capitalised(group)]);
}

/** @param {Visit} visit */
const usualAttribute = ({ info }) => info.roles.lemma ?? "word";

/** @param {Visit} visit */
function comparisonControls(visit) {
  const { state, info } = visit;
  const subjects = select(
    "option-compared",
    [
      ["", "Their collocates"],
      ["word", "The hits themselves"],
    ],
    isOfHits(state) ? "word" : "",
    (by) => set("by", by),
  );
  const counting = isOfHits(state)
    ? [countByMenu(visit)]
    : [
        "class" in info.roles && menu(state, "among", "Among", wordGroups(visit)),
        info.attributes.length > 1 &&
          menu(state, "collocates-by", "Count by", attributeChoices(info), usualAttribute(visit)),
        ...windowFields(state, USUAL_WINDOW),
      ];
  return [labelled("Compare", subjects), ...counting, significanceMenu(state)];
}

/** @type {import("../results.js").View} */
export const compare = {
  title: "Compare",
  help: "Compare sets the hits against those of a second query. It lists the collocates that are typical of each, by log-likelihood. For two patterns such as “little _NN1” and “small _NN1”, pick a token to see which words fill it in each: distinctive collexemes.",
  controls: (visit) => [
    field(visit.state, "against-query", "With the query", { class: "query", size: 24 }),
    ...(visit.state.has("against-query") ? comparisonControls(visit) : []),
  ],
  results: async (visit) => {
    if (visit.state.has("against-query")) {
      return isOfHits(visit.state) ? ofHits(visit) : ofCollocates(visit);
    }
    return [
      invitation(
        "Give a second query, such as a near-synonym, to see which collocates set the two apart.",
      ),
    ];
  },
};

/** @param {Visit} visit @param {import("../slots.js").Slot[]} slots */
function picker(visit, slots) {
  const { slots: chosen, regroup } = grouping(visit);
  return slotPicker("Count just", slots, chosen, (next) => regroup({ slots: next }));
}

/** Two lists side by side: the two ends of one list of keywords among the tokens near the hits. @param {Visit} visit */
async function ofCollocates(visit) {
  const { state, signal } = visit;
  const attribute = state.get("collocates-by") ?? usualAttribute(visit);
  const other = state.get("against-query") ?? "";
  const window = state.get("window") ?? USUAL_WINDOW;
  const test = WORD_GROUPS.get(state.get("among") ?? wordGroups(visit)[0][0]);
  const parameters = picked(state, [...SELECTION, "against-query", "max-p"], {
    by: attribute,
    then: [...state.getAll("then"), `around=${window}`, ...(test ? [`match=${test}`] : [])],
  });
  const otherHits = changed(parameters, { ...cleared(["study", ...TOKEN_OPTIONS]), query: other });
  const lowest = changed(parameters, { ...WITH_OPEN, "order-by": "ll", limit: USUAL_ROWS });
  /** @param {string} query @param {Row[]} rows @param {URLSearchParams} hits */
  const side = (query, rows, hits) =>
    element(
      "section",
      {},
      element("h2", {}, "Typical of ", element("code", {}, query)),
      rows.length === 0
        ? invitation("Nothing to list.")
        : table(
            [
              tokenColumn(leadingKeys(rows, 1)[0], attribute),
              { ...figures("count"), label: "Near this" },
              { ...figures("against_count"), label: "Near the other" },
              ...["ll", "log_ratio"].map(figures),
            ],
            rows,
            {
              target: (row) => opened(hits, row.open),
              label: `Typical of ${query}`,
              isDense: true,
            },
          ),
    );
  /** The row as the second query would have it. @param {Row} row */
  const turned = (row) => ({
    ...row,
    count: row.against_count,
    against_count: row.count,
    ll: -row.ll,
    log_ratio: -row.log_ratio,
  });
  const isTypical = (/** @type {Row} */ { ll }) => ll > 0;
  const [{ slots }, { rows: others }] = await Promise.all([
    ask("query", picked(state, SELECTION, { limit: 0 }), { signal }),
    ask("keywords", lowest, { signal }),
  ]);
  /** @param {Row[]} rows */
  const draw = (rows) =>
    element(
      "div",
      { class: "sides" },
      side(state.get("query") ?? "these hits", rows.filter(isTypical), parameters),
      side(other, others.map(turned).filter(isTypical), otherHits),
    );
  return listing(visit, "keywords", parameters, draw, {
    forPage: WITH_OPEN,
    isOnePage: true,
    above: () => [slots.length > 1 && picker(visit, slots)],
    sentence: ({ count, against_count }) =>
      `Collocates: ${counted(count, "word")} near the hits, against ${counted(against_count, "word")} near the other query’s`,
  });
}

/** @param {Visit} visit */
function ofHits(visit) {
  const { state } = visit;
  const sorting = { state, usual: "ll", own: sameNames(["count", "ll", "log_ratio"]) };
  /** @param {Row[]} rows @param {Reply} reply */
  const draw = (rows, { slots }) =>
    table(
      [
        ...countedColumns(visit, rows, slots),
        { ...figures("count"), label: "In this query" },
        { ...figures("against_count"), label: "In the other" },
        ...["ll", "log_ratio"].map(figures),
        sortedBars(sorting, rows),
      ],
      rows,
      { target: (row) => opened(state, row.open), sorting },
    );
  const parameters = picked(state, [...SELECTION, "against-query", "by", "sort", "max-p"]);
  const swapped = changed(picked(state, [...PART, "view", "by", "max-p"]), {
    query: state.get("against-query"),
    "against-query": state.get("query"),
  });
  const isPlain = state.has("query") && !NARROWING.some((name) => state.has(name));
  /** @param {Reply} reply */
  const above = ({ slots }) => {
    const buttons = picker(visit, slots);
    if (isPlain) buttons.append(link(swapped, { id: "swap" }, "Swap the queries"));
    return [buttons];
  };
  return listing(visit, "keywords", parameters, draw, { forPage: WITH_OPEN, above });
}
