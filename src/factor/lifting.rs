//! Newton's method on one monic factor g of a polynomial f.
//!
//! Let f = g·h + r, and π^s be the least denominator of 1/h modulo g. The map from g to r has the Jacobian −h, so by
//! Hensel's lemma a remainder that is O(π^k) with k > 2s puts a factor within O(π^(k − s)) of g, and no other within
//! O(π^(s + 1)). From then on s stays the same, and 1/h follows g by a Newton iteration of its own.
//!
//! Where s = 0, the next remainder need not be computed. Let u·h = 1 + ε modulo g, and step by d = r·u. Then d·h − r is
//! r·ε + g·t for some t that is as small as r, so f = (g + d)·(h − t) + d·t − r·ε. That remainder is O(r²) + O(r·ε).

use alloc::vec::Vec;

use super::chain::Chain;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::linalg::matrix::Matrix;
use crate::linalg::product::sub_multiple;
use crate::poly::dense::{Polynomials, Truncated};
use crate::progress::Monitor;
use crate::ring::TruncatedRing;
use crate::thresholds::NEWTON_STEPS;

/// An integral polynomial, known modulo π^`digits`.
pub(super) struct EvenPolynomial<K: CdvrElement> {
    pub(super) coefficients: Vec<K::Ring>,
    pub(super) digits: i32,
}

/// An inverse modulo a monic polynomial: `numerator` over π^`loss`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Inverse<T> {
    pub(crate) numerator: Vec<T>,
    pub(crate) loss: i32,
    /// So many digits of it are known to be right, if it has no loss.
    pub(crate) accuracy: i32,
}

impl<T> Inverse<T> {
    pub(super) fn map<U>(&self, image: impl FnMut(&T) -> U) -> Inverse<U> {
        self.with_numerator(self.numerator.iter().map(image).collect())
    }

    pub(super) fn with_numerator<U>(&self, numerator: Vec<U>) -> Inverse<U> {
        Inverse { numerator, loss: self.loss, accuracy: self.accuracy }
    }
}

fn places(power: i64, scale: i64) -> i32 {
    (power * scale).clamp((-EXACT).into(), EXACT.into()) as i32
}

impl<K: CdvrElement> EvenPolynomial<K> {
    pub(super) const RING: Truncated<K::Ring> = Truncated::RING;

    /// The primitive polynomial whose roots are those of this one over π^`scale`.
    pub(super) fn of(polynomial: &[K], scale: i64) -> Self {
        let sizes = || polynomial.iter().zip(0..).map(|(term, power)| (term, i64::from(term.floor()) + power * scale));
        let content = sizes().filter(|term| term.0.is_nonzero()).map(|term| term.1).min().unwrap_or(0);
        let shift = |(term, power): (&K, i64)| term.shifted(places(power * scale - content, 1));
        let scaled: Vec<K> = polynomial.iter().zip(0..).map(shift).collect();
        let digits = scaled.iter().map(K::ceiling).fold(K::capacity() as i32, i32::min);
        Self { coefficients: scaled.iter().map(|term| term.at_scale(0)).collect(), digits }
    }

    /// The way back, for a monic polynomial.
    pub(super) fn unscaled(&self, scale: i64) -> Vec<K> {
        let depths = (1..self.coefficients.len() as i64).rev();
        let ball = |(&term, depth)| K::from_parts(0, term, self.digits).shifted(places(depth, scale));
        self.coefficients.iter().zip(depths).map(ball).chain([K::one()]).collect()
    }

    #[cfg(feature = "working-rings")]
    pub(super) fn holds(&self, other: &Self) -> bool {
        self.coefficients
            .iter()
            .zip(&other.coefficients)
            .all(|(&term, &other)| (term - other).valuation() as i32 >= self.digits)
    }

