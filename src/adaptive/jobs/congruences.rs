//! All the solutions modulo π^N. One attempt is enough, on the first ring that holds N digits.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::search::congruences::Congruences as Boxes;

pub(crate) struct Congruences {
    /// The N of the modulus.
    pub(crate) digits: u32,
}

impl Step for Congruences {
    type Input = Equations;
    type Output = Boxes<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Boxes<K>, Error> {
        attempt.congruences(self.digits)
    }
}

impl Job for Congruences {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Boxes<super::Number>, Error> {
        problem.attempt_on(problem.ladder.first(self.digits), self)
    }
}

impl SystemJob for Congruences {
    type Answer<K: Value> = Boxes<K>;

    const TAKES_INEQUATIONS: bool = true;

    fn answer<K: Value>(&self, output: Boxes<K>, _: &[String]) -> Result<Boxes<K>, Error> {
        Ok(output)
    }
}
