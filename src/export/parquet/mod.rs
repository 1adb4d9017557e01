//! Parquet: a row for each token, with its place and its text's metadata beside it.

mod chunk;

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use parquet::basic::{Compression, Encoding, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{BoolType, Int32Type};
use parquet::errors::ParquetError;
use parquet::file::properties::{WriterProperties, WriterPropertiesPtr};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::{SchemaDescriptor, Type};

use super::{Format, Names, Source};
use crate::corpus::Span;
use crate::corpus::ids::TextId;
use crate::error::{Error, Result};
use crate::index::{Attribute, Index, Outline, Segment};
use crate::query::keys::{Speakers, speaker_keys, text_keys, text_value};
use chunk::{Chunk, Runs};

pub(super) struct Parquet {
    columns: Vec<Column>,
    schema: SchemaDescriptor,
    properties: WriterPropertiesPtr,
}

enum Column {
    Position,
    Punctuation,
    Token(String),
    Sentence,
    Headings,
    Text(String),
    Speaker(String),
}

/// Tokens that differ only in their own attributes.
struct Stretch<'a> {
    text: TextId,
    span: Span,
    sentence: &'a str,
    speaker: &'a str,
    div: Option<usize>,
}

pub(super) struct Columns<'a> {
    segment: &'a Segment,
    outline: Outline<'a>,
}

fn encoding_error(error: ParquetError) -> Error {
    Error::io(Path::new("the Parquet file"))(io::Error::other(error))
}

impl Parquet {
    pub fn survey(index: &Index) -> Result<Parquet> {
        let mut columns = vec![
            ("text".to_owned(), Column::Text("id".into())),
            ("position".to_owned(), Column::Position),
            ("s".to_owned(), Column::Sentence),
            ("headings".to_owned(), Column::Headings),
            ("punctuation".to_owned(), Column::Punctuation),
        ];
        columns.extend(
            index
                .attribute_names()
                .into_iter()
                .map(|name| (name.to_owned(), Column::Token(name.into()))),
        );
        let text_keys = text_keys(index)?.into_iter().filter(|&key| key != "id");
        columns.extend(text_keys.map(|key| (key.to_owned(), Column::Text(key.into()))));
        columns.extend(
            speaker_keys(index)?
                .into_iter()
                .map(|key| (format!("speaker_{key}"), Column::Speaker(key.into()))),
        );

        let mut names = Names::in_any_script();
        let field = |(name, column): &(String, Column)| {
            let name = names.claim(name);
            let (physical, repetition) = match column {
                Column::Position => (Physical::INT32, Repetition::REQUIRED),
                Column::Punctuation => (Physical::BOOLEAN, Repetition::REQUIRED),
                Column::Token(_) => (Physical::BYTE_ARRAY, Repetition::REQUIRED),
                _ => (Physical::BYTE_ARRAY, Repetition::OPTIONAL),
            };
            let logical = (physical == Physical::BYTE_ARRAY).then_some(LogicalType::String);
            Type::primitive_type_builder(&name, physical)
                .with_repetition(repetition)
                .with_logical_type(logical)
                .build()
                .map(Arc::new)
        };
        let fields = columns
            .iter()
            .map(field)
            .collect::<parquet::errors::Result<_>>()
            .map_err(encoding_error)?;
        let schema = Type::group_type_builder("token")
            .with_fields(fields)
            .build()
            .map_err(encoding_error)?;
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_dictionary_enabled(false)
            .set_offset_index_disabled(true)
            .set_statistics_enabled(parquet::file::properties::EnabledStatistics::Chunk)
            .set_column_encoding("position".into(), Encoding::DELTA_BINARY_PACKED);
        Ok(Parquet {
            columns: columns.into_iter().map(|(_, column)| column).collect(),
            schema: SchemaDescriptor::new(Arc::new(schema)),
            properties: Arc::new(properties.build()),
        })
    }
}

impl Format for Parquet {
    type Columns<'a> = Columns<'a>;
    /// One row group; empty if the texts have nothing to export.
    type Rendered = Vec<Chunk>;

