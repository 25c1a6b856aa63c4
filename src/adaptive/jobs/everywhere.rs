//! The solutions over the algebraic closure. An attempt is enough when each coordinate has e·N digits, or is zero.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::factor::extension::Everywhere;
use crate::groebner::Attempt;

/// N.
pub(crate) struct SolveEverywhere(pub(crate) u32);

impl Step for SolveEverywhere {
    type Input = Equations;
    type Output = Everywhere<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Everywhere<K>, Error> {
        let mut found = attempt.everywhere(self.0)?;
        found.hide(attempt.hidden);
        Ok(found)
    }
}

impl Job for SolveEverywhere {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Everywhere<super::Number>, Error> {
        match on_ladder::climb(self, problem) {
            Err(Error::Inseparable) => on_ladder::by_wild_split(self, problem),
            result => result,
        }
    }
}

impl SystemJob for SolveEverywhere {
    type Answer<K: Value> = Everywhere<K>;

    fn answer<K: Value>(&self, found: Everywhere<K>, _: &[String]) -> Result<Everywhere<K>, Error> {
        Ok(found)
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::routes::wild::Split;
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;

    pub(super) fn climb(job: &SolveEverywhere, problem: Problem<'_>) -> Result<Everywhere<Number>, Error> {
        let climb = |problem: Problem<'_>| {
            let mut found = problem.ladder.climb(problem.ample_digits(), |rung| {
                let found = problem.attempt(rung, job)?;
                let lack = match found.points.iter().map(|point| point.digits()).fold(job.0.into(), i64::min) {
                    0 => Lack::Unknown,
                    digits => Lack::digits(job.0 - digits as u32),
                };
                Ok((found, lack))
            })?;
            problem.ladder.cut(found.points.iter_mut().flat_map(|point| point.numbers_mut()));
            Ok(found)
        };
        problem.or_from_rational_basis(&climb, |found| &mut found.certainty)
    }

    pub(super) fn by_wild_split(job: &SolveEverywhere, problem: Problem<'_>) -> Result<Everywhere<Number>, Error> {
        let split = Split::of(problem)?.filter(Split::is_separable).ok_or(Error::Inseparable)?;
        let mut points = Vec::new();
        for (ideal, multiplicity) in split.by_multiplicity(problem.input) {
            let ideal = Equations { hidden: problem.input.hidden, ..ideal };
            let found = problem.with_equations(&ideal, |problem| climb(job, problem))?;
            points.extend(found.points.into_iter().map(|point| point.without_form(multiplicity)));
        }
        points.sort_by_key(|point| point.class().degree());
        Ok(Everywhere { points, certainty: Certainty::Modular })
    }
}
