//! Decodes character and entity references.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

use super::{Fault, Parsed, is_space, name_length};
use crate::corpus::limits;

/// Warnings beyond this many names would tell nothing new.
const MOST_WARNINGS: usize = 100;

pub(super) enum Declared<'a> {
    Markup(Cow<'a, str>),
    /// SGML's `CDATA` entity, in which `<` and `&` are plain characters.
    Characters(&'a str),
    /// Names another file, which is never opened.
    External,
}

pub(super) struct Entities<'a> {
    declared: HashMap<&'a str, Declared<'a>>,
    /// How many more bytes the document's own entities may stand for.
    allowance: Cell<usize>,
    unresolved: RefCell<BTreeMap<String, usize>>,
    unresolved_uses: Cell<usize>,
}

impl<'a> Entities<'a> {
    pub fn new(declared: HashMap<&'a str, Declared<'a>>, document_bytes: usize) -> Entities<'a> {
        let allowance = Cell::new(limits::ENTITY_BYTES + document_bytes.min(1 << 30));
        Entities {
            declared,
            allowance,
            unresolved: RefCell::default(),
            unresolved_uses: Cell::new(0),
        }
    }

    pub fn any_declared(&self) -> bool {
        !self.declared.is_empty()
    }

    pub fn any_with_tags(&self) -> bool {
        self.declared
            .values()
            .any(|entity| matches!(entity, Declared::Markup(v) if v.contains('<')))
    }

    pub fn markup(&self, name: &str) -> Option<&str> {
        match self.declared.get(name) {
            Some(Declared::Markup(value)) => Some(value),
            _ => None,
        }
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.declared.contains_key(name) || standard(name).is_some()
    }

    pub fn unresolved_uses(&self) -> usize {
        self.unresolved_uses.get()
    }

    pub fn warnings(&self) -> Vec<Fault> {
        let warn = |(name, &offset): (&String, &usize)| {
            let why = match self.declared.get(name.as_str()) {
                Some(_) => "names another file, which is never opened",
                None => "is unknown (no DTD is ever opened)",
            };
            Fault::warning(
                "unknown-entity",
                offset,
                format!("the entity &{name}; {why}; it stays as written"),
            )
        };
        self.unresolved.borrow().iter().map(warn).collect()
    }

    /// Counts one expansion of `value` against the limits.
    pub fn charge(&self, value: &str, depth: usize, offset: usize) -> Parsed<()> {
        if depth >= limits::ENTITY_NESTING {
            let limit = limits::ENTITY_NESTING;
            return Fault::fail(
                "entity-limit",
                offset,
                format!("entities refer to themselves, or nest past the limit of {limit}"),
            );
        }
        let Some(left) = self.allowance.get().checked_sub(value.len() + 1) else {
            let limit = limits::ENTITY_BYTES >> 20;
            return Fault::fail(
                "entity-limit",
                offset,
                format!("entity expansion is past the limit of {limit} MiB"),
            );
        };
        self.allowance.set(left);
        Ok(())
    }

    /// Appends `raw`, found at `offset`, decoded. A line break with its indent becomes one space.
    #[inline]
    pub fn decode(&self, raw: &str, offset: usize, out: &mut String) -> Parsed<()> {
        self.expand(raw, Expansion { offset, depth: 0, characters_only: false }, out)
    }

    fn expand(&self, raw: &str, place: Expansion, out: &mut String) -> Parsed<()> {
        let bytes = raw.as_bytes();
        let mut from = 0;
        while let Some(at) = next_special(bytes, from) {
            let here = place.advanced(at);
            if bytes[at] == b'&' {
                out.push_str(&raw[from..at]);
                from = at + self.reference(&raw[at..], here, out)?;
            } else if is_space(bytes[at]) {
                out.push_str(raw[from..at].trim_end_matches([' ', '\t']));
                out.push(' ');
                from = super::skip_space(bytes, at);
            } else {
                return forbidden(bytes[at].into(), here.offset);
            }
        }
        out.push_str(&raw[from..]);
        Ok(())
    }

    /// Decodes the reference that `text` starts with, and returns its length.
    fn reference(&self, text: &str, place: Expansion, out: &mut String) -> Parsed<usize> {
        let name = reference_name(text).filter(|name| text[1 + name.len()..].starts_with(';'));
        let name = match name {
            Some(name) if !place.characters_only || name.starts_with('#') => name,
            _ if place.characters_only => {
                out.push('&');
                return Ok(1);
            }
            _ => {
                return Fault::fail(
                    "stray-ampersand",
                    place.offset,
                    "a `&` that starts no reference; write it as &amp;",
                );
            }
        };
        let declared = self.declared.get(name);
        let own_value = match declared {
            Some(Declared::Markup(value)) => Some(value.as_ref()),
            Some(Declared::Characters(value)) => Some(*value),
            _ => None,
        };
        if name.starts_with('#') {
            out.push(character(name, place.offset)?);
        } else if let Some(value) = own_value {
            self.charge(value, place.depth, place.offset)?;
            let characters_only = matches!(declared, Some(Declared::Characters(_)));
            self.expand(
                value,
                Expansion { depth: place.depth + 1, characters_only, ..place },
                out,
            )?;
        } else if let (None, Some(characters)) = (declared, standard(name)) {
            out.push_str(characters);
        } else {
            out.push_str(&text[..name.len() + 2]);
            self.unresolved_uses.set(self.unresolved_uses.get() + 1);
            let mut unresolved = self.unresolved.borrow_mut();
            if unresolved.len() < MOST_WARNINGS && !unresolved.contains_key(name) {
                unresolved.insert(name.to_owned(), place.offset);
            }
        }
        Ok(name.len() + 2)
    }
}

