//! Criterion benchmarks of building and querying, on a generated corpus.

use std::path::Path;
use std::process::Command;

use bncx::{Builder, Index, Query};
use criterion::{Criterion, Throughput};

const TOKENS: u64 = 4_000_000;
const QUERIES: [(&str, &str); 5] = [
    ("headword", r#"[hw="the"]"#),
    ("suffix", r#"[word=".*ing"]"#),
    ("tag pair", r#"[c5="AJ0"] [c5="NN1"]"#),
    ("noun phrase", r#"[c5="AT0"] [c5="AJ.*"]* [c5="NN.*"] within s"#),
    ("open gap", r#"[hw="the"] []* [hw="of"]"#),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let (corpus, path) = (folder.path().join("corpus"), folder.path().join("index"));
    let mut generate = Command::new(env!("CARGO_BIN_EXE_bncx"));
    if !generate
        .arg("generate")
        .arg(&corpus)
        .args(["--tokens", &TOKENS.to_string()])
        .status()?
        .success()
    {
        return Err("the corpus could not be generated".into());
    }
    Builder::new(&path).build(&[&corpus])?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    build(&mut criterion, &corpus, &path);
    ask(&mut criterion, &Index::open(&path)?)?;
    criterion.final_summary();
    Ok(())
}

fn build(criterion: &mut Criterion, corpus: &Path, path: &Path) {
    let mut group = criterion.benchmark_group("build");
    group.throughput(Throughput::Elements(TOKENS));
    group.bench_function("whole", |bencher| {
        bencher.iter(|| Builder::new(path).build(&[corpus]).expect("it was built before"))
    });
}

/// Each name ends with its count, so a change in the answer shows beside the time.
fn ask(criterion: &mut Criterion, index: &Index) -> bncx::Result<()> {
    for (name, text) in QUERIES {
        let search = index.search(&Query::cql(text))?;
        criterion.bench_function(&format!("count/{name}: {}", search.count()?), |bencher| {
            bencher.iter(|| search.count())
        });
    }
    let words = index.search(&Query::every_word())?;
    let name = format!("headword list: {}", words.frequencies(&["hw"])?.len());
    criterion.bench_function(&name, |bencher| bencher.iter(|| words.frequencies(&["hw"])));
    let search = index.search(&Query::simple("of"))?;
    let name = format!("collocates: {}", search.collocates("hw", 5, 5)?.len());
    criterion.bench_function(&name, |bencher| bencher.iter(|| search.collocates("hw", 5, 5)));
    Ok(())
}
