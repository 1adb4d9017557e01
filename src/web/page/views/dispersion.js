// Where the hits of a query lie within each text.

import { element, figure } from "../dom.js";
import { learnNames } from "../labels.js";
import { WITH_OPEN, hitsSentence, listing } from "../results.js";
import { SELECTION, opened, picked } from "../state.js";
import { figures, table, titled } from "../table.js";

/** @type {import("../results.js").View} */
export const dispersion = {
  title: "Dispersion",
  help: "Each strip is one text from its start to its end, and each mark is a stretch of it that has hits. A darker mark has more.",
  results: (visit) =>
    listing(
      visit,
      "dispersion",
      picked(visit.state, SELECTION),
      (rows) => {
        learnNames("id", rows);
        const most = rows.reduce((highest, row) => Math.max(highest, ...row.plot), 1);
        return table(
          [
            { key: "text", label: "Text", kind: "value", cell: ({ text }) => titled(text) },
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
      { forPage: WITH_OPEN, sentence: hitsSentence },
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
