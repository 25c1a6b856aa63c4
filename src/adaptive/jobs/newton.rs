//! Newton's method from a given start, and on the points that other jobs have certified. It is enough when each
//! coordinate has N digits, or is proved to be zero.

use alloc::vec::Vec;

use super::problem::Problem;
use super::{Climb, Image, Job, Rung, Step, Value};
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::poly::owned::Polynomial;
use crate::progress::Stage;
use crate::solve::solution::Solution;

/// Newton's method from this point.
pub(crate) struct Refine<'a>(pub(crate) &'a [Scalar]);

impl Step for Refine<'_> {
    type Output<K: Value> = Solution<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solution<K>, Error> {
        attempt.refine(&self.0.iter().map(Scalar::round).collect::<Vec<_>>())
    }

    fn convert<K: Value, L: Value>(point: Solution<K>, image: impl Image<K, L>) -> Solution<L> {
        point.map(&image)
    }
}

impl Job for Refine<'_> {
    const IS_POINTWISE: bool = true;
}

impl Climb for Refine<'_> {
    fn climb(&self, problem: Problem<'_>) -> Result<Solution<Number>, Error> {
        let ample_digits = ample_digits(problem);
        let mut is_first = true;
        let mut point = problem.ladder.climb(problem.ladder.digits, |rung| {
            // Over Q, the first ring may fail by the length of its integers alone.
            let may_overflow = core::mem::take(&mut is_first) && rung.has_short_integers();
            let is_ample = problem.ladder.is_widening && rung.digits >= ample_digits && !may_overflow;
            let mut point = match problem.attempt(rung, self) {
                Err(Error::Precision(Undecided::Rank | Undecided::Root)) if is_ample => Err(Error::NoConvergence),
                Err(Error::NoConvergence) if !is_ample && !rung.is_last => Err(Undecided::Root.into()),
                result => result,
            }?;
            if !point.is_certified && rational_solution(&point.coordinates, problem.equations).is_some() {
                point.is_certified = true;
            }
            // A further equation that fails may take more digits to show it.
            let doubt = Lack::unless(point.is_certified || is_ample);
            let lack = problem.lift(core::slice::from_mut(&mut point), rung)?;
            Ok((point, lack.max(doubt)))
        })?;
        problem.finish_points(core::slice::from_mut(&mut point))?;
        Ok(point)
    }
}

/// The digits past which a failure of Newton's method is put down to its start. The valuations of the Jacobian and of a
/// value are about those of a resultant at worst: the sum of the degrees times the length of the coefficients.
fn ample_digits(problem: Problem<'_>) -> u32 {
    let degrees: u32 = problem.equations.polynomials.iter().map(Polynomial::degree).sum();
    let height = problem.equations.height().saturating_add(1);
    degrees.saturating_mul(height).saturating_mul(2).saturating_add(problem.ladder.digits)
}

/// Smaller boxes in certified ones. A box that Newton's method fails on gives no coordinates.
pub(crate) struct Sharpen<'a>(&'a [&'a mut Vec<Number>]);

impl Step for Sharpen<'_> {
    type Output<K: Value> = Vec<Vec<K>>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Vec<K>>, Error> {
        let mut refined = Vec::with_capacity(self.0.len());
        for numbers in self.0 {
            attempt.options.monitor.report(Stage::Refinement, refined.len(), self.0.len())?;
            let rough: Vec<K> = numbers.iter().map(Number::ball).collect();
            let is_inside = |refined: &[K]| rough.iter().zip(refined).all(|(outer, inner)| outer.contains(inner));
            refined.push(attempt.sharpen(&rough, &is_inside).unwrap_or_default());
        }
        Ok(refined)
    }

    fn convert<K: Value, L: Value>(boxes: Vec<Vec<K>>, image: impl Image<K, L>) -> Vec<Vec<L>> {
        boxes.iter().map(|balls| balls.iter().map(image).collect()).collect()
    }
}

