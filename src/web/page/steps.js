// What has been chosen so far, as chips in the order in which they apply. A click takes one back.

import { conditionInWords, subcorpusChoices } from "./conditions.js";
import { labelled, select } from "./controls.js";
import { element, figure, fill, opener } from "./dom.js";
import { filterPanel } from "./filters.js";
import { WORD_GROUPS, attributeName, keyName, valueName } from "./labels.js";
import { slotHeading, slotName } from "./slots.js";
import {
  NARROWING,
  QUERY,
  allCorpora,
  choosesHits,
  currentCorpus,
  currentState,
  go,
  link,
  revised,
  withoutStudy,
} from "./state.js";
import {
  referencePanel,
  referenceSubcorpora,
  subcorporaPanel,
  subcorpusName,
} from "./subcorpora.js";
import { fetchNames, keysWithLongIds } from "./titles.js";

/** @typedef {import("./results.js").Visit} Visit */
/** @typedef {import("./state.js").Changes} Changes */

/** In the order in which they apply. */
const BEFORE_A_SAMPLE = ["per-text", "around", "ngram", "match"];

/** @param {URLSearchParams} state @param {string} label @param {Changes} without What a click on it changes. */
function chip(state, label, without) {
  const attributes = { class: "chip", "aria-label": `Remove: ${label}`, title: label };
  return link(revised(state, without), attributes, element("span", {}, label), "×");
}

/** @param {URLSearchParams} state @param {string} name @param {(value: string) => string} describe */
export function chips(state, name, describe, values = state.getAll(name)) {
  return values.map((value, at) =>
    chip(state, describe(value), { [name]: values.toSpliced(at, 1) }),
  );
}

/**
 * The subcorpus, and in the views of a query what is done to its hits.
 * @param {Visit} visit @param {boolean} isOfQuery
 */
export function stepsBar(visit, isOfQuery) {
  const { state } = visit;
  const holder = element("div", { class: "panel-holder" });
  const choices = subcorpusChoices(state);
  const title = choices.every(({ name }) => name === "without") && "the whole corpus";
  const named = subcorpusName(state);
  const chosen = element("span", { class: "contents" });
  const drawChoices = () =>
    fill(
      chosen,
      subcorpusChoices(state).map(({ name, label, others }) =>
        chip(state, label, { [name]: others }),
      ),
    );
  drawChoices();
  for (const key of keysWithLongIds(visit)) fetchNames(key, visit.info).then(drawChoices);
  const hasHits = isOfQuery && choosesHits(state);
  const steps = isOfQuery ? hitSteps(visit) : [];
  return element(
    "div",
    { class: "filters", role: "group", "aria-label": "Steps" },
    element("span", { class: "label" }, "In"),
    named ? element("strong", {}, named) : title && element("span", {}, title),
    chosen,
    steps.length > 0 && [element("span", { class: "label" }, "then"), ...steps],
    opener("add-where", "+ Filter", holder, () => filterPanel(visit, "where")),
    hasHits && opener("add-sample", "+ Sample", holder, samplePanel),
    hasHits && opener("add-near", "+ Word nearby", holder, nearPanel),
    opener("show-subcorpora", "Subcorpora", holder, () => subcorporaPanel(visit)),
    holder,
  );
}

/**
 * The other side of a comparison.
 * @param {Visit} visit Its `info` is that of the reference corpus.
 * @param {string} usual What that side is with no filter.
 */
export function againstBar(visit, label = "Against", usual = "all the rest") {
  const holder = element("div", { class: "panel-holder" });
  const shown = chips(visit.state, "against", conditionInWords);
  const reference = visit.state.get("against-corpus") ?? "";
  return element(
    "div",
    { class: "filters", role: "group", "aria-label": "Against" },
    element("span", { class: "label" }, label),
    visit.state.get("view") === "keywords" && referenceMenu(visit.state, reference),
    shown.length ? shown : usual && element("span", {}, reference ? "all of it" : usual),
    opener("add-against", "+ Filter", holder, () => filterPanel(visit, "against")),
    !reference &&
      referenceSubcorpora().length > 0 &&
      opener("against-subcorpora", "Subcorpora", holder, () => referencePanel(visit)),
    holder,
  );
}

