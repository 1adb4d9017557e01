//! A naive matcher. It shares no code with the engine, and tries every way from every start.

use std::collections::BTreeSet;

use crate::query::Strategy;

/// A start and an end within one text.
pub type Place = (usize, usize);

#[derive(Default)]
pub struct Text {
    /// Each token's word, headword and tag.
    pub tokens: Vec<[&'static str; 3]>,
    pub regions: Vec<Region>,
}

pub struct Region {
    pub name: &'static str,
    /// Its `type`, or for an utterance its speaker.
    pub kind: &'static str,
    pub place: Place,
    /// The number of the region around it.
    pub parent: Option<usize>,
}

/// A name, and perhaps the `type` that is asked for.
#[derive(Clone, Copy)]
pub struct Element(pub &'static str, pub Option<&'static str>);

/// A test in CQL, and what it means.
pub type Test = (&'static str, fn([&str; 3]) -> bool);
/// A constraint in CQL, and what it means for the tokens labelled `x` and `y`.
pub type Constraint = (&'static str, fn([Option<[&str; 3]>; 2]) -> bool);
/// CQL that asks for places, and what it means for a match or a token, and the place of `x`.
pub type PlaceTest = (&'static str, fn(&Text, Place, Option<usize>) -> bool);

pub enum Pattern {
    Token(Test, Option<usize>),
    Guarded(PlaceTest),
    Open(Element),
    Close(&'static str),
    Pair(Element, Box<Pattern>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
}

pub enum Relation {
    Within,
    Containing,
    Near(i64, i64),
    InOne(&'static str),
}

/// So many tokens, or regions of a name.
#[derive(Clone, Copy)]
pub struct Extent(pub usize, pub Option<&'static str>);

pub enum Tree {
    Pattern(Pattern, Option<Constraint>, Option<PlaceTest>),
    Bounded(Box<Tree>, Extent),
    Expanded(Box<Tree>, [bool; 2], Extent),
    Union(Box<[Tree; 2]>),
    Regions(Element),
    Related { hits: Box<Tree>, relation: Relation, is_negated: bool, other: Box<Tree> },
}

/// The position reached, the labelled tokens, and the place of `x`.
type Way = (usize, [Option<[&'static str; 3]>; 2], Option<usize>);

pub fn contains(outer: Place, inner: Place) -> bool {
    outer.0 <= inner.0 && inner.1 <= outer.1
}

impl Text {
    pub fn places(&self, Element(name, kind): Element) -> Vec<Place> {
        if name == "text" {
            return vec![(0, self.tokens.len())];
        }
        let is_chosen = |it: &&Region| it.name == name && kind.is_none_or(|kind| kind == it.kind);
        self.regions.iter().filter(is_chosen).map(|region| region.place).collect()
    }

    /// The innermost region of this name that has a token.
    pub fn holding(&self, name: &str, token: usize) -> Option<&Region> {
        self.regions.iter().rfind(|it| it.name == name && contains(it.place, (token, token + 1)))
    }

    /// From a token, as far as an extent reaches on each side.
    fn reach(&self, token: usize, Extent(count, name): Extent) -> Option<Place> {
        let Some(name) = name else {
            return Some((token.saturating_sub(count), token + count + 1));
        };
        let mut outermost: Vec<Place> = Vec::new();
        for place in self.places(Element(name, None)).into_iter().filter(|it| it.0 < it.1) {
            outermost.extend(
                Some(place).filter(|_| outermost.last().is_none_or(|last| last.1 <= place.0)),
            );
        }
        let own = outermost.iter().position(|&it| contains(it, (token, token + 1)))?;
        Some((
            outermost[own.saturating_sub(count - 1)].0,
            outermost[(own + count).min(outermost.len()) - 1].1,
        ))
    }

    fn follow(&self, pattern: &Pattern, mut ways: BTreeSet<Way>) -> BTreeSet<Way> {
        match pattern {
            Pattern::Token((_, passes), label) => {
                let step = |(at, mut labels, x): Way| {
                    let token = *self.tokens.get(at).filter(|&&token| passes(token))?;
                    label.iter().for_each(|&label| labels[label] = Some(token));
                    Some((at + 1, labels, if *label == Some(0) { Some(at) } else { x }))
                };
                return ways.into_iter().filter_map(step).collect();
            }
            Pattern::Guarded((_, passes)) => {
                ways.retain(|&(at, _, x)| at < self.tokens.len() && passes(self, (at, at + 1), x));
                return ways.into_iter().map(|(at, labels, x)| (at + 1, labels, x)).collect();
            }
            Pattern::Open(element) => {
                let places = self.places(*element);
                ways.retain(|way| places.iter().any(|place| place.0 == way.0));
            }
            Pattern::Close(name) => {
                let places = self.places(Element(name, None));
                ways.retain(|way| places.iter().any(|place| place.1 == way.0));
            }
            Pattern::Pair(element, inner) => {
                let through = |(start, end): Place| {
                    let entering = ways.iter().copied().filter(|way| way.0 == start).collect();
                    self.follow(inner, entering).into_iter().filter(move |way| way.0 == end)
                };
                return self.places(*element).into_iter().flat_map(through).collect();
            }
            _ if ways.is_empty() => {}
            Pattern::Sequence(items) => {
                return items.iter().fold(ways, |ways, item| self.follow(item, ways));
            }
            Pattern::Choice(options) => {
                return options.iter().flat_map(|it| self.follow(it, ways.clone())).collect();
            }
            Pattern::Repeat(inner, min, max) => {
                ways = (0..*min).fold(ways, |ways, _| self.follow(inner, ways));
                let mut latest = ways.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    latest = self.follow(inner, latest);
                    latest.retain(|&way| ways.insert(way));
                    if latest.is_empty() {
                        break;
                    }
                }
            }
        }
        ways
    }

    /// The hits that lie in one place of each of `scopes`.
    pub fn hits(&self, tree: &Tree, strategy: Strategy, scopes: &[Vec<Place>]) -> BTreeSet<Place> {
        self.bounded_hits(tree, strategy, scopes, &[])
    }

    fn bounded_hits(
        &self,
        tree: &Tree,
        strategy: Strategy,
        scopes: &[Vec<Place>],
        bounds: &[Extent],
    ) -> BTreeSet<Place> {
        let fits = |&hit: &Place| {
            hit.0 < hit.1
                && bounds
                    .iter()
                    .all(|&bound| self.reach(hit.0, bound).is_some_and(|reach| hit.1 <= reach.1))
                && scopes.iter().all(|scope| scope.iter().any(|&it| contains(it, hit)))
        };
        let (hits, relation, is_negated, other) = match tree {
            Tree::Regions(element) => {
                return self.places(*element).into_iter().filter(fits).collect();
            }
            Tree::Bounded(inner, extent) => {
                return self.bounded_hits(inner, strategy, scopes, &[bounds, &[*extent]].concat());
            }
            Tree::Union(both) => {
                return both
                    .iter()
                    .flat_map(|it| self.bounded_hits(it, strategy, scopes, bounds))
                    .collect();
            }
            Tree::Expanded(inner, [left, right], extent) => {
                let grow = |hit: Place| {
                    let start =
                        self.reach(hit.0, *extent).filter(|_| *left).map_or(hit.0, |it| it.0);
                    let end =
                        self.reach(hit.1 - 1, *extent).filter(|_| *right).map_or(hit.1, |it| it.1);
                    scopes.iter().fold((start, end.min(self.tokens.len())), |grown, scope| {
                        let zone = scope
                            .iter()
                            .filter(|&&it| contains(it, hit))
                            .max_by_key(|it| it.1 - it.0)
                            .unwrap();
                        (grown.0.max(zone.0), grown.1.min(zone.1))
                    })
                };
                return self
                    .bounded_hits(inner, strategy, scopes, bounds)
                    .into_iter()
                    .map(grow)
                    .collect();
            }
            Tree::Pattern(pattern, constraint, on_places) => {
                let from = |start| {
                    let ways = self.follow(pattern, BTreeSet::from([(start, [None; 2], None)]));
                    let holds = move |way: &Way| {
                        start < way.0
                            && constraint.is_none_or(|(_, holds)| holds(way.1))
                            && on_places.is_none_or(|(_, holds)| holds(self, (start, way.0), way.2))
                    };
                    ways.into_iter().filter(holds).map(move |way| (start, way.0))
                };
                return kept(
                    (0..self.tokens.len()).flat_map(from).filter(fits).collect(),
                    strategy,
                );
            }
            Tree::Related { hits, relation, is_negated, other } => {
                (hits, relation, *is_negated, other)
            }
        };
        let shared = match (relation, other.as_ref()) {
            (Relation::Within, Tree::Regions(element)) if !is_negated => {
                return self.bounded_hits(
                    hits,
                    strategy,
                    &[scopes, &[self.places(*element)]].concat(),
                    bounds,
                );
            }
            (Relation::InOne(name), _) => vec![self.places(Element(name, None))],
            _ => Vec::new(),
        };
        let others = self.hits(other, strategy, &shared);
        let holds = |hit: Place, other: Place| match *relation {
            Relation::Within => contains(other, hit),
            Relation::Containing => contains(hit, other),
            Relation::Near(from, to) => {
                distance(hit, other).is_some_and(|distance| from <= distance && distance <= to)
            }
            Relation::InOne(_) => {
                let has_both = |&it: &Place| contains(it, hit) && contains(it, other);
                distance(hit, other).is_some() && shared[0].iter().any(has_both)
            }
        };
        let mut hits = self.bounded_hits(hits, strategy, scopes, bounds);
        hits.retain(|&hit| others.iter().any(|&other| holds(hit, other)) != is_negated);
        hits
    }
}

/// 1 for a neighbour to the right, -1 for one to the left, and none where the two overlap.
fn distance(hit: Place, other: Place) -> Option<i64> {
    let right = other.0.checked_sub(hit.1).map(|gap| gap as i64 + 1);
    right.or(hit.0.checked_sub(other.1).map(|gap| -(gap as i64) - 1))
}

fn kept(matches: BTreeSet<Place>, strategy: Strategy) -> BTreeSet<Place> {
    let starts: BTreeSet<usize> = matches.iter().map(|place| place.0).collect();
    let from = |&start: &usize| matches.range((start, 0)..(start + 1, 0)).copied();
    let chosen: Vec<Place> = match strategy {
        Strategy::All => return matches,
        Strategy::Longest => starts.iter().filter_map(|start| from(start).next_back()).collect(),
        _ => starts.iter().filter_map(|start| from(start).next()).collect(),
    };
    let yields_to = |hit: Place, other: Place| match strategy {
        Strategy::Standard => other.1 == hit.1 && other.0 < hit.0,
        Strategy::Shortest => contains(hit, other),
        _ => contains(other, hit),
    };
    let stays = |&hit: &Place| !chosen.iter().any(|&other| other != hit && yields_to(hit, other));
    chosen.iter().copied().filter(stays).collect()
}
