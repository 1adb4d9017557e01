use std::collections::BTreeSet;
use std::io::{Cursor, Write};

use super::*;
use crate::support::scratch::Scratch;
use crate::{Query, ops};

type Files<'a> = &'a [(&'a str, &'a [u8])];

const NEWS: &[u8] = include_bytes!("../../data-sample/bnc/NEW.xml");
const FICTION: &[u8] = include_bytes!("../../data-sample/bnc/FIC.xml");

fn open(scratch: &Scratch) -> Arc<Library> {
    Arc::new(Library::open(&scratch.path("library"), UploadLimits::default()).unwrap())
}

fn named(name: &str) -> UploadOptions {
    UploadOptions { corpus: name.into(), ..UploadOptions::default() }
}

fn added_to(name: &str) -> UploadOptions {
    UploadOptions { is_addition: true, ..named(name) }
}

/// A file whose name starts with `table` is one of metadata.
fn receive(library: &Library, options: UploadOptions, files: Files) -> Arc<Upload> {
    let upload = library.begin(options).unwrap();
    for (name, bytes) in files {
        let role = if name.starts_with("table") { FileRole::Metadata } else { FileRole::Texts };
        let mut file = upload.receive(role, name, 0).unwrap();
        file.write(bytes).unwrap();
        file.finish();
    }
    upload
}

fn build(library: &Arc<Library>, upload: &Upload) -> Stage {
    library.start_build(&upload.id).unwrap();
    while upload.is_building() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    upload.progress().0
}

fn add(library: &Arc<Library>, options: UploadOptions, files: Files) -> Report {
    match build(library, &receive(library, options, files)) {
        Stage::Done(report) | Stage::Failed(report) => report,
        stage => panic!("{stage:?}"),
    }
}

fn index(library: &Library, name: &str) -> Index {
    Index::open(library.entry_named(name).unwrap().index_path()).unwrap()
}

fn count(library: &Library, name: &str, query: Query) -> u64 {
    index(library, name).search(&query).unwrap().count().unwrap()
}

/// Each file that was left out, after the code of the reason.
fn left_out(report: &Report) -> Vec<String> {
    let groups = report.left_out.iter();
    groups
        .flat_map(|group| group.files.iter().map(|file| format!("{} {}", group.code, file.name)))
        .collect()
}

fn files_under(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { [path].into() }).collect()
}

fn zipped(files: Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn the_bncs_download_gives_its_texts_and_a_reason_for_every_other_file() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    let manual = std::fs::read("data-sample/tei/p5-plain.xml").unwrap();
    let download = zipped(&[
        ("download/Texts/A/A0/A00.xml", NEWS),
        ("download/Texts/A/A0/A01.xml", FICTION),
        ("download/Texts/A/A0/A02.xml", &NEWS[..9000]),
        ("download/Doc/Src/guide.xml", &manual),
        ("download/XML/bncxml.rng", b"<grammar/>"),
        ("header2554.xml", b"<?xml version='1.0'?><record/>"),
    ]);
    let report = add(&library, named("BNC"), &[("2554.zip", &download)]);
    assert_eq!((report.error.as_deref(), report.files_read, report.texts), (None, 2, 2));
    let reasons = left_out(&report);
    assert!(
        report.left_out[0].is_error
            && reasons[0].ends_with(" 2554.zip/download/Texts/A/A0/A02.xml")
    );
    assert_eq!(
        reasons[1..],
        [
            "beside-the-texts 2554.zip/download/Doc/Src/guide.xml",
            "unread-kind 2554.zip/download/XML/bncxml.rng",
            "no-text 2554.zip/header2554.xml"
        ]
    );
    assert!(index(&library, "BNC").recipe().unwrap().unwrap().stores_relations);
    assert!(!serde_json::json!(report).to_string().contains("corpora"), "{report:?}");
    // The file that failed was reported, and a later upload does not own it.
    assert!(left_out(&add(&library, added_to("BNC"), &[("a.txt", b"Rain.")])).is_empty());
}

