//! The option `unit`: the key over whose values range and dispersion are taken, in place of texts.

use super::drill_down::Opening;
use crate::analysis::{Criteria, FrequencyList, Spreads};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::query::keys::Key;
use crate::query::{Query, Search};

/// The condition that holds in all speech.
const IN_SPEECH: &str = "speaker.id=*";

pub(crate) struct UnitKey(Option<Key>);

impl UnitKey {
    pub fn new(index: &Index, name: Option<&str>) -> Result<UnitKey> {
        name.map(|name| Key::named(index, name.trim())).transpose().map(UnitKey)
    }

    /// `None` if the units are texts.
    pub fn key(&self) -> Option<&Key> {
        self.0.as_ref()
    }

    pub fn is_of_speakers(&self) -> bool {
        matches!(self.0, Some(Key::Speaker(_)))
    }

    /// The query, kept to speech if the key is a speaker's.
    pub fn narrow(&self, query: &Query) -> Result<Query> {
        if !self.is_of_speakers() {
            return Ok(query.clone());
        }
        if !query.scope.alternatives.is_empty() {
            return Err(Error::Invalid(
                "a speaker's key in the option `unit` restricts the search to speech, which the option `or-where` would undo"
                    .into(),
            ));
        }
        Ok(query.clone().filter(IN_SPEECH))
    }

    /// The search, kept to speech if the key is a speaker's.
    pub fn narrow_search<'a>(&self, search: Search<'a>) -> Result<Search<'a>> {
        if !self.is_of_speakers() {
            return Ok(search);
        }
        let speech = search.index().search(&Query::every_word().filter(IN_SPEECH))?;
        Ok(search.in_subcorpus(search.subcorpus().clone().and(speech.subcorpus())))
    }

    /// The spread of each row of a list. `by` and `keeps_case` are what the criteria were made of.
    pub fn spreads<'a>(
        &self,
        search: &Search<'_>,
        criteria: &Criteria,
        (by, keeps_case): (&[String], bool),
        list: &'a FrequencyList,
    ) -> Result<Spreads<'a>> {
        let Some(key) = self.key() else { return Spreads::of_list(search, criteria, list) };
        let fields =
            by.iter().map(|name| search.field(name, keeps_case)).collect::<Result<Vec<_>>>()?;
        let rows = (0..list.counts.len() as u32).map(|row| criteria.values(&list.keys.get(row)));
        Spreads::of_units(search, key, &fields, rows)
    }

    /// What a row's drill-down needs, to be narrowed in the same way.
    pub fn opening(&self) -> Opening {
        Vec::from_iter(self.is_of_speakers().then(|| ("where", IN_SPEECH.to_owned())))
    }

    pub fn note(&self) -> Option<Note> {
        let message = "only speech is searched, since the units are speakers";
        self.is_of_speakers().then(|| Note::new(NoteCode::OnlySpeech, message))
    }
}
