//! `bncx check`

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::console::{Console, Units, folded, print};
use super::present::Shape;
use super::view::present;
use super::{Common, Outcome};
use crate::Account;
use crate::dialect::{Neighbours, check_source};
use crate::error::{Error, Problem, Result};
use crate::input::{Source, discover};
use crate::views::{Column, Format, counted};

#[derive(clap::Args)]
#[command(
    after_help = "Errors make the exit status 1; warnings do not.\n\nExamples:\n  bncx check data-sample\n  bncx check Texts --format json"
)]
pub(super) struct CheckOptions {
    /// BNC or TEI files, and folders or zips that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

impl CheckOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Outcome> {
        let found = discover(&self.paths);
        let mut problems = found.problems;
        if found.sources.is_empty() {
            let message =
                "found no file to check. Name BNC or TEI files, or a folder or zip that holds them"
                    .into();
            return Err(Error::Input { message, problems });
        }
        let (findings, account) =
            console.with_progress(Units::Bytes, || check_all(&found.sources, console));
        problems.extend(findings);
        if common.format == Format::Table {
            let lines = folded(&problems);
            let page = common.page.of(lines.len() as u64);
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
                            cause.as_str().into(),
                        ])
                    },
                )
            })?;
        }
        let errors = problems.iter().filter(|problem| problem.is_error).count() as u64;
        let (files, warnings) = (found.sources.len() as u64, problems.len() as u64 - errors);
        console.say(&format!(
            "Checked {}: {}, {}",
            counted(files, "file"),
            counted(errors, "error"),
            counted(warnings, "warning")
        ));
        console.account(&account);
        Ok(if errors > 0 { Outcome::DoneWithFaults } else { Outcome::Done })
    }
}

fn check_all(sources: &[Source], console: &Console) -> (Vec<Problem>, Account) {
    let neighbours = Arc::new(Neighbours::new(sources));
    let account = Mutex::new(Account::default());
    console.monitor.expect(sources.iter().map(Source::weight).sum());
    let check = |source: &Source| {
        let (problems, batch) = check_source(source, &neighbours);
        console.monitor.advance(source.weight());
        account.lock().unwrap_or_else(PoisonError::into_inner).add_batch(&batch);
        (problems, Vec::from_iter(batch.texts.into_iter().map(|text| text.id)))
    };
    let (mut problems, mut owners) = (Vec::new(), HashMap::new());
    for (source, (own, ids)) in
        sources.iter().zip(sources.par_iter().map(check).collect::<Vec<_>>())
    {
        problems.extend(own);
        for id in ids {
            if let Some(earlier) = owners.insert(id.clone(), &source.path) {
                problems.push(Problem::warning(
                    &source.path,
                    format!("the text id `{id}` is also that of {}", earlier.display()),
                ));
            }
        }
    }
    (problems, account.into_inner().unwrap_or_else(PoisonError::into_inner))
}
