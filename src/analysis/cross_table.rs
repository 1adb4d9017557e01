//! Hits and words for each combination of some keys' values.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::distribution::compare_values;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Interner, Span, several};
use crate::error::{Error, Result};
use crate::query::keys::Key;
use crate::query::{Field, FieldReader, Search, Subcorpus, WordCounter};
use crate::text::fold::fold_case;

/// One side of the table.
pub(crate) struct Axis {
    pub name: String,
    /// A key divides the words too. A code or a slot divides only the hits.
    pub field: Field,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TableCell {
    /// One for each axis; empty where it has none.
    pub values: Vec<String>,
    pub hits: u64,
    /// Those with a hit.
    pub texts: u64,
    pub words: u64,
}

#[derive(Default)]
pub(crate) struct CrossTable {
    /// In the order of their values: numbers as numbers, and the empty value last.
    pub cells: Vec<TableCell>,
    /// In these two, what has several values counts once.
    pub hits: u64,
    pub words: u64,
    pub has_several_values: bool,
}

impl Axis {
    pub fn new(search: &Search<'_>, name: &str) -> Result<Axis> {
        let name = name.trim();
        let field = match (search.code_column(name)?, Key::named(search.index(), name)) {
            (None, Ok(key)) => return Ok(Axis { name: key.name(), field: Field::Key(key) }),
            (None, Err(unknown)) if search.code_names().is_empty() => {
                search.field(name, false).map_err(|_| unknown)?
            }
            _ => search.field(name, false)?,
        };
        Ok(Axis { name: name.to_owned(), field })
    }

    pub fn key(&self) -> Option<&Key> {
        if let Field::Key(key) = &self.field { Some(key) } else { None }
    }
}

/// Tokens that have one value of every key.
struct Piece {
    text: TextId,
    span: Span,
    /// The number of its values, each followed by a NUL.
    values: u32,
}

/// What one segment has under each list of values. A list is the values, each followed by a NUL.
#[derive(Default)]
struct Counted {
    words: Vec<(String, u64)>,
    /// With the texts that have them.
    hits: Vec<(String, u64, BTreeSet<TextId>)>,
}

impl CrossTable {
    /// A hit must lie inside one unit of each key, just as it must under a condition on that key.
    /// Hits that have been thinned stay as they are, and each counts where it starts.
    pub fn count(search: &Search<'_>, axes: &[Axis]) -> Result<CrossTable> {
        if axes.is_empty()
            || (1..axes.len()).any(|at| axes[..at].iter().any(|axis| axis.name == axes[at].name))
        {
            return Err(Error::Invalid("give one key or more to count by, each once".into()));
        }
        let index = search.index();
        let keys: Vec<&Key> = axes.iter().filter_map(Axis::key).collect();
        let pieces = index.map_segments(|segment_id, _| pieces(search, segment_id, &keys))?;
        let is_divided = keys.iter().any(|key| !matches!(key, Key::Text(_)));
        let in_units = match is_divided && !search.is_settled() {
            true => {
                let spans = pieces
                    .iter()
                    .map(|(pieces, _)| pieces.iter().map(|piece| piece.span).collect())
                    .collect();
                search.in_subcorpus(search.subcorpus().clone().and(&Subcorpus::from_spans(spans)))
            }
            false => search.clone(),
        };
        let fields: Vec<Field> = axes.iter().map(|axis| axis.field.clone()).collect();
        let by_segment = index.map_segments(|segment_id, _| {
            let (pieces, values) = &pieces[segment_id];
            Ok(Counted {
                words: words(search, segment_id, pieces, values)?,
                hits: hits(&in_units, segment_id, &fields)?,
            })
        })?;
        Ok(CrossTable::join(axes, by_segment))
    }

