//! Reads a grammar in Sketch Engine's file format, as far as its relations and the text of their queries.
//!
//! ```text
//! define(`NOUN', `"NN.*"')
//! *DEFAULTATTR c5
//! *DUAL
//! =modifier/modifies
//!     2:"AJ.*" 1:NOUN
//! ```
//!
//! In a query, the label `1:` marks the head and `2:` the dependent. In a `*TRINARY` relation, the
//! token labelled `3:` fills the `%s` in the relation's name.

use foldhash::HashMap;

use super::edge::{Converse, RelationName};
use crate::error::{Error, Result};
use crate::index::GrammarFile;
use crate::index::roles::LEMMA;
use crate::query::limits;

/// The most queries in one grammar.
const MOST_QUERIES: usize = 1_000;
/// Stands for the third token's value in the name of a trinary relation.
const THIRD: &str = "%s";
/// Directives that only say how Sketch Engine lays out its page.
const LAYOUT_DIRECTIVES: [&str; 4] = ["SEPARATEPAGE", "FIXORDER", "WSPOSLIST", "UNIMAP"];

/// The error says what is wrong with a line, and [`Grammar::error_at`] adds the place.
pub(super) type Checked<T> = std::result::Result<T, String>;

pub(super) fn english() -> GrammarFile {
    GrammarFile { path: None, text: include_str!("english.grammar").to_owned() }
}

pub(super) struct Grammar {
    file_name: String,
    pub relations: Vec<Definition>,
    pub queries: Vec<RuleText>,
}

/// A relation as its `=` line gives it.
#[derive(Clone)]
pub(super) struct Definition {
    pub names: RelationName,
    /// For a trinary relation, the attribute of the third token that completes its names.
    pub third: Option<String>,
}

pub(super) struct RuleText {
    /// Its place among the grammar's relations.
    pub relation: usize,
    pub line: usize,
    /// With its macros written out, and each bare string as a test of the default attribute.
    pub cql: String,
}

impl Definition {
    /// The names of a trinary relation whose third token has this value.
    pub fn completed_by(&self, value: &str) -> RelationName {
        let value = value.split_whitespace().collect::<Vec<_>>().join("_").to_lowercase();
        let complete = |name: &str| name.replace(THIRD, &value);
        let converse = match &self.names.converse {
            Converse::Named(name) => Converse::Named(complete(name)),
            other => other.clone(),
        };
        RelationName { name: complete(&self.names.name), converse }
    }

    /// Whether one of its edges may have this name.
    pub fn may_be_called(&self, name: &str) -> bool {
        match self.names.name.split_once(THIRD) {
            Some((start, end)) if self.third.is_some() => {
                name.starts_with(start) && name.ends_with(end)
            }
            _ => self.names.name == name,
        }
    }
}

/// What the lines so far have said.
#[derive(Default)]
struct Parser<'a> {
    macros: HashMap<&'a str, String>,
    default_attribute: Option<&'a str>,
    /// The directives that wait for the next relation.
    directives: Vec<&'a str>,
}

impl Grammar {
    pub fn parse(file: &GrammarFile, is_built_in: bool) -> Result<Grammar> {
        let file_name = file.path.clone().unwrap_or_else(|| {
            if is_built_in { "for English" } else { "that was given" }.to_owned()
        });
        let mut grammar = Grammar { file_name, relations: Vec::new(), queries: Vec::new() };
        let mut parser = Parser::default();
        for (number, line) in (1..).zip(file.text.trim_start_matches('\u{FEFF}').lines()) {
            let read = parser.line(line.trim(), number, &mut grammar);
            read.map_err(|cause| grammar.error_at(number, &cause))?;
        }
        if grammar.queries.is_empty() {
            return Err(grammar.error_at(1, "expected a line such as `=object`, and then a query"));
        }
        Ok(grammar)
    }

    pub fn error_at(&self, line: usize, cause: &str) -> Error {
        Error::Invalid(format!("the grammar {}, line {line}: {cause}", self.file_name))
    }
}

impl<'a> Parser<'a> {
    fn line(&mut self, line: &'a str, number: usize, grammar: &mut Grammar) -> Checked<()> {
        if line.is_empty()
            || line.starts_with('#')
            || matches!(line, "divert" | "divert(-1)" | "divert(0)")
        {
            return Ok(());
        }
        if let Some(definition) = line.strip_prefix("define(") {
            return self.define(definition);
        }
        if let Some(directive) = line.strip_prefix('*') {
            return self.directive(directive);
        }
        if let Some(names) = line.strip_prefix('=') {
            grammar.relations.push(self.relation(names.trim())?);
            return Ok(());
        }
        let Some(relation) = grammar.relations.len().checked_sub(1) else {
            return Err("expected a line such as `=object` before the first query".into());
        };
        if grammar.queries.len() == MOST_QUERIES {
            return Err(format!("past the limit of {MOST_QUERIES} queries"));
        }
        let cql = self.with_default_attribute(&self.expand(line)?);
        grammar.queries.push(RuleText { relation, line: number, cql });
        Ok(())
    }

