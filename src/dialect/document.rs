//! Reads one file into a batch, in the dialect that its content shows.

use std::collections::HashSet;
use std::sync::Arc;

use memchr::memmem;

use super::token::AttributeLimit;
use super::{Neighbours, bnc, neighbours, tables, tei};
use crate::corpus::fold::to_nfc;
use crate::corpus::{Batch, READING_RULES, Region, limits};
use crate::error::Problem;
use crate::input::{SGML_EDITION, Source, encoding, file_stem};
use crate::markup::{self, Fault, Outcome, Prolog, Reader, Rewritten, sgml};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Read,
    /// Markup, but no text of a corpus.
    PassedOver,
    Failed,
}

/// A batch, with what its readers remember from file to file.
#[derive(Default)]
pub(crate) struct TextReader {
    pub batch: Batch,
    pub(super) cache: bnc::Cache,
    pub(super) neighbours: Arc<Neighbours>,
    /// Also holds each file to the rules that `bncx check` applies.
    pub(super) is_checking: bool,
    pub bytes_read: u64,
}

/// What a document that gives no text is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Unknown,
    /// A corpus's root, or a list of its persons, organisations or categories.
    ServesOtherTexts,
}

impl TextReader {
    pub fn among(neighbours: &Arc<Neighbours>) -> TextReader {
        TextReader { neighbours: neighbours.clone(), ..TextReader::default() }
    }

    /// Adds the file's texts to the batch: all of them, or none.
    pub fn read(&mut self, source: &Source, problems: &mut Vec<Problem>) -> Fate {
        let bytes = match source.load() {
            Ok(bytes) => bytes,
            Err(error) => {
                problems.push(Problem::error(&source.path, error));
                return Fate::Failed;
            }
        };
        self.bytes_read += bytes.len() as u64;
        self.read_bytes(source, &bytes, problems)
    }

    pub fn read_bytes(
        &mut self,
        source: &Source,
        bytes: &[u8],
        problems: &mut Vec<Problem>,
    ) -> Fate {
        let decoded = encoding::decode(bytes);
        let mark = self.batch.mark();
        let mut faults = Vec::new();
        let outcome = match decoded.error {
            Some((offset, cause)) => Fault::fail(offset, cause),
            None => self.read_text(source, &decoded.text, Stage::AsWritten, &mut faults),
        };
        let fate = match outcome {
            Ok(_) if self.batch.texts.len() > mark.texts => Fate::Read,
            Ok(Purpose::ServesOtherTexts) => Fate::PassedOver,
            Ok(Purpose::Unknown) => {
                let cause = "this is no BNC or TEI text, so it is passed over";
                faults.push(Fault { is_error: source.named, ..Fault::warning(0, cause) });
                if source.named { Fate::Failed } else { Fate::PassedOver }
            }
            Err(fault) => {
                self.batch.roll_back(mark);
                faults = vec![*fault];
                Fate::Failed
            }
        };
        if fate == Fate::Read {
            faults.extend(decoded.warning.map(|(offset, cause)| Fault::warning(offset, cause)));
        }
        let texts = &mut self.batch.texts[mark.texts..];
        let is_alone = texts.len() == 1;
        for (number, text) in (1..).zip(texts) {
            text.origin = source.origin.clone();
            text.rules = READING_RULES;
            if text.id.is_empty() {
                let stem = to_nfc(file_stem(&source.origin.path));
                text.id = if is_alone { stem.into_owned() } else { format!("{stem}-{number}") };
            }
        }
        (mark.texts..self.batch.texts.len())
            .for_each(|text| tables::note_speakers_without_record(&mut self.batch, text));
        problems.extend(markup::locate(&source.path, &decoded.text, faults));
        fate
    }

