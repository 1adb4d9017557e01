//! Front matter that is not valid, as people type it: `title: Nets: a history`.
//!
//! If it were refused, its keys would be counted as words. Each function returns `None` if the
//! block does not look like front matter at all.

use super::{Field, Line, is_key};
use crate::read::formats::lines::is_blank;

pub(super) fn yaml(mut lines: &[Line<'_>]) -> Option<Vec<Field>> {
    let mut fields: Vec<Field> = Vec::new();
    // The last field that is inside no other.
    let mut outer = 0;
    while let Some(&(offset, line)) = lines.split_off_first() {
        let content = line.trim();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let item = content.strip_prefix("- ").map(str::trim_start);
        let is_inner = item.is_some() || indentation(line) > 0;
        match yaml_pair(item.unwrap_or(content), is_inner) {
            Some(("name", name)) if is_inner => add(fields.get_mut(outer)?, name, &mut lines),
            Some((key, value)) => {
                if !is_inner {
                    outer = fields.len();
                }
                let key =
                    if is_inner { format!("{}.{key}", fields.get(outer)?.key) } else { key.into() };
                if fields[outer..].iter().all(|field| field.key != key) {
                    fields.push(Field { key: key.clone(), values: Vec::new(), offset });
                }
                let field = fields[outer..].iter_mut().find(|field| field.key == key)?;
                if matches!(value, "|" | ">" | "|-" | ">-" | "|+" | ">+") {
                    field.values.push(block(indentation(line), &mut lines));
                } else {
                    add(field, value, &mut lines);
                }
            }
            None if !is_inner => return None,
            None => {
                let field = fields.last_mut()?;
                match field.values.last_mut().filter(|_| item.is_none()) {
                    Some(start) => start.extend([" ", content]),
                    None => add(field, item.unwrap_or(content), &mut lines),
                }
            }
        }
    }
    Some(fields)
}

/// `level:B1` lacks a space, and is a pair only where it cannot be a value.
fn yaml_pair(content: &str, is_inner: bool) -> Option<(&str, &str)> {
    let ends_key = |&at: &usize| content[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let mut colons = content.match_indices(':').map(|(at, _)| at);
    let is_unspaced = |&at: &usize| !is_inner && !content[..at].contains(' ');
    let colon = colons.find(ends_key).or(content.find(':').filter(is_unspaced))?;
    let key = unquoted(&content[..colon]);
    // A colon inside quotes is part of a value.
    (is_key(key) && !key.starts_with(['"', '\''])).then_some((key, content[colon + 1..].trim()))
}

pub(super) fn toml(mut lines: &[Line<'_>]) -> Option<Vec<Field>> {
    let mut fields: Vec<Field> = Vec::new();
    let mut table = String::new();
    while let Some(&(offset, line)) = lines.split_off_first() {
        let content = line.trim();
        if content.starts_with('[') {
            table = format!("{}.", content.trim_start_matches('[').split_once(']')?.0.trim());
        } else if !content.is_empty() && !content.starts_with('#') {
            let (key, value) = content.split_once('=').filter(|(key, _)| is_key(unquoted(key)))?;
            let key = format!("{table}{}", unquoted(key));
            let mut field = Field { key, values: Vec::new(), offset };
            add(&mut field, value.trim(), &mut lines);
            fields.push(field);
        }
    }
    Some(fields)
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Takes the lines that are indented further than their key.
fn block(of_key: usize, lines: &mut &[Line<'_>]) -> String {
    let is_inside = |(_, line): &&Line<'_>| is_blank(line) || indentation(line) > of_key;
    let own = lines.split_off(..lines.iter().take_while(is_inside).count()).unwrap_or_default();
    Vec::from_iter(own.iter().flat_map(|(_, line)| line.split_whitespace())).join(" ")
}

/// Adds the values that start with `first`, and takes any further lines that they run over.
fn add(field: &mut Field, first: &str, lines: &mut &[Line<'_>]) {
    let first = without_comment(first);
    let marks =
        [("\"\"\"", "\"\"\""), ("'''", "'''"), ("[", "]"), ("{", "}"), ("\"", "\""), ("'", "'")];
    let lacking = marks
        .into_iter()
        .find(|(opening, _)| first.starts_with(opening))
        .filter(|(opening, closing)| !first[opening.len()..].contains(closing));
    let more = lacking.and_then(|(_, closing)| {
        let closes = |(_, line): &Line<'_>| without_comment(line).ends_with(closing);
        lines.split_off(..=lines.iter().position(closes)?)
    });
    let more = more.unwrap_or_default().iter().map(|(_, line)| without_comment(line));
    field.values.extend(values_of(&Vec::from_iter([first].into_iter().chain(more)).join(" ")));
}

fn without_comment(value: &str) -> &str {
    let value = value.trim();
    let is_quoted = value.starts_with(['"', '\'', '[']);
    let is_outside =
        |before: &&str| !is_quoted || before.trim_end().ends_with(['"', '\'', ']', ',']);
    let mut starts = value.match_indices(" #").map(|(at, _)| &value[..at]);
    starts.find(is_outside).unwrap_or(value).trim_end()
}

fn values_of(value: &str) -> Vec<String> {
    let Some(list) = value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        let scalar = unquoted(value).replace("\\\"", "\"");
        let scalar = if value.starts_with('\'') { scalar.replace("''", "'") } else { scalar };
        return if matches!(value, "" | "~" | "null") { Vec::new() } else { vec![scalar] };
    };
    let mut is_in_quotes = false;
    let parts_items = |c| {
        is_in_quotes ^= c == '"';
        c == ',' && !is_in_quotes
    };
    list.split(parts_items).map(|item| unquoted(item).to_owned()).collect()
}

fn unquoted(value: &str) -> &str {
    let value = value.trim();
    let inside = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    ["\"\"\"", "'''", "\"", "'"].into_iter().find_map(inside).unwrap_or(value)
}
