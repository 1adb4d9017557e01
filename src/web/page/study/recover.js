// Finds a study's lines again in an index that has changed.

import { askInfo } from "../api.js";
import { button, counted, element, fill } from "../dom.js";
import { errorNotice } from "../query-box.js";
import { currentState, go } from "../state.js";
import { lineOf, perform } from "./model.js";
import { allHits } from "./start.js";
import { changeStudy } from "./store.js";
import { PLACE, wordingsTable } from "./table.js";

/** @typedef {import("./model.js").Line} Line */
/** @typedef {import("./model.js").Study} Study */

/** @param {import("../results.js").Visit} visit */
export function changeNotice({ study, info }) {
  if (!study) return null;
  const lost = study.lines.filter((line) => line.isLost).length;
  if (study.fingerprint === info.fingerprint) {
    const message = `The index no longer has ${counted(lost, "line")} of this study. They keep their codes, and are not counted.`;
    return lost > 0 && element("p", { class: "note", id: "lost" }, message);
  }
  const progress = element("span", { role: "status" });
  const check = () => {
    start.disabled = true;
    fill(progress, " Searching…");
    recover(study).then(
      () => go(currentState()),
      (error) => {
        start.disabled = false;
        fill(progress, errorNotice(error));
      },
    );
  };
  const start = button("Find the lines again", check);
  return element(
    "div",
    { class: "error", id: "changed", role: "alert" },
    element(
      "p",
      {},
      "The index has changed since these hits were taken. All your lines and codes are still here, and can be saved. ",
      "Each line can be sought again by its wording; one that is not found is set aside.",
    ),
    start,
    progress,
  );
}

/** The server seeks each line by its wording, and leaves out those that have no sure place. @param {Study} study */
async function recover(study) {
  const { fingerprint } = await askInfo();
  const parameters = new URLSearchParams({ columns: PLACE, "skip-lost": "true" });
  const hits = await allHits(parameters, { table: wordingsTable(study) });
  const found = new Map(hits.map((hit) => [Number(hit[PLACE]), hit]));
  await changeStudy(study.id, (stored) => {
    /** @type {[number, Line][]} */
    const lines = stored.lines.map((line, place) => {
      const hit = found.get(place);
      const { codes, isDropped } = line;
      return [place, hit ? { ...lineOf(hit), codes, isDropped } : { ...line, isLost: true }];
    });
    perform(stored, { what: "finding the lines again", lines, fingerprint });
  });
}