    /// The rest of a line such as ``define(`NOUN', `"NN.*"')``, which is m4's syntax.
    fn define(&mut self, rest: &'a str) -> Checked<()> {
        let unquoted = |text: &'a str| text.trim().strip_prefix('`')?.strip_suffix('\'');
        let parts = rest.strip_suffix(')').and_then(|inner| inner.split_once(','));
        let Some((name, body)) = parts.and_then(|(name, body)| unquoted(name).zip(unquoted(body)))
        else {
            return Err("expected a macro on one line, as in define(`NOUN', `\"NN.*\"')".into());
        };
        self.macros.insert(name, self.expand(body)?);
        Ok(())
    }

    fn directive(&mut self, line: &'a str) -> Checked<()> {
        let (name, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match (name, value.trim()) {
            ("DUAL" | "SYMMETRIC" | "TRINARY", _) => self.directives.push(name),
            ("DEFAULTATTR", attribute) if !attribute.is_empty() => {
                self.default_attribute = Some(attribute)
            }
            ("STRUCTLIMIT", "s") => {}
            ("STRUCTLIMIT", _) => {
                return Err(
                    "a relation always lies in one sentence, so *STRUCTLIMIT takes only `s`".into(),
                );
            }
            _ if LAYOUT_DIRECTIVES.contains(&name) => {}
            _ => {
                let name: String = name.chars().take(30).collect();
                return Err(format!(
                    "*{name} is not supported. Use *DUAL, *SYMMETRIC, *TRINARY, *DEFAULTATTR NAME or *STRUCTLIMIT s"
                ));
            }
        }
        Ok(())
    }

    fn relation(&mut self, names: &str) -> Checked<Definition> {
        let directives = std::mem::take(&mut self.directives);
        let mut names = names.to_owned();
        let mut third = None;
        if directives.contains(&"TRINARY") {
            let mut attribute = LEMMA.to_owned();
            while let Some((before, rest)) = names.split_once("%(3.")
                && let Some((named, after)) = rest.split_once(')')
            {
                attribute = named.to_owned();
                names = format!("{before}{THIRD}{after}");
            }
            if !names.contains(THIRD) {
                return Err("expected %s in the name of a trinary relation, as in `=pp_%s`".into());
            }
            third = Some(attribute);
        }
        let (name, converse) =
            match (directives.contains(&"DUAL"), directives.contains(&"SYMMETRIC")) {
                (true, true) => return Err("a relation is *DUAL or *SYMMETRIC, not both".into()),
                (true, false) => match names.split_once('/') {
                    Some((name, second)) if !second.trim().is_empty() => {
                        (name, Converse::Named(second.trim().to_owned()))
                    }
                    _ => {
                        return Err(
                            "expected two names after *DUAL, as in `=object/object_of`".into()
                        );
                    }
                },
                (false, true) => (names.as_str(), Converse::Symmetric),
                (false, false) => (names.as_str(), Converse::Unnamed),
            };
        if name.trim().is_empty() || name.contains("->") {
            return Err("expected a name after `=`, with no `->` in it".into());
        }
        Ok(Definition { names: RelationName { name: name.trim().to_owned(), converse }, third })
    }

    /// Writes out the macros in `text`. As in m4, a name is replaced wherever it stands as a word.
    fn expand(&self, text: &str) -> Checked<String> {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let mut expanded = String::new();
        for piece in text.split_inclusive(|c| !is_in_name(c)) {
            let word = piece.trim_end_matches(|c| !is_in_name(c));
            expanded
                .extend([self.macros.get(word).map_or(word, String::as_str), &piece[word.len()..]]);
            if expanded.len() > limits::LENGTH {
                return Err(format!(
                    "with its macros written out, it is past the limit of {} bytes",
                    limits::LENGTH
                ));
            }
        }
        Ok(expanded)
    }

    /// Makes `[attribute="…"]` of each string that stands for a whole token.
    fn with_default_attribute(&self, cql: &str) -> String {
        let Some(attribute) = self.default_attribute else { return cql.to_owned() };
        let mut written = String::new();
        let (mut is_in_test, mut is_in_constraint) = (false, false);
        let mut chars = cql.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                '[' | '<' => is_in_test = true,
                ']' | '>' => is_in_test = false,
                '&' if !is_in_test => is_in_constraint = true,
                ':' if chars.peek() == Some(&':') => is_in_constraint = true,
                _ => {}
            }
            if c != '"' {
                written.push(c);
                continue;
            }
            let mut string = String::from('"');
            while let Some(c) = chars.next() {
                string.push(c);
                match c {
                    '\\' => string.extend(chars.next()),
                    '"' => break,
                    _ => {}
                }
            }
            if chars.peek() == Some(&'%') {
                string.extend(std::iter::from_fn(|| {
                    chars.next_if(|&c| c == '%' || c.is_alphabetic())
                }));
            }
            written += &if is_in_test || is_in_constraint {
                string
            } else {
                format!("[{attribute}={string}]")
            };
        }
        written
    }
}
