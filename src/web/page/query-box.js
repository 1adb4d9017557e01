// The search box, and errors shown at their place in it.

import { Refusal } from "./api.js";
import { element } from "./dom.js";
import { REFINEMENT, TOKEN_OPTIONS, cleared, currentState, go, revised } from "./state.js";

/**
 * @param {URLSearchParams} state @param {"query" | "words"} name @param {string} label
 * @param {string} placeholder
 */
export function queryBox(state, name, label, placeholder) {
  const input = element("input", {
    id: "box",
    name,
    type: "search",
    value: state.get(name) ?? "",
    placeholder,
    "aria-label": label,
    "aria-keyshortcuts": "/",
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: "false",
  });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const unrefined = cleared([...REFINEMENT, ...TOKEN_OPTIONS]);
    go(revised(currentState(), { ...unrefined, [name]: input.value.trim() }));
  };
  return element(
    "form",
    { class: "search", role: "search", submit },
    input,
    element("button", { id: "submit", class: "primary" }, "Search"),
  );
}

/** @param {unknown} error */
export function errorNotice(error) {
  const message = error instanceof Error ? error.message : String(error);
  const notice = element(
    "div",
    { class: "error", role: "alert" },
    element("p", {}, withCode(message)),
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

/**
 * The server's messages quote with backticks.
 * @param {string} message
 */
export function withCode(message) {
  const sentence = message.charAt(0).toUpperCase() + message.slice(1);
  return sentence.split(/`([^`]+)`/).map((part, at) => (at % 2 ? element("code", {}, part) : part));
}
