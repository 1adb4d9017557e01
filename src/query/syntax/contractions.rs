//! Splits a form as a corpus does: `don't` into `do n't`.

use unicode_segmentation::UnicodeSegmentation;

use crate::corpus::fold::APOSTROPHES;

const CLITICS: [&str; 8] = ["n't", "'ll", "'re", "'ve", "'s", "'d", "'m", "'"];

/// Fused forms that the BNC splits, with a space at each cut.
const FUSED: [&str; 14] = [
    "can not", "gon na", "wan na", "got ta", "du n no", "in n it", "lor ra", "'t is", "'t was",
    "'t were", "'t will", "'t would", "d' you", "d' ya",
];

/// The tokens of `form`, if it is several in a corpus with the forms that `has_form` knows.
pub(crate) fn split_form<'a>(
    form: &'a str,
    has_form: &dyn Fn(&str) -> bool,
) -> Option<Vec<&'a str>> {
    let is_usable = |parts: &Vec<&str>| parts.len() > 1 && parts.iter().all(|part| has_form(part));
    // A text that was tokenised here is split at word boundaries, hyphens among them.
    let at_boundaries = || (!has_form(form)).then(|| form.split_word_bounds().collect());
    fused(form)
        .or_else(|| Some(without_clitics(form)))
        .filter(is_usable)
        .or_else(|| Some(at_elisions(form)).filter(is_usable))
        .or_else(|| at_boundaries().filter(is_usable))
}

/// `l'amour` as `l'` and `amour`.
fn at_elisions(form: &str) -> Vec<&str> {
    form.split_inclusive(APOSTROPHES).collect()
}

/// `text` after `start`, whatever its case and apostrophes.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let mut chars = text.chars();
    let same = |wanted: char| {
        chars.next().is_some_and(|c| {
            c.eq_ignore_ascii_case(&wanted) || (wanted == '\'' && APOSTROPHES.contains(&c))
        })
    };
    start.chars().all(same).then_some(chars.as_str())
}

fn fused(form: &str) -> Option<Vec<&str>> {
    FUSED.iter().find_map(|known| {
        let mut rest = form;
        let part = |wanted| {
            let whole = rest;
            rest = after(whole, wanted)?;
            Some(&whole[..whole.len() - rest.len()])
        };
        let parts: Option<Vec<&str>> = known.split(' ').map(part).collect();
        parts.filter(|_| rest.is_empty())
    })
}

fn without_clitics(form: &str) -> Vec<&str> {
    let mut stem = form;
    let mut parts = Vec::new();
    let last_clitic = |stem: &str| {
        let starts = stem.char_indices().rev().take(3).map(|(at, _)| at).filter(|&at| at > 0);
        starts
            .filter(|&at| CLITICS.iter().any(|clitic| after(&stem[at..], clitic) == Some("")))
            .last()
    };
    while let Some(at) = last_clitic(stem) {
        parts.push(&stem[at..]);
        stem = &stem[..at];
    }
    parts.push(stem);
    parts.reverse();
    parts
}
