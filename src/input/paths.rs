//! Paths in the one form that an index records, whatever the system.

use std::cmp::Ordering;
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

/// The real path. On Windows it has no `\\?\` before it, unless it needs one.
pub(crate) fn canonical(path: &Path) -> io::Result<PathBuf> {
    dunce::canonicalize(path)
}

/// An absolute path as an index records it, with `/` between its parts.
pub(crate) fn recorded(absolute: &Path) -> String {
    without_verbatim_prefix(&absolute.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
}

/// The form in which an index records `path`. One that leads nowhere, such as a pipe or a deleted
/// file, is resolved as far as it can be.
pub(crate) fn recorded_form(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = absolute.ancestors().find_map(|start| {
        let rest = absolute.strip_prefix(start).ok()?;
        Some(canonical(start).ok()?.iter().chain(rest).collect::<PathBuf>())
    });
    recorded(&resolved.unwrap_or(absolute))
}

/// A recorded path, and then each folder or zip that holds it, from the innermost out.
pub(crate) fn enclosing_paths(path: &str) -> impl Iterator<Item = &str> {
    Path::new(path).ancestors().filter_map(Path::to_str)
}

/// Windows keeps its prefix on long paths and on shares, which would give one file two names.
fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix("//?/") {
        Some(rest) => {
            rest.strip_prefix("UNC/").map_or(rest.to_owned(), |share| format!("//{share}"))
        }
        None => path.to_owned(),
    }
}

/// Whether one recorded path is another, or lies in it.
pub(crate) fn lies_in(path: &str, folder: &str) -> bool {
    let rest = path.strip_prefix(folder.trim_end_matches('/'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The file on disk that has a recorded path's content: the file itself, or the zip that holds it.
pub(crate) fn file_holding(path: &str) -> Option<&Path> {
    Path::new(path).ancestors().find(|part| part.is_file())
}

/// Equal for all the names and links that lead to one file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct FileIdentity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileIdentity {
    /// Returns `None` if there is no such file.
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<FileIdentity> {
        use std::os::unix::fs::MetadataExt;
        let metadata = path.metadata().ok()?;
        Some(FileIdentity((metadata.dev(), metadata.ino())))
    }

    /// Returns `None` if there is no such file.
    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<FileIdentity> {
        canonical(path).ok().map(FileIdentity)
    }
}

/// The order of texts: by folder, then by name, bytewise.
pub(crate) fn compare_paths(left: &str, right: &str) -> Ordering {
    let rank = |byte: u8| if byte == b'/' { 0 } else { byte };
    left.bytes().map(rank).cmp(right.bytes().map(rank))
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// `xml` for `Texts/A00.XML.gz`.
pub(crate) fn ending(path: &str) -> String {
    let name = file_name(path).to_ascii_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, ending)| ending).to_owned()
}

/// Whether the file's name is that of a workbook, or of CSV, TSV or JSON Lines.
pub(crate) fn has_table_ending(path: &str) -> bool {
    const ENDINGS: [&str; 9] =
        ["csv", "tsv", "jsonl", "ndjson", "xlsx", "xlsm", "xlsb", "xls", "ods"];
    ENDINGS.contains(&ending(path).as_str())
}

/// Whether a file is named as Markdown, also as Quarto's or R's.
pub(crate) fn is_markdown(path: &str) -> bool {
    matches!(ending(path).as_str(), "md" | "markdown" | "qmd" | "rmd")
}

/// `A00` for `Texts/A00.xml.gz`.
pub(crate) fn file_stem(path: &str) -> &str {
    let name = file_name(path);
    let name = name.strip_suffix(".gz").or(name.strip_suffix(".GZ")).unwrap_or(name);
    name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty()).map_or(name, |(stem, _)| stem)
}

/// `Texts/A00` for `Texts/A00.xml.gz`.
pub(crate) fn without_ending(path: &str) -> &str {
    &path[..path.len() - file_name(path).len() + file_stem(path).len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_on_windows_lies_in_its_folder_with_or_without_the_prefix() {
        for (file, folder) in
            [("//?/C:/bnc/A00.xml", "C:/bnc"), ("//?/UNC/host/bnc/A00.xml", "//host/bnc/")]
        {
            assert!(lies_in(&without_verbatim_prefix(file), folder), "{file}");
        }
        assert!(lies_in("/a.xml", "/") && !lies_in("/bnc2014/a.xml", "/bnc"));
    }
}
