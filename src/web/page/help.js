// Help: examples of queries, and a panel that stays open beside any view.

import { button, byId, element, fill } from "./dom.js";
import { PART, link, picked } from "./state.js";

/** @typedef {import("./results.js").Visit} Visit */
/** @typedef {[query: string, meaning: string, ...needed: string[]]} Example It needs these attributes, roles or elements. */

/** @type {Example[]} */
const SIMPLE = [
  ["of course", "a word or a phrase, in any case"],
  ["*ness", "words that end in -ness"],
  ["s?ng", "any one letter in that place"],
  ["(big | great) +", "either word, and then any word"],
  ["the + of", "any one word in between"],
  ["{take}", "every form of a headword", "lemma"],
  ["{light/N}", "a headword as a noun", "lemma", "class"],
  ["_AJ0 {day}", "a tag: an adjective before a headword", "hw", "c5"],
  ["_{A} {day}", "an adjective before a headword", "lemma", "upos"],
  ["time <<5>> long", "within five tokens of each other"],
];

/** @type {Example[]} */
const CQL = [
  ['"[Ss]torms?"', "a regular expression, in which case matters"],
  ['"love.*"%c', "the same in any case"],
  ['[hw="go" & c5="VVD"]', "two tests on one token", "hw", "c5"],
  ['[hw="go" & upos="VERB"]', "two tests on one token", "hw", "upos"],
  ['[c5="AJ0"]{2,} [c5="NN."]', "two or more adjectives, then a noun", "c5"],
  ['"put" []{0,3} "on"', "a gap of up to three tokens"],
  ['[hw="take"] -object-> []', "a verb and its object", "hw", "c5"],
  ['[hw="take"] -obj-> []', "a verb and its object", "hw", "deprel"],
  ['<s> "But"', "at the start of a sentence", "s"],
  ['"the"%c within <head/>', "inside a heading", "head"],
  ['a:[] "and" b:[] :: a.word = b.word', "the same word twice"],
  ['<vocal desc="laugh"/>', "an event between words", "vocal"],
];

/** The examples that suit the corpus, as links. @param {Visit} visit */
export function exampleCards({ state, info }) {
  const has = (/** @type {string} */ name) =>
    info.attributes.includes(name) || name in info.roles || name in info.elements;
  /** @param {string} title @param {string} origin @param {Example[]} examples */
  const card = (title, origin, examples) =>
    element(
      "section",
      { class: "sheet" },
      element("h2", {}, title, " ", element("small", {}, origin)),
      element(
        "dl",
        {},
        examples
          .filter(([, , ...needed]) => needed.every(has))
          .flatMap(([query, meaning]) => [
            element("dt", {}, link(picked(state, PART, { query }), {}, element("code", {}, query))),
            element("dd", {}, meaning),
          ]),
      ),
    );
  return element(
    "div",
    { class: "examples" },
    card("Simple queries", "as in BNCweb", SIMPLE),
    card("CQL", "as in CQP", CQL),
  );
}

/** Draws the open panel for the current view. */
let redraw = () => {};

/** Puts the button in the header, and the panel after it, unless they are there. */
function helpPanel() {
  const known = document.getElementById("help");
  if (known) return known;
  /** @param {boolean} isOpen */
  const show = (isOpen) => {
    panel.hidden = !isOpen;
    toggle.setAttribute("aria-expanded", String(isOpen));
    redraw();
    (isOpen ? panel : toggle).focus();
  };
  const toggle = button("Help", () => show(Boolean(panel.hidden)), {
    id: "show-help",
    class: "quiet",
    "aria-expanded": "false",
    "aria-controls": "help",
  });
  const panel = element("section", {
    id: "help",
    "aria-label": "Help",
    tabindex: -1,
    hidden: true,
    keydown: (event) => event instanceof KeyboardEvent && event.key === "Escape" && show(false),
  });
  byId("theme").before(toggle);
  byId("main").before(panel);
  return panel;
}

/** Keeps the help in step with the view. @param {Visit} visit @param {import("./results.js").View} view */
export function drawHelp(visit, { title, help }) {
  const panel = helpPanel();
  const content = () => [
    button("Close", () => byId("show-help").click(), {
      class: "quiet",
      "aria-label": "Close the help",
    }),
    help && element("h2", {}, title),
    help && element("p", {}, help),
    exampleCards(visit),
    element("h2", {}, "Keys"),
    element(
      "p",
      {},
      "Press / to reach the search box, Tab to go from line to line, Enter to open a line, and ← → to see each word’s tags.",
    ),
  ];
  redraw = () => fill(panel, panel.hidden ? [] : content());
  redraw();
}
