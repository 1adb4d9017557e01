//! Matches one pattern in one segment.

use super::automata::lazy_dfa::{DfaRun, LazyDfa};
use super::automata::pike_vm::{Edges, PikeVm, Workspace};
use super::automata::program::{Program, Step};
use super::automata::runs;
use super::checks::{Binder, Check, Situation, Slots, passes_straight};
use super::rarest::RarestToken;
use super::scan::prefilter::{BITS, Prefilter};
use super::scan::scanner::Scanner;
use super::scan::token_bytes::TokenBytes;
use super::zones::{Confines, RegionFilter};
use super::{Scratch, SegmentSearch, type_set};
use crate::corpus::ids::TextId;
use crate::corpus::{Span, span};
use crate::error::{Error, Result};
use crate::index::{TokenColumn, TokenView};
use crate::query::Strategy;
use crate::query::limits;
use crate::query::syntax::constraint::{Constraint, MATCH, THIS};
use crate::query::syntax::tree::Expr;
use crate::support::bits;

pub(crate) struct PatternMatcher<'a> {
    site: SegmentSearch<'a>,
    confines: Confines<'a>,
    tokens: TokenColumn<'a>,
    program: Program,
    /// The fewest tokens in a match, and the most.
    lengths: (u32, Option<u32>),
    rarest: Option<RarestToken>,
    /// These three are made when they are first needed, since each may cost a pass over the types.
    scanner: Option<Option<Scanner<'a>>>,
    token_bytes: Option<TokenBytes<'a>>,
    sets: Vec<Vec<u8>>,
    prefilter: Prefilter,
    dfa: Option<LazyDfa>,
    elements: Vec<RegionFilter<'a>>,
    edges: Vec<Edges>,
    /// The text that `edges` are of.
    edges_text: Option<usize>,
    start_check: Option<Check<'a>>,
    guards: Vec<Check<'a>>,
    check: Option<Check<'a>>,
    workspace: Workspace,
}

impl<'a> PatternMatcher<'a> {
    pub fn new(
        site: SegmentSearch<'a>,
        expr: &Expr,
        constraint: Option<&Constraint>,
        confines: Confines<'a>,
    ) -> Result<Self> {
        let program = Program::compile(expr, constraint)?;
        let binder = Binder { site, program: &program, current: THIS };
        let is_plain = program.slots.is_empty()
            && program.tests.len() <= BITS
            && program.guards.is_empty()
            && program.on_accept.is_empty();
        let mut prefilter = Prefilter::new(&program);
        prefilter.is_exact &= is_plain && site.tuning.trusts_prefilter;
        Ok(PatternMatcher {
            site,
            confines,
            tokens: site.segment.tokens()?,
            rarest: RarestToken::choose(&site, expr, &program)?,
            lengths: expr.lengths(),
            scanner: None,
            token_bytes: None,
            prefilter,
            dfa: is_plain.then(|| LazyDfa::new(&program, site.tuning.states)),
            elements: program
                .elements
                .iter()
                .map(|element| RegionFilter::new(site, element))
                .collect::<Result<_>>()?,
            edges: program.elements.iter().map(|_| Edges::default()).collect(),
            edges_text: None,
            start_check: Binder { current: MATCH, ..binder }.conjunction(&program.on_start)?,
            guards: program.guards.iter().map(|guard| binder.test(guard)).collect::<Result<_>>()?,
            check: binder.conjunction(&program.on_accept)?,
            workspace: Workspace::default(),
            program,
            sets: Vec::new(),
        })
    }

    pub fn plan(&self) -> String {
        let decider = match &self.dfa {
            _ if self.prefilter.is_exact => "",
            Some(_) => ", then run an automaton from each possible start",
            None => ", then follow tags and labels from each possible start",
        };
        match &self.rarest {
            Some(rarest) if rarest.positions.is_empty() => {
                format!("nothing to do: no token is [{}]", rarest.test)
            }
            Some(rarest) => {
                format!("read the postings of [{}] and look around them{decider}", rarest.test)
            }
            None if self.may_scan_bits() => {
                "scan the token column or its tags, as rows of bits where the pattern allows"
                    .to_owned()
            }
            None => format!("scan the token column{decider}"),
        }
    }

