//! Chooses the rarest token that every match has, and reads its positions from the postings.

use super::SegmentSearch;
use super::automata::program::Program;
use super::scan::masks::are_decided_by_classes;
use super::types::{frequency, passing_values, token_count, type_set};
use crate::error::Result;
use crate::index::TOKEN_FIELDS;
use crate::query::syntax::tree::{Expr, Test};
use crate::text::fold::fold_case;

/// Looking up one term costs about as much as checking this many positions.
const TERM_COST: u64 = 20;

pub(crate) struct RarestToken {
    pub test: Test,
    /// That of the test in the program.
    pub number: usize,
    /// They include every token that passes the test.
    pub positions: Vec<u32>,
    /// Whether they include no other.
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
    /// None if every token is so common that a scan is quicker.
    pub fn choose(
        site: &SegmentSearch<'_>,
        expr: &Expr,
        program: &Program,
    ) -> Result<Option<RarestToken>> {
        let mut counts = Vec::new();

        for test in &program.tests {
            counts.push(token_count(site.segment, test)?);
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
        let mut budget = u64::from(site.segment.token_count())
            .checked_div(site.tuning.rarity)
            .unwrap_or(u64::MAX);
        // A scan of the classes alone is so quick that it wins against all but the rarest, unless
        // the postings are the hits themselves.
        if (before, after) != (0, 0)
            && (budget / 4..=budget).contains(&count)
            && are_decided_by_classes(site.segment, &program.tests)?
        {
            budget /= 4;
        }
        if count == 0 {
            return Ok(rarest(Vec::new(), true));
        }
        if count > budget {
            return Ok(None);
        }
        if let Some((field, terms, found)) = own_terms(site, test, budget)? {
            return Ok(rarest(
                site.index.positions(site.segment_id, field, &terms)?,
                found == count,
            ));
        }
        let set = type_set(site.segment, test)?;
        // A test on an attribute with no postings is served by the words of the types that pass.
        let named = test
            .values()
            .into_iter()
            .filter_map(|(name, _)| TOKEN_FIELDS.iter().position(|field| *field == name));
        for field in named.take(4).chain([0]) {
            if let Some((terms, found)) = terms(site, field, &set, budget)? {
                return Ok(rarest(
                    site.index.positions(site.segment_id, field, &terms)?,
                    found == count,
                ));
            }
        }
        Ok(None)
    }
}

/// For a test of one field's value: the field, its terms and their tokens, if that is within budget.
fn own_terms(
    site: &SegmentSearch<'_>,
    test: &Test,
    budget: u64,
) -> Result<Option<(usize, Vec<String>, u64)>> {
    let field = test
        .values()
        .first()
        .and_then(|(name, _)| TOKEN_FIELDS.iter().position(|field| field == name));
    let Some((field, (values, passing))) = field.zip(passing_values(site.segment, test)?) else {
        return Ok(None);
    };
    if passing.first() == Some(&0) || passing.len() as u64 * TERM_COST > budget {
        return Ok(None);
    }
    let mut terms: Vec<String> = Vec::new();
    let mut found = 0;
    for value in passing {
        let term = fold_case(values.value(value)?).into_owned();
        if terms.last() != Some(&term) {
            // The term's other spellings stand next to it.
            for side in [
                &mut (value..values.len()) as &mut dyn Iterator<Item = usize>,
                &mut (0..value).rev(),
            ] {
                for other in side {
                    if fold_case(values.value(other)?) != term {
                        break;
                    }
                    found += u64::from(values.count(other)?);
                }
            }
            terms.push(term);
        }
    }
    Ok((found <= budget).then_some((field, terms, found)))
}

/// The terms of a field that cover `set`, and their number of tokens, if that is within budget.
fn terms(
    site: &SegmentSearch<'_>,
    field: usize,
    set: &[u8],
    budget: u64,
) -> Result<Option<(Vec<String>, u64)>> {
    let attribute = site.segment.attribute(TOKEN_FIELDS[field])?;
    let mut values: Vec<usize> = memchr::memchr_iter(1, set)
        .map(|type_id| attribute.by_type.get(type_id) as usize)
        .collect();
    values.sort_unstable();
    values.dedup();
    // The empty value has no postings.
    if values.first() == Some(&0) || values.len() as u64 * TERM_COST > budget {
        return Ok(None);
    }
    let mut terms: Vec<String> =
        values.iter().map(|&value| fold_case(attribute.values.get(value)).into_owned()).collect();
    terms.dedup();
    let alike: Vec<usize> = terms.iter().flat_map(|term| attribute.spelt_like(term)).collect();
    let found = frequency(site.segment, &attribute.types_with(&alike))?;
    Ok((found <= budget).then_some((terms, found)))
}
