//! CoNLL-U and CoNLL-U Plus: a block of comments and token lines for each sentence.

mod boundaries;
mod columns;
mod sentence;

use super::lines::{self, check_value, clean, is_blank, lines};
use super::type_cache::TypeCache;
use crate::corpus::{Batch, Record, Text};
use crate::input::Source;
use crate::markup::{Fault, Parsed};
use crate::read::InputKind;
use crate::read::format::{Boundaries, Format, FormatReader, Input, Purpose};
use columns::{Columns, Id};
use sentence::Tree;

pub(super) struct Conllu;

impl Format for Conllu {
    fn recognises(&self, source: &Source, head: &str) -> bool {
        let by_name = InputKind::by_ending(&source.origin.path);
        let mut has_comment = false;
        for (_, line) in lines(head).filter(|(_, line)| !is_blank(line)) {
            match Comment::of(line) {
                Some(Comment::Columns(_)) => return true,
                Some(_) => has_comment = true,
                None if line.trim_start().starts_with('<') => return false,
                None => {
                    let values: Vec<&str> = line.trim().split('\t').collect();
                    let is_row = values.len() == 10 && Id::parse(values[0]).is_some();
                    // Korp's vertical text may have the same ten columns.
                    let is_vertical = by_name == Some(InputKind::Vertical) && !has_comment;
                    return by_name == Some(InputKind::Conllu) || (is_row && !is_vertical);
                }
            }
        }
        by_name == Some(InputKind::Conllu)
    }

    fn new_reader(&self) -> Box<dyn FormatReader> {
        Box::<ConlluReader>::default()
    }

    fn boundaries(&self, _: &str) -> Option<Box<dyn Boundaries>> {
        Some(Box::<boundaries::Documents>::default())
    }
}

#[derive(Default)]
struct ConlluReader {
    known_lines: TypeCache,
}

impl FormatReader for ConlluReader {
    fn read(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        lines::refuse_binary(input.text)?;
        self.known_lines.enter(String::new());
        let mut file = File {
            batch,
            known_lines: &mut self.known_lines,
            columns: Columns::default(),
            text: None,
            metadata: Vec::new(),
            comments: Vec::new(),
            open: Vec::new(),
            speaker: "",
            values: Vec::new(),
            multiword: None,
            tree: Tree::default(),
            has_broken_tree: false,
            last_id: 0,
            key: String::new(),
            faults,
        };
        for (offset, line) in lines(input.text) {
            match Comment::of(line) {
                Some(comment) => file.comment(comment, line, offset)?,
                None if is_blank(line) => file.end_sentence()?,
                None => file.row(line, offset)?,
            }
        }
        file.end_sentence()?;
        file.end_text();
        Ok(Purpose::OwnTexts)
    }
}

