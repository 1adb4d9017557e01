//! What the downloads of the BNC and of Spoken BNC2014 hold besides their texts.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use super::{Source, file_stem};

/// Spoken BNC2014's tables of texts and of speakers, in the folder `metadata`.
pub(super) const METADATA_TABLES: [&str; 2] =
    ["bnc2014spoken-textdata.tsv", "bnc2014spoken-speakerdata.tsv"];

/// The folders beside `Texts` that hold the BNC's manuals and schemas.
const BESIDE_TEXTS: [&str; 3] = ["Doc/", "XML/", "Etc/"];

/// The recorded paths of the manuals, schemas and untagged copies among `sources`.
pub(super) fn extras_among(sources: &[Source]) -> HashSet<String> {
    let mut downloads = HashSet::new();
    let mut tagged = HashSet::new();
    for path in sources.iter().map(|source| source.origin.path.as_str()) {
        // Any project may have a folder called Texts. The BNC's files have names like A0B.
        if let Some((download, _)) = path.rsplit_once("/Texts/")
            && let [b'A'..=b'K', b'0'..=b'9' | b'A'..=b'Z', _] = file_stem(path).as_bytes()
        {
            downloads.insert(format!("{download}/"));
        }
        if let Some(copy) = spoken_copy(path, "tagged") {
            tagged.insert(copy);
        }
    }
    let is_extra = |path: &str| {
        let beside_texts = path.match_indices('/').any(|(slash, _)| {
            let (folder, rest) = path.split_at(slash + 1);
            let is_manual = BESIDE_TEXTS.iter().any(|name| rest.starts_with(name));
            let in_download = folder.ends_with("/download/") && !rest.starts_with("Texts/");
            (is_manual || in_download) && downloads.contains(folder)
        });
        beside_texts
            || path.ends_with("/metadata/speakerInfo.xml")
            || spoken_copy(path, "untagged").is_some_and(|copy| tagged.contains(&copy))
    };
    let plain: HashSet<String> =
        sources.iter().flat_map(|source| plain_copies_of(&source.origin.path)).collect();
    let is_unwanted = |source: &&Source| {
        plain.contains(&source.origin.path) || (!source.named && is_extra(&source.origin.path))
    };
    sources.iter().filter(is_unwanted).map(|source| source.origin.path.clone()).collect()
}

/// Where the plain copy of a tagged `X.ana.xml` would be: beside it, or in a twin of its folder.
pub(crate) fn plain_copies_of(path: &str) -> Vec<String> {
    match path.rsplit_once(".ana.").filter(|(_, ending)| !ending.contains('/')) {
        Some((stem, ending)) => {
            vec![format!("{stem}.{ending}"), format!("{}.{ending}", stem.replace(".ana/", "/"))]
        }
        None => Vec::new(),
    }
}

/// For a file in a folder called `kind`: the folder above, and the text's name.
fn spoken_copy(path: &str, kind: &str) -> Option<(String, String)> {
    let (above, folder) = path.rsplit_once('/')?.0.rsplit_once('/')?;
    let name = file_stem(path).trim_end_matches("-tgd");
    (folder == kind).then(|| (above.to_owned(), name.to_owned()))
}

/// Gives each Spoken BNC2014 text its tables. Those in zips are listed in `packed`.
pub(super) fn attach_metadata(sources: &mut [Source], packed: impl Iterator<Item = Source>) {
    let mut tables: HashMap<String, Option<Source>> =
        packed.map(|table| (table.origin.path.clone(), Some(table))).collect();
    for source in sources {
        let copy_in = |folder| spoken_copy(&source.origin.path, folder);
        let Some((above, _)) = copy_in("tagged").or_else(|| copy_in("untagged")) else { continue };
        for name in METADATA_TABLES {
            let table =
                tables.entry(format!("{above}/metadata/{name}")).or_insert_with_key(|path| {
                    let path = Path::new(path);
                    fs::metadata(path).ok().map(|metadata| Source::file(path, path, &metadata))
                });
            if let Some(table) = table {
                // A text counts as changed when its metadata has.
                source.origin.stamp = source.origin.stamp.rotate_left(7) ^ table.origin.stamp;
                source.companions.push(table.clone());
            }
        }
    }
}
