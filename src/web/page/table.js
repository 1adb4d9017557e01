// Rows as a table. A row that leads somewhere does so from its first cell, or from a click on it.

import { element, figure } from "./dom.js";
import { attributeName, isCitable, keyName, nameOf, tagMeaning, valueName } from "./labels.js";
import { link, revised } from "./state.js";

/** @typedef {import("./api.js").Row} Row */
/**
 * @typedef {object} Column
 * @property {string} label
 * @property {(row: Row) => import("./dom.js").Child} cell
 * @property {string} [key] The API's name for it, if the rows can be sorted by it.
 * @property {string} [kind] Its class.
 * @property {string} [hint]
 */
/**
 * @typedef {object} Sorting
 * @property {URLSearchParams} state
 * @property {string} [usual] The column that the operation sorts by unasked.
 * @property {Record<string, string>} [own] The operation's own `sort` for a column, which is quicker.
 * @property {boolean} [hasOnlyOwn] Whether it refuses `order-by`.
 */

/** @type {Record<string, [label: string, decimals: number, hint?: string]>} */
const FIGURES = {
  count: ["Count", 0],
  words: ["Words", 0],
  texts: ["Texts", 0],
  per_million: ["Per million", 2, "Per million words searched"],
  range: ["Texts", 0, "The texts that hold it"],
  corpus_count: ["Corpus frequency", 0, "Its count in all that was searched"],
  dp: ["DP", 3, "Deviation of proportions: 0 is evenly spread, 1 is all in one place"],
  expected: ["Expected", 2, "The count that chance would give"],
  mi: ["MI", 2, "Mutual information, which favours rare and exclusive pairs"],
  t: ["t-score", 2, "It favours frequent pairs"],
  ll: ["Log-likelihood", 1, "How sure it is that the difference is not chance"],
  log_dice: ["logDice", 2, "At most 14, whatever the size of the corpus"],
  log_ratio: ["Log ratio", 2, "Each point doubles the ratio of the two rates"],
  share: ["Percentage of the group’s hits", 1],
  zipf: ["Zipf", 2, "The logarithm of the rate per billion words: 3 is once in a million"],
  types: ["Types", 0, "The distinct words"],
  hapaxes: ["Hapaxes", 0, "The types that occur once"],
  words_per_sentence: ["Sentence length", 1, "In words, on average"],
  word_length: ["Word length", 2, "In characters, on average"],
  lexical_density: [
    "Lexical density",
    3,
    "The share of nouns, lexical verbs, adjectives and adverbs",
  ],
  ttr: ["TTR", 3, "The type-token ratio, which falls as a text grows"],
  sttr: ["STTR", 3, "The mean type-token ratio of runs of 1,000 words"],
  mattr: ["MATTR", 3, "The mean type-token ratio of a moving window of 50 words"],
  mtld: ["MTLD", 1, "How many words it takes for the type-token ratio to fall to 0.72"],
  similarity: ["Similarity", 3, "From 0, with no context in common, to 1"],
  shared: ["Shared contexts", 0, "The collocates that both have in the same relation"],
  against_count: ["Reference count", 0, "In what it is compared with"],
  against_per_million: ["Reference per million", 2, "In what it is compared with"],
};

/** With more, a narrow screen shows each row as a few lines. */
const NARROW_COLUMNS = 3;

/** @param {string} key @returns {Column} */
export function figures(key) {
  const [label, decimals, hint] = FIGURES[key];
  const cell = (/** @type {Row} */ row) => (row[key] === null ? "" : figure(row[key], decimals));
  return { key, label, hint, kind: "number", cell };
}

/** @param {string} key @param {string} label @returns {Column} */
export function texts(key, label, kind = "") {
  return { key, label, kind, cell: (row) => row[key] && element("bdi", {}, row[key]) };
}

/**
 * The API's names for the columns of what is counted by. They come first, and are not always
 * spelt as they were asked for.
 * @param {Row[]} rows @param {number} count
 */
export function leadingKeys([row], count) {
  return Object.keys(row).slice(0, count);
}

/**
 * A text's id and its title, or a speaker's id and name, if that has been fetched. A long id comes second.
 * @param {string} id
 */
export function titled(id, key = "id") {
  const name = nameOf(key, id);
  if (!name) return element("bdi", {}, valueName(key, id));
  const [lead, rest] = isCitable(id) ? [id, name] : [name, id];
  return element(
    "bdi",
    {},
    lead,
    " ",
    element("small", { class: "title", title: rest, dir: "auto" }, rest),
  );
}

/** A key's value in words, with its code beside it. @param {string} key @param {string} value */
export function keyValue(key, value) {
  if (key === "id" || key === "speaker.id") return titled(value, key);
  const name = valueName(key, value);
  const hasCode = value !== "" && name !== value;
  return element("bdi", {}, name, hasCode && " ", hasCode && element("small", {}, value));
}

/** @param {string} key @returns {Column} */
export function keyColumn(key, label = keyName(key)) {
  return { key, label, kind: "value", cell: (row) => keyValue(key, String(row[key] ?? "")) };
}

