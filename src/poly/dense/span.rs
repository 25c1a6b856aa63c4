//! The span of vectors over a field, which grows by one at a time.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::Coefficients;

/// Rows whose multipliers are found one by one, and then applied in one call of the kernel.
const BLOCK: usize = 16;

/// A vector that is 1 at its pivot, and zero past that and at the pivots of the rows before it.
struct Row<E> {
    entries: Vec<E>,
    pivot: usize,
    /// The row is `scale` times the vector that was inserted, less `multipliers` times the rows before.
    scale: E,
    multipliers: Vec<E>,
}

pub(crate) struct Span<'a, C: Coefficients + ?Sized> {
    field: &'a C,
    zero: C::Element,
    rows: Vec<Row<C::Element>>,
}

impl<'a, C: Coefficients + ?Sized> Span<'a, C> {
    pub(crate) fn new(field: &'a C) -> Self {
        Self { field, zero: field.zero(), rows: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// For each independent vector, a coordinate such that the vectors are independent on those alone.
    pub(crate) fn pivots(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.pivot).collect()
    }

    /// Clears the pivots of the rows from `first` on, and returns the multipliers.
    fn reduce(&self, vector: &mut [C::Element], first: usize) -> Vec<C::Element> {
        let (field, mut multipliers) = (self.field, Vec::with_capacity(self.rank() - first));
        for block in self.rows[first..].chunks(BLOCK) {
            let end = block.iter().map(|row| row.pivot + 1).max().unwrap_or(0);
            let (mut factors, mut rows) =
                (ArrayVec::<C::Element, BLOCK>::new(), ArrayVec::<&[C::Element], BLOCK>::new());
            for row in block {
                let earlier = factors.iter().zip(rows.iter().map(|earlier| &earlier[row.pivot]));
                let multiplier = field.subtract_dot(&vector[row.pivot], earlier);
                if multiplier != self.zero {
                    factors.push(multiplier.clone());
                    rows.push(&row.entries[..end]);
                }
                multipliers.push(multiplier);
            }
            field.subtract_rows(&mut vector[..end], &factors, &rows);
        }
        multipliers
    }

    /// Adds a vector. If it depends on the others, it stays out, and its multipliers come back.
    pub(crate) fn insert(&mut self, mut entries: Vec<C::Element>) -> Option<Vec<C::Element>> {
        let mut multipliers = self.reduce(&mut entries, 0);
        let Some(pivot) = entries.iter().rposition(|entry| *entry != self.zero) else { return Some(multipliers) };
        let scale = self.field.invert(&entries[pivot]);
        entries[..=pivot].iter_mut().for_each(|entry| *entry = self.field.multiply(entry, &scale));
        while multipliers.pop_if(|last| *last == self.zero).is_some() {}
        multipliers.shrink_to_fit();
        self.rows.push(Row { entries, pivot, scale, multipliers });
        None
    }

    /// Turns the multipliers of a dependent vector into its coefficients on the vectors that were inserted.
    pub(crate) fn coefficients(&self, mut multipliers: Vec<C::Element>) -> Vec<C::Element> {
        for (index, row) in self.rows[..multipliers.len()].iter().enumerate().rev() {
            if multipliers[index] != self.zero {
                multipliers[index] = self.field.multiply(&multipliers[index], &row.scale);
                let factor = [multipliers[index].clone()];
                self.field.subtract_rows(&mut multipliers[..row.multipliers.len()], &factor, &[&row.multipliers]);
            }
        }
        multipliers
    }

    /// The reduced echelon form, by decreasing pivots. Each row ends at its pivot.
    pub(crate) fn reduced(&self) -> Vec<Vec<C::Element>> {
        let reduced = |(index, row): (usize, &Row<C::Element>)| {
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
