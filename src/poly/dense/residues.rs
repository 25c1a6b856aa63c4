//! The residue field of a ring, as coefficients.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crypto_bigint::U1024;
use num_bigint::BigUint;
use rand_xoshiro::SplitMix64;

use super::finite::Factors;
use super::large::{LargeFactoring, field_of};
use super::{Coefficients, Factoring, Finite};
use crate::ring::ResidueField;
use crate::ring::residue::wide_characteristic;
use crate::word::{from_u64_words, from_words};

/// The field whose elements have the type `F`.
pub(crate) struct Residues<F>(PhantomData<F>);

impl<F> Residues<F> {
    pub(crate) const FIELD: Self = Self(PhantomData);
}

/// A large prime has a quicker field of its own.
impl<F: ResidueField> Residues<F> {
    /// As [`Factoring::roots`].
    pub(crate) fn roots(&self, polynomial: &[F]) -> Vec<F> {
        match Self::large_field() {
            Some(field) => Self::elements(&field.roots(&Self::integers(polynomial))),
            None => Factoring::roots(self, polynomial),
        }
    }

    /// As [`Factoring::factors`].
    pub(crate) fn factors(&self, polynomial: &[F]) -> Factors<F> {
        let Some(field) = Self::large_field() else { return Factoring::factors(self, polynomial) };
        let factors = field.factors(&Self::integers(polynomial));
        factors.iter().map(|(factor, exponent)| (Self::elements(factor), *exponent)).collect()
    }

    fn large_field() -> Option<Box<dyn LargeFactoring>> {
        F::large_characteristic().map(|prime| field_of(&from_u64_words(prime)))
    }

    fn integers(elements: &[F]) -> Vec<U1024> {
        elements.iter().map(F::large_value).collect()
    }

    fn elements(integers: &[U1024]) -> Vec<F> {
        integers.iter().map(F::from_large_value).collect()
    }
}

impl<F: ResidueField> Coefficients for Residues<F> {
    type Element = F;

    const HAS_EXACT_SUMS: bool = F::IS_FINITE;

    fn integer(&self, integer: u64) -> F {
        F::from_u64(integer)
    }

    fn zero(&self) -> F {
        F::ZERO
    }

    fn subtract(&self, left: &F, right: &F) -> F {
        *left - *right
    }

    fn multiply(&self, left: &F, right: &F) -> F {
        *left * *right
    }

    fn invert(&self, unit: &F) -> F {
        unit.inverse().expect("zero is no unit")
    }

    fn is_sound(&self, element: &F) -> bool {
        element.fraction().is_none_or(|(_, _, denominator)| denominator.bit_width_vartime() > 0)
    }

    fn add(&self, left: &F, right: &F) -> F {
        *left + *right
    }

    fn subtract_dot<'a>(&self, start: &F, pairs: impl Iterator<Item = (&'a F, &'a F)>) -> F {
        F::subtract_dot(*start, pairs)
    }

    fn subtract_rows(&self, target: &mut [F], factors: &[F], rows: &[&[F]]) {
        F::subtract_rows(target, factors, rows);
    }
}

impl<F: ResidueField> Finite for Residues<F> {
    fn characteristic(&self) -> BigUint {
        from_words(wide_characteristic::<F>().as_words())
    }

    fn degree(&self) -> u32 {
        crate::ring::residue::degree::<F>()
    }

    fn random(&self, rng: &mut SplitMix64) -> F {
        F::random(rng)
    }
}
