//! `bncx check`

use std::path::PathBuf;

use super::console::{Console, Units, print};
use super::present::Shape;
use super::view::present;
use super::{Common, Completion};
use crate::error::{Problem, Result};
use crate::ops::{CheckReport, check_with};
use crate::output::{Column, Format, counted, folded};

#[derive(clap::Args)]
#[command(
    after_help = "Errors make the exit status 1; warnings do not.\n\nExamples:\n  bncx check data-sample\n  bncx check Texts --format json"
)]
pub(super) struct CheckOptions {
    /// Files of BNC XML, TEI, plain text, Markdown, vertical text or CoNLL-U, and folders or zips that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    input: super::input::InputArguments,
}

impl CheckOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Completion> {
        let CheckReport { files, problems, account } = console
            .with_progress(Units::Bytes, || {
                check_with(&self.paths, &self.input.options(), &console.monitor)
            })?;
        if common.format == Format::Table {
            let lines = folded(&problems, super::in_command_terms);
            let page = common.page().of(lines.len() as u64);
            print(
                &lines[page.start as usize..page.end as usize]
                    .iter()
                    .map(|line| format!("{line}\n"))
                    .collect::<String>(),
            )?;
        } else {
            present(common, console, Shape::WholeTable, |out| {
                out.list(
                    Column::plain(["path", "line", "column", "severity", "cause"]),
                    problems.len(),
                    |row| {
                        let problem @ Problem { path, line, column, cause, .. } = &problems[row];
                        Ok(vec![
                            path.display().to_string().into(),
                            (*line).into(),
                            (*column).into(),
                            problem.severity().into(),
                            super::in_command_terms(cause).into(),
                        ])
                    },
                )
            })?;
        }
        let errors = problems.iter().filter(|problem| problem.is_error).count() as u64;

        let warnings = problems.len() as u64 - errors;
        console.say(&format!(
            "Checked {}: {}, {}",
            counted(files, "file"),
            counted(errors, "error"),
            counted(warnings, "warning")
        ));
        console.account(&account);
        Ok(if errors > 0 { Completion::DoneWithFaults } else { Completion::Done })
    }
}
