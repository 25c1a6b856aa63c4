//! The boxes that a search starts from.
//!
//! Outside O_Kⁿ some coordinate xᵢ is the first of least valuation. Then z = 1/xᵢ is a multiple of π, the quotients
//! xⱼ/xᵢ are integral, and those with j < i are multiples of π. So n boxes in these coordinates cover the rest of Kⁿ,
//! and with it the points at infinity, where z = 0.

use alloc::vec;
use alloc::vec::Vec;

use super::equation::Rewriter;
use super::node::Disc;
use crate::element::CdvrElement;
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Chart {
    /// The points whose coordinates have at least this valuation.
    Affine(i32),
    /// Those outside O_Kⁿ in which this is the first coordinate of least valuation. Its place is taken by z.
    Infinite(usize),
}

impl Chart {
    pub(super) fn disc<K: CdvrElement>(self, polynomials: &[Polynomial<K>], rewriter: &mut Rewriter<K>) -> Disc<K> {
        let variables = rewriter.variables;
        match self {
            Self::Affine(least) => Disc::around_origin(vec![least; variables], polynomials, rewriter),
            Self::Infinite(first) => {
                let homogeneous = |polynomial: &Polynomial<K>| {
                    let (top, mut exponents) = (polynomial.degree(), polynomial.exponents().to_vec());
                    exponents.chunks_mut(variables).for_each(|monomial| monomial[first] = top - degree(monomial));
                    Polynomial::from_parts(variables, exponents, polynomial.coefficients().to_vec())
                };
                let depths = (0..variables).map(|variable| i32::from(variable <= first)).collect();
                Disc::around_origin(depths, &polynomials.iter().map(homogeneous).collect::<Vec<_>>(), rewriter)
            }
        }
    }

    /// From the chart's coordinates to those of Kⁿ or, as that map is its own inverse, back.
    pub(super) fn convert<K: CdvrElement>(self, mut point: Vec<K>) -> Vec<K> {
        if let Self::Infinite(first) = self {
            let inverse = core::mem::replace(&mut point[first], K::one()).inv();
            point.iter_mut().for_each(|coordinate| *coordinate *= inverse);
        }
        point
    }
}
