//! A program that uses every public item of release 2. It is never edited to suit a change.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use bncx::ops::{
    AgreementRow, Association, CheckReport, CollocateMeasure, CollocateRow, Collocates,
    Concordance, Dispersion, DispersionRow, Distribution, DistributionOrder, DistributionRow,
    DivisionRow, Export, ExportFormat, Exported, Freq, FreqOrder, FreqRow, HeadRow, Heads, Info,
    KeyValue, KeywordMeasure, KeywordRow, Keywords, LineRow, NgramRow, Ngrams, Note, NoteKind,
    Operation, Outline, RankedSearch, Report, SectionRow, Show, SpeakerRow, Speakers, Spread,
    TagRow, Tags, TestTagger, TextRow, Texts, TrainTagger, TrainedTagger, check, check_watched_by,
    check_with,
};
use bncx::{
    Account, Ambiguity, BuildReport, Builder, Collocate, Context, Error, Frequency, Hit, HitTable,
    Index, InputKind, InputOptions, Monitor, Problem, Query, Result, Scope, Search, Strategy,
    Window,
};
use serde::Serialize;

use crate::workdir::{Workdir, in_repository};

/// Compiles only if each struct has these public fields, of these types.
macro_rules! fields {
    ($($name:ty { $($field:ident: $type:ty),* })*) => {$(
        let _ = |value: &mut $name| { $(let _: &mut $type = &mut value.$field;)* };
    )*};
}

/// Checks that each enum has these variants, and that they differ.
macro_rules! variants {
    ($($name:ident { $($variant:ident),* })*) => {$(
        let all = [$($name::$variant),*];
        assert!(all.iter().all(|one| all.iter().filter(|&other| other == one).count() == 1));
    )*};
}

/// Compiles only if each type has these traits, and can be shared between threads.
macro_rules! traits {
    ($first:ident $(+ $bound:ident)*: $($type:ty),*) => {{
        fn has<T: $first $(+ $bound)* + Send + Sync>() {}
        $(has::<$type>();)*
    }};
}

