//! The examples in the manual.

use crate::workdir::Workdir;

/// Splits at spaces outside quotes, as a shell does, and drops the program's name.
fn arguments(command: &str) -> Vec<String> {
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
