//! Reads a URL as the command line would read its options, so that the two cannot drift apart.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use axum::http::{StatusCode, Uri};
use clap::{Arg, Command, CommandFactory, FromArgMatches, ValueHint};

use super::slots::Weight;
use super::{Limits, Refusal};
use crate::views::{Format, Page, TagsOptions, View, grouped};

#[derive(clap::Parser)]
#[command(no_binary_name = true, disable_help_flag = true, disable_help_subcommand = true)]
struct Arguments {
    #[command(subcommand)]
    subject: Subject,
    #[command(flatten)]
    page: Page,
    #[arg(long, global = true, default_value = "json", value_parser = parse_format)]
    format: Format,
}

#[derive(clap::Subcommand)]
pub(super) enum Subject {
    Info,
    Tags(TagsOptions),
    #[command(flatten)]
    View(Box<View>),
}

fn parse_format(text: &str) -> Result<Format, &'static str> {
    match text {
        "json" => Ok(Format::Json),
        "csv" => Ok(Format::Csv),
        "tsv" => Ok(Format::Tsv),
        _ => Err("expected json, csv or tsv"),
    }
}

/// Built, so that each subcommand lists the global options too.
static GRAMMAR: LazyLock<Command> = LazyLock::new(|| {
    let mut command = Arguments::command();
    command.build();
    command
});

pub(super) struct Request {
    pub name: &'static str,
    pub subject: Subject,
    pub format: Format,
    /// Always has a limit.
    pub page: Page,
    /// A download that names no limit is whole, or refused: it is never cut short unasked.
    pub must_be_whole: bool,
}

impl Request {
    pub fn parse(name: &str, uri: &Uri, limits: &Limits) -> Result<Request, Refusal> {
        let command = GRAMMAR.find_subcommand(name).ok_or_else(|| {
            let known: Vec<_> = GRAMMAR.get_subcommands().map(Command::get_name).collect();
            let cause = format!("there is no such view. The API has: {}", known.join(", "));
            Refusal::new(StatusCode::NOT_FOUND, cause)
        })?;
        if uri.query().is_some_and(|query| query.len() > limits.parameter_bytes) {
            let most = grouped(limits.parameter_bytes as u64);
            let cause = format!("the parameters are past the limit of {most} bytes");
            return Err(Refusal::new(StatusCode::URI_TOO_LONG, cause));
        }
        let parameters = axum::extract::Query::<Vec<(String, String)>>::try_from_uri(uri)
            .map_err(|rejection| Refusal::bad_request(rejection.body_text()))?;
        let Arguments { subject, page, format } = (GRAMMAR.clone())
            .try_get_matches_from(as_arguments(command, &parameters, limits)?)
            .and_then(|matches| Arguments::from_arg_matches(&matches))
            .map_err(|error| Refusal::bad_request(cause_of(&error)))?;
        let must_be_whole = format != Format::Json && page.limit.is_none();
        let page = within_limits(page, format, &subject, limits)?;
        Ok(Request { name: command.get_name(), subject, format, page, must_be_whole })
    }

    pub fn weight(&self) -> Weight {
        match &self.subject {
            Subject::View(view) if matches!(**view, View::Ngrams(_)) => Weight::Heavy,
            _ => Weight::Light,
        }
    }
}

/// Each value is joined to its option by `=`, or stands after `--`, so none is read as an option.
fn as_arguments(
    command: &Command,
    parameters: &[(String, String)],
    limits: &Limits,
) -> Result<Vec<String>, Refusal> {
    let mut arguments = vec![command.get_name().to_owned()];
    let mut given = BTreeMap::<&str, Vec<&str>>::new();
    for (name, value) in parameters {
        given.entry(name_of(find(command, name)?)).or_default().push(value);
    }
    for (name, values) in &given {
        let option = find(command, name)?;
        if let Some(delimiter) = option.get_value_delimiter()
            && values.iter().flat_map(|value| value.split(delimiter)).count() > limits.list_items
        {
            let most = limits.list_items;
            return Err(Refusal::bad_request(format!("`{name}` takes up to {most} items")));
        }
        for value in values.iter().filter(|_| !option.is_positional()) {
            if option.get_action().takes_values() {
                arguments.push(format!("--{name}={value}"));
            } else if is_on(name, value)? {
                arguments.push(format!("--{name}"));
            }
        }
    }
    arguments.push("--".into());
    for positional in command.get_positionals() {
        let name = name_of(positional);
        let values = given.remove(name).unwrap_or_default();
        if values.is_empty() && positional.is_required_set() {
            return Err(Refusal::bad_request(format!("the parameter `{name}` is missing")));
        }
        // A second value would be taken for the next positional.
        if values.len() > 1 && !matches!(positional.get_action(), clap::ArgAction::Append) {
            return Err(Refusal::bad_request(format!("`{name}` can be given only once")));
        }
        arguments.extend(values.into_iter().map(str::to_owned));
    }
    Ok(arguments)
}

fn name_of(option: &Arg) -> &str {
    option.get_long().unwrap_or(option.get_id().as_str())
}

/// Told by the value's type, so that an option added to a view later is covered too.
fn names_a_path(option: &Arg) -> bool {
    use ValueHint::{AnyPath, DirPath, ExecutablePath, FilePath};
    matches!(option.get_value_hint(), AnyPath | DirPath | FilePath | ExecutablePath)
}

fn find<'c>(command: &'c Command, name: &str) -> Result<&'c Arg, Refusal> {
    let has_name = |option: &&Arg| {
        name_of(option) == name || option.get_all_aliases().unwrap_or_default().contains(&name)
    };
    match command.get_arguments().find(has_name) {
        Some(option) if names_a_path(option) => Err(Refusal::bad_request(format!(
            "`{name}` names a path, so only the command line takes it"
        ))),
        Some(option) => Ok(option),
        None => {
            let known = command.get_arguments().filter(|option| !names_a_path(option));
            Err(Refusal::bad_request(format!(
                "unknown parameter `{name}`. `{}` takes: {}",
                command.get_name(),
                known.map(name_of).collect::<Vec<_>>().join(", ")
            )))
        }
    }
}

fn is_on(name: &str, value: &str) -> Result<bool, Refusal> {
    match value {
        "" | "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(Refusal::bad_request(format!("`{name}` is a switch: give true or false"))),
    }
}

/// The first paragraph of clap's message, without the usage.
fn cause_of(error: &clap::Error) -> String {
    let message = error.render().to_string();
    let lines = message.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}

fn within_limits(
    page: Page,
    format: Format,
    subject: &Subject,
    limits: &Limits,
) -> Result<Page, Refusal> {
    let (usual, most) = match format {
        Format::Json => (limits.usual_rows, limits.page_rows),
        _ => (limits.download_rows, limits.download_rows),
    };
    if page.limit.is_some_and(|limit| limit > most) {
        return Err(Refusal::bad_request(format!(
            "`limit` is at most {} for JSON, and {} for a download",
            grouped(limits.page_rows),
            grouped(limits.download_rows)
        )));
    }
    let page = Page { limit: page.limit.or(Some(usual)), ..page };
    if matches!(subject, Subject::View(view) if view.rows_held(page) > limits.held_rows) {
        return Err(Refusal::bad_request(format!(
            "a sample, sorted hits and n-grams go up to {} rows here; the command line has no limit",
            grouped(limits.held_rows)
        )));
    }
    Ok(page)
}