/** The choice of a reference corpus, if there are several. @param {URLSearchParams} state @param {string} chosen */
function referenceMenu(state, chosen) {
  const others = allCorpora().filter((corpus) => corpus !== currentCorpus());
  if (others.length === 0 && !chosen) return null;
  /** @type {import("./controls.js").Choices} */
  const choices = others.map(({ name }) => [name, name]);
  // The filters of one reference corpus may name categories that the next one lacks.
  const menu = select("against-corpus", [["", "This corpus"], ...choices], chosen, (name) =>
    go(revised(state, { "against-corpus": name, against: null })),
  );
  menu.setAttribute("aria-label", "Reference corpus");
  return menu;
}

/** The steps that some hits were taken by. @param {{ selection: string }} origin @returns {string[][]} */
function stepsOf({ selection }) {
  const origin = new URLSearchParams(selection);
  const own = [...BEFORE_A_SAMPLE, "sample"].flatMap((name) =>
    origin.getAll(name).map((value) => [name, value]),
  );
  return [...own, ...origin.getAll("then").map((step) => step.split(/=(.*)/s))];
}

/** All that is done to the hits once they are found, in order. @param {Visit} visit */
export function stepsInWords({ state, study, info }) {
  const worded = (/** @type {{ selection: string }} */ origin) =>
    stepsOf(origin).map(([name, value]) => stepInWords(name, value, info));
  return [
    ...(study ? [...worded(study), `the hits kept in “${study.name}”`] : []),
    ...worded({ selection: String(state) }),
  ];
}

/** The server cannot tell from a table that its hits are a sample. @param {Visit} visit */
export function sampleNotice({ study }) {
  const isThinned =
    study && stepsOf(study).some(([name]) => name === "sample" || name === "per-text");
  return (
    isThinned &&
    element(
      "p",
      { class: "note" },
      "This study is of a sample, so its rates are lower than those of all the hits.",
    )
  );
}

/** @param {Visit} visit */
function hitSteps({ state, study, info }) {
  /** @param {string} name @param {Changes} [others] */
  const step = (name, others) =>
    state
      .getAll(name)
      .map((value) => chip(state, stepInWords(name, value, info), { [name]: null, ...others }));
  const redraw = (/** @type {Changes} */ changes, at = "") =>
    link(revised(state, changes), { id: `redraw${at}` }, "Draw again");
  const later = state.getAll("then").flatMap((text, at, all) => {
    const [, name = "", value = text] = /^(.*?)=(.*)$/s.exec(text) ?? [];
    const own = chip(state, stepInWords(name, value, info), { then: all.toSpliced(at, 1) });
    if (name !== "sample") return [own];
    const [size, seed = 0] = value.split(",");
    return [own, redraw({ then: all.with(at, `sample=${size},${Number(seed) + 1}`) }, `-${at}`)];
  });
  const origin = study ? stepsOf(study).map(([name, value]) => stepInWords(name, value, info)) : [];
  const kept =
    study &&
    `the hits kept in “${study.name}”${origin.length ? `, from ${origin.join(", ")}` : ""}`;
  return [
    ...QUERY.filter((name) => name !== "query").flatMap((name) => step(name)),
    ...(state.has("study") ? [chip(state, kept ?? "a study", withoutStudy(state, study))] : []),
    ...BEFORE_A_SAMPLE.flatMap((name) => step(name)),
    ...step("sample", { seed: null }),
    ...(state.has("sample") ? [redraw({ seed: Number(state.get("seed")) + 1 })] : []),
    ...later,
  ];
}

/** An attribute, a slot's attribute or a key. @param {string} field @param {Visit["info"]} info */
function fieldName(field, info) {
  const [, slot, attribute] = /^(?:([^.]+)\.)?(.*)$/s.exec(field) ?? [];
  const isAttribute = info.attributes.includes(attribute) || attribute in info.roles;
  if (!isAttribute || Object.hasOwn(info.metadata, field)) return keyName(field);
  return slot ? slotHeading({ slot, attribute }, []) : attributeName(attribute);
}

