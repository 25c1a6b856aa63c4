//! The characteristic polynomials of a Hessenberg form's leading blocks.
//!
//! Q_(k+1) = x·Q_k − Σ H[k, j]·(the pivots from j to k − 1)·Q_j, over j up to k.
//!
//! The steps of a block all need the minors from before it, so block products make those *earlier terms* first.
//! Q_(k+1) starts as a copy of x·Q_k, which overwrites row k + 1, so the earlier terms of step k wait in row k + 2.
//! They are balls like the others: only the order of the sum changes.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::element::CdvrElement;
use crate::linalg::rows::{BLOCK, Rows, has_blocks};

/// Fills row k of `minors`, all exact zeros so far, with the polynomial of the leading k×k block,
/// constant term first, for k up to `size`. Entries past the superdiagonal are ignored.
pub(crate) fn leading_minors<K: CdvrElement>(form: &Rows<'_, K>, size: usize, minors: &mut Rows<'_, K>) {
    minors.row_mut(0).set(0, K::one());
    // The terms with j below this are the earlier ones.
    let mut first = 0;
    for step in 0..size {
        if step + 1 == size {
            // The last minor has no row after it.
            first = 0;
        } else if const { has_blocks::<K>() } && step % BLOCK == 0 && step >= 2 * BLOCK {
            first = step;
            subtract_earlier_terms(form, step..(size - 1).min(step + BLOCK), minors);
        }
        let (mut minor, others) = minors.split(step + 1);
        minor.assign_moved(others.row(step), |degree| Some(degree + 1));
        let (row, mut pivots) = (form.row(step), K::one());
        let latest_terms = (row.extent().start.max(first)..=step).rev().map(|column| {
            if column < step {
                pivots *= pivot(form, column);
            }
            (row.get(column) * pivots, others.row(column))
        });
        // That row has its minus sign already, so it is added.
        let earlier_terms = (first > 0).then(|| (-K::one(), others.row(step + 2)));
        minor.subtract(latest_terms.chain(earlier_terms));
        minor.normalize();
    }
}

fn pivot<K: CdvrElement>(form: &Rows<'_, K>, step: usize) -> K {
    form.row(step).get(step + 1)
}

/// Subtracts the earlier terms of each step k from row k + 2, which is zero so far.
fn subtract_earlier_terms<K: CdvrElement>(form: &Rows<'_, K>, steps: Range<usize>, minors: &mut Rows<'_, K>) {
    // A product of pivots splits at the first step, into a part for the row and one for the column.
    let (mut later, mut earlier) = (ArrayVec::<K, BLOCK>::from_iter([K::one()]), [K::one(); BLOCK]);
    (steps.start..steps.end - 1).for_each(|step| later.push(later[step - steps.start] * pivot(form, step)));
    for start in (0..steps.start).step_by(BLOCK).rev() {
        let mut product = earlier[0];
        for (offset, slot) in earlier.iter_mut().enumerate().rev() {
            product *= pivot(form, start + offset);
            *slot = product;
        }
        minors.subtract_block(
            steps.start + 2..steps.end + 2,
            start..start + BLOCK,
            0..steps.start,
            &|_, target, column| {
                let step = target - 2;
                form.row(step).get(column) * later[step - steps.start] * earlier[column - start]
            },
        );
    }
}
