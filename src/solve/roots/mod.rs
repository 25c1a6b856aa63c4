//! The roots in K of a polynomial in one variable.
//!
//! The search descends through discs. In each, the Newton polygon gives the size of the largest
//! roots and the residue polynomial their next digit. A simple digit is lifted by Hensel's lemma; a
//! multiple one opens a smaller disc, until the digits of the polynomial give out.

mod rational;
mod residues;

use alloc::string::ToString;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Add, Mul};

use crate::element::{Bounds, CdvrElement, EXACT, MAX_VALUATION, Residue, newton};
use crate::error::{Error, Limit, Undecided};

use crate::sort::in_order;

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

/// The roots near `centre` are those of least size of `shifted`, the polynomial at `centre + y`.
struct Disc<K> {
    centre: K,
    shifted: Vec<K>,
    count: usize,
    /// The least valuation of y.
    radius: i32,
    isolating: Option<K>,
}

/// All the roots in the field of the polynomial with these coefficients, the constant one first.
///
/// They come by increasing valuation, and then by increasing digits.
///
/// ```
/// use cdvr::prelude::*;
///
/// // (x − 1)²·(7x − 2)
/// let roots = cdvr::roots(&[-2, 11, -16, 7].map(Qp::<P7, U10>::from))?;
/// assert_eq!((roots[0].value().valuation(), roots[0].count()), (Some(-1), 1));
/// assert_eq!((roots[1].value().to_string(), roots[1].count()), ("1 + O(7^5)".into(), 2));
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// # Errors
/// [`Error::Precision`] if the leading coefficient may be zero, [`Error::PositiveDimension`] for the
/// zero polynomial, and [`Error::TooLarge`].
pub fn roots<K: CdvrElement>(coefficients: &[K]) -> Result<Vec<Root<K>>, Error> {
    let degree =
        coefficients.iter().rposition(|coefficient| !coefficient.is_exact_zero()).ok_or(Error::PositiveDimension)?;
    Limit::IdealDegree.check(degree)?;
    coefficients[degree].valuation().ok_or(Undecided::LeadingCoefficient)?;
    let whole_field = Disc {
        centre: K::ZERO,
        shifted: coefficients[..=degree].into(),
        count: degree,
        radius: -EXACT,
        isolating: None,
    };
    let (mut discs, mut roots) = (alloc::vec![whole_field], Vec::new());
    while let Some(mut disc) = discs.pop() {
        if disc.count == 0 {
            continue;
        }
        disc.shrink();
        let Some((level, residues)) = disc.residue_polynomial() else {
            let value = if disc.radius == EXACT { disc.centre } else { disc.centre.with_precision(disc.radius) };
            value.checked_div(&K::one()).ok_or(Undecided::Root)?;
            roots.push(Root {
                value,
                count: disc.count,
                isolating_disc: disc.isolating.unwrap_or(K::big_o(disc.radius)),
            });
            continue;
        };

        for (digit, count) in residues::roots(&residues).ok_or(Undecided::Root)? {
            let step = K::from_residue(digit).shifted(disc.radius);
            let centre = (disc.centre + step).centre();
            let isolating =
                disc.isolating.filter(|_| count == disc.count).unwrap_or(centre.with_precision(disc.radius + 1));
            if count == 1 && !step.is_exact_zero() {
                roots.push(Root { value: disc.centre + disc.lift(digit, level), count, isolating_disc: isolating });
            } else {
                // On the smaller disc, term k has a valuation of at least `level` + k. The terms that lie below the noise
                // of the constant one can show in no residue there, nor in any disc inside it.
                let matters =
                    |power: usize, constant: K| power <= count || level + power as i64 <= constant.ceiling().into();
                let shifted = taylor_shift(&disc.shifted, step, &matters);
                let mut smaller = Disc { centre, shifted, count, radius: disc.radius + 1, isolating: Some(isolating) };
                if count == disc.count {
                    smaller.recentre();
                }
                discs.push(smaller);
            }
        }
    }
    debug_assert!(roots.iter().map(Root::count).sum::<usize>() <= degree, "the discs of the roots are disjoint");
    Ok(in_order(&roots, |left, right| by_digits(left.value, right.value)).copied().collect())
}

