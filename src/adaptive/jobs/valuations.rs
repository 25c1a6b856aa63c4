//! The valuations of all the solutions. Any attempt that ends is enough.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::Attempt;
use crate::solve::valuations::Valuations as Vectors;

pub(crate) struct Valuations;

impl Step for Valuations {
    type Output<K: Value> = Vectors;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vectors, Error> {
        attempt.valuations()
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(vectors: Vectors, _: impl Image<K, L>) -> Vectors {
        vectors
    }
}

impl Job for Valuations {
    fn hide<K: Value>(vectors: &mut Vectors, hidden: usize) {
        vectors.hide(hidden);
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::Climb;
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::solve::Solve;
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::poly::polygon::Valuation;
    use crate::solve::solution::Solution;

    impl Climb for Valuations {
        fn climb(&self, problem: Problem<'_>) -> Result<Vectors, Error> {
            problem.with_constants(|problem| problem.on_ideal(climb, |vectors| &mut vectors.certainty))
        }
    }

    /// Matching the valuations of many solutions takes many digits. So after the first failure, the solutions are tried.
    fn climb(problem: Problem<'_>) -> Result<Vectors, Error> {
        let mut may_solve = problem.ladder.is_widening && problem.equations.variables > 2;
        problem.ladder.climb(1, |rung| match problem.attempt(rung, &Valuations) {
            Err(error @ Error::Precision(_)) if core::mem::take(&mut may_solve) => {
                Ok((of_solutions(problem)?.ok_or(error)?, Lack::Nothing))
            }
            vectors => Ok((vectors?, Lack::Nothing)),
        })
    }

    /// The valuations, if all the solutions lie in the field and show them.
    fn of_solutions(problem: Problem<'_>) -> Result<Option<Vectors>, Error> {
        // The scales of a solver's separating form are its own, so it needs its own lessons.
        let solutions = unless_cancelled(problem.with_equations(problem.equations, Solve::climb_as_given))?;
        let Some(solutions) = solutions.filter(|all| all.outside() == 0 && all.is_outside_exact()) else {
            return Ok(None);
        };
        let valuation = |number: &Number| {
            if number.is_zero() {
                Some(Valuation::INFINITY)
            } else {
                Some(Valuation::new(number.valuation()?.into(), 1))
            }
        };
        let vector = |point: &Solution<Number>| {
            Some((point.coordinates.iter().map(valuation).collect::<Option<Vec<_>>>()?, point.count))
        };
        let vectors: Option<_> = solutions.points.iter().map(vector).collect();
        Ok(vectors.map(|vectors| Vectors::new(vectors, solutions.certainty)))
    }
}
