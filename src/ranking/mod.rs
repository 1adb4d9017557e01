//! Ranked search: sections by BM25, each with its best stretch as a snippet.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use unicode_segmentation::UnicodeSegmentation;

use crate::corpus::{Span, WORD};
use crate::error::{Error, Result};
use crate::index::{Attribute, Clause, Index, Segment, TOKEN_FIELDS, TextAt};
use crate::query::{Found, Subcorpus, limits, resolve, split_form};
use crate::text::fold::{fold_case, to_nfc, with_each_apostrophe};

const WORD_FIELD: usize = 0;
const HEADWORD_FIELD: usize = 1;
const SNIPPET_TOKENS: u32 = 30;
/// A form stands for each headword that it has at least once in this many uses.
const HEADWORD_SHARE: u64 = 10;

pub(crate) struct Ranking<'a> {
    index: &'a Index,
    subcorpus: &'a Subcorpus,
    clauses: Vec<Clause>,
    /// Each segment's words and headwords. Opening a column checks all of it, so that is done once.
    columns: Vec<[Attribute<'a>; 2]>,
    /// The best first; of two with one score, the earlier.
    pub sections: Vec<(Found, f32)>,
}

impl<'a> Ranking<'a> {
    pub fn new(index: &'a Index, words: &str, subcorpus: &'a Subcorpus) -> Result<Ranking<'a>> {
        let columns = index.map_segments(|_, segment| {
            Ok([
                segment.attribute(TOKEN_FIELDS[WORD_FIELD])?,
                segment.attribute(TOKEN_FIELDS[HEADWORD_FIELD])?,
            ])
        })?;
        let mut ranking = Ranking {
            index,
            subcorpus,
            clauses: clauses(index, &columns, words)?,
            columns,
            sections: Vec::new(),
        };
        let scores = index.scores(&ranking.clauses)?;
        let by_segment = index.map_segments(|number, segment| {
            let bounds = segment.section_bounds()?;
            let texts = segment.texts()?;
            let mut kept = Vec::new();
            for &(section, score) in &scores[number] {
                let span = Span::new(bounds[section as usize], bounds[section as usize + 1]);
                let found = Found {
                    event: None,
                    at: TextAt { segment: number, text: texts.at(span.start) },
                    span,
                };
                if subcorpus.has_all_of(number) || ranking.fits_part(found)? {
                    kept.push((found, score));
                }
            }
            join_asides(segment, kept)
        })?;
        ranking.sections = by_segment.concat();
        ranking.sections.sort_by(|(_, left), (_, right)| right.total_cmp(left));
        Ok(ranking)
    }

    /// A section that is partly in the part must have what was asked for there.
    fn fits_part(&self, section: Found) -> Result<bool> {
        let inside = self.subcorpus.inside(section.at.segment, section.span);
        if inside.is_empty() || inside == [section.span] {
            return Ok(!inside.is_empty());
        }
        let matches = self.matches(section)?;
        let is_met = |(number, clause): (usize, &Clause)| {
            !clause.is_required || matches.iter().any(|&(_, found)| found == number)
        };
        Ok(!matches.is_empty() && self.clauses.iter().enumerate().all(is_met))
    }

    /// Where each clause occurs in a section, in order.
    fn matches(&self, section: Found) -> Result<Vec<(Span, usize)>> {
        self.index.monitor().check()?;
        let segment = &self.index.segments()[section.at.segment];
        let tokens = segment.tokens()?.view(section.span)?;
        let inside = self.subcorpus.inside(section.at.segment, section.span);
        let attributes = self.columns[section.at.segment];
        let mut matches = Vec::new();
        for (number, clause) in self.clauses.iter().enumerate() {
            let attribute = attributes[clause.field];
            let length = clause.terms.len() as u32;
            let values: Vec<_> =
                clause.terms.iter().map(|term| attribute.spelt_like(term)).collect();
            let value_at = |position| attribute.by_type.get(tokens.get(position) as usize) as usize;
            let starts =
                inside.iter().flat_map(|span| span.start..(span.end + 1).saturating_sub(length));
            let found = starts.filter(|&start| {
                (start..)
                    .zip(&values)
                    .all(|(position, values)| values.contains(&value_at(position)))
            });
            matches.extend(found.map(|start| (Span::new(start, start + length), number)));
        }
        matches.sort();
        Ok(matches)
    }

    /// The stretch of a section with the most different clauses, and the matches in it.
    pub fn snippet(&self, section: Found) -> Result<(Span, Vec<Span>)> {
        const LEAD: u32 = 6;
        let matches = self.matches(section)?;
        let from = |first: usize| {
            let end = matches[first].0.start + SNIPPET_TOKENS - LEAD;
            matches[first..].iter().take_while(move |(span, _)| span.start < end)
        };
        let variety = |&first: &usize| {
            from(first).fold(0u128, |seen, (_, clause)| seen | 1 << (clause % 128)).count_ones()
        };
        let best = (0..matches.len()).rev().max_by_key(variety);
        let start = best.map_or(section.span.start, |first| matches[first].0.start);
        let asides = self.index.segments()[section.at.segment].asides()?;
        let bounds = asides
            .holding(start)
            .map_or(section.span, |aside| asides.span(aside).clipped(section.span));
        let lead_start = start.saturating_sub(LEAD).max(bounds.start);
        let end = best
            .into_iter()
            .flat_map(from)
            .map(|(span, _)| span.end)
            .fold(lead_start + SNIPPET_TOKENS, u32::max);
        let snippet = Span::new(lead_start, end).clipped(bounds);
        let mut shown =
            matches.iter().map(|&(span, _)| span).filter(|&span| snippet.contains(span)).collect();
        crate::corpus::span::join_overlaps(&mut shown);
        Ok((snippet, shown))
    }
}

