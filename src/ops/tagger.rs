//! Learns a tagger from an index, and tests one on an index.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::framework::example;
use super::framework::parameters::options;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::tagging::{Agreeing, TaggedPart};
use crate::error::{Error, Result};
use crate::export::{OutputFile, STANDARD_OUTPUT, check_ending};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Page, Row, counted, grouped};
use crate::query::Scope;
use crate::tagger::{Model, Trainer};

/// A model of fewer tokens than this disagrees with the BNC several times as often as it need.
const FEW_TOKENS: u64 = 500_000;

options! {
    /// Train a tagger on the index's C5 tags and lemmas
    ///
    /// It fails if the subcorpus has no C5 tags, or the file cannot be written.
    ///
    #[doc = example!(r#"
let model = folder.path().join("model");
index.train_tagger(&ops::TrainTagger::new().output(&model))?;
assert!(index.run(&ops::TestTagger::new().model(&model))?.rows[0].tag > 0.8);
"#)]
    pub struct TrainTagger {
        /// The file to write the model to
        pub output: PathBuf = PathBuf::new() => value("FILE").short('o').required(),
        /// The subcorpus to train on
        pub scope: Scope = Scope::default(),
    }
}

/// What [`Index::train_tagger`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrainedTagger {
    /// The model's checksum, by which an index knows it.
    pub id: String,
    /// The texts that it was learnt from.
    pub texts: u64,
    /// Their tokens that have a C5 tag.
    pub tokens: u64,
    /// The size of its file.
    pub bytes: u64,
    /// What was left out, or could mislead.
    pub notes: Vec<String>,
    /// The code of each of those notes.
    pub note_codes: Vec<NoteCode>,
}

impl TrainedTagger {
    pub(crate) fn tabulate(&self, out: &mut Output<'_>) -> Result<Summary> {
        out.list(Column::plain(["id", "texts", "tokens", "bytes"]), 1, |_| {
            Ok(vec![
                self.id.clone().into(),
                self.texts.into(),
                self.tokens.into(),
                self.bytes.into(),
            ])
        })
    }
}

options! {
    /// Tag the index's tokens with a model, and measure how far the two agree
    pub struct TestTagger {
        /// A model that the operation `tagger train` wrote
        pub model: PathBuf = PathBuf::new() => positional("FILE").required(),
        /// The subcorpus to test on
        pub scope: Scope = Scope::default(),
    }
}

/// The one row of [`TestTagger`]. Shares are from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AgreementRow {
    /// Those that have a C5 tag, punctuation included.
    pub tokens: u64,
    /// The share that agree in their tag, or in the first half of an ambiguity tag.
    pub tag: f64,
    /// The share that agree in their headword.
    pub hw: f64,
    /// The share that agree in their word class.
    pub pos: f64,
}

impl Index {
    /// Learns a tagger, and writes its model. If that fails, no file is made or changed.
    pub fn train_tagger(&self, options: &TrainTagger) -> Result<TrainedTagger> {
        let mut notes = Vec::new();
        let part = TaggedPart::new(self, &options.scope, &mut notes)?;
        let mut file = model_file(self, &options.output)?;
        let mut trainer = Trainer::new(part.tokens);
        let tokens = part.teach(&mut trainer)?;
        note_untagged(&part, tokens, &mut notes)?;
        if tokens < FEW_TOKENS {
            notes.push(Note::new(
                NoteCode::LittleTrainingText,
                format!(
                    "{} are few to learn from, so expect many wrong tags; BNC Baby has 4 million",
                    counted(tokens, "token")
                ),
            ));
        }
        let texts = part.texts.len() as u64;
        let source = format!("{} of {}", counted(tokens, "token"), counted(texts, "text"));
        let (id, bytes) = trainer.finish(&source, &part.texts, self.monitor())?;
        file.write_all(&bytes).map_err(Error::io(file.name()))?;
        notes.extend(file.sync()?);
        notes.extend(file.commit(self)?);
        let (notes, note_codes) = crate::note::messages_and_codes(notes);
        Ok(TrainedTagger { id, texts, tokens, bytes: bytes.len() as u64, notes, note_codes })
    }
}

/// Fails if no token of the part is `tagged`.
fn note_untagged(part: &TaggedPart<'_>, tagged: u64, notes: &mut Vec<Note>) -> Result<()> {
    if tagged == 0 {
        let reasons: String = notes.iter().map(|note| format!("; {note}")).collect();
        return Err(Error::Invalid(format!("this subcorpus has no token with a C5 tag{reasons}")));
    }
    if tagged < part.tokens {
        notes.push(Note::new(
            NoteCode::UntaggedLeftOut,
            format!(
                "left out because they have no C5 tag: {}",
                counted(part.tokens - tagged, "token")
            ),
        ));
    }
    Ok(())
}

/// Made before the work, so that a path which cannot be written costs no wait.
fn model_file(index: &Index, path: &Path) -> Result<OutputFile> {
    let is_free = |file: fs::Metadata| file.is_file() && (file.len() == 0 || Model::is_at(path));
    let is_taken = path.file_name().is_none() || !fs::metadata(path).map_or(true, is_free);
    if is_taken && path != STANDARD_OUTPUT {
        return Err(Error::Invalid(format!(
            "`{}` exists and is not a model, so it was not overwritten. Name another file with the option `output`",
            path.display()
        )));
    }
    check_ending(path, "model")?;
    let file = OutputFile::create(index, path)?;
    if file.is_terminal() {
        return Err(Error::Invalid(
            "a model cannot be written to a terminal; name a file with the option `output`".into(),
        ));
    }
    Ok(file)
}

impl Operation for TestTagger {
    type Row = AgreementRow;
}

impl Tabulate<AgreementRow> for TestTagger {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, AgreementRow>) -> Result<Summary> {
        let model = Model::load(&self.model)?;
        let mut notes = Vec::new();
        let part = TaggedPart::new(index, &self.scope, &mut notes)?;
        let Agreeing { tokens, tags, headwords, classes } = part.test(&model)?;
        note_untagged(&part, tokens, &mut notes)?;
        let seen = part.texts.iter().filter(|id| model.was_trained_on(id)).count() as u64;
        notes.extend((seen > 0).then(|| {
            Note::new(NoteCode::TestedOnTrainingText, format!(
                "the model was learnt from {} of these {}, and agrees less with texts that are new to it",
                grouped(seen),
                counted(part.texts.len() as u64, "text")
            ))
        }));
        let [tag, hw, pos] = [tags, headwords, classes].map(|count| count as f64 / tokens as f64);
        let sentence = format!(
            "Of {}, {:.2}% agree in their tag, {:.2}% in their lemma and {:.2}% in their word class",
            counted(tokens, "token"),
            tag * 100.0,
            hw * 100.0,
            pos * 100.0
        );
        let columns = Column::plain(["tokens", "tag", "hw", "pos"]);
        let summary = out.list(columns, 1, |_| Ok(AgreementRow { tokens, tag, hw, pos }))?;
        Ok(summary.saying(sentence).noting(notes))
    }

    fn cost(&self, _: Page) -> Cost {
        Cost::default()
    }

    fn cells(&self, AgreementRow { tokens, tag, hw, pos }: AgreementRow) -> Row {
        vec![Cell::from(tokens), tag.into(), hw.into(), pos.into()]
    }
}
