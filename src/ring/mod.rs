//! The truncated rings O_K/π^N, and the traits to implement for a new field.
//!
//! A [`Ball`](crate::Ball) over any [`TruncatedRing`] is a [`CdvrElement`](crate::CdvrElement),
//! on which every algorithm runs. [`manual::new_field`](crate::manual::new_field) shows how.

pub(crate) mod algebraic;
pub(crate) mod large;
pub(crate) mod macros;
pub(crate) mod notation;
pub(crate) mod prime;
pub(crate) mod residue;
pub(crate) mod series;
pub(crate) mod signed;
pub(crate) mod sizes;
mod slices;
#[cfg(feature = "working-rings")]
pub(crate) mod working;
pub(crate) mod zp;

use core::fmt::{Debug, Display};
use core::ops::{Add, Mul, Neg, Sub};

use crypto_bigint::Word;
use rand_core::Rng;

use crate::kernel::{MatMut, MatRef};
pub use algebraic::ramified::{Eisenstein, Ramified, RamifiedPrecision};
pub use algebraic::unramified::{Liftable, Unramified};
pub use large::{LargeFp, LargePrecision, LargePrime, LargeZp};
pub use residue::{Extension, FiniteField, Fp, Fq, Rational, ResidueField};
pub use series::{BinarySeries, RationalSeries, Series};

/// What generates the maximal ideal, and so how numbers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uniformizer {
    /// The ring is Z_p, or an unramified extension of it, for this prime.
    Prime(u64),
    /// The ring holds power series over its residue field, in the variable of this name.
    Variable(&'static str),
    /// The ring is `Z_p[π]`, where π is written `pi` and is a root of an Eisenstein polynomial.
    #[non_exhaustive]
    Eisenstein {
        /// The prime.
        prime: u64,
        /// The polynomial's coefficients below its leading 1, the constant one first.
        coefficients: &'static [i64],
        /// Over an unramified step they may have `a` in them. Those above are then their integer parts, and here are
        /// their multiples of a, then those of a², and so on.
        multiples_of_a: &'static [i64],
    },
    /// The ring is Z_p for a prime over 2^64, which has these 64-bit words, the lowest first.
    LargePrime(&'static [u64]),
}

/// An integer times these powers of `a` and of `pi`.
#[derive(Clone, Copy)]
pub(crate) struct EisensteinTerm {
    pub(crate) a: usize,
    pub(crate) pi: usize,
    pub(crate) integer: i64,
}

type WordVisitor<'a> = &'a mut dyn FnMut(&[Word]);

/// How a p-adic ring gives its coordinates over Z/p^N, one after another, and takes an integer. The type has to be
/// public, as a trait names it, but only the library can make or use a value.
#[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
pub struct Integers<R> {
    pub(crate) read: fn(&R, WordVisitor<'_>),
    pub(crate) write: fn(&[Word]) -> R,
}

/// The integers of a complete discretely valued field, modulo π^`DIGITS`.
///
/// The operators are those of that ring. Precision is not its concern: [`Ball`](crate::Ball) adds
/// it. `Display` writes a value so that it can stand as a factor in a product.
pub trait TruncatedRing:
    Copy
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
    /// The ring modulo π.
    type Residue: ResidueField;
    /// The number of digits kept, from 1 to 5000.
    const DIGITS: u32;
    /// What π is.
    const UNIFORMIZER: Uniformizer;
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;
    /// Whether the library can move the ring's work to working rings of its own.
    #[doc(hidden)]
    const HAS_WORKING_RINGS: bool = false;
    /// Present for the library's p-adic rings.
    #[doc(hidden)]
    const INTEGERS: Option<Integers<Self>> = None;

    /// [`DIGITS`](Self::DIGITS). The algorithms ask these three functions and not the constants,
    /// because the library's working rings choose their modulus at run time.
    #[doc(hidden)]
    #[inline(always)]
    fn digit_capacity() -> u32 {
        Self::DIGITS
    }

    /// [`ONE`](Self::ONE).
    #[doc(hidden)]
    #[inline(always)]
    fn unity() -> Self {
        Self::ONE
    }

    /// [`UNIFORMIZER`](Self::UNIFORMIZER).
    #[doc(hidden)]
    #[inline(always)]
    fn uniformizer_kind() -> Uniformizer {
        Self::UNIFORMIZER
    }

    /// The image of an integer.
    fn from_u64(value: u64) -> Self;

    /// The value whose first digit is `residue` and whose others are zero.
    fn from_residue(residue: Self::Residue) -> Self;

    /// The coefficient of π^`place`, for a place below `DIGITS`.
    fn digit(&self, place: u32) -> Self::Residue;

    /// The number of leading zero digits, which is at most [`known_digits`](Self::known_digits).
    fn valuation(&self) -> u32;

    /// The product by π^`places`, for any number of places.
    fn shift_up(&self, places: u32) -> Self;

    /// Some value whose product by π^`places` is `self`, whose valuation must allow it.
    fn shift_down(&self, places: u32) -> Self;

    /// The first `digits` digits, followed by zeros.
    fn truncate(&self, digits: u32) -> Self;

    /// The inverse of a value of valuation zero. For any other, the result is arbitrary.
    fn invert_unit(&self) -> Self;

    /// A uniformly random value or, over an infinite residue field, one with small digits.
    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self;

    /// How many digits are right: all, unless the ring drops some when its storage overflows.
    #[inline(always)]
    fn known_digits(&self) -> u32 {
        Self::digit_capacity()
    }

    /// Whether this is a working ring for series with no t, where a product by π costs the whole attempt.
    #[doc(hidden)]
    #[inline(always)]
    fn holds_only_constants() -> bool {
        false
    }

    /// Some value that has the product's first `digits` digits. Over Q the others would cost the most.
    #[doc(hidden)]
    #[inline(always)]
    fn product_within(&self, other: &Self, _digits: u32) -> Self {
        *self * *other
    }

    /// The same for the inverse of a unit.
    #[doc(hidden)]
    #[inline(always)]
    fn inverse_within(&self, _digits: u32) -> Self {
        self.invert_unit()
    }

    /// A quick proof that the valuation is zero and all digits are known. It may miss.
    #[doc(hidden)]
    #[inline(always)]
    fn is_whole_unit(&self) -> bool {
        false
    }

    /// `target -= factors · rows`, where nearly all the time of an algorithm goes.
    ///
    /// There is one of `rows` for each column of `factors`, at most 128, each as long as a row of
    /// `target`. Override it to reduce once for a whole sum.
    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        sub_product_by_entries(target, factors, rows);
    }
}

