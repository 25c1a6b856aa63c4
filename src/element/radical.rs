//! n-th roots of a ball.
//!
//! Let e be the valuation of p. Raising to the power p takes 1 + O(πʲ) into 1 + O(π^min(p·j, j + e)), and onto it
//! once (p − 1)·j > e. So if p divides n, the first few digits of a root have to be searched for. From there on
//! Newton's method converges, and the root has v(n) fewer digits than the radicand.

use super::{Bounds, CdvrElement, Residue, newton};
use crate::error::{Error, Limit, Undecided};
use crate::ring::ResidueField;
use crate::ring::residue::radical::{artin_schreier, by_text, root};
use crate::ring::residue::sealed::Residue as _;
use crate::ring::residue::size;

pub(super) fn nth_root<K: CdvrElement>(radicand: K, degree: u32) -> Result<K, Error> {
    Limit::IdealDegree.check(degree as usize)?;
    match (degree, radicand.valuation()) {
        (0, _) => Err(Error::OutOfDomain),
        (1, _) => Ok(radicand.checked_div(&K::one()).ok_or(Undecided::Root)?),
        _ if radicand.is_exact_zero() => Ok(radicand),
        (_, None) => Err(Undecided::Root.into()),
        (_, Some(valuation)) if valuation % degree as i32 != 0 => Err(Error::NoRoot),
        (_, Some(valuation)) => Ok(unit_root(radicand.shifted(-valuation), degree)?.shifted(valuation / degree as i32)),
    }
}

fn unit_root<K: CdvrElement>(unit: K, degree: u32) -> Result<K, Error> {
    let first = unit.residue().and_then(|residue| root(residue, degree.into())).ok_or(Error::NoRoot)?;
    if !K::from(degree).is_exact_zero() {
        return complete(K::from_residue(first), 1, unit, degree);
    }
    // In characteristic p, a p-th power has terms only at the multiples of p, and its unknown ones could be anywhere.
    let prime = Residue::<K>::characteristic();
    let stride =
        (1..).map(|count| prime.pow(count)).take_while(|power| u64::from(degree) % power == 0).last().unwrap_or(1);
    let is_power = unit.digits().zip(0u64..).all(|(digit, place)| place % stride == 0 || digit == ResidueField::ZERO);
    Err(if is_power { Undecided::Root.into() } else { Error::NoRoot })
}

/// The first root that has so many digits in common with `start`.
fn complete<K: CdvrElement>(start: K, digits: i32, unit: K, degree: u32) -> Result<K, Error> {
    let (prime, loss) = (Residue::<K>::characteristic(), K::from(degree).floor());
    let ramification = if loss > 0 { K::from(prime).floor() } else { 0 };
    let reach =
        (0..loss / ramification.max(1)).fold(digits, |reach, _| (prime as i32 * reach).min(reach + ramification));
    let error = unit / start.pow(degree as i32) - K::one();
    if error.floor() < reach {
        return Err(if error.is_nonzero() { Error::NoRoot } else { Undecided::Root.into() });
    }
    if loss == 0 || (prime as i32 - 1) * digits > ramification {
        let start = if size::<Residue<K>>() > 0 { approach(start, unit, degree) } else { start };
        if loss == 0 && size::<Residue<K>>() > 0 {
            // A power that p does not divide keeps distances.
            return Ok(start.with_precision((start.pow(degree as i32) - unit).floor()));
        }
        return Ok(newton::iterate(start, &mut |root| {
            let lower = root.pow(degree as i32 - 1);
            (lower * root - unit) / (K::from(degree) * lower)
        }));
    }
    let with_digit = |digit| complete(start + K::from_residue(digit).shifted(digits), digits + 1, unit, degree);
    if Residue::<K>::polynomial().is_empty() {
        let outcomes = (0..prime).map(|digit| with_digit(ResidueField::from_u64(digit)));
        return outcomes.into_iter().find(|outcome| *outcome != Err(Error::NoRoot)).unwrap_or(Err(Error::NoRoot));
    }
    // An unramified field needs a search only at p = 2, where (1 + 2d)ⁿ = 1 + 2^(v(n) + 1)·(d² + d) + ….
    let constant = error.shifted(-reach).residue().ok_or(Undecided::Root)?;
    let (ratio, first) = (artin_schreier(constant).ok_or(Error::NoRoot)?, start.residue().ok_or(Undecided::Root)?);
    with_digit(core::cmp::min_by_key(ratio * first, ratio * first + first, by_text))
}

/// A point near the root, from one at which Newton's method converges. The method runs on the inverse y of the root, whose
/// step y·(u·yⁿ − 1)/n needs no division.
fn approach<K: CdvrElement>(start: K, unit: K, degree: u32) -> K {
    let reciprocal = K::from(degree).inv();
    let unit = unit.point();
    let mut inverse = start.inv();
    // Each step doubles the digits.
    for _ in 0..u32::BITS {
        let root = unit * inverse.pow(degree as i32 - 1);
        let error = root * inverse - K::one();
        if !error.is_nonzero() {
            return root.point();
        }
        inverse = (inverse - inverse * error * reciprocal).point();
    }
    start
}
