//! The `ref` by which a place is cited: the numbers of its divisions and its line, as in `2.40`.

use crate::corpus::ids::TextId;
use crate::corpus::{Span, record};
use crate::error::Result;
use crate::index::{Outline, Passages};

/// The first of these around a token that has a number gives the last part of its `ref`.
const LINES: [&str; 4] = ["l", "s", "u", "sp"];

/// Whether the token is in the BNC, which is cited by the sentence's number alone.
pub(super) fn is_by_sentence(passages: &Passages<'_>, position: u32) -> bool {
    ["wtext", "stext"].iter().any(|root| passages.holding(root, position).is_some())
}

pub(crate) fn reference(
    passages: &Passages<'_>,
    outline: &Outline<'_>,
    text: TextId,
    position: u32,
) -> Result<String> {
    let number = |attributes| record::get(attributes, "n").filter(|number| !number.is_empty());
    if is_by_sentence(passages, position) {
        return Ok(passages.first_sentence(Span::new(position, position + 1)).to_owned());
    }
    let mut line = None;
    for name in LINES {
        line =
            line.or(passages.enclosing(name, position)?.and_then(|mark| number(mark.attributes)));
    }
    let div = outline.innermost_at(position)?;
    // Lines of prose and stage directions have a number to cite only where it is a whole `ref`.
    let is_whole = |number: &&str| number.contains('.');
    let aside = passages.asides.holding(position);
    let own = aside
        .and_then(|aside| passages.holding(passages.asides.element(aside), position))
        .and_then(|mark| number(mark.attributes));
    let line_break = || {
        let last = passages.preceding("lb", &passages.stream(text, aside), position)?;
        number(last.attributes)
            .filter(|_| div.is_none_or(|div| outline.divs.span(div).start <= last.span.start))
    };
    let line = own.filter(is_whole).or(line).or_else(|| line_break().filter(is_whole));
    // A URN names the whole work, and is no part of a place in it.
    let divisions = outline
        .outwards(div)
        .filter_map(|div| number(outline.div_tags.of(div)))
        .filter(|number| !number.starts_with("urn:"));
    let mut parts = Vec::new();
    for number in line.into_iter().chain(divisions) {
        parts.push(number.trim_end_matches('.'));
        if is_whole(&number.trim_end_matches('.')) {
            break;
        }
    }
    parts.reverse();
    Ok(parts.join("."))
}
