//! What each TEI element means for the text around it. To correct a meaning, move a name from one
//! row of [`ROLES`] to another, and raise `READING_RULES`.

use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};

/// The BNC's multiword unit, such as *of course*, which has a tag of its own.
pub(crate) const MULTIWORD: &str = "mw";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// May start or end in the middle of a word.
    Inline,
    /// Parts words, but adds no space that the source lacks.
    Phrase,
    /// Parts words with a space. This is the role of every element that the table lacks.
    Spaced,
    /// The end of a line, column or page of the source, over which a word may be broken.
    Break,
    /// A line of its own, over whose end n-grams and windows run on.
    VerseLine,
    /// Ends n-grams and windows, but is shown on one line with its neighbours.
    Field,
    /// Ends n-grams and windows, and is a line of its own.
    Block,
    /// Parts no word or phrase, and is no part of a title or of anyone's speech.
    Aside,
    /// An aside that is not counted, and that only a query which names it finds.
    UnsearchedAside,
    /// Not indexed. The account gives its letters.
    Unread,
}

#[rustfmt::skip]
const ROLES: &[(Role, &[&str])] = &[
    (Role::Inline, &[
        "hi", "emph", "g", "c", "m", "anchor", "handShift", "ruby", "rb",
        "supplied", "unclear", "damage", "add", "subst", "restore", "mod", "retrace",
        "addSpan", "delSpan", "damageSpan", "caesura",
        "choice", "corr", "sic", "reg", "orig", "expan", "abbr", "ex",
        "app", "rdgGrp", "lem", "rdg", "rhyme",
    ]),
    (Role::Phrase, &[
        "name", "persName", "placeName", "orgName", "geogName", "roleName", "settlement", "country",
        "region", "rs", "seg", "span", "foreign", "title", "term", "q", "quote", "said", "ref", "ptr",
        "date", "time", "num", "measure", "mentioned", "soCalled", "distinct", "phr", "cl", "trunc",
        "mw", "gloss",
    ]),
    (Role::Break, &["lb", "cb", "pb"]),
    (Role::VerseLine, &["l", "line"]),
    (Role::Field, &[
        "cell", "table", "opener", "closer", "postscript", "argument", "epigraph", "addrLine",
        "titlePage", "docAuthor", "docDate", "docImprint", "docEdition", "role", "roleDesc",
        "entryFree", "re", "form", "orth", "hyph", "pron", "gramGrp", "def", "etym", "cit", "usg", "xr",
    ]),
    (Role::Block, &[
        "front", "body", "back", "div", "head", "p", "ab", "u", "sp", "lg", "list", "item", "label",
        "row", "figure", "trailer", "byline", "dateline", "salute", "signed", "castItem", "titlePart",
        "entry", "sense", "surface", "zone",
    ]),
    (Role::Aside, &["note", "stage", "speaker"]),
    (Role::UnsearchedAside, &[
        "fw", "rt", "rp", "del", "figDesc", "metamark", "index", "spanGrp", "interpGrp", "interp", "fs",
        "am", "surplus",
    ]),
    (Role::Unread, &["facsimile", "sourceDoc", "standOff", "binaryObject", "include"]),
];

/// Elements that stand for something that is no text. A `desc` in one is an unsearched aside.
#[rustfmt::skip]
const DESCRIBED: &[&str] = &[
    "gap", "space", "vocal", "kinesic", "incident", "event", "pause", "shift", "figure", "graphic",
    "media", "certainty",
];

/// Elements that mark something which happens between words. Each is a hit, with a token or none.
pub(crate) const EVENTS: [&str; 8] =
    ["gap", "vocal", "kinesic", "incident", "event", "pause", "shift", "milestone"];

/// Elements that hold alternatives, and the ones of those that count. Else the first counts.
pub(crate) const CHOICES: [&str; 3] = ["choice", "app", "rdgGrp"];
pub(crate) const PREFERRED_READINGS: [&str; 6] = ["corr", "reg", "expan", "ex", "lem", "norm"];

/// The levels of spelling that a `w` may hold, from the most edited to the least. All but `reg` and
/// `orig` are Menota's.
pub(crate) const SPELLING_LEVELS: [&str; 6] = ["reg", "norm", "dipl", "orig", "facs", "pal"];

/// Empty elements whose attributes hold until the next of their name.
pub(crate) const MILESTONES: [&str; 6] = ["lb", "cb", "pb", "gb", "milestone", "handShift"];

/// An utterance is a `u`, or in drama an `sp`.
pub(crate) const SPEECH: [&str; 2] = ["u", "sp"];
/// A dictionary's sections.
pub(crate) const ENTRIES: [&str; 3] = ["entry", "entryFree", "re"];

/// The name that an element has in the index: numbered divisions are all `div`.
pub(crate) fn plain_name(name: &str) -> &str {
    match name.as_bytes() {
        [b'd', b'i', b'v', b'0'..=b'7'] => "div",
        _ => name,
    }
}

/// The role that the table gives.
pub(crate) fn listed_role(name: &str) -> Option<Role> {
    static BY_NAME: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| {
        ROLES
            .iter()
            .flat_map(|&(role, names)| names.iter().map(move |&name| (name, role)))
            .collect()
    });
    BY_NAME.get(name).copied()
}

pub(crate) fn role(name: &str, parent: &str) -> Role {
    match (name, parent) {
        ("desc", _) if DESCRIBED.contains(&parent) => Role::UnsearchedAside,
        // The writer took this deletion back.
        ("del", "restore") => Role::Inline,
        _ => listed_role(name).unwrap_or(Role::Spaced),
    }
}

/// TEI's other elements that hold running text, and those of Spoken BNC2014. All are `Spaced`.
const OTHER_ELEMENTS: &str = "s w pc text group floatingText castList castGroup set performance \
    prologue epilogue actor docTitle imprimatur divGen spGrp move view camera caption sound tech \
    writing annotationBlock anon listBibl bibl biblStruct biblFull biblScope citedRange analytic monogr \
    imprint series author editor publisher pubPlace edition extent respStmt resp idno listApp listWit \
    witness wit witDetail listPerson person listPlace place listOrg org listEvent forename surname \
    addName genName nameLink district bloc geogFeat offset address street postCode email affiliation \
    occupation birth death sex age nationality residence formula code ident tag att val gi eg egXML \
    desc meeting headItem headLabel superEntry hom dictScrap gram pos gen number case per tns mood \
    itype subc colloc lbl lang syll stress oRef pRef origDate origPlace locus material stamp \
    signatures watermark secl redo undo surfaceGrp path unit objectName notatedMusic gb ellipsis";

/// Whether bncx knows what an element of this name is, as one of TEI's.
pub(crate) fn is_known(name: &str) -> bool {
    static OTHERS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        OTHER_ELEMENTS.split(' ').chain(DESCRIBED.iter().copied()).chain(EVENTS).collect()
    });
    OTHERS.contains(name) || listed_role(name).is_some()
}

pub(crate) fn ends_ngrams(name: &str) -> bool {
    matches!(listed_role(name), Some(Role::Field | Role::Block))
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_element_has_two_roles() {
        for &(role, names) in super::ROLES {
            assert!(names.iter().all(|name| super::listed_role(name) == Some(role)), "{role:?}");
        }
    }
}
