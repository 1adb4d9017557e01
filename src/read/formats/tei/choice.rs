//! Picks the one reading of a `choice` or `app` that counts.

use crate::corpus::schemes::elements::{CHOICES, PREFERRED_READINGS};
use crate::markup::{Event, Parsed, Reader};

/// What an `app` may hold beside its readings.
const COMMENTARY: [&str; 3] = ["note", "wit", "witDetail"];

pub(super) struct Choice {
    /// The child that counts, and the next one to come, by number.
    chosen: usize,
    next: usize,
}

impl Choice {
    /// Looks ahead, if the element that `reader` has just entered is a choice.
    pub fn ahead(reader: &Reader<'_>, name: &str) -> Parsed<Option<Choice>> {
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
                    children += usize::from(groups_depth == reader.depth());
                    if PREFERRED_READINGS.contains(&tag.name()) {
                        return Ok(Some(Choice { chosen: children - 1, next: 0 }));
                    }
                    if !COMMENTARY.contains(&tag.name()) {
                        first_reading.get_or_insert(children - 1);
                    }
                    groups_depth += usize::from(tag.name() == "rdgGrp");
                }
                _ => groups_depth = groups_depth.min(ahead.depth()),
            }
        }
        Ok(Some(Choice { chosen: first_reading.unwrap_or(usize::MAX), next: 0 }))
    }

    /// Called for each child in turn. A note on the readings is an aside like any other.
    pub fn takes(&mut self, child: &str) -> bool {
        self.next += 1;
        self.next - 1 == self.chosen || child == "note"
    }
}
