//! The span of vectors over the large field, which grows by one at a time.

use alloc::vec::Vec;

use super::field::{Element, Field};

/// Rows whose multipliers are found one by one, and then applied in one call of the kernel.
const BLOCK: usize = 16;

/// A vector that is 1 at its pivot, and zero past that and at the pivots of the rows before it.
struct Row {
    entries: Vec<Element>,
    pivot: usize,
    /// The row is `scale` times the vector that was inserted, less `multipliers` times the rows before.
    scale: Element,
    multipliers: Vec<Element>,
}

pub(super) struct Span<'a> {
    field: &'a Field,
    rows: Vec<Row>,
}

impl<'a> Span<'a> {
    pub(super) fn new(field: &'a Field) -> Self {
        Self { field, rows: Vec::new() }
    }

    pub(super) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// For each independent vector, a coordinate such that the vectors are independent on those alone.
    pub(super) fn pivots(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.pivot).collect()
    }

    /// Clears the pivots of the rows from `first` on, and returns the multipliers.
    fn reduce(&self, vector: &mut [Element], first: usize) -> Vec<Element> {
        let (field, mut multipliers) = (self.field, Vec::with_capacity(self.rank() - first));
        for block in self.rows[first..].chunks(BLOCK) {
            let start = multipliers.len();
            for row in block {
                let earlier = multipliers[start..].iter().zip(block).filter(|term: &(&Element, _)| !term.0.is_zero());
                let products =
                    earlier.map(|(&multiplier, earlier)| field.multiply(multiplier, earlier.entries[row.pivot]));
                multipliers.push(products.fold(vector[row.pivot], |rest, product| field.subtract(rest, product)));
            }
            let end = block.iter().map(|row| row.pivot + 1).max().unwrap_or(0);
            let rows = block.iter().map(|row| &row.entries[..]);
            field.subtract_rows(&mut vector[..end], multipliers[start..].iter().copied().zip(rows));
        }
        multipliers
    }

    /// Adds a vector. If it depends on the others, it stays out, and its multipliers come back.
    pub(super) fn insert(&mut self, mut entries: Vec<Element>) -> Option<Vec<Element>> {
        let mut multipliers = self.reduce(&mut entries, 0);
        let Some(pivot) = entries.iter().rposition(|entry| !entry.is_zero()) else { return Some(multipliers) };
        let scale = self.field.invert(entries[pivot]);
        entries[..=pivot].iter_mut().for_each(|entry| *entry = self.field.multiply(*entry, scale));
        while multipliers.pop_if(|last| last.is_zero()).is_some() {}
        multipliers.shrink_to_fit();
        self.rows.push(Row { entries, pivot, scale, multipliers });
        None
    }

    /// Turns the multipliers of a dependent vector into its coefficients on the vectors that were inserted.
    pub(super) fn coefficients(&self, mut multipliers: Vec<Element>) -> Vec<Element> {
        for (index, row) in self.rows[..multipliers.len()].iter().enumerate().rev() {
            multipliers[index] = self.field.multiply(multipliers[index], row.scale);
            let term = (multipliers[index], &row.multipliers[..]);
            self.field.subtract_rows(&mut multipliers[..row.multipliers.len()], [term].into_iter());
        }
        multipliers
    }

    /// The reduced echelon form, by decreasing pivots. Each row ends at its pivot.
    pub(super) fn reduced(&self) -> Vec<Vec<Element>> {
        let reduced = |(index, row): (usize, &Row)| {
            let mut entries = row.entries.clone();
            self.reduce(&mut entries, index + 1);
            entries.truncate(row.pivot + 1);
            entries
        };
        let mut rows: Vec<_> = self.rows.iter().enumerate().map(reduced).collect();
        rows.sort_by_key(|row| core::cmp::Reverse(row.len()));
        rows
    }
}
