//! A writer that is killed, or that cannot write, leaves the old index or the new one.

use std::fs;
use std::process::Stdio;
use std::time::Instant;

use crate::workdir::{PROGRAM, Workdir, in_repository};

const WRITERS: [&[&str]; 4] =
    [&["index", "made"], &["index", "--update", "made"], &["merge", "other"], &["remove", "FIC"]];

/// `old` is an index of the sample, `made` a corpus and `other` its index.
fn prepare() -> Workdir {
    let dir = Workdir::new();
    dir.ok(&["index", &in_repository("data-sample/bnc"), "-i", "old"]);
    dir.ok(&["generate", "made", "--tokens", "6000"]);
    dir.ok(&["index", "made", "-i", "other"]);
    dir
}

fn restore(dir: &Workdir) {
    let _ = fs::remove_dir_all(dir.path("bncx-index"));
    for name in dir.names("old") {
        dir.write(&format!("bncx-index/{name}"), fs::read(dir.path("old").join(&name)).unwrap());
    }
}

fn whole_index(dir: &Workdir) -> String {
    assert!(bncx::Index::verify(dir.path("bncx-index")).unwrap().is_empty());
    dir.fingerprint("bncx-index")
}

#[test]
fn a_kill_at_any_moment_leaves_a_good_index() {
    const MOMENTS: u32 = 16;
    let (dir, mut interrupted) = (prepare(), 0);
    for writer in WRITERS {
        restore(&dir);
        let started = Instant::now();
        dir.ok(writer);
        let (duration, files) = (started.elapsed(), dir.names("bncx-index").len());
        let (old, new) = (dir.fingerprint("old"), whole_index(&dir));
        for moment in 0..MOMENTS {
            restore(&dir);
            let mut child = dir.command(PROGRAM, writer).stderr(Stdio::null()).spawn().unwrap();
            std::thread::sleep(duration * moment / (MOMENTS - 2));
            child.kill().unwrap();
            child.wait().unwrap();
            let found = whole_index(&dir);
            assert!(found == old || found == new, "{writer:?} at {moment}");
            if found == old && dir.names("bncx-index") != dir.names("old") {
                dir.ok(writer);
                assert_eq!(
                    (whole_index(&dir), dir.names("bncx-index").len()),
                    (new.clone(), files),
                    "leftovers stay"
                );
            }
            interrupted += u32::from(found == old);
        }
    }
    assert!(interrupted > 0);
}

#[test]
fn a_failing_write_leaves_the_old_index_and_nothing_else() {
    let dir = prepare();
    for (writer, blocks) in
        WRITERS.iter().flat_map(|writer| [0, 1, 4, 12].map(|blocks| (writer, blocks)))
    {
        restore(&dir);
        let run = dir.run_on_small_disk(blocks, writer);
        assert!(
            run.status == Some(2) && run.err.contains("bncx-index"),
            "{writer:?} {blocks}: {run:?}"
        );
        assert_eq!(
            (whole_index(&dir), dir.names("bncx-index")),
            (dir.fingerprint("old"), dir.names("old"))
        );
    }
}

#[test]
fn a_second_writer_is_told_that_one_is_at_work() {
    let dir = prepare();
    restore(&dir);
    let lock = fs::File::open(dir.path("bncx-index/bncx.lock")).unwrap();
    lock.lock().unwrap();
    assert!(WRITERS.iter().all(|writer| dir.refused(writer).contains("at work")));
    assert!(dir.count(&["storm"]) > 0);
}

#[test]
fn an_index_file_that_shrinks_under_a_reader_is_named() {
    use std::io::Read;
    let dir = Workdir::new();
    dir.ok(&["generate", "made", "--tokens", "40000"]);
    dir.ok(&["index", "made"]);
    let query = ["query", "[]", "--context", "1", "--format", "tsv"];
    let mut child =
        dir.command(PROGRAM, &query).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // Its first rows fill the pipe, so it waits there with more still to read.
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let name = dir.names("bncx-index").into_iter().find(|name| name.ends_with(".bncx")).unwrap();
    dir.write(&format!("bncx-index/{name}"), "");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains(&name));
}
