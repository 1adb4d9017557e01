// The rows of `show` as headings, paragraphs and turns of speech.

import { element } from "./dom.js";
import { isCitable, traitName, valueName } from "./labels.js";
import { directionOf, wording } from "./tokens.js";

/** @typedef {import("./api.js").Row} Row */

export const SHOW_OPTIONS = { tokens: "true", marks: "true" };
const DEEPEST_HEADING = 6;

/**
 * @param {import("./api.js").Reply} reply
 * @param {(token: number) => boolean} [isMarked] Whether to highlight the token with this number in the text.
 */
export function passage(reply, isMarked = () => false) {
  /** @type {Row[][]} */
  const paragraphs = [];
  for (const row of reply.rows) {
    if (row.starts_paragraph || !paragraphs.length) paragraphs.push([]);
    paragraphs[paragraphs.length - 1].push(row);
  }
  /** @param {Row} row */
  const sentence = (row) => {
    const isHit = (/** @type {number} */ token) => isMarked(row.start + token) && "hit";
    return element(
      "span",
      { class: "sentence", "data-start": row.start, "data-end": row.end },
      row.s && element("sup", { "aria-hidden": "true" }, placeIn(row.text, row.s)),
      wording(row.tokens, isHit),
      " ",
    );
  };
  return element(
    "div",
    { class: "prose", dir: directionOf(reply.rows.flatMap(({ tokens }) => tokens)) },
    paragraphs.map((rows, at) => {
      const [first] = rows;
      // A speech of many lines is named once, and a play has its own labels.
      const before = paragraphs.findLast(
        ([row], other) => other < at && row.element !== "stage",
      )?.[0];
      const isNamed = before?.speaker === first.speaker || before?.element === "speaker";
      const isHeading = first.element === "head";
      return element(
        "p",
        {
          class: first.speaker ? "walkable turn" : "walkable",
          tabindex: 0,
          dir: directionOf(rows.flatMap(({ tokens }) => tokens)),
          "data-element": first.element,
          "data-type": first.type.toLowerCase(),
          role: isHeading ? "heading" : undefined,
          "aria-level": isHeading
            ? Math.min(first.headings.length + 1, DEEPEST_HEADING)
            : undefined,
        },
        first.speaker && !isNamed && speaker(first.speaker, reply.speakers),
        element("span", {}, rows.map(sentence)),
      );
    }),
  );
}

/** A sentence's label without its text's id, with which a treebank's labels start. @param {string} text @param {string} label */
export function placeIn(text, label) {
  return (label.startsWith(text) && /^[-_.:](.+)/s.exec(label.slice(text.length))?.[1]) || label;
}

/** @param {string} id @param {Record<string, string>[]} speakers */
function speaker(id, speakers) {
  const known = speakers.find((other) => other.id === id) ?? { id };
  const title = Object.entries(known)
    .map(([key, value]) => `${traitName(key)}: ${valueName(`speaker.${key}`, value)}`)
    .join("\n");
  return element(
    "span",
    { class: "speaker", title },
    known.name ?? id,
    known.name && isCitable(id) && [" ", element("small", {}, id)],
  );
}
