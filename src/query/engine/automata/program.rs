//! A pattern as the steps of a nondeterministic automaton.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Error, Result};
use crate::query::limits;
use crate::query::syntax::constraint::{Constraint, MATCH, MATCH_END, THIS};
use crate::query::syntax::tree::{Element, Expr, Test};

/// Unless it says otherwise, a step goes on to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Takes a token that passes the test and the guard, and notes it in the slots that have a bit.
    Token {
        test: Option<usize>,
        guard: Option<usize>,
        slots: u8,
        /// Which of the pattern's tokens it is, from the left.
        number: usize,
    },
    /// Asks for a region that starts here. If a later step closes the slot, the slot notes the
    /// region's end, and no token past that is taken.
    Open {
        element: usize,
        slot: usize,
    },
    /// Asks for the end of the region in the slot, or of any region if the slot is empty.
    Close {
        element: usize,
        slot: usize,
    },
    /// Goes on both to the next step and to this one.
    Fork(usize),
    Jump(usize),
    Accept,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// It holds the token's type, so that alike runs merge, unless its place is asked for.
    Label { name: String, holds_position: bool },
    /// An element's name, and how many tags of that name are open around it.
    Region(String, usize),
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) steps: Vec<Step>,
    /// Those that a type decides.
    pub(crate) tests: Vec<Test>,
    /// Those that need more.
    pub(crate) guards: Vec<Test>,
    /// The parts of the constraint that the first token decides, and the others.
    pub(crate) on_start: Vec<Constraint>,
    pub(crate) on_accept: Vec<Constraint>,
    pub(crate) token_count: usize,
    /// That of the label `match`, if something reads it after the first token.
    pub(crate) match_slot: Option<usize>,
    pub(crate) elements: Vec<Element>,
    pub(crate) slots: Vec<Slot>,
    open: BTreeMap<String, usize>,
    /// Counts what is compiled, since a repetition of nothing adds no step.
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
        // A label that nothing reads gets no slot, which would keep alike runs apart.
        read.retain(|label, _| ![THIS, MATCH_END].contains(label));
        let slots = read
            .into_iter()
            .map(|(name, holds_position)| Slot::Label { name: name.to_owned(), holds_position })
            .collect();
        let mut program = Program { on_start, on_accept, slots, ..Program::default() };
        program.match_slot = program.slot_of(MATCH);
        program.add(expr)?;
        program.steps.push(Step::Accept);
        if program.slots.len() > limits::SLOTS {
            return Err(Error::Invalid(format!(
                "the pattern is past the limit of {} labels and tags",
                limits::SLOTS
            )));
        }
        Ok(program)
    }

    /// Whether it has no choice and no repetition of varying length.
    pub(crate) fn is_straight(&self) -> bool {
        self.steps.iter().all(|step| !matches!(step, Step::Fork(_) | Step::Jump(_)))
    }

    pub(crate) fn slot_of(&self, label: &str) -> Option<usize> {
        self.slots.iter().position(|slot| matches!(slot, Slot::Label { name, .. } if name == label))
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
                let slots = labels
                    .iter()
                    .filter_map(|label| self.slot_of(label))
                    .fold(0, |bits, slot| bits | 1 << (slot % limits::SLOTS));
                self.steps.push(Step::Token { test, guard, slots, number: self.token_count });
                self.token_count += 1;
            }
            Expr::Open(element) => {
                let open = self.open.entry(element.name.clone()).or_default();
                let slot = number_of(&mut self.slots, &Slot::Region(element.name.clone(), *open));
                *open += 1;
                self.steps
                    .push(Step::Open { element: number_of(&mut self.elements, element), slot });
            }
            Expr::Close(name) => {
                let open = self.open.entry(name.clone()).or_default();
                *open = open.saturating_sub(1);
                let slot = number_of(&mut self.slots, &Slot::Region(name.clone(), *open));
                self.steps.push(Step::Close {
                    element: number_of(&mut self.elements, &Element::named(name)),
                    slot,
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
                self.steps[fork] = Step::Fork(self.steps.len());
            }
        }
        let end = self.steps.len();
        jumps.into_iter().for_each(|jump| self.steps[jump] = Step::Jump(end));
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
            self.steps.push(Step::Jump(forks[0]));
        }
        let end = self.steps.len();
        forks.into_iter().for_each(|fork| self.steps[fork] = Step::Fork(end));
        Ok(())
    }

    fn placeholder(&mut self) -> usize {
        self.steps.push(Step::Accept);
        self.steps.len() - 1
    }

    /// The steps that take a token or accept, reached from `starts` if every tag holds.
    pub(crate) fn reach(&self, starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (mut pending, mut seen): (Vec<usize>, _) =
            (starts.into_iter().collect(), BTreeSet::new());
        while let Some(at) = pending.pop() {
            match self.steps[at] {
                _ if !seen.insert(at) => {}
                Step::Fork(other) => pending.extend([at + 1, other]),
                Step::Jump(target) => pending.push(target),
                Step::Open { .. } | Step::Close { .. } => pending.push(at + 1),
                Step::Token { .. } | Step::Accept => {}
            }
        }
        seen.into_iter()
            .filter(|&at| matches!(self.steps[at], Step::Token { .. } | Step::Accept))
            .collect()
    }
}
