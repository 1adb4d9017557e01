// A study: some hits, the user's categories, and the codes that each hit has been given.
//
// Lines refer to categories and codes by number, so renaming or removing one touches no line.

/**
 * @typedef {object} Line
 * @property {string} text
 * @property {number} start
 * @property {number} end
 * @property {string} speaker It tells apart the events that stand at one place.
 * @property {string} left With `match` and `right`, what it read when it was taken.
 * @property {string} match
 * @property {string} right
 * @property {Record<number, number | undefined>} codes The id of a code, by that of its category.
 * @property {boolean} isDropped
 * @property {boolean} isLost Whether the index has changed, and no longer has it.
 */
/** @typedef {{ id: number, name: string, key: string }} Code */
/** @typedef {{ id: number, name: string, codes: Code[] }} Category */
/**
 * @typedef {object} Edit New values for some of a study.
 * @property {string} what In words.
 * @property {[place: number, line: Line][]} [lines]
 * @property {Category[]} [categories]
 * @property {string} [fingerprint]
 */
/**
 * @typedef {object} Study
 * @property {string} id
 * @property {string} name
 * @property {Date} begun
 * @property {string} selection The parameters that chose its hits; empty for a loaded table.
 * @property {string} fingerprint That of the index which its lines were last found in.
 * @property {Line[]} lines
 * @property {Category[]} categories
 * @property {number} lastId Of any category or code.
 * @property {Edit[]} undo
 * @property {Edit[]} redo
 * @property {number} place The line that was last worked on.
 */

export const MOST_LINES = 20_000;
/** The tokens on each side that a line keeps. */
export const KEPT_CONTEXT = 10;
const MOST_UNDONE = 2000;
const MOST_KEYED = 20;
/** Less j, k, u and x, which the list of lines uses. */
const CODE_KEYS = [..."1234567890abcdefghilmnopqrstvwyz"];

/** @param {string} name @param {string} selection @param {string} fingerprint @param {Line[]} lines @returns {Study} */
export function newStudy(name, selection, fingerprint, lines) {
  const id = crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
  return {
    id,
    name,
    selection,
    fingerprint,
    lines,
    categories: [],
    lastId: 0,
    begun: new Date(),
    undo: [],
    redo: [],
    place: 0,
  };
}

/** @param {import("../api.js").Row} hit @returns {Line} */
export function lineOf({ text, start, end, speaker, left, match, right }) {
  return {
    text,
    start,
    end,
    speaker,
    left,
    match,
    right,
    codes: {},
    isDropped: false,
    isLost: false,
  };
}

/** @param {Line} line */
export function isKept({ isDropped, isLost }) {
  return !isDropped && !isLost;
}

/** @param {Line} line @param {Category} category */
export function codeOf(line, category) {
  return category.codes.find(({ id }) => id === line.codes[category.id]);
}

/** @param {Line} line @param {Study} study */
export function isCoded(line, { categories }) {
  const keyed = categories.filter(hasKeys);
  return keyed.length > 0 && keyed.every((category) => codeOf(line, category));
}

/** How many lines are kept, dropped and lost, and how many of the kept and the lost are coded. @param {Study} study */
export function tally(study) {
  const kept = study.lines.filter(isKept);
  const lost = study.lines.filter((line) => line.isLost && !line.isDropped);
  const codedAmong = (/** @type {Line[]} */ lines) =>
    lines.filter((line) => isCoded(line, study)).length;
  return {
    kept: kept.length,
    coded: codedAmong(kept),
    dropped: study.lines.length - kept.length - lost.length,
    lost: lost.length,
    lostCoded: codedAmong(lost),
  };
}

/** One with many codes, such as a loaded column of remarks, has a menu instead. @param {Category} category */
export function hasKeys({ codes }) {
  return codes.some(({ key }) => key);
}

/** A category's name as a key, which is how a table's header is read. @param {string} name */
export function asKey(name) {
  return name.normalize().trim().toLowerCase().replace(/\s+/g, "_");
}

/**
 * The study's categories, with one added or replaced. A code keeps its lines and its key if its
 * name stays, or if it is the only one whose name changes.
 * @param {Study} study @param {string} name @param {string[]} codeNames @param {Category} [old]
 */
export function withCategory(study, name, codeNames, old) {
  const gone = old?.codes.filter((code) => !codeNames.includes(code.name)) ?? [];
  const come = codeNames.filter((other) => !old?.codes.some((code) => code.name === other));
  const renamed = gone.length === 1 && come.length === 1 ? gone[0] : undefined;
  const taken = study.categories.flatMap(({ codes }) => codes.map(({ key }) => key));
  const free = codeNames.length > MOST_KEYED ? [] : CODE_KEYS.filter((key) => !taken.includes(key));
  const codes = codeNames.map((codeName) => {
    const known = old?.codes.find((code) => code.name === codeName) ?? renamed;
    return {
      id: known?.id ?? ++study.lastId,
      name: codeName,
      key: known?.key ?? free.shift() ?? "",
    };
  });
  const category = { id: old?.id ?? ++study.lastId, name, codes };
  return old
    ? study.categories.map((other) => (other.id === old.id ? category : other))
    : [...study.categories, category];
}

/** Makes an edit, and returns the one that takes it back. @param {Study} study @param {Edit} edit @returns {Edit} */
function exchange(study, { what, lines, categories, fingerprint }) {
  /** @type {Edit} */
  const inverse = {
    what,
    lines: lines?.map(([place]) => [place, study.lines[place]]),
    categories: categories && study.categories,
    fingerprint: fingerprint === undefined ? undefined : study.fingerprint,
  };
  for (const [place, line] of lines ?? []) study.lines[place] = line;
  if (lines?.length === 1) [[study.place]] = lines;
  study.categories = categories ?? study.categories;
  study.fingerprint = fingerprint ?? study.fingerprint;
  return inverse;
}

/** @param {Study} study @param {Edit} edit */
export function perform(study, edit) {
  study.undo = [...study.undo.slice(1 - MOST_UNDONE), exchange(study, edit)];
  study.redo = [];
}

/** @param {Study} study @param {"undo" | "redo"} direction */
export function travel(study, direction) {
  const edit = study[direction].pop();
  if (edit) study[direction === "undo" ? "redo" : "undo"].push(exchange(study, edit));
}
