// The account of what was indexed, and what was left out.

import { counted, element, figure } from "../dom.js";
import { headline } from "../downloads.js";
import { attributeName, elementName, keyName } from "../labels.js";
import { summary } from "../results.js";
import { link } from "../state.js";

/** @typedef {import("../dom.js").Child} Child */

const SPEAKERS_NAMED = 20;

/** @param {string} title @param {([Child, Child] | false)[]} facts */
function card(title, facts) {
  const stated = facts.filter((fact) => fact !== false);
  return (
    stated.length > 0 &&
    element(
      "section",
      { class: "sheet" },
      element("h2", {}, title),
      element(
        "dl",
        {},
        stated.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]),
      ),
    )
  );
}

/** @param {string} name @param {number} count @returns {[Child, Child] | false} */
const ifAny = (name, count) => count > 0 && [name, figure(count)];

/** @param {string} what @param {Record<string, number>} counts */
const byElement = (what, counts) =>
  Object.entries(counts).map(([tag, count]) => ifAny(`${what} ${elementName(tag)}`, count));

/** @type {import("../results.js").View} */
export const about = {
  title: "About the corpus",
  help: "This says what was read from the corpus’s files and what was left out. The categories are what a filter can choose by.",
  results: async ({ info }) => {
    const { account } = info;
    /** @type {string[]} */
    const unknown = account.speakers_without_record;
    const named =
      unknown.slice(0, SPEAKERS_NAMED).join(", ") + (unknown.length > SPEAKERS_NAMED ? " …" : "");
    return [
      headline(
        summary(
          `${counted(info.words, "word")} in ${counted(info.texts, "text")}: what was indexed, and what was not`,
        ),
        "info",
        new URLSearchParams(),
        { command: "bncx info" },
      ),
      element(
        "div",
        { class: "account" },
        card("Searched", [
          ifAny("Tokens, with punctuation", info.tokens),
          ifAny("Words that the files mark up", account.tagged_words),
          ifAny("Words split from plain text", account.untagged_words),
          ...byElement("Of all these, words in", account.aside_words),
          ["A token has", info.attributes.map(attributeName).join(", ")],
          ["Fingerprint", element("code", {}, info.fingerprint)],
        ]),
        card(
          "Found only by a query that names them",
          byElement("Words in", account.unsearched_words),
        ),
        card("Left out", byElement("Letters in", account.letters_left_out)),
        card("Not known", [
          ifAny("Texts with no date", account.texts_without_date),
          unknown.length > 0 && [`${counted(unknown.length, "speaker")} with no record`, named],
          ifAny("Texts read by older rules", account.texts_by_older_rules),
        ]),
        card(
          "Elements",
          Object.entries(info.elements).map(([tag, count]) => [
            link(new URLSearchParams({ query: `<${tag}/>` }), {}, `<${tag}>`),
            figure(count),
          ]),
        ),
        card(
          "Categories",
          Object.entries(info.metadata).map(([key, shares]) => [
            element("span", {}, keyName(key), " ", element("small", {}, key)),
            [
              counted(shares.filter(({ value }) => value).length, "value"),
              ...(account.key_sources[key] ?? []),
            ].join("; "),
          ]),
        ),
      ),
    ];
  },
};
