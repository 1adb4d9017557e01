// Studies: beginning one, coding its lines, and the list of those that this browser keeps.

import { Refusal, ask } from "../api.js";
import { input, labelled } from "../controls.js";
import { button, counted, element, figure, fill, invitation, opener } from "../dom.js";
import { contextMenu, labelColumns, lineList, lineOptions } from "../lines.js";
import { errorNotice } from "../query-box.js";
import { USUAL_ROWS, offsetOf, pager, summary } from "../results.js";
import { LINE_STYLE, SELECTION, changed, currentState, go, link, picked } from "../state.js";
import { Desk } from "../study/desk.js";
import { MOST_LINES, tally } from "../study/model.js";
import { addressOf, studyOfHits, studyOfTable } from "../study/start.js";
import { allStudies, changeStudy, deleteStudy, strayStudies } from "../study/store.js";
import { PLACE, placesTable } from "../study/table.js";
import { table } from "../table.js";

/** @typedef {import("../results.js").View} View */
/** @typedef {import("../results.js").Visit} Visit */
/** @typedef {import("../study/model.js").Study} Study */

/** @type {WeakMap<Visit, Desk>} */
const desks = new WeakMap();

/** @type {View} */
export const code = {
  title: "Code",
  help: "Code the hits by hand, with categories of your own. The other tabs then count only the hits that you keep, and can split them by your codes.",
  controls: ({ state, study }) => {
    if (!study) return [];
    /** @param {string} name */
    const rename = (name) =>
      changeStudy(study.id, (stored) => (stored.name = name || stored.name)).then(() =>
        go(currentState()),
      );
    return [
      labelled("Name", input("study-name", { value: study.name }, rename)),
      contextMenu(state),
      element(
        "small",
        { class: "hint" },
        "↑ ↓ choose a line, a code’s key codes it, and Enter opens its passage.",
      ),
    ];
  },
  results: (visit) => (visit.study ? atTheDesk(visit, visit.study) : offer(visit)),
  shown: (visit) => desks.get(visit)?.begin(),
};

/** @param {Visit} visit */
async function offer({ state, signal }) {
  const { total } = await ask("query", picked(state, SELECTION, { count: "true" }), { signal });
  if (total === 0) return [invitation("There are no hits to code.")];
  const failure = element("div");
  const begin = () => {
    start.disabled = true;
    studyOfHits(state).then(
      (study) => go(new URLSearchParams([...addressOf(study), ...picked(state, LINE_STYLE)])),
      (error) => fill(failure, errorNotice(error)),
    );
  };
  const start = button(`Code ${total === 1 ? "this" : "these"} ${counted(total, "hit")}`, begin, {
    class: "primary",
  });
  return [
    element(
      "div",
      { class: "sheet empty" },
      element(
        "p",
        { id: "summary" },
        "Drop the false hits, and code the rest with categories of your own. The other tabs then count the hits that you keep.",
      ),
      total > MOST_LINES
        ? element(
            "p",
            {},
            `A study holds up to ${figure(MOST_LINES)} hits, and these are ${figure(total)}. Take some with “+ Sample”.`,
          )
        : element("p", {}, start),
      element(
        "p",
        {},
        link(
          new URLSearchParams({ view: "studies" }),
          {},
          "Go on with earlier work, or load a table",
        ),
      ),
    ),
    failure,
  ];
}

/** @param {Visit} visit @param {Study} study */
async function atTheDesk(visit, study) {
  const { state, info } = visit;
  const wanted = Math.min(
    state.has("offset") ? offsetOf(state) : study.place,
    study.lines.length - 1,
  );
  const first = wanted - (wanted % USUAL_ROWS);
  const lines = study.lines.slice(first, first + USUAL_ROWS);
  const found = await inTheIndex(
    visit,
    study,
    lines.flatMap((line, at) => (line.isLost ? [] : [first + at])),
  );
  const list = lineList(
    visit,
    lines.map((line, at) => found.get(first + at) ?? line),
    first,
  );
  list.classList.add("coded");
  const desk = new Desk(study, info, list, first);
  desks.set(visit, desk);
  const own = addressOf(study);
  const hasLaterSteps = [...picked(state, SELECTION)].some(
    ([name, value]) => !own.has(name, value),
  );
  // With no offset the page is that of the last line worked on, so the first page names its own.
  return [
    hasLaterSteps &&
      element(
        "p",
        { class: "note" },
        "All the study’s lines are here. The later steps hold in the other tabs.",
      ),
    ...desk.parts(),
    pager(state, first, USUAL_ROWS, study.lines.length, "0"),
  ];
}