    fn open<'a>(&self, segment: &'a Segment) -> Result<Columns<'a>> {
        Ok(Columns { segment, outline: segment.outline()? })
    }

    fn render(
        &self,
        source: &Source<'_>,
        columns: &Columns<'_>,
        texts: Range<usize>,
    ) -> Result<Vec<Chunk>> {
        let mut stretches = Vec::new();
        let mut types = Vec::with_capacity(
            texts.clone().map(|text| source.texts.span(text).len() as usize).sum(),
        );
        for text in texts {
            source.sentences(text, |block, span| {
                stretches.push(Stretch {
                    text,
                    span,
                    sentence: block.sentence,
                    speaker: block.speaker,
                    div: block.div,
                });
                source.writer.passages.tokens.view(span).map(|tokens| types.extend(tokens.iter()))
            })?;
        }
        let distinct = DistinctTypes::of(&types, columns.segment.type_count());
        let render = |(column, descriptor): (&Column, &Arc<_>)| {
            let descriptor = Arc::clone(descriptor);
            let chunk = match column {
                Column::Position => {
                    let mut positions = Vec::with_capacity(types.len());
                    for stretch in &stretches {
                        let first = source.texts.span(stretch.text).start;
                        positions.extend(
                            stretch.span.positions().map(|position| (position - first) as i32),
                        );
                    }
                    Chunk::of_values::<Int32Type>(descriptor, &self.properties, &positions)
                }
                Column::Punctuation => {
                    let flags = types.iter().map(|&type_id| {
                        source.writer.passages.flags[type_id as usize].is_punctuation()
                    });
                    Chunk::of_values::<BoolType>(
                        descriptor,
                        &self.properties,
                        &flags.collect::<Vec<_>>(),
                    )
                }
                Column::Token(name) => {
                    token_chunk(descriptor, &columns.segment.attribute(name)?, &distinct)
                }
                _ => {
                    Chunk::of_runs(descriptor, &runs(column, &stretches, source, &columns.outline))
                }
            };
            chunk.map_err(encoding_error)
        };
        self.columns
            .iter()
            .zip(self.schema.columns())
            .filter(|_| !types.is_empty())
            .map(render)
            .collect()
    }

    fn write(
        &self,
        out: &mut (dyn Write + Send),
        groups: impl Iterator<Item = Vec<Chunk>>,
    ) -> io::Result<()> {
        let write = || {
            let mut file = SerializedFileWriter::new(
                BufWriter::new(out),
                self.schema.root_schema_ptr(),
                self.properties.clone(),
            )?;
            for chunks in groups.filter(|chunks| !chunks.is_empty()) {
                let mut group = file.next_row_group()?;
                chunks
                    .into_iter()
                    .try_for_each(|chunk| group.append_column(&chunk.bytes, chunk.summary))?;
                group.close()?;
            }
            file.into_inner()
        };
        let unwrap_io = |error| match error {
            ParquetError::External(cause) => {
                cause.downcast().map_or_else(io::Error::other, |cause| *cause)
            }
            other => io::Error::other(other),
        };
        write().map_err(unwrap_io)?.flush()
    }
}

/// A row group's tokens by its own few types, so that each attribute is looked up once for a type.
struct DistinctTypes {
    /// In the segment's order, so that its columns are read from start to end.
    types: Vec<u32>,
    /// Each token's place in `types`.
    by_token: Vec<u32>,
}

impl DistinctTypes {
    fn of(tokens: &[u32], type_count: usize) -> DistinctTypes {
        let mut places = vec![0; type_count];
        tokens.iter().for_each(|&type_id| places[type_id as usize] = 1);
        let mut types = Vec::new();
        for (type_id, place) in (0..).zip(&mut places).filter(|(_, place)| **place != 0) {
            *place = types.len() as u32;
            types.push(type_id);
        }
        DistinctTypes {
            types,
            by_token: tokens.iter().map(|&type_id| places[type_id as usize]).collect(),
        }
    }
}

fn token_chunk(
    descriptor: parquet::schema::types::ColumnDescPtr,
    attribute: &Attribute<'_>,
    distinct: &DistinctTypes,
) -> parquet::errors::Result<Chunk> {
    let values = Vec::from_iter(
        distinct.types.iter().map(|&type_id| attribute.by_type.get(type_id as usize) as usize),
    );
    let mut entry_of_value = vec![0; attribute.values.len()];
    values.iter().for_each(|&value| entry_of_value[value] = 1);
    let mut dictionary = Vec::new();
    for (value, entry) in entry_of_value.iter_mut().enumerate().filter(|(_, entry)| **entry != 0) {
        *entry = dictionary.len() as u32;
        dictionary.push(attribute.values.get(value));
    }
    let entry_of_type = Vec::from_iter(values.iter().map(|&value| entry_of_value[value]));
    let entries =
        Vec::from_iter(distinct.by_token.iter().map(|&place| entry_of_type[place as usize]));
    Chunk::of_entries(descriptor, &dictionary, &entries)
}

fn runs(
    column: &Column,
    stretches: &[Stretch<'_>],
    source: &Source<'_>,
    outline: &Outline<'_>,
) -> Runs {
    let are_alike = |one: &Stretch, next: &Stretch| match column {
        Column::Text(_) => one.text == next.text,
        // An empty string points at no memory, which makes `memcmp` very slow under AVX-512.
        Column::Speaker(_) if one.speaker.is_empty() => {
            one.text == next.text && next.speaker.is_empty()
        }
        Column::Speaker(_) => one.text == next.text && one.speaker == next.speaker,
        Column::Headings => one.div == next.div,
        _ => false,
    };
    let mut runs = Runs::default();
    let mut speakers = Speakers::new(source.texts);
    for alike in stretches.chunk_by(are_alike) {
        let (&Stretch { text, sentence, speaker, div, .. }, count) =
            (&alike[0], alike.iter().map(|stretch| stretch.span.len()).sum());
        match column {
            Column::Text(key) => {
                runs.push(text_value(source.index, source.at(text), &source.texts, key), count)
            }
            Column::Speaker(_) if speaker.is_empty() => runs.push("", count),
            Column::Speaker(key) => runs.push(&speakers.value(text, speaker, key), count),
            Column::Headings => runs.push(&outline.titles(div).join(" > "), count),
            _ => runs.push(sentence, count),
        }
    }
    runs
}