/// Orders disjoint balls by valuation, and then by the first digit in which they differ.
pub(super) fn by_digits<K: CdvrElement>(left: K, right: K) -> Ordering {
    let key = |ball: K| {
        let place = (left - right).floor() - ball.floor();
        let digit = ball.digits().nth(place as usize).map(|digit| digit.to_string()).unwrap_or_default();
        (digit.len(), digit)
    };
    left.floor().cmp(&right.floor()).then_with(|| key(left).cmp(&key(right)))
}

impl<K: CdvrElement> Disc<K> {
    /// Moves the centre towards the mean of the roots, by Newton's method on a derivative. Any point of a disc is a
    /// centre of it. With this one, the digits that a cluster shares come twice as many at a time, not one by one.
    fn recentre(&mut self) {
        let Some(size) = self.centre.valuation().filter(|&size| size < self.radius) else { return };
        let step = -self.shifted[self.count - 1] / (K::from(self.count) * self.shifted[self.count]);
        if let Some(place) = step.valuation().filter(|&place| place >= self.radius && place < self.centre.ceiling()) {
            let step = step.with_precision((2 * place - size).min(self.centre.ceiling())).centre();
            (self.centre, self.shifted) = (self.centre + step, taylor_shift(&self.shifted, step, &|_, _| true));
        }
    }

    /// Moves the radius up to the Newton polygon's last slope.
    fn shrink(&mut self) {
        let top = self.shifted[self.count];
        let lower =
            self.shifted[..self.count].iter().rev().zip(1..).filter(|(coefficient, _)| !coefficient.is_exact_zero());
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
        self.shifted.iter().enumerate().map(move |(power, coefficient)| coefficient.shifted(places(power)))
    }

    /// The level that makes the polynomial primitive on the disc, and its residues, if they are known.
    fn residue_polynomial(&self) -> Option<(i64, Vec<Residue<K>>)> {
        if self.radius >= self.centre.ceiling() || self.radius.abs() >= MAX_VALUATION {
            return None;
        }
        let sizes = self.shifted.iter().zip(0..).filter_map(|(coefficient, power)| {
            Some(i64::from(coefficient.valuation()?) + power * i64::from(self.radius))
        });
        let level = sizes.min()?;
        Some((level, self.scaled(level).map(|coefficient| coefficient.residue()).collect::<Option<_>>()?))
    }

    /// The y of a simple root whose first digit is not zero.
    fn lift(&self, digit: Residue<K>, level: i64) -> K {
        let coefficients: Vec<K::Ring> = self.scaled(level).map(|coefficient| coefficient.at_scale(0)).collect();
        let precision =
            self.scaled(level).map(|coefficient| coefficient.ceiling()).fold(K::capacity() as i32, i32::min);
        // The slope is a unit, so the root is as near as the value is small.
        let mut step = |root: K| {
            let [value, slope] = value_and_slope(&coefficients, root.at_scale(0));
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

/// The first coefficients of f(`step` + y): those of the powers that matter, given the constant term.
fn taylor_shift<K: CdvrElement>(coefficients: &[K], step: K, matters: &dyn Fn(usize, K) -> bool) -> Vec<K> {
    let (mut shifted, mut done) = (coefficients.to_vec(), 0);
    while done < shifted.len() && (done == 0 || matters(done, shifted[0])) {
        for power in (done..shifted.len() - 1).rev().take_while(|_| !step.is_exact_zero()) {
            shifted[power] = shifted[power + 1].mul_add(step, shifted[power]);
        }
        done += 1;
    }
    shifted.truncate(done);
    shifted
}
