//! The blocks that exact zeros cut a growing matrix into.
//!
//! A block with as many independent columns as rows spans all its rows. That count proves a
//! dependence, and a column takes no part in a relation outside its block. For homogeneous input the
//! blocks are the degrees.

/// A union-find structure on the rows.
pub(super) struct Components<'w> {
    parents: &'w mut [u32],
    /// For a root, its block's rows less its columns.
    deficits: &'w mut [u32],
    /// For a root, whether the column on offer has an entry in its block.
    touched: &'w mut [u32],
}

impl<'w> Components<'w> {
    pub(super) const WORDS_PER_ROW: usize = 3;

    pub(super) fn new(words: &'w mut [u32]) -> Self {
        let (parents, words) = words.split_at_mut(words.len() / Self::WORDS_PER_ROW);
        let (deficits, touched) = words.split_at_mut(parents.len());
        parents.iter_mut().zip(0..).for_each(|(parent, row)| *parent = row);
        deficits.fill(1);
        Self { parents, deficits, touched }
    }

    /// Offers a column, and returns how many dimensions its blocks still lack.
    pub(super) fn offer(&mut self, support: impl Iterator<Item = usize>) -> u32 {
        self.touched.fill(0);
        support.for_each(|row| self.touched[self.parents[row] as usize] = 1);
        self.touched.iter().zip(&*self.deficits).map(|(touched, deficit)| touched * deficit).sum()
    }

    pub(super) fn is_touched(&self, row: usize) -> bool {
        self.touched[self.parents[row] as usize] == 1
    }

    /// Joins the blocks of the offered column, which lacked `deficit`, and returns one of their rows.
    pub(super) fn accept(&mut self, deficit: u32) -> usize {
        let root = self.touched.iter().position(|&touched| touched == 1).unwrap_or(0);
        self.parents
            .iter_mut()
            .filter(|parent| self.touched[**parent as usize] == 1)
            .for_each(|parent| *parent = root as u32);
        self.deficits[root] = deficit - 1;
        root
    }
}
