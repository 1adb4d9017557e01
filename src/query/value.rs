//! A regular expression over whole attribute values, and a quick way through a sorted column.

use std::borrow::Cow;
use std::ops::Range;

use regex::{Regex, RegexBuilder};
use regex_syntax::hir::literal::{ExtractKind, Extractor};

use super::limits;
use crate::corpus::fold::{fold_case, strip_accents, to_nfc};
use crate::index::Attribute;

#[derive(Clone, Debug)]
pub(crate) struct ValuePattern {
    pub source: String,
    pub ignores_case: bool,
    pub ignores_accents: bool,
    regex: Regex,
    /// Every match starts with one of these, but for case. With `true`, it is no longer.
    starts: Option<Vec<(String, bool)>>,
    /// Every match ends with one of these, but for case.
    ends: Option<Vec<(String, bool)>>,
}

impl PartialEq for ValuePattern {
    fn eq(&self, other: &ValuePattern) -> bool {
        (&self.source, self.ignores_case, self.ignores_accents)
            == (&other.source, other.ignores_case, other.ignores_accents)
    }
}

impl ValuePattern {
    /// The error says what is wrong with the expression.
    pub fn new(
        source: &str,
        ignores_case: bool,
        ignores_accents: bool,
    ) -> Result<ValuePattern, String> {
        let source = to_nfc(source).into_owned();
        let plain =
            from_pcre(&if ignores_accents { strip_accents(&source) } else { Cow::from(&source) });
        let parsed = regex_syntax::Parser::new().parse(&plain).map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        })?;
        let regex = RegexBuilder::new(&format!("^(?:{plain})$"))
            .case_insensitive(ignores_case)
            .dot_matches_new_line(true)
            .size_limit(limits::REGEX_BYTES)
            .build()
            .map_err(|error| match error {
                regex::Error::CompiledTooBig(_) => {
                    format!(
                        "it is past the limit of {} MiB when compiled",
                        limits::REGEX_BYTES >> 20
                    )
                }
                _ => "it cannot be compiled".to_owned(),
            })?;
        let literals = |kind| {
            let found = Extractor::new().kind(kind).extract(&parsed);
            let usable = |literal: &regex_syntax::hir::literal::Literal| {
                let text = std::str::from_utf8(literal.as_bytes()).ok()?;
                (literal.is_exact() || !text.is_empty())
                    .then(|| (fold_case(text).into_owned(), literal.is_exact()))
            };
            found.literals().filter(|_| !ignores_accents)?.iter().map(usable).collect()
        };
        let (starts, ends) = (literals(ExtractKind::Prefix), literals(ExtractKind::Suffix));
        Ok(ValuePattern { source, ignores_case, ignores_accents, regex, starts, ends })
    }

    pub fn matches(&self, value: &str) -> bool {
        self.regex.is_match(&if self.ignores_accents { strip_accents(value) } else { value.into() })
    }

    /// The one value that the pattern spells, if it has no wildcard.
    pub fn literal(&self) -> Option<String> {
        match regex_syntax::Parser::new().parse(&self.source).ok()?.kind() {
            regex_syntax::hir::HirKind::Literal(literal) => {
                String::from_utf8(literal.0.to_vec()).ok()
            }
            _ => None,
        }
    }

    /// The numbers of the attribute's values that match.
    pub fn select(&self, attribute: &Attribute<'_>) -> Vec<usize> {
        // A clone has its own scratch space, which threads would else take turns at.
        let pattern = self.clone();
        let ranges = self.ranges(attribute).into_iter();
        let candidates = ranges.flat_map(|range| range.clone().zip(attribute.values.among(range)));
        let passing =
            candidates.filter(|(_, value)| pattern.may_end(value) && pattern.matches(value));
        let mut numbers: Vec<usize> = passing.map(|(number, _)| number).collect();
        numbers.sort();
        numbers.dedup();
        numbers
    }

    fn ranges(&self, attribute: &Attribute<'_>) -> Vec<Range<usize>> {
        let Some(starts) = &self.starts else {
            return Vec::from_iter(Some(0..attribute.values.len()));
        };
        let range = |(start, is_whole): &(String, bool)| {
            let alike = attribute.spelt_like(start);
            let is_not_past = |value: &str| {
                let value = fold_case(value);
                *value < **start || value.starts_with(start)
            };
            if *is_whole {
                alike
            } else {
                alike.start..attribute.values.partition_point(is_not_past)
            }
        };
        starts.iter().map(range).collect()
    }

    fn may_end(&self, value: &str) -> bool {
        let Some(ends) = self.ends.as_ref().filter(|ends| ends.len() <= 4) else { return true };
        ends.iter().any(|(end, _)| {
            let tail = &value.as_bytes()[value.len().saturating_sub(end.len())..];
            tail.eq_ignore_ascii_case(end.as_bytes()) || !tail.is_ascii() || !end.is_ascii()
        })
    }
}

/// Mends the few things that CQP's library reads otherwise than ours.
fn from_pcre(source: &str) -> String {
    let mut plain = String::with_capacity(source.len());
    let mut chars = source.chars();
    while let Some(c) = chars.next() {
        match (c, if c == '\\' { chars.next() } else { None }) {
            (_, Some(next)) if matches!(next, '<' | '>') || !next.is_ascii() => plain.push(next),
            (_, next) => plain.extend([Some(c), next].into_iter().flatten()),
        }
    }
    let classes =
        [("alpha", r"\pL"), ("upper", r"\p{Lu}"), ("lower", r"\p{Ll}"), ("alnum", r"\pL\pN")];
    classes.iter().fold(plain, |plain, (name, class)| plain.replace(&format!("[:{name}:]"), class))
}

/// A regular expression for exactly `text`, with no needless backslash.
pub(crate) fn escape(text: &str) -> String {
    let mut source = String::with_capacity(text.len());
    for c in text.chars() {
        if r"\.+*?()|[]{}^$".contains(c) {
            source.push('\\');
        }
        source.push(c);
    }
    source
}

/// A regular expression for a value in which each of `wildcards` (`*`, `?`) has its usual meaning.
pub(super) fn from_glob(glob: &str, wildcards: &str) -> String {
    let mut source = String::new();
    let mut chars = glob.chars();
    while let Some(c) = chars.next() {
        match c {
            '*' if wildcards.contains(c) => source.push_str(".*"),
            '?' if wildcards.contains(c) => source.push('.'),
            '\\' => source += &escape(&chars.next().unwrap_or(c).to_string()),
            _ => source += &escape(&c.to_string()),
        }
    }
    source
}
