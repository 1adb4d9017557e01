//! The small values that set how a query is read and matched.

use crate::error::{Error, Result};

/// Which matches count as hits, where several overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The shortest match from each start; of those with one end, the earliest.
    #[default]
    Standard,
    /// The shortest match from each start, less any that contains another.
    Shortest,
    /// The longest match from each start, less any that lies inside another.
    Longest,
    /// Every distinct span.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Cql,
    Simple,
}

/// Whether a C5 tag also finds the pairs of tags that it is part of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// `NN1` finds only `NN1`.
    #[default]
    Exact,
    /// It also finds `NN1-VVB`.
    First,
    /// It also finds `VVB-NN1`.
    Any,
}

/// How many tokens to the left and to the right of a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub(crate) left: u32,
    pub(crate) right: u32,
}

impl Window {
    /// The most tokens on one side.
    pub(crate) const WIDEST: u32 = 1000;

    /// One side may be 0.
    pub fn new(left: u32, right: u32) -> Window {
        Window { left, right }
    }

    pub(crate) fn check(self) -> Result<()> {
        if self.left.max(self.right) == 0 || self.left.max(self.right) > Window::WIDEST {
            return Err(Error::Invalid(format!(
                "a window may have up to {} tokens on each side, and needs at least 1 on one side",
                Window::WIDEST
            )));
        }
        Ok(())
    }
}

pub(crate) fn check_ngram_length(length: u32) -> Result<()> {
    match length {
        2..=6 => Ok(()),
        _ => Err(Error::Invalid(format!("an n-gram has 2 to 6 tokens, not {length}"))),
    }
}

/// What a rate per million is taken over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RateBase {
    /// The tokens that are not punctuation.
    #[default]
    Words,
    /// All tokens, as in Sketch Engine.
    Tokens,
}

impl RateBase {
    pub(crate) fn noun(self) -> &'static str {
        self.plural().trim_end_matches('s')
    }

    pub(crate) fn plural(self) -> &'static str {
        match self {
            RateBase::Words => "words",
            RateBase::Tokens => "tokens",
        }
    }
}
