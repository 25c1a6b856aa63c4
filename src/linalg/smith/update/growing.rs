//! The update itself, exact over the truncated ring.
//!
//! With P·A·Q diagonal, a new column makes an arrow: the diagonal, and the column's image under P.
//! Most entries of the image are multiples of their pivot, or of the best entry below the pivots,
//! and go at once. The others cost one row and one column operation each, which keeps the whole
//! update quadratic. This is §3 of Renault and Vaccon's paper.
//!
//! The entries that stay form the *ascent*: their valuations vᵢ increase, and so do the gaps lᵢ − vᵢ to their pivots'
//! levels. With dᵢ = π^lᵢ, entries eᵢ and mᵢ = eᵢ/eᵢ₋₁, taking mᵢ times row i − 1 from row i, from the bottom up, gives
//!
//! ```text
//!   d₁        │ e₁         d₁              │ e₁
//!      d₂     │ e₂    →   −m₂d₁   d₂       │ 0
//!         d₃  │ e₃               −m₃d₂  d₃ │ 0
//! ```
//!
//! Now e₁ divides d₁, and clears it from its row at the cost of a multiple of the new column, which has nothing
//! else. The two columns trade places, so e₁ is the pivot, and the last column holds −m₂d₁ alone. That has the
//! valuation v₂ + l₁ − v₁, which is below l₂ as the gaps increase. So it plays the part of e₁ in the next row.

use super::sparse::Transform;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::product::shift;
use crate::linalg::{MatRef, Workspace, WorkspaceSize};
use crate::ring::TruncatedRing;
use crate::sort::sort_indices;

/// P·A·Q = diag(π^level) modulo π^N, with the levels in any order.
#[derive(Debug)]
pub(crate) struct Growing<'w, R> {
    /// The transpose of P.
    left: Transform<'w, R>,
    /// The transpose of Q.
    right: Transform<'w, R>,
    levels: &'w mut [u32],
    /// P times the column on offer, and the valuations of its entries.
    image: &'w mut [R],
    valuations: &'w mut [u32],
    factors: &'w mut [R],
    line: &'w mut [R],
    ascent: &'w mut [u32],
    rank: usize,
    columns: usize,
}

impl<'w, R: TruncatedRing> Growing<'w, R> {
    pub(crate) const fn workspace(rows: usize, max_columns: usize) -> WorkspaceSize {
        WorkspaceSize::lines(rows, rows.saturating_add(3), 4).and(WorkspaceSize::lines(max_columns, max_columns, 1))
    }

    pub(crate) fn new<K: CdvrElement<Ring = R>>(
        rows: usize,
        max_columns: usize,
        workspace: &mut Workspace<'w, K>,
    ) -> Result<Self, Error> {
        let mut workspace = workspace.take(Self::workspace(rows, max_columns))?;
        Ok(Self {
            left: Transform::new(rows, &mut workspace)?,
            right: Transform::new(max_columns, &mut workspace)?,
            levels: workspace.words(rows)?,
            image: workspace.elements(rows)?,
            valuations: workspace.words(rows)?,
            factors: workspace.elements(rows)?,
            line: workspace.elements(rows)?,
            ascent: workspace.words(rows)?,
            rank: 0,
            columns: 0,
        })
    }

    pub(super) fn rows(&self) -> usize {
        self.left.size()
    }

    pub(super) fn is_full(&self) -> bool {
        self.columns == self.right.size()
    }

    pub(super) fn levels(&self) -> &[u32] {
        &self.levels[..self.rank]
    }

    pub(super) fn transposed_transforms(&self) -> [MatRef<'_, R>; 2] {
        [self.left.view(), self.right.view().block(0..self.columns, 0..self.columns)]
    }

    /// Computes the image of a column, and returns the digits of the column that it accounts for.
    pub(crate) fn offer(&mut self, entry: impl Fn(usize) -> R) -> u32 {
        self.factors.iter_mut().enumerate().for_each(|(row, slot)| *slot = -entry(row));

        self.image.fill(R::ZERO);
        self.left.combine(self.image, self.factors);
        let known = self.image.iter().map(R::known_digits).fold(R::digit_capacity(), u32::min);
        for (entry, valuation) in self.image.iter_mut().zip(self.valuations.iter_mut()) {
            // Digits that the ring dropped become a change of the column, beyond its precision.
            *entry = if known < R::digit_capacity() { entry.truncate(known) } else { *entry };
            *valuation = entry.valuation();
        }
        known
    }

    /// The valuation of the offered column's distance from the span of the others.
    pub(crate) fn distance(&self) -> u32 {
        self.valuations[self.rank..].iter().copied().fold(R::digit_capacity(), u32::min)
    }

    /// Writes the combination of the columns that is nearest to the offered one, divided by the
    /// power of π that it returns.
    pub(crate) fn nearest_combination(&mut self, combination: &mut [R]) -> i32 {
        let excesses = self
            .valuations
            .iter()
            .zip(&self.levels[..self.rank])
            .map(|(&valuation, &level)| valuation as i32 - level as i32);
        let scale = excesses.fold(R::digit_capacity() as i32, i32::min);
        for row in 0..self.rank {
            self.factors[row] = -shift(&self.image[row], -scale - self.levels[row] as i32);
        }
        combination.fill(R::ZERO);
        self.right.combine(combination, &mut self.factors[..self.rank]);
        scale
    }

