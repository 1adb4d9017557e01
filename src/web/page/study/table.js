// A study as the CSV that `--hits` reads, and back.

import { codeOf, isKept } from "./model.js";

/** @typedef {import("./model.js").Study} Study */
/** @typedef {import("./model.js").Line} Line */

/** The column that tells a line that is not kept, in a table of all lines. */
export const SET_ASIDE = "set_aside";
/** The column by which a line is known again in the server's reply. */
export const PLACE = "place_in_study";
const SAVED = /** @type {const} */ (["text", "start", "end", "speaker", "left", "match", "right"]);
/** A concordance has these itself, so they are no categories. */
export const OWN_COLUMNS = [
  ...SAVED,
  "s",
  "headings",
  "page",
  "ref",
  "entry",
  "aside",
  "tokens",
  "turns",
  SET_ASIDE,
];
const SENT = /** @type {const} */ (["text", "start", "end", "speaker", "match"]);
const LIKE_A_FORMULA = /^(\s*[=+\-@]|[\t\r])/;

/** @param {(string | number)[][]} rows */
function csv(rows) {
  const cell = (/** @type {string | number} */ value) =>
    /[",;|\t\r\n]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : value;
  return rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}

/** @param {Study} study @param {Line[]} lines @param {readonly (typeof SAVED)[number][]} columns */
function rowsOf({ categories }, lines, columns) {
  const row = (/** @type {Line} */ line) => [
    ...columns.map((column) => line[column]),
    ...categories.map((category) => codeOf(line, category)?.name ?? ""),
  ];
  return [[...columns, ...categories.map(({ name }) => name)], ...lines.map(row)];
}

/** What the statistics count. @param {Study} study */
export function keptTable(study) {
  return csv(rowsOf(study, study.lines.filter(isKept), SENT));
}

/** @param {Study} study @param {number[]} places @param {readonly (typeof SAVED)[number][]} columns */
function tableWithPlaces({ lines }, places, columns) {
  const row = (/** @type {number} */ place) => [
    ...columns.map((column) => lines[place][column]),
    place,
  ];
  return csv([[...columns, PLACE], ...places.map(row)]);
}

/** Some lines with their places, to ask for their context. @param {Study} study @param {number[]} places */
export function placesTable(study, places) {
  return tableWithPlaces(study, places, SENT);
}

/** Every line with its context, by which it is found in an index that has changed. @param {Study} study */
export function wordingsTable(study) {
  return tableWithPlaces(study, [...study.lines.keys()], SAVED);
}

/**
 * The file to keep. It needs no server, so it can be saved whatever has become of the index.
 * @param {Study} study @param {boolean} hasAll Whether it has the lines that are not kept.
 */
export function savedTable(study, hasAll) {
  const lines = hasAll ? study.lines : study.lines.filter(isKept);
  const rows = rowsOf(study, lines, SAVED);
  if (hasAll) {
    const reasons = lines.map((line) => (line.isDropped ? "dropped" : line.isLost ? "lost" : ""));
    [SET_ASIDE, ...reasons].forEach((cell, at) => rows[at].push(cell));
  }
  // A spreadsheet would run such a cell, and without the byte-order mark it would garble accents.
  const guarded = rows.map((row) =>
    row.map((cell) => (LIKE_A_FORMULA.test(String(cell)) ? `'${cell}` : cell)),
  );
  return new Blob(["\uFEFF", csv(guarded)], { type: "text/csv" });
}

/**
 * Reads a table that `savedTable` wrote, and no other: the server reads those.
 * @param {string} text @returns {{ keys: string[], rows: import("../api.js").Row[] } | undefined}
 */
export function readSavedTable(text) {
  if (!text.startsWith(SAVED.join(","))) return undefined;
  /** @type {string[][]} */
  const records = [[]];
  for (const [, quoted, plain, end] of text
    .trimEnd()
    .matchAll(/(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n|$)/g)) {
    const cell = quoted?.replaceAll('""', '"') ?? plain;
    const isGuarded = cell.startsWith("'") && LIKE_A_FORMULA.test(cell.slice(1));
    records[records.length - 1].push(isGuarded ? cell.slice(1) : cell);
    if (end === "") break;
    if (end !== ",") records.push([]);
  }
  const [header, ...body] = records;
  const isSound = (/** @type {string[]} */ record) =>
    record.length === header.length && /^\d+ \d+$/.test(`${record[1]} ${record[2]}`);
  if (!body.every(isSound)) return undefined;
  const rows = body.map((record) => ({
    ...Object.fromEntries(header.map((name, at) => [name, record[at]])),
    start: Number(record[1]),
    end: Number(record[2]),
  }));
  return { keys: header.slice(SAVED.length), rows };
}
