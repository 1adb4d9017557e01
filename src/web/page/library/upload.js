// Sends an upload's files and follows its build, with a progress bar and a way to cancel.

import { announce, button, element } from "../dom.js";
import { bytesIn, sizeInWords } from "./files.js";
import { call, putFile } from "./requests.js";

/** @typedef {import("./files.js").Chosen} Chosen */
/** @typedef {import("./requests.js").Upload} Upload */
/** @typedef {{ options: import("../state.js").Changes, texts: Chosen[], metadata: Chosen[] }} Order */

const FILES_AT_ONCE = 4;
const POLL_MS = 150;
/** @type {Record<string, string | undefined>} */
const AT_WORK = {
  learning: "Learning the BNC’s tags",
  reading: "Reading and indexing",
  relations: "Finding grammatical relations",
};

/** @param {Upload} upload */
export const isBuilding = ({ stage }) => stage in AT_WORK;

/** Asks the server to take an upload, which it refuses if it is past the limit. @param {Order} order @returns {Promise<Upload>} */
export function begin({ options, texts, metadata }) {
  const all = [...texts, ...metadata];
  return call("POST", "/uploads", { ...options, bytes: bytesIn(all), files: all.length });
}

/**
 * A panel that shows the work, and the upload as it ends.
 * @param {Upload} upload @param {Order} [order] Its files, unless its build has already begun.
 */
export function follow(upload, order) {
  const route = `/uploads/${upload.id}`;
  const sending = new AbortController();
  const label = element("span", { id: "stage" });
  const detail = element("span");
  const bar = element("progress", { "aria-labelledby": "stage" });
  const giveUp = () => {
    sending.abort();
    // If the server does not answer, the work that is under way fails with that cause.
    return call("DELETE", route).catch(() => {});
  };
  const cancel = button("Cancel", () => {
    Object.assign(cancel, { disabled: true, textContent: "Cancelling…" });
    return giveUp();
  });

  /** @param {string} stage @param {number} done @param {number} total @param {string} [amount] */
  function show(stage, done, total, amount) {
    if (label.textContent !== stage) announce(stage);
    label.textContent = stage;
    // A stage ends with work that has no measure, so a full bar would seem to hang.
    const isMeasured = done < total;
    if (isMeasured) bar.value = done / total;
    else bar.removeAttribute("value");
    detail.textContent = amount ?? (isMeasured ? `${Math.floor((100 * done) / total)}%` : "");
  }

  /** @param {Order} order */
  async function sendFiles({ texts, metadata }) {
    const total = bytesIn([...texts, ...metadata]);
    let sent = 0;
    const advance = (/** @type {number} */ bytes) => {
      sent += bytes;
      show("Copying the files", sent, total, `${sizeInWords(sent)} of ${sizeInWords(total)}`);
    };
    advance(0);
    for (const [role, files] of Object.entries({ metadata, texts })) {
      const waiting = files.values();
      const sendEach = async () => {
        for (const file of waiting)
          await putFile(`${route}/${role}`, file, sending.signal, advance);
      };
      await Promise.all(Array.from({ length: FILES_AT_ONCE }, sendEach));
    }
  }

  /** @returns {Promise<Upload>} */
  async function run() {
    let now = upload;
    if (order) {
      // Leaving the page ends the copying, though not a build.
      const copying = new AbortController();
      addEventListener("beforeunload", (event) => event.preventDefault(), {
        signal: copying.signal,
      });
      addEventListener("pagehide", giveUp, { signal: copying.signal });
      try {
        await sendFiles(order);
        now = await call("POST", `${route}/build`);
      } catch (error) {
        const wasCancelled = sending.signal.aborted;
        await giveUp();
        if (!wasCancelled) throw error;
        now = await call("GET", route);
      } finally {
        copying.abort();
      }
    }
    while (isBuilding(now)) {
      show(AT_WORK[now.stage] ?? "", now.done, now.total);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      now = await call("GET", route);
    }
    return now;
  }

  const panel = element(
    "section",
    { id: "progress", class: "sheet", tabindex: -1, "aria-labelledby": "progress-title" },
    element("h2", { id: "progress-title" }, `Indexing “${upload.corpus}”`),
    element("p", { class: "stage" }, label, detail),
    bar,
    element("div", { class: "buttons" }, cancel),
  );
  return { panel, ended: run() };
}