/// The asides of a division or entry are a section in the index, but no second result beside it.
fn join_asides(segment: &Segment, sections: Vec<(Found, f32)>) -> Result<Vec<(Found, f32)>> {
    let asides = segment.asides()?;
    if asides.is_empty() {
        return Ok(sections);
    }
    let outline = segment.outline()?;
    let entries = segment.entries()?;
    let mut joined: Vec<(Found, f32)> = Vec::new();
    let mut first_of_home = BTreeMap::new();
    for (section, score) in sections {
        let start = section.span.start;
        let home = (section.at, outline.innermost_at(start)?, entries.at(start)?);
        let first = *first_of_home.entry(home).or_insert(joined.len());
        match joined.get_mut(first).filter(|_| asides.holding(start).is_some()) {
            Some((_, best)) => *best = best.max(score),
            None => joined.push((section, score)),
        }
    }
    Ok(joined)
}

/// A quoted phrase is required. Any other word adds to the score, by its form and its headwords.
fn clauses(index: &Index, columns: &[[Attribute<'_>; 2]], words: &str) -> Result<Vec<Clause>> {
    if words.chars().count() > limits::LENGTH
        || words.split_word_bounds().count() > 2 * limits::SEARCH_WORDS
    {
        return Err(Error::Invalid(format!(
            "the search is past the limit of {} words",
            limits::SEARCH_WORDS
        )));
    }
    let plain = to_nfc(words).replace(['“', '”'], "\"");
    if plain.matches('"').count() % 2 == 1 {
        let position =
            plain.chars().count() - 1 - plain.chars().rev().take_while(|&c| c != '"').count();
        return Err(Error::Syntax {
            query: plain,
            position,
            message: "expected a closing quote for this one".into(),
        });
    }
    let mut clauses = Vec::new();
    let mut add = |field, terms, is_required| clauses.push(Clause { field, terms, is_required });
    for (number, piece) in plain.split('"').enumerate() {
        let forms = piece.split_whitespace().map(|form| terms(index, form));
        if number % 2 == 1 {
            Some(forms.flatten().collect::<Vec<_>>())
                .filter(|phrase| !phrase.is_empty())
                .into_iter()
                .for_each(|phrase| add(WORD_FIELD, phrase, true));
            continue;
        }
        for mut terms in forms {
            let has_letters = |term: &String| term.chars().any(char::is_alphanumeric);
            if terms.iter().any(has_letters) {
                terms.drain(..terms.iter().take_while(|term| !has_letters(term)).count());
                while terms.pop_if(|term| !has_letters(term)).is_some() {}
            }
            if let [form] = terms.as_slice() {
                turkic_spellings(index, form)
                    .into_iter()
                    .for_each(|spelling| add(WORD_FIELD, vec![spelling], false));
                headwords(index, columns, form)?
                    .into_iter()
                    .for_each(|headword| add(HEADWORD_FIELD, vec![headword], false));
            }
            add(WORD_FIELD, terms, false);
        }
    }
    if clauses.is_empty() {
        return Err(Error::Invalid("give some words to search for".into()));
    }
    Ok(clauses)
}

/// A form as the corpus splits it, without case, and with the corpus's apostrophe.
fn terms(index: &Index, form: &str) -> Vec<String> {
    let has_form = |form: &str| resolve::has_form(index, form);
    let is_spelt = |term: &String| resolve::has_value(index, WORD, term);
    let term = |subcorpus: &str| {
        let subcorpus = fold_case(subcorpus);
        [vec![subcorpus.to_string()], with_each_apostrophe(&subcorpus)]
            .concat()
            .into_iter()
            .find(is_spelt)
            .unwrap_or(subcorpus.into_owned())
    };
    split_form(form, &has_form).unwrap_or(vec![form]).into_iter().map(term).collect()
}

/// The other terms that a Turkish or Azeri form has in the index: with a capital, and in capitals.
fn turkic_spellings(index: &Index, term: &str) -> Vec<String> {
    if !index.segments().iter().any(Segment::has_turkic_case) {
        return Vec::new();
    }
    let small = term.replace('İ', "i");
    let as_capital = |c: char| match c {
        'i' => 'İ',
        'ı' => 'i',
        _ => c,
    };
    let initial = small.chars().take(1).map(as_capital).chain(small.chars().skip(1)).collect();
    let mut spellings = vec![small.chars().map(as_capital).collect(), initial, small];
    spellings.dedup();
    spellings.retain(|spelling| spelling != term && resolve::has_value(index, WORD, spelling));
    spellings
}

/// The usual headwords of a form, or the form itself if the corpus lacks it.
fn headwords(index: &Index, columns: &[[Attribute<'_>; 2]], form: &str) -> Result<Vec<String>> {
    let uses = index.map_segments(|segment_id, segment| {
        let [words, headwords] = columns[segment_id];
        let type_counts = segment.type_counts()?;
        let types = words.types_with(&Vec::from_iter(words.spelt_like(form)));
        let use_of = |type_id: usize| (headwords.of(type_id as u32), type_counts.get(type_id));
        Ok(Vec::from_iter(memchr::memchr_iter(1, &types).map(use_of)))
    })?;
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    for (headword, count) in uses.into_iter().flatten() {
        *counts.entry(fold_case(headword).into_owned()).or_default() += u64::from(count);
    }
    let total: u64 = counts.values().sum();
    counts.retain(|headword, count| !headword.is_empty() && *count * HEADWORD_SHARE >= total);
    Ok(if counts.is_empty() { vec![form.to_owned()] } else { counts.into_keys().collect() })
}
