//! A document rewritten into plain XML, with the way back to the places in its source.

use super::entities::{Entities, reference_name};
use super::splitter::{Piece, Splitter};
use super::{Parsed, Prolog};

#[derive(Default)]
pub(crate) struct Rewritten {
    pub text: String,
    /// Pairs of offsets, here and in the source, wherever the distance between them changes.
    origins: Vec<(usize, usize)>,
}

impl Rewritten {
    /// Appends text that stands for what the source has at `origin`.
    pub(super) fn push(&mut self, origin: usize, parts: &[&str]) {
        if self.origin(self.text.len()) != origin {
            self.origins.push((self.text.len(), origin));
        }
        self.text.extend(parts.iter().copied());
    }

    pub fn origin(&self, offset: usize) -> usize {
        let known = match self.origins.last() {
            Some(last) if last.0 <= offset => self.origins.len(),
            _ => self.origins.partition_point(|&(here, _)| here <= offset),
        };
        let (here, there) = known.checked_sub(1).map_or((0, 0), |last| self.origins[last]);
        there + (offset - here)
    }
}

/// Writes out the document's own entities, if any of them holds tags.
pub(crate) fn expand_markup_entities(
    text: &str,
    prolog: &Prolog<'_>,
    sgml: bool,
) -> Parsed<Option<Rewritten>> {
    if !prolog.entities.any_with_tags() {
        return Ok(None);
    }
    let mut out = Rewritten::default();
    out.push(0, &[&text[..prolog.root.offset]]);
    let mut expansion = Expansion { entities: &prolog.entities, sgml, out };
    expansion.copy(Splitter::new(text, prolog.root.offset, sgml), None, 0)?;
    Ok(Some(expansion.out))
}

struct Expansion<'a> {
    entities: &'a Entities<'a>,
    sgml: bool,
    out: Rewritten,
}

impl Expansion<'_> {
    /// `reference` is the offset in the document of the entity being copied, if any.
    fn copy(
        &mut self,
        mut splitter: Splitter<'_>,
        reference: Option<usize>,
        depth: usize,
    ) -> Parsed<()> {
        loop {
            let mut from = splitter.at;
            let piece = splitter.next().map_err(|mut fault| {
                fault.offset = reference.unwrap_or(fault.offset);
                fault
            })?;
            let Some(piece) = piece else { return Ok(()) };
            let (source, start) = (splitter.text, from);
            let characters = if let Piece::Text(characters) = piece { characters } else { "" };
            for (at, _) in characters.match_indices('&') {
                let Some(name) = reference_name(&characters[at..]) else { continue };
                let Some(value) = self.entities.markup(name) else { continue };
                if !characters[at + 1 + name.len()..].starts_with(';') {
                    continue;
                }
                let origin = reference.unwrap_or(start + at);
                self.out.push(reference.unwrap_or(from), &[&source[from..start + at]]);
                self.entities.charge(value, depth, origin)?;
                self.copy(Splitter::new(value, 0, self.sgml), Some(origin), depth + 1)?;
                from = start + at + name.len() + 2;
            }
            self.out.push(reference.unwrap_or(from), &[&source[from..splitter.at]]);
        }
    }
}
