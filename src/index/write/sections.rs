//! Cuts a batch into sections, the documents of ranked search: at the edges of texts, divisions
//! and dictionary entries. The asides of one division or entry make a section of their own.

use crate::corpus::schemes::elements::ENTRIES;
use crate::corpus::{ANCHOR, ASIDE, Batch, Span, span};

pub(super) struct Sections {
    /// Where each starts, and where the last one ends.
    pub bounds: Vec<u32>,
    /// For each, the heads of the division or the headword of the entry that it lies in.
    pub heads: Vec<Vec<Span>>,
}

/// `titled` has each division's span and heads, in document order.
pub(super) fn cut(batch: &Batch, mut titled: Vec<(Span, Vec<Span>)>, token_count: u32) -> Sections {
    let mut cuts: Vec<u32> = batch.texts.iter().map(|text| text.tokens.end).collect();
    add_entries_and_asides(batch, &mut titled, &mut cuts);
    // The sort is stable, so a division stays before an entry that fills it.
    titled.sort_by_key(|(span, _)| span.start);
    cuts.extend(titled.iter().flat_map(|(span, _)| [span.start, span.end]));
    let sections = span::cut(Span::new(0, token_count), cuts);

    let mut waiting = titled.into_iter().peekable();
    let mut open: Vec<(Span, Vec<Span>)> = Vec::new();
    let mut heads_of = |section: &Span| {
        open.extend(std::iter::from_fn(|| {
            waiting.next_if(|(span, _)| span.start <= section.start)
        }));
        while open.pop_if(|(span, _)| !span.contains(*section)).is_some() {}
        // Only its first section gets its heads, so a long list of parts repeats nothing.
        open.last_mut().map(|(_, heads)| std::mem::take(heads)).unwrap_or_default()
    };
    let heads = sections.iter().map(&mut heads_of).collect();
    Sections {
        bounds: sections.iter().map(|section| section.start).chain([token_count]).collect(),
        heads,
    }
}

fn add_entries_and_asides(batch: &Batch, titled: &mut Vec<(Span, Vec<Span>)>, cuts: &mut Vec<u32>) {
    if ENTRIES.iter().chain([&ASIDE]).all(|name| batch.elements.find(name).is_none()) {
        return;
    }
    // The first reading rules made no sections of entries.
    for text in batch.texts.iter().filter(|text| text.rules > 1) {
        // For each open region, the innermost division or entry that it is or lies in.
        let mut homes: Vec<Option<u32>> = Vec::new();
        let mut anchor_homes = std::collections::VecDeque::new();
        let mut last_aside_home = None;
        let mut entry_without_headword = None;
        for at in text.regions.clone() {
            let region = &batch.regions[at as usize];
            homes.truncate(region.depth as usize);
            let mut home = homes.last().copied().flatten();
            match batch.name_of(region.tag) {
                "div" => home = Some(at),
                name if ENTRIES.contains(&name) => {
                    home = Some(at);
                    entry_without_headword = Some((at, titled.len()));
                    titled.push((region.span, Vec::new()));
                }
                "orth" => {
                    if let Some((_, entry)) =
                        entry_without_headword.take_if(|(entry, _)| home == Some(*entry))
                    {
                        titled[entry].1.push(region.span);
                    }
                }
                ANCHOR => anchor_homes.push_back(home),
                ASIDE => {
                    home = anchor_homes.pop_front().flatten();
                    if last_aside_home.replace(home) != Some(home) {
                        cuts.push(region.span.start);
                    }
                }
                _ => {}
            }
            homes.push(home);
        }
    }
}
