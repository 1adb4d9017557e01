// The panel that chooses a subcorpus by the metadata of texts and speakers.

import { conditionInWords, literal } from "./conditions.js";
import { keyMenu, labelled } from "./controls.js";
import { button, counted, element, figure, fill } from "./dom.js";
import { capitalised, elementName, nameOf, valueName } from "./labels.js";
import { withTypedQuery } from "./query-box.js";
import { go } from "./state.js";
import { keyValue } from "./table.js";
import { fetchNames } from "./titles.js";

/** @typedef {import("./results.js").Visit} Visit */
/**
 * What has been chosen under one category. It lasts while another category is shown.
 * @typedef {{ ticked: Set<string>, pattern: string, relation: string, parameter: string }} Choice
 */

/** More values than these are drawn only when the reader asks, since drawing them takes a while. */
const VALUES_AT_ONCE = 2000;
/** A list with more gets a box that narrows it. */
const VALUES_AT_A_GLANCE = 8;
/** A category with more values is no good first choice. */
const FEW_VALUES = 30;
const OPTIONAL_ELEMENTS = ["head", "note", "stage", "speaker", "quote", "l"];

/**
 * The category that is most likely to be wanted.
 * @param {Visit} visit
 */
export function usualKey({ info, study }) {
  const size = (/** @type {string} */ key) => info.metadata[key]?.length ?? 0;
  const known = ["type", "mode", "genre"].find((key) => size(key) > 1);
  const own = Object.keys(info.metadata).find(
    (key) => !/^(id|title|date|year)$|\./.test(key) && size(key) > 1 && size(key) <= FEW_VALUES,
  );
  return study?.categories[0]?.name ?? known ?? own ?? "id";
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

/** Without case and accents. @param {string} text */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/**
 * The values of a category as boxes to tick, under a box that narrows them as one types.
 * @param {Visit} visit @param {string} key @param {Set<string>} ticked @param {() => void} changed
 */
function valueList(visit, key, ticked, changed) {
  const all = valuesOf(visit, key);
  // The columns are wide enough for most labels, and the few longer ones wrap.
  const lengths = all
    .slice(0, VALUES_AT_ONCE)
    .map(({ value }) => keyValue(key, value).textContent.length);
  const usualLength = lengths.sort((a, b) => a - b)[Math.floor(lengths.length * 0.8)] ?? 0;
  const list = element("div", {
    class: "values",
    role: "group",
    "aria-label": "Values",
    "--length": usualLength,
  });
  const tally = element("small", { role: "status" });
  const fitting = () => {
    const words = folded(finder.value).split(/\s+/);
    return all.filter(({ value }) => {
      const names = folded(`${value} ${valueName(key, value)} ${nameOf(key, value) ?? ""}`);
      return words.every((word) => names.includes(word));
    });
  };
  /** @param {{ value: string, size?: string }} share */
  const item = ({ value, size }) => {
    const box = element("input", {
      type: "checkbox",
      value,
      checked: ticked.has(value),
      change: () => {
        if (box.checked) ticked.add(value);
        else ticked.delete(value);
        changed();
      },
    });
    return element("label", {}, box, keyValue(key, value), size && element("small", {}, size));
  };
  const draw = (most = VALUES_AT_ONCE) => {
    const shown = fitting();
    tally.textContent = `${figure(shown.length)} of ${figure(all.length)}`;
    fill(
      list,
      shown.slice(0, most).map(item),
      shown.length > most &&
        button(`Show ${figure(shown.length - most)} more`, () => draw(Infinity), {
          class: "quiet",
        }),
    );
  };
  const tickAll = () => {
    for (const { value } of fitting()) ticked.add(value);
    draw();
    changed();
  };
  const finder = element("input", {
    "aria-label": "Find in the list",
    placeholder: "Find in the list",
    autocomplete: "off",
    input: () => draw(),
    // Enter would apply the filter before anything is ticked.
    keydown: (event) =>
      event instanceof KeyboardEvent && event.key === "Enter" && event.preventDefault(),
  });
  draw();
  return [
    all.length > VALUES_AT_A_GLANCE &&
      element(
        "div",
        { class: "controls" },
        finder,
        tally,
        button("Tick these", tickAll, { class: "quiet" }),
      ),
    list,
  ];
}

/** A menu of the corpus's headings, notes and the like, if it has any. @param {Visit} visit @param {string} id @param {string} none */
function elementMenu({ info }, id, none) {
  return element(
    "select",
    { id },
    element("option", { value: "" }, none),
    OPTIONAL_ELEMENTS.filter((tag) => info.elements[tag]).map((tag) =>
      element("option", { value: tag }, capitalised(elementName(tag))),
    ),
  );
}

/** @param {string} key @param {Choice} choice */
function conditionOf(key, { ticked, pattern, relation }) {
  const list = [...[...ticked].map(literal), pattern].filter(Boolean);
  return list.length > 0 ? `${key}${relation}${list.join(",")}` : "";
}

/** @param {Visit} visit @param {"where" | "against"} name */
export function filterPanel(visit, name) {
  const { state, info } = visit;
  /** @type {Map<string, Choice>} */
  const choices = new Map();
  /** @type {Choice} */
  let choice;
  const values = element("div");
  const pending = element("p", { class: "pending", role: "status" });
  const conditions = () =>
    [...choices]
      .map(([key, own]) => [own.parameter, conditionOf(key, own)])
      .filter(([, condition]) => condition);
  const update = () => {
    Object.assign(choice, {
      relation: relation.value,
      parameter: joining.value,
      pattern: pattern.value.trim(),
    });
    const phrases = conditions().map(
      ([parameter, condition], at) =>
        (parameter === "or-where" ? "or " : at > 0 ? "and " : "") + conditionInWords(condition),
    );
    pending.textContent = phrases.length > 0 ? `Chosen: ${phrases.join("; ")}` : "";
  };
  const relation = element(
    "select",
    { "aria-label": "Relation", change: update },
    element("option", { value: "=" }, "is"),
    element("option", { value: "!=" }, "is not"),
  );
  const joining = element(
    "select",
    { "aria-label": "How it joins the other filters", change: update },
    element("option", { value: name }, "and also"),
    element("option", { value: "or-where" }, "or else"),
  );
  const pattern = element("input", {
    id: `${name}-pattern`,
    placeholder: "W* or 1985..1993",
    input: update,
  });
  const under = element("input", { id: "under", placeholder: "a query" });
  const within = elementMenu(visit, "within", "All the text");
  const without = elementMenu(visit, "without", "Nothing");

  /** @param {string} key */
  function showCategory(key) {
    const own = choices.get(key) ?? {
      ticked: new Set(),
      pattern: "",
      relation: "=",
      parameter: name,
    };
    choices.set(key, own);
    choice = own;
    [relation.value, joining.value, pattern.value] = [own.relation, own.parameter, own.pattern];
    const hasOthers = [...choices].some(([other, its]) => other !== key && conditionOf(other, its));
    joining.hidden = name !== "where" || !(state.has("where") || hasOthers);
    fill(values);
    // The keywords' reference may be another corpus, whose titles are not this one's.
    const isOwnCorpus = name === "where" || !state.has("against-corpus");
    const draw = () => choice === own && fill(values, valueList(visit, key, own.ticked, update));
    if (isOwnCorpus && (key === "id" || key === "speaker.id")) fetchNames(key, info).then(draw);
    else draw();
  }

  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    // What was typed into the search box, but not yet sent, is not lost.
    const next = withTypedQuery(visit);
    const others = [under, within, without].map(({ id, value }) => [id, value.trim()]);
    for (const [parameter, value] of [...conditions(), ...others]) {
      if (value && !next.has(parameter, value)) next.append(parameter, value);
    }
    document.getElementById(`add-${name}`)?.focus();
    go(next);
  }

  const first = usualKey(visit);
  showCategory(first);
  const hasElements = name === "where" && within.length > 1;
  return element(
    "form",
    { class: "panel", submit },
    element(
      "div",
      { class: "controls" },
      keyMenu(visit, `${name}-key`, "Category", first, showCategory),
      relation,
      joining,
    ),
    values,
    element(
      "div",
      { class: "controls" },
      labelled("Or a pattern", pattern),
      name === "where" &&
        (info.heads > 0 || "entry" in info.elements) &&
        labelled("Under a heading with", under),
      hasElements && labelled("Search only in", within),
      hasElements && labelled("Leave out", without),
    ),
    element(
      "div",
      { class: "controls" },
      element("button", { class: "primary" }, "Apply"),
      pending,
    ),
  );
}
