// Inputs that each stand for one parameter of the address.

import { element } from "./dom.js";
import { currentState, go, revised } from "./state.js";

/** @typedef {[value: string, label: string][]} Choices */

/** @type {Record<string, string>} */
const ATTRIBUTE_NAMES = { word: "Word", hw: "Headword", c5: "C5 tag", pos: "Word class" };

/** @param {string} attribute */
export function attributeName(attribute) {
  return Object.hasOwn(ATTRIBUTE_NAMES, attribute) ? ATTRIBUTE_NAMES[attribute] : attribute;
}

/** @param {import("./api.js").Info} info @returns {Choices} */
export function attributeChoices(info) {
  return info.attributes.map((name) => [name, attributeName(name)]);
}

/**
 * Each attribute, and a word or headword with its tag.
 * @param {import("./api.js").Info} info @returns {Choices}
 */
export function groupingChoices(info) {
  /** @type {Choices} */
  const pairs = [
    ["word,c5", "Word and tag"],
    ["hw,pos", "Headword and class"],
  ];
  const has = (/** @type {string} */ name) => info.attributes.includes(name);
  return [...attributeChoices(info), ...pairs.filter(([names]) => names.split(",").every(has))];
}

/** @param {string} name @param {string} value */
function set(name, value) {
  go(revised(currentState(), { [name]: value }));
}

/**
 * A value that a link brought, and that is not among the choices, is added to them.
 * @param {URLSearchParams} state @param {string} name @param {string} label @param {Choices} choices
 */
export function menu(state, name, label, choices, usual = choices[0]?.[0] ?? "") {
  const chosen = state.get(name) ?? usual;
  const all = choices.some(([value]) => value === chosen)
    ? choices
    : [...choices, [chosen, chosen]];
  const select = element(
    "select",
    { id: `option-${name}`, change: () => set(name, select.value === usual ? "" : select.value) },
    all.map(([value, text]) => element("option", { value, selected: value === chosen }, text)),
  );
  return labelled(label, select);
}

/**
 * @param {URLSearchParams} state @param {string} name @param {string} label
 * @param {import("./dom.js").Attributes} attributes
 */
export function field(state, name, label, attributes) {
  const input = element("input", {
    id: `option-${name}`,
    value: state.get(name) ?? "",
    spellcheck: "false",
    // Later, so that focus has moved on and is kept where it went.
    change: () => setTimeout(() => set(name, input.value.trim())),
    ...attributes,
  });
  return labelled(label, input);
}

/** @param {URLSearchParams} state @param {number} usual */
export function leastCount(state, usual) {
  return field(state, "min-count", "Seen at least", { type: "number", min: 1, placeholder: usual });
}

/** @param {URLSearchParams} state @param {string} name @param {string} label */
export function toggle(state, name, label) {
  const input = element("input", {
    id: `option-${name}`,
    type: "checkbox",
    checked: state.has(name),
    change: () => set(name, input.checked ? "true" : ""),
  });
  return element("label", { class: "control" }, input, label);
}

/** @param {string} label @param {HTMLElement} input */
export function labelled(label, input) {
  return element("span", { class: "control" }, element("label", { for: input.id }, label), input);
}
