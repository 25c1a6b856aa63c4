//! The constants of Z/p^N, computed at compile time.

use core::marker::PhantomData;

use crypto_bigint::{NonZero, Uint, Word};
use typenum::Unsigned;

use super::head::Head;
use crate::kernel::{Limbs, Modulus};
use crate::ring::prime::Prime;
use crate::word::{invert_odd, mul_mod, pow_mod};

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
}

impl<P: Prime, N: Unsigned, const WORDS: usize> HasTables<P, N> for Uint<WORDS> {
    const TABLES: &'static Tables<Self> = &{
        assert!(crate::word::is_prime(P::VALUE), "the modulus must be a power of a prime");
        if P::VALUE == 2 { binary_tables(N::U32) } else { Parts::<P, N, WORDS>::odd_tables() }
    };
}

const fn binary_tables<const WORDS: usize>(digits: u32) -> Tables<Uint<WORDS>> {
    let mask = Uint::MAX.shr_vartime(Uint::<WORDS>::BITS - digits);
    let modulus = Modulus { value: mask, bits: digits, is_binary: true, negated_inverse: 0 };
    let (strides, weights) = ([Stride::UNUSED; STRIDES], [[0; MAX_WORDS]; 2]);
    Tables { modulus, one: Uint::ONE, radix_squared: Uint::ONE, strides, weights, head: Head::UNUSED }
}

impl<const WORDS: usize> Stride<Uint<WORDS>> {
    const UNUSED: Self = Self { montgomery: Uint::ZERO, inverse: Uint::ZERO, largest_quotient: Uint::ZERO };
}

/// The long computations, each in a constant of its own. The compiler limits the steps of one
/// constant, and only the crate that names the ring could lift that limit.
struct Parts<P, N, const WORDS: usize, const INDEX: usize = 0>(PhantomData<(P, N)>);

impl<P: Prime, N: Unsigned, const WORDS: usize> Parts<P, N, WORDS> {
    /// For p = 2 nothing is computed.
    const DIGITS: u32 = if P::VALUE == 2 { 0 } else { N::U32 };
    const MODULUS: NonZero<Uint<WORDS>> = nonzero(integer_power(P::VALUE, Self::DIGITS));
    const INVERSE: Uint<WORDS> = if P::VALUE == 2 { Uint::ZERO } else { invert_modulo_radix(P::VALUE) };
    const POWERS: [Uint<WORDS>; STRIDES] = squares(Uint::from_u64(P::VALUE), Self::DIGITS);
    const INVERSES: [Uint<WORDS>; STRIDES] = squares(Self::INVERSE, Self::DIGITS);

    const fn odd_tables() -> Tables<Uint<WORDS>> {
        macro_rules! strides {
            ($($index:literal)*) => { [$(Parts::<P, N, WORDS, $index>::STRIDE),*] };
        }
        let (value, (probe, _)) = (*Self::MODULUS.as_ref(), probe(P::VALUE));
        let one = Uint::rem_wide_vartime((Uint::ZERO, Uint::ONE), &Self::MODULUS);
        let negated_inverse = invert_odd(P::VALUE.wrapping_pow(N::U32) as u128).wrapping_neg() as u64;
        Tables {
            modulus: Modulus { value, bits: value.bit_width_vartime(), is_binary: false, negated_inverse },
            one,
            radix_squared: Uint::rem_wide_vartime((Uint::ZERO, one), &Self::MODULUS),
            strides: strides!(0 1 2 3 4 5 6 7 8 9 10 11 12),
            weights: [weights(probe, 1), weights(probe, (1 << 32) % probe)],
            head: Head::new(P::VALUE, N::U32, Uint::<WORDS>::BITS),
        }
    }
}

impl<P: Prime, N: Unsigned, const WORDS: usize, const INDEX: usize> Parts<P, N, WORDS, INDEX> {
    const STRIDE: Stride<Uint<WORDS>> = if 1 << INDEX < Parts::<P, N, WORDS>::DIGITS {
        let power = Parts::<P, N, WORDS>::POWERS[INDEX];
        Stride {
            montgomery: Uint::rem_wide_vartime((Uint::ZERO, power), &Parts::<P, N, WORDS>::MODULUS),
            inverse: Parts::<P, N, WORDS>::INVERSES[INDEX],
            largest_quotient: Uint::MAX.wrapping_div_vartime(&nonzero(power)),
        }
    } else {
        Stride::UNUSED
    };
}

pub(super) const fn nonzero<const WORDS: usize>(value: Uint<WORDS>) -> NonZero<Uint<WORDS>> {
    value.to_nz_vartime().expect("a power of a prime is not zero")
}

/// `first` to the powers 1, 2, 4, … that are below `limit`.
const fn squares<const WORDS: usize>(first: Uint<WORDS>, limit: u32) -> [Uint<WORDS>; STRIDES] {
    let (mut squares, mut index) = ([first; STRIDES], 1);
    while 1 << index < limit {
        (squares[index], index) = (squares[index - 1].wrapping_square(), index + 1);
    }
    squares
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
