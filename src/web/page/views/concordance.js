// The hits, a line each.

import { attributeChoices, keyMenu, labelled, select, set, toggle } from "../controls.js";
import { counted, element } from "../dom.js";
import { keyName } from "../labels.js";
import { addColumns, contextMenu, labelColumns, lineList, lineOptions } from "../lines.js";
import { hitsSentence, listing, offsetOf } from "../results.js";
import { LINE_STYLE, SELECTION, listOf, movesHits, picked } from "../state.js";
import { chips } from "../steps.js";

/** @typedef {import("../controls.js").Choices} Choices */
/** @typedef {import("../results.js").Visit} Visit */

/** @type {Choices} */
const PLACES = [
  ["left", "Left context"],
  ["match", "Hit"],
  ["right", "Right context"],
  ...["left", "right"].flatMap((side) =>
    ["First", "Second", "Third", "Fourth", "Fifth"].map(
      (nth, at) =>
        /** @type {[string, string]} */ ([
          `${side[0].toUpperCase()}${at + 1}`,
          `${nth} token ${side}`,
        ]),
    ),
  ),
];
const BY_EXAMPLE = "example";
const MOST_LEVELS = 3;
/** The server refuses many more, and a line has no room for them. */
const MOST_COLUMNS = 8;

/** A place and an attribute for each level of the sort, and a place for one more. @param {Visit} visit */
function sortMenus({ state, info }) {
  const keys = listOf(state, "sort");
  /** @param {string} key @param {number} level */
  const menus = (key, level) => {
    const [place = "", attribute = "word"] = key ? key.split(":") : [];
    /** @param {string} newPlace @param {string} newAttribute */
    const sort = (newPlace, newAttribute) => {
      const own = newAttribute === "word" ? newPlace : `${newPlace}:${newAttribute}`;
      // Sorting by the hit alone would leave most lines in corpus order.
      const ties = newPlace === "match" && level === 0 && keys.length === 0 ? ["right"] : [];
      const next = newPlace ? keys.toSpliced(level, 1, own, ...ties) : keys.slice(0, level);
      set("sort", newPlace === BY_EXAMPLE ? newPlace : next.join(","));
    };
    /** @type {Choices} */
    const places =
      level === 0
        ? [["", "Corpus order"], ...PLACES, [BY_EXAMPLE, "Good examples first"]]
        : [["", "Nothing"], ...PLACES];
    const label = ["Sort on", "Then on", "Last on"][level];
    const control = labelled(
      label,
      select(`option-sort-${level}`, places, place, (chosen) => sort(chosen, attribute)),
    );
    if (place !== "" && place !== BY_EXAMPLE && info.attributes.length > 1) {
      const choose = (/** @type {string} */ chosen) => sort(place, chosen);
      const attributes = select(
        `option-sort-on-${level}`,
        attributeChoices(info),
        attribute,
        choose,
      );
      attributes.setAttribute("aria-label", `${label}: attribute`);
      control.append(attributes);
    }
    return control;
  };
  const levels = keys[0] === BY_EXAMPLE ? keys : [...keys, ""];
  return levels.slice(0, MOST_LEVELS).map(menus);
}

/** @param {Visit} visit */
function columnControls(visit) {
  const columns = listOf(visit.state, "columns");
  const add = (/** @type {string} */ key) =>
    set("columns", [...new Set([...columns, key])].join(","));
  return [
    columns.length < MOST_COLUMNS &&
      Object.keys(visit.info.metadata).length > 1 &&
      keyMenu(
        { ...visit, study: undefined },
        "option-columns",
        "Add a column",
        "",
        add,
        "Metadata…",
      ),
    ...chips(visit.state, "columns", keyName, columns),
  ];
}

/** @type {import("../results.js").View} */
export const concordance = {
  title: "Concordance",
  help: "Each line shows one hit in its context. A click on a line opens its passage, and in a treebank its tree. The columns that you add, such as genre or the speaker’s age, are in the downloads too.",
  controls: (visit) => [
    ...sortMenus(visit),
    contextMenu(visit.state),
    "tag" in visit.info.roles && toggle(visit.state, "tags", "Show tags"),
    ...columnControls(visit),
  ],
  results: (visit) => {
    const { state, study } = visit;
    const categories = study?.categories.map(({ name }) => name) ?? [];
    const metadata = listOf(state, "columns").filter((key) => !categories.includes(key));
    const columns = [...categories, ...metadata];
    const parameters = picked(state, [...SELECTION, ...LINE_STYLE, "sort"], { columns });
    /** @param {import("../api.js").Row[]} hits */
    const draw = (hits) => {
      const list = lineList(visit, hits, offsetOf(state));
      list.classList.toggle("coded", categories.length > 0);
      list.querySelectorAll(".coded .line").forEach((line, at) => {
        const codes = categories.map(
          (name) => hits[at][name] && element("bdi", {}, hits[at][name]),
        );
        line.append(element("span", { class: "codes" }, codes));
      });
      addColumns(list, hits, metadata);
      const isOfCollocates = movesHits(state) && list.querySelector(".node") !== null;
      return [isOfCollocates && nodeLegend(), list];
    };
    return listing(visit, "query", parameters, draw, {
      forPage: {
        ...lineOptions(state),
        columns: [...new Set([...columns, ...labelColumns(visit)])],
      },
      // The reply's figures are of all the hits, and only a note is about their sample.
      sentence: (reply) =>
        reply.total < reply.count
          ? `${counted(reply.total, "hit")} at random: out of ${hitsSentence(reply).replace(":", ",")}`
          : hitsSentence(reply),
      omits: ({ total, count }) => (total < count ? ["random-sample"] : []),
    });
  },
};

function nodeLegend() {
  return element(
    "p",
    { class: "note" },
    "Each line has a ",
    element("span", { class: "match" }, element("mark", {}, "collocate")),
    ", near a ",
    element("span", { class: "node" }, "hit of the query"),
    ". The other tabs now count the collocates.",
  );
}
