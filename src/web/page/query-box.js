// The search box, and errors shown at their place in it.

import { Refusal } from "./api.js";
import { element } from "./dom.js";
import { noteTyped } from "./history.js";
import { worded } from "./messages.js";
import { readingBar } from "./reading.js";
import {
  NARROWING,
  TOKEN_OPTIONS,
  cleared,
  currentState,
  go,
  listOf,
  revised,
  withoutStudy,
} from "./state.js";

/**
 * @param {import("./results.js").Visit} visit @param {string} name @param {string} label
 * @param {string} placeholder
 */
export function queryBox(visit, name, label, placeholder) {
  const input = element("input", {
    id: "box",
    name,
    type: "search",
    value: visit.state.get(name) ?? "",
    placeholder,
    "aria-label": label,
    "aria-keyshortcuts": "/",
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: "false",
    input: () => noteTyped(input.value.trim()),
  });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    noteTyped(input.value.trim());
    go(withTypedQuery(visit));
  };
  const form = element(
    "form",
    { class: "search", role: "search", submit },
    input,
    element("button", { id: "submit", class: "primary" }, "Search"),
  );
  return name === "query" ? element("div", {}, form, readingBar(visit)) : form;
}

/** The address with what is in the search box now. @param {import("./results.js").Visit} visit */
export function withTypedQuery(visit) {
  const state = currentState();
  const box = document.getElementById("box");
  const isNew = box instanceof HTMLInputElement && box.value.trim() !== (state.get(box.name) ?? "");
  return revised(state, isNew ? { ...forNewQuery(visit), [box.name]: box.value.trim() } : {});
}

/**
 * The subcorpus and the view stay. The steps, the slots and the codes were those of the old hits.
 * @param {import("./results.js").Visit} visit @returns {import("./state.js").Changes}
 */
function forNewQuery({ state, info, study }) {
  const lasts = (/** @type {string} */ name) =>
    info.attributes.includes(name) || name in info.roles || Object.hasOwn(info.metadata, name);
  return {
    ...withoutStudy(state, study),
    ...cleared([...NARROWING, ...TOKEN_OPTIONS, "slot", "order-by", "relation"]),
    by: listOf(state, "by").filter(lasts).join(","),
    view: state.get("view") === "code" ? null : state.get("view"),
  };
}

/** @param {unknown} error */
export function errorNotice(error) {
  const message = error instanceof Error ? error.message : String(error);
  const notice = element(
    "div",
    { class: "error", role: "alert" },
    element("p", {}, worded((error instanceof Refusal && error.parts) || [message])),
  );
  if (error instanceof Refusal && error.query !== undefined && error.position !== undefined) {
    // The server counts characters, where a JavaScript string counts UTF-16 units.
    const characters = [...error.query];
    const before = characters.slice(0, error.position).join("");
    const [faulty = " ", ...after] = characters.slice(error.position);
    notice.prepend(element("pre", {}, before, element("mark", {}, faulty), after.join("")));
    const box = document.getElementById("box");
    if (box instanceof HTMLInputElement && box.value === error.query) {
      box.setAttribute("aria-invalid", "true");
      box.focus();
      box.setSelectionRange(before.length, before.length);
    }
  }
  return notice;
}
