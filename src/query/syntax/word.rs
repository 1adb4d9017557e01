//! One word of the simple syntax: a form or `{headword}`, with an optional `_TAG`.

use super::contractions::{is_doubtful_split, split_form};
use super::cursor::Cursor;
use crate::corpus::WORD;
use crate::error::Result;
use crate::index::roles::{C5, LEMMA, Role, WORD_CLASSES, WordClass};
use crate::note::{Note, NoteCode};
use crate::query::syntax::tree::{Expr, Test, joined};
use crate::query::syntax::value::escape;
use crate::text::fold::{APOSTROPHES, to_nfc};

/// What the simple syntax must know of the corpus.
pub(crate) struct Annotation<'a> {
    /// Whether some token has this value of this attribute, in any case.
    pub has_value: &'a dyn Fn(&str, &str) -> bool,
    /// Whether some token has this form, in any case.
    pub has_form: &'a dyn Fn(&str) -> bool,
    /// Whether the query has a list of this name.
    pub has_list: &'a dyn Fn(&str) -> bool,
}

/// What a backslash and a letter stand for: one character, or with a capital one or more.
const CHARACTER_CLASSES: [(char, &str); 5] = [
    ('a', r"\pL"),
    ('d', r"\pN"),
    ('l', r"(?-i:\p{Ll})"),
    ('u', r"(?-i:\p{Lu})"),
    ('w', r"[\pL\pN'’-]"),
];

/// A value with wildcards.
#[derive(Default)]
struct Glob {
    source: String,
    is_negated: bool,
    /// Its text, unless it has a wildcard.
    literal: Option<String>,
}

#[derive(Clone, Copy)]
struct Modifiers {
    ignores_case: bool,
    ignores_accents: bool,
}

pub(super) struct WordReader<'a> {
    pub annotation: &'a Annotation<'a>,
    pub notes: Vec<Note>,
}

