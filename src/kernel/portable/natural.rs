//! Natural numbers as slices of words, the lowest first. An operation costs what the lengths of its operands do.

use crypto_bigint::{WideWord, Word};

use super::column::Column;
use super::scalar::{add_words, multiply_add, subtract_words};

/// The number without its leading zeros.
#[inline]
pub(crate) fn trimmed(mut words: &[Word]) -> &[Word] {
    while let [rest @ .., 0] = words {
        words = rest;
    }
    words
}

/// Adds or subtracts in place, and returns the last carry.
#[inline(always)]
pub(super) fn with_carries(
    target: &mut [Word],
    other: &[Word],
    step: impl Fn(Word, Word, bool) -> (Word, bool),
) -> bool {
    let mut carry = false;
    for (word, &other) in target.iter_mut().zip(other) {
        (*word, carry) = step(*word, other, carry);
    }
    carry
}

/// Takes the two's complement.
pub(crate) fn negate(words: &mut [Word]) {
    let mut borrow = false;
    for word in words {
        (*word, borrow) = subtract_words(0, *word, borrow);
    }
}

/// Adds or subtracts a product, modulo the length of `sum`, which is at least those of the factors together.
#[inline]
pub(crate) fn accumulate_product(sum: &mut [Word], left: &[Word], right: &[Word], is_subtracted: bool) {
    if is_subtracted {
        by_columns(sum, left, right, subtract_words);
    } else {
        by_columns(sum, left, right, add_words);
    }
}

#[inline(always)]
fn by_columns(sum: &mut [Word], left: &[Word], right: &[Word], step: impl Fn(Word, Word, bool) -> (Word, bool)) {
    if left.is_empty() || right.is_empty() {
        return;
    }
    let (window, above) = sum.split_at_mut(left.len() + right.len() - 1);
    let mut column = Column::default();
    let mut carry = false;
    for (place, word) in window.iter_mut().enumerate() {
        let first = (place + 1).saturating_sub(right.len());
        for (&factor, &other) in left[first..].iter().zip(right[..=place - first].iter().rev()) {
            column.add(factor, other);
        }
        (*word, carry) = step(*word, column.pop(), carry);
    }
    for word in above {
        (*word, carry) = step(*word, column.pop(), carry);
        if !carry {
            break;
        }
    }
}

/// The word at `place` of the number shifted up by less than a word.
#[inline(always)]
fn shifted_word(words: &[Word], place: usize, shift: u32) -> Word {
    let word = |place: usize| WideWord::from(words.get(place).copied().unwrap_or(0));
    ((word(place) << Word::BITS | word(place.wrapping_sub(1))) << shift >> Word::BITS) as Word
}

/// Leaves the remainder in `rest`, and writes as much of the quotient as there is room for. The divisor has no leading zero.
///
/// This is long division. Each word of the quotient is estimated from the leading words, which errs upwards by at most 2.
pub(crate) fn divide(rest: &mut [Word], divisor: &[Word], quotient: &mut [Word]) {
    let length = divisor.len();
    let shift = divisor[length - 1].leading_zeros();
    let leading = WideWord::from(shifted_word(divisor, length - 1, shift));
    for place in (0..(rest.len() + 1).saturating_sub(length)).rev() {
        let end = place + length;
        let head = WideWord::from(shifted_word(rest, end, shift)) << Word::BITS
            | WideWord::from(shifted_word(rest, end - 1, shift));
        let mut digit = (head / leading).min(Word::MAX.into()) as Word;

        let mut owed = 0;
        for (word, &other) in rest[place..end].iter_mut().zip(divisor) {
            let (low, high) = multiply_add(digit, other, owed, 0);
            let (difference, borrow) = word.overflowing_sub(low);
            *word = difference;
            owed = high + Word::from(borrow);
        }
        let top = rest.get_mut(end).map_or(0, core::mem::take);
        while owed > top {
            owed -= Word::from(with_carries(&mut rest[place..end], divisor, add_words));
            digit -= 1;
        }
        if let Some(slot) = quotient.get_mut(place) {
            *slot = digit;
        }
    }
}

/// Leaves the greatest common divisor in one operand, and zero in the other. The two have the same length.
///
/// This is Lehmer's method: the leading words give the first quotients of Euclid's algorithm, and one pass applies them all.
pub(crate) fn gcd<'a>(mut large: &'a mut [Word], mut small: &'a mut [Word]) {
    let mut length = large.len();
    // Each turn makes at least one step of Euclid's.
    loop {
        while length > 0 && large[length - 1] | small[length - 1] == 0 {
            length -= 1;
        }
        if large[..length].iter().rev().lt(small[..length].iter().rev()) {
            core::mem::swap(&mut large, &mut small);
        }
        let divisor = trimmed(&small[..length]);
        if divisor.is_empty() {
            return;
        }
        if length == 1 {
            large[0] = word_gcd(large[0], core::mem::take(&mut small[0]));
            return;
        }
        let shift = large[length - 1].leading_zeros();
        match Steps::of(shifted_word(large, length - 1, shift), shifted_word(small, length - 1, shift)) {
            Some(steps) => steps.apply(&mut large[..length], &mut small[..length]),
            None => divide(&mut large[..length], divisor, &mut []),
        }
    }
}

