//! The test of significance that goes with an effect size.

use crate::analysis::measures::Contingency;
use crate::error::{Error, Result};
use crate::note::{Note, NoteCode};

#[derive(Clone, Copy)]
pub(crate) struct Significance(Option<f64>);

impl Significance {
    pub fn new(max_p: Option<f64>) -> Result<Significance> {
        match max_p {
            Some(p) if !(p > 0.0 && p <= 1.0) => Err(Error::Invalid(format!(
                "the option `max-p` takes a probability above 0 and up to 1, such as 0.001, not {p}"
            ))),
            _ => Ok(Significance(max_p)),
        }
    }

    pub fn keeps(self, table: Contingency) -> bool {
        self.0.is_none_or(|most| table.p() <= most)
    }

    pub fn advice(self, is_by_log_ratio: bool) -> Option<Note> {
        (is_by_log_ratio && self.0.is_none())
            .then(|| Note::new(NoteCode::EffectSizeAlone, "log_ratio is an effect size, and ranks rare words high by chance. Add the option `max-p=0.001` to keep what is significant"))
    }
}
