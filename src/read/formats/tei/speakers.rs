//! Gives the speakers of a TEI text their records.

use super::File;
use crate::corpus::period::Period;
use crate::corpus::{Text, provenance};
use crate::read::metadata::people;

impl File<'_> {
    /// Looks for each speaker in this file's headers, and then in the other input files.
    pub(super) fn find_speakers(&self, text: &mut Text) {
        let [date, year] = ["date", "year"].map(|key| text.metadata.get(key).unwrap_or(""));
        let period = Period::of_text(date, year).unwrap_or(Period::ALWAYS);
        let elsewhere = std::cell::LazyCell::new(|| {
            self.input
                .settings
                .neighbours
                .person_files()
                .nearest_first(&self.input.source.origin.path)
        });
        let mut looked_elsewhere = false;
        for id in self.batch.speaker_ids(self.batch.regions_of_next_text()) {
            let earlier = self.input.earlier_people;
            let lists = |number: usize| match number.checked_sub(1) {
                None => Some(&self.people),
                Some(back) if back < earlier.len() => {
                    Some(earlier[earlier.len() - 1 - back].people())
                }
                Some(further) => elsewhere.get(further - earlier.len()).copied(),
            };
            looked_elsewhere |=
                !(0..=earlier.len()).filter_map(lists).any(|list| list.knows_all_of(id));
            text.speakers.extend(people::record(id, period, (0..).map_while(lists)));
        }
        if !text.speakers.is_empty() {
            let source = if looked_elsewhere && !elsewhere.is_empty() {
                "person, in the header or a list of persons"
            } else {
                "person"
            };
            text.provenance.push(&format!("{}speaker.*", provenance::SOURCE), source);
        }
        if looked_elsewhere {
            text.provenance.push(
                provenance::PERSON_FILES,
                &self.input.settings.neighbours.person_files().stamp.to_string(),
            );
        }
    }
}
