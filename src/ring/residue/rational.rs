//! Fractions of fixed width.

use core::fmt;

use crypto_bigint::U4096;
use rand_core::Rng;

use super::ResidueField;
use super::sealed::{Form, Residue};
use crate::kernel::Limbs;
use crate::ring::macros::{plain_value, ring_operators};
use crate::ring::signed::Signed;
use crate::ring::sizes::Width;
use crate::ring::zp::write_decimal;

/// A fraction in lowest terms, of two integers of at most `W` bits: a coefficient in Q((t)).
///
/// A result that does not fit is [marked](Self::is_overflow), as is all that is computed from it.
pub struct Rational<W: Width> {
    numerator: Signed<W::Single>,
    /// Zero marks an overflow.
    denominator: Signed<W::Single>,
}

impl<W: Width> Rational<W> {
    pub(crate) const OVERFLOW: Self = Self { numerator: Signed::ONE, denominator: Signed::ZERO };

    /// Whether the value was lost because it needed more than `W` bits.
    pub fn is_overflow(&self) -> bool {
        self.denominator == Signed::ZERO
    }

    pub(crate) fn new(numerator: Signed<W::Double>, denominator: Signed<W::Double>) -> Self {
        if denominator == Signed::ZERO {
            return Self::OVERFLOW;
        }
        let divisor = numerator.gcd(&denominator).with_sign_of(&denominator);
        match (numerator.divide(&divisor).narrow(), denominator.divide(&divisor).narrow()) {
            (Some(numerator), Some(denominator)) => Self { numerator, denominator },
            _ => Self::OVERFLOW,
        }
    }

    pub(crate) fn parts(&self) -> (Signed<W::Single>, Signed<W::Single>) {
        (self.numerator, self.denominator)
    }
}

plain_value!([W: Width] Rational<W>: numerator, denominator);
ring_operators! {
    [W: Width] Rational<W>, |left, right|
    add: Self::new(left.numerator.times(&right.denominator) + right.numerator.times(&left.denominator), left.denominator.times(&right.denominator)),
    sub: left + Self { numerator: -right.numerator, ..right },
    mul: Self::new(left.numerator.times(&right.numerator), left.denominator.times(&right.denominator)),
}

impl<W: Width> fmt::Display for Rational<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_overflow() {
            return write!(f, "(overflow of {} bits)", W::U32);
        }
        f.write_str(if self.numerator.is_negative() { "-" } else { "" })?;
        write_decimal(f, *self.numerator.magnitude())?;
        if self.denominator != Signed::ONE {
            f.write_str("/")?;
            write_decimal(f, *self.denominator.magnitude())?;
        }
        Ok(())
    }
}

impl<W: Width> Residue for Rational<W> {
    const IS_FINITE: bool = false;

    fn fraction(&self) -> Option<(bool, U4096, U4096)> {
        Some((self.numerator.is_negative(), *self.numerator.widen().magnitude(), *self.denominator.widen().magnitude()))
    }

    fn form(&self) -> Form {
        if self.numerator.is_negative() { Form::Negative } else { Form::Plain }
    }
}

impl<W: Width> ResidueField for Rational<W> {
    const CHARACTERISTIC: u64 = 0;
    const DEGREE: u32 = 1;
    const ZERO: Self = Self { numerator: Signed::ZERO, denominator: Signed::ONE };
    const ONE: Self = Self { numerator: Signed::ONE, denominator: Signed::ONE };
    const GENERATOR: Self = Self::ONE;

    fn from_u64(value: u64) -> Self {
        Self { numerator: Signed::from_magnitude(Limbs::from_u64(value)), denominator: Signed::ONE }
    }

    fn inverse(&self) -> Option<Self> {
        let flipped =
            Self { numerator: self.denominator.with_sign_of(&self.numerator), denominator: self.numerator.abs() };
        (*self != Self::ZERO).then_some(if self.is_overflow() { *self } else { flipped })
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_u64(rng.next_u64() % 33) - Self::from_u64(16)
    }
}

/// As words: the numerator, the denominator with its last bit flipped, and the sign. So 0 and 1 are those integers.
#[cfg(feature = "working-rings")]
impl<W: Width> Rational<W> {
    pub(crate) fn load(words: &[crypto_bigint::Word]) -> Self {
        let half = (words.len() - 1) / 2;
        let (numerator, denominator) =
            (U4096::from_low_words(&words[..half]), U4096::from_low_words(&words[half..2 * half]) ^ U4096::ONE);
        Self::from_parts(Signed::new(numerator, words[2 * half] == 1), Signed::from_magnitude(denominator))
    }

    pub(crate) fn from_parts(numerator: Signed<U4096>, denominator: Signed<U4096>) -> Self {
        numerator
            .narrow()
            .zip(denominator.narrow())
            .map_or(Self::OVERFLOW, |(numerator, denominator)| Self { numerator, denominator })
    }

    pub(crate) fn store(&self, words: &mut [crypto_bigint::Word]) {
        let half = (words.len() - 1) / 2;
        let fits = self.numerator.used_words().len().max(self.denominator.used_words().len()) <= half;
        let Self { numerator, denominator } = if fits { *self } else { Self::OVERFLOW };
        words.fill(0);
        words[..numerator.used_words().len()].copy_from_slice(numerator.used_words());
        words[half..][..denominator.used_words().len()].copy_from_slice(denominator.used_words());
        words[half] ^= 1;
        words[2 * half] = numerator.is_negative().into();
    }
}
