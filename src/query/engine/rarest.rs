//! Chooses the rarest token that every match has, and reads its positions from the postings.
//!
//! Tantivy has postings for `word`, `hw` and `c5`, without case. For `[word="Bank" & pos="SUBST"]`,
//! the postings of *bank* therefore hold more than the tokens that pass, and the rest are weeded out
//! when the windows are matched. *Bank* and *bank* are one term, and stand together
//! among the attribute's sorted values, so a term is known by the number of the first. The *budget* is the most positions that are worth reading.

use super::SegmentSearch;
use super::automata::program::Program;
use super::plan::costs;
use super::scan::masks::are_decided_by_classes;
use super::types::{frequency, passing_values, token_count, type_set};
use crate::error::Result;
use crate::index::{Segment, TOKEN_FIELDS};
use crate::query::syntax::tree::{Expr, Test};
use crate::text::fold::compare_folded;

pub(crate) struct RarestToken {
    pub test: Test,
    /// The number of the test among the program's.
    pub number: usize,
    /// In order, the positions of every token that passes the test, and perhaps of others.
    pub positions: Vec<u32>,
    /// Whether every one of those tokens passes.
    pub is_exact: bool,
    /// The most tokens that a match has before and after it.
    pub before: u32,
    pub after: u32,
}

/// Each test that a match must pass somewhere, with the most tokens before and after that token.
fn required(expr: &Expr) -> Vec<(&Test, u32, u32)> {
    let most = |expr: &Expr| expr.lengths().1.unwrap_or(u32::MAX);
    match expr {
        Expr::Token { test, .. } => vec![(test, 0, 0)],
        Expr::Sequence(items) => {
            let lengths: Vec<u32> = items.iter().map(most).collect();
            let with = |own: u32, others: &[u32]| {
                others.iter().fold(own, |sum, &length| sum.saturating_add(length))
            };
            let of_item = |(at, item)| {
                let earlier = &lengths[..at];
                let later = &lengths[at + 1..];
                required(item).into_iter().map(move |(test, before, after)| {
                    (test, with(before, earlier), with(after, later))
                })
            };
            items.iter().enumerate().flat_map(of_item).collect()
        }
        Expr::Repeat { inner, min: 1.., max } => {
            let later = max.map_or(u32::MAX, |max| most(inner).saturating_mul(max - 1));
            required(inner)
                .into_iter()
                .map(|(test, before, after)| (test, before, after.saturating_add(later)))
                .collect()
        }
        _ => Vec::new(),
    }
}

impl RarestToken {
    /// Returns `None` if no token is in every match, or each is so common that a scan is quicker.
    pub fn choose(
        search: &SegmentSearch<'_>,
        expr: &Expr,
        program: &Program,
    ) -> Result<Option<RarestToken>> {
        let mut counts = Vec::new();

        for test in &program.tests {
            counts.push(token_count(search.segment, test)?);
        }
        let numbered = |(test, before, after): (&Test, u32, u32)| {
            let test = &test.without_context();
            program
                .tests
                .iter()
                .position(|known| known == test)
                .map(|number| (counts[number], number, before, after))
        };
        let Some((count, number, before, after)) =
            required(expr).into_iter().filter_map(numbered).min()
        else {
            return Ok(None);
        };
        let test = &program.tests[number];
        let rarest = |positions, is_exact| {
            Some(RarestToken { test: test.clone(), number, positions, is_exact, before, after })
        };
        let mut budget = u64::from(search.segment.token_count())
            .checked_div(search.tuning.rarity)
            .unwrap_or(u64::MAX);
        // A scan of the tag planes alone is so quick that it wins against all but the rarest, unless
        // the postings are the hits themselves.
        if (before, after) != (0, 0)
            && (budget / costs::PLANE_SCAN_SPEEDUP..=budget).contains(&count)
            && are_decided_by_classes(search.segment, &program.tests)?
        {
            budget /= costs::PLANE_SCAN_SPEEDUP;
        }
        if count == 0 {
            return Ok(rarest(Vec::new(), true));
        }
        if count > budget {
            return Ok(None);
        }
        let most_values = usize::try_from(budget / costs::POSITIONS_PER_TERM).unwrap_or(usize::MAX);
        if let Some(terms) = own_terms(search.segment, test, most_values)?
            && terms.tokens <= budget
        {
            let positions =
                search.index.positions(search.segment_id, terms.field, &terms.first_spellings)?;
            return Ok(rarest(positions, terms.tokens == count));
        }
        let set = type_set(search.segment, test)?;
        // A test on an attribute with no postings is served by the words of the types that pass.
        let named = test
            .values()
            .into_iter()
            .filter_map(|(name, _)| TOKEN_FIELDS.iter().position(|field| *field == name));
        for field in named.take(4).chain([0]) {
            if let Some((terms, found)) = terms(search, field, &set, budget)? {
                return Ok(rarest(
                    search.index.positions(search.segment_id, field, &terms)?,
                    found == count,
                ));
            }
        }
        Ok(None)
    }
}

