// The address holds all the state, under the API's names for its parameters.

import { element } from "./dom.js";

/** @typedef {Record<string, string | number | string[] | null>} Changes */

export const PART = ["where", "or-where", "under", "without", "within"];
export const TOKEN_OPTIONS = ["hw", "word", "c5", "pos"];
export const QUERY = ["query", "ambiguous", "syntax", "strategy", ...TOKEN_OPTIONS];
/** What is done to the hits once they are found. `study` is the page's own: see `api.js`. */
export const NARROWING = [
  "study",
  "per-text",
  "sample",
  "seed",
  "around",
  "ngram",
  "match",
  "then",
];
/** What chooses hits. It stays the same across the views of one query. */
export const SELECTION = [...QUERY, ...PART, ...NARROWING];
/** How lines are shown. It lasts through the tabs that have none. */
export const LINE_STYLE = ["context", "tags", "columns"];

/**
 * @typedef {object} Corpus
 * @property {string} name
 * @property {string[]} former_names Older links may have these.
 * @property {string} key What its data in the browser's storage is filed under. It outlasts a change of name.
 * @property {number} texts
 * @property {number} words
 */

/** @type {Corpus[]} */
let corpora = [];
/** @type {Corpus} */
let corpus = { name: "", former_names: [], key: "", texts: 0, words: 0 };
/** A server with one corpus needs no name in its addresses. */
let addressesNameCorpus = false;

/** The corpus that the page shows. It stays the same until the page is loaded again. */
export function currentCorpus() {
  return corpus;
}

/** The server's corpora. The first is that of an address which names none. */
export function allCorpora() {
  return corpora;
}

/** The corpus that an address names, if the server has it. @param {URLSearchParams} state */
export function corpusOf(state) {
  const name = state.get("corpus");
  if (name === null) return corpora.at(0);
  return (
    corpora.find((known) => known.name === name) ??
    corpora.find((known) => known.former_names.includes(name))
  );
}

/**
 * Opens the corpus that the address names.
 * @param {Corpus[]} served @param {boolean} mayGrow Whether the server may get further corpora.
 */
export function learnCorpora(served, mayGrow) {
  corpora = served;
  corpus = corpusOf(currentState()) ?? corpus;
  addressesNameCorpus = mayGrow || served.length > 1 || currentState().has("corpus");
}

/** The state in the current corpus, unless it names another. @param {URLSearchParams} state */
export function inCorpus(state) {
  if (!addressesNameCorpus || !corpus.name || state.has("corpus")) return state;
  return new URLSearchParams([["corpus", corpus.name], ...state]);
}

/** @param {string[]} names @returns {Changes} */
export function cleared(names) {
  return Object.fromEntries(names.map((name) => [name, null]));
}

export function currentState() {
  return new URLSearchParams(location.search);
}

/**
 * A copy of `state`. Null or an empty string removes a parameter.
 * @param {URLSearchParams} state @param {Changes} changes
 */
export function changed(state, changes) {
  const copy = new URLSearchParams(state);
  for (const [name, values] of Object.entries(changes)) {
    copy.delete(name);
    for (const value of [values].flat()) {
      if (value !== null && value !== "") copy.append(name, String(value));
    }
  }
  return copy;
}

/**
 * Like `changed`, and back on the first page.
 * @param {URLSearchParams} state @param {Changes} changes
 */
export function revised(state, changes) {
  return changed(state, { offset: null, line: null, ...changes });
}

/**
 * Just the named parameters, with `changes` made.
 * @param {URLSearchParams} state @param {string[]} names @param {Changes} [changes]
 */
export function picked(state, names, changes = {}) {
  return changed(new URLSearchParams([...state].filter(([name]) => names.includes(name))), changes);
}

/**
 * The concordance of a row of statistics.
 * @param {URLSearchParams} selection @param {Record<string, string | string[]>} open The row's column.
 */
export function opened(selection, open) {
  const state = picked(selection, [...SELECTION, ...LINE_STYLE], { view: "concordance" });
  for (const [name, values] of Object.entries(open)) {
    for (const value of [values].flat()) {
      if (name === "then" || !state.has(name, value)) state.append(name, value);
    }
  }
  return state;
}

/**
 * The items of a parameter such as `by`, which may be repeated and may hold commas.
 * @param {URLSearchParams} state @param {string} name @param {string} [usual]
 */
export function listOf(state, name, usual = "") {
  return (state.getAll(name).join(",") || usual).split(",").filter(Boolean);
}

/** @param {URLSearchParams} state */
export function choosesHits(state) {
  return ["query", "match", "study", ...TOKEN_OPTIONS].some((name) => state.has(name));
}

/** @param {string} text @param {number} [at] A token to show. */
export function reading(text, at) {
  return changed(new URLSearchParams(), { view: "text", text, at: at ?? null });
}

/** @param {URLSearchParams} state */
export function go(state) {
  const address = `?${inCorpus(state)}`;
  if (address !== location.search) history.pushState(null, "", address);
  dispatchEvent(new Event("statechange"));
}

/**
 * @param {URLSearchParams} state
 * @param {import("./dom.js").Attributes} attributes
 * @param {(import("./dom.js").Child | import("./dom.js").Child[])[]} children
 */
export function link(state, attributes, ...children) {
  return element("a", { href: `?${inCorpus(state)}`, ...attributes }, ...children);
}

/**
 * Whether a step takes other tokens in the place of the query's hits.
 * @param {URLSearchParams} state
 */
export function movesHits(state) {
  const moves = (/** @type {string} */ step) => /^(around|ngram|slot)=/.test(step);
  return state.has("around") || state.has("ngram") || state.getAll("then").some(moves);
}

/**
 * Whatever names one of a study's categories goes with it.
 * @param {URLSearchParams} state @param {import("./study/model.js").Study} [study] @returns {Changes}
 */
export function withoutStudy(state, study) {
  const keyOf = (/** @type {string} */ text) => text.replace(/^keep=/, "").split(/!?=|:/)[0];
  const lasts = (/** @type {string} */ text) =>
    !study?.categories.some(({ name }) => name === keyOf(text));
  return {
    study: null,
    "order-by": null,
    where: state.getAll("where").filter(lasts),
    then: state.getAll("then").filter(lasts),
    by: listOf(state, "by").filter(lasts).join(","),
  };
}
