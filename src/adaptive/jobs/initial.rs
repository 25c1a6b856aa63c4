//! The initial ideal. It has one digit in each coefficient, so any attempt that ends is enough.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::Attempt;
use crate::groebner::tropical::initial::InitialIdeal;
use crate::poly::tropical::Tropical;

pub(crate) struct Initial<'a>(pub(crate) Tropical<'a>);

impl Step for Initial<'_> {
    type Output<K: Value> = InitialIdeal<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<InitialIdeal<K>, Error> {
        attempt.initial_ideal(self.0)
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(ideal: InitialIdeal<K>, image: impl Image<K, L>) -> InitialIdeal<L> {
        ideal.map(image)
    }
}

impl Job for Initial<'_> {}

#[cfg(feature = "working-rings")]
impl super::Climb for Initial<'_> {
    fn climb(&self, problem: super::Problem<'_>) -> Result<InitialIdeal<super::Number>, Error> {
        problem.ladder.climb(1, |rung| Ok((problem.attempt(rung, self)?, crate::adaptive::ladder::Lack::Nothing)))
    }
}
