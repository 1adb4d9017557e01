//! Front matter: YAML between `---` lines, or TOML between `+++` lines.
//!
//! Both are flattened into keys with lists of values. A key inside another is called
//! `outer.inner`, except that `name` gives its value to the outer key, as in a list of authors.

mod forgiving;
mod toml;
mod yaml;

use foldhash::HashMap;

use crate::markup::{Fault, Parsed};
use crate::read::formats::lines::{is_blank, lines};

/// A longer stretch between two rules is no front matter. This bounds the searches within it.
const MOST_LINES: usize = 5000;

pub(super) struct Field {
    pub key: String,
    pub values: Vec<String>,
    pub offset: usize,
}

/// A line with its offset.
type Line<'a> = (usize, &'a str);

/// Why a block gave no fields.
enum Failure {
    /// It breaks its syntax in the line with this number, which counts from 0.
    Invalid {
        line: usize,
        cause: String,
    },
    PastLimit(String),
}

/// Fields in the order in which their keys first came.
#[derive(Default)]
struct Fields {
    list: Vec<Field>,
    places: HashMap<String, usize>,
}

impl Fields {
    fn add(&mut self, key: &str, value: &str, offset: usize) {
        let place = *self.places.entry(key.to_owned()).or_insert_with(|| {
            self.list.push(Field { key: key.to_owned(), values: Vec::new(), offset });
            self.list.len() - 1
        });
        self.list[place].values.push(Vec::from_iter(value.split_whitespace()).join(" "));
    }
}

/// The flattened name of the key `inner` in a table called `outer`, which is empty at the top.
fn nested_key(outer: &str, inner: &str) -> String {
    match (outer, inner) {
        ("", _) => inner.to_owned(),
        (_, "name") => outer.to_owned(),
        _ => format!("{outer}.{inner}"),
    }
}

/// Whether `key` is short enough to be a key, and is not the start of a sentence with a colon.
fn is_key(key: &str) -> bool {
    key.contains(char::is_alphanumeric) && key.split(' ').count() <= 6
}

/// The fields, and where the text proper starts. Prose between two rules is no front matter.
pub(super) fn read(file: &str, faults: &mut Vec<Fault>) -> Parsed<Option<(Vec<Field>, usize)>> {
    let mut lines = lines(file).skip_while(|(_, line)| is_blank(line));
    let Some((start, fence @ ("---" | "+++"))) =
        lines.next().map(|(at, line)| (at, line.trim_end()))
    else {
        return Ok(None);
    };
    let is_end = |(_, line): Line<'_>| [fence, "..."].contains(&line.trim_end());
    let Some(length) = lines.clone().take(MOST_LINES).position(is_end) else { return Ok(None) };
    let block = Vec::from_iter(lines.by_ref().take(length));
    let end = lines.nth(1).map_or(file.len(), |(next, _)| next);
    let source = String::from_iter(block.iter().flat_map(|&(_, line)| [line, "\n"]));
    let is_yaml = fence == "---";
    let parsed = if is_yaml { yaml::parse(&source, start) } else { toml::parse(&source, start) };
    let (line, cause) = match parsed {
        Ok(fields) if fields.iter().any(|field| is_key(&field.key)) => {
            return Ok(Some((fields, end)));
        }
        Ok(_) => return Ok(None),
        Err(Failure::PastLimit(cause)) => return Fault::fail("front-matter-limit", start, cause),
        Err(Failure::Invalid { line, cause }) => (line, cause),
    };
    let fields = if is_yaml { forgiving::yaml(&block) } else { forgiving::toml(&block) };
    let fields = fields.filter(|fields| !fields.is_empty());
    let starts_with_key = block.first().is_some_and(|(_, line)| {
        line.split_once([':', '=']).is_some_and(|(key, _)| is_key(key) && !key.trim().contains(' '))
    });
    if fields.is_some() || starts_with_key {
        let syntax = if is_yaml { "YAML" } else { "TOML" };
        let outcome = if fields.is_some() { "its keys are guessed" } else { "it is read as text" };
        let offset = block.get(line).map_or(start, |&(offset, _)| offset);
        let cause = format!("the front matter is not valid {syntax} ({cause}), so {outcome}");
        faults.push(Fault::warning("invalid-front-matter", offset, cause));
    }
    Ok(fields.map(|fields| (fields, end)))
}
