//! Matches a pattern of arrows against the edges of a text.
//!
//! The pattern's rarest token is found as any token is, and only the edges near its hits are read.
//! From each token that could be the topmost head, a backtracking search then gives each token of
//! the pattern a different token of the text.

use crate::corpus::Span;
use crate::corpus::ids::TextId;
use crate::error::{Error, Result};
use crate::index::{TokenColumn, TokenView};
use crate::query::engine::automata::program::Program;
use crate::query::engine::checks::{Binder, Check, Registers, Situation};
use crate::query::engine::pattern::PatternMatcher;
use crate::query::engine::zones::Bounds;
use crate::query::engine::{Scratch, SegmentSearch, token_count};
use crate::query::relations::{Edge, EdgeReader, Near};
use crate::query::syntax::constraint::THIS;
use crate::query::syntax::tree::{Expr, TreePattern};
use crate::query::{ValuePattern, limits};

/// The most tokens that are tried as dependents, under one topmost head.
const MOST_TRIES: usize = 1_000_000;

/// One token of the pattern, with the arrow that leads to it.
struct Goal<'a> {
    check: Check<'a>,
    /// The number of its head's goal. The first goal has none.
    head: usize,
    /// The arrow's name, and whether each relation that has been met fits it. For the first goal
    /// that is the arrow of a root, if it has one.
    name: Option<(ValuePattern, Vec<bool>)>,
    /// What the token may not be the head of. Each is a pattern of its own, which starts at the token.
    forbidden: Vec<Vec<Goal<'a>>>,
}

pub(crate) struct ArrowMatcher<'a> {
    search: SegmentSearch<'a>,
    bounds: Bounds<'a>,
    tokens: TokenColumn<'a>,
    reader: EdgeReader<'a>,
    /// The tokens of a match, each after its head.
    goals: Vec<Goal<'a>>,
    /// Finds one token that every match has.
    anchor: PatternMatcher<'a>,
    is_anchor_topmost: bool,
    /// The most edges between the anchor and any other token that is looked at.
    hops: u32,
    /// The last text that was searched, and its hits in order, each with where its match starts in `positions`.
    text: Option<TextId>,
    hits: Vec<(Span, usize)>,
    positions: Vec<u32>,
}

/// Adds the goals of `pattern`, which the arrow `name` leads to from the goal `head`.
fn add_goals<'a>(
    binder: Binder<'a, '_>,
    pattern: &TreePattern,
    (head, name): (usize, Option<&ValuePattern>),
    goals: &mut Vec<Goal<'a>>,
) -> Result<()> {
    let own = goals.len();
    let name = name.map(|name| (name.clone(), Vec::new()));
    goals.push(Goal { check: binder.test(pattern.test())?, head, name, forbidden: Vec::new() });
    for arrow in &pattern.arrows {
        if arrow.is_negated {
            let mut inner = vec![Goal {
                check: Box::new(|_| true),
                head: 0,
                name: None,
                forbidden: Vec::new(),
            }];
            add_goals(binder, &arrow.dependent, (0, Some(&arrow.name)), &mut inner)?;
            goals[own].forbidden.push(inner);
        } else {
            add_goals(binder, &arrow.dependent, (own, Some(&arrow.name)), goals)?;
        }
    }
    Ok(())
}

