//! CoNLL-U. A treebank gets back its trees, contractions, MISC and comments, but not its DEPS.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

use super::{Format, Source, push_on_one_line, write_all};
use crate::corpus::contraction::{CONTRACTION, CONTRACTION_PART, parse_part};
use crate::corpus::ids::TypeId;
use crate::corpus::{DEPREL, Head, Span, WORD, record, several};
use crate::error::Result;
use crate::index::roles::{C5, LEMMA, Role, UPOS, XPOS};
use crate::index::{Attribute, Heads, Index, Outline, Segment};
use crate::render::{PieceKind, RenderedText};

const NO_SPACE: &str = "SpaceAfter=No";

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
    /// Whether the sentences that have trees have ids which can be their `sent_id`: no two alike.
    keeps_sentence_ids: bool,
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
        let mut sentence_ids = HashSet::new();
        let mut keeps_sentence_ids = true;
        for segment in index.segments().iter().filter(|segment| segment.has_trees()) {
            let (sentences, heads) = (segment.regions("s")?, segment.heads()?);
            let tags = sentences.tags()?;
            for sentence in
                (0..sentences.len()).filter(|&own| has_tree(&heads.of(sentences.span(own))))
            {
                if let Some(id) = tags.value(sentence, "n") {
                    keeps_sentence_ids &=
                        !id.contains(char::is_whitespace) && sentence_ids.insert(id);
                }
            }
        }
        Ok(Conllu { unspaced_ids, keeps_sentence_ids })
    }
}

pub(super) struct Columns<'a> {
    /// For each type, its fields from FORM to FEATS.
    fields: Vec<String>,
    relations: Attribute<'a>,
    misc: Attribute<'a>,
    contractions: Attribute<'a>,
    contraction_parts: Attribute<'a>,
    heads: Heads<'a>,
    outline: Outline<'a>,
}

impl Format for Conllu {
    type Columns<'a> = Columns<'a>;
    type Rendered = String;

