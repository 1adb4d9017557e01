//! Finds the files to read under the paths that the user gave.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::archive::{Entry, Zip};
use super::download::{self, METADATA_TABLES};
use super::paths::{canonical, ending, file_name, has_table_ending, recorded};
use super::{Source, compare_paths};
use crate::error::Problem;

pub(crate) const SGML_EDITION: &str =
    "this is an SGML edition of the BNC, which is not read; use the XML Edition";

#[derive(Default)]
pub(crate) struct Discovery {
    /// In the order of their paths.
    pub sources: Vec<Source>,
    /// Files that are not texts of the corpus.
    pub passed_over: u64,
    /// The recorded paths of the files and zips that were passed over although they hold texts, as
    /// copies of others do.
    pub left_out: HashSet<String>,
    /// The recorded paths of the files that were passed over for their endings.
    #[cfg_attr(not(feature = "serve"), allow(dead_code, reason = "only an upload lists them"))]
    pub unread_kinds: Vec<String>,
    /// The zips in zips, which are not read.
    #[cfg_attr(not(feature = "serve"), allow(dead_code, reason = "only an upload unpacks them"))]
    pub inner_zips: Vec<Source>,
    pub problems: Vec<Problem>,
    /// Real paths already visited, so that links neither loop nor count a file twice.
    visited: HashSet<PathBuf>,
    /// Links wait until the end, so that a file reached both ways keeps its own path.
    links: Vec<(PathBuf, PathBuf, usize)>,
    /// The place among the given paths of the one that is being visited.
    root: usize,
    has_tables: Vec<bool>,
    /// The recorded paths of the files that were named, but had been found already.
    named_again: HashSet<String>,
    tables: Vec<Source>,
    /// Files of the BNC's SGML edition, which have no ending.
    sgml_edition: Vec<PathBuf>,
}

#[cfg(any(test, fuzzing))]
pub(crate) fn discover(paths: &[impl AsRef<Path>]) -> Discovery {
    discover_with_tables(paths, vec![false; paths.len()])
}

/// `has_tables` says for each path whether the tables under it hold texts.
pub(crate) fn discover_with_tables(paths: &[impl AsRef<Path>], has_tables: Vec<bool>) -> Discovery {
    let mut found = Discovery { has_tables, ..Discovery::default() };
    for (root, path) in paths.iter().map(AsRef::as_ref).enumerate() {
        found.root = root;
        if let Err(error) = found.visit_named(path) {
            found.problems.push(Problem::error("unreadable-path", path, error));
        }
    }
    while !found.links.is_empty() {
        for (path, absolute, root) in std::mem::take(&mut found.links) {
            found.root = root;
            match canonical(&path).and_then(|real| found.visit(&path, &absolute, real)) {
                Ok(()) => {}
                Err(_) if !found.is_wanted(&path.to_string_lossy()) => found.passed_over += 1,
                Err(error) => found.problems.push(Problem::error("unreadable-path", &path, error)),
            }
        }
    }
    if let Some(first) = found.sgml_edition.first() {
        let cause = format!("{SGML_EDITION} ({} such files)", found.sgml_edition.len());
        found.problems.push(Problem::error("bnc-sgml-edition", first, cause));
    }
    found.sources.sort_by(|a, b| compare_paths(&a.origin.path, &b.origin.path));
    for source in &mut found.sources {
        source.named |= found.named_again.contains(&source.origin.path);
    }
    let extras = download::extras_among(&found.sources);
    found.leave_out(extras);
    download::attach_metadata(&mut found.sources, found.tables.drain(..));
    found
}

impl Discovery {
    /// Passes over the sources with these recorded paths.
    pub fn leave_out(&mut self, paths: HashSet<String>) {
        self.sources.retain(|source| !paths.contains(&source.origin.path));
        self.passed_over += paths.len() as u64;
        self.left_out.extend(paths);
    }

    /// Whether a file under the current root is a table of texts. Excel's lock files start with `~$`.
    fn is_table(&self, path: &str) -> bool {
        self.has_tables[self.root] && has_table_ending(path) && !file_name(path).starts_with("~$")
    }

    fn is_wanted(&self, path: &str) -> bool {
        is_text(path) || self.is_table(path)
    }

    fn visit_named(&mut self, path: &Path) -> io::Result<()> {
        let metadata = fs::metadata(path)?;
        // A pipe has no real path.
        let real = canonical(path).or_else(|_| std::path::absolute(path))?;
        if metadata.is_dir() {
            return self.visit(path, &real, real.clone());
        }
        if self.visited.insert(real.clone()) {
            let mut source = Source::file(path, &real, &metadata);
            source.named = true;
            source.root = self.root;
            if metadata.is_file() && !self.is_table(&source.origin.path) && starts_as_zip(path)? {
                return self.visit_zip(&source);
            }
            self.sources.push(source);
        } else {
            self.named_again.insert(recorded(&real));
        }
        Ok(())
    }

