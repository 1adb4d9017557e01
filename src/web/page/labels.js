// Words for the names and codes that an index has.

/** @param {Record<string, string>} names */
const table = (names) => new Map(Object.entries(names));

const ATTRIBUTES = table({
  word: "Word",
  hw: "Headword",
  lemma: "Headword",
  c5: "C5 tag",
  tag: "Tag",
  xpos: "Tag",
  pos: "Word class",
  upos: "Word class",
  class: "Word class",
  deprel: "Relation",
  feats: "Features",
  misc: "Other annotation",
  contraction: "Contraction",
  contraction_part: "Part of contraction",
});

/** In the plural. */
const ELEMENTS = table({
  head: "headings",
  l: "verse lines",
  note: "notes",
  quote: "quotations",
  speaker: "speaker labels",
  stage: "stage directions",
});

/** An id up to this long, such as the BNC's `A1E` or `KB5PSUNK`, is what scholars cite. */
const CITABLE_ID = 8;

const KEYS = table({
  id: "Text",
  type: "Text type",
  mode: "Speech or writing",
  entry: "Dictionary entry",
  sampling: "Part sampled",
  place: "Place of publication",
  "speaker.id": "Speaker",
  "div.type": "Type of division",
  "div.depth": "Depth of division",
  "div.n": "Number of division",
});

/** What stands after a person's dot, where it is not a word already. */
const TRAITS = table({
  class: "social class",
  agerange: "age range",
  age1994: "age band of 1994",
  exactage: "exact age",
  nat: "nationality",
  l1: "first language",
  l2: "other languages",
  fls: "foreign languages",
  edqual: "highest qualification",
  socgrade: "social grade",
  nssec: "NS-SEC class",
});
const PERSONS = ["speaker", "author", "audience", "respondent"];

const TEXT_TYPES = table({
  ACPROSE: "Academic prose",
  CONVRSN: "Conversation",
  FICTION: "Fiction and verse",
  NEWS: "Newspapers",
  NONAC: "Non-academic prose",
  OTHERPUB: "Other published writing",
  OTHERSP: "Other speech",
  UNPUB: "Unpublished writing",
});

const SOCIAL_CLASSES = table({
  AB: "Managerial or professional",
  C1: "Supervisory or clerical",
  C2: "Skilled manual",
  DE: "Semi-skilled or unskilled",
});

const WORD_CLASSES = table({
  ADJ: "adjective",
  ADV: "adverb",
  ART: "article",
  CONJ: "conjunction",
  INTERJ: "interjection",
  PREP: "preposition",
  PRON: "pronoun",
  STOP: "punctuation",
  SUBST: "noun",
  UNC: "unclassified",
  VERB: "verb",
  // Those of Universal Dependencies that the BNC lacks.
  ADP: "adposition",
  AUX: "auxiliary",
  CCONJ: "coordinator",
  DET: "determiner",
  INTJ: "interjection",
  NOUN: "noun",
  NUM: "numeral",
  PART: "particle",
  PROPN: "proper noun",
  PUNCT: "punctuation",
  SCONJ: "subordinator",
  SYM: "symbol",
  X: "other",
});

/** Word classes that a list can keep to, each as a test in CQL that fits the BNC and treebanks. */
export const WORD_GROUPS = table({
  "content words": '[class="SUBST|NOUN|PROPN|VERB|ADJ|ADV"]',
  nouns: '[class="SUBST|NOUN|PROPN"]',
  verbs: '[class="VERB"]',
  adjectives: '[class="ADJ"]',
  adverbs: '[class="ADV"]',
});

/** The abbreviations in the BNC's genres, such as `W ac:polit law edu`. */
const GENRE_WORDS = table({
  ac: "academic",
  nonAc: "non-academic",
  newsp: "newspaper",
  brdsht: "broadsheet",
  nat: "national",
  "nat science": "natural science",
  "soc science": "social science",
  "polit law edu": "politics, law, education",
  "tech engin": "technology, engineering",
  "humanities arts": "humanities, arts",
  "pop lore": "popular magazines",
  "pub debate": "public debate",
  "instit doc": "institutional documents",
  fict: "fiction",
  conv: "conversation",
  consult: "consultation",
  brdcast: "broadcast",
  discussn: "discussion",
  lect: "lecture",
  prof: "professional",
  univ: "university",
  admin: "administration",
  misc: "miscellaneous",
});
const GENRE_WORD = new RegExp(
  `\\b(${[...GENRE_WORDS.keys()].sort((a, b) => b.length - a.length).join("|")})\\b`,
  "g",
);

