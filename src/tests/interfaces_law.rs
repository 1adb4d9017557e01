//! The command line, the web API and the library give the same rows for the same options.
//! `tests/python/test_laws.py` holds Python to the command line.

use std::process::ExitCode;

use super::corpus::{Dialect, Written, random_texts};
use super::requests::{Given, Row, answered};
use super::seeded;
use crate::Index;
use crate::ops::CATALOG;
use crate::ops::framework::parameters::{Arity, Options};
use crate::web::Limits;
use crate::web::tests::{Served, encoded};

fn arguments(options: &mut dyn Options, given: &Given) -> Vec<String> {
    let known = options.parameters();
    let argument = |(name, value): &(String, String)| {
        let (parameter, signature) = known.iter().find(|(own, _)| own.is_called(name)).unwrap();
        if parameter.is_positional {
            value.clone()
        } else if signature.arity == Arity::Switch {
            format!("--{name}")
        } else {
            format!("--{name}={value}")
        }
    };
    given.iter().map(argument).collect()
}

#[test]
fn every_front_gives_the_librarys_rows() {
    for mut random in seeded(1) {
        let written = Written::new(
            &random_texts(&mut random),
            &[Dialect::Bnc, Dialect::Bnc2014, Dialect::Tei],
        );
        let served = Served::start(written.folder.path("texts"), Limits::default());
        let index = Index::open(&served.index).unwrap();
        let output = written.folder.path("rows.json");
        for (name, new) in CATALOG {
            for (given, rows, summary) in answered(&mut random, &index, name, &Vec::new(), 3) {
                let parameters: String = given
                    .iter()
                    .filter(|(name, _)| name != "queries")
                    .map(|(name, value)| format!("&{name}={}", encoded(value)))
                    .collect();
                let target = format!("/api/{name}?limit=1000{parameters}");
                let reply = match given.iter().find(|(name, _)| name == "queries") {
                    Some((_, path)) => served.json_for_body(&target, &std::fs::read(path).unwrap()),
                    None => served.json(&target),
                };
                let from_server: Vec<Row> = serde_json::from_value(
                    reply[if *name == "query" { "hits" } else { "rows" }].clone(),
                )
                .unwrap();
                assert_eq!(from_server, rows[..rows.len().min(1000)], "{name} {given:?}");
                assert_eq!(reply["note_codes"], serde_json::json!(summary.note_codes()));

                let mut words =
                    vec!["bncx".into(), name.into(), "--quiet".into(), "--format=json".into()];
                words.extend([
                    "--index".into(),
                    served.index.clone().into_os_string(),
                    "-o".into(),
                    output.clone().into(),
                ]);
                words.extend(arguments(&mut *new(), &given).into_iter().map(Into::into));
                assert_eq!(crate::cli::run_with(words), ExitCode::SUCCESS, "{name} {given:?}");
                let from_program: Vec<Row> =
                    serde_json::from_slice(&std::fs::read(&output).unwrap()).unwrap();
                assert_eq!(from_program, rows, "{name} {given:?}");
            }
        }
    }
}

/// The one exception is that the server takes no path.
#[test]
fn the_server_takes_every_option_that_names_no_file() {
    let written = Written::new(&random_texts(&mut seeded(1).next().unwrap()), &[Dialect::Bnc]);
    let served = Served::start(written.folder.path("texts"), Limits::default());
    for (name, new) in CATALOG {
        for (parameter, signature) in new().parameters() {
            if signature.is_path {
                served.assert_refuses(&format!("/api/{name}?{}=x", parameter.name()), 400, "path");
            } else {
                // The refusal of an unknown parameter lists those that the route takes.
                served.assert_refuses(&format!("/api/{name}?unknown=x"), 400, &parameter.name());
            }
        }
    }
}
