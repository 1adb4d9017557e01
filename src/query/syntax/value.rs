//! A regular expression over whole attribute values, and a quick way through a sorted column.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;
use regex::{Regex, RegexBuilder};
use regex_syntax::hir::literal::{ExtractKind, Extractor};

use super::value_list::{ListUse, ValueSet, is_literal};
use crate::index::{Attribute, ValueCounts};
use crate::query::limits;
use crate::text::fold::{
    APOSTROPHES, fold_case, strip_accents, to_nfc, turkic_lower_i, with_each_apostrophe,
};

#[derive(Clone, Debug)]
pub(crate) struct ValuePattern {
    pub source: String,
    pub ignores_case: bool,
    pub ignores_accents: bool,
    /// Whether several values are compared as they are shown, `de|el`, and not one by one.
    pub takes_values_as_one: bool,
    /// The list that it stands for, if it does. `source` is then its name as it is written.
    pub list: Option<ListUse>,
    /// A value matches if it is one of `values`, or fits `regex`. Most patterns need only one.
    regex: Option<Regex>,
    values: Option<ValueSet>,
    /// Every match starts with one of these, but for case. With `true`, it is no longer.
    starts: Option<Vec<(String, bool)>>,
    /// Every match ends with one of these, but for case.
    ends: Option<Vec<(String, bool)>>,
}

