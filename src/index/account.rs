//! The account of an index, summed from its texts.

use super::{Index, Segment, Texts};
use crate::corpus::ids::TextId;
use crate::corpus::{Account, READING_RULES};
use crate::error::Result;

impl Index {
    /// What was read and what was left out when the texts were indexed.
    pub fn account(&self) -> Result<Account> {
        let mut account = Account::default();
        for segment in self.segments() {
            let texts = segment.texts()?;
            for text in 0..texts.len() {
                account.add_text(
                    texts.words(text).into(),
                    texts.metadata(text),
                    texts.provenance(text),
                );
                account.texts_by_older_rules += u64::from(segment.is_outdated(&texts, text)?);
            }
        }
        Ok(account)
    }
}

impl Segment {
    /// Whether a text is in the BNC's own dialect.
    pub fn is_bnc(&self, texts: &Texts<'_>, text: TextId) -> Result<bool> {
        let has = |element| {
            Ok::<_, crate::Error>(!self.regions(element)?.in_text(texts, text)?.is_empty())
        };
        Ok(has("wtext")? || has("stext")?)
    }

    /// Whether reading the text again would change it. The rules for the BNC have never changed.
    pub(super) fn is_outdated(&self, texts: &Texts<'_>, text: TextId) -> Result<bool> {
        Ok(texts.rules(text) < READING_RULES && !self.is_bnc(texts, text)?)
    }
}
