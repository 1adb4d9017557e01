//! Notes on queries that have hits, but perhaps not those that were meant.

use super::contractions::occurs_as_written;
use super::diagnose::{MOST_TESTS, PENN};
use crate::error::Result;
use crate::index::roles::{C5, TAGSETS, written_name};
use crate::note::{Note, NoteCode};
use crate::query::engine::TEXT;
use crate::query::syntax::tree::{Node, Relation, Test};
use crate::query::syntax::{equivalent, is_list_name, recognise};
use crate::query::{Query, Search, Strategy, Syntax, ValuePattern};
use crate::support::words::counted;

impl Search<'_> {
    /// Notes on the tests of values that no token passes, which an optional token or a negation hides.
    pub(crate) fn on_unfit_tests(&self) -> Result<Vec<Note>> {
        let mut notes = Vec::new();
        // These tests were not written by the user.
        let is_made =
            |note: &Note| matches!(note.code, NoteCode::AnyQuotationMark | NoteCode::ReadOtherwise);
        if self.query().text.is_none() || self.reading_notes().iter().any(is_made) {
            return Ok(notes);
        }
        let values = self.node().tests().into_iter().flat_map(Test::values);
        for (attribute, pattern) in values.take(MOST_TESTS) {
            // Of a pattern such as "NN|NN1", each part that is a Penn tag is tried too.
            let parts = pattern.source.split('|').map(|part| part.trim_matches(['(', ')']));
            let penn_parts = parts.filter(|part| PENN.iter().any(|(penn, _)| penn == part));
            let mut patterns = vec![pattern.clone()];
            if self.is_c5_tagged(attribute) {
                patterns.extend(penn_parts.flat_map(|part| ValuePattern::new(part, false, false)));
            }
            for pattern in patterns.iter().filter(|pattern| !pattern.matches("")) {
                if occurs_as_written(self.index(), &Test::value(attribute, pattern.clone()))? {
                    continue;
                }
                let note = self.on_unfit_test(&Test::value(attribute, pattern.clone()))?;
                if !notes.contains(&note) {
                    notes.push(note);
                }
                break;
            }
        }
        Ok(notes)
    }

    fn is_c5_tagged(&self, attribute: &str) -> bool {
        TAGSETS.contains(&written_name(attribute)) && self.index().has_attribute(C5)
    }

    /// The C5 tags for a pattern, such as `J.*`, that fits tags of the Penn Treebank.
    pub(super) fn on_penn_pattern(
        &self,
        attribute: &str,
        pattern: &ValuePattern,
    ) -> Option<String> {
        let fitting = PENN.iter().filter(|(penn, _)| pattern.matches(penn));
        let tags = std::collections::BTreeSet::from_iter(fitting.map(|&(_, c5)| c5));
        (self.is_c5_tagged(attribute) && !tags.is_empty()).then(|| {
            let tags = Vec::from_iter(tags).join("|");
            format!("That fits tags of the Penn Treebank, and the nearest C5 tags are \"{tags}\"")
        })
    }

    /// A query that was read in the simple syntax, but seems to be in another.
    pub(crate) fn on_other_syntaxes(&self) -> Option<Note> {
        let text = self.query().text.as_deref()?;
        if self.query().syntax.unwrap_or_else(|| recognise(text, &|_| false)) != Syntax::Simple {
            return None;
        }
        let is_given = |name: &str| self.query().lists.iter().any(|list| list.name == name);
        if self.query().syntax.is_none() && recognise(text, &is_given) == Syntax::Cql {
            let message = "a query of nothing but lists is CQL, so case matters. To ignore it, write `%c` after each list";
            return (!text.contains('%')).then(|| Note::new(NoteCode::CaseMatters, message));
        }
        // In `$nouns_NN1`, a tag follows the list's name.
        let is_given = |name: &str| {
            is_given(name) || name.rsplit_once('_').is_some_and(|(list, _)| is_given(list))
        };
        let mut names =
            text.split([' ', '{', '}', '(', ')', '|']).filter_map(|word| word.strip_prefix('$'));
        let message = match names.find(|name| is_list_name(name) && !is_given(name)) {
            Some(name) => format!(
                "`${name}` is searched as a word. For a list, add the option `list={name}=FILE`"
            ),
            None => {
                let (cause, meant) = equivalent(text)?;
                format!("{cause}: try the query `{meant}`")
            }
        };
        Some(Note::new(NoteCode::OtherSyntax, message))
    }

    /// `containing` chooses among the hits that the strategy has left, which are the shortest matches.
    pub(crate) fn on_strategy(&self) -> Result<Option<Note>> {
        let may_drop = matches!(self.strategy, Strategy::Standard | Strategy::Shortest)
            && self.query().hits.is_none()
            && filters_matches_of_any_length(self.node(), false);
        if !may_drop {
            return Ok(None);
        }
        let search = self.index().search(&Query::without_steps(self.query().clone()))?;
        let own = search.count()?;
        // The longest matches can be past a limit that the shortest are not, which is no fault of the query.
        let longest = Search { strategy: Strategy::Longest, ..search }.count().unwrap_or(0);
        Ok((longest > own).then(|| {
            let message = format!(
                "`containing` sees only the shortest matches. With the option `strategy=longest` it finds {}", counted(longest, "hit")
            );
            Note::new(NoteCode::StrategyDropsHits, message)
        }))
    }

    /// `within head` narrows the hits, but not the words that their rate is taken over.
    pub(crate) fn on_rate_within(&self) -> Result<Option<Note>> {
        let Node::Related { relation: Relation::Within, is_negated: false, other, .. } =
            self.node()
        else {
            return Ok(None);
        };
        let Node::Regions(element) = &**other else { return Ok(None) };
        let name = element.name.as_str();
        // These are written to keep a match inside one region, and hold most of the text.
        if [TEXT, "s", "p", "div"].contains(&name) && element.tests.is_empty() || name == TEXT {
            return Ok(None);
        }
        let (mut inside, mut all) = (0u64, 0u64);
        for (segment_id, segment) in self.index().segments().iter().enumerate() {
            let searched = self.subcorpus().spans(segment_id, &segment.texts()?);
            let own = segment.asides()?.extent(&segment.regions(name)?, |_| true)?;
            let common = crate::corpus::span::intersect(&searched, &own);
            inside += common.iter().map(|span| u64::from(span.len())).sum::<u64>();
            all += searched.iter().map(|span| u64::from(span.len())).sum::<u64>();
        }
        Ok((inside * 2 < all).then(|| {
            let message = format!(
                "the rate is over all the words searched. For the rate inside <{name}>, use the option `within={name}`"
            );
            Note::new(NoteCode::RatesOverAllWords, message)
        }))
    }
}

/// Whether `containing` is applied to a pattern whose matches differ in length.
fn filters_matches_of_any_length(node: &Node, is_filtered: bool) -> bool {
    if let Node::Pattern { expr, .. } = node {
        let (fewest, most) = expr.lengths();
        return is_filtered && most != Some(fewest);
    }
    let is_filtered = is_filtered
        || matches!(node, Node::Related { relation: Relation::Containing, is_negated: false, .. });
    node.sources().iter().any(|source| filters_matches_of_any_length(source, is_filtered))
}
