// Views of the corpus, or of a part, that need no query.

import { attributeChoices, field, groupingChoices, leastCount, menu, toggle } from "../controls.js";
import { counted, element, headingPath, invitation } from "../dom.js";
import { literal } from "../filters.js";
import { capitalised, tagMeaning, titleOf, traitName } from "../labels.js";
import { queryBox } from "../query-box.js";
import { WITH_OPEN, listing } from "../results.js";
import { PART, allCorpora, changed, link, listOf, opened, picked, reading } from "../state.js";
import { figures, keyColumn, table, texts as textColumn } from "../table.js";
import { fetchTitles } from "../titles.js";
import { countedColumns, sameNames, significanceMenu, sortedBars } from "./statistics.js";

/** @typedef {import("../results.js").View} View */
/** @typedef {import("../api.js").Row} Row */

/** @param {URLSearchParams} state */
function patternField(state) {
  return field(state, "pattern", "Like", { placeholder: "*ness", size: 9 });
}

/** The pattern is for headwords in a list of those, and else for words. @param {URLSearchParams} state */
function patternOption(state) {
  return { [listOf(state, "by")[0] === "hw" ? "hw" : "word"]: state.get("pattern") };
}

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
      patternField(state),
      classField(visit),
      leastCount(state, 1),
      !state.has("n") && toggle(state, "dispersion", "Spread over texts"),
    ];
  },
  results: (visit) => {
    const { state } = visit;
    const isNgrams = state.has("n");
    const names = [...PART, "c5", "by", "sort", "min-count", isNgrams ? "n" : "dispersion"];
    const parameters = picked(state, names, patternOption(state));
    const sorting = {
      state,
      usual: "count",
      own: { count: "count", ngram: "value" },
      hasOnlyOwn: isNgrams,
    };
    // Phrases are counted by one attribute.
    if (isNgrams) parameters.set("by", state.get("by")?.split(",")[0] ?? "word");
    return listing(
      visit,
      isNgrams ? "ngrams" : "freq",
      parameters,
      (rows) =>
        table(
          [
            ...(isNgrams ? [textColumn("ngram", "Phrase", "term")] : countedColumns(visit, rows)),
            ...["count", "per_million", "range", "dp"].filter((key) => key in rows[0]).map(figures),
            sortedBars(sorting, rows),
          ],
          rows,
          { target: (row) => opened(parameters, row.open), sorting },
        ),
      { forPage: WITH_OPEN },
    );
  },
};

/** @type {View} */
export const keywords = {
  title: "Keywords",
  controls: (visit) => [
    menu(visit.state, "by", "Count by", groupingChoices(visit.info)),
    patternField(visit.state),
    classField(visit),
    leastCount(visit.state, 1),
    significanceMenu(visit.state),
  ],
  results: async (visit) => {
    const { state } = visit;
    if (![...PART, "against", "against-corpus"].some((name) => state.has(name))) {
      return [
        invitation(
          "Choose a subcorpus with “+ Filter”, to see the words that it has more of than the rest." +
            (allCorpora().length > 1 ? " Or choose a reference corpus beside “Against”." : ""),
        ),
      ];
    }
    const names = [...PART, "against", "against-corpus", "c5", "by", "sort", "min-count", "max-p"];
    const parameters = picked(state, names, patternOption(state));
    const sorting = { state, usual: "ll", own: sameNames(["count", "ll", "log_ratio"]) };
    return listing(
      visit,
      "keywords",
      parameters,
      (rows) =>
        table(
          [
            ...countedColumns(visit, rows),
            ...[
              "count",
              "per_million",
              "against_count",
              "against_per_million",
              "ll",
              "log_ratio",
            ].map(figures),
            sortedBars(sorting, rows),
          ],
          rows,
          { target: (row) => opened(parameters, row.open), sorting },
        ),
      { forPage: WITH_OPEN },
    );
  },
};

/** A key's column, blank where there is no value. @param {string} key @param {string} [label] */
function statedColumn(key, label) {
  const column = keyColumn(key, label);
  return {
    ...column,
    kind: "described",
    cell: (/** @type {Row} */ row) => row[key] && column.cell(row),
  };
}

