//! Runs an operation, and writes its rows in the format that was asked for.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::console::{Console, Units, print};
use super::present::{Collected, Screen, Shape};
use super::{Common, Completion, in_command_terms};
use crate::error::{Error, Result};
use crate::export::OutputFile;
use crate::index::Index;
use crate::ops::{AnyOperation, Output, Summary};
use crate::output::{Encoder, Format, Page, Sink, Workbook, escape_controls, grouped};

pub(super) fn open_index(common: &Common, console: &Console) -> Result<Index> {
    Ok(Index::open(&common.index)?.watched_by(&console.monitor))
}

pub(super) fn run(
    operation: &dyn AnyOperation,
    shape: Shape,
    common: &Common,
    console: &Console,
) -> Result<Completion> {
    let run_on = |index: Index| {
        let index = index.watched_by(&console.monitor);
        let view = |out: &mut Output<'_>| {
            let summary = operation.run(&index, out)?;
            Ok(if common.format == Format::Xlsx {
                summary.fact("fingerprint", index.fingerprint()?)
            } else {
                summary
            })
        };
        let outcome = match &common.output {
            Some(path) => save(&index, path, common, console, shape, view),
            None => present(common, console, shape, view),
        };
        // The process ends now, which drops all the maps at once and sooner than one by one.
        std::mem::forget(index);
        outcome
    };
    let concordance = (operation as &dyn std::any::Any).downcast_ref::<crate::ops::Concordance>();
    let is_count = concordance.is_some_and(|concordance| concordance.count);
    // A count or a table prints nothing until it is done, so it can be done again.
    if is_count || common.format == Format::Table && common.output.is_none() {
        Index::open_for(&common.index, run_on)
    } else {
        run_on(Index::open(&common.index)?)
    }
}

/// Writes the rows to standard output.
pub(super) fn present(
    common: &Common,
    console: &Console,
    shape: Shape,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<Completion> {
    let mut page = common.page();
    let view = |out: &mut Output<'_>| out.in_order(common.order_by.as_ref(), view);
    let summary = if common.format == Format::Table {
        page.limit = page.limit.or(shape.first_page());
        let mut collected = Collected::default();
        let summary = console.with_progress(Units::Work, || {
            view(&mut Output { sink: &mut collected, page, is_for_reading: true })
        })?;
        print(&shape.draw(&collected, &summary, &Screen::of_standard_output()))?;
        summary
    } else {
        let name = Path::new("standard output");
        let is_terminal = io::stdout().is_terminal();
        write_rows(common, console, (&mut io::stdout(), name, is_terminal), shape, view)?
    };
    report(&summary, page, common, console)
}

/// Writes the rows to the file at `path`.
fn save(
    index: &Index,
    path: &Path,
    common: &Common,
    console: &Console,
    shape: Shape,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<Completion> {
    let mut file = OutputFile::create(index, path)?;
    let is_terminal = file.is_terminal();
    let view = |out: &mut Output<'_>| out.in_order(common.order_by.as_ref(), view);
    let summary = write_rows(common, console, (&mut file, path, is_terminal), shape, view)?;
    if summary.answer.is_some() {
        return Err(Error::Invalid(
            "the option `output` takes rows, and this result is one line".into(),
        ));
    }
    let backup = file.commit(index)?;
    report(&summary.noting(backup), common.page(), common, console)
}

/// Prints a result that is one line, or else says what the rows were. The notes follow either.
fn report(summary: &Summary, page: Page, common: &Common, console: &Console) -> Result<Completion> {
    match &summary.answer {
        Some(_)
            if matches!(common.format, Format::Json | Format::Jsonl)
                && !summary.facts.is_empty() =>
        {
            print(&format!(
                "{}\n",
                escape_controls(&serde_json::json!(summary.facts).to_string(), "")
            ))?;
        }
        Some(answer) => print(&format!("{}\n", escape_controls(answer, "\n")))?,
        None => {
            console.say(&summary.sentence);
            console.say(&page_note(page, summary.total));
        }
    }
    console.notes(summary.notes.iter().map(|note| &note.message));
    Ok(Completion::Done)
}

/// Writes all the wanted rows to `out`, which errors call `name`.
fn write_rows(
    common: &Common,
    console: &Console,
    (out, name, is_terminal): (&mut dyn Write, &Path, bool),
    shape: Shape,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<Summary> {
    let page = common.page();
    let fill = |sink: &mut dyn Sink, is_for_reading| {
        let work = || view(&mut Output { sink, page, is_for_reading });
        // A bar would be drawn among the rows.
        if is_terminal { work() } else { console.with_progress(Units::Work, work) }
    };
    let (summary, bytes) = match common.format {
        Format::Xlsx if is_terminal => {
            return Err(Error::Invalid(
                "a workbook is a file: name it, as in the option `output=result.xlsx`".into(),
            ));
        }
        Format::Xlsx => {
            let mut workbook = Workbook::default();
            let summary = fill(&mut workbook, true)?;
            let facts = summary.provenance(&common.command_line, in_command_terms);
            let bytes =
                if summary.answer.is_none() { workbook.finish(&facts)? } else { Vec::new() };
            (summary, bytes)
        }
        Format::Table => {
            let mut collected = Collected::default();
            let summary = fill(&mut collected, true)?;
            let table =
                shape.draw(&collected, &summary, &Screen { width: None, has_colour: false });
            (summary, table.into_bytes())
        }
        format => {
            let mut encoder = Encoder::new(out, format, is_terminal);
            let written = fill(&mut encoder, false).and_then(|summary| match summary.answer {
                None => encoder.finish().map(|_| summary),
                Some(_) => Ok(summary),
            });
            return written.map_err(|error| match error {
                Error::Io { path, source } if path == Path::new("standard output") => {
                    Error::io(name)(source)
                }
                other => other,
            });
        }
    };
    out.write_all(&bytes).and_then(|()| out.flush()).map_err(Error::io(name))?;
    Ok(summary)
}

fn page_note(page: Page, total: u64) -> String {
    let shown = page.of(total);
    let place = format!(
        "Rows {} to {} of {}",
        grouped(shown.start + 1),
        grouped(shown.end),
        grouped(total)
    );
    match shown {
        _ if shown == (0..total) => String::new(),
        _ if shown.is_empty() => format!("No row is shown, of {}", grouped(total)),
        _ if shown.end == total => place,
        _ => format!("{place}. --offset {} gives the next, and --limit N more at once", shown.end),
    }
}
