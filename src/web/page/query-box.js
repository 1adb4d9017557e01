// The search box, and errors shown at their place in it.

import { Refusal } from "./api.js";
import { element } from "./dom.js";
import { capitalised } from "./labels.js";
import {
  NARROWING,
  TOKEN_OPTIONS,
  cleared,
  currentState,
  go,
  link,
  listOf,
  revised,
  withoutStudy,
} from "./state.js";

/** The page's names for the parameters that the server's messages mention. */
const CONTROLS = new Map([
  ["`min-count`", "“Seen at least”"],
  ["`max-p`", "“Significant at”"],
  ["`/api/info`", "“About the corpus”"],
  ["`/api/tags`", "“Tags”"],
  ["`/api/texts`", "“Texts”"],
]);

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
  });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    go(withTypedQuery(visit));
  };
  return element(
    "form",
    { class: "search", role: "search", submit },
    input,
    element("button", { id: "submit", class: "primary" }, "Search"),
  );
}

/** The address with what is in the search box now. @param {import("./results.js").Visit} visit */
export function withTypedQuery(visit) {
  const state = currentState();
  const box = document.getElementById("box");
  const isNew = box instanceof HTMLInputElement && box.value.trim() !== (state.get(box.name) ?? "");
  return revised(state, isNew ? { ...forNewQuery(visit), [box.name]: box.value.trim() } : {});
}

/**
 * The part and the view stay. The steps, the slots and the codes were those of the old hits.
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
  const sentence = capitalised(message.replace(/`[^`]+`/g, (name) => CONTROLS.get(name) ?? name));
  return sentence.split(/`([^`]+)`/).map((part, at) => (at % 2 ? quoted(part) : part));
}

/** An option that a message suggests is a link that sets it. @param {string} text */
function quoted(text) {
  const code = element("code", {}, text);
  const [, name, value] = /^(against|by|strategy|ambiguous|syntax|max-p)=(.+)$/s.exec(text) ?? [];
  return name ? link(revised(currentState(), { [name]: value }), {}, code) : code;
}