    fn visit(&mut self, path: &Path, absolute: &Path, real: PathBuf) -> io::Result<()> {
        let metadata = fs::metadata(path)?;
        let name = path.to_string_lossy();
        if !(metadata.is_dir()
            || metadata.is_file() && (self.is_wanted(&name) || has_ending(&name, ".zip")))
        {
            self.pass_over(&Source::file(path, absolute, &metadata));
            return Ok(());
        }
        if !self.visited.insert(real.clone()) {
            // Its texts are read under another name, so any that an index has under this one go.
            if absolute != real {
                self.left_out.insert(recorded(absolute));
            }
            return Ok(());
        }
        if metadata.is_dir() {
            return self.visit_folder(path, absolute, &real);
        }
        let mut source = Source::file(path, absolute, &metadata);
        source.root = self.root;
        if has_ending(&name, ".zip") {
            return self.visit_zip(&source);
        }
        self.sources.push(source);
        Ok(())
    }

    fn pass_over(&mut self, file: &Source) {
        let has_no_ending = !file_name(&file.origin.path).trim_end_matches(".gz").contains('.');
        let is_bnc = |start: Vec<u8>| start.trim_ascii_start().starts_with(b"<bncDoc id=");
        if has_no_ending && file.first_bytes(512).is_ok_and(is_bnc) {
            self.sgml_edition.push(file.path.clone());
        } else {
            self.passed_over += 1;
            self.unread_kinds.push(file.origin.path.clone());
        }
    }

    fn visit_folder(&mut self, path: &Path, absolute: &Path, real: &Path) -> io::Result<()> {
        let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = entry.file_name();
            if is_hidden(&name.to_string_lossy()) {
                continue;
            }
            let (path, absolute) = (path.join(&name), absolute.join(&name));
            if entry.file_type()?.is_symlink() {
                self.links.push((path, absolute, self.root));
            } else if let Err(error) = self.visit(&path, &absolute, real.join(&name)) {
                self.problems.push(Problem::error("unreadable-path", &path, error));
            }
        }
        Ok(())
    }

    fn visit_zip(&mut self, archive: &Source) -> io::Result<()> {
        let unreadable = |error| io::Error::other(format!("this zip cannot be read: {error}"));
        let zip = Zip::open(&archive.path).map_err(unreadable)?;
        let mut entries = zip.files().map_err(unreadable)?;
        entries.retain(|entry| !entry.name.split('/').any(is_hidden));
        if !archive.named && is_unpacked_beside(&archive.path, &entries) {
            self.passed_over += 1;
            self.left_out.insert(archive.origin.path.clone());
            return Ok(());
        }
        for entry in &entries {
            if self.is_wanted(&entry.name) {
                self.sources.push(archive.entry_of(&zip, entry));
                continue;
            }
            self.pass_over(&archive.entry_of(&zip, entry));
            if METADATA_TABLES.iter().any(|table| entry.name.ends_with(table)) {
                self.tables.push(archive.entry_of(&zip, entry));
            } else if has_ending(&entry.name, ".zip") {
                self.inner_zips.push(archive.entry_of(&zip, entry));
                let cause = "a zip inside a zip is not read; unpack the outer one";
                self.problems.push(Problem::warning(
                    "nested-zip",
                    &archive.entry_of(&zip, entry).path,
                    cause,
                ));
            }
        }
        Ok(())
    }
}

/// A download often lies beside its unpacked copy, and its texts must count once.
fn is_unpacked_beside(zip: &Path, entries: &[Entry]) -> bool {
    [zip.with_extension(""), zip.with_file_name("")].iter().any(|folder| {
        let same_size = |entry: &Entry| {
            // A copy above the folder is not among the inputs.
            !entry.name.split('/').any(|part| part == "..")
                && fs::metadata(folder.join(&entry.name)).is_ok_and(|copy| copy.len() == entry.size)
        };
        // Beside markup, a README need not have been unpacked.
        let has_markup = entries.iter().any(|entry| is_markup(&entry.name));
        let counts = if has_markup { is_markup } else { is_text };
        let mut texts = entries.iter().filter(|entry| counts(&entry.name)).peekable();
        texts.peek().is_some() && texts.all(same_size)
    })
}

fn starts_as_zip(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    fs::File::open(path)?.take(4).read_to_end(&mut start)?;
    Ok(start == b"PK\x03\x04" || start == b"PK\x05\x06")
}

fn is_hidden(name: &str) -> bool {
    (name.starts_with('.') && name != "..") || name == "__MACOSX"
}

fn is_markup(name: &str) -> bool {
    matches!(ending(name).as_str(), "xml" | "tei" | "sgm" | "sgml")
}

fn is_text(name: &str) -> bool {
    is_markup(name)
        || matches!(ending(name).as_str(), "txt" | "vrt" | "vert" | "conllu" | "conllup")
        || super::paths::is_markdown(name)
}

fn has_ending(name: &str, ending: &str) -> bool {
    let start = name.len().saturating_sub(ending.len());
    name.as_bytes()[start..].eq_ignore_ascii_case(ending.as_bytes())
}
