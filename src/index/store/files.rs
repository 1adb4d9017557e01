//! The files that make up one segment, for reading and for writing.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, PoisonError};

use super::checked::{CheckedFile, PAGE, PageChecksums};
use super::layout::{EXTENSIONS, SUMS_EXTENSION, new_id};
use super::lazy_map::{LazyMap, MapTime, PageSize};
use super::manifest::{FORMAT, SegmentEntry};
use crate::error::{Error, Result};

/// The columns are ours; the others are tantivy's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::index) enum Kind {
    Columns,
    Terms,
    Postings,
    Positions,
    FieldNorms,
    FastFields,
    Store,
}

pub(in crate::index) struct SegmentFiles {
    files: Vec<Arc<CheckedFile>>,
    sums: Arc<PageChecksums>,
}

impl SegmentFiles {
    pub fn open(folder: &Path, entry: &SegmentEntry, mapping: MapTime) -> Result<SegmentFiles> {
        let (sums, files) = open_each(folder, entry, mapping)?;
        let files = files.into_iter().map(|file| file.map(Arc::new)).collect::<Result<_>>()?;
        Ok(SegmentFiles { files, sums })
    }

    /// Checks every byte, and returns an error for each file that is damaged or missing.
    pub fn verify(folder: &Path, entry: &SegmentEntry) -> Vec<Error> {
        let read_whole = |file: CheckedFile| file.read(0..file.len()).map(drop);
        match open_each(folder, entry, MapTime::AtOpen)
            .and_then(|(sums, files)| sums.verify().map(|()| files))
        {
            Ok(files) => {
                files.into_iter().filter_map(|file| file.and_then(read_whole).err()).collect()
            }
            Err(error) => vec![error],
        }
    }

    pub fn get(&self, kind: Kind) -> &CheckedFile {
        &self.files[kind as usize]
    }

    pub fn all(&self) -> &[Arc<CheckedFile>] {
        &self.files
    }

    pub fn bytes(&self) -> u64 {
        self.sums.file.length + self.files.iter().map(|file| file.len() as u64).sum::<u64>()
    }

    pub fn first_damage(&self) -> Option<Error> {
        self.files.iter().find_map(|file| file.read(0..file.len()).err())
    }

    /// Puts the segment in the folder of `writer`, once its bytes have been checked. On one file
    /// system its files are linked and not copied, which is safe since they never change.
    pub fn copy_to(&self, writer: SegmentWriter, entry: &SegmentEntry) -> Result<SegmentEntry> {
        // Through maps of its own, so that what has been checked does not stay resident.
        let folder = self.sums.file.path.parent().unwrap_or(Path::new(""));
        if let Some(damage) = SegmentFiles::verify(folder, entry).into_iter().next() {
            return Err(damage);
        }
        if writer.link_all(folder, &entry.id)? {
            return Ok(SegmentEntry { id: writer.id, ..entry.clone() });
        }
        for (kind, file) in
            SegmentFiles::open(folder, entry, MapTime::AtOpen)?.files.into_iter().enumerate()
        {
            let mut copy = writer.create_numbered(kind)?;
            let bytes = file.read(0..file.len())?;
            copy.write_all(bytes)
                .and_then(|()| copy.finish())
                .map_err(Error::io(&writer.folder))?;
        }
        Ok(SegmentEntry { format: entry.format, ..writer.finish(entry.sections, entry.rules)? })
    }
}

fn open_each(
    folder: &Path,
    entry: &SegmentEntry,
    mapping: MapTime,
) -> Result<(Arc<PageChecksums>, Vec<Result<CheckedFile>>)> {
    let path = |extension: &str| folder.join(format!("{}.{extension}", entry.id));
    let pages = entry.lengths.map(|length| length.div_ceil(PAGE as u64));
    let length = 4 * pages.iter().sum::<u64>();
    let file = LazyMap::open(path(SUMS_EXTENSION), length, mapping, PageSize::Normal)?;
    let sums = Arc::new(PageChecksums { file, checksum: entry.checksum });
    let open = |(kind, extension): (usize, &&str)| {
        let first_sum = pages[..kind].iter().sum::<u64>() as usize;
        let page_size =
            if kind == Kind::Columns as usize { PageSize::Huge } else { PageSize::Normal };
        let file = LazyMap::open(path(extension), entry.lengths[kind], mapping, page_size)?;
        Ok(CheckedFile::new(file, sums.clone(), first_sum))
    };
    let files = EXTENSIONS.iter().enumerate().map(open).collect();
    Ok((sums, files))
}

/// The length and page sums of each finished file.
type Finished = Arc<Mutex<[(u64, Vec<u32>); EXTENSIONS.len()]>>;

pub(in crate::index) struct SegmentWriter {
    folder: PathBuf,
    id: String,
    finished: Finished,
    to_sync: SyncSender<File>,
}

