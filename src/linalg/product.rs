//! Products of ring matrices, on the ring's kernel.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::threads::Threads;
use crate::kernel::{MAX_TERMS, MatMut, MatRef};
use crate::ring::TruncatedRing;

/// `target -= left · right`, on as many threads as it can keep busy.
pub(crate) fn sub_shared_product<R: TruncatedRing>(
    mut target: MatMut<'_, R>,
    left: MatRef<'_, R>,
    right: MatRef<'_, R>,
) {
    let threads = Threads::for_lines::<R>(target.rows(), target.columns() * right.rows());
    let jobs = threads.parts(0..target.rows()).map(|rows| (target.split_off(rows.len()), rows));
    threads.share(jobs, |(part, rows)| sub_product(part, left.block(rows, 0..left.columns()), right), |()| ());
}

/// The ring's kernel, on as many threads as it can keep busy: they share the rows, or the columns of a lone one.
#[inline]
pub(crate) fn sub_shared_rows<R: TruncatedRing>(target: MatMut<'_, R>, factors: MatRef<'_, R>, rows: &[&[R]]) {
    #[cfg(feature = "rayon")]
    {
        let (mut target, (height, width)) = (target, (factors.rows(), rows.first().map_or(0, |row| row.len())));
        let threads = Threads::for_lines::<R>(
            height.max(if height == 1 { width } else { 0 }),
            rows.len() * if height == 1 { 1 } else { width },
        );
        if !threads.are_several() {
            R::sub_product(target, factors, rows);
        } else if height > 1 {
            let jobs = threads.parts(0..height).map(|part| (target.split_off(part.len()), part));
            threads.share(
                jobs,
                |(block, part)| R::sub_product(block, factors.block(part, 0..rows.len()), rows),
                |()| (),
            );
        } else {
            let mut entries = target.row_mut(0);
            let jobs = threads.parts(0..width).filter_map(|part| Some((entries.split_off_mut(..part.len())?, part)));
            let work = |(entries, part): (&mut [R], core::ops::Range<usize>)| {
                let parts: ArrayVec<_, MAX_TERMS> = rows.iter().map(|row| &row[part.clone()]).collect();
                R::sub_product(MatMut::dense(entries, 1, part.len()), factors, &parts);
            };
            threads.share(jobs, work, |()| ());
        }
    }
    #[cfg(not(feature = "rayon"))]
    R::sub_product(target, factors, rows);
}

/// `target -= left · right`.
pub(crate) fn sub_product<R: TruncatedRing>(mut target: MatMut<'_, R>, left: MatRef<'_, R>, right: MatRef<'_, R>) {
    if target.rows() == 0 || target.columns() == 0 {
        return;
    }
    for first in (0..right.rows()).step_by(MAX_TERMS) {
        let terms = first..right.rows().min(first + MAX_TERMS);
        // Filled in place: `collect` would copy the whole capacity.
        let mut rows = ArrayVec::<&[R], MAX_TERMS>::new();
        rows.extend(terms.clone().map(|term| right.row(term)));
        R::sub_product(target.reborrow(), left.block(0..left.rows(), terms), &rows);
    }
}

/// `target -= factors · rows`, for one row.
pub(crate) fn sub_combination<R: TruncatedRing>(target: &mut [R], factors: &[R], rows: MatRef<'_, R>) {
    sub_product(MatMut::dense(target, 1, rows.columns()), MatRef::dense(factors, 1, factors.len()), rows);
}

/// As [`sub_shared_product`], for a left factor whose columns may be mostly zero. `extent` gives the columns outside which
/// some rows of the right one are zero.
pub(crate) fn sub_sparse_product<R: TruncatedRing>(
    mut target: MatMut<'_, R>,
    left: MatRef<'_, R>,
    right: MatRef<'_, R>,
    extent: &dyn Fn(Range<usize>) -> Range<usize>,
) {
    // Each run of terms costs a reduction, so only long gaps are worth skipping.
    const GAP: usize = 8;
    let height = left.rows();
    let terms = left.columns();
    let is_gap = |first: usize| {
        (0..height).all(|row| left.row(row)[first..terms.min(first + GAP)].iter().all(|&factor| factor == R::ZERO))
    };
    let mut end = 0;
    while let Some(start) = (end..terms).step_by(GAP).find(|&first| !is_gap(first)) {
        let limit = terms.min(start + MAX_TERMS);
        end = (start + GAP..limit).step_by(GAP).find(|&first| is_gap(first)).unwrap_or(limit);
        let columns = extent(start..end);
        let part = target.reborrow().block(0..height, columns.clone());
        sub_shared_product(part, left.block(0..height, start..end), right.block(start..end, columns));
    }
}

/// `target -= factor · source`.
pub(crate) fn sub_multiple<R: TruncatedRing>(target: &mut [R], factor: R, source: &[R]) {
    if !source.is_empty() {
        R::sub_product(MatMut::dense(target, 1, source.len()), MatRef::dense(&[factor], 1, 1), &[source]);
    }
}

/// `target = factor · source`.
pub(crate) fn assign_multiple<R: TruncatedRing>(target: &mut [R], factor: R, source: &[R]) {
    target.fill(R::ZERO);
    sub_multiple(target, -factor, source);
}

/// The product by π^`places`, or the exact quotient for a negative number of places.
#[inline]
pub(crate) fn shift<R: TruncatedRing>(value: &R, places: i32) -> R {
    if places >= 0 { value.shift_up(places as u32) } else { value.shift_down(places.unsigned_abs()) }
}