impl WordReader<'_> {
    pub fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr> {
        let start = cursor.at;
        let gap = cursor.take_while(|c| c == '*' || c == '+');
        if !gap.is_empty() && is_at_end(cursor.rest()) {
            let required = gap.matches('+').count() as u32;
            let all = gap.len() as u32;
            let any = Expr::token(Test::Any);
            return Ok(if gap == "+" { any } else { any.repeated(required, Some(all)) });
        }
        cursor.at = start;
        if cursor.rest().strip_prefix('"').is_some_and(is_at_end) {
            cursor.take("\"");
            return self.quotation_mark(cursor, start).map(Expr::token);
        }
        let mut tests = Vec::new();
        if cursor.take("{") {
            let headword = glob(cursor, "/}")?;
            let class = cursor.take("/").then(|| self.class(cursor)).transpose()?;
            cursor.expect("}", "`}`")?;
            let modifiers = modifiers(cursor);
            tests.push(match self.list(cursor, LEMMA, &headword, modifiers)? {
                Some(test) => test,
                None => test(cursor, start, LEMMA, &headword, modifiers)?,
            });
            tests.extend(class);
        } else if !cursor.rest().starts_with('_') {
            let form = glob(cursor, "_{}")?;
            let modifiers = modifiers(cursor);
            if let Some(test) = self.list(cursor, WORD, &form, modifiers)? {
                tests.push(test);
            } else if let Some(literal) = &form.literal
                && is_at_end(cursor.rest())
            {
                return self.form(cursor, start, literal, modifiers);
            } else {
                tests.push(test(cursor, start, WORD, &form, modifiers)?);
            }
        }
        if cursor.take("_") {
            tests.push(self.tag(cursor)?);
        }
        if !is_at_end(cursor.rest()) {
            return cursor.expected("a space (write `\\` before a sign to search for it)");
        }
        Ok(Expr::token(joined(tests, Test::And)))
    }

    /// The test for `$name` or `!$name`, if the query has a list of that name.
    fn list(
        &self,
        cursor: &mut Cursor<'_>,
        attribute: &str,
        glob: &Glob,
        modifiers: Modifiers,
    ) -> Result<Option<Test>> {
        let Some(name) =
            glob.source.strip_prefix(r"\$").filter(|name| (self.annotation.has_list)(name))
        else {
            return Ok(None);
        };
        let pattern =
            cursor.list_pattern(name, false, modifiers.ignores_case, modifiers.ignores_accents)?;
        let test = Test::value(attribute, pattern);
        Ok(Some(if glob.is_negated { test.negated() } else { test }))
    }

    /// Keyboards have one quotation mark, and corpora many.
    fn quotation_mark(&mut self, cursor: &mut Cursor<'_>, start: usize) -> Result<Test> {
        let mut marks = Test::value(WORD, cursor.compile(start, "[\"“”„«»‘]", false, false)?);
        // Only its tag tells a closing ’ from an apostrophe.
        if (self.annotation.has_value)(C5, "PUQ") {
            marks =
                Test::Or(vec![Test::value(C5, cursor.compile(start, "PUQ", false, false)?), marks]);
        }
        self.notes.push(Note::new(NoteCode::AnyQuotationMark, format!("a lone `\"` is searched as any quotation mark, [{marks}]. Write `\\\"` for just that sign")));
        Ok(marks)
    }

    /// A form with no wildcard, which is split as the corpus splits it.
    fn form(
        &mut self,
        cursor: &mut Cursor<'_>,
        start: usize,
        form: &str,
        modifiers: Modifiers,
    ) -> Result<Expr> {
        let mut token = |form: &str| {
            let glob =
                Glob { source: form.chars().map(literal_source).collect(), ..Glob::default() };
            test(cursor, start, WORD, &glob, modifiers).map(Expr::token)
        };
        let form = &*to_nfc(form);
        let Some(parts) = split_form(form, self.annotation.has_form) else { return token(form) };
        if !is_doubtful_split(form, self.annotation.has_form) {
            self.notes.push(Note::new(
                NoteCode::FormSplit,
                format!(
                    "`{form}` is searched as `{}`, since the corpus splits it",
                    parts.join(" ")
                ),
            ));
        }
        let split = Expr::Sequence(parts.into_iter().map(&mut token).collect::<Result<_>>()?);
        Ok(if (self.annotation.has_form)(form) {
            Expr::Choice(vec![token(form)?, split])
        } else {
            split
        })
    }

    fn tag(&self, cursor: &mut Cursor<'_>) -> Result<Test> {
        let is_negated = cursor.take("!");
        let start = cursor.at;
        let test = if cursor.take("{") {
            let class = self.class(cursor)?;
            cursor.expect("}", "`}`")?;
            class
        } else {
            let tag = glob(cursor, "_{}")?;
            let modifiers = modifiers(cursor);
            test(cursor, start, Role::Tag.name(), &tag, modifiers)?
        };
        Ok(if is_negated { test.negated() } else { test })
    }

    fn class(&self, cursor: &mut Cursor<'_>) -> Result<Test> {
        let is_negated = cursor.take("!");
        let start = cursor.at;
        let name = cursor.take_while(|c| c.is_alphabetic() || c == '$').to_uppercase();
        let Some(class) = WordClass::named(&name) else {
            let known: Vec<&str> = WORD_CLASSES.iter().map(|class| class.names[0]).collect();
            return cursor.fail_at(start, format!("expected a word class: {}", known.join(", ")));
        };
        // The query reads better without the values that only other dialects have.
        let mut values = class.values.to_vec();
        values.retain(|value| (self.annotation.has_value)(Role::Class.column(), value));
        if values.is_empty() {
            values.push(class.values[0]);
        }
        let test = Test::value(
            Role::Class.name(),
            cursor.compile(start, &values.join("|"), false, false)?,
        );
        Ok(if is_negated { test.negated() } else { test })
    }
}

fn test(
    cursor: &mut Cursor<'_>,
    start: usize,
    attribute: &str,
    glob: &Glob,
    modifiers: Modifiers,
) -> Result<Test> {
    let Modifiers { ignores_case, ignores_accents } = modifiers;
    let pattern = cursor.compile(start, &glob.source, ignores_case, ignores_accents)?;
    let test = Test::value(attribute, pattern);
    Ok(if glob.is_negated { test.negated() } else { test })
}

fn is_at_end(rest: &str) -> bool {
    rest.chars().next().is_none_or(|c| c.is_whitespace() || "()|<>".contains(c))
}

