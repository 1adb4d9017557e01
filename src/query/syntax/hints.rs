//! Queries that a shell has changed on their way, or that lack their quotes.

use regex::{Captures, Regex};

/// Says what a query with bare values, such as `[hw=tea]`, was meant to be.
pub(crate) fn missing_quotes(query: &str, is_attribute: impl Fn(&str) -> bool) -> String {
    let curly = Regex::new(r"(= *)(?:[“”„«]([^“”»]*)[“”»]|[‘’]([^‘’]*)[‘’])")
        .expect("the expression is a constant");
    if curly.is_match(query) {
        let meant = curly.replace_all(query, r#"$1"$2$3""#);
        return format!("use straight quotation marks, not curly ones: try the query `{meant}`");
    }
    let meant = with_quotes(query, is_attribute);
    format!(
        "expected a value in double quotes: try the query `{meant}`. In the shell `cmd.exe`, write \"{}\"",
        meant.replace('"', "\\\"")
    )
}

fn with_quotes(query: &str, is_attribute: impl Fn(&str) -> bool) -> String {
    let bare = Regex::new(r#""(?:[^"\\]|\\.)*"|(\w *!?=+ *)([^\s"=\]&%>:;][^\s"\]&%>;]*)"#)
        .expect("the expression is a constant");
    let is_reference = |value: &str| match value.split_once('.') {
        Some((label, _)) => query.contains(&format!("{label}:")),
        None => is_attribute(value),
    };
    let quote = |found: &Captures<'_>| match found.get(2).map(|value| value.as_str()) {
        Some(value) if !is_reference(value) => {
            let unopened = value.matches(')').count().saturating_sub(value.matches('(').count());
            let own = value.len()
                - value.bytes().rev().take(unopened).take_while(|&byte| byte == b')').count();
            format!("{}\"{}\"{}", &found[1], &value[..own], &value[own..])
        }
        _ => found[0].to_owned(),
    };
    bare.replace_all(query, quote).into_owned()
}

/// What stands between the single quotes around a whole query, which cmd.exe leaves there.
pub(crate) fn inside_single_quotes(query: &str) -> Option<&str> {
    query
        .trim()
        .strip_prefix('\'')?
        .strip_suffix('\'')
        .filter(|inner| !inner.is_empty() && !inner.contains("' "))
}

/// The cause, if single quotes stand around what is plainly a query and no word.
pub(super) fn on_single_quotes(query: &str) -> Option<String> {
    let inner = inside_single_quotes(query)?;
    let is_cql = inner.contains(['[', '<'])
        && (inner.contains('=') || inner.contains("[]") || inner.contains("/>"));
    let is_simple = inner.starts_with(['{', '_']) || inner.contains(" {") || inner.contains(" _");
    let meant = (is_cql || is_simple).then(|| with_quotes(inner, |_| false))?;
    Some(format!(
        "the single quotes have become part of the query: try the query `{meant}`. In the shell `cmd.exe`, which keeps single quotes, write \"{}\"",
        meant.replace('"', "\\\"")
    ))
}
