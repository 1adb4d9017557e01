//! What a user can say about input files that their content does not.

use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;

use super::column_names;
use crate::error::{Error, Result};
use crate::input::encoding::encoding_named;

/// A kind of file that holds texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// The BNC and TEI, also as SGML.
    Xml,
    /// Plain text and Markdown.
    Text,
    /// A token to a line, as CWB, Korp, Sketch Engine and TreeTagger have it.
    Vertical,
    /// CoNLL-U and CoNLL-U Plus.
    Conllu,
}

impl InputKind {
    /// Every kind, in the order in which a file is offered to them. Vertical text comes before XML
    /// since it may start as a TEI fragment does, and plain text takes whatever is left.
    pub(crate) const ALL: [InputKind; 4] =
        [InputKind::Conllu, InputKind::Vertical, InputKind::Xml, InputKind::Text];

    /// The kind that a file's name suggests.
    pub(super) fn by_ending(path: &str) -> Option<InputKind> {
        match crate::input::paths::ending(path).as_str() {
            "xml" | "tei" | "sgm" | "sgml" => Some(InputKind::Xml),
            "txt" | "md" => Some(InputKind::Text),
            "vrt" | "vert" => Some(InputKind::Vertical),
            "conllu" | "conllup" => Some(InputKind::Conllu),
            _ => None,
        }
    }
}

impl FromStr for InputKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<InputKind> {
        match name.trim().to_ascii_lowercase().as_str() {
            "xml" | "tei" | "bnc" => Ok(InputKind::Xml),
            "text" | "txt" | "md" | "markdown" => Ok(InputKind::Text),
            "vertical" | "vrt" | "vert" => Ok(InputKind::Vertical),
            "conllu" | "conll-u" | "conllup" => Ok(InputKind::Conllu),
            _ => Err(Error::Invalid(format!(
                "`{name}` is no kind of file; the kinds are xml, text, vertical and conllu"
            ))),
        }
    }
}

impl fmt::Display for InputKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            InputKind::Xml => "xml",
            InputKind::Text => "text",
            InputKind::Vertical => "vertical",
            InputKind::Conllu => "conllu",
        })
    }
}

/// How to read input files. The default goes by their content alone.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InputOptions {
    /// Reads every file as this kind.
    pub read_as: Option<InputKind>,
    /// Kinds to read from a folder or zip even if it holds BNC or TEI texts.
    pub also: Vec<InputKind>,
    /// The encoding of files that are not UTF-8 and declare none, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The names of the columns of vertical text. One is `word`, and `-` leaves a column out.
    pub attributes: Vec<String>,
}

impl InputOptions {
    pub(super) fn validate(&self) -> Result<()> {
        if let Some(label) = self.encoding.as_ref().filter(|_| self.stated_encoding().is_none()) {
            return Err(Error::Invalid(format!(
                "the option `encoding` takes a name such as windows-1251, latin2 or shift_jis; `{label}` is unknown"
            )));
        }
        column_names::check(&self.attributes)
            .map_err(|cause| Error::Invalid(format!("the option `attributes` {cause}")))
    }

    pub(super) fn stated_encoding(&self) -> Option<&'static Encoding> {
        encoding_named(self.encoding.as_deref()?)
    }

    /// Those that change how a file is read, as a text records them. Empty if there are none.
    pub(crate) fn signature(&self) -> String {
        let kind = self.read_as.map(|kind| format!("as={kind}"));
        let encoding = self.stated_encoding().map(|known| format!("encoding={}", known.name()));
        let attributes = (!self.attributes.is_empty())
            .then(|| format!("attributes={}", self.attributes.join(",")));
        Vec::from_iter([kind, encoding, attributes].into_iter().flatten()).join(" ")
    }
}
