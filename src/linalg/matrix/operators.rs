//! The operators on matrices, and conversions to them.

use alloc::vec::Vec;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Matrix;
use crate::element::{Ball, CdvrElement};
use crate::kernel::MatRef;
use crate::linalg::small::SmallMatrix;
use crate::linalg::view::ColumnMajor;
use crate::ring::TruncatedRing;
use crate::ring::macros::owned_forms;

impl<K: CdvrElement> Matrix<K> {
    #[track_caller]
    fn zip_with(&self, other: &Self, operation: fn(K, K) -> K) -> Self {
        assert_eq!((self.rows, self.columns), (other.rows, other.columns), "the shapes of the matrices differ");
        Self::from_fn(self.rows, self.columns, |row, column| operation(self[(row, column)], other[(row, column)]))
    }
}

impl<K: CdvrElement> Add for &Matrix<K> {
    type Output = Matrix<K>;

    fn add(self, other: Self) -> Matrix<K> {
        self.zip_with(other, K::add)
    }
}

impl<K: CdvrElement> Sub for &Matrix<K> {
    type Output = Matrix<K>;

    fn sub(self, other: Self) -> Matrix<K> {
        self.zip_with(other, K::sub)
    }
}

impl<K: CdvrElement> Mul for &Matrix<K> {
    type Output = Matrix<K>;

    fn mul(self, other: Self) -> Matrix<K> {
        self.product(other).unwrap_or_else(|error| panic!("cannot multiply the matrices: {error}"))
    }
}

impl<K: CdvrElement> Mul<K> for &Matrix<K> {
    type Output = Matrix<K>;

    fn mul(self, factor: K) -> Matrix<K> {
        self.map(|entry| entry * factor)
    }
}

impl<K: CdvrElement> Neg for &Matrix<K> {
    type Output = Matrix<K>;

    fn neg(self) -> Matrix<K> {
        self.map(K::neg)
    }
}

owned_forms!(Matrix);

macro_rules! with_scalars {
    ($($matrix:ty),*) => {$(
        impl<K: CdvrElement> Mul<i64> for $matrix {
            type Output = Matrix<K>;

            fn mul(self, factor: i64) -> Matrix<K> {
                self * K::from(factor)
            }
        }

        impl<K: CdvrElement> Mul<$matrix> for i64 {
            type Output = Matrix<K>;

            fn mul(self, matrix: $matrix) -> Matrix<K> {
                matrix * self
            }
        }

        impl<K: CdvrElement> Div<K> for $matrix {
            type Output = Matrix<K>;

            fn div(self, divisor: K) -> Matrix<K> {
                self.mul(divisor.inv())
            }
        }

        impl<K: CdvrElement> Div<i64> for $matrix {
            type Output = Matrix<K>;

            fn div(self, divisor: i64) -> Matrix<K> {
                self / K::from(divisor)
            }
        }
    )*};
}

with_scalars!(Matrix<K>, &Matrix<K>);

macro_rules! times_column {
    ($([$($generics:tt)*] $column:ty;)*) => {$(
        times_column!(@one [$($generics)*] &Matrix<K>, $column);
        times_column!(@one [$($generics)*] Matrix<K>, $column);
    )*};
    (@one [$($generics:tt)*] $matrix:ty, $column:ty) => {
        impl<K: CdvrElement, $($generics)*> Mul<$column> for $matrix {
            type Output = Vec<K>;

            fn mul(self, column: $column) -> Vec<K> {
                // As a row times the transpose, the sums run along the kernel's lanes.
                (Matrix::from_parts(column.to_vec(), 1, column.len()) * self.transpose()).entries
            }
        }
    };
}

times_column! {
    [] &[K];
    [] &Vec<K>;
    [] Vec<K>;
    [const LENGTH: usize] [K; LENGTH];
    [const LENGTH: usize] &[K; LENGTH];
}

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> From<[[K; COLUMNS]; ROWS]> for Matrix<K> {
    fn from(rows: [[K; COLUMNS]; ROWS]) -> Self {
        MatRef::from_rows(&rows).into()
    }
}

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> From<SmallMatrix<K, ROWS, COLUMNS>> for Matrix<K> {
    fn from(small: SmallMatrix<K, ROWS, COLUMNS>) -> Self {
        small.view().into()
    }
}

impl<K: CdvrElement> From<MatRef<'_, K>> for Matrix<K> {
    fn from(view: MatRef<'_, K>) -> Self {
        Self::from_fn(view.rows(), view.columns(), |row, column| view[(row, column)])
    }
}

impl<K: CdvrElement> From<ColumnMajor<'_, K>> for Matrix<K> {
    fn from(view: ColumnMajor<'_, K>) -> Self {
        Self::from_fn(view.rows(), view.columns(), |row, column| view[(row, column)])
    }
}
