// Hits in their context, aligned or as running text. A line opens its passage in place.

import { ask } from "./api.js";
import { menu } from "./controls.js";
import { element, figure, fill, headingPath } from "./dom.js";
import { isCitable, keyName, valueName } from "./labels.js";
import { SHOW_OPTIONS, passage, placeIn } from "./passage.js";
import { errorNotice } from "./query-box.js";
import { changed, currentState, link, listOf, reading } from "./state.js";
import { speakerLabel, textLabel } from "./titles.js";
import { directionOf, wording } from "./tokens.js";
import { dependencyTree } from "./tree.js";

/** @typedef {import("./api.js").Row} Row */
/** @typedef {import("./tokens.js").Piece} Piece */
/** @typedef {import("./results.js").Visit} Visit */

/** More tokens than these do not fit beside a hit. */
const ALIGNED_CONTEXT = 20;
const NARROW_CONTEXT = 7;

/** @param {URLSearchParams} state */
export function contextMenu(state) {
  return menu(state, "context", "Context", [
    ["", "One line"],
    ["s", "Whole sentences"],
    ...[3, 5, 10, 30, 60, 120].map(
      (count) => /** @type {[string, string]} */ ([`${count}`, `${count} tokens each side`]),
    ),
  ]);
}

/**
 * What to ask for. Unless the reader has chosen a width, it reaches a collocate's node and the
 * word that is sorted by.
 * @param {URLSearchParams} state
 */
export function lineOptions(state) {
  const windows = [
    ...state.getAll("around"),
    ...state.getAll("then").filter((step) => step.startsWith("around=")),
  ];
  const reaches =
    [...windows, ...listOf(state, "sort").map((key) => key.split(":")[0])].join().match(/\d+/g) ??
    [];
  const usual = matchMedia("(max-width: 48rem)").matches ? NARROW_CONTEXT : ALIGNED_CONTEXT;
  return {
    ...SHOW_OPTIONS,
    turns: "true",
    context: state.get("context") ?? Math.max(usual, ...reaches.map(Number)),
  };
}

/** The metadata that a line's label is made of, unless a study has categories of those names. @param {Visit} visit */
export function labelColumns({ info, study }) {
  const isFree = (/** @type {string} */ key) => !study?.categories.some(({ name }) => name === key);
  return ["title", "speaker.name"].filter((key) => key in info.metadata && isFree(key));
}

/** Adds a cell to each line for each category, under a row of their names. @param {HTMLElement} list @param {Row[]} hits @param {string[]} keys */
export function addColumns(list, hits, keys) {
  if (keys.length === 0) return;
  list.classList.add("with-columns");
  list.style.setProperty("--columns", String(keys.length));
  list.querySelectorAll(".line").forEach((own, at) => {
    const cells = keys.map((key, column) => {
      const value = hits[at][key] ? valueName(key, String(hits[at][key])) : "";
      const attributes = { class: "cell", title: `${keyName(key)}: ${value}`, "--at": column };
      return element("bdi", attributes, value);
    });
    own.append(element("span", { class: "cells" }, cells));
  });
  const names = keys.map((key, at) => element("span", { class: "cell", "--at": at }, keyName(key)));
  list.prepend(
    element("li", { class: "column-names" }, element("span", { class: "cells" }, names)),
  );
}

/**
 * Whether a token of the text is marked as a part of the hit. An arrow marks only the tokens that it joins.
 * @param {Row} hit @returns {(token: number) => boolean}
 */
function marking(hit) {
  const tokens = hit.tokens.match.filter((/** @type {Piece} */ { kind }) => kind === "token");
  const hasArrows = tokens.some((/** @type {Piece} */ { matched }) => matched);
  return (token) =>
    hit.start <= token &&
    token < hit.end &&
    (!hasArrows || Boolean(tokens[token - hit.start]?.matched));
}

/**
 * @param {Visit} visit @param {number} first The hits before these.
 * @param {Row[]} hits One with no `tokens` is shown by its wording, and does not open.
 */
export function lineList(visit, hits, first) {
  const isAligned = Number(lineOptions(visit.state).context) <= ALIGNED_CONTEXT;
  return element(
    "ol",
    { class: `sheet concordance ${isAligned ? "aligned" : "flowing"}` },
    hits.map((hit, at) => line(hit, first + at + 1, visit)),
  );
}

/** The distances of the tokens that are sorted by, on one side. @param {URLSearchParams} state @param {string} side */
function sortedOn(state, side) {
  const places = listOf(state, "sort").map((key) => key.split(":")[0].toLowerCase());
  return places.flatMap((place) =>
    place === side ? [1] : place[0] === side[0] ? [Number(place[1])] : [],
  );
}

