//! CoNLL-U, with no dependency trees.

use std::collections::{HashMap, HashSet};
use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

use super::{Format, Source, push_on_one_line, write_all};
use crate::corpus::WORD;
use crate::corpus::ids::TypeId;
use crate::error::Result;
use crate::index::roles::{C5, LEMMA, Role, UPOS, XPOS};
use crate::index::{Index, Outline, Segment};
use crate::render::{PieceKind, RenderedText};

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

/// A token's own universal tag, or else the nearest to its C5 tag, or else its word class if that
/// is spelt as a universal tag. It is empty if there is none.
fn universal_tag<'a>(upos: &'a str, c5: &str, class: &'a str) -> &'a str {
    if !upos.is_empty() {
        return upos;
    }
    match FROM_C5.iter().find(|(start, _)| c5.starts_with(start)) {
        Some(&(_, universal)) => universal,
        None if UNIVERSAL_TAGS.contains(&class) => class,
        None => "",
    }
}

pub(super) struct Conllu {
    /// What stands for a text's id in `sent_id`, where the id has spaces.
    unspaced_ids: HashMap<String, String>,
}

impl Conllu {
    pub fn survey(index: &Index) -> Result<Conllu> {
        let ids = index.text_ids()?;
        let mut taken: HashSet<String> = ids.iter().map(|(id, _)| (*id).to_owned()).collect();
        let mut unspaced_ids = HashMap::new();
        for (id, _) in ids.iter().filter(|(id, _)| id.contains(char::is_whitespace)) {
            let mut unspaced = id.replace(char::is_whitespace, "_");
            while !taken.insert(unspaced.clone()) {
                unspaced.push('_');
            }
            unspaced_ids.insert((*id).to_owned(), unspaced);
        }
        Ok(Conllu { unspaced_ids })
    }
}

pub(super) struct Columns<'a> {
    /// For each type, its fields from FORM to DEPS.
    fields: Vec<String>,
    outline: Outline<'a>,
}

impl Format for Conllu {
    type Columns<'a> = Columns<'a>;
    type Rendered = String;

    fn open<'a>(&self, segment: &'a Segment) -> Result<Columns<'a>> {
        let names = [
            WORD,
            LEMMA,
            Role::Tag.column(),
            Role::Class.column(),
            C5,
            UPOS,
            XPOS,
            "feats",
            "deprel",
        ];
        let attributes =
            names.iter().map(|name| segment.attribute(name)).collect::<Result<Vec<_>>>()?;
        let fields = |type_id: TypeId| {
            let [word, lemma, tag, class, c5, upos, xpos, features, relation] =
                std::array::from_fn(|column| attributes[column].of(type_id));
            let universal = universal_tag(upos, c5, class);
            // A token with only a universal tag has it as its finest tag too, and it is no XPOS.
            let own = if xpos.is_empty() && tag == universal { "" } else { tag };
            // Only FORM and LEMMA may hold a space.
            let [universal, own, features, relation] = [universal, own, features, relation]
                .map(|value| value.split_whitespace().collect::<Vec<_>>().join("_"));
            let mut fields = String::new();
            for value in [word, lemma, &universal, &own, &features, "", &relation, ""] {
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
            let id = source.id(text);
            let first = source.texts.span(text).start;
            let mut new_document = id;
            let unspaced_id = self.unspaced_ids.get(id).map_or(id, String::as_str);
            source.sentences(text, |block, span| {
                let wording = source.wording(block, span)?;
                comment(&mut out, "newdoc id", std::mem::take(&mut new_document));
                comment(&mut out, "sent_id", &format!("{unspaced_id}:{}", span.start - first));
                comment(&mut out, "s", block.sentence);
                comment(&mut out, "speaker", block.speaker);
                comment(&mut out, "headings", &columns.outline.titles(block.div).join(" > "));
                write_tokens(&mut out, &wording, &columns.fields);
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

/// The `text` comment is spelt from the token lines, as the format asks: an empty token is `_`
/// there too, and what is shown between tokens is only a space.
fn write_tokens(out: &mut String, wording: &RenderedText, fields: &[String]) {
    let tokens = wording.pieces.iter().filter_map(|piece| match piece.kind {
        PieceKind::Token { type_id } => Some((&fields[type_id as usize], &piece.bytes)),
        _ => None,
    });
    let mut tokens = tokens.peekable();
    let mut text = String::new();
    let mut lines = String::new();
    let mut number = 0;
    while let Some((fields, bytes)) = tokens.next() {
        number += 1;
        let is_joined = !bytes.is_empty()
            && tokens.peek().is_some_and(|(_, next)| next.start == bytes.end && !next.is_empty());
        text.extend([fields.split('\t').nth(1).unwrap_or("_"), if is_joined { "" } else { " " }]);
        let _ =
            writeln!(lines, "{number}{fields}\t{}", if is_joined { "SpaceAfter=No" } else { "_" });
    }
    comment(out, "text", &text);
    out.extend([&lines, "\n"]);
}

fn comment(out: &mut String, name: &str, value: &str) {
    if !value.is_empty() {
        out.extend(["# ", name, " = "]);
        push_on_one_line(out, value);
        out.push('\n');
    }
}
