//! Exact quotients of integers whose lengths are known only at run time.

use crypto_bigint::Word;

use super::column::Column;

/// Writes the quotient by an odd divisor into words that are zero, and says whether it has left no remainder. Neither
/// operand has a leading zero, and `inverse` is that of the divisor modulo the base.
///
/// From the lowest column up, each word of the quotient is the one that makes the product agree with the dividend there.
/// The columns past the quotient's length then have to agree by themselves.
pub(crate) fn exact_quotient(quotient: &mut [Word], dividend: &[Word], divisor: &[Word], inverse: Word) -> bool {
    let (length, mut column) = ((dividend.len() + 1).saturating_sub(divisor.len()), Column::default());
    for (place, &word) in dividend.iter().enumerate() {
        let found = (place + 1).saturating_sub(divisor.len())..length.min(place);
        let partners = divisor[..=place - found.start].iter().rev();
        quotient[found].iter().zip(partners).for_each(|(&left, &right)| column.add(left, right));
        if place < length {
            quotient[place] = word.wrapping_sub(column.lowest()).wrapping_mul(inverse);
            column.add(quotient[place], divisor[0]);
        }
        if column.pop() != word {
            return false;
        }
    }
    column.is_zero()
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec;

    use num_bigint::BigUint;
    use rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::word::{from_words, invert_odd, to_words};

    #[test]
    fn quotients_agree_with_big_integers() {
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(2);
        let mut draw = |length: usize| {
            let word = |_| [0, 1, Word::MAX, rng.next_u64() as Word][rng.next_u32() as usize % 4];
            from_words(&(0..length).map(word).collect::<vec::Vec<_>>())
        };
        for round in 0..2000 {
            let (factor, divisor) = (draw(round % 7), draw(round / 7 % 7) | BigUint::from(1u32));
            let dividend = draw(round % 3 * 5) + factor * &divisor;
            let (words, mut quotient) = (to_words(&divisor), vec![0; 14]);
            let inverse = invert_odd(words[0].into()) as Word;
            let is_exact = exact_quotient(&mut quotient, &to_words(&dividend), &words, inverse);
            let expected = (&dividend % &divisor == BigUint::ZERO).then(|| dividend / divisor);
            assert_eq!(is_exact.then(|| from_words(&quotient)), expected);
        }
    }
}