/** @param {Row} hit @param {URLSearchParams} state */
function sides(hit, state) {
  /** @type {Record<string, Piece[]>} */
  const { left, match, right } = hit.tokens;
  const onTheLeft = left.filter(({ kind }) => kind === "token").length;
  const leftSorted = sortedOn(state, "left");
  const rightSorted = sortedOn(state, "right");
  const isSorted = listOf(state, "sort").some((key) => /^(match|hit)/i.test(key));
  const isMarked = marking(hit);
  return [
    wording(left, (token) => leftSorted.includes(onTheLeft - token) && "sorted"),
    wording(match, (token) => isMarked(hit.start + token) && (isSorted ? "hit sorted" : "hit")),
    wording(right, (token) => rightSorted.includes(token + 1) && "sorted"),
  ];
}

/** Where a hit is: its text, the place to cite, and whose words they are. @param {Row} hit @param {Visit} visit */
function citation(hit, visit) {
  const [title, name] = ["title", "speaker.name"].map((key) =>
    labelColumns(visit).includes(key) ? hit[key] : undefined,
  );
  return [
    element("b", { dir: "auto" }, textLabel(hit.text, title, visit.info)),
    element("span", { class: "ref" }, placeIn(hit.text, hit.ref || hit.s || "")),
    hit.entry && element("bdi", { class: "entry" }, hit.entry),
    hit.aside && element("i", {}, hit.aside),
    hit.speaker &&
      element(
        "bdi",
        { class: "who" },
        (!isCitable(hit.speaker) && name && speakerLabel(name, visit.info)) || hit.speaker,
      ),
  ].flatMap((part) => (part ? [part, " "] : []));
}

/** @param {Row} hit @param {number} number @param {Visit} visit */
function line(hit, number, visit) {
  const { state, signal } = visit;
  const name = `${hit.text}:${hit.start}-${hit.end}`;
  const detail = element("div", { class: "detail", hidden: true });
  const source = element(
    "button",
    { type: "button", class: "source", "aria-expanded": hit.tokens && "false" },
    citation(hit, visit),
  );
  source.title = [
    hit.text,
    hit.title,
    hit.ref || hit.s,
    hit.entry,
    hit.aside,
    hit.speaker,
    hit["speaker.name"],
  ]
    .filter(Boolean)
    .join(" · ");
  /** @param {boolean} isOpen */
  const show = async (isOpen) => {
    source.setAttribute("aria-expanded", String(isOpen));
    detail.hidden = !isOpen;
    if (!isOpen) return;
    fill(detail, await surroundings(hit, signal).catch(errorNotice));
    const tree = detail.querySelector(".tree");
    const marked = tree?.querySelector("g.marked text")?.getAttribute("x");
    if (tree && marked) tree.scrollLeft = Number(marked) - tree.clientWidth / 2;
  };
  const click = () => {
    const isSelecting = getSelection()?.isCollapsed === false && document.activeElement !== source;
    if (isSelecting || !hit.tokens) return;
    const others = currentState()
      .getAll("line")
      .filter((other) => other !== name);
    const lines = detail.hidden ? [...others, name] : others;
    history.replaceState(history.state, "", `?${changed(currentState(), { line: lines })}`);
    show(Boolean(detail.hidden));
  };
  if (hit.tokens && state.has("line", name)) show(true);
  const [left, match, right] = hit.tokens
    ? sides(hit, state)
    : [hit.left, element("mark", {}, ` ${hit.match}`), ` ${hit.right}`];
  return element(
    "li",
    {},
    element(
      "div",
      { class: "line walkable", click },
      element("span", { class: "line-number" }, figure(number)),
      source,
      element(
        "span",
        {
          class: "wording",
          dir: hit.tokens ? directionOf(Object.values(hit.tokens).flat()) : "auto",
        },
        element("span", { class: "left" }, element("span", {}, left)),
        element("span", { class: "match" }, match),
        element("span", { class: "right" }, right),
      ),
    ),
    detail,
  );
}

/** @param {Row} hit @param {AbortSignal} signal */
async function surroundings(hit, signal) {
  // An event has no token of its own, and may come after its text's last.
  const at = hit.start === hit.end ? Math.max(hit.start - 1, 0) : hit.start;
  const reply = await ask(
    "show",
    new URLSearchParams({ text: hit.text, at, context: "2", ...SHOW_OPTIONS }),
    { signal },
  );
  const isMarked = marking(hit);
  const sentence = reply.rows.find(({ focus }) => focus);
  return [
    element(
      "header",
      {},
      headingPath([
        reply.metadata.title || hit.text,
        ...hit.headings,
        ...(hit.entry ? [hit.entry] : []),
      ]),
      link(
        changed(reading(hit.text, at), { end: hit.start < hit.end ? hit.end : null }),
        {},
        "Read in the text",
      ),
    ),
    sentence && dependencyTree(sentence.tokens, (token) => isMarked(sentence.start + token)),
    passage(reply, isMarked),
  ];
}
