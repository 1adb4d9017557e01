//! A table as a stream of Arrow's C interface, a batch at a time.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::builder::{ListBuilder, StringBuilder};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{
    ArrayRef, BooleanArray, Float64Array, Int64Array, LargeStringArray, NullArray, RecordBatch,
    RecordBatchIterator,
};
use arrow_schema::{ArrowError, Field, Schema};

use super::column::{Kind, Values};

const ROWS_IN_A_BATCH: usize = 1 << 17;
/// A list of strings has 32-bit offsets. Passing them would panic across the C interface, and abort.
const MOST_LIST_BYTES: usize = i32::MAX as usize;

pub(super) fn stream(columns: Arc<Vec<Values>>, rows: usize) -> FFI_ArrowArrayStream {
    let field =
        |column: &Values| Field::new(&column.name, array(column, 0..0).data_type().clone(), true);
    let schema = Arc::new(Schema::new(columns.iter().map(field).collect::<Vec<_>>()));
    let of_batches = schema.clone();
    let batches = batch_rows(&columns, rows).into_iter().map(move |rows| {
        if list_bytes(&columns, rows.clone()) > MOST_LIST_BYTES {
            return Err(ArrowError::MemoryError("one row's headings are over 2 GiB".into()));
        }
        let arrays = columns.iter().map(|column| array(column, rows.clone())).collect();
        RecordBatch::try_new(of_batches.clone(), arrays)
    });
    FFI_ArrowArrayStream::new(Box::new(RecordBatchIterator::new(batches, schema)))
}

/// The bytes that these rows have in lists of strings, or a little more.
fn list_bytes(columns: &[Values], rows: Range<usize>) -> usize {
    let lists = columns.iter().filter(|column| column.kind == Kind::Texts);
    lists.map(|column| column.text_bytes(rows.clone())).sum()
}

/// Divides the rows into batches, each of one row or with lists that fit their offsets.
fn batch_rows(columns: &[Values], rows: usize) -> Vec<Range<usize>> {
    let mut batches = Vec::new();
    let mut start = 0;
    while start < rows {
        let mut count = ROWS_IN_A_BATCH.min(rows - start);
        while count > 1 && list_bytes(columns, start..start + count) > MOST_LIST_BYTES {
            count /= 2;
        }
        batches.push(start..start + count);
        start += count;
    }
    batches
}

fn array(column: &Values, rows: Range<usize>) -> ArrayRef {
    let present = rows.clone().map(|row| column.is_present[row].then_some(row));
    match column.kind {
        Kind::Unknown => Arc::new(NullArray::new(rows.len())),
        Kind::Bool => {
            Arc::new(BooleanArray::from_iter(present.map(|row| Some(column.integers[row?] != 0))))
        }
        Kind::Integer => {
            Arc::new(Int64Array::from_iter(present.map(|row| Some(column.integers[row?]))))
        }
        Kind::Real => {
            Arc::new(Float64Array::from_iter(present.map(|row| Some(column.reals[row?]))))
        }
        Kind::Text | Kind::Json => {
            Arc::new(LargeStringArray::from_iter(rows.map(|row| column.text(row))))
        }
        Kind::Texts => {
            let parse = |row| serde_json::from_str::<Vec<Option<String>>>(column.text(row)?).ok();
            let mut lists = ListBuilder::new(StringBuilder::new());
            lists.extend(rows.map(parse));
            Arc::new(lists.finish())
        }
    }
}
