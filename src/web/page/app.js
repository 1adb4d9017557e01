// Draws the view that the address names, and again whenever the address changes.

import { PAGE_ROWS, Refusal, ask, askCorpora, askInfo } from "./api.js";
import { drawCorpusMenu, offerLibrary } from "./corpus-menu.js";
import { announce, byId, counted, element, fill } from "./dom.js";
import { drawHelp } from "./help.js";
import { learnCategories, learnRoles, learnTags } from "./labels.js";
import { showLibrary } from "./library/page.js";
import { errorNotice, queryBox } from "./query-box.js";
import { fragmentIfUnstored } from "./secret.js";
import {
  LINE_STYLE,
  PART,
  SELECTION,
  allCorpora,
  changed,
  choosesHits,
  corpusOf,
  currentCorpus,
  currentState,
  go,
  inCorpus,
  learnCorpora,
  link,
  picked,
  withoutStudy,
} from "./state.js";
import { againstBar, sampleNotice, stepsBar } from "./steps.js";
import { changeNotice } from "./study/recover.js";
import { loadStudy } from "./study/store.js";
import { explainTokens } from "./tokens.js";
import { about } from "./views/about.js";
import { code, studies } from "./views/coding.js";
import { compare } from "./views/compare.js";
import { concordance } from "./views/concordance.js";
import { counts } from "./views/counts.js";
import { dispersion } from "./views/dispersion.js";
import { distribution } from "./views/distribution.js";
import { sections, speakers, tags, texts } from "./views/lists.js";
import { profile } from "./views/profile.js";
import { reader } from "./views/reader.js";
import { difference, sketch, thesaurus } from "./views/sketch.js";
import { collocates, frequency, headings } from "./views/statistics.js";
import { welcome } from "./views/welcome.js";
import { keywords, words } from "./views/word-lists.js";

/** @typedef {import("./results.js").Visit} Visit */

const OF_A_QUERY = new Map(
  Object.entries({
    concordance,
    frequency,
    collocates,
    distribution,
    dispersion,
    compare,
    headings,
    code,
  }),
);
const OF_A_PART = new Map(
  Object.entries({
    sketch,
    difference,
    thesaurus,
    sections,
    words,
    counts,
    profile,
    keywords,
    texts,
    speakers,
  }),
);
const AREAS = new Map([...OF_A_PART, ...Object.entries({ studies, tags })]);
const VIEWS = new Map([...OF_A_QUERY, ...AREAS, ...Object.entries({ text: reader, about })]);

let work = new AbortController();

/** @type {import("./api.js").Info} */
let info;

/**
 * A study is held against the index as it is now, which may not be the one the page started with.
 * @param {Visit} visit @returns {Promise<Visit>}
 */
async function withStudy(visit) {
  const study = await loadStudy(visit.state.get("study") ?? "").catch(() => undefined);
  info = await askInfo().catch(() => info);
  return { ...visit, info, study };
}

/** @param {boolean} isReturn Whether Back or Forward led here. */
async function draw(isReturn) {
  work.abort();
  work = new AbortController();
  const state = currentState();
  // Titles, tags and other things that modules have learnt hold for one corpus only.
  if (corpusOf(state) !== currentCorpus()) {
    history.replaceState(history.state, "", location.search + fragmentIfUnstored());
    return location.reload();
  }
  const plain = { state, info, signal: work.signal };
  document.getElementById("results")?.setAttribute("aria-busy", "true");
  const own = state.has("study") ? await withStudy(plain) : plain;
  const against = state.get("against-corpus");
  const referenceInfo = against ? await askInfo(against).catch(() => info) : info;
  /** @type {Visit} */
  const visit = { ...own, referenceInfo };
  if (visit.signal.aborted) return;
  learnCategories(visit.study?.categories.map((category) => category.name) ?? []);
  const asked = state.get("view") ?? "";
  const name = VIEWS.has(asked) ? asked : "concordance";
  const view = VIEWS.get(name) ?? concordance;
  const isWelcome = OF_A_QUERY.has(name) && !choosesHits(state);
  const focused = document.activeElement?.id ?? "";
  // Asked for first, so that the server works while the frame is drawn.
  const content = isWelcome
    ? welcome(visit)
    : view.results(visit).catch((error) => [!visit.signal.aborted && errorNotice(error)]);

  const subject = ["query", "headword", "words", "text"].map((key) => state.get(key)).find(Boolean);
  document.title = [subject, !isWelcome && view.title, currentCorpus().name, "bncx"]
    .filter(Boolean)
    .join(" · ");
  drawAreas(changed(state, withoutStudy(state, visit.study)), name);
  const isPortable = name !== "code" && name !== "text";
  drawCorpusMenu(picked(state, isPortable ? ["view", "query", "headword", "words"] : []));
  drawHelp(visit, view);
  fitHeader();
  const results = element("div", { id: "results", tabindex: -1, "aria-busy": "true" });
  fill(
    byId("main"),
    element("h1", { class: "unseen" }, isWelcome ? "Search" : view.title),
    choosers(visit, name),
    changeNotice(visit),
    name !== "code" && sampleNotice(visit),
    !isWelcome && OF_A_QUERY.has(name) && tabs(state, name),
    view.tabs?.(visit),
    !isWelcome && view.controls && element("div", { class: "controls" }, view.controls(visit)),
    results,
  );
  const refocus = () =>
    document.getElementById(isWelcome ? "box" : focused)?.focus({ preventScroll: true });
  refocus();

  const parts = await content;
  if (visit.signal.aborted) return;
  fill(results, parts);
  results.removeAttribute("aria-busy");
  announce(document.getElementById("summary")?.textContent ?? "");
  if (document.activeElement === document.body) refocus();
  if (document.activeElement === document.body) byId("main").focus({ preventScroll: true });
  view.shown?.(visit);
  if (isReturn && history.state) scrollTo(0, history.state.scrollY);
}

