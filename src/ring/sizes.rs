//! From `typenum` numbers to storage.

use core::ops::{Add, Mul, Shr};

use crypto_bigint::{Limb, Uint};
use typenum::{B0, B1, NonZero, Prod, Shright, Sum, U10, U1023, UInt, Unsigned};

use super::prime::Prime;
use super::residue::ResidueField;
use super::signed::Signed;
use super::zp::tables::{HasTables, Tables};
use crate::kernel::Limbs;

/// A number of digits that fits the prime `P`: at least 1, and at most 4608 bits' worth.
///
/// It holds for `typenum`'s `U1`, `U2`, …, and chooses the width of the numbers.
///
/// ```compile_fail,E0277
/// # use cdvr::prelude::*;
/// let _ = Qp::<P7, cdvr::typenum::U0>::from(1);
/// ```
///
/// ```compile_fail,E0277
/// # use cdvr::prelude::*;
/// let _ = Qp::<P65519, cdvr::typenum::U300>::from(1);
/// ```
#[diagnostic::on_unimplemented(
    message = "this precision does not fit the prime `{P}`",
    label = "needs 1 or more digits, and p^N below about 2^4608",
    note = "write the precision as a typenum number such as `U20`; generic code needs the bound `N: Precision<P>`"
)]
pub trait Precision<P: Prime>: Unsigned + Send + Sync {
    #[doc(hidden)]
    type Limbs: Limbs;
    #[doc(hidden)]
    const TABLES: &'static Tables<Self::Limbs>;
}

/// The 64-bit words in p^N, rounded up.
type Words<P, N> = Shright<Sum<Prod<N, <P as Prime>::ScaledLog>, U1023>, U10>;

#[diagnostic::do_not_recommend]
impl<P: Prime, N> Precision<P> for N
where
    N: Unsigned + NonZero + Send + Sync + Mul<P::ScaledLog>,
    Prod<N, P::ScaledLog>: Add<U1023>,
    Sum<Prod<N, P::ScaledLog>, U1023>: Shr<U10>,
    Words<P, N>: WordCount,
    <Words<P, N> as WordCount>::Limbs: HasTables<P, N>,
{
    type Limbs = <Words<P, N> as WordCount>::Limbs;
    const TABLES: &'static Tables<Self::Limbs> = <Self::Limbs as HasTables<P, N>>::TABLES;
}

pub trait WordCount {
    type Limbs: Limbs;
}

/// A number of terms for a series: `U1` to `U256`, `U512` or `U1024`.
#[diagnostic::on_unimplemented(
    message = "a series cannot have this many terms",
    label = "needs a typenum number from `U1` to `U256`, or `U512` or `U1024`"
)]
pub trait Terms: Unsigned + Send + Sync {
    #[doc(hidden)]
    type Array<T: Copy + Eq + Send + Sync>: Copy + Eq + Send + Sync + AsRef<[T]> + AsMut<[T]>;
    #[doc(hidden)]
    type Coefficients<F: Coefficient>: Coefficients<F>;
    #[doc(hidden)]
    fn filled<T: Copy + Eq + Send + Sync>(value: T) -> Self::Array<T>;
}

/// An array of coefficients, with the constants that generic code cannot spell.
pub trait Coefficients<F>: Copy + Eq + Send + Sync + AsRef<[F]> + AsMut<[F]> + 'static {
    const ZERO: Self;
    const ONE: Self;
}

pub trait Coefficient: Copy + Eq + Send + Sync + 'static {
    const ZERO_AND_ONE: [Self; 2];
}

impl<F: ResidueField> Coefficient for F {
    const ZERO_AND_ONE: [Self; 2] = [F::ZERO, F::ONE];
}

impl<P: Prime, N: Precision<P>> Coefficient for super::zp::Zp<P, N> {
    const ZERO_AND_ONE: [Self; 2] = [Self::ZERO, Self::ONE];
}