/// That of two words that are not zero, by halving their differences.
fn word_gcd(mut left: Word, mut right: Word) -> Word {
    let twos = (left | right).trailing_zeros();
    left >>= left.trailing_zeros();
    while right != 0 {
        let odd = right >> right.trailing_zeros();
        right = left.abs_diff(odd);
        left = left.min(odd);
    }
    left << twos
}

/// Steps of Euclid's algorithm on a ≥ b. They lead to the two remainders u·a − v·b and y·b − x·a, in some order.
struct Steps {
    /// u and v.
    even: [Word; 2],
    /// x and y.
    odd: [Word; 2],
}

impl Steps {
    /// Those that the leading words vouch for, if any.
    ///
    /// The lower words change a remainder by less than its larger cofactor. So one that is at least that cannot be negative.
    fn of(mut large: Word, mut small: Word) -> Option<Self> {
        let mut earlier = [1, 0];
        let mut latest = [0, 1];
        let mut count = 0;
        while small > 0 {
            let quotient = large / small;
            let remainder = large % small;
            let next = [earlier[0] + quotient * latest[0], earlier[1] + quotient * latest[1]];
            if remainder < next[1] {
                break;
            }
            large = core::mem::replace(&mut small, remainder);
            earlier = core::mem::replace(&mut latest, next);
            count += 1;
        }
        match count {
            0 => None,
            _ if count % 2 == 0 => Some(Self { even: earlier, odd: latest }),
            _ => Some(Self { even: latest, odd: earlier }),
        }
    }

    /// The cofactors have half a word, so the sums fit.
    fn apply(&self, large: &mut [Word], small: &mut [Word]) {
        let product = |left: Word, right: Word| (WideWord::from(left) * WideWord::from(right)) as i128;
        let mut even = 0;
        let mut odd = 0;
        for (large, small) in large.iter_mut().zip(small) {
            even += product(self.even[0], *large) - product(self.even[1], *small);
            odd += product(self.odd[1], *small) - product(self.odd[0], *large);
            *large = even as Word;
            *small = odd as Word;
            even >>= Word::BITS;
            odd >>= Word::BITS;
        }
        debug_assert!(even == 0 && odd == 0, "the remainders are natural numbers that fit their words");
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use num_bigint::BigUint;
    use num_integer::Integer;
    use rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::word::{from_words, to_words};

    /// Pairs that share a factor, and whose words are often at the ends of their range.
    fn pairs() -> impl Iterator<Item = [BigUint; 2]> {
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(2);
        (0..4000).map(move |round| {
            let mut draw = |length: usize| {
                let word = |_| {
                    let any = rng.next_u64() as Word;
                    [0, 1, Word::MAX, 1 << (Word::BITS - 1), any, any, any >> 20][rng.next_u32() as usize % 7]
                };
                from_words(&(0..length).map(word).collect::<Vec<_>>())
            };
            let common = draw(round % 3) + 1u32;
            [draw(round % 11) * &common, draw(round / 11 % 7) * common]
        })
    }

    fn padded(integer: &BigUint) -> Vec<Word> {
        let mut words = to_words(integer);
        words.resize(32, 0);
        words
    }

    #[test]
    fn products_agree_with_big_integers() {
        for [left, right] in pairs() {
            let start = &left + 1u32;
            let mut sum = padded(&start);
            accumulate_product(&mut sum, &to_words(&left), &to_words(&right), false);
            assert_eq!(from_words(&sum), &start + &left * &right);
            accumulate_product(&mut sum, &to_words(&left), &to_words(&right), true);
            assert_eq!(from_words(&sum), start);

            let mut sum = vec![0; 32];
            accumulate_product(&mut sum, &to_words(&left), &to_words(&right), true);
            negate(&mut sum);
            assert_eq!(from_words(&sum), left * right);
        }
    }

    #[test]
    fn quotients_and_common_divisors_agree_with_big_integers() {
        for [left, right] in pairs() {
            let [mut first, mut second] = [&left, &right].map(padded);
            gcd(&mut first, &mut second);
            let mut results = [from_words(&first), from_words(&second)];
            results.sort();
            assert_eq!(results, [BigUint::ZERO, left.gcd(&right)]);
            if right != BigUint::ZERO {
                let mut rest = to_words(&left);
                let mut quotient = vec![0; 32];
                divide(&mut rest, &to_words(&right), &mut quotient);
                assert_eq!((from_words(&quotient), from_words(&rest)), left.div_rem(&right));
            }
        }
    }
}
