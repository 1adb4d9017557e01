//! A byte for each token of a window, with a bit for each test that it passes.

use super::prefilter::BITS;
use crate::corpus::Span;
use crate::error::Result;
use crate::index::{ByteTable, Segment, TokenView};
use crate::query::engine::plan::costs;
use crate::query::engine::rarest::RarestToken;
use crate::query::engine::type_set;
use crate::query::engine::types::{TypeTest, type_test};
use crate::query::syntax::tree::Test;

pub(crate) enum TokenBytes<'a> {
    Table(ByteTable),
    /// Each test is applied to each token, where the windows hold so few tokens that a table for all
    /// types would cost more. The rare token's own test is `None`, since its postings decide it.
    OneByOne(Vec<Option<TypeTest<'a>>>),
}

impl<'a> TokenBytes<'a> {
    pub fn new(
        segment: &'a Segment,
        tests: &[Test],
        rarest: Option<&RarestToken>,
    ) -> Result<TokenBytes<'a>> {
        let tests = &tests[..tests.len().min(BITS)];
        let is_few = |rarest: &&RarestToken| {
            let tokens = rarest.positions.len() as u64
                * (u64::from(rarest.before.min(1000)) + u64::from(rarest.after.min(1000)) + 1);
            tokens * costs::TYPES_PER_TOKEN_TEST
                < segment.type_count() as u64 + costs::TABLE_OVERHEAD
        };
        if let Some(rarest) = rarest.filter(is_few) {
            let test = |(number, test)| {
                (number != rarest.number || !rarest.is_exact)
                    .then(|| type_test(segment, test))
                    .transpose()
            };
            return tests
                .iter()
                .enumerate()
                .map(test)
                .collect::<Result<_>>()
                .map(TokenBytes::OneByOne);
        }
        let mut bytes = vec![0; segment.type_count()];
        for (bit, test) in tests.iter().enumerate() {
            bytes
                .iter_mut()
                .zip(type_set(segment, test)?)
                .for_each(|(byte, passes)| *byte |= passes << bit);
        }
        Ok(TokenBytes::Table(ByteTable::new(bytes)))
    }

    pub fn fill(
        &mut self,
        tokens: &TokenView<'_>,
        window: Span,
        rarest: Option<&RarestToken>,
        bytes: &mut [u8],
    ) {
        match self {
            TokenBytes::Table(table) => tokens.look_up(window, table, bytes),
            TokenBytes::OneByOne(tests) => {
                for (position, byte) in window.positions().zip(bytes) {
                    let passes = |test: &Option<TypeTest<'_>>| match test {
                        Some(test) => test(tokens.get(position)),
                        None => rarest.is_some_and(|rarest| {
                            rarest.positions.binary_search(&position).is_ok()
                        }),
                    };
                    *byte =
                        tests.iter().rev().fold(0, |byte, test| byte << 1 | u8::from(passes(test)));
                }
            }
        }
    }
}