    /// The factor near `factor`, and its 1/h. Give that `inverse` only with a factor that has passed Hensel's test.
    pub(super) fn lift(
        &self,
        mut factor: Vec<K::Ring>,
        mut inverse: Option<Inverse<K::Ring>>,
        chain: &Chain<K::Ring>,
    ) -> Option<(Self, Inverse<K::Ring>)> {
        let mut nearest = -1;
        for _ in 0..NEWTON_STEPS {
            let (cofactor, remainder) = Self::RING.divide(self.coefficients.clone(), &factor);
            let reached = remainder.iter().map(|term| term.valuation() as i32).fold(self.digits, i32::min);
            // The chain's value sees progress that is less than a digit.
            let nearness = match inverse {
                Some(_) => i64::from(reached) * chain.ramification,
                None => chain.value(&remainder).unwrap_or(i64::MAX),
            };
            let has_stalled = nearness <= core::mem::replace(&mut nearest, nearness);
            let is_done = reached == self.digits || has_stalled;
            let was_converging = inverse.is_some();
            let cofactor = || Self::RING.remainder(cofactor, &factor);
            let mut reciprocal = match inverse.take() {
                Some(last) if is_done || last.loss == 0 && last.accuracy >= reached.min(self.digits - reached) => last,
                Some(last) => last.improved(&cofactor(), &factor),
                None => Inverse::of::<K>(&cofactor(), &factor)?,
            };
            let passes_test = reached > 2 * reciprocal.loss;
            if is_done {
                return passes_test
                    .then_some((Self { coefficients: factor, digits: reached - reciprocal.loss }, reciprocal));
            }
            let step = reciprocal.times(&remainder, &factor)?;
            factor = Self::RING.sum(factor, &step);
            // The step has moved h by as much as g.
            reciprocal.accuracy = reciprocal.accuracy.min(reached);
            if reciprocal.loss == 0 && reached + reciprocal.accuracy >= self.digits {
                return Some((Self { coefficients: factor, digits: self.digits }, reciprocal));
            }
            if passes_test || was_converging {
                (inverse, nearest) = (Some(reciprocal), i64::from(reached) * chain.ramification);
            }
        }
        None
    }
}

impl<R: TruncatedRing> Inverse<R> {
    const RING: Truncated<R> = Truncated::RING;

    /// That of a unit has its first digit, and any other as many as a linear system leaves it.
    pub(super) fn of<K: CdvrElement<Ring = R>>(element: &[R], modulus: &[R]) -> Option<Self> {
        if let Some(numerator) = Self::RING.invert_modulo_uniformizer(element, modulus) {
            return Some(Self { numerator, loss: 0, accuracy: 1 });
        }
        let degree = modulus.len() - 1;
        let (mut multiple, mut matrix) = (element.to_vec(), Matrix::zeros(degree, degree));
        multiple.resize(degree, R::ZERO);
        for column in 0..degree {
            (0..degree).for_each(|row| matrix[(row, column)] = K::from_parts(0, multiple[row], K::capacity() as i32));
            let top = core::mem::replace(&mut multiple[degree - 1], R::ZERO);
            multiple.rotate_right(1);
            sub_multiple(&mut multiple, top, &modulus[..degree]);
        }
        let smith = matrix.smith().ok()?;
        let loss = smith.condition_number()?;
        let power = Matrix::from_fn(degree, 1, |row, _| if row == 0 { K::one().shifted(loss) } else { K::ZERO });
        let numerator = smith.solve_flat(&power, Monitor::SILENT).ok()?;
        let terms = numerator.entries().iter().map(|term| if term.is_nonzero() { term.at_scale(0) } else { R::ZERO });
        Some(Self { numerator: Self::RING.trimmed(terms.collect()), loss, accuracy: 0 })
    }

    /// The inverse of `element`, with at least so many right digits. One with a loss has all that it can have.
    pub(super) fn with_accuracy(mut self, digits: u32, element: &[R], modulus: &[R]) -> Self {
        while self.loss == 0 && self.accuracy < digits.min(R::digit_capacity()) as i32 {
            self = self.improved(element, modulus);
        }
        self
    }

    /// One step of Newton's iteration towards the inverse of `element`.
    fn improved(self, element: &[R], modulus: &[R]) -> Self {
        let mut product = Self::RING.product_modulo(&self.numerator, element, modulus);
        product.iter_mut().for_each(|term| *term = term.shift_down(self.loss as u32));
        let error = Self::RING.difference(product, &[R::unity()]);
        let accuracy = error.iter().map(|term| 2 * term.valuation()).fold(R::digit_capacity(), u32::min) as i32;
        let correction = Self::RING.product_modulo(&self.numerator, &error, modulus);
        Self { numerator: Self::RING.difference(self.numerator, &correction), accuracy, ..self }
    }

    /// The product with a polynomial, if that is integral. Dividing first, where it can, keeps the last digits.
    pub(super) fn times(&self, polynomial: &[R], modulus: &[R]) -> Option<Vec<R>> {
        let content = |terms: &[R], most: u32| {
            if most == 0 { 0 } else { terms.iter().map(R::valuation).fold(most, u32::min) }
        };
        let divided = |terms: &[R], places: u32| terms.iter().map(|term| term.shift_down(places)).collect::<Vec<_>>();
        let before = content(polynomial, self.loss as u32);
        let product = Self::RING.product_modulo(&divided(polynomial, before), &self.numerator, modulus);
        let after = self.loss as u32 - before;
        (content(&product, after) == after).then(|| divided(&product, after))
    }
}
