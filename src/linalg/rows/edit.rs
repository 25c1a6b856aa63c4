//! Changing a row entry by entry.

use core::ops::Range;

use super::{INFINITE, Row, RowMut};
use crate::element::{Bounds, CdvrElement};
use crate::ring::TruncatedRing;

impl<K: CdvrElement> RowMut<'_, K> {
    /// The number of digits that a row keeps above its shift.
    #[inline]
    pub(super) fn window() -> i16 {
        K::capacity() as i16
    }

    /// A nonnegative distance from the shift, cut to the window.
    #[inline]
    pub(super) fn bound(distance: i32) -> i16 {
        distance.min(Self::window().into()) as i16
    }

    #[inline]
    pub(super) fn cover(&mut self, columns: Range<usize>) {
        let old = if self.extent().is_empty() { columns.clone() } else { self.extent() };
        self.extent.copy_from_slice(&[old.start.min(columns.start) as u32, old.end.max(columns.end) as u32]);
    }

    fn trim(&mut self) {
        let mut support = self.view().support();
        let extent = support.next().map_or([0, 0], |first| [first, support.next_back().unwrap_or(first) + 1]);
        drop(support);
        self.extent.copy_from_slice(&extent.map(|bound| bound as u32));
    }

    /// Lowers the shift to at most `shift`. The last digits of the entries fall off.
    pub(super) fn make_room(&mut self, shift: i32) {
        if self.extent().is_empty() {
            *self.shift = shift;
        } else if shift < *self.shift {
            let places = Self::bound(*self.shift - shift);
            for column in self.extent() {
                if self.ceilings[column] != INFINITE {
                    self.values[column] = self.values[column].shift_up(places as u32);
                    self.floors[column] = (self.floors[column] + places).min(Self::window());
                    self.ceilings[column] = (self.ceilings[column] + places).min(Self::window());
                }
            }
            *self.shift = shift;
        }
    }

    /// Puts exact zeros in some columns.
    pub(crate) fn erase(&mut self, columns: Range<usize>) {
        let extent = self.extent();
        let columns = columns.start.max(extent.start)..columns.end.min(extent.end);
        if !columns.is_empty() {
            self.values[columns.clone()].fill(K::Ring::ZERO);
            self.floors[columns.clone()].fill(INFINITE);
            self.ceilings[columns].fill(INFINITE);
            self.trim();
        }
    }

    pub(crate) fn clear(&mut self) {
        self.erase(self.extent());
    }

    #[inline(never)]
    pub(crate) fn set(&mut self, column: usize, entry: K) {
        if entry.is_exact_zero() {
            return self.erase(column..column + 1);
        }
        self.make_room(entry.floor());
        self.cover(column..column + 1);
        self.values[column] = entry.at_scale(*self.shift);
        self.floors[column] = Self::bound(entry.floor() - *self.shift);
        self.ceilings[column] = Self::bound(entry.ceiling() - *self.shift);
    }

    /// Becomes these entries, from the first column on.
    #[cfg(feature = "alloc")]
    pub(crate) fn assign_entries(&mut self, entries: &[K]) {
        self.clear();
        // With the largest entry in first, no other has to make room.
        if let Some(largest) = (0..entries.len()).min_by_key(|&column| entries[column].floor()) {
            self.set(largest, entries[largest]);
        }
        for (column, &entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.is_exact_zero()) {
            self.set(column, entry);
        }
    }

    pub(crate) fn add_at(&mut self, column: usize, entry: K) {
        self.set(column, self.view().get(column) + entry);
    }

    /// Becomes `source` with its entries moved to distinct columns, or left out.
    pub(crate) fn assign_moved(&mut self, source: Row<'_, K>, destination: impl Fn(usize) -> Option<usize>) {
        self.clear();
        *self.shift = source.shift;
        let (mut start, mut end) = (usize::MAX, 0);
        for (from, to) in source.support().filter_map(|from| Some((from, destination(from)?))) {
            (self.values[to], self.floors[to], self.ceilings[to]) =
                (source.values[from], source.floors[from], source.ceilings[from]);
            (start, end) = (start.min(to), end.max(to + 1));
        }
        self.cover(start.min(end)..end);
    }

    pub(crate) fn assign(&mut self, source: Row<'_, K>) {
        self.assign_moved(source, Some);
    }

    #[inline]
    pub(crate) fn swap_entries(&mut self, first: usize, second: usize) {
        if self.extent().contains(&first) || self.extent().contains(&second) {
            self.values.swap(first, second);
            self.floors.swap(first, second);
            self.ceilings.swap(first, second);
            self.cover(first.min(second)..first.max(second) + 1);
            self.trim();
        }
    }

    /// Takes the values as exact, to all N digits.
    pub(crate) fn forget_errors(&mut self) {
        for column in self.extent() {
            if self.ceilings[column] != INFINITE {
                self.values[column] = self.values[column].truncate(self.values[column].known_digits());
                self.ceilings[column] = Self::window();
            }
        }
        self.normalize();
    }

    /// Finds the true valuations, and moves their common part into the shift.
    ///
    /// A row that is not normalized is still right, but passes on less precision than it could.
    pub(crate) fn normalize(&mut self) {
        self.normalize_from(0);
    }

    /// Normalizes a row whose columns before `first` have their true valuations.
    pub(crate) fn normalize_from(&mut self, first: usize) {
        let extent = self.extent();
        let changed = first.clamp(extent.start, extent.end)..extent.end;
        let mut common = self.floors[extent.start..changed.start].iter().copied().fold(INFINITE, i16::min);
        // A comparison is quicker than the call for a valuation.
        let is_constant = K::Ring::holds_only_constants();
        let bounds = self.floors[changed.clone()].iter_mut().zip(&mut self.ceilings[changed.clone()]);
        for (value, (floor, ceiling)) in
            self.values[changed].iter().zip(bounds).filter(|(_, (_, ceiling))| **ceiling != INFINITE)
        {
            *ceiling = (value.known_digits() as i16).min(*ceiling);
            if *floor < *ceiling {
                *floor = if is_constant && *value != K::Ring::ZERO { 0 } else { value.valuation() as i16 };
            }
            *floor = (*floor).min(*ceiling);
            common = common.min(*floor);
        }
        if common > 0 && common < INFINITE {
            for column in extent {
                if self.ceilings[column] != INFINITE {
                    self.values[column] = self.values[column].shift_down(common as u32);
                    self.floors[column] -= common;
                    self.ceilings[column] -= common;
                }
            }
            *self.shift += i32::from(common);
        }
    }
}
