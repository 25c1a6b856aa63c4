//! Between p-adic numbers and wide integers or fractions.

use crypto_bigint::Uint;

use super::{Ball, Bounds};
use crate::element::Qp;
use crate::kernel::Limbs;
use crate::ring::TruncatedRing;
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;

impl<P: Prime, N: Precision<P>> Qp<P, N> {
    /// The fraction in the ball whose terms are small enough to be the only such one.
    ///
    /// Apart from powers of p, both terms are at most √(p^r / 2) for r significant digits. A ball
    /// that is not near a simple fraction can still contain one of that size, so trust a result
    /// only if it is much smaller, or verify it. An inexact zero gives 0/1. `None` means that
    /// there is no such fraction, or that it does not fit `i128`.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let x = Qp::<P7, U20>::from_fraction(-22, 147).unwrap();
    /// assert_eq!(x.rational_reconstruction(), Some((-22, 147)));
    /// ```
    pub fn rational_reconstruction(&self) -> Option<(i128, i128)> {
        if !self.is_nonzero() {
            return (self.floor() > 0).then_some((0, 1));
        }
        let (is_negative, numerator, denominator) = self.reconstruct_unit()?;
        let small = |integer: N::Limbs| {
            (integer.bits_vartime() < 128)
                .then(|| u128::from(crypto_bigint::U128::from_low_words(integer.words())) as i128)
        };
        let scale = |places: i32| i128::from(P::VALUE).checked_pow(places.max(0) as u32);
        let numerator = small(numerator)?.checked_mul(scale(self.valuation)?)?;
        Some((
            if is_negative { -numerator } else { numerator },
            small(denominator)?.checked_mul(scale(-self.valuation)?)?,
        ))
    }

    pub(super) fn reconstruct_unit(&self) -> Option<(bool, N::Limbs, N::Limbs)> {
        reconstruct(
            (-Zp::<P, N>::ONE).truncate(self.relative).integer(),
            self.unit.truncate(self.relative).integer(),
            1,
        )
    }
}

/// The sign, numerator and denominator of a fraction that is `class` modulo `largest` + 1, and whose terms have squares
/// of at most that over 2^`margin`. It is Euclid's algorithm, stopped half way.
pub(crate) fn reconstruct<U: Limbs>(largest: U, class: U, margin: u32) -> Option<(bool, U, U)> {
    let bound = largest.shr_vartime(margin);
    let is_small = |integer: &U| {
        2 * integer.bits_vartime() <= bound.bits_vartime() + 1 && *integer <= bound.div_rem_vartime(integer).0
    };
    let (mut remainders, mut cofactors, mut is_negative) = ((largest, class), (U::ZERO, U::ONE), false);
    // 2^N may not fit the width, so the first step divides the modulus less one and makes up for it.
    let mut missing = U::ONE;
    while remainders.1 != U::ZERO && !is_small(&remainders.1) {
        let (quotient, rest) = remainders.0.div_rem_vartime(&remainders.1);
        remainders = (remainders.1, rest.wrapping_add(&core::mem::replace(&mut missing, U::ZERO)));
        // Most quotients have a bit or two, and a product of the full width would cost far more than those sums.
        let product = match quotient.bits_vartime() {
            bits @ ..8 => (0..bits)
                .filter(|bit| quotient.low_u64() >> bit & 1 == 1)
                .fold(U::ZERO, |sum, bit| sum.wrapping_add(&cofactors.1.shl_vartime(bit))),
            _ => quotient.wrapping_mul(&cofactors.1),
        };
        cofactors = (cofactors.1, cofactors.0.wrapping_add(&product));
        is_negative = !is_negative;
    }
    let is_found =
        remainders.1 != U::ZERO && is_small(&cofactors.1) && remainders.1.gcd_vartime(&cofactors.1) == U::ONE;
    is_found.then_some((is_negative, remainders.1, cofactors.1))
}

impl<P: Prime, N: Precision<P>, const LIMBS: usize> From<Uint<LIMBS>> for Qp<P, N> {
    fn from(mut integer: Uint<LIMBS>) -> Self {
        if integer == Uint::ZERO {
            return Self::ZERO;
        }
        let mut valuation = 0;
        while let (quotient, rest) = Limbs::div_rem_vartime(&integer, &Uint::from_u64(P::VALUE))
            && rest == Uint::ZERO
        {
            (integer, valuation) = (quotient, valuation + 1);
        }
        Ball::normal(Zp::from(integer), valuation, N::U32)
    }
}
