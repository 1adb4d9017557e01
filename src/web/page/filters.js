// Conditions on the metadata of texts and speakers, as chips and a panel that adds one.

import { labelled } from "./controls.js";
import { element, figure, fill } from "./dom.js";
import { currentState, go, link, revised } from "./state.js";

/** @typedef {import("./api.js").Info} Info */

const VALUES_LISTED = 200;

/**
 * The key that is most likely to be wanted.
 * @param {Info} info
 */
export function usualKey(info) {
  return ["type", "mode", "genre"].find((key) => key in info.metadata) ?? "id";
}

/**
 * @param {URLSearchParams} state @param {string} label
 * @param {import("./state.js").Changes} without What a click on it changes.
 */
export function chip(state, label, without) {
  const attributes = { class: "chip", "aria-label": `Remove: ${label}` };
  return link(revised(state, without), attributes, element("span", {}, label), "×");
}

/** @param {URLSearchParams} state @param {string} name @param {(value: string) => string} describe */
function chips(state, name, describe) {
  const values = state.getAll(name);
  return values.map((value) => {
    return chip(state, describe(value), { [name]: values.filter((other) => other !== value) });
  });
}

/** @param {string} condition */
function inWords(condition) {
  const [, key, not, values] = /^(.*?)(!?)=(.*)$/s.exec(condition) ?? [];
  if (key === undefined) return condition;
  const list = values.replace(/\\(.)|,/gs, (_, escaped) => escaped ?? " or ");
  return `${key} ${not ? "is not" : "is"} ${list || "unstated"}`;
}

/** @param {string} value */
function literal(value) {
  return value.replace(/[\\,*]/g, "\\$&").replaceAll("..", "\\.\\.");
}

/**
 * @param {URLSearchParams} state @param {Info} info
 * @param {"where" | "against"} name @param {string} label @param {string} unfiltered
 */
export function filterBar(state, info, name, label, unfiltered) {
  const shown = [
    ...chips(state, name, inWords),
    ...(name === "where" ? chips(state, "under", (query) => `under a heading with ${query}`) : []),
  ];
  const holder = element("div", { class: "panel-holder" });
  /** @param {boolean} isOpen */
  const show = (isOpen) => {
    fill(holder, isOpen && panel(info, name));
    button.setAttribute("aria-expanded", String(isOpen));
    (holder.querySelector("select") ?? button).focus();
  };
  const button = element(
    "button",
    {
      id: `add-${name}`,
      type: "button",
      class: "quiet",
      "aria-expanded": "false",
      click: () => show(!holder.hasChildNodes()),
    },
    "+ Filter",
  );
  holder.addEventListener("keydown", (event) => event.key === "Escape" && show(false));
  return element(
    "div",
    { class: "filters" },
    element("span", { class: "label" }, label),
    shown.length ? shown : element("span", {}, unfiltered),
    button,
    holder,
  );
}

/** @param {Info} info @param {"where" | "against"} name */
function panel(info, name) {
  const group = (/** @type {string} */ label, /** @type {RegExp} */ pattern) => {
    const keys = Object.keys(info.metadata).filter((key) => pattern.test(key));
    const option = (/** @type {string} */ key) =>
      element("option", { selected: key === usualKey(info) }, key);
    return keys.length > 0 && element("optgroup", { label }, keys.map(option));
  };
  const key = element(
    "select",
    { id: `${name}-key`, change: () => listValues() },
    group("Texts", /^(?!speaker\.|div\.)/),
    group("Speakers", /^speaker\./),
    group("Divisions", /^div\./),
  );
  const relation = element(
    "select",
    { "aria-label": "Relation" },
    element("option", { value: "=" }, "is"),
    element("option", { value: "!=" }, "is not"),
  );
  const pattern = element("input", { id: `${name}-pattern`, placeholder: "W* or 1985..1993" });
  const under = element("input", { id: "under", placeholder: "a query" });
  const values = element("div", { class: "values" });

  function listValues() {
    const shares = info.metadata[key.value].filter(({ value }) => value);
    fill(
      values,
      shares
        .slice(0, VALUES_LISTED)
        .map(({ value, words }) =>
          element(
            "label",
            {},
            element("input", { type: "checkbox", value }),
            element("span", { title: value }, value),
            element("small", {}, `${figure(words)} words`),
          ),
        ),
      shares.length > VALUES_LISTED &&
        element("small", {}, `${figure(shares.length - VALUES_LISTED)} more: type them below`),
    );
  }

  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    const ticked = [...values.querySelectorAll("input")].filter((box) => box.checked);
    const list = [...ticked.map((box) => literal(box.value)), pattern.value.trim()].filter(Boolean);
    const state = revised(currentState(), {});
    if (list.length) state.append(name, `${key.value}${relation.value}${list.join(",")}`);
    if (under.value.trim()) state.append("under", under.value.trim());
    // What was typed into the search box, but not yet sent, is not lost.
    const box = document.querySelector(".search input");
    go(box instanceof HTMLInputElement ? revised(state, { [box.name]: box.value.trim() }) : state);
    document.getElementById(`add-${name}`)?.focus();
  }

  listValues();
  return element(
    "form",
    { class: "panel", submit },
    element("div", { class: "controls" }, labelled("Key", key), relation),
    values,
    element(
      "div",
      { class: "controls" },
      labelled("Or a pattern", pattern),
      name === "where" && labelled("Under a heading with", under),
      element("button", { class: "primary" }, "Apply"),
    ),
  );
}
