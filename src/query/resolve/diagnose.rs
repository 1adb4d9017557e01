//! Says why a query has no hits, and what was likely meant.

use foldhash::{HashMap, HashSet};

use super::contractions::occurs_as_written;
use super::near_values::near_values;
use super::published::occurs;
use super::{has_form, has_value};
use crate::corpus::WORD;
use crate::corpus::contraction::CONTRACTION;
use crate::error::Result;
use crate::index::roles::{C5, LEMMA, Role, TAGSETS, WordClass, written_name};
use crate::note::{Note, NoteCode};
use crate::query::syntax::tree::Test;
use crate::query::syntax::{hints, split_form};
use crate::query::{Search, ValuePattern, type_set};
use crate::text::fold::fold_case;

/// Penn Treebank tags that the BNC lacks, with the C5 tags that come nearest.
#[rustfmt::skip]
pub(super) const PENN: [(&str, &str); 19] = [
    ("NN", "NN1"), ("NNS", "NN2"), ("NNP", "NP0"), ("NP", "NP0"), ("JJ", "AJ0"), ("JJR", "AJC"), ("JJS", "AJS"),
    ("RB", "AV0"), ("IN", "PRP"), ("DT", "AT0"), ("CC", "CJC"), ("CD", "CRD"), ("MD", "VM0"), ("TO", "TO0"),
    ("VB", "VVI"), ("VV", "VVI"), ("RP", "AVP"), ("UH", "ITJ"), ("PP", "PNP"),
];

/// Each test that is tried costs a pass over the types.
pub(super) const MOST_TESTS: usize = 12;

/// What to call the attribute in `column` for a reader who knows no CQL. `name` is the query's name for it.
pub(crate) fn attribute_noun<'n>(column: &str, name: &'n str) -> &'n str {
    match column {
        WORD => "form",
        LEMMA => "headword",
        _ if TAGSETS.contains(&written_name(column)) => "tag",
        _ => name,
    }
}

/// What may have been meant by a value that no token has.
enum Hint<'a> {
    Advice(String),
    Spellings { wanted: String, near: Vec<&'a str> },
}

