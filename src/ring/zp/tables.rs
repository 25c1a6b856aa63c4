//! The constants of Z/p^N, computed at compile time or, by the same functions, at run time.

use core::marker::PhantomData;

use crypto_bigint::{NonZero, U64, Uint, Word};
use typenum::Unsigned;

use super::head::Head;
use crate::kernel::{Limbs, Modulus};
use crate::ring::prime::Prime;
use crate::word::{from_u64_words, invert_odd, mul_mod, pow_mod};

/// Entries for p, p², p⁴, …: enough for 2^13 − 1 digits.
const STRIDES: usize = 13;
const MAX_WORDS: usize = 72 * 64 / Word::BITS as usize;

/// The constants of one ring. For p = 2 only the first five have a meaning, and for a large prime the last two have none.
#[derive(Debug)]
pub struct Tables<U> {
    /// The prime, if a word holds it.
    pub(in crate::ring) prime: Option<u64>,
    pub(in crate::ring) digits: u32,
    pub(in crate::ring) modulus: Modulus<U>,
    /// R modulo p^N: the form of 1.
    pub(in crate::ring) one: U,
    /// R² modulo p^N: the factor that brings an integer into Montgomery form.
    pub(super) radix_squared: U,
    pub(super) strides: [Stride<U>; STRIDES],
    pub(super) probe: Probe,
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

/// The power of the prime that a valuation tries first: few random values are its multiples.
#[derive(Debug)]
pub(super) struct Probe {
    pub(super) power: u64,
    pub(super) digits: u32,
    /// Modulo 2^64.
    pub(super) inverse_of_prime: u64,
    /// As in a [`Stride`], for p, p², … and one word.
    pub(super) largest_quotients: [u64; 4],
    /// The weights of each word, and of its bit 32, modulo the power.
    pub(super) weights: [[u64; MAX_WORDS]; 2],
}

/// A prime of any size, as a type.
pub trait PrimeWords {
    const WORDS: &'static [u64];
}

impl<P: Prime> PrimeWords for P {
    const WORDS: &'static [u64] = {
        assert!(crate::word::is_prime(P::VALUE), "the modulus must be a power of a prime");
        &[P::VALUE]
    };
}

pub trait HasTables<P, N>: Limbs {
    const TABLES: &'static Tables<Self>;
}

impl<P: PrimeWords, N: Unsigned, const WORDS: usize> HasTables<P, N> for Uint<WORDS> {
    const TABLES: &'static Tables<Self> = &Parts::<P, N, WORDS>::tables();
}

/// The long computations, each in a constant of its own. The compiler limits the steps of one
/// constant, and only the crate that names the ring could lift that limit.
struct Parts<P, N, const WORDS: usize, const INDEX: usize = 0>(PhantomData<(P, N)>);

impl<P: PrimeWords, N: Unsigned, const WORDS: usize> Parts<P, N, WORDS> {
    const DIGITS: u32 = odd_digits(P::WORDS, N::U32);
    const MODULUS: Uint<WORDS> = integer_power(P::WORDS, Self::DIGITS);
    const INVERSE: Uint<WORDS> = invert_modulo_radix(P::WORDS);
    const POWERS: [Uint<WORDS>; STRIDES] = squares(from_u64_words(P::WORDS), Self::DIGITS);
    const INVERSES: [Uint<WORDS>; STRIDES] = squares(Self::INVERSE, Self::DIGITS);

    const fn tables() -> Tables<Uint<WORDS>> {
        macro_rules! strides {
            ($($index:literal)*) => { [$(Parts::<P, N, WORDS, $index>::STRIDE),*] };
        }
        Tables::assemble(P::WORDS, N::U32, Self::MODULUS, strides!(0 1 2 3 4 5 6 7 8 9 10 11 12))
    }
}

impl<P: PrimeWords, N: Unsigned, const WORDS: usize, const INDEX: usize> Parts<P, N, WORDS, INDEX> {
    const STRIDE: Stride<Uint<WORDS>> = Stride::new(
        1 << INDEX < Parts::<P, N, WORDS>::DIGITS,
        Parts::<P, N, WORDS>::POWERS[INDEX],
        Parts::<P, N, WORDS>::INVERSES[INDEX],
        Parts::<P, N, WORDS>::MODULUS,
    );
}

impl<const WORDS: usize> Tables<Uint<WORDS>> {
    #[cfg(feature = "working-rings")]
    pub(in crate::ring) fn new(prime: &[u64], all_digits: u32) -> Self {
        let digits = odd_digits(prime, all_digits);
        let modulus = integer_power(prime, digits);
        let (powers, inverses) = (squares(from_u64_words(prime), digits), squares(invert_modulo_radix(prime), digits));
        let strides =
            core::array::from_fn(|index| Stride::new(1 << index < digits, powers[index], inverses[index], modulus));
        Self::assemble(prime, all_digits, modulus, strides)
    }

