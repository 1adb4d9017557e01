// Tables about the hits of a query.

import {
  field,
  groupingChoices,
  input,
  keyMenu,
  labelled,
  leastCount,
  menu,
  select,
  set,
} from "../controls.js";
import { counted, element, headingPath } from "../dom.js";
import { WITH_OPEN, hitsSentence, listing } from "../results.js";
import { slotHeading, slotOf, slotPicker } from "../slots.js";
import { SELECTION, listOf, opened, picked, reading } from "../state.js";
import {
  barChart,
  bars,
  figures,
  keyColumn,
  leadingKeys,
  sortedColumn,
  table,
  texts,
  titled,
  tokenColumn,
} from "../table.js";
import { fetchNamesIn, fetchTitles } from "../titles.js";

/** @typedef {import("../api.js").Reply} Reply */
/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").View} View */
/** @typedef {import("../results.js").Visit} Visit */
/** @typedef {import("../slots.js").Slot} Slot */

/** An operation's own orders, where each is named like its column. @param {string[]} keys */
export const sameNames = (keys) => Object.fromEntries(keys.map((key) => [key, key]));

/**
 * A column for each item of `by`: an attribute, a slot or a key.
 * @param {Visit} visit @param {Row[]} rows @param {Slot[]} [slots]
 */
export function countedColumns({ state, info }, rows, slots = []) {
  const items = listOf(state, "by", "word");
  return leadingKeys(rows, items.length).map((key, at) => {
    const slot = slotOf(items[at], slots);
    if (slot) return tokenColumn(key, slot.attribute, slotHeading(slot, slots));
    return isAttribute(items[at], info) ? tokenColumn(key, items[at]) : keyColumn(key);
  });
}

/** @param {string} item @param {import("../api.js").Info} info */
function isAttribute(item, info) {
  return info.attributes.includes(item) || item in info.roles;
}

/** The figure that the rows are sorted by, or else their count. @param {import("../table.js").Sorting} sorting @param {Row[]} rows */
export function sortedFigure(sorting, rows) {
  const key = sortedColumn(sorting) ?? "";
  return typeof rows[0][key] === "number" ? key : "count";
}

/** @param {import("../table.js").Sorting} sorting @param {Row[]} rows */
export function sortedBars(sorting, rows) {
  return bars(sortedFigure(sorting, rows), rows);
}

/** `by` taken apart: attributes, of the whole hit or of slots, and then keys. @param {Visit} visit */
export function grouping({ state, info }) {
  const items = listOf(state, "by", "word").map((item) => {
    const [, slot, attribute] = /^(?:([^.]+)\.)?(.*)$/s.exec(item) ?? [];
    const isOfTokens = isAttribute(attribute, info) && !Object.hasOwn(info.metadata, item);
    return isOfTokens ? { slot, attribute } : { key: item };
  });
  const distinct = (/** @type {(string | undefined)[]} */ names) => [
    ...new Set(names.flatMap((name) => name ?? [])),
  ];
  const parts = {
    slots: distinct(items.map(({ slot }) => slot)),
    attributes: distinct(items.map(({ attribute }) => attribute)),
    keys: distinct(items.map(({ key }) => key)),
  };
  /** @param {Partial<typeof parts>} changes */
  const regroup = (changes) => {
    const { slots, attributes, keys } = { ...parts, ...changes };
    const some = attributes.length ? attributes : ["word"];
    const ofTokens = slots.length
      ? slots.flatMap((slot) => some.map((name) => `${slot}.${name}`))
      : attributes;
    set("by", [...ofTokens, ...keys].join(","));
  };
  return { ...parts, regroup };
}

/** @param {Visit} visit */
export function countByMenu(visit) {
  if (visit.info.attributes.length < 2) return null;
  const { attributes, regroup } = grouping(visit);
  const choose = (/** @type {string} */ names) => regroup({ attributes: names.split(",") });
  return labelled(
    "Count by",
    select("option-by", groupingChoices(visit.info), attributes.join(",") || "word", choose),
  );
}

/** @type {View} */
export const frequency = {
  title: "Frequency",
  help: "This counts the hits by their words, headwords or tags. Pick a token of the query, or the token beside it, to count just that one.",
  controls: (visit) => {
    const { keys, regroup } = grouping(visit);
    const split = (/** @type {string} */ key) => regroup({ keys: key ? [key] : [] });
    return [
      countByMenu(visit),
      keyMenu(visit, "option-split", "Split by", keys[0] ?? "", split, "Nothing"),
    ];
  },
  results: async (visit) => {
    const { state } = visit;

    const { slots: chosen, attributes, regroup } = grouping(visit);
    // A word and its own tag are one thing, and no pair.
    const hasPair = listOf(state, "by").length === 2 && attributes.length < 2;
    const usual = hasPair && chosen.length === 2 ? "ll" : "count";
    const sorting = { state, usual, own: sameNames(hasPair ? ["count", "ll"] : ["count"]) };
    /** @param {Row[]} rows @param {Reply} reply */
    const draw = async (rows, { slots }) => {
      await fetchNamesIn(rows, visit);
      return table(
        [
          ...countedColumns(visit, rows, slots),
          ...["count", "per_million", "expected", "ll"]
            .filter((key) => key in rows[0])
            .map(figures),
          sortedBars(sorting, rows),
        ],
        rows,
        { target: (row) => opened(state, row.open), sorting },
      );
    };
    const parameters = picked(state, [...SELECTION, "by", "sort"], {
      association: hasPair ? "true" : null,
      sort: hasPair ? (state.get("sort") ?? usual) : null,
    });
    return listing(visit, "freq", parameters, draw, {
      sentence: hitsSentence,
      chart: (rows) => barChart(rows, countedColumns(visit, rows), sortedFigure(sorting, rows)),
      forPage: WITH_OPEN,
      above: ({ slots }) => [
        slotPicker("Count just", slots, chosen, (next) => regroup({ slots: next })),
        chosen.length === 1 &&
          element(
            "p",
            { class: "note" },
            "Pick a second token to see which pairs attract each other: co-varying collexemes.",
          ),
      ],
    });
  },
};

