//! Newton's method on the equations themselves, with Hensel's lemma as its certificate.
//!
//! Between two points of a box B, F changes by a matrix of slopes times their difference. If every
//! such matrix S is invertible and S⁻¹·F(c) lies strictly inside B for the centre c, then
//! x ↦ c − S⁻¹·F(c) is a contraction of B. So B holds exactly one solution, for every input.

use alloc::vec::Vec;

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::uneven::keep_sharper;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::progress::Monitor;
use crate::thresholds::NEWTON_STEPS;

const MAX_BOXES: usize = 4;

/// As many of the equations as there are variables.
pub(crate) struct Square<'a, K> {
    equations: Vec<&'a Polynomial<K>>,
    /// The largest exponent of each variable.
    degrees: Vec<u32>,
}

impl<'a, K: CdvrElement> Square<'a, K> {
    /// The equations that are best conditioned at a point.
    pub(crate) fn choose(equations: &'a [Polynomial<K>], point: &[K]) -> Result<Self, Error> {
        let degree = |variable: usize| {
            equations.iter().flat_map(Polynomial::terms).map(|term| term.0[variable]).max().unwrap_or(0)
        };
        let mut square =
            Self { equations: equations.iter().collect(), degrees: (0..point.len()).map(degree).collect() };
        if equations.len() > point.len() {
            let smith = square.slopes(&centres(point)).balanced(Options::new())?;
            square.equations = smith.view().pivot_rows().map(|row| &equations[row]).collect();
        }
        if square.equations.len() == point.len() { Ok(square) } else { Err(Undecided::Rank.into()) }
    }

    fn powers(&self, point: &[K]) -> Vec<Vec<K>> {
        let powers = |(&base, &degree): (&K, &u32)| {
            core::iter::successors(Some(K::one()), |&power| Some(power * base)).take(degree as usize + 1).collect()
        };
        point.iter().zip(&self.degrees).map(powers).collect()
    }

    fn values(&self, point: &[K]) -> Matrix<K> {
        let powers = self.powers(point);
        let term = |(monomial, coefficient): (&[u32], K)| {
            factors(monomial).fold(coefficient, |product, (variable, power)| product * powers[variable][power])
        };
        Matrix::from_fn(self.equations.len(), 1, |row, _| self.equations[row].terms().map(term).sum())
    }

    /// Encloses the slopes between any two points of a box.
    fn slopes(&self, balls: &[K]) -> Matrix<K> {
        let powers = self.powers(balls);
        // The slope of xᵏ is a sum of k products. Their errors do not cancel when p divides k.
        let slopes_of_powers = |(powers, &ball): (&Vec<K>, &K)| {
            let slope = |power: usize| match power {
                0 | 1 => K::one(),
                _ if ball.is_exact_zero() => K::ZERO,
                _ => (K::from(power) * ball).with_precision(ball.ceiling()) * powers[power - 2],
            };
            (0..powers.len()).map(slope).collect::<Vec<_>>()
        };
        let derivatives: Vec<_> = powers.iter().zip(balls).map(slopes_of_powers).collect();
        let mut slopes = Matrix::zeros(self.equations.len(), balls.len());
        for (row, (monomial, coefficient)) in
            self.equations.iter().enumerate().flat_map(|(row, equation)| equation.terms().map(move |term| (row, term)))
        {
            for (column, _) in factors(monomial) {
                let factor = |(variable, power): (usize, usize)| {
                    if variable == column {
                        (power > 1).then(|| derivatives[variable][power])
                    } else {
                        Some(powers[variable][power])
                    }
                };
                slopes[(row, column)] += factors(monomial).filter_map(factor).fold(coefficient, K::mul);
            }
        }
        slopes
    }

    /// The inverse is formed because its entries magnify each equation's error separately. But it has one precision
    /// for a whole row, which drowns a coordinate or an equation far smaller than the others. Elimination on the
    /// balls themselves does not, and both results hold.
    fn step(&self, balls: &[K], values: &Matrix<K>) -> Result<Matrix<K>, Error> {
        let slopes = self.slopes(balls);
        let flat =
            slopes.balanced(Options::new())?.inverse(Monitor::SILENT).and_then(|inverse| inverse.product(values));
        let is_sharp = |(step, ball): (&K, &K)| {
            step.is_nonzero() && step.relative_precision() > K::capacity() / 2
                || ball.is_nonzero() && step.ceiling() - ball.floor() >= K::capacity() as i32
        };
        if flat.as_ref().is_ok_and(|step| step.entries().iter().zip(balls).all(is_sharp)) {
            return flat;
        }
        match (flat, slopes.solve_on_balls(values, true).map(|direct| direct.solution)) {
            (Ok(mut flat), Some(direct)) => {
                keep_sharper(flat.entries_mut(), direct.entries());
                Ok(flat)
            }
            (Err(_), Some(direct)) => Ok(direct),
            (Err(Error::Singular), None) => Err(Undecided::Rank.into()),
            (flat, None) => flat,
        }
    }

    /// Whether the box is too small to hold two solutions.
    pub(crate) fn separates(&self, balls: &[K]) -> Result<bool, Error> {
        Ok(self.slopes(balls).rank()?.0 == balls.len())
    }

    /// The solution that Newton's method reaches from a point, in balls that are proved to hold it.
    pub(crate) fn refine(&self, start: &[K]) -> Result<Vec<K>, Error> {
        let mut point = centres(start);
        for _ in 0..NEWTON_STEPS {
            let values = self.values(&point);
            let step = self.step(&point, &values)?;
            if !step
                .entries()
                .iter()
                .zip(&point)
                .any(|(step, coordinate)| step.is_nonzero() && step.floor() < coordinate.ceiling())
            {
                return self.certify(&point, &values, step);
            }
            point
                .iter_mut()
                .zip(step.entries())
                .for_each(|(coordinate, &step)| *coordinate = (*coordinate - step).point());
        }
        Err(Undecided::Root.into())
    }

    /// Tries a box just wider than the step. The step over that box is less precise, so it may take another.
    fn certify(&self, centre: &[K], values: &Matrix<K>, mut step: Matrix<K>) -> Result<Vec<K>, Error> {
        let mut balls = centre.to_vec();
        for _ in 0..MAX_BOXES {
            for (ball, step) in balls.iter_mut().zip(step.entries()) {
                *ball = ball.with_precision(step.floor() - 1);
            }
            step = self.step(&balls, values)?;
            if step.entries().iter().zip(&balls).all(|(step, ball)| step.floor() > ball.ceiling()) {
                return Ok(centre.iter().zip(step.entries()).map(|(&coordinate, &step)| coordinate - step).collect());
            }
        }
        Err(Undecided::Root.into())
    }
}

fn centres<K: CdvrElement>(balls: &[K]) -> Vec<K> {
    balls.iter().map(K::centre).collect()
}

fn factors(monomial: &[u32]) -> impl Iterator<Item = (usize, usize)> {
    monomial.iter().enumerate().filter(|&(_, &power)| power > 0).map(|(variable, &power)| (variable, power as usize))
}
