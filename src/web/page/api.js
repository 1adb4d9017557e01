// Calls to the server's JSON API.

import { byId } from "./dom.js";

/** @typedef {Record<string, any>} Row Its keys depend on the view and on the index. */
/**
 * @typedef {object} Summary
 * @property {number} total
 * @property {string} sentence
 * @property {string[]} notes
 * @property {Row[]} rows
 */
/** @typedef {Summary & Record<string, any>} Reply */
/** @typedef {{ value: string, texts: number, words: number }} Share */
/**
 * @typedef {object} Info
 * @property {number} texts
 * @property {number} words
 * @property {number} sentences
 * @property {number} heads
 * @property {string[]} attributes
 * @property {Record<string, Share[]>} metadata
 */

export const PAGE_ROWS = 1000;
export const DOWNLOAD_ROWS = 100_000;

export class Refusal extends Error {
  /** @param {{ error: string, query?: string, position?: number }} body */
  constructor({ error, query, position }) {
    super(error);
    this.query = query;
    this.position = position;
  }
}

/** @param {string} view @param {URLSearchParams | string} parameters @param {AbortSignal} [signal] */
async function fetchJson(view, parameters, signal) {
  const response = await fetch(`api/${view}?${parameters}`, { signal }).catch(() => {
    throw new Error("The server does not answer. Is bncx serve still running?");
  });
  const body = await response.json();
  if (!response.ok) throw new Refusal(body);
  const warning = response.headers.get("x-bncx-warning") ?? "";
  Object.assign(byId("warning"), { textContent: warning, hidden: !warning });
  // The banner says it once for the whole page.
  body.notes &&= body.notes.filter((/** @type {string} */ note) => note !== warning);
  return body;
}

/**
 * @param {string} view @param {URLSearchParams | string} parameters @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
export async function ask(view, parameters, signal) {
  const reply = await fetchJson(view, parameters, signal);
  return { rows: reply.hits, ...reply };
}

/** @returns {Promise<Info>} */
export function askInfo() {
  return fetchJson("info", "");
}
