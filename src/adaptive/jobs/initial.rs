//! The initial ideal. It has one digit in each coefficient, so any attempt that ends is enough.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::groebner::tropical::initial::InitialIdeal;
use crate::poly::order::Order;
use crate::poly::tropical::Tropical;

pub(crate) struct Initial<'a>(pub(crate) Tropical<'a>);

impl Step for Initial<'_> {
    type Input = Equations;
    type Output = InitialIdeal<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<InitialIdeal<K>, Error> {
        attempt.initial_ideal(self.0)
    }
}

impl Job for Initial<'_> {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<InitialIdeal<super::Number>, Error> {
        problem.ladder.climb(1, |rung| Ok((problem.attempt(rung, self)?, crate::adaptive::ladder::Lack::Nothing)))
    }
}

impl SystemJob for Initial<'_> {
    type Answer<K: Value> = InitialIdeal<K>;

    fn check(&self, system: super::Outline<'_>) -> Result<(), Error> {
        Order::Tropical(self.0).check(system.variables.len())
    }

    fn answer<K: Value>(&self, ideal: InitialIdeal<K>, variables: &[String]) -> Result<InitialIdeal<K>, Error> {
        Ok(ideal.named(variables))
    }
}
