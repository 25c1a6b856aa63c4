//! Linear systems whose entries differ in precision.
//!
//! A Smith form works at the precision of the least precise entry, after scaling. Elimination on the balls keeps each
//! entry's own, at many times the cost. Both results hold, so the better of each entry is kept.

use alloc::vec;

use super::Matrix;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::direct::Block;
use crate::thresholds::{BALL_MATRIX_ROWS, TINY_MATRIX_ROWS};

/// The solution of the equations that hold the pivots, and what is left of the others' right-hand sides.
struct Direct<K> {
    solution: Matrix<K>,
    leftovers: Matrix<K>,
}

/// The fewest significant digits of the balls that have any.
pub(crate) fn fewest_digits<'a, K: CdvrElement>(balls: impl IntoIterator<Item = &'a K>) -> u32 {
    balls.into_iter().map(K::relative_precision).filter(|&digits| digits > 0).fold(K::capacity(), u32::min)
}

/// Whether the results of a problem with so many rows have lost enough of the `given` digits to try on balls.
pub(crate) fn is_worth_balls<K: CdvrElement>(results: &[K], given: u32, rows: usize) -> bool {
    let tolerance = if rows <= TINY_MATRIX_ROWS { 0 } else { given / 4 };
    rows <= BALL_MATRIX_ROWS
        && results.iter().any(|ball| !ball.is_exact_zero() && ball.relative_precision() + tolerance < given)
}

/// Of two lists of balls around the same numbers, keeps the better of each pair in the first.
pub(crate) fn keep_sharper<K: CdvrElement>(balls: &mut [K], others: &[K]) {
    balls.iter_mut().zip(others).for_each(|(ball, &other)| *ball = core::cmp::max_by_key(other, *ball, K::ceiling));
}

impl<K: CdvrElement> Matrix<K> {
    /// By how much the entries' absolute precisions differ.
    pub(crate) fn unevenness(&self) -> i32 {
        let ceilings = self.entries.iter().filter_map(K::absolute_precision);
        ceilings.clone().max().unwrap_or(0) - ceilings.min().unwrap_or(0)
    }

    /// Elimination on the balls, if that finds a pivot in every column. Scaling the rows gives other pivots.
    fn solve_on_balls(&self, sides: &Self, scales_rows: bool) -> Option<Direct<K>> {
        let (rows, size) = (self.rows, self.columns);
        let mut form = Self::from_fn(rows, size + sides.columns, |row, column| {
            if column < size { self[(row, column)] } else { sides[(row, column - size)] }
        });
        let (mut block, mut solution) =
            (Block { matrix: form.view_mut(), rows, columns: size }, Self::zeros(size, sides.columns));
        if scales_rows {
            block.scale_rows();
        }
        block.solve(&mut vec![0; size], solution.view_mut()).then_some(())?;
        Some(Direct { solution, leftovers: form.block(size..rows, size..form.columns) })
    }

    /// The solution of a system that is known to have one, by elimination on the balls alone.
    pub(crate) fn solve_consistent_on_balls(&self, sides: &Self) -> Result<Self, Error> {
        Ok(self.solve_on_balls(sides, true).ok_or(Undecided::Rank)?.solution)
    }

    /// Improves the result of a Smith form, or its precision error, where the balls may know better.
    pub(super) fn with_second_opinion(&self, flat: Result<Self, Error>, sides: &Self) -> Result<Self, Error> {
        let is_promising = match &flat {
            _ if self.unevenness() + sides.unevenness() == 0 => false,
            Ok(_) if self.rows > self.columns && self.columns <= BALL_MATRIX_ROWS => true,
            Ok(flat) => {
                is_worth_balls(&flat.entries, fewest_digits(self.entries.iter().chain(&sides.entries)), self.rows)
            }
            Err(error) => error.is_precision() && self.rows <= BALL_MATRIX_ROWS,
        };
        match is_promising.then(|| self.solve_on_balls(sides, true)).flatten() {
            None => flat,
            Some(direct) if direct.leftovers.entries.iter().any(K::is_nonzero) => Err(Error::Inconsistent),
            Some(Direct { mut solution, .. }) => {
                let unscaled = (self.rows <= TINY_MATRIX_ROWS).then(|| self.solve_on_balls(sides, false)).flatten();
                for other in flat.into_iter().chain(unscaled.map(|direct| direct.solution)) {
                    keep_sharper(&mut solution.entries, &other.entries);
                }
                Ok(solution)
            }
        }
    }

    /// Whether exact zeros prove that every input has a solution, for independent columns.
    pub(super) fn is_surely_consistent(&self, sides: &Self) -> bool {
        let is_zero = |matrix: &Self| matrix.entries.iter().all(K::is_exact_zero);
        let has_zeros = self.entries.iter().any(K::is_exact_zero) && self.columns <= BALL_MATRIX_ROWS;
        is_zero(sides) || has_zeros && self.solve_on_balls(sides, true).is_some_and(|direct| is_zero(&direct.leftovers))
    }
}
