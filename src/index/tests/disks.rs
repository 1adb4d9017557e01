//! A commit on a disk that lacks sync, fails, is slow, or loses its writer between two steps.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use super::{Builder, Index, Scratch, bnc_text, build, builder, corpus, files_in, ids, open};
use crate::index::store::SYNC_QUEUE;
use crate::support::disk::Disk;

fn leaked<T>(disk: T) -> &'static T {
    Box::leak(Box::new(disk))
}

/// Its syncs fail from one on.
#[derive(Debug)]
struct Failing {
    kind: io::ErrorKind,
    good_syncs: usize,
    syncs: AtomicUsize,
}

impl Disk for Failing {
    fn sync(&self, _: &File) -> io::Result<()> {
        if self.syncs.fetch_add(1, SeqCst) < self.good_syncs {
            Ok(())
        } else {
            Err(self.kind.into())
        }
    }
}

#[test]
fn a_file_system_without_sync_gets_its_index_and_a_warning() {
    let scratch = corpus(2, 1);
    let disk = leaked(Failing { kind: io::ErrorKind::Unsupported, good_syncs: 0, syncs: 0.into() });
    let report = builder(&scratch).on_disk(disk).build(&[scratch.path("texts")]).unwrap();
    assert!(matches!(&report.problems[..], [only] if only.cause.contains("cannot sync")));
    assert_eq!(ids(&open(&scratch)), ["T0", "T1"]);
}

#[test]
fn a_sync_that_fails_before_the_rename_leaves_the_old_index() {
    let scratch = corpus(2, 1);
    build(&scratch);
    let before = files_in(&scratch.path("index"));
    // Eight files of the segment, and the manifest.
    for good_syncs in 0..9 {
        let disk =
            leaked(Failing { kind: io::ErrorKind::StorageFull, good_syncs, syncs: 0.into() });
        builder(&scratch).on_disk(disk).remove(&["T0"]).unwrap_err();
        assert!(files_in(&scratch.path("index")) == before, "{good_syncs}");
    }
}

/// Notes how many files have been written and not yet synced.
#[derive(Debug)]
struct Slow {
    folder: PathBuf,
    syncs: AtomicUsize,
    most_waiting: AtomicUsize,
}

impl Disk for Slow {
    fn sync(&self, _: &File) -> io::Result<()> {
        let synced = self.syncs.fetch_add(1, SeqCst);
        if synced == 0 {
            std::thread::sleep(std::time::Duration::from_millis(300));
        }
        let written = std::fs::read_dir(&self.folder)?.count();
        self.most_waiting.fetch_max(written.saturating_sub(synced), SeqCst);
        Ok(())
    }
}

#[test]
fn writers_wait_for_a_slow_disk() {
    let scratch = corpus(20, 1);
    let disk =
        leaked(Slow { folder: scratch.path("index"), syncs: 0.into(), most_waiting: 0.into() });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let builder = builder(&scratch).on_disk(disk).segment_bytes(1);
    pool.install(|| builder.build(&[scratch.path("texts")])).unwrap();
    assert!(disk.syncs.load(SeqCst) > 100);
    assert!(disk.most_waiting.load(SeqCst) <= SYNC_QUEUE + 10);
}

/// Keeps what the folder holds between any two steps, which is what a kill there would leave.
#[derive(Debug)]
struct Watched {
    folder: PathBuf,
    states: Mutex<Vec<BTreeMap<String, Vec<u8>>>>,
}

impl Disk for Watched {
    fn sync(&self, _: &File) -> io::Result<()> {
        Ok(())
    }

    fn checkpoint(&self) {
        self.states.lock().unwrap().push(files_in(&self.folder));
    }
}

// Windows lets no one else read a locked file.
#[cfg(unix)]
#[test]
fn a_kill_at_each_step_leaves_the_old_index_or_the_new_one() {
    for has_old_index in [false, true] {
        let scratch = corpus(2, 1);
        let old = has_old_index.then(|| ids(&build(&scratch)));
        scratch.write("texts/T2.xml", bnc_text("T2", 2, 1));
        let disk = leaked(Watched { folder: scratch.path("index"), states: Mutex::default() });
        builder(&scratch).on_disk(disk).update(&[scratch.path("texts")]).unwrap();
        let new = Some(ids(&open(&scratch)));
        let mut seen = BTreeSet::new();
        for state in disk.states.lock().unwrap().iter() {
            let left = Scratch::new();
            for (name, bytes) in state {
                left.write(name, bytes);
            }
            let found = match Index::open(left.root()) {
                Err(crate::Error::NoIndex(_)) => None,
                opened => Some(ids(&opened.unwrap())),
            };
            assert!(found.is_none() || Index::verify(left.root()).unwrap().is_empty());
            seen.insert(found);
            Builder::new(left.root()).update(&[scratch.path("texts")]).unwrap();
            assert_eq!(files_in(left.root()).len(), files_in(&scratch.path("index")).len());
        }
        assert_eq!(seen, BTreeSet::from([old, new]));
    }
}
