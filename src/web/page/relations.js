// Grammatical relations in words, for the headings of a word sketch.

/** What each relation lists, with `~` for the sketch's word. */
const MEANINGS = new Map(
  Object.entries({
    // The grammar for English.
    object: "Objects of ~",
    object_of: "Verbs with ~ as object",
    subject: "Subjects of ~",
    subject_of: "Verbs with ~ as subject",
    modifier: "Modifiers of ~",
    modifies: "Nouns modified by ~",
    and_or: "~ and/or …",
    adverb: "Adverbs with ~",
    adverb_of: "Words modified by ~",
    predicate: "~ is …",
    predicate_of: "… is ~",
    possessor: "Possessors of ~",
    possessor_of: "~’s …",
    particle: "Particles after ~",
    particle_of: "Verbs with the particle ~",
    infinitive: "~ to do",
    infinitive_of: "… to ~",
    ing_complement: "~ doing",
    ing_complement_of: "Words before ~ in -ing",
    adjective_complement: "Adjectives after ~",
    adjective_complement_of: "Verbs before ~",
  }),
);

/** The dependents in Universal Dependencies, by the label without its subtype. */
const DEPENDENTS = new Map(
  Object.entries({
    acl: "clausal modifier",
    advcl: "adverbial clause",
    advmod: "adverbial modifier",
    amod: "adjectival modifier",
    appos: "apposition",
    aux: "auxiliary",
    case: "case marker",
    cc: "coordinator",
    ccomp: "clausal complement",
    compound: "compound element",
    conj: "conjunct",
    cop: "copula",
    csubj: "clausal subject",
    det: "determiner",
    discourse: "discourse marker",
    expl: "expletive",
    iobj: "indirect object",
    mark: "subordinator",
    nmod: "nominal modifier",
    nsubj: "subject",
    nummod: "numeral",
    obj: "object",
    obl: "oblique",
    vocative: "vocative",
    xcomp: "open complement",
  }),
);

/**
 * What a relation of a sketch lists, if its name is a known one.
 * @param {string} relation @param {string} word
 */
export function relationMeaning(relation, word) {
  return template(relation)?.replace("~", () => word);
}

/** @param {string} relation */
function template(relation) {
  const known = MEANINGS.get(relation);
  if (known) return known;
  const [, preposition, isAfter] = /^pp_(.+?)(_of)?$/.exec(relation) ?? [];
  if (preposition) return isAfter ? `… ${preposition} ~` : `~ ${preposition} …`;
  const [, label = "", isDependent] = /^([a-z]+)(?::[a-z:]+)?(_of)?$/.exec(relation) ?? [];
  const dependent = DEPENDENTS.get(label);
  if (!dependent) return undefined;
  if (isDependent) return `Words with ~ as ${dependent}`;
  return `${dependent[0].toUpperCase()}${dependent.slice(1)} of ~`;
}
