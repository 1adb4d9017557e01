// Conditions on the metadata of texts and speakers: in words, and a panel that adds one.

import { keyMenu, labelled } from "./controls.js";
import { counted, element, figure, fill } from "./dom.js";
import { keyName, valueName } from "./labels.js";
import { withTypedQuery } from "./query-box.js";
import { go } from "./state.js";
import { keyValue } from "./table.js";

/** @typedef {import("./results.js").Visit} Visit */

const VALUES_LISTED = 200;
const OPTIONAL_ELEMENTS = ["head", "note", "stage", "speaker", "quote"];

/**
 * The key that is most likely to be wanted.
 * @param {Visit} visit
 */
export function usualKey({ info, study }) {
  const divides = (/** @type {string} */ key) => info.metadata[key]?.length > 1;
  return study?.categories[0]?.name ?? ["type", "mode", "genre"].find(divides) ?? "id";
}

/** @param {string} condition */
export function conditionInWords(condition) {
  const [, key, not, list] = /^(.*?)(!?)=(.*)$/s.exec(condition) ?? [];
  if (key === undefined) return condition;
  const values = list.match(/(\\.|[^,])+/gs) ?? [""];
  const names = values.map((value) => valueName(key, value.replace(/\\(.)/gs, "$1")));
  return `${keyName(key)} ${not ? "is not" : "is"} ${names.join(" or ")}`;
}

/** A value as a condition takes it. @param {string} value */
export function literal(value) {
  return value.replace(/[\\,*]/g, "\\$&").replaceAll("..", "\\.\\.");
}

/** @param {Visit} visit @param {string} key @returns {{ value: string, size?: string }[]} */
function valuesOf({ info, study }, key) {
  const category = study?.categories.find(({ name }) => name === key);
  if (category) return category.codes.map(({ name }) => ({ value: name }));
  const shares = Object.hasOwn(info.metadata, key) ? info.metadata[key] : [];
  return shares
    .filter(({ value }) => value)
    .map(({ value, words }) => ({ value, size: counted(words, "word") }));
}

/** @param {Visit} visit @param {"where" | "against"} name */
export function filterPanel(visit, name) {
  const { state, info } = visit;
  let key = usualKey(visit);
  const values = element("div", { class: "values", role: "group", "aria-label": "Values" });
  const relation = element(
    "select",
    { "aria-label": "Relation" },
    element("option", { value: "=" }, "is"),
    element("option", { value: "!=" }, "is not"),
  );
  const joining = element(
    "select",
    {
      "aria-label": "How it joins the other filters",
      hidden: name !== "where" || !state.has("where"),
    },
    element("option", { value: name }, "and also"),
    element("option", { value: "or-where" }, "or else"),
  );
  const pattern = element("input", { id: `${name}-pattern`, placeholder: "W* or 1985..1993" });
  const under = element("input", { id: "under", placeholder: "a query" });
  const without = element(
    "select",
    { id: "without" },
    element("option", { value: "" }, "nothing"),
    OPTIONAL_ELEMENTS.filter((tag) => info.elements[tag]).map((tag) =>
      element("option", { value: tag }, `<${tag}>`),
    ),
  );

  /** @param {string} chosen */
  function listValues(chosen) {
    key = chosen;
    const all = valuesOf(visit, key);
    fill(
      values,
      all
        .slice(0, VALUES_LISTED)
        .map(({ value, size }) =>
          element(
            "label",
            {},
            element("input", { type: "checkbox", value }),
            element("span", { title: value }, keyValue(key, value)),
            size && element("small", {}, size),
          ),
        ),
      all.length > VALUES_LISTED &&
        element("small", {}, `${figure(all.length - VALUES_LISTED)} more: type them below`),
    );
  }

  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    const ticked = [...values.querySelectorAll("input")].filter((box) => box.checked);
    const list = [...ticked.map((box) => literal(box.value)), pattern.value.trim()].filter(Boolean);
    // What was typed into the search box, but not yet sent, is not lost.
    const next = withTypedQuery(visit);
    if (list.length) next.append(joining.value, `${key}${relation.value}${list.join(",")}`);
    if (under.value.trim()) next.append("under", under.value.trim());
    if (without.value) next.append("without", without.value);
    document.getElementById(`add-${name}`)?.focus();
    go(next);
  }

  listValues(key);
  return element(
    "form",
    { class: "panel", submit },
    element(
      "div",
      { class: "controls" },
      keyMenu(visit, `${name}-key`, "Key", key, listValues),
      relation,
      joining,
    ),
    values,
    element(
      "div",
      { class: "controls" },
      labelled("Or a pattern", pattern),
      name === "where" && labelled("Under a heading with", under),
      name === "where" && without.length > 1 && labelled("Leave out", without),
      element("button", { class: "primary" }, "Apply"),
    ),
  );
}
