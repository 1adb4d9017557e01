//! A token test as a set of one segment's types.
//!
//! An attribute's distinct values are stored in order, and each type has the number of its value. So
//! `[hw="tak.*"]` is matched against the few values that start with *tak*, and one pass over the
//! types' numbers then gives the set.

use crate::corpus::several;
use crate::error::Result;
use crate::index::roles::Role;
use crate::index::{NUMBERS_IN_A_BLOCK, Segment, ValueCounts, types_with};
use crate::query::ValuePattern;
use crate::query::syntax::tree::Test;
use crate::text::fold::{fold_turkic_case, is_in_the_texts_language};

/// For each type, 1 if it passes the test and 0 if not. The test must need no context.
pub(crate) fn type_set(segment: &Segment, test: &Test) -> Result<Vec<u8>> {
    let combine = |tests: &[Test], start: u8, join: fn(&mut [u8], &[u8])| {
        tests.iter().try_fold(vec![start; segment.type_count()], |mut set, test| {
            join(&mut set, &type_set(segment, test)?);
            Ok(set)
        })
    };
    match test {
        Test::Any => Ok(vec![1; segment.type_count()]),
        Test::Context(_) => unreachable!("a type cannot decide a test that needs context"),
        Test::Equal { attributes: [left, right], comparison } => {
            let left = values_by_type(segment, left)?;
            let right = values_by_type(segment, right)?;
            let is_equal = |type_id| {
                left(type_id)
                    .any(|a| right(type_id).any(|b| comparison.plain(a) == comparison.plain(b)))
            };
            Ok((0..segment.type_count() as u32)
                .map(|type_id| u8::from(is_equal(type_id)))
                .collect())
        }
        Test::Punctuation => {
            Ok(segment.type_flags()?.iter().map(|flags| u8::from(flags.is_punctuation())).collect())
        }
        Test::Value { attribute, pattern } => types_matching(segment, attribute, pattern),
        Test::Not(inner) => {
            Ok(type_set(segment, inner)?.into_iter().map(|passes| passes ^ 1).collect())
        }
        Test::And(tests) => {
            combine(tests, 1, |set, other| set.iter_mut().zip(other).for_each(|(a, b)| *a &= b))
        }
        Test::Or(tests) => {
            combine(tests, 0, |set, other| set.iter_mut().zip(other).for_each(|(a, b)| *a |= b))
        }
    }
}

/// Says whether one type passes.
pub(crate) type TypeTest<'a> = Box<dyn Fn(u32) -> bool + 'a>;

/// For a test that will be asked of few types, where a pass over all of them would cost more.
pub(crate) fn type_test<'a>(segment: &'a Segment, test: &Test) -> Result<TypeTest<'a>> {
    let each = |tests: &[Test]| {
        tests.iter().map(|test| type_test(segment, test)).collect::<Result<Vec<_>>>()
    };
    Ok(match test {
        Test::Any => Box::new(|_| true),
        Test::Punctuation => {
            let flags = segment.type_flags()?;
            Box::new(|type_id| flags[type_id as usize].is_punctuation())
        }
        Test::Value { attribute, pattern } if is_plain(segment, attribute, pattern) => {
            if let Some((_, passing)) = pattern
                .has_literal_start()
                .then(|| passing_values(segment, test))
                .transpose()?
                .flatten()
            {
                let by_type = segment.values_by_type(attribute)?;
                return Ok(Box::new(move |type_id| {
                    passing.binary_search(&(by_type.get(type_id as usize) as usize)).is_ok()
                }));
            }
            let attribute = segment.attribute(attribute)?;
            let pattern = pattern.clone();
            Box::new(move |type_id| pattern.matches(attribute.of(type_id)))
        }
        Test::Not(inner) => {
            let inner = type_test(segment, inner)?;
            Box::new(move |type_id| !inner(type_id))
        }
        Test::And(tests) => {
            let tests = each(tests)?;
            Box::new(move |type_id| tests.iter().all(|test| test(type_id)))
        }
        Test::Or(tests) => {
            let tests = each(tests)?;
            Box::new(move |type_id| tests.iter().any(|test| test(type_id)))
        }
        _ => {
            let set = type_set(segment, test)?;
            Box::new(move |type_id| set[type_id as usize] != 0)
        }
    })
}

