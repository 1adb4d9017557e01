//! What the columns of a vertical file are, and the type that a line of them makes.

use super::tag::{Line, decode_references};
use crate::corpus::ids::TypeId;
use crate::corpus::schemes::cwb;
use crate::corpus::{Flags, Record, TypeTable, WORD};
use crate::markup::{Fault, Parsed};
use crate::read::column_names::{LEFT_OUT, index_names};
use crate::read::formats::lines::{self, clean, has_no_letter_or_digit, lines};
use crate::read::formats::token::check_lengths;
use crate::text::spelling;

/// How CWB writes a missing value, and how TreeTagger writes a lemma that it does not know.
const UNDEFINED: &str = "__UNDEF__";
const UNKNOWN: &str = "<unknown>";
const PUNCTUATION_TAGS: [&str; 2] = ["STOP", "PUNCT"];

#[derive(Debug)]
pub(super) struct Columns {
    names: Vec<String>,
    word: usize,
    /// The column whose tagset says what is punctuation.
    classes: Option<usize>,
    is_named: bool,
    /// The comment that named the columns, if one did.
    declaration: String,
    /// Whether bncx wrote the file. A `|` is then only a character.
    pub is_own_export: bool,
}

/// The names that a comment gives, and whether it is that of bncx's export.
pub(super) fn declared_in(line: &str) -> Option<(Vec<&str>, bool)> {
    let comment = line.trim().strip_prefix("<!--")?.strip_suffix("-->")?.trim();
    if let Some(options) = comment.strip_prefix("cwb-encode ") {
        let words: Vec<&str> = options.split_whitespace().collect();
        let named =
            words.windows(2).filter(|pair| pair[0] == "-P").map(|pair| cwb::unreserved(pair[1]));
        return Some(([WORD].into_iter().chain(named).collect(), true));
    }
    let comment = comment.strip_prefix("#vrt").unwrap_or(comment).trim_start();
    let (label, names) = comment.split_once(':')?;
    let is_label = label.replace(' ', "-").eq_ignore_ascii_case("positional-attributes");
    is_label.then(|| (names.split_whitespace().collect(), false))
}

fn token_lines(head: &str) -> impl Iterator<Item = (usize, &str)> {
    lines(head).filter(|(_, line)| matches!(Line::of(line), Line::Token))
}

impl Columns {
    /// `given` are the names from the user, which outrank a comment's.
    pub fn of(head: &str, given: &[String]) -> Parsed<Columns> {
        let before_tokens = token_lines(head).next().map_or(head, |(first, _)| &head[..first]);
        let is_declaration = |&(_, line): &(usize, &str)| declared_in(line).is_some();
        let (offset, comment) = lines(before_tokens).find(is_declaration).unwrap_or_default();
        let (declared, is_own_export) = declared_in(comment).unwrap_or_default();
        let declaration = comment.trim().to_owned();
        // The lines after another declaration say nothing about these columns.
        let mut others =
            lines(head).filter(is_declaration).filter(|(_, line)| line.trim() != declaration);
        let head = others.next().map_or(head, |(end, _)| &head[..end]);
        let is_named = !(given.is_empty() && declared.is_empty());
        let names = if !given.is_empty() {
            index_names(given)
        } else if is_named {
            index_names(&declared)
        } else {
            let widths = token_lines(head).map(|(_, line)| line.trim().split('\t').count());
            let further = (2..=widths.max().unwrap_or(1)).map(|number| format!("col{number}"));
            index_names(&Vec::from_iter([WORD.to_owned()].into_iter().chain(further)))
        };
        let mut names = names.map_err(|cause| {
            Fault::error("bad-column-names", offset, format!("the file {cause}"))
        })?;
        let place = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        let word = [WORD, "form", "token"].into_iter().find_map(place).unwrap_or(0);
        let classes = place("c5").and(place("pos")).filter(|_| is_own_export);
        names[word] = WORD.to_owned();
        let mut columns = Columns { names, word, classes, is_named, declaration, is_own_export };
        columns.classes = classes.or_else(|| {
            token_lines(head).find_map(|(_, line)| {
                let values = columns.split(line);
                columns.punctuation_tag(&values).filter(|_| has_no_letter_or_digit(values[word]))
            })
        });
        Ok(columns)
    }