/** @param {string} key @param {string} attribute @returns {Column} */
export function tokenColumn(key, attribute, label = attributeName(attribute)) {
  /** @param {Row} row */
  const cell = (row) => {
    const meaning = tagMeaning(attribute, row[key]);
    return element(
      "bdi",
      {},
      row[key] || "(none)",
      meaning && " ",
      meaning && element("small", {}, meaning),
    );
  };
  return { key, label, kind: "term", cell };
}

/**
 * Bars that are scaled to the longest on the page.
 * @param {string} key @param {Row[]} rows @returns {Column}
 */
export function bars(key, rows) {
  const most = Math.max(...rows.map((row) => Math.abs(row[key]))) || 1;
  return { label: "", kind: "chart", cell: (row) => bar(row[key] / most) };
}

/**
 * The rows as a chart that can be saved.
 * @param {Row[]} rows @param {Column[]} names The columns that label a bar. @param {string} key The figure.
 * @param {boolean} isGrouped Whether the first of the names heads a group of bars.
 * @returns {import("./chart.js").Chart}
 */
export function barChart(rows, names, key, isGrouped = false) {
  const [heading, decimals] = FIGURES[key] ?? [key, 2];
  /** @param {Row} row */
  const barOf = (row) => {
    const labels = names.map(({ cell }) => {
      const content = element("span", {}, cell(row));
      // A code or a gloss beside a name is left out.
      content.querySelectorAll("small").forEach((small) => small.remove());
      return content.textContent.trim();
    });
    const group = isGrouped ? labels.shift() : undefined;
    return { group, label: labels.join(", "), value: row[key] };
  };
  const measure = key === "per_million" ? "Per million words" : heading;
  return { measure, decimals, bars: rows.filter((row) => row[key] !== null).map(barOf) };
}

/** @param {number} share From -1 to 1. */
export function bar(share) {
  return element("span", { class: share < 0 ? "bar negative" : "bar", "--share": Math.abs(share) });
}

/** The column that the rows are sorted by. @param {Sorting} sorting */
export function sortedColumn({ state, usual, own = {} }) {
  const asked = Object.keys(own).find((key) => own[key] === state.get("sort"));
  return state.get("order-by")?.replace(/:(a|de)sc$/, "") ?? asked ?? usual;
}

/**
 * A click sorts figures downwards and words upwards, and a second click the other way.
 * @param {Column} column @param {Sorting} [sorting]
 */
function head({ key, label, kind, hint }, sorting) {
  const attributes = { scope: "col", class: kind, title: hint };
  if (!label) return element("td", { class: kind });
  if (!key || !sorting || (sorting.hasOnlyOwn && !sorting.own?.[key])) {
    return element("th", attributes, label);
  }
  const { state, own = {}, hasOnlyOwn } = sorting;
  const isFigure = kind === "number";
  const isSorted = sortedColumn(sorting) === key;
  const isDescending = state.get("order-by")?.endsWith(":desc") ?? isFigure;
  const willDescend = isSorted && !hasOnlyOwn ? !isDescending : isFigure;
  const order =
    Object.hasOwn(own, key) && willDescend === isFigure
      ? { sort: own[key], "order-by": null }
      : { sort: null, "order-by": willDescend ? `${key}:desc` : key };
  return element(
    "th",
    { ...attributes, "aria-sort": isSorted && (isDescending ? "descending" : "ascending") },
    link(revised(state, order), { id: `sort-${key}` }, label),
  );
}

/**
 * @param {Column[]} columns @param {Row[]} rows
 * @param {{ target?: (row: Row) => URLSearchParams, sorting?: Sorting, label?: string, isDense?: boolean }} [options]
 * A dense table has many columns, so its headers wrap.
 */
export function table(columns, rows, { target, sorting, label: title, isDense = false } = {}) {
  /** @param {Row} row */
  const line = (row) => {
    const opener = target && link(target(row), {}, columns[0].cell(row) || "(empty)");
    const cells = columns.map(({ label, kind, cell }, at) =>
      element("td", { class: kind, "data-label": label }, (!at && opener) || cell(row)),
    );
    /** @param {Event} event */
    const click = ({ target: clicked }) => {
      const isOnLink = clicked instanceof Element && clicked.closest("a");
      if (!isOnLink && getSelection()?.isCollapsed) opener?.click();
    };
    return element("tr", opener ? { class: "opens", click } : {}, cells);
  };
  const sheet = scrolling(
    element(
      "thead",
      {},
      element(
        "tr",
        {},
        columns.map((column) => head(column, sorting)),
      ),
    ),
    element("tbody", {}, rows.map(line)),
  );
  sheet.classList.toggle("dense", isDense);
  if (title) sheet.setAttribute("aria-label", title);
  sheet.classList.toggle("stacks", columns.filter(({ label }) => label).length > NARROW_COLUMNS);
  return sheet;
}

/** A table that may be wider than the window, and that the keyboard can then scroll. @param {Node[]} parts */
export function scrolling(...parts) {
  const attributes = { class: "sheet scrolls", tabindex: 0, role: "group", "aria-label": "Table" };
  return element("div", attributes, element("table", {}, parts));
}
