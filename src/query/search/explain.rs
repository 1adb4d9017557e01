//! Says how a search finds its hits, from the plans that it really uses.

use super::Search;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::support::words::counted;

impl Search<'_> {
    /// How the hits are found: a line for each plan, with the number of segments that take it, and
    /// a line for each step that follows. The wording is for people, and may change.
    pub fn explain(&self) -> Result<Vec<String>> {
        let Some(unthinned) = &self.unthinned else { return self.plans(true) };
        let mut lines = unthinned.plans(false)?;
        lines.extend(self.query.steps().iter().map(|step| format!("then {step}")));
        Ok(lines)
    }

    /// If it `may_count`, no step needs the hits to be listed first.
    fn plans(&self, may_count: bool) -> Result<Vec<String>> {
        if self.saved.is_some() && !self.has_own_hits {
            return Ok(vec!["take the hits from the table".to_owned()]);
        }
        let may_count = may_count && self.saved.is_none();
        let mut plans =
            self.index.map_segments(|segment_id, _| self.plan_in(segment_id, may_count))?;
        plans.sort();
        let describe =
            |alike: &[String]| format!("{} ({})", alike[0], counted(alike.len() as u64, "segment"));
        let mut lines: Vec<String> = plans.chunk_by(|a, b| a == b).map(describe).collect();
        if self.saved.is_some() {
            lines.push("then keep the hits that the table has".to_owned());
        }
        Ok(lines)
    }

    fn plan_in(&self, segment_id: SegmentId, may_count: bool) -> Result<String> {
        let matcher = self.matcher(segment_id)?;
        let listing = matcher.describe_plan(false)?;
        if !may_count {
            return Ok(listing);
        }
        let counting = match self.only_test_in(segment_id) {
            Some(_) => "count from the table of types".to_owned(),
            None => matcher.describe_plan(true)?,
        };
        Ok(if counting == listing {
            listing
        } else {
            format!("{counting}; for the lines: {listing}")
        })
    }
}
