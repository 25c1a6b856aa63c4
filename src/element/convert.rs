//! From integers, and between precisions.

use num_traits::{FromPrimitive, Pow, float::FloatCore};

use super::{Ball, EXACT};
use crate::ring::residue::sealed::Residue as _;
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};

impl<R: TruncatedRing> Ball<R> {
    fn from_magnitude(mut magnitude: u128) -> Self {
        let mut valuation = 0;
        let mut remove = |prime: u128| {
            while magnitude != 0 && magnitude.is_multiple_of(prime) {
                (magnitude, valuation) = (magnitude / prime, valuation + 1);
            }
        };
        match R::uniformizer_kind() {
            Uniformizer::Prime(prime) | Uniformizer::Eisenstein { prime, .. } => remove(prime.into()),
            Uniformizer::LargePrime(&[low, high]) => remove(u128::from(high) << 64 | u128::from(low)),
            Uniformizer::LargePrime(_) => {}
            Uniformizer::Variable(_) => {
                magnitude = magnitude.checked_rem(R::Residue::characteristic().into()).unwrap_or(magnitude)
            }
        }
        let unit = match (R::from_u64(magnitude as u64), (magnitude >> 64) as u64) {
            _ if magnitude == 0 => return Self::ZERO,
            (low, 0) => low,
            (low, high) => R::from_u64(high) * R::from_u64(1 << 32) * R::from_u64(1 << 32) + low,
        };
        if valuation > 0 && !R::uniformizer_kind().is_prime() {
            return Self::normal(unit, 0, R::digit_capacity()) * Self::ramified_prime().pow(valuation);
        }
        Self::normal(unit, valuation, R::digit_capacity())
    }

    /// p to N significant digits, which the ring's own p lacks: π^e = −p·Σ (aᵢ/p)·πⁱ, and that sum is a unit.
    fn ramified_prime() -> Self {
        let Uniformizer::Eisenstein { prime, coefficients, .. } = R::uniformizer_kind() else { return Self::UNKNOWN };
        let mut sum = R::ZERO;
        for term in R::uniformizer_kind().eisenstein_terms() {
            let mut size = R::from_u64(term.integer.unsigned_abs() / prime).shift_up(term.pi as u32);
            for _ in 0..term.a {
                size = size * R::from_residue(R::Residue::generator());
            }
            sum = if term.integer < 0 { sum + size } else { sum - size };
        }
        Self::normal(sum.invert_unit(), coefficients.len() as i32, R::digit_capacity())
    }

    /// The same ball in a type with another number of digits, cut if it has fewer.
    ///
    /// The precision never grows: take the [`centre`](crate::CdvrElement::centre) afterwards to pad with zeros.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let third = Qp::<P7, U20>::from_fraction(1, 3).unwrap();
    /// let short: Qp<P7, U3> = third.resize();
    /// assert_eq!(short.to_string(), "5 + 4*7 + 4*7^2 + O(7^3)");
    /// ```
    ///
    /// A type for another field does not compile:
    ///
    /// ```compile_fail,E0080
    /// use cdvr::prelude::*;
    ///
    /// cdvr::eisenstein!(Real = P3, [-3, 0, 1]);
    /// cdvr::eisenstein!(Imaginary = P3, [3, 0, 1]);
    /// let _: Qpi<Imaginary, U8> = Qpi::<Real, U8>::from(3).resize();
    /// ```
    pub fn resize<S: TruncatedRing<Residue = R::Residue>>(&self) -> Ball<S> {
        const {
            assert!(R::UNIFORMIZER.is_same_field(S::UNIFORMIZER), "`resize` cannot change the field");
        }
        let (relative, source) = (self.relative.min(S::digit_capacity()), self.unit);
        let digits = (0..relative).rev().map(|place| S::from_residue(source.digit(place)));
        let unit = digits.fold(S::ZERO, |high, digit| high.shift_up(1) + digit);
        if relative == 0 {
            Ball { unit, valuation: self.valuation, relative }
        } else {
            Ball::normal(unit, self.valuation, relative)
        }
    }
}

macro_rules! from_primitives {
    ($($signed:ty, $unsigned:ty;)*) => {$(
        impl<R: TruncatedRing> From<$unsigned> for Ball<R> {
            fn from(integer: $unsigned) -> Self {
                Self::from_magnitude(integer.into())
            }
        }

        impl<R: TruncatedRing> From<$signed> for Ball<R> {
            fn from(integer: $signed) -> Self {
                let magnitude = Self::from(integer.unsigned_abs());
                if integer < 0 { -magnitude } else { magnitude }
            }
        }
    )*};
}

from_primitives!(i32, u32; i64, u64; i128, u128;);

impl<R: TruncatedRing> From<usize> for Ball<R> {
    fn from(integer: usize) -> Self {
        Self::from(integer as u64)
    }
}

impl<R: TruncatedRing> From<R> for Ball<R> {
    /// The class modulo π^N, as a ball of that absolute precision.
    fn from(class: R) -> Self {
        Self::scaled(class, 0, EXACT)
    }
}

impl<R: TruncatedRing> FromPrimitive for Ball<R> {
    fn from_i64(integer: i64) -> Option<Self> {
        Some(integer.into())
    }

    fn from_u64(integer: u64) -> Option<Self> {
        Some(integer.into())
    }

    fn from_i128(integer: i128) -> Option<Self> {
        Some(integer.into())
    }

    fn from_u128(integer: u128) -> Option<Self> {
        Some(integer.into())
    }

    /// The fraction that the float is exactly, if it has a meaning in the field.
    fn from_f64(number: f64) -> Option<Self> {
        if number == 0.0 {
            return Some(Self::ZERO);
        }
        let (mantissa, exponent, sign) = FloatCore::integer_decode(number);
        let zeros = mantissa.trailing_zeros();
        let value = Self::from(i64::from(sign) * (mantissa >> zeros) as i64)
            * Self::from(2).pow(i32::from(exponent) + zeros as i32);
        (number.is_finite() && !value.is_unknown()).then_some(value)
    }
}

#[cfg(feature = "rand")]
impl<R: TruncatedRing> rand::distr::Distribution<Ball<R>> for rand::distr::StandardUniform {
    /// As [`CdvrElement::random`](crate::CdvrElement::random).
    fn sample<G: rand::Rng + ?Sized>(&self, rng: &mut G) -> Ball<R> {
        R::random(rng).into()
    }
}