    /// Makes the offered column a part of the matrix.
    pub(crate) fn append(&mut self) {
        self.clear_multiples_of_pivots();
        let has_new_row = self.distance() < R::digit_capacity();
        if has_new_row {
            self.clear_multiples_of_new_row();
        }
        let mut length = self.prune_to_ascent();
        if has_new_row {
            (self.ascent[length], length) = (self.rank as u32, length + 1);
        }
        self.sweep_ascent(length);
        self.columns += 1;
    }

    fn clear_multiples_of_pivots(&mut self) {
        for row in 0..self.rank {
            self.factors[row] = R::ZERO;
            if self.valuations[row] >= self.levels[row] {
                self.factors[row] = self.image[row].shift_down(self.levels[row]);
                (self.image[row], self.valuations[row]) = (R::ZERO, R::digit_capacity());
            }
        }
        self.right.combine_into(self.columns, &mut self.factors[..self.rank]);
    }

    /// Moves the best entry below the pivots next to them, and clears all its multiples.
    fn clear_multiples_of_new_row(&mut self) {
        let (new, rows, distance) = (self.rank, self.rows(), self.distance());
        let best = (new..rows).find(|&row| self.valuations[row] == distance).unwrap_or(new);
        self.left.swap_columns(new, best);
        self.image.swap(new, best);
        self.valuations.swap(new, best);
        self.normalize(new);
        let mut span = rows..0;
        for row in 0..rows {
            self.line[row] = R::ZERO;
            if row != new && (distance..R::digit_capacity()).contains(&self.valuations[row]) {
                self.line[row] = self.image[row].shift_down(distance);
                (self.valuations[row], span) = (R::digit_capacity(), span.start.min(row)..row + 1);
            }
        }
        if !span.is_empty() {
            self.left.subtract_column(new, span.start, &self.line[span], self.factors);
        }
    }

    /// Clears the entries that a better one can clear without disturbing the diagonal. Along the
    /// rest, the ascent, both the valuation and its gap to the level increase. Returns its length.
    fn prune_to_ascent(&mut self) -> usize {
        let mut count = 0;
        for row in (0..self.rank).filter(|&row| self.valuations[row] < R::digit_capacity()) {
            (self.ascent[count], count) = (row as u32, count + 1);
        }
        let key = |row: u32| (self.valuations[row as usize], !self.levels[row as usize]);
        sort_indices(&mut self.ascent[..count], &|left, right| key(left).cmp(&key(right)));
        let mut length = count.min(1);
        for index in 1..count {
            let (head, row) = (self.ascent[length - 1] as usize, self.ascent[index] as usize);
            if self.levels[row] - self.valuations[row] > self.levels[head] - self.valuations[head] {
                (self.ascent[length], length) = (row as u32, length + 1);
            } else {
                // The row operation leaves −m·d in the head's column, which this row's own pivot divides.
                let multiplier = self.clear_entry(row, head);
                self.subtract_column(
                    head,
                    -shift(&multiplier, self.levels[head] as i32 - self.levels[row] as i32),
                    row,
                );
            }
        }
        length
    }

    /// Turns the arrow into a bidiagonal matrix, whose lower entries then serve as pivots in turn.
    fn sweep_ascent(&mut self, length: usize) {
        for index in (1..length).rev() {
            let (head, row) = (self.ascent[index - 1] as usize, self.ascent[index] as usize);
            self.image[row] = -self.clear_entry(row, head).shift_up(self.levels[head]);
            self.valuations[row] += self.levels[head] - self.valuations[head];
        }
        for index in 0..length {
            let (row, level) = (self.ascent[index] as usize, self.valuations[self.ascent[index] as usize]);
            if level >= R::digit_capacity() {
                break;
            }
            debug_assert!(row >= self.rank || level <= self.levels[row], "an entry of the ascent divides its pivot");
            let inverse = self.normalize(row);
            if row < self.rank {
                self.subtract_column(row, inverse.shift_up(self.levels[row] - level), self.columns);
            } else {
                self.rank += 1;
            }
            self.right.swap_rows(row, self.columns);
            self.levels[row] = level;
        }
    }

    /// Scales a row so that its entry in the image is a power of π, and returns the factor.
    fn normalize(&mut self, row: usize) -> R {
        let unit = self.image[row].shift_down(self.valuations[row]);
        if unit == R::unity() {
            return unit;
        }
        let inverse = unit.invert_unit();
        self.left.scale_column(row, inverse);
        self.image[row] = R::unity().shift_up(self.valuations[row]);
        inverse
    }

    /// Subtracts from a row the multiple of `head` that clears its entry, and returns the multiplier.
    fn clear_entry(&mut self, row: usize, head: usize) -> R {
        let [entry, unit] = [row, head].map(|index| self.image[index].shift_down(self.valuations[head]));
        let multiplier = entry * unit.invert_unit();
        self.left.subtract_column(head, row, &[multiplier], self.factors);
        multiplier
    }

    fn subtract_column(&mut self, target: usize, factor: R, source: usize) {
        self.right.subtract_row(target, factor, source, self.columns + 1);
    }

    /// Multiplies the whole matrix by π^`places`. The levels must be sorted.
    pub(super) fn multiply_by_power(&mut self, places: u32) {
        self.levels[..self.rank].iter_mut().for_each(|level| *level += places);
        self.rank = self.levels().partition_point(|&level| level < R::digit_capacity());
    }

    pub(super) fn sort(&mut self) {
        for position in 0..self.rank {
            let least = (position..self.rank).min_by_key(|&index| self.levels[index]).unwrap_or(position);
            self.levels.swap(position, least);
            self.left.swap_columns(position, least);
            self.right.swap_rows(position, least);
        }
    }
}