/// The letters of a `:C` or `:d` that `rest` starts with.
fn modifier_letters(rest: &str) -> Option<&str> {
    let letters = rest.strip_prefix(':')?;
    let after = letters.trim_start_matches(['c', 'C', 'd', 'D']);
    (after.len() < letters.len() && (is_at_end(after) || after.starts_with('_')))
        .then(|| &letters[..letters.len() - after.len()])
}

fn modifiers(cursor: &mut Cursor<'_>) -> Modifiers {
    let letters = modifier_letters(cursor.rest())
        .inspect(|letters| cursor.at += 1 + letters.len())
        .unwrap_or("");
    Modifiers { ignores_case: !letters.contains('C'), ignores_accents: letters.contains('d') }
}

/// Keyboards and corpora differ in their apostrophes.
fn literal_source(c: char) -> String {
    if APOSTROPHES.contains(&c) {
        format!("[{}]", String::from_iter(APOSTROPHES))
    } else {
        escape(&c.to_string())
    }
}

/// Takes the letter after a backslash, if it names a class of characters.
fn character_class(cursor: &mut Cursor<'_>) -> Option<String> {
    let letter = cursor.rest().chars().next()?;
    let (_, class) =
        CHARACTER_CLASSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(&letter))?;
    cursor.next_char();
    Some(format!("{class}{}", if letter.is_ascii_uppercase() { "+" } else { "" }))
}

/// Takes the rest of `&eacute;` or `&#233;`, if that comes next.
fn entity(cursor: &mut Cursor<'_>) -> Option<char> {
    let (name, _) = cursor.rest().split_once(';')?;
    let character = match name.strip_prefix('#') {
        Some(number) => {
            let code =
                number.strip_prefix('x').map_or(number.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?)?
        }
        // The BNC's own names for its quotation marks.
        None if name == "bquo" => '‘',
        None if name == "equo" => '’',
        None => {
            let written = format!("&{name};");
            entities::ENTITIES
                .iter()
                .find(|known| known.entity == written)?
                .characters
                .chars()
                .next()?
        }
    };
    cursor.at += name.len() + 1;
    Some(character)
}

/// Reads up to the end of the word, or to one of `stops`.
fn glob(cursor: &mut Cursor<'_>, stops: &str) -> Result<Glob> {
    let is_over = |rest: &str| {
        is_at_end(rest)
            || rest.starts_with(|c| stops.contains(c))
            || modifier_letters(rest).is_some()
    };
    // With nothing after it, `!` is the mark itself.
    let is_negated =
        cursor.rest().strip_prefix('!').is_some_and(|rest| !is_over(rest)) && cursor.take("!");
    let literal = (!is_negated).then(String::new);
    let start = cursor.at;
    let mut glob = Glob { source: String::new(), is_negated, literal };
    let mut brackets = Vec::new();
    while !is_over(cursor.rest()) {
        let at = cursor.at;
        let Some(c) = cursor.next_char() else { break };
        let class = if c == '\\' { character_class(cursor) } else { None };
        let wildcard = match c {
            _ if class.is_some() => class.as_deref().unwrap_or_default(),
            '?' => ".",
            '*' => ".*",
            '+' => ".+",
            '[' => {
                brackets.push((at, cursor.enter()?));
                "("
            }
            ',' if !brackets.is_empty() => "|",
            ']' => match brackets.pop() {
                Some((_, depth)) => {
                    cursor.leave(depth);
                    ")"
                }
                None => {
                    return cursor
                        .fail_at(at, "expected `[` before this `]`; write `\\]` to search for it");
                }
            },
            _ => {
                let meant = match c {
                    '\\' => cursor.next_char(),
                    '&' => entity(cursor).or(Some(c)),
                    _ => Some(c),
                };
                let Some(c) = meant else {
                    return cursor.expected("a character after `\\`");
                };
                glob.source += &literal_source(c);
                glob.literal.iter_mut().for_each(|literal| literal.push(c));
                continue;
            }
        };
        glob.source += wildcard;
        glob.literal = None;
    }
    match brackets.pop() {
        Some((at, _)) => cursor.fail_at(at, "expected a `]` for this `[`, with no space between"),
        None if cursor.at == start => cursor.expected("a word or tag"),
        None => Ok(glob),
    }
}
