//! The columns of CoNLL-U, and the type that a row of them makes.

use crate::corpus::ids::TypeId;
use crate::corpus::{Flags, Record, TypeTable, WORD, limits};
use crate::markup::{Fault, Parsed};
use crate::read::column_names::attribute_name;
use crate::read::formats::lines::{clean, has_no_letter_or_digit, push_values};
use crate::read::formats::token::check_lengths;
use crate::text::spelling;

const STANDARD: &str = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC";
const NO_VALUE: &str = "_";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Id {
    Word(u32),
    Range(u32, u32),
    EmptyNode,
}

impl Id {
    pub fn parse(id: &str) -> Option<Id> {
        // The largest number is kept free, so that the next id can be worked out.
        let number = |digits: &str| digits.parse().ok().filter(|&number| number < u32::MAX);
        if let Some(word) = number(id) {
            return Some(Id::Word(word));
        }
        let (first, second) = id.split_once(['-', '.'])?;
        let (first, second) = (number(first)?, number(second)?);
        Some(if id.contains('.') { Id::EmptyNode } else { Id::Range(first, second) })
    }
}

pub(super) struct Columns {
    count: usize,
    id: Option<usize>,
    form: usize,
    misc: Option<usize>,
    /// Those beside the form that a token keeps, with their names in the index.
    kept: Vec<(usize, String)>,
}

impl Default for Columns {
    fn default() -> Columns {
        Columns::named(STANDARD, 0).expect("the standard columns are valid")
    }
}

impl Columns {
    pub fn named(names: &str, offset: usize) -> Parsed<Columns> {
        let names: Vec<String> =
            names.split_whitespace().map(|name| attribute_name(name).to_lowercase()).collect();
        if names.len() > limits::TOKEN_ATTRIBUTES {
            return Fault::fail(
                "attribute-limit",
                offset,
                format!("past the limit of {} columns", limits::TOKEN_ATTRIBUTES),
            );
        }
        let place = |wanted: &str| names.iter().position(|name| name == wanted);
        let Some(form) = place("form") else {
            return Fault::fail(
                "bad-column-names",
                offset,
                "global.columns names no FORM, so there are no words",
            );
        };
        let mut kept: Vec<(usize, String)> = Vec::new();
        for (column, name) in names.iter().enumerate() {
            let name = match name.as_str() {
                "id" | "form" | "head" | "deps" | "misc" => continue,
                "lemma" => "hw",
                "upostag" => "upos",
                "xpostag" => "xpos",
                name => name,
            };
            if name == WORD || kept.iter().any(|(_, known)| known == name) {
                return Fault::fail(
                    "bad-column-names",
                    offset,
                    format!("global.columns has two columns for `{name}`"),
                );
            }
            kept.push((column, name.to_owned()));
        }
        Ok(Columns { count: names.len(), id: place("id"), form, misc: place("misc"), kept })
    }

    /// Replaces `values` by the line's, and returns its id if the file has ids.
    pub fn split<'a>(
        &self,
        line: &'a str,
        offset: usize,
        values: &mut Vec<&'a str>,
    ) -> Parsed<Option<Id>> {
        values.clear();
        let mut start = 0;
        // Values are a few bytes long, so a plain loop beats a vector search.
        for (at, _) in line.bytes().enumerate().filter(|&(_, byte)| byte == b'\t') {
            values.push(&line[start..at]);
            start = at + 1;
        }
        values.push(&line[start..]);
        while values.len() > self.count && values.pop_if(|last| last.trim().is_empty()).is_some() {}
        if values.len() != self.count {
            let advice = if values.len() == 1 { "; columns are parted by tabs" } else { "" };
            let cause =
                format!("expected {} columns, and found {}{advice}", self.count, values.len());
            return Fault::fail("wrong-column-count", offset, cause);
        }
        let Some(id) = self.id.map(|column| values[column].trim()) else { return Ok(None) };
        match Id::parse(id) {
            Some(id) => Ok(Some(id)),
            None => {
                let id: String = clean(id).chars().take(30).collect();
                Fault::fail(
                    "bad-token-id",
                    offset,
                    format!("`{id}` is no id such as 3, 3-4 or 3.1"),
                )
            }
        }
    }

    /// Replaces `key` by all of a row that its type hangs on, but for its spacing.
    pub fn write_key(&self, values: &[&str], key: &mut String) {
        key.clear();
        key.push_str(values[self.form]);
        for &(column, _) in &self.kept {
            key.push('\t');
            key.push_str(values[column]);
        }
    }

    pub fn is_spaced(&self, values: &[&str]) -> bool {
        let misc = self.misc.map_or("", |column| values[column]);
        let says_no = |item: &str| item.trim() == "SpaceAfter=No";
        misc.len() < "SpaceAfter=No".len() || !misc.split('|').any(says_no)
    }

    /// A multiword token takes each value that its own row lacks from its `words`.
    pub fn parse(
        &self,
        row: &[&str],
        words: &[Vec<&str>],
        offset: usize,
        types: &mut TypeTable,
    ) -> Parsed<TypeId> {
        let form = clean(row[self.form]);
        let mut token = Record::default();
        token.push(WORD, &spelling::of_tagged_token(&form));
        for (column, name) in &self.kept {
            let own = [row[*column]].into_iter().filter(|value| value.trim() != NO_VALUE);
            let mut values: Vec<_> = own.map(clean).collect();
            if values.is_empty() {
                values.extend(words.iter().map(|word| clean(word[*column])));
            }
            let values = values.iter().map(AsRef::as_ref).filter(|&value| value != NO_VALUE);
            match name.as_str() {
                "feats" => {
                    push_values(&mut token, name, values.flat_map(|set: &str| set.split('|')))
                }
                _ => push_values(&mut token, name, values),
            }
        }
        check_lengths(&form, &token, offset)?;
        let is_punctuation = match token.get("upos") {
            Some("") | None => has_no_letter_or_digit(&form),
            Some(class) => class == "PUNCT",
        };
        Ok(types.intern(Flags::new(is_punctuation, false, self.is_spaced(row)), token.iter()))
    }
}
