// The form that names a category and its codes.

import { labelled } from "../controls.js";
import { button, element, fill } from "../dom.js";
import { asKey, withCategory } from "./model.js";
import { OWN_COLUMNS, PLACE } from "./table.js";

/** @typedef {import("./model.js").Study} Study */
/** @typedef {import("./model.js").Category} Category */

/** Columns of the results, which a category would be mistaken for. */
const COLUMNS = [
  ...OWN_COLUMNS,
  PLACE,
  "count",
  "texts",
  "words",
  "per_million",
  "expected",
  "ll",
  "open",
  "lemma",
];

/** @param {string} name @param {string[]} codes @param {string[]} taken */
function faultIn(name, codes, taken) {
  if (!/^\p{L}[\p{L}\p{M}\p{N}_]*$/u.test(name))
    return "A name starts with a letter, and has only letters, digits and spaces.";
  if (taken.includes(name)) return `“${name}” names something else already. Try “my ${name}”.`;
  if (codes.length === 0) return "Give at least one code.";
  const isRepeated = new Set(codes.map((code) => code.toLowerCase())).size < codes.length;
  return isRepeated ? "Two codes are the same, or differ only in case." : undefined;
}

/**
 * @param {Study} study @param {import("../api.js").Info} info
 * @param {(what: string, categories: (study: Study) => Category[]) => void} save
 * @param {Category} [old] The category to change, if it is not a new one.
 */
export function categoryForm(study, info, save, old) {
  const name = element("input", {
    id: "category-name",
    value: old?.name ?? "",
    placeholder: "sense",
    size: 12,
  });
  const codes = element("input", {
    id: "category-codes",
    value: old?.codes.map((code) => code.name.replace(/[\\,]/g, "\\$&")).join(", ") ?? "",
    placeholder: "literal, figurative, unclear",
    size: 36,
  });
  const fault = element("p", { class: "fault", role: "alert" });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const key = asKey(name.value);
    const listed = codes.value.match(/(\\.|[^,])+/g) ?? [];
    const names = listed.map((code) => code.replace(/\\([\\,])/g, "$1").trim()).filter(Boolean);
    const others = study.categories.filter(({ id }) => id !== old?.id).map((other) => other.name);
    const taken = [...others, ...COLUMNS, ...info.attributes, ...Object.keys(info.metadata)];
    const cause = faultIn(key, names, taken);
    if (cause) fill(fault, cause);
    else save(`the category ${key}`, (own) => withCategory(own, key, names, old));
  };
  const remove = () =>
    save(`removing ${old?.name}`, (own) => own.categories.filter(({ id }) => id !== old?.id));
  return element(
    "form",
    { class: "panel", submit },
    element(
      "div",
      { class: "controls" },
      labelled("Category", name),
      labelled("Its codes, between commas", codes),
      element("button", { class: "primary" }, old ? "Change" : "Add"),
      old && button("Remove", remove),
    ),
    fault,
  );
}
