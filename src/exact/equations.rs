//! Polynomials as they were given, before any rounding.

use alloc::vec::Vec;

use super::arithmetic::Arithmetic;
use super::expansion::Expansion;
use super::notation::Notation;
use super::scalar::Scalar;
use crate::thresholds::{INEQUATION_PRODUCT_TERMS, SEPARATE_INEQUATIONS};

use crate::error::Error;
use crate::poly::owned::{Polynomial, with_inverses};

/// Nonzero polynomials, each in decreasing grevlex order.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub(crate) notation: Notation,
    pub(crate) variables: usize,
    pub(crate) polynomials: Vec<Polynomial<Scalar>>,
    /// The polynomials that must not vanish, which may be zero.
    pub(crate) nonzero: Vec<Polynomial<Scalar>>,
    /// So many last ones of those are divisors, which a congruence needs to be units.
    pub(crate) divisors: usize,
    /// So many first variables stand for the inverses of such polynomials.
    pub(crate) hidden: usize,
}

impl Equations {
    pub(crate) fn new(notation: Notation, variables: usize, polynomials: Vec<Polynomial<Scalar>>) -> Self {
        Self { notation, variables, polynomials, nonzero: Vec::new(), divisors: 0, hidden: 0 }
    }

    pub(crate) fn is_well_formed(&self) -> bool {
        self.polynomials.iter().chain(&self.nonzero).all(|polynomial| polynomial.variables() == self.variables)
            && self.polynomials.iter().all(|polynomial| !polynomial.coefficients().is_empty())
            && self.divisors <= self.nonzero.len()
            && self.hidden <= self.variables
    }

    fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        self.polynomials.iter().chain(&self.nonzero).flat_map(Polynomial::coefficients)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.scalars().all(Scalar::is_exact)
    }

    /// Whether the uniformizer does not occur in them.
    pub(crate) fn is_constant(&self) -> bool {
        self.scalars().all(Scalar::is_constant)
    }

    /// The fewest significant digits of an inexact coefficient that has any.
    #[cfg(feature = "working-rings")]
    pub(crate) fn fewest_digits(&self) -> u32 {
        let mut arithmetic = Arithmetic::unbounded(self.notation);
        self.scalars().filter_map(|scalar| arithmetic.significant_digits(scalar)).min().unwrap_or(u32::MAX)
    }

    /// About how many digits it takes to write the longest coefficient.
    #[cfg(feature = "working-rings")]
    pub(crate) fn height(&self) -> u32 {
        self.scalars().map(|scalar| scalar.height(self.notation)).max().unwrap_or(0)
    }

    /// The same solutions, from equations alone.
    pub(crate) fn with_inverses(&self) -> Self {
        let (nonzero, mut minus_one) = (self.nonzero_products(), Scalar::one());
        minus_one.negate();
        let polynomials = with_inverses(&self.polynomials, &nonzero, minus_one);
        Self { hidden: nonzero.len(), ..Self::new(self.notation, nonzero.len() + self.variables, polynomials) }
    }

    /// Fewer polynomials that vanish where those of the inequations do: their products, as long as those are short.
    fn nonzero_products(&self) -> Vec<Polynomial<Scalar>> {
        if self.nonzero.len() <= SEPARATE_INEQUATIONS || !self.is_exact() {
            return self.nonzero.clone();
        }
        let (mut arithmetic, mut products) = (Arithmetic::for_text(self.notation, 0), Vec::<Expansion>::new());
        for factor in self.nonzero.iter().map(Expansion::of) {
            let longer = products.last().and_then(|last| arithmetic.multiply(last, &factor).ok());
            match longer.filter(|longer| longer.terms().count() <= INEQUATION_PRODUCT_TERMS).zip(products.last_mut()) {
                Some((longer, last)) => *last = longer,
                None => products.push(factor),
            }
        }
        products.into_iter().map(|product| product.into_polynomial(self.variables)).collect()
    }

    /// The same exact equations over another field.
    pub(crate) fn recast(&self, notation: Notation) -> Result<Self, Error> {
        let arithmetic = Arithmetic::unbounded(notation);
        let recast = |polynomial: &Polynomial<Scalar>| {
            let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
            for (monomial, coefficient) in polynomial.monomials().zip(polynomial.coefficients()) {
                let image = arithmetic.import(coefficient, self.notation).ok_or(Error::NotExact)?;
                if !image.is_zero() {
                    exponents.extend_from_slice(monomial);
                    coefficients.push(image);
                }
            }
            Ok(Polynomial::from_parts(self.variables, exponents, coefficients))
        };
        let mut polynomials = self.polynomials.iter().map(recast).collect::<Result<Vec<_>, Error>>()?;
        polynomials.retain(|polynomial| !polynomial.coefficients().is_empty());
        Ok(Self { notation, polynomials, nonzero: self.nonzero.iter().map(recast).collect::<Result<_, _>>()?, ..*self })
    }

    /// Whether an exact polynomial is zero at a point; `None` if that is too much work to tell.
    #[cfg(feature = "working-rings")]
    pub(crate) fn vanishes_at(&self, polynomial: &Polynomial<Scalar>, point: &[Scalar]) -> Option<bool> {
        let mut terms: Vec<_> = polynomial.monomials().zip(polynomial.coefficients()).collect();
        terms.sort_unstable_by(|left, right| right.0.cmp(left.0));
        let value = Arithmetic::for_text(self.notation, 0).horner(&terms, point).ok()?;
        value.is_exact().then(|| value.is_zero())
    }
}

#[cfg(feature = "working-rings")]
impl Arithmetic {
    /// The value of terms in decreasing lex order, at values for their last variables. They agree in the others.
    fn horner(&mut self, terms: &[(&[u32], &Scalar)], point: &[Scalar]) -> Result<Scalar, crate::error::parse::Fault> {
        let Some((base, later)) = point.split_first() else { return Ok(terms[0].1.clone()) };
        let exponent = |term: &(&[u32], &Scalar)| term.0[term.0.len() - point.len()];
        let (mut sum, mut groups) =
            (Scalar::zero(), terms.chunk_by(|left, right| exponent(left) == exponent(right)).peekable());
        while let Some(group) = groups.next() {
            let coefficient = self.horner(group, later)?;
            sum = self.add_scalars(sum, coefficient)?;
            let gap = exponent(&group[0]) - groups.peek().map_or(0, |next| exponent(&next[0]));
            for _ in 0..if sum.is_zero() { 0 } else { gap } {
                sum = self.multiply_scalars(&sum, base)?;
            }
        }
        Ok(sum)
    }
}
