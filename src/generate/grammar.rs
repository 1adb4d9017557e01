//! Compiles the rules, and expands them into the slots of a sentence.

use std::collections::HashMap;

use super::choice::Weighted;
use super::lexicon::{OPEN_TAGS, OpenTag};
use super::rules::RULES;
use crate::support::random::Random;

/// What a sentence is for; each is the rule at that position in [`RULES`].
#[derive(Clone, Copy)]
pub(super) enum SentenceKind {
    Written,
    Spoken,
    Heading,
    Byline,
}

/// A word that the grammar spells out.
pub(super) struct FixedWord {
    pub(super) word: &'static str,
    pub(super) headword: String,
    pub(super) tag: &'static str,
}

/// One place in a sentence.
pub(super) enum Slot {
    Fixed(FixedWord),
    Open(&'static OpenTag),
    MultiwordStart(&'static str),
    MultiwordEnd,
}

enum Symbol {
    Rule(usize),
    Slot(Slot),
}

pub(super) struct Grammar {
    rules: Vec<Weighted<Vec<Symbol>>>,
}

impl Grammar {
    pub(super) fn new() -> Self {
        let sources: Vec<(&str, &str)> =
            RULES.split(" ;\n").filter_map(|rule| rule.trim().split_once(" = ")).collect();
        let numbers = sources.iter().map(|&(name, _)| name).zip(0..).collect();
        let rules =
            sources.iter().map(|&(name, body)| compile_rule(name, body, &numbers)).collect();
        Self { rules }
    }

    /// Replaces `slots` with those of a new sentence.
    pub(super) fn sentence<'a>(
        &'a self,
        kind: SentenceKind,
        random: &mut Random,
        slots: &mut Vec<&'a Slot>,
    ) {
        slots.clear();
        self.expand(kind as usize, random, slots);
    }

    fn expand<'a>(&'a self, rule: usize, random: &mut Random, slots: &mut Vec<&'a Slot>) {
        for symbol in self.rules[rule].draw(random).into_iter().flatten() {
            match symbol {
                Symbol::Rule(inner) => self.expand(*inner, random, slots),
                Symbol::Slot(slot) => slots.push(slot),
            }
        }
    }
}

fn compile_rule(
    name: &'static str,
    body: &'static str,
    numbers: &HashMap<&str, usize>,
) -> Weighted<Vec<Symbol>> {
    let lists_words = name.starts_with(char::is_uppercase);
    body.split('|')
        .filter_map(|alternative| {
            let mut parts = alternative.split_whitespace();
            let weight = parts.next()?.parse().ok()?;
            let symbols = parts.map(|part| match numbers.get(part) {
                Some(&rule) if !lists_words => Symbol::Rule(rule),
                _ => Symbol::Slot(compile_slot(part, name)),
            });
            Some((weight, symbols.collect()))
        })
        .collect()
}

fn compile_slot(source: &'static str, rule_name: &'static str) -> Slot {
    if let Some(open) = OPEN_TAGS.iter().find(|open| open.tag == source) {
        return Slot::Open(open);
    }
    if let Some(tag) = source.strip_prefix('[') {
        return Slot::MultiwordStart(tag);
    }
    if source == "]" {
        return Slot::MultiwordEnd;
    }
    let (tagged, headword) = source.split_once('/').unwrap_or((source, ""));
    let (word, tag) = tagged.rsplit_once(':').unwrap_or((tagged, rule_name));
    let headword = if headword.is_empty() { word } else { headword }.to_lowercase();
    Slot::Fixed(FixedWord { word, headword, tag })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_symbol_is_a_rule_or_has_a_tag() {
        let grammar = Grammar::new();
        let mut random = Random::new(0);
        for rule in &grammar.rules {
            for _ in 0..1_000 {
                for symbol in rule.draw(&mut random).expect("a rule has alternatives") {
                    if let Symbol::Slot(Slot::Fixed(FixedWord { word, tag, .. })) = symbol {
                        assert!(tag.len() == 3 && tag.to_uppercase() == *tag, "{word}");
                    }
                }
            }
        }
    }

    #[test]
    fn every_alternative_starts_with_its_weight() {
        for alternative in RULES.split(['=', '|']).skip(1) {
            let weight = alternative.split_whitespace().next().unwrap_or_default();
            assert!(weight.parse::<u64>().is_ok(), "{alternative}");
        }
    }
}
