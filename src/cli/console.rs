//! Standard error: progress, notes and errors. Results go to standard output with [`print`].

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use unicode_width::UnicodeWidthStr;

use super::in_command_terms;
use crate::error::{Error, Problem, Result};
use crate::output::{escape_controls, folded};
use crate::support::monitor::Monitor;

/// What a progress bar counts.
#[derive(Clone, Copy)]
pub(super) enum Units {
    Bytes,
    /// Only the share that is done means anything, and quick work shows no bar.
    Work,
}

pub(super) struct Console {
    is_quiet: bool,
    pub monitor: Monitor,
}

pub(super) fn print(text: &str) -> Result<()> {
    // It gives old Windows consoles their colours, and leaves all else as it is.
    let choice = if io::stdout().is_terminal() {
        anstream::ColorChoice::Always
    } else {
        anstream::ColorChoice::AlwaysAnsi
    };
    let mut out = anstream::AutoStream::new(io::stdout().lock(), choice);
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(Error::io(Path::new("standard output")))
}

/// There is nowhere to report a failure to write here.
fn write_line(text: &str) {
    let _ = writeln!(io::stderr(), "{}", escape_controls(text, "\n"));
}

impl Console {
    pub fn new(is_quiet: bool) -> Console {
        Console { is_quiet, monitor: Monitor::default() }
    }

    pub fn say(&self, text: &str) {
        if !self.is_quiet && !text.is_empty() {
            write_line(text);
        }
    }

    pub fn notes(&self, notes: impl IntoIterator<Item = impl AsRef<str>>) {
        for note in notes {
            self.say(&format!("note: {}", escape_controls(&in_command_terms(note.as_ref()), "")));
        }
    }

    /// Even a quiet run names what it left out or read otherwise than it was written.
    pub fn problems(&self, problems: &[Problem]) {
        folded(problems, in_command_terms).iter().for_each(|line| write_line(line));
    }

    pub fn account(&self, account: &crate::Account) {
        for (label, text) in super::account::lines(account) {
            self.say(&escape_controls(&format!("  {label}: {text}"), ""));
        }
    }

    pub fn error(&self, error: &Error) {
        if let Error::Input { problems, .. } = error {
            self.problems(problems);
        }
        write_line(&format!("error: {}", in_command_terms(&error.to_string())));
        if let Error::Syntax { query, position, .. } = error {
            write_line(&pointed_at(query, *position));
        }
    }

    /// Does `work`, with a bar for the monitor's progress if standard error is a terminal.
    pub fn with_progress<T>(&self, units: Units, work: impl FnOnce() -> T) -> T {
        if self.is_quiet || !io::stderr().is_terminal() {
            return work();
        }
        let (template, mut wait) = match units {
            Units::Bytes => (
                "{bar:30} {decimal_bytes} of {decimal_total_bytes}, {decimal_bytes_per_sec}, {eta} left",
                20,
            ),
            Units::Work => ("{bar:30} {percent}%, {elapsed} so far", 500),
        };
        let (done, is_done) = mpsc::channel::<()>();
        let draw = move || {
            let bar = ProgressBar::no_length().with_style(
                ProgressStyle::with_template(template).expect("the template is a constant"),
            );
            while is_done.recv_timeout(Duration::from_millis(std::mem::replace(&mut wait, 60)))
                == Err(RecvTimeoutError::Timeout)
            {
                let (position, length) = self.monitor.progress();
                bar.update(|state| {
                    state.set_len(length);
                    state.set_pos(position);
                });
            }
            bar.finish_and_clear();
        };
        std::thread::scope(|scope| {
            scope.spawn(draw);
            let _done = done;
            work()
        })
    }
}

/// The query around `position`, with a caret under that character.
fn pointed_at(query: &str, position: usize) -> String {
    const REACH: usize = 60;
    let first = position.saturating_sub(REACH);
    let stretch = |from: usize, count: usize| {
        let text: String = query
            .chars()
            .skip(from)
            .take(count)
            .map(|c| if c.is_whitespace() { ' ' } else { c })
            .collect();
        escape_controls(&text, "").into_owned()
    };
    let before =
        format!("  {}{}", if first > 0 { "…" } else { "" }, stretch(first, position - first));
    format!("{before}{}\n{}^", stretch(position, REACH), " ".repeat(before.width()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_caret_stands_under_its_character_by_display_width() {
        assert_eq!(super::pointed_at("노래 ]x", 3), "  노래 ]x\n       ^");
    }
}