/** @type {Map<string, string>} */
let tagMeanings = new Map();

/** @param {import("./api.js").Row[]} tags The rows of the operation `tags`. */
export function learnTags(tags) {
  tagMeanings = new Map(tags.map(({ tag, meaning }) => [tag, meaning]));
}

/** @type {string | undefined} */
let tagAttribute;

/** @param {import("./api.js").Info} info */
export function learnRoles({ roles }) {
  tagAttribute = roles.tag === roles.class ? undefined : roles.tag;
}

/** The titles of texts and the names of speakers, by category and id. @type {Map<string, string>} */
const names = new Map();

/** @param {string} key `id` or `speaker.id`. @param {import("./api.js").Row[]} rows Of the operation `texts` or `speakers`. */
export function learnNames(key, rows) {
  const [idColumn, nameColumn] = key === "id" ? ["text", "title"] : [key, "speaker.name"];
  for (const row of rows) names.set(`${key}=${row[idColumn]}`, row[nameColumn]);
}

/** A text's title or a speaker's name, if it has been fetched. @param {string} key @param {string} id */
export function nameOf(key, id) {
  const name = names.get(`${key}=${id}`);
  return name && name !== id ? name : undefined;
}

/** Whether an id is short enough to stand for its text or speaker. @param {string} id */
export function isCitable(id) {
  return id.length <= CITABLE_ID;
}

/** @type {string[]} */
let categories = [];

/** @param {string[]} own The categories of the study that is open. */
export function learnCategories(own) {
  categories = own;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} attribute */
export function attributeName(attribute) {
  // Where another attribute is the word class, `pos` is a tag.
  return attribute === tagAttribute && attribute === "pos"
    ? "Tag"
    : (ATTRIBUTES.get(attribute) ?? attribute);
}

/** @param {string} tag */
export function elementName(tag) {
  return ELEMENTS.get(tag) ?? `<${tag}>`;
}

/** The name of a key, such as "Speaker’s age group". @param {string} key */
export function keyName(key) {
  const [, owner, trait] = /^([^.]*)\.(.*)$/.exec(key) ?? [];
  const known = KEYS.get(key);
  if (known || !owner) return known ?? capitalised(spaced(key));
  if (!PERSONS.includes(owner)) return `${trait} of <${owner}>`;
  return `${capitalised(owner)}’s ${traitName(trait)}`;
}

/** `dateCreated` or `date_created` as words. @param {string} name */
function spaced(name) {
  const apart = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").replaceAll("_", " ");
  return apart === name
    ? name
    : apart.replace(/ \p{Lu}(?=\p{Ll})/gu, (start) => start.toLowerCase());
}

/** @param {string} trait */
export function traitName(trait) {
  return TRAITS.get(trait) ?? spaced(trait);
}

/** What a key's value stands for; the value itself if it is no code. @param {string} key @param {string} value */
export function valueName(key, value) {
  if (categories.includes(key)) return value || "(not coded)";
  if (value === "") return "(unstated)";
  // The BNC's headers name each other dialect.
  if (key === "speaker.dialect" && value === "XOT") return "Other or unidentifiable";
  if ((key === "id" || key === "speaker.id") && !isCitable(value))
    return nameOf(key, value) ?? value;
  if (key === "type") return TEXT_TYPES.get(value) ?? value;
  if (/^(speaker|respondent)\.class$/.test(key)) return SOCIAL_CLASSES.get(value) ?? value;
  const [, mode, genre] = (key === "genre" && /^([WS])[ _](.*)$/.exec(value)) || [];
  if (!mode) return value;
  const words = genre.replaceAll("_", " ").replace(/: ?/g, ": ");
  const whole = words.replace(GENRE_WORD, (short) => GENRE_WORDS.get(short) ?? short);
  return `${mode === "W" ? "Written" : "Spoken"}, ${whole}`;
}

/** What a tag or a word class means, if that is known. @param {string} attribute @param {string} value */
export function tagMeaning(attribute, value) {
  if (attribute === "c5") return tagMeanings.get(value);
  return ["pos", "upos", "class"].includes(attribute) ? WORD_CLASSES.get(value) : undefined;
}

/** @param {string} wordClass */
export function className(wordClass) {
  return WORD_CLASSES.get(wordClass) ?? (wordClass || "no class");
}
