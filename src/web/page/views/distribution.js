// The hits across the values of some keys: a list for one key, a chart and a cross-table for two.

import { PAGE_ROWS } from "../api.js";
import { keyMenu, menu, set } from "../controls.js";
import { counted, element, figure } from "../dom.js";
import { usualKey } from "../filters.js";
import { keyName } from "../labels.js";
import { WITH_OPEN, listing } from "../results.js";
import { SELECTION, link, listOf, opened, picked } from "../state.js";
import {
  bar,
  bars,
  figures,
  keyColumn,
  keyValue,
  leadingKeys,
  scrolling,
  table,
} from "../table.js";
import { sameNames } from "./statistics.js";

/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").Visit} Visit */

const MOST_KEYS = 4;
/** A cross-table with more is hard to read, and its cells are listed. */
const MOST_COLUMNS = 16;
const MOST_BARS = 120;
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
    const draw = (rows, { total }) => {
      const names = leadingKeys(rows, keys.length);
      const fits =
        isCrossed && rows.length === total && valuesOf(rows, names[1]).length <= MOST_COLUMNS;
      return fits ? crossed(visit, rows, names) : listed(visit, rows, names);
    };
    const sort = state.get("sort") ?? (hasManyValues(visit) ? "count" : null);
    const parameters = picked(state, SELECTION, { by: keys.join(","), sort });
    return listing(
      visit,
      "distribution",
      parameters,
      draw,
      isCrossed ? { ...WITH_OPEN, limit: PAGE_ROWS } : WITH_OPEN,
    );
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

/** In order, with no value last. @param {Row[]} rows @param {string} key @returns {string[]} */
function valuesOf(rows, key) {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return [...new Set(rows.map((row) => row[key]))].sort(
    (a, b) => Number(!a) - Number(!b) || compare(a, b),
  );
}

/** @param {Visit} visit @param {Row[]} cells @param {string[]} keys */
function crossed(visit, cells, [down, across]) {
  const measure = visit.state.get("cells") ?? usualMeasure(visit);
  const columns = valuesOf(cells, across);
  const groups = valuesOf(cells, down).map((value) => {
    const own = cells.filter((cell) => cell[down] === value);
    const sum = own.reduce((total, { count }) => total + count, 0);
    const shared = own.map((cell) => ({ ...cell, share: sum && (100 * cell.count) / sum }));
    /** @type {(Row | undefined)[]} */
    const inColumns = columns.map((column) =>
      shared.find((cell) => /** @type {Row} */ (cell)[across] === column),
    );
    return { value, inColumns };
  });
  const size = (/** @type {Row | undefined} */ cell) => cell?.[measure] ?? 0;
  const most = Math.max(...groups.flatMap(({ inColumns }) => inColumns.map(size))) || 1;
  const shown = (/** @type {Row} */ cell) =>
    `${figure(size(cell), measure === "count" ? 0 : 1)}${measure === "share" ? "%" : ""}`;
  /** @param {Row | undefined} cell */
  const tableCell = (cell) =>
    element(
      "td",
      { class: "number" },
      cell
        ? [
            link(opened(visit.state, cell.open), {}, shown(cell)),
            measure !== "count" &&
              element(
                "small",
                {},
                measure === "share"
                  ? counted(cell.count, "hit")
                  : `${figure(cell.count)} in ${counted(cell.words, "word")}`,
              ),
          ]
        : measure === "per_million"
          ? "–"
          : "0",
    );
  const longestLabel = Math.max(
    ...columns.map((value) => keyValue(across, value).textContent.length),
  );
  // Each bar has its label, so the colours carry nothing alone. The table has the same figures.
  const chart = element(
    "div",
    {
      class: "sheet grouped",
      role: "img",
      "aria-label": "A bar chart of the table below",
      "--label": longestLabel,
    },
    groups.map(({ value, inColumns }) =>
      element(
        "div",
        {},
        element("strong", {}, keyValue(down, value)),
        inColumns.flatMap((cell, at) =>
          cell
            ? [
                keyValue(across, columns[at]),
                element(
                  "span",
                  { class: "measured", "--hue": at },
                  bar(size(cell) / most),
                  shown(cell),
                ),
              ]
            : [],
        ),
      ),
    ),
  );
  const crossTable = scrolling(
    element(
      "thead",
      {},
      element(
        "tr",
        {},
        element("td"),
        element(
          "th",
          { scope: "colgroup", colspan: columns.length, class: "spanning" },
          keyName(across),
        ),
      ),
      element(
        "tr",
        {},
        element("th", { scope: "col" }, keyName(down)),
        columns.map((value) =>
          element("th", { scope: "col", class: "number" }, keyValue(across, value)),
        ),
      ),
    ),
    element(
      "tbody",
      {},
      groups.map(({ value, inColumns }) =>
        element(
          "tr",
          {},
          element("th", { scope: "row" }, keyValue(down, value)),
          inColumns.map(tableCell),
        ),
      ),
    ),
  );
  crossTable.classList.add("crossed");
  return [cells.length <= MOST_BARS && chart, crossTable];
}
