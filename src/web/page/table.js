// Rows as a table. A row that leads somewhere does so from its first cell, or from a click on it.

import { attributeName } from "./controls.js";
import { element, figure } from "./dom.js";
import { link } from "./state.js";

/** @typedef {import("./api.js").Row} Row */
/**
 * @typedef {object} Column
 * @property {string} label
 * @property {(row: Row) => import("./dom.js").Child} cell
 * @property {string} [kind] Its class.
 * @property {string} [hint]
 */

/** @type {Record<string, [label: string, decimals: number, hint?: string]>} */
const FIGURES = {
  count: ["Count", 0],
  words: ["Words", 0],
  per_million: ["Per million", 2, "Per million words of the part searched"],
  range: ["Texts", 0, "The texts that hold it"],
  dp: ["DP", 3, "Deviation of proportions: 0 is evenly spread, 1 is all in one place"],
  expected: ["Expected", 2, "The count in the window that chance would give"],
  mi: ["MI", 2, "Mutual information, which favours rare and exclusive pairs"],
  t: ["t-score", 2, "It favours frequent pairs"],
  ll: ["Log-likelihood", 1, "How sure it is that the difference is not chance"],
  log_dice: ["logDice", 2, "At most 14, whatever the size of the corpus"],
  log_ratio: ["Log ratio", 2, "Each point doubles the ratio of the two rates"],
  against_count: ["Other count", 0, "In the part that it is compared with"],
  against_per_million: ["Other per million", 2, "In the part that it is compared with"],
};

/** @param {string} key @returns {Column} */
export function figures(key) {
  const [label, decimals, hint] = FIGURES[key];
  const cell = (/** @type {Row} */ row) => (row[key] === null ? "" : figure(row[key], decimals));
  return { label, hint, kind: "number", cell };
}

/** @param {string} key @param {string} label @returns {Column} */
export function texts(key, label, kind = "") {
  return { label, kind, cell: (row) => row[key] };
}

/** @param {URLSearchParams} state @returns {Column[]} */
export function attributeColumns(state) {
  return (state.get("by") ?? "word").split(",").map((name) => ({
    label: attributeName(name),
    kind: "term",
    cell: (row) => (row[`token.${name}`] ?? row[name]) || "(none)",
  }));
}

/**
 * Bars that are scaled to the longest on the page.
 * @param {string} key @param {Row[]} rows @returns {Column}
 */
export function bars(key, rows) {
  const most = Math.max(...rows.map((row) => Math.abs(row[key]))) || 1;
  /** @param {Row} row */
  const cell = (row) =>
    element("span", {
      class: row[key] < 0 ? "bar negative" : "bar",
      "--share": Math.abs(row[key]) / most,
    });
  return { label: "", kind: "chart", cell };
}

/** @param {Column[]} columns @param {Row[]} rows @param {(row: Row) => URLSearchParams} [target] */
export function table(columns, rows, target) {
  /** @param {Row} row */
  const line = (row) => {
    const opener = target && link(target(row), {}, columns[0].cell(row));
    const cells = columns.map(({ kind, cell }, at) =>
      element("td", { class: kind }, (!at && opener) || cell(row)),
    );
    /** @param {Event} event */
    const click = ({ target: clicked }) => {
      const isOnLink = clicked instanceof Element && clicked.closest("a");
      if (!isOnLink && getSelection()?.isCollapsed) opener?.click();
    };
    return element("tr", opener ? { class: "opens", click } : {}, cells);
  };
  const heads = columns.map(({ label, kind, hint }) =>
    element("th", { scope: "col", class: kind, title: hint }, label),
  );
  return element(
    "div",
    { class: "sheet scrolls" },
    element(
      "table",
      {},
      element("thead", {}, element("tr", {}, heads)),
      element("tbody", {}, rows.map(line)),
    ),
  );
}