const MEASURES = ["ll", "log_dice", "mi", "t", "log_ratio"];

/** @param {URLSearchParams} state */
export function windowFields(state, usual = "5") {
  const [left = usual, right = left] = listOf(state, "window");
  const attributes = { type: "number", min: 0, max: 1000 };
  /** @param {string} name @param {string} label @param {string} value */
  const side = (name, label, value) =>
    labelled(label, input(`window-${name}`, { ...attributes, value }, enter));
  const enter = () => {
    const sides = fields.map((control) => control.querySelector("input")?.value || "0");
    set("window", sides.join(","));
  };
  const fields = [side("left", "Tokens to the left", left), side("right", "To the right", right)];
  return fields;
}

/** @type {View} */
export const collocates = {
  title: "Collocates",
  help: "Collocates are the words that stand near the hits, in the same sentence, more often than chance would have it. Log-likelihood and t-score favour frequent words, MI and log ratio rare ones, and logDice lies between. A click on a header sorts by it.",
  controls: ({ state, info }) => [
    info.attributes.length > 1 && menu(state, "by", "Count by", groupingChoices(info)),
    ...(state.has("slot") ? [] : windowFields(state)),
    "tag" in info.roles && field(state, "tag", "Tag", { placeholder: "NN*", size: 5 }),
    leastCount(state, 5),
  ],
  results: async (visit) => {
    const { state } = visit;

    const sorting = { state, usual: "ll", own: sameNames(["count", ...MEASURES]) };
    /** @param {Row[]} rows @param {Reply} reply */
    const draw = (rows, { slots }) =>
      table(
        [
          ...countedColumns(visit, rows, slots),
          ...["count", "range", "corpus_count", "expected", ...MEASURES]
            .filter((key) => key in rows[0])
            .map(figures),
          sortedBars(sorting, rows),
        ],
        rows,
        { target: (row) => opened(state, row.open), sorting },
      );
    const place = state.has("slot") ? "slot" : "window";
    const parameters = picked(state, [...SELECTION, "by", place, "sort", "tag", "min-count"]);
    const choose = (/** @type {string[]} */ [slot = ""]) => set("slot", slot);
    return listing(visit, "collocates", parameters, draw, {
      sentence: (reply) =>
        `${hitsSentence(reply)}; ${counted(reply.window_tokens, "token")} in their ${place}`,
      chart: (rows) => barChart(rows, countedColumns(visit, rows), sortedFigure(sorting, rows)),
      forPage: WITH_OPEN,
      above: ({ slots }) => [
        (slots.length > 1 || state.has("slot")) &&
          slotPicker("Or what fills", slots, state.getAll("slot"), choose, {
            most: 1,
            hasNeighbours: false,
          }),
        state.has("slot") &&
          element(
            "p",
            { class: "note" },
            "Simple collexemes: how strongly this place in the pattern draws each word.",
          ),
      ],
    });
  },
};

/** @param {URLSearchParams} state */
export function significanceMenu(state) {
  const levels = ["0.05", "0.01", "0.001", "0.0001"];
  return menu(state, "max-p", "Significant at", [
    ["", "Any level"],
    ...levels.map((p) => /** @type {[string, string]} */ ([p, `p ≤ ${p}`])),
  ]);
}

/** @type {View} */
export const headings = {
  title: "In headings",
  help: "These are the headings that hold a hit. To have lines and rates for headings alone, use “Search only in” under “+ Filter”.",
  results: (visit) =>
    listing(visit, "heads", picked(visit.state, SELECTION), async (rows) => {
      await fetchTitles(
        rows.map(({ text }) => text),
        visit.signal,
      );
      /** @type {import("../table.js").Column} */
      const under = { label: "Under", kind: "wide", cell: (row) => headingPath(enclosing(row)) };
      return table(
        [
          texts("head", "Heading", "wide"),
          ...(rows.some(({ type }) => type) ? [texts("type", "Type")] : []),
          { key: "text", label: "Text", kind: "value", cell: ({ text }) => titled(text) },
          ...(rows.some((row) => enclosing(row).length > 0) ? [under] : []),
        ],
        rows,
        { target: (row) => reading(row.text, row.start), sorting: { state: visit.state } },
      );
    }),
};

/** @param {Row} row @returns {string[]} */
function enclosing({ head, headings: path }) {
  return path.at(-1) === head ? path.slice(0, -1) : path;
}
