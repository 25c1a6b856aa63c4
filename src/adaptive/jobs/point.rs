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
    is_projective: bool,
    /// The part of the limits on work that may be spent, as a divisor.
    share: u64,
}

impl Point {
    pub(crate) const AFFINE: Self = Self { is_projective: false, share: 1 };
    pub(crate) const PROJECTIVE: Self = Self { is_projective: true, share: 1 };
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
        let mut weights = None;
        if self.is_projective {
            weights = Some(homogeneous_weights(&[attempt.polynomials, attempt.nonzero].concat(), attempt.variables)?);
        }
        attempt.point(weights.as_deref(), self.share)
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
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::{Climb, Rung};
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::adaptive::operation::Operation;
    use crate::exact::equations::Equations;
    use crate::exact::scalar::Scalar;
    use crate::poly::owned::Polynomial;

    /// A singular curve would take all the work that there is. So a first look gets only one part in so many, after which
    /// its rational points are tried.
    const FIRST_LOOK_SHARE: u64 = 1 << 8;

    impl Climb for Point {
        fn climb(&self, problem: Problem<'_>) -> Result<Solubility<Number>, Error> {
            let ladder = problem.ladder;
            // A coordinate of a point may well be zero, and needs only to be small then.
            let is_open = |number: &&Number| !number.is_blank_within(ladder.digits);
            let mut found = ladder.climb(ladder.digits, |rung| {
                let found = match (Self { share: FIRST_LOOK_SHARE, ..*self }).look(rung, problem)? {
                    Solubility::Open { is_cut_short: true, .. } => self.look(rung, problem)?,
                    found => found,
                };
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
        /// Hensel's lemma proves nothing at a singular point. But a simple point of an open box may solve the equations.
        fn look(&self, rung: &Rung, problem: Problem<'_>) -> Result<Solubility<Number>, Error> {
            let found = problem.attempt(rung, self)?;
            let Solubility::Open { boxes, .. } = &found else { return Ok(found) };
            let simplest = boxes.iter().filter_map(|balls| balls.iter().map(Number::guess).collect());
            let centres = boxes.iter().map(|balls| balls.iter().map(Number::exact_centre).collect());
            match simplest.chain(centres).find(|point: &Vec<Scalar>| self.is_point(point, problem.equations)) {
                Some(point) => rung.engine.apply(Operation::Round(&point), problem.setting()).map(Solubility::Point),
                None => Ok(found),
            }
        }

        fn is_point(&self, point: &[Scalar], equations: &Equations) -> bool {
            let all_give = |polynomials: &[Polynomial<Scalar>], is_zero: bool| {
                polynomials.iter().all(|polynomial| equations.vanishes_at(polynomial, point) == Some(is_zero))
            };
            equations.is_exact()
                && point.len() == equations.variables
                && !(self.is_projective && point.iter().all(Scalar::is_zero))
                && all_give(&equations.polynomials, true)
                && all_give(&equations.nonzero, false)
        }
    }
}
