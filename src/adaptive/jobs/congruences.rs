//! All the solutions modulo π^N. One attempt is enough, on the first ring that holds N digits.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::Attempt;
use crate::search::congruences::Congruences as Boxes;

pub(crate) struct Congruences {
    /// The N of the modulus.
    pub(crate) digits: u32,
}

impl Step for Congruences {
    type Output<K: Value> = Boxes<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Boxes<K>, Error> {
        attempt.congruences(self.digits)
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(boxes: Boxes<K>, image: impl Image<K, L>) -> Boxes<L> {
        boxes.convert(image)
    }
}

impl Job for Congruences {
    const IS_POINTWISE: bool = true;
}

#[cfg(feature = "working-rings")]
impl super::Climb for Congruences {
    fn climb(&self, problem: super::Problem<'_>) -> Result<Boxes<super::Number>, Error> {
        let rung = problem.ladder.first(self.digits);
        rung.enter(|| problem.attempt(rung, self))
    }
}
