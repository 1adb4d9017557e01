// Calls to the routes of the library.

import { NO_ANSWER, Refusal, send } from "../api.js";
import { authorization } from "../secret.js";
import { changed } from "../state.js";

/**
 * @typedef {object} ListedCorpus
 * @property {string} name
 * @property {number} texts
 * @property {number} words
 * @property {boolean} has_tags
 * @property {boolean} has_tagger
 * @property {boolean} has_folder_keys
 * @property {string | null} error Why it does not open.
 */
/**
 * @typedef {object} Library
 * @property {string} folder
 * @property {number} upload_bytes The most that an upload may hold.
 * @property {ListedCorpus[]} corpora
 * @property {string | null} bnc The corpus that a tagger would learn from.
 * @property {Upload | null} upload The latest.
 */
/**
 * @typedef {object} Upload
 * @property {string} id
 * @property {string} corpus
 * @property {"receiving" | "learning" | "reading" | "relations" | "done" | "failed" | "cancelled"} stage
 * @property {number} done
 * @property {number} total
 * @property {Report | null} report
 */
/**
 * @typedef {object} Report
 * @property {string | null} error
 * @property {number} texts
 * @property {number} words
 * @property {number} texts_added
 * @property {number} files_read
 * @property {number} seconds
 * @property {ProblemGroup[]} left_out
 * @property {ProblemGroup[]} warnings
 * @property {string[]} notes
 */
/**
 * @typedef {object} ProblemGroup
 * @property {string} code
 * @property {boolean} is_error
 * @property {number} count
 * @property {{ name: string, line: number, cause: string }[]} files The first ones.
 */

/** @param {string} method @param {string} route What follows `library`. @param {import("../state.js").Changes} [parameters] */
export async function call(method, route, parameters = {}) {
  const query = changed(new URLSearchParams(), parameters);
  return (
    await send(`library${route}?${query}`, { method, keepalive: method === "DELETE" })
  ).json();
}

/**
 * Sends one file from the disk. `fetch` would not tell how much of it has gone.
 * @param {string} route @param {import("./files.js").Chosen} chosen @param {AbortSignal} signal
 * @param {(bytes: number) => void} advance Told of each further piece that has been sent.
 * @returns {Promise<void>}
 */
export function putFile(route, { name, file }, signal, advance) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    let sent = 0;
    request.open("PUT", `api/library${route}?${new URLSearchParams({ name })}`);
    for (const header of Object.entries(authorization())) request.setRequestHeader(...header);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => {
      advance(loaded - sent);
      sent = loaded;
    };
    request.onloadend = () => {
      signal.removeEventListener("abort", abort);
      if (request.status === 200) resolve();
      else if (request.response) reject(new Refusal(request.response, request.status));
      else reject(new Error(`“${name}” could not be read or sent. ${NO_ANSWER}`));
    };
    signal.addEventListener("abort", abort);
    request.send(file);
  });
}
