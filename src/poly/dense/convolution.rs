//! The product of two polynomials, on which division, powers and lifting rest.
//!
//! Toom's method, or else Karatsuba's, cuts long factors. Short ones are a block product: cut the result c into lines of W
//! coefficients, so that c[i·W + j] = Σₖ a[i·W − k] · b[k + j]. The first factor is then a matrix whose rows are windows
//! of a, W apart, and the second one whose rows are windows of b, one apart. Neither has to be written out.

use alloc::vec;
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::{Coefficients, toom};
use crate::kernel::{MatMut, MatRef};
use crate::thresholds::{
    CONVOLUTION_LINE as LINE, CONVOLUTION_TERMS as TERMS, KARATSUBA_TERMS, KARATSUBA_WORD_TERMS, WIDE_DIVISION_BLOCK,
    WIDE_SHIFT_BYTES,
};

/// The shifted copies of a polynomial that are subtracted together, with one reduction for each coefficient.
pub(super) const SHIFTS: usize = 32;

/// `target -= left · right`, for a target that holds the whole product.
pub(super) fn subtract_product<C: Coefficients + ?Sized>(
    ring: &C,
    target: &mut [C::Element],
    left: &[C::Element],
    right: &[C::Element],
) {
    let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
    if short.is_empty() {
        return;
    }
    debug_assert_eq!(target.len() + 1, short.len() + long.len());
    // Each method stands behind a constant, so that a ring compiles only those that it can use.
    if const { C::HAS_BLOCK_KERNEL } {
        if let Some(piece) = toom::piece_length(ring, short.len(), long.len()) {
            return toom::subtract_by_pieces(ring, target, [short, long], piece);
        } else if short.len() < karatsuba_length::<C>() && long.len() >= 2 * LINE {
            return by_blocks(ring, target, long, short);
        }
    }
    if const { C::HAS_EXACT_SUMS } {
        let half = long.len().div_ceil(2);
        if short.len() >= karatsuba_length::<C>() {
            return match short.len() > half {
                true => by_karatsuba(ring, target, short.split_at(half), long.split_at(half)),
                false => by_balanced_pieces(ring, target, long, short),
            };
        }
    }
    let step = if is_wide::<C>() { WIDE_DIVISION_BLOCK } else { SHIFTS }.min(short.len());
    let shifts = Shifts::of(ring, long, step);
    for (index, block) in short.chunks(step).enumerate() {
        shifts.subtract(ring, &mut target[index * step..][..long.len() + block.len() - 1], block);
    }
}

fn by_balanced_pieces<C: Coefficients + ?Sized>(
    ring: &C,
    target: &mut [C::Element],
    long: &[C::Element],
    short: &[C::Element],
) {
    for (index, piece) in long.chunks(short.len()).enumerate() {
        subtract_product(ring, &mut target[index * short.len()..][..piece.len() + short.len() - 1], piece, short);
    }
}

/// The length from which Karatsuba's method pays.
fn karatsuba_length<C: Coefficients + ?Sized>() -> usize {
    let is_on_words = C::HAS_BLOCK_KERNEL && size_of::<C::Element>() <= size_of::<u64>();
    if is_on_words { KARATSUBA_WORD_TERMS } else { KARATSUBA_TERMS }
}

/// Whether a product of two coefficients costs so much that the zeros around a block of shifts count.
pub(super) fn is_wide<C: Coefficients + ?Sized>() -> bool {
    C::HAS_BLOCK_KERNEL && size_of::<C::Element>() >= WIDE_SHIFT_BYTES
}

type Halves<'a, E> = (&'a [E], &'a [E]);

/// (a + b·y)(c + d·y) = (1 + y)(a·c + b·d·y) − (a − b)(c − d)·y.
fn by_karatsuba<C: Coefficients + ?Sized>(
    ring: &C,
    target: &mut [C::Element],
    left: Halves<'_, C::Element>,
    right: Halves<'_, C::Element>,
) {
    let half = left.0.len();
    let mut outer = vec![ring.zero(); (target.len() - half).max(2 * half - 1)];
    subtract_product(ring, &mut outer[..2 * half - 1], left.0, right.0);
    subtract_product(ring, &mut outer[half..][..left.1.len() + right.1.len() - 1], left.1, right.1);
    for start in [0, half] {
        target[start..].iter_mut().zip(&outer).for_each(|(sum, term)| *sum = ring.add(sum, term));
    }
    let difference = |first: &[C::Element], second: &[C::Element]| {
        let mut difference = first.to_vec();
        difference.resize(half, ring.zero());
        difference.iter_mut().zip(second).for_each(|(entry, other)| *entry = ring.subtract(entry, other));
        difference
    };
    subtract_product(
        ring,
        &mut target[half..][..2 * half - 1],
        &difference(left.0, left.1),
        &difference(right.1, right.0),
    );
}

fn padded<C: Coefficients + ?Sized>(ring: &C, polynomial: &[C::Element], margin: usize) -> Vec<C::Element> {
    let mut padded = Vec::with_capacity(polynomial.len() + 2 * margin);
    padded.resize(margin, ring.zero());
    padded.extend_from_slice(polynomial);
    padded.resize(polynomial.len() + 2 * margin, ring.zero());
    padded
}

fn by_blocks<C: Coefficients + ?Sized>(ring: &C, target: &mut [C::Element], long: &[C::Element], short: &[C::Element]) {
    const MARGIN: usize = TERMS + LINE;
    let (factors, sources, mut sums) = (padded(ring, long, MARGIN), padded(ring, short, LINE), target.to_vec());
    let lines = target.len().div_ceil(LINE);
    sums.resize(lines * LINE, ring.zero());
    // Window w of the sources is b[k..] for k = w − LINE. The windows go in equal blocks, each from its last down.
    let windows = short.len() + LINE - 1;
    let block = windows.div_ceil(windows.div_ceil(TERMS));
    for first in (1..=windows).step_by(block) {
        let last = windows.min(first + block - 1);
        let mut rows = ArrayVec::<_, TERMS>::new();
        rows.extend((first..=last).rev().map(|window| &sources[window..][..LINE]));
        let reached = first.saturating_sub(LINE).div_ceil(LINE)..lines.min((long.len() + last - 1) / LINE);
        let weights = MatRef::overlapping(
            &factors[MARGIN + (reached.start + 1) * LINE - last..],
            reached.len(),
            rows.len(),
            LINE,
        );
        ring.subtract_block(
            MatMut::dense(&mut sums[reached.start * LINE..reached.end * LINE], reached.len(), LINE),
            weights,
            &rows,
        );
    }
    target.clone_from_slice(&sums[..target.len()]);
}

/// A polynomial between zeros, so that its products by 1, x, x², … are windows of one slice.
pub(super) struct Shifts<E> {
    terms: Vec<E>,
    margin: usize,
}

impl<E: Clone> Shifts<E> {
    /// For products by at most `margin` factors.
    pub(super) fn of<C: Coefficients<Element = E> + ?Sized>(ring: &C, polynomial: &[E], margin: usize) -> Self {
        Self { terms: padded(ring, polynomial, margin), margin }
    }

    /// Subtracts the first terms of the product by `factors`.
    pub(super) fn subtract<C: Coefficients<Element = E> + ?Sized>(&self, ring: &C, target: &mut [E], factors: &[E]) {
        let rows: ArrayVec<_, SHIFTS> =
            (0..factors.len()).map(|shift| &self.terms[self.margin - shift..][..target.len()]).collect();
        if !target.is_empty() {
            ring.subtract_rows(target, factors, &rows);
        }
    }
}
