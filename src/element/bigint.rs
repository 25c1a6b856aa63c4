//! Rounding exact integers of any size.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::Residue;
use crate::element::{CdvrElement, EXACT};
use crate::ring::residue::wide_characteristic;
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};
use crate::word::from_words;

/// The representative from 0 to `modulus` − 1.
pub(crate) fn remainder(integer: &BigInt, modulus: u64) -> u64 {
    let size = (integer.magnitude() % modulus).iter_u64_digits().next().unwrap_or(0);
    if integer.is_negative() && size > 0 { modulus - size } else { size }
}

/// Splits a nonzero integer into the power of `prime` in it and the rest.
pub(crate) fn remove_factor(integer: &BigInt, prime: &BigInt) -> (u64, BigInt) {
    // Dividing by p, p², p⁴, … keeps a huge power from taking quadratic time.
    fn remove(integer: BigInt, factor: &BigInt) -> (u64, BigInt) {
        let (quotient, rest) = integer.div_rem(factor);
        if !rest.is_zero() {
            return (0, integer);
        }
        let (pairs, integer) = remove(quotient, &(factor * factor));
        let (quotient, rest) = integer.div_rem(factor);
        if rest.is_zero() { (2 * pairs + 2, quotient) } else { (2 * pairs + 1, integer) }
    }
    remove(integer.clone(), prime)
}

pub(crate) fn ring_from_integer<R: TruncatedRing>(integer: &BigInt) -> R {
    if let Some(integers) = R::INTEGERS {
        let size = (integers.write)(&crate::word::to_words(integer.magnitude()));
        return if integer.is_negative() { -size } else { size };
    }
    let mut words = integer.iter_u64_digits().rev().map(R::from_u64);
    let mut size = words.next().unwrap_or(R::ZERO);
    if words.len() > 0 {
        let radix = R::from_u64(1 << 32) * R::from_u64(1 << 32);
        size = words.fold(size, |high, low| high * radix + low);
    }
    if integer.is_negative() { -size } else { size }
}

pub(crate) fn ball_from_integer<K: CdvrElement>(integer: &BigInt) -> K {
    if let Ok(small) = i64::try_from(integer) {
        return small.into();
    }
    match (K::Ring::uniformizer_kind(), <K::Ring as TruncatedRing>::Residue::characteristic()) {
        (Uniformizer::Prime(_) | Uniformizer::LargePrime(_), _) => {
            let (valuation, unit) =
                remove_factor(integer, &from_words(wide_characteristic::<Residue<K>>().as_words()).into());
            K::from_parts(i32::try_from(valuation).unwrap_or(i32::MAX), ring_from_integer(&unit), EXACT)
        }
        (Uniformizer::Eisenstein { prime, .. }, _) => {
            let (valuation, unit) = remove_factor(integer, &prime.into());
            K::from_parts(0, ring_from_integer(&unit), EXACT)
                * K::from(prime).pow(i32::try_from(valuation).unwrap_or(i32::MAX))
        }
        (_, 0) => K::from_parts(0, ring_from_integer(integer), EXACT),
        (_, characteristic) => K::from(remainder(integer, characteristic)),
    }
}
