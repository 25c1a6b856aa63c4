//! The rational numbers, as coefficients.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::{Coefficients, Residues};
use crate::kernel::Limbs;
use crate::ring::ResidueField;
use crate::word::from_words;

/// Q, with no bound on the size: a numerator and a positive denominator, in lowest terms.
pub(crate) struct Fractions;

pub(super) fn lowest_terms(numerator: BigInt, denominator: BigInt) -> (BigInt, BigInt) {
    let common = numerator.gcd(&denominator) * denominator.signum();
    (numerator / &common, denominator / common)
}

impl Coefficients for Fractions {
    type Element = (BigInt, BigInt);

    fn integer(&self, integer: u64) -> Self::Element {
        (integer.into(), BigInt::one())
    }

    fn subtract(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        lowest_terms(&left.0 * &right.1 - &right.0 * &left.1, &left.1 * &right.1)
    }

    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        lowest_terms(&left.0 * &right.0, &left.1 * &right.1)
    }

    fn invert(&self, unit: &Self::Element) -> Self::Element {
        lowest_terms(unit.1.clone(), unit.0.clone())
    }
}

/// A rational residue, unless it has outgrown its type.
pub(crate) fn to_fraction<F: ResidueField>(residue: &F) -> Option<(BigInt, BigInt)> {
    Residues::FIELD.is_sound(residue).then_some(())?;
    let (is_negative, numerator, denominator) = residue.fraction()?;
    let size = BigInt::from(from_words(numerator.words()));
    Some((if is_negative { -size } else { size }, from_words(denominator.words()).into()))
}

/// The way back, for a fraction in lowest terms that fits.
pub(crate) fn from_fraction<F: ResidueField>((numerator, denominator): &(BigInt, BigInt)) -> Option<F> {
    let narrow = |integer: &BigInt| {
        let radix = F::from_u64(1 << 32);
        let size = integer.iter_u32_digits().rev().fold(F::ZERO, |high, low| high * radix + F::from_u64(low.into()));
        if integer.is_negative() { -size } else { size }
    };
    Some(narrow(numerator) * narrow(denominator).inverse()?).filter(|residue| Residues::FIELD.is_sound(residue))
}
