//! A program that uses every public item that release 3 added. It is never edited to suit a change.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;

use bncx::ops::{
    AgreementRow, Association, CollocateMeasure, CollocateRow, Collocates, Concordance, Count,
    CountRow, Dispersion, DispersionRow, Distribution, DistributionOrder, DistributionRow,
    DivisionRow, DrillDown, Export, ExportFormat, Exported, Freq, FreqOrder, FreqRow, HeadRow,
    Heads, Info, InputInfo, KeywordMeasure, KeywordRow, Keywords, LineRow, NgramRow, Ngrams, Note,
    NoteCode, NoteKind, Outline, Profile, ProfileRow, QueryCount, RankedSearch, RecipeInfo,
    RecordUnit, Report, SectionRow, Show, Sketch, SketchRow, SpeakerRow, Speakers, Spread,
    StoredFileInfo, TableFormat, TableOptions, TagRow, Tags, TestTagger, TextRow, Texts, Thesaurus,
    ThesaurusRow, TrainTagger, TrainedTagger, WideCounts,
};
use bncx::{
    Account, Ambiguity, BuildReport, Builder, Collocate, Context, Frequency, Hit, HitTable, Index,
    InputKind, InputOptions, Problem, Query, QueryList, RateBase, Result, Scope, Strategy, Window,
    WordList,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::workdir::{Workdir, in_repository};

/// Compiles only if each struct has these public fields, of these types.
macro_rules! fields {
    ($($name:ty { $($field:ident: $type:ty),* })*) => {$(
        let _ = |value: &mut $name| { $(let _: &mut $type = &mut value.$field;)* };
    )*};
}

/// Compiles only if each operation has `new`, and setters that take these arguments.
macro_rules! setters {
    ($($name:ident { $($setter:ident($value:expr)),* })*) => {$(
        let _: $name = $name::new()$(.$setter($value))*;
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

/// Checks that each code has this name.
macro_rules! note_codes {
    ($($code:ident = $name:literal),*) => {$(
        assert_eq!(NoteCode::$code.name(), $name);
    )*};
}

#[test]
fn the_types_keep_their_fields_variants_and_traits() {
    fields! {
        Account {
            words_in_unknown_elements: BTreeMap<String, u64>,
            texts_with_a_copy: BTreeMap<String, u64>
        }
        BuildReport {
            texts_kept: Vec<String>, texts_removed: Vec<String>, texts_dropped: Vec<String>
        }
        CollocateRow {
            open: DrillDown
        }
        Collocates {
            with_open: bool
        }
        Count {
            queries: Option<QueryList>, by: Vec<String>, wide: bool, unit: Option<String>,
            list: Vec<WordList>, strategy: Strategy, per: RateBase, with_open: bool, scope: Scope
        }
        Dispersion {
            with_open: bool
        }
        DispersionRow {
            open: DrillDown
        }
        Distribution {
            with_open: bool
        }
        DistributionRow {
            share: f64, open: DrillDown
        }
        Export {
            each: Option<RecordUnit>
        }
        Exported {
            note_codes: Vec<NoteCode>
        }
        Freq {
            unit: Option<String>, multiwords: bool, with_open: bool
        }
        FreqRow {
            open: DrillDown
        }
        Info {
            roles: BTreeMap<String, String>, has_relations: bool, recipe: Option<RecipeInfo>
        }
        InputInfo {
            paths: Vec<String>, options: InputOptions
        }
        InputOptions {
            path_keys: Option<String>, text_column: Option<String>, treat: Vec<String>
        }
        KeywordRow {
            range: u64, against_range: u64, open: DrillDown
        }
        Keywords {
            min_range: u64, unit: Option<String>, multiwords: bool, with_open: bool
        }
        NgramRow {
            variants: Option<u64>, open: DrillDown
        }
        Ngrams {
            unit: Option<String>, frames: bool, with_open: bool
        }
        Note {
            code: NoteCode
        }
        Problem {
            code: &'static str
        }
        Profile {
            by: Vec<String>, types: String, case: bool, sttr_size: u32, mattr_size: u32,
            scope: Scope
        }
        ProfileRow {
            values: Vec<String>, texts: u64, words: u64, sentences: u64, types: u64, hapaxes: u64,
            words_per_sentence: Option<f64>, word_length: Option<f64>, lexical_density: Option<f64>,
            ttr: Option<f64>, sttr: Option<f64>, mattr: Option<f64>, mtld: Option<f64>
        }
        QueryCount {
            name: String, values: Vec<String>, count: u64, words: u64, per_million: f64, range: u64,
            zipf: f64, columns: Vec<(String, String)>, open: DrillDown
        }
        RecipeInfo {
            inputs: Vec<InputInfo>, metadata: Vec<StoredFileInfo>, speakers: Vec<StoredFileInfo>,
            tagger: Option<StoredFileInfo>, relations: bool, grammar: Option<StoredFileInfo>,
            removed: Vec<String>
        }
        Sketch {
            headword: String, pos: Option<String>, relation: Vec<String>, min_count: u64,
            per_relation: Option<u64>, against_word: Option<String>, against: Vec<String>,
            with_open: bool, scope: Scope
        }
        SketchRow {
            relation: String, collocate: String, class: String, count: u64, log_dice: Option<f64>,
            against_count: Option<u64>, against_log_dice: Option<f64>, wording: String,
            open: DrillDown, against_open: DrillDown
        }
        SpeakerRow {
            open: DrillDown
        }
        Speakers {
            with_open: bool
        }
        StoredFileInfo {
            path: Option<String>, checksum: Option<String>
        }
        Thesaurus {
            headword: String, pos: Option<String>, scope: Scope
        }
        ThesaurusRow {
            word: String, class: String, similarity: f64, shared: u64, contexts: Vec<String>
        }
        TrainedTagger {
            note_codes: Vec<NoteCode>
        }
        WideCounts {
            values: Vec<String>, words: u64, counts: Vec<u64>
        }
    }
    variants! {
        ExportFormat { Text, Jsonl }
        InputKind { Text, Table }
        RateBase { Words, Tokens }
        RecordUnit { Sentence, Paragraph, Utterance, Division, Text }
        TableFormat { Tsv, Csv, Json, Jsonl, Xlsx }
    }
    traits! { Clone + Debug: QueryList, TableOptions, WordList }
    traits! { Clone + Debug + Default: Count, Profile, Sketch, Thesaurus }
    traits! { Copy + Debug + Eq: RecordUnit, TableFormat }
    traits! { Copy + Debug + Default + Eq: RateBase }
    traits! { Copy + Debug + Eq + Hash + Serialize: NoteCode }
    traits! { Clone + Debug + Eq + Serialize: InputInfo, RecipeInfo, StoredFileInfo }
    traits! { Eq + Serialize + DeserializeOwned: InputKind, InputOptions }
    traits! {
        Clone + Debug + PartialEq + Serialize:
        CountRow, DrillDown, ProfileRow, QueryCount, SketchRow, ThesaurusRow, WideCounts
    }
    traits! {
        Serialize:
        AgreementRow, Association, Collocate, CollocateRow, DispersionRow, DistributionRow,
        DivisionRow, FreqRow, Frequency, HeadRow, Hit, KeywordRow, LineRow, NgramRow, Note,
        NoteKind, Report<Hit>, SectionRow, SpeakerRow, Spread, TagRow, TextRow
    }
}

#[test]
fn the_operations_keep_their_setters() {
    setters! {
        Collocates {
            by(["a"]), case(true), window(Window::new(1, 1)), slot("a"), tag("a"), min_count(1),
            max_p(0.1), sort(CollocateMeasure::Count), with_open(true), query(Query::default())
        }
        Concordance {
            sort(["a"]), columns(["a"]), context(Context::Sentence), tags(true), show(["a"]),
            marks(true), turns(true), query(Query::default())
        }
        Count {
            queries(QueryList::file("a")), by(["a"]), wide(true), unit("a"),
            list(vec![WordList::file("a", "a")]), strategy(Strategy::All), per(RateBase::Tokens),
            with_open(true), scope(Scope::default())
        }
        Dispersion {
            with_open(true), query(Query::default())
        }
        Distribution {
            by(["a"]), sort(DistributionOrder::Count), with_open(true), query(Query::default())
        }
        Export {
            to(ExportFormat::Jsonl), each(RecordUnit::Text), output("a"), scope(Scope::default())
        }
        Freq {
            by(["a"]), case(true), min_count(1), max_count(1), min_range(1), sort(FreqOrder::Count),
            association(true), dispersion(true), unit("a"), multiwords(true), with_open(true),
            query(Query::default())
        }
        Heads {
            kind("a"), of("a"), query(Query::default())
        }
        Keywords {
            by(["a"]), case(true), against(["a"]), against_query("a"), against_index("a"),
            min_count(1), min_range(1), unit("a"), multiwords(true), max_p(0.1),
            sort(KeywordMeasure::Count), with_open(true), query(Query::default())
        }
        Ngrams {
            n(1), by("a"), case(true), min_count(1), max_count(1), min_range(1),
            sort(FreqOrder::Count), dispersion(true), unit("a"), frames(true), with_open(true),
            query(Query::default())
        }
        Outline {
            text("a")
        }
        Profile {
            by(["a"]), types("a"), case(true), sttr_size(1), mattr_size(1), scope(Scope::default())
        }
        RankedSearch {
            words(["a"]), scope(Scope::default())
        }
        Show {
            text("a"), s("a"), at(1), context(1), tags(true), show(["a"]), marks(true)
        }
        Sketch {
            headword("a"), pos("a"), relation(["a"]), min_count(1), per_relation(1),
            against_word("a"), against(["a"]), with_open(true), scope(Scope::default())
        }
        Speakers {
            with_open(true), scope(Scope::default())
        }
        Tags {
            tag("a")
        }
        TestTagger {
            model("a"), scope(Scope::default())
        }
        Texts {
            scope(Scope::default())
        }
        Thesaurus {
            headword("a"), pos("a"), scope(Scope::default())
        }
        TrainTagger {
            output("a"), scope(Scope::default())
        }
    }
}

#[test]
fn note_codes_keep_their_names() {
    note_codes! {
        ReadOtherwise = "read-otherwise", ReadAsKey = "read-as-key", ClassOrTag = "class-or-tag",
        FormSplit = "form-split", FormNotSplit = "form-not-split",
        AnyQuotationMark = "any-quotation-mark", ShellQuotes = "shell-quotes",
        OtherSyntax = "other-syntax", CaseMatters = "case-matters", LabelOnGroup = "label-on-group",
        NothingFits = "nothing-fits", NoSuchElement = "no-such-element",
        TableWarning = "table-warning", RepeatedHits = "repeated-hits",
        RowsNotMatched = "rows-not-matched", HitsMoved = "hits-moved", KeyChanged = "key-changed",
        CodeHidesKey = "code-hides-key", HitsLost = "hits-lost", IndexChanged = "index-changed",
        BackedUp = "backed-up", EndingDiffers = "ending-differs", RandomSample = "random-sample",
        Thinned = "thinned", AmbiguityTags = "ambiguity-tags", MissingValues = "missing-values",
        ContextCut = "context-cut", EventHasNoWord = "event-has-no-word",
        RatesOverAllWords = "rates-over-all-words", SeveralValues = "several-values",
        OnlySpeech = "only-speech", CrossesEdge = "crosses-edge",
        EffectSizeAlone = "effect-size-alone", ReferenceOverlaps = "reference-overlaps",
        SpeechAgainstWriting = "speech-against-writing", TagsetsDiffer = "tagsets-differ",
        HeadwordsDiffer = "headwords-differ", Placeholders = "placeholders",
        StrategyDropsHits = "strategy-drops-hits", SmallExpectedCounts = "small-expected-counts",
        StaleIndex = "stale-index", NotExported = "not-exported", NotSynced = "not-synced",
        UntaggedLeftOut = "untagged-left-out", LittleTrainingText = "little-training-text",
        TestedOnTrainingText = "tested-on-training-text",
        RelationsFromPatterns = "relations-from-patterns",
        RelationsNotStored = "relations-not-stored", FirstRowsOnly = "first-rows-only",
        NoSuchRelation = "no-such-relation", NoSuchToken = "no-such-token", NoMatch = "no-match",
        TooRare = "too-rare", HitsTooLong = "hits-too-long", NoSuchHeadType = "no-such-head-type",
        EmptyTable = "empty-table", NoSpeech = "no-speech"
    }
}

fn sample(dir: &Workdir) -> Result<Index> {
    Builder::new(dir.path("index")).build(&[in_repository("data-sample/bnc")])?;
    Index::open(dir.path("index"))
}

#[test]
fn each_new_operation_gives_its_own_rows() -> Result<()> {
    let dir = Workdir::new();
    let index = sample(&dir)?;
    dir.write("queries.txt", "{storm}\n");
    for queries in [
        QueryList::new(["{storm}"]),
        QueryList::named([("storms", "{storm}")]),
        QueryList::file(dir.path("queries.txt")),
    ] {
        let count = Count::new().queries(queries);
        let rows: Vec<CountRow> = index.run(&count)?.rows;
        assert!(matches!(&rows[..], [CountRow::Query(row)] if row.count == 14));
        let rows = index.run(&count.by(["mode"]).wide(true))?.rows;
        assert!(matches!(&rows[0], CountRow::Wide(row) if row.counts == [3]));
    }

    let profiles: Vec<ProfileRow> = index.run(&Profile::new())?.rows;
    assert_eq!((profiles[0].texts, profiles[0].words), (4, index.word_count()));
    let sketch: Vec<SketchRow> = index.run(&Sketch::new().headword("cup"))?.rows;
    assert!(sketch.iter().any(|row| row.relation == "pp_of" && row.collocate == "tea"));
    let similar: Vec<ThesaurusRow> = index.run(&Thesaurus::new().headword("tea"))?.rows;
    assert!(similar[0].similarity > 0.0);

    let storm = Query::headword("storm");
    let forms = index.run(&Freq::new().query(storm.clone()).with_open(true))?.rows;
    assert_eq!(index.search(&forms[0].open.narrow(&storm)?)?.count()?, forms[0].count);
    Ok(())
}

#[test]
fn rows_are_streamed_and_written() -> Result<()> {
    let dir = Workdir::new();
    let index = sample(&dir)?;
    let mut words = 0;
    let report: Report<()> = index.for_each_row(&Texts::new(), |text| {
        words += text.words;
        Ok(())
    })?;
    assert_eq!((report.total, words), (4, index.word_count()));

    let mut csv = Vec::new();
    let options = TableOptions::new(TableFormat::Csv).order_by("words:desc").page(0, 1);
    let report: Report<()> = index.write_table(&Texts::new(), &options, &mut csv)?;
    let csv = String::from_utf8(csv).unwrap();
    assert!(report.total == 4 && csv.lines().last().unwrap().starts_with("FIC,"), "{csv}");

    let records = Export::new().to(ExportFormat::Jsonl).each(RecordUnit::Text);
    index.export(&records.output(dir.path("texts.jsonl")))?;
    assert_eq!(std::fs::read_to_string(dir.path("texts.jsonl")).unwrap().lines().count(), 4);
    Ok(())
}

#[test]
fn queries_and_scopes_keep_their_methods() -> Result<()> {
    let dir = Workdir::new();
    let index = sample(&dir)?;
    let count = |query: Query| index.search(&query)?.count();
    let storm = || Query::every_word().with_headwords(["storm"]);
    assert_eq!(count(storm())?, 14);
    assert_eq!(count(storm().with_words(["storms", "stormed"]))?, 3);
    assert_eq!(count(storm().with_word_classes(["VERB"]))?, 2);
    assert_eq!(count(storm().with_c5_tags(["NN2"], Ambiguity::Any))?, 2);
    assert_eq!(count(storm().matching(r#"[word="storms"]"#))?, 2);
    assert_eq!(count(storm().then("sample=3,1")?)?, 3);
    assert!(count(storm().around(Window::new(2, 2)))? > 14);
    assert!(count(storm().ngram(2))? > 14);
    let in_headings = count(storm().within("head"))?;
    assert_eq!(in_headings + count(storm().without("head"))?, 14);
    assert_eq!(count(storm().scope(Scope::default().within("head")))?, in_headings);

    let lines = index.run(&Concordance::new().query(storm().per(RateBase::Tokens)))?;
    assert_eq!(lines.words_searched, Some(index.token_count()));
    dir.write("weather.txt", "storm\n");
    for list in [WordList::new("w", ["storm"]), WordList::file("w", dir.path("weather.txt"))] {
        assert_eq!(count(Query::cql("[hw=$w]").list(list))?, 14);
    }
    let lost = HitTable::parse("hits.csv", b"text,start,end\nNEW,0,1\nGONE,0,1\n")?;
    assert_eq!(count(Query::default().hits(lost).skip_lost())?, 1);

    let search = index.search(&Query::simple("don't"))?;
    let (notes, plan): (Vec<Note>, Vec<String>) = (search.notes()?, search.explain()?);
    assert!(!notes.is_empty() && !plan.is_empty());
    Ok(())
}

#[test]
fn an_index_keeps_its_recipe() -> Result<()> {
    let dir = Workdir::new();
    dir.write("rules.txt", "*DEFAULTATTR c5\n=next\n1:\"AJ0\" 2:\"NN1\"\n");
    let builder = || Builder::new(dir.path("index"));
    let with_grammar = builder().relations(true).grammar(dir.path("rules.txt"));
    with_grammar.build(&[in_repository("data-sample/bnc")])?;
    let recipe = || Index::open(dir.path("index"))?.info().map(|info| info.recipe.unwrap());
    assert!(recipe()?.relations && recipe()?.grammar.is_some());

    let report: BuildReport = builder().forget("grammar").refresh()?;
    assert_eq!((report.files_unchanged, recipe()?.grammar), (4, None));
    let account: Account = Index::open(dir.path("index"))?.account()?;
    assert_eq!((account.untagged_words, account.advice()), (0, Vec::<String>::new()));
    Ok(())
}
