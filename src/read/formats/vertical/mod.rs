//! Vertical text: a token to a line with its values in columns, and tags on lines of their own.

mod boundaries;
mod columns;
mod regions;
mod tag;

use foldhash::HashSet;

use super::lines::{self, lines};
use super::type_cache::TypeCache;
use crate::corpus::schemes::{cwb, elements};
use crate::corpus::{Batch, Record, Text, limits};
use crate::input::{Source, paths};
use crate::markup::{Fault, Parsed};
use crate::read::InputKind;
use crate::read::format::{Boundaries, Format, FormatReader, Input, Purpose, head_of};
use columns::Columns;
use regions::Regions;
use tag::{Line, Tag, TagKind, decode_value};

/// The first of these that a file has marks its texts. The other is then a region like any other.
const TEXT_ELEMENTS: [&str; 2] = ["text", "doc"];

pub(super) struct Vertical;

impl Format for Vertical {
    fn recognises(&self, source: &Source, head: &str) -> bool {
        let by_name = InputKind::by_ending(&source.origin.path);
        let [mut tags, mut rows, mut words, mut others, mut markup] = [0; 5];
        for (_, line) in lines(head).take(300) {
            match Line::of(line) {
                Line::Skipped if columns::declared_in(line).is_some() => return true,
                Line::Skipped => {}
                Line::Tag(_) | Line::Tags(_) => tags += 1,
                Line::Token if line.contains("</") || line.contains("/>") => markup += 1,
                Line::Token if is_row(line.trim()) => rows += 1,
                Line::Token if line.trim().contains(char::is_whitespace) => others += 1,
                Line::Token => words += 1,
            }
            if by_name == Some(InputKind::Xml) && markup > rows {
                return false;
            }
        }
        let has_columns = rows > 0 && 10 * (others + markup) <= rows && words <= 2 * rows;
        let is_one_column = |least| tags > 0 && others + markup == 0 && words >= least;
        match by_name {
            Some(InputKind::Vertical) => markup <= rows + words,
            // TEI may be laid out with a short line of text between its tags.
            Some(InputKind::Xml) => has_columns || is_one_column(20.max(tags)),
            _ => !paths::is_markdown(&source.origin.path) && (has_columns || is_one_column(2)),
        }
    }

    fn new_reader(&self) -> Box<dyn FormatReader> {
        Box::<VerticalReader>::default()
    }

    fn boundaries(&self, head: &str) -> Option<Box<dyn Boundaries>> {
        Some(Box::new(boundaries::TextTags::new(text_element(head))))
    }
}

#[derive(Default)]
struct VerticalReader {
    known_lines: TypeCache,
}

impl FormatReader for VerticalReader {
    fn read(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        lines::refuse_binary(input.text)?;
        let given = &input.settings.options.attributes;
        let columns = Columns::of(input.head, given)?;
        faults.extend(columns.note(input.head).filter(|_| input.starts_file));
        self.known_lines.enter(format!("{columns:?}"));
        let mut file = File {
            batch,
            known_lines: &mut self.known_lines,
            columns,
            text_element: text_element(input.head),
            text: None,
            keys: Vec::new(),
            is_text_implied: false,
            decoded_attributes: HashSet::default(),
            around_texts: Vec::new(),
            regions: Regions::default(),
            attributes: Record::default(),
            is_glued: false,
            first_long_row: None,
            first_broken_tag: None,
        };
        for (offset, line) in lines(input.text) {
            match Line::of(line) {
                Line::Token => file.token(line, offset)?,
                Line::Skipped if given.is_empty() => {
                    file.follow_declaration(line, input.text, offset)?
                }
                other => {
                    for tag in other.tags() {
                        file.tag(tag, offset)?;
                    }
                }
            }
        }
        file.end_text()?;
        faults.extend(file.warnings());
        Ok(Purpose::OwnTexts)
    }
}

/// Prose may have tabs too, but has many more spaces.
fn is_row(line: &str) -> bool {
    line.contains('\t') && line.split('\t').take(2).all(|value| value.matches(' ').count() < 3)
}

fn text_element(head: &str) -> Option<&'static str> {
    let in_line =
        |line| Line::of(line).tags().iter().find_map(|tag| text_element_named(tag.name, None));
    lines(head).find_map(|(_, line)| in_line(line))
}

