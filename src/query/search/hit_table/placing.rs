//! Finds each row's hit in the index, or says why the row has no sure place.
//!
//! Rows are placed text by text. If every row of a text still has its match and its context at the
//! saved positions, those positions stand. Otherwise the text has changed, and no position is
//! trusted by itself: `candidates.rs` finds the places that read like each row, and `alignment.rs`
//! chooses among them. If nothing of a text is found, it is sought under other ids.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use rayon::prelude::*;

use super::alignment::{self, Claim};
use super::candidates;
use super::context::{SavedLine, running_text};
use super::text_ids::{TextIds, texts_holding};
use super::text_letters::TextLetters;
use super::wording;
use crate::corpus::Span;
use crate::error::Result;
use crate::index::{Index, TextAt};
use crate::query::{Concordancer, Context, Found};
use crate::render::{AsideStyle, Style};
use crate::support::words::counted;

/// The context that a concordance has by default, which is therefore tried first.
const USUAL_CONTEXT: u32 = 10;
/// A renamed text is recognised by this many of its rows.
const PROBES: usize = 4;
/// If this many texts, and most of a table's, turn up under other ids, the corpus was renamed as a whole.
const MANY_RENAMED: usize = 3;
/// At most this many texts are sought under other ids, which bounds the search's memory.
const MOST_RENAMED: usize = 10_000;

/// What one row says of its hit.
pub(super) struct SavedRow<'t> {
    pub id: &'t str,
    /// Counted from the text's start. It is empty for an event.
    pub span: Span,
    pub line: SavedLine<'t>,
    pub speaker: &'t str,
}

/// Why a row has no sure place.
#[derive(Clone)]
pub(super) enum Misfit {
    NoSuchText,
    /// No text has the row's id. The text with this id has its wording, but may only share a passage.
    UnsureRenaming(String),
    /// The text has only this many tokens, or the span runs into an aside.
    Outside(u32),
    /// The saved position has this instead.
    OtherMatch(String),
    OtherContext,
    Ambiguous,
    /// The row has no context, and other rows show that its text has changed.
    Unverifiable,
}

pub(super) type Placement = std::result::Result<Found, Misfit>;

impl Misfit {
    pub fn code(&self) -> &'static str {
        match self {
            Misfit::NoSuchText | Misfit::UnsureRenaming(_) => "hit-text-missing",
            Misfit::Ambiguous | Misfit::Unverifiable => "hit-ambiguous",
            _ => "hit-lost",
        }
    }

    pub fn cause(&self, row: &SavedRow<'_>) -> String {
        let SavedRow { id, span: Span { start, end }, line: SavedLine { matched, .. }, .. } = row;
        let cause = match self {
            Misfit::NoSuchText => format!("no text has the id `{id}`"),
            Misfit::UnsureRenaming(other) => {
                return format!(
                    "no text has the id `{id}`. The text `{other}` has the row's wording, but may only share a passage with it; if it is the same text, write `{other}` in the column `text`"
                );
            }
            Misfit::Outside(tokens) => {
                let tokens = counted((*tokens).into(), "token");
                format!("{id} has no hit from {start} to {end}; it has {tokens}")
            }
            Misfit::OtherMatch(there) => {
                format!("the match is `{matched}`, but {id} has {there} from {start} to {end}")
            }
            Misfit::OtherContext => format!("the words around `{matched}` in {id} have changed"),
            Misfit::Ambiguous => {
                return format!(
                    "{id} has changed, and the saved context does not tell which `{matched}` this is"
                );
            }
            Misfit::Unverifiable => {
                return format!(
                    "{id} has changed, and the row has no `left` or `right` to find its hit by"
                );
            }
        };
        if row.line.has_context() {
            cause + ", and the hit could not be found again"
        } else {
            cause
        }
    }
}

pub(super) struct Placer<'a> {
    index: &'a Index,
    pub concordancer: Concordancer<'a>,
    /// Whether rows with no place will be left out, so that nobody will look into why.
    skips_lost: bool,
}

