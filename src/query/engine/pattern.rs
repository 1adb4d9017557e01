//! Matches one pattern in one segment, as its [`Plan`] says.
//!
//! The plan's candidates are either hits already, or *windows*: spans that hold every remaining
//! match. `find_in` searches one window, with the prefilter and then the plan's verifier.

use super::automata::lazy_dfa::{DfaRun, LazyDfa};
use super::automata::pike_vm::{Edges, PikeVm, Workspace};
use super::automata::program::{Inst, Program};
use super::automata::runs;
use super::checks::{Binder, Check, Registers, Situation, passes_straight};
use super::plan::{Candidates, Plan, Verifier, costs};
use super::rarest::RarestToken;
use super::scan::prefilter::Prefilter;
use super::scan::scanner::Scanner;
use super::scan::token_bytes::TokenBytes;
use super::zones::{Bounds, RegionFilter};
use super::{Scratch, SegmentSearch, type_set};
use crate::corpus::ids::TextId;
use crate::corpus::{Span, span};
use crate::error::{Error, Result};
use crate::index::{TokenColumn, TokenView};

use crate::query::limits;
use crate::query::syntax::constraint::{Constraint, MATCH, THIS};
use crate::query::syntax::tree::Expr;
use crate::support::bits;

pub(crate) struct PatternMatcher<'a> {
    search: SegmentSearch<'a>,
    bounds: Bounds<'a>,
    tokens: TokenColumn<'a>,
    program: Program,
    plan: Plan,
    /// This, `token_bytes` and `sets` are made when first needed, since each may cost a pass over the types.
    scanner: Option<Scanner<'a>>,
    token_bytes: Option<TokenBytes<'a>>,
    /// For each of the program's tests, the types that pass. Only the Pike VM needs these.
    sets: Vec<Vec<u8>>,
    prefilter: Prefilter,
    /// The lazy DFA, if the plan has one and it has not grown too large.
    dfa: Option<LazyDfa>,
    /// For each element that the pattern has a tag for, its regions, and those in the current text.
    elements: Vec<RegionFilter<'a>>,
    edges: Vec<Edges>,
    /// The text that `edges` belong to.
    edges_text: Option<usize>,
    /// The program's constraints, bound to this segment: on the first token, on each guarded token,
    /// and on the whole match.
    start_check: Option<Check<'a>>,
    guards: Vec<Check<'a>>,
    check: Option<Check<'a>>,
    workspace: Workspace,
}

impl<'a> PatternMatcher<'a> {
    pub fn new(
        search: SegmentSearch<'a>,
        expr: &Expr,
        constraint: Option<&Constraint>,
        bounds: Bounds<'a>,
    ) -> Result<Self> {
        let program = Program::compile(expr, constraint)?;
        let binder = Binder { search, program: &program, current: THIS };
        let prefilter = Prefilter::new(&program);
        let plan = Plan::choose(&search, expr, &program, &prefilter, &bounds)?;
        Ok(PatternMatcher {
            search,
            bounds,
            tokens: search.segment.tokens()?,

            scanner: None,
            token_bytes: None,
            prefilter,
            dfa: (plan.verifier == Verifier::LazyDfa)
                .then(|| LazyDfa::new(&program, search.tuning.states)),
            elements: program
                .elements
                .iter()
                .map(|element| RegionFilter::new(search, element))
                .collect::<Result<_>>()?,
            edges: program.elements.iter().map(|_| Edges::default()).collect(),
            edges_text: None,
            start_check: Binder { current: MATCH, ..binder }.conjunction(&program.on_start)?,
            guards: program.guards.iter().map(|guard| binder.test(guard)).collect::<Result<_>>()?,
            check: binder.conjunction(&program.on_accept)?,
            workspace: Workspace::default(),
            program,
            plan,
            sets: Vec::new(),
        })
    }

    pub fn describe_plan(&self, is_counting: bool) -> Result<String> {
        self.plan.describe(&self.search, &self.program, is_counting)
    }

    /// Whether the pattern is one common token, so that a text's first hit is likely to come early.
    pub fn is_one_common_token(&self) -> bool {
        matches!(self.plan.candidates, Candidates::ScannedMatches { .. } | Candidates::EveryToken)
            && self.plan.verifier == Verifier::Nothing
            && self.prefilter.length == 1
    }

    /// Scans a text for one token, as far as its first hit.
    pub fn occurs_in(&mut self, text: TextId, scratch: &mut Scratch) -> Result<bool> {
        const STRIDE: u32 = 512;
        let extent = self.search.texts.span(text);
        let mut hits = Vec::new();
        for start in extent.positions().step_by(STRIDE as usize) {
            self.find_in(
                text,
                Span::new(start, start).widened(0, STRIDE).clipped(extent),
                scratch,
                &mut hits,
            )?;
            if !hits.is_empty() {
                break;
            }
        }
        Ok(!hits.is_empty())
    }

