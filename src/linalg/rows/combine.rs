//! Linear combinations of rows.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::{INFINITE, Part, Row, RowMut};
use crate::element::{Bounds, CdvrElement, EXACT, MAX_VALUATION};
use crate::kernel;
use crate::kernel::{MatMut, MatRef};
use crate::linalg::product::sub_shared_rows;
use crate::thresholds::LONG_BATCH_BYTES;

/// Terms in one call of the kernel. They wait on the stack, so wide numbers come in short batches.
const LONG_BATCH: usize = 64;
const SHORT_BATCH: usize = 4;

impl<K: CdvrElement> RowMut<'_, K> {
    /// Subtracts the rows, each times its coefficient. The result is not normalized.
    #[inline]
    pub(crate) fn subtract<'r>(&mut self, terms: impl IntoIterator<Item = (K, Row<'r, K>)>) {
        if const { size_of::<K::Ring>() <= LONG_BATCH_BYTES } {
            self.subtract_all::<LONG_BATCH>(&mut terms.into_iter());
        } else {
            self.subtract_all::<SHORT_BATCH>(&mut terms.into_iter());
        }
    }

    fn subtract_all<const BATCH: usize>(&mut self, terms: &mut dyn Iterator<Item = (K, Row<'_, K>)>) {
        let mut batch = ArrayVec::<_, BATCH>::new();
        for (coefficient, row) in terms.filter(|(coefficient, _)| !coefficient.is_exact_zero()) {
            match row.extent().len() {
                0 => {}
                // The unit rows of a multiplication matrix would widen a batch for nothing.
                1 => self.add_at(row.start, -coefficient * row.get(row.start)),
                _ => batch.push((coefficient, row)),
            }
            if batch.is_full() {
                self.subtract_batch::<BATCH>(&batch);
                batch.clear();
            }
        }
        self.subtract_batch::<BATCH>(&batch);
    }

    /// Subtracts one multiple of a part of a row. The result is not normalized.
    #[inline]
    pub(crate) fn subtract_part(&mut self, coefficient: K, part: Part<'_, K>) {
        if !coefficient.is_exact_zero() && !part.0.extent().is_empty() {
            self.subtract_batch::<1>(&[(coefficient, part.0)]);
        }
    }

    fn subtract_batch<const CAPACITY: usize>(&mut self, terms: &[(K, Row<'_, K>)]) {
        let Some(columns) = self.account_for(terms) else { return };
        let (mut factors, mut rows) = (ArrayVec::<_, CAPACITY>::new(), ArrayVec::<_, CAPACITY>::new());
        for term @ (_, row) in terms.iter().filter(|(coefficient, _)| coefficient.is_nonzero()) {
            factors.push(self.factor(term));
            rows.push(&row.values[columns.clone()]);
        }
        if !rows.is_empty() {
            sub_shared_rows(
                MatMut::dense(&mut self.values[columns.clone()], 1, columns.len()),
                MatRef::dense(&factors, 1, rows.len()),
                &rows,
            );
        }
    }

    /// What multiplies the values of a term that is accounted for.
    #[inline]
    pub(super) fn factor(&self, (coefficient, row): &(K, Row<'_, K>)) -> K::Ring {
        coefficient.at_scale((*self.shift - row.shift).min(coefficient.floor()))
    }

    /// Does all of a subtraction but the values, and returns the columns where those are due.
    pub(super) fn account_for(&mut self, terms: &[(K, Row<'_, K>)]) -> Option<Range<usize>> {
        let scale =
            |(coefficient, row): &(K, Row<'_, K>)| (coefficient.floor() + row.shift).clamp(-EXACT, 2 * MAX_VALUATION);
        let terms = terms.iter().filter(|(coefficient, _)| !coefficient.is_exact_zero());
        let columns = span(terms.clone().map(|(_, row)| row))?;
        self.make_room(terms.clone().map(scale).fold(EXACT, i32::min));
        self.cover(columns.clone());
        let (shift, window) = (*self.shift, Self::window());
        kernel::vectorized(
            #[inline(always)]
            || {
                for term @ (coefficient, row) in terms {
                    // The error of a product is that of one factor times the size of the other.
                    let size = (scale(term) - shift).min(window.into()) as i16;
                    let error = size + coefficient.relative_precision() as i16;
                    let bounds = row.floors[row.extent()].iter().zip(&row.ceilings[row.extent()]);
                    for (kept, (floor, ceiling)) in self.ceilings[row.extent()].iter_mut().zip(bounds) {
                        *kept = ceiling.saturating_add(size).min(floor.saturating_add(error)).min(*kept);
                    }
                }
                for (floor, ceiling) in self.floors[columns.clone()].iter_mut().zip(&mut self.ceilings[columns.clone()])
                {
                    (*floor, *ceiling) =
                        if *ceiling == INFINITE { (INFINITE, INFINITE) } else { (0, window.min(*ceiling)) };
                }
            },
        );
        Some(columns)
    }
}

/// The columns that cover the extents of all the rows.
pub(super) fn span<'r, 'a: 'r, K: CdvrElement>(rows: impl Iterator<Item = &'r Row<'a, K>>) -> Option<Range<usize>> {
    rows.map(Row::extent).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}