/** @param {string} name @param {string} value @param {Visit["info"]} info */
function stepInWords(name, value, info) {
  const [first, second = first] = value.split(",");
  switch (name) {
    case "sample":
      return `${figure(Number(first))} at random`;
    case "per-text":
      return `the first ${value} of each text`;
    case "around":
      return `the tokens up to ${first} left and ${second} right`;
    case "near":
    case "not-near": {
      const query = value.split(",").slice(2).join(",");
      const sides =
        first === second ? `within ${first} tokens` : `up to ${first} left and ${second} right`;
      return `${name === "near" ? "with" : "without"} “${query}” ${sides}`;
    }
    case "ngram":
      return `${value}-grams`;
    case "slot":
      return `what fills ${slotName(value, [])}`;
    case "match":
      return `only ${tokensInWords(value)}`;
    case "keep": {
      const [, field = "", kept = ""] = /^(.*?)(?::C|:any)?=(.*)$/s.exec(value) ?? [];
      return `${fieldName(field, info)} is ${valueName(field, kept)}`;
    }
    case "strategy":
    case "ambiguous":
    case "syntax":
      return `${name}: ${value}`;
    default:
      return `${attributeName(name)} is ${value}`;
  }
}

/** `[word="a"%c] [word="lot"%c]` as “a lot”. Any other row of tokens stays in CQL. @param {string} cql */
function tokensInWords(cql) {
  const group = [...WORD_GROUPS].find(([, test]) => test === cql);
  if (group) return group[0];
  const plain = /\[(?:word|hw)="((?:[^"\\|]|\\.)*)"%?\w*\] ?/g;
  if (cql.replace(plain, "") !== "") return cql;
  const words = [...cql.matchAll(plain)].map(([, word]) => word.replace(/\\(.)/g, "$1"));
  return `${cql.startsWith("[hw=") ? "the headword " : ""}“${words.join(" ")}”`;
}

/** Keeps or drops the hits that have another word close by. */
function nearPanel() {
  const query = element("input", {
    id: "near-query",
    class: "query",
    required: true,
    spellcheck: "false",
    autocapitalize: "off",
  });
  const kind = element(
    "select",
    { "aria-label": "Keep or drop" },
    element("option", { value: "near" }, "Keep those lines"),
    element("option", { value: "not-near" }, "Drop those lines"),
  );
  const [left, right] = ["near-left", "near-right"].map((id) =>
    element("input", { id, type: "number", min: 0, max: 1000, value: 5, required: true }),
  );
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const state = revised(currentState(), {});
    state.append("then", `${kind.value}=${left.value},${right.value},${query.value.trim()}`);
    document.getElementById("add-near")?.focus();
    go(state);
  };
  return element(
    "form",
    { class: "panel controls", submit },
    labelled("Lines with the word or query", query),
    labelled("Tokens before", left),
    labelled("Tokens after", right),
    kind,
    element("button", { class: "primary" }, "Apply"),
  );
}

function samplePanel() {
  const size = element("input", {
    id: "sample-size",
    type: "number",
    min: 1,
    value: 100,
    required: true,
  });
  const kind = element(
    "select",
    { "aria-label": "Which" },
    element("option", { value: "sample" }, "hits at random"),
    element("option", { value: "per-text" }, "hits from the start of each text"),
  );
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const state = revised(currentState(), {});
    const isFirst = !NARROWING.some((name) => state.has(name));
    if (isFirst) state.set(kind.value, size.value);
    else state.append("then", `${kind.value}=${size.value}`);
    document.getElementById("add-sample")?.focus();
    go(state);
  };
  return element(
    "form",
    { class: "panel controls", submit },
    labelled("Keep", size),
    kind,
    element("button", { class: "primary" }, "Apply"),
  );
}
