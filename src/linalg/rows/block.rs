//! Linear combinations for several rows at once, which the block product computes.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::combine::span;
use super::{HEADER, Others, Row, RowMut, Rows};
use crate::element::{Bounds, CdvrElement};
use crate::kernel::{MatMut, MatRef};
use crate::linalg::product::sub_shared_rows;
use crate::linalg::threads::Threads;
use crate::ring::TruncatedRing;

use crate::thresholds::{BLOCKED_ELEMENT_BYTES, FULL_BLOCK_BYTES};

/// The most targets, and the most terms, in one product. Its factors wait on the stack.
pub(crate) const BLOCK: usize = 32;

/// Whether rows are combined in blocks. Small machines lack the stack.
pub(crate) const fn has_blocks<K: CdvrElement>() -> bool {
    size_of::<K::Ring>() <= BLOCKED_ELEMENT_BYTES
}

/// Gives a target, its index and a source's number the multiple of that source.
type Coefficient<'a, K> = &'a (dyn Fn(Row<'_, K>, usize, usize) -> K + Sync);

impl<K: CdvrElement> Rows<'_, K> {
    /// Subtracts from each of `targets` a combination of some columns of `sources`. Nothing is normalized.
    ///
    /// The two ranges are apart, and at most [`BLOCK`] long. A source's number is its index.
    pub(crate) fn subtract_block(
        &mut self,
        targets: Range<usize>,
        sources: Range<usize>,
        columns: Range<usize>,
        coefficient: Coefficient<'_, K>,
    ) {
        let (targets, others) = self.isolate(targets);
        let parts: ArrayVec<_, BLOCK> =
            sources.clone().map(|index| others.row(index).within(columns.clone()).0).collect();
        targets.subtract(&parts, &|row, target, source| coefficient(row, target, sources.start + source));
    }

    /// The same for any number of targets, and whole rows from elsewhere. A source's number is its place among them.
    #[cfg(feature = "alloc")]
    pub(crate) fn subtract_rows(
        &mut self,
        targets: Range<usize>,
        sources: &[Row<'_, K>],
        coefficient: Coefficient<'_, K>,
    ) {
        self.isolate(targets).0.subtract(sources, coefficient);
    }

    fn isolate(&mut self, indices: Range<usize>) -> (Targets<'_, K>, Others<'_, K>) {
        let width = self.width;
        let (target_values, values) = super::isolate(self.values, indices.clone(), width);
        let (target_words, words) = super::isolate(self.words, indices.clone(), HEADER + width);
        let others = Others { values, words, width, missing: indices.start, resumed: indices.end };
        (Targets { values: target_values, words: target_words, width, indices }, others)
    }
}

/// Rows side by side that are being changed.
struct Targets<'a, K: CdvrElement> {
    values: &'a mut [K::Ring],
    words: &'a mut [u32],
    width: usize,
    indices: Range<usize>,
}

impl<K: CdvrElement> Targets<'_, K> {
    /// Takes away the first rows, or all if there are fewer.
    fn split_off(&mut self, count: usize) -> Self {
        let count = count.min(self.indices.len());
        let (values, later_values) = core::mem::take(&mut self.values).split_at_mut(count * self.width);
        let (words, later_words) = core::mem::take(&mut self.words).split_at_mut(count * (HEADER + self.width));
        let indices = self.indices.start..self.indices.start + count;
        self.values = later_values;
        self.words = later_words;
        self.indices.start = indices.end;
        Self { values, words, width: self.width, indices }
    }

    fn subtract(mut self, sources: &[Row<'_, K>], coefficient: Coefficient<'_, K>) {
        let Some(columns) = span(sources.iter().filter(|source| !source.extent().is_empty())) else { return };
        let work = |part: Self| {
            if const { size_of::<K::Ring>() <= FULL_BLOCK_BYTES } {
                part.subtract_in_strips::<{ BLOCK * BLOCK }>(sources, columns.clone(), coefficient);
            } else {
                part.subtract_in_strips::<{ BLOCK * BLOCK / 4 }>(sources, columns.clone(), coefficient);
            }
        };
        // Blocks come between steps that one thread does alone, so the others have to be woken for each.
        let threads = Threads::for_lines::<K::Ring>(self.indices.len(), (sources.len() * columns.len()).div_ceil(8));
        let jobs = threads.parts(self.indices.clone()).map(|part| self.split_off(part.len()));
        threads.share(jobs, work, |()| ());
    }

    fn subtract_in_strips<const FACTORS: usize>(
        mut self,
        sources: &[Row<'_, K>],
        columns: Range<usize>,
        coefficient: Coefficient<'_, K>,
    ) {
        let rows: ArrayVec<_, BLOCK> = sources.iter().map(|source| &source.values[columns.clone()]).collect();
        while !self.indices.is_empty() {
            let Self { values, words, width, indices } = self.split_off(FACTORS / BLOCK);
            let mut factors = ArrayVec::<_, FACTORS>::new();
            let mut used = 0;
            let lines = values.chunks_mut(width).zip(words.chunks_mut(HEADER + width));
            for (index, (values, words)) in indices.clone().zip(lines) {
                let mut row = RowMut::new(values, words);
                let mut terms = ArrayVec::<_, BLOCK>::new();
                for (number, &source) in sources.iter().enumerate() {
                    let factor =
                        if source.extent().is_empty() { K::ZERO } else { coefficient(row.view(), index, number) };
                    used += usize::from(!factor.is_exact_zero());
                    terms.push((factor, source));
                }
                row.account_for(&terms);
                factors.extend(terms.iter().map(|term| row.factor(term)));
            }

            let target = MatMut::dense(values, indices.len(), width).block(0..indices.len(), columns.clone());
            // A block product is about twice as fast as that of one row, which can leave out its zeros.
            if indices.len() == 1 || 2 * used <= factors.len() {
                subtract_by_rows(target, &factors, &rows);
            } else {
                K::Ring::sub_product(target, MatRef::dense(&factors, indices.len(), rows.len()), &rows);
            }
        }
    }
}

fn subtract_by_rows<R: TruncatedRing>(mut target: MatMut<'_, R>, factors: &[R], rows: &[&[R]]) {
    for (index, factors) in factors.chunks(rows.len()).enumerate() {
        let mut kept_factors = ArrayVec::<_, BLOCK>::new();
        let mut kept_rows = ArrayVec::<_, BLOCK>::new();
        for (&factor, &row) in factors.iter().zip(rows) {
            if factor != R::ZERO {
                kept_factors.push(factor);
                kept_rows.push(row);
            }
        }
        if !kept_rows.is_empty() {
            let line = MatMut::dense(target.row_mut(index), 1, rows[0].len());
            sub_shared_rows(line, MatRef::dense(&kept_factors, 1, kept_rows.len()), &kept_rows);
        }
    }
}