/// Whether a token passes just when the pattern matches its one stored value.
pub(super) fn is_plain(segment: &Segment, attribute: &str, pattern: &ValuePattern) -> bool {
    let second_column = several::column_for(attribute);
    // A role's column is made in memory from other columns. It has no stored counts, and takes the general way.
    Role::of_column(attribute).is_none()
        && !(pattern.ignores_case && segment.has_turkic_case())
        && segment.column_names().all(|name| name != second_column)
}

/// The values that pass a test of one attribute, where their counts are stored.
pub(super) fn passing_values<'a>(
    segment: &'a Segment,
    test: &Test,
) -> Result<Option<(ValueCounts<'a>, Vec<usize>)>> {
    let Test::Value { attribute, pattern } = test else { return Ok(None) };
    let attribute = segment.stored_name(attribute)?;
    let Some(values) =
        segment.value_counts(attribute).filter(|_| is_plain(segment, attribute, pattern))
    else {
        return Ok(None);
    };
    Ok(Some((values, pattern.select_stored(&values)?)))
}

/// The number of tokens that pass.
pub(crate) fn token_count(segment: &Segment, test: &Test) -> Result<u64> {
    if let Test::Not(inner) = test {
        return Ok(u64::from(segment.token_count()) - token_count(segment, inner)?);
    }
    match passing_values(segment, test)? {
        Some((values, passing)) => values.total(&passing),
        None => frequency(segment, &type_set(segment, test)?),
    }
}

/// Gives a type's value of an attribute, or its several values.
pub(super) fn values_by_type<'a>(
    segment: &'a Segment,
    name: &str,
) -> Result<impl Fn(u32) -> std::str::Split<'a, char> + use<'a>> {
    let attribute = segment.attribute(name)?;
    let second_column = segment.several_values(name)?;
    Ok(move |type_id| {
        let values =
            second_column.map(|column| column.of(type_id)).filter(|values| !values.is_empty());
        several::split(values.unwrap_or(attribute.of(type_id)))
    })
}

fn types_matching(segment: &Segment, name: &str, pattern: &ValuePattern) -> Result<Vec<u8>> {
    let name = segment.stored_name(name)?;
    if let Some(values) = segment.value_counts(name).filter(|_| is_plain(segment, name, pattern)) {
        let passing = pattern.select_stored(&values)?;
        return Ok(types_with(segment.values_by_type(name)?, values.len(), &passing));
    }
    let attribute = segment.attribute(name)?;
    let mut set = attribute.types_with(&pattern.select(&attribute));
    if pattern.ignores_case && segment.has_turkic_case() && is_in_the_texts_language(name) {
        let turkic = pattern.for_turkic_case();
        for (type_id, _) in
            (0..).zip(segment.type_flags()?).filter(|(_, flags)| flags.has_turkic_case())
        {
            set[type_id as usize] = turkic.matches(&fold_turkic_case(attribute.of(type_id))).into();
        }
    }
    if let Some(column) = segment.several_values(name)?.filter(|_| !pattern.takes_values_as_one) {
        let fits: Vec<bool> = column
            .values
            .iter()
            .map(|values| several::split(values).any(|value| pattern.matches(value)))
            .collect();
        for (passes, values) in set
            .iter_mut()
            .zip(column.by_type.map(|values| values as usize))
            .filter(|&(_, values)| values > 0)
        {
            *passes = fits[values].into();
        }
    }
    Ok(set)
}

/// The number of tokens of the types in `set`.
pub(crate) fn frequency(segment: &Segment, set: &[u8]) -> Result<u64> {
    let counts = segment.type_counts()?;
    let mut block_counts = [0; NUMBERS_IN_A_BLOCK];
    let mut sum: u32 = 0;
    for (block, set) in set.chunks(NUMBERS_IN_A_BLOCK).enumerate() {
        if set.iter().fold(0, |any, passes| any | passes) != 0 {
            counts.read_block(block, &mut block_counts);
            sum += block_counts
                .iter()
                .zip(set)
                .map(|(&count, &passes)| count & u32::from(passes).wrapping_neg())
                .sum::<u32>();
        }
    }
    Ok(sum.into())
}
