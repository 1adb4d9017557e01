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
    const message = `The corpus no longer has ${counted(lost, "line")} of this study. They keep their codes, which “Save all lines” saves, and are not counted.`;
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
      "The corpus has changed since you coded these lines. Find them again to count them. ",
      "All your lines and codes are still here, and can be saved.",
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
  if (hits.length === 0) {
    throw new Error("This corpus has none of these lines, so the study stays as it was.");
  }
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
