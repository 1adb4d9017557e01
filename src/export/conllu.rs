//! CoNLL-U, with no dependency trees.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

use super::{Format, Source, push_on_one_line, write_all};
use crate::corpus::WORD;
use crate::error::Result;
use crate::index::{Outline, Segment};
use crate::query::PieceKind;

#[rustfmt::skip]
const UNIVERSAL_TAGS: [&str; 17] = [
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
];

/// The nearest universal tag for each start of a C5 tag. The first that fits counts.
#[rustfmt::skip]
const FROM_C5: [(&str, &str); 24] = [
    ("AJ", "ADJ"), ("AT", "DET"), ("AVP", "ADP"), ("AV", "ADV"), ("CJC", "CCONJ"), ("CJ", "SCONJ"),
    ("CRD", "NUM"), ("DPS", "PRON"), ("DT", "DET"), ("EX", "PRON"), ("ITJ", "INTJ"), ("NN", "NOUN"),
    ("NP", "PROPN"), ("ORD", "ADJ"), ("PN", "PRON"), ("POS", "PART"), ("PR", "ADP"), ("PU", "PUNCT"),
    ("TO", "PART"), ("VV", "VERB"), ("V", "AUX"), ("XX", "PART"), ("ZZ", "SYM"), ("UNC", "X"),
];

pub(super) struct Conllu;

pub(super) struct Columns<'a> {
    /// For each type, its fields from FORM to DEPS.
    fields: Vec<String>,
    outline: Outline<'a>,
}

impl Format for Conllu {
    type Columns<'a> = Columns<'a>;
    type Rendered = String;

    fn open<'a>(&self, segment: &'a Segment) -> Result<Columns<'a>> {
        let attributes = [WORD, "hw", "c5", "pos"]
            .iter()
            .map(|name| segment.attribute(name))
            .collect::<Result<Vec<_>>>()?;
        let fields = |type_id: u32| {
            let [word, headword, c5, pos] =
                [0, 1, 2, 3].map(|column| attributes[column].of(type_id));
            let (universal, own) = match FROM_C5.iter().find(|(start, _)| c5.starts_with(start)) {
                Some(&(_, universal)) => (universal, c5),
                None if UNIVERSAL_TAGS.contains(&pos) => (pos, c5),
                None => ("", if c5.is_empty() { pos } else { c5 }),
            };
            let mut fields = String::new();
            for value in [word, headword, universal, own, "", "", "", ""] {
                fields.push('\t');
                push_on_one_line(&mut fields, if value.trim().is_empty() { "_" } else { value });
            }
            fields
        };
        Ok(Columns {
            fields: (0..segment.type_count() as u32).map(fields).collect(),
            outline: segment.outline()?,
        })
    }

    fn render(
        &self,
        source: &Source<'_>,
        columns: &Columns<'_>,
        texts: Range<usize>,
    ) -> Result<String> {
        let mut out = String::new();
        for text in texts {
            let (id, first) = (source.id(text), source.texts.span(text).start);
            let mut new_document = id;
            source.sentences(text, |block, span| {
                let wording = source.wording(block, span)?;
                comment(&mut out, "newdoc id", std::mem::take(&mut new_document));
                comment(
                    &mut out,
                    "sent_id",
                    &format!("{}:{}", id.replace(char::is_whitespace, "_"), span.start - first),
                );
                comment(&mut out, "s", block.sentence);
                comment(&mut out, "speaker", block.speaker);
                comment(&mut out, "headings", &columns.outline.titles(block.div).join(" > "));
                comment(&mut out, "text", &wording.text);
                for piece in &wording.pieces {
                    let PieceKind::Token { type_id } = piece.kind else { continue };
                    let is_joined = wording.text[piece.bytes.end..].starts_with(|c| c != ' ');
                    let (number, fields) =
                        (piece.position - span.start + 1, &columns.fields[type_id as usize]);
                    let _ = writeln!(
                        out,
                        "{number}{fields}\t{}",
                        if is_joined { "SpaceAfter=No" } else { "_" }
                    );
                }
                out.push('\n');
                Ok(())
            })?;
        }
        Ok(out)
    }

    fn write(
        &self,
        out: &mut (dyn Write + Send),
        groups: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        write_all(out, groups)
    }
}

fn comment(out: &mut String, name: &str, value: &str) {
    if !value.is_empty() {
        out.extend(["# ", name, " = "]);
        push_on_one_line(out, value);
        out.push('\n');
    }
}
