//! What is done to hits once they are found: thinning them, and opening a row of statistics.
//!
//! Every such option is a step, written `NAME=VALUE`, and the option `then` adds more at the end.

use super::fields::{Field, FieldReader, Slot, SlotFinder, lowered};
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Span, several};
use crate::error::{Error, Result};
use crate::index::{Index, Segment, Texts};
use crate::query::syntax::tree::{Expr, Node, Test};
use crate::query::windows::{Sentences, check_ngram_length, ngrams_holding};
use crate::query::{HitList, Query, Search, Window, concordance, resolve, type_set};
use crate::text::fold::{fold_case, to_nfc};

/// After a name in `keep=NAME=VALUE`: the word's case counts, or one of several values will do.
pub(crate) const WITH_CASE: &str = ":C";
pub(crate) const AMONG_SEVERAL: &str = ":any";

#[derive(Clone, Debug)]
pub(crate) enum Step {
    PerText(u64),
    Sample { size: u64, seed: u64 },
    Around(Window),
    Ngram(u32),
    Slot(Slot),
    Match(Vec<Test>),
    Keep { field: Field, value: String, is_among_several: bool },
}

impl Query {
    pub(crate) fn steps(&self) -> Vec<String> {
        let own = [
            self.per_text.map(|count| format!("per-text={count}")),
            self.around.map(|window| format!("around={},{}", window.left, window.right)),
            self.ngram.map(|length| format!("ngram={length}")),
            self.matching.as_ref().map(|row| format!("match={row}")),
            self.sample.map(|size| format!("sample={size},{}", self.seed)),
        ];
        own.into_iter().flatten().chain(self.then.iter().cloned()).collect()
    }
}

impl Step {
    /// A step that follows those of `search`.
    pub fn parse(search: &Search<'_>, text: &str) -> Result<Step> {
        let unreadable = || {
            Error::Invalid(format!(
                "cannot read the step `{text}`: expected sample=N[,SEED], per-text=N, around=LEFT,RIGHT, ngram=N, slot=LABEL, match=CQL or keep=NAME=VALUE"
            ))
        };
        let number = |text: &str| text.trim().parse::<u64>().map_err(|_| unreadable());
        let small =
            |text: &str| number(text).map(|number| u32::try_from(number).unwrap_or(u32::MAX));
        let (name, value) = text.split_once('=').ok_or_else(unreadable)?;
        Ok(match name.trim() {
            "per-text" | "per_text" => Step::PerText(number(value)?),
            "sample" => {
                let (size, seed) = value.split_once(',').unwrap_or((value, "0"));
                Step::Sample { size: number(size)?, seed: number(seed)? }
            }
            "around" => {
                let (left, right) = value.split_once(',').unwrap_or((value, value));
                let window = Window::new(small(left)?, small(right)?);
                window.check()?;
                Step::Around(window)
            }
            "ngram" => check_ngram_length(small(value)?).and(small(value)).map(Step::Ngram)?,
            "slot" => Step::Slot(search.slot(value.trim())?),
            "match" => Step::Match(row_of_tests(search.index(), value)?),
            "keep" => {
                let (name, value) = value.split_once('=').ok_or_else(unreadable)?;
                let plain = name.trim_end_matches(WITH_CASE).trim_end_matches(AMONG_SEVERAL);
                let field = search.field(plain, name.ends_with(WITH_CASE))?;
                let is_among_several = name.ends_with(AMONG_SEVERAL);
                let value = match field {
                    _ if is_among_several => fold_case(&to_nfc(value)).into_owned(),
                    Field::Tokens { is_lowered: true, .. } => lowered(&to_nfc(value)),
                    _ => value.to_owned(),
                };
                Step::Keep { field, value, is_among_several }
            }
            _ => return Err(unreadable()),
        })
    }

    /// Whether it takes other tokens in the hits' place.
    pub fn replaces_hits(&self) -> bool {
        matches!(self, Step::Around(_) | Step::Ngram(_) | Step::Slot(_))
    }
}

