//! The names of the files in an index folder, and what their presence shows.

use std::path::Path;
use std::{fs, io};

pub(super) const MANIFEST: &str = "meta.json";
/// The system frees the lock when its holder dies. The file also marks the folder as ours. It is
/// empty except during a first build, which tells that build's leftovers from an index that has
/// lost its manifest.
pub(super) const LOCK: &str = "bncx.lock";
pub(super) const NEXT_MANIFEST: &str = "meta.json.next";

/// The endings of a segment's files, in the order of `Kind` and of their page sums.
pub(super) const EXTENSIONS: [&str; 7] =
    ["bncx", "term", "idx", "pos", "fieldnorm", "fast", "store"];
pub(super) const SUMS_EXTENSION: &str = "sums";
pub(in crate::index) const RECIPE_EXTENSION: &str = "recipe";
pub(in crate::index) const LEXICON_EXTENSION: &str = "lexicon";
pub(in crate::index) const RELATIONS_EXTENSION: &str = "relations";
/// The endings of the files that belong to the whole index.
const ATTACHMENT_EXTENSIONS: [&str; 3] = [RECIPE_EXTENSION, LEXICON_EXTENSION, RELATIONS_EXTENSION];

/// Whether a writer has ever taken the folder.
pub(super) fn is_marked(path: &Path) -> bool {
    path.join(LOCK).exists()
}

/// Whether the folder has segment files that are not those of an unfinished first build.
pub(super) fn has_committed_segments(path: &Path) -> bool {
    names(path).unwrap_or_default().iter().any(|name| id_of(name).is_some())
        && !fs::metadata(path.join(LOCK)).is_ok_and(|lock| lock.len() > 0)
}

pub(super) fn names(path: &Path) -> io::Result<Vec<String>> {
    fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
}

/// A new name for the files of a segment, or for an attachment.
pub(super) fn new_id() -> String {
    tantivy::index::SegmentId::generate_random().uuid_string()
}

/// The id in the name of a segment's file or of an attachment. Any other name has none.
pub(super) fn id_of(name: &str) -> Option<&str> {
    let (id, extension) = name.split_once('.')?;
    let is_id = id.len() == 32 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    let mut extensions = EXTENSIONS.iter().chain([&SUMS_EXTENSION]).chain(&ATTACHMENT_EXTENSIONS);
    (is_id && extensions.any(|known| *known == extension)).then_some(id)
}