fn sub_product_by_entries<R: TruncatedRing>(mut target: MatMut<'_, R>, factors: MatRef<'_, R>, rows: &[&[R]]) {
    for index in 0..target.rows() {
        for (&factor, row) in factors.row(index).iter().zip(rows) {
            for (entry, &other) in target.row_mut(index).iter_mut().zip(*row) {
                *entry = *entry - factor * other;
            }
        }
    }
}

/// `base^exponent` under any associative product.
pub(crate) fn power<T: Clone>(base: T, exponent: u64, one: T, mut multiply: impl FnMut(&T, &T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    (0..top).rev().fold(base.clone(), |result, bit| {
        let square = multiply(&result, &result);
        if exponent >> bit & 1 == 1 { multiply(&square, &base) } else { square }
    })
}

/// The inverse of a unit, from that of its first digit.
pub(crate) fn invert_by_residue<R: TruncatedRing>(unit: R) -> R {
    lift_inverse(unit, R::from_residue(unit.digit(0).inverse().unwrap_or(R::Residue::ZERO)), 1)
}

/// Newton's iteration for 1/`unit`, from an `inverse` that has `digits` right digits.
#[inline]
pub(crate) fn lift_inverse<R: TruncatedRing>(unit: R, mut inverse: R, mut digits: u32) -> R {
    if digits >= R::digit_capacity() {
        return inverse;
    }
    // Squaring the error, rather than recomputing it, lets the two products overlap.
    let mut error = R::unity() - unit * inverse;
    while 3 * digits < R::digit_capacity() {
        (inverse, error, digits) = (inverse + inverse * error, error * error, 2 * digits);
    }
    inverse + inverse * if 2 * digits < R::digit_capacity() { error + error * error } else { error }
}

impl Uniformizer {
    /// Whether π is the prime itself.
    pub(crate) const fn is_prime(self) -> bool {
        matches!(self, Self::Prime(_) | Self::LargePrime(_))
    }

    /// The terms of an Eisenstein polynomial below its leading one that are not zero.
    pub(crate) fn eisenstein_terms(self) -> impl Iterator<Item = EisensteinTerm> + Clone {
        let [coefficients, multiples] = match self {
            Self::Eisenstein { coefficients, multiples_of_a, .. } => [coefficients, multiples_of_a],
            _ => [&[][..]; 2],
        };
        let degree = coefficients.len();
        let term = move |(index, &integer)| EisensteinTerm { a: index / degree, pi: index % degree, integer };
        coefficients.iter().chain(multiples).enumerate().map(term).filter(|term| term.integer != 0)
    }

    pub(crate) const fn is_variable(self) -> bool {
        matches!(self, Self::Variable(_))
    }

    /// Whether rings with these uniformizers and the same residues are those of one field.
    pub(crate) const fn is_same_field(self, other: Self) -> bool {
        match (self, other) {
            (Self::Prime(_), Self::Prime(_))
            | (Self::LargePrime(_), Self::LargePrime(_))
            | (Self::Variable(_), Self::Variable(_)) => true,
            (Self::Eisenstein { coefficients: mut firsts, .. }, Self::Eisenstein { coefficients: mut others, .. }) => {
                while let ([first, rest @ ..], [second, others_rest @ ..]) = (firsts, others)
                    && *first == *second
                {
                    (firsts, others) = (rest, others_rest);
                }
                firsts.is_empty() && others.is_empty()
            }
            _ => false,
        }
    }
}