    fn read_text(
        &mut self,
        source: &Source,
        text: &str,
        stage: Stage,
        faults: &mut Vec<Fault>,
    ) -> Outcome<Purpose> {
        let prolog = Prolog::parse(text)?;
        if neighbours::LISTS.contains(&prolog.root.name()) || prolog.root.name() == "taxonomy" {
            // Its faults would else show only as speakers with no record.
            let mut reader = Reader::new(text, &prolog);
            reader.next()?;
            if let Err(fault) = reader.text_of(&mut String::new()) {
                let cause = format!(
                    "{}; only the entries of this list that are well formed are used",
                    fault.cause
                );
                faults.push(Fault::warning(fault.offset, cause));
            }
            return Ok(Purpose::ServesOtherTexts);
        }
        let Some(kind) = Kind::of(text, &prolog)? else { return Ok(Purpose::Unknown) };
        let is_sgml = stage != Stage::Converted && kind == Kind::Tei && may_be_sgml(text, &prolog);
        if stage == Stage::AsWritten
            && let Some(expanded) = markup::expand_markup_entities(text, &prolog, is_sgml)?
        {
            return self.read_rewritten(source, &expanded, Stage::Expanded, faults);
        }
        if is_sgml {
            return self.read_rewritten(
                source,
                &sgml::to_xml(text, &prolog)?,
                Stage::Converted,
                faults,
            );
        }
        let mark = self.batch.mark();
        let mut reader = Reader::new(text, &prolog);
        let has_includes = match kind {
            Kind::Bnc => {
                // A document's own entities could give the same bytes another meaning.
                let cache = (!prolog.declares_entities()).then_some(&mut self.cache);
                bnc::read(&mut reader, &mut self.batch, cache, faults)?;
                reader.finish()?;
                false
            }
            Kind::Tei => tei::read(reader, &mut self.batch, source, &self.neighbours, faults)?,
        };
        check_element_names(&self.batch, &self.batch.regions[mark.regions..])?;
        AttributeLimit::check_whole_file(&self.batch.types, &self.batch.tokens[mark.tokens..])?;
        faults.extend(prolog.unresolved_entities());
        if self.is_checking {
            let prolog = Prolog::parse(text)?;
            super::check::apply_rules(&mut Reader::new(text, &prolog), kind == Kind::Bnc, faults)?;
            if stage != Stage::Converted {
                faults.extend(markup::harmless_breaches(text, prolog.root.offset)?);
            }
        }
        Ok(if has_includes { Purpose::ServesOtherTexts } else { Purpose::Unknown })
    }

    fn read_rewritten(
        &mut self,
        source: &Source,
        rewritten: &Rewritten,
        stage: Stage,
        faults: &mut Vec<Fault>,
    ) -> Outcome<Purpose> {
        let mut outcome = self.read_text(source, &rewritten.text, stage, faults);
        for fault in faults.iter_mut().chain(outcome.as_mut().err().map(AsMut::as_mut)) {
            fault.offset = rewritten.origin(fault.offset);
        }
        outcome
    }
}

fn check_element_names(batch: &Batch, regions: &[Region]) -> Outcome<()> {
    let limit = limits::ELEMENT_NAMES;
    let names = regions.iter().map(|region| batch.element_of(region.tag));
    if batch.elements.len() > limit && names.collect::<HashSet<_>>().len() > limit {
        return Fault::fail(0, format!("the file is past the limit of {limit} element names"));
    }
    Ok(())
}

/// How far a document has been rewritten on its way to plain XML.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    AsWritten,
    Expanded,
    Converted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Bnc,
    /// Any generation of TEI, and Spoken BNC2014, which borrows its elements.
    Tei,
}

impl Kind {
    fn of(text: &str, prolog: &Prolog<'_>) -> Outcome<Option<Kind>> {
        let root = prolog.root;
        let name = root.name().to_ascii_lowercase();
        if name == "bncdoc" {
            if root.raw.contains(" id=") && !root.raw.contains(['"', '\'']) || has_sgml_words(text)
            {
                return Fault::fail(root.offset, SGML_EDITION);
            }
            return Ok(Some(Kind::Bnc));
        }
        let has = |marks: &[&str]| {
            marks.iter().any(|mark| memmem::find(text.as_bytes(), mark.as_bytes()).is_some())
        };
        let is_tei = match name.as_str() {
            "tei" | "tei.2" | "teicorpus" | "teicorpus.2" | "ets" => true,
            _ if tei::is_holder(root.name()) => true,
            "html" | "bnc" | "schema" | "grammar" | "stylesheet" => false,
            _ => tei::starts_content(&name) || has(&["<teiHeader", "<TEIHEADER", "<teiheader"]),
        };
        Ok(is_tei.then_some(Kind::Tei))
    }
}

/// Whether the first word is tagged as `<w NN1>`.
fn has_sgml_words(text: &str) -> bool {
    let first = memmem::find(text.as_bytes(), b"<w ").map(|at| &text.as_bytes()[at..]);
    first.is_some_and(|word| word.get(6) == Some(&b'>') && word[3].is_ascii_uppercase())
}

/// SGML has no XML declaration, no namespaces, and none of the roots that came with XML.
fn may_be_sgml(text: &str, prolog: &Prolog<'_>) -> bool {
    let root = prolog.root;
    let is_bnc2014 = root.name() == "text" && root.raw.contains(" id=\"") && text.contains("<u ");
    let is_p5 = matches!(root.name(), "TEI" | "teiCorpus" | "idsCorpus" | "idsDoc" | "idsText")
        || root.full_name.contains(':');
    !(prolog.declares_xml || is_bnc2014 || is_p5 || root.raw.contains("xmlns"))
}
