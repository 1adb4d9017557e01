//! Each speaker's share of a search.

use foldhash::HashMap;

use crate::corpus::several;
use crate::error::Result;
use crate::query::keys::{Key, Speakers};
use crate::query::{Search, WordCounter};
use crate::text::fold::fold_case;

pub(crate) struct Speaker {
    pub id: String,
    pub words: u64,
    /// Those in which they speak.
    pub texts: u64,
    /// One for each key. A person may be described anew in each text, so there may be several.
    pub values: Vec<String>,
}

/// Those who speak in the part, the one with the most words first. Ids that differ only in case are
/// one, as they are to a condition. A joint speech counts for each of its speakers.
pub(crate) fn speakers(search: &Search<'_>, keys: &[&str]) -> Result<Vec<Speaker>> {
    let index = search.index();
    let by_segment = index.map_segments(|segment_id, segment| {
        let mut counter = WordCounter::new(segment)?;
        let mut spoken = std::collections::BTreeMap::<_, u64>::new();
        for unit in Key::Speaker("id".into()).units(index, segment_id)? {
            for span in search.subcorpus().inside(segment_id, unit.span) {
                let words = u64::from(counter.count(unit.text, span)?);
                for id in several::split(&unit.value) {
                    *spoken.entry((unit.text, id.to_owned())).or_default() += words;
                }
            }
        }
        let mut records = Speakers::new(segment.texts()?);
        let in_one_text = |((text, id), &words): (&(_, String), &u64)| {
            let values =
                keys.iter().map(|key| records.value(*text, id, key).into_owned()).collect();
            Speaker { id: id.clone(), words, texts: 1, values }
        };
        Ok(spoken.iter().map(in_one_text).collect::<Vec<_>>())
    })?;
    let mut all: HashMap<String, Speaker> = HashMap::default();
    for speaker in by_segment.into_iter().flatten() {
        let id = fold_case(&speaker.id).into_owned();
        let Some(known) = all.get_mut(&id) else {
            all.insert(id, speaker);
            continue;
        };
        known.words += speaker.words;
        known.texts += 1;
        for (known, value) in
            known.values.iter_mut().zip(speaker.values).filter(|(known, value)| *known != value)
        {
            *known = several::join(several::split(known).chain(several::split(&value)));
        }
    }
    let mut all: Vec<Speaker> = all.into_values().collect();
    all.sort_by(|left, right| (right.words, &left.id).cmp(&(left.words, &right.id)));
    Ok(all)
}
