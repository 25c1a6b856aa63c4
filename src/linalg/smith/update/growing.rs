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

use super::left::{Entries, Left};
use super::right::Right;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::product::shift;
use crate::linalg::{MatMut, Workspace, WorkspaceSize};
use crate::ring::TruncatedRing;
use crate::sort::sort_indices;

/// P·A·Q = diag(π^level) modulo π^N, with the levels in any order.
#[derive(Debug)]
pub(crate) struct Growing<'w, R> {
    pub(super) left: Left<'w, R>,
    pub(super) right: Right<'w, R>,
    levels: &'w mut [u32],
    /// P times the column on offer, without the multiples of pivots, and the valuations of its entries.
    image: &'w mut [R],
    valuations: &'w mut [u32],
    /// Added to the column on offer, this combination of the others takes those multiples away.
    clearing: &'w mut [R],
    /// For each column with a preview, the part of that combination for the first `settled` pivots, and the next such column.
    partial_clearings: MatMut<'w, R>,
    settled: usize,
    next_preview: usize,
    /// Scratch, with a row for each such column.
    factors: &'w mut [R],
    ascent: &'w mut [u32],
    rank: usize,
    pub(super) columns: usize,
}

impl<'w, R: TruncatedRing> Growing<'w, R> {
    /// The most columns that can have a preview.
    pub(crate) const fn panel(rows: usize) -> usize {
        Left::<R>::panel(rows)
    }

    pub(crate) const fn workspace(rows: usize, max_columns: usize) -> WorkspaceSize {
        let lines = WorkspaceSize::lines(Self::panel(rows) + 1, rows.saturating_add(max_columns), 0);
        let lines = lines.and(WorkspaceSize::lines(rows, 0, 3));
        Left::<R>::workspace(rows).and(Right::<R>::workspace(max_columns)).and(lines)
    }

