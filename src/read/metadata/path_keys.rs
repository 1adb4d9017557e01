//! Metadata keys from the end of a file's path, by a pattern such as `{year}/{level}_{writer}.txt`.

use regex::Regex;

use super::keys::key_for;
use crate::error::{Error, Result};
use crate::input::paths::{file_name, without_ending};
use crate::text::fold::to_nfc;

pub(crate) struct PathPattern {
    keys: Vec<String>,
    regex: Regex,
    /// Whether the pattern spells out the file's ending. If it does not, the ending is no value.
    has_ending: bool,
}

impl PathPattern {
    /// `{name}` stands for a key's value and `*` for anything. Neither reaches over a `/`, and each
    /// takes as little as it can, so `{level}_{writer}` finds the writer `ann_lee` in `B1_ann_lee`.
    pub fn parse(pattern: &str) -> Result<PathPattern> {
        let invalid = |cause: &str| {
            Error::Invalid(format!(
                "the option `path-keys` {cause}; write it as in {{year}}/{{level}}_{{writer}}.txt"
            ))
        };
        let pattern = to_nfc(pattern).replace('\\', "/");
        let mut rest = pattern.trim_start_matches("./").trim_start_matches('/');
        let mut keys = Vec::new();
        let mut expression = String::from("(?:^|/)");
        let mut literals = String::new();
        loop {
            let (literal, field) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
            if literal.contains('}') {
                return Err(invalid("has a `}` with no `{` before it"));
            }
            expression += &Vec::from_iter(literal.split('*').map(regex::escape)).join("[^/]*?");
            literals += literal;
            let Some(field) = field.strip_prefix('{') else { break };
            let name_and_rest = field.split_once('}').filter(|(name, _)| !name.contains('{'));
            let (name, after) =
                name_and_rest.ok_or_else(|| invalid("has a `{` that is never closed"))?;
            let key = key_for(name, "path");
            if key.is_empty() || keys.contains(&key) {
                return Err(invalid("needs a different name in each pair of braces"));
            }
            if after.starts_with('{') {
                return Err(invalid("has two keys with nothing between them"));
            }
            keys.push(key);
            expression += "([^/]+?)";
            rest = after;
        }
        if keys.is_empty() {
            return Err(invalid("names no key"));
        }
        expression += if pattern.ends_with('/') { "[^/]*$" } else { r"(?:\.gz)?$" };
        let regex = Regex::new(&format!("(?i){expression}")).map_err(|_| invalid("is too long"))?;
        Ok(PathPattern { keys, regex, has_ending: file_name(&literals).contains('.') })
    }

    /// Each key with its value, or `None` if the path does not end as the pattern does.
    pub fn values(&self, path: &str) -> Option<Vec<(&str, String)>> {
        let path = to_nfc(if self.has_ending { path } else { without_ending(path) });
        let found = self.regex.captures(&path)?;
        let value = |group: usize| found[group].replace(char::is_control, " ").trim().to_owned();
        Some((1..).zip(&self.keys).map(|(group, key)| (key.as_str(), value(group))).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_come_from_the_end_of_the_path() {
        for (pattern, path, expected) in [
            (
                "{year}/{level}_{who}.txt",
                "/c/2019/B1_ann_lee.txt",
                "year=2019 level=B1 who=ann_lee",
            ),
            ("{level}_{who}.txt", "/c_d/B1_ann.TXT.gz", "level=B1 who=ann"),
            ("{Text Type}/{id}", "/c/news/a.b.xml", "text_type=news path.id=a.b"),
            ("{genre}/*/*.xml", "/c/news/1999/a.xml", "genre=news"),
            ("{genre}/", "/c/news/a.xml", "genre=news"),
            ("a+({n}).txt", "/c/a+(7).txt", "n=7"),
            ("{level}_{who}.txt", "/c_d/ann.txt", ""),
            ("essay{n}.txt", "/c/my-essay1.txt", ""),
        ] {
            let pattern = PathPattern::parse(pattern).unwrap();
            let values = pattern.values(path).unwrap_or_default();
            let pairs = Vec::from_iter(values.iter().map(|(key, value)| format!("{key}={value}")));
            assert_eq!(pairs.join(" "), expected);
        }
    }

    #[test]
    fn a_pattern_that_cannot_be_meant_is_refused() {
        for pattern in ["", "*.txt", "{a", "a}", "{a}{b}", "{a}/{a}", "{}", "{a{b}}"] {
            assert!(PathPattern::parse(pattern).is_err(), "{pattern}");
        }
    }
}
