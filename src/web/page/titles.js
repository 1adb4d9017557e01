// What to call a text or a speaker whose id says little.

import { PAGE_ROWS, ask } from "./api.js";
import { literal } from "./conditions.js";
import { isCitable, learnNames } from "./labels.js";

/** @typedef {import("./api.js").Info} Info */

/** Past this many, the rest of a list of texts or speakers is shown by ids alone. */
const MOST_NAMES = 20_000;
/** An id that is still longer than this loses more of its start. */
const SHORT_ID = 16;
/** A concordance line has room for a speaker's name of this length. */
const SHORT_NAME = 14;

/** If this fails, as it does for ids too many for one request, the ids stand alone. @param {string[]} ids @param {AbortSignal} signal */
export async function fetchTitles(ids, signal) {
  const where = `id=${[...new Set(ids)].map(literal).join(",")}`;
  const parameters = new URLSearchParams({ where, limit: String(PAGE_ROWS) });
  const { rows } = await ask("texts", parameters, { signal }).catch(() => ({ rows: [] }));
  learnNames("id", rows);
}

/** The categories whose names have all been asked for. @type {Map<string, Promise<void>>} */
const fetched = new Map();

/**
 * Learns all the titles, or all the speakers' names, if `key` is their id and the corpus has any.
 * @param {string} key @param {Info} info
 */
export async function fetchNames(key, info) {
  const [operation, nameKey] =
    key === "id" ? ["texts", "title"] : key === "speaker.id" ? ["speakers", "speaker.name"] : [];
  if (!operation || !nameKey || !(nameKey in info.metadata)) return;
  const fetchAll = async () => {
    for (let offset = 0, total = 1; offset < Math.min(total, MOST_NAMES); offset += PAGE_ROWS) {
      const reply = await ask(operation, `limit=${PAGE_ROWS}&offset=${offset}`);
      learnNames(key, reply.rows);
      total = reply.total;
    }
  };
  if (!fetched.has(key))
    fetched.set(
      key,
      fetchAll().catch(() => void fetched.delete(key)),
    );
  await fetched.get(key);
}

/** Which of `id` and `speaker.id` the filters name ids of that need a title or a name. @param {import("./results.js").Visit} visit */
export function keysWithLongIds({ state }) {
  const conditions = [...state.getAll("where"), ...state.getAll("or-where")];
  return ["id", "speaker.id"].filter((key) =>
    conditions.some((condition) => {
      const [own, ...ids] = condition.split(/!?=|,/);
      return own === key && !ids.every(isCitable);
    }),
  );
}

/** Learns the names of the texts and speakers in rows of statistics. @param {import("./api.js").Row[]} rows @param {import("./results.js").Visit} visit */
export async function fetchNamesIn(rows, { info, signal }) {
  if ("speaker.id" in rows[0]) await fetchNames("speaker.id", info);
  if (!("id" in rows[0]) || !("title" in info.metadata)) return;
  await fetchTitles(
    rows.map(({ id }) => id),
    signal,
  );
}

/** @type {WeakMap<Info, { shortIds: Map<string, string>, sharedTitles: Set<string> }>} */
const labelling = new WeakMap();

/**
 * What a concordance line calls its text: a short id such as the BNC's, or else the title. The
 * part of the id that differs from the others stands in for a title, and beside a shared one.
 * @param {string} text @param {string | undefined} title @param {Info} info
 */
export function textLabel(text, title, info) {
  if (isCitable(text)) return text;
  const known = labelling.get(info) ?? {
    shortIds: distinctParts((info.metadata.id ?? []).map(({ value }) => value)),
    sharedTitles: new Set(
      info.metadata.title?.filter(({ texts }) => texts > 1).map(({ value }) => value),
    ),
  };
  labelling.set(info, known);
  const shortId = known.shortIds.get(text) ?? text;
  if (!title) return shortId;
  return known.sharedTitles.has(title) ? `${shortId} ${title}` : title;
}

/** Each id without the start that is not needed to tell it from the others. @param {string[]} ids */
function distinctParts(ids) {
  if (ids.length < 2) return new Map();
  const sorted = ids.toSorted();
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  let shared = 0;
  while (shared < first.length - 1 && first[shared] === last[shared]) shared++;
  // A cut falls after a separator, or among a number's leading zeros, but never inside a word.
  const cut = /^(?:.*[^\p{L}\p{N}])?(?:\p{L}*0+(?=\d*$))?/su.exec(first.slice(0, shared))?.[0];
  let parts = ids.map((id) => id.slice(cut?.length));
  while (parts.some((part) => part.length > SHORT_ID)) {
    const shorter = parts.map((part) => part.replace(/^[^_/. -]*[_/. -](?=.)/su, ""));
    if (new Set(shorter).size < ids.length || shorter.every((part, at) => part === parts[at]))
      break;
    parts = shorter;
  }
  return new Map(ids.map((id, at) => [id, parts[at]]));
}

/** @type {WeakMap<Info, Map<string, string>>} */
const shortNames = new WeakMap();

/**
 * What a concordance line calls a speaker. A long name that begins as another does is shortened
 * there, so that the part which differs shows: "Ant… Syracuse" and "Ant… Ephesus".
 * @param {string} name @param {Info} info
 */
export function speakerLabel(name, info) {
  const known =
    shortNames.get(info) ??
    withShortStarts((info.metadata["speaker.name"] ?? []).map(({ value }) => value));
  shortNames.set(info, known);
  return known.get(name) ?? name;
}

/** @param {string[]} names */
function withShortStarts(names) {
  const sorted = names.toSorted().map((name) => name.split(" "));
  const labels = sorted.map((words, at) => {
    const name = words.join(" ");
    // In sorted order, the names that share most with one are beside it.
    const shared = Math.max(
      ...[sorted[at - 1], sorted[at + 1]].map((other) =>
        words.findIndex((word, place) => word !== other?.[place]),
      ),
    );
    const short = `${[...name].slice(0, 3).join("").trim()}… ${words.slice(shared).join(" ")}`;
    const isBetter = name.length > SHORT_NAME && shared > 0 && short.length < name.length;
    return /** @type {const} */ ([name, isBetter ? short : name]);
  });
  const alike = new Map();
  for (const [, label] of labels) alike.set(label, (alike.get(label) ?? 0) + 1);
  return new Map(labels.filter(([, label]) => alike.get(label) === 1));
}
