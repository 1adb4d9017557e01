//! Chooses the files of a folder or zip that are the corpus, and leaves out those that are about it.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use super::format::HEAD_BYTES;
use super::formats::{table, xml};
use super::{InputKind, InputOptions};
use crate::error::{Problem, Result};
use crate::input::paths::without_ending;
use crate::input::{Discovery, Source, discover_with_tables, encoding, file_stem};

/// How the names of a treebank's own documents start.
const DOCUMENTATION: [&str; 7] =
    ["readme", "license", "licence", "contributing", "changelog", "copying", "citation"];

/// The files to read under `roots`, each of which has its own options. `tables` are the recorded
/// paths of the user's tables of metadata, which are no texts wherever they lie.
pub(crate) fn find_sources(
    roots: &[(&Path, &InputOptions)],
    tables: &HashSet<&str>,
) -> Result<Discovery> {
    for (_, options) in roots {
        options.validate()?;
    }
    let (paths, has_tables): (Vec<&Path>, Vec<bool>) =
        roots.iter().map(|&(path, options)| (path, options.text_column.is_some())).unzip();
    let mut found = discover_with_tables(&paths, has_tables);
    let is_table =
        |source: &&Source| tables.contains(source.zip_path().unwrap_or(&source.origin.path));
    let found_tables = found.sources.iter().filter(is_table);
    found.leave_out(found_tables.map(|source| source.origin.path.clone()).collect());
    let mut by_root: BTreeMap<usize, Vec<&Source>> = BTreeMap::new();
    for source in found.sources.iter().filter(|source| !source.named) {
        by_root.entry(source.root).or_default().push(source);
    }
    let mut unwanted = HashSet::new();
    for (root, files) in by_root {
        let (path, options) = roots[root];
        let is_beside_tei = options.read_as.is_none() && is_mixed_with_tei(&files, options);
        let mut left_out = match options.read_as {
            Some(kind) => not_of_kind(&files, kind),
            None if is_beside_tei => not_of_kind(&files, InputKind::Xml),
            None => beside_a_treebank(&files),
        };
        // A folder's tables are found only if the user has named their column of texts.
        let is_asked_for = |kind| kind == InputKind::Table || options.also.contains(&kind);
        left_out.retain(|source| !is_asked_for(kind_by_name(source)));
        found.problems.extend(hint(path, &left_out, files.len(), is_beside_tei));
        unwanted.extend(left_out.iter().map(|source| source.origin.path.clone()));
    }
    found.leave_out(unwanted);
    let is_read_as_table = |source: &Source| {
        roots[source.root].1.read_as.unwrap_or(kind_by_name(source)) == InputKind::Table
    };
    if let Some((path, _)) = roots.iter().find(|(_, options)| options.text_column.is_some())
        && !found.sources.iter().any(is_read_as_table)
    {
        let cause = "no file has the ending of a table, so no texts are taken from a column; the \
            option `as=table` reads any file as a table";
        found.problems.push(Problem::warning("no-table-of-texts", path, cause));
    }
    Ok(found)
}

fn kind_by_name(source: &Source) -> InputKind {
    InputKind::by_ending(&source.origin.path).unwrap_or(InputKind::Xml)
}

/// If no file has an ending of the kind, the user must mean the files that there are.
fn not_of_kind<'a>(files: &[&'a Source], kind: InputKind) -> Vec<&'a Source> {
    let has_kind = files.iter().any(|source| kind_by_name(source) == kind);
    let is_other = |source: &&Source| match has_kind {
        true => kind_by_name(source) != kind,
        false => is_documentation(source),
    };
    files.iter().copied().filter(is_other).collect()
}

/// Whether there are BNC or TEI texts, and files of other kinds too.
fn is_mixed_with_tei(files: &[&Source], options: &InputOptions) -> bool {
    let is_markup = |source: &Source| kind_by_name(source) == InputKind::Xml;
    !files.iter().all(|source| is_markup(source))
        && files.iter().any(|source| is_markup(source) && may_be_bnc_or_tei(source, options))
}

fn beside_a_treebank<'a>(files: &[&'a Source]) -> Vec<&'a Source> {
    let others = files.iter().copied().filter(|source| kind_by_name(source) != InputKind::Xml);
    let (plain, tagged): (Vec<&Source>, Vec<&Source>) =
        others.partition(|source| kind_by_name(source) == InputKind::Text);
    // A treebank's release has each file as plain text too, which would count its words twice.
    let copies: HashSet<&str> =
        tagged.iter().map(|source| without_ending(&source.origin.path)).collect();
    let is_extra = |source: &&Source| {
        !tagged.is_empty()
            && (is_documentation(source) || copies.contains(without_ending(&source.origin.path)))
    };
    plain.into_iter().filter(is_extra).collect()
}

fn is_documentation(source: &Source) -> bool {
    let name = file_stem(&source.origin.path).to_ascii_lowercase();
    DOCUMENTATION.iter().any(|start| name.starts_with(start))
}

fn may_be_bnc_or_tei(source: &Source, options: &InputOptions) -> bool {
    let start = source.first_bytes(HEAD_BYTES as u64).unwrap_or_default();
    let head = encoding::decode(&start).text;
    table::choose(source, &head, options) == InputKind::Xml && xml::may_be_text(&head)
}

/// A README needs no word, but other files beside TEI do, as do files that look like a corpus of their own.
fn hint(root: &Path, left_out: &[&Source], total: usize, is_beside_tei: bool) -> Option<Problem> {
    let is_most = 2 * left_out.iter().filter(|source| !is_documentation(source)).count() > total;
    let tagged = left_out.iter().find(|source| kind_by_name(source) != InputKind::Text);
    let plain = left_out.iter().find(|source| !is_documentation(source));
    let example = tagged.or(plain.filter(|_| is_most || is_beside_tei))?;
    let kind = kind_by_name(example);
    let cause = format!(
        "files such as {} are passed over beside texts of another kind; the option `also={kind}` reads them",
        example.path.display()
    );
    (kind != InputKind::Xml).then(|| Problem::warning("other-kind-passed-over", root, cause))
}
