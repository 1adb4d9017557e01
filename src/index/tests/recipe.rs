//! The law of the recipe: whatever led to an index, an update leaves what a fresh build gives.
//!
//! Each seed plays a researcher who edits files and tables, and runs every kind of write. The test
//! keeps its own account of the paths, options and removals, and builds afresh from that.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use super::{Builder, Index, Random, Scratch, answers, builder, ids, open};
use crate::read::InputOptions;

const FOLDERS: [&str; 3] = ["a", "b", "c"];
/// Files of one name in two folders give namesakes. `notes.conllu` puts `notes.txt` out of the corpus.
const FILES: [&str; 6] =
    ["x/essay.txt", "y/essay.txt", "notes.txt", "notes.conllu", "many.vrt", "talk.xml"];
const IDS: [&str; 9] =
    ["essay", "essay-2", "essay-3", "y/essay.txt", "notes", "many.vrt", "a1", "b2", "talk"];

struct Researcher {
    scratch: Scratch,
    random: Random,
    segment_bytes: u64,
    folders: BTreeSet<&'static str>,
    options: InputOptions,
    has_tables: bool,
    /// The ids of texts in `many.vrt`, each of which starts with its folder's name.
    removed: BTreeSet<String>,
}

impl Researcher {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.below(choices.len() as u64) as usize]
    }

    fn write_file(&mut self, folder: &str, name: &str) {
        let word = self.pick(&["storm", "l'orage", "tide", "don't"]);
        let content = match name.rsplit('.').next() {
            Some("txt") => {
                let front = self.pick(&["", "<level: own>\n", "<language: fr>\n"]);
                format!("{front}The {word} came.")
            }
            Some("conllu") => format!("1\t{word}\t{word}\tNOUN\tNN\t_\t0\troot\t_\t_\n\n"),
            Some("vrt") => (0..=self.random.below(3))
                .map(|number| format!("<text id=\"{folder}{number}\">\n{word}\tN\tx\n</text>\n"))
                .collect(),
            _ => format!(
                "<TEI><teiHeader><person xml:id='p' sex='F'/></teiHeader>\
                 <text><u who='#p'>{word}</u><u who='#q'>aye</u></text></TEI>"
            ),
        };
        self.scratch.write(&format!("{folder}/{name}"), content);
    }

    fn write_tables(&mut self) {
        let mut texts = String::from("id,level,language,date\n");
        for id in IDS {
            let cells = [["", "B1", "C2"], ["", "", "fr"], ["", "", "1990-05-01"]];
            let cells = cells.map(|choices| self.pick(&choices)).join(",");
            if self.random.below(3) > 0 {
                texts += &format!("{id},{cells}\n");
            }
        }
        self.scratch.write("texts.csv", texts);
        let rows = self.pick(&["p,M\n", "q,F\n", "p,\nq,M\n", "r,F\n"]);
        self.scratch.write("speakers.csv", format!("id,sex\n{rows}"));
    }

    /// A builder that states the whole recipe, but for its paths.
    fn stating_all(&self, index: &str) -> Builder {
        let builder = Builder::new(self.scratch.path(index)).input(self.options.clone());
        if !self.has_tables {
            return builder;
        }
        builder
            .metadata_table(self.scratch.path("texts.csv"))
            .speaker_table(self.scratch.path("speakers.csv"))
    }

    fn stating_nothing(&self) -> Builder {
        builder(&self.scratch).segment_bytes(self.segment_bytes)
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.folders.iter().map(|folder| self.scratch.path(folder)).collect()
    }

    /// Notes that all of a folder's texts are in the index again.
    fn note_added(&mut self, folder: &'static str) {
        self.folders.insert(folder);
        self.removed.retain(|id| !id.starts_with(folder));
    }

    fn take_a_step(&mut self) {
        let (folder, name) = (self.pick(&FOLDERS), self.pick(&FILES));
        match self.random.below(12) {
            0..3 => self.write_file(folder, name),
            3 if name != "many.vrt" => _ = fs::remove_file(self.scratch.path(folder).join(name)),
            3..6 => self.write_tables(),
            6 => {
                self.stating_nothing().update(&[self.scratch.path(folder)]).unwrap();
                self.note_added(folder);
            }
            7 => {
                let id = format!("{folder}{}", self.random.below(3));
                if ids(&open(&self.scratch)).contains(&id) {
                    self.stating_nothing().remove(&[&id]).unwrap();
                    self.removed.insert(id);
                }
            }
            8 => {
                self.stating_all("part").build(&[self.scratch.path(folder)]).unwrap();
                self.stating_nothing().merge(&[self.scratch.path("part")]).unwrap();
                self.note_added(folder);
            }
            9 => _ = self.stating_nothing().upgrade().unwrap(),
            10 => {
                self.options.attributes = vec!["word".into(), self.pick(&["pos", "tag"]).into()];
                self.options.path_keys = Some(self.pick(&["{level}/*", "{name}"]).into());
                self.has_tables = true;
                self.stating_all("index").refresh().unwrap();
            }
            _ => {
                let forgetting = ["attributes", "path-keys", "metadata", "speakers"];
                forgetting
                    .into_iter()
                    .fold(self.stating_nothing(), Builder::forget)
                    .refresh()
                    .unwrap();
                self.options =
                    InputOptions { also: self.options.also.clone(), ..InputOptions::default() };
                self.has_tables = false;
            }
        }
    }

    fn check_the_law(&mut self, seed: u64) {
        let mut report = self.stating_nothing().refresh().unwrap();
        if !report.texts_kept.is_empty() {
            self.stating_nothing().remove(&report.texts_kept).unwrap();
            report = self.stating_nothing().refresh().unwrap();
        }
        assert_eq!(BTreeSet::from_iter(report.texts_removed), self.removed, "seed {seed}");
        let fresh = self.stating_all("fresh");
        fresh.build(&self.paths()).unwrap();
        let open_fresh = || Index::open(self.scratch.path("fresh")).unwrap();
        let mut removed = ids(&open_fresh());
        removed.retain(|id| self.removed.contains(id));
        fresh.remove(&removed).unwrap();
        let updated = open(&self.scratch);
        assert_eq!(answers(&updated).unwrap(), answers(&open_fresh()).unwrap(), "seed {seed}");
        assert_eq!(updated.account().unwrap(), open_fresh().account().unwrap(), "seed {seed}");

        assert_eq!(self.stating_nothing().refresh().unwrap().files_read, 0, "seed {seed}");
        assert_eq!(open(&self.scratch).manifest(), updated.manifest(), "seed {seed}");
    }
}

