//! A tower of finite extensions of a residue field, each the quotient of the polynomials over the one below by an irreducible one.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use rand_xoshiro::SplitMix64;

use super::{Coefficients, Factoring, Finite, Polynomials, Residues};
use crate::ring::ResidueField;

/// An element is its coordinates over `F`: those of its coefficients over the field below, one after another.
pub(crate) struct Tower<F> {
    pub(crate) dimension: usize,
    below: Option<(Rc<Self>, Vec<Vec<F>>)>,
}

impl<F: ResidueField> Tower<F> {
    pub(crate) fn ground() -> Rc<Self> {
        Rc::new(Self { dimension: 1, below: None })
    }

    /// The field that has a root of a monic irreducible polynomial, and that root.
    pub(crate) fn extended(self: &Rc<Self>, modulus: &[Vec<F>]) -> (Rc<Self>, Vec<F>) {
        if let [constant, _] = modulus {
            return (self.clone(), self.negate(constant));
        }
        let field =
            Self { dimension: self.dimension * (modulus.len() - 1), below: Some((self.clone(), modulus.into())) };
        let root = field.embed([self.zero(), self.integer(1)].concat());
        (Rc::new(field), root)
    }

    /// The image of an element of a lower field, or of the first coordinates of one of this.
    pub(crate) fn embed(&self, mut element: Vec<F>) -> Vec<F> {
        element.resize(self.dimension, F::ZERO);
        element
    }

    /// An element of the field above, as a polynomial over this.
    pub(crate) fn polynomial(&self, element: &[F]) -> Vec<Vec<F>> {
        self.trimmed(element.chunks(self.dimension).map(Vec::from).collect())
    }

    /// As [`Factoring::factors`], which the ground field does far quicker on its own numbers. Over Q it may give up.
    pub(crate) fn irreducible_factors(&self, polynomial: &[Vec<F>]) -> Option<Vec<(Vec<Vec<F>>, usize)>> {
        if F::characteristic() == 0 {
            return super::number_field::factors(self, polynomial);
        }
        if self.below.is_some() {
            return Some(self.factors(polynomial));
        }
        let factors = Residues::FIELD.factors(&polynomial.concat());
        Some(factors.into_iter().map(|(factor, exponent)| (self.polynomial(&factor), exponent)).collect())
    }
}

impl<F: ResidueField> Coefficients for Tower<F> {
    type Element = Vec<F>;

    fn integer(&self, integer: u64) -> Vec<F> {
        self.embed(vec![F::from_u64(integer)])
    }

    fn subtract(&self, left: &Vec<F>, right: &Vec<F>) -> Vec<F> {
        left.iter().zip(right).map(|(&left, &right)| left - right).collect()
    }

    fn multiply(&self, left: &Vec<F>, right: &Vec<F>) -> Vec<F> {
        let is_scalar = |element: &[F]| element[1..].iter().all(|&coordinate| coordinate == F::ZERO);
        match &self.below {
            Some(_) if is_scalar(left) => right.iter().map(|&coordinate| coordinate * left[0]).collect(),
            Some((base, modulus)) if !is_scalar(right) => {
                self.embed(base.product_modulo(&base.polynomial(left), &base.polynomial(right), modulus).concat())
            }
            _ => left.iter().map(|&coordinate| coordinate * right[0]).collect(),
        }
    }

    fn invert(&self, unit: &Vec<F>) -> Vec<F> {
        match &self.below {
            Some((base, modulus)) => {
                self.embed(base.invert_modulo(base.polynomial(unit), modulus).expect("zero is no unit").concat())
            }
            None => vec![Residues::FIELD.invert(&unit[0])],
        }
    }
}

impl<F: ResidueField> Finite for Tower<F> {
    fn characteristic(&self) -> BigUint {
        Residues::<F>::FIELD.characteristic()
    }

    fn degree(&self) -> u32 {
        Residues::<F>::FIELD.degree() * self.dimension as u32
    }

    fn random(&self, rng: &mut SplitMix64) -> Vec<F> {
        (0..self.dimension).map(|_| F::random(rng)).collect()
    }
}