#[derive(Clone, Copy)]
enum Comment<'a> {
    Columns(&'a str),
    /// These two have an id, which may be empty.
    Document(&'a str),
    Paragraph(&'a str),
    Sentence(&'a str),
    Speaker(&'a str),
    Metadata(&'a str, &'a str),
    /// With all that follows its `#`.
    Other(&'a str),
}

impl<'a> Comment<'a> {
    #[inline]
    fn of(line: &'a str) -> Option<Comment<'a>> {
        let comment = line.strip_prefix('#')?;
        // Where the first column is the form, a token may start with `#`.
        if !comment.starts_with(' ') && comment.contains('\t') && !comment.contains(" = ") {
            return None;
        }
        let (key, value) = comment.split_once('=').unwrap_or((comment, ""));
        let value = value.trim();
        Some(match key.trim() {
            "global.columns" => Comment::Columns(value),
            "newdoc" | "newdoc id" | "newdoc_id" => Comment::Document(value),
            "newpar" | "newpar id" | "newpar_id" => Comment::Paragraph(value),
            "sent_id" => Comment::Sentence(value),
            "speaker" | "speaker_id" => Comment::Speaker(value),
            key => key
                .strip_prefix("meta::")
                .map_or(Comment::Other(comment), |key| Comment::Metadata(key, value)),
        })
    }
}

/// A range line, and the words of it that have come.
struct Multiword<'a> {
    range: Vec<&'a str>,
    words: Vec<Vec<&'a str>>,
    last_id: u32,
    offset: usize,
}

struct File<'a, 'b> {
    batch: &'b mut Batch,
    known_lines: &'b mut TypeCache,
    faults: &'b mut Vec<Fault>,
    columns: Columns,
    text: Option<Text>,
    /// The keys and values of the open text's `meta::` comments.
    metadata: Vec<(&'a str, &'a str)>,
    /// The comments before the next sentence.
    comments: Vec<Comment<'a>>,
    /// The names and places of the open regions, the outermost first.
    open: Vec<(&'static str, usize)>,
    speaker: &'a str,
    /// The values of the last row.
    values: Vec<&'a str>,
    multiword: Option<Multiword<'a>>,
    tree: Tree<'a>,
    has_broken_tree: bool,
    last_id: u32,
    key: String,
}

impl<'a> File<'a, '_> {
    fn comment(&mut self, comment: Comment<'a>, line: &str, offset: usize) -> Parsed<()> {
        match comment {
            Comment::Columns(names) => {
                self.end_sentence()?;
                self.columns = Columns::named(names, offset)?;
                self.known_lines.enter(format!("global.columns {names}"));
            }
            _ => self.comments.push(comment),
        }
        check_value("", line, offset)
    }

    fn row(&mut self, line: &'a str, offset: usize) -> Parsed<()> {
        let id = self.columns.split(line, offset, &mut self.values)?;
        if let Some(Id::Word(first) | Id::Range(first, _)) = id {
            // Files that are joined, or passed through a spreadsheet, lose their blank lines.
            if first == 1 && self.last_id > 0 {
                self.end_sentence()?;
            }
            if first != self.last_id + 1
                && self.faults.iter().all(|fault| fault.code != "token-ids-out-of-order")
            {
                let cause = "the ids of this sentence, and perhaps of later ones, do not count up from 1; a line may be lost";
                self.faults.push(Fault::warning("token-ids-out-of-order", offset, cause));
            }
            self.last_id = first.saturating_sub(u32::from(id != Some(Id::Word(first))));
        }
        if self.open.last().is_none_or(|&(name, _)| name != "s") {
            self.start_sentence();
        } else if self.columns.starts_paragraph(&self.values) {
            self.end_finished_multiword(id)?;
            self.start_paragraph_in_sentence();
        }
        match (id, &mut self.multiword) {
            (Some(Id::EmptyNode), _) => Ok(()),
            (Some(Id::Word(id)), Some(multiword)) if id <= multiword.last_id => {
                multiword.words.push(self.values.clone());
                self.tree.add(Some(id), self.columns.head(&self.values), offset);
                Ok(())
            }
            (Some(Id::Range(_, last_id)), _) => {
                self.end_multiword()?;
                self.multiword = Some(Multiword {
                    range: self.values.clone(),
                    words: Vec::new(),
                    last_id,
                    offset,
                });
                Ok(())
            }
            (Some(Id::Word(id)), _) => self.word(Some(id), offset),
            (None, _) => self.word(None, offset),
        }
    }

    fn word(&mut self, id: Option<u32>, offset: usize) -> Parsed<()> {
        self.end_multiword()?;
        self.tree.add(id, self.columns.head(&self.values), offset);
        let (columns, values, types) = (&self.columns, &self.values, &mut self.batch.types);
        columns.write_key(values, &mut self.key);
        let parse = || columns.parse(values, offset, types);
        let key = self.known_lines.key([&self.key, ""]);
        let type_id = self.known_lines.get_or_parse(&key, columns.is_spaced(values), parse)?;
        self.batch.tokens.push(type_id);
        Ok(())
    }

    fn end_multiword(&mut self) -> Parsed<()> {
        let Some(Multiword { range, words, offset, .. }) = self.multiword.take() else {
            return Ok(());
        };
        let types = &mut self.batch.types;
        if words.is_empty() {
            // With no line for any of its words, the range is all that there is of them.
            self.batch.tokens.push(self.columns.parse(&range, offset, types)?);
            self.tree.add(Some(u32::MAX), "", offset);
        } else {
            self.batch
                .tokens
                .extend(self.columns.parse_contraction(&range, &words, offset, types)?);
        }
        Ok(())
    }

    /// Ends the multiword token, unless the row with this id is one of its words.
    fn end_finished_multiword(&mut self, id: Option<Id>) -> Parsed<()> {
        match (id, &self.multiword) {
            (Some(Id::Word(id)), Some(multiword)) if id <= multiword.last_id => Ok(()),
            _ => self.end_multiword(),
        }
    }

    /// A paragraph that starts inside a sentence overlaps it, and holds the sentences after it.
    fn start_paragraph_in_sentence(&mut self) {
        let here = self.batch.position();
        if self.open.iter().any(|&(_, region)| self.batch.regions[region].span.start == here) {
            return;
        }
        if self.open[0].0 == "p" {
            self.batch.close_region(self.open.remove(0).1);
        }
        let tag = self.batch.intern_tag("p", "");
        self.open.insert(0, ("p", self.batch.open_region(tag, 0)));
        // The next sentence starts a new utterance, inside this paragraph.
        self.speaker = "";
    }

    fn start_sentence(&mut self) {
        let comments = std::mem::take(&mut self.comments);
        let (mut sentence, mut speaker, mut others) = ("", "", Vec::new());
        let mut paragraph = self.columns.starts_paragraph(&self.values).then_some("");
        for comment in &comments {
            if let Comment::Document(id) = comment {
                self.start_text(&clean(id));
            }
        }
        self.text.get_or_insert_default();
        for comment in comments {
            match comment {
                Comment::Paragraph(id) => paragraph = Some(id),
                Comment::Sentence(id) => sentence = id,
                Comment::Speaker(id) => speaker = id,
                Comment::Metadata(key, value) => self.metadata.push((key, value)),
                Comment::Other(comment) => others.push(comment),
                _ => {}
            }
        }
        if let Some(id) = paragraph {
            self.close(&["p", "u"]);
            self.open("p", "id", id);
        }
        if std::mem::replace(&mut self.speaker, speaker) != speaker {
            self.close(&["u"]);
        }
        if !speaker.is_empty() && self.open.last().is_none_or(|&(name, _)| name != "u") {
            self.open("u", "who", speaker);
        }
        self.open_with("s", &sentence::attributes(sentence, &others));
    }

    fn end_sentence(&mut self) -> Parsed<()> {
        self.end_multiword()?;
        let offset = self.tree.offset;
        if !self.tree.finish(self.batch) && !std::mem::replace(&mut self.has_broken_tree, true) {
            let cause = "the tree of this sentence, and perhaps of later ones, has a cycle or a HEAD that is no other word of it; those edges are left out";
            self.faults.push(Fault::warning("broken-tree", offset, cause));
        }
        self.close(&["s"]);
        self.last_id = 0;
        Ok(())
    }

    fn start_text(&mut self, id: &str) {
        if id.is_empty() || self.text.as_ref().is_none_or(|text| text.id != id) {
            self.end_text();
            self.text = Some(Text { id: id.to_owned(), ..Text::default() });
        }
    }

    fn end_text(&mut self) {
        self.close(&["p", "u"]);
        if let Some(mut text) = self.text.take() {
            let pairs = self.metadata.drain(..).map(|(key, value)| (clean(key), clean(value)));
            lines::describe_all(&mut text, pairs, "a meta:: comment");
            lines::derive_year(&mut text);
            self.batch.push_text(text);
        }
    }

    fn open(&mut self, name: &'static str, attribute: &str, value: &str) {
        let mut attributes = Record::default();
        attributes.offer(attribute, &clean(value));
        self.open_with(name, &attributes);
    }

    fn open_with(&mut self, name: &'static str, attributes: &Record) {
        let tag = self.batch.intern_tag(name, attributes.packed());
        self.open.push((name, self.batch.open_region(tag, self.open.len())));
    }

    /// Closes the innermost regions, as far as they have one of these names.
    fn close(&mut self, names: &[&str]) {
        while let Some((_, region)) = self.open.pop_if(|(name, _)| names.contains(name)) {
            self.batch.close_region(region);
        }
    }
}
