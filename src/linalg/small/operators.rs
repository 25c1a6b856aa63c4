//! The operators on small matrices.

use core::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::SmallMatrix;
use crate::element::{Ball, CdvrElement};
use crate::ring::TruncatedRing;

/// An operator for each way to pass its operands, from its body on references.
macro_rules! operator {
    ($generics:tt $trait:ident $method:ident, $left:ty, $right:ty, $output:ty, $($body:tt)*) => {
        operator!(@one $generics $trait $method, $left, $right, $output, $($body)*);
        operator!(@one $generics $trait $method, &$left, $right, $output, $($body)*);
        operator!(@one $generics $trait $method, $left, &$right, $output, $($body)*);
        operator!(@one $generics $trait $method, &$left, &$right, $output, $($body)*);
    };
    (@one [$($generics:tt)*] $trait:ident $method:ident, $left:ty, $right:ty, $output:ty, |$first:ident, $second:ident| $body:expr) => {
        impl<$($generics)*, const R: usize, const C: usize> $trait<$right> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, $second: $right) -> $output {
                let $first = self;
                $body
            }
        }
    };
}

type Small<K, const R: usize, const C: usize> = SmallMatrix<K, R, C>;

operator!([K: CdvrElement] Add add, Small<K, R, C>, Small<K, R, C>, Small<K, R, C>,
    |left, right| Small::from_fn(|row, column| left.0[row][column] + right.0[row][column]));
operator!([K: CdvrElement] Sub sub, Small<K, R, C>, Small<K, R, C>, Small<K, R, C>,
    |left, right| Small::from_fn(|row, column| left.0[row][column] - right.0[row][column]));
operator!([K: CdvrElement, const T: usize] Mul mul, Small<K, R, T>, Small<K, T, C>, Small<K, R, C>,
    |left, right| Small::from_fn(|row, column| dot(&left.0[row], |term| right.0[term][column])));
operator!([K: CdvrElement] Mul mul, Small<K, R, C>, [K; C], [K; R],
    |left, right| core::array::from_fn(|row| dot(&left.0[row], |term| right[term])));
operator!(@one [K: CdvrElement] Mul mul, Small<K, R, C>, K, Small<K, R, C>, |left, right| left.map(|entry| entry * right));
operator!(@one [K: CdvrElement] Mul mul, &Small<K, R, C>, K, Small<K, R, C>, |left, right| *left * right);
operator!(@one [S: TruncatedRing] Mul mul, Ball<S>, Small<Ball<S>, R, C>, Small<Ball<S>, R, C>, |left, right| right * left);
operator!(@one [S: TruncatedRing] Mul mul, Ball<S>, &Small<Ball<S>, R, C>, Small<Ball<S>, R, C>, |left, right| right * left);

#[inline]
fn dot<K: CdvrElement>(row: &[K], column: impl Fn(usize) -> K) -> K {
    row.iter().enumerate().map(|(term, &factor)| factor * column(term)).reduce(K::add).unwrap_or(K::ZERO)
}

impl<K: CdvrElement, const R: usize, const C: usize> Neg for Small<K, R, C> {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(K::neg)
    }
}

impl<K: CdvrElement, const R: usize, const C: usize> Neg for &Small<K, R, C> {
    type Output = Small<K, R, C>;

    fn neg(self) -> Small<K, R, C> {
        -*self
    }
}

macro_rules! assignments {
    ($($trait:ident $method:ident $operator:ident $apply:ident;)*) => {$(
        impl<K: CdvrElement, T, const R: usize, const C: usize> $trait<T> for Small<K, R, C>
        where
            Self: $operator<T, Output = Self>,
        {
            fn $method(&mut self, other: T) {
                *self = (*self).$apply(other);
            }
        }
    )*};
}

assignments!(AddAssign add_assign Add add; SubAssign sub_assign Sub sub; MulAssign mul_assign Mul mul;);