impl<U: Limbs> Coefficient for Signed<U> {
    const ZERO_AND_ONE: [Self; 2] = [Self::ZERO, Self::ONE];
}

impl<F: Coefficient, const LENGTH: usize> Coefficients<F> for [F; LENGTH] {
    const ZERO: Self = [F::ZERO_AND_ONE[0]; LENGTH];
    const ONE: Self = {
        let mut one = <Self as Coefficients<F>>::ZERO;
        one[0] = F::ZERO_AND_ONE[1];
        one
    };
}

/// The bits of a fixed-width numerator or denominator: a power of two from `U64` to `U4096`.
#[diagnostic::on_unimplemented(
    message = "rational coefficients cannot have this width",
    label = "needs a number of bits: a power of two from `U64` to `U4096`"
)]
pub trait Width: Unsigned + Send + Sync {
    #[doc(hidden)]
    type Single: Limbs;
    /// Room for a sum of products.
    #[doc(hidden)]
    type Double: Limbs;
    /// Room for such a sum times one more factor.
    #[doc(hidden)]
    type Triple: Limbs;
}

const fn limbs(bits: usize) -> usize {
    bits / Limb::BITS as usize
}

macro_rules! word_counts {
    ($($count:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl WordCount for typenum::$count {
            type Limbs = Uint<{ limbs(64 * typenum::$count::USIZE) }>;
        }
    )*};
}

word_counts! {
    U1 U2 U3 U4 U5 U6 U7 U8 U9 U10 U11 U12 U13 U14 U15 U16 U17 U18 U19 U20 U21 U22 U23 U24
    U25 U26 U27 U28 U29 U30 U31 U32 U33 U34 U35 U36 U37 U38 U39 U40 U41 U42 U43 U44 U45 U46 U47 U48
    U49 U50 U51 U52 U53 U54 U55 U56 U57 U58 U59 U60 U61 U62 U63 U64 U65 U66 U67 U68 U69 U70 U71 U72
}

/// Implements `Terms` for a number and, once for each `+`, for those with one more binary digit.
macro_rules! terms {
    ($count:ty) => {
        #[diagnostic::do_not_recommend]
        impl Terms for $count {
            type Array<T: Copy + Eq + Send + Sync> = [T; <$count>::USIZE];
            type Coefficients<F: Coefficient> = [F; <$count>::USIZE];

            #[inline(always)]
            fn filled<T: Copy + Eq + Send + Sync>(value: T) -> Self::Array<T> {
                [value; <$count>::USIZE]
            }
        }
    };
    ($count:ty, + $($deeper:tt)*) => {
        terms!($count);
        terms!(UInt<$count, B0>, $($deeper)*);
        terms!(UInt<$count, B1>, $($deeper)*);
    };
    ($count:ty,) => {
        terms!($count);
    };
}

terms!(typenum::U1, + + + + + + +);
terms!(typenum::U256);
terms!(typenum::U512);
terms!(typenum::U1024);

macro_rules! widths {
    ($($bits:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Width for typenum::$bits {
            type Single = Uint<{ limbs(typenum::$bits::USIZE) }>;
            type Double = Uint<{ limbs(2 * typenum::$bits::USIZE + 64) }>;
            type Triple = Uint<{ limbs(3 * typenum::$bits::USIZE + 128) }>;
        }
    )*};
}

widths!(U64 U128 U256 U512 U1024 U2048 U4096);

/// The number 1000·`THOUSANDS` + `REST`, for a precision that `typenum` does not name.
///
/// ```
/// use cdvr::prelude::*;
///
/// assert_eq!(Qp::<P2, cdvr::Thousands<1, 500>>::DIGITS, 1500);
/// ```
pub type Thousands<const THOUSANDS: usize, const REST: usize> =
    Sum<Prod<typenum::U<THOUSANDS>, typenum::U1000>, typenum::U<REST>>;
