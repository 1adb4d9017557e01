// Says when a result counts words that are no part of the running text, such as a play's speaker
// labels, and offers to leave them out.

import { ask } from "./api.js";
import { counted, element, figure } from "./dom.js";
import { elementName } from "./labels.js";
import { PART, QUERY, changed, link, listOf, picked, revised } from "./state.js";

/** Elements that a reader is likely to want out together. */
const GROUPS = [["speaker", "stage"], ["note"]];
/** From this share of the hits on, the notice stands out. */
const TELLING_SHARE = 0.02;
/** Without a query, these operations count all the words of the subcorpus. */
const OF_ALL_WORDS = ["freq", "ngrams", "keywords", "profile", "count"];

/**
 * @param {import("./results.js").Visit} visit @param {string} operation
 * @param {URLSearchParams} parameters
 */
export async function asideNotices({ state, info, signal }, operation, parameters) {
  if (state.has("study") || state.has("within") || operation === "heads") return [];
  const without = listOf(state, "without");
  const isCounted = (/** @type {string} */ tag) =>
    info.account.aside_words[tag] > 0 && !without.includes(tag);
  const groups = GROUPS.map((tags) => tags.filter(isCounted)).filter((tags) => tags.length > 0);
  if (groups.length === 0) return [];
  const query = picked(parameters, [...QUERY, ...PART], { count: "true" });
  const hasQuery = parameters.has("query") && state.has("query");
  /** @param {string[]} tags */
  const hitsWithout = async (tags) =>
    (await ask("query", changed(query, { without: [...without, ...tags] }), { signal })).total;
  const [all, ...rest] = hasQuery ? await Promise.all([[], ...groups].map(hitsWithout)) : [];
  return groups.map((tags, at) => {
    const names = tags.map(elementName).join(" and ");
    const leaveOut = link(revised(state, { without: [...without, ...tags] }), {}, "Leave them out");
    if (hasQuery) {
      const inside = all - rest[at];
      const share = `${figure(inside)} of the query’s ${counted(all, "hit")} ${inside === 1 ? "is" : "are"}`;
      return (
        inside > 0 &&
        notice(
          inside >= all * TELLING_SHARE,
          `${share} in ${names}. `,
          leaveOut,
          ` to keep ${figure(rest[at])}.`,
        )
      );
    }
    const words = tags.reduce((sum, tag) => sum + info.account.aside_words[tag], 0);
    // A few footnotes move no figure of a whole corpus.
    const matters = words * 1000 > info.words && OF_ALL_WORDS.includes(operation);
    return matters && notice(true, `The words of ${names} are counted too. `, leaveOut, ".");
  });
}

/** @param {boolean} isTelling @param {import("./dom.js").Child[]} parts */
function notice(isTelling, ...parts) {
  return element("p", { class: isTelling ? "note caution" : "note" }, parts);
}
