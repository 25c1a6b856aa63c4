//! Matrices on the stack, with their sizes in their type.

mod eliminate;
mod operators;

use core::array::from_fn;
use core::ops::{Index, IndexMut};

use crate::element::CdvrElement;
use crate::kernel::{MatMut, MatRef};

/// A `Copy` matrix that needs no allocator and no workspace. `matrix[(row, column)]` is an entry.
///
/// It is the quickest way up to about 8×8. `+`, `-` and `*` check the shapes at compile time; `*` also takes
/// a scalar, or an array for a column.
///
/// ```
/// use cdvr::prelude::*;
///
/// fn det<K: CdvrElement, const N: usize>(rows: [[K; N]; N]) -> K {
///     SmallMatrix::from(rows).determinant()
/// }
///
/// type K = Qp<P7, U20>;
/// let a = SmallMatrix::from([[2, 1], [1, 4]].map(|row| row.map(K::from)));
/// assert_eq!(det((a * a).into()).valuation(), Some(2));
/// assert_eq!(a.smith_valuations(), [Some(0), Some(1)]);
/// assert!(a.solve_vector([3.into(), 5.into()])?[0].overlaps(&K::ONE));
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SmallMatrix<K, const ROWS: usize, const COLUMNS: usize = ROWS>([[K; COLUMNS]; ROWS]);

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> SmallMatrix<K, ROWS, COLUMNS> {
    /// The matrix whose entries are `entry(row, column)`.
    pub fn from_fn(mut entry: impl FnMut(usize, usize) -> K) -> Self {
        Self(from_fn(|row| from_fn(|column| entry(row, column))))
    }

    /// A matrix of exact zeros.
    pub fn zeros() -> Self {
        Self([[K::ZERO; COLUMNS]; ROWS])
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> [K; COLUMNS] {
        self.0[row]
    }

    /// One column.
    ///
    /// # Panics
    /// If there is no such column.
    pub fn column(&self, column: usize) -> [K; ROWS] {
        from_fn(|row| self.0[row][column])
    }

    /// The transpose.
    pub fn transpose(&self) -> SmallMatrix<K, COLUMNS, ROWS> {
        SmallMatrix::from_fn(|row, column| self.0[column][row])
    }

    /// The matrix of the entries' images, which may lie in another field.
    pub fn map<L: CdvrElement>(&self, mut image: impl FnMut(K) -> L) -> SmallMatrix<L, ROWS, COLUMNS> {
        SmallMatrix::from_fn(|row, column| image(self.0[row][column]))
    }

    /// A view, for the in-place algorithms.
    pub fn view(&self) -> MatRef<'_, K> {
        MatRef::from_rows(&self.0)
    }

    /// A mutable view, for the in-place algorithms.
    pub fn view_mut(&mut self) -> MatMut<'_, K> {
        MatMut::from_rows(&mut self.0)
    }
}

impl<K: CdvrElement, const SIZE: usize> SmallMatrix<K, SIZE> {
    /// The identity matrix.
    pub fn identity() -> Self {
        Self::from_fn(|row, column| if row == column { K::one() } else { K::ZERO })
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> K {
        (0..SIZE).map(|index| self.0[index][index]).sum()
    }

    /// A power of the matrix.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        crate::ring::power(*self, exponent, Self::identity(), |&left, &right| left * right)
    }
}

impl<K, const ROWS: usize, const COLUMNS: usize> From<[[K; COLUMNS]; ROWS]> for SmallMatrix<K, ROWS, COLUMNS> {
    fn from(rows: [[K; COLUMNS]; ROWS]) -> Self {
        Self(rows)
    }
}

impl<K, const ROWS: usize, const COLUMNS: usize> From<SmallMatrix<K, ROWS, COLUMNS>> for [[K; COLUMNS]; ROWS] {
    fn from(matrix: SmallMatrix<K, ROWS, COLUMNS>) -> Self {
        matrix.0
    }
}

impl<K, const ROWS: usize, const COLUMNS: usize> Index<(usize, usize)> for SmallMatrix<K, ROWS, COLUMNS> {
    type Output = K;

    fn index(&self, (row, column): (usize, usize)) -> &K {
        &self.0[row][column]
    }
}

impl<K, const ROWS: usize, const COLUMNS: usize> IndexMut<(usize, usize)> for SmallMatrix<K, ROWS, COLUMNS> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut K {
        &mut self.0[row][column]
    }
}

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> core::fmt::Display for SmallMatrix<K, ROWS, COLUMNS> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("[")?;
        for (place, entry) in self.0.as_flattened().iter().enumerate() {
            f.write_str(if place == 0 {
                ""
            } else if place % COLUMNS == 0 {
                "; "
            } else {
                ", "
            })?;
            core::fmt::Display::fmt(entry, f)?;
        }
        f.write_str("]")
    }
}
