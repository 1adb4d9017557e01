// The cells of a distribution over two keys, as a chart and a cross-table.

import { counted, element, figure } from "./dom.js";
import { keyName } from "./labels.js";
import { link, opened, revised } from "./state.js";
import { bar, keyValue, scrolling } from "./table.js";

/** @typedef {import("./api.js").Row} Row */
/** @typedef {{ value: string, cells: (Row | undefined)[] }} Group A row of the table, with a place for each column. */
/** @typedef {{ column?: string, isDescending: boolean }} Order With no column, it goes by the rows' names. */

/** A cross-table with more is hard to read. */
const MOST_COLUMNS = 16;
const MOST_BARS = 120;

/** @param {Row[]} cells @param {string} key */
export function fitsAcross(cells, key) {
  return valuesOf(cells, key).length <= MOST_COLUMNS;
}

/** The cells of one row, each with its percentage of the row's hits as `share`. @param {Row[]} cells @returns {Row[]} */
export function withShares(cells) {
  const sum = cells.reduce((total, { count }) => total + count, 0);
  return cells.map((cell) => ({ ...cell, share: sum && (100 * cell.count) / sum }));
}

/**
 * @param {URLSearchParams} state @param {Row[]} cells @param {string[]} keys
 * @param {string} measure `count`, `per_million` or `share`.
 */
export function crossTable(state, cells, [down, across], measure) {
  const columns = valuesOf(cells, across);
  const order = orderOf(state, columns);
  const groups = valuesOf(cells, down).map((value) => {
    const shared = withShares(cells.filter((cell) => cell[down] === value));
    return {
      value,
      cells: columns.map((column) => shared.find((cell) => cell[across] === column)),
    };
  });
  sort(groups, order, columns, measure);

  /** @param {import("./dom.js").Child} label @param {string} [column] */
  const head = (label, column) => sortingHead(state, order, label, column);
  const spanning = { scope: "colgroup", colspan: columns.length, class: "spanning" };
  const table = scrolling(
    element(
      "thead",
      {},
      element("tr", {}, element("td"), element("th", spanning, keyName(across))),
      element(
        "tr",
        {},
        head(keyName(down)),
        columns.map((column) => head(keyValue(across, column), column)),
      ),
    ),
    element(
      "tbody",
      {},
      groups.map((group) =>
        element(
          "tr",
          {},
          element("th", { scope: "row" }, keyValue(down, group.value)),
          group.cells.map((cell) => tableCell(state, cell, measure)),
        ),
      ),
    ),
  );
  table.classList.add("crossed");
  return [cells.length <= MOST_BARS && chart(groups, [down, across], measure), table];
}

/** In order, with no value last. @param {Row[]} cells @param {string} key @returns {string[]} */
function valuesOf(cells, key) {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return [...new Set(cells.map((cell) => cell[key]))].sort(
    (a, b) => Number(!a) - Number(!b) || compare(a, b),
  );
}

/**
 * The page's own parameter `rows` is `up` or `down`, and then perhaps a colon and a column.
 * @param {URLSearchParams} state @param {string[]} columns @returns {Order}
 */
function orderOf(state, columns) {
  const [direction, column] = (state.get("rows") ?? "").split(/:(.*)/s);
  const isOfThisTable = column === undefined || columns.includes(column);
  return isOfThisTable ? { column, isDescending: direction === "down" } : { isDescending: false };
}

/** @param {Group[]} groups In the order of their names. @param {Order} order @param {string[]} columns @param {string} measure */
function sort(groups, { column, isDescending }, columns, measure) {
  if (column === undefined) return isDescending ? groups.reverse() : groups;
  const size = (/** @type {Group} */ { cells }) => cells[columns.indexOf(column)]?.[measure] ?? 0;
  return groups.sort((a, b) => (isDescending ? size(b) - size(a) : size(a) - size(b)));
}

/** @param {URLSearchParams} state @param {Order} order @param {import("./dom.js").Child} label @param {string} [column] */
function sortingHead(state, order, label, column) {
  const isFigure = column !== undefined;
  const isSorted = order.column === column;
  const willDescend = isSorted ? !order.isDescending : isFigure;
  const suffix = isFigure ? `:${column}` : "";
  return element(
    "th",
    {
      scope: "col",
      class: isFigure && "number",
      "aria-sort": isSorted && (order.isDescending ? "descending" : "ascending"),
    },
    link(
      revised(state, { rows: (willDescend ? "down" : "up") + suffix }),
      { id: `sort${suffix}` },
      label,
    ),
  );
}

/** @param {Row} cell @param {string} measure */
function shown(cell, measure) {
  return figure(cell[measure] ?? 0, measure === "count" ? 0 : 1) + (measure === "share" ? "%" : "");
}

/** @param {URLSearchParams} state @param {Row | undefined} cell @param {string} measure */
function tableCell(state, cell, measure) {
  if (!cell) return element("td", { class: "number" }, measure === "per_million" ? "–" : "0");
  const basis =
    measure === "share"
      ? counted(cell.count, "hit")
      : `${figure(cell.count)} in ${counted(cell.words, "word")}`;
  return element(
    "td",
    { class: "number" },
    link(opened(state, cell.open), {}, shown(cell, measure)),
    measure !== "count" && element("small", {}, basis),
  );
}

/**
 * Each bar has its label, so the colours carry nothing alone. The table has the same figures.
 * @param {Group[]} groups @param {string[]} keys @param {string} measure
 */
function chart(groups, [down, across], measure) {
  const all = groups.flatMap(({ cells }) => cells.flatMap((cell) => cell ?? []));
  const most = Math.max(...all.map((cell) => cell[measure] ?? 0)) || 1;
  const label = (/** @type {Row} */ cell) => keyValue(across, cell[across]);
  /** @param {Row | undefined} cell @param {number} at */
  const labelledBar = (cell, at) => {
    if (!cell) return [];
    const length = bar((cell[measure] ?? 0) / most);
    return [
      label(cell),
      element("span", { class: "measured", "--hue": at }, length, shown(cell, measure)),
    ];
  };
  return element(
    "div",
    {
      class: "sheet grouped",
      role: "img",
      "aria-label": "A bar chart of the table below",
      "--label": Math.max(...all.map((cell) => label(cell).textContent.length)),
    },
    groups.map(({ value, cells }) =>
      element("div", {}, element("strong", {}, keyValue(down, value)), cells.flatMap(labelledBar)),
    ),
  );
}
