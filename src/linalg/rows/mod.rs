//! Rows of balls whose values go through the kernels.
//!
//! A row is one power of π, its *shift*, times ring values. Beside each value stand its *floor*, below
//! which its valuation cannot lie, and its *ceiling*, from which its digits are unknown. Both count from
//! the shift:
//!
//! ```text
//!   shift                          shift + N
//!     │ 0 0 0 │ d d d d d d │ ? ? ? │          entry = π^shift · value + O(π^(shift + ceiling))
//!           floor        ceiling
//! ```
//!
//! Always 0 ≤ floor ≤ ceiling ≤ N, except that both are `INFINITE` for an exact zero, whose value is 0.
//! A combination computes the values with the ring's kernel, and the ceilings as ball arithmetic would:
//! a product c·x is known up to min(floor(c) + ceiling(x), ceiling(c) + floor(x)). It leaves the floors
//! at 0, which is true but weak; *normalizing* the row finds them, and raises the shift to the least.
//!
//! The window of N digits is shared, so an entry N orders below the largest of its row becomes an
//! inexact zero. That is sound, but code that decides whether something is zero must allow for it.

mod block;
mod combine;
mod edit;
#[cfg(feature = "alloc")]
mod store;

use core::ops::Range;

use super::{Workspace, WorkspaceSize};
use crate::element::{CdvrElement, EXACT};
use crate::error::Error;
use crate::ring::TruncatedRing;
pub(crate) use block::{BLOCK, has_blocks};
#[cfg(feature = "alloc")]
pub(crate) use store::RowStore;

/// The floor and the ceiling of an exact zero.
const INFINITE: i16 = i16::MAX;
/// A row's words start with its shift and the bounds of its extent.
const HEADER: usize = 3;

pub(crate) const fn storage(count: usize, width: usize) -> WorkspaceSize {
    WorkspaceSize::lines(count, width, width.saturating_add(HEADER))
}

/// One row. Outside its extent it has only exact zeros.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a, K: CdvrElement> {
    values: &'a [K::Ring],
    floors: &'a [i16],
    ceilings: &'a [i16],
    shift: i32,
    start: usize,
    end: usize,
}

pub(crate) struct RowMut<'a, K: CdvrElement> {
    values: &'a mut [K::Ring],
    floors: &'a mut [i16],
    ceilings: &'a mut [i16],
    shift: &'a mut i32,
    extent: &'a mut [u32],
}

/// Rows of one width.
pub(crate) struct Rows<'a, K: CdvrElement> {
    values: &'a mut [K::Ring],
    words: &'a mut [u32],
    width: usize,
}

/// The rows on both sides of those that are being changed.
#[derive(Clone, Copy)]
pub(crate) struct Others<'a, K: CdvrElement> {
    values: [&'a [K::Ring]; 2],
    words: [&'a [u32]; 2],
    width: usize,
    missing: usize,
    resumed: usize,
}

impl<'a, K: CdvrElement> Row<'a, K> {
    #[inline]
    fn at(values: &'a [K::Ring], words: &'a [u32], width: usize, index: usize) -> Self {
        let (header, bounds) = words[index * (HEADER + width)..][..HEADER + width].split_at(HEADER);
        let (floors, ceilings) = bytemuck::cast_slice(bounds).split_at(width);
        Self {
            values: &values[index * width..][..width],
            floors,
            ceilings,
            shift: header[0] as i32,
            start: header[1] as usize,
            end: header[2] as usize,
        }
    }

    #[inline]
    pub(crate) fn extent(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether its bounds are as the module's description says.
    pub(crate) fn is_well_formed(&self) -> bool {
        let is_sound = |column: usize| match (self.floors[column], self.ceilings[column]) {
            (_, INFINITE) => true,
            (floor, ceiling) => 0 <= floor && floor <= ceiling && ceiling as u32 <= K::Ring::digit_capacity(),
        };
        self.end <= self.values.len() && self.extent().all(is_sound)
    }

    /// The part of the row in some columns.
    pub(crate) fn within(self, columns: Range<usize>) -> Part<'a, K> {
        let (start, end) = (self.start.max(columns.start), self.end.min(columns.end));
        Part(Self { start: start.min(end), end, ..self })
    }

    #[inline]
    pub(crate) fn has(&self, column: usize) -> bool {
        self.extent().contains(&column) && self.ceilings[column] != INFINITE
    }

    #[inline(never)]
    pub(crate) fn get(&self, column: usize) -> K {
        if self.has(column) {
            debug_assert!(0 <= self.floors[column] && self.floors[column] <= self.ceilings[column]);
            K::from_parts(self.shift, self.values[column], self.shift + i32::from(self.ceilings[column]))
        } else {
            K::ZERO
        }
    }

    /// The columns that do not hold an exact zero.
    #[inline]
    pub(crate) fn support(self) -> impl DoubleEndedIterator<Item = usize> + Clone + use<'a, K> {
        self.extent().filter(move |&column| self.ceilings[column] != INFINITE)
    }

    /// The valuation of an entry of a normalized row, if it is certainly nonzero.
    #[inline]
    pub(crate) fn valuation(&self, column: usize) -> Option<i32> {
        (self.floors[column] < self.ceilings[column]).then(|| self.shift + i32::from(self.floors[column]))
    }

    /// A lower bound on the valuation of an entry that is no exact zero.
    pub(crate) fn entry_floor(&self, column: usize) -> i32 {
        self.shift + i32::from(self.floors[column])
    }

    /// A lower bound on every entry's valuation.
    pub(crate) fn floor(&self) -> i32 {
        self.least(self.floors)
    }

    /// The least absolute precision.
    pub(crate) fn ceiling(&self) -> i32 {
        self.least(self.ceilings)
    }

    fn least(&self, bounds: &[i16]) -> i32 {
        match bounds[self.extent()].iter().copied().fold(INFINITE, i16::min) {
            INFINITE => EXACT,
            bound => self.shift + i32::from(bound),
        }
    }

    /// The greatest absolute precision of an entry that is not an exact zero.
    pub(crate) fn greatest_ceiling(&self) -> Option<i32> {
        self.support().map(|column| self.shift + i32::from(self.ceilings[column])).max()
    }

    /// The row's power of π, and the values that it multiplies.
    pub(crate) fn scaled_values(&self) -> (i32, &'a [K::Ring]) {
        (self.shift, self.values)
    }
}

