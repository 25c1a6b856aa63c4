//! The operators on small matrices.

use core::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::SmallMatrix;
use crate::element::{Ball, Bounds, CdvrElement, EXACT, MAX_VALUATION};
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
    |left, right| product(&left.0, &right.0));
operator!([K: CdvrElement] Mul mul, Small<K, R, C>, [K; C], [K; R],
    |left, right| core::array::from_fn(|row| dot(&left.0[row], |term| right[term])));
operator!(@one [K: CdvrElement] Mul mul, Small<K, R, C>, K, Small<K, R, C>, |left, right| left.map(|entry| entry * right));
operator!(@one [K: CdvrElement] Mul mul, &Small<K, R, C>, K, Small<K, R, C>, |left, right| *left * right);
operator!(@one [S: TruncatedRing] Mul mul, Ball<S>, Small<Ball<S>, R, C>, Small<Ball<S>, R, C>, |left, right| right * left);
operator!(@one [S: TruncatedRing] Mul mul, Ball<S>, &Small<Ball<S>, R, C>, Small<Ball<S>, R, C>, |left, right| right * left);

/// A line of balls, and the same as one power of π times ring values.
struct Line<K: CdvrElement, const T: usize> {
    balls: [K; T],
    shift: i32,
    values: [K::Ring; T],
}

impl<K: CdvrElement, const T: usize> Line<K, T> {
    #[inline]
    fn new(balls: [K; T]) -> Self {
        let shift = balls.iter().map(K::floor).fold(EXACT, i32::min);
        Self { balls, shift, values: balls.map(|ball| ball.at_scale(shift)) }
    }

    /// The sum is taken in the ring if its N digits reach the precision that ball arithmetic would give.
    #[inline]
    fn dot(&self, other: &Self) -> K {
        let known = |(left, right): (&K, &K)| (left.floor() + right.ceiling()).min(left.ceiling() + right.floor());
        let ceiling = self.balls.iter().zip(&other.balls).map(known).fold(EXACT, i32::min);
        let shift = self.shift + other.shift;
        if self.shift.abs().max(other.shift.abs()) > MAX_VALUATION / 2 || ceiling - shift > K::capacity() as i32 {
            return dot(&self.balls, |term| other.balls[term]);
        }
        let products = self.values.iter().zip(&other.values).map(|(&left, &right)| left * right);
        K::from_parts(shift, products.fold(K::Ring::ZERO, Add::add), ceiling)
    }
}

fn product<K: CdvrElement, const R: usize, const T: usize, const C: usize>(
    left: &[[K; T]; R],
    right: &[[K; C]; T],
) -> Small<K, R, C> {
    let rows = left.map(Line::new);
    let columns: [_; C] = core::array::from_fn(|column| Line::new(core::array::from_fn(|term| right[term][column])));
    Small::from_fn(|row, column| rows[row].dot(&columns[column]))
}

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
