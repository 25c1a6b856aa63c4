//! Gröbner bases, from generators or from a basis for another order. An attempt is enough when each coefficient has N digits.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::{Attempt, Computed};
use crate::poly::order::Order;

/// What the polynomials are taken for, and so what is done with them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source<'a> {
    Generators,
    /// A Gröbner basis for this order.
    Basis(Order<'a>),
    /// Generators on which Matrix-F5 alone may run.
    Regular,
    /// A Gröbner basis for the target order, which needs only to be reduced.
    #[cfg(feature = "working-rings")]
    Unreduced,
}

#[derive(Clone, Copy)]
pub(crate) struct Basis<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) to: Order<'a>,
}

impl<'a> Basis<'a> {
    pub(crate) fn of_generators(to: Order<'a>) -> Self {
        Self { source: Source::Generators, to }
    }

    /// The same job on equations whose first variables stand for inverses, and are to be eliminated.
    fn hiding(&self, hidden: usize) -> Basis<'_> {
        match self.to {
            _ if hidden == 0 => *self,
            Order::Eliminating(..) => *self,
            Order::Lex | Order::Tropical(_) => Basis::of_generators(self.to),
            _ => Basis::of_generators(Order::Eliminating(hidden, &self.to)),
        }
    }

    /// The step for generators. A program that calls only this compiles none of the others.
    pub(crate) fn run_on_generators<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        attempt.basis(self.hiding(attempt.hidden).to)
    }
}

impl Step for Basis<'_> {
    type Output<K: Value> = Computed<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        match self.source {
            #[cfg(feature = "working-rings")]
            Source::Unreduced => attempt.reduced(self.to),
            Source::Basis(from) if attempt.hidden == 0 => attempt.change_ordering(from, self.to),
            Source::Regular => attempt.matrix_f5(),
            _ => self.run_on_generators(attempt),
        }
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>((basis, report): Computed<K>, image: impl Image<K, L>) -> Computed<L> {
        (basis.iter().map(|polynomial| polynomial.map(image)).collect(), report)
    }
}

impl Job for Basis<'_> {
    fn hide<K: Value>((basis, report): &mut Computed<K>, hidden: usize) {
        *basis = core::mem::take(basis).into_iter().filter_map(|polynomial| polynomial.without_first(hidden)).collect();
        let digits_lost = report.digits_lost;
        report.measure(&[], basis);
        (report.digits_lost, report.condition_number) = (digits_lost, None);
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::{Climb, sharpest};
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;
    use crate::f4::Goal;
    use crate::modular::lessons::Lessons;
    use crate::options::Method;
    use crate::poly::owned::Polynomial;

    impl Climb for Basis<'_> {
        fn climb(&self, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
            let job = self.hiding(problem.equations.hidden);
            problem.with_constants(|problem| match job.source {
                // The run modulo ℓ knows no valuations, so it takes a tropical basis for generators.
                Source::Generators if job.to.is_tropical() => job.climb_to_digits(problem),
                Source::Basis(from) if from.is_tropical() => job.climb_to_digits(problem),
                Source::Generators => {
                    problem.on_ideal(|problem| job.climb_from_generators(problem), |computed| &mut computed.1.certainty)
                }
                Source::Basis(from) if job.to.is_tropical() => {
                    // The run for `from` checks the input. That for generators teaches the zeros of the result.
                    let checked = Lessons::of(problem.equations, from, Goal::Verify, problem.options)
                        .filter(|_| problem.options.is_checked);
                    checked.map(|lessons| lessons.basis().map(drop)).transpose()?;
                    let source = if problem.lessons.is_some() { Source::Generators } else { job.source };
                    Basis { source, ..job }.climb_to_digits(problem)
                }
                Source::Basis(_) => job.climb_or_reduce(problem),
                Source::Regular | Source::Unreduced => job.climb_to_digits(problem),
            })
        }
    }

    impl Basis<'_> {
        fn climb_from_generators(self, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
            if problem.options.method != Method::Sharpest {
                return self.climb_or_reduce(problem);
            }
            let problem = Problem { options: problem.options.with_method(Method::Auto), ..problem };
            sharpest::sharpened(self.climb_or_reduce(problem)?, self.to, problem)
        }

        fn climb_or_reduce(self, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
            if let Some((lessons, certainty)) = self.is_basis_already(problem)? {
                let reduction = Basis { source: Source::Unreduced, ..self };
                let (basis, mut report) = reduction.climb_to_digits(Problem { lessons: Some(&lessons), ..problem })?;
                report.certainty = report.certainty.min(certainty);
                return Ok((basis, report));
            }
            let Source::Basis(from) = self.source else { return self.climb_to_digits(problem) };
            let goal = if problem.options.is_checked { Goal::Verify } else { Goal::Trust };
            let lessons = Lessons::of(problem.equations, from, goal, problem.options);
            self.climb_to_digits(Problem { lessons: lessons.as_ref(), ..problem })
        }

        /// Climbs until each coefficient has N digits, and completes the report.
        fn climb_to_digits(self, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
            let ladder = problem.ladder;
            let (mut basis, mut report) = ladder.climb(problem.ample_digits(), |rung| {
                let (basis, mut report) = problem.attempt(rung, &self)?;
                report.working_bits = problem.working_bits(rung);
                let lack = ladder.lack(basis.iter().flat_map(Polynomial::coefficients));
                Ok(((basis, report), lack))
            })?;
            ladder.check_valuations(basis.iter().flat_map(Polynomial::coefficients))?;
            ladder.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
            let lost_before = report.digits_lost;
            report.measure(&[], &basis);
            report.start_precision = report.start_precision.min(ladder.digits as i32);
            let coefficients = basis.iter().flat_map(Polynomial::coefficients);
            report.digits_lost = if ladder.is_widening { problem.digits_lost(coefficients) } else { lost_before };
            Ok((basis, report))
        }

        /// If exact input is a Gröbner basis for the order that is asked for: the lessons that show it, and how certainly.
        fn is_basis_already<'a>(&'a self, problem: Problem<'a>) -> Result<Option<(Lessons<'a>, Certainty)>, Error> {
            let (Problem { equations, options, .. }, to) = (problem, self.to);
            let leader =
                |polynomial: &'a Polynomial<_>| polynomial.monomials().max_by(|left, right| to.compare(left, right));
            let leaders: Vec<&[u32]> = equations.polynomials.iter().filter_map(leader).collect();
            let has_pure_power = |variable: usize| {
                leaders.iter().any(|leader| leader[variable] > 0 && leader[variable] == leader.iter().sum::<u32>())
            };
            let is_stated = self.source == Source::Basis(to);
            let is_candidate = problem.ladder.is_widening
                && options.plain_method() == Method::Auto
                && (is_stated || self.source == Source::Generators)
                && (0..equations.variables).all(has_pure_power);
            let Some(lessons) = Lessons::of(equations, to, Goal::Verify, options).filter(|_| is_candidate) else {
                return Ok(None);
            };
            // Pure powers alone are coprime, so Buchberger's first criterion proves it.
            if leaders.len() == equations.variables {
                return Ok(Some((lessons, Certainty::Proved)));
            }
            let is_basis = unless_cancelled(lessons.basis())?.is_some();
            Ok(is_basis.then_some((lessons, if is_stated { Certainty::Proved } else { Certainty::Modular })))
        }
    }
}
