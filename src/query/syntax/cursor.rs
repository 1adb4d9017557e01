//! A place in a query, and the pieces that both syntaxes write alike.

use super::value_list::{ListUse, is_in_list_name};
use crate::error::{Error, Result};
use crate::note::Note;
use crate::query::syntax::tree::{AttributeTest, Element, Expr, Node};
use crate::query::{ValuePattern, limits, value};

pub(super) struct Cursor<'q> {
    pub query: &'q str,
    /// Those that have been read so far.
    pub labels: Vec<String>,
    /// On how the query has been read so far.
    pub notes: Vec<Note>,
    /// In bytes.
    pub at: usize,
    depth: usize,
    regexes: usize,
}

/// A start tag, an end tag, or `<name/>`.
pub(super) enum Tag {
    Open(Element),
    Close(String),
    Whole(Element),
}

impl<'q> Cursor<'q> {
    pub fn new(query: &'q str) -> Result<Cursor<'q>> {
        let cursor =
            Cursor { query, labels: Vec::new(), notes: Vec::new(), at: 0, depth: 0, regexes: 0 };
        match query.char_indices().nth(limits::LENGTH) {
            Some((at, _)) => cursor.fail_at(
                at,
                format!("the query is past the limit of {} characters", limits::LENGTH),
            ),
            None => Ok(cursor),
        }
    }

    /// What is left, spaces included.
    pub fn rest(&self) -> &'q str {
        &self.query[self.at..]
    }

