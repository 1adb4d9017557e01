// The hits across the values of some keys: a list for one key, a chart and a cross-table for two.

import { PAGE_ROWS } from "../api.js";
import { keyMenu, menu, set } from "../controls.js";
import { crossTable, fitsAcross } from "../cross-table.js";
import { usualKey } from "../filters.js";
import { WITH_OPEN, listing } from "../results.js";
import { SELECTION, listOf, opened, picked } from "../state.js";
import { bars, figures, keyColumn, leadingKeys, table } from "../table.js";
import { fetchTitles } from "../titles.js";
import { sameNames } from "./statistics.js";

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
    /** @param {Row[]} rows @param {import("../api.js").Reply} reply */
    const draw = async (rows, { total }) => {
      const names = leadingKeys(rows, keys.length);
      if (names.includes("id"))
        await fetchTitles(
          rows.map(({ id }) => id),
          visit.signal,
        );
      return isCrossed && rows.length === total && fitsAcross(rows, names[1])
        ? crossTable(state, rows, names, state.get("cells") ?? usualMeasure(visit))
        : listed(visit, rows, names);
    };
    const sort = state.get("sort") ?? (hasManyValues(visit) ? "count" : null);
    const parameters = picked(state, SELECTION, { by: keys.join(","), sort });
    return listing(visit, "distribution", parameters, draw, {
      forPage: isCrossed ? { ...WITH_OPEN, limit: PAGE_ROWS } : WITH_OPEN,
    });
  },
};

/** @param {Visit} visit @param {Row[]} rows @param {string[]} keys */
function listed(visit, rows, keys) {
  const { state } = visit;
  const own = { ...sameNames(["count", "per_million"]), [keys[0]]: "value" };
  return table(
    [
      ...keys.map((key) => keyColumn(key)),
      { ...bars(usualMeasure(visit), rows), kind: "chart main" },
      ...["per_million", "count", "texts"].map(figures),
      { ...figures("words"), label: "Words searched" },
    ],
    rows,
    {
      target: (row) => opened(state, row.open),
      sorting: { state, usual: hasManyValues(visit) ? "count" : keys[0], own },
    },
  );
}
