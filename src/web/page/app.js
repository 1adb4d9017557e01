// Draws the view that the address names, and again whenever the address changes.

import { PAGE_ROWS, ask, askInfo } from "./api.js";
import { byId, element, figure, fill } from "./dom.js";
import { chip, filterBar } from "./filters.js";
import { errorNotice, queryBox } from "./query-box.js";
import { PART, SELECTION, TOKEN_OPTIONS, currentState, go, link, picked } from "./state.js";
import { explainTokens } from "./tokens.js";
import { dispersion, distribution } from "./views/charts.js";
import { concordance } from "./views/concordance.js";
import { keywords, sections, tags, texts, words } from "./views/lists.js";
import { reader } from "./views/reader.js";
import { collocates, frequency, headings } from "./views/statistics.js";
import { welcome } from "./views/welcome.js";

/** @typedef {import("./results.js").Visit} Visit */

const OF_A_QUERY = new Map(
  Object.entries({ concordance, frequency, collocates, distribution, dispersion, headings }),
);
const OF_THE_CORPUS = new Map(Object.entries({ sections, words, keywords, texts, tags }));
const VIEWS = new Map([...OF_A_QUERY, ...OF_THE_CORPUS, ["text", reader]]);

let work = new AbortController();

/** @param {import("./api.js").Info} info @param {boolean} isReturn Whether Back or Forward led here. */
async function draw(info, isReturn) {
  work.abort();
  work = new AbortController();
  const state = currentState();
  const visit = { state, info, signal: work.signal };
  const asked = state.get("view") ?? "";
  const name = VIEWS.has(asked) ? asked : "concordance";
  const view = VIEWS.get(name) ?? concordance;
  const isWelcome =
    OF_A_QUERY.has(name) && !["query", "match", ...TOKEN_OPTIONS].some((key) => state.has(key));
  const focused = document.activeElement?.id ?? "";

  const subject = state.get("query") ?? state.get("words") ?? state.get("text");
  document.title = [subject, !isWelcome && view.title, "bncx"].filter(Boolean).join(" · ");
  drawAreas(state, name);
  const results = element("div", { id: "results", "aria-busy": "true" });
  fill(
    byId("main"),
    choosers(visit, name),
    !isWelcome && OF_A_QUERY.has(name) && tabs(state, name),
    !isWelcome && view.controls && element("div", { class: "controls" }, view.controls(visit)),
    results,
  );
  const refocus = () =>
    document.getElementById(isWelcome ? "box" : focused)?.focus({ preventScroll: true });
  refocus();

  const content = isWelcome
    ? welcome(visit)
    : await view.results(visit).catch((error) => [!visit.signal.aborted && errorNotice(error)]);
  if (visit.signal.aborted) return;
  fill(results, content);
  results.removeAttribute("aria-busy");
  byId("status").textContent = document.getElementById("summary")?.textContent ?? "";
  if (document.activeElement === document.body) refocus();
  if (document.activeElement === document.body) byId("main").focus({ preventScroll: true });
  view.shown?.(visit);
  if (isReturn && history.state) scrollTo(0, history.state.scrollY);
}

/** @param {URLSearchParams} state @param {string} name */
function drawAreas(state, name) {
  const area = OF_A_QUERY.has(name) ? "" : name.replace(/^text$/, "texts");
  const areas = [["", "Search"], ...[...OF_THE_CORPUS].map(([key, { title }]) => [key, title])];
  fill(
    byId("areas"),
    areas.map(([view, title]) =>
      link(picked(state, PART, { view }), { "aria-current": view === area && "page" }, title),
    ),
  );
}

/**
 * The search box and the filters, where the view has them.
 * @param {Visit} visit @param {string} name
 */
function choosers({ state, info }, name) {
  if (name === "text" || name === "tags") return [];
  const isOfQuery = OF_A_QUERY.has(name);
  const tokenTests = TOKEN_OPTIONS.filter((key) => isOfQuery && state.has(key));
  return [
    isOfQuery && queryBox(state, "query", "Query", "A word, a phrase or a pattern"),
    name === "sections" && queryBox(state, "words", "Words", 'Some words, or a "quoted phrase"'),
    tokenTests.length > 0 &&
      element(
        "div",
        { class: "filters" },
        element("span", { class: "label" }, "Token"),
        tokenTests.map((key) => chip(state, `${key} is ${state.get(key)}`, { [key]: null })),
      ),
    filterBar(state, info, "where", "In", "the whole corpus"),
    name === "keywords" && filterBar(state, info, "against", "Against", "all the rest"),
  ];
}

/** @param {URLSearchParams} state @param {string} name */
function tabs(state, name) {
  const selection = picked(state, SELECTION);
  // A row of a word list has no query of its own: its `match` is the query.
  if (state.has("match") && !state.has("query") && !state.has("around")) {
    selection.set("query", state.get("match") ?? "");
    if (state.has("ngram")) TOKEN_OPTIONS.forEach((key) => selection.delete(key));
  }
  return element(
    "nav",
    { class: "tabs", "aria-label": "Views of the query" },
    [...OF_A_QUERY].map(([view, { title }]) =>
      link(
        picked(selection, SELECTION, { view }),
        { id: `tab-${view}`, "aria-current": view === name && "page" },
        title,
      ),
    ),
  );
}

/** @param {MouseEvent} event */
function followInPlace(event) {
  const href = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
  if (
    !href ||
    !href.startsWith("?") ||
    event.ctrlKey ||
    event.metaKey ||
    event.shiftKey ||
    event.altKey
  )
    return;
  event.preventDefault();
  history.replaceState({ scrollY }, "");
  go(new URLSearchParams(href));
  scrollTo(0, 0);
}

/** @param {KeyboardEvent} event */
function reachBox(event) {
  const box = document.getElementById("box");
  if (
    event.key !== "/" ||
    event.target instanceof HTMLInputElement ||
    !(box instanceof HTMLInputElement)
  )
    return;
  event.preventDefault();
  box.focus();
  box.select();
}

/** The system's theme holds until the button is used, as it may be for a projector. */
function offerThemes() {
  const { dataset } = document.documentElement;
  const button = byId("theme");
  const isDark = () =>
    dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  const label = () => (button.textContent = isDark() ? "Light" : "Dark");
  button.addEventListener("click", () => {
    dataset.theme = isDark() ? "light" : "dark";
    label();
  });
  label();
}

async function start() {
  offerThemes();
  const [info, tagset] = await Promise.all([askInfo(), ask("tags", `limit=${PAGE_ROWS}`)]);
  byId("corpus").textContent =
    `${figure(info.words)} words in ${figure(info.texts)} text${info.texts === 1 ? "" : "s"}`;
  explainTokens(new Map(tagset.rows.map(({ tag, meaning }) => [tag, meaning])));
  history.scrollRestoration = "manual";
  addEventListener("statechange", () => draw(info, false));
  addEventListener("popstate", () => draw(info, true));
  addEventListener("click", followInPlace);
  addEventListener("keydown", reachBox);
  await draw(info, false);
}

start().catch((error) => fill(byId("main"), errorNotice(error)));
