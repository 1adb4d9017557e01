//! Groups tokens, and rows of tokens, by the values of some attributes.
//!
//! A group's key holds each token's values in turn, each followed by a NUL.

use std::borrow::Cow;

use super::numbering::Numbering;
use crate::corpus::ids::{SegmentId, TypeId};
use crate::corpus::{Flags, Interner, Span, WORD, span};
use crate::error::{Error, Result};
use crate::index::{Attribute, Index, NamedAttribute, Segment};
use crate::query::{Subcorpus, cql_test};
use crate::text::fold::{as_lower_case, fold_case, fold_turkic_case};

#[derive(Clone)]
pub(crate) struct Grouping {
    /// The column of each attribute, and whether its case is ignored.
    attributes: Vec<(String, bool)>,
    /// The attributes as the user named them.
    names: Vec<String>,
    /// The columns in which some token has several values. A row then stands for just its own combination.
    with_several_values: Vec<String>,
}

impl Grouping {
    pub fn new(index: &Index, names: &[impl AsRef<str>], keeps_case: bool) -> Result<Grouping> {
        let mut attributes = Vec::new();
        let mut written_names = Vec::new();
        for name in names {
            let NamedAttribute { name, column, is_lowered } =
                index.attribute_named(name.as_ref().trim())?;
            if attributes.iter().any(|(known, _)| *known == column) {
                return Err(Error::Invalid(format!("the attribute `{name}` is given twice")));
            }
            let is_folded = is_lowered || column == WORD && !keeps_case;
            attributes.push((column, is_folded));
            written_names.push(name);
        }
        if attributes.is_empty() {
            return Err(Error::Invalid("give at least one attribute to count by".into()));
        }
        let mut with_several_values = Vec::new();
        for (column, _) in &attributes {
            for segment in index.segments() {
                if segment.several_values(column)?.is_some() {
                    with_several_values.push(column.clone());
                    break;
                }
            }
        }
        Ok(Grouping { attributes, names: written_names, with_several_values })
    }

    pub fn len(&self) -> usize {
        self.attributes.len()
    }

    /// Each attribute's column, and whether its case is ignored.
    pub(super) fn columns(&self) -> impl Iterator<Item = (&str, bool)> {
        self.attributes.iter().map(|(column, is_folded)| (column.as_str(), *is_folded))
    }

    /// The packing of its values as integers.
    pub(super) fn numbering<'a>(&self, index: &'a Index) -> Result<Numbering<'a>> {
        Numbering::new(index, self.columns())?.ok_or_else(|| {
            Error::Invalid(
                "these attributes have too many values to be counted together; name fewer".into(),
            )
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// One attribute's values in a key, with spaces between the tokens.
    pub fn value<'k>(&self, key: &'k str, attribute: usize) -> Cow<'k, str> {
        let is_folded = self.attributes[attribute].1;
        let values = key.split_terminator('\0').skip(attribute).step_by(self.len());
        let shown = values.map(|value| if is_folded { as_lower_case(value) } else { value.into() });
        let join = |row: Cow<'k, str>, value: Cow<'k, str>| {
            let row = match row {
                Cow::Borrowed(first) => String::with_capacity(key.len()) + first,
                Cow::Owned(row) => row,
            };
            Cow::Owned(row + " " + &value)
        };
        shown.reduce(join).unwrap_or_default()
    }

    /// The row of tokens that a key stands for, in CQL.
    pub fn cql(&self, key: &str) -> String {
        let values: Vec<&str> = key.split_terminator('\0').collect();
        let token = |values: &[&str]| {
            let tests = self.attributes.iter().zip(values).map(|((name, is_folded), value)| {
                let flags = [(*is_folded, "%c"), (self.with_several_values.contains(name), "%w")];
                cql_test(
                    name,
                    value,
                    &flags.map(|(is_set, flag)| if is_set { flag } else { "" }).concat(),
                )
            });
            format!("[{}]", tests.collect::<Vec<_>>().join(" & "))
        };
        values.chunks(self.len()).map(token).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn grouper<'a>(&self, segment: &'a Segment) -> Result<Grouper<'a>> {
        let attributes = self
            .attributes
            .iter()
            .map(|(name, is_folded)| Ok((segment.attribute(name)?, *is_folded)));
        let attributes: Vec<(Attribute, bool)> = attributes.collect::<Result<_>>()?;
        let flags = if segment.has_turkic_case() { segment.type_flags()? } else { &[] };
        let only =
            attributes.first().copied().filter(|_| attributes.len() == 1 && flags.is_empty());
        let slots = only.map_or(segment.type_count(), |(only, _)| only.values.len());
        Ok(Grouper {
            attributes,
            only,
            flags,
            known: vec![u32::MAX; slots],
            keys: Interner::default(),
            key: String::new(),
        })
    }
}