    const fn assemble(words: &[u64], digits: u32, value: Uint<WORDS>, strides: [Stride<Uint<WORDS>>; STRIDES]) -> Self {
        let prime = if let [prime] = *words { Some(prime) } else { None };
        let (probe, head) = match prime {
            None | Some(2) => (Probe::new(3, 0), Head::UNUSED),
            Some(prime) => (Probe::new(prime, digits), Head::new(prime, digits, Uint::<WORDS>::BITS)),
        };
        if let Some(2) = prime {
            let mask = Uint::MAX.shr_vartime(Uint::<WORDS>::BITS - digits);
            let modulus = Modulus { value: mask, bits: digits, is_binary: true, negated_inverse: 0 };
            return Self { prime, digits, modulus, one: Uint::ONE, radix_squared: Uint::ONE, strides, probe, head };
        }
        let one = Uint::rem_wide_vartime((Uint::ZERO, Uint::ONE), &nonzero(value));
        let radix_squared = Uint::rem_wide_vartime((Uint::ZERO, one), &nonzero(value));
        let negated_inverse = invert_odd(words[0].wrapping_pow(digits) as u128).wrapping_neg() as u64;
        let modulus = Modulus { value, bits: value.bit_width_vartime(), is_binary: false, negated_inverse };
        Self { prime, digits, modulus, one, radix_squared, strides, probe, head }
    }
}

impl<const WORDS: usize> Stride<Uint<WORDS>> {
    #[inline(never)]
    const fn new(is_used: bool, power: Uint<WORDS>, inverse: Uint<WORDS>, modulus: Uint<WORDS>) -> Self {
        if !is_used {
            return Self { montgomery: Uint::ZERO, inverse: Uint::ZERO, largest_quotient: Uint::ZERO };
        }
        let montgomery = Uint::rem_wide_vartime((Uint::ZERO, power), &nonzero(modulus));
        Self { montgomery, inverse, largest_quotient: Uint::MAX.wrapping_div_vartime(&nonzero(power)) }
    }
}

impl Probe {
    const fn new(prime: u64, most_digits: u32) -> Self {
        let (mut power, mut digits, mut largest_quotients) = (1, 0, [0; 4]);
        while power < 64 && digits < most_digits {
            power *= prime;
            largest_quotients[digits as usize] = u64::MAX / power;
            digits += 1;
        }
        let weights = [weights(power, 1), weights(power, (1 << 32) % power)];
        Self { power, digits, inverse_of_prime: invert_odd(prime as u128) as u64, largest_quotients, weights }
    }
}

/// For p = 2 no power is computed.
const fn odd_digits(prime: &[u64], digits: u32) -> u32 {
    if let [2] = prime { 0 } else { digits }
}

const fn nonzero<const WORDS: usize>(value: Uint<WORDS>) -> NonZero<Uint<WORDS>> {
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

/// A word at a time, which for a short prime takes few steps.
const fn times_prime<const WORDS: usize>(value: &Uint<WORDS>, prime: &[u64]) -> Uint<WORDS> {
    let [low, high @ ..] = prime else { return Uint::ZERO };
    let product = value.wrapping_mul(&U64::from_u64(*low));
    if high.is_empty() { product } else { product.wrapping_add(&times_prime(value, high).unbounded_shl_vartime(64)) }
}

const fn integer_power<const WORDS: usize>(prime: &[u64], exponent: u32) -> Uint<WORDS> {
    if exponent == 0 {
        return Uint::ONE;
    }
    let square = integer_power::<WORDS>(prime, exponent / 2).wrapping_square();
    if exponent % 2 == 1 { times_prime(&square, prime) } else { square }
}

const fn invert_modulo_radix<const WORDS: usize>(prime: &[u64]) -> Uint<WORDS> {
    let (mut inverse, mut bits) = (Uint::from_u64(invert_odd(prime[0] as u128 | 1) as u64), 64);
    while bits < Uint::<WORDS>::BITS && prime[0] != 2 {
        let correction = Uint::<WORDS>::from_u64(2).wrapping_sub(&times_prime(&inverse, prime));
        (inverse, bits) = (inverse.wrapping_mul(&correction), 2 * bits);
    }
    inverse
}

const fn weights(modulus: u64, first: u64) -> [u64; MAX_WORDS] {
    let (mut weights, mut index, radix) = ([first; MAX_WORDS], 1, pow_mod(2, Word::BITS as u64, modulus));
    while index < MAX_WORDS {
        (weights[index], index) = (mul_mod(weights[index - 1], radix, modulus), index + 1);
    }
    weights
}
