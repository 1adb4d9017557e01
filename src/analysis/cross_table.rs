//! Hits and words for each combination of some keys' values.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::cells::{Cells, Group, WantedCells};
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Interner, Span, several};
use crate::error::{Error, Result};
use crate::index::TextAt;
use crate::query::HitList;
use crate::query::keys::Key;
use crate::query::{Field, FieldReader, Search, Subcorpus};

/// One side of the table.
pub(crate) struct Axis {
    pub name: String,
    /// A key divides the words too. A code or a slot divides only the hits.
    pub field: Field,
}

#[derive(Default)]
pub(crate) struct CrossTable {
    pub cells: Cells,
    /// In the totals `hits` and `words`, what has several values counts once.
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
pub(super) struct Stretch {
    pub text: TextId,
    pub span: Span,
    /// The number of its values, each followed by a NUL.
    pub values: u32,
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
    pub fn count(search: &Search<'_>, axes: &[Axis], wanted: WantedCells) -> Result<CrossTable> {
        if axes.is_empty()
            || (1..axes.len()).any(|at| axes[..at].iter().any(|axis| axis.name == axes[at].name))
        {
            return Err(Error::Invalid(
                "give at least one metadata key to count by, and none twice".into(),
            ));
        }
        let index = search.index();
        let keys: Vec<&Key> = axes.iter().filter_map(Axis::key).collect();
        let stretches = index.map_segments(|segment_id, _| stretches(search, segment_id, &keys))?;
        let is_divided = keys.iter().any(|key| !matches!(key, Key::Text(_)));
        let in_units = match is_divided && !search.is_settled() {
            true => {
                let spans = stretches
                    .iter()
                    .map(|(stretches, _)| stretches.iter().map(|stretch| stretch.span).collect())
                    .collect();
                search.in_subcorpus(search.subcorpus().clone().and(&Subcorpus::from_spans(spans)))
            }
            false => search.clone(),
        };
        let fields: Vec<Field> = axes.iter().map(|axis| axis.field.clone()).collect();
        let by_segment = index.map_segments(|segment_id, _| {
            let (stretches, values) = &stretches[segment_id];
            Ok(Counted {
                words: words(search, segment_id, stretches, values)?,
                hits: hits(&in_units, segment_id, &fields)?,
            })
        })?;
        let mut groups = Vec::new();
        for (list, words) in by_segment.iter().flat_map(|counted| &counted.words) {
            groups.push(Group { list, words: *words, hits: 0, texts: Vec::new() });
        }
        let has_several_values = groups.iter().any(|group| group.list.contains(several::SEPARATOR));
        for (segment, counted) in by_segment.iter().enumerate() {
            for (list, hits, texts) in &counted.hits {
                let texts = texts.iter().map(|&text| TextAt { segment, text }).collect();
                groups.push(Group { list, words: 0, hits: *hits, texts });
            }
        }
        // Without several values there are no more cells than groups, and a test of the table needs them all.
        let wanted =
            if has_several_values { wanted } else { WantedCells { count: u64::MAX, ..wanted } };
        let is_key = Vec::from_iter(axes.iter().map(|axis| axis.key().is_some()));
        Ok(CrossTable {
            cells: Cells::new(&is_key, &groups, wanted, index.monitor())?,
            hits: groups.iter().map(|group| group.hits).sum(),
            words: groups.iter().map(|group| group.words).sum(),
            has_several_values,
        })
    }
}

/// One segment's stretches in order, and their lists of values.
pub(super) fn stretches(
    search: &Search<'_>,
    segment_id: SegmentId,
    keys: &[&Key],
) -> Result<(Vec<Stretch>, Interner)> {
    let texts = search.index().segments()[segment_id].texts()?;
    let mut lists = Interner::default();
    let none = lists.intern("");
    let mut stretches: Vec<Stretch> = (0..texts.len())
        .map(|text| Stretch { text, span: texts.span(text), values: none })
        .collect();
    let mut list = String::new();
    for key in keys {
        search.index().monitor().check()?;
        let units = key.units(search.index(), segment_id)?;
        let mut finer = Vec::new();
        let mut first = 0;
        for stretch in stretches.iter().filter(|stretch| !stretch.span.is_empty()) {
            first += units[first..]
                .iter()
                .take_while(|unit| unit.span.end <= stretch.span.start)
                .count();
            for unit in units[first..]
                .iter()
                .take_while(|unit| unit.span.start < stretch.span.end)
                .filter(|unit| !unit.span.is_empty())
            {
                list.clear();
                list.extend([lists.get(stretch.values), &unit.value, "\0"]);
                finer.push(Stretch {
                    text: stretch.text,
                    span: unit.span.clipped(stretch.span),
                    values: lists.intern(&list),
                });
            }
        }
        stretches = finer;
    }
    Ok((stretches, lists))
}

fn words(
    search: &Search<'_>,
    segment_id: SegmentId,
    stretches: &[Stretch],
    lists: &Interner,
) -> Result<Vec<(String, u64)>> {
    let mut counter = search.word_counter(segment_id)?;
    let mut words: Vec<Option<u64>> = vec![None; lists.len()];
    for stretch in stretches {
        for span in search.subcorpus().inside(segment_id, stretch.span) {
            *words[stretch.values as usize].get_or_insert(0) +=
                u64::from(counter.count(stretch.text, span)?);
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
    let texts = found.texts;
    while let Some(text) = found.next_text()? {
        let mut last: (Vec<u32>, Option<usize>) = Default::default();
        // All the hits of a text have its metadata, so any one token can stand for them.
        let stand_in =
            HitList::from(vec![Span::new(texts.span(text).start, texts.span(text).start + 1)]);
        let (list, reads, weight) = match if is_by_text { found.stored_count(text)? } else { None }
        {
            Some(count) => (&stand_in, usize::from(count > 0), count),
            None => {
                let list = found.in_text(text)?;
                if is_by_text { (list, 1, list.len() as u64) } else { (list, list.len(), 1) }
            }
        };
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
