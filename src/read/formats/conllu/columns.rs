//! The columns of CoNLL-U, and the type that a row of them makes.

use crate::corpus::contraction;
use crate::corpus::ids::TypeId;
use crate::corpus::{Flags, Record, TypeTable, WORD, limits};
use crate::markup::{Fault, Parsed};
use crate::read::column_names::attribute_name;
use crate::read::formats::features::{push_features, push_items};
use crate::read::formats::lines::{clean, has_no_letter_or_digit};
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
    head: Option<usize>,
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
                "id" | "form" | "head" | "deps" => continue,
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
        Ok(Columns {
            count: names.len(),
            id: place("id"),
            form,
            head: place("head"),
            misc: place("misc"),
            kept,
        })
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
                    format!("`{id}` is not an id such as 3, 3-4 or 3.1"),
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
        !self.has_in_misc(values, "SpaceAfter=No")
    }

    pub fn starts_paragraph(&self, values: &[&str]) -> bool {
        self.has_in_misc(values, "NewPar=Yes")
    }

    fn has_in_misc(&self, values: &[&str], wanted: &str) -> bool {
        let misc = self.misc.map_or("", |column| values[column]);
        misc.len() >= wanted.len() && misc.split('|').any(|item| item.trim() == wanted)
    }

    pub fn head<'a>(&self, values: &[&'a str]) -> &'a str {
        self.head.map_or(NO_VALUE, |column| values[column])
    }

    /// The type of a word that is written on its own.
    pub fn parse(&self, row: &[&str], offset: usize, types: &mut TypeTable) -> Parsed<TypeId> {
        self.parse_word(row, &Record::default(), self.is_spaced(row), offset, types)
    }

    /// The types of the `words` of a multiword token, whose own row is `range`.
    pub fn parse_contraction(
        &self,
        range: &[&str],
        words: &[Vec<&str>],
        offset: usize,
        types: &mut TypeTable,
    ) -> Parsed<Vec<TypeId>> {
        let form = |row: &[&str]| spelling::of_tagged_token(&clean(row[self.form])).into_owned();
        let forms = Vec::from_iter(words.iter().map(|row| form(row)));
        let added = contraction::attributes(
            &form(range),
            &Vec::from_iter(forms.iter().map(String::as_str)),
        );
        let parse = |(at, row): (usize, &Vec<&str>)| {
            let is_spaced = at + 1 == words.len() && self.is_spaced(range) && self.is_spaced(row);
            self.parse_word(row, &added[at], is_spaced, offset, types)
        };
        words.iter().enumerate().map(parse).collect()
    }

    fn parse_word(
        &self,
        row: &[&str],
        added: &Record,
        is_spaced: bool,
        offset: usize,
        types: &mut TypeTable,
    ) -> Parsed<TypeId> {
        let form = clean(row[self.form]);
        let mut token = Record::default();
        token.push(WORD, &spelling::of_tagged_token(&form));
        for (column, name) in &self.kept {
            match (name.as_str(), clean(row[*column]).as_ref()) {
                (_, NO_VALUE) => token.push(name, ""),
                ("feats", features) => push_features(&mut token, name, features),
                ("misc", items) => push_items(&mut token, name, items),
                (_, value) => token.push(name, value),
            }
        }
        for (name, value) in added.iter() {
            token.offer(name, value);
        }
        check_lengths(&form, &token, offset)?;
        // spaCy makes a token of a run of white space, and that is no word.
        let is_punctuation = form.is_empty()
            || match token.get("upos") {
                Some("") | None => has_no_letter_or_digit(&form),
                Some(class) => class == "PUNCT",
            };
        Ok(types.intern(Flags::new(is_punctuation, false, is_spaced), token.iter()))
    }
}
