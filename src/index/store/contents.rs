//! The table of contents of a segment's column file. It is stored as JSON at the file's end.

use serde::{Deserialize, Serialize};

/// A column of numbers: its offset in the file, how many there are, and their bytes in all.
/// They are packed, unless the field says that they are a plain array.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(in crate::index) struct Part(pub u64, pub u64, pub u64);

/// A column of strings: a plain array of their bytes, and where each one ends.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(in crate::index) struct StringsPart(pub Part, pub Part);

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct Contents {
    /// Those that are searched.
    pub words: u64,
    /// Tokens in asides that are not searched.
    #[serde(default)]
    pub unsearched_tokens: u64,
    /// Whether some type has the flag for Turkish and Azeri case.
    #[serde(default)]
    pub has_turkic_case: bool,
    pub tokens: TokenParts,
    pub types: TypeParts,
    pub elements: Vec<ElementParts>,
    pub texts: TextParts,
    pub outline: OutlineParts,
    /// Where each section starts, and where the last one ends; plain.
    pub section_bounds: Part,
}

/// All three are plain.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TokenParts {
    pub codes: Part,
    /// The types of the tokens that have no code of their own.
    pub rare: Part,
    /// Where each block starts in `rare`, and where the last one ends.
    pub rare_bounds: Part,
}

/// Types are numbered from the most frequent down.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TypeParts {
    pub counts: Part,
    /// Plain bytes.
    pub flags: Part,
    pub attributes: Vec<AttributeParts>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct AttributeParts {
    pub name: String,
    /// Sorted without regard to case, then with. The first is empty.
    pub values: StringsPart,
    pub by_type: Part,
}

/// The regions of one element name, in document order.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::index) struct ElementParts {
    pub name: String,
    /// Whether one of them starts inside another.
    pub nests: bool,
    pub starts: Part,
    pub lengths: Part,
    /// Each region's place among the regions of all names.
    pub order: Part,
    pub depths: Part,
    /// Each region's entry in `tags`.
    pub tag_ids: Part,
    pub tags: StringsPart,
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct TextParts {
    pub ids: StringsPart,
    pub paths: StringsPart,
    /// Two plain 64-bit numbers for each text: its file's size and stamp.
    pub stamps: Part,
    pub metadata: StringsPart,
    pub speakers: StringsPart,
    pub words: Part,
    /// The version of the reading rules that made each text. Format 1 lacks it, and means 1.
    #[serde(default)]
    pub rules: Option<Part>,
    /// Each text's share of the account. Format 1 lacks it.
    #[serde(default)]
    pub provenance: Option<StringsPart>,
    /// These three have an entry for each text's start, and one for the last text's end.
    /// The first is plain.
    pub token_bounds: Part,
    pub region_bounds: Part,
    pub speaker_bounds: Part,
}

/// What the regions imply about headings. A reference is a number plus one, and 0 is none.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::index) struct OutlineParts {
    pub head_texts: StringsPart,
    /// The name of the element that holds each head.
    pub head_holders: StringsPart,
    pub head_divs: Part,
    pub div_parents: Part,
    pub div_titles: Part,
}
