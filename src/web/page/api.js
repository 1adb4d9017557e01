// Calls to the server's API.
//
// The parameter `study` never reaches the server. That study's kept hits go in its place, as a
// table in the body of a POST.

import { byId } from "./dom.js";
import { authorization, keepSecret } from "./secret.js";
import { changed, inCorpus } from "./state.js";
import { loadStudy } from "./study/store.js";
import { keptTable } from "./study/table.js";

/** @typedef {Record<string, any>} Row Its keys depend on the view and on the index. */
/**
 * @typedef {object} Summary
 * @property {number} total
 * @property {string} sentence
 * @property {string[]} notes
 * @property {string[]} note_codes One for each note.
 * @property {import("./messages.js").MessagePart[][]} [note_parts] The notes with their terms apart.
 * @property {string} command
 * @property {Row[]} rows
 */
/** @typedef {Summary & Record<string, any>} Reply */
/** @typedef {{ value: string, texts: number, words: number }} Share */
/**
 * @typedef {object} Info
 * @property {number} texts
 * @property {number} tokens
 * @property {number} words
 * @property {number} sentences
 * @property {number} divs
 * @property {number} heads
 * @property {string} fingerprint
 * @property {string[]} attributes
 * @property {{ lemma?: string, tag?: string, class?: string }} roles The attribute for each.
 * @property {boolean} has_relations
 * @property {Record<string, number>} elements
 * @property {Record<string, Share[]>} metadata
 * @property {Record<string, any>} account
 */
/** @typedef {{ signal?: AbortSignal, table?: Blob | string }} Extras */

export const PAGE_ROWS = 1000;
export const DOWNLOAD_ROWS = 100_000;

/** What the server calls the body of a POST, in commands and errors. */
export const LIST_FILE = "queries.txt";
export const HITS_FILE = "hits.csv";

export const NO_ANSWER = "The server does not answer. Is bncx still running?";

export class Refusal extends Error {
  /** @param {{ error: string, error_parts?: import("./messages.js").MessagePart[], query?: string, position?: number, rows?: number[] }} body @param {number} status */
  constructor({ error, error_parts, query, position, rows = [] }, status) {
    super(error);
    this.parts = error_parts;
    this.query = query;
    this.position = position;
    /** Those of a table that fit no hit, where the header is row 1. */
    this.rows = rows;
    this.status = status;
  }

  /** Calls a posted file what the user knows it as. @param {string} file @param {string} name */
  rename(file, name) {
    const renamed = (/** @type {string} */ text) => text.replace(file, () => name);
    this.message = renamed(this.message);
    this.parts = this.parts?.map((part) => (typeof part === "string" ? renamed(part) : part));
  }
}

/** @param {string} address From `api/` on. @param {RequestInit} [options] */
export async function send(address, options) {
  const response = await fetch(`api/${address}`, { ...options, headers: authorization() }).catch(
    () => {
      throw new Error(NO_ANSWER);
    },
  );
  if (!response.ok) throw new Refusal(await response.json(), response.status);
  return response;
}

/** @param {string} operation @param {URLSearchParams} parameters @param {Extras} extras */
async function request(operation, parameters, { signal, table }) {
  const study = parameters.get("study");
  const body = study === null ? table : keptTable(await loadStudy(study));
  const address = `${operation}?${inCorpus(changed(parameters, { study: null }))}`;
  const method = body === undefined ? "GET" : "POST";
  const response = await send(address, { method, body, signal }).catch((error) => {
    if (error instanceof Refusal && body !== undefined) {
      if (operation === "count") error.rename(LIST_FILE, "your list");
      error.rename(HITS_FILE, body instanceof File ? `“${body.name}”` : "the table of coded hits");
    }
    throw error;
  });
  const warning = response.headers.get("x-bncx-warning") ?? "";
  Object.assign(byId("warning"), { textContent: warning, hidden: !warning });
  return response;
}

/**
 * @param {string} operation @param {URLSearchParams | string} parameters @param {Extras} [extras]
 * @returns {Promise<Reply>}
 */
export async function ask(operation, parameters, extras = {}) {
  const response = await request(operation, new URLSearchParams(parameters), extras);
  const reply = await response.json();
  // The banner says once, for the whole page, that the index is stale.
  return withoutNote({ rows: reply.hits, ...reply }, "stale-index");
}

/**
 * The reply less its notes that have this code.
 * @param {Reply} reply @param {string} code
 * @returns {Reply}
 */
export function withoutNote(reply, code) {
  return {
    ...reply,
    notes: reply.notes.filter((_, at) => reply.note_codes[at] !== code),
    note_codes: reply.note_codes.filter((other) => other !== code),
  };
}

/**
 * @param {string} operation @param {URLSearchParams} parameters @param {"xlsx" | "csv"} format
 * @param {Extras} [extras]
 */
export async function askFile(operation, parameters, format, extras = {}) {
  const whole = changed(parameters, { format, limit: DOWNLOAD_ROWS });
  return (await request(operation, whole, extras)).blob();
}

/** @param {string | null} [corpus] Another than the current one. @returns {Promise<Info>} */
export async function askInfo(corpus = null) {
  return (await request("info", changed(new URLSearchParams(), { corpus }), {})).json();
}

/** @returns {Promise<{ rows: import("./state.js").Corpus[], has_library: boolean }>} */
export async function askCorpora() {
  const response = await send("corpora");
  keepSecret();
  return response.json();
}
