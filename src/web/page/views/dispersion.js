// Where the hits of a query lie within each text.

import { element, figure } from "../dom.js";
import { WITH_OPEN, listing } from "../results.js";
import { SELECTION, opened, picked } from "../state.js";
import { figures, table, texts } from "../table.js";

/** @type {import("../results.js").View} */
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
              key: "title",
              label: "Title",
              kind: "clipped",
              cell: ({ title }) => element("span", { title, dir: "auto" }, title),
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
          {
            target: (row) => opened(visit.state, row.open),
            sorting: { state: visit.state, usual: "count" },
          },
        );
      },
      { forPage: WITH_OPEN },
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
