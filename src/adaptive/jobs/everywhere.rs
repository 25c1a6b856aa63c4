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
        use crate::adaptive::ladder::Lack;

        let climb = |problem: super::Problem<'_>| {
            let mut found = problem.ladder.climb(problem.ample_digits(), |rung| {
                let found = problem.attempt(rung, self)?;
                let lack = match found.points.iter().map(|point| point.digits()).fold(self.0.into(), i64::min) {
                    0 => Lack::unless(false),
                    digits => Lack::digits(self.0 - digits as u32),
                };
                Ok((found, lack))
            })?;
            problem.ladder.cut(found.points.iter_mut().flat_map(|point| point.numbers_mut()));
            Ok(found)
        };
        problem.or_from_rational_basis(&climb, |found| &mut found.certainty)
    }
}

impl SystemJob for SolveEverywhere {
    type Answer<K: Value> = Everywhere<K>;

    fn answer<K: Value>(&self, found: Everywhere<K>, _: &[String]) -> Result<Everywhere<K>, Error> {
        Ok(found)
    }
}
