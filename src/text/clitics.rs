//! The forms that the BNC writes as several tokens: `do n't`, `gon na`.

use super::fold::APOSTROPHES;

const CLITICS: [&str; 8] = ["n't", "'ll", "'re", "'ve", "'s", "'d", "'m", "'"];

/// Fused forms that the BNC splits, with a space at each cut.
const FUSED: [&str; 16] = [
    "can not", "gon na", "wan na", "got ta", "du n no", "in n it", "lor ra", "'t is", "'t was",
    "'t were", "'t will", "'t would", "d' you", "d' ya", "gim me", "c'm on",
];

/// `text` after `start`, whatever its case and apostrophes.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let mut chars = text.chars();
    let same = |wanted: char| {
        chars.next().is_some_and(|c| {
            c.eq_ignore_ascii_case(&wanted)
                || (wanted == '\'' && (APOSTROPHES.contains(&c) || c == '‘'))
        })
    };
    start.chars().all(same).then_some(chars.as_str())
}

/// The tokens of a fused form, if it is one.
pub(crate) fn fused(form: &str) -> Option<Vec<&str>> {
    // Most forms are ruled out by their first two letters.
    let start = form.get(..2).filter(|start| start.is_ascii());
    let may_fit = |known: &&&str| start.is_none_or(|start| known[..2].eq_ignore_ascii_case(start));
    FUSED.iter().filter(may_fit).find_map(|known| {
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

/// A form's stem, and then each clitic that ends it.
pub(crate) fn without_clitics(form: &str) -> Vec<&str> {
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
