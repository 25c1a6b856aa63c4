//! The operations of a working ring, on words.

use alloc::vec::Vec;
use core::cell::RefCell;

use arrayvec::ArrayVec;
use crypto_bigint::{U64, Word};
use rand_xoshiro::SplitMix64;

use crate::kernel::flat::Product;
use crate::kernel::{Limbs, MAX_TERMS, MatMut, MatRef};

/// A ring O_K/π^N. Its operations are those of [`TruncatedRing`](crate::TruncatedRing), done in place.
///
/// A value may have more words than the ring needs; those stay zero. A method that assigns gets a target of zeros.
pub(super) trait Family: Send + Sync {
    fn add(&self, target: &mut [Word], other: &[Word]);
    fn subtract(&self, target: &mut [Word], other: &[Word]);
    fn multiply(&self, target: &mut [Word], other: &[Word]);
    fn sub_product(&self, product: Product<'_>);
    fn assign_integer(&self, target: &mut [Word], integer: &[Word]);
    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]);
    fn valuation(&self, value: &[Word]) -> u32;
    fn shift_up(&self, target: &mut [Word], places: u32);
    fn shift_down(&self, target: &mut [Word], places: u32);
    fn truncate(&self, target: &mut [Word], digits: u32);
    fn random(&self, target: &mut [Word], rng: &mut SplitMix64);

    fn assign_digit(&self, target: &mut [Word], digit: &[Word]) {
        self.assign_integer(target, digit);
    }

    fn multiply_within(&self, target: &mut [Word], other: &[Word], _digits: u32) {
        self.multiply(target, other);
    }

    /// Puts a start for its inverse in the place of a unit, and says how many digits of that are right; or 0. It need
    /// give no more than are wanted.
    fn start_inverse(&self, _unit: &mut [Word], _wanted: u32) -> u32 {
        0
    }

    fn known_digits(&self, _value: &[Word]) -> u32 {
        u32::MAX
    }

    /// Shows the integers that are a p-adic value's coordinates.
    fn coordinates(&self, _value: &[Word], _visit: &mut dyn FnMut(&[Word])) {}

    fn holds_only_constants(&self) -> bool {
        false
    }

    /// Whether some result so far was not one of the ring, so that all are void.
    fn has_strayed(&self) -> bool {
        false
    }
}

/// The digit that fits a word, and back.
pub(super) fn small(digit: &[Word]) -> u64 {
    U64::from_low_words(digit).into()
}

pub(super) fn set_small(digit: &mut [Word], value: u64) {
    U64::from_u64(value).store(digit);
}

/// Lends `work` so many zero words.
pub(super) fn with_scratch<T>(length: usize, work: impl FnOnce(&mut [Word]) -> T) -> T {
    with_any_words(length, |words| {
        words.fill(0);
        work(words)
    })
}

/// Lends `work` so many words of any value. Each thread keeps its buffers, so only its first calls allocate.
pub(super) fn with_any_words<T>(length: usize, work: impl FnOnce(&mut [Word]) -> T) -> T {
    std::thread_local! {
        static BUFFERS: RefCell<Vec<Vec<Word>>> = const { RefCell::new(Vec::new()) };
    }
    let mut buffer = BUFFERS.with_borrow_mut(Vec::pop).unwrap_or_default();
    if buffer.len() < length {
        buffer.resize(length, 0);
    }
    let result = work(&mut buffer[..length]);
    BUFFERS.with_borrow_mut(|buffers| buffers.push(buffer));
    result
}

/// Lends `work` a copy of the operands in which each value has only its first `width` words, and keeps its result.
///
/// The columns go a strip at a time, so that the copies of the rows stay in the cache.
pub(super) fn with_narrow_values(product: Product<'_>, width: usize, work: &dyn Fn(Product<'_>)) {
    const STRIP_WORDS: usize = 256;
    const LEAST_STRIP: usize = 16;
    let Product { mut target, factors, rows, stride } = product;
    let (height, columns, terms) = (target.rows(), target.columns() / stride, rows.len());
    if height * columns * terms == 0 {
        return;
    }
    let strip = (STRIP_WORDS / width).next_multiple_of(LEAST_STRIP).min(columns);
    with_any_words(((height + terms) * strip + height * terms) * width, |scratch| {
        let (weights, rest) = scratch.split_at_mut(height * terms * width);
        let (sums, sources) = rest.split_at_mut(height * strip * width);
        weights
            .chunks_exact_mut(terms * width)
            .enumerate()
            .for_each(|(row, line)| copy_values(line, width, factors.row(row), stride));
        for first in (0..columns).step_by(strip) {
            let (line, start) = (strip.min(columns - first) * width, first * stride);
            let mut lines = ArrayVec::<&[Word], MAX_TERMS>::new();
            for (source, row) in sources.chunks_exact_mut(line).zip(rows) {
                copy_values(source, width, &row[start..], stride);
                lines.push(source);
            }
            (0..height).for_each(|row| {
                copy_values(&mut sums[row * line..][..line], width, &target.row_mut(row)[start..], stride)
            });
            let factors = MatRef::dense(weights, height, terms * width);
            work(Product {
                target: MatMut::dense(&mut sums[..height * line], height, line),
                factors,
                rows: &lines,
                stride: width,
            });
            (0..height).for_each(|row| {
                copy_values(&mut target.row_mut(row)[start..], stride, &sums[row * line..][..line], width)
            });
        }
    });
}

/// Copies the words that values of two sizes share.
#[inline]
fn copy_values(target: &mut [Word], target_stride: usize, source: &[Word], source_stride: usize) {
    #[inline(always)]
    fn copy<'a>(pairs: impl Iterator<Item = (&'a mut [Word], &'a [Word])>, length: usize) {
        for (to, from) in pairs {
            to[..length].copy_from_slice(&from[..length]);
        }
    }
    let pairs = target.chunks_exact_mut(target_stride).zip(source.chunks_exact(source_stride));
    // A short length that is a constant needs no call.
    match target_stride.min(source_stride) {
        2 => copy(pairs, 2),
        3 => copy(pairs, 3),
        5 => copy(pairs, 5),
        6 => copy(pairs, 6),
        8 => copy(pairs, 8),
        12 => copy(pairs, 12),
        length => copy(pairs, length),
    }
}
