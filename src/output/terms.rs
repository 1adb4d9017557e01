//! Lets each front put the library's messages in its own terms.
//!
//! The library writes "the option `where`", "the option `pos=SUBST`", "the operation `texts`" and
//! "the query `{go}`". The command line makes `--where` of the first, and Python `where=`.

pub(crate) enum Term<'a> {
    Option { name: &'a str, value: Option<&'a str> },
    Operation(&'a str),
    Query(&'a str),
}

pub(crate) fn rephrase(message: &str, phrase: impl Fn(Term<'_>) -> String) -> String {
    let mut rephrased = String::new();
    let mut rest = message;
    while let Some((before, after)) = rest.split_once('`')
        && let Some((quoted, after)) = after.split_once('`')
    {
        let term = match (
            before.strip_suffix(' ').and_then(|before| before.rsplit_once("the ")),
            quoted.split_once('='),
        ) {
            (Some((before, "option")), Some((name, value))) => {
                Some((before, Term::Option { name, value: Some(value) }))
            }
            (Some((before, "option")), None) => {
                Some((before, Term::Option { name: quoted, value: None }))
            }
            (Some((before, "operation")), _) => Some((before, Term::Operation(quoted))),
            (Some((before, "query")), _) => Some((before, Term::Query(quoted))),
            _ => None,
        };
        match term {
            Some((before, term)) => rephrased.extend([before, &phrase(term)]),
            None => rephrased.extend([before, "`", quoted, "`"]),
        }
        rest = after;
    }
    rephrased + rest
}
