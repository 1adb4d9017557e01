// Tables about the hits of a query.

import { field, groupingChoices, leastCount, menu } from "../controls.js";
import { headingPath } from "../dom.js";
import { listing } from "../results.js";
import { SELECTION, opened, picked, reading } from "../state.js";
import { attributeColumns, bars, figures, table, texts } from "../table.js";

/** @typedef {import("../results.js").View} View */

export const WITH_OPEN = { "with-open": "true" };

/** @type {View} */
export const frequency = {
  title: "Frequency",
  controls: ({ state, info }) => [menu(state, "by", "Count by", groupingChoices(info))],
  results: (visit) => {
    const { state } = visit;
    return listing(
      visit,
      "freq",
      picked(state, [...SELECTION, "by"]),
      (rows) =>
        table(
          [
            ...attributeColumns(state),
            figures("count"),
            figures("per_million"),
            bars("count", rows),
          ],
          rows,
          (row) => opened(state, row.open),
        ),
      WITH_OPEN,
    );
  },
};

const MEASURES = ["ll", "log_dice", "mi", "t"];

/** @type {View} */
export const collocates = {
  title: "Collocates",
  controls: ({ state, info }) => [
    menu(state, "by", "Count by", groupingChoices(info)),
    menu(state, "window", "Window", [
      ["5", "5 each side"],
      ["3", "3 each side"],
      ["1", "1 each side"],
      ["1,0", "1 left"],
      ["0,1", "1 right"],
      ["3,0", "3 left"],
      ["0,3", "3 right"],
    ]),
    menu(
      state,
      "sort",
      "Sort by",
      [...MEASURES, "count"].map((key) => [key, figures(key).label]),
    ),
    info.attributes.includes("c5") && field(state, "tag", "Tag", { placeholder: "NN*", size: 5 }),
    leastCount(state, 5),
  ],
  results: (visit) => {
    const { state } = visit;
    const parameters = picked(state, [...SELECTION, "by", "window", "sort", "tag", "min-count"]);
    return listing(
      visit,
      "collocates",
      parameters,
      (rows) =>
        table(
          [
            ...attributeColumns(state),
            ...["count", "expected", ...MEASURES].map(figures),
            bars(state.get("sort") ?? "ll", rows),
          ],
          rows,
          (row) => opened(state, row.open),
        ),
      WITH_OPEN,
    );
  },
};

/** @type {View} */
export const headings = {
  title: "In headings",
  results: (visit) =>
    listing(visit, "heads", picked(visit.state, SELECTION), (rows) =>
      table(
        [
          { label: "Heading", kind: "wide", cell: (row) => row.head || "(empty)" },
          texts("type", "Type"),
          texts("text", "Text"),
          { label: "Under", kind: "wide", cell: (row) => headingPath(enclosing(row)) },
        ],
        rows,
        (row) => reading(row.text, row.start),
      ),
    ),
};

/** @param {import("../api.js").Row} row @returns {string[]} */
function enclosing({ head, headings: path }) {
  return path.at(-1) === head ? path.slice(0, -1) : path;
}
