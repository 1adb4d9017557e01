// Inputs that each stand for one parameter of the address.

import { element } from "./dom.js";
import { attributeName, keyName } from "./labels.js";
import { currentState, go, revised } from "./state.js";

/** @typedef {[value: string, label: string][]} Choices */
/** @typedef {import("./results.js").Visit} Visit */

/** These change a table's columns, so that the one it is sorted by may go. */
const SHAPING = ["by", "n", "slot", "dispersion"];
const ANOTHER_KEY = "\n";

/** @param {import("./api.js").Info} info @returns {Choices} */
export function attributeChoices(info) {
  const names = attributeNames(info);
  // An index that mixes formats may have several tags, which their stored names tell apart.
  const isShared = (/** @type {string} */ name) =>
    names.some((other) => other !== name && attributeName(other) === attributeName(name));
  return names.map((name) => [name, attributeName(name) + (isShared(name) ? ` (${name})` : "")]);
}

/**
 * The stored attributes, and the tag and word class of an index that mixes dialects.
 * @param {import("./api.js").Info} info
 */
function attributeNames(info) {
  return [...new Set([...info.attributes, ...Object.values(info.roles)])];
}

/**
 * A corpus's description with only the attributes and roles that another corpus has too.
 * @param {import("./api.js").Info} info @param {import("./api.js").Info} other
 * @returns {import("./api.js").Info}
 */
export function sharedWith(info, other) {
  const isShared = (/** @type {string} */ name) => attributeNames(other).includes(name);
  const roles = Object.fromEntries(Object.entries(info.roles).filter(([, name]) => isShared(name)));
  // Headwords can be compared under any name, unlike the tags of two tagsets.
  if (info.roles.lemma && other.roles.lemma) roles.lemma ??= "lemma";
  return { ...info, attributes: info.attributes.filter(isShared), roles };
}

/**
 * Each attribute, and a word or headword with its tag.
 * @param {import("./api.js").Info} info @returns {Choices}
 */
export function groupingChoices(info) {
  const { lemma, tag, class: wordClass } = info.roles;
  const choices = attributeChoices(info);
  if (tag) choices.push([`word,${tag}`, "Word and tag"]);
  if (lemma && wordClass) choices.push([`${lemma},${wordClass}`, "Headword and class"]);
  return choices;
}

/** @param {string} name @param {string} value */
export function set(name, value) {
  const unsorted = SHAPING.includes(name) ? { "order-by": null } : undefined;
  go(revised(currentState(), { ...unsorted, [name]: value }));
}

/**
 * A value that a link brought, and that is not among the choices, is added to them.
 * @param {string} id @param {Choices} choices @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function select(id, choices, chosen, choose) {
  const isListed = choices.some(([value]) => value === chosen);
  const made = element(
    "select",
    { id, change: () => choose(made.value) },
    (isListed ? choices : [...choices, [chosen, chosen]]).map(([value, text]) =>
      element("option", { value, selected: value === chosen }, text),
    ),
  );
  return made;
}

/** @param {URLSearchParams} state @param {string} name @param {string} label @param {Choices} choices */
export function menu(state, name, label, choices, usual = choices[0]?.[0] ?? "") {
  const choose = (/** @type {string} */ value) => set(name, value === usual ? "" : value);
  return labelled(label, select(`option-${name}`, choices, state.get(name) ?? usual, choose));
}

/**
 * A menu of the corpus's categories and a study's. Any other can be typed.
 * @param {Visit} visit @param {string} id @param {string} label @param {string} chosen
 * @param {(key: string) => void} choose @param {string} [none] Words for choosing none.
 */
export function keyMenu({ info, study }, id, label, chosen, choose, none) {
  const keys = Object.keys(info.metadata);
  const groups = Object.entries({
    "Your categories": study?.categories.map(({ name }) => name) ?? [],
    Texts: keys.filter((key) => !/^(speaker|div)\./.test(key)),
    Speakers: keys.filter((key) => key.startsWith("speaker.")),
    Divisions: [
      ...keys.filter((key) => key.startsWith("div.")),
      ...(info.elements.entry ? ["entry"] : []),
    ],
  }).filter(([, own]) => own.length > 0);
  const option = (/** @type {string} */ key, text = keyName(key)) =>
    element("option", { value: key, selected: key === chosen }, text);
  const typed = element("input", {
    "aria-label": `${label}: element and attribute`,
    placeholder: "vocal.desc",
    size: 12,
    hidden: true,
    change: () => typed.value.trim() && choose(typed.value.trim()),
  });
  const change = () => {
    typed.hidden = list.value !== ANOTHER_KEY;
    if (typed.hidden) choose(list.value);
  };
  const list = element(
    "select",
    { id, change },
    none !== undefined && option("", none),
    groups.map(([name, own]) =>
      element(
        "optgroup",
        { label: name },
        own.map((key) => option(key)),
      ),
    ),
    chosen !== "" && !groups.some(([, own]) => own.includes(chosen)) && option(chosen),
    option(ANOTHER_KEY, "An element’s attribute…"),
  );
  const control = labelled(label, list);
  control.append(typed);
  return control;
}

/**
 * @param {URLSearchParams} state @param {string} name @param {string} label
 * @param {import("./dom.js").Attributes} attributes
 */
export function field(state, name, label, attributes) {
  const value = state.get(name) ?? "";
  return labelled(
    label,
    input(`option-${name}`, { value, ...attributes }, (text) => set(name, text)),
  );
}

/**
 * @param {string} id @param {import("./dom.js").Attributes} attributes
 * @param {(text: string) => void} enter
 */
export function input(id, attributes, enter) {
  const made = element("input", {
    id,
    spellcheck: "false",
    autocapitalize: "off",
    // Later, so that focus has moved on and is kept where it went.
    change: () => setTimeout(() => enter(made.value.trim())),
    ...attributes,
  });
  return made;
}

/** @param {URLSearchParams} state @param {number} usual */
export function leastCount(state, usual) {
  return field(state, "min-count", "Seen at least", { type: "number", min: 1, placeholder: usual });
}

/** @param {URLSearchParams} state @param {string} name @param {string} label */
export function toggle(state, name, label) {
  const box = element("input", {
    id: `option-${name}`,
    type: "checkbox",
    checked: state.has(name),
    change: () => set(name, box.checked ? "true" : ""),
  });
  return element("label", { class: "control" }, box, label);
}

/** @param {string} label @param {HTMLElement} control */
export function labelled(label, control) {
  return element(
    "span",
    { class: "control" },
    element("label", { for: control.id }, label),
    control,
  );
}
