//! Reads the names of BNCweb, CQPweb and Sketch Engine as an index has them.
//!
//! A name or a value is read another way only where it fits nothing under its own. One index may
//! mix dialects, so that is settled for each: a dialect's tokens are those with an attribute that
//! only it has.

use crate::corpus::WORD;
use crate::corpus::schemes::c5;
use crate::error::Result;
use crate::index::Index;
use crate::query::ValuePattern;
use crate::query::engine::token_count;
use crate::query::keys::{self, Key};
use crate::query::syntax::CLASSES;
use crate::query::syntax::tree::{Test, joined};

/// What a name means for a token that has no value under it, the likeliest first.
const MEANINGS: [(&str, &[&str]); 2] = [("class", &["pos"]), ("tag", &["c5", "xpos", "pos"])];
/// The BNC, Spoken BNC2014 and CoNLL-U each have one more kind of tag beside `pos`.
const BESIDE_POS: [&str; 3] = ["c5", "class", "xpos"];

pub(crate) struct Reading {
    pub test: Test,
    /// Whether a value of `pos` fits C5 tags as well.
    pub also_fits_c5: bool,
}

/// What `name="pattern"` means. An unknown name is left for the caller to refuse.
pub(crate) fn read_test(
    index: &Index,
    name: &str,
    pattern: &ValuePattern,
    prefers_c5: bool,
) -> Result<Reading> {
    let own = Test::value(name, pattern.clone());
    let test = match name {
        "pos" => return read_pos(index, pattern, prefers_c5),
        "class" | "tag" => first_with_a_value(index, name, pattern).unwrap_or(own),
        _ if index.has_attribute(name) => own,
        "lc" => Test::value(WORD, pattern.in_any_case()),
        "lemma_lc" => Test::value("hw", pattern.in_any_case()),
        "lemma" | "lempos" => headword_with_class(index, name, pattern)?.unwrap_or(own),
        _ => own,
    };
    Ok(Reading { test, also_fits_c5: false })
}

/// The simple syntax's `_TAG` also finds the tags of Spoken BNC2014 where the BNC's are beside them.
pub(crate) fn read_simple_tag(index: &Index, pattern: &ValuePattern) -> Test {
    let own = Test::value("c5", pattern.clone());
    if !index.has_attribute("class") || !index.has_attribute("pos") {
        return own;
    }
    Test::Or(vec![
        own,
        Test::And(vec![lacks("class").negated(), Test::value("pos", pattern.clone())]),
    ])
}

fn lacks(attribute: &str) -> Test {
    Test::value(
        attribute,
        ValuePattern::new("", false, false).expect("the expression is a constant"),
    )
}

fn first_with_a_value(index: &Index, name: &str, pattern: &ValuePattern) -> Option<Test> {
    let (_, others) = MEANINGS.iter().find(|(known, _)| *known == name)?;
    let mut names: Vec<&str> = std::iter::once(name)
        .chain(others.iter().copied())
        .filter(|name| index.has_attribute(name))
        .collect();
    // Where every text has a name, those after it are never reached.
    if let Some(last) = names.iter().position(|name| is_in_every_text(index, name)) {
        names.truncate(last + 1);
    }
    let fits = |name: &str| Test::value(name, pattern.clone());
    let last = fits(names.pop()?);
    Some(names.into_iter().rev().fold(last, |otherwise, name| {
        let own = if pattern.matches("") {
            Test::And(vec![lacks(name).negated(), fits(name)])
        } else {
            fits(name)
        };
        Test::Or(vec![own, Test::And(vec![lacks(name), otherwise])])
    }))
}

/// Whether no token with a `pos` lacks the attribute. Damage is left for the search to report.
fn is_in_every_text(index: &Index, name: &str) -> bool {
    occurs(index, &Test::And(vec![lacks(name), lacks("pos").negated()])).is_ok_and(|occurs| !occurs)
}

