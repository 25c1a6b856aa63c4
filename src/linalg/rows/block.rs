//! Linear combinations for several rows at once, which the block product computes.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::combine::span;
use super::{HEADER, Others, Row, RowMut, Rows};
use crate::element::CdvrElement;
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

impl<K: CdvrElement> Rows<'_, K> {
    /// Subtracts from each of `targets` a combination of some columns of `sources`. Nothing is normalized.
    ///
    /// `coefficient` gets a target, its index and a source's index. The two ranges are apart, and at
    /// most [`BLOCK`] long.
    pub(crate) fn subtract_block(
        &mut self,
        targets: Range<usize>,
        sources: Range<usize>,
        columns: Range<usize>,
        coefficient: &(dyn Fn(Row<'_, K>, usize, usize) -> K + Sync),
    ) {
        if const { size_of::<K::Ring>() <= FULL_BLOCK_BYTES } {
            return self.subtract_strip::<{ BLOCK * BLOCK }>(targets, sources, columns, coefficient);
        }
        const QUARTER: usize = BLOCK / 4;
        for first in targets.clone().step_by(QUARTER) {
            let strip = first..targets.end.min(first + QUARTER);
            self.subtract_strip::<{ QUARTER * BLOCK }>(strip, sources.clone(), columns.clone(), coefficient);
        }
    }

    fn subtract_strip<const FACTORS: usize>(
        &mut self,
        targets: Range<usize>,
        sources: Range<usize>,
        columns: Range<usize>,
        coefficient: &(dyn Fn(Row<'_, K>, usize, usize) -> K + Sync),
    ) {
        let (width, stride) = (self.width, HEADER + self.width);
        let (mut target_values, values) = super::isolate(self.values, targets.clone(), width);
        let (mut target_words, words) = super::isolate(self.words, targets.clone(), stride);
        let others = Others { values, words, width, missing: targets.start, resumed: targets.end };
        let parts: ArrayVec<_, BLOCK> =
            sources.clone().map(|index| others.row(index).within(columns.clone()).0).collect();
        let Some(columns) = span(parts.iter().filter(|part| !part.extent().is_empty())).filter(|_| !targets.is_empty())
        else {
            return;
        };

        let rows: ArrayVec<_, BLOCK> = parts.iter().map(|part| &part.values[columns.clone()]).collect();
        let subtract = |(targets, values, words): (Range<usize>, &mut [K::Ring], &mut [u32])| {
            let mut factors = ArrayVec::<_, FACTORS>::new();
            for ((index, values), words) in targets.clone().zip(values.chunks_mut(width)).zip(words.chunks_mut(stride))
            {
                let mut row = RowMut::new(values, words);
                let mut terms = ArrayVec::<_, BLOCK>::new();
                for (source, &part) in sources.clone().zip(&parts) {
                    let factor =
                        if part.extent().is_empty() { K::ZERO } else { coefficient(row.view(), index, source) };
                    terms.push((factor, part));
                }
                row.account_for(&terms);
                terms.iter().for_each(|term| factors.push(row.factor(term)));
            }
            let target = MatMut::dense(values, targets.len(), width).block(0..targets.len(), columns.clone());
            let factors = MatRef::dense(&factors, targets.len(), rows.len());
            if targets.len() == 1 {
                sub_shared_rows(target, factors, &rows)
            } else {
                K::Ring::sub_product(target, factors, &rows)
            }
        };
        // Blocks come between steps that one thread does alone, so the others have to be woken for each.
        let threads = Threads::for_lines::<K::Ring>(targets.len(), (rows.len() * columns.len()).div_ceil(8));
        let jobs = threads.parts(targets).filter_map(|part| {
            let (values, words) = (
                target_values.split_off_mut(..part.len() * width)?,
                target_words.split_off_mut(..part.len() * stride)?,
            );
            Some((part, values, words))
        });
        threads.share(jobs, subtract, |()| ());
    }
}