    /// Passes any spaces, and returns what is left.
    pub fn ahead(&mut self) -> &'q str {
        self.at = self.query.len() - self.rest().trim_start().len();
        self.rest()
    }

    /// Passes any spaces, and returns the place.
    pub fn place(&mut self) -> usize {
        self.ahead();
        self.at
    }

    pub fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    /// Takes `text` if it comes next, with no space before it.
    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'q str {
        let rest = self.rest();
        let length = rest.find(|c| !is_wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Takes `text` if it comes next after any spaces.
    pub fn eat(&mut self, text: &str) -> bool {
        self.ahead();
        self.take(text)
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let after = self.ahead().strip_prefix(keyword);
        after.is_some_and(|after| !after.starts_with(|c| is_in_name(c) || c == ':'))
            && self.take(keyword)
    }

    pub fn expect(&mut self, text: &str, expected: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(expected) }
    }

    pub fn expected<T>(&mut self, what: &str) -> Result<T> {
        let found: String =
            self.ahead().chars().take_while(|c| !c.is_whitespace()).take(12).collect();
        let found =
            if found.is_empty() { "the end of the query".to_owned() } else { format!("`{found}`") };
        self.fail_at(self.at, format!("expected {what}, and found {found}"))
    }

    pub fn fail_at<T>(&self, at: usize, message: impl Into<String>) -> Result<T> {
        let position = self.query[..at].chars().count();
        Err(Error::Syntax { query: self.query.to_owned(), position, message: message.into() })
    }

    /// Goes one level deeper. The caller that ends the level calls [`Cursor::leave`].
    pub fn enter(&mut self) -> Result<usize> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return self.fail_at(
                self.at,
                format!("the query is past the limit of {} levels of nesting", limits::NESTING),
            );
        }
        Ok(self.depth - 1)
    }

    pub fn leave(&mut self, depth: usize) {
        self.depth = depth;
    }

    pub fn name(&mut self, what: &str) -> Result<&'q str> {
        if !self.ahead().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return self.expected(what);
        }
        Ok(self.take_while(is_in_name))
    }

    /// An XML name, which may also hold `:` and `.`.
    pub fn markup_name(&mut self, what: &str) -> Result<&'q str> {
        let start = self.place();
        self.name(what)?;

        if !self.rest().starts_with("::") {
            self.take_while(|c| is_in_name(c) || c == ':' || c == '.');
        }
        // A name does not take the first sign of `->` or of `:]`.
        let (name, rest) = (&self.query[start..self.at], self.rest());
        if name.ends_with('-') && rest.starts_with("> ")
            || name.ends_with(':') && rest.starts_with(']')
        {
            self.at -= 1;
        }
        Ok(&self.query[start..self.at])
    }

    pub fn number(&mut self) -> Result<u32> {
        let start = self.place();
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => self.expected("a number"),
            digits => match digits.parse() {
                Ok(number) if number <= limits::REPETITION => Ok(number),
                _ => self.fail_at(
                    start,
                    format!("this number is past the limit of {}", limits::REPETITION),
                ),
            },
        }
    }

    /// `inner`, with the `?`, `*`, `+` or `{n,m}` that comes next.
    pub fn repetition(&mut self, inner: Expr) -> Result<Expr> {
        let start = self.at;
        let mut marks = [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)].into_iter();
        if let Some((_, min, max)) = marks.find(|(mark, ..)| self.take(mark)) {
            return Ok(inner.repeated(min, max));
        }
        if !self.take("{") {
            return Ok(inner);
        }
        let min = if self.ahead().starts_with(',') { 0 } else { self.number()? };
        let max = match self.eat(",") {
            true if self.ahead().starts_with('}') => None,
            true => Some(self.number()?),
            false => Some(min),
        };
        self.expect("}", "`}`")?;
        if max.is_some_and(|max| max < min) {
            return self.fail_at(start, "expected the smaller number first");
        }
        Ok(inner.repeated(min, max))
    }

    /// `=` or `!=`; true for the second.
    pub fn comparison(&mut self) -> Result<bool> {
        let is_negated = self.eat("!=");
        if !is_negated {
            self.expect("=", "`=` or `!=`")?;
        }
        Ok(is_negated)
    }

    /// Whether a quoted value comes next, or a list that stands for values.
    pub fn is_at_string(&mut self) -> bool {
        self.ahead().starts_with(['"', '\'', '$']) || self.rest().starts_with("RE(")
    }

    /// A quoted regular expression, with its flags.
    pub fn string(&mut self) -> Result<ValuePattern> {
        self.value(false)
    }

    /// A quoted value, with its flags.
    pub fn value(&mut self, is_literal: bool) -> Result<ValuePattern> {
        if !self.is_at_string() {
            return self.expected("a value in quotes");
        }
        if !self.rest().starts_with(['"', '\'']) {
            return self.list();
        }
        let start = self.at;
        let quote = self.next_char();
        let mut source = String::new();
        loop {
            match self.next_char() {
                None => return self.fail_at(start, "expected a closing quote for this one"),
                Some('\\') => match self.next_char() {
                    escaped if escaped == quote => source.extend(quote),
                    escaped => source.extend(['\\'].into_iter().chain(escaped)),
                },
                c if c != quote => source.extend(c),
                _ if self.rest().chars().next() == quote => source.extend(self.next_char()),
                _ => break,
            }
        }
        let flags = self.flags("cdlw")?;
        let source =
            if is_literal || flags.contains('l') { value::escape(&source) } else { source };
        Ok(self
            .compile(start, &source, flags.contains('c'), flags.contains('d'))?
            .taking_values_as_one(flags.contains('w')))
    }

    /// `$name` or `RE($name)`, with its flags.
    fn list(&mut self) -> Result<ValuePattern> {
        let has_regexes = self.take("RE(");
        self.expect("$", "a list, as in RE($name)")?;
        let name = self.take_while(is_in_list_name);
        if !super::value_list::is_list_name(name) {
            return self.expected("the name of a list after `$`");
        }
        if has_regexes {
            self.expect(")", "`)`")?;
        }
        let flags = self.flags("cdw")?;
        let pattern =
            self.list_pattern(name, has_regexes, flags.contains('c'), flags.contains('d'))?;
        Ok(pattern.taking_values_as_one(flags.contains('w')))
    }

    /// The pattern of a list, which has no items until the query's names are resolved.
    pub fn list_pattern(
        &self,
        name: &str,
        has_regexes: bool,
        ignores_case: bool,
        ignores_accents: bool,
    ) -> Result<ValuePattern> {
        let list = ListUse { name: name.to_owned(), has_regexes, ..ListUse::default() };
        ValuePattern::of_list(list, ignores_case, ignores_accents)
            .or_else(|cause| self.fail_at(self.at, cause))
    }

    pub fn flags(&mut self, known: &str) -> Result<String> {
        let mut flags = String::new();
        while self.eat("%") {
            let start = self.at;
            let letters = self.take_while(char::is_alphabetic);
            if letters.is_empty() || !letters.chars().all(|letter| known.contains(letter)) {
                return self.fail_at(start, format!("expected flags out of `{known}`"));
            }
            flags += letters;
        }
        Ok(flags)
    }

    pub fn compile(
        &mut self,
        start: usize,
        source: &str,
        ignores_case: bool,
        ignores_accents: bool,
    ) -> Result<ValuePattern> {
        self.regexes += 1;
        if self.regexes > limits::REGEXES {
            let limit = limits::REGEXES;
            return self.fail_at(
                start,
                format!("the query is past the limit of {limit} values; join them as \"a|b\""),
            );
        }
        ValuePattern::new(source, ignores_case, ignores_accents).or_else(|cause| {
            self.fail_at(start, format!("expected a regular expression here: {cause}"))
        })
    }

    /// A tag whose `<` has been taken.
    pub fn tag(&mut self) -> Result<Tag> {
        let is_closing = self.eat("/");
        let mut element = Element::named(self.markup_name("the name of an element")?);
        if is_closing {
            self.expect(">", "`>`")?;
            return Ok(Tag::Close(element.name));
        }
        // CQP writes <div type="x"> as <div_type="x">.
        let is_compared = self.ahead().starts_with(['=', '!']);
        if let Some((name, attribute)) = element.name.clone().split_once('_')
            && is_compared
            && [name, attribute].iter().all(|part| part.starts_with(char::is_alphabetic))
        {
            element.name = name.to_owned();
            element.tests.push(self.attribute_test(attribute)?);
        }
        loop {
            if self.eat("/>") {
                return Ok(Tag::Whole(element));
            } else if self.eat(">") {
                return Ok(Tag::Open(element));
            }
            self.eat("&");
            let attribute = self.markup_name("an attribute, `>` or `/>`")?;
            element.tests.push(self.attribute_test(attribute)?);
        }
    }

    fn attribute_test(&mut self, attribute: &str) -> Result<AttributeTest> {
        Ok(AttributeTest {
            attribute: attribute.to_owned(),
            is_negated: self.comparison()?,
            pattern: match self.take("=") {
                _ if self
                    .ahead()
                    .starts_with(|c: char| c.is_alphanumeric() || "“”„«‘’".contains(c)) =>
                {
                    return self
                        .fail_at(self.at, super::hints::missing_quotes(self.query, |_| false));
                }
                is_literal => self.value(is_literal)?,
            },
        })
    }

    /// The pattern that starts at `start`, as a query of its own.
    pub fn whole_pattern(&self, start: usize, expr: Expr) -> Result<Node> {
        if expr.can_be_empty() {
            return self.fail_at(
                start,
                "this can match no token at all; expected at least one that is not optional",
            );
        }
        Ok(Node::pattern(expr))
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}
