//! A token test as a row of bits, one for each token of a stretch.

use super::type_set;
use super::types::{TypeTest, type_test};
use crate::corpus::Span;
use crate::error::Result;
use crate::index::{
    ClassColumn, ClassSet, Segment, TOKENS_IN_A_BLOCK, TokenColumn, TypeMask, WORDS_IN_A_BLOCK,
};
use crate::query::syntax::tree::Test;
use crate::support::bits;

/// The tokens that have a bit: whole blocks, but for the segment's last.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub tokens: Span,
}

impl Frame {
    /// It has a spare bit after `span`.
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
    source: Source<'a>,
}

enum Source<'a> {
    Classes {
        column: ClassColumn<'a>,
        passing: ClassSet,
        /// The class whose tokens must be tested one by one.
        rest: Option<(ClassSet, TypeTest<'a>)>,
    },
    Types(TypeMask),
}

/// The segment's classes, if they decide `test` for nearly all tokens.
pub(super) fn deciding_classes<'a>(
    segment: &'a Segment,
    test: &Test,
) -> Result<Option<ClassColumn<'a>>> {
    /// Testing a token by itself may cost a page of the token column.
    const TOKENS_TO_ONE_UNDECIDED: u32 = 2000;
    fn is_decided(test: &Test, column: &ClassColumn<'_>) -> bool {
        match test {
            Test::Any | Test::Punctuation => true,
            Test::Value { attribute, .. } => column.decides(attribute),
            Test::Equal { .. } | Test::Context(_) => false,
            Test::Not(inner) => is_decided(inner, column),
            Test::And(tests) | Test::Or(tests) => tests.iter().all(|test| is_decided(test, column)),
        }
    }
    let is_rest_small = |column: &ClassColumn<'_>| {
        column.rest().is_none_or(|rest| {
            column.classes[rest][1] <= segment.token_count() / TOKENS_TO_ONE_UNDECIDED + 8
        })
    };
    Ok(segment.classes()?.filter(|column| is_decided(test, column) && is_rest_small(column)))
}

impl<'a> TestMask<'a> {
    /// Without `allows_shortcuts`, every token goes through a table.
    pub fn new(segment: &'a Segment, test: &Test, allows_shortcuts: bool) -> Result<TestMask<'a>> {
        let source = match deciding_classes(segment, test)?.filter(|_| allows_shortcuts) {
            Some(column) => {
                let passes = type_test(segment, test)?;
                let passing = column
                    .set(|class| Some(class) != column.rest() && passes(column.classes[class][0]));
                Source::Classes {
                    column,
                    passing,
                    rest: column.rest().map(|rest| (column.set(|class| class == rest), passes)),
                }
            }
            None => {
                let counts = segment.type_counts()?;
                Source::Types(TypeMask::new(
                    type_set(segment, test)?,
                    |type_id| counts.get(type_id),
                    segment.token_count(),
                    allows_shortcuts,
                ))
            }
        };
        Ok(TestMask { tokens: segment.tokens()?, source })
    }

    /// Sets at least the bits that `wanted` has, and says whether it has set them all.
    pub fn fill_at(&mut self, frame: Frame, wanted: &[u64], mask: &mut Vec<u64>) -> Result<bool> {
        const TOKENS_TO_ONE_WANTED: u64 = 14;
        match &self.source {
            Source::Types(types)
                if bits::count(wanted) * TOKENS_TO_ONE_WANTED < frame.tokens.len().into() =>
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
            Source::Types(types) => types.fill(&self.tokens, frame.tokens, mask),
            Source::Classes { column, passing, rest } => {
                let mut passing_alone = Vec::new();
                if let Some((class, passes)) = rest {
                    column.fill(class, frame.blocks(), mask)?;
                    for bit in bits::ones(mask).take_while(|&bit| bit < frame.tokens.len() as usize)
                    {
                        let position = frame.tokens.start + bit as u32;
                        let type_id =
                            self.tokens.view(Span::new(position, position + 1))?.get(position);
                        passing_alone.extend(passes(type_id).then_some(bit));
                    }
                }
                column.fill(passing, frame.blocks(), mask)?;
                passing_alone.into_iter().for_each(|bit| mask[bit / 64] |= 1 << (bit % 64));
                Ok(())
            }
        }
    }
}
