//! One point of a variety. An attempt is enough when it has a point with N digits, or has proved that there is none.

use alloc::vec::Vec;

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::groebner::Attempt;
use crate::poly::weights::homogeneous_weights;
use crate::search::point::Solubility;
use crate::solve::solution::Solution;

pub(crate) struct Point {
    pub(crate) is_projective: bool,
}

impl<K> Solubility<K> {
    /// What the caller is told.
    pub(crate) fn decided(self) -> Result<Option<Solution<K>>, Error> {
        match self {
            Self::Point(coordinates) => Ok(Some(Solution::certified(coordinates))),
            Self::Insoluble => Ok(None),
            Self::Open { .. } => Err(Undecided::Solubility.into()),
        }
    }
}

impl Step for Point {
    type Output<K: Value> = Solubility<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solubility<K>, Error> {
        let weights = || {
            homogeneous_weights(&[attempt.polynomials, attempt.nonzero].concat(), attempt.variables)
                .ok_or(Error::NotHomogeneous)
        };
        let weights: Option<Vec<u32>> = self.is_projective.then(weights).transpose()?;
        attempt.point(weights.as_deref())
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(found: Solubility<K>, image: impl Image<K, L>) -> Solubility<L> {
        let images = |balls: &Vec<K>| balls.iter().map(image).collect();
        match found {
            Solubility::Point(balls) => Solubility::Point(images(&balls)),
            Solubility::Insoluble => Solubility::Insoluble,
            Solubility::Open { boxes, is_cut_short } => {
                Solubility::Open { boxes: boxes.iter().map(images).collect(), is_cut_short }
            }
        }
    }
}

impl Job for Point {
    const IS_POINTWISE: bool = true;
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use super::*;
    use crate::adaptive::jobs::Climb;
    use crate::adaptive::jobs::newton::rational_solution;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::adaptive::operation::Operation;
    use crate::exact::equations::Equations;
    use crate::exact::scalar::Scalar;

    impl Climb for Point {
        fn climb(&self, problem: Problem<'_>) -> Result<Solubility<Number>, Error> {
            let ladder = problem.ladder;
            // A coordinate of a point may well be zero, and needs only to be small then.
            let is_open = |number: &&Number| !number.is_blank_within(ladder.digits);
            let mut found = ladder.climb(ladder.digits, |rung| {
                let mut found = problem.attempt(rung, self)?;
                if let Solubility::Open { boxes, .. } = &found
                    && let Some(point) = boxes.iter().find_map(|balls| self.rational_point(balls, problem.equations))
                {
                    found = Solubility::Point(rung.engine.apply(Operation::Round(&point), problem.setting())?);
                }
                let lack = match &found {
                    Solubility::Point(numbers) => ladder.lack(numbers.iter().filter(is_open)),
                    Solubility::Insoluble => Lack::Nothing,
                    Solubility::Open { is_cut_short, .. } => Lack::unless(*is_cut_short),
                };
                Ok((found, lack))
            })?;
            if let Solubility::Point(numbers) = &mut found {
                ladder.cut(numbers);
            }
            Ok(found)
        }
    }

    impl Point {
        /// Hensel's lemma proves nothing at a singular point. But the simplest point of its box may solve the equations.
        fn rational_point(&self, balls: &[Number], equations: &Equations) -> Option<Vec<Scalar>> {
            let point = rational_solution(balls, equations)
                .filter(|point| !self.is_projective || !point.iter().all(Scalar::is_zero))?;
            equations
                .nonzero
                .iter()
                .all(|polynomial| equations.vanishes_at(polynomial, &point) == Some(false))
                .then_some(point)
        }
    }
}
