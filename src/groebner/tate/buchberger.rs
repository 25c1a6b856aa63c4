//! Buchberger's algorithm in a Tate algebra, by increasing levels.
//!
//! A task is divided at one level only. If that leaves a term there, it joins the basis; otherwise it waits at its next
//! level. So no series goes deep before the basis is complete at the lower levels. Pairs are dropped by Gebauer and
//! Möller's criteria, with π as one more variable.

use alloc::vec::Vec;

use super::division::{Divider, Series, Term};
use crate::certainty::Evidence;
use crate::error::{Error, Undecided};
use crate::poly::hilbert::Numerator;
use crate::progress::Stage;
use crate::ring::TruncatedRing;

/// The ring that the basis is over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scalars {
    Integers,
    /// A new element is divided by its power of π.
    Field,
}

enum Work<R> {
    /// Two divisors, and the least common multiple of their leading terms.
    Pair([usize; 2], Term),
    Series(Series<R>),
}

struct Task<R> {
    level: u32,
    degree: u32,
    work: Work<R>,
}

pub(super) struct Buchberger<'a, R> {
    pub(super) divider: Divider<'a, R>,
    /// The divisors whose leading terms are no multiples of a later one.
    pub(super) minimal: Vec<usize>,
    /// The digits behind what was taken for zero.
    pub(super) evidence: Evidence,
    /// The least precision of what was taken for zero.
    pub(super) precision: u32,
    scalars: Scalars,
    tasks: Vec<Task<R>>,
    done: usize,
}

impl<'a, R: TruncatedRing> Buchberger<'a, R> {
    pub(super) fn new(divider: Divider<'a, R>, generators: Vec<Series<R>>, scalars: Scalars) -> Self {
        let task = |series: Series<R>| {
            let level = series.level();
            let lowest = series.terms.iter().filter(|term| term.1.valuation() == level);
            let degree = lowest.map(|term| divider.monomials.degree(term.0)).max().unwrap_or(0);
            Task { level, degree, work: Work::Series(series) }
        };
        let tasks = generators.into_iter().map(task).collect();
        Self { divider, minimal: Vec::new(), evidence: Evidence::NONE, precision: u32::MAX, scalars, tasks, done: 0 }
    }

    /// Does every task.
    pub(super) fn complete(&mut self) -> Result<(), Error> {
        let mut level = 0;
        let mut reduced_divisors = 0;
        while let Some(next) =
            (0..self.tasks.len()).min_by_key(|&index| (self.tasks[index].level, self.tasks[index].degree))
        {
            let task = self.tasks.remove(next);
            // With finitely many standard monomials, reduced tails keep the degrees of the deeper levels down.
            if task.level > level && reduced_divisors < self.divider.divisors.len() && self.has_pure_powers() {
                self.reduce_tails()?;
                reduced_divisors = self.divider.divisors.len();
            }
            level = task.level;
            self.advance(task)?;
        }
        Ok(())
    }

    /// Does the tasks of homogeneous generators, degree by degree, until the leaders have the series of their ideal.
    pub(super) fn complete_to(&mut self, series: &Numerator) -> Result<(), Error> {
        while let Some((degree, lacking)) = Numerator::of_leaders(self.leaders()).first_excess(series) {
            self.tasks.retain(|task| task.degree >= degree);
            let wanted = self.divider.divisors.len().saturating_add(lacking);
            while self.divider.divisors.len() < wanted {
                let of_degree = (0..self.tasks.len()).filter(|&index| self.tasks[index].degree == degree);
                let next = of_degree.min_by_key(|&index| self.tasks[index].level).ok_or(Undecided::Staircase)?;
                let task = self.tasks.remove(next);
                self.advance(task)?;
            }
        }
        Ok(())
    }

    pub(super) fn reduce_tails(&mut self) -> Result<(), Error> {
        for &divisor in &self.minimal {
            self.divider.reduce_tail(divisor)?;
        }
        Ok(())
    }

    fn leader(&self, divisor: usize) -> Term {
        self.divider.divisors[divisor].leader
    }

    fn leaders(&self) -> Vec<Vec<u32>> {
        let exponents = |&divisor: &usize| self.divider.monomials.exponents(self.leader(divisor).monomial).to_vec();
        self.minimal.iter().map(exponents).collect()
    }

    fn has_pure_powers(&self) -> bool {
        let leaders = self.leaders();
        let is_power = |leader: &Vec<u32>, variable: usize| leader[variable] == leader.iter().sum::<u32>();
        (0..self.divider.monomials.variables()).all(|variable| leaders.iter().any(|leader| is_power(leader, variable)))
    }

    fn advance(&mut self, task: Task<R>) -> Result<(), Error> {
        self.done += 1;
        self.divider.options.monitor.report(Stage::Buchberger, self.done, self.done + self.tasks.len())?;
        match &task.work {
            Work::Pair(pair, term) => self.divider.load_difference(*pair, *term)?,
            Work::Series(series) => self.divider.load(&series.terms, series.precision),
        }
        self.divider.clear_level(task.level)?;
        let series = self.divider.unload();
        let level = series.level();
        if series.terms.is_empty() {
            self.evidence.zero(series.precision as i32);
            self.precision = self.precision.min(series.precision);
        } else if level > task.level {
            self.tasks.push(Task { level, degree: task.degree, work: Work::Series(series) });
        } else if self.scalars == Scalars::Field {
            self.evidence.pivot(level as i32);
            self.insert(series.divided(level))?;
        } else {
            self.insert(series)?;
        }
        Ok(())
    }

    fn common_multiple(&mut self, first: usize, second: usize) -> Term {
        let [first, second] = [self.leader(first), self.leader(second)];
        Term {
            monomial: self.divider.monomials.lcm(first.monomial, second.monomial),
            level: first.level.max(second.level),
        }
    }

    fn are_coprime(&self, first: usize, second: usize, multiple: Term) -> bool {
        let [first, second] = [self.leader(first), self.leader(second)];
        let degree = |term: Term| self.divider.monomials.degree(term.monomial) + term.level;
        degree(first) + degree(second) == degree(multiple)
    }

    fn insert(&mut self, series: Series<R>) -> Result<(), Error> {
        let divisor = series.into_divisor(&self.divider.monomials);
        let leader = divisor.leader;
        if divisor.series.precision <= leader.level {
            return Err(Undecided::Digits.into());
        }
        let new = self.divider.divisors.len();
        self.divider.divisors.push(divisor);
        let multiples: Vec<Term> = (0..new).map(|old| self.common_multiple(old, new)).collect();

        let mut waiting_terms = 0;
        self.tasks.retain(|task| match &task.work {
            Work::Pair(pair, term) => {
                !self.divider.divides(leader, *term) || pair.iter().any(|&old| multiples[old] == *term)
            }
            Work::Series(series) => {
                waiting_terms += series.terms.len();
                true
            }
        });
        self.divider.check_memory(waiting_terms + self.tasks.len())?;

        for &old in &self.minimal {
            let term = multiples[old];
            let makes_needless = |&other: &usize| match multiples[other] == term {
                true => other < old || self.are_coprime(other, new, term),
                false => self.divider.divides(multiples[other], term),
            };
            if !self.minimal.iter().any(makes_needless) {
                let degree = self.divider.monomials.degree(term.monomial);
                self.tasks.push(Task { level: term.level, degree, work: Work::Pair([old, new], term) });
            }
        }
        self.minimal.retain(|&old| !self.divider.divides(leader, self.divider.divisors[old].leader));
        self.minimal.push(new);
        Ok(())
    }
}
