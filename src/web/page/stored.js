// Small lists that the browser keeps for each corpus, such as the history of queries.

import { currentCorpus } from "./state.js";

/** @param {string} name */
const keyOf = (name) => `bncx ${name} ${currentCorpus().key}`;

/** It is empty if the browser keeps nothing. @param {string} name @returns {any[]} */
export function storedList(name) {
  try {
    const list = JSON.parse(localStorage.getItem(keyOf(name)) ?? "[]");
    return Array.isArray(list) ? list : [];
  } catch {
    return [];
  }
}

/** Returns whether the browser kept it. @param {string} name @param {unknown[]} list */
export function storeList(name, list) {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(list));
    return true;
  } catch {
    return false;
  }
}
