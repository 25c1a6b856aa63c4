//! Gröbner bases, from generators or from a basis for another order. An attempt is enough when each coefficient has N digits.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Job, Outline, Step, SystemJob};
use crate::adaptive::form::{Any, Plain, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::fglm::report::Report;
use crate::groebner::basis::Basis as Answer;
use crate::groebner::{Attempt, Computed};
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::TruncatedRing;
use crate::system::System;

/// The reduced basis of the ideal that the polynomials generate.
#[derive(Clone, Copy)]
pub(crate) struct Basis<'a> {
    pub(crate) order: Order<'a>,
}

/// The reduced basis for `to`, of polynomials that are taken for a Gröbner basis for `from`.
#[derive(Clone, Copy)]
pub(crate) struct ChangeOrdering<'a> {
    pub(crate) from: Order<'a>,
    pub(crate) to: Order<'a>,
}

/// The grevlex basis, by Matrix-F5 alone.
pub(crate) struct MatrixF5;

impl Basis<'_> {
    /// The same job on equations whose first variables stand for inverses, and are to be eliminated.
    fn hiding(&self, hidden: usize) -> Basis<'_> {
        match self.order {
            _ if hidden == 0 => *self,
            Order::Eliminating(..) | Order::Lex | Order::Tropical(_) => *self,
            _ => Basis { order: Order::Eliminating(hidden, &self.order) },
        }
    }
}

impl Step for Basis<'_> {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Report>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        attempt.basis(self.hiding(attempt.hidden).order)
    }
}

impl Step for ChangeOrdering<'_> {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Report>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        // A type that has working rings leaves inequations to them, and so compiles no basis of generators.
        if const { !(cfg!(feature = "working-rings") && K::Ring::HAS_WORKING_RINGS) } && attempt.hidden > 0 {
            return Basis { order: self.to }.run(attempt);
        }
        attempt.change_ordering(self.from, self.to)
    }
}

impl Step for MatrixF5 {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Report>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        attempt.matrix_f5()
    }
}

impl Job for Basis<'_> {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Computed<super::Number>, Error> {
        on_ladder::of_generators(self.hiding(problem.input.hidden), problem)
    }
}

impl Job for ChangeOrdering<'_> {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Computed<super::Number>, Error> {
        if problem.input.hidden > 0 {
            return Basis { order: self.to }.climb(problem);
        }
        problem.with_constants(&|problem| on_ladder::of_basis(*self, problem))
    }
}

impl Job for MatrixF5 {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Computed<super::Number>, Error> {
        problem.with_constants(&|problem| problem.climb_to_basis(self))
    }
}

impl SystemJob for Basis<'_> {
    type Answer<K: Value> = Answer<K>;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        self.order.check(system.variables.len())
    }

    fn hide<K: Value>((basis, report): &mut Computed<K>, hidden: usize) {
        *basis = core::mem::take(basis).into_iter().filter_map(|polynomial| polynomial.without_first(hidden)).collect();
        let digits_lost = report.digits_lost;
        report.measure(&[], basis);
        report.digits_lost = digits_lost;
        report.condition_number = None;
    }

    fn answer<K: Value>(&self, (polynomials, report): Computed<K>, variables: &[String]) -> Result<Answer<K>, Error> {
        Ok(Answer::new(System::inexact(variables.into(), polynomials), self.order, report))
    }
}

impl SystemJob for ChangeOrdering<'_> {
    type Answer<K: Value> = Answer<K>;

    const KEEPS_TYPE: bool = true;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        self.from.check(system.variables.len())?;
        self.to.check(system.variables.len())?;
        if system.has_division { Err(Error::NotGroebnerBasis) } else { Ok(()) }
    }

    /// The run modulo ℓ knows no valuations, so it takes a tropical basis for generators.
    fn syllabus(&self, options: Options<'_>) -> (Order<'_>, Goal) {
        match self.from {
            Order::Tropical(_) => (Order::Grevlex, Goal::Complete),
            from if options.is_checked => (from, Goal::Verify),
            from => (from, Goal::Trust),
        }
    }

    fn hide<K: Value>(computed: &mut Computed<K>, hidden: usize) {
        Basis::hide(computed, hidden);
    }

    fn answer<K: Value>(&self, computed: Computed<K>, variables: &[String]) -> Result<Answer<K>, Error> {
        Basis { order: self.to }.answer(computed, variables)
    }
}

impl SystemJob for MatrixF5 {
    type Answer<K: Value> = Answer<K>;

    const KEEPS_TYPE: bool = true;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        if system.has_inequations { Err(Error::NotSquareSystem) } else { Ok(()) }
    }

    fn answer<K: Value>(&self, computed: Computed<K>, variables: &[String]) -> Result<Answer<K>, Error> {
        Basis { order: Order::Grevlex }.answer(computed, variables)
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use super::*;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::routes::{differential, reduction};
    use crate::adaptive::number::Number;
    use crate::f4::hilbert::bezout_bound;
    use crate::modular::lessons::Lessons;
    use crate::options::Method;

    pub(super) fn of_generators(job: Basis<'_>, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
        if job.order.is_tropical() {
            return problem.with_constants(&|problem| problem.climb_to_basis(&job));
        }
        problem.on_ideal(&|problem| by_any_method(job, problem), |computed| &mut computed.1.certainty)
    }

    fn by_any_method(job: Basis<'_>, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
        let plain = Problem { options: problem.options.with_method(problem.options.plain_method()), ..problem };
        let mut computed = match reduction::take(job.order, false, plain)? {
            Some(reduced) => reduced,
            None => plain.climb_to_basis_from(first_digits(job.order, plain)?, &job)?,
        };
        if problem.options.method == Method::Sharpest && computed.1.degree < usize::MAX {
            differential::sharpen(&mut computed, job.order, plain)?;
        }
        Ok(computed)
    }

    /// A dense basis by grevlex has about δ²/2 coefficients. It starts with digits for the worst, and is not computed twice.
    fn first_digits(order: Order<'_>, problem: Problem<'_>) -> Result<u32, Error> {
        let usual = problem.ample_digits();
        let Some(lessons) = problem.exact_lessons() else { return Ok(usual) };
        let polynomials = &problem.input.polynomials;
        if order != Order::Grevlex || polynomials.len() != problem.input.variables {
            return Ok(usual);
        }
        let degree = bezout_bound(&polynomials.iter().map(Polynomial::degree).collect::<Vec<_>>()) as u64;
        let wanted = usual.max(problem.digits_for(degree.saturating_mul(degree) / 2));
        // Bézout's bound says nothing of a system that loses solutions at infinity.
        if wanted <= problem.ladder.first(usual).digits || lessons.has_plain_zero_at_infinity()? {
            return Ok(usual);
        }
        Ok(wanted)
    }

    pub(super) fn of_basis(job: ChangeOrdering<'_>, problem: Problem<'_>) -> Result<Computed<Number>, Error> {
        let (order, goal) = job.syllabus(problem.options);
        let lessons = Lessons::of(problem.input, order, goal, problem.options);
        if job.to.is_tropical()
            && !job.from.is_tropical()
            && let Some(lessons) = &lessons
        {
            // The run for `from` checks the input. That for generators teaches the zeros of the result.
            if problem.options.is_checked {
                lessons.basis()?;
            }
            return problem.climb_to_basis(&Basis { order: job.to });
        }
        if job.from == job.to
            && !job.to.is_tropical()
            && let Some(reduced) = reduction::take(job.to, true, problem)?
        {
            return Ok(reduced);
        }
        Problem { lessons: lessons.as_ref(), ..problem }.climb_to_basis(&job)
    }
}
