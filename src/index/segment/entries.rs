//! A dictionary's entries, and their headwords.

use super::Tags;
use crate::corpus::Span;
use crate::corpus::schemes::elements::ENTRIES;
use crate::error::Result;
use crate::index::{Asides, Regions, Segment};

#[derive(Clone, Copy)]
pub(crate) struct Entries<'a> {
    /// The regions of each name in [`ENTRIES`].
    pub kinds: [Regions<'a>; ENTRIES.len()],
    forms: Regions<'a>,
    form_tags: Tags<'a>,
    spellings: Regions<'a>,
    asides: Asides<'a>,
}

impl Segment {
    pub fn entries(&self) -> Result<Entries<'_>> {
        let forms = self.regions("form")?;
        Ok(Entries {
            kinds: [
                self.regions(ENTRIES[0])?,
                self.regions(ENTRIES[1])?,
                self.regions(ENTRIES[2])?,
            ],
            forms,
            form_tags: forms.tags()?,
            spellings: self.regions("orth")?,
            asides: self.asides()?,
        })
    }
}

impl Entries<'_> {
    /// The innermost entry that has the token at `position`.
    pub fn at(&self, position: u32) -> Result<Option<Span>> {
        let mut found = Vec::new();
        for kind in &self.kinds {
            found.extend(self.asides.innermost(kind, position)?.map(|entry| kind.span(entry)));
        }
        Ok(found.into_iter().min_by_key(|span| span.len()))
    }

    /// The spellings of the headword, the main one first: each `orth` of the form that is marked as
    /// the lemma, or else the first `orth`, the first `form` or the first token.
    pub fn headwords(&self, entry: Span) -> Vec<Span> {
        // Forms further in belong to senses and to inner entries.
        const FORMS_LOOKED_AT: usize = 8;
        let is_own =
            |position: u32| self.at(position).is_ok_and(|innermost| innermost == Some(entry));
        let forms = || {
            self.forms
                .starting_in(entry)
                .take(FORMS_LOOKED_AT)
                .filter(|&form| is_own(self.forms.span(form).start))
        };
        let is_lemma = |&form: &usize| {
            matches!(self.form_tags.value(form, "type"), Some("lemma" | "headword" | "headWord"))
        };
        let spelt_in = |span: Span| {
            self.spellings
                .starting_in(span)
                .map(|orth| self.spellings.span(orth))
                .filter(|orth| !orth.is_empty())
        };
        let mut spellings: Vec<Span> = forms()
            .find(is_lemma)
            .into_iter()
            .flat_map(|form| spelt_in(self.forms.span(form)))
            .collect();
        if spellings.is_empty() {
            let first_form = || forms().next().map(|form| self.forms.span(form));
            let first_token = Span::new(entry.start, entry.start + 1).clipped(entry);
            spellings.push(spelt_in(entry).next().or_else(first_form).unwrap_or(first_token));
        }
        spellings
    }
}
