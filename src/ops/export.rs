//! The corpus in another tool's format.

use std::path::PathBuf;

use super::framework::example;
use super::framework::parameters::{choices, options};
use crate::error::{Error, Result};
use crate::export::{ExportFormat, Exported, RecordUnit, export};
use crate::index::Index;
use crate::query::{Scope, Subcorpus};

options! {
    /// Write the corpus or a subcorpus in another tool's format
    ///
    /// It fails if the subcorpus is empty, or the file cannot be written.
    ///
    #[doc = example!(r#"
let file = folder.path().join("sample.conllu");
let exported = index.export(&ops::Export::new().to(ops::ExportFormat::Conllu).output(file))?;
assert_eq!(exported.tokens, index.token_count());
"#)]
    pub struct Export {
        /// The format to write: vertical text for cwb-encode, CoNLL-U, a table of tokens, plain text, or running text as JSON Lines
        pub to: ExportFormat = ExportFormat::Text => value("FORMAT").required(),
        /// What each record of JSON Lines holds: a sentence, paragraph, utterance, division or text [default: p]
        pub each: Option<RecordUnit> = None => value("UNIT"),
        /// The file to write, or a folder for one file for each segment [default: standard output]
        pub output: Option<PathBuf> = None => value("PATH").short('o'),
        /// The subcorpus
        pub scope: Scope = Scope::default(),
    }
}

choices!(ExportFormat { "vrt" => Vrt, "conllu" => Conllu, "parquet" => Parquet, "text" => Text, "jsonl" => Jsonl });
choices!(RecordUnit { "s" => Sentence, "p" => Paragraph, "u" => Utterance, "div" => Division, "text" => Text });

impl Index {
    /// Writes the corpus, or a part. If that fails, no file is made or changed.
    pub fn export(&self, options: &Export) -> Result<Exported> {
        let mut notes = Vec::new();
        if options.each.is_some() && options.to != ExportFormat::Jsonl {
            return Err(Error::Invalid("the option `each` goes with the option `to=jsonl`".into()));
        }
        let each = options.each.unwrap_or(RecordUnit::Paragraph);
        let mut subcorpus = Subcorpus::of(self, &options.scope, &mut notes)?;
        if each == RecordUnit::Utterance {
            let speech = Scope::default().filter("speaker.id=*");
            subcorpus = subcorpus.and(&Subcorpus::of(self, &speech, &mut notes)?);
        }
        export(self, &subcorpus, options.to, each, options.output.as_deref(), notes)
    }
}
