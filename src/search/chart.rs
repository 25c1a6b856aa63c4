//! The boxes that a search starts from.
//!
//! Outside O_Kⁿ some coordinate xᵢ is the first of least valuation. Then z = 1/xᵢ is a multiple of π, the quotients
//! xⱼ/xᵢ are integral, and those with j < i are multiples of π. So n boxes in these coordinates cover the rest of Kⁿ,
//! and with it the points at infinity, where z = 0.

use alloc::vec;
use alloc::vec::Vec;

use super::equation::Rewriter;
use super::region::Region;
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
    pub(super) fn region<K: CdvrElement>(self, polynomials: &[Polynomial<K>], rewriter: &mut Rewriter<K>) -> Region<K> {
        let variables = rewriter.variables;
        match self {
            Self::Affine(least) => Region::around_origin(vec![least; variables], polynomials, rewriter),
            Self::Infinite(first) => {
                let homogeneous = |polynomial: &Polynomial<K>| {
                    let top = polynomial.degree();
                    let mut exponents = polynomial.exponents().to_vec();
                    for monomial in exponents.chunks_mut(variables) {
                        monomial[first] = top - degree(monomial);
                    }
                    Polynomial::from_parts(variables, exponents, polynomial.coefficients().to_vec())
                };
                let depths = (0..variables).map(|variable| i32::from(variable <= first)).collect();
                Region::around_origin(depths, &polynomials.iter().map(homogeneous).collect::<Vec<_>>(), rewriter)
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
