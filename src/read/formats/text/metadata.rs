//! Metadata at the top of a text: front matter, or lines such as `<Author: Ann Lee>`.

use super::front_matter::{self, Field};
use crate::corpus::{Text, several};
use crate::markup::{Fault, Parsed};
use crate::read::formats::lines::{check_value, clean, describe_all, is_blank, lines};
use crate::read::metadata::table_values::{lone_date_to_iso, on_unclear_date};

/// Returns where the text proper starts.
pub(super) fn read(file: &str, text: &mut Text, faults: &mut Vec<Fault>) -> Parsed<usize> {
    let (source, (fields, end)) = match front_matter::read(file, faults)? {
        Some(found) => ("the front matter", found),
        None => ("a line at the top", bracketed_lines(file)),
    };
    let mut pairs = Vec::new();
    for Field { key, values, offset } in fields {
        let value = several::join(values.iter().map(|value| clean(value)));
        check_value(&key, &value, offset)?;
        match clean(&key).to_lowercase().as_str() {
            "id" if values.len() == 1 => text.id = value,
            "lang" => pairs.push(("language".to_owned(), value)),
            "date" => {
                let date = lone_date_to_iso(&value).unwrap_or(value);
                if let Some(cause) = on_unclear_date(&date) {
                    faults.push(Fault::warning("unclear-date", offset, cause));
                }
                pairs.push(("date".to_owned(), date));
            }
            key => pairs.push((key.to_owned(), value)),
        }
    }
    describe_all(text, pairs, source);
    Ok(end)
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
