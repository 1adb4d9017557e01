// A word's collocates by grammatical relation, the difference between two such sketches, and the
// words whose sketches are most alike.

import { PAGE_ROWS, ask } from "../api.js";
import { field, leastCount, menu } from "../controls.js";
import { counted, element, figure, invitation } from "../dom.js";
import { className } from "../labels.js";
import { queryBox } from "../query-box.js";
import { relationMeaning } from "../relations.js";
import { WITH_OPEN, listing, viewTabs } from "../results.js";
import { PART, changed, link, opened, picked, revised } from "../state.js";
import { againstBar } from "../steps.js";
import { bars, figures, table } from "../table.js";

/** @typedef {import("../api.js").Reply} Reply */
/** @typedef {import("../api.js").Row} Row */
/** @typedef {import("../results.js").View} View */
/** @typedef {import("../results.js").Visit} Visit */

const WORD = ["headword", "pos"];
const USUAL_COLLOCATES = "10";
/** A common word is in a relation for each preposition. Those past this number are folded away. */
const RELATIONS_UNFOLDED = 12;
/** A difference in logDice from which a collocate is shaded as typical of one side. */
const TYPICAL = 1;

/** What the three views share. @type {Omit<View, "title" | "results">} */
const OF_A_WORD = {
  suits: (info) => info.has_relations && "lemma" in info.roles,
  box: (visit) => queryBox(visit, "headword", "Headword", "A headword, such as risk"),
  tabs: ({ state }) =>
    state.has("headword") &&
    viewTabs(picked(state, [...WORD, ...PART]), state.get("view"), "Views of the word", {
      sketch: "Collocates by relation",
      difference: "Sketch difference",
      thesaurus: "Thesaurus",
    }),
};

const NO_RELATIONS =
  "This corpus has no word sketches. They need headwords, and either the BNC’s tags or dependency trees. The Collocates tab of a search works in any corpus.";
const NO_WORD =
  "Type a headword, such as a noun in the singular, to see the words that it goes with in each grammatical relation.";

/** What to say in place of a result, if the corpus or the address lacks something. @param {Visit} visit */
function hindrance({ state, info }) {
  if (!OF_A_WORD.suits?.(info)) return [invitation(NO_RELATIONS)];
  return state.has("headword") ? undefined : [invitation(NO_WORD)];
}

/** @param {URLSearchParams} state */
function sketchControls(state) {
  const sizes = ["5", USUAL_COLLOCATES, "20"].map(
    (size) => /** @type {[string, string]} */ ([size, size]),
  );
  return [
    !state.has("relation") &&
      menu(state, "per-relation", "Collocates in each column", sizes, USUAL_COLLOCATES),
    leastCount(state, 3),
  ];
}

/** @type {View} */
export const sketch = {
  ...OF_A_WORD,
  title: "Word sketch",
  help: "A word sketch lists the collocates of one headword in each grammatical relation. They are ranked by logDice, which is at most 14 and can be compared between corpora. A click on a collocate opens its lines.",
  controls: ({ state }) => (state.has("headword") ? sketchControls(state) : []),
  results: async (visit) => hindrance(visit) ?? sketchListing(visit, []),
};

/** @type {View} */
export const difference = {
  ...OF_A_WORD,
  title: "Sketch difference",
  area: "sketch",
  help: "A sketch difference compares two headwords of one word class, or one headword in two subcorpora. Each column runs from the collocates that are typical of the first to those that are typical of the second. A click on a count opens its lines.",
  controls: (visit) =>
    visit.state.has("headword")
      ? [
          field(visit.state, "against-word", "With the headword", { class: "query", size: 16 }),
          ...sketchControls(visit.state),
          againstBar(visit, "Or with a subcorpus", ""),
        ]
      : [],
  results: async (visit) => {
    const { state } = visit;
    const notice = hindrance(visit);
    if (notice) return notice;
    if (state.has("against-word") || state.has("against")) {
      return sketchListing(visit, ["against-word", "against"]);
    }
    return [
      invitation(
        "Give a second headword, such as a near-synonym, or a subcorpus to compare with. The thesaurus suggests some headwords.",
      ),
    ];
  },
};

