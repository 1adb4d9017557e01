// Where the hits of a query lie: among the values of a key, and within each text.

import { menu } from "../controls.js";
import { element, figure } from "../dom.js";
import { usualKey } from "../filters.js";
import { listing } from "../results.js";
import { SELECTION, opened, picked } from "../state.js";
import { bars, figures, table, texts } from "../table.js";
import { WITH_OPEN } from "./statistics.js";

/** @typedef {import("../results.js").View} View */

/** @type {View} */
export const distribution = {
  title: "Distribution",
  controls: ({ state, info }) => [
    menu(
      state,
      "by",
      "Across",
      Object.keys(info.metadata).map((key) => [key, key]),
      usualKey(info),
    ),
    menu(state, "sort", "Sort by", [
      ["value", "Name"],
      ["per_million", "Per million"],
      ["count", "Count"],
    ]),
  ],
  results: (visit) => {
    const { state, info } = visit;
    const by = state.get("by") ?? usualKey(info);
    return listing(
      visit,
      "distribution",
      picked(state, [...SELECTION, "sort"], { by }),
      (rows) =>
        table(
          [
            { label: by, kind: "term", cell: (row) => Object.values(row)[0] || "(unstated)" },
            { ...bars("per_million", rows), kind: "chart main" },
            figures("per_million"),
            figures("count"),
            { ...figures("words"), label: "Words searched" },
          ],
          rows,
          (row) => opened(state, row.open),
        ),
      WITH_OPEN,
    );
  },
};

/** @type {View} */
export const dispersion = {
  title: "Dispersion",
  results: (visit) =>
    listing(
      visit,
      "dispersion",
      picked(visit.state, SELECTION),
      (rows) => {
        const most = rows.reduce((highest, row) => Math.max(highest, ...row.plot), 1);
        return table(
          [
            texts("text", "Text"),
            {
              label: "Title",
              kind: "clipped",
              cell: ({ title }) => element("span", { title }, title),
            },
            {
              label: "From its start to its end",
              kind: "chart main",
              cell: (row) => strip(row.plot, most),
            },
            figures("count"),
            figures("per_million"),
          ],
          rows,
          (row) => opened(visit.state, row.open),
        );
      },
      WITH_OPEN,
    ),
};

/** @param {number[]} bins The hits in each equal stretch of a text. @param {number} most */
function strip(bins, most) {
  const label = `Hits in ${bins.filter(Boolean).length} of ${bins.length} stretches`;
  return element(
    "span",
    { class: "strip", role: "img", "aria-label": label, "--bins": bins.length },
    bins.map(
      (hits, at) =>
        hits > 0 && element("i", { title: figure(hits), "--at": at, "--share": hits / most }),
    ),
  );
}
