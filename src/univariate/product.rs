//! Products and quotients of polynomials of balls, with the precision that ball arithmetic gives each coefficient.
//!
//! The values, under one power of π, are polynomials over O_K/π^N, where the kernels and Karatsuba's method are exact.
//! The precisions follow beside them: a product c·x is known up to min(floor(c) + ceiling(x), ceiling(c) + floor(x)). A
//! coefficient that is known past the window of N digits is summed again, ball by ball.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::element::{Bounds, CdvrElement, EXACT, MAX_VALUATION, Residue};
use crate::poly::dense::{Balls, Polynomials, Truncated};
use crate::ring::TruncatedRing;
use crate::ring::residue::size;
use crate::thresholds::FLAT_PRODUCT_TERMS;

/// The terms of a sum whose precisions are compared at once. The first few mostly show the least that there can be.
const LANES: usize = 16;

/// The floor and the ceiling of each coefficient, and the least of each.
struct Profile {
    floors: Vec<i32>,
    ceilings: Vec<i32>,
    least_floor: i32,
    least_ceiling: i32,
}

impl Profile {
    fn of<'a, K: CdvrElement>(balls: impl Iterator<Item = &'a K>) -> Self {
        let mut profile = Self { floors: Vec::new(), ceilings: Vec::new(), least_floor: EXACT, least_ceiling: EXACT };
        balls.for_each(|ball| profile.push(ball));
        profile
    }

    fn push<K: CdvrElement>(&mut self, ball: &K) {
        self.floors.push(ball.floor());
        self.ceilings.push(ball.ceiling());
        (self.least_floor, self.least_ceiling) =
            (self.least_floor.min(ball.floor()), self.least_ceiling.min(ball.ceiling()));
    }

    /// The precision of the sum of these terms times those of `other` from `start` on.
    fn precision(&self, terms: Range<usize>, other: &Self, start: usize) -> i32 {
        let least_possible = (self.least_floor + other.least_ceiling).min(self.least_ceiling + other.least_floor);
        let (mut precision, mut done) = (EXACT, 0);
        while done < terms.len() && precision > least_possible {
            let count = (terms.len() - done).min(LANES + 4 * done);
            let left = self.floors[terms.start + done..][..count].iter().zip(&self.ceilings[terms.start + done..]);
            let right = other.floors[start + done..].iter().zip(&other.ceilings[start + done..]);
            precision =
                left.zip(right).map(|(left, right)| (left.0 + right.1).min(left.1 + right.0)).fold(precision, i32::min);
            done += count;
        }
        precision
    }
}

/// Whether one window suits polynomials of these lengths and least valuations. Over Q a sum may overflow where its terms
/// would not, and at the limit of valuations the balls know what to do.
fn is_flat<K: CdvrElement>(shortest: usize, floors: [i32; 2]) -> bool {
    shortest >= FLAT_PRODUCT_TERMS
        && size::<Residue<K>>() > 0
        && floors.iter().all(|floor| floor.abs() < MAX_VALUATION / 4)
}

fn values<K: CdvrElement>(balls: &[K], shift: i32) -> Vec<K::Ring> {
    balls.iter().map(|ball| ball.at_scale(shift)).collect()
}

fn value<R: TruncatedRing>(values: &[R], power: usize) -> R {
    values.get(power).copied().unwrap_or(R::ZERO)
}

fn dot<'a, K: CdvrElement>(pairs: impl Iterator<Item = (&'a K, &'a K)>) -> K {
    pairs
        .filter(|(left, right)| !left.is_exact_zero() && !right.is_exact_zero())
        .map(|(&left, &right)| left * right)
        .sum()
}

/// The coefficients of the product, up to so many.
pub(super) fn product<K: CdvrElement>(left: &[K], right: &[K], length: usize) -> Vec<K> {
    let (left, right) = (&left[..left.len().min(length)], &right[..right.len().min(length)]);
    let least = |balls: &[K]| balls.iter().map(K::floor).fold(EXACT, i32::min);
    let shifts = [least(left), least(right)];
    if !is_flat::<K>(left.len().min(right.len()), shifts) {
        let mut product = Balls::RING.product(left, right);
        product.truncate(length);
        return product;
    }
    let (first, mirror, shift) = (Profile::of(left.iter()), Profile::of(right.iter().rev()), shifts[0] + shifts[1]);
    let flat = Truncated::RING.product(&values(left, shifts[0]), &values(right, shifts[1]));
    let coefficient = |power: usize| {
        let terms = (power + 1).saturating_sub(right.len())..left.len().min(power + 1);
        let precision = first.precision(terms.clone(), &mirror, right.len() - 1 + terms.start - power);
        if precision <= shift + K::capacity() as i32 {
            K::from_parts(shift, value(&flat, power), precision)
        } else {
            dot(left[terms.clone()].iter().zip(right[..=power - terms.start].iter().rev()))
        }
    };
    (0..length.min(left.len() + right.len() - 1)).map(coefficient).collect()
}

/// The quotient and the remainder, for a divisor whose leading coefficient is not zero.
///
/// If that coefficient is also the largest, the quotient lies in the dividend's window. Its precisions are those of long
/// division, from the top down: each coefficient is one of the dividend, less a sum over those of the quotient above it.
pub(super) fn divide<K: CdvrElement>(dividend: &[K], divisor: &[K]) -> (Vec<K>, Vec<K>) {
    let (&leading, lower) = divisor.split_last().expect("the divisor is not zero");
    let (degree, length) = (lower.len(), dividend.len().saturating_sub(lower.len()));
    let (shift, scale) = (dividend.iter().map(K::floor).fold(EXACT, i32::min), leading.floor());
    if !is_flat::<K>(degree.min(length), [shift, scale]) || lower.iter().any(|ball| ball.floor() < scale) {
        return Balls::RING.divide(dividend.into(), divisor);
    }
    let (flat_quotient, flat_remainder) = Truncated::RING.divide(values(dividend, shift), &values(divisor, scale));
    let (profile, inverse) = (Profile::of(lower.iter()), leading.inv());
    // The quotient from its top down.
    let (mut mirror, mut mirror_profile) = (Vec::with_capacity(length), Profile::of::<K>([].iter()));
    let mut remainder = vec![K::ZERO; degree];
    for (power, &given) in dividend.iter().enumerate().rev() {
        let terms = (power + 1).saturating_sub(length)..degree.min(power + 1);
        let start = length - 1 + terms.start - power;
        let precision = given.ceiling().min(profile.precision(terms.clone(), &mirror_profile, start));
        let by_balls =
            (precision > shift + K::capacity() as i32).then(|| given - dot(lower[terms].iter().zip(&mirror[start..])));
        let Some(place) = power.checked_sub(degree) else {
            remainder[power] =
                by_balls.unwrap_or_else(|| K::from_parts(shift, value(&flat_remainder, power), precision));
            continue;
        };
        let coefficient = by_balls.map(|entry| entry * inverse).unwrap_or_else(|| {
            let ball = K::from_parts(shift - scale, value(&flat_quotient, place), precision - scale);
            ball.with_precision(ball.floor() + leading.relative_precision() as i32)
        });
        mirror_profile.push(&coefficient);
        mirror.push(coefficient);
    }
    mirror.reverse();
    (mirror, remainder)
}
