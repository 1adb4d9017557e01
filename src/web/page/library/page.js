// The library of `bncx app`: its corpora, and the ways to add one.
//
// It is a page of its own and no view of a corpus, since there may be no corpus yet.

import { announce, button, byId, element, fill } from "../dom.js";
import { errorNotice } from "../query-box.js";
import { corpusList } from "./corpus-list.js";
import { freeName, uploadForm } from "./form.js";
import { reportPanel } from "./report.js";
import { call } from "./requests.js";
import { begin, follow, isBuilding } from "./upload.js";

/** @typedef {import("./requests.js").Library} Library */
/** @typedef {import("./requests.js").Upload} Upload */

const ARCHIVE = "https://ota.bodleian.ox.ac.uk/";

/** @type {Library} */
let library;
/** The form, unless a build is at work. @type {ReturnType<typeof uploadForm> | undefined} */
let current;

/** The places that change: the work or its report, the corpora, the form, and what else is offered. */
const [work, list, adding, offers] = ["work", "list", "adding", "offers"].map((name) =>
  element("div", { class: name }),
);
const heading = element("header");

function drawHeading() {
  const isEmpty = library.corpora.length === 0;
  fill(
    heading,
    element("h1", { tabindex: -1 }, isEmpty ? "Welcome to bncx" : "Your corpora"),
    isEmpty &&
      element(
        "p",
        {},
        "Make a corpus of your own texts or of the BNC, or look round with the sample. Nothing leaves this computer.",
      ),
  );
}

/** @param {string} title @param {(import("../dom.js").Child)[]} content */
const card = (title, ...content) =>
  element("section", { class: "sheet" }, element("h2", {}, title), content);

function drawOffers() {
  const sample = {
    options: { name: freeName(library, "Sample"), sample: "true" },
    texts: [],
    metadata: [],
  };
  fill(
    offers,
    !library.corpora.some(({ name }) => name === "Sample") &&
      card(
        "Try the sample",
        element(
          "p",
          {},
          "Four short texts that are tagged as the BNC is. They are enough to try every view.",
        ),
        element(
          "div",
          { class: "buttons" },
          button("Add the sample", () => upload(sample)),
        ),
      ),
    !library.bnc &&
      card(
        "Get the BNC",
        element(
          "p",
          {},
          "The British National Corpus is free for research from the ",
          element(
            "a",
            { href: ARCHIVE, target: "_blank", rel: "noreferrer" },
            "Oxford Text Archive",
          ),
          ". Download the XML Edition, of 100 million words, or BNC Baby, of 4 million.",
        ),
        element(
          "p",
          {},
          "Then drop the zip on this page, just as it is. bncx can then also tag your own texts in the same way.",
        ),
      ),
  );
}

/** @param {import("./requests.js").ListedCorpus} [corpus] The one to add to. */
function drawForm(corpus) {
  current = uploadForm(library, corpus, { submit: upload, close: () => openForm() });
  fill(adding, current.form);
}

/** @param {import("./requests.js").ListedCorpus} [corpus] */
function openForm(corpus) {
  drawForm(corpus);
  byId("upload-title").focus();
}

/**
 * Draws the library as it is known, with no build at work.
 * @param {typeof current} [filledIn] A form to show again, in place of a new one.
 */
function draw(filledIn) {
  const redraw = async () => {
    library = await call("GET", "");
    fill(work);
    draw();
    heading.querySelector("h1")?.focus();
  };
  drawHeading();
  fill(
    list,
    library.corpora.length > 0 && corpusList(library.corpora, { addTo: openForm, redraw }),
  );
  current = filledIn;
  if (filledIn) fill(adding, filledIn.form);
  else drawForm();
  drawOffers();
}

/** @param {HTMLElement} panel */
function showWork(panel) {
  fill(work, panel);
  panel.tabIndex = -1;
  panel.focus();
}

/** The id of the upload whose report this browser has shown. */
const SEEN = "bncx:report-seen";

/** @param {Upload} ended */
function wasSeen({ id }) {
  try {
    return localStorage.getItem(SEEN) === id;
  } catch {
    return false;
  }
}

/** @param {Upload} ended */
function reportOf(ended) {
  try {
    localStorage.setItem(SEEN, ended.id);
  } catch {
    // The report is then shown again at the next visit.
  }
  return reportPanel(ended, () => {
    fill(work);
    heading.querySelector("h1")?.focus();
  });
}

/** @param {import("./upload.js").Order} order */
function upload(order) {
  // The form stays as it is filled in if the server refuses it.
  adding.inert = offers.inert = true;
  begin(order)
    .then(
      (begun) => watch(begun, order),
      (error) => showWork(errorNotice(error)),
    )
    .finally(() => (adding.inert = offers.inert = false));
}

/** @param {Upload} begun @param {import("./upload.js").Order} [order] */
async function watch(begun, order) {
  const { panel, ended } = follow(begun, order);
  const filledIn = current;
  current = undefined;
  fill(list, library.corpora.length > 0 && corpusList(library.corpora));
  fill(adding);
  fill(offers);
  showWork(panel);
  const outcome = await ended.then(reportOf, errorNotice);
  library = await call("GET", "").catch(() => library);
  // After a failure the choices stay, since one of them may need only a small change.
  draw(outcome.matches(".failed, .error") ? filledIn : undefined);
  showWork(outcome);
  announce(outcome.querySelector("#summary")?.textContent ?? "");
}

/** The whole page takes a drop, since the browser would otherwise leave it to show the file. */
function takeDrops() {
  const mark = (/** @type {boolean} */ isOver) =>
    document.body.classList.toggle("dropping", isOver);
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
  addEventListener("drop", (event) => {
    mark(false);
    // The input for a table of metadata takes its own drop.
    if (
      !hasFiles(event) ||
      (event.target instanceof HTMLInputElement && event.target.type === "file")
    )
      return;
    event.preventDefault();
    if (event.dataTransfer) current?.takeDrop(event.dataTransfer);
  });
}

export async function showLibrary() {
  document.title = "Your corpora · bncx";
  library = await call("GET", "");
  const place = element(
    "p",
    { class: "note" },
    "The library keeps a copy of your files in ",
    element("code", {}, library.folder),
  );
  const columns = element("div", { class: "columns" }, adding, offers);
  fill(
    byId("main"),
    element(
      "div",
      { id: "results", class: "library", tabindex: -1 },
      heading,
      work,
      list,
      columns,
      place,
    ),
  );
  draw();
  takeDrops();
  // A build goes on while the page is away, and its report waits to be seen.
  const latest = library.upload;
  const isListed = library.corpora.some(({ name }) => name === latest?.corpus);
  if (latest && isBuilding(latest)) await watch(latest);
  else if (latest?.report && (isListed || latest.report.error) && !wasSeen(latest))
    fill(work, reportOf(latest));
}
