// Finds a study's lines again in an index that has changed.

import { PAGE_ROWS, Refusal, askInfo } from "../api.js";
import { button, counted, element, figure, fill } from "../dom.js";
import { literal } from "../filters.js";
import { errorNotice } from "../query-box.js";
import { QUERY, changed, currentState, go, picked } from "../state.js";
import { lineOf, perform } from "./model.js";
import { allHits } from "./start.js";
import { changeStudy } from "./store.js";
import { PLACE, placesTable } from "./table.js";

/** @typedef {import("../api.js").Row} Row */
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
  const tell = (/** @type {number} */ done) =>
    fill(progress, ` ${figure(done)} of ${figure(study.lines.length)}`);
  const check = () => {
    start.disabled = true;
    recover(study, tell).then(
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

/** @param {Study} study @param {(done: number) => void} tell */
async function recover(study, tell) {
  const { fingerprint } = await askInfo();
  /** @type {(Row | undefined)[]} */
  const found = [];
  for (let first = 0; first < study.lines.length; first += PAGE_ROWS) {
    const places = study.lines.slice(first, first + PAGE_ROWS).map((_, at) => first + at);
    const inPlace = new Map(
      (await thoseThatFit(study, places)).map((hit) => [Number(hit[PLACE]), hit]),
    );
    for (const place of places) {
      const line = study.lines[place];
      const hit = inPlace.get(place);
      found.push(hit && likeness(line, hit) === 2 ? hit : await seek(line, study));
      tell(found.length);
    }
  }
  await changeStudy(study.id, (stored) => {
    /** @type {[number, Line][]} */
    const lines = stored.lines.map((line, place) => {
      const hit = found[place];
      const { codes, isDropped } = line;
      return [place, hit ? { ...lineOf(hit), codes, isDropped } : { ...line, isLost: true }];
    });
    perform(stored, { what: "finding the lines again", lines, fingerprint });
  });
}

/** The hits of the lines whose wording is still at their place. @param {Study} study @param {number[]} places @returns {Promise<Row[]>} */
async function thoseThatFit(study, places) {
  const table = placesTable(study, places);
  return allHits(new URLSearchParams({ columns: PLACE }), { table }).catch((error) => {
    const misfits = new Set(error instanceof Refusal ? error.rows : []);
    const rest = places.filter((_, at) => !misfits.has(at + 2));
    return rest.length > 0 && rest.length < places.length ? thoseThatFit(study, rest) : none(error);
  });
}

/** A table or a text that the index does not have gives no hits. @param {unknown} error @returns {Row[]} */
function none(error) {
  if (error instanceof Refusal && error.status === 400) return [];
  throw error;
}

/** How many of its two sides read as they did. @param {Line} line @param {Row} hit */
function likeness({ left, match, right }, hit) {
  return hit.match === match ? Number(hit.left === left) + Number(hit.right === right) : 0;
}

/**
 * The one hit in the line's text that reads most like it. A code is never moved on a guess.
 * @param {Line} line @param {Study} study
 */
async function seek(line, study) {
  const isEvent = line.start === line.end;
  const query = isEvent
    ? picked(new URLSearchParams(study.selection), QUERY)
    : new URLSearchParams(startingLike(line));
  if (query.size === 0) return undefined;
  const hits = await allHits(changed(query, { where: `id=${literal(line.text)}` })).catch(none);
  const whole = hits.filter((hit) => likeness(line, hit) === 2);
  // An empty side is like any other at a text's edge.
  const half = hits.filter((hit) => likeness(line, hit) === 1 && line.left && line.right);
  const best = whole.length > 0 ? whole : half;
  return best.length === 1 ? best[0] : whole.find((hit) => hit.start === line.start);
}

/** A query for as many tokens as the hit has, of which the first is some start of its wording. @param {Line} line */
function startingLike({ match, start, end }) {
  const letters = [...match]
    .slice(0, 40)
    .map((letter) => letter.replace(/[\\.*+?()[\]{}|^$"]/, "\\$&"));
  const starts = letters.map((_, last) => letters.slice(0, last + 1).join(""));
  const rest = end - start > 1 ? ` []{${end - start - 1}}` : "";
  return { query: `[word="${starts.join("|")}"]${rest}`, syntax: "cql" };
}
