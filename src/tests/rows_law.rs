//! Every row with a count opens as that many lines, and a list counts what a query finds.

use serde_json::Value;

use super::corpus::each_and_mixed;
use super::requests::{Given, answered, given, rows, selection, try_run};
use super::{pick, seeded};
use crate::Query;
use crate::ops::{CATALOG, NoteCode};
use crate::query::cql_test;

/// The options in a row's `open`. An option that is given several times has a list.
fn opening(open: &Value) -> Given {
    let mut given = Vec::new();
    for (name, values) in open.as_object().unwrap() {
        for value in values.as_array().map_or(std::slice::from_ref(values), Vec::as_slice) {
            given.push((name.clone(), value.as_str().unwrap().to_owned()));
        }
    }
    given
}

#[test]
fn every_row_with_a_count_opens_as_that_many_lines() {
    for mut random in seeded(1) {
        let corpora = each_and_mixed(&mut random);
        for (name, new) in CATALOG {
            let opens = new().parameters().iter().any(|(option, _)| option.is_called("with-open"));
            let always = given(if opens { &[("with-open", "")] } else { &[] });
            let mut opened = 0;
            for index in corpora.iter().map(|written| &written.index) {
                for (options, rows, _) in answered(&mut random, index, name, &always, 3) {
                    for row in (0..3).map(|_| pick(&mut random, &rows)) {
                        let Some(count) = row.get("count") else { continue };
                        assert!(opens, "{name} has rows with a count, but no option `with-open`");
                        let (mut chosen, added) = (selection(&options), opening(&row["open"]));
                        // The query that a sketch's row brings has the word class in it.
                        if added.iter().any(|(name, _)| name == "query") {
                            chosen.retain(|(name, _)| name != "pos");
                        }
                        let asked = [chosen, added, given(&[("count", "")])].concat();
                        let (_, lines) = try_run(index, "query", &asked)
                            .unwrap_or_else(|error| panic!("{asked:?}: {error}"));
                        assert_eq!(*count, lines.total, "{name} {options:?} {row:?}");
                        opened += 1;
                    }
                }
            }
            assert!(opened > 0 || !opens || *name == "speakers", "no row of {name} was opened");
        }
    }
}

#[test]
fn a_list_by_any_name_counts_what_a_query_for_that_name_finds() {
    for mut random in seeded(1) {
        for index in each_and_mixed(&mut random).iter().map(|written| &written.index) {
            let other_names =
                ["lemma", "tag", "class", "pos", "lempos", "lc", "lemma_lc", "text_id", "u_who"];
            for name in [index.attribute_names(), other_names.into()].concat() {
                if name == "pos" && index.attribute_named(name).is_err() {
                    continue;
                }
                let list = rows(index, "freq", &[("by", name), ("case", ""), ("punctuation", "")]);
                for row in list.iter().filter(|row| row[name] != "") {
                    // A row stands for one combination of several values, as the flag `%w` does.
                    let flags = if name == "feats" { "%w" } else { "" };
                    let query = Query::cql(format!(
                        "[{}]",
                        cql_test(name, row[name].as_str().unwrap(), flags)
                    ));
                    let search = index.search(&query).unwrap();
                    // Where dialects are mixed, a note says that `pos` was also tried as another tag.
                    if !search
                        .reading_notes()
                        .iter()
                        .any(|note| note.code == NoteCode::ReadOtherwise)
                    {
                        assert_eq!(row["count"], search.count().unwrap(), "{query:?}");
                    }
                }
                let has_values = list.iter().any(|row| row[name] != "");
                assert!(has_values, "{name}");
            }
        }
    }
}

#[test]
fn a_step_gives_the_same_rows_however_it_is_written() {
    for mut random in seeded(1) {
        let corpora = each_and_mixed(&mut random);
        let index = &corpora[0].index;
        for (name, new) in CATALOG {
            if !new().parameters().iter().any(|(option, _)| option.is_called("then")) {
                continue;
            }
            for (mut options, rows, summary) in
                answered(&mut random, index, name, &given(&[("then", "sample=7,1")]), 3)
            {
                options.last_mut().unwrap().1 = " sample = 7 , 1".into();
                let (spaced_rows, spaced) = try_run(index, name, &options).unwrap();
                assert_eq!(
                    (spaced_rows, spaced.notes),
                    (rows, summary.notes),
                    "{name} {options:?}"
                );
            }
        }
    }
}
