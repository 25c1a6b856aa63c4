//! Newton's method from a given start. It is enough when each coordinate has N digits, or is proved to be zero.

use alloc::string::String;

use super::{Job, Outline, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::solve::solution::Solution;

/// A number that an attempt can start from: a ball of the attempt's own type, or a `Number`.
pub(crate) trait Start: Sync {
    fn ball_in<K: CdvrElement>(&self) -> K;

    #[cfg(feature = "working-rings")]
    fn number(&self) -> crate::adaptive::number::Number;
}

impl<L: CdvrElement> Start for L {
    fn ball_in<K: CdvrElement>(&self) -> K {
        let ball = self.ball();
        let same: &dyn core::any::Any = &ball;
        K::from(
            *same
                .downcast_ref::<crate::element::Ball<K::Ring>>()
                .expect("a ball starts only the attempts of its own type"),
        )
    }

    #[cfg(feature = "working-rings")]
    fn number(&self) -> crate::adaptive::number::Number {
        crate::adaptive::number::Number::of(self)
    }
}

pub(crate) struct Refine<'a, S>(pub(crate) &'a [S]);

impl<S: Start> Step for Refine<'_, S> {
    type Input = Equations;
    type Output = Solution<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solution<K>, Error> {
        attempt.refine(&self.0.iter().map(S::ball_in).collect::<alloc::vec::Vec<K>>())
    }
}

impl<S: Start> Job for Refine<'_, S> {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Solution<super::Number>, Error> {
        on_ladder::climb(&self.0.iter().map(S::number).collect::<alloc::vec::Vec<_>>(), problem)
    }
}

impl<S: Start> SystemJob for Refine<'_, S> {
    type Answer<K: Value> = Solution<K>;

    const TAKES_INEQUATIONS: bool = true;
    const KEEPS_TYPE: bool = true;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        if self.0.len() == system.variables.len() { Ok(()) } else { Err(Error::ShapeMismatch) }
    }

    fn answer<K: Value>(&self, point: Solution<K>, _: &[String]) -> Result<Solution<K>, Error> {
        Ok(point)
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use super::*;
    use crate::adaptive::jobs::lifting::rational_solution;
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::solve::{Solve, has_small_quotient};
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::error::Undecided;
    use crate::poly::owned::Polynomial;

    impl Start for Number {
        fn ball_in<K: CdvrElement>(&self) -> K {
            self.ball()
        }

        fn number(&self) -> Number {
            self.clone()
        }
    }

    pub(super) fn climb(start: &[Number], problem: Problem<'_>) -> Result<Solution<Number>, Error> {
        let ample_digits = ample_digits(problem);
        let mut is_first = true;
        let mut point = problem.ladder.climb(problem.ladder.digits, |rung| {
            // Over Q, the first ring may fail by the length of its integers alone.
            let may_overflow = core::mem::take(&mut is_first) && rung.has_short_integers();
            let is_ample = problem.ladder.is_widening && rung.digits >= ample_digits && !may_overflow;
            let mut point = match problem.attempt(rung, &Refine(start)) {
                Err(Error::Precision(Undecided::Rank | Undecided::Root)) if is_ample => Err(Error::NoConvergence),
                Err(Error::NoConvergence) if !is_ample && !rung.is_last => Err(Undecided::Root.into()),
                result => result,
            }?;
            if problem.input.polynomials.len() < start.len() {
                // The equations alone do not say which point of the variety is to be lifted further.
                let lack = problem
                    .ladder
                    .lack(point.coordinates.iter().filter(|number| !number.is_blank_within(ample_digits)));
                return Ok((point, lack));
            }
            if !point.is_certified {
                point.is_certified = rational_solution(&point.coordinates, problem.input).is_some();
            }
            if !point.is_certified && (is_ample || rung.is_last) {
                point.is_certified = is_among_solutions(&point.coordinates, problem)?;
            }
            // A further equation that fails may take more digits to show it.
            let doubt = Lack::unless(point.is_certified || is_ample);
            let lack = problem.lift(core::slice::from_mut(&mut point), rung)?;
            Ok((point, lack.max(doubt)))
        })?;
        if problem.input.polynomials.len() < start.len() {
            problem.ladder.cut(&mut point.coordinates);
        } else {
            problem.finish_points(core::slice::from_mut(&mut point))?;
        }
        Ok(point)
    }

    /// The digits past which a failure of Newton's method is put down to its start. The valuations of the Jacobian and of a
    /// value are about those of a resultant at worst: the sum of the degrees times the length of the coefficients.
    fn ample_digits(problem: Problem<'_>) -> u32 {
        let degrees: u32 = problem.input.polynomials.iter().map(Polynomial::degree).sum();
        let height = problem.input.height().saturating_add(1);
        degrees.saturating_mul(height).saturating_mul(2).saturating_add(problem.ladder.digits)
    }

    /// Whether `solve` certifies a solution of all the equations in Newton's box. It is an error if it shows that none is there.
    fn is_among_solutions(balls: &[Number], problem: Problem<'_>) -> Result<bool, Error> {
        if !has_small_quotient(problem) {
            return Ok(false);
        }
        let digits = balls.iter().map(Number::relative_precision).fold(problem.ladder.digits, u32::max);
        let finer = problem.ladder.with_digits(digits);
        let Some(all) = unless_cancelled(Solve.climb(Problem { ladder: &finer, ..problem }))? else { return Ok(false) };
        let meets =
            |point: &&Solution<Number>| point.coordinates.iter().zip(balls).all(|(own, other)| own.may_equal(other));
        let point = all.points.iter().find(meets).ok_or(Error::Inconsistent)?;
        let is_inside =
            |(own, other): (&Number, &Number)| own.is_zero() || own.absolute_precision() >= other.absolute_precision();
        Ok(point.is_certified && point.coordinates.iter().zip(balls).all(is_inside))
    }
}
