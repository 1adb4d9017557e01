//! Project Gutenberg's header and licence, which can be a tenth of a book's words.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

use super::leave_out;
use crate::corpus::Text;
use crate::markup::Fault;
use crate::read::formats::lines::{clean, describe, lines};
use crate::text::words::letters;

/// In letters: no header is longer before its small print, and no licence is longer in all.
const LONGEST_HEADER: u64 = 8_000;
const LONGEST_LICENCE: u64 = 25_000;

/// The end of the header in today's books, and in those from before 2002.
static START: LazyLock<Regex> = LazyLock::new(|| {
    at_line_start(
        r"\*{3} ?START OF (?:THE |THIS )?(?:COPYRIGHTED )?PROJECT GUTENBERG(?:[^*]{0,400}\*{3,}|.*)|\*END\*? ?THE SMALL PRINT.*",
    )
});
static END: LazyLock<Regex> = LazyLock::new(|| {
    at_line_start(r"(?:\*{3} ?)?END OF (?:THE |THIS )?(?:COPYRIGHTED )?PROJECT GUTENBERG")
});
/// The start of the licence in books from before 2002, which may stand before or after the book.
static SMALL_PRINT: LazyLock<Regex> =
    LazyLock::new(|| at_line_start(r"\*+ ?START\*+ ?THE SMALL PRINT"));
/// The lines that end the header of a book with no marker, such as `Title: Tides`.
static FIELDS: LazyLock<Regex> = LazyLock::new(|| {
    let later = "Author|Translator|Editor|Release Date|Edition|Language|Character set encoding";
    at_line_start(&format!(r"Title:.*(?:\s+(?:(?:{later}):|\[).*)*"))
});
/// The first paragraph, if it only names the volunteers.
static CREDITS: LazyLock<Regex> = LazyLock::new(|| {
    let lead = r"(?:This )?(?:Project Gutenberg )?(?:e-?text |e-?book |file )?(?:was )?(?:produced|prepared|transcribed) (?:by\s+(?:(?-i:\P{Ll})|the\b|an?\b|volunteers|anonymous)|from)";
    Regex::new(&format!(r"(?iR)\A\s*{lead}.*(?:(?:\r\n|\n|\r)[ \t]*\S.*){{0,6}}"))
        .expect("the pattern is valid")
});

fn at_line_start(pattern: &str) -> Regex {
    let mut builder = RegexBuilder::new(&format!(r"^[ \t]*(?:{pattern})"));
    builder
        .case_insensitive(true)
        .multi_line(true)
        .crlf(true)
        .build()
        .expect("the pattern is valid")
}

/// The parts of `file`, from `start` on, that are the text itself: one, unless several books were
/// joined. The letters of the rest are recorded in `text` as left out.
pub(super) fn bodies(
    file: &str,
    start: usize,
    text: &mut Text,
    faults: &mut Vec<Fault>,
) -> Vec<Range<usize>> {
    let whole = start..file.len();
    if !file.contains("Gutenberg") && !file.contains("GUTENBERG") {
        return vec![whole];
    }
    let mut bodies = between_markers(file, start);
    let small_print = SMALL_PRINT.find_at(file, start).map(|found| found.start());
    if would_lose_the_book(file, start, &bodies, small_print) {
        let before = small_print.map(|end| after_unmarked_header(&file[..end], start)..end);
        let (body, kept) = match before.filter(|before| letters(&file[before.clone()]) > 0) {
            Some(before) if bodies[0].start >= before.end => (before, "all before its small print"),
            _ => (whole, "the whole file"),
        };
        let cause = format!(
            "Project Gutenberg's markers leave little or no text between them, so {kept} is read"
        );
        faults.push(Fault::warning("wrapper-kept", bodies[0].start, cause));
        bodies = vec![body];
    }
    let header = &file[start..bodies[0].start];
    read_header(header, text);
    leave_out(text, "Project Gutenberg's header", header);
    let next_starts = bodies[1..].iter().map(|next| next.start).chain([file.len()]);
    for (body, next_start) in bodies.iter().zip(next_starts) {
        leave_out(text, "Project Gutenberg's licence", &file[body.end..next_start]);
    }
    bodies
}

/// The books as their markers bound them. There is at least one, which may be empty.
fn between_markers(file: &str, start: usize) -> Vec<Range<usize>> {
    let end_after = |at: usize| END.find_at(file, at).map_or(file.len(), |found| found.start());
    let book_after = |marker: regex::Match<'_>| {
        let end = end_after(marker.end());
        marker.end() + CREDITS.find(&file[marker.end()..end]).map_or(0, |credits| credits.end())
            ..end
    };
    let before_end = &file[..end_after(start)];
    let mut bodies = vec![match START.find_at(before_end, start) {
        Some(marker) => book_after(marker),
        None => after_unmarked_header(before_end, start)..before_end.len(),
    }];
    // The oldest licences end as the oldest headers do, but no book follows them.
    while let Some(marker) = START.find_at(file, bodies[bodies.len() - 1].end)
        && END.is_match_at(file, marker.end())
    {
        bodies.push(book_after(marker));
    }
    bodies
}

/// Where a book starts whose header has no marker at its end. That is `start` if it has no header.
fn after_unmarked_header(file: &str, start: usize) -> usize {
    let top = &file[..file.floor_char_boundary(start + LONGEST_HEADER as usize)];
    let first_line = top[start..].trim_start().lines().next().unwrap_or("");
    let is_banner = first_line.contains("Project Gutenberg")
        && ["etext", "ebook"].iter().any(|word| first_line.to_lowercase().contains(word));
    match FIELDS.find_at(top, start) {
        Some(fields) if is_banner => fields.end(),
        _ => start,
    }
}

/// Whether the `bodies` are empty, or shorter than a header or licence that is too long to be one.
fn would_lose_the_book(
    file: &str,
    start: usize,
    bodies: &[Range<usize>],
    small_print: Option<usize>,
) -> bool {
    let kept: u64 = bodies.iter().map(|body| letters(&file[body.clone()])).sum();
    let header = letters(&file[start..bodies[0].start.min(small_print.unwrap_or(usize::MAX))]);
    let licence = letters(&file[bodies[bodies.len() - 1].end..]);
    kept == 0 || header > LONGEST_HEADER.max(kept) || licence > LONGEST_LICENCE.max(kept)
}

fn read_header(header: &str, text: &mut Text) {
    let mut lines = lines(header).map(|(_, line)| line).peekable();
    while let Some(line) = lines.next() {
        let Some((key @ ("Title" | "Author" | "Translator" | "Editor" | "Language"), value)) =
            line.trim().split_once(':')
        else {
            continue;
        };
        let mut value = value.trim().to_owned();
        let goes_on = |next: &&str| next.starts_with("  ") && !next.trim().is_empty();
        while let Some(more) = lines.next_if(goes_on) {
            value.extend([" ", more.trim()]);
        }
        describe(text, &key.to_lowercase(), &clean(&value), "Project Gutenberg's header");
    }
}
