//! Products of ring matrices, on the ring's kernel.

use arrayvec::ArrayVec;

use crate::TruncatedRing;
use crate::kernel::{MAX_TERMS, MatMut, MatRef};

/// `target -= left · right`.
pub(super) fn sub_product<R: TruncatedRing>(mut target: MatMut<'_, R>, left: MatRef<'_, R>, right: MatRef<'_, R>) {
    if target.rows() == 0 || target.columns() == 0 {
        return;
    }
    #[cfg(feature = "rayon")]
    if is_worth_sharing::<R>(target.rows(), target.columns() * right.rows()) {
        let (height, middle) = (left.rows(), (left.rows() / 2).next_multiple_of(4));
        let (upper, lower) = target.split(middle);
        let half = |target, rows| sub_product(target, left.block(rows, 0..left.columns()), right);
        rayon::join(|| half(upper, 0..middle), || half(lower, middle..height));
        return;
    }
    for first in (0..right.rows()).step_by(MAX_TERMS) {
        let terms = first..right.rows().min(first + MAX_TERMS);
        let rows: ArrayVec<&[R], MAX_TERMS> = terms.clone().map(|term| right.row(term)).collect();
        R::sub_product(target.reborrow(), left.block(0..left.rows(), terms), &rows);
    }
}

/// Each half packs the right operand again, so it needs enough rows to pay for that.
#[cfg(feature = "rayon")]
fn is_worth_sharing<R>(rows: usize, products_per_row: usize) -> bool {
    let cost = rows.saturating_mul(products_per_row).saturating_mul(size_of::<R>().pow(2));
    rows >= 32 && cost >= 1 << 24 && rayon::current_num_threads() > 1
}

/// `target -= factors · rows`, for one row.
pub(super) fn sub_combination<R: TruncatedRing>(target: &mut [R], factors: &[R], rows: MatRef<'_, R>) {
    sub_product(MatMut::dense(target, 1, rows.columns()), MatRef::dense(factors, 1, factors.len()), rows);
}

/// `target -= factor · source`.
pub(super) fn sub_multiple<R: TruncatedRing>(target: &mut [R], factor: R, source: &[R]) {
    if !source.is_empty() {
        R::sub_product(MatMut::dense(target, 1, source.len()), MatRef::dense(&[factor], 1, 1), &[source]);
    }
}

/// `target = factor · source`.
pub(super) fn assign_multiple<R: TruncatedRing>(target: &mut [R], factor: R, source: &[R]) {
    target.fill(R::ZERO);
    sub_multiple(target, -factor, source);
}

/// The product by π^`places`, or the exact quotient for a negative number of places.
#[inline]
pub(super) fn shift<R: TruncatedRing>(value: &R, places: i32) -> R {
    if places >= 0 { value.shift_up(places as u32) } else { value.shift_down(places.unsigned_abs()) }
}
