//! The size, vocabulary and lexical diversity of each cell of a [`Partition`].

use rayon::prelude::*;

use super::Grouping;
use super::diversity::{Diversity, NEVER_SEEN, StretchSizes};

use super::partition::{DividedText, Partition};
use crate::corpus::ids::SegmentId;
use crate::corpus::{Span, WORD};
use crate::error::{Error, Result};
use crate::index::roles::{Role, UPOS};
use crate::index::{Segment, TypeTable, Unit, ValueRanks};
use crate::query::{Search, Test, ValuePattern, type_set};

#[derive(Clone, Copy, Default)]
pub(crate) struct CellProfile {
    pub texts: u64,
    pub words: u64,
    pub sentences: u64,
    pub types: u64,
    pub hapaxes: u64,
    pub characters: u64,
    pub content_words: u64,
    /// The words that have a word class.
    pub classed_words: u64,
    pub diversity: Diversity,
}

/// What a token adds to a profile.
#[derive(Clone, Copy, Default)]
struct TokenFacts {
    /// Its number in the segment's vocabulary.
    value: u32,
    characters: u16,
    is_word: bool,
    /// Bit 0 is set if it has a word class, and bit 1 if it is a content word.
    class: u8,
}

/// One cell's share of one segment.
struct CellShare {
    cell: u32,
    sums: CellProfile,
    /// The rank in the lexicon of each value that it has, and whether it has that value more than once.
    values: Vec<(u32, bool)>,
}

/// `grouping` has the one attribute by which words are told apart.
pub(crate) fn profiles(
    search: &Search<'_>,
    partition: &Partition,
    grouping: &Grouping,
    sizes: StretchSizes,
) -> Result<Vec<CellProfile>> {
    let numbering = grouping.numbering(search.index())?;
    let vocabulary = &numbering.columns[0];
    let by_segment = search.index().map_segments(|segment_id, _| {
        read_segment(search, segment_id, &partition.texts[segment_id], vocabulary, sizes)
    })?;
    let mut by_cell = vec![Vec::new(); partition.cells.len()];
    for share in by_segment.iter().flatten() {
        by_cell[share.cell as usize].push(share);
    }
    let join = |seen: &mut Vec<u8>, shares: &Vec<&CellShare>| {
        let mut profile = CellProfile::default();
        let values = || {
            shares
                .iter()
                .flat_map(|share| &share.values)
                .map(|&(rank, is_repeated)| (rank as usize, is_repeated))
        };
        for (value, is_repeated) in values() {
            seen[value] = seen[value].saturating_add(1 + u8::from(is_repeated));
        }
        for (value, _) in values() {
            let times = std::mem::take(&mut seen[value]);
            profile.types += u64::from(times > 0);
            profile.hapaxes += u64::from(times == 1);
        }
        for share in shares {
            profile.add(&share.sums);
        }
        profile
    };
    Ok(by_cell.par_iter().map_init(|| vec![0u8; vocabulary.len()], join).collect())
}

impl CellProfile {
    /// Adds all but the types and hapaxes, which are no sums.
    fn add(&mut self, other: &CellProfile) {
        self.texts += other.texts;
        self.words += other.words;
        self.sentences += other.sentences;
        self.characters += other.characters;
        self.content_words += other.content_words;
        self.classed_words += other.classed_words;
        self.diversity.add(&other.diversity);
    }
}

