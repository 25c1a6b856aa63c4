//! Linear combinations for several rows at once, which the block product computes.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::combine::span;
use super::{HEADER, Others, Row, RowMut, Rows};
use crate::element::Bounds;
use crate::ring::Uniformizer;
use crate::{CdvrElement, MatMut, MatRef, TruncatedRing};

/// The most targets, and the most terms, in one product. Its factors wait on the stack.
pub(crate) const BLOCK: usize = 32;

/// Whether blocks pay. Series gain little, and wide numbers or small machines lack the stack.
pub(crate) const fn has_blocks<K: CdvrElement>() -> bool {
    matches!(K::Ring::UNIFORMIZER, Uniformizer::Prime(_)) && size_of::<K::Ring>() <= 64 && usize::BITS >= 64
}

impl<K: CdvrElement> Rows<'_, K> {
    /// Subtracts from each of `targets` a combination of some columns of `sources`. Nothing is settled.
    ///
    /// `coefficient` gets a target, its index and a source's index. The two ranges are apart, and at
    /// most [`BLOCK`] long.
    pub(crate) fn subtract_block(
        &mut self,
        targets: Range<usize>,
        sources: Range<usize>,
        columns: Range<usize>,
        coefficient: &dyn Fn(Row<'_, K>, usize, usize) -> K,
    ) {
        let (width, stride) = (self.width, HEADER + self.width);
        let (own_values, values) = super::isolate(self.values, targets.clone(), width);
        let (own_words, words) = super::isolate(self.words, targets.clone(), stride);
        let others = Others { values, words, width, missing: targets.start, resumed: targets.end };
        let parts: ArrayVec<_, BLOCK> =
            sources.clone().map(|index| others.row(index).within(columns.clone()).0).collect();
        let Some(columns) = span(parts.iter().filter(|part| !part.extent().is_empty())).filter(|_| !targets.is_empty())
        else {
            return;
        };

        let mut factors = ArrayVec::<_, { BLOCK * BLOCK }>::new();
        for ((index, values), words) in
            targets.clone().zip(own_values.chunks_mut(width)).zip(own_words.chunks_mut(stride))
        {
            let mut row = RowMut::new(values, words);
            let coefficients: ArrayVec<_, BLOCK> = sources
                .clone()
                .zip(&parts)
                .map(
                    |(source, part)| {
                        if part.extent().is_empty() { K::ZERO } else { coefficient(row.view(), index, source) }
                    },
                )
                .collect();
            let terms = || coefficients.iter().copied().zip(parts.iter().copied());
            row.account_for(&terms().filter(|term| !term.0.is_exact_zero()).collect::<ArrayVec<_, BLOCK>>());
            factors.extend(terms().map(|term| row.factor(&term)));
        }
        let rows: ArrayVec<_, BLOCK> = parts.iter().map(|part| &part.values[columns.clone()]).collect();
        K::Ring::sub_product(
            MatMut::dense(own_values, targets.len(), width).block(0..targets.len(), columns),
            MatRef::dense(&factors, targets.len(), rows.len()),
            &rows,
        );
    }
}
