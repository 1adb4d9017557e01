//! A token test as a row of bits, one for each token of a text.
//!
//! The row comes from one of two columns. The *tag planes* (`index/store/planes.rs`) give each token's
//! *class*: a group of types that share their tags, or one form of a very common lemma. They are
//! bits already, so `[c5="NN1"]` or `[hw="the"]` takes a few operations for 64 tokens. Any other test
//! looks up each token's type in the token column.

use crate::corpus::Span;
use crate::error::Result;
use crate::index::{
    ClassColumn, ClassSet, Segment, TOKENS_IN_A_BLOCK, TokenColumn, TypeMask, WORDS_IN_A_BLOCK,
};
use crate::query::engine::plan::costs;
use crate::query::engine::type_set;
use crate::query::engine::types::passing_values;
use crate::query::syntax::tree::Test;
use crate::support::bits;

/// The tokens that a row has bits for: a text, widened to whole blocks of the stored columns.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub tokens: Span,
}

impl Frame {
    /// The frame that holds `span`. Its rows have at least one more bit, for a shift to land in.
    pub fn around(span: Span, segment: &Segment) -> Frame {
        let block = TOKENS_IN_A_BLOCK as u32;
        let end = (span.end / block + 1).saturating_mul(block).min(segment.token_count());
        Frame { tokens: Span::new(span.start - span.start % block, end) }
    }

    pub fn words(self) -> usize {
        (self.tokens.len() as usize / TOKENS_IN_A_BLOCK + 1) * WORDS_IN_A_BLOCK
    }

    #[inline]
    pub fn bit(self, position: u32) -> usize {
        (position - self.tokens.start) as usize
    }

    fn blocks(self) -> std::ops::Range<usize> {
        self.tokens.start as usize / TOKENS_IN_A_BLOCK
            ..(self.tokens.end as usize).div_ceil(TOKENS_IN_A_BLOCK)
    }
}

pub(crate) struct TestMask<'a> {
    tokens: TokenColumn<'a>,
    source: MaskSource<'a>,
}

enum MaskSource<'a> {
    Classes {
        column: ClassColumn<'a>,
        passing: ClassSet,
        /// The tokens that pass and have no class.
        rest: Vec<u32>,
    },
    Types(TypeMask),
}

/// Returns a flag for each class that says whether it passes the test, and after those a flag for each
/// type that is too rare to have a class.
///
/// Returns `None` if a class may hold both passing and failing types, since its bits could not
/// decide the test.
fn by_classes(
    segment: &Segment,
    column: &ClassColumn<'_>,
    test: &Test,
) -> Result<Option<Vec<bool>>> {
    let all = || {
        column
            .classes
            .iter()
            .copied()
            .chain(column.rest_types.iter().map(|&[type_id, tokens]| [type_id, tokens, 1]))
    };
    let combine = |tests: &[Test], start: bool| {
        let mut passing = vec![start; all().count()];
        for test in tests {
            let Some(own) = by_classes(segment, column, test)? else { return Ok(None) };
            passing.iter_mut().zip(own).for_each(|(passes, own)| {
                *passes = if start { *passes && own } else { *passes || own }
            });
        }
        Ok(Some(passing))
    };
    Ok(match test {
        Test::Any => Some(all().map(|_| true).collect()),
        Test::Punctuation => {
            let flags = segment.type_flags()?;
            Some(all().map(|[type_id, ..]| flags[type_id as usize].is_punctuation()).collect())
        }

        Test::Value { attribute, pattern } => {
            let attribute = segment.stored_name(attribute)?;
            let is_tag = column.is_tag(attribute);
            // Only common words have classes of their own. A pattern with no literal start seldom matches only
            // those, and finding out would take a pass over all the values.
            if !(is_tag || column.is_of_forms(attribute) && pattern.has_literal_start()) {
                return Ok(None);
            }
            let Some((values, passing)) = passing_values(segment, test)? else { return Ok(None) };
            let by_type = segment.values_by_type(attribute)?;
            let passes = |[type_id, _, is_form]: [u32; 3]| {
                (is_tag || is_form == 1)
                    && passing.binary_search(&(by_type.get(type_id as usize) as usize)).is_ok()
            };
            let own: Vec<bool> = all().map(passes).collect();
            let found: u64 = all()
                .zip(&own)
                .filter(|(_, passes)| **passes)
                .map(|([_, tokens, _], _)| u64::from(tokens))
                .sum();
            (is_tag || found == values.total(&passing)?).then_some(own)
        }
        Test::Not(inner) => by_classes(segment, column, inner)?
            .map(|inner| inner.into_iter().map(|passes| !passes).collect()),
        Test::And(tests) => return combine(tests, true),
        Test::Or(tests) => return combine(tests, false),
        _ => None,
    })
}

pub(crate) fn are_decided_by_classes(segment: &Segment, tests: &[Test]) -> Result<bool> {
    let Some(column) = segment.classes()? else { return Ok(false) };
    tests
        .iter()
        .try_fold(true, |all, test| Ok(all && by_classes(segment, &column, test)?.is_some()))
}

impl<'a> TestMask<'a> {
    /// Without `allows_shortcuts`, every token goes through a table.
    pub fn new(segment: &'a Segment, test: &Test, allows_shortcuts: bool) -> Result<TestMask<'a>> {
        let column = segment.classes()?.filter(|_| allows_shortcuts);
        let decided =
            column.map(|column| by_classes(segment, &column, test)).transpose()?.flatten();
        let source = match column.zip(decided) {
            Some((column, passing)) => {
                let (classes, rest) = passing.split_at(column.classes.len());
                MaskSource::Classes {
                    column,
                    passing: column.set(classes),
                    rest: column.rest_positions(rest)?,
                }
            }
            None => {
                let counts = segment.type_counts()?;
                MaskSource::Types(TypeMask::new(
                    type_set(segment, test)?,
                    |type_id| counts.get(type_id),
                    segment.token_count(),
                    allows_shortcuts,
                ))
            }
        };
        Ok(TestMask { tokens: segment.tokens()?, source })
    }

    /// Makes `mask` right at least where `wanted` has a bit. Returns whether the whole row is right.
    pub fn fill_at(&mut self, frame: Frame, wanted: &[u64], mask: &mut Vec<u64>) -> Result<bool> {
        match &self.source {
            MaskSource::Types(types)
                if bits::count(wanted) * costs::TOKENS_PER_SINGLE_TEST
                    < frame.tokens.len().into() =>
            {
                mask.resize(frame.words(), 0);
                types.fill_at(&self.tokens, frame.tokens, wanted, mask).map(|()| false)
            }
            _ => self.fill(frame, mask).map(|()| true),
        }
    }

    /// Bits past the frame's tokens mean nothing.
    pub fn fill(&mut self, frame: Frame, mask: &mut Vec<u64>) -> Result<()> {
        mask.resize(frame.words(), 0);
        match &mut self.source {
            MaskSource::Types(types) => types.fill(&self.tokens, frame.tokens, mask),
            MaskSource::Classes { column, passing, rest } => {
                column.fill(passing, frame.blocks(), mask)?;
                let later =
                    &rest[rest.partition_point(|&position| position < frame.tokens.start)..];
                let own = later.iter().take_while(|&&position| position < frame.tokens.end);
                own.for_each(|&position| mask[frame.bit(position) / 64] |= 1 << (position % 64));
                Ok(())
            }
        }
    }
}
