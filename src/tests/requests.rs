//! Draws options for any operation from its own list of them, and runs it as a front does.

use serde_json::{Map, Value};

use super::pick;
use crate::ops::framework::parameters::{Arity, Options, Parameter, Signature};
use crate::ops::{CATALOG, Output, Summary};
use crate::output::{Encoder, Format, Page};
use crate::support::random::Random;
use crate::{Index, Query};

pub type Given = Vec<(String, String)>;
pub type Row = Map<String, Value>;

/// They name attributes only by role, so they suit every tagged dialect.
pub const QUERIES: [&str; 8] = [
    "{sail}",
    "{sail/V}",
    "_NN?",
    "_{ADJ} _{N}",
    "boat*",
    r#"[tag="AJ0"]+ [lemma="boat|sail"] within s"#,
    r#"[lempos="sail-v|boat-n"]"#,
    r#"a:[] b:[] :: a.tag = b.tag & a.class != "STOP|PUNCT""#,
];

pub fn given(options: &[(&str, &str)]) -> Given {
    options.iter().map(|&(name, value)| (name.to_owned(), value.to_owned())).collect()
}

/// Values worth trying for an option. Switches and choices need no entry here.
fn values_for(parameter: &Parameter, signature: &Signature) -> Vec<&'static str> {
    match (parameter.name().as_str(), parameter.placeholder) {
        // These give an answer that is no rows, or read the queries above another way.
        ("count" | "explain" | "syntax" | "ambiguous", _) => vec![],
        _ if signature.arity == Arity::Switch => vec!["true"],
        _ if !signature.choices.is_empty() => signature.choices.to_vec(),
        ("query", _) => [&QUERIES[..], &[r#"a:[] --> [lemma="boat|sail"]"#]].concat(),
        ("where" | "or-where", _) => vec!["id=T0*", "id!=T1*", "speaker.id=*A"],
        ("then", _) => {
            vec![
                "sample=9,2",
                " sample=9",
                " per-text = 3",
                "slot=R1",
                "around=1,2",
                "join=mw",
                "near=3,3,the",
                "not-near=1,0,the",
            ]
        }
        ("queries", _) => vec!["tests/fixtures/lists/queries.tsv"],
        ("within", _) => vec!["u", "p,u"],
        ("unit", _) => vec!["id", "speaker.id"],
        ("sttr-size" | "mattr-size", _) => vec!["5"],
        ("min-count", _) => vec!["1", "2"],
        ("sample" | "per-text" | "n", _) => vec!["2", "3"],
        ("tag", _) => vec!["NN*"],
        ("slot", _) => vec!["R1", "first"],
        ("by", "NAMES") => {
            vec!["tag", "lemma,class", "lc", "R1.tag", "first.lemma,id", "speaker.id", "length"]
        }
        (_, "ATTRS") => vec!["tag", "lemma,class", "lempos"],
        (_, "ATTR") => vec!["tag", "class", "lemma"],
        ("by", "KEYS") => vec!["id", "speaker.id", "id,speaker.id", "first.tag"],
        (_, "HEADWORD") => vec!["boat", "sail", "old"],
        ("per-relation", _) => vec!["2"],
        (_, "TEXT") => vec!["T00"],
        (_, "WORDS") => vec!["boat", "old sail"],
        _ => vec![],
    }
}

/// Every required option, most often a query and what to count by, and a few other options.
pub fn draw(random: &mut Random, options: &mut dyn Options) -> Given {
    let mut given = Vec::new();
    for (parameter, signature) in options.parameters() {
        let values = values_for(&parameter, &signature);
        assert!(
            !(parameter.is_required && values.is_empty()),
            "give `{}` values in `values_for`",
            parameter.name()
        );
        let in_ten = match parameter.name().as_str() {
            _ if parameter.is_required => 10,
            "query" | "by" | "min-count" => 9,
            "where" => 5,
            _ => 2,
        };
        if !values.is_empty() && random.below(10) < in_ten {
            given.push((parameter.name(), pick(random, &values).to_owned()));
        }
    }
    given
}

/// The options among `given` that choose hits.
pub fn selection(given: &Given) -> Given {
    let known = Query::default().parameters();
    given
        .iter()
        .filter(|(name, _)| known.iter().any(|(own, _)| own.is_called(name)))
        .cloned()
        .collect()
}

pub fn try_run(index: &Index, name: &str, given: &Given) -> crate::Result<(Vec<Row>, Summary)> {
    let (_, new) = CATALOG.iter().find(|(known, _)| *known == name).unwrap();
    let mut operation = new();
    operation.set_all(given)?;
    let mut sink = Encoder::new(Vec::new(), Format::Json, false);
    let summary = operation.run(
        index,
        &mut Output { sink: &mut sink, page: Page::default(), is_for_reading: false },
    )?;
    let rows = if summary.answer.is_some() {
        Vec::new()
    } else {
        serde_json::from_slice(&sink.finish()?).unwrap()
    };
    Ok((rows, summary))
}

#[track_caller]
pub fn rows(index: &Index, name: &str, options: &[(&str, &str)]) -> Vec<Row> {
    try_run(index, name, &given(options))
        .unwrap_or_else(|error| panic!("{name} {options:?}: {error}"))
        .0
}

/// Up to `count` requests of an operation that give rows, with those rows. Drawn options may not go
/// together, so a refusal is passed over, but any other error fails the test.
pub fn answered(
    random: &mut Random,
    index: &Index,
    name: &str,
    always: &Given,
    count: usize,
) -> Vec<(Given, Vec<Row>, Summary)> {
    let (_, new) = CATALOG.iter().find(|(known, _)| *known == name).unwrap();
    let attempt = |_| {
        let mut given = draw(random, &mut *new());
        given.retain(|(name, _)| always.iter().all(|(fixed, _)| fixed != name));
        given.extend(always.iter().cloned());
        match try_run(index, name, &given) {
            Ok((rows, summary)) => (!rows.is_empty()).then_some((given, rows, summary)),
            Err(crate::Error::Invalid(_)) => None,
            Err(error) => panic!("{name} {given:?}: {error}"),
        }
    };
    (0..5 * count).filter_map(attempt).take(count).collect()
}