#[derive(Clone, Copy)]
struct Expansion {
    offset: usize,
    depth: usize,
    characters_only: bool,
}

impl Expansion {
    /// Inside an entity, every fault is reported at the reference to it.
    fn advanced(self, bytes: usize) -> Expansion {
        Expansion { offset: self.offset + if self.depth == 0 { bytes } else { 0 }, ..self }
    }
}

/// The next `&`, or control character other than a tab.
#[inline]
fn next_special(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += super::plain_length(&bytes[at..]);
        match bytes.get(at)? {
            b'"' | b'<' | b'\t' => at += 1,
            _ => return Some(at),
        }
    }
}

/// The name, or `#` and number, after the `&` that `text` starts with.
pub(super) fn reference_name(text: &str) -> Option<&str> {
    let rest = &text.as_bytes()[1..];
    let length = match rest {
        [b'#', digits @ ..] => 1 + digits.iter().take_while(|b| b.is_ascii_alphanumeric()).count(),
        _ => name_length(rest),
    };
    (1..=limits::NAME_BYTES).contains(&length).then(|| &text[1..=length])
}

/// The character that a name such as `#38` or `#x26` stands for.
pub(crate) fn character_named(name: &str) -> Option<char> {
    let number = name.strip_prefix('#')?;
    let code = match number.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?)
}

fn character(name: &str, offset: usize) -> Parsed<char> {
    match character_named(name) {
        Some(c) if c < ' ' && !is_space(c as u8) => forbidden(c, offset),
        Some(c) => Ok(c),
        None => Fault::fail("bad-character", offset, format!("&{name}; is not a character")),
    }
}

pub(super) fn forbidden<T>(control: char, offset: usize) -> Parsed<T> {
    Fault::fail(
        "bad-character",
        offset,
        format!("the control character U+{:04X} is not allowed", control as u32),
    )
}

/// Decodes the references that HTML knows, and leaves any other `&` as it is.
pub(crate) fn decode_html(text: &str) -> String {
    let mut parts = text.split('&');
    let mut decoded = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let (name, after) = part.split_once(';').unwrap_or(("", part));
        match character_named(name).map(String::from).or(standard(name).map(String::from)) {
            Some(value) => decoded.extend([&value, after]),
            None => decoded.extend(["&", part]),
        }
    }
    decoded
}

fn standard(name: &str) -> Option<&'static str> {
    match name {
        "amp" => Some("&"),
        "lt" => Some("<"),
        "gt" => Some(">"),
        _ => STANDARD.get(name).map(String::as_str),
    }
}

/// HTML's names, which take in the ISO sets but for Greek.
static STANDARD: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    let html = entities::ENTITIES.iter().filter_map(|entity| {
        let name = entity.entity.strip_prefix('&')?.strip_suffix(';')?;
        Some((name.to_owned(), entity.characters.to_owned()))
    });
    let letters = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(' ');
    let accented = "aac eac eeac iac oac uac ohac idi udi".split(' ').zip("άέήίόύώϊϋ".chars());
    let greek = letters.zip('α'..='ω').chain(accented).flat_map(|(name, letter)| {
        let capital = match name.strip_suffix("ac").or(name.strip_suffix("di")) {
            Some(base) => base.to_uppercase() + &name[base.len()..],
            None => name.to_uppercase(),
        };
        [
            (format!("{name}gr"), letter.into()),
            (format!("{capital}gr"), letter.to_uppercase().collect()),
        ]
    });
    html.chain(greek).collect()
});
