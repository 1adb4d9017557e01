//! Says where keywords come from how two corpora were transcribed or annotated, and not from their language.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::index::roles::{C5, LEMMA, UPOS};
use crate::note::{Note, NoteCode};
use crate::query::{Query, Search};

/// Common forms whose headwords differ from one scheme to another.
const PROBES: [&str; 10] = ["my", "me", "him", "his", "us", "our", "them", "their", "an", "n't"];
/// The first keywords, which are those that a reader looks at.
pub(crate) const LEADING_ROWS: usize = 20;

/// Where the two sides give one form different headwords.
pub(crate) fn on_headwords(sides: [&Search<'_>; 2], attributes: &[&str]) -> Result<Option<Note>> {
    let [own, other] = sides.map(Search::index);
    let schemes = [C5, "class", UPOS].into_iter().filter(|name| own.has_attribute(name)).count();
    let is_lemma = |name: &&str| {
        name.starts_with("lempos") || own.attribute_named(name).is_ok_and(|it| it.column == LEMMA)
    };
    let may_differ = !std::ptr::eq(own, other) || schemes > 1;
    if !may_differ || !attributes.iter().any(is_lemma) || !other.has_attribute(LEMMA) {
        return Ok(None);
    }
    let [own, other] = sides.map(usual_headwords);
    let (own, other) = (own?, other?);
    let differing = PROBES.iter().find_map(|&form| {
        let (own, other) = (own.get(form)?, other.get(form)?);
        (own != other)
            .then(|| format!("`{form}` has the lemma `{own}` here, and `{other}` in the reference"))
    });
    Ok(differing.map(|example| {
        let message = format!(
            "the two sides' lemmas follow different rules: {example}. Such rows differ for that reason alone; compare by word"
        );
        Note::new(NoteCode::HeadwordsDiffer, message)
    }))
}

/// The commonest headword of each of [`PROBES`] that the subcorpus has, in lower case.
fn usual_headwords(side: &Search<'_>) -> Result<BTreeMap<String, String>> {
    let probes = side.index().search(&Query::every_word().with_words(PROBES))?;
    let mut usual = BTreeMap::new();
    for row in probes.in_subcorpus(side.subcorpus().clone()).frequencies(&["word", LEMMA])? {
        if !row.values[1].is_empty() {
            usual.entry(row.values[0].clone()).or_insert(row.values[1].to_lowercase());
        }
    }
    Ok(usual)
}

/// Where a placeholder of Spoken BNC2014, such as `--anonnamem`, is among `leading` values.
pub(crate) fn on_placeholders(mut leading: impl Iterator<Item = String>) -> Option<Note> {
    let is_placeholder = |value: &String| {
        value.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    let first = leading.find(is_placeholder)?;
    let message = format!(
        "`{first}` is the transcribers' placeholder, and not a word. To leave those out, give this as the query: [word!=\"--.+\" & !punctuation]"
    );
    Some(Note::new(NoteCode::Placeholders, message))
}