    /// Values of a key that differ only in case are one, as they are to a condition.
    fn join(axes: &[Axis], by_segment: Vec<Counted>) -> CrossTable {
        let mut table = CrossTable::default();
        let folded = |values: &[&str]| -> Vec<String> {
            values.iter().map(|value| fold_case(value).into_owned()).collect()
        };
        let mut words: HashMap<Vec<String>, (Vec<&str>, u64)> = HashMap::default();
        for (list, count) in by_segment.iter().flat_map(|counted| &counted.words) {
            table.words += count;
            table.has_several_values |= list.contains(several::SEPARATOR);
            for values in combinations(list) {
                words.entry(folded(&values)).or_insert((values, 0)).1 += count;
            }
        }
        let mut cells: HashMap<Vec<String>, (TableCell, BTreeSet<_>)> = HashMap::default();
        let cell = |values: &[&str], words| {
            (
                TableCell {
                    values: values.iter().map(|&value| value.to_owned()).collect(),
                    words,
                    ..TableCell::default()
                },
                BTreeSet::new(),
            )
        };
        if axes.iter().all(|axis| axis.key().is_some()) {
            cells.extend(
                words.iter().map(|(name, (values, words))| (name.clone(), cell(values, *words))),
            );
        }
        for (segment_id, counted) in by_segment.iter().enumerate() {
            for (list, hits, texts) in &counted.hits {
                table.hits += hits;
                for values in combinations(list) {
                    let named = axes.iter().zip(&values);
                    let name = named.clone().map(|(axis, &value)| {
                        if axis.key().is_some() { fold_case(value) } else { Cow::from(value) }
                            .into_owned()
                    });
                    let of_keys: Vec<&str> = named
                        .filter(|(axis, _)| axis.key().is_some())
                        .map(|(_, &value)| value)
                        .collect();
                    let size = words.get(&folded(&of_keys)).map_or(0, |&(_, words)| words);
                    let (cell, holding) =
                        cells.entry(name.collect()).or_insert_with(|| cell(&values, size));
                    cell.hits += hits;
                    holding.extend(texts.iter().map(|&text| (segment_id, text)));
                }
            }
        }
        let mut cells: Vec<_> = cells.into_iter().collect();
        cells.sort_unstable_by(|(left, _), (right, _)| {
            left.iter()
                .zip(right)
                .map(|(left, right)| compare_values(left, right))
                .find(|order| order.is_ne())
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        table.cells = cells
            .into_iter()
            .map(|(_, (cell, texts))| TableCell { texts: texts.len() as u64, ..cell })
            .collect();
        table
    }
}

/// Each way to take one of every key's several values.
fn combinations(list: &str) -> Vec<Vec<&str>> {
    list.split_terminator('\0').fold(vec![Vec::new()], |starts, values| {
        starts
            .iter()
            .flat_map(|start| {
                several::split(values).map(move |value| [start, &[value][..]].concat())
            })
            .collect()
    })
}

/// One segment's pieces in order, and their lists of values.
fn pieces(
    search: &Search<'_>,
    segment_id: SegmentId,
    keys: &[&Key],
) -> Result<(Vec<Piece>, Interner)> {
    let texts = search.index().segments()[segment_id].texts()?;
    let mut lists = Interner::default();
    let none = lists.intern("");
    let mut pieces: Vec<Piece> =
        (0..texts.len()).map(|text| Piece { text, span: texts.span(text), values: none }).collect();
    let mut list = String::new();
    for key in keys {
        let units = key.units(search.index(), segment_id)?;
        let mut finer = Vec::new();
        let mut first = 0;
        for piece in pieces.iter().filter(|piece| !piece.span.is_empty()) {
            first +=
                units[first..].iter().take_while(|unit| unit.span.end <= piece.span.start).count();
            for unit in units[first..]
                .iter()
                .take_while(|unit| unit.span.start < piece.span.end)
                .filter(|unit| !unit.span.is_empty())
            {
                list.clear();
                list.extend([lists.get(piece.values), &unit.value, "\0"]);
                finer.push(Piece {
                    text: piece.text,
                    span: unit.span.clipped(piece.span),
                    values: lists.intern(&list),
                });
            }
        }
        pieces = finer;
    }
    Ok((pieces, lists))
}

fn words(
    search: &Search<'_>,
    segment_id: SegmentId,
    pieces: &[Piece],
    lists: &Interner,
) -> Result<Vec<(String, u64)>> {
    let mut counter = WordCounter::new(&search.index().segments()[segment_id])?;
    let mut words: Vec<Option<u64>> = vec![None; lists.len()];
    for piece in pieces {
        for span in search.subcorpus().inside(segment_id, piece.span) {
            *words[piece.values as usize].get_or_insert(0) +=
                u64::from(counter.count(piece.text, span)?);
        }
    }
    Ok((0..)
        .zip(words)
        .filter_map(|(list, words)| Some((lists.get(list).to_owned(), words?)))
        .collect())
}

fn hits(
    search: &Search<'_>,
    segment_id: SegmentId,
    fields: &[Field],
) -> Result<Vec<(String, u64, BTreeSet<TextId>)>> {
    let mut reader = FieldReader::new(search, segment_id, fields)?;
    let mut found = search.hits_in(segment_id)?;
    let mut counted: Vec<(String, u64, BTreeSet<TextId>)> = Vec::new();
    let mut rows: HashMap<Vec<u32>, Option<usize>> = HashMap::default();
    let is_by_text = fields.iter().all(|field| matches!(field, Field::Key(Key::Text(_))));
    while let Some((text, list)) = found.next()? {
        let mut last: (Vec<u32>, Option<usize>) = Default::default();
        let (reads, weight) = if is_by_text { (1, list.len() as u64) } else { (list.len(), 1) };
        for (hit, event) in list.with_events().take(reads) {
            let ids = reader.read(text, hit, event)?;
            if ids != last.0 {
                last.0.clear();
                last.0.extend(ids);
                if !rows.contains_key(&last.0) {
                    // Outside speech, a speaker key has no value, and the hit no cell.
                    let value = |(at, field): (usize, &Field)| {
                        Some(
                            reader
                                .value(at)
                                .or((!matches!(field, Field::Key(_))).then_some(""))?
                                .to_owned()
                                + "\0",
                        )
                    };
                    let list: Option<String> = fields.iter().enumerate().map(value).collect();
                    rows.insert(last.0.clone(), list.as_ref().map(|_| counted.len()));
                    counted.extend(list.map(|list| (list, 0, BTreeSet::new())));
                }
                last.1 = rows[&last.0];
                last.1.into_iter().for_each(|row| counted[row].2.extend([text]));
            }
            last.1.into_iter().for_each(|row| counted[row].1 += weight);
        }
    }
    Ok(counted)
}