impl Problem<'_> {
    /// Gives certified points their N digits on the rings past `first`, and says what another attempt could add.
    pub(super) fn lift(self, points: &mut [Solution<Number>], first: &Rung) -> Result<Lack, Error> {
        let ladder = self.ladder;
        let mut short: Vec<_> =
            points.iter_mut().filter(|point| point.is_certified).map(|point| &mut point.coordinates).collect();
        let mut rung = first;
        loop {
            short.iter_mut().for_each(|point| prove_zeros(point, self.equations));
            short.retain(|point| ladder.lack(point.iter()) != Lack::Nothing);
            let lack = ladder.lack(short.iter().flat_map(|point| point.iter()));
            let Some(next) = ladder.after(rung, lack) else { break };
            rung = core::cmp::max_by_key(ladder.first(ladder.digits), next, |rung| rung.digits);
            let refined =
                rung.enter(|| Problem { lessons: None, ..self }.attempt(&rung.as_last(), &Sharpen(&short)))?;
            for (number, sharper) in
                short.iter_mut().zip(refined).flat_map(|(point, sharper)| point.iter_mut().zip(sharper))
            {
                if !number.is_zero()
                    && (sharper.is_zero() || number.absolute_precision() <= sharper.absolute_precision())
                {
                    *number = sharper;
                }
            }
        }
        // A coordinate that Newton's method has left blank, and small, would be blank after another attempt too.
        let is_small_blank = |number: &Number| number.is_blank_within(first.digits);
        let mut lack = Lack::Nothing;
        for point in points {
            lack = lack.max(
                ladder.lack(point.coordinates.iter().filter(|number| !(point.is_certified && is_small_blank(number)))),
            );
        }
        Ok(lack)
    }

    /// Cuts the coordinates to N digits. One at the limit of valuations is refused, unless it may well be zero.
    pub(super) fn finish_points(self, points: &mut [Solution<Number>]) -> Result<(), Error> {
        for (variable, number) in points.iter().flat_map(|point| point.coordinates.iter().enumerate()) {
            let is_never_zero = || self.lessons.is_some_and(|lessons| lessons.zeros(variable) == Ok(0));
            if number.is_at_limit() && (number.valuation().is_some() || is_never_zero()) {
                self.ladder.check_valuations([number])?;
            }
        }
        self.ladder.cut(points.iter_mut().flat_map(|point| &mut point.coordinates));
        Ok(())
    }
}

/// The simplest point of a box, if it is proved to solve exact equations.
pub(super) fn rational_solution(balls: &[Number], equations: &Equations) -> Option<Vec<Scalar>> {
    let guess = balls.iter().map(Number::guess).collect::<Option<Vec<_>>>().filter(|_| equations.is_exact())?;
    equations
        .polynomials
        .iter()
        .all(|polynomial| equations.vanishes_at(polynomial, &guess) == Some(true))
        .then_some(guess)
}

pub(super) fn make_blanks_zero(point: &mut [Number]) {
    point.iter_mut().filter(|number| number.valuation().is_none()).for_each(Number::make_zero);
}

/// Makes exact zeros of the coordinates of a certified box that have no digit, if that can be proved.
///
/// The box holds one solution, so it is enough to find a rational one in it. It is also enough that these zeros alone
/// solve as many equations as there are of them: the Jacobian is then block triangular, and Newton's method, which
/// converges from any point of the box, never moves them.
fn prove_zeros(point: &mut [Number], equations: &Equations) {
    if point.iter().all(|number| number.valuation().is_some() || number.is_zero()) || !equations.is_exact() {
        return;
    }
    let is_blank: Vec<bool> = point.iter().map(|number| number.valuation().is_none()).collect();
    let vanishes =
        |monomial: &[u32]| monomial.iter().zip(&is_blank).any(|(&exponent, &is_blank)| is_blank && exponent > 0);
    let solved = equations.polynomials.iter().filter(|polynomial| polynomial.monomials().all(vanishes)).count();
    let is_structural =
        equations.polynomials.len() == point.len() && solved == is_blank.iter().filter(|&&is_blank| is_blank).count();
    if is_structural || rational_solution(point, equations).is_some() {
        make_blanks_zero(point);
    }
}
