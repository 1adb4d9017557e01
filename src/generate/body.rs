//! The body of one text: divisions, paragraphs or utterances, and sentences, up to an exact size.

use super::choice::{chance, one_of, within};
use super::grammar::{Grammar, SentenceKind, Slot};
use super::header::Profile;
use super::lexicon::{Class, Lexicon, Spelling, Topic};
use super::markup::{Case, Markup, Token, is_punctuation};
use crate::support::random::Random;

const DEEPEST_LEVEL: u64 = 4;
const TOKENS_PER_PAGE: u64 = 1_200;
const AMBIGUOUS_PERCENT: u64 = 10;
/// Titles and the like capitalise ordinary words, which adds much to the BNC's distinct tokens.
const CAPITALISED_PERCENT: u64 = 4;

pub(super) struct BodyWriter<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    random: Random,
    size: u64,
    markup: Markup,
    topic: Topic,
    sentences: u64,
    pages: u64,
    slots: Vec<&'a Slot>,
    spelling: Spelling,
}

impl<'a> BodyWriter<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        lexicon: &'a Lexicon,
        random: Random,
        size: u64,
    ) -> Self {
        Self {
            grammar,
            lexicon,
            random,
            size,
            markup: Markup::default(),
            topic: Topic::default(),
            sentences: 0,
            pages: 0,
            slots: Vec::new(),
            spelling: Spelling::default(),
        }
    }

    pub(super) fn write(mut self, profile: &Profile) -> Markup {
        while !self.is_full() {
            if profile.speakers.is_empty() {
                self.division(1);
            } else {
                self.conversation(&profile.speakers);
            }
        }
        self.markup
    }

    fn is_full(&self) -> bool {
        self.markup.tokens() >= self.size
    }

    /// Writes a part a random number of times, or until the text is full.
    fn repeat(&mut self, times: std::ops::Range<u64>, mut part: impl FnMut(&mut Self)) {
        for _ in 0..within(&mut self.random, times) {
            if !self.is_full() {
                part(self);
            }
        }
    }

    /// The BNC wants heads first, subdivisions last, and `level` equal to the depth.
    fn division(&mut self, level: u64) {
        let level_name = level.to_string();
        let mut attributes = vec![("level", level_name.as_str())];
        if chance(&mut self.random, 40) {
            attributes.push(("type", if level == 1 { "chapter" } else { "section" }));
        }
        self.markup.open("div", &attributes);
        self.head(90, "MAIN", SentenceKind::Heading);
        self.head(15, "SUB", SentenceKind::Heading);
        self.head(12, "BYLINE", SentenceKind::Byline);
        self.repeat(1..17, Self::paragraph);
        if level < DEEPEST_LEVEL && chance(&mut self.random, 50 / level) {
            self.repeat(2..6, |writer| writer.division(level + 1));
        }
        self.markup.close("div");
    }

    fn head(&mut self, percent: u64, head_type: &str, kind: SentenceKind) {
        if self.is_full() || !chance(&mut self.random, percent) {
            return;
        }
        let cases = [Case::Unchanged, Case::Capitalised, Case::Upper];
        let case = one_of(&mut self.random, cases);
        self.markup.open("head", &[("type", head_type)]);
        self.sentence(kind, case);
        self.markup.close("head");
    }

    fn paragraph(&mut self) {
        if self.markup.tokens() >= self.pages * TOKENS_PER_PAGE {
            self.pages += 1;
            self.markup.empty("pb", &[("n", &self.pages.to_string())]);
        }
        self.markup.open("p", &[]);
        self.repeat(1..7, |writer| writer.sentence(SentenceKind::Written, Case::Unchanged));
        self.markup.close("p");
    }

    fn conversation(&mut self, speakers: &[String]) {
        let recording = format!("{:06}", self.sentences + 1);
        self.markup.open("div", &[("n", &recording)]);
        self.repeat(20..400, |writer| {
            let speaker = &speakers[writer.random.below(speakers.len() as u64) as usize];
            writer.utterance(speaker);
        });
        self.markup.close("div");
    }

    fn utterance(&mut self, speaker: &str) {
        self.markup.open("u", &[("who", speaker)]);
        self.repeat(1..3, |writer| writer.sentence(SentenceKind::Spoken, Case::Unchanged));
        if chance(&mut self.random, 35) {
            self.markup.empty(one_of(&mut self.random, ["pause", "unclear"]), &[]);
        }
        self.markup.close("u");
    }

    fn sentence(&mut self, kind: SentenceKind, case: Case) {
        let mut slots = std::mem::take(&mut self.slots);
        self.grammar.sentence(kind, &mut self.random, &mut slots);
        self.sentences += 1;
        self.markup.xml.push('\n');
        self.markup.open("s", &[("n", &self.sentences.to_string())]);
        let highlighted = matches!(kind, SentenceKind::Written) && chance(&mut self.random, 4);
        if highlighted {
            self.markup.open("hi", &[("rend", "it")]);
        }
        self.fill_slots(&slots, case);
        if highlighted {
            self.markup.close("hi");
        }
        self.markup.close("s");
        self.slots = slots;
    }

    fn fill_slots(&mut self, slots: &[&Slot], case: Case) {
        let mut next_case = match case {
            Case::Unchanged => Case::Capitalised,
            other => other,
        };
        let mut in_multiword = false;
        for (position, slot) in slots.iter().enumerate() {
            if self.is_full() {
                break;
            }
            match slot {
                Slot::MultiwordStart(tag) => {
                    self.markup.open("mw", &[("c5", tag)]);
                    in_multiword = true;
                }
                Slot::MultiwordEnd => {
                    self.markup.close("mw");
                    in_multiword = false;
                }
                _ => self.token(slot, next_case, is_spaced(slot, &slots[position + 1..])),
            }
            if !matches!(slot, Slot::Fixed(fixed) if is_punctuation(fixed.tag)) {
                next_case = case;
            }
        }
        if in_multiword {
            self.markup.close("mw");
        }
    }

    fn token(&mut self, slot: &Slot, mut case: Case, space_after: bool) {
        let (word, headword, tag) = match slot {
            Slot::Fixed(fixed) => (fixed.word, &fixed.headword, fixed.tag),
            Slot::Open(open) => {
                let random = &mut self.random;
                self.lexicon.draw(open, &mut self.topic, random, &mut self.spelling);
                if matches!(case, Case::Unchanged)
                    && (open.class == Class::Name || chance(random, CAPITALISED_PERCENT))
                {
                    case = Case::Capitalised;
                }
                let tag = if chance(random, AMBIGUOUS_PERCENT) {
                    one_of(random, open.ambiguous)
                } else {
                    open.tag
                };
                (self.spelling.word.as_str(), &self.spelling.headword, tag)
            }
            Slot::MultiwordStart(_) | Slot::MultiwordEnd => return,
        };
        self.markup.token(&Token { word, headword, tag, case, space_after });
    }
}

/// Whether a space comes between a token and the rest of its sentence.
fn is_spaced(slot: &Slot, rest: &[&Slot]) -> bool {
    if matches!(slot, Slot::Fixed(fixed) if matches!(fixed.word, "(" | "‘")) {
        return false;
    }
    match rest.iter().find(|next| !matches!(next, Slot::MultiwordEnd)) {
        Some(Slot::Fixed(next)) => {
            next.word != "n't"
                && !next.word.starts_with(['.', ',', ';', ':', '?', '!', ')', '’', '\''])
        }
        next => next.is_some(),
    }
}
