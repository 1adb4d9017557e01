// Examples to click, shown until there is a query.

import { element } from "../dom.js";
import { PART, link, picked } from "../state.js";

/** @typedef {[query: string, meaning: string, ...attributesOrElementsNeeded: string[]]} Example */

/** @type {Example[]} */
const SIMPLE = [
  ["of course", "a word or a phrase, in any case"],
  ["*ness", "words that end in -ness"],
  ["the + of", "any one word in between"],
  ["{take}", "every form of a headword", "lemma"],
  ["{light/N}", "a headword as a noun", "lemma", "class"],
  ["_AJ0 {day}", "an adjective before a headword", "hw", "c5"],
  ["sea <<5>> the", "within five tokens of each other"],
];

/** @type {Example[]} */
const CQL = [
  ['"[Ss]torms?"', "a regular expression"],
  ['[hw="go" & c5="VVD"]', "two tests on one token", "hw", "c5"],
  ['[c5="AJ0"]{2,} [c5="NN."]', "two or more adjectives, then a noun", "c5"],
  ['[hw="put"] []{0,3} "on"', "a gap of up to three tokens", "hw"],
  ['<s> "But"', "at the start of a sentence", "s"],
  ['"the"%c within <head/>', "inside a heading", "head"],
  ['a:[] "and" b:[] :: a.word = b.word', "the same word twice"],
  ['<vocal desc="laugh"/>', "an event between words", "vocal"],
];

/** @param {import("../results.js").Visit} visit */
export function welcome({ state, info }) {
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
          .filter(([, , ...needed]) =>
            needed.every(
              (name) =>
                info.attributes.includes(name) || name in info.roles || name in info.elements,
            ),
          )
          .flatMap(([query, meaning]) => [
            element("dt", {}, link(picked(state, PART, { query }), {}, element("code", {}, query))),
            element("dd", {}, meaning),
          ]),
      ),
    );
  return [
    element(
      "div",
      { class: "examples" },
      card("Simple queries", "as in BNCweb", SIMPLE),
      card("CQL", "as in CQP", CQL),
    ),
    element(
      "p",
      { class: "note" },
      "The box takes either kind. ",
      info.attributes.includes("c5") &&
        link(new URLSearchParams({ view: "tags" }), {}, "The tags are explained here."),
      " Press / to reach the box, and ← → to go along a line of results.",
    ),
  ];
}
