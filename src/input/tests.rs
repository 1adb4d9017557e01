//! Which files are found, and what bytes they give.

use std::io::{Cursor, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Bytes, Source, discover, file_stem};
use crate::support::scratch::Scratch;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip_as(method: CompressionMethod, entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    zip_as(CompressionMethod::Deflated, entries)
}

fn folder_of(names: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    for name in names {
        scratch.write(name, name);
    }
    scratch
}

fn found_in(folder: &Path) -> Vec<String> {
    let relative = |source: &Source| {
        source.path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/")
    };
    discover(&[folder]).sources.iter().map(relative).collect()
}

/// The bytes of each source in a file, or the cause of each failure.
fn load(name: &str, bytes: &[u8]) -> Vec<Result<Vec<u8>, String>> {
    let scratch = Scratch::new();
    let found = discover(&[scratch.write(name, bytes)]);
    let load = |source: &Source| source.load().map(|bytes| bytes.to_vec());
    let loaded = found.sources.iter().map(|source| load(source).map_err(|e| e.to_string()));
    loaded.chain(found.problems.into_iter().map(|problem| Err(problem.cause))).collect()
}

#[track_caller]
fn assert_refused(name: &str, bytes: &[u8], words: &str) {
    let outcomes = load(name, bytes);
    assert!(matches!(outcomes.as_slice(), [Err(cause)] if cause.contains(words)), "{outcomes:?}");
}

fn replace_all(bytes: &mut [u8], old: &[u8], new: &[u8]) {
    for at in memchr::memmem::find_iter(bytes, old).collect::<Vec<_>>() {
        bytes[at..at + new.len()].copy_from_slice(new);
    }
}

#[test]
fn a_folder_gives_its_texts_in_the_order_of_paths() {
    let texts = ["a/z.tei", "a b/노래.sgml", "a.XML", "b.xml.gz", "c.SGM"];
    let others = ["notes.pdf", "d.gz", ".hidden.xml", ".git/x.xml", "__MACOSX/a.xml"];
    let scratch = folder_of(&[texts, others].concat());
    assert_eq!(found_in(scratch.root()), texts);
    assert_eq!(discover(&[scratch.root()]).passed_over, 2);
}

#[test]
fn a_named_file_is_tried_whatever_its_name_and_only_once() {
    let scratch = folder_of(&["notes.txt", "a.xml"]);
    let paths = ["notes.txt", "a.xml", ".", "missing.xml"].map(|name| scratch.path(name));
    let found = discover(&paths);
    assert_eq!(found.sources.len(), 2);
    assert!(matches!(found.problems.as_slice(), [one] if one.is_error && one.path == paths[3]));
}

#[cfg(unix)]
#[test]
fn links_are_followed_without_loops_or_doubles() {
    let scratch = folder_of(&["corpus/real/a.xml", "elsewhere/b.xml"]);
    for (target, link) in [
        ("corpus", "corpus/real/loop"),
        ("corpus/real", "corpus/alias"),
        ("elsewhere", "corpus/linked"),
        ("nowhere", "corpus/dangling.xml"),
    ] {
        std::os::unix::fs::symlink(scratch.path(target), scratch.path(link)).unwrap();
    }
    assert_eq!(found_in(&scratch.path("corpus")), ["linked/b.xml", "real/a.xml"]);
    let problems = discover(&[scratch.path("corpus")]).problems;
    assert!(matches!(problems.as_slice(), [one] if one.path.ends_with("dangling.xml")));
}

#[test]
fn a_download_gives_its_texts_and_no_manual_or_untagged_copy() {
    let bnc = folder_of(&["download/Texts/K/KZ/KZZ.xml", "download/Doc/a.xml", "download/b.xml"]);
    assert_eq!(found_in(bnc.root()), ["download/Texts/K/KZ/KZZ.xml"]);
    let spoken = ["tagged/S1-tgd.xml", "untagged/S2.xml"];
    let extras = ["untagged/S1.xml", "metadata/speakerInfo.xml"];
    assert_eq!(found_in(folder_of(&[spoken, extras].concat()).root()), spoken);
    let project = ["Doc/diary.xml", "Texts/letter.xml"];
    assert_eq!(found_in(folder_of(&project).root()), project);
}

#[test]
fn a_zip_gives_its_texts_in_the_order_of_paths() {
    let packed = gzip(b"second");
    let entries: [(&str, &[u8]); 4] =
        [("t\\b.xml.gz", &packed), ("t/a.xml", b"first"), ("t/._a.xml", b""), ("readme", b"")];
    for method in [CompressionMethod::Deflated, CompressionMethod::Stored] {
        let expected = [Ok(b"first".to_vec()), Ok(b"second".to_vec())];
        assert_eq!(load("download", &zip_as(method, &entries)), expected);
    }
}