impl SegmentWriter {
    pub(super) fn new(folder: &Path, to_sync: SyncSender<File>) -> SegmentWriter {
        let id = new_id();
        SegmentWriter { folder: folder.to_owned(), id, finished: Finished::default(), to_sync }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn create(&self, kind: Kind) -> Result<SegmentFile> {
        self.create_numbered(kind as usize)
    }

    fn create_numbered(&self, kind: usize) -> Result<SegmentFile> {
        Ok(SegmentFile {
            file: self.create_file(EXTENSIONS[kind])?,
            pending: Vec::new(),
            kind,
            length: 0,
            sums: Vec::new(),
            finished: self.finished.clone(),
            to_sync: self.to_sync.clone(),
        })
    }

    /// Gives each file of the segment `id` in `folder` a second name as this writer's. Returns false,
    /// and leaves no link, if the file system cannot do that.
    fn link_all(&self, folder: &Path, id: &str) -> Result<bool> {
        let mut links: Vec<PathBuf> = Vec::new();
        for extension in EXTENSIONS.iter().chain([&SUMS_EXTENSION]) {
            let link = self.folder.join(format!("{}.{extension}", self.id));
            if fs::hard_link(folder.join(format!("{id}.{extension}")), &link).is_err() {
                for link in links {
                    fs::remove_file(&link).map_err(Error::io(&link))?;
                }
                return Ok(false);
            }
            links.push(link);
        }
        // A part that was copied here may not have reached the disk. Windows syncs only a file that
        // is open for writing, which a read-only part is not.
        for link in links {
            if let Ok(file) = File::options().append(true).open(&link) {
                self.to_sync.send(file).map_err(io::Error::other).map_err(Error::io(&link))?;
            }
        }
        Ok(true)
    }

    fn create_file(&self, extension: &str) -> Result<File> {
        let path = self.folder.join(format!("{}.{extension}", self.id));
        File::create_new(&path).map_err(Error::io(&path))
    }

    /// Writes the page sums, once every other file is finished.
    pub fn finish(self, sections: u32, rules: u32) -> Result<SegmentEntry> {
        let finished =
            std::mem::take(&mut *self.finished.lock().unwrap_or_else(PoisonError::into_inner));
        let sums: Vec<u32> = finished.iter().flat_map(|(_, sums)| sums).copied().collect();
        let mut file = self.create_file(SUMS_EXTENSION)?;
        file.write_all(bytemuck::cast_slice(&sums))
            .and_then(|()| self.to_sync.send(file).map_err(io::Error::other))
            .map_err(Error::io(&self.folder))?;
        let checksum = crc32fast::hash(bytemuck::cast_slice(&sums));
        Ok(SegmentEntry {
            id: self.id,
            format: FORMAT as u32,
            rules,
            sections,
            lengths: finished.map(|(length, _)| length),
            checksum,
        })
    }
}

/// Files are written in pieces of this size, which the system can cache, and later map, as one.
/// Larger ones make a query quicker and a build slower, so only the columns have huge pages.
fn piece_bytes(kind: usize) -> usize {
    if kind == Kind::Columns as usize { 2 << 20 } else { 256 << 10 }
}

/// A file being written, which sums its pages on the way.
pub(in crate::index) struct SegmentFile {
    file: File,
    /// The start of the next piece.
    pending: Vec<u8>,
    kind: usize,
    length: u64,
    sums: Vec<u32>,
    finished: Finished,
    to_sync: SyncSender<File>,
}

impl SegmentFile {
    pub fn len(&self) -> u64 {
        self.length
    }

    /// Hands the file on to be synced, so that the worker need not wait for the disk.
    pub fn finish(&mut self) -> io::Result<()> {
        self.write_pending()?;
        let mut finished = self.finished.lock().unwrap_or_else(PoisonError::into_inner);
        finished[self.kind] = (self.length, std::mem::take(&mut self.sums));
        self.to_sync.send(self.file.try_clone()?).map_err(io::Error::other)
    }

    fn write_pending(&mut self) -> io::Result<()> {
        write_piece(&mut self.file, &mut self.sums, &self.pending)?;
        self.pending.clear();
        Ok(())
    }
}

fn write_piece(file: &mut File, sums: &mut Vec<u32>, piece: &[u8]) -> io::Result<()> {
    sums.extend(piece.chunks(PAGE).map(crc32fast::hash));
    file.write_all(piece)
}

impl Write for SegmentFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = piece_bytes(self.kind);
        let taken = bytes.len().min(piece - self.pending.len());
        self.length += taken as u64;
        if taken == piece {
            return write_piece(&mut self.file, &mut self.sums, &bytes[..piece]).map(|()| piece);
        }
        self.pending.extend_from_slice(&bytes[..taken]);
        if self.pending.len() == piece {
            self.write_pending()?;
        }
        Ok(taken)
    }

    /// Only [`SegmentFile::finish`] may write less than a piece.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
