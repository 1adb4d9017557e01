// Running text whose tokens tell their attributes, under the pointer or the keyboard's focus.

import { byId, element, fill } from "./dom.js";
import { attributeName, tagMeaning } from "./labels.js";

/**
 * @typedef {object} Piece
 * @property {"token" | "text" | "mark" | "aside"} kind
 * @property {string} text
 * @property {boolean} space_before
 * @property {Record<string, string>} attributes
 * @property {string} [turn] Who starts to speak, if it marks a change of speaker.
 * @property {boolean} [node] Whether it is in the hit that a collocate stands near.
 * @property {boolean} [matched] Whether an arrow of the query joins it.
 * @property {number} [head] In a treebank, how many tokens to the right its head is.
 */

/** @type {WeakMap<EventTarget, Record<string, string>>} */
const attributesOf = new WeakMap();

const RIGHT_TO_LEFT =
  /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/gu;

/**
 * That of most of its letters. The first letter may be that of a sign or of a speaker's id.
 * @param {Piece[]} pieces
 */
export function directionOf(pieces) {
  const tokens = pieces.filter(({ kind }) => kind === "token");
  const letters = tokens
    .map(({ attributes }) => attributes.word)
    .join("")
    .replace(/\P{L}/gu, "");
  return (letters.match(RIGHT_TO_LEFT)?.length ?? 0) * 2 > letters.length ? "rtl" : "ltr";
}

/**
 * @param {Piece[]} pieces
 * @param {(token: number) => string | false} [roleOf] A class for a token, by its place among these.
 * A `hit` is marked.
 */
export function wording(pieces, roleOf = () => false) {
  let tokens = 0;
  /** @param {Piece} piece */
  const draw = ({ kind, text, attributes, node, turn }) => {
    if (turn !== undefined) return turnSign(turn);
    if (kind === "text") return text;
    if (kind === "mark") return element("bdi", { class: "sign" }, text);
    if (kind === "aside") return element("span", { class: "aside" }, text);
    const roles = [roleOf(tokens++), node && "node"].filter(Boolean).join(" ");
    const token = element(
      roles.includes("hit") ? "mark" : "span",
      { class: `token ${roles}`.trim(), tabindex: -1 },
      withTag(text, attributes.word),
    );
    attributesOf.set(token, attributes);
    return token;
  };
  // A play names its speakers itself.
  const isLabel = (/** @type {Piece | undefined} */ piece) =>
    piece?.kind === "aside" && piece.text.startsWith("[speaker:");
  return pieces.flatMap((piece, at) => {
    const isNeedless =
      piece.turn !== undefined && (isLabel(pieces[at - 1]) || isLabel(pieces[at + 1]));
    return isNeedless ? [] : [piece.space_before && " ", draw(piece)];
  });
}

/** @param {string} speaker */
function turnSign(speaker) {
  return element("bdi", { class: "turn-sign", title: "The speaker changes" }, speaker || "?");
}

/**
 * Sets the tag of `plan/NN1` apart from its word.
 * @param {string} text @param {string} word
 */
function withTag(text, word) {
  return text.startsWith(`${word}/`) ? [word, element("small", {}, text.slice(word.length))] : text;
}

export function explainTokens() {
  const tooltip = byId("tooltip");
  /** @param {EventTarget | null} token */
  const explain = (token) => {
    const attributes = token && attributesOf.get(token);
    document.querySelector("[aria-describedby=tooltip]")?.removeAttribute("aria-describedby");
    tooltip.hidden = !attributes;
    if (!attributes || !(token instanceof HTMLElement)) return;
    const stated = Object.entries(attributes).filter(([, value]) => value);
    fill(
      tooltip,
      element(
        "dl",
        {},
        stated.flatMap(([name, value]) => [
          element("dt", {}, attributeName(name)),
          element("dd", {}, element("b", {}, value), ` ${tagMeaning(name, value) ?? ""}`),
        ]),
      ),
    );
    token.setAttribute("aria-describedby", "tooltip");
    placeBeside(tooltip, token.getBoundingClientRect());
  };
  addEventListener("mouseover", (event) => explain(event.target));
  addEventListener("focusin", (event) => explain(event.target));
  addEventListener("statechange", () => explain(null));
  addEventListener("popstate", () => explain(null));
  addEventListener("keydown", (event) => (event.key === "Escape" ? explain(null) : step(event)));
}

/** @param {HTMLElement} tooltip @param {DOMRect} token */
function placeBeside(tooltip, token) {
  const gap = 6;
  const left = Math.min(token.left, document.body.clientWidth - tooltip.offsetWidth - gap);
  const fitsBelow = token.bottom + gap + tooltip.offsetHeight < innerHeight;
  const top = fitsBelow ? token.bottom + gap : token.top - gap - tooltip.offsetHeight;
  tooltip.style.translate = `${Math.max(gap, left) + scrollX}px ${top + scrollY}px`;
}

/**
 * Tab goes from line to line, and the arrows along one.
 * @param {KeyboardEvent} event
 */
function step(event) {
  const rightwards = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const from = event.target;
  if (!rightwards || event.altKey || event.metaKey || event.shiftKey) return;
  const line = from instanceof HTMLElement && from.closest(".walkable");
  if (!line) return;
  const tokens = [...line.querySelectorAll(".token")];
  const at = tokens.indexOf(from);
  const direction = from.closest("[dir]")?.matches("[dir=rtl]") ? -rightwards : rightwards;
  const next = at < 0 ? (line.querySelector("mark.token") ?? tokens[0]) : tokens[at + direction];
  if (next instanceof HTMLElement && !isCutOff(next)) next.focus();
  event.preventDefault();
}

/** @param {HTMLElement} token */
function isCutOff(token) {
  const [own, side] = [token, token.closest(".left, .right") ?? token].map((box) =>
    box.getBoundingClientRect(),
  );
  return own.right < side.left || own.left > side.right;
}