    pub fn is_found_by_scanning_for_one_token(&self) -> bool {
        self.rarest.is_none() && self.prefilter.is_exact && self.prefilter.length == 1
    }

    /// Scans a text for one token, as far as its first hit.
    pub fn occurs_in(&mut self, text: TextId, scratch: &mut Scratch) -> Result<bool> {
        const STRIDE: u32 = 512;
        let bounds = self.site.texts.span(text);
        let mut hits = Vec::new();
        for start in bounds.positions().step_by(STRIDE as usize) {
            self.find_in(
                text,
                Span::new(start, start).widened(0, STRIDE).clipped(bounds),
                scratch,
                &mut hits,
            )?;
            if !hits.is_empty() {
                break;
            }
        }
        Ok(!hits.is_empty())
    }

    fn may_scan_bits(&self) -> bool {
        self.site.tuning.scans_bits && self.rarest.is_none() && !self.confines.is_bounded()
    }

    fn has_checks(&self) -> bool {
        self.check.is_some() || self.start_check.is_some() || !self.guards.is_empty()
    }

    /// That of every match, if they all have one.
    fn length(&self) -> Option<u32> {
        self.lengths.1.filter(|&most| most == self.lengths.0)
    }

    /// Whether each end that the scanner finds is that of just one hit.
    fn has_a_hit_for_each_end(&self) -> bool {
        !self.has_checks() && (self.length().is_some() || self.site.strategy == Strategy::Standard)
    }

    fn prepare_scanner(&mut self) -> Result<()> {
        if self.scanner.is_none() {
            self.scanner = Some(if self.may_scan_bits() {
                Scanner::new(self.site, &self.program)?
            } else {
                None
            });
        }
        Ok(())
    }

    /// The hits of a text, if they can be counted without being listed.
    pub fn count(&mut self, text: TextId) -> Result<Option<u64>> {
        if !self.has_a_hit_for_each_end() {
            return Ok(None);
        }
        self.prepare_scanner()?;
        let Some(Some(scanner)) = &mut self.scanner else { return Ok(None) };
        Ok(scanner.ends(text, &self.confines)?.map(|(ends, _)| bits::count(ends)))
    }

