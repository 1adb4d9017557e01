//! Applies a query's [steps](crate::query::step) to its hits, one text at a time.

use super::fields::{Field, FieldReader, Slot, SlotFinder, lowered};
use super::nearby::Nearby;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Span, several};
use crate::error::{Error, Result};
use crate::index::Unit;
use crate::index::{Index, Segment, Texts};
use crate::query::syntax::tree::{Expr, Node, Test};
use crate::query::windows::{SearchedSentences, ngrams_holding};
use crate::query::{
    HitList, KeepComparison, Search, Step, Window, check_ngram_length, resolve, type_set,
};
use crate::text::fold::{fold_case, to_nfc};

/// A [`Step`] whose names have been checked against a search.
#[derive(Clone, Debug)]
pub(crate) enum BoundStep<'a> {
    PerText(u64),
    Sample { size: u64, seed: u64 },
    Around(Window),
    Ngram(u32),
    Slot(Slot),
    Match(Vec<Test>),
    JoinMultiwords,
    Near(Nearby<'a>),
    Keep { field: Field, value: String, is_among_several: bool },
}

impl<'a> BoundStep<'a> {
    /// Binds a step that follows the steps of `search`.
    pub fn new(search: &Search<'a>, step: &Step) -> Result<BoundStep<'a>> {
        Ok(match *step {
            Step::PerText(count) => BoundStep::PerText(count),
            Step::Sample { size, seed } => BoundStep::Sample { size, seed },
            Step::Around(window) => {
                window.check()?;
                BoundStep::Around(window)
            }
            Step::Ngram(length) => {
                check_ngram_length(length)?;
                BoundStep::Ngram(length)
            }
            Step::Slot(ref label) => BoundStep::Slot(search.slot(label)?),
            Step::JoinMultiwords => BoundStep::JoinMultiwords,
            Step::Match(ref cql) => BoundStep::Match(row_of_tests(search.index(), cql)?),
            Step::Near(ref neighbour) => BoundStep::Near(Nearby::new(search, neighbour)?),
            Step::Keep { ref name, ref value, comparison } => {
                let field = search.field(name, comparison == KeepComparison::WithCase)?;
                let is_among_several = comparison == KeepComparison::AnyOfSeveral;
                let value = if is_among_several {
                    fold_case(&to_nfc(value)).into_owned()
                } else if matches!(field, Field::Tokens { is_lowered: true, .. }) {
                    lowered(&to_nfc(value))
                } else {
                    value.clone()
                };
                BoundStep::Keep { field, value, is_among_several }
            }
        })
    }

    /// Whether it takes other tokens in the hits' place.
    pub fn replaces_hits(&self) -> bool {
        matches!(
            self,
            BoundStep::Around(_)
                | BoundStep::Ngram(_)
                | BoundStep::Slot(_)
                | BoundStep::JoinMultiwords
        )
    }
}

/// The tests of a query that is a plain sequence of tokens.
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
            "the option `match` takes a plain sequence of tokens, such as [hw=\"a\"] [hw=\"lot\"]"
                .into(),
        )
    })
}

/// A step in one segment.
pub(crate) type Stage<'a> = Box<dyn FnMut(TextId, &mut HitList) -> Result<()> + 'a>;

pub(crate) fn stage<'a>(
    search: &'a Search<'a>,
    segment_id: SegmentId,
    step: &'a BoundStep<'a>,
) -> Result<Stage<'a>> {
    let segment = &search.index().segments()[segment_id];
    let texts = segment.texts()?;
    let sentences =
        || SearchedSentences::new(segment, segment_id, search.subcorpus(), Unit::Cooccurrence);
    Ok(match step {
        BoundStep::Sample { .. } => {
            unreachable!("a sample is drawn from all segments, when the search is made")
        }
        BoundStep::PerText(count) => {
            let asides = segment.asides()?;
            Box::new(move |_, hits| {
                *hits =
                    hits.in_reading_order(&asides)?.with_events().take(*count as usize).collect();
                hits.sort_and_dedup();
                Ok(())
            })
        }
        BoundStep::Around(window) => {
            let sentences = sentences()?;
            replacing(search, segment, texts, move |text, hits| {
                let positions =
                    sentences.around(text, hits, *window)?.into_iter().flat_map(Span::positions);
                Ok(positions.map(|position| Span::new(position, position + 1)).collect())
            })?
        }
        BoundStep::Ngram(length) => {
            let sentences = sentences()?;
            replacing(search, segment, texts, move |text, hits| {
                Ok(ngrams_holding(hits, *length, &sentences.of(text)))
            })?
        }
        BoundStep::Slot(slot) => {
            let mut finder = SlotFinder::new(search, segment_id)?;
            Box::new(move |text, hits| {
                *hits = finder.tokens(slot, text, hits)?.into();
                Ok(())
            })
        }
        BoundStep::JoinMultiwords => {
            let regions = segment.regions(crate::corpus::schemes::elements::MULTIWORD)?;
            Box::new(move |text, hits| {
                let multiwords = regions.spans(regions.starting_in(texts.span(text)));
                let join = |(hit, event): (Span, Option<_>)| {
                    let next = multiwords.partition_point(|multiword| multiword.end <= hit.start);
                    let holder =
                        multiwords.get(next).filter(|own| !hit.is_empty() && own.contains(hit));
                    (holder.copied().unwrap_or(hit), event)
                };
                *hits = hits.with_events().map(join).collect();
                hits.sort_and_dedup();
                Ok(())
            })
        }
        BoundStep::Near(nearby) => Box::new(nearby.filter(segment_id)?),
        BoundStep::Match(tests) => {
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
        BoundStep::Keep { field, value, is_among_several } => {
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