    fn open<'a>(&self, segment: &'a Segment) -> Result<Columns<'a>> {
        let names =
            [WORD, LEMMA, Role::Tag.column(), Role::Class.column(), C5, UPOS, XPOS, "feats"];
        let attributes =
            names.iter().map(|name| segment.attribute(name)).collect::<Result<Vec<_>>>()?;
        let fields = |type_id: TypeId| {
            let [word, lemma, tag, class, c5, upos, xpos, features] =
                std::array::from_fn(|column| attributes[column].of(type_id));
            let universal = universal_tag(upos, c5, class);
            // A token with only a universal tag has it as its finest tag too, and it is no XPOS.
            let own = if xpos.is_empty() && tag == universal { "" } else { tag };
            // Only FORM and LEMMA may hold a space.
            let [universal, own, features] = [universal, own, features].map(without_spaces);
            let mut fields = String::new();
            for value in [word, lemma, &universal, &own, &features] {
                fields.push('\t');
                push_on_one_line(&mut fields, if value.trim().is_empty() { "_" } else { value });
            }
            fields
        };
        Ok(Columns {
            fields: (0..segment.type_count() as u32).map(fields).collect(),
            relations: segment.attribute(DEPREL)?,
            misc: segment.attribute("misc")?,
            contractions: segment.attribute(CONTRACTION)?,
            contraction_parts: segment.attribute(CONTRACTION_PART)?,
            heads: segment.heads()?,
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
                let heads = columns.heads.of(span);
                // Only a treebank's sentence has attributes that were comments.
                let sentence =
                    source.writer.passages.holding("s", span.start).filter(|_| has_tree(&heads));
                let starts_document = !new_document.is_empty();
                comment(&mut out, "newdoc id", std::mem::take(&mut new_document));
                if sentence.is_some() {
                    if starts_document {
                        for (key, value) in record::pairs(source.texts.metadata(text)) {
                            comment(&mut out, &format!("meta::{key}"), &several::shown(value));
                        }
                    }
                    let paragraph = source.writer.passages.holding("p", span.start);
                    match paragraph
                        .filter(|own| own.span.start == span.start)
                        .map(|own| record::get(own.attributes, "id"))
                    {
                        Some(Some(id)) => comment(&mut out, "newpar id", id),
                        Some(None) => out.push_str("# newpar\n"),
                        None => {}
                    }
                }
                if self.keeps_sentence_ids
                    && !block.sentence.is_empty()
                    && sentence.is_some_and(|own| own.span == span)
                {
                    comment(&mut out, "sent_id", block.sentence);
                } else {
                    comment(&mut out, "sent_id", &format!("{unspaced_id}:{}", span.start - first));
                    comment(&mut out, "s", block.sentence);
                }
                comment(
                    &mut out,
                    "speaker",
                    &Vec::from_iter(record::speakers_in(block.speaker)).join(" "),
                );
                comment(&mut out, "headings", &columns.outline.titles(block.div).join(" > "));
                for (key, value) in record::pairs(sentence.map_or("", |own| own.attributes)) {
                    if !["n", "sent_id", "text", "speaker", "newdoc", "newpar"].contains(&key) {
                        comment(&mut out, key, value);
                    }
                }
                write_tokens(&mut out, &wording, columns, span, &heads);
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

fn has_tree(heads: &[Head]) -> bool {
    heads.iter().any(|&head| head != Head::NONE)
}

fn without_spaces(value: &str) -> String {
    value.split_whitespace().collect::<Vec<_>>().join("_")
}

fn or_blank(value: &str) -> &str {
    if value.is_empty() { "_" } else { value }
}

/// The `text` comment is spelt from the token lines, as the format asks: an empty token is `_`
/// there too, and what is shown between tokens is only a space.
fn write_tokens(
    out: &mut String,
    wording: &RenderedText,
    columns: &Columns<'_>,
    span: Span,
    heads: &[Head],
) {
    let tokens = Vec::from_iter(wording.pieces.iter().filter_map(|piece| match piece.kind {
        PieceKind::Token { type_id } => Some((type_id, &piece.bytes)),
        _ => None,
    }));
    let part = |at: usize| parse_part(columns.contraction_parts.of(tokens.get(at)?.0));
    let mut text = String::new();
    let mut lines = String::new();
    let mut first = 0;
    // Each round writes what is written as one: a word, or a contraction that is whole in `span`.
    while let Some(&(first_type, _)) = tokens.get(first) {
        let is_whole =
            |&count: &usize| (0..count).all(|at| part(first + at) == Some((at + 1, count)));
        let count = part(first).map(|(_, count)| count).filter(is_whole).unwrap_or(1);
        let end = first + count;
        let last_letters = tokens[first..end].iter().rfind(|(_, bytes)| !bytes.is_empty());
        let is_joined = match tokens.get(end) {
            Some((_, next)) => {
                last_letters.is_some_and(|(_, own)| next.start == own.end && !next.is_empty())
            }
            // Only the source can say that the next sentence follows with no space.
            None => count == 1 && columns.misc.of(first_type).contains(NO_SPACE),
        };
        if count > 1 {
            let mut form = String::new();
            push_on_one_line(&mut form, or_blank(columns.contractions.of(first_type)));
            let _ = writeln!(
                lines,
                "{}-{end}\t{form}{}\t{}",
                first + 1,
                "\t_".repeat(7),
                misc("", is_joined)
            );
            text.push_str(&form);
        } else {
            text.push_str(columns.fields[first_type as usize].split('\t').nth(1).unwrap_or("_"));
        }
        text.push_str(if is_joined { "" } else { " " });
        for (at, &(type_id, _)) in (first..).zip(&tokens[first..end]) {
            let position = span.start + at as u32;
            let _ = write!(lines, "{}{}\t", at + 1, columns.fields[type_id as usize]);
            // A head that lies outside what is exported cannot be named.
            let _ = match heads[at]
                .position(position)
                .filter(|head| span.positions().contains(head))
            {
                Some(head) => {
                    write!(lines, "{}", if head == position { 0 } else { head - span.start + 1 })
                }
                None => write!(lines, "_"),
            };
            let relation = without_spaces(columns.relations.of(type_id));
            let misc = misc(columns.misc.of(type_id), is_joined && count == 1);
            lines.extend(["\t", or_blank(&relation), "\t_\t", &misc, "\n"]);
        }
        first = end;
    }
    comment(out, "text", &text);
    out.extend([&lines, "\n"]);
}

/// A token's MISC, which has `SpaceAfter=No` just if the token `is_joined` to the next.
fn misc(stored: &str, is_joined: bool) -> Cow<'_, str> {
    if stored.is_empty() {
        return if is_joined { NO_SPACE } else { "_" }.into();
    }
    let mut items = Vec::from_iter(stored.split('|').filter(|&item| is_joined || item != NO_SPACE));
    if is_joined && !items.contains(&NO_SPACE) {
        items.push(NO_SPACE);
    }
    let mut line = String::new();
    push_on_one_line(&mut line, or_blank(&items.join("|")));
    line.into()
}

fn comment(out: &mut String, name: &str, value: &str) {
    if !value.is_empty() {
        out.extend(["# ", name, " = "]);
        push_on_one_line(out, value);
        out.push('\n');
    }
}
