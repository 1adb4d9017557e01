//! A step: something that is done to hits once they are found, such as drawing a sample.
//!
//! The option `then` gives a step as `NAME=VALUE`. This file is the only one that reads or writes
//! that form, and `search/steps.rs` applies the steps to hits.

use std::fmt;
use std::str::FromStr;

use super::Window;

/// A step as it was asked for. Its names have not yet been checked against an index.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// Keeps the first hits of each text.
    PerText(u64),
    Sample {
        size: u64,
        seed: u64,
    },
    /// Takes the tokens around the hits in their place.
    Around(Window),
    /// Takes the n-grams that hold the hits in their place.
    Ngram(u32),
    /// Takes one token of each hit in its place.
    Slot(String),
    /// Keeps the hits that are just this row of tokens, in CQL.
    Match(String),
    /// Takes each multiword in the place of the hits inside it.
    JoinMultiwords,
    /// Keeps the hits that have a hit of another query close by, or that have none.
    Near(Neighbour),
    /// Keeps the hits whose attribute, slot or key `name` has this value.
    Keep {
        name: String,
        value: String,
        comparison: KeepComparison,
    },
}

/// What [`Step::Near`] looks for around each hit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Neighbour {
    pub query: String,
    pub window: Window,
    /// Whether the hits that have it are dropped.
    pub is_negated: bool,
}

/// How [`Step::Keep`] compares its value with a hit's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeepComparison {
    /// With the value as a frequency list shows it, which has words in lower case.
    AsListed,
    WithCase,
    /// With each of the hit's several values, in any case.
    AnyOfSeveral,
}

impl KeepComparison {
    /// What follows the name in `keep=NAME=VALUE`.
    fn suffix(self) -> &'static str {
        match self {
            KeepComparison::AsListed => "",
            KeepComparison::WithCase => ":C",
            KeepComparison::AnyOfSeveral => ":any",
        }
    }
}

impl Step {
    /// Whether it keeps only a number of the hits, which then have no rate in the words searched.
    pub fn thins(&self) -> bool {
        matches!(self, Step::PerText(_) | Step::Sample { .. })
    }

    /// The `NAME` and the `VALUE` of its written form.
    pub fn name_and_value(&self) -> (&'static str, String) {
        match self {
            Step::PerText(count) => ("per-text", count.to_string()),
            Step::Sample { size, seed } => ("sample", format!("{size},{seed}")),
            Step::Around(window) => ("around", format!("{},{}", window.left, window.right)),
            Step::Ngram(length) => ("ngram", length.to_string()),
            Step::Slot(label) => ("slot", label.clone()),
            Step::JoinMultiwords => ("join", "mw".to_owned()),
            Step::Match(cql) => ("match", cql.clone()),
            Step::Near(Neighbour { query, window, is_negated }) => (
                if *is_negated { "not-near" } else { "near" },
                format!("{},{},{query}", window.left, window.right),
            ),
            Step::Keep { name, value, comparison } => {
                ("keep", format!("{name}{}={value}", comparison.suffix()))
            }
        }
    }

    fn parse(text: &str) -> Option<Step> {
        let number = |text: &str| text.trim().parse::<u64>().ok();
        // A number that is too large here is refused later, by a message that gives the limit.
        let small =
            |text: &str| number(text).map(|number| u32::try_from(number).unwrap_or(u32::MAX));
        let (name, value) = text.split_once('=')?;
        Some(match name.trim() {
            "per-text" | "per_text" => Step::PerText(number(value)?),
            "sample" => {
                let (size, seed) = value.split_once(',').unwrap_or((value, "0"));
                Step::Sample { size: number(size)?, seed: number(seed)? }
            }
            "around" => {
                let (left, right) = value.split_once(',').unwrap_or((value, value));
                Step::Around(Window::new(small(left)?, small(right)?))
            }
            "ngram" => Step::Ngram(small(value)?),
            "slot" => Step::Slot(value.trim().to_owned()),
            "join" if value.trim() == "mw" => Step::JoinMultiwords,
            "match" => Step::Match(value.to_owned()),
            name @ ("near" | "not-near" | "not_near") => {
                let (left, rest) = value.split_once(',')?;
                let (right, query) = rest.split_once(',')?;
                let window = Window::new(small(left)?, small(right)?);
                Step::Near(Neighbour {
                    query: query.to_owned(),
                    window,
                    is_negated: name != "near",
                })
            }
            "keep" => {
                let (name, value) = value.split_once('=')?;
                let comparisons = [
                    KeepComparison::WithCase,
                    KeepComparison::AnyOfSeveral,
                    KeepComparison::AsListed,
                ];
                let (name, comparison) = comparisons.into_iter().find_map(|comparison| {
                    Some((name.trim().strip_suffix(comparison.suffix())?, comparison))
                })?;
                Step::Keep { name: name.to_owned(), value: value.to_owned(), comparison }
            }
            _ => return None,
        })
    }
}

impl FromStr for Step {
    /// What was expected.
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Step, &'static str> {
        Step::parse(text).ok_or(
            "expected a step: sample=N[,SEED], per-text=N, around=LEFT,RIGHT, ngram=N, slot=LABEL, \
             match=CQL, keep=NAME=VALUE, near=LEFT,RIGHT,QUERY, not-near=LEFT,RIGHT,QUERY or join=mw",
        )
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, value) = self.name_and_value();
        write!(f, "{name}={value}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_reads_back_as_it_is_written_whatever_the_spaces_around_its_name() {
        for text in [
            "per-text=2",
            "sample=5,1",
            "around=0,3",
            "ngram=2",
            "slot=R1",
            "join=mw",
            "near=0,3,[c5=\"AJ0\"]{1,2}",
            "not-near=5,5,cup",
            "match=[hw=\"a\"]",
            "keep=R1:C=a=b",
            "keep=author:any= A",
        ] {
            let step: Step = text.parse().unwrap();
            assert_eq!(step.to_string(), text);
            assert_eq!(format!(" {}", text.replacen('=', " =", 1)).parse(), Ok(step));
        }
        for text in ["", "sample", "sample=-1", "keep=a", "near=5,cup", "sort=left"] {
            assert!(text.parse::<Step>().is_err(), "{text}");
        }
    }
}