/// Numbers one segment's groups as it meets them.
pub(super) struct Grouper<'a> {
    attributes: Vec<(Attribute<'a>, bool)>,
    /// The attribute, if its value alone decides a type's group.
    only: Option<(Attribute<'a>, bool)>,
    /// The flags of the types if some have Turkish case, and otherwise empty.
    flags: &'a [Flags],
    /// The group of each value of `only`, or else of each type.
    known: Vec<u32>,
    pub keys: Interner,
    key: String,
}

impl Grouper<'_> {
    #[inline]
    pub fn of_type(&mut self, type_id: TypeId) -> u32 {
        let slot =
            self.only.map_or(type_id, |(only, _)| only.by_type.get(type_id as usize)) as usize;
        if self.known[slot] == u32::MAX {
            self.known[slot] = self.of_types([type_id].into_iter());
        }
        self.known[slot]
    }

    /// `convert` of the key of each type that is wanted.
    pub fn map_keys<T: Copy + Default>(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        mut convert: impl FnMut(&str) -> T,
    ) -> Vec<T> {
        let mut key = String::new();
        let Some((attribute, is_folded)) = self.only else {
            let of_type = |type_id: usize| {
                if !is_wanted(type_id) {
                    return T::default();
                }
                key.clear();
                self.push_type(&mut key, type_id as u32);
                convert(&key)
            };
            return (0..self.known.len()).map(of_type).collect();
        };
        // Values are met in their stored order, which is far quicker than in that of the types.
        let by_type = attribute.by_type.map(|value| value);
        let mut is_used = vec![false; self.known.len()];
        by_type
            .iter()
            .enumerate()
            .for_each(|(type_id, &value)| is_used[value as usize] |= is_wanted(type_id));
        let of_value = |(value, is_used): (&str, bool)| {
            if !is_used {
                return T::default();
            }
            key.clear();
            push_value(&mut key, value, is_folded);
            convert(&key)
        };
        let by_value: Vec<T> = attribute.values.iter().zip(is_used).map(of_value).collect();
        by_type.iter().map(|&value| by_value[value as usize]).collect()
    }

    pub fn of_types(&mut self, types: impl Iterator<Item = u32>) -> u32 {
        let mut key = std::mem::take(&mut self.key);
        key.clear();
        types.for_each(|type_id| self.push_type(&mut key, type_id));
        self.key = key;
        self.keys.intern(&self.key)
    }

    fn push_type(&self, key: &mut String, type_id: TypeId) {
        let is_turkic =
            self.flags.get(type_id as usize).is_some_and(|flags| flags.has_turkic_case());
        for &(attribute, is_folded) in &self.attributes {
            if is_folded && is_turkic {
                push_value(key, &fold_turkic_case(attribute.of(type_id)), false);
            } else {
                push_value(key, attribute.of(type_id), is_folded);
            }
        }
    }
}

fn push_value(key: &mut String, value: &str, is_folded: bool) {
    let start = key.len();
    if is_folded && !value.is_ascii() {
        key.push_str(&fold_case(value));
    } else {
        key.push_str(value);
    }
    if is_folded {
        key[start..].make_ascii_lowercase();
    }
    key.push('\0');
}

/// Adds a segment's keys to those of the corpus, and returns each one's number there.
pub(super) fn merge_keys(all: &mut Interner, own: &Interner) -> Vec<u32> {
    (0..own.len() as u32).map(|group| all.intern(own.get(group))).collect()
}

/// The item for a group, in a list that grows as groups are met.
pub(super) fn entry<T: Default>(items: &mut Vec<T>, group: u32) -> &mut T {
    if items.len() <= group as usize {
        items.resize_with(group as usize + 1, T::default);
    }
    &mut items[group as usize]
}

/// Adds the tokens of `spans` to their types' counts.
pub(super) fn count_types(segment: &Segment, spans: &[Span], counts: &mut [u32]) -> Result<()> {
    let tokens = segment.tokens()?;
    for &span in spans {
        tokens.view(span)?.iter().for_each(|type_id| counts[type_id as usize] += 1);
    }
    Ok(())
}

/// How often each of a segment's types is in the part.
pub(super) fn types_in_part(
    segment: &Segment,
    segment_id: SegmentId,
    subcorpus: &Subcorpus,
) -> Result<Vec<u32>> {
    if subcorpus.has_all_of(segment_id) {
        return Ok(segment.type_counts()?.map(|count| count));
    }
    let inside = subcorpus.spans(segment_id, &segment.texts()?);
    let mut counts = vec![0; segment.type_count()];
    if inside.iter().map(|span| span.len()).sum::<u32>() <= segment.token_count() / 2 {
        count_types(segment, &inside, &mut counts)?;
        return Ok(counts);
    }
    // Most of the segment is in the subcorpus, so it is quicker to count the rest and subtract.
    count_types(
        segment,
        &span::subtract(&[Span::new(0, segment.token_count())], &inside),
        &mut counts,
    )?;
    Ok(segment
        .type_counts()?
        .map(|all| all)
        .into_iter()
        .zip(counts)
        .map(|(all, outside)| all - outside)
        .collect())
}
