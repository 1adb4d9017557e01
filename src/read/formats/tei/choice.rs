//! Picks the one reading of a `choice` or `app` that counts.

use crate::corpus::schemes::elements::{CHOICES, PREFERRED_READINGS, SPELLING_LEVELS};
use crate::markup::{Event, Parsed, Reader};
use crate::read::treatments::Treatments;

/// What an `app` may hold beside its readings.
const COMMENTARY: [&str; 3] = ["note", "wit", "witDetail"];

pub(super) struct Choice {
    /// The child that counts, and the next one to come, by number.
    chosen: usize,
    next: usize,
    is_of_levels: bool,
}

impl Choice {
    /// Looks ahead, if the element that `reader` has just entered is a choice.
    pub fn ahead(
        reader: &Reader<'_>,
        name: &str,
        treatments: &Treatments,
    ) -> Parsed<Option<Choice>> {
        if !CHOICES.contains(&name) {
            return Ok(None);
        }
        let mut ahead = reader.clone();
        let mut children: usize = 0;
        let mut first_reading = None;
        // The depth down to which each open element is a group of readings.
        let mut groups_depth = reader.depth();
        while ahead.depth() >= reader.depth() {
            match ahead.next()? {
                Event::Start(tag) if ahead.depth() == groups_depth + 1 => {
                    let child = treatments.element_for(&mut ahead, &tag)?.unwrap_or(tag.name());
                    children += usize::from(groups_depth == reader.depth());
                    if PREFERRED_READINGS.contains(&child) {
                        let is_of_levels = SPELLING_LEVELS.contains(&child);
                        return Ok(Some(Choice { chosen: children - 1, next: 0, is_of_levels }));
                    }
                    if !COMMENTARY.contains(&child) {
                        first_reading
                            .get_or_insert((children - 1, SPELLING_LEVELS.contains(&child)));
                    }
                    groups_depth += usize::from(child == "rdgGrp");
                }
                _ => groups_depth = groups_depth.min(ahead.depth()),
            }
        }
        let (chosen, is_of_levels) = first_reading.unwrap_or((usize::MAX, false));
        Ok(Some(Choice { chosen, next: 0, is_of_levels }))
    }

    /// For an apparatus that points into the text, which has its reading already.
    pub fn of_none() -> Choice {
        Choice { chosen: usize::MAX, next: 0, is_of_levels: false }
    }

    /// Whether the reading that counts is a level of spelling, as `reg` is and `corr` is not.
    pub fn is_of_levels(&self) -> bool {
        self.is_of_levels
    }

    /// Called for each child in turn. A note on the readings is an aside like any other.
    pub fn takes(&mut self, child: &str) -> bool {
        self.next += 1;
        self.next - 1 == self.chosen || child == "note"
    }
}