fn read_pos(index: &Index, pattern: &ValuePattern, prefers_c5: bool) -> Result<Reading> {
    let own = Test::value("pos", pattern.clone());
    let mut reading = Reading { test: own.clone(), also_fits_c5: false };
    if pattern.matches("") {
        return Ok(reading);
    }
    let mut meanings = Vec::new();
    for other in BESIDE_POS.into_iter().filter(|other| index.has_attribute(other)) {
        let is_c5 = other == "c5";
        if !(is_c5 && c5::all().any(|tag| pattern.matches(tag))
            || has_match(index, other, pattern)?)
        {
            continue;
        }
        let is_bnc_class = is_c5 && c5::TAGS.iter().any(|[_, class, ..]| pattern.matches(class));
        let fits_own = is_bnc_class
            || has_match(index, "pos", pattern)?
                && occurs(index, &Test::And(vec![own.clone(), lacks(other).negated()]))?;
        if is_c5 && prefers_c5 {
            reading.test = Test::value(other, pattern.clone());
            return Ok(reading);
        }
        reading.also_fits_c5 |= is_c5 && fits_own;
        meanings.extend((!fits_own).then(|| Test::value(other, pattern.clone())));
    }
    if !meanings.is_empty() {
        meanings.splice(0..0, has_match(index, "pos", pattern)?.then_some(own));
        reading.test = joined(meanings, Test::Or);
    }
    Ok(reading)
}

/// BNCweb's `lemma="take_VERB"`, and Sketch Engine's `lempos="take-v"`.
fn headword_with_class(index: &Index, name: &str, pattern: &ValuePattern) -> Result<Option<Test>> {
    let Some((headword, class)) =
        pattern.source.rsplit_once(if name == "lemma" { '_' } else { '-' })
    else {
        return Ok(None);
    };
    let class = match (name, class) {
        ("lemma", class) => class,
        (_, "n") => "N",
        (_, "v") => "V",
        (_, "j") => "A",
        (_, "a") => "ADV",
        (_, "i" | "p") => "PREP",
        (_, "c") => "CONJ",
        (_, "d") => "PRON",
        _ => return Ok(None),
    };
    let values = CLASSES
        .iter()
        .find(|(names, _)| names.contains(&class))
        .map(|(_, values)| values.join("|"));
    let class = values.and_then(|values| {
        first_with_a_value(index, "class", &ValuePattern::new(&values, false, false).ok()?)
    });
    let headword = ValuePattern::new(headword, pattern.ignores_case, pattern.ignores_accents).ok();
    Ok(match headword.zip(class) {
        Some((headword, class)) if !has_match(index, "hw", pattern)? => {
            Some(Test::And(vec![Test::value("hw", headword), class]))
        }
        _ => None,
    })
}

fn has_match(index: &Index, attribute: &str, pattern: &ValuePattern) -> Result<bool> {
    for segment in index.segments() {
        if !pattern.select(&segment.attribute(attribute)?).is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether some token passes.
pub(crate) fn occurs(index: &Index, test: &Test) -> Result<bool> {
    for segment in index.segments() {
        index.monitor().check()?;
        if token_count(segment, test)? > 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The key that CQP would call `text_KEY`, `u_KEY` or `ELEMENT_ATTRIBUTE`.
pub(crate) fn read_key(index: &Index, name: &str) -> Result<Option<Key>> {
    let among = |known: std::collections::BTreeSet<&str>, wanted: &str| {
        known
            .into_iter()
            .find(|key| key.replace(['.', ' ', ':'], "_").eq_ignore_ascii_case(wanted))
            .map(str::to_owned)
    };
    if let Some(wanted) = name.strip_prefix("text_") {
        return Ok(among(keys::text_keys(index)?, wanted).map(Key::Text));
    }
    let elements = index.element_counts();
    for (at, _) in name.match_indices('_').filter(|&(at, _)| elements.contains_key(&name[..at])) {
        let (element, wanted) = (&name[..at], &name[at + 1..]);
        if let Some(attribute) = among(keys::attributes_until(index, element, wanted)?, wanted) {
            return Ok(Some(Key::Element { name: element.to_owned(), attribute }));
        }
    }
    let of_speaker = ["u_", "sp_", "speaker_"].iter().find_map(|start| name.strip_prefix(start));
    Ok(match of_speaker {
        Some(wanted) => among(keys::speaker_keys(index)?, wanted).map(Key::Speaker),
        None => None,
    })
}
