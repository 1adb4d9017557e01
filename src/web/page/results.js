// What surrounds any list of rows: its summary, its notes, its downloads and its pages.

import { ask } from "./api.js";
import { asideNotices } from "./asides.js";
import { chartOpener } from "./chart.js";
import { subcorpusInWords } from "./conditions.js";
import { counted, element, figure, invitation } from "./dom.js";
import { fileName, headline } from "./downloads.js";
import { noteOf } from "./messages.js";
import { changed, currentCorpus, go, link } from "./state.js";
import { stepsInWords } from "./steps.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./api.js").Reply} Reply */
/**
 * @typedef {object} Visit
 * @property {URLSearchParams} state
 * @property {import("./api.js").Info} info
 * @property {import("./api.js").Info} [referenceInfo] That of the corpus which keywords compare with.
 * @property {import("./study/model.js").Study} [study] The one that the address names.
 * @property {AbortSignal} signal Aborted when the reader moves on, which stops the server's work.
 */
/**
 * @typedef {object} View
 * @property {string} title
 * @property {string} [help] What it shows and how to read it, for the help panel.
 * @property {string} [area] The view in the main menu that it is a tab of, if it is not there itself.
 * @property {(info: import("./api.js").Info) => boolean} [suits] Whether a corpus has what it needs.
 * @property {(visit: Visit) => Child} [box] Its own search box.
 * @property {(visit: Visit) => Child} [tabs] Links to the other views of its area.
 * @property {(visit: Visit) => Child[]} [controls] Shown at once, and also beside an error.
 * @property {(visit: Visit) => Promise<Child[]>} results
 * @property {(visit: Visit) => void} [shown] Called once the results are on the page.
 */
/**
 * @typedef {object} ListingOptions
 * @property {import("./state.js").Changes} [forPage] Further parameters, which the download lacks.
 * @property {string} [table] The body of the request.
 * @property {(reply: Reply) => Child[]} [above] Controls that need the reply.
 * @property {(reply: Reply) => string} [sentence] A summary in place of the server's.
 * @property {(reply: Reply) => string[]} [omits] The codes of notes that the view has no use for.
 * @property {(rows: import("./api.js").Row[]) => import("./chart.js").Chart} [chart] One that can be saved.
 * @property {boolean} [isOnePage] Whether it shows only the first rows, and leaves the rest to the download.
 */

export const USUAL_ROWS = 50;
/** A cross-table has up to 1,000 cells, which would make too tall a picture. */
const MOST_BARS = 200;
export const WITH_OPEN = { "with-open": "true" };

/**
 * @param {Visit} visit
 * @param {string} operation The API's name for it.
 * @param {URLSearchParams} parameters Those of both the page and the download.
 * @param {(rows: import("./api.js").Row[], reply: Reply) => Child | Child[] | Promise<Child | Child[]>} draw
 * @param {ListingOptions} [options]
 * @returns {Promise<Child[]>}
 */
export async function listing(visit, operation, parameters, draw, options = {}) {
  const { state, signal } = visit;
  const { forPage = {}, table, chart, isOnePage } = options;
  const offset = isOnePage ? 0 : offsetOf(state);
  const size = Number(forPage.limit ?? USUAL_ROWS);
  const ordered = changed(parameters, { "order-by": isOnePage ? null : state.get("order-by") });
  const paged = changed(ordered, { ...forPage, offset, limit: size });
  const [reply, asides] = await Promise.all([
    ask(operation, paged, { signal, table }),
    asideNotices(visit, operation, parameters),
  ]);
  const { rows } = reply;
  const sentence = options.sentence?.(reply) ?? (reply.sentence || counted(reply.total, "row"));
  const omitted = options.omits?.(reply) ?? [];
  const notes = reply.note_codes.map((code, at) => !omitted.includes(code) && noteOf(reply, at));
  const content = rows.length > 0 ? await draw(rows, reply) : invitation("Nothing to list.");
  /** @param {HTMLElement} holder */
  const actions = (holder) =>
    chart &&
    rows.length > 0 &&
    chartOpener(
      holder,
      fileName(operation, parameters),
      chartTitles(visit),
      chart(rows.slice(0, MOST_BARS)),
    );
  return [
    ...(options.above?.(reply) ?? []),
    headline(summary(sentence), operation, ordered, reply, { table, actions }),
    ...asides,
    ...notes,
    ...[content].flat(),
    !isOnePage && pager(state, offset, size, reply.total),
  ];
}

/** The number and the rate of the hits, with figures written as in the tables. @param {Reply} reply */
export function hitsSentence({ count, texts, per_million, words }) {
  const place = texts === undefined ? "" : ` in ${counted(texts, "text")}`;
  return `${counted(count, "hit")}${place}: ${figure(per_million ?? 0, 2)} per million of the ${counted(words, "word")} searched`;
}

/** A chart's heading, and the lines that say where its figures are from. @param {Visit} visit */
function chartTitles(visit) {
  const { state } = visit;
  const view = document.querySelector("main h1")?.textContent;
  const steps = stepsInWords(visit);
  return [
    [view, state.get("query")].filter(Boolean).join(": "),
    [`Corpus: ${currentCorpus().name}`, subcorpusInWords(state)].filter(Boolean).join("; "),
    ...(steps.length > 0 ? [`Hits: ${steps.join(", then ")}`] : []),
  ];
}

/**
 * Links to the views of one area.
 * @param {URLSearchParams} shared What they have in common. @param {string | null} current
 * @param {string} label @param {Record<string, string>} titles By the name of each view.
 */
export function viewTabs(shared, current, label, titles) {
  return element(
    "nav",
    { class: "tabs", "aria-label": label },
    Object.entries(titles).map(([view, title]) =>
      link(
        changed(shared, { view }),
        { id: `tab-${view}`, "aria-current": view === current && "page" },
        title,
      ),
    ),
  );
}

/** @param {URLSearchParams} state */
export function offsetOf(state) {
  return Math.max(0, Math.trunc(Number(state.get("offset"))) || 0);
}

/** @param {string} sentence */
export function summary(sentence) {
  const [lead, ...rest] = sentence.split(": ");
  return element(
    "p",
    { id: "summary" },
    element("strong", {}, lead),
    rest.length > 0 && `: ${rest.join(": ")}`,
  );
}

/** @param {URLSearchParams} state @param {number} offset @param {number} size @param {number} total */
export function pager(state, offset, size, total, firstOffset = "") {
  if (offset === 0 && total <= size) return null;
  const pages = Math.max(1, Math.ceil(total / size));
  const from = (/** @type {number} */ row) =>
    changed(state, { offset: row || firstOffset, line: null });
  /** @param {string} label @param {number} to @param {boolean} isPossible */
  const step = (label, to, isPossible) =>
    isPossible
      ? link(from(to), { class: "button" }, label)
      : element("a", { class: "button", role: "link", "aria-disabled": "true" }, label);
  const page = element("input", {
    id: "page",
    type: "number",
    value: Math.ceil(offset / size) + 1,
    required: true,
  });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    page.blur();
    go(from((Math.min(Math.max(page.valueAsNumber, 1), pages) - 1) * size));
    scrollTo(0, 0);
  };
  return element(
    "nav",
    { class: "pager", "aria-label": "Pages" },
    step("First", 0, offset > 0),
    step("Previous", Math.max(0, Math.min(offset, total) - size), offset > 0),
    element(
      "form",
      { submit },
      element("label", { for: "page" }, "Page"),
      page,
      `of ${figure(pages)}`,
    ),
    step("Next", offset + size, offset + size < total),
    step("Last", (pages - 1) * size, offset + size < total),
  );
}
