//! What each dialect makes of its markup.

mod bad_input;
mod bnc;
mod bnc2014;
mod check;
mod editions;
mod encodings;
mod letters;
mod limits;
mod lines;
mod meaning;
mod older_tei;
mod scanner;
mod tei;
mod tei_fast_path;
mod text;

use std::path::Path;
use std::sync::LazyLock;

use super::{FileOutcome, TextReader};
use crate::corpus::{Batch, FILLER, Line, Record, Region, Span, record};
use crate::error::Problem;
use crate::input::{Source, discover};
use crate::support::scratch::Scratch;

/// Stands for a file in a folder. Its bytes are given apart.
static SOURCE: LazyLock<Source> = LazyLock::new(|| {
    let scratch = Scratch::new();
    scratch.write("file.xml", "");
    discover(&[scratch.root()]).sources.remove(0)
});

fn bnc(content: &str) -> String {
    format!("<bncDoc xml:id='T'><wtext>{content}</wtext></bncDoc>")
}

fn tei(content: &str) -> String {
    format!("<TEI><text><body>{content}</body></text></TEI>")
}

struct Reading {
    fates: Vec<FileOutcome>,
    problems: Vec<Problem>,
    batch: Batch,
}

/// Reads files one after another into one batch.
fn read_all(files: &[impl AsRef<[u8]>]) -> Reading {
    let (mut reader, mut problems) = (TextReader::default(), Vec::new());
    let fates = files.iter().map(|file| reader.read_bytes(&SOURCE, file.as_ref(), &mut problems));
    Reading { fates: fates.collect(), problems, batch: reader.batch }
}

fn read_path(path: &Path) -> Reading {
    let (mut reader, mut problems) = (TextReader::default(), Vec::new());
    let sources = discover(&[path]).sources;
    let fates = sources.iter().map(|source| reader.read(source, &mut problems)).collect();
    Reading { fates, problems, batch: reader.batch }
}

/// Reads a file that has nothing wrong with it.
#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Reading {
    let reading = read_all(&[file]);
    assert_eq!(reading.problems, []);
    reading
}

/// The one error of a file that must fail, and leave nothing behind.
#[track_caller]
fn refusal(file: impl AsRef<[u8]>) -> Problem {
    let Reading { fates, mut problems, batch } = read_all(&[file]);
    assert_eq!(fates, [FileOutcome::Failed]);
    assert_eq!([batch.tokens.len(), batch.regions.len(), batch.texts.len()], [0; 3]);
    assert!(problems.len() == 1 && problems[0].is_error, "{problems:?}");
    problems.remove(0)
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, words: &str) {
    let cause = refusal(file).cause;
    assert!(cause.contains(words), "`{cause}` lacks `{words}`");
}

/// A record as `key=value` pairs.
fn listed(record: &Record) -> Vec<String> {
    record.iter().map(|(key, value)| format!("{key}={value}")).collect()
}

impl Reading {
    fn words(&self) -> Vec<&str> {
        self.values("word")
    }

    /// One attribute of each token.
    fn values(&self, name: &str) -> Vec<&str> {
        let attribute = self.batch.types.attributes().iter().find(|known| known.name == name);
        let value = |&id: &u32| attribute.map_or("", |known| known.value(id));
        self.batch.tokens.iter().map(value).collect()
    }

    fn punctuation(&self) -> Vec<&str> {
        let (types, tokens) = (&self.batch.types, self.batch.tokens.iter());
        tokens.filter(|&&id| types.flags(id).is_punctuation()).map(|&id| types.word(id)).collect()
    }

    /// The tokens of `span` in the source's spacing.
    fn shown(&self, span: Span) -> String {
        let mut line = Line::default();
        for &id in &self.batch.tokens[span.indices()] {
            line.token(self.batch.types.word(id), self.batch.types.flags(id));
        }
        line.finish()
    }

    fn line(&self) -> String {
        self.shown(Span::new(0, self.batch.position()))
    }

    fn regions(&self, name: &str) -> impl Iterator<Item = &Region> {
        self.batch.regions.iter().filter(move |region| self.batch.name_of(region.tag) == name)
    }

    /// The text of each region called `name`.
    fn within(&self, name: &str) -> Vec<String> {
        self.regions(name).map(|region| self.shown(region.span)).collect()
    }

    fn region_values(&self, name: &str, attribute: &str) -> Vec<&str> {
        let attributes = self.regions(name).map(|region| self.batch.attributes_of(region.tag));
        attributes.map(|packed| record::get(packed, attribute).unwrap_or("")).collect()
    }

    fn fillers(&self) -> Vec<&str> {
        self.region_values(FILLER, "text")
    }

    /// The regions' nesting, as `div(head p(s s))`.
    fn tree(&self) -> String {
        let (mut tree, mut last_depth) = (String::new(), 0);
        for region in &self.batch.regions {
            let depth = region.depth as usize;
            if depth > last_depth {
                tree.push('(');
            } else if !tree.is_empty() {
                tree.extend([&")".repeat(last_depth - depth), " "]);
            }
            tree.push_str(self.batch.name_of(region.tag));
            last_depth = depth;
        }
        tree + &")".repeat(last_depth)
    }

    fn ids(&self) -> Vec<&str> {
        self.batch.texts.iter().map(|text| text.id.as_str()).collect()
    }

    /// One piece of each text's metadata.
    fn metadata(&self, key: &str) -> Vec<&str> {
        self.batch.texts.iter().map(|text| text.metadata.get(key).unwrap_or("")).collect()
    }

    #[track_caller]
    fn assert_warns(&self, causes: &[&str]) {
        assert_eq!(self.problems.len(), causes.len(), "{:?}", self.problems);
        for (problem, words) in self.problems.iter().zip(causes) {
            assert!(!problem.is_error && problem.cause.contains(words), "{problem}");
        }
    }
}
