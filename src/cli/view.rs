//! Runs an operation, and writes its rows in the format that was asked for.

use std::io::{self, IsTerminal};

use super::console::{Console, Units, print};
use super::present::{Collected, Screen, Shape};
use super::{Common, Completion};
use crate::error::Result;
use crate::index::Index;
use crate::ops::{AnyOperation, Output, Summary};
use crate::output::{Encoder, Format, Page, escape_controls, grouped};

pub(super) fn open_index(common: &Common, console: &Console) -> Result<Index> {
    Ok(Index::open(&common.index)?.watched_by(&console.monitor))
}

pub(super) fn run(
    operation: &dyn AnyOperation,
    shape: Shape,
    common: &Common,
    console: &Console,
) -> Result<Completion> {
    let index = open_index(common, console)?;

    let outcome = present(common, console, shape, |out| operation.run(&index, out));
    // The process ends now, which drops all the maps at once and sooner than one by one.
    std::mem::forget(index);
    outcome
}

pub(super) fn present(
    common: &Common,
    console: &Console,
    shape: Shape,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<Completion> {
    let is_terminal = io::stdout().is_terminal();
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
        let mut encoder = Encoder::new(io::stdout(), common.format, is_terminal);
        let work = || view(&mut Output { sink: &mut encoder, page, is_for_reading: false });
        // A bar would be drawn among the rows.
        let summary = if is_terminal { work() } else { console.with_progress(Units::Work, work) }?;
        if summary.answer.is_none() {
            encoder.finish()?;
        }
        summary
    };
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
