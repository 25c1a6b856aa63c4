//! Block products as dot products that are reduced once.

use arrayvec::ArrayVec;
use crypto_bigint::Word;

use super::column::Column;
use super::scalar::{borrowing_sub, multiply_add, subtract};
use crate::kernel::{Limbs, MatMut, MatRef, Modular, Modulus};
use crate::thresholds::WIDE_PRODUCT_WORDS;

/// The columns of a product of six words. Spelling out more would only fill the instruction cache.
const SPELLED_COLUMNS: usize = 12;

/// Terms between two reductions, which is also the length of the copied column.
const TERMS: usize = if cfg!(target_pointer_width = "64") { 64 } else { 16 };

/// `target -= factors · rows`, on reduced values.
pub(crate) fn sub_product<M: Modular>(
    modulus: &Modulus<M::Limbs>,
    mut target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    let modulus = M::resolve(modulus);
    if let [source] = rows {
        return (0..target.rows())
            .for_each(|row| sub_multiple(modulus, target.row_mut(row), factors[(row, 0)], source));
    }
    let mut column = ArrayVec::<M, TERMS>::new();
    for (chunk, rows) in rows.chunks(TERMS).enumerate() {
        for index in 0..target.columns() {
            column.clear();
            column.extend(rows.iter().map(|row| row[index]));
            for row in 0..target.rows() {
                let sum = dot(&factors.row(row)[chunk * TERMS..][..rows.len()], &column, modulus);
                let entry = &mut target[(row, index)];
                *entry = M::from_limbs(subtract(entry.limbs(), &sum, modulus));
            }
        }
    }
}

fn sub_multiple<M: Modular>(modulus: &Modulus<M::Limbs>, target: &mut [M], factor: M, source: &[M]) {
    let modulus = M::resolve(modulus);
    // A wide product costs far more than the test that spares it.
    let is_zero =
        |value: &M| M::Limbs::WORDS >= WIDE_PRODUCT_WORDS && value.limbs().words().iter().all(|&word| word == 0);
    if is_zero(&factor) {
        return;
    }
    for (entry, other) in target.iter_mut().zip(source).filter(|(_, other)| !is_zero(other)) {
        let product = M::multiply(factor.limbs(), other.limbs(), modulus);
        *entry = M::from_limbs(subtract(entry.limbs(), &product, modulus));
    }
}

/// Sums one column of words at a time over all terms, so that the sum stays in registers.
#[inline(always)]
fn dot<M: Modular>(left: &[M], right: &[M], modulus: &Modulus<M::Limbs>) -> M::Limbs {
    let words = M::Limbs::WORDS;
    let (mut quotient, mut result, mut sum) = (M::Limbs::ZERO, M::Limbs::ZERO, Column::default());
    let columns = if M::IS_BINARY { words } else { 2 * words };
    for_each_column::<SPELLED_COLUMNS>(
        columns,
        #[inline(always)]
        |place| {
            let span = (place + 1).saturating_sub(words)..words.min(place + 1);
            for (left, right) in left.iter().zip(right) {
                for index in span.clone() {
                    sum.add(left.limbs().words()[index], right.limbs().words()[place - index]);
                }
            }
            if M::IS_BINARY {
                result.words_mut()[place] = sum.pop();
                return;
            }
            for index in span.start..span.end.min(place) {
                sum.add(quotient.words()[index], modulus.value.words()[place - index]);
            }
            if place < words {
                let word = sum.lowest().wrapping_mul(modulus.negated_inverse as Word);
                quotient.words_mut()[place] = word;
                sum.add(word, modulus.value.words()[0]);
                sum.pop();
            } else {
                result.words_mut()[place - words] = sum.pop();
            }
        },
    );
    if M::IS_BINARY { result & modulus.value } else { reduce_small_multiple::<M>(result, sum.pop(), modulus) }
}

/// Spells out the columns if there are at most `MOST`, whose inner loops then have constant bounds.
#[inline(always)]
pub(super) fn for_each_column<const MOST: usize>(count: usize, mut column: impl FnMut(usize)) {
    macro_rules! spell_out {
        ($($place:literal)*) => { $(if const { $place < MOST } && $place < count { column($place); })* };
    }
    const { assert!(MOST <= 19) };
    if count <= MOST {
        spell_out!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18);
    } else {
        (0..count).for_each(column);
    }
}

/// Reduces `top · R + value`, which is at most `TERMS + 1` times the modulus.
#[inline(always)]
fn reduce_small_multiple<M: Modular>(mut value: M::Limbs, mut top: Word, modulus: &Modulus<M::Limbs>) -> M::Limbs {
    let spare_bits = M::Limbs::WORDS as u32 * Word::BITS - M::BITS;
    for doubling in (0..=TERMS.ilog2().saturating_sub(spare_bits)).rev() {
        let (mut multiple, mut carry) = (modulus.value, 0);
        for word in multiple.words_mut() {
            (*word, carry) = multiply_add(*word, 1 << doubling, 0, carry);
        }
        let (difference, borrow) = borrowing_sub(&value, &multiple);
        let (rest, is_negative) = top.overflowing_sub(carry + Word::from(borrow));
        (value, top) = core::hint::select_unpredictable(is_negative, (value, top), (difference, rest));
    }
    value
}
