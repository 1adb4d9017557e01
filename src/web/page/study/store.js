// Keeps studies in the browser's IndexedDB, each with the key of its corpus.

import { allCorpora, currentCorpus } from "../state.js";

/**
 * A study that was stored before a server could have several corpora names none.
 * @typedef {import("./model.js").Study & { corpus?: string, corpusName?: string }} Study
 */

const STORE = "studies";

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** Studies with work that could not be stored. They last as long as the page. @type {Map<string, Study>} */
const unstored = new Map();
let changesUnderWay = 0;
addEventListener(
  "beforeunload",
  (event) => (changesUnderWay > 0 || unstored.size > 0) && event.preventDefault(),
);

/** @returns {Promise<IDBDatabase>} */
function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("bncx", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "id" });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(failure(request.error));
  });
}

/** @param {DOMException | null} cause */
function failure(cause) {
  return new Error(
    `The browser cannot keep this work: ${cause?.message || cause?.name || "it gives no reason"}`,
  );
}

/**
 * Settles once the transaction is complete, with the result of the request that `work` returns.
 * @template T
 * @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => IDBRequest<T>} work
 * @returns {Promise<T>}
 */
async function transact(mode, work) {
  const transaction = (await (database ??= open())).transaction(STORE, mode);
  const request = work(transaction.objectStore(STORE));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(failure(transaction.error));
  });
}

/** @param {Study | undefined} study */
function found(study) {
  if (study) return study;
  throw new Error("This browser does not have that study. Load its saved table under “Coding”.");
}

/** @returns {Promise<Study[]>} */
function storedStudies() {
  return transact("readonly", (store) => store.getAll());
}

/** The server's corpus that a study names, if there is one. @param {Study} study */
function corpusNamedBy(study) {
  return allCorpora().find(({ key }) => key === study.corpus);
}

/** A study that names no corpus belongs to the server's first. @param {Study} study */
function isOfCurrentCorpus(study) {
  return (study.corpus ?? allCorpora().at(0)?.key) === currentCorpus().key;
}

/** The studies of the current corpus. */
export async function allStudies() {
  return (await storedStudies()).filter(isOfCurrentCorpus);
}

/** The studies of any corpus. @param {string} key */
export async function studiesOf(key) {
  return (await storedStudies()).filter(({ corpus }) => corpus === key);
}

/** The studies whose corpus has gone or has another name. They open in any, so that no work is lost. */
export async function strayStudies() {
  const isStray = (/** @type {Study} */ study) =>
    !isOfCurrentCorpus(study) && !corpusNamedBy(study);
  return (await storedStudies()).filter(isStray);
}

/** @param {string} id */
export async function loadStudy(id) {
  const stored = await transact("readonly", (store) => store.get(id));
  const study = structuredClone(unstored.get(id)) ?? found(stored);
  const own = corpusNamedBy(study);
  if (own && own !== currentCorpus()) {
    throw new Error(`That study belongs to the corpus “${own.name}”. Open it there.`);
  }
  return study;
}

/** @param {Study} study */
export async function addStudy(study) {
  const { key, name } = currentCorpus();
  await transact("readwrite", (store) => store.add({ ...study, corpus: key, corpusName: name }));
  // Without this, a browser that is short of room may clear the store. It is free to refuse.
  navigator.storage?.persist().catch(() => {});
}

/** @param {string} id */
export function deleteStudy(id) {
  unstored.delete(id);
  return transact("readwrite", (store) => store.delete(id));
}

/**
 * Changes the study as it is stored now, so that two tabs do not undo each other's work. If that
 * fails, the changed study is held in memory, and the next change tries to store it all.
 * @param {string} id @param {(study: Study) => void} change
 */
export async function changeStudy(id, change) {
  changesUnderWay++;
  try {
    const stored = await transact("readwrite", (store) => {
      const request = store.get(id);
      request.onsuccess = () => {
        const study = unstored.get(id) ?? request.result;
        if (!study) return;
        change(study);
        unstored.set(id, study);
        store.put(study);
      };
      return request;
    });
    const study = found(unstored.get(id) ?? stored);
    unstored.delete(id);
    return study;
  } finally {
    changesUnderWay--;
  }
}

/** @param {string} id */
export function isStored(id) {
  return !unstored.has(id);
}