/// `name`, if it marks texts in a file whose texts are marked by `known`.
fn text_element_named(name: &str, known: Option<&'static str>) -> Option<&'static str> {
    TEXT_ELEMENTS
        .into_iter()
        .find(|&element| element == name && known.is_none_or(|known| known == name))
}

fn element_name(name: &str) -> &str {
    match name {
        "sentence" => "s",
        "paragraph" => "p",
        _ => elements::plain_name(name),
    }
}

struct File<'a> {
    batch: &'a mut Batch,
    known_lines: &'a mut TypeCache,
    columns: Columns,
    text_element: Option<&'static str>,
    /// The text that is open.
    text: Option<Text>,
    /// Its keys and values so far.
    keys: Vec<(String, String)>,
    /// Whether it has had no start tag, but only tags such as `<text_id A1>`.
    is_text_implied: bool,
    /// The names of the tags that were read as attributes, whose end tags mean nothing.
    decoded_attributes: HashSet<String>,
    /// Start tags outside any text, such as `<corpus>`. Each text in one gets a region of it.
    around_texts: Vec<u32>,
    regions: Regions,
    attributes: Record,
    is_glued: bool,
    first_long_row: Option<usize>,
    first_broken_tag: Option<usize>,
}

impl File<'_> {
    #[inline]
    fn token(&mut self, line: &str, offset: usize) -> Parsed<()> {
        if self.text.is_none() {
            self.text = Some(Text::default());
            for tag in std::mem::take(&mut self.around_texts) {
                self.regions.open(self.batch, tag, Some(offset));
            }
        }
        let is_spaced = !std::mem::take(&mut self.is_glued);
        let types = &mut self.batch.types;
        let parse = || self.columns.parse(line, is_spaced, offset, types);
        let key = self.known_lines.key([line, ""]);
        self.batch.tokens.push(self.known_lines.get_or_parse(&key, is_spaced, parse)?);
        if self.first_long_row.is_none() && self.columns.has_extra_values(line) {
            self.first_long_row = Some(offset);
        }
        if line.starts_with('<') && line.split('\t').next().is_some_and(|word| word.contains("=\""))
        {
            self.first_broken_tag.get_or_insert(offset);
        }
        Ok(())
    }

    fn tag(&mut self, tag: &Tag<'_>, offset: usize) -> Parsed<()> {
        if tag.name == "g" && tag.kind == TagKind::Empty {
            self.is_glued = true;
            return Ok(());
        }
        if self.read_decoded_attribute(tag, offset)? {
            return Ok(());
        }
        tag.decode_attributes(&mut self.attributes, !self.columns.is_own_export, offset)?;
        if let Some(element) = text_element_named(tag.name, self.text_element) {
            self.text_element = Some(element);
            return self.text_tag(tag.kind, offset);
        }
        let name = element_name(if self.columns.is_own_export {
            cwb::unreserved(tag.name)
        } else {
            tag.name
        });
        if self.text.is_none() {
            return self.tag_between_texts(name, tag.kind, offset);
        }
        if tag.kind != TagKind::End {
            let tag = self.batch.intern_tag(name, self.attributes.packed());
            self.regions.open(self.batch, tag, Some(offset));
        }
        if tag.kind != TagKind::Start {
            self.regions.close(self.batch, name, offset);
        }
        Ok(())
    }

    /// Changes the columns, if `line` is a comment that declares others. It is at `offset` in `file`.
    fn follow_declaration(&mut self, line: &str, file: &str, offset: usize) -> Parsed<()> {
        if self.columns.are_changed_by(line) {
            self.columns = Columns::of(head_of(&file[offset..]), &[]).map_err(|mut fault| {
                fault.offset += offset;
                fault
            })?;
            self.known_lines.enter(format!("{:?}", self.columns));
        }
        Ok(())
    }

    /// Reads a tag such as `<s_id 7>` as an attribute of the element that has just started, if one
    /// has. Returns whether that was all there is to do with the tag.
    fn read_decoded_attribute(&mut self, tag: &Tag<'_>, offset: usize) -> Parsed<bool> {
        let Some((element, attribute)) = tag.as_decoded_attribute() else { return Ok(false) };
        if tag.kind != TagKind::Start {
            return Ok(tag.kind == TagKind::End && self.decoded_attributes.contains(tag.name));
        }
        lines::check_value(attribute, tag.attributes, offset)?;
        let value = decode_value(tag.attributes, attribute != "id");
        if text_element_named(element, self.text_element).is_some() {
            let needs_text = self.text.is_none() || (self.is_text_implied && self.has_tokens());
            if needs_text && !value.is_empty() {
                self.start_text()?;
                self.is_text_implied = true;
            } else if self.text.is_none() || self.has_tokens() {
                return Ok(false);
            }
            self.keys.push((attribute.to_owned(), value));
        } else if tag.attributes.is_empty()
            || !self.regions.add_attribute(self.batch, element_name(element), attribute, &value)
        {
            return Ok(false);
        }
        if !self.decoded_attributes.contains(tag.name) {
            self.decoded_attributes.insert(tag.name.to_owned());
        }
        Ok(true)
    }

    /// Whether the open text has a token yet.
    fn has_tokens(&self) -> bool {
        self.batch.position() > self.batch.texts.last().map_or(0, |last| last.tokens.end)
    }

    fn start_text(&mut self) -> Parsed<()> {
        self.end_text()?;
        self.text = Some(Text::default());
        for &tag in &self.around_texts {
            self.regions.open(self.batch, tag, None);
        }
        Ok(())
    }

    fn text_tag(&mut self, kind: TagKind, offset: usize) -> Parsed<()> {
        if kind == TagKind::End {
            if self.text.is_none() {
                self.regions.note_stray(offset);
            }
            return self.end_text();
        }
        // `<text>` may come after its own `<text_id A1>`.
        if !std::mem::take(&mut self.is_text_implied) || self.has_tokens() {
            self.start_text()?;
        }
        self.keys.extend(self.attributes.iter().map(|(key, value)| (key.into(), value.into())));
        if kind == TagKind::Empty { self.end_text() } else { Ok(()) }
    }

    fn tag_between_texts(&mut self, name: &str, kind: TagKind, offset: usize) -> Parsed<()> {
        let count = self.around_texts.len();
        if kind != TagKind::Empty {
            self.around_texts.retain(|&tag| self.batch.name_of(tag) != name);
        }
        match kind {
            TagKind::Start if count >= limits::NESTING => return regions::too_deep(offset),
            TagKind::Start => {
                self.around_texts.push(self.batch.intern_tag(name, self.attributes.packed()));
            }
            TagKind::End if self.around_texts.len() == count => self.regions.note_stray(offset),
            TagKind::End | TagKind::Empty => {}
        }
        Ok(())
    }

    fn end_text(&mut self) -> Parsed<()> {
        if let Some(mut text) = self.text.take() {
            if let Some(place) =
                self.keys.iter().position(|(key, _)| key == "id" || key == "xml:id")
            {
                text.id = self.keys.remove(place).1;
            }
            lines::describe_all(&mut text, self.keys.drain(..), "the text's tag");
            lines::derive_year(&mut text);
            self.regions.end_text(self.batch)?;
            if self.columns.is_untagged() {
                super::untagged::count_as_untagged(self.batch, &mut text);
            }
            self.batch.push_text(text);
        }
        self.is_glued = false;
        self.is_text_implied = false;
        Ok(())
    }

    fn warnings(&self) -> impl Iterator<Item = Fault> {
        let stray = self.regions.first_stray.map(|offset| {
            let cause = "this tag has no partner in its text, and later ones may have none; such an \
                end tag is ignored, and such a start tag holds until the next of its name";
            Fault::warning("unpaired-tag", offset, cause)
        });
        let long_row = self.first_long_row.map(|offset| {
            let cause = format!(
                "this line has more values than the file's {} columns, and later ones may have; \
                 those are left out, unless the option `attributes` names them",
                self.columns.len()
            );
            Fault::warning("extra-columns", offset, cause)
        });
        let broken_tag = self.first_broken_tag.map(|offset| {
            Fault::warning(
                "broken-tag",
                offset,
                "this line is not one whole tag, so it is read as a token, and so is any like it",
            )
        });
        stray.into_iter().chain(long_row).chain(broken_tag)
    }
}
