//! Metadata at the top of a text: YAML front matter, or lines such as `<Author: Ann Lee>`.

use crate::corpus::{Text, several};
use crate::dialect::lines::{check_value, clean, describe, is_blank, lines};
use crate::markup::Parsed;

/// Returns where the text proper starts.
pub(super) fn read(file: &str, text: &mut Text) -> Parsed<usize> {
    let (source, (fields, end)) = match front_matter(file) {
        Some(found) => ("the front matter", found),
        None => ("a line at the top", bracketed_lines(file)),
    };
    for Field { key, values, offset } in fields {
        let value = several::join(values.iter().map(|value| clean(value)));
        check_value(&key, &value, offset)?;
        match clean(&key).to_lowercase().as_str() {
            "id" if values.len() == 1 => text.id = value,
            "lang" => describe(text, "language", &value, source),
            key => describe(text, key, &value, source),
        }
    }
    Ok(end)
}

struct Field {
    key: String,
    values: Vec<String>,
    offset: usize,
}

fn bracketed_lines(file: &str) -> (Vec<Field>, usize) {
    let mut fields = Vec::new();
    for (offset, line) in lines(file).filter(|(_, line)| !is_blank(line)) {
        let inside = line.trim().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let is_field = |(key, value): &(&str, &str)| {
            is_key(key) && !value.starts_with("//") && !value.contains(['<', '>'])
        };
        match inside.and_then(|inside| inside.split_once(':')).filter(is_field) {
            Some((key, value)) => {
                fields.push(Field { key: key.into(), values: vec![value.into()], offset });
            }
            // MICUSP and its successors end their headers so.
            None if !fields.is_empty() && line.trim().eq_ignore_ascii_case("<End Header>") => {}
            None => return (fields, offset),
        }
    }
    (fields, file.len())
}

fn is_key(key: &str) -> bool {
    let is_in_key = |c: char| c.is_alphanumeric() || " _-./()".contains(c);
    key.starts_with(char::is_alphabetic)
        && key.split(' ').count() <= 6
        && key.chars().all(is_in_key)
}

/// Reads the YAML that people type: keys with a scalar or a list, also where a strict parser would
/// refuse them, as in `title: Nets: a history`. A key inside another is called `outer.inner`.
fn front_matter(file: &str) -> Option<(Vec<Field>, usize)> {
    let mut lines = lines(file).skip_while(|(_, line)| is_blank(line));
    lines.next().filter(|(_, line)| line.trim_end() == "---")?;
    let mut fields: Vec<Field> = Vec::new();
    let mut outer = 0;
    let mut is_block_scalar = false;
    while let Some((offset, line)) = lines.next() {
        let content = line.trim();
        let is_indented = line.starts_with([' ', '\t']);
        let pair = content.split_once(": ").or(content.strip_suffix(':').map(|key| (key, "")));
        let pair =
            pair.map(|(key, value)| (unquoted(key), value.trim())).filter(|(key, _)| is_key(key));
        if matches!(line.trim_end(), "---" | "...") {
            let end = lines.next().map_or(file.len(), |(next, _)| next);
            return (!fields.is_empty()).then_some((fields, end));
        } else if content.is_empty() || (content.starts_with('#') && !is_indented) {
            continue;
        } else if let Some((key, value)) = pair.filter(|_| !is_indented) {
            is_block_scalar = matches!(value, "|" | ">" | "|-" | ">-" | "|+" | ">+");
            let values = if is_block_scalar { vec![String::new()] } else { values_of(value) };
            outer = fields.len();
            fields.push(Field { key: key.into(), values, offset });
        } else if let Some(item) = content.strip_prefix("- ").filter(|_| !is_block_scalar) {
            fields
                .last_mut()?
                .values
                .extend(values_of(item.strip_prefix("name: ").unwrap_or(item)));
        } else if !is_indented {
            // Prose between two rules.
            return None;
        } else if let Some((key, value)) = pair.filter(|_| !is_block_scalar) {
            let key = format!("{}.{key}", fields.get(outer)?.key);
            fields.push(Field { key, values: values_of(value), offset });
        } else {
            let values = &mut fields.last_mut()?.values;
            let start = values.pop().unwrap_or_default();
            values.push(start + " " + content);
        }
    }
    None
}

fn values_of(value: &str) -> Vec<String> {
    let is_quoted = value.starts_with(['"', '\'']);
    let value = value.split_once(" #").filter(|_| !is_quoted).map_or(value, |(own, _)| own).trim();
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
    inside('"').or(inside('\'')).unwrap_or(value)
}