#[test]
fn after_any_writes_and_edits_an_update_gives_a_fresh_build() {
    let seeds = std::env::var("BNCX_TEST_SEEDS").map_or(12, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let mut researcher = Researcher {
            scratch: Scratch::new(),
            random: Random::new(seed),
            segment_bytes: if seed % 3 == 0 { 400 } else { 1 << 30 },
            folders: BTreeSet::from(["b"]),
            options: InputOptions::default(),
            has_tables: true,
            removed: BTreeSet::new(),
        };
        // Vertical text is always read, so that no folder is ever without a text.
        researcher.options.also.push(crate::InputKind::Vertical);
        researcher.write_tables();
        for folder in FOLDERS {
            for name in ["x/essay.txt", "y/essay.txt", "notes.txt", "many.vrt"] {
                researcher.write_file(folder, name);
            }
        }
        researcher.stating_all("index").build(&researcher.paths()).unwrap();
        for _ in 0..4 {
            for _ in 0..4 {
                researcher.take_a_step();
            }
            researcher.check_the_law(seed);
        }
    }
}

#[test]
fn an_edit_of_a_table_rewrites_only_the_segments_that_it_touches() {
    let scratch = super::corpus(4, 2);
    let table = scratch.write("texts.csv", "id,level\nT0,B1\nT2,B2\n");
    let builder = builder(&scratch).segment_bytes(1);
    builder.clone().metadata_table(table).build(&[scratch.path("texts")]).unwrap();
    let before = open(&scratch).manifest().segments.clone();
    scratch.write("texts.csv", "id,level\nT0,B1\nT2,C1\n");
    assert_eq!(builder.refresh().unwrap().files_read, 0);
    let after = open(&scratch).manifest().segments.clone();
    let kept = before.iter().zip(&after).map(|(before, after)| before == after);
    assert_eq!(Vec::from_iter(kept), [true, true, false, true]);
}

#[test]
fn an_index_knows_the_files_that_it_reads() {
    let scratch = super::corpus(2, 1);
    let table = scratch.write("texts.csv", "id,level\nT0,B1\n");
    let persons = scratch.write("texts/persons.xml", "<listPerson/>");
    let results = scratch.write("texts/results.csv", "word,count\n");
    builder(&scratch).metadata_table(&table).build(&[scratch.path("texts")]).unwrap();
    builder(&scratch).remove(&["T1"]).unwrap();
    let index = open(&scratch);
    for path in
        [table, persons, scratch.path("texts/../texts/T0.xml"), scratch.path("texts/T1.xml")]
    {
        assert!(index.reads_file(&path).unwrap(), "{path:?}");
    }
    assert!(!index.reads_file(&results).unwrap());
    assert!(!index.reads_file(&scratch.path("none")).unwrap());
}

#[test]
fn parts_join_to_a_fresh_build_and_the_last_step_reads_what_they_lack() {
    let scratch = super::corpus(6, 2);
    let texts = [scratch.path("texts")];
    let count = builder(&scratch).count_parts(&texts).unwrap();
    let parts = Vec::from_iter((0..count).map(|number| scratch.path(&format!("part-{number}"))));
    let mut files_read = 0;
    for (number, part) in (0..).zip(&parts) {
        files_read += Builder::new(part).build_part(&texts, number, count).unwrap().files_read;
    }
    assert_eq!(files_read, 6);
    let changed = super::bnc_text("T3", 40, 1);
    scratch.write("texts/T3.xml", &changed);
    let report = builder(&scratch).build_from_parts(&texts, &parts).unwrap();
    assert_eq!((report.files_read, report.bytes_read), (6, changed.len() as u64));
    assert_eq!(answers(&open(&scratch)).unwrap(), answers(&super::build(&scratch)).unwrap());
}

#[cfg(unix)]
#[test]
fn a_merge_on_one_file_system_links_the_segments() {
    use crate::input::paths::FileIdentity;

    let scratch = super::corpus(2, 2);
    Builder::new(scratch.path("part")).build(&[scratch.path("texts")]).unwrap();
    builder(&scratch).merge(&[scratch.path("part")]).unwrap();
    let [part, whole] = ["part", "index"].map(|name| {
        let id = Index::open(scratch.path(name)).unwrap().manifest().segments[0].id.clone();
        FileIdentity::of(&scratch.path(&format!("{name}/{id}.bncx"))).unwrap()
    });
    assert_eq!(part, whole);
}
