// The server's notes and errors in the page's terms. The server marks each option, operation and
// query that a message names, and here they become links and the names of controls.

import { conditionInWords } from "./conditions.js";
import { element } from "./dom.js";
import { attributeName, capitalised, elementName } from "./labels.js";
import {
  NARROWING,
  PART,
  TOKEN_OPTIONS,
  cleared,
  currentState,
  link,
  picked,
  revised,
} from "./state.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {string | { option?: string, value?: string, operation?: string, query?: string }} MessagePart */

/** The control for each option that a message may name. */
const CONTROLS = new Map(
  Object.entries({
    against: "Against",
    "against-index": "Against",
    "against-query": "With the query",
    by: "Count by",
    columns: "Add a column",
    context: "Context",
    "max-p": "Significant at",
    "min-count": "Seen at least",
    "or-where": "or else",
    "per-relation": "Collocates in each column",
    sample: "+ Sample",
    sort: "Sort on",
    tags: "Show tags",
    under: "Under a heading with",
    where: "+ Filter",
  }),
);

/** What a link says that sets an option. @type {Map<string, (value: string) => string>} */
const SETTINGS = new Map(
  Object.entries({
    against: (value) => `Against: ${conditionInWords(value)}`,
    ambiguous: () => "Including ambiguity tags",
    by: (value) => `Count by ${value}`,
    "max-p": (value) => `Significant at p ≤ ${value}`,
    strategy: (value) => `${capitalised(value)} matches`,
    where: conditionInWords,
    within: (value) => `Only in ${elementName(value)}`,
  }),
);

/** The view and its title, for each operation that a message may name. */
const VIEWS = new Map(
  Object.entries({
    count: ["counts", "Your own list"],
    distribution: ["distribution", "Distribution"],
    freq: ["words", "Word lists"],
    info: ["about", "About the corpus"],
    query: ["concordance", "Concordance"],
    tags: ["tags", "Tags"],
    texts: ["texts", "Texts"],
  }),
);

/** The page's own wording of the notes that speak of keys or of indexing, by their codes. */
const NOTES = new Map(
  Object.entries({
    "several-values":
      "A text or speaker with several values in a category counts in the row of each",
    "relations-not-stored": "This corpus does not store its relations, so they take longer to find",
  }),
);

/** One of a reply's notes. @param {import("./api.js").Reply} reply @param {number} at */
export function noteOf({ notes, note_codes, note_parts }, at) {
  const own = NOTES.get(note_codes[at]);
  return element("p", { class: "note" }, own ?? worded(note_parts?.[at] ?? [notes[at]]));
}

/** @param {MessagePart[]} parts @returns {Child[]} */
export function worded(parts) {
  return parts.flatMap((part, at) => {
    if (typeof part === "string") return withQuotes(at === 0 ? capitalised(part) : part);
    if (part.query !== undefined) return [queryLink(part.query)];
    if (part.operation !== undefined) return [viewLink(part.operation)];
    return [optionName(part.option ?? "", part.value)];
  });
}

/** A message whose terms the server has not marked. @param {string} message */
export function withCode(message) {
  return worded([message]);
}

/** The server's messages quote with backticks. @param {string} text @returns {Child[]} */
function withQuotes(text) {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? element("code", {}, part) : part));
}

/** @param {string} query */
function queryLink(query) {
  const state = currentState();
  const code = element("code", {}, query);
  const fresh = { ...cleared([...NARROWING, ...TOKEN_OPTIONS, "syntax"]), query };
  // In a view with no query of its own, such as a word list, the link leads to a concordance.
  return link(
    state.has("query") ? revised(state, fresh) : picked(state, PART, { query }),
    {},
    code,
  );
}

/** @param {string} operation */
function viewLink(operation) {
  const [view, title] = VIEWS.get(operation) ?? [];
  if (!view) return element("code", {}, `bncx ${operation}`);
  const state = currentState();
  const isOfQuery = view === "distribution" || view === "concordance";
  return link(isOfQuery ? revised(state, { view }) : picked(state, PART, { view }), {}, title);
}

/** @param {string} name @param {string} [value] */
function optionName(name, value) {
  const state = currentState();
  if (value !== undefined && TOKEN_OPTIONS.includes(name)) {
    // A word list passes its own fields as these options.
    const field = state.has(name) || !state.has("pattern") ? name : "pattern";
    return link(revised(state, { [field]: value }), { title: attributeName(name) }, value);
  }
  const setting = SETTINGS.get(name);
  if (value !== undefined && setting) {
    const values = name === "where" ? [...state.getAll(name), value] : value;
    return link(revised(state, { [name]: values }), {}, `“${setting(value)}”`);
  }
  const control = CONTROLS.get(name);
  return control ? `“${control}”` : `the command line’s “${name}”`;
}
