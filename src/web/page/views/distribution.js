// The hits across the values of some categories: a list for one, a chart and a cross-table for two.

import { PAGE_ROWS } from "../api.js";
import { keyMenu, menu, set } from "../controls.js";
import { crossTable, fitsAcross, withShares } from "../cross-table.js";
import { element, figure } from "../dom.js";
import { usualKey } from "../filters.js";
import { WITH_OPEN, hitsSentence, listing } from "../results.js";
import { SELECTION, listOf, opened, picked } from "../state.js";
import { barChart, bars, figures, keyColumn, leadingKeys, table } from "../table.js";
import { fetchNamesIn } from "../titles.js";
import { sameNames } from "./statistics.js";

/** @typedef {import("../api.js").Reply} Reply */
/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").Visit} Visit */

const MOST_KEYS = 4;
const MOST_BY_NAME = 30;

/** @param {Visit} visit */
const keysOf = (visit) => listOf(visit.state, "by", usualKey(visit));

/** A category has no words of its own, so its counts say more than its rates. @param {Visit} visit */
function usualMeasure(visit) {
  const isCoded = visit.study?.categories.some(({ name }) => keysOf(visit).includes(name));
  return isCoded ? "count" : "per_million";
}

/** In a long list most values have no hit, so those with the most come first. @param {Visit} visit */
function hasManyValues(visit) {
  const [key, ...others] = keysOf(visit);
  return (
    others.length === 0 && (key === "entry" || visit.info.metadata[key]?.length > MOST_BY_NAME)
  );
}

/** @type {import("../results.js").View} */
export const distribution = {
  title: "Distribution",
  help: "This divides the hits among the values of a category, such as genre or the speaker’s age. Compare the rates per million words, since the rows differ in size. The χ² test under the table asks whether the hits are shared out as the words are.",
  controls: (visit) => {
    const keys = keysOf(visit);
    /** @param {string} key @param {number} at */
    const choice = (key, at) => {
      const choose = (/** @type {string} */ other) =>
        set("by", [...new Set(keys.toSpliced(at, 1, other))].filter(Boolean).join(","));
      return keyMenu(
        visit,
        `option-by-${at}`,
        at ? "And" : "Across",
        key,
        choose,
        at ? "Nothing else" : undefined,
      );
    };
    return [
      ...[...keys, ""].slice(0, MOST_KEYS).map(choice),
      keys.length === 2 &&
        menu(
          visit.state,
          "cells",
          "Show",
          [
            ["per_million", "Per million words"],
            ["count", "Counts"],
            ["share", "Shares of each row"],
            ["list", "A list of the cells"],
          ],
          usualMeasure(visit),
        ),
    ];
  },
  results: (visit) => {
    const { state } = visit;
    const keys = keysOf(visit);
    const isCrossed = keys.length === 2 && state.get("cells") !== "list";
    const measure = isCrossed ? (state.get("cells") ?? usualMeasure(visit)) : usualMeasure(visit);
    /** @param {Row[]} rows @param {Reply} reply */
    const draw = async (rows, reply) => {
      const names = leadingKeys(rows, keys.length);
      await fetchNamesIn(rows, visit);
      const fits = isCrossed && rows.length === reply.total && fitsAcross(rows, names[1]);
      const tables = fits
        ? crossTable(state, rows, names, measure)
        : [listed(visit, rows, names, reply)];
      return [...tables, testResult(reply)];
    };
    /** @param {Row[]} rows */
    const chart = (rows) => {
      const names = leadingKeys(rows, keys.length);
      const columns = names.map((key) => keyColumn(key));
      if (names.length < 2) return barChart(rows, columns, measure);
      const groups = [...new Set(rows.map((row) => row[names[0]]))];
      const cells = groups.flatMap((value) =>
        withShares(rows.filter((row) => row[names[0]] === value)),
      );
      return barChart(cells, columns, measure, true);
    };
    const sort = state.get("sort") ?? (hasManyValues(visit) ? "count" : null);
    const parameters = picked(state, SELECTION, { by: keys.join(","), sort });
    return listing(visit, "distribution", parameters, draw, {
      forPage: isCrossed ? { ...WITH_OPEN, limit: PAGE_ROWS } : WITH_OPEN,
      chart,
      // The server's sentence ends with the test, which has its place under the table.
      sentence: hitsSentence,
    });
  },
};

/** Pearson's χ² in figures and in words, if the server could make the test. @param {Reply} reply */
function testResult({ chi_squared, df, p, cramers_v, note_codes }) {
  if (chi_squared === undefined) return null;
  const verdict = note_codes.includes("small-expected-counts")
    ? "Some expected counts are too small for this test to be trusted."
    : `The differences are ${p < 0.05 ? "" : "not "}significant at the 5% level.`;
  const results = [
    `χ² = ${figure(chi_squared, 2)}`,
    `df = ${figure(df)}`,
    p < 0.001 ? "p < 0.001" : `p = ${figure(p, 3)}`,
    `Cramér’s V = ${figure(cramers_v, 3)}`,
  ];
  return element(
    "p",
    { id: "test", class: "note" },
    element("strong", {}, results.join(", ")),
    `. ${verdict} The test takes each hit as independent, so it overrates a word that clusters in a few texts.`,
  );
}

/** @param {Visit} visit @param {Row[]} rows @param {string[]} keys @param {Reply} reply */
function listed(visit, rows, keys, { words }) {
  const { state } = visit;
  const own = { ...sameNames(["count", "per_million"]), [keys[0]]: "value" };
  const percent = (/** @type {number} */ share) => `${figure(100 * share, 1)}%`;
  return table(
    [
      ...keys.map((key) => keyColumn(key)),
      { ...bars(usualMeasure(visit), rows), kind: "chart main" },
      ...["per_million", "count"].map(figures),
      {
        key: "share",
        label: "Share of\u00a0hits",
        kind: "number",
        cell: (row) => percent(row.share),
      },
      {
        label: "Share of\u00a0words",
        kind: "number",
        cell: (row) => percent(row.words / (words || 1)),
      },
      figures("texts"),
      { ...figures("words"), label: "Words searched" },
    ],
    rows,
    {
      target: (row) => opened(state, row.open),
      sorting: { state, usual: hasManyValues(visit) ? "count" : keys[0], own },
      isDense: true,
    },
  );
}