#[test]
fn a_zip_that_wraps_the_download_is_opened_but_an_attachment_is_not() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    let inner = zipped(&[("download/Texts/A/A0/A00.xml", NEWS)]);
    let wrapper = zipped(&[("2554.zip", &inner), ("header2554.xml", b"<record/>")]);
    let report = add(&library, named("BNC"), &[("all.zip", &wrapper)]);
    assert_eq!((report.texts, report.warnings.len()), (1, 0));
    assert_eq!(left_out(&report), ["no-text all.zip/header2554.xml"]);
    assert!(add(&library, added_to("BNC"), &[("all.zip", &wrapper)]).error.is_some());
    for (name, files) in [
        ("attachment", [("manual.zip", &inner[..]), ("FIC.xml", FICTION)]),
        ("escape", [("../../../../../../up.zip", &inner), ("a.txt", b"One.")]),
    ] {
        let report = add(&library, named(name), &[("all.zip", &zipped(&files))]);
        assert_eq!((report.texts, report.warnings[0].code), (1, "nested-zip"));
    }
    assert!(!files_under(scratch.root()).iter().any(|file| file.ends_with("up.zip")));
}

#[test]
fn subfolders_and_a_table_give_categories_that_last_through_an_addition() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    let files: Files = &[
        ("essays/B1/ann.txt", b"I like tea."),
        ("essays/C1/bob.txt", b"Tea, and more tea."),
        ("table.csv", b"file,age\nann.txt,19\nbob.txt,23\ncy.txt,23\n"),
    ];
    add(&library, UploadOptions { has_folder_keys: true, ..named("Essays") }, files);
    let report = add(&library, added_to("Essays"), &[("cy.txt", b"No tea.")]);
    assert_eq!((report.texts_added, report.texts), (1, 3));
    let tea = |condition| count(&library, "Essays", Query::cql(r#""tea"%c"#).filter(condition));
    assert_eq!(["folder=B1", "folder=C1", "folder=unfiled", "age=23"].map(tea), [1, 2, 1, 3]);
    add(&library, added_to("Essays"), &[("table-2.csv", b"file,age\nann.txt,23\n")]);
    assert_eq!(tea("age=23"), 4);
}

#[test]
fn a_file_that_the_corpus_has_is_not_counted_twice() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    let first: Files = &[("bnc/NEW.xml", NEWS), ("bnc/README.txt", b"About these texts.")];
    add(&library, named("c"), first);
    assert!(add(&library, added_to("c"), first).error.is_some());
    let report = add(&library, added_to("c"), &[first, &[("bnc/FIC.xml", FICTION)]].concat());
    assert_eq!(report.texts, 2);
    assert_eq!(
        left_out(&report),
        ["already-in-corpus bnc/NEW.xml", "beside-the-texts bnc/README.txt"]
    );
}

