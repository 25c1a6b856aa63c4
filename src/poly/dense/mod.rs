//! Dense polynomials in one variable, over any coefficients: a slice, the constant term first, with no leading zero.
//!
//! The coefficients' ring is a value, so it can be chosen at run time, or be a tower that an algorithm has built.

mod arithmetic;
mod convolution;
pub(crate) mod finite;
pub(crate) mod fractions;
mod large;
mod modulus;
pub(crate) mod number_field;
mod residues;
mod span;
mod toom;
mod tower;

use core::marker::PhantomData;

use num_bigint::BigUint;
use rand_xoshiro::SplitMix64;

use crate::element::{Bounds, CdvrElement};
use crate::kernel::{MatMut, MatRef};
use crate::ring::{ResidueField, TruncatedRing};

pub(crate) use arithmetic::Polynomials;
pub(crate) use finite::Factoring;
pub(crate) use fractions::Fractions;
pub(crate) use residues::Residues;
pub(crate) use span::Span;
pub(crate) use tower::Tower;

/// A commutative ring.
pub(crate) trait Coefficients {
    type Element: Clone + PartialEq;

    /// Whether sums lose nothing, so that Karatsuba's method is as good as the plain one.
    const HAS_EXACT_SUMS: bool = false;
    /// Whether, besides, [`subtract_block`](Self::subtract_block) is quicker than its rows one by one.
    const HAS_BLOCK_KERNEL: bool = false;

    fn integer(&self, integer: u64) -> Self::Element;
    fn subtract(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    /// The inverse of a unit.
    fn invert(&self, unit: &Self::Element) -> Self::Element;

    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    fn negate(&self, element: &Self::Element) -> Self::Element {
        self.subtract(&self.zero(), element)
    }

    fn add(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        self.subtract(left, &self.negate(right))
    }

    /// `start − Σ left · right`, for at most 128 pairs.
    fn subtract_dot<'a>(
        &self,
        start: &Self::Element,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element
    where
        Self::Element: 'a,
    {
        pairs.fold(start.clone(), |rest, (left, right)| self.subtract(&rest, &self.multiply(left, right)))
    }

    /// The same for pairs that are listed already.
    fn subtract_pairs(&self, start: &Self::Element, pairs: &[[&Self::Element; 2]]) -> Self::Element {
        self.subtract_dot(start, pairs.iter().map(|&pair| pair.into()))
    }

    /// Whether an element is one, and not the mark of an overflow.
    fn is_sound(&self, _element: &Self::Element) -> bool {
        true
    }

    /// How many of 0, 1, 2, … differ by units, where that is of use to Toom's method.
    fn separated_integers(&self) -> usize {
        0
    }

    /// `target -= factors · rows`.
    fn subtract_block(
        &self,
        mut target: MatMut<'_, Self::Element>,
        factors: MatRef<'_, Self::Element>,
        rows: &[&[Self::Element]],
    ) {
        (0..target.rows()).for_each(|row| self.subtract_rows(target.row_mut(row), factors.row(row), rows));
    }

    /// `target -= Σ factor · row`, for at most 128 rows, each as long as the target.
    fn subtract_rows(&self, target: &mut [Self::Element], factors: &[Self::Element], rows: &[&[Self::Element]]) {
        let zero = self.zero();
        for (factor, row) in factors.iter().zip(rows).filter(|term| *term.0 != zero) {
            for (entry, other) in target.iter_mut().zip(*row).filter(|pair| *pair.1 != zero) {
                *entry = self.subtract(entry, &self.multiply(factor, other));
            }
        }
    }
}

/// A field of pᵈ elements.
pub(crate) trait Finite: Coefficients {
    fn characteristic(&self) -> BigUint;
    fn degree(&self) -> u32;
    fn random(&self, rng: &mut SplitMix64) -> Self::Element;
}

/// A truncated ring, on its kernel. Over Q a sum that overflows only drops its last digits.
pub(crate) struct Truncated<R>(PhantomData<R>);

impl<R: TruncatedRing> Truncated<R> {
    pub(crate) const RING: Self = Self(PhantomData);

    /// The first digits of the inverse modulo a monic polynomial, if the two are coprime modulo π.
    pub(crate) fn invert_modulo_uniformizer(&self, element: &[R], modulus: &[R]) -> Option<alloc::vec::Vec<R>> {
        let field = Residues::<R::Residue>::FIELD;
        let residues = |polynomial: &[R]| field.trimmed(polynomial.iter().map(|term| term.digit(0)).collect());
        Some(field.invert_modulo(residues(element), &residues(modulus))?.into_iter().map(R::from_residue).collect())
    }
}

impl<R: TruncatedRing> Coefficients for Truncated<R> {
    type Element = R;

    const HAS_EXACT_SUMS: bool = true;
    const HAS_BLOCK_KERNEL: bool = true;

    fn integer(&self, integer: u64) -> R {
        R::from_u64(integer)
    }

    fn zero(&self) -> R {
        R::ZERO
    }

    fn subtract(&self, left: &R, right: &R) -> R {
        *left - *right
    }

    fn multiply(&self, left: &R, right: &R) -> R {
        *left * *right
    }

    fn invert(&self, unit: &R) -> R {
        unit.invert_unit()
    }

    fn add(&self, left: &R, right: &R) -> R {
        *left + *right
    }

    fn separated_integers(&self) -> usize {
        R::Residue::characteristic().try_into().unwrap_or(usize::MAX)
    }

    fn subtract_block(&self, target: MatMut<'_, R>, factors: MatRef<'_, R>, rows: &[&[R]]) {
        R::sub_product(target, factors, rows);
    }

    fn subtract_rows(&self, target: &mut [R], factors: &[R], rows: &[&[R]]) {
        let width = target.len();
        R::sub_product(MatMut::dense(target, 1, width), MatRef::dense(factors, 1, factors.len()), rows);
    }
}

/// Ball arithmetic, in which only the exact zero counts as zero.
pub(crate) struct Balls<K>(PhantomData<K>);

impl<K> Balls<K> {
    pub(crate) const RING: Self = Self(PhantomData);
}

impl<K: CdvrElement> Coefficients for Balls<K> {
    type Element = K;

    fn integer(&self, integer: u64) -> K {
        integer.into()
    }

    fn subtract(&self, left: &K, right: &K) -> K {
        *left - *right
    }

    fn multiply(&self, left: &K, right: &K) -> K {
        if left.is_exact_zero() { K::ZERO } else { *left * *right }
    }

    fn invert(&self, unit: &K) -> K {
        unit.inv()
    }
}

#[cfg(feature = "working-rings")]
impl Coefficients for crate::ring::residue::tower::WordField {
    type Element = u64;

    fn integer(&self, integer: u64) -> u64 {
        integer % self.prime
    }

    fn subtract(&self, left: &u64, right: &u64) -> u64 {
        self.subtract(*left, *right)
    }

    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        self.multiply(*left, *right)
    }

    fn invert(&self, unit: &u64) -> u64 {
        self.invert(*unit)
    }
}