/// Some terms of one of the [`TOKEN_FIELDS`].
pub(super) struct Terms {
    pub field: usize,
    pub first_spellings: Vec<usize>,
    /// The number of tokens that have one of the terms, in any spelling.
    pub tokens: u64,
}

/// The terms of the values that pass a test of one attribute that has postings. Returns `None` for
/// any other test, or if more than `most_values` pass.
pub(super) fn own_terms(
    segment: &Segment,
    test: &Test,
    most_values: usize,
) -> Result<Option<Terms>> {
    let field = test
        .values()
        .first()
        .and_then(|(name, _)| TOKEN_FIELDS.iter().position(|field| field == name));
    let Some((field, (values, passing))) = field.zip(passing_values(segment, test)?) else {
        return Ok(None);
    };
    if passing.first() == Some(&0) || passing.len() > most_values {
        return Ok(None);
    }
    let (mut terms, mut found) = (Vec::new(), 0);
    let mut spellings = 0..0;
    for value in passing {
        if spellings.contains(&value) {
            continue;
        }
        // The term's other spellings stand next to this one.
        let term = values.value(value)?;
        let is_alike = |other| values.value(other).map(|other| compare_folded(other, term).is_eq());
        spellings = value..value + 1;
        while is_alike(spellings.start - 1)? {
            spellings.start -= 1;
        }
        while spellings.end < values.len() && is_alike(spellings.end)? {
            spellings.end += 1;
        }
        for spelling in spellings.clone() {
            found += values.count(spelling)?;
        }
        terms.push(spellings.start);
    }
    Ok(Some(Terms { field, first_spellings: terms, tokens: found }))
}

/// The terms of a field that cover `set`, and their number of tokens, if that is within budget.
fn terms(
    search: &SegmentSearch<'_>,
    field: usize,
    set: &[u8],
    budget: u64,
) -> Result<Option<(Vec<usize>, u64)>> {
    let attribute = search.segment.attribute(TOKEN_FIELDS[field])?;
    let mut values: Vec<usize> = memchr::memchr_iter(1, set)
        .map(|type_id| attribute.by_type.get(type_id) as usize)
        .collect();
    values.sort_unstable();
    values.dedup();
    // The empty value has no postings.
    if values.first() == Some(&0) || values.len() as u64 * costs::POSITIONS_PER_TERM > budget {
        return Ok(None);
    }
    let mut spellings = Vec::from_iter(
        values.iter().map(|&value| attribute.spelt_like(attribute.values.get(value))),
    );
    spellings.dedup();
    let terms = spellings.iter().map(|alike| alike.start).collect();
    let alike: Vec<usize> = spellings.into_iter().flatten().collect();
    let found = frequency(search.segment, &attribute.types_with(&alike))?;
    Ok((found <= budget).then_some((terms, found)))
}