impl PartialEq for ValuePattern {
    fn eq(&self, other: &ValuePattern) -> bool {
        (&self.source, self.ignores_case, self.ignores_accents)
            == (&other.source, other.ignores_case, other.ignores_accents)
            && self.takes_values_as_one == other.takes_values_as_one
            && self.list == other.list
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
        // An inline flag such as `(?-i:A)` keeps the case of a part.
        let values = if ignores_case && plain.contains("(?") { None } else { few_values(&parsed) };
        let compile = || {
            RegexBuilder::new(&format!("^(?:{plain})$"))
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
                })
        };
        let regex = values.is_none().then(compile).transpose()?;
        let literals = |kind| {
            let found = Extractor::new().kind(kind).extract(&parsed);
            let usable = |literal: &regex_syntax::hir::literal::Literal| {
                let text = std::str::from_utf8(literal.as_bytes()).ok()?;
                (literal.is_exact() || !text.is_empty())
                    .then(|| (fold_case(text).into_owned(), literal.is_exact()))
            };
            found.literals().filter(|_| !ignores_accents)?.iter().map(usable).collect()
        };
        let starts = literals(ExtractKind::Prefix);
        let ends = literals(ExtractKind::Suffix);
        Ok(ValuePattern {
            source,
            ignores_case,
            ignores_accents,
            takes_values_as_one: false,
            regex,
            list: None,
            values: values.map(|values| {
                ValueSet::new(values.iter().map(String::as_str), ignores_case, false)
            }),
            starts,
            ends,
        })
    }

    /// The pattern for any item of a list. Items that are plain words make a set, however many they are.
    pub(crate) fn of_list(
        list: ListUse,
        ignores_case: bool,
        ignores_accents: bool,
    ) -> Result<ValuePattern, String> {
        /// Up to this many words are each looked up. For more, every value of the corpus is read.
        const LOOKED_UP: usize = 2_000;
        let (words, regexes): (Vec<&str>, Vec<&str>) = list
            .items
            .iter()
            .map(String::as_str)
            .partition(|item| !list.has_regexes || is_literal(item));
        let mut regex = None;
        let mut words = Vec::from_iter(words.into_iter().map(Cow::from));
        if !regexes.is_empty() {
            for item in &regexes {
                let parsed = regex_syntax::Parser::new().parse(&from_pcre(item));
                parsed.map_err(|_| format!("`{item}` is not a regular expression"))?;
            }
            // The empty group at the end keeps a few simple items from being taken for a set.
            let joined = format!("(?:{})(?:$)", regexes.join("|"));
            regex = ValuePattern::new(&joined, ignores_case, ignores_accents)?.regex;
        }
        // Keyboards and corpora differ in their apostrophes.
        let other_spellings = words.iter().filter(|word| word.contains(APOSTROPHES));
        let other_spellings =
            Vec::from_iter(other_spellings.flat_map(|word| with_each_apostrophe(word)));
        words.extend(other_spellings.into_iter().map(Cow::from));
        let is_looked_up = regex.is_none() && !ignores_accents && words.len() <= LOOKED_UP;
        let starts = || words.iter().map(|word| (fold_case(word).into_owned(), true)).collect();
        Ok(ValuePattern {
            source: if list.has_regexes {
                format!("RE(${})", list.name)
            } else {
                format!("${}", list.name)
            },
            ignores_case,
            ignores_accents,
            takes_values_as_one: false,
            regex,
            values: Some(ValueSet::new(
                words.iter().map(AsRef::as_ref),
                ignores_case,
                ignores_accents,
            )),
            starts: is_looked_up.then(starts),
            ends: None,
            list: Some(list.clone()),
        })
    }

    pub fn in_any_case(&self) -> ValuePattern {
        // Only its size can fail, at the very limit.
        self.ignoring_case(str::to_owned).unwrap_or_else(|_| self.clone())
    }

    /// The same pattern in any case, with its text or its items spelt another way.
    fn ignoring_case(&self, respell: fn(&str) -> String) -> Result<ValuePattern, String> {
        let Some(list) = &self.list else {
            return ValuePattern::new(&respell(&self.source), true, self.ignores_accents);
        };
        let items = Vec::from_iter(list.items.iter().map(|item| respell(item))).into();
        ValuePattern::of_list(ListUse { items, ..list.clone() }, true, self.ignores_accents)
    }

    pub fn taking_values_as_one(self, takes_values_as_one: bool) -> ValuePattern {
        ValuePattern { takes_values_as_one, ..self }
    }

    /// The same with its İ and I in lower case, for values that are in Turkish lower case too.
    pub fn for_turkic_case(&self) -> ValuePattern {
        let lowered = |text: &str| text.chars().map(turkic_lower_i).collect();
        // Only a class such as [H-I] or \p{Inherited} can fail, and it is no word.
        self.ignoring_case(lowered).unwrap_or_else(|_| self.clone())
    }

    pub fn matches(&self, value: &str) -> bool {
        let value = if self.ignores_accents { strip_accents(value) } else { value.into() };
        self.values.as_ref().is_some_and(|values| values.contains(&value))
            || self.regex.as_ref().is_some_and(|regex| regex.is_match(&value))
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
        let mut numbers = Vec::new();
        for range in self.ranges(attribute) {
            let values = range.clone().zip(attribute.values.among(range));
            numbers.extend(
                values.filter(|(_, value)| pattern.matches(value)).map(|(number, _)| number),
            );
        }
        numbers.sort();
        numbers.dedup();
        numbers
    }

    pub fn has_literal_start(&self) -> bool {
        self.starts.is_some()
    }

    /// As `select`, but it reads only the stored values that may match. Its literal starts narrow the
    /// range, and its literal ends are a prefilter.
    pub fn select_stored(&self, values: &ValueCounts<'_>) -> crate::Result<Vec<usize>> {
        /// A range is shared among threads in pieces of this many values.
        const PIECE: usize = 1 << 18;
        let mut ranges = Vec::from_iter(self.starts.is_none().then(|| 0..values.len()));
        for (start, is_whole) in self.starts.iter().flatten() {
            ranges.push(values.starting_with(start, *is_whole)?);
        }
        // With no literal end, a mask of zero lets every value through.
        let tails = self.tails().unwrap_or_default();
        // Outside ASCII, a letter may fold to any other.
        let may_end = |tail: u32| {
            tails.iter().fold(tail & 0x8080_8080 != 0, |fits, &(mask, wanted)| {
                fits | ((tail | 0x2020_2020) & mask == wanted)
            })
        };
        let select = |pattern: &ValuePattern, range: Range<usize>| {
            let mut numbers = Vec::new();
            values.visit(range, may_end, |number, value| {
                numbers.extend(pattern.matches(value).then_some(number))
            })?;
            crate::Result::Ok(numbers)
        };
        let mut numbers = Vec::new();
        // A clone has its own scratch space, which threads would else take turns at.
        let pattern = self.clone();
        for range in ranges {
            if range.len() <= PIECE {
                numbers.extend(select(&pattern, range)?);
                continue;
            }
            let pieces = range.clone().into_par_iter().step_by(PIECE / 4);
            let pieces =
                pieces.map(|first| select(&self.clone(), first..range.end.min(first + PIECE / 4)));
            numbers.extend(pieces.collect::<crate::Result<Vec<_>>>()?.concat());
        }
        numbers.sort();
        numbers.dedup();
        Ok(numbers)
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

    /// For each way that a match may end: a mask for its last four bytes, and those bytes but for case.
    fn tails(&self) -> Option<[(u32, u32); 4]> {
        let ends = self.ends.as_ref().filter(|ends| (1..=4).contains(&ends.len()))?;
        let tail = |(end, _): &(String, bool)| {
            let bytes = end.bytes().rev().take(4).take_while(u8::is_ascii).zip([24, 16, 8, 0]);
            bytes.fold((0, 0), |(mask, wanted), (byte, shift)| {
                (mask | 0xFF << shift, wanted | u32::from(byte | 0x20) << shift)
            })
        };
        Some(std::array::from_fn(|at| tail(&ends[at % ends.len()])))
    }
}

