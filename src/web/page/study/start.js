// Begins a study, from the hits on the page or from a saved table.

import { PAGE_ROWS, Refusal, ask, askInfo } from "../api.js";
import { figure } from "../dom.js";
import { PART, QUERY, SELECTION, changed, movesHits, picked } from "../state.js";
import { KEPT_CONTEXT, MOST_LINES, lineOf, newStudy, withCategory } from "./model.js";
import { addStudy } from "./store.js";
import { OWN_COLUMNS, SET_ASIDE, readSavedTable } from "./table.js";

/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("./model.js").Study} Study */

/**
 * The address of a study. It keeps the part, which rates are taken over, and the query, whose
 * slots its hits have unless a step took other tokens in their place.
 * @param {Study} study
 */
export function addressOf({ id, selection }) {
  const origin = new URLSearchParams(selection);
  const lasting = movesHits(origin) ? PART : [...QUERY, ...PART];
  return picked(origin, lasting, { study: id, view: "code" });
}

/** @param {URLSearchParams} parameters @param {import("../api.js").Extras} [extras] */
export async function allHits(parameters, extras, most = Infinity) {
  /** @type {Row[]} */
  const hits = [];
  for (;;) {
    const page = { context: KEPT_CONTEXT, offset: hits.length, limit: PAGE_ROWS };
    const { rows, total } = await ask("query", changed(parameters, page), extras);
    if (total > most) {
      throw new Error(`A study holds up to ${figure(most)} hits, and these are ${figure(total)}.`);
    }
    hits.push(...rows);
    if (hits.length >= total) return hits;
  }
}

/** @param {URLSearchParams} state */
export async function studyOfHits(state) {
  const selection = picked(state, SELECTION);
  const { fingerprint } = await askInfo();
  const hits = await allHits(changed(selection, { sort: state.get("sort") }), {}, MOST_LINES);
  const name = state.get("query") ?? state.get("match") ?? "Hits";
  const study = newStudy(name, String(selection), fingerprint, hits.map(lineOf));
  await addStudy(study);
  return study;
}

/** @param {string} column */
const isCategory = (column) => !OWN_COLUMNS.includes(column.toLowerCase());

/** Each of the table's own columns becomes a category. @param {File} file */
export async function studyOfTable(file) {
  const { fingerprint, keys, rows } = await readTable(file);
  if (rows.length === 0) throw new Error("The table has no hits.");
  const study = newStudy(file.name.replace(/\.\w+$/, ""), "", fingerprint, rows.map(lineOf));
  for (const key of keys.filter(isCategory)) {
    const values = rows.map((row) => String(row[key] ?? ""));
    study.categories = withCategory(study, key, [...new Set(values)].filter(Boolean).sort());
    const category = study.categories[study.categories.length - 1];
    const ids = new Map(category.codes.map(({ name, id }) => [name, id]));
    values.forEach((value, place) => (study.lines[place].codes[category.id] = ids.get(value)));
  }
  rows.forEach((row, place) => (study.lines[place].isDropped = row[SET_ASIDE] === "dropped"));
  await addStudy(study);
  return study;
}

/** @param {File} table @returns {Promise<{ fingerprint: string, keys: string[], rows: Row[] }>} */
async function readTable(table) {
  try {
    const { fingerprint } = await askInfo();
    const { keys } = await ask("query", "limit=0", { table });
    const wanted = keys.filter((/** @type {string} */ key) => key === SET_ASIDE || isCategory(key));
    const columns = changed(new URLSearchParams(), { columns: wanted });
    return { fingerprint, keys, rows: await allHits(columns, { table }, MOST_LINES) };
  } catch (error) {
    // A table of the page's own is taken although the index has changed, and can then be checked.
    const saved = error instanceof Refusal && readSavedTable(await table.text());
    if (!saved) throw error;
    return { fingerprint: "", ...saved };
  }
}
