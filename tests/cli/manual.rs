//! The examples in the manual.

use crate::workdir::Workdir;

/// Splits at spaces outside quotes, as a shell does, and drops the program's name.
pub fn arguments(command: &str) -> Vec<String> {
    let mut arguments = vec![String::new()];
    let mut quote = None;
    for c in command.chars() {
        match (c, quote) {
            ('\'' | '"', None) => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            (' ', None) => arguments.push(String::new()),
            _ => arguments.last_mut().unwrap().push(c),
        }
    }
    arguments.into_iter().filter(|argument| !argument.is_empty()).skip(1).collect()
}

/// Codes a saved sample as its reader would: `noun` for a hit after a determiner, and `other` for the rest.
fn code_in_a_spreadsheet(dir: &Workdir, file: &str) {
    let mut rows = crate::coding::sheet(dir, file, "results");
    let left = rows[0].iter().position(|name| name == "left").unwrap();
    for (number, row) in rows.iter_mut().enumerate() {
        row.push(
            if number == 0 {
                "sense"
            } else if row[left].ends_with("the") {
                "noun"
            } else {
                "other"
            }
            .into(),
        );
    }
    crate::coding::save_workbook(dir, file, &rows);
}

#[test]
fn each_study_of_the_guide_runs_on_the_sample() {
    let dir = Workdir::with_sample();
    let commands = Vec::from_iter(
        include_str!("../../docs/guide.md")
            .split("\n## ")
            .find(|section| section.starts_with("Five studies"))
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("bncx ")),
    );
    assert!(commands.len() >= 12);
    for command in commands {
        let arguments = arguments(command);
        let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
        match arguments.iter().position(|argument| *argument == "-o").map(|at| arguments[at + 1]) {
            None => assert!(!dir.rows(&arguments).is_empty(), "{command}"),
            Some(file) => {
                dir.ok(&arguments);
                if file.ends_with(".xlsx") {
                    code_in_a_spreadsheet(&dir, file);
                } else {
                    assert!(
                        std::fs::read_to_string(dir.path(file)).unwrap().lines().count() > 1,
                        "{command}"
                    );
                }
            }
        }
    }
}

#[test]
fn each_query_has_the_hits_that_it_states() {
    let dir = Workdir::with_sample();
    let examples = Vec::from_iter(
        include_str!("../../docs/queries.md").lines().filter(|line| line.starts_with("bncx ")),
    );
    assert!(examples.len() > 30);
    for example in examples {
        let (command, stated) = example.rsplit_once(" # ").expect(example);
        let stated: usize = stated.split([' ', ',']).next().unwrap().parse().expect(example);
        let arguments = arguments(command);
        assert_eq!(
            dir.rows(&Vec::from_iter(arguments.iter().map(String::as_str))).len(),
            stated,
            "{example}"
        );
    }
}