/// Tests the names of the relations that the reader has met since the last call.
fn learn_names(goals: &mut [Goal<'_>], reader: &EdgeReader<'_>) {
    for goal in goals {
        if let Some((pattern, fits)) = &mut goal.name {
            let new = &reader.names()[fits.len()..];
            fits.extend(new.iter().map(|relation| pattern.matches(&relation.name)));
        }
        for inner in &mut goal.forbidden {
            learn_names(inner, reader);
        }
    }
}

impl<'a> ArrowMatcher<'a> {
    pub fn new(
        search: SegmentSearch<'a>,
        pattern: &TreePattern,
        bounds: Bounds<'a>,
    ) -> Result<Self> {
        let relations = search.relations.expect("a search with arrows has its relations");
        let mut goals = Vec::new();
        let binder = Binder { search, program: &Program::default(), current: THIS };
        add_goals(binder, pattern, (0, pattern.root.as_ref()), &mut goals)?;
        let tests = Vec::from_iter(
            pattern.matched_tokens().iter().map(|token| token.tests()[0].without_context()),
        );
        let counts = tests
            .iter()
            .map(|test| token_count(search.segment, test))
            .collect::<Result<Vec<_>>>()?;
        let rarest = (0..tests.len()).min_by_key(|&token| counts[token]).unwrap_or(0);
        Ok(ArrowMatcher {
            search,
            bounds,
            tokens: search.segment.tokens()?,
            reader: relations.reader(search.index, search.segment_id)?,
            goals,
            anchor: PatternMatcher::new(
                search,
                &Expr::token(tests[rarest].clone()),
                None,
                Bounds::default(),
            )?,
            is_anchor_topmost: rarest == 0,
            hops: (pattern.all_tokens().len() as u32 - 1).max(1),
            text: None,
            hits: Vec::new(),
            positions: Vec::new(),
        })
    }

    pub fn token_count(&self) -> usize {
        self.goals.len()
    }

    pub fn describe_plan(&self) -> Result<String> {
        Ok(format!("{}; follow the edges near those tokens", self.anchor.describe_plan(false)?))
    }

    /// Appends the hits of a text, in order.
    pub fn find(
        &mut self,
        text: TextId,
        scratch: &mut Scratch,
        hits: &mut Vec<Span>,
    ) -> Result<()> {
        self.search_text(text, scratch)?;
        hits.extend(self.hits.iter().map(|&(hit, _)| hit));
        Ok(())
    }

    /// Sets where each token of the pattern stood. Of several matches with one span, it is the one
    /// whose tokens come first, in the order in which the pattern has them.
    pub fn capture(
        &mut self,
        text: TextId,
        hit: Span,
        positions: &mut [Option<u32>],
    ) -> Result<bool> {
        self.search_text(text, &mut Scratch::default())?;
        let Ok(found) = self.hits.binary_search_by_key(&hit, |&(hit, _)| hit) else {
            return Ok(false);
        };
        for (slot, &position) in positions.iter_mut().zip(&self.positions[self.hits[found].1..]) {
            *slot = Some(position);
        }
        Ok(true)
    }

    fn search_text(&mut self, text: TextId, scratch: &mut Scratch) -> Result<()> {
        if self.text.take() == Some(text) {
            self.text = Some(text);
            return Ok(());
        }
        self.hits.clear();
        self.positions.clear();
        let mut anchors = Vec::new();
        self.anchor.find(text, scratch, &mut anchors)?;
        if !anchors.is_empty() {
            self.follow_edges(text, &anchors)?;
        }
        self.text = Some(text);
        Ok(())
    }

    fn follow_edges(&mut self, text: TextId, anchors: &[Span]) -> Result<()> {
        let whole = self.search.texts.span(text);
        let (edges, _) = self.reader.read(text, Some(Near { tokens: anchors, hops: self.hops }))?;
        let mut edges = std::mem::take(edges);
        edges.sort_unstable();
        learn_names(&mut self.goals, &self.reader);
        let mut topmost: Vec<u32> = if self.is_anchor_topmost {
            anchors.iter().map(|anchor| anchor.start).collect()
        } else {
            edges.iter().map(|edge| edge.head).collect()
        };
        topmost.dedup();

        let mut graph = Graph { edges: &edges, tokens: self.tokens.view(whole)?, tries: 0 };
        let mut taken = Vec::new();
        for head in topmost {
            let first = &self.goals[0];
            let is_root = |edge: &Edge| edge.is_root() && first.fits(edge);
            graph.tries = 0;
            if (first.name.is_none() || graph.edges_of(head).iter().any(is_root))
                && graph.passes(first, head)
            {
                let earlier = self.hits.len();
                taken.clear();
                taken.push(head);
                graph.complete(&self.goals, &mut taken, &mut |positions| {
                    let bounds = positions
                        .iter()
                        .fold((head, head), |(low, high), &own| (low.min(own), high.max(own)));
                    let hit = Span::new(bounds.0, bounds.1 + 1);
                    let is_repeat =
                        self.hits[earlier..].last().is_some_and(|&(last, _)| last == hit);
                    if !is_repeat
                        && self.bounds.around(hit.start, hit) == Some(hit)
                        && self.bounds.bound(hit.start, hit.end) == Some(hit.end)
                    {
                        self.hits.push((hit, self.positions.len()));
                        self.positions.extend_from_slice(positions);
                    }
                    false
                });
            }
            if graph.tries > MOST_TRIES || self.hits.len() > limits::SPANS_IN_A_TEXT {
                return Err(Error::Invalid(format!(
                    "the arrows are past the limit of {MOST_TRIES} ways to match under one head, or {} in one text. Name their relations, or test their tokens",
                    limits::SPANS_IN_A_TEXT
                )));
            }
            self.search.index.monitor().check()?;
        }
        self.hits.sort_unstable();
        self.hits.dedup_by_key(|&mut (hit, _)| hit);
        Ok(())
    }
}

impl Goal<'_> {
    fn fits(&self, edge: &Edge) -> bool {
        self.name.as_ref().is_some_and(|(_, fits)| fits[edge.relation as usize])
    }
}

/// One text's edges, sorted by head.
struct Graph<'g> {
    edges: &'g [Edge],
    tokens: TokenView<'g>,
    tries: usize,
}

impl<'g> Graph<'g> {
    fn edges_of(&self, head: u32) -> &'g [Edge] {
        let later = &self.edges[self.edges.partition_point(|edge| edge.head < head)..];
        &later[..later.iter().take_while(|edge| edge.head == head).count()]
    }

    fn passes(&mut self, goal: &Goal<'_>, position: u32) -> bool {
        (goal.check)(&Situation {
            registers: &Registers::default(),
            tokens: &self.tokens,
            position,
        }) && !goal
            .forbidden
            .iter()
            .any(|inner| self.complete(inner, &mut vec![position], &mut |_| true))
    }

    /// Gives `found` each way to meet the goals after those that are `taken`, until it returns true.
    /// Returns whether it did.
    fn complete(
        &mut self,
        goals: &[Goal<'_>],
        taken: &mut Vec<u32>,
        found: &mut dyn FnMut(&[u32]) -> bool,
    ) -> bool {
        let Some(goal) = goals.get(taken.len()) else { return found(taken) };
        for edge in self.edges_of(taken[goal.head]) {
            self.tries += 1;
            if self.tries > MOST_TRIES {
                return true;
            }
            if goal.fits(edge)
                && !taken.contains(&edge.dependent)
                && self.passes(goal, edge.dependent)
            {
                taken.push(edge.dependent);
                let is_done = self.complete(goals, taken, found);
                taken.pop();
                if is_done {
                    return true;
                }
            }
        }
        false
    }
}