/** @type {View} */
export const texts = {
  title: "Texts",
  results: (visit) =>
    listing(visit, "texts", picked(visit.state, PART), (rows) => {
      const described = [
        textColumn("title", "Title", "wide"),
        textColumn("author", "Author"),
        statedColumn("type"),
        statedColumn("genre"),
        textColumn("year", "Year"),
      ];
      return table(
        [
          textColumn("text", "Text"),
          ...described.filter(({ key = "" }) => rows.some((row) => row[key])),
          figures("words"),
        ],
        rows,
        { target: (row) => reading(row.text), sorting: { state: visit.state } },
      );
    }),
};

/** Those that a table has room for. A download has them all. */
const SPEAKER_TRAITS = [
  "name",
  "sex",
  "age",
  "age_group",
  "class",
  "role",
  "party",
  "dialect",
  "occupation",
];

/** @type {View} */
export const speakers = {
  title: "Speakers",
  suits: (info) => "speaker.id" in info.metadata,
  results: (visit) =>
    listing(visit, "speakers", picked(visit.state, PART), (rows) => {
      const { state } = visit;
      const traits = SPEAKER_TRAITS.filter((trait) => rows.some((row) => row[`speaker.${trait}`]));
      const column = (/** @type {string} */ trait) =>
        statedColumn(`speaker.${trait}`, capitalised(traitName(trait)));
      const wordsOf = (/** @type {Row} */ row) =>
        picked(state, PART, {
          view: "words",
          where: [...state.getAll("where"), `speaker.id=${literal(row["speaker.id"])}`],
          "or-where": null,
        });
      return table(
        [keyColumn("speaker.id"), figures("words"), figures("texts"), ...traits.map(column)],
        rows,
        { target: wordsOf, sorting: { state, usual: "words" } },
      );
    }),
};

/** @type {View} */
export const sections = {
  title: "Sections",
  box: (visit) => queryBox(visit, "words", "Words", 'Words, or a "phrase"'),
  results: async (visit) => {
    if (!visit.state.has("words")) {
      return [
        invitation(
          "Type some words to find the chapters, articles and sections that are most about them.",
        ),
      ];
    }
    const draw = async (/** @type {Row[]} */ rows) => {
      await fetchTitles(
        rows.map(({ text }) => text),
        visit.signal,
      );
      return element("ol", { class: "sheet sections" }, rows.map(section));
    };
    return listing(visit, "search", picked(visit.state, [...PART, "words"]), draw, {
      forPage: { limit: 20 },
    });
  },
};

/** @param {Row} row */
function section({ text, headings, entry, score, snippet, highlights, start }) {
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
      link(reading(text, start), {}, headingPath([text, ...headings, ...(entry ? [entry] : [])])),
      element("small", { title: "BM25" }, `score ${score.toFixed(1)}`),
    ),
    titleOf(text) && element("small", { class: "title", dir: "auto" }, titleOf(text)),
    element("p", { dir: "auto" }, parts, characters.slice(done).join("")),
  );
}

/** @type {View} */
export const tags = {
  title: "Tags",
  suits: (info) => info.attributes.includes("c5"),
  results: (visit) => {
    const { state, info } = visit;
    const hitsOf = (/** @type {Row} */ { tag }) =>
      changed(new URLSearchParams(), { query: `[c5="${tag}"]` });
    const columns = [
      textColumn("tag", "Tag"),
      {
        key: "pos",
        label: "Word class",
        cell: (/** @type {Row} */ { pos }) => tagMeaning("pos", pos) ?? pos,
      },
      textColumn("meaning", "Meaning", "wide"),
      textColumn("examples", "Examples", "term"),
    ];
    const target = info.attributes.includes("c5") ? hitsOf : undefined;
    const draw = (/** @type {Row[]} */ rows) => [
      element(
        "p",
        { class: "note" },
        "A double tag such as NN1-VVB means that the tagger was unsure, and preferred the first.",
      ),
      table(columns, rows, { target, sorting: { state } }),
    ];
    return listing(visit, "tags", new URLSearchParams(), draw, {
      forPage: { limit: 1000 },
      sentence: ({ total }) => counted(total, "tag"),
    });
  },
};
