//! Splits and tags English as the BNC is split and tagged, with a model learnt from a tagged corpus.
//!
//! Splitting goes by rules (`split`, `sentences`). Tagging is a greedy averaged perceptron (Collins
//! 2002) from left to right: `profile` describes a word, `features` its context, and `weights`
//! scores the tags. `lexicon` and `headwords` then give the headword. All arithmetic is on whole
//! numbers, so a model and its tags are the same on every machine.

mod features;
mod file;
mod full_stops;
mod headwords;
mod lexicon;
mod perceptron;
mod profile;
mod sentences;
mod split;
mod table;
mod tagset;
#[cfg(test)]
mod tests;
mod train;
mod weights;
mod word_end;

use std::ops::Range;

use foldhash::HashMap;

use crate::corpus::Interner;
use headwords::Inflections;
use lexicon::Lexicon;
use profile::Profile;
use split::Splitter;
pub(crate) use tagset::Tag;
pub(crate) use train::{Example, Trainer};
use weights::Weights;

/// A tagger forgets the words that it has met once they are this many.
const MOST_CACHED_FORMS: usize = 500_000;

/// What was learnt from a corpus.
pub(crate) struct Model {
    id: String,
    source: String,
    /// The ids of the texts that it was learnt from, sorted.
    texts: Vec<String>,
    lexicon: Lexicon,
    inflections: Inflections,
    weights: Weights,
}

impl Model {
    /// Its checksum, in hexadecimal.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// How much it was learnt from, in words.
    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn was_trained_on(&self, text_id: &str) -> bool {
        self.texts.binary_search_by(|id| id.as_str().cmp(text_id)).is_ok()
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Model({})", self.id)
    }
}

/// One token of a paragraph. Its [`Tagger`] has its word and headword.
#[derive(Clone, Debug)]
pub(crate) struct Token<'m> {
    pub bytes: Range<usize>,
    pub starts_sentence: bool,
    pub c5: &'m str,
    pub pos: &'m str,
    pub is_punctuation: bool,
    form: u32,
    headword: u32,
}

/// Applies a model on one thread, and remembers what it has worked out about each form.
pub(crate) struct Tagger<'m> {
    model: &'m Model,
    forms: Interner,
    profiles: Vec<Profile>,
    headwords: Interner,
    /// The headword and word class of a form with a tag.
    analyses: HashMap<(u32, Tag), (u32, &'static str)>,
    tokens: Vec<Token<'m>>,
}

impl<'m> Tagger<'m> {
    pub fn new(model: &'m Model) -> Tagger<'m> {
        Tagger {
            model,
            forms: Interner::default(),
            profiles: Vec::new(),
            headwords: Interner::default(),
            analyses: HashMap::default(),
            tokens: Vec::new(),
        }
    }

    /// Splits a paragraph into sentences and tokens, and tags them. The tokens are in order, and
    /// cover all but white space.
    pub fn tag(&mut self, paragraph: &str) -> &[Token<'m>] {
        self.start();
        let pieces = Splitter::new(paragraph, &self.model.lexicon).split();
        for sentence in sentences::sentences(&pieces) {
            self.add_sentence(sentence.iter().map(|piece| (&*piece.form, piece.bytes.clone())));
        }
        &self.tokens
    }

    /// Tags a sentence that is already split.
    pub fn tag_words<'w>(&mut self, words: impl Iterator<Item = &'w str>) {
        self.start();
        self.add_sentence(words.map(|word| (word, 0..0)));
    }

    /// Those that were tagged last.
    pub fn tokens(&self) -> &[Token<'m>] {
        &self.tokens
    }

    /// The token as the BNC would spell it.
    pub fn word(&self, token: &Token<'_>) -> &str {
        self.forms.get(token.form)
    }

    pub fn headword(&self, token: &Token<'_>) -> &str {
        self.headwords.get(token.headword)
    }

    fn start(&mut self) {
        if self.profiles.len() > MOST_CACHED_FORMS {
            *self = Tagger::new(self.model);
        }
        self.tokens.clear();
    }

    fn add_sentence<'w>(&mut self, words: impl Iterator<Item = (&'w str, Range<usize>)>) {
        let model = self.model;
        let (forms, places): (Vec<u32>, Vec<Range<usize>>) =
            words.map(|(word, bytes)| (self.form_of(word), bytes)).unzip();
        let read_as: Vec<u32> = (0..forms.len()).map(|at| self.read_as(&forms[at..])).collect();
        let profiles: Vec<&Profile> =
            read_as.iter().map(|&form| &self.profiles[form as usize]).collect();
        let tags = features::tag_greedily(&profiles, |at, features| {
            let tag = model.weights.best(features);
            // A name that is taken for an adjective now and then would be a keyword twice.
            let follows_word = at > 0 && !profiles[at - 1].certain.is_some_and(Tag::is_punctuation);
            if profiles[at].is_new_name && follows_word { tag.as_noun() } else { tag }
        });
        for (at, ((form, bytes), tag)) in forms.into_iter().zip(places).zip(tags).enumerate() {
            let (headword, pos) = *self.analyses.entry((form, tag)).or_insert_with(|| {
                let word = self.forms.get(form);
                let (headword, pos) = model.inflections.analyse(&model.lexicon, word, tag);
                (self.headwords.intern(&headword), pos)
            });
            self.tokens.push(Token {
                bytes,
                starts_sentence: at == 0,
                c5: tag.name(),
                pos,
                is_punctuation: tag.is_punctuation(),
                form,
                headword,
            });
        }
    }

    /// The first of `forms`, but `I` for an `i` before a word. In print that is a numeral or a
    /// variable, and in what people type it is the pronoun.
    fn read_as(&mut self, forms: &[u32]) -> u32 {
        let is_word =
            |form| self.forms.get(form).starts_with(|c: char| c.is_lowercase() || c == '\'');
        match *forms {
            [first, next, ..] if self.forms.get(first) == "i" && is_word(next) => self.form_of("I"),
            _ => forms[0],
        }
    }

    fn form_of(&mut self, word: &str) -> u32 {
        let form = self.forms.intern(word);
        if form as usize == self.profiles.len() {
            let solid = profile::solid_spelling(word, &self.model.lexicon);
            self.profiles.push(Profile::of(solid.as_deref().unwrap_or(word), &self.model.lexicon));
        }
        form
    }
}
