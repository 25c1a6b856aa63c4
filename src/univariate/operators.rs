//! The operators on polynomials in one variable.

use alloc::vec::Vec;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

use super::{Univariate, product};
use crate::element::{Ball, CdvrElement};
use crate::ring::TruncatedRing;
use crate::ring::macros::owned_forms;

impl<K: CdvrElement> Add for &Univariate<K> {
    type Output = Univariate<K>;

    fn add(self, other: Self) -> Univariate<K> {
        self.zip_with(other, K::add)
    }
}

impl<K: CdvrElement> Sub for &Univariate<K> {
    type Output = Univariate<K>;

    fn sub(self, other: Self) -> Univariate<K> {
        self.zip_with(other, K::sub)
    }
}

impl<K: CdvrElement> Mul for &Univariate<K> {
    type Output = Univariate<K>;

    fn mul(self, other: Self) -> Univariate<K> {
        Univariate::new(product::product(&self.coefficients, &other.coefficients, usize::MAX))
    }
}

impl<K: CdvrElement> Mul<K> for &Univariate<K> {
    type Output = Univariate<K>;

    fn mul(self, factor: K) -> Univariate<K> {
        Univariate::new(self.coefficients.iter().map(|&term| term * factor).collect::<Vec<_>>())
    }
}

impl<K: CdvrElement> Neg for &Univariate<K> {
    type Output = Univariate<K>;

    fn neg(self) -> Univariate<K> {
        Univariate::new(self.coefficients.iter().map(|&term| -term).collect::<Vec<_>>())
    }
}

owned_forms!(Univariate);

macro_rules! further_operators {
    ($($operand:ty),*) => {$(
        impl<K: CdvrElement> Add<K> for $operand {
            type Output = Univariate<K>;

            fn add(self, constant: K) -> Univariate<K> {
                self.zip_with(&Univariate::new([constant]), K::add)
            }
        }

        impl<K: CdvrElement> Sub<K> for $operand {
            type Output = Univariate<K>;

            fn sub(self, constant: K) -> Univariate<K> {
                self.add(-constant)
            }
        }

        impl<K: CdvrElement> Mul<i64> for $operand {
            type Output = Univariate<K>;

            fn mul(self, integer: i64) -> Univariate<K> {
                self * K::from(integer)
            }
        }

        impl<K: CdvrElement> Mul<$operand> for i64 {
            type Output = Univariate<K>;

            fn mul(self, polynomial: $operand) -> Univariate<K> {
                polynomial * K::from(self)
            }
        }

        impl<K: CdvrElement> Div<K> for $operand {
            type Output = Univariate<K>;

            fn div(self, divisor: K) -> Univariate<K> {
                self.mul(divisor.inv())
            }
        }

        impl<K: CdvrElement> Div<i64> for $operand {
            type Output = Univariate<K>;

            fn div(self, integer: i64) -> Univariate<K> {
                self / K::from(integer)
            }
        }

        impl<K: CdvrElement> Rem<&Univariate<K>> for $operand {
            type Output = Univariate<K>;

            fn rem(self, divisor: &Univariate<K>) -> Univariate<K> {
                self.div_rem(divisor).unwrap_or_else(|error| panic!("cannot divide the polynomials: {error}")).1
            }
        }

        impl<K: CdvrElement> Rem<Univariate<K>> for $operand {
            type Output = Univariate<K>;

            fn rem(self, divisor: Univariate<K>) -> Univariate<K> {
                self.rem(&divisor)
            }
        }
    )*};
}

further_operators!(Univariate<K>, &Univariate<K>);
