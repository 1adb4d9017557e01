//! Groups a paragraph's tokens into sentences. A full stop that is a token here is no abbreviation's.

use super::split::RawToken;

/// After these, `‘Why?’ Tom asked` is one sentence.
const REPORTING: [&str; 10] = [
    "said",
    "asked",
    "cried",
    "replied",
    "answered",
    "exclaimed",
    "shouted",
    "whispered",
    "called",
    "demanded",
];

pub(super) fn sentences<'p, 't>(
    mut pieces: &'p [RawToken<'t>],
) -> impl Iterator<Item = &'p [RawToken<'t>]> {
    std::iter::from_fn(move || {
        let length = first_length(pieces);
        pieces.split_off(..length).filter(|sentence| !sentence.is_empty())
    })
}

fn is_stop(form: &str) -> bool {
    matches!(form, "." | ".." | "?" | "!" | "…")
}

fn first_length(pieces: &[RawToken<'_>]) -> usize {
    let form = |at: usize| pieces.get(at).map_or("", |piece| &piece.form);
    let mut at = 0;
    let mut has_word = false;
    while at < pieces.len() {
        let stop = form(at);
        // The number of a list's item is no sentence.
        let is_label = at == 1 && form(0).len() <= 2 && form(0).parse::<u8>().is_ok();
        has_word |= stop.starts_with(char::is_alphanumeric);
        at += 1;
        if !is_stop(stop) || !has_word || is_label {
            continue;
        }
        while is_stop(form(at)) || matches!(form(at), "’" | ")" | "]") {
            at += 1;
        }
        let is_closed = !is_stop(form(at - 1));
        let is_opening = |&at: &usize| matches!(form(at), "‘" | "(" | "[" | "—");
        let first = (at..).find(|at| !is_opening(at)).unwrap_or(at);
        let word = form(first).trim_start_matches('\'');
        let ends = match stop {
            _ if matches!(word, "," | ";" | ":") => false,
            "." => !(is_closed && word.starts_with(char::is_lowercase)),
            _ if is_closed && first == at && REPORTING.contains(&form(at + 1)) => false,
            _ => word.starts_with(|c: char| c.is_uppercase() || c.is_numeric()),
        };
        if ends {
            break;
        }
    }
    at
}