/** @param {Visit} visit @param {string[]} comparing The parameters that choose the other sketch. */
async function sketchListing(visit, comparing) {
  const { state } = visit;
  const isWhole = state.has("relation");
  const parameters = picked(state, [...WORD, ...PART, ...comparing, "relation", "min-count"], {
    "per-relation": isWhole ? null : (state.get("per-relation") ?? USUAL_COLLOCATES),
  });
  const sides = comparing.length > 0 ? sideNames(state) : undefined;
  /** @param {Row[]} rows @param {Reply} reply */
  const draw = (rows, { headword }) => {
    const relations = [...new Set(rows.map(({ relation }) => relation))];
    const word = state.has("against-word") && sides ? sides.join("/") : headword;
    const cards = relations.map((relation) => {
      const own = rows.filter((row) => row.relation === relation);
      const mayHaveMore = own.length === Number(parameters.get("per-relation"));
      return relationCard(state, word, own, sides, mayHaveMore);
    });
    const rarer = cards.slice(RELATIONS_UNFOLDED);
    return [
      sides && legend(sides),
      isWhole &&
        element(
          "p",
          { class: "note" },
          link(revised(state, { relation: null }), {}, "All relations"),
        ),
      element("div", { class: "sketch" }, cards.slice(0, RELATIONS_UNFOLDED)),
      rarer.length > 0 &&
        element(
          "details",
          { class: "rarer" },
          element("summary", {}, counted(rarer.length, "rarer relation")),
          element("div", { class: "sketch" }, rarer),
        ),
    ];
  };
  return ofAWord(visit, "sketch", parameters, draw, {
    forPage: { ...WITH_OPEN, limit: PAGE_ROWS },
    sentence: (reply) =>
      `${described(reply, parameters.get("against-word"))}: ${counted(reply.total, "collocate")}`,
  });
}

/**
 * A listing under a choice of the headword's classes, which takes the place of the note on them.
 * @type {typeof listing}
 */
async function ofAWord(visit, operation, parameters, draw, options) {
  const { state, info, signal } = visit;
  const headword = state.get("headword")?.replace(/[\\*?]/g, "\\$&") ?? "";
  const byClass = picked(state, PART, { hw: headword, by: "class" });
  const { rows: classes } =
    "class" in info.roles ? await ask("freq", byClass, { signal }) : { rows: [] };
  /** @param {Reply} reply */
  const choice = (reply) =>
    element(
      "nav",
      { class: "slots", "aria-label": "Word class" },
      element("span", { class: "label" }, "As"),
      classes.map((row) =>
        link(
          revised(state, { pos: row.class, relation: null }),
          { class: "button", "aria-current": row.class === reply.class && "true" },
          `${className(row.class)} (${figure(row.count)})`,
        ),
      ),
    );
  const isAmbiguous = classes.length > 1;
  return listing(visit, operation, parameters, draw, {
    ...options,
    above: (reply) => [isAmbiguous && choice(reply)],
    omits: () => (isAmbiguous ? ["read-otherwise"] : []),
  });
}

/** @param {Reply} reply @param {string | null} [other] The headword that it is compared with. */
function described({ headword, class: wordClass }, other) {
  if (!headword) return "No such headword";
  const words = other ? `${headword} and ${other}` : headword;
  return wordClass ? `${words} (${className(wordClass)})` : words;
}

/** Short names for the two sketches of a difference. @param {URLSearchParams} state */
function sideNames(state) {
  const other = state.get("against-word");
  if (other) return [state.get("headword") ?? "", other];
  const values = ["where", "against"].map((name) => {
    const [only, ...more] = state.getAll(name);
    return more.length === 0
      ? /^[^!=]+=([\p{L}\p{N} +-]{1,12})$/u.exec(only ?? "")?.[1]
      : undefined;
  });
  return values[0] && values[1] ? [values[0], values[1]] : ["This", "Other"];
}

/** @param {string[]} sides */
function legend([first, second]) {
  return element(
    "p",
    { class: "note" },
    "Shaded collocates are more typical of one side: ",
    element("span", { class: "leaning first" }, first),
    " or ",
    element("span", { class: "leaning second" }, second),
    ".",
  );
}

/**
 * @param {URLSearchParams} state @param {string} word @param {Row[]} rows Those of one relation.
 * @param {string[] | undefined} sides @param {boolean} mayHaveMore
 */
