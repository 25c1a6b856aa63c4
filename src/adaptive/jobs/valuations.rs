//! The valuations of all the solutions. An attempt that ends is enough, unless it lacks a proof that another may give.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Plain, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::solve::valuations::Valuations as Vectors;

pub(crate) struct Valuations;

impl Step for Valuations {
    type Input = Equations;
    type Output = Plain<Vectors>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vectors, Error> {
        attempt.valuations()
    }
}

impl Job for Valuations {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Vectors, Error> {
        on_ladder::by_any_route(problem)
    }
}

impl SystemJob for Valuations {
    type Answer<K: Value> = Vectors;

    fn hide<K: Value>(vectors: &mut Vectors, hidden: usize) {
        vectors.hide(hidden);
    }

    fn answer<K: Value>(&self, output: Vectors, _: &[String]) -> Result<Vectors, Error> {
        Ok(output)
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::engine::Setting;
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::routes::{Route, powers};
    use crate::adaptive::jobs::solve;
    use crate::adaptive::ladder::Lack;
    use crate::certainty::Certainty;
    use crate::exact::notation::Notation;
    use crate::poly::polygon::Valuation;

    /// Matching the valuations of many solutions takes many digits. The solutions themselves may take fewer.
    const SOLUTIONS: Route =
        Route { name: "solutions", applies: |problem| problem.ladder.is_widening && problem.input.variables > 2 };

    /// Over Q((t)) the integers grow with every term. Modulo ℓ they do not, and for nearly all ℓ the valuations are the same.
    const MODULAR_IMAGE: Route = Route {
        name: "modular image",
        applies: |problem| problem.rings.modular().is_some() && problem.exact_lessons().is_some(),
    };

    pub(super) fn by_any_route(problem: Problem<'_>) -> Result<Vectors, Error> {
        match powers::valuations(problem, &by_any_route)? {
            Some(vectors) => Ok(vectors),
            None => problem.on_ideal(&climb, |vectors| &mut vectors.certainty),
        }
    }

    fn climb(problem: Problem<'_>) -> Result<Vectors, Error> {
        let mut has_failed = false;
        let mut has_widened_for_proof = false;
        let vectors = problem.ladder.climb(1, |rung| {
            let vectors = match problem.attempt(rung, &Valuations) {
                Err(error @ Error::Precision(_)) if !has_failed => {
                    has_failed = true;
                    match MODULAR_IMAGE.take(problem, || of_image(problem))? {
                        Some(vectors) => vectors,
                        None => SOLUTIONS.take(problem, || of_solutions(problem))?.ok_or(error)?,
                    }
                }
                vectors => vectors?,
            };
            // With no zero to prove, the ring was too narrow for Matrix-F5 to see that the system is regular.
            let has_zero = values(&vectors).any(|value| value == Valuation::INFINITY);
            if may_be_proved(&vectors, problem) && !has_zero && !has_widened_for_proof {
                has_widened_for_proof = true;
                return Ok((vectors, Lack::Unknown));
            }
            Ok((vectors, Lack::Nothing))
        })?;

        // Certified solutions may prove their zero coordinates. After a failure they have been asked for already.
        let may_lie_in_field =
            values(&vectors).filter_map(Valuation::fraction).all(|(_, denominator)| denominator == 1);
        if may_be_proved(&vectors, problem) && may_lie_in_field && !has_failed {
            let found = SOLUTIONS.take(problem, || of_solutions(problem))?;
            return Ok(found.filter(|found| found.certainty == Certainty::Proved).unwrap_or(vectors));
        }
        Ok(vectors)
    }

    fn values(vectors: &Vectors) -> impl Iterator<Item = Valuation> {
        vectors.vectors().flat_map(|(vector, _)| vector).copied()
    }

    /// Whether the result rests on ℓ, though its staircase need not.
    fn may_be_proved(vectors: &Vectors, problem: Problem<'_>) -> bool {
        vectors.certainty == Certainty::Modular
            && problem.lessons.is_some_and(|lessons| lessons.is_regular() == Some(true))
    }

    /// The valuations over F_ℓ((t)), unless those over Q((t)) could be proved. They cannot if the staircase has to be learned
    /// modulo ℓ, or a coordinate is zero.
    fn of_image(problem: Problem<'_>) -> Result<Option<Vectors>, Error> {
        let lessons = problem.lessons.ok_or(Error::NotExact)?;
        lessons.basis()?;
        let mut is_modular = lessons.is_regular() == Some(false);
        for variable in problem.input.hidden..problem.input.variables {
            is_modular = is_modular || lessons.zeros(variable)? > 0;
        }
        if !is_modular {
            return Ok(None);
        }
        let notation = Notation { characteristic: lessons.prime()?, ..Notation::PARAMETRIC };
        let setting = Setting { rings: problem.rings.modular().ok_or(Error::NotExact)?, digits: 1, is_exact: true };
        let found = problem.input.recast(notation).and_then(|image| setting.run(&Valuations, &image, problem.options));
        let Some(mut vectors) = unless_cancelled(found)? else { return Ok(None) };
        vectors.certainty = vectors.certainty.min(Certainty::Modular);
        Ok(Some(vectors))
    }

    /// The valuations, if all the solutions lie in the field and show them.
    fn of_solutions(problem: Problem<'_>) -> Result<Option<Vectors>, Error> {
        // The scales of a solver's separating form are its own, so it needs its own lessons.
        let solved = problem.with_equations(problem.input, solve::climb_as_given);
        let Some(solutions) = unless_cancelled(solved)? else { return Ok(None) };
        if solutions.outside() > 0 || !solutions.is_outside_exact() {
            return Ok(None);
        }
        let mut vectors = Vec::new();
        for point in &solutions.points {
            let mut vector = Vec::new();
            for number in &point.coordinates {
                vector.push(match number.valuation() {
                    Some(valuation) => Valuation::new(valuation.into(), 1),
                    None if number.is_zero() => Valuation::INFINITY,
                    None => return Ok(None),
                });
            }
            vectors.push((vector, point.count));
        }
        Ok(Some(Vectors::new(vectors, solutions.certainty)))
    }
}