/// All that an expression matches, if that is few. Compiling it would take longer than most counts.
fn few_values(parsed: &regex_syntax::hir::Hir) -> Option<Vec<String>> {
    let found = Extractor::new().extract(parsed);
    let literals = found.literals().filter(|literals| {
        found.is_exact() && literals.len() <= 8 && parsed.properties().look_set().is_empty()
    })?;
    literals.iter().map(|literal| String::from_utf8(literal.as_bytes().to_vec()).ok()).collect()
}

/// Mends the few things that CQP's library reads otherwise than ours.
fn from_pcre(source: &str) -> String {
    let mut plain = String::with_capacity(source.len());
    let mut rest = source;
    // The length of `plain` where the members of an open `[...]` begin.
    let mut members = None;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match (c, members) {
            // Digits such as ½ and ² are word characters there.
            ('\\', _) if rest.starts_with(['w', 'W']) => {
                plain.push_str(if rest.starts_with('w') { r"[\w\pN]" } else { r"[^\w\pN]" });
                rest = &rest[1..];
            }
            ('{', None) if !is_syntax_brace(&plain, rest) => plain.push_str(r"\{"),
            ('\\', _) => {
                let next = rest.chars().next();
                rest = &rest[next.map_or(0, char::len_utf8)..];
                let is_plain = next.is_some_and(|c| matches!(c, '<' | '>') || !c.is_ascii());
                plain.extend((!is_plain).then_some(c).into_iter().chain(next));
            }
            ('[', None) => {
                plain.push_str(if rest.starts_with('^') { "[^" } else { "[" });
                rest = rest.strip_prefix('^').unwrap_or(rest);
                members = Some(plain.len());
            }
            ('[', Some(_)) if take_named_class(&mut rest, &mut plain) => {}
            (']', Some(first)) if plain.len() > first => {
                plain.push(c);
                members = None;
            }
            // Ours would read these as nested classes and as operations on sets.
            ('[' | ']' | '&' | '~', Some(_)) => plain.extend(['\\', c]),
            ('-', Some(first)) if plain.len() == first => plain.push_str(r"\-"),
            ('-', Some(_)) if plain.ends_with('-') && !plain.ends_with(r"\-") => {
                plain.push_str(r"\-")
            }
            _ => plain.push(c),
        }
    }
    plain
}

/// Whether a `{` opens a repetition or belongs to an escape, and so does not stand for itself.
fn is_syntax_brace(before: &str, after: &str) -> bool {
    after.starts_with(|c: char| c.is_ascii_digit() || c == ',')
        || [r"\p", r"\P", r"\x", r"\u"].iter().any(|escape| before.ends_with(escape))
}

/// Moves a class such as `[:alpha:]`, whose `[` has been taken, if `rest` starts with one.
fn take_named_class(rest: &mut &str, plain: &mut String) -> bool {
    let named = rest.strip_prefix(':').and_then(|rest| rest.split_once(":]"));
    let Some((name, after)) = named.filter(|(name, _)| name.len() <= "^xdigit".len()) else {
        return false;
    };
    match name {
        "alpha" => plain.push_str(r"\pL"),
        "upper" => plain.push_str(r"\p{Lu}"),
        "lower" => plain.push_str(r"\p{Ll}"),
        "alnum" => plain.push_str(r"\pL\pN"),
        "punct" => plain.push_str(r"\pP[:punct:]"),
        _ => plain.extend(["[:", name, ":]"]),
    }
    *rest = after;
    true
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
pub(crate) fn from_glob(glob: &str, wildcards: &str) -> String {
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
