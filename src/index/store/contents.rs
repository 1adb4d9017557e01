//! The table of contents of a segment's column file. It is stored as JSON at the file's end.

use serde::{Deserialize, Serialize};

/// A column of numbers: its offset in the file, how many there are, and their bytes in all.
/// They are packed, unless the field says that they are a plain array.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(from = "[u64; 3]", into = "[u64; 3]")]
pub(in crate::index) struct ColumnRef {
    pub offset: u64,
    pub count: u64,
    pub bytes: u64,
}

impl From<[u64; 3]> for ColumnRef {
    fn from([offset, count, bytes]: [u64; 3]) -> ColumnRef {
        ColumnRef { offset, count, bytes }
    }
}

impl From<ColumnRef> for [u64; 3] {
    fn from(column: ColumnRef) -> [u64; 3] {
        [column.offset, column.count, column.bytes]
    }
}

/// A column of strings: a plain array of their bytes, and where each one ends.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(in crate::index) struct StringsRef(pub ColumnRef, pub ColumnRef);

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct Contents {
    /// The number of words that are searched.
    pub words: u64,
    /// Tokens in asides that are not searched.
    #[serde(default)]
    pub unsearched_tokens: u64,
    /// Whether some type has the flag for Turkish and Azeri case.
    #[serde(default)]
    pub has_turkic_case: bool,
    pub tokens: TokenParts,
    /// Each token's [`Head`](crate::corpus::Head). A segment with no trees lacks it, as formats 1 and 2 do.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heads: Option<ColumnRef>,
    pub types: TypeParts,
    /// Format 1 lacks it.
    #[serde(default)]
    pub classes: Option<ClassParts>,
    pub elements: Vec<ElementParts>,
    pub texts: TextParts,
    pub outline: OutlineParts,
    /// Where each section starts, and where the last one ends; plain.
    pub section_bounds: ColumnRef,
}

/// The token column, as three plain arrays; `tokens.rs` explains them.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TokenParts {
    pub codes: ColumnRef,
    /// The type of each token whose type is rare.
    pub rare: ColumnRef,
    /// Where each block starts in `rare`, and where the last one ends.
    pub rare_bounds: ColumnRef,
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct ClassParts {
    /// The attributes that have one value in each class.
    pub tags: Vec<String>,
    /// The further attributes that have one value in a class that holds a single form.
    pub words: Vec<String>,
    /// Plain, for each class: one of its types, its number of tokens, and 1 if it holds a single form.
    pub classes: ColumnRef,
    pub planes: ColumnRef,
    /// The tokens that have no class: where each is, and its entry in `rest_types`.
    pub rest_positions: ColumnRef,
    pub rest_tokens: ColumnRef,
    /// Plain, for each type that has no class: the type, and its number of tokens.
    pub rest_types: ColumnRef,
}

/// Types are numbered from the most frequent down.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TypeParts {
    pub counts: ColumnRef,
    /// Plain bytes.
    pub flags: ColumnRef,
    pub attributes: Vec<AttributeParts>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct AttributeParts {
    pub name: String,
    /// The attribute's values, sorted without regard to case and then with. The first is empty.
    pub values: StringsRef,
    /// Each type's entry in `values`.
    pub by_type: ColumnRef,
    /// The number of tokens that have each value. Format 1 lacks it.
    #[serde(default)]
    pub counts: Option<ColumnRef>,
    /// Only an attribute with postings has it, and formats 1 and 2 lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub terms: Option<TermParts>,
    /// The number of texts that have each term, at its first spelling. It is stored where `terms` is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text_counts: Option<ColumnRef>,
}

/// The columns of `inverted/term_directory.rs`, with an entry for each value.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TermParts {
    /// Where the field starts in the file of postings, and in that of positions. The ends count from there.
    pub starts: [u64; 2],
    pub documents: ColumnRef,
    pub postings_ends: ColumnRef,
    pub positions_ends: ColumnRef,
}

/// The regions of one element name, in document order.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::index) struct ElementParts {
    pub name: String,
    /// Whether one of these regions starts inside another.
    pub nests: bool,
    pub starts: ColumnRef,
    pub lengths: ColumnRef,
    /// Each region's place among the regions of all names.
    pub order: ColumnRef,
    pub depths: ColumnRef,
    /// Each region's entry in `tags`.
    pub tag_ids: ColumnRef,
    pub tags: StringsRef,
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TextParts {
    pub ids: StringsRef,
    pub paths: StringsRef,
    /// Two plain 64-bit numbers for each text: its file's size and stamp.
    pub stamps: ColumnRef,
    pub metadata: StringsRef,
    pub speakers: StringsRef,
    pub words: ColumnRef,
    /// The version of the reading rules that made each text. Format 1 lacks it, and means 1.
    #[serde(default)]
    pub rules: Option<ColumnRef>,
    /// Each text's share of the account. Format 1 lacks it.
    #[serde(default)]
    pub provenance: Option<StringsRef>,
    /// Plain: each text's 16 bytes of the fingerprint, under its own id. Format 1 lacks it.
    #[serde(default)]
    pub hashes: Option<ColumnRef>,
    /// These three have an entry for each text's start, and one for the last text's end.
    /// The first is plain.
    pub token_bounds: ColumnRef,
    pub region_bounds: ColumnRef,
    pub speaker_bounds: ColumnRef,
}

/// What the regions imply about headings. A reference is a number plus one, and 0 is none.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct OutlineParts {
    pub head_texts: StringsRef,
    /// The name of the element that holds each head.
    pub head_holders: StringsRef,
    pub head_divs: ColumnRef,
    pub div_parents: ColumnRef,
    pub div_titles: ColumnRef,
}