    fn prepare_scanner(&mut self) -> Result<()> {
        if let (None, Some(scan)) = (&self.scanner, &self.plan.scan) {
            self.scanner = Some(Scanner::new(self.search, &self.program, scan.clone())?);
        }
        Ok(())
    }

    /// The number of hits in a text, if the plan can count them without listing them.
    pub fn count(&mut self, text: TextId) -> Result<Option<u64>> {
        if !self.plan.counts_bits {
            return Ok(None);
        }
        self.prepare_scanner()?;
        let Some(scanner) = &mut self.scanner else { return Ok(None) };
        Ok(scanner.ends(text, &self.bounds)?.map(|(ends, _)| bits::count(ends)))
    }

    /// Appends the hits of a text that is not empty, in order.
    pub fn find(
        &mut self,
        text: TextId,
        scratch: &mut Scratch,
        hits: &mut Vec<Span>,
    ) -> Result<()> {
        let whole = self.search.texts.span(text);
        let windows = match &self.plan.candidates {
            Candidates::Nowhere(_) => Vec::new(),
            Candidates::Postings(rarest) => {
                hits.append(&mut windows_around(rarest, whole, &mut self.bounds));
                Vec::new()
            }
            Candidates::AroundPostings(rarest) => {
                let mut windows = windows_around(rarest, whole, &mut self.bounds);
                span::join_overlaps(&mut windows);
                windows
            }
            Candidates::ScannedMatches { .. } | Candidates::BeforeScannedEnds { .. } => {
                self.scan(text, hits)?.unwrap_or_else(|| self.bounds.windows(whole))
            }
            Candidates::EveryToken => self.bounds.windows(whole),
        };
        for window in windows {
            self.find_in(text, window, scratch, hits)?;
        }
        Ok(())
    }

    /// Appends the hits that a bit scan settles, and returns the windows that are left to search.
    /// Returns `None` if the scan does not narrow this text down.
    fn scan(&mut self, text: TextId, hits: &mut Vec<Span>) -> Result<Option<Vec<Span>>> {
        let whole = self.search.texts.span(text);
        self.prepare_scanner()?;
        let Some(scanner) = &mut self.scanner else { return Ok(None) };
        let Some((ends, first)) = scanner.ends(text, &self.bounds)? else { return Ok(None) };
        let count = bits::count(ends);
        let ends = bits::ones(ends).map(|bit| first + bit as u32 + 1);
        if count == 0 {
            return Ok(Some(Vec::new()));
        }
        match self.plan.candidates {
            Candidates::ScannedMatches { length, has_checks: false } => {
                ends.for_each(|end| hits.push(Span::new(end - length, end)))
            }
            Candidates::ScannedMatches { length, has_checks: true } => {
                let tokens = self.tokens.view(whole)?;
                let passes = |hit: &Span| {
                    let first = Situation {
                        registers: &Registers::default(),
                        tokens: &tokens,
                        position: hit.start,
                    };
                    self.start_check.as_ref().is_none_or(|check| check(&first))
                        && passes_straight(
                            &self.program,
                            &self.guards,
                            self.check.as_ref(),
                            &tokens,
                            hit.start,
                        )
                };
                ends.map(|end| Span::new(end - length, end))
                    .filter(passes)
                    .for_each(|hit| hits.push(hit));
            }
            Candidates::BeforeScannedEnds { longest }
                if count * (costs::TOKENS_PER_SCANNED_WINDOW + u64::from(longest))
                    < whole.len().into() =>
            {
                let mut windows = ends
                    .map(|end| Span::new(end.saturating_sub(longest), end).clipped(whole))
                    .collect();
                span::join_overlaps(&mut windows);
                return Ok(Some(windows));
            }
            _ => return Ok(None),
        }
        Ok(Some(Vec::new()))
    }

