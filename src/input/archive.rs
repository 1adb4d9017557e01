//! Zip and gzip, unpacked in memory under a size limit.

use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use flate2::bufread::GzDecoder;
use zip::ZipArchive;

use super::Bytes;
use crate::corpus::limits;

pub(super) const GZIP_MAGIC: &[u8] = b"\x1F\x8B";

/// A mapped zip. Its clones share the map and the table of contents, and read independently.
#[derive(Clone, Debug)]
pub(super) struct Zip(ZipArchive<Cursor<Shared>>);

#[derive(Clone, Debug)]
struct Shared(Arc<Bytes>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(super) struct Entry {
    pub number: usize,
    pub name: String,
    pub size: u64,
    pub checksum: u32,
}

impl Zip {
    pub fn open(path: &Path) -> io::Result<Zip> {
        let mut archive = ZipArchive::new(Cursor::new(Shared(Arc::new(Bytes::open(path)?))))?;
        // The zip crate keeps one entry for each name, and would lose the others in silence.
        if archive.has_duplicate_names() {
            return Err(io::Error::other("two of its entries have the same name"));
        }
        // Entries that share their bytes would get round the limit on unpacked size.
        if archive.has_overlapping_entries()? {
            return Err(io::Error::other("its entries overlap"));
        }
        Ok(Zip(archive))
    }

    pub fn files(&self) -> io::Result<Vec<Entry>> {
        let mut files = Vec::new();
        for number in 0..self.0.len() {
            let entry = self.0.by_index_data(number)?;
            if entry.is_file() {
                let name = plain_name(&entry.name()?);
                files.push(Entry { number, name, size: entry.size(), checksum: entry.crc32() });
            }
        }
        if files.iter().map(|file| &file.name).collect::<HashSet<_>>().len() < files.len() {
            return Err(io::Error::other("two of its entries have the same name"));
        }
        Ok(files)
    }

    pub fn unpack_start(&self, number: usize, count: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.clone().by_index(number)?.take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn stream(
        &self,
        number: usize,
        read: impl FnOnce(&mut dyn Read) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut archive = self.0.clone();
        let entry = archive.by_index(number)?;
        let limit = limits::streamed_bytes(entry.compressed_size());
        read(&mut Limited { unpacker: entry, limit, done: 0 })
    }

    pub fn unpack(&self, number: usize) -> io::Result<Vec<u8>> {
        let mut archive = self.0.clone();
        let entry = archive.by_index(number)?;
        let (size, limit) = (entry.size(), limits::unpacked_bytes(entry.compressed_size()));
        if size > limit {
            return Err(too_large(limit));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        append_within(entry, limit, &mut bytes).map(|()| bytes)
    }
}

/// Zips made on Windows may part their folders with backslashes. A `..` stays, and is harmless:
/// nothing is unpacked to disk.
fn plain_name(name: &str) -> String {
    let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "."));
    parts.collect::<Vec<_>>().join("/")
}

pub(super) fn gunzip(packed: &[u8]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let members = GzipMembers(Some(GzDecoder::new(packed)));
    append_within(members, limits::unpacked_bytes(packed.len() as u64), &mut bytes).map(|()| bytes)
}

/// Calls `read` with the `size` bytes of `stream`, unpacked if they are gzip, and with whether they were.
pub(super) fn gunzip_stream(
    stream: &mut dyn Read,
    size: u64,
    read: impl FnOnce(&mut dyn Read, bool) -> io::Result<()>,
) -> io::Result<()> {
    let mut stream = BufReader::with_capacity(32 << 10, stream);
    if !stream.fill_buf()?.starts_with(GZIP_MAGIC) {
        return read(&mut stream, false);
    }
    let unpacker = GzipMembers(Some(GzDecoder::new(stream)));
    read(&mut Limited { unpacker, limit: limits::streamed_bytes(size), done: 0 }, true)
}

/// Reads every member. Unlike flate2's own loop, it lets zeros, white space or Ctrl-Z pad the end.
struct GzipMembers<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.0.take() {
            let count = member.read(into)?;
            if count > 0 || into.is_empty() {
                self.0 = Some(member);
                return Ok(count);
            }
            let mut rest = member.into_inner();
            let is_padding = |byte: &u8| matches!(byte, 0 | 0x1A) || byte.is_ascii_whitespace();
            while rest.fill_buf()?.first().is_some_and(is_padding) {
                rest.consume(1);
            }
            if !rest.fill_buf()?.is_empty() {
                self.0 = Some(GzDecoder::new(rest));
            }
        }
        Ok(0)
    }
}

/// The limit is held while reading, since a declared size can be false.
struct Limited<R> {
    unpacker: R,
    limit: u64,
    done: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let room = usize::try_from(self.limit.saturating_sub(self.done) + 1).unwrap_or(usize::MAX);
        let length = into.len().min(room);
        let read = self.unpacker.read(&mut into[..length]);
        let count =
            read.map_err(|error| io::Error::other(format!("cannot be unpacked: {error}")))?;
        self.done += count as u64;
        if self.done > self.limit { Err(too_large(self.limit)) } else { Ok(count) }
    }
}

fn append_within(unpacker: impl Read, limit: u64, bytes: &mut Vec<u8>) -> io::Result<()> {
    Limited { unpacker, limit, done: 0 }.read_to_end(bytes).map(drop)
}

fn too_large(limit: u64) -> io::Error {
    let megabytes = limit >> 20;
    io::Error::other(format!("unpacks to more than the limit of {megabytes} MiB for its size"))
}
