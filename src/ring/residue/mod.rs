//! The fields in which digits lie.

mod extension;
mod irreducible;
pub(super) mod lane;
mod prime_field;
pub(crate) mod radical;
mod rational;
#[cfg(feature = "alloc")]
pub(crate) mod tower;

use core::fmt::{Debug, Display};
use core::ops::{Add, Mul, Neg, Sub};

use crypto_bigint::U1024;
use rand_core::Rng;

pub use extension::{Extension, Fq, fields};
pub use irreducible::is_irreducible;
pub use lane::{Lane, LaneOfSize, lane_bytes};
pub use prime_field::Fp;
pub use rational::Rational;

pub(crate) mod sealed {
    use crypto_bigint::{U1024, U4096};

    pub trait Residue: Sized {
        const IS_FINITE: bool = true;

        /// The low coefficients of the minimal polynomial of `a`; empty where there is no `a`.
        fn polynomial() -> &'static [u64] {
            &[]
        }

        /// Other integers with those residues, if they are what defines `a` in the ring.
        #[cfg(feature = "alloc")]
        fn named_polynomial() -> &'static [i64] {
            &[]
        }

        /// The coefficient of a power of `a`, in a finite field whose prime fits a word.
        fn coordinate_value(&self, _index: usize) -> u64 {
            0
        }

        /// The 64-bit words of a characteristic that has several.
        fn large_characteristic() -> Option<&'static [u64]> {
            None
        }

        /// The representative from 0 to p − 1, for such a characteristic.
        fn large_value(&self) -> U1024 {
            unreachable!("the characteristic fits a word")
        }

        /// The way back.
        fn from_large_value(_value: &U1024) -> Self {
            unreachable!("the characteristic fits a word")
        }

        /// `a`, which the library's working rings know only at run time.
        fn generator() -> Self
        where
            Self: super::ResidueField,
        {
            Self::GENERATOR
        }

        /// The sign, numerator and denominator of a rational number.
        fn fraction(&self) -> Option<(bool, U4096, U4096)> {
            None
        }

        /// `start − Σ left · right`, for at most 128 pairs.
        fn subtract_dot<'a>(start: Self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self
        where
            Self: super::ResidueField,
        {
            pairs.fold(start, |rest, (&left, &right)| rest - left * right)
        }

        /// `target -= Σ factor · row`.
        fn subtract_rows(target: &mut [Self], factors: &[Self], rows: &[&[Self]])
        where
            Self: super::ResidueField,
        {
            for (&factor, row) in factors.iter().zip(rows).filter(|term| *term.0 != Self::ZERO) {
                target.iter_mut().zip(*row).for_each(|(entry, &other)| *entry = *entry - factor * other);
            }
        }

        /// How a digit has to be written inside a longer expression.
        fn form(&self) -> Form {
            Form::Plain
        }
    }

    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Form {
        Plain,
        Negative,
        Sum,
    }

    /// Sums of products that are reduced once, at the end.
    pub trait Accumulate: Sized {
        type Sum: Copy + Eq + Send + Sync;
        /// The most products that a sum holds.
        const CAPACITY: usize;

        fn empty() -> Self::Sum;
        fn accumulate(sum: &mut Self::Sum, left: Self, right: Self);
        fn reduce(sum: Self::Sum) -> Self;
    }
}

/// The field of the digits: [`Fp`], [`Fq`], [`LargeFp`](crate::ring::LargeFp) or [`Rational`]. This trait is sealed.
pub trait ResidueField:
    sealed::Residue
    + Copy
    + Eq
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    /// The characteristic. For a [large prime](crate::ring::LargePrime), a use of this does not compile.
    const CHARACTERISTIC: u64;
    /// The dimension over the prime field.
    const DEGREE: u32;
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;
    /// The element written `a`, which generates the field over the prime field; 1 in a prime field.
    const GENERATOR: Self;

    /// [`CHARACTERISTIC`](Self::CHARACTERISTIC), which the library's working rings know only at run time; or
    /// `u64::MAX`, which is no prime, for a larger one.
    #[doc(hidden)]
    #[inline(always)]
    fn characteristic() -> u64 {
        Self::CHARACTERISTIC
    }

    /// The image of an integer.
    fn from_u64(value: u64) -> Self;

    /// The inverse of a nonzero element.
    fn inverse(&self) -> Option<Self>;

    /// A uniformly random element or, in characteristic 0, a small integer.
    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self;
}

/// A finite field, [`Fp`] or [`Fq`]. This trait is sealed.
pub trait FiniteField: ResidueField + sealed::Accumulate {}

/// The number of elements, as far as a word holds it; 0 for an infinite field.
pub(crate) fn size<F: ResidueField>() -> u64 {
    F::characteristic().saturating_pow(degree::<F>())
}

/// The dimension over the prime field.
pub(crate) fn degree<F: ResidueField>() -> u32 {
    F::polynomial().len().max(1) as u32
}

/// The coefficients that were named or, if none were, the residues as integers.
#[cfg(feature = "alloc")]
pub(crate) fn lifted(residues: &[u64], named: &[i64]) -> impl Iterator<Item = i128> {
    residues.iter().enumerate().map(|(power, &residue)| named.get(power).map_or(residue.into(), |&own| own.into()))
}

/// The characteristic, of any size.
pub(crate) fn wide_characteristic<F: ResidueField>() -> U1024 {
    F::large_characteristic().map_or_else(|| U1024::from_u64(F::characteristic()), crate::word::from_u64_words)
}

/// Whether a word can number the elements.
pub(crate) const fn fits_word<F: ResidueField>() -> bool {
    F::CHARACTERISTIC.checked_pow(F::DEGREE).is_some()
}

/// The element of a finite field whose coordinates are the digits of `index`.
pub(crate) fn nth_element<F: ResidueField>(index: u64) -> F {
    let (high, low) = (index / F::characteristic(), F::from_u64(index));
    if high == 0 { low } else { nth_element::<F>(high) * F::generator() + low }
}

macro_rules! field_operators {
    ($($parameter:ident: $bound:path, $field:ident;)*) => {$(
        impl<$parameter: $bound> core::ops::Div for $field<$parameter> {
            type Output = Self;

            /// Panics for a divisor of zero, as integers do. [`ResidueField::inverse`] does not.
            fn div(self, divisor: Self) -> Self {
                self.mul(divisor.inverse().expect("division by zero in a finite field"))
            }
        }

        impl<$parameter: $bound> num_traits::Pow<u64> for $field<$parameter> {
            type Output = Self;

            fn pow(self, exponent: u64) -> Self {
                radical::raise_small(self, exponent)
            }
        }
    )*};
}

field_operators! {
    P: super::prime::Prime, Fp;
    E: Extension, Fq;
}
