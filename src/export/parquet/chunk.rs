//! One column of one row group, encoded apart from the file so that threads share nothing.
//!
//! The index has numbered its strings already, so their dictionary pages are written here. The
//! crate's own encoder would hash each token's value again, once for every column of metadata.

use bytes::Bytes;
use parquet::basic::{Compression, Encoding};
use parquet::column::page::{CompressedPage, Page, PageWriter};
use parquet::column::writer::{ColumnCloseResult, get_column_writer, get_typed_column_writer};
use parquet::data_type::DataType;
use parquet::errors::Result;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::properties::WriterPropertiesPtr;
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use parquet::schema::types::ColumnDescPtr;

use crate::corpus::{Interner, several};

pub(in crate::export) struct Chunk {
    pub bytes: Bytes,
    pub summary: ColumnCloseResult,
}

/// Rows with one value, and how many there are. The empty value is null.
#[derive(Default)]
pub(super) struct Runs {
    dictionary: Interner,
    runs: Vec<(Option<u32>, u32)>,
}

impl Runs {
    pub fn push(&mut self, value: &str, count: u32) {
        let entry = (!value.is_empty()).then(|| self.dictionary.intern(&several::shown(value)));
        match self.runs.last_mut() {
            Some((last, rows)) if *last == entry => *rows += count,
            _ => self.runs.push((entry, count)),
        }
    }
}

impl Chunk {
    pub(super) fn of_values<T: DataType>(
        descriptor: ColumnDescPtr,
        properties: &WriterPropertiesPtr,
        values: &[T::T],
    ) -> Result<Chunk> {
        let mut bytes = TrackedWrite::new(Vec::new());
        let pages = Box::new(SerializedPageWriter::new(&mut bytes));
        let mut writer =
            get_typed_column_writer::<T>(get_column_writer(descriptor, properties.clone(), pages));
        writer.write_batch(values, None, None)?;
        let summary = writer.close()?;
        Ok(Chunk { bytes: bytes.into_inner()?.into(), summary })
    }

    /// A required column, as bit-packed runs whose width is whole bytes.
    pub(super) fn of_entries(
        descriptor: ColumnDescPtr,
        dictionary: &[&str],
        entries: &[u32],
    ) -> Result<Chunk> {
        // The longest run that the format's reference writer makes.
        const RUN: usize = 63 * 8;
        let width = entry_bytes(dictionary.len());
        let mut data = Vec::with_capacity((entries.len() + 8) * width + entries.len() / RUN + 3);
        data.push(8 * width as u8);
        for run in entries.chunks(RUN) {
            push_varint(&mut data, (run.len().div_ceil(8) as u64) << 1 | 1);
            match width {
                1 => push_low_bytes::<1>(&mut data, run),
                2 => push_low_bytes::<2>(&mut data, run),
                3 => push_low_bytes::<3>(&mut data, run),
                _ => push_low_bytes::<4>(&mut data, run),
            }
            data.resize(data.len() + (run.len().next_multiple_of(8) - run.len()) * width, 0);
        }
        Chunk::with_dictionary(descriptor, dictionary, data, entries.len() as u32)
    }

    /// An optional column: runs that say which rows are null, then runs of entries.
    pub(super) fn of_runs(
        descriptor: ColumnDescPtr,
        Runs { dictionary, runs }: &Runs,
    ) -> Result<Chunk> {
        let width = entry_bytes(dictionary.len());
        let mut levels = Vec::new();
        let mut entries = vec![8 * width as u8];
        for alike in runs.chunk_by(|one, next| one.0.is_some() == next.0.is_some()) {
            push_varint(
                &mut levels,
                alike.iter().map(|&(_, rows)| u64::from(rows)).sum::<u64>() << 1,
            );
            levels.push(alike[0].0.is_some().into());
        }
        for (entry, rows) in runs.iter().filter_map(|&(entry, rows)| entry.zip(Some(rows))) {
            push_varint(&mut entries, u64::from(rows) << 1);
            entries.extend_from_slice(&entry.to_le_bytes()[..width]);
        }
        let data = [&(levels.len() as u32).to_le_bytes()[..], &levels, &entries].concat();
        let values: Vec<&str> =
            (0..dictionary.len() as u32).map(|entry| dictionary.get(entry)).collect();
        Chunk::with_dictionary(descriptor, &values, data, runs.iter().map(|&(_, rows)| rows).sum())
    }

    fn with_dictionary(
        descriptor: ColumnDescPtr,
        dictionary: &[&str],
        data: Vec<u8>,
        rows: u32,
    ) -> Result<Chunk> {
        let mut plain = Vec::with_capacity(dictionary.iter().map(|value| 4 + value.len()).sum());
        for value in dictionary {
            plain.extend_from_slice(&(value.len() as u32).to_le_bytes());
            plain.extend_from_slice(value.as_bytes());
        }
        let size = plain.len() + data.len();
        let dictionary_page = Page::DictionaryPage {
            buf: plain.into(),
            num_values: dictionary.len() as u32,
            encoding: Encoding::PLAIN,
            is_sorted: false,
        };
        let data_page = Page::DataPage {
            buf: data.into(),
            num_values: rows,
            encoding: Encoding::RLE_DICTIONARY,
            def_level_encoding: Encoding::RLE,
            rep_level_encoding: Encoding::RLE,
            statistics: None,
        };
        // The two pages' headers take less than 100 bytes.
        let mut bytes = TrackedWrite::new(Vec::with_capacity(size + 100));
        let mut write = |page: Page| {
            let size = page.buffer().len();
            SerializedPageWriter::new(&mut bytes).write_page(CompressedPage::new(page, size))
        };
        let _ = write(dictionary_page)?;
        let data_offset = write(data_page)?.offset;
        let bytes: Bytes = bytes.into_inner()?.into();
        let metadata = ColumnChunkMetaData::builder(descriptor)
            .set_compression(Compression::UNCOMPRESSED)
            .set_encodings(vec![Encoding::PLAIN, Encoding::RLE, Encoding::RLE_DICTIONARY])
            .set_num_values(rows.into())
            .set_total_compressed_size(bytes.len() as i64)
            .set_total_uncompressed_size(bytes.len() as i64)
            .set_dictionary_page_offset(Some(0))
            .set_data_page_offset(data_offset as i64)
            .build()?;
        let summary = ColumnCloseResult {
            bytes_written: bytes.len() as u64,
            rows_written: rows.into(),
            metadata,
            bloom_filter: None,
            column_index: None,
            offset_index: None,
        };
        Ok(Chunk { bytes, summary })
    }
}

fn push_low_bytes<const WIDTH: usize>(out: &mut Vec<u8>, entries: &[u32]) {
    let start = out.len();
    out.resize(start + WIDTH * entries.len(), 0);
    for (bytes, entry) in out[start..].chunks_exact_mut(WIDTH).zip(entries) {
        bytes.copy_from_slice(&entry.to_le_bytes()[..WIDTH]);
    }
}

fn entry_bytes(dictionary_size: usize) -> usize {
    (dictionary_size.max(2) - 1).ilog2() as usize / 8 + 1
}

fn push_varint(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}
