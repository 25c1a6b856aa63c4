//! The polynomial that owns its terms.

use alloc::vec::Vec;

use super::{PolynomialRef, monomial};
use crate::element::Bounds;
use crate::{CdvrElement, Error, Order};

/// A polynomial with ball coefficients. A term that it does not list is exactly zero.
///
/// Its variables are only numbered; a [`System`](crate::System) names them.
///
/// ```
/// use cdvr::prelude::*;
///
/// let one = Qp::<P7, U2>::ONE;
/// let circle = Polynomial::from_terms(2, [([0, 0], -one), ([2, 0], one), ([0, 2], one)])?;
/// assert_eq!(format!("{:#}", circle.display(&["x", "y"])), "x^2 + (1 + O(7^2))*y^2 + (48 + O(7^2))");
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial<K> {
    variables: usize,
    exponents: Vec<u32>,
    coefficients: Vec<K>,
}

impl<K: CdvrElement> Polynomial<K> {
    /// The sum of some terms, each given by its exponents and its coefficient.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless each has `variables` exponents, and [`Error::TooLarge`].
    pub fn from_terms(
        variables: usize,
        terms: impl IntoIterator<Item = (impl AsRef<[u32]>, K)>,
    ) -> Result<Self, Error> {
        PolynomialRef::<K>::new(variables, &[], &[])?;
        let mut polynomial = Self::zero(variables);
        for (monomial, coefficient) in terms {
            PolynomialRef::new(variables, monomial.as_ref(), &[coefficient])?;
            polynomial.push(monomial.as_ref(), coefficient);
        }
        Ok(polynomial.sorted(Order::Grevlex))
    }

    pub(crate) fn zero(variables: usize) -> Self {
        Self::with_capacity(variables, 0)
    }

    pub(crate) fn with_capacity(variables: usize, terms: usize) -> Self {
        Self { variables, exponents: Vec::with_capacity(terms * variables), coefficients: Vec::with_capacity(terms) }
    }

    pub(crate) fn clear(&mut self) {
        self.exponents.clear();
        self.coefficients.clear();
    }

    /// Appends a term, unless it is exactly zero.
    pub(crate) fn push(&mut self, monomial: &[u32], coefficient: K) {
        if !coefficient.is_exact_zero() {
            self.exponents.extend_from_slice(monomial);
            self.coefficients.push(coefficient);
        }
    }

    /// The same polynomial with its terms in decreasing order, and like terms added.
    pub(crate) fn sorted(&self, order: Order<'_>) -> Self {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_unstable_by(|left, right| order.compare(right.0, left.0));
        let mut sorted = Self::with_capacity(self.variables, terms.len());
        for like in terms.chunk_by(|left, right| left.0 == right.0) {
            sorted.push(like[0].0, like[1..].iter().fold(like[0].1, |sum, term| sum + term.1));
        }
        sorted
    }

    /// A view, for the in-place algorithms.
    pub fn view(&self) -> PolynomialRef<'_, K> {
        PolynomialRef { variables: self.variables, exponents: &self.exponents, coefficients: &self.coefficients }
    }

    /// The exponents and the coefficient of each term, in decreasing order: that of its
    /// [`Basis`](crate::Basis) if it comes from one, and otherwise grevlex.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], K)> + ExactSizeIterator + Clone {
        self.view().terms()
    }

    /// The coefficient of a monomial.
    pub fn coefficient(&self, monomial: &[u32]) -> K {
        self.terms().find(|term| term.0 == monomial).map_or(K::ZERO, |term| term.1)
    }

    /// A ball that holds the value at every point of the given balls.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there is a coordinate for each variable.
    pub fn evaluate(&self, point: &[K]) -> Result<K, Error> {
        self.view().evaluate(point)
    }

    pub(crate) fn leader(&self) -> &[u32] {
        self.view().leader()
    }

    pub(crate) fn coefficients(&self) -> &[K] {
        &self.coefficients
    }

    pub(crate) fn coefficients_mut(&mut self) -> &mut [K] {
        &mut self.coefficients
    }

    pub(crate) fn terms_mut(&mut self) -> impl Iterator<Item = (&[u32], &mut K)> {
        self.exponents.chunks_exact(self.variables).zip(&mut self.coefficients)
    }

    pub(crate) fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    pub(crate) fn top_terms(&self) -> impl Iterator<Item = (&[u32], K)> {
        let degree = self.degree();
        self.terms().filter(move |term| monomial::degree(term.0) == degree)
    }

    pub(crate) fn degree(&self) -> u32 {
        self.terms().map(|term| monomial::degree(term.0)).max().unwrap_or(0)
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.top_terms().count() == self.terms().len()
    }
}
