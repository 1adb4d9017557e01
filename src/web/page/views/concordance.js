// The hits, a line each.

import { attributeChoices, labelled, select, set, toggle } from "../controls.js";
import { counted, element } from "../dom.js";
import { contextMenu, lineList, lineOptions } from "../lines.js";
import { listing, offsetOf } from "../results.js";
import { LINE_STYLE, SELECTION, listOf, picked } from "../state.js";

/** @type {import("../controls.js").Choices} */
const PLACES = [
  ["", "Corpus order"],
  ["left", "Left context"],
  ["match,right", "Hit"],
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

/** A place, and once there is one, the attribute. @param {import("../results.js").Visit} visit */
function sortMenus({ state, info }) {
  const keys = listOf(state, "sort").map((key) => key.split(":"));
  const places = keys.map(([place]) => place).join(",");
  const attribute = keys[0]?.[1] ?? "word";
  /** @param {string} newPlaces @param {string} newAttribute */
  const sort = (newPlaces, newAttribute) =>
    set(
      "sort",
      newAttribute === "word"
        ? newPlaces
        : newPlaces.replace(/[^,]+/g, (place) => `${place}:${newAttribute}`),
    );
  return [
    labelled(
      "Sort by",
      select("option-sort", PLACES, places, (chosen) => sort(chosen, attribute)),
    ),
    places !== "" &&
      info.attributes.length > 1 &&
      labelled(
        "Going by",
        select("option-sort-on", attributeChoices(info), attribute, (chosen) =>
          sort(places, chosen),
        ),
      ),
  ];
}

/** @type {import("../results.js").View} */
export const concordance = {
  title: "Concordance",
  controls: (visit) => [
    ...sortMenus(visit),
    contextMenu(visit.state),
    "tag" in visit.info.roles && toggle(visit.state, "tags", "Show tags"),
  ],
  results: (visit) => {
    const { state, study } = visit;
    const columns = study?.categories.map(({ name }) => name) ?? [];
    const parameters = picked(state, [...SELECTION, ...LINE_STYLE, "sort"], { columns });
    /** @param {import("../api.js").Row[]} hits */
    const draw = (hits) => {
      const list = lineList(visit, hits, offsetOf(state));
      list.classList.toggle("coded", columns.length > 0);
      list.querySelectorAll(".coded .line").forEach((line, at) => {
        const codes = columns.map((name) => hits[at][name] && element("bdi", {}, hits[at][name]));
        line.append(element("span", { class: "codes" }, codes));
      });
      const hasNodes = list.querySelector(".node") !== null;
      list.classList.toggle("of-collocates", hasNodes);
      return [hasNodes && nodeLegend(), list];
    };
    return listing(visit, "query", parameters, draw, {
      forPage: lineOptions(state),
      // The server's sentence is about all the hits, and only a note is about their sample.
      sentence: ({ total, count, sentence }) =>
        total < count
          ? `${counted(total, "hit")} at random: out of ${sentence.replace(":", ",")}`
          : sentence,
      omits: ({ total, count }) => (total < count ? ["random-sample"] : []),
    });
  },
};

function nodeLegend() {
  return element(
    "p",
    { class: "note of-collocates" },
    "Each line has a ",
    element("span", { class: "match" }, element("mark", {}, "collocate")),
    ", near a ",
    element("span", { class: "node" }, "hit of the query"),
    ". The other tabs now count the collocates.",
  );
}
