//! The examples and limits in `docs/queries.md`.

use clap::Parser;

use crate::error::Result;
use crate::index::{Builder, Index};
use crate::input::scratch::Scratch;
use crate::query::limits;
use crate::views::{Column, Output, Page, Row, Sink, View};

const PAGE: &str = include_str!("../../../docs/queries.md");

#[derive(Parser)]
struct Command {
    #[command(subcommand)]
    view: View,
}

struct RowCounter(usize);

impl Sink for RowCounter {
    fn columns(&mut self, _: Vec<Column>) -> Result<()> {
        Ok(())
    }

    fn rows<'a>(
        &mut self,
        count: usize,
        row: &(dyn Fn(usize) -> Result<Row<'a>> + Sync),
    ) -> Result<()> {
        self.0 += count;
        (0..count).try_for_each(|number| row(number).map(drop))
    }
}

/// Splits at spaces outside quotes, as a shell does.
fn arguments(command: &str) -> Vec<String> {
    let (mut arguments, mut quote) = (vec![String::new()], None);
    for c in command.chars() {
        match (c, quote) {
            ('\'' | '"', None) => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            (' ', None) => arguments.push(String::new()),
            _ => arguments.last_mut().unwrap().push(c),
        }
    }
    arguments.retain(|argument| !argument.is_empty());
    arguments
}

/// The number that `text` starts with.
fn number(text: &str) -> Option<usize> {
    text.split_whitespace().next()?.replace(',', "").parse().ok()
}

#[test]
fn each_example_has_the_hits_that_it_states() {
    let folder = Scratch::new();
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/data-sample");
    Builder::new(folder.path("index")).build(&[sample]).unwrap();
    let index = Index::open(folder.path("index")).unwrap();
    let examples = Vec::from_iter(PAGE.lines().filter(|line| line.starts_with("bncx ")));
    assert!(examples.len() > 30);
    for example in examples {
        let (command, stated) = example.rsplit_once(" # ").expect(example);
        let mut sink = RowCounter(0);
        let out = &mut Output { sink: &mut sink, page: Page::default(), is_for_reading: false };
        Command::try_parse_from(arguments(command)).expect(example).view.run(&index, out).unwrap();
        assert_eq!(Some(sink.0), number(stated), "{example}");
    }
}

#[test]
fn the_stated_limits_are_those_in_force() {
    let section = PAGE.split("\n## ").find(|section| section.starts_with("Limits")).unwrap();
    let stated = section.lines().filter_map(|line| number(line.strip_prefix('|')?));
    let in_force = [
        limits::LENGTH,
        limits::NESTING,
        limits::REPETITION as usize,
        limits::REGEXES,
        limits::REGEX_BYTES >> 20,
        limits::STEPS,
        limits::SLOTS,
        limits::SEARCH_WORDS,
        limits::PARTIAL_MATCHES,
        limits::STEADY_PARTIAL_MATCHES,
        limits::SPANS_IN_A_TEXT,
    ];
    assert_eq!(Vec::from_iter(stated), in_force);
}
