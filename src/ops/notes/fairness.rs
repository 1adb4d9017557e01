//! Says where the two sides of a comparison are not alike enough to be compared.

use crate::analysis::{Criteria, FrequencyList};
use crate::error::Result;
use crate::index::Index;
use crate::index::roles::TAGSETS;
use crate::note::{Note, NoteCode};
use crate::output::{counted, grouped};
use crate::query::keys::Key;
use crate::query::{Query, Search, Subcorpus};

/// Where the reference holds some of what is studied.
pub(crate) fn on_overlap(
    study: &Search<'_>,
    reference: &Search<'_>,
    is_one_index: bool,
) -> Result<Option<Note>> {
    let shared = if is_one_index {
        study.subcorpus().clone().and(reference.subcorpus()).words(study.index())?
    } else {
        let others: foldhash::HashSet<_> =
            texts_in_part(reference)?.into_iter().map(|(text, _)| text).collect();
        texts_in_part(study)?
            .into_iter()
            .filter(|(text, _)| others.contains(text))
            .map(|(_, words)| words)
            .sum()
    };
    Ok((shared > 0).then(|| {
        Note::new(NoteCode::ReferenceOverlaps, format!(
            "the reference includes {} of the {} that are studied, which makes every difference look smaller. Leave them out of it with the option `against`",
            grouped(shared),
            counted(study.subcorpus().words(study.index()).unwrap_or(shared), "word")
        ))
    }))
}

/// Each text, known by its id and all its words, with the words that the part has of it.
fn texts_in_part<'a>(search: &Search<'a>) -> Result<Vec<((&'a str, u32), u64)>> {
    let index = search.index();
    let words = search.subcorpus().words_by_text(index)?;
    let texts = index.map_segments(|_, segment| segment.texts())?;
    let all = index.text_ids()?.into_iter().map(|(id, at)| {
        ((id, texts[at.segment].words(at.text)), words[at.segment][at.text].into())
    });
    Ok(all.filter(|&(_, words)| words > 0).collect())
}

/// Where a speaker key keeps one side to speech, and the other has writing.
pub(crate) fn on_speech(
    study: &Search<'_>,
    reference: &Search<'_>,
    is_the_rest: bool,
) -> Result<Option<Note>> {
    for (side, other, name) in [(study, reference, "reference"), (reference, study, "subcorpus")] {
        let scope = &side.query().scope;
        let on_speaker =
            |condition: &&String| condition.trim().to_ascii_lowercase().starts_with("speaker.");
        let Some(condition) = scope.conditions.iter().chain(&scope.alternatives).find(on_speaker)
        else {
            continue;
        };
        let index = other.index();
        let utterances = index.map_segments(|segment_id, _| {
            Ok(Key::Speaker("id".into())
                .units(index, segment_id)?
                .iter()
                .map(|unit| unit.span)
                .collect())
        })?;
        let all = other.subcorpus().words(index)?;
        let written =
            all - other.subcorpus().clone().and(&Subcorpus::from_spans(utterances)).words(index)?;
        if written > 0 {
            let opposite = if condition.contains("!=") {
                condition.replacen("!=", "=", 1)
            } else {
                condition.replacen('=', "!=", 1)
            };
            let advice = if is_the_rest {
                format!(" To compare speech with speech, add the option `against={opposite}`")
            } else {
                String::new()
            };
            return Ok(Some(Note::new(
                NoteCode::SpeechAgainstWriting,
                format!(
                    "`{condition}` chooses speech, but {} of the {} of the {name} are writing, or nobody's speech: the keywords are mostly those of speech.{advice}",
                    grouped(written),
                    counted(all, "word")
                ),
            )));
        }
    }
    Ok(None)
}

/// Where two indexes have other values in an attribute of tags that is compared.
pub(crate) fn on_tagsets(indexes: [&Index; 2], attributes: &[&str]) -> Result<Vec<Note>> {
    // A small corpus lacks some rare tags, and a tagger may give no ambiguity tags.
    const FOREIGN_SHARE: f64 = 0.1;
    let mut notes = Vec::new();
    for name in TAGSETS.into_iter().filter(|name| {
        attributes.contains(name) && indexes.iter().all(|index| index.attribute_named(name).is_ok())
    }) {
        let [own, other] = indexes.map(|index| {
            let search = index.search(&Query::every_word())?;
            FrequencyList::count(&search, &Criteria::new(&search, &[name], false)?)
        });
        let lists = [own?, other?];
        let foreign = [(0, 1), (1, 0)].map(|(side, other)| {
            let list = &lists[side];
            let mut groups = list.ranked(1);
            groups.retain(|&group| lists[other].keys.find(&list.keys.get(group)).is_none());
            let share = groups.iter().map(|&group| list.counts[group as usize]).sum::<u64>() as f64
                / list.total().max(1) as f64;
            let examples = groups
                .iter()
                .take(3)
                .map(|&group| list.keys.get(group).trim_end_matches('\0').to_owned());
            (share, Vec::from_iter(examples).join(", "))
        });
        if foreign.iter().all(|(share, _)| *share > FOREIGN_SHARE) {
            notes.push(Note::new(NoteCode::TagsetsDiffer, format!(
                "the two indexes have different tagsets in `{name}`: only this one has {}, and only the other {}. Their rows differ for that reason alone; compare by word",
                foreign[0].1, foreign[1].1
            )));
        }
    }
    Ok(notes)
}
