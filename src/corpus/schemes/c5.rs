//! The C5 tagset of the BNC.

/// Each tag, with its word class, its meaning and examples.
pub(crate) const TAGS: [[&str; 4]; 61] = [
    ["AJ0", "ADJ", "adjective", "green, careful"],
    ["AJC", "ADJ", "adjective, comparative", "greener, worse"],
    ["AJS", "ADJ", "adjective, superlative", "greenest, worst"],
    ["AT0", "ART", "article", "the, a, an, no"],
    ["AV0", "ADV", "adverb", "slowly, soon"],
    ["AVP", "ADV", "adverb particle", "up, off"],
    ["AVQ", "ADV", "wh-adverb", "when, how, why"],
    ["CJC", "CONJ", "coordinating conjunction", "and, but, or"],
    ["CJS", "CONJ", "subordinating conjunction", "because, if"],
    ["CJT", "CONJ", "the conjunction that", "that"],
    ["CRD", "ADJ", "cardinal number", "seven, 1066"],
    ["DPS", "PRON", "possessive determiner", "my, their"],
    ["DT0", "ADJ", "determiner", "this, some, many"],
    ["DTQ", "PRON", "wh-determiner", "which, what, whose"],
    ["EX0", "PRON", "existential there", "there"],
    ["ITJ", "INTERJ", "interjection", "oh, yeah, hello"],
    ["NN0", "SUBST", "common noun, of either number", "sheep, series"],
    ["NN1", "SUBST", "common noun, singular", "lamp, idea"],
    ["NN2", "SUBST", "common noun, plural", "lamps, mice"],
    ["NP0", "SUBST", "proper noun", "Leeds, Tuesday"],
    ["ORD", "ADJ", "ordinal", "third, next, last"],
    ["PNI", "PRON", "indefinite pronoun", "anyone, nothing"],
    ["PNP", "PRON", "personal pronoun", "we, him, yours"],
    ["PNQ", "PRON", "wh-pronoun", "who, whom"],
    ["PNX", "PRON", "reflexive pronoun", "herself, ourselves"],
    ["POS", "UNC", "possessive marker", "'s, '"],
    ["PRF", "PREP", "the preposition of", "of"],
    ["PRP", "PREP", "any other preposition", "in, under, with"],
    ["PUL", "STOP", "opening bracket", "( ["],
    ["PUN", "STOP", "punctuation mark", ". , ; ? !"],
    ["PUQ", "STOP", "quotation mark", "‘ ’"],
    ["PUR", "STOP", "closing bracket", ") ]"],
    ["TO0", "PREP", "infinitive marker", "to"],
    ["UNC", "UNC", "unclassified: fillers, fragments, foreign words, formulae", "er, erm"],
    ["VBB", "VERB", "be, present tense or imperative, other than is", "am, are, 're"],
    ["VBD", "VERB", "be, past tense", "was, were"],
    ["VBG", "VERB", "be, -ing form", "being"],
    ["VBI", "VERB", "be, infinitive", "be"],
    ["VBN", "VERB", "be, past participle", "been"],
    ["VBZ", "VERB", "be, -s form", "is, 's"],
    ["VDB", "VERB", "do, finite base form", "do"],
    ["VDD", "VERB", "do, past tense", "did"],
    ["VDG", "VERB", "do, -ing form", "doing"],
    ["VDI", "VERB", "do, infinitive", "do"],
    ["VDN", "VERB", "do, past participle", "done"],
    ["VDZ", "VERB", "do, -s form", "does"],
    ["VHB", "VERB", "have, finite base form", "have, 've"],
    ["VHD", "VERB", "have, past tense", "had, 'd"],
    ["VHG", "VERB", "have, -ing form", "having"],
    ["VHI", "VERB", "have, infinitive", "have"],
    ["VHN", "VERB", "have, past participle", "had"],
    ["VHZ", "VERB", "have, -s form", "has, 's"],
    ["VM0", "VERB", "modal verb", "can, must, 'll"],
    ["VVB", "VERB", "lexical verb, finite base form", "write, sail"],
    ["VVD", "VERB", "lexical verb, past tense", "wrote, sailed"],
    ["VVG", "VERB", "lexical verb, -ing form", "writing, sailing"],
    ["VVI", "VERB", "lexical verb, infinitive", "write, sail"],
    ["VVN", "VERB", "lexical verb, past participle", "written, sailed"],
    ["VVZ", "VERB", "lexical verb, -s form", "writes, sails"],
    ["XX0", "ADV", "negative particle", "not, n't"],
    ["ZZ0", "SUBST", "letter of the alphabet", "x, B"],
];

/// The pairs given where the tagger was unsure, the likelier tag first.
pub(crate) const AMBIGUITY_TAGS: [&str; 30] = [
    "AJ0-AV0", "AJ0-NN1", "AJ0-VVD", "AJ0-VVG", "AJ0-VVN", "AV0-AJ0", "AVP-PRP", "AVQ-CJS",
    "CJS-AVQ", "CJS-PRP", "CJT-DT0", "CRD-PNI", "DT0-CJT", "NN1-AJ0", "NN1-NP0", "NN1-VVB",
    "NN1-VVG", "NN2-VVZ", "NP0-NN1", "PNI-CRD", "PRP-AVP", "PRP-CJS", "VVB-NN1", "VVD-AJ0",
    "VVD-VVN", "VVG-AJ0", "VVG-NN1", "VVN-AJ0", "VVN-VVD", "VVZ-NN2",
];

pub(crate) fn all() -> impl Iterator<Item = &'static str> {
    TAGS.iter().map(|[tag, ..]| *tag).chain(AMBIGUITY_TAGS)
}

pub(crate) fn is_known(tag: &str) -> bool {
    TAGS.binary_search_by_key(&tag, |[tag, ..]| tag).is_ok() || AMBIGUITY_TAGS.contains(&tag)
}

/// The word class, meaning and examples of a tag, or of a pair of tags.
pub(crate) fn explain(tag: &str) -> Option<(&'static str, String, &'static str)> {
    let row = |tag: &str| TAGS.iter().find(|[name, ..]| *name == tag);
    let Some((first, second)) = tag.split_once('-') else {
        return row(tag).map(|&[_, class, meaning, examples]| (class, meaning.into(), examples));
    };
    let (likely, possible) = (row(first)?, row(second)?);
    let meaning = format!("likely {first} ({}), else {second} ({})", likely[2], possible[2]);
    Some((likely[1], meaning, ""))
}
