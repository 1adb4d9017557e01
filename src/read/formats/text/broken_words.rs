//! Joins wrapped lines. A hyphen at a line's end is judged by how the text spells that word elsewhere.

use foldhash::HashMap;

use crate::read::formats::lines::lines;
use crate::text::fold::fold_case;

const SOFT_HYPHEN: char = '\u{AD}';
/// Before one of these, a hyphen stands for the end of a later compound: *pre- and post-war*.
const CONJUNCTIONS: [&str; 7] = ["and", "or", "und", "oder", "och", "og", "eller"];

#[derive(Default)]
pub(super) struct BrokenWords {
    /// How often the text has each word, and each pair of parts with a hyphen, without case.
    spellings: HashMap<String, u32>,
    /// A typesetter breaks words anywhere, and a typist only at their own hyphens.
    is_typeset: bool,
}

impl BrokenWords {
    pub fn of(text: &str) -> BrokenWords {
        let pairs = lines(text).zip(lines(text).skip(1));
        let breaks = Vec::from_iter(pairs.filter_map(|((_, line), (_, next))| parts(line, next)));
        let mut words = BrokenWords::default();
        if breaks.is_empty() {
            return words;
        }
        for compound in fold_case(text).split(|c: char| !c.is_alphabetic() && c != '-') {
            let parts = Vec::from_iter(compound.split('-'));
            let pairs = parts.windows(2).map(|pair| pair.join("-"));
            for spelling in parts.iter().map(|&part| part.to_owned()).chain(pairs) {
                *words.spellings.entry(spelling).or_default() += 1;
            }
        }
        let verdicts = breaks.iter().filter_map(|&(left, right)| words.is_solid(left, right));
        words.is_typeset = verdicts.map(|is_solid| if is_solid { 1 } else { -1 }).sum::<i64>() > 0;
        words
    }

    pub fn join<'a>(&self, lines: impl Iterator<Item = &'a str>) -> String {
        let mut joined = String::new();
        for line in lines.map(str::trim) {
            let is_solid = |(left, right): (&str, &str)| {
                let is_typeset = self.is_typeset && right.starts_with(char::is_lowercase);
                self.is_solid(left, right).unwrap_or(is_typeset)
            };
            match parts(&joined, line).map(is_solid) {
                Some(true) => joined.truncate(joined.len() - 1),
                None if !joined.ends_with(SOFT_HYPHEN) => joined.push(' '),
                _ => {}
            }
            joined.push_str(line);
        }
        joined
    }

    /// Whether the parts are more often written without a hyphen, if the text shows that.
    fn is_solid(&self, left: &str, right: &str) -> Option<bool> {
        let count = |between: &str| self.spellings.get(&*fold_case(&[left, right].join(between)));
        let (solid, hyphenated) = (count(""), count("-"));
        (solid != hyphenated).then_some(solid > hyphenated)
    }
}

/// The letters on each side of a hyphen that ends `line`, if they are of one word.
fn parts<'a>(line: &'a str, next: &'a str) -> Option<(&'a str, &'a str)> {
    let left = line.trim_end().strip_suffix('-')?.rsplit(|c: char| !c.is_alphabetic()).next()?;
    let next = next.split_whitespace().next().filter(|word| !CONJUNCTIONS.contains(word))?;
    let right = next.split(|c: char| !c.is_alphabetic()).next()?;
    (!left.is_empty() && !right.is_empty()).then_some((left, right))
}
