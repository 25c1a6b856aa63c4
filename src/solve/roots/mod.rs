//! The roots in K of a polynomial in one variable.
//!
//! The search descends through discs. In each, the Newton polygon gives the size of the largest
//! roots and the residue polynomial their next digit. A simple digit is lifted by Hensel's lemma; a
//! multiple one opens a smaller disc, until the digits of the polynomial give out.

mod rational;
pub(super) mod residues;

use alloc::string::ToString;
use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Limit, Undecided};

use crate::in_place::disc::{Disc, Root, shift_in_place};
use crate::ring::{ResidueField, TruncatedRing};
use crate::sort::in_order;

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
        shifted: coefficients[..=degree].to_vec(),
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
        let mut residues = alloc::vec![ResidueField::ZERO; disc.shifted.len()];
        let Some(level) = disc.residue_polynomial(&mut residues) else {
            roots.push(disc.cluster()?);
            continue;
        };

        for (digit, count) in residues::roots(&residues).ok_or(Undecided::Root)? {
            let step = K::from_residue(digit).shifted(disc.radius);
            let centre = (disc.centre + step).centre();
            let isolating =
                disc.isolating.filter(|_| count == disc.count).unwrap_or(centre.with_precision(disc.radius + 1));
            if count == 1 && !step.is_exact_zero() {
                let offset = disc.lift(digit, level, &mut alloc::vec![TruncatedRing::ZERO; residues.len()]);
                roots.push(Root { value: disc.centre + offset, count, isolating_disc: isolating });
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

impl<K: CdvrElement> Disc<K, Vec<K>> {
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
}

/// The first coefficients of f(`step` + y): those of the powers that matter, given the constant term.
fn taylor_shift<K: CdvrElement>(coefficients: &[K], step: K, matters: &dyn Fn(usize, K) -> bool) -> Vec<K> {
    let mut shifted = coefficients.to_vec();
    let length = shift_in_place(&mut shifted, step, matters);
    shifted.truncate(length);
    shifted
}
