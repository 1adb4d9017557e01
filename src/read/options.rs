//! What a user can say about input files that their content does not.

use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::column_names;
use super::metadata::path_keys::PathPattern;
use super::treatments::Treatments;
use crate::error::{Error, Result};
use crate::input::encoding::encoding_named;

/// A kind of file that holds texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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
    /// CSV, TSV, JSON Lines or a workbook with a text in each row. It needs
    /// [`InputOptions::text_column`].
    Table,
}

impl InputKind {
    /// Every kind, in the order in which a file is offered to them. Vertical text comes before XML
    /// since it may start as a TEI fragment does, and plain text takes whatever is left.
    pub(crate) const ALL: [InputKind; 5] =
        [InputKind::Table, InputKind::Conllu, InputKind::Vertical, InputKind::Xml, InputKind::Text];

    /// The kind that a file's name suggests.
    pub(super) fn by_ending(path: &str) -> Option<InputKind> {
        match crate::input::paths::ending(path).as_str() {
            "xml" | "tei" | "sgm" | "sgml" => Some(InputKind::Xml),
            "txt" => Some(InputKind::Text),
            _ if crate::input::paths::is_markdown(path) => Some(InputKind::Text),
            "vrt" | "vert" => Some(InputKind::Vertical),
            "conllu" | "conllup" => Some(InputKind::Conllu),
            _ if crate::input::paths::has_table_ending(path) => Some(InputKind::Table),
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
            "table" | "csv" | "tsv" | "jsonl" => Ok(InputKind::Table),
            _ => Err(Error::Invalid(format!(
                "`{name}` is not a kind of file; the kinds are xml, text, vertical, conllu and table"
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
            InputKind::Table => "table",
        })
    }
}

/// How to read input files. The default goes by their content alone.
// An index's recipe stores, compares, shows and forgets these through their serialised form. So a
// new option needs only its field here, and its flag in the command line and in Python.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct InputOptions {
    /// Reads every file as this kind.
    #[serde(rename = "as")]
    pub read_as: Option<InputKind>,
    /// Kinds to read from a folder or zip even if it holds BNC or TEI texts.
    pub also: Vec<InputKind>,
    /// The encoding of files that are not UTF-8 and declare none, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The names of the columns of vertical text. One is `word`, and `-` leaves a column out.
    pub attributes: Vec<String>,
    /// Takes keys from the end of each file's path, by a pattern such as `{year}/{writer}.txt`.
    pub path_keys: Option<String>,
    /// Makes a text of each row of a table, from the column with this name. The other columns are
    /// its keys, and a column `id` is its id.
    pub text_column: Option<String>,
    /// Rules that read an element as one of TEI's, such as `cb:div=div` or `seg[type=gloss]=note`.
    pub treat: Vec<String>,
}

/// The options that choose files or add keys, and so are no reason to read a file again.
const NOT_FOR_READERS: [&str; 2] = ["also", "path-keys"];

impl InputOptions {
    pub(crate) fn validate(&self) -> Result<()> {
        if self.text_column.as_ref().is_some_and(|name| name.trim().is_empty()) {
            return Err(Error::Invalid("the option `text-column` needs a column's name".into()));
        }
        if let Some(pattern) = &self.path_keys {
            PathPattern::parse(pattern)?;
        }
        if let Some(label) = self.encoding.as_ref().filter(|_| self.stated_encoding().is_none()) {
            return Err(Error::Invalid(format!(
                "the option `encoding` takes a name such as windows-1251, latin2 or shift_jis; `{label}` is unknown"
            )));
        }
        Treatments::parse(&self.treat)
            .map_err(|cause| Error::Invalid(format!("the option `treat` {cause}")))?;
        column_names::check(&self.attributes)
            .map_err(|cause| Error::Invalid(format!("the option `attributes` {cause}")))
    }

    pub(super) fn stated_encoding(&self) -> Option<&'static Encoding> {
        encoding_named(self.encoding.as_deref()?)
    }

    fn fields(&self) -> Map<String, Value> {
        match serde_json::json!(self) {
            Value::Object(fields) => fields,
            _ => unreachable!("a struct is serialised as an object"),
        }
    }

    fn from_fields(fields: Map<String, Value>) -> InputOptions {
        serde_json::from_value(Value::Object(fields)).expect("the fields are those of such options")
    }

    /// The fields that do not have their default value.
    fn stated_fields(&self) -> Map<String, Value> {
        if *self == InputOptions::default() {
            return Map::new();
        }
        let defaults = InputOptions::default().fields();
        self.fields().into_iter().filter(|(name, value)| defaults[name] != *value).collect()
    }

    /// The name and value of each option that is set, as the command line would write them.
    pub(crate) fn stated(&self) -> Vec<(String, String)> {
        let stated = self.stated_fields().into_iter();
        stated.map(|(name, value)| (name.replace('_', "-"), spelled(&value))).collect()
    }

    pub(crate) fn has_option(name: &str) -> bool {
        InputOptions::default().fields().contains_key(&name.replace('-', "_"))
    }

    /// These options with the one called `name` back at its default.
    pub(crate) fn without(&self, name: &str) -> InputOptions {
        let mut fields = self.stated_fields();
        fields.remove(&name.replace('-', "_"));
        InputOptions::from_fields(fields)
    }

    /// These options, less any that `newer` sets too, with those of `newer`.
    pub(crate) fn overridden_by(&self, newer: &InputOptions) -> InputOptions {
        let mut fields = self.stated_fields();
        fields.extend(newer.stated_fields());
        InputOptions::from_fields(fields)
    }

    /// The options that have one value in all of `many`.
    pub(crate) fn shared_by<'o>(many: impl IntoIterator<Item = &'o InputOptions>) -> InputOptions {
        let mut many = many.into_iter();
        let Some(first) = many.next() else { return InputOptions::default() };
        let mut shared = first.stated_fields();
        for other in many.filter(|&other| other != first) {
            let fields = other.stated_fields();
            shared.retain(|name, value| fields.get(name) == Some(value));
        }
        InputOptions::from_fields(shared)
    }

    /// The options that change how a file is read, as a text records them, such as
    /// `as=vertical attributes=word,pos`. It is empty if there are none.
    pub(crate) fn signature(&self) -> String {
        let encoding = self.stated_encoding().map(|known| known.name().to_owned());
        let mut stated = InputOptions { encoding, ..self.clone() }.stated();
        stated.retain(|(name, _)| !NOT_FOR_READERS.contains(&name.as_str()));
        Vec::from_iter(stated.iter().map(|(name, value)| format!("{name}={value}"))).join(" ")
    }

    /// The options in a signature of index format 2, which has at most these three, in this order.
    pub(crate) fn from_format_2(signature: &str) -> InputOptions {
        let (start, attributes) = signature.split_once("attributes=").unwrap_or((signature, ""));
        let value_of = |name| start.split(' ').find_map(|option| option.strip_prefix(name));
        InputOptions {
            read_as: value_of("as=").and_then(|kind| kind.parse().ok()),
            encoding: value_of("encoding=").map(str::to_owned),
            attributes: attributes.split_terminator(',').map(str::to_owned).collect(),
            ..InputOptions::default()
        }
    }
}

/// An option's value as the command line would write it.
fn spelled(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => Vec::from_iter(items.iter().map(spelled)).join(","),
        other => other.to_string(),
    }
}
