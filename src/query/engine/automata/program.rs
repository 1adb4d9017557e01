//! A pattern as the instructions of a nondeterministic automaton.
//!
//! `[c5="AJ0"]? [c5="NN1"]` has two tests, and becomes:
//!
//! ```text
//! 0  Fork(2)          go on to both 1 and 2
//! 1  Token, test 0    take an adjective
//! 2  Token, test 1    take a noun
//! 3  Accept
//! ```
//!
//! A repetition with bounds is written out, so `[]{2,3}` is two tokens and an optional third. What a
//! partial match must remember, which is a labelled token or the end of an open region, is kept in
//! a few *registers*.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Error, Result};
use crate::query::limits;
use crate::query::syntax::constraint::{Constraint, MATCH, MATCH_END, NEXT, THIS};
use crate::query::syntax::tree::{Element, Expr, Test};

/// One instruction. Unless it says otherwise, the match goes on at the next instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inst {
    /// Takes a token that passes the test and the guard, which are numbers in the program's lists.
    /// `registers` has a bit for each register that notes the token, for a label.
    Token {
        test: Option<usize>,
        guard: Option<usize>,
        registers: u8,
        /// Which of the pattern's tokens it is, from the left.
        number: usize,
    },
    /// Asks for a region that starts here. If a later instruction closes the register, the register notes the
    /// region's end, and no token past that is taken.
    Open {
        element: usize,
        register: usize,
    },
    /// Asks for the end of the region in the register, or of any region if the register is empty.
    Close {
        element: usize,
        register: usize,
    },
    /// Goes on both to the next instruction and to this one.
    Fork(usize),
    Jump(usize),
    Accept,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    /// A labelled token. The register holds its position only if a constraint needs that. Otherwise it
    /// holds its type, so that partial matches which differ only in position can be merged.
    Label { name: String, holds_position: bool },
    /// An element's name, and how many tags of that name are open around it.
    Region(String, usize),
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) insts: Vec<Inst>,
    /// The token tests that a token's type decides.
    pub(crate) tests: Vec<Test>,
    /// The token tests that also depend on labels or on the token's position.
    pub(crate) guards: Vec<Test>,
    /// The parts of the constraint after `::` that the first token alone decides.
    pub(crate) on_start: Vec<Constraint>,
    /// The other parts, which are checked when a match is complete.
    pub(crate) on_accept: Vec<Constraint>,
    /// The tokens in the pattern as it was written.
    pub(crate) token_count: usize,
    /// The register of the label `match`, if something reads it after the first token.
    pub(crate) match_register: Option<usize>,
    pub(crate) elements: Vec<Element>,
    pub(crate) registers: Vec<Register>,
    /// While compiling: how many start tags of each element are open.
    open: BTreeMap<String, usize>,
    /// Counts what is compiled, since a repetition of nothing adds no instruction.
    work: usize,
}

fn number_of<T: PartialEq + Clone>(items: &mut Vec<T>, item: &T) -> usize {
    items.iter().position(|known| known == item).unwrap_or_else(|| {
        items.push(item.clone());
        items.len() - 1
    })
}

impl Program {
    pub fn compile(expr: &Expr, constraint: Option<&Constraint>) -> Result<Program> {
        let conjuncts = constraint.into_iter().flat_map(Constraint::conjuncts).cloned();
        let (on_start, on_accept): (Vec<_>, Vec<_>) =
            conjuncts.partition(|part| part.reads().iter().all(|&(label, _)| label == MATCH));
        let mut read: BTreeMap<&str, bool> = BTreeMap::new();
        let constraints = expr.tests().into_iter().flat_map(Test::constraints).chain(&on_accept);
        for (label, needs_position) in constraints.flat_map(Constraint::reads) {
            *read.entry(label).or_default() |= needs_position;
        }
        // A label that nothing reads gets no register, which would keep alike runs apart.
        read.retain(|label, _| ![THIS, NEXT, MATCH_END].contains(label));
        let registers = read
            .into_iter()
            .map(|(name, holds_position)| Register::Label { name: name.to_owned(), holds_position })
            .collect();
        let mut program = Program { on_start, on_accept, registers, ..Program::default() };
        program.match_register = program.register_of(MATCH);
        program.add(expr)?;
        program.insts.push(Inst::Accept);
        if program.registers.len() > limits::REGISTERS {
            return Err(Error::Invalid(format!(
                "the pattern is past the limit of {} labels and tags",
                limits::REGISTERS
            )));
        }
        Ok(program)
    }