    /// Appends the hits that lie in one window of a text.
    fn find_in(
        &mut self,
        text: TextId,
        window: Span,
        scratch: &mut Scratch,
        hits: &mut Vec<Span>,
    ) -> Result<()> {
        let Scratch { bytes, starts } = scratch;
        let tokens = self.tokens.view(window)?;
        bytes.resize(bytes.len().max(window.len() as usize), 0);
        let bytes = &mut bytes[..window.len() as usize];
        let rarest = self.plan.rarest();
        let token_bytes = match &mut self.token_bytes {
            Some(token_bytes) => token_bytes,
            none => none.insert(TokenBytes::new(
                self.search.segment,
                &self.program.tests,
                rarest.filter(|_| self.search.tuning.allows_shortcuts),
            )?),
        };
        token_bytes.fill(&tokens, window, rarest, bytes);
        starts.clear();
        self.prefilter.starts(bytes, window.start, starts);
        if let Some(check) = &self.start_check {
            starts.retain(|&position| {
                check(&Situation { registers: &Registers::default(), tokens: &tokens, position })
            });
        }
        if starts.is_empty() {
            return Ok(());
        }
        self.load_edges(text);
        self.keep_starts_at_leading_tag(starts);
        let is_bounded = self.bounds.is_bounded();
        let bounds = &mut self.bounds;
        let mut zone = Span::default();
        let mut end_for = |start: u32| {
            if !zone.positions().contains(&start) {
                zone = bounds.around(start, window)?;
            }
            bounds.bound(start, zone.end)
        };
        if self.plan.verifier == Verifier::Nothing {
            let spans =
                starts.iter().map(|&start| Span::new(start, start + self.prefilter.length as u32));
            hits.extend(spans.filter(|hit| end_for(hit.start).is_some_and(|end| hit.end <= end)));
            return Ok(());
        }
        let program = &self.program;
        let strategy = self.search.strategy;
        let monitor = self.search.index.monitor();
        if let Some(dfa) = &mut self.dfa {
            let mut machine = DfaRun { dfa, program, bytes, first: window.start };
            let found = hits.len();
            let run = if is_bounded { runs::run_apart } else { runs::run };
            if run(&mut machine, starts, &mut end_for, strategy, monitor, hits)? {
                return Ok(());
            }
            // The DFA has too many states, so the Pike VM does this window again, and all later ones.
            hits.truncate(found);
            self.dfa = None;
        }
        if self.sets.len() < program.tests.len() {
            self.sets = type_sets(self.search, program)?;
        }
        let sets = &self.sets;
        let edges = &self.edges;
        let check = self.check.as_ref();
        let workspace = &mut self.workspace;
        let guards = &self.guards;
        let mut machine =
            PikeVm { program, sets, edges, guards, check, tokens, monitor, workspace };
        let run = if is_bounded { runs::run_apart } else { runs::run };
        if run(&mut machine, starts, end_for, strategy, monitor, hits)? {
            return Ok(());
        }
        monitor.check()?;
        Err(Error::Invalid(format!(
            "the pattern is past the limit of {} partial matches at one token, or {} at each of many. Add `within s`, or bound its gaps",
            limits::PARTIAL_MATCHES,
            limits::STEADY_PARTIAL_MATCHES
        )))
    }

    /// See [`PikeVm::capture`].
    pub fn capture(
        &mut self,
        text: TextId,
        hit: Span,
        positions: &mut [Option<u32>],
    ) -> Result<bool> {
        if self.sets.len() < self.program.tests.len() {
            self.sets = type_sets(self.search, &self.program)?;
        }
        self.load_edges(text);
        let tokens: TokenView<'_> = self.tokens.view(hit)?;
        let first =
            Situation { registers: &Registers::default(), tokens: &tokens, position: hit.start };
        Ok(!hit.is_empty()
            && self.start_check.as_ref().is_none_or(|check| check(&first))
            && PikeVm {
                program: &self.program,
                sets: &self.sets,
                edges: &self.edges,
                guards: &self.guards,
                check: self.check.as_ref(),
                tokens,
                monitor: self.search.index.monitor(),
                workspace: &mut self.workspace,
            }
            .capture(hit, positions))
    }

    pub fn token_count(&self) -> usize {
        self.program.token_count
    }

    /// Lists the text's regions for the pattern's tags.
    fn load_edges(&mut self, text: TextId) {
        if self.edges_text.replace(text) != Some(text) {
            self.edges
                .iter_mut()
                .zip(&self.elements)
                .for_each(|(edges, chosen)| edges.refill(|spans| chosen.list(text, spans)));
        }
    }

    /// If the pattern starts with a tag such as `<s>`, drops the starts at which no such region starts.
    fn keep_starts_at_leading_tag(&self, starts: &mut Vec<u32>) {
        if let Inst::Open { element, .. } = self.program.insts[0] {
            let spans = &self.edges[element].spans;
            let mut regions =
                spans[spans.partition_point(|span| span.start < starts[0])..].iter().peekable();
            starts.retain(|&start| {
                while regions.next_if(|region| region.start < start).is_some() {}
                regions.peek().is_some_and(|region| region.start == start)
            });
        }
    }
}

/// For each of the rare token's positions in a text, the span in which a match that has it must lie.
fn windows_around(rarest: &RarestToken, text: Span, bounds: &mut Bounds<'_>) -> Vec<Span> {
    let RarestToken { positions, before, after, .. } = rarest;
    let from = |position| positions.partition_point(|&own| own < position);
    let window = |&position: &u32| {
        let reach = Span::new(position, position + 1).widened(*before, *after);
        // Most short windows hold no match, so their zones are looked up only if one may start.
        let is_short = reach.len() > 1 && reach.len() <= 16;
        if is_short {
            Some(reach.clipped(text))
        } else {
            bounds.around(position, reach.clipped(text))
        }
    };
    positions[from(text.start)..from(text.end)].iter().filter_map(window).collect()
}

fn type_sets(search: SegmentSearch<'_>, program: &Program) -> Result<Vec<Vec<u8>>> {
    program.tests.iter().map(|test| type_set(search.segment, test)).collect()
}