/// A row cut to some columns. Unlike a row, it may have entries outside its extent, so it can be a
/// combination's only term but not one of several.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a, K: CdvrElement>(Row<'a, K>);

impl<'a, K: CdvrElement> Part<'a, K> {
    pub(crate) fn support(self) -> impl DoubleEndedIterator<Item = usize> + Clone + use<'a, K> {
        self.0.support()
    }

    pub(crate) fn floor(&self) -> i32 {
        self.0.floor()
    }

    /// The greatest absolute precision in the extent.
    pub(crate) fn best_ceiling(&self) -> i32 {
        match self.0.ceilings[self.0.extent()].iter().copied().reduce(i16::max) {
            None | Some(INFINITE) => EXACT,
            Some(bound) => self.0.shift + i32::from(bound),
        }
    }
}

impl<'a, K: CdvrElement> RowMut<'a, K> {
    #[inline]
    fn new(values: &'a mut [K::Ring], words: &'a mut [u32]) -> Self {
        let (header, bounds) = words.split_at_mut(HEADER);
        let (shift, extent) = header.split_at_mut(1);
        let (floors, ceilings) = bytemuck::cast_slice_mut(bounds).split_at_mut(values.len());
        Self { values, floors, ceilings, shift: bytemuck::cast_mut(&mut shift[0]), extent }
    }

    #[inline]
    pub(crate) fn view(&self) -> Row<'_, K> {
        let Range { start, end } = self.extent();
        Row { values: self.values, floors: self.floors, ceilings: self.ceilings, shift: *self.shift, start, end }
    }

    #[inline]
    fn extent(&self) -> Range<usize> {
        self.extent[0] as usize..self.extent[1] as usize
    }
}

impl<'a, K: CdvrElement> Rows<'a, K> {
    /// Rows of exact zeros.
    pub(crate) fn new(count: usize, width: usize, workspace: &mut Workspace<'a, K>) -> Result<Self, Error> {
        let mut rows = Self::take(count, width, workspace)?;
        rows.initialize(0);
        Ok(rows)
    }

    /// The rows that the workspace starts with.
    pub(crate) fn take(count: usize, width: usize, workspace: &mut Workspace<'a, K>) -> Result<Self, Error> {
        let size = storage(count, width);
        Ok(Self::resume(workspace.elements(size.elements())?, workspace.words(size.words())?, width))
    }

    /// The rows that these buffers hold already.
    pub(crate) fn resume(values: &'a mut [K::Ring], words: &'a mut [u32], width: usize) -> Self {
        Self { values, words, width }
    }

    /// Makes exact zeros of the rows from `first` on, whatever their memory held.
    pub(crate) fn initialize(&mut self, first: usize) {
        assert!(matches!(K::Ring::digit_capacity(), 1..8192), "a ring must have from 1 to 8191 digits");
        self.values[first * self.width..].fill(K::Ring::ZERO);
        for words in self.words.chunks_exact_mut(HEADER + self.width).skip(first) {
            words[..HEADER].fill(0);
            bytemuck::cast_slice_mut(&mut words[HEADER..]).fill(INFINITE);
        }
    }

    pub(crate) fn all(&self) -> Others<'_, K> {
        Others::all(self.values, self.words, self.width)
    }

    pub(crate) fn count(&self) -> usize {
        self.words.len() / (HEADER + self.width)
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> Row<'_, K> {
        Row::at(self.values, self.words, self.width, index)
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, index: usize) -> RowMut<'_, K> {
        self.split(index).0
    }

    #[inline]
    pub(crate) fn split(&mut self, index: usize) -> (RowMut<'_, K>, Others<'_, K>) {
        let (target_values, values) = isolate(self.values, index..index + 1, self.width);
        let (target_words, words) = isolate(self.words, index..index + 1, HEADER + self.width);
        (
            RowMut::new(target_values, target_words),
            Others { values, words, width: self.width, missing: index, resumed: index + 1 },
        )
    }

    pub(crate) fn swap_rows(&mut self, first: usize, second: usize) {
        let count = self.count();
        super::MatMut::dense(self.values, count, self.width).swap_rows(first, second);
        super::MatMut::dense(self.words, count, HEADER + self.width).swap_rows(first, second);
    }
}

impl<'a, K: CdvrElement> Others<'a, K> {
    #[inline]
    fn all(values: &'a [K::Ring], words: &'a [u32], width: usize) -> Self {
        Self { values: [values, &[]], words: [words, &[]], width, missing: usize::MAX, resumed: usize::MAX }
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> Row<'a, K> {
        let (side, index) = if index < self.missing { (0, index) } else { (1, index - self.resumed) };
        Row::at(self.values[side], self.words[side], self.width, index)
    }
}

/// Some lines of `stride` items, and what lies on either side.
#[inline]
fn isolate<T>(items: &mut [T], lines: Range<usize>, stride: usize) -> (&mut [T], [&[T]; 2]) {
    let (before, rest) = items.split_at_mut(lines.start * stride);
    let (middle, after) = rest.split_at_mut((lines.end - lines.start) * stride);
    (middle, [before, after])
}