#[test]
fn the_types_keep_their_fields_variants_and_traits() {
    fields! {
        Account {
            tagged_words: u64, untagged_words: u64, model_labelled_words: u64,
            models: BTreeMap<String, String>, aside_words: BTreeMap<String, u64>,
            unsearched_words: BTreeMap<String, u64>, letters_left_out: BTreeMap<String, u64>,
            texts_without_date: u64, speakers_without_record: BTreeSet<String>,
            texts_by_older_rules: u64, key_sources: BTreeMap<String, BTreeSet<String>>
        }
        AgreementRow {
            tokens: u64, tag: f64, hw: f64, pos: f64
        }
        Association {
            expected: f64, log_likelihood: f64
        }
        BuildReport {
            files_read: u64, files_failed: u64, files_passed_over: u64, files_unchanged: u64,
            bytes_read: u64, tokens_read: u64, problems: Vec<Problem>, elapsed: Duration
        }
        CheckReport {
            files: u64, problems: Vec<Problem>, account: Account
        }
        Collocate {
            value: String, count: u64, expected: f64, mi: f64, t: f64, log_likelihood: f64,
            log_dice: f64
        }
        CollocateRow {
            values: Vec<String>, count: u64, expected: f64, mi: f64, mi3: f64, t: f64, z: f64,
            log_likelihood: f64, log_dice: f64, log_ratio: f64, range: u64, corpus_count: u64
        }
        Collocates {
            by: Vec<String>, case: bool, window: Window, slot: Option<String>, tag: Option<String>,
            min_count: u64, max_p: Option<f64>, sort: CollocateMeasure, query: Query
        }
        Concordance {
            sort: Vec<String>, columns: Vec<String>, context: Context, tags: bool,
            show: Vec<String>, marks: bool, turns: bool, query: Query
        }
        Dispersion {
            query: Query
        }
        DispersionRow {
            text: String, count: u64, words: u64, per_million: f64, title: String, plot: Vec<u32>
        }
        Distribution {
            by: Vec<String>, sort: DistributionOrder, query: Query
        }
        DistributionRow {
            values: Vec<String>, count: u64, texts: u64, words: u64, per_million: f64
        }
        DivisionRow {
            depth: u64, label: String, title: String, kind: String, n: String, sentence: String,
            start: u64, end: u64, words: u64
        }
        Export {
            to: ExportFormat, output: Option<PathBuf>, scope: Scope
        }
        Exported {
            texts: u64, tokens: u64, files: usize, declaration: Option<String>, notes: Vec<String>
        }
        Freq {
            by: Vec<String>, case: bool, min_count: u64, max_count: Option<u64>, min_range: u64,
            sort: FreqOrder, association: bool, dispersion: bool, query: Query
        }
        FreqRow {
            values: Vec<String>, count: u64, per_million: f64, spread: Option<Spread>,
            association: Option<Association>
        }
        Frequency {
            values: Vec<String>, count: u64
        }
        HeadRow {
            text: String, head: String, kind: String, of: String, sentence: String, start: u64,
            end: u64, headings: Vec<String>
        }
        Heads {
            kind: Option<String>, of: Option<String>, query: Query
        }
        Hit {
            text: String, sentence: String, start: u64, end: u64, left: String, matched: String,
            right: String, headings: Vec<String>, reference: String, entry: String, aside: String,
            speaker: String, page: String, columns: Vec<String>
        }
        Info {
            texts: u64, tokens: u64, words: u64, punctuation: u64, sentences: u64, divs: u64,
            heads: u64, attributes: Vec<String>, elements: BTreeMap<String, u64>, format: u64,
            fingerprint: String, segments: usize, bytes: u64,
            metadata: Vec<(String, Vec<KeyValue>)>, account: Account
        }
        InputOptions {
            read_as: Option<InputKind>, also: Vec<InputKind>, encoding: Option<String>,
            attributes: Vec<String>
        }
        KeyValue {
            value: String, texts: u64, words: u64
        }
        KeywordRow {
            values: Vec<String>, count: u64, per_million: f64, against_count: u64,
            against_per_million: f64, log_likelihood: f64, log_ratio: f64
        }
        Keywords {
            by: Vec<String>, case: bool, against: Vec<String>, against_query: Option<String>,
            against_index: Option<PathBuf>, min_count: u64, max_p: Option<f64>,
            sort: KeywordMeasure, query: Query
        }
        LineRow {
            text: String, sentence: String, start: u64, end: u64, element: String, kind: String,
            starts_paragraph: bool, is_focus: bool, speaker: String, headings: Vec<String>,
            content: String
        }
        NgramRow {
            ngram: String, count: u64, per_million: f64, spread: Option<Spread>
        }
        Ngrams {
            n: u32, by: String, case: bool, min_count: u64, max_count: Option<u64>, min_range: u64,
            sort: FreqOrder, dispersion: bool, query: Query
        }
        Note {
            kind: NoteKind, message: String
        }
        Outline {
            text: String
        }
        Problem {
            path: PathBuf, line: u64, column: u64, is_error: bool, cause: String
        }
        RankedSearch {
            words: Vec<String>, scope: Scope
        }
        Report<TextRow> {
            rows: Vec<TextRow>, total: u64, hits: Option<u64>, words_searched: Option<u64>,
            summary: String, notes: Vec<Note>
        }
        SectionRow {
            text: String, headings: Vec<String>, score: f64, snippet: String,
            highlights: Vec<[usize; 2]>, sentence: String, start: u64, end: u64, reference: String,
            entry: String
        }
        Show {
            text: String, s: Option<String>, at: Option<u32>, context: u64, tags: bool,
            show: Vec<String>, marks: bool
        }
        SpeakerRow {
            id: String, words: u64, texts: u64, metadata: Vec<(String, String)>
        }
        Speakers {
            scope: Scope
        }
        Spread {
            range: u64, dp: f64, juilland_d: f64
        }
        TagRow {
            tag: String, pos: String, meaning: String, examples: String
        }
        Tags {
            tag: Option<String>
        }
        TestTagger {
            model: PathBuf, scope: Scope
        }
        TextRow {
            text: String, tokens: u64, words: u64, metadata: Vec<(String, String)>
        }
        Texts {
            scope: Scope
        }
        TrainTagger {
            output: PathBuf, scope: Scope
        }
        TrainedTagger {
            id: String, texts: u64, tokens: u64, bytes: u64, notes: Vec<String>
        }
    }
    variants! {
        Ambiguity { Exact, First, Any }
        CollocateMeasure { Count, Mi, Mi3, T, Z, LogLikelihood, LogDice, LogRatio }
        DistributionOrder { Value, Count, PerMillion }
        ExportFormat { Vrt, Conllu, Parquet, Text }
        FreqOrder { Count, Value, Range, LogLikelihood }
        InputKind { Xml, Text, Vertical, Conllu }
        KeywordMeasure { Count, LogLikelihood, LogRatio }
        NoteKind { Reading, Caution, NothingFound }
        Strategy { Standard, Shortest, Longest, All }
    }
    traits! {
        Clone + Copy + Debug + Default + PartialEq + Eq:
        Ambiguity, Strategy
    }
    traits! {
        Clone + Copy + Debug + PartialEq:
        AgreementRow, Association, Spread
    }
    traits! {
        Clone + Copy + Debug + PartialEq + Eq:
        CollocateMeasure, DistributionOrder, ExportFormat, FreqOrder, InputKind, KeywordMeasure
    }
    traits! {
        Clone + Copy + Debug + PartialEq + Eq + Hash:
        NoteKind
    }
    traits! {
        Clone + Debug:
        CheckReport, Exported, Report<TextRow>, TrainedTagger
    }
    traits! {
        Clone + Debug + Default:
        BuildReport, Collocates, Concordance, Dispersion, Distribution, Export, Freq, Heads,
        InputOptions, Keywords, Ngrams, Outline, RankedSearch, Show, Speakers, Tags, TestTagger,
        Texts, TrainTagger
    }
    traits! {
        Clone + Debug + Default + PartialEq + Eq + Serialize:
        Account
    }
    traits! {
        Clone + Debug + PartialEq:
        Collocate, CollocateRow, DispersionRow, DistributionRow, DivisionRow, FreqRow, HeadRow,
        KeywordRow, LineRow, NgramRow, SectionRow, SpeakerRow, TagRow, TextRow
    }
    traits! {
        Clone + Debug + PartialEq + Eq:
        Frequency, Hit
    }
    traits! {
        Clone + Debug + PartialEq + Eq + Hash:
        Note
    }
    traits! {
        Clone + Debug + PartialEq + Eq + Serialize:
        KeyValue
    }
    traits! {
        Clone + Debug + Serialize:
        Info
    }
    traits! {
        Debug + Clone + PartialEq + Eq:
        Problem
    }
    traits! { Clone + Debug: Builder, HitTable, Index, Search<'static> }
    traits! { Clone + Debug + Default: Monitor, Query, Scope }
    traits! { Copy + Debug + Eq: Context, Window }
    traits! { Display + FromStr: InputKind }
}

fn sample(dir: &Workdir) -> Result<Index> {
    Builder::new(dir.path("index")).build(&[in_repository("data-sample/bnc")])?;
    Index::open(dir.path("index"))
}

/// Runs an operation with its defaults, as `set` changes them.
fn run<O: Operation + Default>(index: &Index, set: impl FnOnce(&mut O)) -> Report<O::Row> {
    let mut operation = O::default();
    set(&mut operation);
    let report = index.run(&operation).unwrap();
    let page = index.run_page(&operation, 1, 1).unwrap();
    assert_eq!((page.total, page.rows.len()), (report.total, usize::from(report.total > 1)));
    report
}

#[test]
fn each_operation_gives_its_own_rows() -> Result<()> {
    let dir = Workdir::new();
    let index = sample(&dir)?;
    let storm = || Query::headword("storm");
    let hits: Report<Hit> = run(&index, |options: &mut Concordance| {
        (options.query, options.context) = (storm(), Context::Tokens(1));
    });
    assert_eq!(
        (hits.total, hits.hits, hits.words_searched),
        (14, Some(14), Some(index.word_count()))
    );
    let sentences = run(&index, |options: &mut Concordance| {
        (options.query, options.context) = (storm(), Context::Sentence);
    });
    assert_eq!(sentences.rows[0].start, hits.rows[0].start);

    let freq: Vec<FreqRow> = run(&index, |options: &mut Freq| options.query = storm()).rows;
    assert_eq!(freq.iter().map(|row| row.count).sum::<u64>(), hits.total);
    let by_type: Vec<DistributionRow> =
        run(&index, |options: &mut Distribution| options.query = storm()).rows;
    assert_eq!(by_type.iter().map(|row| row.count).sum::<u64>(), hits.total);
    let by_text: Vec<DispersionRow> =
        run(&index, |options: &mut Dispersion| options.query = storm()).rows;
    assert_eq!(by_text.iter().map(|row| row.count).sum::<u64>(), hits.total);
    let collocates: Vec<CollocateRow> = run(&index, |options: &mut Collocates| {
        (options.query, options.window, options.min_count) = (storm(), Window::new(1, 0), 1);
    })
    .rows;
    assert!(collocates.iter().any(|row| row.values == ["the"]));
    let keywords: Vec<KeywordRow> = run(&index, |options: &mut Keywords| {
        options.query = Query::every_word().filter("type=NEWS");
    })
    .rows;
    assert!(keywords.iter().any(|row| row.values == ["storm"]));
    let pairs: Vec<NgramRow> = run(&index, |options: &mut Ngrams| options.query = storm()).rows;
    assert!(pairs.iter().any(|row| row.ngram == "the storm"));
    let sections: Vec<SectionRow> =
        run(&index, |options: &mut RankedSearch| options.words = vec!["storm".into()]).rows;
    assert!(sections.iter().any(|row| row.text == "NEW"));

    let heads: Vec<HeadRow> = run(&index, |_: &mut Heads| {}).rows;
    let divisions: Vec<DivisionRow> =
        run(&index, |options: &mut Outline| options.text = "NEW".into()).rows;
    let lines: Vec<LineRow> = run(&index, |options: &mut Show| {
        (options.text, options.s, options.context) = ("NEW".into(), Some("2".into()), 1);
    })
    .rows;
    let texts: Vec<TextRow> = run(&index, |_: &mut Texts| {}).rows;
    let speakers: Vec<SpeakerRow> = run(&index, |_: &mut Speakers| {}).rows;
    assert_eq!(
        [heads.len(), divisions.len(), lines.len(), texts.len(), speakers.len()],
        [38, 9, 3, 4, 3]
    );

    let nothing = run(&index, |options: &mut Concordance| options.query = Query::simple("stormm"));
    assert!(nothing.notes.iter().any(|note: &Note| note.kind == NoteKind::NothingFound));
    let tags: Vec<TagRow> = Tags::default().list()?;
    assert!(tags.iter().any(|row| row.tag == "NN1" && row.pos == "SUBST"));
    let info: Info = index.info()?;
    assert_eq!((info.texts, info.words), (4, index.word_count()));
    Ok(())
}

#[test]
fn queries_and_scopes_keep_their_methods() -> Result<()> {
    let dir = Workdir::new();
    let index = sample(&dir)?;
    let count = |query: Query| index.search(&query)?.count();
    let storm = || Query::headword("storm");
    assert!(count(Query::c5("NN1", Ambiguity::Exact))? <= count(Query::c5("NN1", Ambiguity::Any))?);
    assert_eq!(count(Query::every_word().with_punctuation())?, index.token_count());
    assert_eq!(count(storm().sample(2, 7))?, 2);
    assert_eq!(count(storm().filter("type=NEWS").per_text(1))?, 1);
    assert_eq!(count(storm().or_filter("mode=written").or_filter("mode=spoken"))?, 14);
    assert!(count(storm().without("head"))? < 14);
    let scope =
        Scope::default().filter("type=NEWS").or_filter("type=NEWS").under("storm").without("head");
    let texts = run(&index, |options: &mut Texts| options.scope = scope).rows;
    assert!(texts.iter().any(|row| row.text == "NEW"));

    let hit = index.search(&storm())?.concordance(0, 1)?.remove(0);
    let table = format!(
        "text,start,end,match,sense\n{},{},{},{},wind\n",
        hit.text, hit.start, hit.end, hit.matched
    );
    dir.write("hits.csv", &table);
    for table in
        [HitTable::file(dir.path("hits.csv")), HitTable::parse("hits.csv", table.as_bytes())?]
    {
        assert_eq!(count(Query::default().hits(table).filter("sense=wind"))?, 1);
    }
    Ok(())
}

#[test]
fn it_checks_builds_tags_and_exports() -> Result<()> {
    let dir = Workdir::new();
    let index = sample(&dir)?;
    let (files, monitor) = ([in_repository("data-sample/bnc")], Monitor::default());
    let reports: [CheckReport; 3] = [
        check(&files)?,
        check_watched_by(&files, &monitor)?,
        check_with(&files, &InputOptions::default(), &monitor)?,
    ];
    assert_eq!(reports.map(|report| report.files), [4; 3]);
    let _: (u64, u64) = monitor.progress();
    monitor.stop();
    assert!(matches!(index.watched_by(&monitor).run(&Ngrams::default()), Err(Error::Stopped)));

    let mut export = Export::default();
    (export.to, export.output) = (ExportFormat::Conllu, Some(dir.path("sample.conllu")));
    let exported: Exported = index.export(&export)?;
    assert_eq!((exported.texts, exported.tokens, exported.files), (4, index.token_count(), 1));

    let mut train = TrainTagger::default();
    train.output = dir.path("c5.model");
    let model: TrainedTagger = index.train_tagger(&train)?;
    let agreement: Vec<AgreementRow> =
        run(&index, |options: &mut TestTagger| options.model = train.output.clone()).rows;
    assert_eq!((model.texts, agreement[0].tokens), (4, model.tokens));

    dir.write("letter.text", "The storm came in the night.");
    dir.write("texts.csv", "id,period\nNEW,late\n");
    dir.write("speakers.csv", "id,team\nPS001,red\n");
    let mut input = InputOptions::default();
    input.read_as = Some("text".parse::<InputKind>()?);
    let builder = Builder::new(dir.path("letter")).watched_by(&Monitor::default());
    let builder = builder.input(input).tagger(&train.output);
    assert_eq!(builder.build(&[dir.path("letter.text")])?.tokens_read, 7);
    assert_eq!(builder.upgrade()?.files_failed, 0);
    assert_eq!(Index::open(dir.path("letter"))?.info()?.account.model_labelled_words, 6);

    let builder = Builder::new(dir.path("keyed")).metadata_table(dir.path("texts.csv"));
    builder.speaker_table(dir.path("speakers.csv")).build(&files)?;
    let keyed = Index::open(dir.path("keyed"))?;
    for condition in ["period=late", "speaker.team=red"] {
        let words = keyed.search(&Query::every_word().filter(condition))?.count()?;
        assert!(0 < words && words < index.word_count());
    }
    Ok(())
}
