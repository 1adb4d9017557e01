//! Tantivy's part of the manifest: the fields of its documents, and its list of segments.

use serde_json::{Value, json};
use tantivy::IndexSettings;
use tantivy::schema::{Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::store::Compressor;

/// The token attributes that are fields too. Their terms have no case.
pub(crate) const TOKEN_FIELDS: [&str; 3] = ["word", "hw", "c5"];
/// The words and headwords of a section's headings. They follow the token fields in the schema.
pub(in crate::index) const HEADING_FIELDS: [&str; 2] = ["heading_word", "heading_hw"];

pub(in crate::index) fn schema() -> Schema {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer("whitespace")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut builder = Schema::builder();
    for name in TOKEN_FIELDS.iter().chain(&HEADING_FIELDS) {
        builder.add_text_field(name, TextOptions::default().set_indexing_options(indexing.clone()));
    }
    builder.build()
}

pub(in crate::index) fn field(number: usize) -> Field {
    Field::from_field_id(number as u32)
}

/// Tantivy's part of `meta.json`. Naming our extensions stops a stock writer from altering the index.
pub(super) fn meta<'a>(
    segments: impl Iterator<Item = (&'a str, u32)>,
    extensions: &[&str],
) -> Value {
    let settings =
        IndexSettings { docstore_compression: Compressor::None, ..IndexSettings::default() };
    let segment =
        |(id, documents)| json!({ "segment_id": id, "max_doc": documents, "deletes": null });
    json!({
        "index_settings": settings,
        "persisted_custom_extensions": extensions,
        "segments": segments.map(segment).collect::<Vec<_>>(),
        "schema": schema(),
        "opstamp": 0,
    })
}