/**
 * The lines with their tokens. Without them the work can go on, with the wording that was kept.
 * @param {Visit} visit @param {Study} study @param {number[]} places
 * @returns {Promise<Map<number, import("../api.js").Row>>}
 */
async function inTheIndex({ state, info, signal }, study, places) {
  if (study.fingerprint !== info.fingerprint || places.length === 0) return new Map();
  const parameters = changed(new URLSearchParams(), {
    ...lineOptions(state),
    columns: [PLACE, ...labelColumns({ state, info, signal, study })],
    limit: USUAL_ROWS,
  });
  const { rows } = await ask("query", parameters, {
    signal,
    table: placesTable(study, places),
  }).catch((error) => {
    if (error instanceof Refusal && error.status === 400) throw error;
    return { rows: [] };
  });
  return new Map(rows.map((hit) => [Number(hit[PLACE]), hit]));
}

/** @type {View} */
export const studies = {
  title: "Coding",
  help: "These are the sets of hits that you have coded. This browser keeps them, so save each table too.",
  results: async () => {
    const all = (await allStudies()).sort((a, b) => Number(b.begun) - Number(a.begun));
    const strays = await strayStudies();
    const holder = element("div", { class: "panel-holder" });
    const load = () =>
      file.files?.[0] &&
      studyOfTable(file.files[0]).then(
        (study) => go(addressOf(study)),
        (error) => {
          file.value = "";
          fill(holder, errorNotice(error));
        },
      );
    const file = element("input", {
      id: "table-file",
      type: "file",
      accept: ".csv,.tsv,.txt,.xlsx",
      change: () => void load(),
    });
    return [
      element(
        "div",
        { class: "summary" },
        summary(
          `${all.length === 1 ? "1 study" : `${all.length} studies`}: saved in this browser only`,
        ),
        labelled("Load a table of hits", file),
        holder,
      ),
      all.length === 0
        ? invitation(
            "To begin one, search, and choose the tab “Code”. Or load a concordance that was saved for Excel or as CSV.",
          )
        : studiesTable(all, holder),
      strays.length > 0 &&
        element(
          "p",
          { class: "note" },
          "You coded the hits below in a corpus that has since been deleted or is not open here. Open a study to see and save its lines and codes, or to look for its lines in this corpus.",
        ),
      strays.length > 0 &&
        studiesTable(
          strays.map((study) => ({
            ...study,
            name: study.corpusName ? `${study.name} (${study.corpusName})` : study.name,
          })),
          holder,
        ),
    ];
  },
};

/** @param {Study[]} all @param {HTMLElement} holder */
function studiesTable(all, holder) {
  const rows = all.map((study) => {
    const { kept, coded, dropped, lost, lostCoded } = tally(study);
    return {
      name: link(addressOf(study), {}, study.name),
      kept: figure(kept),
      coded: figure(coded + lostCoded),
      dropped: figure(dropped),
      lost: figure(lost),
      categories: study.categories.map(({ name }) => name).join(", "),
      begun: study.begun.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }),
      deletion: deletion(study, holder),
    };
  });
  /** @param {keyof (typeof rows)[0]} key @param {string} label @returns {import("../table.js").Column} */
  const column = (key, label, kind = "") => ({ label, kind, cell: (row) => row[key] });
  return table(
    [
      column("name", "Study"),
      column("kept", "Kept", "number"),
      column("coded", "Coded", "number"),
      column("dropped", "Dropped", "number"),
      ...(all.some((study) => tally(study).lost > 0)
        ? [column("lost", "Not found", "number")]
        : []),
      column("categories", "Categories"),
      column("begun", "Begun"),
      column("deletion", "", "number"),
    ],
    rows,
  );
}

/** @param {Study} study @param {HTMLElement} holder */
function deletion(study, holder) {
  const confirm = () =>
    element(
      "div",
      { class: "panel controls" },
      `Delete “${study.name}” with all its codes? That cannot be undone.`,
      button("Keep it", () => go(currentState())),
      button("Delete it", () => deleteStudy(study.id).then(() => go(currentState()))),
    );
  return opener(`delete-${study.id}`, "Delete…", holder, confirm);
}
