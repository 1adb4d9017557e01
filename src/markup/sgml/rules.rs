//! What the TEI DTD says of omitted end tags. The DTD that a document names is never opened.

use std::borrow::Cow;

#[rustfmt::skip]
const MIXED_CASE: &[&str] = &[
    "TEI.2", "addName", "addSpan", "biblFull", "biblScope", "biblStruct", "castGroup", "castItem",
    "castList", "catDesc", "catRef", "classCode", "classDecl", "dateRange", "delSpan", "divGen",
    "docAuthor", "docDate", "docEdition", "docImprint", "docTitle", "editionStmt", "editorialDecl",
    "encodingDesc", "entryFree", "figDesc", "fileDesc", "geogName", "gramGrp", "handShift",
    "headItem", "headLabel", "langUsage", "listBibl", "notesStmt", "orgName", "particDesc",
    "persName", "placeName", "profileDesc", "projectDesc", "pubPlace", "publicationStmt",
    "refsDecl", "respStmt", "revisionDesc", "roleDesc", "seriesStmt", "settingDesc", "soCalled",
    "sourceDesc", "tagUsage", "tagsDecl", "teiCorpus.2", "teiHeader", "textClass", "titlePage",
    "titlePart", "titleStmt",
];

#[rustfmt::skip]
const EMPTY: &[&str] = &[
    "addSpan", "alt", "anchor", "caesura", "catRef", "cb", "delSpan", "divGen", "event", "gap",
    "handShift", "index", "kinesic", "lb", "link", "milestone", "move", "pause", "pb", "ptr",
    "shift", "space", "vocal", "xptr",
];

/// Elements of running text, which the start of any block ends.
#[rustfmt::skip]
const LINES: &[&str] = &[
    "head", "l", "speaker", "byline", "dateline", "salute", "signed", "trailer", "docAuthor",
    "docDate", "docEdition", "docImprint", "titlePart", "figDesc", "opener", "closer",
];

/// Sets of elements that follow one another and never nest directly.
#[rustfmt::skip]
const SIBLINGS: &[&[&str]] = &[
    &["item", "label"], &["cell"], &["row"], &["sp"], &["u"], &["castItem"], &["change"],
    &["entry", "entryFree"], &["language"], &["TEI.2"], &["front", "body", "back", "group"],
    &["fileDesc", "encodingDesc", "profileDesc", "revisionDesc"],
    &["titleStmt", "editionStmt", "extent", "publicationStmt", "seriesStmt", "notesStmt", "sourceDesc"],
];

/// Elements that start a context of their own: an omitted end tag is never sought outside them.
#[rustfmt::skip]
const CONTEXTS: &[&str] = &[
    "list", "table", "text", "note", "q", "quote", "figure", "castList", "biblFull", "superEntry",
];

/// Fields of a header or citation, each ended by the next.
#[rustfmt::skip]
const FIELDS: &[&str] = &[
    "title", "author", "editor", "publisher", "pubPlace", "idno", "distributor", "respStmt",
    "availability", "edition", "sponsor", "funder", "principal",
];

pub(super) fn usual_case(name: &str) -> Cow<'static, str> {
    match MIXED_CASE.iter().find(|usual| usual.eq_ignore_ascii_case(name)) {
        Some(usual) => Cow::Borrowed(usual),
        None => Cow::Owned(name.to_ascii_lowercase()),
    }
}

pub(super) fn is_empty(name: &str) -> bool {
    EMPTY.contains(&name)
}

/// How many of the `open` elements stay open when `name` starts. The root always does.
pub(super) fn depth_for(name: &str, open: &[Cow<'static, str>]) -> usize {
    let mut depth = open.len();
    if let Some(rank) = division_rank(name) {
        let holds = |outer: &Cow<str>| match division_rank(outer) {
            Some(outer) => outer < rank || name == "div",
            None => matches!(outer.as_ref(), "front" | "body" | "back" | "text"),
        };
        depth = open.iter().rposition(holds).map_or(0, |holder| holder + 1);
    } else if let Some(sibling) = open_sibling(name, open) {
        depth = sibling;
    } else {
        while depth > 0 && ends(name, &open[depth - 1]) {
            depth -= 1;
        }
    }
    depth.max(open.len().min(1))
}

fn division_rank(name: &str) -> Option<u8> {
    match name.strip_prefix("div")?.as_bytes() {
        [] => Some(0),
        [digit @ b'0'..=b'7'] => Some(digit - b'0'),
        _ => None,
    }
}

/// The depth of the open element that `name` follows as its next sibling.
fn open_sibling(name: &str, open: &[Cow<'static, str>]) -> Option<usize> {
    if name == "text" {
        return open.iter().position(|outer| outer == "teiHeader");
    }
    let siblings = SIBLINGS.iter().find(|siblings| siblings.contains(&name))?;
    let is_context = |outer: &str| match name {
        "TEI.2" => false,
        "front" | "body" | "back" | "group" => outer == "text",
        _ => CONTEXTS.contains(&outer),
    };
    let nearest =
        open.iter().rposition(|outer| is_context(outer) || siblings.contains(&outer.as_ref()))?;
    siblings.contains(&open[nearest].as_ref()).then_some(nearest)
}

/// Whether the start of `name` ends the innermost open element.
fn ends(name: &str, innermost: &str) -> bool {
    let is_line = LINES.contains(&innermost);
    let is_letter_part = matches!(innermost, "opener" | "closer");
    match name {
        "trailer" | "closer" => is_line || matches!(innermost, "p" | "lg" | "sp" | "u"),
        "p" | "sp" | "u" | "lg" | "l" => {
            is_line || innermost == "p" || (innermost == "lg" && matches!(name, "p" | "sp" | "lg"))
        }
        "docAuthor" | "docDate" => is_line && !matches!(innermost, "byline" | "docImprint"),
        "byline" | "dateline" | "salute" | "signed" => {
            (is_line && !is_letter_part) || innermost == "p"
        }
        "list" | "table" | "item" | "label" | "row" | "epigraph" | "argument" | "castList"
        | "castItem" | "entry" | "figDesc" => innermost == "head",
        "stage" => matches!(innermost, "head" | "speaker"),
        "s" | "w" => innermost == name,
        _ if FIELDS.contains(&name) => {
            FIELDS.contains(&innermost) && !(name == "title" && innermost == "edition")
        }
        _ => is_line && LINES.contains(&name),
    }
}
