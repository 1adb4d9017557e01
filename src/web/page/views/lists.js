// The lists of a corpus's texts, speakers, sections and tags.

import { literal } from "../conditions.js";
import { counted, element, headingPath, invitation } from "../dom.js";
import { capitalised, isCitable, keyName, nameOf, tagMeaning, traitName } from "../labels.js";
import { queryBox } from "../query-box.js";
import { listing } from "../results.js";
import { PART, changed, link, picked, reading } from "../state.js";
import { figures, keyColumn, table, texts as textColumn } from "../table.js";
import { fetchTitles } from "../titles.js";

/** @typedef {import("../results.js").View} View */
/** @typedef {import("../api.js").Row} Row */

/** A table of texts has room for this many of the corpus's categories. A download has them all. */
const TEXT_COLUMNS = 5;
const LONGEST_VALUE = 40;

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
  help: "These are the texts of the subcorpus. A click opens one for reading, and the download has all their metadata.",
  results: (visit) =>
    listing(visit, "texts", picked(visit.state, PART), (rows) => {
      const described = [
        textColumn("title", "Title", "wide"),
        textColumn("author", "Author"),
        statedColumn("type"),
        statedColumn("genre"),
        textColumn("year", "Year"),
      ];
      const isBrief = (/** @type {string} */ key) =>
        key in rows[0] && rows.every((row) => String(row[key]).length <= LONGEST_VALUE);
      const own = Object.keys(visit.info.metadata)
        .filter(
          (key) => isBrief(key) && key !== "date" && !described.some((known) => known.key === key),
        )
        .map((key) => statedColumn(key, keyName(key)));
      const stated = [...described, ...own].filter(({ key = "" }) => rows.some((row) => row[key]));
      return table(
        [textColumn("text", "Text"), ...stated.slice(0, TEXT_COLUMNS), figures("words")],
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
  help: "These are the speakers of the subcorpus, with the number of words that each one says. A click opens a speaker’s word list.",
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
        [
          textColumn("speaker.id", "Speaker"),
          figures("words"),
          figures("texts"),
          ...traits.map(column),
        ],
        rows,
        { target: wordsOf, sorting: { state, usual: "words" } },
      );
    }),
};

/** @type {View} */
export const sections = {
  title: "Sections",
  help: "This ranks chapters, articles and scenes by how much they are about your words, as a web search does. Put a phrase in double quotes.",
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
  const title = nameOf("id", text);
  const [lead, rest] = title && !isCitable(text) ? [title, text] : [text, title];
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
      link(reading(text, start), {}, headingPath([lead, ...headings, ...(entry ? [entry] : [])])),
      element("small", { title: "BM25" }, `score ${score.toFixed(1)}`),
    ),
    rest && element("small", { class: "title", dir: "auto" }, rest),
    element("p", { dir: "auto" }, parts, characters.slice(done).join("")),
  );
}

/** @type {View} */
export const tags = {
  title: "Tags",
  help: "These are the part-of-speech tags of the BNC. In a simple query a tag follows an underscore, as in “can_NN1”.",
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