impl Search<'_> {
    /// Notes on the token tests that match nothing, with near spellings.
    pub(crate) fn why_no_hits(&self) -> Result<Vec<Note>> {
        let index = self.index();
        let mut notes = Vec::new();
        if self.query().text.is_none() && self.query().token().is_empty() {
            return Ok(notes);
        }
        for test in &Vec::from_iter(
            self.node().tests().into_iter().take(MOST_TESTS).map(Test::without_context),
        ) {
            if occurs_as_written(index, test)? {
                continue;
            }
            notes.push(self.on_unfit_test(test)?);
        }
        notes.dedup();
        let tests = self.node().tests().len();
        let is_explained = !notes.is_empty();
        if !is_explained && !self.subcorpus().is_empty() && tests <= MOST_TESTS {
            let message = match tests {
                0 if self.has_events() => "no such event is in the subcorpus searched",
                0 => "no such region holds a token in the subcorpus searched",
                _ if self.only_test().is_some() => {
                    "the token occurs in the corpus, but not in the subcorpus searched"
                }
                _ if self.node().only_token().is_some() => {
                    "the token occurs in the corpus, but not in the subcorpus searched or not among the hits that are kept"
                }
                _ => {
                    "each token occurs in the corpus, but not in this order or not in the subcorpus searched"
                }
            };
            notes.push(Note::new(NoteCode::NoMatch, message));
        }
        Ok(notes)
    }

    /// Says that no token passes `test`, and what may have been meant.
    pub(super) fn on_unfit_test(&self, test: &Test) -> Result<Note> {
        let written = test.renamed(&|column| self.name_of(column).to_owned());
        let mut message = format!("no token in the corpus is [{written}]");
        let mut plain = match self.in_words(test) {
            Some(words) => format!("no token in the corpus has {words}"),
            None => message.clone(),
        };
        for (attribute, pattern) in test.values().into_iter().take(3) {
            match self.hint(attribute, pattern)? {
                Some(Hint::Advice(advice)) => {
                    message += &format!(". {advice}");
                    plain += &format!(". {advice}");
                }
                Some(Hint::Spellings { wanted, mut near }) => {
                    let name = self.name_of(attribute);
                    let list = format!(". Near {name} values: {}", near.join(", "));
                    if pattern.ignores_case {
                        let mut seen = HashSet::default();
                        near.retain(|value| seen.insert(fold_case(value)));
                    }
                    plain +=
                        &self.as_suggestions(attribute, &wanted, &near).unwrap_or(list.clone());
                    message += &list;
                }
                None => {}
            }
        }
        Ok(Note::new(NoteCode::NoSuchToken, message).plainly(plain))
    }

    /// A test of values, as in "the form `storm` and the tag `NN1`". Other tests have no such wording.
    fn in_words(&self, test: &Test) -> Option<String> {
        match test {
            Test::Value { attribute, pattern } => {
                let noun = attribute_noun(attribute, self.name_of(attribute));
                Some(match pattern.literal() {
                    Some(value) => format!("the {noun} `{value}`"),
                    None => format!("a {noun} like `{}`", pattern.source),
                })
            }
            Test::And(tests) => {
                let each = tests.iter().map(|test| self.in_words(test));
                Some(each.collect::<Option<Vec<_>>>()?.join(" and "))
            }
            _ => None,
        }
    }

    /// The query with each of the `near` spellings that needs no escaping in either syntax.
    fn as_suggestions(&self, attribute: &str, wanted: &str, near: &[&str]) -> Option<String> {
        let is_written = self.query().text.as_ref().is_none_or(|text| text.contains(wanted));
        let is_plain = |value: &&&str| value.chars().all(|c| c.is_alphanumeric() || c == '-');
        let queries = near.iter().filter(is_plain);
        let queries = Vec::from_iter(queries.map(|new| self.with_replaced(attribute, wanted, new)));
        (is_written && !queries.is_empty())
            .then(|| format!(". Did you mean {}?", queries.join(" or ")))
    }

    /// Notes on what may find a few hits and miss those that were meant.
    pub(crate) fn on_likely_mistakes(&self) -> Result<Vec<Note>> {
        let mut notes = Vec::new();
        if let Some(inner) = self
            .query()
            .text
            .as_deref()
            .and_then(hints::inside_single_quotes)
            .filter(|inner| !inner.contains(['\'', '"']))
        {
            notes.push(Note::new(NoteCode::ShellQuotes, format!("the single quotes are part of the query: try the query `{inner}`. In the shell `cmd.exe`, which keeps single quotes, write \"{inner}\"")));
        }
        // The simple syntax has split its forms already, and says so.
        let is_split = self.reading_notes().iter().any(|note| note.code == NoteCode::FormSplit);
        for (attribute, pattern) in
            self.node().tests().into_iter().take(MOST_TESTS).flat_map(Test::values)
        {
            let is_form = attribute == WORD && !is_split || attribute == LEMMA;
            let Some(form) = pattern.literal().filter(|_| is_form) else { continue };
            if self.index().has_attribute(CONTRACTION)
                && has_value(self.index(), CONTRACTION, &form)
            {
                continue;
            }
            let is_known = |part: &str| has_form(self.index(), part);
            if !form.chars().all(char::is_alphanumeric)
                && crate::query::syntax::is_doubtful_split(&form, &is_known)
            {
                continue;
            }
            // A form with a hyphen is split only if it is absent, which is said elsewhere.
            let may_be_split =
                !form.chars().all(char::is_alphanumeric) || crate::query::syntax::is_fused(&form);
            if let Some(parts) = may_be_split.then(|| split_form(&form, &is_known)).flatten() {
                let as_cql = Vec::from_iter(
                    parts.iter().map(|part| format!("\"{}\"%c", crate::query::value::escape(part))),
                )
                .join(" ");
                notes.push(Note::new(NoteCode::FormNotSplit, format!(
                    "the corpus has `{form}` as {} tokens, {as_cql} in CQL: try the query `{form}`",
                    parts.len()
                )).plainly(format!("the corpus has `{form}` as {} tokens: try the query `{form}`", parts.len())));
            }
        }
        Ok(notes)
    }

    /// What may have been meant, if no token has such a value.
    fn hint(&self, attribute: &str, pattern: &ValuePattern) -> Result<Option<Hint<'_>>> {
        let index = self.index();
        if occurs(index, &Test::value(attribute, pattern.clone()))? {
            return Ok(None);
        }
        let Some(wanted) = pattern.literal() else {
            return Ok(self.on_penn_pattern(attribute, pattern).map(Hint::Advice));
        };
        if wanted.trim().contains(' ') {
            return Ok(Some(Hint::Advice(format!(
                "A value is one token: for a phrase, try the query `{}`",
                wanted.trim()
            ))));
        }
        let hint = match attribute {
            LEMMA => self.on_form(&wanted, pattern)?,
            _ if TAGSETS.contains(&written_name(attribute)) => self.on_tag(attribute, &wanted)?,
            _ => None,
        };
        if hint.is_some() {
            return Ok(hint.map(Hint::Advice));
        }
        if !pattern.ignores_case && occurs(index, &Test::value(attribute, pattern.in_any_case()))? {
            return Ok(Some(Hint::Advice(format!(
                "It is there in another case: try {}",
                self.with_replaced(
                    attribute,
                    &pattern.to_string(),
                    &pattern.in_any_case().to_string()
                )
            ))));
        }
        let near = near_values(index, attribute, &wanted)?;
        Ok((!near.is_empty()).then_some(Hint::Spellings { wanted, near }))
    }

    /// A form that was given as a headword.
    fn on_form(&self, wanted: &str, pattern: &ValuePattern) -> Result<Option<String>> {
        let mut counts: HashMap<&str, u64> = HashMap::default();
        for segment in self.index().segments() {
            let headwords = segment.attribute(LEMMA)?;
            let type_counts = segment.type_counts()?;
            for type_id in memchr::memchr_iter(
                1,
                &type_set(segment, &Test::value(WORD, pattern.in_any_case()))?,
            ) {
                *counts.entry(headwords.of(type_id as u32)).or_default() +=
                    u64::from(type_counts.get(type_id));
            }
        }
        let likeliest = counts
            .into_iter()
            .filter(|(headword, _)| !headword.is_empty())
            .max_by_key(|&(headword, count)| (count, headword));
        Ok(likeliest.map(|(headword, _)| {
            format!(
                "`{wanted}` is a form of the lemma `{headword}`: try {}",
                self.with_replaced(LEMMA, wanted, headword)
            )
        }))
    }

    /// A word class that was given as a tag, or under another corpus's name for it.
    fn on_tag(&self, attribute: &str, wanted: &str) -> Result<Option<String>> {
        let index = self.index();
        let has = |attribute: &str, value: &str| super::has_value(index, attribute, value);
        let is_wanted = |name: &&str| name.eq_ignore_ascii_case(wanted);
        if let Some(WordClass { names, values, .. }) = WordClass::spelt_like(wanted) {
            let text = self.query().text.as_deref().unwrap_or("");
            if let Some(at) = text
                .to_ascii_lowercase()
                .find(&format!("_{}", wanted.to_ascii_lowercase()))
                .filter(|_| !text.contains('='))
            {
                let meant =
                    format!("{}_{{{}}}{}", &text[..at], names[0], &text[at + 1 + wanted.len()..]);
                return Ok(Some(format!("A word class goes in braces: try the query `{meant}`")));
            }
            if let Some(value) = values.iter().find(|value| has(Role::Class.column(), value)) {
                let is_class = [Role::Class, Role::Pos]
                    .iter()
                    .any(|role| self.name_of(attribute) == role.name());
                let meant = if is_class {
                    self.with_replaced(attribute, wanted, value)
                } else {
                    format!("[class=\"{value}\"]")
                };
                return Ok(Some(format!("This corpus calls that word class {value}: try {meant}")));
            }
        }
        let nearest = PENN.iter().find(|(penn, c5)| is_wanted(penn) && has(C5, c5));
        Ok(nearest.map(|(_, c5)| {
            format!(
                "That is a Penn Treebank tag, and the nearest C5 tag is {c5}: try {}",
                self.with_replaced(attribute, wanted, c5)
            )
        }))
    }

    /// The query, or the option for one token, with `new` for `old`.
    fn with_replaced(&self, attribute: &str, old: &str, new: &str) -> String {
        let Some(text) = &self.query().text else {
            // Of the options for one token, only `pos` has a name that is not its attribute's.
            let option = if self.name_of(attribute) == Role::Class.name() {
                "pos"
            } else {
                self.name_of(attribute)
            };
            return format!("the option `{option}={new}`");
        };
        let marked = ["\"", "{", "_", ""]
            .into_iter()
            .find(|mark| text.contains(&format!("{mark}{old}")))
            .unwrap_or("");
        format!(
            "the query `{}`",
            text.replace(&format!("{marked}{old}"), &format!("{marked}{new}"))
        )
    }
}
