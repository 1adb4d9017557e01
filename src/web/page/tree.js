// A treebank's sentence as a dependency tree: an arc from each head to its dependent.

import { element, shape, textWidth } from "./dom.js";
import { directionOf } from "./tokens.js";

/** @typedef {import("./tokens.js").Piece} Piece */
/** @typedef {{ head: number, dependent: number, level: number }} Arc */

const WORD_FONT = "17px Georgia, 'Liberation Serif', serif";
const LABEL_FONT = "12px system-ui, 'Liberation Sans', sans-serif";
const GAP = 16;
const LEVEL_HEIGHT = 11;
const TEXT_HEIGHT = 44;

/**
 * Returns null unless the sentence has a tree.
 * @param {Piece[]} pieces @param {(token: number) => boolean} isMarked
 */
export function dependencyTree(pieces, isMarked) {
  const tokens = pieces.filter(({ kind }) => kind === "token");
  const arcs = arcsOf(tokens);
  if (arcs.length === 0) return null;
  const widths = tokens.map(
    ({ attributes: { word, deprel = "" } }) =>
      Math.max(textWidth(word, `bold ${WORD_FONT}`), textWidth(deprel, LABEL_FONT)) + GAP,
  );
  const width = widths.reduce((sum, own) => sum + own, 0);
  const isMirrored = directionOf(tokens) === "rtl";
  let edge = 0;
  const centres = widths.map((own) => {
    edge += own;
    return isMirrored ? width - edge + own / 2 : edge - own / 2;
  });
  const base = (Math.max(...arcs.map(({ level }) => level)) + 1) * LEVEL_HEIGHT;
  /** @param {Arc} arc */
  const arrow = ({ head, dependent, level }) => {
    const to = centres[dependent];
    const way = Math.sign(to - centres[head]);
    // An arc leaves its head a little to one side of the arrow that arrives there.
    const from = centres[head] + 5 * way;
    const [top, bend] = [base - level * LEVEL_HEIGHT - 4, 7];
    const line = `M${from} ${base}V${top + bend}q0 ${-bend} ${bend * way} ${-bend}H${to - bend * way}q${bend * way} 0 ${bend * way} ${bend}V${base}`;
    return shape("path", {
      class: isMarked(head) && isMarked(dependent) ? "marked" : "",
      d: `${line}m-3 -5l3 5l3 -5`,
    });
  };
  /** @param {Piece} token @param {number} at */
  const word = ({ attributes }, at) =>
    shape(
      "g",
      { class: isMarked(at) ? "marked" : "" },
      shape("text", { x: centres[at], y: base + 19, "--font": WORD_FONT }, attributes.word),
      shape(
        "text",
        { x: centres[at], y: base + 36, class: "relation", "--font": LABEL_FONT },
        attributes.deprel ?? "",
      ),
    );
  const wordAt = (/** @type {number} */ at) => tokens[at].attributes.word;
  const described = arcs.map(
    ({ head, dependent }) =>
      `${wordAt(dependent)} is ${tokens[dependent].attributes.deprel || "a dependent"} of ${wordAt(head)}`,
  );
  return element(
    "div",
    { class: "tree", tabindex: 0, role: "group", "aria-label": "Dependency tree" },
    shape(
      "svg",
      { width, height: base + TEXT_HEIGHT, role: "img", "aria-label": described.join("; ") },
      ...arcs.map(arrow),
      ...tokens.map(word),
    ),
  );
}

/** Each arc is one level higher than the shorter ones that it overlaps. @param {Piece[]} tokens @returns {Arc[]} */
function arcsOf(tokens) {
  const length = (/** @type {Arc} */ { head, dependent }) => Math.abs(head - dependent);
  const arcs = tokens
    .map(({ head = 0 }, at) => ({ head: at + head, dependent: at, level: 0 }))
    .filter((arc) => length(arc) > 0 && arc.head in tokens);
  // The highest arc so far over the gap after each token.
  const heights = tokens.map(() => 0);
  for (const arc of arcs.toSorted((a, b) => length(a) - length(b))) {
    const [first, last] = [Math.min(arc.head, arc.dependent), Math.max(arc.head, arc.dependent)];
    arc.level = Math.max(...heights.slice(first, last)) + 1;
    heights.fill(arc.level, first, last);
  }
  return arcs;
}
