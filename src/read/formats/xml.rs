//! XML and SGML: tells the BNC from TEI, and rewrites what is not plain XML.

use memchr::memmem;

use super::token::AttributeLimit;
use super::{bnc, tei};
use crate::corpus::Batch;
use crate::input::{SGML_EDITION, Source, paths};
use crate::markup::{self, Fault, Parsed, Prolog, Reader, Rewritten, sgml};
use crate::read::InputKind;
use crate::read::format::{Boundaries, Format, FormatReader, Input, Purpose};
use crate::read::metadata::neighbours;
use crate::read::treatments::Treatments;

pub(super) struct Xml;

impl Format for Xml {
    /// A file that is named as XML is held to that, so that its faults are reported.
    fn recognises(&self, source: &Source, head: &str) -> bool {
        let by_name = InputKind::by_ending(&source.origin.path);
        let start = head.trim_start();
        let is_declared =
            ["<?xml", "<!DOCTYPE", "<!doctype"].iter().any(|lead| start.starts_with(lead));
        let has_known_root = |prolog: Prolog<'_>| {
            let root = prolog.root.name();
            // Markdown may start with HTML's `div`.
            let is_html = root == "div" && paths::is_markdown(&source.origin.path);
            let is_field = prolog.root.full_name.ends_with(':');
            let is_text = !is_html && !matches!(Kind::of(head, &prolog), Ok(None));
            !is_field && (by_name != Some(InputKind::Text) || root == "html" || is_text)
        };
        by_name == Some(InputKind::Xml)
            || is_declared
            || Prolog::parse(head)
                .map_or(by_name.is_none() && start.starts_with('<'), has_known_root)
    }

    fn new_reader(&self) -> Box<dyn FormatReader> {
        Box::<XmlReader>::default()
    }

    /// Omitted end tags, and entities that hold tags, hide where a document starts.
    fn boundaries(&self, head: &str) -> Option<Box<dyn Boundaries>> {
        let prolog = Prolog::parse(head).ok()?;
        let is_plain = !may_be_sgml(head, &prolog) && !prolog.declares_markup();
        Some(Box::new(tei::Documents::of(&prolog.root).filter(|_| is_plain)?))
    }
}

#[derive(Default)]
struct XmlReader {
    bnc_cache: bnc::Cache,
    tei_cache: tei::Cache,
}

impl FormatReader for XmlReader {
    fn read(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        self.read_text(batch, input, Stage::AsWritten, faults)
    }
}

/// Whether a file of markup that starts with `head` is a BNC or TEI text, or may be a faulty one.
pub(crate) fn may_be_text(head: &str) -> bool {
    Prolog::parse(head).map_or(head.trim_start().starts_with('<'), |prolog| {
        !matches!(Kind::of(head, &prolog), Ok(None))
    })
}

impl XmlReader {
    fn read_text(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        stage: Stage,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        let text = input.text;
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
                faults.push(Fault::warning("bad-person-list", fault.offset, cause));
            }
            return Ok(Purpose::ServesOtherTexts);
        }
        let Some(kind) = Kind::of(text, &prolog)? else { return Ok(Purpose::OtherMarkup) };
        let is_sgml = stage != Stage::Converted && kind == Kind::Tei && may_be_sgml(text, &prolog);
        if stage == Stage::AsWritten
            && let Some(expanded) = markup::expand_markup_entities(text, &prolog, is_sgml)?
        {
            return self.read_rewritten(batch, input, &expanded, Stage::Expanded, faults);
        }
        if is_sgml {
            let (converted, warning) = sgml::to_xml(text, &prolog)?;
            let purpose =
                self.read_rewritten(batch, input, &converted, Stage::Converted, faults)?;
            faults.extend(warning);
            return Ok(purpose);
        }
        let mark = batch.mark();
        let treatments = Treatments::parse(&input.settings.options.treat).map_err(|cause| {
            Fault::error("bad-option", 0, format!("the option `treat` {cause}"))
        })?;
        let mut reader = Reader::new(text, &prolog);
        let has_includes = match kind {
            Kind::Bnc => {
                // A document's own entities could give the same bytes another meaning.
                let cache = (!prolog.declares_entities()).then_some(&mut self.bnc_cache);
                bnc::read(&mut reader, batch, cache, faults)?;
                reader.finish()?;
                false
            }
            Kind::Tei => tei::read(reader, &mut self.tei_cache, batch, input, &treatments, faults)?,
        };

        AttributeLimit::check_whole_file(&batch.types, &batch.tokens[mark.tokens..])?;
        faults.extend(prolog.unresolved_entities());
        if input.settings.is_checking {
            let prolog = Prolog::parse(text)?;
            crate::read::check::apply_rules(
                &mut Reader::new(text, &prolog),
                kind == Kind::Bnc,
                faults,
            )?;
            if stage != Stage::Converted {
                faults.extend(markup::harmless_breaches(text, prolog.root.offset)?);
            }
        }
        Ok(if has_includes { Purpose::ServesOtherTexts } else { Purpose::OwnTexts })
    }

    fn read_rewritten(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        rewritten: &Rewritten,
        stage: Stage,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        let mut outcome =
            self.read_text(batch, Input { text: &rewritten.text, ..input }, stage, faults);
        for fault in faults.iter_mut().chain(outcome.as_mut().err().map(AsMut::as_mut)) {
            fault.offset = rewritten.origin(fault.offset);
        }
        outcome
    }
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
    fn of(text: &str, prolog: &Prolog<'_>) -> Parsed<Option<Kind>> {
        let root = prolog.root;
        let name = root.name().to_ascii_lowercase();
        if name == "bncdoc" {
            if root.raw.contains(" id=") && !root.raw.contains(['"', '\'']) || has_sgml_words(text)
            {
                return Fault::fail("sgml-edition", root.offset, SGML_EDITION);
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
            _ => {
                tei::starts_content(&name)
                    || tei::starts_content(root.name())
                    || has(&["<teiHeader", "<TEIHEADER", "<teiheader"])
            }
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