    /// Whether it has no choice and no repetition of varying length.
    pub(crate) fn is_straight(&self) -> bool {
        self.insts.iter().all(|inst| !matches!(inst, Inst::Fork(_) | Inst::Jump(_)))
    }

    pub(crate) fn register_of(&self, label: &str) -> Option<usize> {
        self.registers
            .iter()
            .position(|register| matches!(register, Register::Label { name, .. } if name == label))
    }

    fn add(&mut self, expr: &Expr) -> Result<()> {
        self.work += 1;
        if self.work > limits::STEPS {
            let limit = limits::STEPS;
            return Err(Error::Invalid(format!(
                "with its repetitions written out, the pattern is past the limit of {limit} steps"
            )));
        }
        match expr {
            Expr::Token { test, labels } => {
                let guard = test.needs_context().then(|| number_of(&mut self.guards, test));
                let test = Some(test.without_context()).filter(|test| *test != Test::Any);
                let test = test.map(|test| number_of(&mut self.tests, &test));
                let registers = labels
                    .iter()
                    .filter_map(|label| self.register_of(label))
                    .fold(0, |bits, register| bits | 1 << (register % limits::REGISTERS));
                self.insts.push(Inst::Token { test, guard, registers, number: self.token_count });
                self.token_count += 1;
            }
            Expr::Open(element) => {
                let open = self.open.entry(element.name.clone()).or_default();
                let register =
                    number_of(&mut self.registers, &Register::Region(element.name.clone(), *open));
                *open += 1;
                self.insts
                    .push(Inst::Open { element: number_of(&mut self.elements, element), register });
            }
            Expr::Close(name) => {
                let open = self.open.entry(name.clone()).or_default();
                *open = open.saturating_sub(1);
                let register =
                    number_of(&mut self.registers, &Register::Region(name.clone(), *open));
                self.insts.push(Inst::Close {
                    element: number_of(&mut self.elements, &Element::named(name)),
                    register,
                });
            }
            Expr::Sequence(items) => items.iter().try_for_each(|item| self.add(item))?,
            Expr::Choice(options) => self.add_choice(options)?,
            Expr::Repeat { inner, min, max } => self.add_repeat(inner, *min, *max)?,
        }
        Ok(())
    }

    fn add_choice(&mut self, options: &[Expr]) -> Result<()> {
        let open = self.open.clone();
        let mut jumps = Vec::new();
        for (number, option) in options.iter().enumerate() {
            let fork = (number + 1 < options.len()).then(|| self.placeholder());
            self.open.clone_from(&open);
            self.add(option)?;
            if let Some(fork) = fork {
                jumps.push(self.placeholder());
                self.insts[fork] = Inst::Fork(self.insts.len());
            }
        }
        let end = self.insts.len();
        jumps.into_iter().for_each(|jump| self.insts[jump] = Inst::Jump(end));
        Ok(())
    }

    fn add_repeat(&mut self, inner: &Expr, min: u32, max: Option<u32>) -> Result<()> {
        let open = self.open.clone();
        let first_token = self.token_count;
        let mut forks = Vec::new();
        for copy in 0..max.unwrap_or(min + 1) {
            self.token_count = first_token;
            forks.extend((copy >= min).then(|| self.placeholder()));
            self.open.clone_from(&open);
            self.add(inner)?;
        }
        self.token_count = first_token + inner.tests().len();
        if max.is_none() {
            self.insts.push(Inst::Jump(forks[0]));
        }
        let end = self.insts.len();
        forks.into_iter().for_each(|fork| self.insts[fork] = Inst::Fork(end));
        Ok(())
    }

    fn placeholder(&mut self) -> usize {
        self.insts.push(Inst::Accept);
        self.insts.len() - 1
    }

    /// The epsilon closure of `starts`: the instructions that take a token or accept, and that are
    /// reached without taking one. Every element tag is assumed to hold.
    pub(crate) fn reach(&self, starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (mut pending, mut seen): (Vec<usize>, _) =
            (starts.into_iter().collect(), BTreeSet::new());
        while let Some(at) = pending.pop() {
            match self.insts[at] {
                _ if !seen.insert(at) => {}
                Inst::Fork(other) => pending.extend([at + 1, other]),
                Inst::Jump(target) => pending.push(target),
                Inst::Open { .. } | Inst::Close { .. } => pending.push(at + 1),
                Inst::Token { .. } | Inst::Accept => {}
            }
        }
        seen.into_iter()
            .filter(|&at| matches!(self.insts[at], Inst::Token { .. } | Inst::Accept))
            .collect()
    }
}