#[test]
fn a_zip_beside_its_unpacked_copy_counts_once() {
    let scratch = Scratch::new();
    scratch.write("corpus.zip", zip(&[("a.xml", b"text")]));
    assert_eq!(found_in(scratch.root()), ["corpus.zip/a.xml"]);
    scratch.write("corpus/a.xml", "text");
    assert_eq!(found_in(scratch.root()), ["corpus/a.xml"]);
}

#[test]
fn a_damaged_zip_entry_fails_alone() {
    let mut bytes = zip_as(CompressionMethod::Stored, &[("a.xml", b"spoilt"), ("b.xml", b"good")]);
    replace_all(&mut bytes, b"spoilt", b"spoils");
    let outcomes = load("a.zip", &bytes);
    assert!(outcomes[0].as_ref().unwrap_err().contains("checksum"), "{outcomes:?}");
    assert_eq!(outcomes[1], Ok(b"good".to_vec()));
}

#[test]
fn a_zip_that_cannot_be_read_whole_says_why() {
    let mut bytes = zip(&[("one.xml", b"1"), ("two.xml", b"2")]);
    assert_refused("a.zip", &bytes[..bytes.len() / 2], "this zip cannot be read");
    assert_refused("a.zip", &zip(&[("inner.zip", &bytes)]), "inside a zip");
    replace_all(&mut bytes, b"two.xml", b"one.xml");
    assert_refused("a.zip", &bytes, "same name");
}

#[test]
fn no_change_to_one_byte_of_an_archive_gives_other_text() {
    let text = b"<p>tide tables, tide tables</p>";
    for archive in [zip(&[("a.xml", text)]), gzip(text)] {
        // With its first bytes changed, it is no archive.
        for at in 4..archive.len() {
            let mut bytes = archive.clone();
            bytes[at] ^= 0x55;
            assert!(load("a", &bytes).iter().flatten().all(|loaded| loaded == text), "byte {at}");
        }
    }
}

#[test]
fn gzip_may_have_several_members_and_padding() {
    let bytes = [gzip(b"ebb "), gzip(b""), gzip(b"flow"), vec![0; 100]].concat();
    assert_eq!(load("a.xml", &bytes), [Ok(b"ebb flow".to_vec())]);
    assert_refused("a.xml.gz", &bytes[..15], "cannot be unpacked");
    assert_refused("a.xml.gz", &[&gzip(b"ebb"), &b"and more text"[..]].concat(), "unpacked");
}

#[test]
fn unpacking_stops_at_the_limit() {
    assert_refused("a.xml.gz", &gzip(&vec![b' '; 1 << 20]).repeat(129), "limit of 128 MiB");

    let mut bytes = zip(&[("a.xml", &[b' '; 0x1234])]);
    replace_all(&mut bytes, &0x1234u32.to_le_bytes(), &(200u32 << 20).to_le_bytes());
    assert_refused("a.zip", &bytes, "limit of 128 MiB");
}

/// Elsewhere the file would not be sparse.
#[cfg(target_os = "linux")]
#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let scratch = Scratch::new();
    let file = std::fs::File::create(scratch.path("a.xml")).unwrap();
    file.set_len(crate::corpus::limits::FILE_BYTES + 1).unwrap();
    let error = discover(&[scratch.root()]).sources[0].load().err().unwrap();
    assert!(error.to_string().contains("limit of 2 GiB"));
}

#[test]
fn an_empty_file_is_read_and_any_other_is_mapped() {
    let scratch = Scratch::new();
    assert!(Bytes::open(&scratch.write("a", "")).unwrap().is_empty());
    assert!(matches!(Bytes::open(&scratch.write("b", "b")), Ok(Bytes::Mapped(_))));
}

#[test]
fn a_stem_has_no_folder_and_no_ending() {
    assert_eq!(["t/A.xml.gz", "a.b.tei", "t.d/a", ".a"].map(file_stem), ["A", "a.b", "a", ".a"]);
}

#[test]
fn a_zip_may_have_dots_in_its_paths() {
    let entries: [(&str, &[u8]); 3] =
        [("../up.xml", b"1"), ("a/./b.xml", b"2"), ("./.hidden.xml", b"3")];
    assert_eq!(load("a.zip", &zip(&entries)), [Ok(b"1".to_vec()), Ok(b"2".to_vec())]);
}

#[test]
fn a_zip_may_use_deflate64() {
    // With no long match, a Deflate stream is one of Deflate64 too: only the method's number differs.
    let mut bytes = zip(&[("a.xml", b"<TEI/>")]);
    let directory = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[8] = 9;
    bytes[directory + 10] = 9;
    assert_eq!(load("a.zip", &bytes), [Ok(b"<TEI/>".to_vec())]);
}

#[test]
fn gzip_may_end_in_a_line_break() {
    assert_eq!(
        load("a.xml.gz", &[&gzip(b"<TEI/>")[..], b"\r\n"].concat()),
        [Ok(b"<TEI/>".to_vec())]
    );
}
