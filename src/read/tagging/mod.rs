//! Splits the untagged texts of a batch anew, as the BNC is split, and gives them a model's tags.
//!
//! It works on texts that a reader has finished, so it serves every format. Each run of untagged
//! tokens within a block is spelt out again and handed to the tagger, and the regions move with
//! their words.

mod regions;

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{InputKind, TextReader};
use crate::corpus::ids::TypeId;
use crate::corpus::schemes::elements::ends_ngrams;
use crate::corpus::{
    ASIDE, Batch, Checkpoint, Flags, Head, Region, Span, Text, WORD, provenance, record,
};
use crate::error::Problem;
use crate::input::Source;
use crate::tagger::{Model, Tagger};
use crate::text::language::primary_code;
use regions::Moves;

pub(crate) struct Tagging<'m> {
    model: &'m Model,
    tagger: Tagger<'m>,
    /// For each type of the batch that was asked about, whether it has only a word.
    is_bare: HashMap<TypeId, bool>,
}

/// A text as its reader left it, with positions that count from its own start.
struct OldText {
    tokens: Vec<TypeId>,
    heads: Vec<Head>,
    regions: Vec<Region>,
}

impl<'m> Tagging<'m> {
    pub fn new(model: &'m Model) -> Tagging<'m> {
        Tagging { model, tagger: Tagger::new(model), is_bare: HashMap::default() }
    }

    /// Tags the texts that `reader` has read from `source` since `start`.
    pub fn apply(
        &mut self,
        reader: &mut TextReader,
        start: Checkpoint,
        source: &Source,
    ) -> Option<Problem> {
        // The sentences of plain text are a guess, and the tagger's own fit its tokens.
        let keeps_sentences = !matches!(reader.last_kind, Some(InputKind::Text | InputKind::Table));
        let batch = &mut reader.batch;
        if batch.texts[start.texts..].iter().all(|text| !is_untagged(batch, text)) {
            return None;
        }
        let wanted =
            Vec::from_iter(batch.texts[start.texts..].iter().map(|text| is_untagged(batch, text)));
        let old: Vec<OldText> =
            batch.texts[start.texts..].iter().map(|text| OldText::of(batch, text)).collect();
        let texts = batch.texts.split_off(start.texts);
        batch.roll_back(start);
        let mut problem = None;
        for ((mut text, mut old), is_wanted) in texts.into_iter().zip(old).zip(wanted) {
            if is_wanted {
                text.provenance.set(provenance::TAGGER, self.model.id());
            }
            match text.metadata.get("language").filter(|language| !is_english(language)) {
                _ if !is_wanted => old.restore(batch),
                Some(language) => {
                    let cause = format!(
                        "the text's language is `{language}`, and the tagger is for English, so it stays untagged"
                    );
                    problem = Some(Problem::warning("not-english", &source.path, cause));
                    old.restore(batch);
                }
                None => {
                    if !keeps_sentences {
                        old.regions.retain(|region| batch.name_of(region.tag) != "s");
                    }
                    self.tag_text(batch, &old, &mut text);
                }
            }
            batch.push_text(text);
        }
        problem
    }

    fn tag_text(&mut self, batch: &mut Batch, old: &OldText, text: &mut Text) {
        let first_region = batch.regions.len();
        let (is_edge, is_kept) = self.survey(batch, old);
        let mut moves = Moves::default();
        let mut sentences = Vec::new();
        let mut words = 0;
        let mut start = 0;
        while start < old.tokens.len() {
            let goes_on = |&end: &usize| !(is_edge[end] || is_kept[end] || is_kept[start]);
            let end = start + 1 + (start + 1..old.tokens.len()).take_while(goes_on).count();
            if is_kept[start] {
                moves.push(batch.position(), batch.position());
                batch.tokens.push(old.tokens[start]);
            } else {
                words += self.tag_run(batch, &old.tokens[start..end], &mut moves, &mut sentences);
            }
            start = end;
        }
        moves.push(batch.position(), batch.position());
        if old.regions.iter().any(|region| batch.name_of(region.tag) == "s") {
            sentences.clear();
        }
        regions::append(batch, &old.regions, &moves, &sentences);
        text.provenance.set(provenance::UNTAGGED_WORDS, "");
        text.provenance.set(provenance::MODEL_WORDS, &words.to_string());
        text.provenance.set(provenance::MODEL_SOURCE, self.model.source());
        recount_asides(batch, first_region, text);
    }

    /// For each token: whether a block starts or ends before it, and whether it stays as it is.
    fn survey(&mut self, batch: &Batch, old: &OldText) -> (Vec<bool>, Vec<bool>) {
        let others = &batch.types.attributes()[1..];
        let mut is_bare = |type_id: TypeId| {
            let has_only_word =
                || others.iter().all(|attribute| attribute.value(type_id).is_empty());
            *self.is_bare.entry(type_id).or_insert_with(has_only_word)
        };
        let mut is_kept: Vec<bool> = old.tokens.iter().map(|&type_id| !is_bare(type_id)).collect();
        let mut is_edge = vec![false; old.tokens.len() + 1];
        for region in &old.regions {
            let name = batch.name_of(region.tag);
            if is_block(name) {
                is_edge[region.span.start as usize] = true;
                is_edge[region.span.end as usize] = true;
            }
            // Code and running heads are no English, and are not counted.
            if name == ASIDE && record::get(batch.attributes_of(region.tag), "found_by").is_some() {
                is_kept[region.span.indices()].fill(true);
            }
        }
        (is_edge, is_kept)
    }

    /// Returns how many words the run has now.
    fn tag_run(
        &mut self,
        batch: &mut Batch,
        run: &[TypeId],
        moves: &mut Moves,
        sentences: &mut Vec<Span>,
    ) -> u64 {
        let (paragraph, starts) = spell(batch, run);
        self.tagger.tag(&paragraph);
        let tokens = self.tagger.tokens();
        let first = batch.position();
        for start in starts {
            let ended = tokens.partition_point(|token| token.bytes.end <= start) as u32;
            let started = tokens.partition_point(|token| token.bytes.start < start) as u32;
            moves.push(first + ended, first + started);
        }
        let [opening, closing] =
            [run[0], run[run.len() - 1]].map(|type_id| batch.types.flags(type_id));
        for (number, token) in tokens.iter().enumerate() {
            let space_before = match number {
                0 => opening.space_before(),
                _ => tokens[number - 1].bytes.end < token.bytes.start,
            };
            let space_after = number + 1 == tokens.len() && closing.space_after();
            let values = [
                (WORD, self.tagger.word(token)),
                ("c5", token.c5),
                ("hw", self.tagger.headword(token)),
                ("pos", token.pos),
            ];
            let flags = Flags::new(token.is_punctuation, space_before, space_after);
            let position = batch.position();
            batch.tokens.push(batch.types.intern(flags, values.into_iter()));
            match sentences.last_mut() {
                Some(sentence) if !token.starts_sentence => sentence.end = position + 1,
                _ => sentences.push(Span::new(position, position + 1)),
            }
        }
        tokens.iter().filter(|token| !token.is_punctuation).count() as u64
    }
}

impl OldText {
    fn of(batch: &Batch, text: &Text) -> OldText {
        let start = text.tokens.start;
        let own = &batch.regions[text.regions.start as usize..text.regions.end as usize];
        let from_start = |region: &Region| Region {
            span: Span::new(region.span.start - start, region.span.end - start),
            ..*region
        };
        OldText {
            heads: batch.heads_in(text.tokens).to_vec(),
            tokens: batch.tokens[text.tokens.indices()].to_vec(),
            regions: own.iter().map(from_start).collect(),
        }
    }