impl<'a> Placer<'a> {
    pub fn new(index: &'a Index, skips_lost: bool) -> Placer<'a> {
        let style = Style { asides: AsideStyle::Brief, ..Style::default() };
        Placer { index, concordancer: Concordancer::new(index, style), skips_lost }
    }

    /// Returns a placement for each row.
    pub fn place(&self, rows: &[SavedRow<'_>], ids: &TextIds<'_>) -> Result<Vec<Placement>> {
        let mut by_id: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (number, row) in rows.iter().enumerate() {
            by_id.entry(row.id).or_default().push(number);
        }
        let mut numbers: Vec<Vec<usize>> = by_id.into_values().collect();
        for numbers in &mut numbers {
            numbers.sort_by_key(|&number| rows[number].span);
        }
        let groups: Vec<Vec<&SavedRow<'_>>> = (numbers.iter())
            .map(|numbers| numbers.iter().map(|&number| &rows[number]).collect())
            .collect();
        let in_named_text = |rows: &Vec<&SavedRow<'_>>| match ids.get(rows[0].id) {
            Some(at) => self.in_text(at, rows),
            None => Ok(vec![Err(Misfit::NoSuchText); rows.len()]),
        };
        let mut placed: Vec<_> = groups.par_iter().map(in_named_text).collect::<Result<_>>()?;
        self.follow_renamings(&groups, ids, &mut placed)?;
        let mut in_order: Vec<_> =
            numbers.into_iter().flatten().zip(placed.into_iter().flatten()).collect();
        in_order.sort_by_key(|&(number, _)| number);
        Ok(in_order.into_iter().map(|(_, placement)| placement).collect())
    }

    /// Seeks, under other ids, each text of which no row was found.
    ///
    /// Texts may share a passage, such as an essay's prompt, so one passage does not show a renaming.
    /// It takes two passages, or a new id whose own text has gone elsewhere, or the renaming of most
    /// of the table's texts. A text that was removed by hand was not renamed.
    fn follow_renamings(
        &self,
        groups: &[Vec<&SavedRow<'_>>],
        ids: &TextIds<'_>,
        placed: &mut [Vec<Placement>],
    ) -> Result<()> {
        let (lost, probes): (Vec<usize>, Vec<Vec<String>>) = (0..groups.len())
            .filter(|&group| placed[group].iter().all(Placement::is_err))
            .map(|group| (group, probes(&groups[group])))
            .filter(|(_, probes)| !probes.is_empty())
            .take(MOST_RENAMED)
            .unzip();
        if lost.is_empty() {
            return Ok(());
        }
        // A text that has its own rows is a copy of the lost one, and not that text renamed.
        let taken: BTreeSet<TextAt> = placed.iter().flatten().flatten().map(|hit| hit.at).collect();
        let mut claims: BTreeMap<TextAt, Vec<usize>> = BTreeMap::new();
        for (group, mut texts) in lost.into_iter().zip(texts_holding(self.index, &probes)?) {
            texts.retain(|at| !taken.contains(at) && Some(*at) != ids.get(groups[group][0].id));
            if let [at] = texts[..] {
                claims.entry(at).or_default().push(group);
            }
        }
        claims.retain(|_, claimants| claimants.len() == 1);
        let recipe = self.index.recipe()?.unwrap_or_default();
        let removed = BTreeSet::from_iter(recipe.removed.iter().map(|text| text.id.as_str()));
        let old_ids = claims.values().map(|claimants| groups[claimants[0]][0].id);
        let old_ids = Vec::from_iter(old_ids.filter(|id| !removed.contains(id)));
        let vacated = BTreeSet::from_iter(old_ids.iter().filter_map(|id| ids.get(id)));
        let is_wholesale = old_ids.len() >= MANY_RENAMED && 2 * old_ids.len() > groups.len();
        for (at, claimants) in claims {
            let group = claimants[0];
            let rows = &groups[group];
            let is_id_free = ids.get(rows[0].id).is_none();
            // While the old id is in use, the rows' passages may just have been cut from that text,
            // and be quoted in this one. Only unchanged positions then show a renaming.
            if !is_id_free && !self.at_saved_places(at, rows)?.iter().all(Placement::is_ok) {
                continue;
            }
            let there = self.in_text(at, rows)?;
            let is_shown = is_wholesale || vacated.contains(&at) || has_two_passages(&there);
            if is_shown && !removed.contains(rows[0].id) {
                placed[group] = there;
            } else if is_id_free {
                let other = self.index.text_id(at, &self.concordancer.passages(at.segment)?.texts);
                for (placement, there) in placed[group].iter_mut().zip(there) {
                    if there.is_ok() {
                        *placement = Err(Misfit::UnsureRenaming(other.to_owned()));
                    }
                }
            }
        }
        Ok(())
    }

    /// Places the rows of one text, which are in the order of their saved positions.
    fn in_text(&self, at: TextAt, rows: &[&SavedRow<'_>]) -> Result<Vec<Placement>> {
        let mut placed = self.at_saved_places(at, rows)?;
        if placed.iter().all(Placement::is_ok) {
            return Ok(placed);
        }
        let has_context = rows.iter().any(|row| row.line.has_context());
        if has_context {
            self.find_again(at, rows, &mut placed)?;
        } else if self.skips_lost {
            for placement in placed.iter_mut().filter(|placement| placement.is_ok()) {
                *placement = Err(Misfit::Unverifiable);
            }
        }
        Ok(placed)
    }

    fn at_saved_places(&self, at: TextAt, rows: &[&SavedRow<'_>]) -> Result<Vec<Placement>> {
        let mut events_taken = BTreeSet::new();
        let check = |row: &&SavedRow<'_>| {
            self.index.monitor().check()?;
            Ok(match self.hit_at(at, row.span, row, &mut events_taken)? {
                Ok(found) if !self.has_context(found, row.line)? => Err(Misfit::OtherContext),
                placement => placement,
            })
        };
        rows.iter().map(check).collect()
    }

    fn has_context(&self, found: Found, line: SavedLine<'_>) -> Result<bool> {
        let agrees = |tokens| -> Result<bool> {
            Ok(line.agrees_with(&self.concordancer.excerpt(found, Context::Tokens(tokens))?))
        };
        Ok(!line.has_context() || agrees(USUAL_CONTEXT)? || agrees(line.most_tokens())?)
    }

    /// The hit at `span` of a text, if it has the row's match. Like events may stand side by side,
    /// so each row takes one that is not yet in `events_taken`.
    fn hit_at(
        &self,
        at: TextAt,
        span: Span,
        row: &SavedRow<'_>,
        events_taken: &mut BTreeSet<Found>,
    ) -> Result<Placement> {
        let passages = self.concordancer.passages(at.segment)?;
        let text = passages.texts.span(at.text);
        if span.end > text.len() {
            return Ok(Err(Misfit::Outside(text.len())));
        }
        let span = Span::new(text.start + span.start, text.start + span.end);
        let mut hits = vec![Found { at, span, event: None }];
        if span.is_empty() {
            let events = passages.events_at(at.text, span.start).into_iter();
            hits = events.map(|event| Found { at, span, event: Some(event) }).collect();
            hits.sort_by_key(|found| events_taken.contains(found));
        } else if !passages.asides.stream_at(text, span.start).contains(span) {
            return Ok(Err(Misfit::Outside(text.len())));
        } else if row.line.matched.is_empty() {
            return Ok(Ok(hits[0]));
        }
        let saved = row.line.matched;
        let mut there = "no event".to_owned();
        for found in hits {
            let excerpt = self.concordancer.excerpt(found, Context::Tokens(0))?;
            let is_of_speaker =
                found.event.is_none() || row.speaker.is_empty() || row.speaker == excerpt.speaker;
            let matched = excerpt.into_hit().matched;
            let fits = saved.is_empty()
                || wording::fits(saved, &matched)
                || found.event.is_none() && wording::fits(saved, &running_text(&matched));
            if is_of_speaker && fits {
                if found.event.is_some() {
                    events_taken.insert(found);
                }
                return Ok(Ok(found));
            }
            there = format!("`{matched}`");
        }
        Ok(Err(Misfit::OtherMatch(there)))
    }

    /// Places the rows of a changed text by their wording. `placed` says how each fits at its saved
    /// position.
    fn find_again(
        &self,
        at: TextAt,
        rows: &[&SavedRow<'_>],
        placed: &mut [Placement],
    ) -> Result<()> {
        // Rows of one wording share one search, or a repetitive text would take quadratic time.
        let mut numbers = HashMap::default();
        let mut lines: Vec<Vec<usize>> = Vec::new();
        let mut line_of_row = Vec::new();
        for (number, row) in rows.iter().enumerate() {
            let speaker_of_event = row.span.is_empty().then_some(row.speaker);
            let line = *numbers.entry((row.line, speaker_of_event)).or_insert(lines.len());
            if line == lines.len() {
                lines.push(Vec::new());
            }
            lines[line].push(number);
            line_of_row.push(line);
        }
        let readings = |numbers: &Vec<usize>| match rows[numbers[0]] {
            row if row.line.matched.is_empty() && !row.span.is_empty() => Vec::new(),
            row => row.line.readings(row.span.is_empty()),
        };
        let readings: Vec<_> = lines.iter().map(readings).collect();
        let text = TextLetters::new(self.concordancer.passages(at.segment)?, at.text)?;
        let mut found = candidates::find(&text, &readings, self.index.monitor())?;
        for (candidates, numbers) in found.iter_mut().zip(&lines) {
            let first = rows[numbers[0]];
            let mut spans = Vec::new();
            for &span in &candidates.spans {
                if span.is_empty() == first.span.is_empty()
                    && self.hit_at(at, span, first, &mut BTreeSet::new())?.is_ok()
                {
                    spans.push(span);
                }
            }
            // The check at a saved position allows for more damage to the cells than the search.
            let intact = numbers.iter().filter(|&&number| placed[number].is_ok());
            spans.extend(
                intact.map(|&number| rows[number].span).filter(|_| first.line.has_context()),
            );
            spans.sort();
            spans.dedup();
            candidates.spans = spans;
        }
        let claim = |(row, &line): (&&SavedRow<'_>, &usize)| {
            let (first, last) = (lines[line][0], lines[line][lines[line].len() - 1]);
            let has_twin = rows[first].span != rows[last].span;
            Claim { start: row.span.start, candidates: &found[line], has_twin }
        };
        let claims: Vec<Claim<'_>> = rows.iter().zip(&line_of_row).map(claim).collect();
        let mut chosen = alignment::choose(&claims);
        settle_disputes(rows, &claims, &mut chosen);

        let mut events_taken = BTreeSet::new();
        for (number, row) in rows.iter().enumerate() {
            placed[number] = match (chosen[number], &placed[number]) {
                (Some(span), _) => self.hit_at(at, span, row, &mut events_taken)?,
                (None, _) if !claims[number].candidates.spans.is_empty() => Err(Misfit::Ambiguous),
                (None, Ok(_)) => Err(Misfit::Unverifiable),
                (None, Err(misfit)) => Err(misfit.clone()),
            };
        }
        Ok(())
    }
}

/// Whether most of a text's rows were found, and two of them so far apart that their lines share no word.
fn has_two_passages(placed: &[Placement]) -> bool {
    let starts = || placed.iter().flatten().map(|hit| hit.span.start);
    let reach = starts().max().unwrap_or(0) - starts().min().unwrap_or(0);
    2 * starts().count() > placed.len() && reach > 2 * USUAL_CONTEXT
}

/// Rows that were saved at different places cannot have become one hit. If just one of them has
/// both sides intact, it keeps the place. Otherwise none does.
fn settle_disputes(rows: &[&SavedRow<'_>], claims: &[Claim<'_>], chosen: &mut [Option<Span>]) {
    let mut by_place: BTreeMap<Span, Vec<usize>> = BTreeMap::new();
    for (number, span) in chosen.iter().enumerate() {
        if let Some(span) = *span {
            by_place.entry(span).or_default().push(number);
        }
    }
    for rivals in by_place.into_values() {
        let origins = |wants_edited: bool| -> BTreeSet<Span> {
            let own =
                rivals.iter().filter(|&&row| claims[row].candidates.is_edited == wants_edited);
            own.map(|&row| rows[row].span).collect()
        };
        let intact = origins(false);
        let best = if intact.is_empty() { origins(true) } else { intact };
        for &row in &rivals {
            if best.len() > 1 || !best.contains(&rows[row].span) {
                chosen[row] = None;
            }
        }
    }
}

/// The wordings of a few rows from all over a text, by which it can be recognised.
fn probes(rows: &[&SavedRow<'_>]) -> Vec<String> {
    let spread = rows.iter().step_by(rows.len().div_ceil(PROBES));
    let wordings = spread.filter_map(|row| row.line.readings(row.span.is_empty()).pop());
    BTreeSet::from_iter(wordings.map(|wording| wording.whole())).into_iter().collect()
}
