//! The characteristic polynomials of a Hessenberg form's leading blocks.
//!
//! Q_(k+1) = x·Q_k − Σ H[k, j]·(the pivots from j to k − 1)·Q_j, over j up to k.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::element::CdvrElement;
use crate::linalg::rows::{BLOCK, Rows, has_blocks};

/// Fills row k of `minors`, all exact zeros so far, with the polynomial of the leading k×k block,
/// constant term first, for k up to `size`. Entries past the superdiagonal are ignored.
pub(crate) fn leading_minors<K: CdvrElement>(form: &Rows<'_, K>, size: usize, minors: &mut Rows<'_, K>) {
    minors.row_mut(0).set(0, K::one());
    // The terms before this one are subtracted already.
    let mut first = 0;
    for step in 0..size {
        if const { has_blocks::<K>() } && step % BLOCK == 0 && step >= 2 * BLOCK {
            first = step;
            subtract_earlier_terms(form, step..size.min(step + BLOCK), minors);
        }
        let (mut minor, earlier) = minors.split(step + 1);
        if first == 0 {
            minor.assign_moved(earlier.row(step), |degree| Some(degree + 1));
        } else {
            let latest = earlier.row(step);
            latest.support().for_each(|degree| minor.add_at(degree + 1, latest.get(degree)));
        }
        let (row, mut pivots) = (form.row(step), K::one());
        minor.subtract((row.extent().start.max(first)..=step).rev().map(|column| {
            if column < step {
                pivots *= pivot(form, column);
            }
            (row.get(column) * pivots, earlier.row(column))
        }));
        minor.normalize();
    }
}

fn pivot<K: CdvrElement>(form: &Rows<'_, K>, step: usize) -> K {
    form.row(step).get(step + 1)
}

/// Starts the sums of several steps with the minors that are known before the first.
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
            steps.start + 1..steps.end + 1,
            start..start + BLOCK,
            0..steps.start,
            &|_, minor, column| {
                form.row(minor - 1).get(column) * later[minor - 1 - steps.start] * earlier[column - start]
            },
        );
    }
}
