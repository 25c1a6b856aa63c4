//! Values seen as their words, and back, so that a block product can pass through code that does not know their type.

#[cfg(feature = "working-rings")]
use arrayvec::ArrayVec;
use crypto_bigint::Word;

use super::{Limbs, Words};
#[cfg(feature = "working-rings")]
use super::{MAX_TERMS, MatMut, MatRef};

#[cfg(feature = "working-rings")]
/// The operands of `target -= factors · rows`, each value as `stride` words.
pub(crate) struct Product<'a> {
    pub(crate) target: MatMut<'a, Word>,
    pub(crate) factors: MatRef<'a, Word>,
    pub(crate) rows: &'a [&'a [Word]],
    pub(crate) stride: usize,
}

/// The words in a value. `Uint` does not promise the layout of an array of words, so that is checked here.
const fn words_in<T: Words>() -> usize {
    const { assert!(size_of::<T>() == T::Limbs::WORDS * size_of::<Word>() && align_of::<T>() == align_of::<Word>()) };
    T::Limbs::WORDS
}

pub(super) fn flatten<T: Words>(values: &[T]) -> &[Word] {
    // SAFETY: a value is its limbs and nothing else, and those are an array of words.
    unsafe { core::slice::from_raw_parts(values.as_ptr().cast(), values.len() * words_in::<T>()) }
}

pub(super) fn flatten_mut<T: Words>(values: &mut [T]) -> &mut [Word] {
    // SAFETY: as in `flatten`, and any words make a value.
    unsafe { core::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len() * words_in::<T>()) }
}

pub(super) fn gather<T: Words>(words: &[Word]) -> &[T] {
    // SAFETY: a value has the layout of an array of words, any words make one, and the count is rounded down.
    unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), words.len() / words_in::<T>()) }
}

pub(super) fn gather_mut<T: Words>(words: &mut [Word]) -> &mut [T] {
    // SAFETY: as in `gather`.
    unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), words.len() / words_in::<T>()) }
}

#[cfg(feature = "working-rings")]
impl Product<'_> {
    /// Lends `work` these operands as words.
    #[inline]
    pub(crate) fn of<T: Words>(
        target: MatMut<'_, T>,
        factors: MatRef<'_, T>,
        rows: &[&[T]],
        work: impl FnOnce(Product<'_>),
    ) {
        let (stride, mut flat) = (T::Limbs::WORDS, ArrayVec::<_, MAX_TERMS>::new());
        flat.extend(rows.iter().map(|row| flatten(row)));
        let widen = |count: usize| count * stride;
        work(Product {
            target: target.recut(flatten_mut, widen),
            factors: factors.recut(flatten, widen),
            rows: &flat,
            stride,
        });
    }

    /// Lends `work` the operands as values, which must be `stride` words long.
    #[inline]
    pub(crate) fn with_values<T: Words>(self, work: impl FnOnce(MatMut<'_, T>, MatRef<'_, T>, &[&[T]])) {
        assert_eq!(self.stride, T::Limbs::WORDS);
        let (mut rows, narrow) = (ArrayVec::<_, MAX_TERMS>::new(), |count: usize| count / T::Limbs::WORDS);
        rows.extend(self.rows.iter().map(|row| gather(row)));
        work(self.target.recut(gather_mut, narrow), self.factors.recut(gather, narrow), &rows);
    }

    /// Hands `work` each entry of the target, its factors, and where the entries to go with them start in their rows.
    #[inline(always)]
    pub(crate) fn for_each_entry(mut self, mut work: impl FnMut(&mut [Word], &[Word], usize)) {
        for row in 0..self.target.rows() {
            for (column, entry) in self.target.row_mut(row).chunks_exact_mut(self.stride).enumerate() {
                work(entry, self.factors.row(row), column * self.stride);
            }
        }
    }
}
