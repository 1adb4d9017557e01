//! CQP's functions that give a number, as in `[strlen(word) > 4]` and `:: distabs(a, b) < 5`.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use foldhash::HashMap;

/// A function of a token's attribute `R`, or of two labels' places.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Number<R> {
    Constant(i64),
    /// `strlen`: the characters in a value.
    Length(R),
    /// `f`: the tokens in the whole index that have the same value. The counts are filled in when
    /// the query's names are resolved.
    Frequency(R, Arc<HashMap<String, u64>>),
    /// `distance(a, b)` is positive if `b` comes after `a`, and `distabs` has no sign.
    Distance {
        labels: [String; 2],
        is_absolute: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inequality {
    AtMost,
    AtLeast,
    Unequal,
    Less,
    Greater,
    Equal,
}

impl Inequality {
    /// Each sign comes before any that is its start.
    pub const SIGNS: [(&str, Inequality); 6] = [
        ("<=", Inequality::AtMost),
        (">=", Inequality::AtLeast),
        ("!=", Inequality::Unequal),
        ("<", Inequality::Less),
        (">", Inequality::Greater),
        ("=", Inequality::Equal),
    ];

    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Inequality::AtMost => left <= right,
            Inequality::AtLeast => left >= right,
            Inequality::Unequal => left != right,
            Inequality::Less => left < right,
            Inequality::Greater => left > right,
            Inequality::Equal => left == right,
        }
    }
}

impl Display for Inequality {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(Inequality::SIGNS[*self as usize].0)
    }
}

impl<R: Display> Display for Number<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Number::Constant(number) => write!(f, "{number}"),
            Number::Length(reference) => write!(f, "strlen({reference})"),
            Number::Frequency(reference, _) => write!(f, "f({reference})"),
            Number::Distance { labels: [from, to], is_absolute } => {
                write!(f, "{}({from}, {to})", if *is_absolute { "distabs" } else { "distance" })
            }
        }
    }
}
