// The conditions that choose a subcorpus, as the API takes them and in words.

import { elementName, keyName, valueName } from "./labels.js";
import { listOf } from "./state.js";

/** A value as a condition takes it. @param {string} value */
export function literal(value) {
  return value.replace(/[\\,*]/g, "\\$&").replaceAll("..", "\\.\\.");
}

/** @param {string} condition */
export function conditionInWords(condition) {
  const [, key, not, list] = /^(.*?)(!?)=(.*)$/s.exec(condition) ?? [];
  if (key === undefined) return condition;
  const values = list.match(/(\\.|[^,])+/gs) ?? [""];
  const names = values.map((value) => valueName(key, value.replace(/\\(.)/gs, "$1")));
  return `${keyName(key)} ${not ? "is not" : "is"} ${names.join(" or ")}`;
}

/** How to say one value of each parameter that chooses a subcorpus. @type {Record<string, (value: string) => string>} */
const PHRASES = {
  where: conditionInWords,
  "or-where": (condition) => `or ${conditionInWords(condition)}`,
  under: (query) => `under a heading with ${query}`,
  within: (tag) => `only ${elementName(tag)}`,
  without: (tag) => `without ${elementName(tag)}`,
};

/**
 * Each choice that makes the subcorpus, in words, with its parameter's other values.
 * @param {URLSearchParams} state
 */
export function subcorpusChoices(state) {
  return Object.entries(PHRASES).flatMap(([name, phrase]) => {
    const values = name.startsWith("with") ? listOf(state, name) : state.getAll(name);
    return values.map((value, at) => ({
      name,
      label: phrase(value),
      others: values.toSpliced(at, 1),
    }));
  });
}

/** An empty string for the whole corpus. @param {URLSearchParams} state */
export function subcorpusInWords(state) {
  return subcorpusChoices(state)
    .map(({ label }) => label)
    .join("; ");
}