function relationCard(state, word, rows, sides, mayHaveMore) {
  const [{ relation }] = rows;
  const meaning = relationMeaning(relation, word);
  const part = picked(state, PART);
  const otherPart = state.has("against")
    ? picked(state, ["without"], { where: state.getAll("against") })
    : part;
  const ownLines = (/** @type {Row} */ row) => opened(part, row.open);
  const otherLines = (/** @type {Row} */ row) => opened(otherPart, row.against_open);
  /** @type {import("../table.js").Column} */
  const collocate = {
    label: "Collocate",
    kind: "term",
    cell: (row) =>
      element("bdi", {}, row.collocate, element("small", { class: "title" }, row.wording)),
  };
  const columns = sides
    ? [
        collocate,
        sideColumn(sides[0], "count", "log_dice", ownLines),
        sideColumn(sides[1], "against_count", "against_log_dice", otherLines),
      ]
    : [collocate, figures("count"), figures("log_dice")];
  const sheet = table(columns, rows, {
    target: (row) => (row.count > 0 ? ownLines(row) : otherLines(row)),
    label: meaning ?? relation,
  });
  if (sides) {
    sheet.querySelectorAll("tbody tr").forEach((line, at) => {
      const lead = (rows[at].log_dice ?? 0) - (rows[at].against_log_dice ?? 0);
      if (Math.abs(lead) >= TYPICAL) line.classList.add("leaning", lead > 0 ? "first" : "second");
    });
  }
  return element(
    "section",
    { class: "sheet" },
    element(
      "h2",
      {},
      element("bdi", {}, meaning ?? relation),
      meaning && [" ", element("small", {}, relation)],
    ),
    sheet,
    mayHaveMore &&
      link(
        revised(state, { relation }),
        { class: "more", "aria-label": `More: ${meaning ?? relation}` },
        "More",
      ),
  );
}

/**
 * One sketch's count, which opens its lines, with its score.
 * @param {string} label @param {string} count @param {string} score
 * @param {(row: Row) => URLSearchParams} lines @returns {import("../table.js").Column}
 */
function sideColumn(label, count, score, lines) {
  /** @param {Row} row */
  const cell = (row) =>
    row[count] === 0
      ? "0"
      : element(
          "span",
          {},
          link(lines(row), {}, figure(row[count])),
          element("small", {}, figure(row[score], 1)),
        );
  return { label, kind: "number", hint: "The count, and under it logDice", cell };
}

/** @type {View} */
export const thesaurus = {
  ...OF_A_WORD,
  title: "Thesaurus",
  area: "sketch",
  help: "The thesaurus lists the headwords whose sketches are most like this one’s. They are used in the same contexts, so antonyms come up beside synonyms.",
  results: async (visit) => {
    const { state } = visit;
    const notice = hindrance(visit);
    if (notice) return notice;
    const parameters = picked(state, [...WORD, ...PART]);
    const exactly = (/** @type {string} */ value) =>
      `"${value.replace(/[^\p{L}\p{N}]/gu, "\\$&")}"%w`;
    /** @param {Row} row */
    const lines = ({ word, class: wordClass }) =>
      picked(state, PART, {
        query: `[lemma=${exactly(word)}${wordClass ? ` & class=${exactly(wordClass)}` : ""}]`,
      });
    /** @param {Row[]} rows @param {Reply} reply */
    const draw = (rows, reply) => {
      /** @param {Row} row */
      const compared = ({ word }) =>
        link(
          changed(parameters, { view: "difference", pos: reply.class, "against-word": word }),
          { "aria-label": `Compare with ${word}` },
          "Compare",
        );
      return table(
        [
          {
            key: "word",
            label: "Headword",
            kind: "term",
            cell: ({ word }) => element("bdi", {}, word),
          },
          figures("similarity"),
          figures("shared"),
          { ...bars("similarity", rows), kind: "chart narrow" },
          { label: "Such as", kind: "wide", cell: ({ contexts }) => sharedContexts(contexts) },
          { label: "Difference", cell: compared },
        ],
        rows,
        { target: lines, sorting: { state, usual: "similarity" } },
      );
    };
    return ofAWord(visit, "thesaurus", parameters, draw, {
      sentence: (reply) =>
        `${described(reply)}: ${counted(reply.total, "headword")} with a context in common`,
    });
  },
};

/** The collocates of a thesaurus row. @param {string} contexts As in `object_of reduce; modifier high`. */
function sharedContexts(contexts) {
  const collocates = contexts.split("; ").map((context) => {
    const [relation, collocate] = context.split(/ (.*)/s);
    return element("bdi", { title: relationMeaning(relation, "it") ?? relation }, collocate);
  });
  return element(
    "span",
    { class: "path" },
    collocates.flatMap((collocate, at) => [at > 0 && ", ", collocate]),
  );
}
