//! Problems as lines to read.

use std::collections::HashMap;

use super::{escape_controls, grouped};
use crate::error::Problem;

/// A line for each problem, but only one for all the warnings of a kind, if there are many.
pub(crate) fn folded(problems: &[Problem], in_terms: fn(&str) -> String) -> Vec<String> {
    const FEW: usize = 2;
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for warning in problems.iter().filter(|problem| !problem.is_error) {
        *counts.entry(warning.code).or_default() += 1;
    }
    let line = |problem: &Problem| {
        let line = escape_controls(&in_terms(&problem.to_string()), "").into_owned();
        match counts.get_mut(problem.code).filter(|_| !problem.is_error) {
            Some(0) => None,
            Some(count) if *count > FEW => Some(format!(
                "{line} ({} of this kind; this is the first)",
                grouped(std::mem::take(count) as u64)
            )),
            _ => Some(line),
        }
    };
    problems.iter().filter_map(line).collect()
}
