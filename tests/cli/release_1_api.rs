//! A program that uses every public item of release 1. It is never edited to suit a change.

use std::error::Error as _;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::time::Duration;

use bncx::{
    BuildReport, Builder, Collocate, Error, Frequency, Hit, Index, Problem, Query, Result, Search,
    Strategy,
};

use crate::workdir::{Workdir, in_repository};

fn is_shared<T: Clone + Debug + Send + Sync>() {}
fn is_plain<T: Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
fn is_comparable<T: Eq>() {}

#[test]
fn the_types_keep_their_traits() {
    is_shared::<Index>();
    is_shared::<Search<'static>>();
    is_plain::<(Builder, BuildReport, Query, Strategy, Hit, Frequency, Collocate, Problem)>();
    is_comparable::<(Strategy, Hit, Frequency, Problem)>();
    let _: fn() -> std::process::ExitCode = bncx::run_command_line;
    let _: Box<dyn std::error::Error + Send + Sync> = Box::new(Error::Stopped);
    assert_eq!((Strategy::default(), BuildReport::default().files_read), (Strategy::Standard, 0));
}

#[test]
fn it_builds_queries_and_edits() -> Result<()> {
    let dir = Workdir::new();
    let (path, sample) = (dir.path("index"), [in_repository("data-sample/bnc")]);
    let builder: Builder = Builder::new(&path).strict(true);
    let BuildReport {
        files_read,
        files_failed,
        files_passed_over,
        files_unchanged,
        bytes_read,
        tokens_read,
        problems,
        elapsed,
        ..
    } = builder.build(&sample)?;
    let _: (Vec<Problem>, Duration) = (problems, elapsed);
    assert_eq!(
        [files_read, files_failed, files_passed_over, files_unchanged, bytes_read],
        [4u64, 0, 0, 0, 124_729]
    );

    let index = Index::open(&path)?;
    assert!(Index::verify(&path)?.is_empty());
    assert_eq!(
        (index.text_count(), index.token_count(), index.fingerprint()?.len()),
        (4, tokens_read, 32)
    );
    assert_eq!(index.search(&Query::every_word())?.count()?, index.word_count());
    assert_eq!(index.search(&Query::default())?.words_searched()?, index.word_count());

    let query = Query::simple("{storm}").filter("type=NEWS").under("storm");
    for strategy in [Strategy::Standard, Strategy::Shortest, Strategy::Longest, Strategy::All] {
        assert_eq!(index.search(&query.clone().strategy(strategy))?.count()?, 4);
    }
    let Hit { text, sentence, start, end, left, matched, right, headings, .. } =
        index.search(&query)?.concordance(0, 1)?.remove(0);
    let _: (String, String, Vec<String>) = (left, right, headings);
    assert_eq!(
        (text.as_str(), sentence.as_str(), end - start, matched.as_str()),
        ("NEW", "2", 1u64, "Storm")
    );

    let search = index.search(&Query::cql(r#"[c5="NN1"]"#))?;
    let Frequency { values, count, .. } = search.frequencies(&["c5"])?.remove(0);
    assert_eq!((values, count), (vec!["NN1".to_owned()], search.count()?));
    let Collocate { value, count, expected, mi, t, log_likelihood, log_dice, .. } =
        search.collocates("c5", 1, 0)?.remove(0);
    let _: ([f64; 3], u64) = ([t, log_likelihood, log_dice], count);
    assert!(value == "AT0" && (mi - (count as f64 / expected).log2()).abs() < 1e-9);

    builder.remove(&["NEW"])?;
    Builder::new(dir.path("other")).merge(&[&path])?;
    assert_eq!(builder.update(&sample)?.files_read, 1);
    assert_eq!(Index::open(dir.path("other"))?.text_count(), 3);
    Ok(())
}

#[test]
fn errors_keep_their_variants_and_fields() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "one word")]);
    dir.write("bad/a.xml", "<TEI>");
    let index = Index::open(dir.path("bncx-index")).unwrap();
    let describe = |error: Error| match &error {
        Error::Io { path, source, .. } => {
            format!("{path:?} {:?} {:?}", source.kind(), error.source())
        }
        Error::NoIndex(path) | Error::Busy(path) => {
            format!("folder {}", PathBuf::from(path).exists())
        }
        Error::Damaged { path, cause, .. } => format!("{path:?} {cause}"),
        Error::NewerFormat { path, found, supported, .. } => {
            format!("{path:?} {}", found - supported)
        }
        Error::Syntax { query, position, message, .. } => {
            format!("{query} {position} {}", message.is_empty())
        }
        Error::Input { message, problems, .. } => {
            let Problem { path, line, column, is_error, cause, .. } = &problems[0];
            format!(
                "{line}:{column} {is_error} {}",
                path.ends_with("a.xml")
                    && problems[0].to_string().contains(cause)
                    && !message.is_empty()
            )
        }
        Error::Invalid(_) => "invalid".into(),
        _ => error.to_string(),
    };
    assert_eq!(describe(Index::open(dir.path("none")).unwrap_err()), "folder false");
    assert_eq!(describe(index.search(&Query::cql("[hw=")).unwrap_err()), "[hw= 4 false");
    assert_eq!(
        describe(index.search(&Query::simple("a").filter("no=key")).unwrap_err()),
        "invalid"
    );
    assert_eq!(
        describe(Builder::new(dir.path("x")).build(&[dir.path("bad")]).unwrap_err()),
        "1:6 true true"
    );
}