    /// Appends the hits of a text that the scanner settles, and returns the windows that are left to search.
    fn scan(&mut self, text: TextId, hits: &mut Vec<Span>) -> Result<Vec<Span>> {
        const TOKENS_WORTH_A_WINDOW: u64 = 40;
        let bounds = self.site.texts.span(text);
        let (has_checks, is_one_to_one) = (self.has_checks(), self.has_a_hit_for_each_end());
        let length = self.length().filter(|_| !has_checks || self.program.is_straight());
        if length.is_some() || is_one_to_one && self.lengths.1.is_some() {
            self.prepare_scanner()?;
        }
        let Some(Some(scanner)) = &mut self.scanner else {
            return Ok(self.confines.windows(bounds));
        };
        let Some((ends, first)) = scanner.ends(text, &self.confines)? else {
            return Ok(self.confines.windows(bounds));
        };
        let count = bits::count(ends);
        let ends = bits::ones(ends).map(|bit| first + bit as u32 + 1);
        match (length, self.lengths.1) {
            _ if count == 0 => {}
            (Some(length), _) if has_checks => {
                let tokens = self.tokens.view(bounds)?;
                let passes = |hit: &Span| {
                    let first = Situation {
                        slots: &Slots::default(),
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
            (Some(length), _) => ends.for_each(|end| hits.push(Span::new(end - length, end))),
            (None, Some(most))
                if is_one_to_one
                    && count * (TOKENS_WORTH_A_WINDOW + u64::from(most)) < bounds.len().into() =>
            {
                let mut windows = ends
                    .map(|end| Span::new(end.saturating_sub(most), end).clipped(bounds))
                    .collect();
                span::join_overlaps(&mut windows);
                return Ok(windows);
            }
            _ => return Ok(self.confines.windows(bounds)),
        }
        Ok(Vec::new())
    }

    /// Appends the hits of a text that is not empty, in order.
    pub fn find(
        &mut self,
        text: TextId,
        scratch: &mut Scratch,
        hits: &mut Vec<Span>,
    ) -> Result<()> {
        let bounds = self.site.texts.span(text);
        let windows = match &self.rarest {
            None => self.scan(text, hits)?,
            Some(RarestToken { positions, before, after, is_exact, .. }) => {
                let from = |position| positions.partition_point(|&rarest| rarest < position);
                let window = |&position: &u32| {
                    let reach = Span::new(position, position + 1).widened(*before, *after);
                    // Most short windows have no match, and so need no zone.
                    let is_short = reach.len() > 1 && reach.len() <= 16;
                    if is_short {
                        Some(reach.clipped(bounds))
                    } else {
                        self.confines.around(position, reach.clipped(bounds))
                    }
                };
                let mut windows: Vec<Span> = positions[from(bounds.start)..from(bounds.end)]
                    .iter()
                    .filter_map(window)
                    .collect();
                let is_unchecked = self.start_check.is_none() && !self.confines.is_bounded();
                if *is_exact
                    && self.prefilter.is_exact
                    && self.prefilter.length == 1
                    && is_unchecked
                {
                    hits.append(&mut windows);
                }
                span::join_overlaps(&mut windows);
                windows
            }
        };
        windows.into_iter().try_for_each(|window| self.find_in(text, window, scratch, hits))
    }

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
        let rarest = self.rarest.as_ref();
        let token_bytes = match &mut self.token_bytes {
            Some(token_bytes) => token_bytes,
            none => none.insert(TokenBytes::new(
                self.site.segment,
                &self.program.tests,
                rarest.filter(|_| self.site.tuning.allows_shortcuts),
            )?),
        };
        token_bytes.fill(&tokens, window, rarest, bytes);
        starts.clear();
        self.prefilter.starts(bytes, window.start, starts);
        if let Some(check) = &self.start_check {
            starts.retain(|&position| {
                check(&Situation { slots: &Slots::default(), tokens: &tokens, position })
            });
        }
        if starts.is_empty() {
            return Ok(());
        }
        self.load_edges(text);
        self.keep_starts_at_leading_tag(starts);
        let is_bounded = self.confines.is_bounded();
        let confines = &mut self.confines;
        let mut zone = Span::default();
        let mut end_for = |start: u32| {
            if !zone.positions().contains(&start) {
                zone = confines.around(start, window)?;
            }
            confines.bound(start, zone.end)
        };
        if self.prefilter.is_exact {
            let spans =
                starts.iter().map(|&start| Span::new(start, start + self.prefilter.length as u32));
            hits.extend(spans.filter(|hit| end_for(hit.start).is_some_and(|end| hit.end <= end)));
            return Ok(());
        }
        let program = &self.program;
        let strategy = self.site.strategy;
        let monitor = self.site.index.monitor();
        if let Some(dfa) = &mut self.dfa {
            let mut machine = DfaRun { dfa, program, bytes, first: window.start };
            let found = hits.len();
            let run = if is_bounded { runs::run_apart } else { runs::run };
            if run(&mut machine, starts, &mut end_for, strategy, monitor, hits)? {
                return Ok(());
            }
            hits.truncate(found);
            self.dfa = None;
        }
        if self.sets.len() < program.tests.len() {
            self.sets = type_sets(self.site, program)?;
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
            self.sets = type_sets(self.site, &self.program)?;
        }
        self.load_edges(text);
        let tokens: TokenView<'_> = self.tokens.view(hit)?;
        let first = Situation { slots: &Slots::default(), tokens: &tokens, position: hit.start };
        Ok(!hit.is_empty()
            && self.start_check.as_ref().is_none_or(|check| check(&first))
            && PikeVm {
                program: &self.program,
                sets: &self.sets,
                edges: &self.edges,
                guards: &self.guards,
                check: self.check.as_ref(),
                tokens,
                monitor: self.site.index.monitor(),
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

    fn keep_starts_at_leading_tag(&self, starts: &mut Vec<u32>) {
        if let Step::Open { element, .. } = self.program.steps[0] {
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

fn type_sets(site: SegmentSearch<'_>, program: &Program) -> Result<Vec<Vec<u8>>> {
    program.tests.iter().map(|test| type_set(site.segment, test)).collect()
}