/** @param {URLSearchParams} state @param {string} name */
function drawAreas(state, name) {
  const area = OF_A_QUERY.has(name) ? "" : (VIEWS.get(name)?.area ?? name);
  const offered = [...AREAS].filter(([, view]) => !view.area && (view.suits?.(info) ?? true));
  const areas = [["", "Search"], ...offered.map(([key, { title }]) => [key, title])];
  fill(
    byId("corpus"),
    element("span", {}, counted(info.words, "word")),
    " ",
    element("span", {}, `in ${counted(info.texts, "text")}`),
  );
  fill(
    byId("areas"),
    areas.map(([view, title]) =>
      link(picked(state, PART, { view }), { "aria-current": view === area && "page" }, title),
    ),
  );
}

/** The main menu takes a row of its own if it would wrap, which depends on the font and the corpus. */
function fitHeader() {
  const menu = byId("areas");
  menu.parentElement?.classList.remove("two-rows");
  const tops = new Set([...menu.children].map((tab) => tab.getBoundingClientRect().top));
  menu.parentElement?.classList.toggle("two-rows", tops.size > 1);
}

/**
 * The search box and the filters, where the view has them.
 * @param {Visit} visit @param {string} name
 */
function choosers(visit, name) {
  const isOfQuery = OF_A_QUERY.has(name);
  return [
    isOfQuery && queryBox(visit, "query", "Query", "A word or a pattern"),
    VIEWS.get(name)?.box?.(visit),
    (isOfQuery || OF_A_PART.has(name)) && stepsBar(visit, isOfQuery),
    name === "keywords" && againstBar({ ...visit, info: visit.referenceInfo ?? visit.info }),
  ];
}

/** @param {URLSearchParams} state @param {string} name */
function tabs(state, name) {
  // A new study takes the concordance's order.
  const sort = name === "concordance" && !state.has("study") ? state.get("sort") : null;
  const offered = [...OF_A_QUERY].filter(([view]) => view !== "headings" || info.heads > 0);
  return element(
    "nav",
    { class: "tabs", "aria-label": "Views of the query" },
    offered.map(([view, { title }]) =>
      link(
        picked(state, [...SELECTION, ...LINE_STYLE], { view, sort: view === "code" ? sort : null }),
        { id: `tab-${view}`, "aria-current": view === name && "page" },
        title,
      ),
    ),
  );
}

/** @param {MouseEvent} event */
function followInPlace(event) {
  const anchor = event.target instanceof Element ? event.target.closest("a") : null;
  const href = anchor?.getAttribute("href");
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
    event.target instanceof HTMLTextAreaElement ||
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

/** What is shown for an address that names a corpus which the server lacks. */
function unknownCorpus() {
  const state = currentState();
  const choices = allCorpora().map(({ name }) =>
    element("p", {}, link(changed(state, { corpus: name }), {}, name)),
  );
  return element(
    "div",
    { id: "results", class: "sheet empty" },
    element("h1", {}, `There is no corpus called “${state.get("corpus")}” here`),
    element("p", {}, "Open this address in another corpus:"),
    choices,
  );
}

async function start() {
  offerThemes();
  // A fragment in the address would count as a step back in the history.
  byId("skip").addEventListener("click", (event) => {
    event.preventDefault();
    byId("results").focus();
  });
  const { rows, has_library } = await askCorpora();
  learnCorpora(rows, has_library);
  if (has_library) {
    const isOpen = !location.search || currentState().get("view") === "library" || !rows.length;
    offerLibrary(isOpen);
    if (isOpen) return showLibrary();
  }
  if (!corpusOf(currentState())) return fill(byId("main"), unknownCorpus());
  history.replaceState(history.state, "", `?${inCorpus(currentState())}`.replace(/^\?$/, ""));
  for (const anchor of document.querySelectorAll(".masthead a[href^='?']")) {
    anchor.setAttribute(
      "href",
      `?${inCorpus(new URLSearchParams(anchor.getAttribute("href") ?? ""))}`,
    );
  }
  const [first, tagset] = await Promise.all([askInfo(), ask("tags", `limit=${PAGE_ROWS}`)]);
  info = first;
  learnRoles(info);
  learnTags(tagset.rows);
  explainTokens();
  history.scrollRestoration = "manual";
  addEventListener("statechange", () => draw(false));
  addEventListener("popstate", () => draw(true));
  addEventListener("click", followInPlace);
  addEventListener("keydown", reachBox);
  addEventListener("resize", fitHeader);
  await draw(false);
}

/** What is shown to a browser that lacks the secret of `bncx app`. */
function locked() {
  byId("corpus").hidden = true;
  return element(
    "div",
    { id: "results", class: "sheet empty" },
    element("h1", {}, "This page is locked"),
    element(
      "p",
      {},
      "Each run of bncx has a secret, so that no one else can reach your corpora. Start bncx again, and it opens the page with the secret. Or open the whole address that its window shows.",
    ),
  );
}

start().catch((error) => {
  const isLocked = error instanceof Refusal && error.status === 401;
  fill(byId("main"), isLocked ? locked() : errorNotice(error));
});
