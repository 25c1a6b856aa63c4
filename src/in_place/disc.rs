//! A disc in the search for the roots of a polynomial.

use core::ops::{Add, Mul};

use crate::element::{Bounds, CdvrElement, EXACT, MAX_VALUATION, Residue, newton};
use crate::error::{Error, Undecided};

/// A root of a polynomial, or a cluster of roots that the precision cannot tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Root<K> {
    pub(crate) value: K,
    pub(crate) count: usize,
    /// A disc around the value that holds no other root, in any extension of the field.
    pub(crate) isolating_disc: K,
}

impl<K: Clone> Root<K> {
    /// A ball that holds the root, or every root of the cluster that lies in the field.
    pub fn value(&self) -> K {
        self.value.clone()
    }

    /// 1 for a simple root, which is then proved to lie in the field. For a cluster, the number of
    /// its roots over the algebraic closure, with their multiplicities.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// No root: the filling of an array that roots are to be written to.
impl<K: Default> Default for Root<K> {
    fn default() -> Self {
        Self { value: K::default(), count: 0, isolating_disc: K::default() }
    }
}

/// The roots near `centre` are those of least size of `shifted`, the polynomial at `centre + y`.
pub(crate) struct Disc<K, S> {
    pub(crate) centre: K,
    pub(crate) shifted: S,
    pub(crate) count: usize,
    /// The least valuation of y.
    pub(crate) radius: i32,
    pub(crate) isolating: Option<K>,
}

impl<K: CdvrElement, S: AsRef<[K]>> Disc<K, S> {
    /// Moves the radius up to the Newton polygon's last slope.
    pub(crate) fn shrink(&mut self) {
        let top = self.shifted.as_ref()[self.count];
        let lower = self.shifted.as_ref()[..self.count]
            .iter()
            .rev()
            .zip(1..)
            .filter(|(coefficient, _)| !coefficient.is_exact_zero());
        let slopes = lower.map(|(coefficient, distance)| -(top.floor() - coefficient.floor()).div_euclid(distance));
        if top.is_nonzero() {
            self.radius = self.radius.max(slopes.fold(EXACT, i32::min));
        }
    }

    /// The coefficients for y = π^radius · z, divided by π^`level`.
    fn scaled(&self, level: i64) -> impl DoubleEndedIterator<Item = K> + Clone {
        let places = move |power: usize| {
            (power as i64 * i64::from(self.radius) - level).clamp((-EXACT).into(), EXACT.into()) as i32
        };
        self.shifted.as_ref().iter().enumerate().map(move |(power, coefficient)| coefficient.shifted(places(power)))
    }

    /// The level that makes the polynomial primitive on the disc, if its residues are known. It writes those.
    pub(crate) fn residue_polynomial(&self, residues: &mut [Residue<K>]) -> Option<i64> {
        if self.radius >= self.centre.ceiling() || self.radius.abs() >= MAX_VALUATION {
            return None;
        }
        let sizes = self.shifted.as_ref().iter().zip(0..).filter_map(|(coefficient, power)| {
            Some(i64::from(coefficient.valuation()?) + power * i64::from(self.radius))
        });
        let level = sizes.min()?;
        for (residue, coefficient) in residues.iter_mut().zip(self.scaled(level)) {
            *residue = coefficient.residue()?;
        }
        Some(level)
    }

    /// All its roots as one ball, once they can be parted no further.
    pub(crate) fn cluster(&self) -> Result<Root<K>, Error> {
        let value = if self.radius == EXACT { self.centre } else { self.centre.with_precision(self.radius) };
        value.checked_div(&K::one()).ok_or(Undecided::Root)?;
        Ok(Root { value, count: self.count, isolating_disc: self.isolating.unwrap_or(K::big_o(self.radius)) })
    }

    /// The y of a simple root whose first digit is not zero. `coefficients` is scratch, as long as the polynomial.
    pub(crate) fn lift(&self, digit: Residue<K>, level: i64, coefficients: &mut [K::Ring]) -> K {
        for (value, coefficient) in coefficients.iter_mut().zip(self.scaled(level)) {
            *value = coefficient.at_scale(0);
        }
        let precision =
            self.scaled(level).map(|coefficient| coefficient.ceiling()).fold(K::capacity() as i32, i32::min);
        // The slope is a unit, so the root is as near as the value is small.
        let mut step = |root: K| {
            let [value, slope] = value_and_slope(coefficients, root.at_scale(0));
            // A step only doubles the right digits, and over Q the wrong ones would be long fractions.
            let value = K::from_parts(0, value, precision);
            value / K::from_parts(0, slope, precision.min(value.floor().max(1)))
        };
        newton::iterate(K::from_residue(digit), &mut step).shifted(self.radius)
    }
}

/// The value and the derivative at a point, of a polynomial that is not constant.
pub(crate) fn value_and_slope<T: Copy + Add<Output = T> + Mul<Output = T>>(coefficients: &[T], point: T) -> [T; 2] {
    let [lower @ .., next, top] = coefficients else { unreachable!("the polynomial is not constant") };
    lower
        .iter()
        .rfold([*top * point + *next, *top], |[value, slope], &term| [value * point + term, slope * point + value])
}

/// Turns f(y) into f(`step` + y), as far as the powers matter, given the constant term. Returns how many do.
pub(crate) fn shift_in_place<K: CdvrElement>(shifted: &mut [K], step: K, matters: &dyn Fn(usize, K) -> bool) -> usize {
    let mut done = 0;
    while done < shifted.len() && (done == 0 || matters(done, shifted[0])) {
        if !step.is_exact_zero() {
            for power in (done..shifted.len() - 1).rev() {
                shifted[power] = shifted[power + 1].mul_add(step, shifted[power]);
            }
        }
        done += 1;
    }
    done
}