    /// Whether `line` declares columns, and is not the comment that declared these.
    pub fn are_changed_by(&self, line: &str) -> bool {
        declared_in(line).is_some() && line.trim() != self.declaration
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn is_untagged(&self) -> bool {
        self.names.iter().all(|name| name == WORD || name == LEFT_OUT)
    }

    /// Shows a line of a file whose columns have no names.
    pub fn note(&self, head: &str) -> Option<Fault> {
        let is_telling = |(_, line): &(usize, &str)| line.trim().split('\t').count() == self.len();
        let (offset, line) = token_lines(head).find(is_telling)?;
        let shown = |(name, value): (&String, &str)| {
            format!(
                "{name}={}",
                clean(value).chars().take(30).collect::<String>().replace('`', "'")
            )
        };
        let pairs: Vec<String> = self.names.iter().zip(self.split(line)).map(shown).collect();
        let cause = format!(
            "the columns have no names, so this line is `{}`; name them in their order, as with the option `attributes=word,pos,lemma`",
            pairs.join(" ")
        );
        (!self.is_named && self.len() > 1).then(|| Fault::warning("unnamed-columns", offset, cause))
    }

    #[inline]
    pub fn has_extra_values(&self, line: &str) -> bool {
        let tabs = |line: &str| line.bytes().filter(|&byte| byte == b'\t').count();
        tabs(line) >= self.len() && tabs(line.trim()) >= self.len()
    }

    /// A value for each column. Tabs that make a line too long at its start are indentation.
    fn split<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let is_indented = line.trim_end().split('\t').count() > self.len() || !self.is_named;
        let line = if is_indented { line.trim_start_matches([' ', '\t']) } else { line };
        line.split('\t').map(str::trim).chain(std::iter::repeat("")).take(self.len()).collect()
    }

    /// The column that has a tag of punctuation, and not merely the word *STOP* or its lemma.
    fn punctuation_tag(&self, values: &[&str]) -> Option<usize> {
        (0..self.len()).find(|&column| {
            PUNCTUATION_TAGS.contains(&values[column])
                && self.names[column] != "hw"
                && !values[column].eq_ignore_ascii_case(values[self.word])
        })
    }

    pub fn parse(
        &self,
        line: &str,
        is_spaced: bool,
        offset: usize,
        types: &mut TypeTable,
    ) -> Parsed<TypeId> {
        let values = self.split(line);
        let mut token = Record::default();
        for (name, &value) in self.names.iter().zip(&values).filter(|(name, _)| *name != LEFT_OUT) {
            let decoded = decode_references(value);
            let decoded = clean(&decoded);
            match name.as_str() {
                _ if value == UNDEFINED => {}
                WORD => token.push(WORD, &spelling::of_tagged_token(&decoded)),
                _ if decoded == UNKNOWN && !self.is_own_export => {}
                _ => match self.several(name, &decoded, values[self.word]) {
                    Some(set) => lines::push_values(&mut token, name, set.split('|')),
                    None => token.push(name, &decoded),
                },
            }
        }
        check_lengths("", &token, offset)?;
        let is_punctuation = match self.classes.map(|column| values[column]) {
            Some("" | UNDEFINED) | None => {
                self.punctuation_tag(&values).is_some()
                    || has_no_letter_or_digit(token.get(WORD).unwrap_or(""))
            }
            Some(class) => PUNCTUATION_TAGS.contains(&class),
        };
        Ok(types.intern(Flags::new(is_punctuation, is_spaced, false), token.iter()))
    }

    /// The values of a set, as `|a|b|` or a lemma such as `er|sie` is, with bars between them.
    fn several<'a>(&self, name: &str, value: &'a str, word: &str) -> Option<&'a str> {
        let is_set = value.starts_with('|') && value.ends_with('|');
        let is_choice = name == "hw" && value.contains('|') && !word.contains('|');
        ((is_set || is_choice) && !self.is_own_export && value != word).then_some(value)
    }
}
