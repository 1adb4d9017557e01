// The corpora of the library, each of which can be opened, added to, renamed and deleted.

import { askCorpora } from "../api.js";
import { labelled } from "../controls.js";
import { addressOf } from "../corpus-menu.js";
import { announce, button, counted, element, fill, opener } from "../dom.js";
import { withCode } from "../messages.js";
import { errorNotice } from "../query-box.js";
import { studiesOf } from "../study/store.js";
import { call } from "./requests.js";

/** @typedef {import("./requests.js").ListedCorpus} ListedCorpus */
/** @typedef {{ addTo: (corpus: ListedCorpus) => void, redraw: () => Promise<void> }} Actions */

/** @param {ListedCorpus[]} corpora @param {Actions} [actions] There are none while a build is at work. */
export function corpusList(corpora, actions) {
  const row = (/** @type {ListedCorpus} */ corpus, /** @type {number} */ place) => {
    const { name, error } = corpus;
    const tags = corpus.has_tagger ? "model-labelled tags" : corpus.has_tags ? "tagged" : "no tags";
    const size = `${counted(corpus.words, "word")} in ${counted(corpus.texts, "text")} · ${tags}`;
    return element(
      "li",
      {},
      element(
        "div",
        { class: "described" },
        element(
          error ? "strong" : "a",
          { href: !error && addressOf({ corpus: name }), dir: "auto" },
          name,
        ),
        error ? element("small", { class: "fault" }, withCode(error)) : element("small", {}, size),
      ),
      actions && changes(corpus, place, actions),
    );
  };
  return element("ul", { class: "sheet corpora", "aria-label": "Corpora" }, corpora.map(row));
}

/** @param {ListedCorpus} corpus @param {number} place @param {Actions} actions */
function changes(corpus, place, { addTo, redraw }) {
  const { name } = corpus;
  const holder = element("div", { class: "panel-holder" });

  /**
   * A panel that asks before it makes a change, and shows why if that fails.
   * @param {import("../dom.js").Child[]} content @param {() => Promise<unknown>} change @param {string} outcome
   */
  function asking(content, change, outcome) {
    const fault = element("div", { class: "panel-holder" });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      change()
        .then(redraw)
        .then(
          () => announce(outcome),
          (error) => fill(fault, errorNotice(error)),
        );
    };
    return element("form", { class: "panel controls", submit }, content, fault);
  }

  const renaming = () => {
    const field = element("input", {
      id: `new-name-${place}`,
      value: name,
      required: true,
      maxlength: 80,
    });
    return asking(
      [
        labelled("New name", field),
        element("button", { class: "primary" }, "Rename"),
        button("Cancel", () => rename.click()),
      ],
      () => call("POST", "/rename", { corpus: name, name: field.value }),
      "Renamed",
    );
  };
  const deleting = () =>
    asking(
      [
        element(
          "p",
          {},
          `Delete “${name}” from the library? That cannot be undone. Your own files stay where they are.`,
          codedHitsNotice(name),
        ),
        button("Keep it", () => remove.click()),
        element("button", { class: "danger" }, "Delete it"),
      ],
      () => call("POST", "/delete", { corpus: name }),
      "Deleted",
    );
  const rename = opener(`rename-${place}`, "Rename…", holder, renaming);
  const remove = opener(`delete-${place}`, "Delete…", holder, deleting);
  const add = !corpus.error && button("Add to it…", () => addTo(corpus), { class: "quiet" });
  return [
    element("div", { class: "actions", role: "group", "aria-label": name }, add, rename, remove),
    holder,
  ];
}

/** Says what becomes of a corpus's coded hits, once it is known to have some. @param {string} name */
function codedHitsNotice(name) {
  const notice = element("span", { id: "coded-hits", role: "status" });
  const tell = async () => {
    const corpus = (await askCorpora()).rows.find((other) => other.name === name);
    const { length } = corpus ? await studiesOf(corpus.key) : [];
    if (length === 0) return;
    notice.textContent = ` You have coded ${counted(length, "set")} of hits in it. The lines and codes stay in this browser, under “Coding” in any other corpus.`;
  };
  // A browser that stores nothing has no coded hits, and can still delete a corpus.
  tell().catch(() => {});
  return notice;
}
