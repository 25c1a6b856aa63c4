//! Fractions of fixed width.

use core::fmt;

use crypto_bigint::U4096;
use rand_core::Rng;

use super::ResidueField;
use super::sealed::{Form, Residue};
use crate::kernel::Limbs;
use crate::ring::macros::{plain_value, ring_operators};
use crate::ring::signed::{Integer, Signed};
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
        self.denominator.is_zero()
    }

    /// The denominator is not negative.
    pub(crate) fn new(mut numerator: Signed<W::Double>, mut denominator: Signed<W::Double>) -> Self {
        if denominator.is_zero() {
            return Self::OVERFLOW;
        }
        let mut spare = Signed::ZERO;
        let mut common = denominator;
        common.keep_common_factor(numerator.view(), &mut spare);
        numerator.divide(common.view(), &mut spare);
        denominator.divide(common.view(), &mut spare);
        Self::from_parts(numerator, denominator)
    }

    /// A fraction that is in lowest terms.
    pub(crate) fn from_parts<U: Limbs>(numerator: Signed<U>, denominator: Signed<U>) -> Self {
        match (numerator.narrow(), denominator.narrow()) {
            (Some(numerator), Some(denominator)) => Self { numerator, denominator },
            _ => Self::OVERFLOW,
        }
    }

    fn sum(&self, other: &Self) -> Self {
        let [numerator, denominator] = self.parts();
        let [other_numerator, other_denominator] = other.parts();
        Self::new(
            Signed::dot([[numerator, other_denominator], [other_numerator, denominator]]),
            Signed::dot([[denominator, other_denominator]]),
        )
    }

    fn product(&self, other: &Self) -> Self {
        let [numerator, denominator] = self.parts();
        let [other_numerator, other_denominator] = other.parts();
        Self::new(Signed::dot([[numerator, other_numerator]]), Signed::dot([[denominator, other_denominator]]))
    }

    pub(crate) fn parts(&self) -> [Integer<'_>; 2] {
        [self.numerator.view(), self.denominator.view()]
    }
}

plain_value!([W: Width] Rational<W>: numerator, denominator);
ring_operators! {
    [W: Width] Rational<W>, |left, right|
    add: left.sum(&right),
    sub: left.sum(&Self { numerator: Signed::of(-right.numerator.view()), ..right }),
    mul: left.product(&right),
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
        let [numerator, denominator] = self.parts().map(|integer| U4096::from_low_words(integer.words));
        Some((self.numerator.is_negative(), numerator, denominator))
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
        Self { numerator: Signed::new(Limbs::from_u64(value), false), denominator: Signed::ONE }
    }

    fn inverse(&self) -> Option<Self> {
        let flipped = Self {
            numerator: self.denominator.with_sign(self.numerator.is_negative()),
            denominator: self.numerator.with_sign(false),
        };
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
        Self::from_parts(Signed::new(numerator, words[2 * half] == 1), Signed::new(denominator, false))
    }

    pub(crate) fn store(&self, words: &mut [crypto_bigint::Word]) {
        let half = (words.len() - 1) / 2;
        let fits = self.parts().iter().all(|integer| integer.words.len() <= half);
        let [numerator, denominator] = if fits { self.parts() } else { [Integer::ONE, Integer::ZERO] };
        words.fill(0);
        words[..numerator.words.len()].copy_from_slice(numerator.words);
        words[half..][..denominator.words.len()].copy_from_slice(denominator.words);
        words[half] ^= 1;
        words[2 * half] = numerator.is_negative.into();
    }
}