/// The tests of a query that is a plain row of tokens.
pub(crate) fn row_of_tests(index: &Index, cql: &str) -> Result<Vec<Test>> {
    let node = resolve::exact_tree(index, cql)?;
    let items = match &node {
        Node::Pattern { expr: Expr::Sequence(items), constraint: None } => items.as_slice(),
        Node::Pattern { expr, constraint: None } => std::slice::from_ref(expr),
        _ => &[],
    };
    let test = |item: &Expr| match item {
        Expr::Token { test, .. } if !test.needs_context() => Some(test.clone()),
        _ => None,
    };
    let tests =
        items.iter().map(test).collect::<Option<Vec<_>>>().filter(|tests| !tests.is_empty());
    tests.ok_or_else(|| {
        Error::Invalid(
            "the option `match` takes a plain row of tokens, such as [hw=\"a\"] [hw=\"lot\"]"
                .into(),
        )
    })
}

/// A step in one segment.
pub(crate) type Stage<'a> = Box<dyn FnMut(TextId, &mut HitList) -> Result<()> + 'a>;

pub(crate) fn stage<'a>(
    search: &'a Search<'a>,
    segment_id: SegmentId,
    step: &'a Step,
) -> Result<Stage<'a>> {
    let segment = &search.index().segments()[segment_id];
    let texts = segment.texts()?;
    let sentences = || Sentences::new(segment, segment_id, search.subcorpus());
    Ok(match step {
        Step::Sample { .. } => {
            unreachable!("a sample is drawn from all segments, when the search is made")
        }
        Step::PerText(count) => {
            let asides = segment.asides()?;
            Box::new(move |_, hits| {
                *hits = concordance::in_reading_order(hits, &asides)?
                    .with_events()
                    .take(*count as usize)
                    .collect();
                hits.sort_and_dedup();
                Ok(())
            })
        }
        Step::Around(window) => {
            let sentences = sentences()?;
            replacing(search, segment, texts, move |text, hits| {
                let positions =
                    sentences.around(text, hits, *window)?.into_iter().flat_map(Span::positions);
                Ok(positions.map(|position| Span::new(position, position + 1)).collect())
            })?
        }
        Step::Ngram(length) => {
            let sentences = sentences()?;
            replacing(search, segment, texts, move |text, hits| {
                Ok(ngrams_holding(hits, *length, &sentences.of(text)))
            })?
        }
        Step::Slot(slot) => {
            let mut finder = SlotFinder::new(search, segment_id)?;
            Box::new(move |text, hits| {
                *hits = finder.tokens(slot, text, hits)?.into();
                Ok(())
            })
        }
        Step::Match(tests) => {
            let sets =
                tests.iter().map(|test| type_set(segment, test)).collect::<Result<Vec<_>>>()?;
            let tokens = segment.tokens()?;
            Box::new(move |text, hits| {
                let tokens = tokens.view(texts.span(text))?;
                let passes =
                    |(position, set): (u32, &Vec<u8>)| set[tokens.get(position) as usize] != 0;
                hits.keep(|hit, _| {
                    Ok(hit.len() as usize == sets.len() && hit.positions().zip(&sets).all(passes))
                })
            })
        }
        Step::Keep { field, value, is_among_several } => {
            let mut reader = FieldReader::new(search, segment_id, std::slice::from_ref(field))?;
            Box::new(move |text, hits| {
                hits.keep(|hit, event| {
                    reader.read(text, hit, event)?;
                    Ok(match is_among_several {
                        true => reader.value(0).is_some_and(|own| {
                            several::split(own).any(|own| fold_case(own) == **value)
                        }),
                        false => reader.shown().all(|own| own == **value),
                    })
                })
            })
        }
    })
}

/// Takes what `replace` gives for a text's span and hits, less all that has unwanted punctuation.
fn replacing<'a>(
    search: &Search<'_>,
    segment: &'a Segment,
    texts: Texts<'a>,
    replace: impl Fn(Span, &HitList) -> Result<Vec<Span>> + 'a,
) -> Result<Stage<'a>> {
    let has_punctuation = search.query().has_punctuation;
    let tokens = segment.tokens()?;
    let flags = segment.type_flags()?;
    Ok(Box::new(move |text, hits| {
        let tokens = tokens.view(texts.span(text))?;
        let is_word = |position| !flags[tokens.get(position) as usize].is_punctuation();
        let mut spans = replace(texts.span(text), hits)?;
        spans.retain(|span| has_punctuation || span.positions().all(is_word));
        *hits = spans.into();
        Ok(())
    }))
}
