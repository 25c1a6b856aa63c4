//! Products of polynomials over F_2, one bit a coefficient.

use crypto_bigint::{WideWord, Word};

use crate::kernel::Limbs;

/// The carry-less product of two words, four bits at a time.
#[inline]
pub(crate) fn carryless_product(left: Word, right: Word) -> WideWord {
    let mut multiples: [WideWord; 16] = [0; 16];
    for index in 1..16 {
        multiples[index] = multiples[index / 2] << 1 ^ if index % 2 == 1 { WideWord::from(left) } else { 0 };
    }
    (0..Word::BITS).step_by(4).fold(0, |sum, shift| sum ^ multiples[(right >> shift) as usize % 16] << shift)
}

/// The low half of the sum of the pairs' products, given the product of two words.
#[inline(always)]
pub(crate) fn carryless_dot<U: Limbs>(
    pairs: impl Iterator<Item = (U, U)>,
    product: impl Fn(Word, Word) -> WideWord,
) -> U {
    let mut columns = U::per_word::<WideWord>(0);
    for (left, right) in pairs {
        for (offset, &factor) in left.words().iter().enumerate() {
            for (column, &other) in columns.as_mut()[offset..].iter_mut().zip(right.words()) {
                *column ^= product(factor, other);
            }
        }
    }
    let (mut sum, mut spill) = (U::ZERO, 0);
    for (word, &column) in sum.words_mut().iter_mut().zip(columns.as_ref()) {
        (*word, spill) = (column as Word ^ spill, (column >> Word::BITS) as Word);
    }
    sum
}
