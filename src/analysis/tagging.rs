//! An index's tagged sentences, as a tagger's lessons and as its test.

use rayon::prelude::*;

use crate::corpus::ids::{SegmentId, TypeId};
use crate::corpus::{Span, WORD};
use crate::error::{Error, Result};
use crate::index::Unit;
use crate::index::roles::{C5, LEMMA, Role};
use crate::index::{Index, Segment, TextAt};
use crate::note::Note;
use crate::query::SearchedSentences;
use crate::query::{Scope, Subcorpus};
use crate::tagger::{Example, Model, Tag, Tagger, Trainer};

/// A part of an index that has C5 tags. Its tokens that have none are passed over.
pub(crate) struct TaggedPart<'a> {
    index: &'a Index,
    subcorpus: Subcorpus,
    /// With a C5 tag or not.
    pub tokens: u64,
    /// The ids of the texts that it has some of.
    pub texts: Vec<&'a str>,
}

/// How many tokens were tagged afresh, and how many of them as the index has them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Agreeing {
    pub tokens: u64,
    pub tags: u64,
    pub headwords: u64,
    pub classes: u64,
}

impl Agreeing {
    fn plus(self, other: Agreeing) -> Agreeing {
        Agreeing {
            tokens: self.tokens + other.tokens,
            tags: self.tags + other.tags,
            headwords: self.headwords + other.headwords,
            classes: self.classes + other.classes,
        }
    }
}

struct TaggedType<'a> {
    word: &'a str,
    tag: Tag,
    headword: &'a str,
    pos: &'a str,
}

fn tagged_types(segment: &Segment) -> Result<Vec<Option<TaggedType<'_>>>> {
    let word = segment.attribute(WORD)?;
    let c5 = segment.attribute(C5)?;
    let headword = segment.attribute(LEMMA)?;
    let pos = segment.attribute(Role::Class.column())?;
    let tagged = |id: TypeId| {
        let tag = Tag::named(c5.of(id))?;
        Some(TaggedType { word: word.of(id), tag, headword: headword.of(id), pos: pos.of(id) })
    };
    Ok((0..segment.type_count() as TypeId).map(tagged).collect())
}

impl<'a> TaggedPart<'a> {
    pub fn new(index: &'a Index, scope: &Scope, notes: &mut Vec<Note>) -> Result<TaggedPart<'a>> {
        if !index.has_attribute(C5) {
            return Err(Error::Invalid(format!(
                "the index has no C5 tags, which the BNC XML Edition and BNC Baby have. Its tokens have: {}",
                index.attribute_names().join(", ")
            )));
        }
        let subcorpus = Subcorpus::of(index, scope, notes)?;
        let mut tokens = 0;
        let mut ids = Vec::new();
        for (id, segment) in index.segments().iter().enumerate() {
            let texts = segment.texts()?;
            tokens += subcorpus.spans(id, &texts).iter().map(|s| u64::from(s.len())).sum::<u64>();
            let own = (0..texts.len()).filter(|&text| subcorpus.touches(id, texts.span(text)));
            ids.extend(own.map(|text| index.text_id(TextAt { segment: id, text }, &texts)));
        }
        Ok(TaggedPart { index, subcorpus, tokens, texts: ids })
    }

    fn sentences(&self, segment_id: SegmentId) -> Result<Vec<Span>> {
        let segment = &self.index.segments()[segment_id];
        let sentences =
            SearchedSentences::new(segment, segment_id, &self.subcorpus, Unit::Sentence)?;
        let texts = segment.texts()?;
        Ok((0..texts.len()).flat_map(|text| sentences.of(texts.span(text))).collect())
    }

    /// Gives the trainer each sentence, and returns how many tokens those had.
    pub fn teach(&self, trainer: &mut Trainer) -> Result<u64> {
        let mut taught = 0;
        let mut sentence = Vec::new();
        for (segment_id, segment) in self.index.segments().iter().enumerate() {
            let types = tagged_types(segment)?;
            // Made as they are met, so that the model does not depend on how types are numbered.
            let mut examples: Vec<Option<Example>> = vec![None; types.len()];
            let mut example = |type_id: TypeId, trainer: &mut Trainer| {
                let &TaggedType { word, tag, headword, pos } = types[type_id as usize].as_ref()?;
                let known = &mut examples[type_id as usize];
                Some(*known.get_or_insert_with(|| trainer.example(word, tag, headword, pos)))
            };
            let tokens = segment.tokens()?;
            for span in self.sentences(segment_id)? {
                self.index.monitor().check()?;
                sentence.clear();
                sentence.extend(tokens.view(span)?.iter().filter_map(|id| example(id, trainer)));
                trainer.add_sentence(&sentence);
                taught += sentence.len() as u64;
            }
        }
        Ok(taught)
    }

    pub fn test(&self, model: &Model) -> Result<Agreeing> {
        self.index.monitor().expect(self.tokens);
        let mut sum = Agreeing::default();
        for (segment_id, segment) in self.index.segments().iter().enumerate() {
            let types = tagged_types(segment)?;
            let tokens = segment.tokens()?;
            let sentences = self.sentences(segment_id)?;
            let share = sentences.len().div_ceil(rayon::current_num_threads()).max(1);
            let test = |spans: &[Span]| {
                let mut tagger = Tagger::new(model);
                spans.iter().try_fold(Agreeing::default(), |sum, &span| {
                    self.index.monitor().check()?;
                    self.index.monitor().advance(span.len().into());
                    let view = tokens.view(span)?;
                    let sentence = view.iter().filter_map(|id| types[id as usize].as_ref());
                    Ok(sum.plus(compare(&mut tagger, &sentence.collect::<Vec<_>>())))
                })
            };
            let sums: Result<Vec<Agreeing>> = sentences.par_chunks(share).map(test).collect();
            sum = sums?.into_iter().fold(sum, Agreeing::plus);
        }
        Ok(sum)
    }
}

fn compare(tagger: &mut Tagger<'_>, sentence: &[&TaggedType<'_>]) -> Agreeing {
    tagger.tag_words(sentence.iter().map(|given| given.word));
    let mut agreeing = Agreeing { tokens: sentence.len() as u64, ..Agreeing::default() };
    for (given, token) in sentence.iter().zip(tagger.tokens()) {
        agreeing.tags += u64::from(given.tag.name() == token.c5);
        agreeing.headwords += u64::from(given.headword == tagger.headword(token));
        agreeing.classes += u64::from(given.pos == token.pos);
    }
    agreeing
}
