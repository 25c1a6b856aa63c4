//! The constants of Z/p^N, computed at run time.

use alloc::vec::Vec;

use crypto_bigint::{U64, Word};
use num_bigint::BigUint;
use num_traits::{One, Pow};

use crate::kernel::{Limbs, Modulus};
use crate::ring::zp::head::{Head, invert_odd_word};
use crate::word::{from_words, to_words};

const MOST_WORDS: usize = 72 * 64 / Word::BITS as usize;
/// The words in 64 bits.
const STEP: usize = 64 / Word::BITS as usize;

type Wide = [Word; MOST_WORDS];

pub(super) struct Tables {
    pub(super) prime: u64,
    pub(super) digits: u32,
    /// p^N, or for p = 2 its mask, and the length of that.
    modulus: Wide,
    bits: u32,
    negated_inverse: u64,
    /// The forms of 1 and of the radix R. For p = 2 a form is the integer itself.
    pub(super) one: Wide,
    pub(super) radix_squared: Wide,
    /// The forms of p, p², p⁴, ….
    pub(super) strides: Vec<Vec<Word>>,
    /// Each power of p that fits 64 bits, from p on.
    powers: Vec<Power>,
    pub(super) head: Head,
}

/// An odd power of the prime. Modulo 2^64, a product by `inverse` divides its multiples exactly, and
/// so sends them, and only them, to numbers up to `largest_quotient`.
#[derive(Clone, Copy)]
struct Power {
    value: u64,
    inverse: u64,
    largest_quotient: u64,
}

fn wide(integer: &BigUint) -> Wide {
    let (mut padded, words) = ([0; MOST_WORDS], to_words(integer));
    padded[..words.len()].copy_from_slice(&words);
    padded
}

/// The most digits for which p^N, or for p = 2 its mask, has at most `bits` bits.
pub(crate) fn digits_within(prime: u64, bits: u32) -> u32 {
    if prime == 2 {
        return bits;
    }
    let estimate = (f64::from(bits) / (prime as f64).log2()) as u32 + 1;
    let fits = |digits: &u32| Pow::pow(BigUint::from(prime), *digits).bits() <= bits.into();
    (0..=estimate).rev().find(fits).unwrap_or(0)
}

impl Tables {
    pub(super) fn new(prime: u64, bits: u32, words: usize) -> Self {
        let digits = digits_within(prime, bits);
        let (power, radix_bits) = (Pow::pow(BigUint::from(prime), digits), words as u32 * Word::BITS);
        let form = |integer: &BigUint| if prime == 2 { integer % &power } else { (integer << radix_bits) % &power };
        let (modulus, one) = (&power - u32::from(prime == 2), form(&BigUint::one()));
        let squares = core::iter::successors(Some(BigUint::from(prime)), |stride| Some(stride * stride));
        let strides = squares.take(if prime == 2 { 0 } else { digits.ilog2() as usize + 1 });
        let powers = core::iter::successors(Some(prime), |power| power.checked_mul(prime)).filter(|_| prime > 2);
        Self {
            prime,
            digits,
            bits: modulus.bits() as u32,
            negated_inverse: invert_odd_word(modulus.iter_u64_digits().next().unwrap_or(1)).wrapping_neg(),
            modulus: wide(&modulus),
            radix_squared: wide(&form(&one)),
            one: wide(&one),
            strides: strides.map(|stride| to_words(&form(&stride))).collect(),
            powers: powers
                .map(|value| Power { value, inverse: invert_odd_word(value), largest_quotient: u64::MAX / value })
                .collect(),
            head: if prime == 2 { Head::UNUSED } else { Head::new(prime, digits, radix_bits) },
        }
    }

    #[inline(always)]
    pub(super) fn modulus<U: Limbs>(&self) -> Modulus<U> {
        let value = U::from_low_words(&self.modulus);
        Modulus { value, bits: self.bits, is_binary: self.prime == 2, negated_inverse: self.negated_inverse }
    }

    /// The factors p in a word that is not zero.
    #[inline]
    pub(super) fn count_factors(&self, word: u64) -> u32 {
        let divides = |power: &&Power| word.wrapping_mul(power.inverse) <= power.largest_quotient;
        self.powers.iter().take_while(divides).count() as u32
    }

    /// Divides a multiple of p^`places` exactly, from its low word up, for an odd prime.
    pub(super) fn divide_exactly(&self, words: &mut [Word], mut places: u32) {
        while places > 0 {
            let step = (places as usize).min(self.powers.len());
            let (power, mut borrow) = (self.powers[step - 1], 0);
            for word in words.chunks_exact_mut(STEP) {
                let (rest, underflow) = u64::from(U64::from_low_words(word)).overflowing_sub(borrow);
                let quotient = rest.wrapping_mul(power.inverse);
                borrow = ((u128::from(quotient) * u128::from(power.value)) >> 64) as u64 + u64::from(underflow);
                word.copy_from_slice(U64::from_u64(quotient).as_words());
            }
            places -= step as u32;
        }
    }

    /// An integer modulo p^`digits`.
    pub(super) fn remainder(&self, words: &[Word], digits: u32) -> Vec<Word> {
        to_words(&(from_words(words) % Pow::pow(BigUint::from(self.prime), digits)))
    }
}
