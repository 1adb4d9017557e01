// Subcorpora that the reader has named. The browser keeps the choices that make each one.

import { subcorpusInWords } from "./conditions.js";
import { labelled } from "./controls.js";
import { button, element } from "./dom.js";
import { withTypedQuery } from "./query-box.js";
import { PART, changed, currentState, go, picked } from "./state.js";
import { storeList, storedList } from "./stored.js";

/** @typedef {{ name: string, address: string }} Subcorpus */
/** @typedef {import("./results.js").Visit} Visit */

const SUBCORPORA = "subcorpora";

/** @returns {Subcorpus[]} */
const allSubcorpora = () => storedList(SUBCORPORA);

/** The same choices give the same text, in whatever order they were made. @param {URLSearchParams} state */
function addressOf(state) {
  return String(new URLSearchParams([...picked(state, PART)].sort()));
}

/** The name that the reader gave to this subcorpus, if any. @param {URLSearchParams} state */
export function subcorpusName(state) {
  const address = addressOf(state);
  return allSubcorpora().find((known) => known.address === address)?.name;
}

/** @param {Subcorpus} subcorpus @param {HTMLElement} chooser @param {HTMLElement[]} actions */
function item({ address }, chooser, ...actions) {
  const choices = element("small", {}, subcorpusInWords(new URLSearchParams(address)));
  return element("li", {}, chooser, choices, actions);
}

/** Lists the named subcorpora, and names the current one. @param {Visit} visit */
export function subcorporaPanel(visit) {
  const all = allSubcorpora();
  const address = addressOf(visit.state);
  const fault = element("p", { class: "fault", role: "alert" });
  /** @param {Subcorpus[]} list */
  const store = (list) => {
    if (!storeList(SUBCORPORA, list)) {
      fault.textContent = "The browser cannot keep this. Bookmark the address instead.";
      return;
    }
    document.getElementById("show-subcorpora")?.focus();
    go(currentState());
  };
  /** @param {Subcorpus} subcorpus */
  const use = (subcorpus) => {
    const own = new URLSearchParams(subcorpus.address);
    const choices = Object.fromEntries(PART.map((name) => [name, own.getAll(name)]));
    go(changed(withTypedQuery(visit), choices));
  };
  const name = element("input", { id: "subcorpus-name", required: true, pattern: ".*\\S.*" });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const named = { name: name.value.trim(), address };
    const others = allSubcorpora().filter((known) => known.address !== address);
    if (others.some((known) => known.name === named.name)) {
      fault.textContent = `Another subcorpus is called “${named.name}”.`;
    } else {
      store([...others, named].sort((a, b) => a.name.localeCompare(b.name)));
    }
  };
  /** @param {Subcorpus} subcorpus */
  const line = (subcorpus) =>
    item(
      subcorpus,
      button(subcorpus.name, () => use(subcorpus)),
      button(
        "Delete",
        () => store(allSubcorpora().filter((other) => other.name !== subcorpus.name)),
        {
          class: "quiet",
          "aria-label": `Delete ${subcorpus.name}`,
        },
      ),
    );
  return element(
    "div",
    { class: "panel saved" },
    address
      ? element(
          "form",
          { class: "controls", submit },
          labelled("Name this subcorpus", name),
          element("button", { class: "primary" }, "Save"),
        )
      : element("p", {}, "Choose a subcorpus with “+ Filter”, and then give it a name here."),
    fault,
    all.length > 0 && element("ul", { "aria-label": "Your subcorpora" }, all.map(line)),
  );
}

/** The named subcorpora that can be a reference: those that are made of plain filters. */
export function referenceSubcorpora() {
  const isPlain = (/** @type {Subcorpus} */ { address }) =>
    [...new URLSearchParams(address).keys()].every((name) => name === "where");
  return allSubcorpora().filter(isPlain);
}

/** @param {Visit} visit */
export function referencePanel(visit) {
  /** @param {Subcorpus} subcorpus */
  const line = (subcorpus) => {
    const against = new URLSearchParams(subcorpus.address).getAll("where");
    return item(
      subcorpus,
      button(subcorpus.name, () => go(changed(withTypedQuery(visit), { against }))),
    );
  };
  return element(
    "div",
    { class: "panel saved" },
    element("ul", { "aria-label": "Your subcorpora" }, referenceSubcorpora().map(line)),
  );
}
