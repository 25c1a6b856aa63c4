//! The scaling that brings out the largest term of a determinant.
//!
//! A *transversal* has one entry in each row and column. For one of least total valuation, duality gives
//! powers of π for the rows and the columns that make it a set of units, and every other entry integral.
//! Each entry then brings all its significant digits to the elimination. This is Kuhn's Hungarian
//! method (1955), which adds one row at a time along a shortest augmenting path.

use crate::element::{Bounds, CdvrElement, EXACT};

pub(super) enum Transversal {
    Found,
    /// Each has an exact zero, so the matrix is singular.
    None,
    /// The valuations are too far apart to add.
    OutOfRange,
}

const NOBODY: i32 = -1;
/// The distance of a column that is on the tree of shortest paths, and of one that no entry reaches.
const REACHED: i32 = i32::MIN;
const FAR: i32 = i32::MAX;

/// The valuation that an entry counts for, if the scales are to leave it known to `margin` digits below a unit.
///
/// With no margin, a blank entry may come out as O(1) and take all the digits of a flat precision, however small
/// its part in the determinant is.
pub(super) fn size<K: CdvrElement>(entry: &K, margin: i32) -> i32 {
    if entry.is_exact_zero() { EXACT } else { entry.floor().min(entry.ceiling() - margin) }
}

/// Fills the scales of the rows, then of the columns. `floors` writes a row's valuations through its
/// second argument, and `scratch` has three words a row.
pub(super) fn scale(floors: Floors<'_>, scales: &mut [i32], scratch: &mut [i32]) -> Transversal {
    let size = scales.len() / 2;
    let (row_scales, column_scales) = scales.split_at_mut(size);
    // For each column: its row in the transversal, the column before it on its path, and that path's length.
    let (owners, rest) = scratch.split_at_mut(size);
    let (previous, distances) = rest.split_at_mut(size);
    row_scales.fill(0);
    column_scales.fill(0);
    owners.fill(NOBODY);
    for new in 0..size {
        distances.fill(FAR);
        let (mut row, mut column) = (new as i32, NOBODY);
        while row != NOBODY {
            floors(row as usize, &mut |other, floor| {
                let slack = floor - row_scales[row as usize] - column_scales[other];
                if floor < EXACT && slack < distances[other] {
                    (distances[other], previous[other]) = (slack, column);
                }
            });
            let open = (0..size).filter(|&other| !matches!(distances[other], REACHED | FAR));
            let Some(nearest) = open.min_by_key(|&other| (distances[other], owners[other] != NOBODY)) else {
                return Transversal::None;
            };
            let step = distances[nearest];
            row_scales[new] += step;
            for (other, distance) in distances.iter_mut().enumerate() {
                match *distance {
                    REACHED => {
                        row_scales[owners[other] as usize] += step;
                        column_scales[other] -= step;
                    }
                    FAR => {}
                    _ => *distance -= step,
                }
            }
            if row_scales.iter().chain(&*column_scales).any(|scale| scale.abs() > EXACT / 8) {
                return Transversal::OutOfRange;
            }
            (distances[nearest], column, row) = (REACHED, nearest as i32, owners[nearest]);
        }
        while column != NOBODY {
            let before = previous[column as usize];
            (owners[column as usize], column) =
                (if before == NOBODY { new as i32 } else { owners[before as usize] }, before);
        }
    }
    Transversal::Found
}

/// Shows a visitor the column and the floor of each entry in a row.
type Floors<'a> = &'a dyn Fn(usize, &mut dyn FnMut(usize, i32));
