//! The names that the columns of vertical text and CoNLL-U get in the index.

use crate::corpus::{WORD, limits};

/// The name of a column to leave out.
pub(super) const LEFT_OUT: &str = "_";

/// A column's name as a query can spell it.
pub(super) fn attribute_name(name: &str) -> String {
    name.trim().trim_end_matches('/').replace(|c: char| !c.is_alphanumeric(), "_")
}

/// Says what is wrong with names that a user gave, if any were.
pub(super) fn check(names: &[String]) -> Result<(), String> {
    if names.is_empty() {
        return Ok(());
    }
    if !index_names(names)?.iter().any(|name| name == WORD) {
        return Err("must name one column `word`, as in word,pos,lemma".into());
    }
    Ok(())
}

pub(super) fn index_names(given: &[impl AsRef<str>]) -> Result<Vec<String>, String> {
    if given.len() > limits::TOKEN_ATTRIBUTES {
        return Err(format!("is past the limit of {} columns", limits::TOKEN_ATTRIBUTES));
    }
    let has_headword = given.iter().any(|name| name.as_ref().trim() == "hw");
    let mut names: Vec<String> = Vec::new();
    for name in given.iter().map(|name| attribute_name(name.as_ref())) {
        let name = match name.to_ascii_lowercase().as_str() {
            "" => LEFT_OUT.to_owned(),
            "lemma" if !has_headword => "hw".to_owned(),
            WORD => WORD.to_owned(),
            _ => name,
        };
        if name != LEFT_OUT && names.contains(&name) {
            return Err(format!("names two columns `{name}`"));
        }
        names.push(name);
    }
    Ok(names)
}
