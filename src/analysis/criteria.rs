//! What hits are counted by: their tokens' attributes, or any slots and keys.

use foldhash::HashMap;

use super::Grouping;
use crate::corpus::Interner;
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::{Error, Result};
use crate::index::{Segment, TypeTable};
use crate::query::{Field, FieldReader, Search, token_count, type_set};

/// A group's key holds values in turn, each followed by a NUL.
pub(crate) enum Criteria {
    Tokens(Grouping),
    /// A key has one value for each.
    Fields(Vec<Field>),
}

impl Criteria {
    pub fn new(
        search: &Search<'_>,
        names: &[impl AsRef<str>],
        keeps_case: bool,
    ) -> Result<Criteria> {
        let fields = names
            .iter()
            .map(|name| search.field(name.as_ref(), keeps_case))
            .collect::<Result<Vec<_>>>()?;
        if !search.has_events()
            && !search.joins_multiwords()
            && fields.iter().all(|field| matches!(field, Field::Tokens { slot: None, .. }))
        {
            return Grouping::new(search.index(), names, keeps_case).map(Criteria::Tokens);
        }
        match (1..names.len())
            .find(|&at| names[..at].iter().any(|name| name.as_ref() == names[at].as_ref()))
        {
            Some(at) => Err(Error::Invalid(format!("`{}` is given twice", names[at].as_ref()))),
            None => Ok(Criteria::Fields(fields)),
        }
    }

    pub fn values(&self, key: &str) -> Vec<String> {
        match self {
            Criteria::Tokens(grouping) => (0..grouping.len())
                .map(|attribute| grouping.value(key, attribute).into_owned())
                .collect(),
            Criteria::Fields(_) => key.split_terminator('\0').map(str::to_owned).collect(),
        }
    }

    /// Whether the values of one criterion are shown in lower case.
    #[inline]
    pub(super) fn is_lowered(&self, criterion: usize) -> bool {
        match self {
            Criteria::Tokens(grouping) => {
                grouping.columns().nth(criterion).is_some_and(|(_, is_folded)| is_folded)
            }
            Criteria::Fields(fields) => {
                matches!(fields[criterion], Field::Tokens { is_lowered: true, .. })
            }
        }
    }

    /// The token attributes that it reads.
    pub fn attributes(&self) -> Vec<&str> {
        match self {
            Criteria::Tokens(grouping) => grouping.names().collect(),
            Criteria::Fields(fields) => fields
                .iter()
                .filter_map(|field| {
                    if let Field::Tokens { attribute, .. } = field {
                        Some(attribute.name.as_str())
                    } else {
                        None
                    }
                })
                .collect(),
        }
    }

    /// Hands on each text that has hits, with the group of each hit and the keys so far. Returns all the keys.
    pub(super) fn groups_by_text(
        &self,
        search: &Search<'_>,
        segment_id: SegmentId,
        take: impl FnMut(TextId, &[u32], &Interner),
    ) -> Result<Interner> {
        match self {
            Criteria::Tokens(grouping) => by_tokens(search, segment_id, grouping, take),
            Criteria::Fields(fields) => by_fields(search, segment_id, fields, take),
        }
    }
}

pub(super) const NO_GROUP: u32 = u32::MAX;

/// The types that are hits, if so many tokens are that listing them would take longer than all the rest.
pub(super) fn dense_hits(search: &Search<'_>, segment: &Segment) -> Result<Option<Vec<u8>>> {
    match search.only_test() {
        Some(test) if token_count(segment, test)? * 8 > segment.token_count().into() => {
            type_set(segment, test).map(Some)
        }
        _ => Ok(None),
    }
}

/// Hands on each text, with the group of each token of the part whose type has one.
pub(super) fn scan_groups(
    search: &Search<'_>,
    segment_id: SegmentId,
    group_of_type: Vec<u32>,
    mut take: impl FnMut(TextId, &[u32]),
) -> Result<()> {
    let segment = &search.index().segments()[segment_id];
    let (texts, tokens) = (segment.texts()?, segment.tokens()?);
    let mut group_of = TypeTable::new(group_of_type);
    let mut groups = Vec::new();
    for text in 0..texts.len() {
        search.index().monitor().check()?;
        groups.resize(groups.len().max(texts.span(text).len() as usize), 0);
        let mut count = 0;
        for span in search.subcorpus().inside(segment_id, texts.span(text)) {
            let own = count..count + span.len() as usize;
            tokens.view(span)?.look_up(span, &mut group_of, &mut groups[own.clone()]);
            for at in own {
                let group = groups[at];
                groups[count] = group;
                count += usize::from(group != NO_GROUP);
            }
        }
        take(text, &groups[..count]);
    }
    Ok(())
}

fn by_tokens(
    search: &Search<'_>,
    segment_id: SegmentId,
    grouping: &Grouping,
    mut take: impl FnMut(TextId, &[u32], &Interner),
) -> Result<Interner> {
    let segment = &search.index().segments()[segment_id];
    let texts = segment.texts()?;
    let tokens = segment.tokens()?;
    let mut grouper = grouping.grouper(segment)?;
    let mut groups = Vec::new();
    if let Some(passes) = dense_hits(search, segment)? {
        // In the order of the types, so that the frequent groups lie together.
        let group = |(type_id, passes): (u32, u8)| {
            if passes == 0 { NO_GROUP } else { grouper.of_type(type_id) }
        };
        let group_of = (0..).zip(passes).map(group).collect();
        scan_groups(search, segment_id, group_of, |text, groups| {
            take(text, groups, &grouper.keys)
        })?;
        return Ok(grouper.keys);
    }
    let mut hits = search.hits_in(segment_id)?;
    while let Some((text, spans)) = hits.next()? {
        let tokens = tokens.view(texts.span(text))?;
        groups.clear();
        for hit in spans.iter() {
            groups.push(match hit.len() {
                1 => grouper.of_type(tokens.get(hit.start)),
                _ => {
                    search.index().monitor().check()?;
                    grouper.of_types(hit.positions().map(|position| tokens.get(position)))
                }
            });
        }
        take(text, &groups, &grouper.keys);
    }
    Ok(grouper.keys)
}

fn by_fields(
    search: &Search<'_>,
    segment_id: SegmentId,
    fields: &[Field],
    mut take: impl FnMut(TextId, &[u32], &Interner),
) -> Result<Interner> {
    const UNKNOWN: u32 = u32::MAX;
    let mut reader = FieldReader::new(search, segment_id, fields)?;
    let mut hits = search.hits_in(segment_id)?;
    let mut keys = Interner::default();
    // Values are numbered one field at a time: the number of those before, and the next value.
    let mut numbers: Vec<HashMap<(u32, u32), u32>> = vec![HashMap::default(); fields.len() - 1];
    let mut group_of: Vec<u32> = Vec::new();
    let mut groups = Vec::new();
    while let Some((text, list)) = hits.next()? {
        groups.clear();
        for (hit, event) in list.with_events() {
            let ids = reader.read(text, hit, event)?;
            let number = numbers.iter_mut().zip(&ids[1..]).fold(ids[0], |before, (numbers, &id)| {
                let next = numbers.len() as u32;
                *numbers.entry((before, id)).or_insert(next)
            }) as usize;
            if group_of.len() <= number {
                group_of.resize(number + 1, UNKNOWN);
            }
            if group_of[number] == UNKNOWN {
                group_of[number] = keys
                    .intern(&reader.shown().fold(String::new(), |key, value| key + &value + "\0"));
            }
            groups.push(group_of[number]);
        }
        take(text, &groups, &keys);
    }
    Ok(keys)
}
