// Examples to click, shown until there is a query.

import { element } from "../dom.js";
import { exampleCards } from "../help.js";
import { link } from "../state.js";

/** @param {import("../results.js").Visit} visit */
export function welcome(visit) {
  const { info } = visit;
  return [
    exampleCards(visit),
    element(
      "p",
      { class: "note" },
      "The box takes either kind. ",
      info.attributes.includes("c5") &&
        link(new URLSearchParams({ view: "tags" }), {}, "The tags are explained here."),
      " Press / to reach the box, and ← → to go along a line of results.",
    ),
  ];
}
