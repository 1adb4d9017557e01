//! Command lines that cannot be read, and what was likely meant.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};

use super::for_shell;

/// What other corpus tools call each command.
#[rustfmt::skip]
const SYNONYMS: [(&str, &[&str]); 10] = [
    ("query", &["concordance", "concord", "conc", "kwic", "find", "grep", "cql", "cqp", "lines", "hits", "sample", "thin"]),
    ("freq", &["frequency", "frequencies", "wordlist", "words", "breakdown", "group", "tabulate"]),
    ("collocates", &["collocations", "collocation", "collocate", "colloc", "collexemes"]),
    ("keywords", &["keyword", "keyness", "compare"]),
    ("ngrams", &["ngram", "n-grams", "clusters", "bundles"]),
    ("ngrams 2", &["bigrams"]),
    ("distribution", &["crosstab", "crosstabs", "cross-table", "dist"]),
    ("dispersion", &["plot"]),
    ("index", &["build", "encode", "import", "add"]),
    ("info", &["stats", "describe", "metadata", "keys"]),
];

const QUERY_COUNT: [&str; 2] = ["query", "--count"];

/// The cause, with the command that was likely meant, if it is one that `is_readable`.
pub(super) fn explain(
    error: &clap::Error,
    arguments: &[OsString],
    is_readable: impl Fn(&[String]) -> bool,
) -> Option<String> {
    let mut words: Vec<String> =
        arguments.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    let cause = match error.kind() {
        ErrorKind::InvalidSubcommand => {
            let given = error.get(ContextKind::InvalidSubcommand)?.to_string();
            let (meant, _) = SYNONYMS
                .iter()
                .find(|(_, names)| names.contains(&given.to_lowercase().as_str()))?;
            let at = words.iter().position(|word| *word == given)?;
            words.splice(at..=at, meant.split(' ').map(str::to_owned));
            format!("there is no command `{given}`; it is called `{meant}`")
        }
        ErrorKind::UnknownArgument if is_query_count(&words, &is_readable) => {
            words.splice(1..=1, QUERY_COUNT.map(str::to_owned));
            "`count` takes a file of queries; the hits of one query are counted by `query --count`"
                .into()
        }
        ErrorKind::UnknownArgument => {
            let extra = error
                .get(ContextKind::InvalidArg)
                .map(ToString::to_string)
                .filter(|extra| !extra.starts_with('-'))?;
            let mut places = (3..words.len()).filter(|&at| words[at] == extra);
            words = places.find_map(|at| {
                Some(with_one_phrase(&words, at)).filter(|joined| is_readable(joined))
            })?;
            format!(
                "`{extra}` is one argument too many. A query or a value with spaces needs quotes around it"
            )
        }
        _ => return None,
    };
    let meant: Vec<String> = words.iter().skip(1).map(|word| for_shell(word)).collect();
    Some(format!("{cause}. Try:\n  bncx {}", meant.join(" ")))
}

/// Whether the command is `count`, with options that only `query --count` takes.
fn is_query_count(words: &[String], is_readable: impl Fn(&[String]) -> bool) -> bool {
    let [program, command, options @ ..] = words else { return false };
    let meant = [std::slice::from_ref(program), &QUERY_COUNT.map(str::to_owned), options].concat();
    command == "count" && is_readable(&meant)
}

/// Joins the word at `extra` to the one before it and to those after it, as far as the next option.
fn with_one_phrase(words: &[String], extra: usize) -> Vec<String> {
    let end = (extra..words.len()).find(|&at| words[at].starts_with('-')).unwrap_or(words.len());
    let phrase = words[extra - 1..end].join(" ");
    // cmd.exe takes single quotes for part of the text.
    let inner = phrase.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    [&words[..extra - 1], &[inner.unwrap_or(&phrase).to_owned()], &words[end..]].concat()
}
