//! The width and colours of the terminal, and fitting text to them.

use std::io::{self, IsTerminal};

use anstyle::{AnsiColor, Style};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::output::{Cell, escape_controls, grouped};

pub(in crate::cli) struct Screen {
    /// None in a pipe, where nothing is cut short.
    pub width: Option<usize>,
    pub has_colour: bool,
}

#[derive(Clone, Copy)]
pub(in crate::cli) enum Ink {
    Plain,
    Faint,
    Bold,
    Hit,
}

impl Screen {
    pub fn of_standard_output() -> Screen {
        let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let measured =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        Screen {
            width: measured.or_else(|| set("COLUMNS")?.parse().ok()).map(|width| width.max(20)),
            has_colour: io::stdout().is_terminal()
                && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never,
        }
    }

    pub fn paint(&self, text: &str, ink: Ink) -> String {
        let style = match ink {
            Ink::Faint => Style::new().dimmed(),
            Ink::Bold => Style::new().bold(),
            Ink::Hit => AnsiColor::Red.on_default().bold(),
            Ink::Plain => Style::new(),
        };
        if self.has_colour && !text.is_empty() {
            format!("{style}{text}{style:#}")
        } else {
            text.to_owned()
        }
    }

    /// Lines of words that fit beside an indent.
    pub fn wrap(&self, text: &str, indent: usize) -> Vec<String> {
        let room = self.width.map_or(usize::MAX, |width| width.saturating_sub(indent).max(10));
        let mut lines = Vec::<String>::new();
        let mut used = 0;
        for word in text.split(' ') {
            let width = visible_width(word);
            match lines.last_mut().filter(|_| used + 1 + width <= room) {
                Some(line) => {
                    line.extend([" ", word]);
                    used += 1 + width;
                }
                None => {
                    lines.push(word.to_owned());
                    used = width;
                }
            }
        }
        lines
    }
}

/// Without the colours that [`Screen::paint`] has put in.
fn visible_width(text: &str) -> usize {
    anstream::adapter::strip_str(text).map(UnicodeWidthStr::width).sum()
}

/// A cell as text that is safe to print.
pub(super) fn shown(cell: &Cell) -> String {
    match cell {
        Cell::Count(count) => grouped(*count),
        Cell::Number(number) => format!("{number:.2}"),
        _ => escape_controls(&cell.as_text(), "").into_owned(),
    }
}

/// The start of `text`, or its end, in at most `width` cells.
pub(super) fn cut(text: &str, width: usize, keeps_end: bool) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let mut fits = |grapheme: &&str| {
        used += grapheme.width();
        used <= width
    };
    if keeps_end {
        let kept: usize = text.graphemes(true).rev().take_while(&mut fits).map(str::len).sum();
        format!("…{}", &text[text.len() - kept..])
    } else {
        text.graphemes(true).take_while(&mut fits).chain(["…"]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_by_display_width() {
        assert_eq!(cut("노래를 부른다", 6, false), "노래…");
        assert_eq!(cut("노래를 부른다", 6, true), "…른다");
        assert_eq!(cut("short", 5, true), "short");
    }

    #[test]
    fn colour_takes_no_room() {
        let screen = Screen { width: Some(11), has_colour: true };
        assert_eq!(
            screen.wrap(&format!("{} b cdefg hij", screen.paint("abc", Ink::Hit)), 0).len(),
            2
        );
    }
}
