//! Inversion by long division in base q, the largest power of p that fits a word.
//!
//! Converting, dividing and converting back each take half the square of the width in word products.
//! Newton's iteration on Montgomery products would take twenty times that square.

use crypto_bigint::{Uint, Word};

use super::Zp;
use super::head::Head;
use crate::kernel::Limbs;
use crate::ring::word::{invert_odd, pow_mod, sub_mod};
use crate::{Precision, Prime};

/// The constants of the division. As q is above 2^32, two places a word are enough.
pub struct Places<U: Limbs> {
    count: usize,
    /// For each place, the digit there of each word's weight.
    weights: U::PerWord<[U::PerWord<u64>; 2]>,
    /// The digits of R², which gives the form of 1/x when divided by that of x.
    dividend: U::PerWord<[u64; 2]>,
    /// The power of p that the last digit is kept below.
    last_base: u64,
    /// 1/q modulo 2^128.
    inverse: u128,
}

pub(super) const fn places<const WORDS: usize>(prime: u64, digits: u32, head: &Head) -> Places<Uint<WORDS>> {
    let count = if prime == 2 { 0 } else { digits.div_ceil(head.digits) as usize };
    let (mut weights, mut power, base) = ([[[0; WORDS]; 2]; WORDS], [[0; 2]; WORDS], head.modulus as u128);
    power[0][0] = 1;
    let mut word = 0;
    while word < 2 * WORDS && Word::BITS == 64 {
        let (mut place, mut carry) = (0, 0);
        while place < count {
            let digit = power[place / 2][place % 2];
            if word < WORDS {
                weights[place / 2][place % 2][word] = digit;
            }
            let shifted = ((digit as u128) << 64) + carry;
            (power[place / 2][place % 2], carry, place) = ((shifted % base) as u64, shifted / base, place + 1);
        }
        word += 1;
    }
    let last_base = prime.wrapping_pow((digits - 1) % head.digits + 1);
    Places { count, weights, dividend: power, last_base, inverse: invert_odd(base) }
}

/// A sum of products of words.
#[derive(Clone, Copy)]
struct Sum {
    low: u128,
    top: u64,
}

impl Sum {
    #[inline(always)]
    fn of<'a>(pairs: impl Iterator<Item = (u64, &'a u64)>, carry: u128) -> Self {
        let zero = Self { low: 0, top: 0 };
        pairs.fold(zero, |sum, (left, &right)| sum.plus(u128::from(left) * u128::from(right))).plus(carry)
    }

    #[inline(always)]
    fn plus(self, term: u128) -> Self {
        let (low, carry) = self.low.overflowing_add(term);
        Self { low, top: self.top + u64::from(carry) }
    }

    /// The sum over 2^128, modulo q.
    #[inline(always)]
    fn reduce(self, head: &Head) -> u64 {
        let high = u128::from(self.top) << 64 | self.low >> 64;
        head.reduce(high + u128::from(head.modulus - head.cancel(self.low as u64)))
    }
}

impl<P: Prime, N: Precision<P>> Zp<P, N> {
    /// The inverse of a unit, for an odd prime and several 64-bit words.
    #[allow(clippy::useless_conversion, reason = "a word can be narrower")]
    pub(super) fn divide_into_one(&self) -> Self {
        let (head, places) = (&N::TABLES.head, N::PLACES);
        let (count, base, words) = (places.count, head.modulus, self.0.words());
        let mut buffers = [N::Limbs::per_word([0; 2]), N::Limbs::per_word([0; 2])];
        let [divisor, quotient] = buffers.each_mut().map(|buffer| &mut buffer.as_mut().as_flattened_mut()[..count]);

        // The divisor is kept from the top down, so that both factors of a product run forward.
        let mut carry = 0;
        for (place, weights) in places.weights.as_ref().as_flattened()[..count].iter().enumerate() {
            let first = (place * base.ilog2() as usize).div_ceil(64).min(words.len());
            let sum = Sum::of(words[first..].iter().map(|&word| word.into()).zip(&weights.as_ref()[first..]), carry);
            let digit = head.multiply(sum.reduce(head), head.radix_cubed);
            (divisor[count - 1 - place], carry) =
                (digit, sum.low.wrapping_sub(digit.into()).wrapping_mul(places.inverse));
        }

        let lowest = divisor[count - 1];
        let (factor, mut carry) = (head.invert(lowest, const { pow_mod(2, 256, N::TABLES.head.modulus) }), 0);
        for (place, &wanted) in places.dividend.as_ref().as_flattened()[..count].iter().enumerate() {
            let sum = Sum::of(quotient[..place].iter().copied().zip(&divisor[count - 1 - place..]), carry);
            let missing = sub_mod(head.reduce(head.reduce(wanted.into()).into()), sum.reduce(head), base);
            quotient[place] = head.multiply(missing, factor);
            let total = sum.low.wrapping_add(u128::from(quotient[place]) * u128::from(lowest));
            carry = total.wrapping_sub(wanted.into()).wrapping_mul(places.inverse);
        }
        quotient[count - 1] %= places.last_base;

        let mut form = N::Limbs::ZERO;
        for (done, &digit) in quotient.iter().rev().enumerate() {
            let mut carry = digit;
            for word in &mut form.words_mut()[..words.len().min(done + 1)] {
                let wide = u128::from(*word) * u128::from(base) + u128::from(carry);
                (*word, carry) = (wide as Word, (wide >> 64) as u64);
            }
        }
        Self::wrap(form)
    }
}
