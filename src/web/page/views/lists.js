// Views of the corpus, or of a part, that need no query.

import { ask } from "../api.js";
import { attributeChoices, field, groupingChoices, leastCount, menu, toggle } from "../controls.js";
import { element, headingPath } from "../dom.js";
import { download, listing } from "../results.js";
import { PART, changed, link, opened, picked, reading } from "../state.js";
import { attributeColumns, bars, figures, table, texts as textColumn } from "../table.js";
import { WITH_OPEN } from "./statistics.js";

/** @typedef {import("../results.js").View} View */
/** @typedef {import("../api.js").Row} Row */

/** @param {string} text */
const invitation = (text) => [element("p", { class: "sheet empty" }, text)];

/** @param {import("../results.js").Visit} visit */
function classField({ state, info }) {
  return (
    info.attributes.includes("c5") && field(state, "c5", "Tag", { placeholder: "AJ*", size: 5 })
  );
}

/** @type {View} */
export const words = {
  title: "Word lists",
  controls: (visit) => {
    const { state, info } = visit;
    return [
      menu(state, "n", "List", [
        ["", "Single words"],
        ["2", "Pairs"],
        ["3", "Threes"],
        ["4", "Fours"],
        ["5", "Fives"],
      ]),
      menu(state, "by", "Count by", (state.has("n") ? attributeChoices : groupingChoices)(info)),
      classField(visit),
      leastCount(state, 1),
      !state.has("n") && toggle(state, "dispersion", "Spread over texts"),
    ];
  },
  results: (visit) => {
    const { state } = visit;
    const isNgrams = state.has("n");
    const parameters = picked(state, [
      ...PART,
      "c5",
      "by",
      "min-count",
      isNgrams ? "n" : "dispersion",
    ]);
    // Phrases are counted by one attribute.
    if (isNgrams) parameters.set("by", state.get("by")?.split(",")[0] ?? "word");
    return listing(
      visit,
      isNgrams ? "ngrams" : "freq",
      parameters,
      (rows) =>
        table(
          [
            ...(isNgrams ? [textColumn("ngram", "Phrase", "term")] : attributeColumns(state)),
            ...["count", "per_million", "range", "dp"].filter((key) => key in rows[0]).map(figures),
            bars("count", rows),
          ],
          rows,
          (row) => opened(state, row.open),
        ),
      WITH_OPEN,
    );
  },
};

/** @type {View} */
export const keywords = {
  title: "Keywords",
  controls: (visit) => [
    menu(visit.state, "by", "Count by", groupingChoices(visit.info)),
    menu(
      visit.state,
      "sort",
      "Sort by",
      ["ll", "log_ratio", "count"].map((key) => [key, figures(key).label]),
    ),
    classField(visit),
    leastCount(visit.state, 1),
  ],
  results: async (visit) => {
    const { state } = visit;
    if (![...PART, "against"].some((name) => state.has(name))) {
      return invitation(
        "Choose a part with “+ Filter”, to see the words that it has more of than the rest.",
      );
    }
    const parameters = picked(state, [...PART, "against", "c5", "by", "sort", "min-count"]);
    return listing(
      visit,
      "keywords",
      parameters,
      (rows) =>
        table(
          [
            ...attributeColumns(state),
            ...[
              "count",
              "per_million",
              "against_count",
              "against_per_million",
              "ll",
              "log_ratio",
            ].map(figures),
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
export const texts = {
  title: "Texts",
  results: (visit) =>
    listing(visit, "texts", picked(visit.state, PART), (rows) => {
      const described = [
        textColumn("title", "Title", "wide"),
        textColumn("author", "Author"),
        textColumn("type", "Type"),
        textColumn("genre", "Genre"),
        textColumn("year", "Year"),
      ];
      return table(
        [
          textColumn("text", "Text"),
          ...described.filter(({ cell }) => rows.some(cell)),
          figures("words"),
        ],
        rows,
        (row) => reading(row.text),
      );
    }),
};

/** @type {View} */
export const sections = {
  title: "Sections",
  results: async (visit) => {
    if (!visit.state.has("words")) {
      return invitation(
        "Type some words to find the chapters, articles and sections that are most about them.",
      );
    }
    const draw = (/** @type {Row[]} */ rows) =>
      element("ol", { class: "sheet sections" }, rows.map(section));
    return listing(visit, "search", picked(visit.state, [...PART, "words"]), draw, { limit: 20 });
  },
};

/** @param {Row} row */
function section({ text, headings, score, snippet, highlights, start }) {
  const characters = [...snippet];
  const parts = [];
  let done = 0;
  for (const [from, to] of highlights) {
    if (to <= done) continue;
    const marked = characters.slice(Math.max(from, done), to).join("");
    parts.push(characters.slice(done, from).join(""), element("mark", {}, marked));
    done = to;
  }
  return element(
    "li",
    {},
    element(
      "header",
      {},
      link(reading(text, start), {}, headingPath([text, ...headings])),
      element("small", { title: "BM25" }, `score ${score.toFixed(1)}`),
    ),
    element("p", {}, parts, characters.slice(done).join("")),
  );
}

/** @type {View} */
export const tags = {
  title: "Tags",
  results: async ({ info, signal }) => {
    const { rows, total } = await ask("tags", "limit=1000", signal);
    const hitsOf = (/** @type {Row} */ { tag }) =>
      changed(new URLSearchParams(), { query: `[c5="${tag}"]` });
    const columns = [
      textColumn("tag", "Tag"),
      textColumn("pos", "Word class"),
      textColumn("meaning", "Meaning", "wide"),
      textColumn("examples", "Examples", "term"),
    ];
    return [
      element(
        "div",
        { class: "summary" },
        element(
          "p",
          { id: "summary" },
          element("strong", {}, "The C5 tagset"),
          ": a double tag such as NN1-VVB means that the tagger was unsure, and preferred the first",
        ),
        download("tags", new URLSearchParams(), total),
      ),
      table(columns, rows, info.attributes.includes("c5") ? hitsOf : undefined),
    ];
  },
};
