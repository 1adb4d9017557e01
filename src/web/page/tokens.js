// Running text whose tokens tell their attributes, under the pointer or the keyboard's focus.

import { attributeName } from "./controls.js";
import { byId, element, fill } from "./dom.js";

/**
 * @typedef {object} Piece
 * @property {"token" | "text" | "mark" | "aside"} kind
 * @property {string} text
 * @property {boolean} space_before
 * @property {Record<string, string>} attributes
 */

/** @type {WeakMap<EventTarget, Record<string, string>>} */
const attributesOf = new WeakMap();

/**
 * @param {Piece[]} pieces
 * @param {(token: number) => boolean} [isHit] Is given a token's place among these tokens.
 */
export function wording(pieces, isHit = () => false) {
  let tokens = 0;
  return pieces.flatMap(({ kind, text, space_before, attributes }) => {
    const space = space_before ? " " : "";
    if (kind === "text") return [space, text];
    if (kind === "mark") return [space, element("span", { class: "sign" }, text)];
    if (kind === "aside") return [space, element("span", { class: "aside" }, text)];
    const token = element(
      isHit(tokens++) ? "mark" : "span",
      { class: "token", tabindex: -1 },
      withTag(text, attributes.word),
    );
    attributesOf.set(token, attributes);
    return [space, token];
  });
}

/**
 * Sets the tag of `plan/NN1` apart from its word.
 * @param {string} text @param {string} word
 */
function withTag(text, word) {
  return text.startsWith(`${word}/`) ? [word, element("small", {}, text.slice(word.length))] : text;
}

/** @param {Map<string, string>} meanings Of the C5 tags. */
export function explainTokens(meanings) {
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
          element(
            "dd",
            {},
            element("b", {}, value),
            name === "c5" && ` ${meanings.get(value) ?? ""}`,
          ),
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
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const from = event.target;
  if (!direction || event.altKey || event.metaKey || event.shiftKey) return;
  const line = from instanceof HTMLElement && from.closest(".walkable");
  if (!line) return;
  const tokens = [...line.querySelectorAll(".token")];
  const at = tokens.indexOf(from);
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
