//! What is learned of a lone polynomial in one variable, which needs no quotient.

use alloc::vec::Vec;

use super::{Image, Lessons};
use crate::error::Error;
use crate::modular::field::{Element, ModularField};
#[cfg(feature = "working-rings")]
use crate::modular::square_free::{self, Part};
use crate::poly::dense::Factoring;

impl Lessons<'_> {
    pub(super) fn is_univariate(&self) -> bool {
        (self.equations.variables, self.equations.polynomials.len()) == (1, 1)
    }

    /// The exact parts of a lone polynomial in one variable, where balls would find its multiple roots slowly or not at all.
    #[cfg(feature = "working-rings")]
    pub(crate) fn square_free_parts(&self) -> Option<Vec<Part>> {
        if !self.is_univariate() {
            return None;
        }
        let degree = self.equations.polynomials[0].degree() as usize;
        crate::error::Limit::IdealDegree.check(degree).ok()?;
        if self.equations.notation.characteristic > 0 {
            return self.has_wild_root().ok()?.then(|| square_free::over_rational_functions(self.equations))?;
        }
        if degree < crate::thresholds::EXACT_PARTS_DEGREE || self.distinct_roots().ok()? == degree {
            return None;
        }
        let (field, image) = self.univariate().ok()?;
        square_free::over_q(self.equations, field, &image)
    }

    /// The only equation, which is in one variable.
    pub(super) fn univariate(&self) -> Result<(&ModularField, Vec<Element>), Error> {
        let Image { field, polynomials } = self.image()?;
        Ok((field, polynomials[0].dense(Element::ZERO)))
    }

    /// The number of its distinct roots.
    pub(crate) fn distinct_roots(&self) -> Result<usize, Error> {
        self.univariate().map(|(field, polynomial)| field.distinct_roots(&polynomial))
    }

    /// Whether the characteristic divides the multiplicity of a root of it other than zero.
    pub(crate) fn has_wild_root(&self) -> Result<bool, Error> {
        let (field, polynomial) = self.univariate()?;
        let zeros = polynomial.iter().take_while(|term| term.is_zero()).count();
        let is_wild = |exponent: usize| field.integer(exponent as u64).is_zero();
        Ok(field.square_free_parts(&polynomial[zeros..]).iter().any(|part| is_wild(part.1)))
    }
}
