//! The digits of points that a job has certified. Newton's method gives each coordinate N, or it is proved to be zero.

use alloc::vec::Vec;

use super::problem::Problem;
use super::{Rung, Step};
use crate::adaptive::form::Numbers;
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::progress::Stage;
use crate::solve::solution::Solution;

/// Hensel's lemma needs a digit to spare on each side of the one that isolates.
pub(super) const ISOLATING_DIGITS: u32 = 3;

/// Smaller boxes in certified ones. A box that Newton's method fails on gives no coordinates.
pub(crate) struct Sharpen<'a>(&'a [&'a mut Vec<Number>]);

impl Step for Sharpen<'_> {
    type Input = Equations;
    type Output = Vec<Numbers>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Vec<K>>, Error> {
        let mut refined = Vec::with_capacity(self.0.len());
        for numbers in self.0 {
            attempt.options.monitor.report(Stage::Refinement, refined.len(), self.0.len())?;
            let rough: Vec<K> = Number::balls(numbers);
            let is_inside = |refined: &[K]| rough.iter().zip(refined).all(|(outer, inner)| outer.contains(inner));
            refined.push(attempt.sharpen(&rough, &is_inside).unwrap_or_default());
        }
        Ok(refined)
    }
}

impl Problem<'_> {
    /// Gives certified points their N digits on the rings past `first`, and says what another attempt could add.
    pub(super) fn lift(self, points: &mut [Solution<Number>], first: &Rung) -> Result<Lack, Error> {
        let certified = points.iter_mut().filter(|point| point.is_certified);
        self.sharpen(certified.map(|point| &mut point.coordinates).collect(), first)?;
        let mut lack = Lack::Nothing;
        for point in points {
            for number in &point.coordinates {
                // A coordinate that Newton's method has left blank, and small, would be blank after another attempt too.
                if !(point.is_certified && number.is_blank_within(first.digits)) {
                    lack = lack.max(self.ladder.lack([number]));
                }
            }
        }
        Ok(lack)
    }

    fn sharpen(self, mut short: Vec<&mut Vec<Number>>, first: &Rung) -> Result<(), Error> {
        let ladder = self.ladder;
        let mut rung = first;
        loop {
            for point in &mut short {
                prove_zeros(point, self.input);
            }
            short.retain(|point| ladder.lack(point.iter()) != Lack::Nothing);
            let lack = ladder.lack(short.iter().flat_map(|point| point.iter()));
            let Some(next) = ladder.after(rung, lack) else { return Ok(()) };
            rung = core::cmp::max_by_key(ladder.first(ladder.digits), next, |rung| rung.digits);
            let refined = self.without_lessons().attempt_on(&rung.as_last(), &Sharpen(&short))?;
            for (point, sharper) in short.iter_mut().zip(refined) {
                for (number, sharper) in point.iter_mut().zip(sharper) {
                    let is_better = sharper.is_zero() || number.absolute_precision() <= sharper.absolute_precision();
                    if is_better && !number.is_zero() {
                        *number = sharper;
                    }
                }
            }
        }
    }

    /// Cuts the coordinates to N digits. One at the limit of valuations is refused, unless it may well be zero.
    pub(super) fn finish_points(self, points: &mut [Solution<Number>]) -> Result<(), Error> {
        for point in points {
            for (variable, number) in point.coordinates.iter().enumerate() {
                let is_never_zero = || self.lessons.is_some_and(|lessons| lessons.zeros(variable) == Ok(0));
                if number.is_at_limit() && (number.valuation().is_some() || is_never_zero()) {
                    self.ladder.check_valuations([number])?;
                }
            }
            self.ladder.cut(&mut point.coordinates);
        }
        Ok(())
    }
}

/// The simplest point of a box, if it is proved to solve exact equations.
pub(super) fn rational_solution(balls: &[Number], equations: &Equations) -> Option<Vec<Scalar>> {
    if !equations.is_exact() {
        return None;
    }
    let guess: Vec<Scalar> = balls.iter().map(Number::guess).collect::<Option<_>>()?;
    let is_solution =
        equations.polynomials.iter().all(|polynomial| equations.vanishes_at(polynomial, &guess) == Some(true));
    is_solution.then_some(guess)
}

pub(super) fn make_blanks_zero(point: &mut [Number]) {
    for number in point {
        if number.is_blank() {
            number.make_zero();
        }
    }
}

/// Makes exact zeros of the coordinates that have no digit, if that can be proved. The box has to be Newton's own.
///
/// It then holds one solution, so it is enough to find a rational one in it. It is also enough that these zeros alone
/// solve as many equations as there are of them: the Jacobian is then block triangular, and Newton's method, which
/// converges from any point of the box, never moves them.
fn prove_zeros(point: &mut [Number], equations: &Equations) {
    if !point.iter().any(Number::is_blank) || !equations.is_exact() {
        return;
    }
    let zeros: Vec<usize> = (0..point.len()).filter(|&variable| point[variable].valuation().is_none()).collect();
    let vanishes = |monomial: &[u32]| zeros.iter().any(|&variable| monomial[variable] > 0);
    let solved = equations.polynomials.iter().filter(|polynomial| polynomial.monomials().all(vanishes)).count();
    let is_structural = equations.polynomials.len() == point.len() && solved == zeros.len();
    if is_structural || rational_solution(point, equations).is_some() {
        make_blanks_zero(point);
    }
}