    fn restore(&self, batch: &mut Batch) {
        for (token, &head) in (batch.position()..).zip(&self.heads) {
            batch.set_head(token, head);
        }
        let start = batch.position();
        batch.tokens.extend(&self.tokens);
        batch.regions.extend(self.regions.iter().map(|region| Region {
            span: Span::new(start + region.span.start, start + region.span.end),
            ..*region
        }));
    }
}

fn is_untagged(batch: &Batch, text: &Text) -> bool {
    let provenance = text.provenance.packed();
    // New tokens would part a tree from its words.
    batch.heads_in(text.tokens).iter().all(|&head| head == Head::NONE)
        && record::get(provenance, provenance::UNTAGGED_WORDS).is_some()
        && provenance::is_mostly_untagged(provenance, batch.searched_words(text))
}

fn is_english(language: &str) -> bool {
    matches!(primary_code(language).as_str(), "en" | "und")
}

/// Whether no word or sentence runs over an edge of the element.
fn is_block(element: &str) -> bool {
    ends_ngrams(element) || matches!(element, "s" | ASIDE)
}

/// The run as running text, and where each of its tokens starts there.
fn spell(batch: &Batch, run: &[TypeId]) -> (String, Vec<usize>) {
    let mut line = crate::corpus::Line::default();
    let mut ends_in_letter = false;
    let place = |&type_id: &TypeId| {
        let word = batch.types.word(type_id);
        // Markup may part two words without a space.
        if ends_in_letter && word.starts_with(char::is_alphanumeric) {
            line.space();
        }
        ends_in_letter = word.ends_with(char::is_alphanumeric);
        line.token(word, batch.types.flags(type_id))
    };
    let starts = run.iter().map(place).collect();
    (line.finish(), starts)
}

fn recount_asides(batch: &Batch, first_region: usize, text: &mut Text) {
    let mut words: BTreeMap<&str, u64> = BTreeMap::new();
    for aside in
        batch.regions[first_region..].iter().filter(|region| batch.name_of(region.tag) == ASIDE)
    {
        let attributes = batch.attributes_of(aside.tag);
        if record::get(attributes, "found_by").is_none() {
            *words.entry(record::get(attributes, "element").unwrap_or("")).or_default() +=
                batch.words_in(aside.span);
        }
    }
    for (element, count) in words.into_iter().filter(|&(_, count)| count > 0) {
        text.provenance.set(&format!("{}{element}", provenance::ASIDE_WORDS), &count.to_string());
    }
}
