//! Lets each front put the library's messages in its own terms.
//!
//! The library writes "the option `where`", "the option `pos=SUBST`", "the operation `texts`" and
//! "the query `{go}`". The command line makes `--where` of the first, and Python `where=`.
//! Advice on quoting comes last in a message, in a sentence that names "the shell `cmd.exe`", so
//! that a front with no shell can leave it out.

pub(crate) enum Term<'a> {
    Option { name: &'a str, value: Option<&'a str> },
    Operation(&'a str),
    Query(&'a str),
}

/// A stretch of a message.
enum Part<'a> {
    Text(&'a str),
    Term(Term<'a>),
    Shell(&'a str),
}

fn parts(message: &str) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    let mut text_start = 0;
    let mut backticks = message.match_indices('`').map(|(at, _)| at);
    while let Some((open, close)) = backticks.next().zip(backticks.next()) {
        let quoted = &message[open + 1..close];
        let before = message[text_start..open].strip_suffix(' ');
        let Some((before, noun)) = before.and_then(|before| before.rsplit_once(' ')) else {
            continue;
        };
        let Some(before) = before.strip_suffix("the").or(before.strip_suffix("The")) else {
            continue;
        };
        let part = match (noun, quoted.split_once('=')) {
            ("option", Some((name, value))) => {
                Part::Term(Term::Option { name, value: Some(value) })
            }
            ("option", None) => Part::Term(Term::Option { name: quoted, value: None }),
            ("operation", _) => Part::Term(Term::Operation(quoted)),
            ("query", _) => Part::Term(Term::Query(quoted)),
            ("shell", _) => Part::Shell(quoted),
            _ => continue,
        };
        parts.extend([Part::Text(before), part]);
        text_start = close + 1;
    }
    parts.push(Part::Text(&message[text_start..]));
    parts
}

pub(crate) fn rephrase(message: &str, phrase: impl Fn(Term<'_>) -> String) -> String {
    let written = |part| match part {
        Part::Text(text) | Part::Shell(text) => text.to_owned(),
        Part::Term(term) => phrase(term),
    };
    parts(message).into_iter().map(written).collect()
}

/// A message as JSON for the web page, which makes links and names of controls of its terms. Each
/// item is a string, or an object with `option` and perhaps `value`, with `operation` or with `query`.
#[cfg(feature = "serve")]
pub(crate) fn for_page(message: &str) -> serde_json::Value {
    use serde_json::{Value, json};
    let mut items = Vec::new();
    for part in parts(message) {
        items.push(match part {
            Part::Text(text) => text.into(),
            Part::Term(Term::Option { name, value: None }) => json!({ "option": name }),
            Part::Term(Term::Option { name, value }) => json!({ "option": name, "value": value }),
            Part::Term(Term::Operation(name)) => json!({ "operation": name }),
            Part::Term(Term::Query(query)) => json!({ "query": query }),
            Part::Shell(_) => {
                if let Some(Value::String(text)) = items.last_mut() {
                    text.truncate(text.rfind(". ").unwrap_or(0));
                }
                break;
            }
        });
    }
    items.retain(|item| item != "");
    Value::Array(items)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MESSAGE: &str = "`a` is odd: try the query `[a=\"b\"]`. The option `by=hw` helps. \
                           In the shell `cmd.exe`, write \"[a]\"";

    #[test]
    fn a_front_writes_the_terms_and_keeps_the_rest() {
        let phrase = |term: Term<'_>| match term {
            Term::Option { name, value } => format!("--{name} {}", value.unwrap_or_default()),
            Term::Operation(text) | Term::Query(text) => format!("<{text}>"),
        };
        assert_eq!(
            rephrase(MESSAGE, phrase),
            "`a` is odd: try <[a=\"b\"]>. --by hw helps. In cmd.exe, write \"[a]\""
        );
        assert_eq!(rephrase("the option `odd", phrase), "the option `odd");
    }

    #[cfg(feature = "serve")]
    #[test]
    fn the_page_gets_the_terms_apart_and_no_advice_for_a_shell() {
        let expected = serde_json::json!([
            "`a` is odd: try ", { "query": "[a=\"b\"]" }, ". ", { "option": "by", "value": "hw" }, " helps",
        ]);
        assert_eq!(for_page(MESSAGE), expected);
    }
}