/// One segment's share of each cell.
fn read_segment(
    search: &Search<'_>,
    segment_id: SegmentId,
    texts: &[DividedText],
    vocabulary: &ValueRanks<'_>,
    sizes: StretchSizes,
) -> Result<Vec<CellShare>> {
    if texts.is_empty() {
        return Ok(Default::default());
    }
    let segment = &search.index().segments()[segment_id];
    // Values are numbered in the order of their types, so that the common ones share cache lines.
    let mut ranks = Vec::new();
    let mut numbers = vec![0; vocabulary.len()];
    let mut values = vocabulary.in_segment(segment_id)?.all();
    for value in &mut values {
        let number = &mut numbers[*value as usize];
        if *number == 0 {
            ranks.push(*value);
            *number = ranks.len() as u32;
        }
        *value = *number - 1;
    }
    let mut facts_of = TypeTable::new(token_facts(segment, values)?);
    let tokens = segment.tokens()?;
    // For each value, one more than the place of its last occurrence among all the words read so far.
    // That is doubled, and the lowest bit says whether the value has been repeated in the current cell.
    let mut last_seen = vec![0u64; ranks.len()];
    let mut words_read = 0u64;
    let (mut facts, mut distances, mut spare) = (Vec::new(), Vec::new(), Vec::new());
    let mut shares = Vec::new();
    for parts in text_parts(segment, texts)?.chunk_by(|left, right| left.cell == right.cell) {
        let mut sums = CellProfile::default();
        let mut values = Vec::new();
        let cell_start = words_read;
        for part in parts {
            search.index().monitor().check()?;
            let text_start = words_read;
            distances.clear();
            for &span in &part.spans {
                facts.resize(span.len() as usize, TokenFacts::default());
                tokens.view(span)?.look_up(span, &mut facts_of, &mut facts);
                // Punctuation is dropped without a branch, which would often be mispredicted.
                let mut word_count = 0;
                for at in 0..facts.len() {
                    facts[word_count] = facts[at];
                    word_count += usize::from(facts[word_count].is_word);
                }
                let words = &facts[..word_count];
                let distance = |(word, place): (&TokenFacts, u64)| {
                    let seen = &mut last_seen[word.value as usize];
                    let last = *seen >> 1;
                    *seen = place << 1 | u64::from(last > cell_start);
                    if last <= cell_start {
                        values.push(word.value);
                    }
                    std::hint::select_unpredictable(
                        last > text_start,
                        (place - last) as u32,
                        NEVER_SEEN,
                    )
                };
                distances.extend(words.iter().zip(words_read + 1..).map(distance));
                words_read += word_count as u64;
                let sum = |fact: fn(&TokenFacts) -> u16| {
                    words.iter().map(|word| u64::from(fact(word))).sum::<u64>()
                };
                sums.characters += sum(|word| word.characters);
                sums.classed_words += sum(|word| (word.class & 1).into());
                sums.content_words += sum(|word| (word.class >> 1).into());
            }
            sums.texts += 1;
            sums.words += distances.len() as u64;
            sums.sentences += part.sentences;
            sums.diversity.add(&Diversity::of_text(&distances, sizes, &mut spare));
        }
        let values = values
            .into_iter()
            .map(|value| (ranks[value as usize], last_seen[value as usize] & 1 == 1))
            .collect();
        shares.push(CellShare { cell: parts[0].cell, sums, values });
    }
    Ok(shares)
}

/// What one cell has of one text.
struct TextPart {
    cell: u32,
    spans: Vec<Span>,
    /// The sentences that have a token in the spans.
    sentences: u64,
}

/// In the order of their cells.
fn text_parts(segment: &Segment, texts: &[DividedText]) -> Result<Vec<TextPart>> {
    let (bounds, cutter) = (segment.texts()?, segment.sentences(Unit::Sentence)?);
    let mut parts = Vec::new();
    for text in texts {
        let sentences = cutter.cut(bounds.span(text.text));
        let mut spans = Vec::new();
        for &(span, group) in &text.spans {
            spans.extend(text.groups[group].cells.iter().map(|&cell| (cell, span)));
        }
        spans.sort();
        for own in spans.chunk_by(|left, right| left.0 == right.0) {
            let mut part = TextPart { cell: own[0].0, spans: Vec::new(), sentences: 0 };
            let mut counted_until = 0;
            for &(_, span) in own {
                let first = sentences.partition_point(|sentence| sentence.end <= span.start);
                let end = sentences.partition_point(|sentence| sentence.start < span.end);
                part.sentences += (end - first.max(counted_until)) as u64;
                counted_until = end;
                part.spans.push(span);
            }
            parts.push(part);
        }
    }
    parts.sort_by_key(|part| part.cell);
    Ok(parts)
}

fn token_facts(segment: &Segment, values: Vec<u32>) -> Result<Vec<TokenFacts>> {
    let words = segment.attribute(WORD)?;
    let lengths = Vec::from_iter(
        words.values.iter().map(|word| u16::try_from(word.chars().count()).unwrap_or(u16::MAX)),
    );
    let lengths = words.by_type.map(|value| lengths[value as usize]);
    let has_class = segment.attribute(Role::Class.column())?.by_type.map(|value| value != 0);
    let is_content = type_set(segment, &content_words()?)?;
    let flags = segment.type_flags()?;
    let facts = |type_id: usize| TokenFacts {
        value: values[type_id],
        characters: lengths[type_id],
        is_word: !flags[type_id].is_punctuation(),
        class: u8::from(has_class[type_id]) | is_content[type_id] << 1,
    };
    Ok((0..values.len()).map(facts).collect())
}

/// Nouns, lexical verbs, adjectives and adverbs. The BNC's word classes also hold auxiliaries,
/// determiners, numerals and particles, so there the tag decides.
fn content_words() -> Result<Test> {
    let test = |attribute: &str, source: &str| {
        let pattern = ValuePattern::new(source, false, false).map_err(Error::Invalid)?;
        Result::Ok(Test::value(attribute, pattern))
    };
    let classes = "SUBST|NOUN|PROPN|VERB|ADJ|ADV";
    let claws_tags = "(N|VV|AJ|J|AV0|R[AEGLRT]).*";
    Ok(Test::Or(vec![
        test(UPOS, classes)?,
        test(Role::Tag.column(), classes)?,
        Test::And(vec![
            test(Role::Class.column(), classes)?,
            test(Role::Tag.column(), claws_tags)?,
        ]),
    ]))
}
