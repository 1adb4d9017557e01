//! Reads the names of BNCweb, CQPweb and Sketch Engine as an index has them.
//!
//! A name or a value is read another way only if it matches nothing as it is written. For example,
//! if `pos="NN1"` matches no word class of the BNC, it is tried as a C5 tag. One index may mix
//! dialects, so that is settled for each dialect. A dialect's tokens are told by an attribute that
//! only it has.

use regex_syntax::ast::Ast;
use regex_syntax::ast::parse::Parser;

use crate::corpus::schemes::c5;
use crate::error::Result;
use crate::index::roles::{BESIDE_POS, C5, LEMMA, Role, WordClass};
use crate::index::{Index, NamedAttribute};
use crate::query::ValuePattern;
use crate::query::engine::{PassingEntries, token_count};

use crate::query::syntax::tree::{Test, joined};

/// Another way to read a test.
#[derive(Default)]
pub(crate) struct Reading {
    /// `None` if the test means just what it says.
    pub test: Option<Test>,
    /// Whether a value of `pos` is a word class, and fits C5 tags as well.
    pub also_fits_c5: bool,
}

/// How a test of `attribute` in CQL is read.
pub(crate) fn read_test(
    index: &Index,
    attribute: &NamedAttribute,
    pattern: &ValuePattern,
    prefers_c5: bool,
) -> Result<Reading> {
    match attribute.name.as_str() {
        "pos" => read_pos(index, &attribute.column, pattern, prefers_c5),
        name @ ("lemma" | "lempos") if !index.has_attribute(name) && pattern.list.is_none() => {
            Ok(Reading { test: lemma_with_class(index, name, pattern)?, also_fits_c5: false })
        }
        _ => Ok(Reading::default()),
    }
}

fn lacks(attribute: &str) -> Test {
    Test::value(
        attribute,
        ValuePattern::new("", false, false).expect("the expression is a constant"),
    )
}

/// `pos` is the column that has that name.
fn read_pos(index: &Index, pos: &str, pattern: &ValuePattern, prefers_c5: bool) -> Result<Reading> {
    let own = Test::value(pos, pattern.clone());
    let mut reading = Reading::default();
    if pattern.matches("") {
        return Ok(reading);
    }
    let mut meanings = Vec::new();
    for other in BESIDE_POS.into_iter().filter(|other| index.has_attribute(other)) {
        let is_c5 = other == C5;
        if !(is_c5 && c5::all().any(|tag| pattern.matches(tag))
            || has_match(index, other, pattern)?)
        {
            continue;
        }
        let is_bnc_class = is_c5 && c5::TAGS.iter().any(|[_, class, ..]| pattern.matches(class));
        let fits_own = is_bnc_class
            || has_match(index, pos, pattern)?
                && occurs(index, &Test::And(vec![own.clone(), lacks(other).negated()]))?;
        if is_c5 && prefers_c5 {
            reading.test = Some(Test::value(other, pattern.clone()));
            return Ok(reading);
        }
        reading.also_fits_c5 |= is_c5 && fits_own;
        if !fits_own {
            meanings.push(Test::value(other, pattern.clone()));
        }
    }
    if !meanings.is_empty() {
        if has_match(index, pos, pattern)? {
            meanings.insert(0, own);
        }
        reading.test = Some(joined(meanings, Test::Or));
    }
    Ok(reading)
}

/// BNCweb's `lemma="take_VERB"` and Sketch Engine's `lempos="take-v"`, as two tests that the
/// postings can serve. `None` if the pattern cannot be taken apart in that way.
fn lemma_with_class(index: &Index, name: &str, pattern: &ValuePattern) -> Result<Option<Test>> {
    // In `take-v|give-n`, each alternative has a word class of its own.
    if let Ok(Ast::Alternation(choice)) = &Parser::new().parse(&pattern.source) {
        let mut tests = Vec::new();
        for span in choice.asts.iter().map(Ast::span) {
            let source = &pattern.source[span.start.offset..span.end.offset];
            let Ok(one) = ValuePattern::new(source, pattern.ignores_case, pattern.ignores_accents)
            else {
                return Ok(None);
            };
            let Some(test) = lemma_with_class(index, name, &one)? else { return Ok(None) };
            tests.push(test);
        }
        return Ok(Some(Test::Or(tests)));
    }
    let is_lempos = name == Role::Lempos.name();
    let Some((lemma, class)) = pattern.source.rsplit_once(if is_lempos { '-' } else { '_' }) else {
        return Ok(None);
    };
    let class = if is_lempos { WordClass::with_letter(class) } else { WordClass::named(class) };
    let (Some(class), Some(column)) = (class, index.column_of(Role::Class)?) else {
        return Ok(None);
    };
    if !is_lempos && has_match(index, LEMMA, pattern)? {
        return Ok(None);
    }
    let lemma = ValuePattern::new(lemma, pattern.ignores_case, pattern.ignores_accents);
    let class = ValuePattern::new(&class.values.join("|"), false, false);
    let both =
        |(lemma, class)| Test::And(vec![Test::value(LEMMA, lemma), Test::value(column, class)]);
    Ok(lemma.ok().zip(class.ok()).map(both))
}

pub(super) fn has_match(index: &Index, attribute: &str, pattern: &ValuePattern) -> Result<bool> {
    if let Some(entries) = index.lexicon_entries(attribute)? {
        return Ok(!pattern.select_stored(&entries.values)?.is_empty());
    }
    for segment in index.segments() {
        if !pattern.select(&segment.attribute(attribute)?).is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether some token passes.
pub(crate) fn occurs(index: &Index, test: &Test) -> Result<bool> {
    // A pattern with no literal start is matched against all values, of which one segment has fewer.
    if test.has_literal_start()
        && let Some(passing) = PassingEntries::find(index, test)?
    {
        return Ok(passing.tokens()? > 0);
    }
    for segment in index.segments() {
        index.monitor().check()?;
        if token_count(segment, test)? > 0 {
            return Ok(true);
        }
    }
    Ok(false)
}
