//! The baseline that bncx is measured against: the usual way to put the BNC into tantivy.
//!
//! quick-xml parses files on rayon workers, and each sentence becomes a document with positional
//! `word`, `hw` and `c5` fields and its text stored. It is meant to be as fast as that design
//! allows: all cores, a large memory budget, no merges, and no allocation per token.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs, io};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rayon::prelude::*;
use tantivy::indexer::NoMergePolicy;
use tantivy::schema::{Field, IndexRecordOption, STORED, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{LowerCaser, TextAnalyzer, Token, TokenStream, Tokenizer};
use tantivy::{Index, IndexWriter, TantivyDocument};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const USAGE: &str = "usage: plain_pipeline CORPUS INDEX_DIR";
const MEMORY_PER_THREAD: usize = 512 << 20;
/// Ends each term. A space would not do: some tokens hold one, and some are empty.
const TERMINATOR: char = '\u{1f}';

fn main() -> ExitCode {
    let folders: Vec<PathBuf> = env::args_os()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .map(PathBuf::from)
        .collect();
    let outcome = match &folders[..] {
        [corpus, index_dir] => run(corpus, index_dir),
        // `cargo bench`, with or without a filter, runs every bench and must not fail here.
        [] | [_] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(USAGE.into()),
    };
    if let Err(error) = outcome {
        eprintln!("plain_pipeline: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(corpus: &Path, index_dir: &Path) -> Result<()> {
    let started = Instant::now();
    let mut files = files_under(corpus).map_err(|error| at(corpus, error))?;
    files.retain(|file| file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xml")));
    if files.is_empty() {
        return Err(at(corpus, "no XML files here").into());
    }
    files.sort();

    let (mut writer, fields) = create_index(index_dir).map_err(|error| at(index_dir, error))?;
    let (tokens, sentences) = files
        .par_iter()
        .map(|file| index_file(file, &writer, &fields).map_err(|error| at(file, error)))
        .try_reduce(|| (0, 0), |a, b| Ok((a.0 + b.0, a.1 + b.1)))?;
    writer.commit()?;
    writer.wait_merging_threads()?;
    let seconds = started.elapsed().as_secs_f64();

    let mut index_bytes = 0;
    for file in files_under(index_dir)? {
        index_bytes += file.metadata()?.len();
    }
    println!(
        r#"{{"tokens":{tokens},"sentences":{sentences},"seconds":{seconds:.3},"index_bytes":{index_bytes}}}"#
    );
    Ok(())
}

fn at(path: &Path, error: impl std::fmt::Display) -> String {
    format!("{}: {error}", path.display())
}

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else {
            files.push(path);
        }
    }
    Ok(files)
}

struct Fields {
    word: Field,
    hw: Field,
    c5: Field,
    text: Field,
}

fn create_index(index_dir: &Path) -> Result<(IndexWriter, Fields)> {
    let positional = |tokenizer| {
        let indexing = TextFieldIndexing::default()
            .set_tokenizer(tokenizer)
            .set_index_option(IndexRecordOption::WithFreqsAndPositions);
        TextOptions::default().set_indexing_options(indexing)
    };
    let mut schema = Schema::builder();
    let fields = Fields {
        word: schema.add_text_field("word", positional("lower_case_terms")),
        hw: schema.add_text_field("hw", positional("terms")),
        c5: schema.add_text_field("c5", positional("terms")),
        text: schema.add_text_field("text", STORED),
    };
    fs::create_dir_all(index_dir)?;
    let index = Index::create_in_dir(index_dir, schema.build())?;
    let lower_case = TextAnalyzer::builder(Terms::default()).filter(LowerCaser);
    index.tokenizers().register("lower_case_terms", lower_case.build());
    index.tokenizers().register("terms", Terms::default());

    let threads = rayon::current_num_threads();
    let writer = index.writer_with_num_threads(threads, threads * MEMORY_PER_THREAD)?;
    writer.set_merge_policy(Box::new(NoMergePolicy));
    Ok((writer, fields))
}

/// Returns the file's numbers of tokens and sentences.
fn index_file(path: &Path, writer: &IndexWriter, fields: &Fields) -> Result<(u64, u64)> {
    let xml = fs::read_to_string(path)?;
    let mut reader = Reader::from_str(&xml);
    reader.config_mut().expand_empty_elements = true;
    let mut sentence = Sentence::default();
    let (mut tokens, mut sentences) = (0, 0);
    loop {
        match reader.read_event()? {
            Event::Start(tag) if matches!(tag.name().0, "w" | "c") => sentence.start_token(&tag)?,
            Event::Text(text) => sentence.push_text(&text),
            Event::GeneralRef(entity) => sentence.push_entity(&entity)?,
            Event::End(tag) => match tag.name().0 {
                "w" | "c" => {
                    sentence.end_token(tag.name().0 == "c");
                    tokens += 1;
                }
                "s" => {
                    writer.add_document(sentence.take_document(fields))?;
                    sentences += 1;
                }
                _ => {}
            },
            Event::Eof => return Ok((tokens, sentences)),
            _ => {}
        }
    }
}

/// The sentence being read. Its buffers are reused.
#[derive(Default)]
struct Sentence {
    words: String,
    headwords: String,
    tags: String,
    text: String,
    /// Where in `text` the open token starts.
    token_start: Option<usize>,
}

impl Sentence {
    fn start_token(&mut self, tag: &BytesStart) -> Result<()> {
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let terms = match attribute.key.0 {
                "hw" => &mut self.headwords,
                "c5" => &mut self.tags,
                _ => continue,
            };
            terms.push_str(&attribute.normalized_value(XmlVersion::Implicit1_0)?);
        }
        self.token_start = Some(self.text.len());
        Ok(())
    }

    fn push_text(&mut self, text: &str) {
        if self.token_start.is_some() {
            self.text.push_str(text);
        }
    }

    fn push_entity(&mut self, entity: &BytesRef) -> Result<()> {
        match entity.resolve_char_ref()? {
            Some(character) => self.push_text(character.encode_utf8(&mut [0; 4])),
            None => self.push_text(resolve_predefined_entity(entity).unwrap_or(entity)),
        }
        Ok(())
    }

    fn end_token(&mut self, is_punctuation: bool) {
        let word = self.token_start.take().and_then(|start| self.text.get(start..));
        let word = word.unwrap_or_default().trim();
        self.words.push_str(word);
        if is_punctuation {
            self.headwords.push_str(word);
        }
        for terms in [&mut self.words, &mut self.headwords, &mut self.tags] {
            terms.push(TERMINATOR);
        }
    }

    fn take_document(&mut self, fields: &Fields) -> TantivyDocument {
        let mut document = TantivyDocument::new();
        for (field, value) in [
            (fields.word, &mut self.words),
            (fields.hw, &mut self.headwords),
            (fields.c5, &mut self.tags),
            (fields.text, &mut self.text),
        ] {
            document.add_text(field, value.as_str());
            value.clear();
        }
        document
    }
}

/// Splits at [`TERMINATOR`]. tantivy's pre-tokenised strings would allocate for every token.
#[derive(Clone, Default)]
struct Terms(Token);

struct TermStream<'a> {
    rest: &'a str,
    token: &'a mut Token,
}

impl Tokenizer for Terms {
    type TokenStream<'a> = TermStream<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> TermStream<'a> {
        self.0.reset();
        TermStream { rest: text, token: &mut self.0 }
    }
}

impl TokenStream for TermStream<'_> {
    fn advance(&mut self) -> bool {
        // Terms are too short for a vectorised search to pay.
        let Some(end) = self.rest.bytes().position(|byte| byte == TERMINATOR as u8) else {
            return false;
        };
        self.token.position = self.token.position.wrapping_add(1);
        self.token.text.clear();
        self.token.text.push_str(&self.rest[..end]);
        self.rest = &self.rest[end + 1..];
        true
    }

    fn token(&self) -> &Token {
        self.token
    }

    fn token_mut(&mut self) -> &mut Token {
        self.token
    }
}
