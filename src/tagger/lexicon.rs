//! The forms that a corpus had, with their tags and headwords.

use super::Tag;
use crate::corpus::Interner;

/// A form with one of its tags.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub tag: Tag,
    pub count: u32,
    /// The commonest, as a number in [`Lexicon::headwords`].
    pub headword: u32,
    /// Whether its word class is UNC whatever its tag, as the BNC has it for `café` and `£5`.
    pub is_unclassified: bool,
}

#[derive(Default)]
struct Entries {
    forms: Interner,
    readings: Vec<Vec<Reading>>,
}

impl Entries {
    fn get(&self, form: &str) -> &[Reading] {
        self.forms.find(form).map_or(&[], |id| &self.readings[id as usize])
    }

    fn entry(&mut self, form: &str) -> &mut Vec<Reading> {
        let id = self.forms.intern(form) as usize;
        if id == self.readings.len() {
            self.readings.push(Vec::with_capacity(1));
        }
        &mut self.readings[id]
    }

    /// The first headword that a form and tag are given stays.
    fn add(&mut self, form: &str, reading: Reading) {
        let readings = self.entry(form);
        match readings.iter_mut().find(|known| known.tag == reading.tag) {
            Some(known) => known.count = known.count.saturating_add(reading.count),
            None => readings.push(reading),
        }
    }
}

#[derive(Default)]
pub(super) struct Lexicon {
    as_written: Entries,
    lower_cased: Entries,
    pub headwords: Interner,
}

impl Lexicon {
    /// Add the commonest readings first.
    pub fn add(&mut self, form: &str, reading: Reading) {
        self.as_written.add(form, reading);
        self.lower_cased.add(&form.to_lowercase(), reading);
    }

    /// Changes how often a known reading was seen.
    pub fn recount(&mut self, form: &str, tag: Tag, change: i32) {
        let lower = form.to_lowercase();
        for readings in [self.as_written.entry(form), self.lower_cased.entry(&lower)] {
            for reading in readings.iter_mut().filter(|reading| reading.tag == tag) {
                reading.count = reading.count.saturating_add_signed(change);
            }
        }
    }

    pub fn readings(&self, form: &str) -> &[Reading] {
        self.as_written.get(form)
    }

    /// Those of all the forms that are `lower` in lower case.
    pub fn readings_in_any_case(&self, lower: &str) -> &[Reading] {
        self.lower_cased.get(lower)
    }

    pub fn count(&self, form: &str) -> u64 {
        total(self.readings(form))
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&str, &[Reading])> {
        let Entries { forms, readings } = &self.as_written;
        readings.iter().enumerate().map(|(id, readings)| (forms.get(id as u32), &readings[..]))
    }
}

pub(super) fn total(readings: &[Reading]) -> u64 {
    readings.iter().map(|reading| u64::from(reading.count)).sum()
}
