//! One input file, on disk or in a zip.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use xxhash_rust::xxh3::xxh3_64;

use super::Bytes;
use super::archive::{self, Entry, GZIP_MAGIC, Zip};
use crate::corpus::{Origin, limits};

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// The path as the user would write it.
    pub path: PathBuf,
    pub origin: Origin,
    /// Named on the command line, and so never passed over in silence.
    pub named: bool,
    /// The place, among the paths that were given, of the one that led to it.
    pub root: usize,
    /// The tables that hold its metadata, in Spoken BNC2014.
    pub companions: Vec<Source>,
    entry: Option<ZipEntry>,
}

#[derive(Clone, Debug)]
struct ZipEntry {
    zip: Zip,
    number: usize,
    zip_path_length: usize,
}

impl Source {
    pub(super) fn file(path: &Path, absolute: &Path, metadata: &Metadata) -> Source {
        let modified = metadata.modified().ok().and_then(|at| at.duration_since(UNIX_EPOCH).ok());
        let times = [modified.map_or(0, |since| since.as_nanos() as u64), changed(metadata)];
        let origin = Origin {
            path: super::paths::recorded(absolute),
            size: metadata.len(),
            stamp: xxh3_64(bytemuck::cast_slice(&times)),
        };
        Source {
            path: path.to_owned(),
            origin,
            named: false,
            root: 0,
            companions: Vec::new(),
            entry: None,
        }
    }

    pub(super) fn entry_of(&self, zip: &Zip, entry: &Entry) -> Source {
        let origin = Origin {
            path: format!("{}/{}", self.origin.path, entry.name),
            size: entry.size,
            stamp: u64::from(entry.checksum) + 1,
        };
        let path = self.path.join(&entry.name);
        let entry = Some(ZipEntry {
            zip: zip.clone(),
            number: entry.number,
            zip_path_length: self.origin.path.len(),
        });
        Source { path, origin, named: false, root: self.root, companions: Vec::new(), entry }
    }

    /// The absolute path of the zip that holds the file, if one does.
    pub fn zip_path(&self) -> Option<&str> {
        self.entry.as_ref().map(|entry| &self.origin.path[..entry.zip_path_length])
    }

    /// False for a pipe, which reading uses up.
    pub fn can_be_read_twice(&self) -> bool {
        self.entry.is_some() || self.path.is_file()
    }

    /// About how many bytes of markup there are to read.
    pub fn weight(&self) -> u64 {
        let gzipped = self.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
        // A zip may declare any size, and weights are summed.
        self.origin.size.min(1 << 40) * if gzipped { 8 } else { 1 }
    }

    /// The start of the file, for telling its kind. A pipe gives none, since reading would use it up.
    pub fn first_bytes(&self, count: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match &self.entry {
            Some(entry) => bytes = entry.zip.unpack_start(entry.number, count)?,
            None if self.path.is_file() => {
                _ = File::open(&self.path)?.take(count).read_to_end(&mut bytes)?;
            }
            None => {}
        }
        if bytes.starts_with(GZIP_MAGIC) {
            let packed = std::mem::take(&mut bytes);
            // The stream is cut off, so its end is an error.
            let _ =
                flate2::bufread::GzDecoder::new(&packed[..]).take(count).read_to_end(&mut bytes);
        }
        Ok(bytes)
    }

    /// Calls `read` with the unpacked bytes as a stream, and with whether they had to be unpacked.
    pub fn stream(
        &self,
        read: impl FnOnce(&mut dyn Read, bool) -> io::Result<()>,
    ) -> io::Result<()> {
        let size = self.origin.size;
        match &self.entry {
            Some(entry) => entry.zip.stream(entry.number, |bytes| {
                archive::gunzip_stream(bytes, size, |bytes, _| read(bytes, true))
            }),
            None => archive::gunzip_stream(&mut File::open(&self.path)?, size, read),
        }
    }

    pub fn load(&self) -> io::Result<Bytes> {
        let bytes = match &self.entry {
            Some(entry) => Bytes::Owned(entry.zip.unpack(entry.number)?),
            None => Bytes::open(&self.path)?,
        };
        if bytes.len() as u64 > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 30;
            return Err(io::Error::other(format!("is past the limit of {limit} GiB; split it")));
        }
        if bytes.starts_with(GZIP_MAGIC) {
            archive::gunzip(&bytes).map(Bytes::Owned)
        } else {
            Ok(bytes)
        }
    }
}

/// The inode's change time, which also moves when a copy keeps its modification time.
#[cfg(unix)]
fn changed(metadata: &Metadata) -> u64 {
    use std::os::unix::fs::MetadataExt;
    (metadata.ctime() as u64) << 30 | metadata.ctime_nsec() as u64
}

/// Windows has no change time here, but a copy that replaces a file is often created anew.
#[cfg(not(unix))]
fn changed(metadata: &Metadata) -> u64 {
    let created = metadata.created().ok().and_then(|at| at.duration_since(UNIX_EPOCH).ok());
    created.map_or(0, |since| since.as_nanos() as u64)
}
