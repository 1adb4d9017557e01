//! Runs an automaton from many starts in one pass, and keeps what the strategy asks for.
//!
//! A *run* is the automaton at work from one start. Two runs that reach the same state at the same
//! token will accept at the same places from then on, so they go on as one. That is why a gap of any
//! length costs time in proportion to the text, and not to its square.
//!
//! For example, in `"a" []* "b"` over *a a b*, the runs from both *a* are in one state after the
//! second token. The merged run keeps the start that the strategy prefers: the first *a* by default,
//! and the second for the shortest match. For the strategy `all` it keeps both.

use crate::corpus::Span;
use crate::error::{Error, Result};
use crate::query::{Strategy, limits};
use crate::support::monitor::Monitor;

pub(crate) trait Machine {
    type State: Ord;

    /// The state before the token at `position`, unless no match can start there.
    fn start(&mut self, position: u32) -> Option<Self::State>;

    fn take_token(&mut self, state: &mut Self::State, position: u32) -> Transition;

    /// Whether the machine has passed its limit of states or threads, which is asked after each
    /// token. If so, its results for the window must be thrown away.
    fn is_overrun(&mut self) -> bool;
}

#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub accepts: bool,
    pub goes_on: bool,
}

struct Run<S> {
    state: S,
    /// The start that the strategy prefers.
    start: u32,
    /// The starts of the runs that were merged into this one, if the strategy wants them all.
    other_starts: Vec<u32>,
}

/// Appends the hits that begin at `starts`. `end_for` says how far a match from a start may reach,
/// if there may be one. Returns false if the machine was overrun.
pub(crate) fn run<M: Machine>(
    machine: &mut M,
    starts: &[u32],
    mut end_for: impl FnMut(u32) -> Option<u32>,
    strategy: Strategy,
    monitor: &Monitor,
    hits: &mut Vec<Span>,
) -> Result<bool> {
    let ends_at_first = matches!(strategy, Strategy::Standard | Strategy::Shortest);
    let mut starts = starts.iter().copied().peekable();
    let mut runs = Vec::<Run<M::State>>::new();
    let first_hit = hits.len();
    while let Some(first) = starts.next() {
        let Some(end) = end_for(first) else { continue };
        let Some(mut state) = machine.start(first) else { continue };
        // Most runs end before the next one starts, and need none of the bookkeeping below.
        let mut position = first;
        let mut is_alive = true;
        let alone_until = starts.peek().map_or(end, |&next| next.min(end));
        while is_alive && position < alone_until {
            let Transition { accepts, goes_on } = machine.take_token(&mut state, position);
            if machine.is_overrun() {
                return Ok(false);
            }
            position += 1;
            if accepts {
                keep(strategy, Span::new(first, position), hits);
            }
            is_alive = goes_on && !(accepts && ends_at_first);
        }
        if !is_alive {
            continue;
        }
        runs.push(Run { state, start: first, other_starts: Vec::new() });
        for position in position..end {
            if let Some(state) = starts.next_if_eq(&position).and_then(|start| machine.start(start))
            {
                runs.push(Run { state, start: position, other_starts: Vec::new() });
            }
            let mut preferred = None;
            runs.retain_mut(|run| {
                let Transition { accepts, goes_on } = machine.take_token(&mut run.state, position);
                if accepts && strategy == Strategy::All {
                    hits.extend(
                        run.other_starts
                            .iter()
                            .chain([&run.start])
                            .map(|&start| Span::new(start, position + 1)),
                    );
                } else if accepts {
                    preferred = Some(prefer(strategy, run.start, preferred.unwrap_or(run.start)));
                }
                goes_on && !(accepts && ends_at_first)
            });
            if machine.is_overrun() {
                return Ok(false);
            }
            match preferred {
                Some(start) => keep(strategy, Span::new(start, position + 1), hits),
                None if strategy == Strategy::All && hits.len() > limits::SPANS_IN_A_TEXT => {
                    return Err(too_many_spans());
                }
                None => {}
            }
            match runs.len() {
                0 => break,
                1 => {}
                _ => {
                    monitor.check()?;
                    merge(strategy, &mut runs);
                }
            }
        }
        runs.clear();
    }
    if !hits[first_hit..].is_sorted() {
        hits[first_hit..].sort_unstable();
    }
    Ok(true)
}

/// As [`run`], for a limit such as `within 5`. Each start then has a last token of its own, so runs
/// cannot be merged.
pub(crate) fn run_apart<M: Machine>(
    machine: &mut M,
    starts: &[u32],
    mut end_for: impl FnMut(u32) -> Option<u32>,
    strategy: Strategy,
    monitor: &Monitor,
    hits: &mut Vec<Span>,
) -> Result<bool> {
    let mut matches: Vec<Span> = Vec::new();
    for &start in starts {
        monitor.check()?;
        let Some((end, mut state)) = end_for(start).zip(machine.start(start)) else { continue };
        for position in start..end {
            let Transition { accepts, goes_on } = machine.take_token(&mut state, position);
            if machine.is_overrun() {
                return Ok(false);
            }
            if accepts {
                matches.pop_if(|shorter| strategy == Strategy::Longest && shorter.start == start);
                matches.push(Span::new(start, position + 1));
            }
            if !goes_on || accepts && matches!(strategy, Strategy::Standard | Strategy::Shortest) {
                break;
            }
        }
        if strategy == Strategy::All && hits.len() + matches.len() > limits::SPANS_IN_A_TEXT {
            return Err(too_many_spans());
        }
    }
    if strategy != Strategy::All {
        matches.sort_by_key(|hit| hit.end);
        let mut kept = Vec::new();
        for alike in matches.chunk_by(|a, b| a.end == b.end) {
            let start = prefer(strategy, alike[0].start, alike[alike.len() - 1].start);
            keep(strategy, Span::new(start, alike[0].end), &mut kept);
        }
        kept.sort();
        matches = kept;
    }
    hits.append(&mut matches);
    Ok(true)
}

/// The start that the strategy keeps, of two whose matches have the same end.
fn prefer(strategy: Strategy, one: u32, other: u32) -> u32 {
    if strategy == Strategy::Shortest { one.max(other) } else { one.min(other) }
}

/// Adds a match to `hits` as the strategy asks. It must end later than any match before it.
#[inline]
fn keep(strategy: Strategy, hit: Span, hits: &mut Vec<Span>) {
    match strategy {
        Strategy::Shortest if hits.last().is_some_and(|&last| hit.contains(last)) => return,
        Strategy::Longest => while hits.pop_if(|last| hit.contains(*last)).is_some() {},
        _ => {}
    }
    hits.push(hit);
}

fn merge<S: Ord>(strategy: Strategy, runs: &mut Vec<Run<S>>) {
    runs.sort_unstable_by(|left, right| left.state.cmp(&right.state));
    runs.dedup_by(|run, kept| {
        let is_same = run.state == kept.state;
        if is_same && strategy == Strategy::All {
            if run.other_starts.len() > kept.other_starts.len() {
                std::mem::swap(run, kept);
            }
            kept.other_starts.extend(run.other_starts.iter().chain([&run.start]));
        } else if is_same {
            kept.start = prefer(strategy, run.start, kept.start);
        }
        is_same
    });
}

fn too_many_spans() -> Error {
    let limit = limits::SPANS_IN_A_TEXT;
    Error::Invalid(format!(
        "the option `strategy=all` is past the limit of {limit} hits in one text. Add `within s`, or bound the gaps"
    ))
}