    pub(crate) fn new<K: CdvrElement<Ring = R>>(
        rows: usize,
        max_columns: usize,
        workspace: &mut Workspace<'w, K>,
    ) -> Result<Self, Error> {
        let mut workspace = workspace.take(Self::workspace(rows, max_columns))?;
        let panel = Self::panel(rows);
        Ok(Self {
            left: Left::new(rows, &mut workspace)?,
            right: Right::new(max_columns, &mut workspace)?,
            levels: workspace.words(rows)?,
            image: workspace.elements(rows)?,
            valuations: workspace.words(rows)?,
            clearing: workspace.elements(max_columns)?,
            partial_clearings: MatMut::dense(workspace.elements(panel * max_columns)?, panel, max_columns),
            settled: 0,
            next_preview: 0,
            factors: workspace.elements(panel * rows)?,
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

    /// Does most of the work of the next `count` offers, in block products. Each but the last must then be appended, or else
    /// the previews be dropped.
    ///
    /// A pivot that is a unit divides every entry. So its row of P and its column of Q never change again.
    pub(crate) fn preview(&mut self, count: usize, entry: Entries<'_, R>) {
        let rows = self.rows();
        self.settled = self.levels().iter().take_while(|&&level| level == 0).count();
        self.next_preview = 0;
        let mut factors = MatMut::dense(&mut self.factors[..count * rows], count, rows);
        let images = self.left.preview(entry, factors.reborrow());
        let mut quotients = factors.block(0..count, 0..self.settled);
        quotients.fill_with(|column, row| images[(column, row)]);
        self.partial_clearings.fill_with(|_, _| R::ZERO);
        self.right.combine(self.partial_clearings.reborrow().block(0..count, 0..self.columns), quotients);
    }

    pub(crate) fn has_preview(&self) -> bool {
        self.left.has_preview()
    }

    pub(crate) fn drop_previews(&mut self) {
        self.left.drop_previews();
    }

    /// Computes the image of a column, and returns the digits of the column that it accounts for.
    pub(crate) fn offer(&mut self, entry: impl Fn(usize) -> R) -> u32 {
        let has_preview = self.has_preview();
        self.left.apply(&entry, self.image, self.factors);
        let known = self.image.iter().map(R::known_digits).fold(R::digit_capacity(), u32::min);
        for (entry, valuation) in self.image.iter_mut().zip(self.valuations.iter_mut()) {
            // Digits that the ring dropped become a change of the column, beyond its precision.
            *entry = if known < R::digit_capacity() { entry.truncate(known) } else { *entry };
            *valuation = entry.valuation();
        }
        self.clear_multiples_of_pivots(has_preview && known == R::digit_capacity());
        self.next_preview += 1;
        known
    }

    /// The valuation of the offered column's distance from the span of the others.
    pub(crate) fn distance(&self) -> u32 {
        self.valuations[self.rank..].iter().copied().fold(R::digit_capacity(), u32::min)
    }

    /// Writes the combination of the columns that is nearest to the offered one, divided by the
    /// power of π that it returns.
    pub(crate) fn nearest_combination(&mut self, combination: &mut [R]) -> i32 {
        let excess = |row: usize| self.valuations[row] as i32 - self.levels[row] as i32;
        let scale = (0..self.rank).map(excess).fold(0, i32::min);
        for (slot, &entry) in combination.iter_mut().zip(&*self.clearing) {
            *slot = if entry == R::ZERO { entry } else { -entry.shift_up(scale.unsigned_abs()) };
        }
        if scale < 0 {
            for row in 0..self.rank {
                self.factors[row] = -shift(&self.image[row], -scale - self.levels[row] as i32);
            }
            self.right.combine(MatMut::line(combination), MatMut::line(&mut self.factors[..self.rank]));
        }
        scale
    }

    /// Makes the offered column a part of the matrix.
    pub(crate) fn append(&mut self) {
        self.right.extend(&self.clearing[..self.columns]);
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

    fn clear_multiples_of_pivots(&mut self, has_preview: bool) {
        for row in 0..self.rank {
            self.factors[row] = R::ZERO;
            if self.valuations[row] >= self.levels[row] {
                self.factors[row] = self.image[row].shift_down(self.levels[row]);
                (self.image[row], self.valuations[row]) = (R::ZERO, R::digit_capacity());
            }
        }
        let clearing = &mut self.clearing[..self.columns];
        if has_preview {
            clearing.copy_from_slice(&self.partial_clearings.view().row(self.next_preview)[..self.columns]);
            self.factors[..self.settled].fill(R::ZERO);
        } else {
            clearing.fill(R::ZERO);
        }
        self.right.combine(MatMut::line(clearing), MatMut::line(&mut self.factors[..self.rank]));
    }

    /// Moves the best entry below the pivots next to them, and clears all its multiples.
    fn clear_multiples_of_new_row(&mut self) {
        let (new, rows, distance) = (self.rank, self.rows(), self.distance());
        let best = (new..rows).find(|&row| self.valuations[row] == distance).unwrap_or(new);
        self.left.swap_rows(new, best);
        self.image.swap(new, best);
        self.valuations.swap(new, best);
        self.normalize(new);
        let mut targets = rows..0;
        for row in 0..rows {
            self.factors[row] = R::ZERO;
            if row != new && (distance..R::digit_capacity()).contains(&self.valuations[row]) {
                self.factors[row] = self.image[row].shift_down(distance);
                self.valuations[row] = R::digit_capacity();
                targets = targets.start.min(row)..row + 1;
            }
        }
        if !targets.is_empty() {
            self.left.eliminate(new, targets, &mut self.factors[..rows]);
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
            self.right.swap_columns(row, self.columns);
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
        self.left.scale_row(row, inverse);
        self.image[row] = R::unity().shift_up(self.valuations[row]);
        inverse
    }

    /// Subtracts from a row the multiple of `head` that clears its entry, and returns the multiplier.
    fn clear_entry(&mut self, row: usize, head: usize) -> R {
        let [entry, unit] = [row, head].map(|index| self.image[index].shift_down(self.valuations[head]));
        let multiplier = entry * unit.invert_unit();
        self.left.subtract_row(row, multiplier, head);
        multiplier
    }

    fn subtract_column(&mut self, target: usize, factor: R, source: usize) {
        self.right.subtract_column(target, factor, source, self.columns + 1);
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
            self.left.swap_rows(position, least);
            self.right.swap_columns(position, least);
        }
    }
}
