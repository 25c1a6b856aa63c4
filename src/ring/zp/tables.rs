//! The constants of Z/p^N, computed at compile time.

use crypto_bigint::{NonZero, Uint, Word};
use typenum::Unsigned;

use super::head::Head;
use super::long_division::{Places, places};
use crate::Prime;
use crate::kernel::{Limbs, Modulus};
use crate::ring::word::{invert_odd, mul_mod, pow_mod};

/// Entries for p, p², p⁴, …: enough for 2^13 − 1 digits.
const STRIDES: usize = 13;
const MAX_WORDS: usize = 72 * 64 / Word::BITS as usize;

/// The constants of one ring. For p = 2 only `modulus` and `one` have a meaning.
#[derive(Debug)]
pub struct Tables<U> {
    pub(super) modulus: Modulus<U>,
    /// R modulo p^N: the form of 1.
    pub(super) one: U,
    /// R² modulo p^N: the factor that brings an integer into Montgomery form.
    pub(super) radix_squared: U,
    pub(super) strides: [Stride<U>; STRIDES],
    /// The weights of each word, and of its bit 32, modulo the [`probe`].
    pub(super) weights: [[u64; MAX_WORDS]; 2],
    pub(super) head: Head,
}

/// The power p^(2^i), where it is below p^N.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride<U> {
    pub(super) montgomery: U,
    /// The inverse modulo R: a product by it is an exact division.
    pub(super) inverse: U,
    /// ⌊(R − 1)/power⌋: only a multiple has its product by `inverse` this small.
    pub(super) largest_quotient: U,
}

pub trait HasTables<P, N>: Limbs {
    const TABLES: &'static Tables<Self>;
    const PLACES: &'static Places<Self>;
}

impl<P: Prime, N: Unsigned, const WORDS: usize> HasTables<P, N> for Uint<WORDS> {
    #[allow(long_running_const_eval)]
    const TABLES: &'static Tables<Self> = &tables(P::VALUE, N::U32);
    #[allow(long_running_const_eval)]
    const PLACES: &'static Places<Self> = &places(P::VALUE, N::U32, &<Self as HasTables<P, N>>::TABLES.head);
}

const fn nonzero<const WORDS: usize>(value: Uint<WORDS>) -> NonZero<Uint<WORDS>> {
    value.to_nz_vartime().expect("a power of a prime is not zero")
}

const fn tables<const WORDS: usize>(prime: u64, digits: u32) -> Tables<Uint<WORDS>> {
    assert!(crate::ring::word::is_prime(prime), "the modulus must be a power of a prime");
    let unused = Stride { montgomery: Uint::ZERO, inverse: Uint::ZERO, largest_quotient: Uint::ZERO };
    let mut strides = [unused; STRIDES];
    if prime == 2 {
        let mask = Uint::MAX.shr_vartime(Uint::<WORDS>::BITS - digits);
        let modulus = Modulus { value: mask, bits: digits, is_binary: true, negated_inverse: 0 };
        let (weights, head) = ([[0; MAX_WORDS]; 2], Head::UNUSED);
        return Tables { modulus, one: Uint::ONE, radix_squared: Uint::ONE, strides, weights, head };
    }
    let value = integer_power(prime, digits);
    let (divisor, mut power, mut inverse) = (nonzero(value), Uint::from_u64(prime), invert_modulo_radix(prime));
    let mut index = 0;
    while 1 << index < digits {
        let montgomery = Uint::rem_wide_vartime((Uint::ZERO, power), &divisor);
        strides[index] =
            Stride { montgomery, inverse, largest_quotient: Uint::MAX.wrapping_div_vartime(&nonzero(power)) };
        (power, inverse, index) = (power.wrapping_square(), inverse.wrapping_square(), index + 1);
    }
    let one = Uint::rem_wide_vartime((Uint::ZERO, Uint::ONE), &divisor);
    let negated_inverse = invert_odd(prime.wrapping_pow(digits) as u128).wrapping_neg() as u64;
    Tables {
        modulus: Modulus { value, bits: value.bit_width_vartime(), is_binary: false, negated_inverse },
        one,
        radix_squared: Uint::rem_wide_vartime((Uint::ZERO, one), &divisor),
        strides,
        weights: [weights(probe(prime).0, 1), weights(probe(prime).0, (1 << 32) % probe(prime).0)],
        head: Head::new(prime, digits, Uint::<WORDS>::BITS),
    }
}

const fn integer_power<const WORDS: usize>(prime: u64, exponent: u32) -> Uint<WORDS> {
    if exponent == 0 {
        return Uint::ONE;
    }
    let square = integer_power::<WORDS>(prime, exponent / 2).wrapping_square();
    if exponent % 2 == 1 { square.wrapping_mul(&crypto_bigint::U64::from_u64(prime)) } else { square }
}

const fn invert_modulo_radix<const WORDS: usize>(prime: u64) -> Uint<WORDS> {
    let (mut inverse, mut bits) = (Uint::from_u64(invert_odd(prime as u128) as u64), 64);
    while bits < Uint::<WORDS>::BITS {
        let product = inverse.wrapping_mul(&crypto_bigint::U64::from_u64(prime));
        (inverse, bits) = (inverse.wrapping_mul(&Uint::<WORDS>::from_u64(2).wrapping_sub(&product)), 2 * bits);
    }
    inverse
}

/// The power of a prime that a valuation tries first, and its exponent: few random values are its multiples.
pub(super) const fn probe(prime: u64) -> (u64, u32) {
    let (mut power, mut digits) = (prime, 1);
    while power < 64 {
        (power, digits) = (power * prime, digits + 1);
    }
    (power, digits)
}

const fn weights(modulus: u64, first: u64) -> [u64; MAX_WORDS] {
    let (mut weights, mut index, radix) = ([first; MAX_WORDS], 1, pow_mod(2, Word::BITS as u64, modulus));
    while index < MAX_WORDS {
        (weights[index], index) = (mul_mod(weights[index - 1], radix, modulus), index + 1);
    }
    weights
}
