//! One point of a variety. An attempt is enough when it has a point with N digits, or has proved that there is none.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::error::Undecided;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::poly::weights::homogeneous_weights;
use crate::search::point::Solubility;
use crate::solve::solution::Solution;

#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(super) is_projective: bool,
    /// The part of the limits on work that may be spent, as a divisor.
    pub(super) share: u64,
}

impl Point {
    pub(crate) const AFFINE: Self = Self { is_projective: false, share: 1 };
    pub(crate) const PROJECTIVE: Self = Self { is_projective: true, share: 1 };
}

impl Step for Point {
    type Input = Equations;
    type Output = Solubility<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solubility<K>, Error> {
        let mut weights = None;
        if self.is_projective {
            weights = Some(homogeneous_weights(&[attempt.polynomials, attempt.nonzero].concat(), attempt.variables)?);
        }
        attempt.point(weights.as_deref(), self.share)
    }
}

impl Job for Point {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Solubility<super::Number>, Error> {
        on_ladder::climb(self, problem)
    }
}

impl SystemJob for Point {
    type Answer<K: Value> = Option<Solution<K>>;

    const TAKES_INEQUATIONS: bool = true;

    fn answer<K: Value>(&self, found: Solubility<K>, _: &[String]) -> Result<Option<Solution<K>>, Error> {
        match found {
            Solubility::Point(coordinates) => Ok(Some(Solution::certified(coordinates))),
            Solubility::ModularPoint(coordinates) => {
                Ok(Some(Solution { is_certified: false, ..Solution::certified(coordinates) }))
            }
            Solubility::Insoluble => Ok(None),
            Solubility::Open { .. } => Err(Undecided::Solubility.into()),
        }
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::input::numbers::BareField;
    use crate::adaptive::jobs::Rung;
    use crate::adaptive::jobs::arithmetic::Operation;
    use crate::adaptive::jobs::engine::Setting;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::routes::sections;
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::exact::scalar::Scalar;
    use crate::poly::owned::Polynomial;

    /// A singular curve would take all the work that there is. So a first look gets only one part in so many, after which
    /// its rational points are tried.
    const FIRST_LOOK_SHARE: u64 = 1 << 8;

    pub(super) fn climb(job: &Point, problem: Problem<'_>) -> Result<Solubility<Number>, Error> {
        let ladder = problem.ladder;
        // A coordinate of a point may well be zero, and needs only to be small then.
        let is_open = |number: &&Number| !number.is_blank_within(ladder.digits);
        let mut has_tried_sections = false;
        let mut found = ladder.climb(ladder.digits, |rung| {
            let mut found = Point { share: FIRST_LOOK_SHARE, ..*job }.look(rung, problem)?;
            if matches!(found, Solubility::Open { .. }) && !core::mem::replace(&mut has_tried_sections, true) {
                found = sections::take(job, problem)?.unwrap_or(found);
            }
            if let Solubility::Open { is_cut_short: true, .. } = found {
                found = job.look(rung, problem)?;
            }
            let lack = match &found {
                Solubility::Point(numbers) | Solubility::ModularPoint(numbers) => {
                    ladder.lack(numbers.iter().filter(is_open))
                }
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

    impl Point {
        /// Hensel's lemma proves nothing at a singular point. But a simple point of an open box may solve the equations.
        fn look(&self, rung: &Rung, problem: Problem<'_>) -> Result<Solubility<Number>, Error> {
            let found = problem.attempt(rung, self)?;
            let Solubility::Open { boxes, .. } = &found else { return Ok(found) };
            if problem.options.seed.is_some() {
                return Ok(found);
            }
            let simplest = boxes.iter().filter_map(|balls| balls.iter().map(Number::guess).collect());
            let centres = boxes.iter().map(|balls| balls.iter().map(Number::exact_centre).collect());
            let Some(point) = simplest.chain(centres).find(|point: &Vec<Scalar>| self.is_point(point, problem.input))
            else {
                return Ok(found);
            };
            let setting = Setting { is_exact: false, ..problem.setting() };
            setting
                .run(&Operation::Round(&point), &BareField(problem.input.notation), problem.options)
                .map(Solubility::Point)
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