#[test]
fn texts_are_tagged_from_a_bnc_but_not_from_the_sample() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    assert_eq!(add(&library, UploadOptions { is_sample: true, ..named("Sample") }, &[]).texts, 4);
    let tagged = |options| UploadOptions { tags_as_bnc: true, ..options };
    assert!(library.begin(tagged(named("Mine"))).is_err());
    add(&library, named("Mine"), &[("a.txt", b"The storm was over.")]);
    add(&library, named("BNC"), &[("NEW.xml", NEWS)]);
    let report = add(&library, tagged(added_to("Mine")), &[]);
    assert_eq!((report.error, report.notes.len()), (None, 2));
    assert_eq!(library.bnc().unwrap().record.name, "BNC");
    // The corpus has its own copy of the model, so its later texts are tagged without the BNC.
    library.delete("BNC", || ()).unwrap();
    drop(library);
    let library = reopen(&scratch);
    add(&library, added_to("Mine"), &[("b.txt", b"The sea is calm.")]);
    assert_eq!(count(&library, "Mine", Query::cql(r#"[hw="be"]"#)), 2);
    assert!(!index(&library, "Mine").run(&ops::Freq::new().by(["c5"])).unwrap().rows.is_empty());
}

/// The thread of the last build may have the library for a moment more.
fn reopen(scratch: &Scratch) -> Arc<Library> {
    loop {
        match Library::open(&scratch.path("library"), UploadLimits::default()) {
            Err(Error::Busy(_)) => std::thread::yield_now(),
            library => return Arc::new(library.unwrap()),
        }
    }
}

#[test]
fn a_build_that_fails_or_is_cancelled_leaves_no_file() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    add(&library, named("c"), &[("a.txt", b"One.")]);
    let before = files_under(library.folder());
    for options in [named("new"), added_to("c")] {
        let report = add(&library, options.clone(), &[("a.docx", b"PK"), ("b.csv", b"a,b\n")]);
        assert_eq!(left_out(&report), ["unread-kind a.docx", "unread-table b.csv"]);
        let files: Files = &[("b.txt", b"Two."), ("table.csv", b"id,x,x\nb,1,2\n")];
        assert_eq!(left_out(&add(&library, options.clone(), files)), ["bad-table table.csv"]);
        receive(&library, options.clone(), &files[..1]).cancel();
        let stopped = receive(&library, options, &files[..1]);
        stopped.monitor.stop();
        assert!(matches!(build(&library, &stopped), Stage::Cancelled));
        assert_eq!((files_under(library.folder()), library.entries().len()), (before.clone(), 1));
    }
}

#[test]
fn what_a_killed_process_left_goes_at_the_next_start() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    add(&library, named("c"), &[("a.txt", b"One."), ("table.csv", b"id,x\na,1\n")]);
    scratch.write("library/corpora/notes.txt", "The user's own.");
    let (before, key) = (files_under(library.folder()), library.entries()[0].key.clone());
    assert!(matches!(Library::open(library.folder(), library.limits), Err(Error::Busy(_))));
    receive(&library, named("arriving"), &[("b.txt", b"Two.")]);
    let id = "0123456789abcdef";
    scratch.write(&format!("library/corpora/{id}/uploads/{id}/unfiled/b.txt"), "Two.");
    scratch.write(&format!("library/corpora/{key}/uploads/{id}/unfiled/b.txt"), "Two.");
    drop(library);
    assert_eq!(files_under(reopen(&scratch).folder()), before);
}

#[test]
fn a_damaged_corpus_is_listed_and_kept_until_it_is_deleted() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    add(&library, named("c"), &[("a.txt", b"One.")]);
    let entry = library.entries().remove(0);
    fs::write(entry.folder.record(), "{").unwrap();
    fs::write(entry.index_path().join("meta.json"), "{").unwrap();
    let before = files_under(library.folder());
    drop(library);
    let library = reopen(&scratch);
    assert_eq!(files_under(library.folder()), before);
    assert!(library.entries()[0].describe().error.is_some());
    library.delete(&entry.key, || ()).unwrap();
    assert!(!entry.folder.path().exists());
}

#[test]
fn names_are_unique_and_never_paths() {
    let scratch = Scratch::new();
    let library = open(&scratch);
    for name in ["Été", "../../up"] {
        add(&library, named(name), &[("a.txt", b"One.")]);
    }
    for name in ["", " ", "a\u{7}", "E\u{301}TÉ", &"a".repeat(81)] {
        assert!(library.begin(named(name)).is_err() && library.rename("../../up", name).is_err());
    }
    library.rename("Été", "  ÉTÉ ").unwrap();
    drop(library);
    let names = reopen(&scratch).entries().into_iter().map(|entry| entry.record.name);
    assert_eq!(Vec::from_iter(names), ["ÉTÉ", "../../up"]);
    assert_eq!(fs::read_dir(scratch.root()).unwrap().count(), 1);
}

#[test]
fn a_folder_with_other_files_is_not_made_a_library() {
    let scratch = Scratch::new();
    let own = scratch.write("thesis.txt", "Mine.");
    assert!(Library::open(scratch.root(), UploadLimits::default()).is_err());
    assert_eq!(files_under(scratch.root()), [own].into());
}
