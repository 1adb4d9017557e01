//! Project Gutenberg's header and licence, which can be a tenth of a book's words.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

use super::leave_out;
use crate::corpus::Text;
use crate::read::formats::lines::{clean, describe, lines};

/// The end of the header in today's books, and in those from before 2002.
static START: LazyLock<Regex> = LazyLock::new(|| {
    at_line_start(
        r"\*{3} ?START OF (?:THE |THIS )?(?:COPYRIGHTED )?PROJECT GUTENBERG(?:[^*]{0,400}\*{3,}|.*)|\*END\*? ?THE SMALL PRINT.*",
    )
});
static END: LazyLock<Regex> = LazyLock::new(|| {
    at_line_start(r"(?:\*{3} ?)?END OF (?:THE |THIS )?(?:COPYRIGHTED )?PROJECT GUTENBERG")
});
/// The first paragraph, if it only names the volunteers.
static CREDITS: LazyLock<Regex> = LazyLock::new(|| {
    let lead = r"(?:This )?(?:Project Gutenberg )?(?:e-?text |e-?book |file )?(?:was )?(?:produced|prepared|transcribed) (?:by|from)";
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
/// joined. The rest goes on its account.
pub(super) fn bodies(file: &str, mut start: usize, text: &mut Text) -> Vec<Range<usize>> {
    let mut bodies = Vec::new();
    if !file.contains("Gutenberg") && !file.contains("GUTENBERG") {
        bodies.push(start..file.len());
        return bodies;
    }
    let mut end = END.find_at(file, start).map_or(file.len(), |found| found.start());
    let mut marker = START.find_at(&file[..end], start);
    loop {
        if let Some(marker) = marker {
            if bodies.is_empty() {
                read_header(&file[start..marker.start()], text);
            }
            end = END.find_at(file, marker.end()).map_or(file.len(), |found| found.start());
            let credits = CREDITS.find(&file[marker.end()..end]).map_or(0, |credits| credits.end());
            leave_out(text, "Project Gutenberg's header", &file[start..marker.end() + credits]);
            start = marker.end() + credits;
        }
        bodies.push(start..end);
        start = end;
        // The oldest licences end as the oldest headers do, but no book follows.
        marker = START.find_at(file, end).filter(|next| END.is_match_at(file, next.end()));
        if marker.is_none() {
            leave_out(text, "Project Gutenberg's licence", &file[end..]);
            return bodies;
        }
    }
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
