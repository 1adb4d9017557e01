//! What file managers, file servers and sync tools leave in any folder that they see.

#[rustfmt::skip]
const NAMES: [&str; 20] = [
    ".ds_store", ".localized", "icon\r", ".appledouble", ".spotlight-v100", ".fseventsd",
    ".trashes", ".temporaryitems", "thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin",
    "system volume information", ".directory", ".hidden", "lost+found", "@eadir", ".dropbox",
    ".stfolder", "__macosx",
];
/// The last is that of tantivy's own tools.
const STARTS: [&str; 6] = ["._", ".nfs", ".smb", ".fuse_hidden", ".trash-", ".tantivy-"];
const ENDS: [&str; 1] = [":zone.identifier"];

pub(super) fn is_litter(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    NAMES.contains(&name.as_str())
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end))
}
