//! The polynomial that owns its terms.

use alloc::vec::Vec;

use super::{PolynomialRef, monomial};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::poly::order::Order;

/// A polynomial with ball coefficients. A term that it does not list is exactly zero.
///
/// Its variables are only numbered; a [`System`](crate::System) names them. `+`, `-` and `*` take polynomials by
/// value or by reference, or a scalar on the right. They panic if the numbers of variables differ, or if an exponent
/// would be over the limit.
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

    /// The zero polynomial in so many variables, which must be at least one.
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
        let monomial = |place: usize| &self.exponents[place * self.variables..][..self.variables];
        let mut sorted = Self::with_capacity(self.variables, self.coefficients.len());
        for like in decreasing(&self.exponents, self.variables, order)
            .chunk_by(|&left, &right| monomial(left) == monomial(right))
        {
            let sum = like[1..].iter().fold(self.coefficients[like[0]], |sum, &place| sum + self.coefficients[place]);
            sorted.push(monomial(like[0]), sum);
        }
        sorted
    }

    /// Multiplies each term by π to the power `places(monomial)`.
    pub(crate) fn shift_terms(&mut self, places: impl Fn(&[u32]) -> i64) {
        for (monomial, coefficient) in self.terms_mut() {
            *coefficient = coefficient.shifted(places(monomial).clamp(i32::MIN.into(), i32::MAX.into()) as i32);
        }
    }

    /// Puts π^scale · x in the place of each variable x.
    pub(crate) fn scale_variables(&mut self, scales: &[i32]) {
        self.shift_terms(|exponents| monomial::weight(exponents, scales));
    }

    /// A view, for the in-place algorithms.
    pub fn view(&self) -> PolynomialRef<'_, K> {
        PolynomialRef { variables: self.variables, exponents: &self.exponents, coefficients: &self.coefficients }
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
}

impl<K> Polynomial<K> {
    pub(crate) fn from_parts(variables: usize, exponents: Vec<u32>, coefficients: Vec<K>) -> Self {
        debug_assert_eq!(exponents.len(), variables * coefficients.len());
        Self { variables, exponents, coefficients }
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The total degree, which is 0 for the zero polynomial too. A term whose coefficient may be zero counts.
    pub fn degree(&self) -> u32 {
        self.monomials().map(monomial::degree).max().unwrap_or(0)
    }

    /// The exponents and the coefficient of each term, in decreasing order: that of its
    /// [`Basis`](crate::Basis) if it comes from one, and otherwise grevlex.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], K)> + ExactSizeIterator + Clone
    where
        K: Clone,
    {
        self.monomials().zip(self.coefficients.iter().cloned())
    }

    pub(crate) fn monomials(&self) -> core::slice::ChunksExact<'_, u32> {
        self.exponents.chunks_exact(self.variables)
    }

    pub(crate) fn leader(&self) -> &[u32] {
        &self.exponents[..self.variables]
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

    pub(crate) fn is_homogeneous(&self) -> bool {
        let degree = self.degree();
        self.monomials().all(|monomial| monomial::degree(monomial) == degree)
    }

    /// The polynomial of the coefficients' images, none of which may be the exact zero.
    pub(crate) fn map<L>(&self, image: impl FnMut(&K) -> L) -> Polynomial<L> {
        self.with_coefficients(self.coefficients.iter().map(image).collect())
    }

    /// The same monomials with other coefficients, none of which may be the exact zero.
    pub(crate) fn with_coefficients<L>(&self, coefficients: Vec<L>) -> Polynomial<L> {
        Polynomial::from_parts(self.variables, self.exponents.clone(), coefficients)
    }

    /// The coefficient of each degree from 0 up, of a polynomial that has one term at most in each.
    pub(crate) fn dense(&self, zero: K) -> Vec<K>
    where
        K: Clone,
    {
        let mut dense = alloc::vec![zero; self.degree() as usize + 1];
        for (monomial, coefficient) in self.terms() {
            dense[monomial::degree(monomial) as usize] = coefficient;
        }
        dense
    }

    /// The same monomials with the first of these coefficients.
    pub(crate) fn view_with<'a, L>(&'a self, coefficients: &'a [L]) -> PolynomialRef<'a, L> {
        let coefficients = &coefficients[..self.coefficients.len()];
        PolynomialRef { variables: self.variables, exponents: &self.exponents, coefficients }
    }

    /// `one` times a variable, plus a constant.
    pub(crate) fn fixing(variables: usize, variable: usize, one: K, constant: K) -> Self {
        let exponents = (0..2 * variables).map(|place| u32::from(place == variable)).collect();
        Self::from_parts(variables, exponents, alloc::vec![one, constant])
    }

    /// The same polynomial with so many more variables before its own.
    pub(crate) fn with_first(&self, count: usize) -> Self
    where
        K: Clone,
    {
        let exponents = self.monomials().flat_map(|monomial| core::iter::repeat_n(&0, count).chain(monomial));
        Self::from_parts(count + self.variables, exponents.copied().collect(), self.coefficients.clone())
    }

    /// The homogeneous polynomial in one more variable, the last, that is this one where that variable is 1.
    pub(crate) fn homogenised(&self) -> Self
    where
        K: Clone,
    {
        let degree = self.degree();
        let filled = |monomial: &[u32]| [monomial, &[degree - monomial::degree(monomial)]].concat();
        Self::from_parts(self.variables + 1, self.monomials().flat_map(filled).collect(), self.coefficients.clone())
    }

    /// The same polynomial in the variables from the `count`-th on, if the others do not occur.
    pub(crate) fn without_first(self, count: usize) -> Option<Self> {
        let is_free = self.monomials().all(|monomial| monomial[..count].iter().all(|&exponent| exponent == 0));
        let exponents = self.monomials().flat_map(|monomial| &monomial[count..]).copied().collect();
        is_free.then(|| Self::from_parts(self.variables - count, exponents, self.coefficients))
    }

    /// The same polynomial in these variables, which are all that occur.
    pub(crate) fn in_variables(&self, kept: &[usize]) -> Self
    where
        K: Clone,
    {
        let exponents = self.monomials().flat_map(|monomial| kept.iter().map(|&variable| monomial[variable]));
        Self::from_parts(kept.len(), exponents.collect(), self.coefficients.clone())
    }

    /// The same distinct terms, in decreasing order.
    pub(crate) fn reordered(self, order: Order<'_>) -> Self {
        let places = decreasing(&self.exponents, self.variables, order);
        let exponents = places.iter().flat_map(|&place| &self.exponents[place * self.variables..][..self.variables]);
        let exponents = exponents.copied().collect();
        let mut coefficients: Vec<Option<K>> = self.coefficients.into_iter().map(Some).collect();
        Self::from_parts(
            self.variables,
            exponents,
            places.iter().filter_map(|&place| coefficients[place].take()).collect(),
        )
    }
}

/// The places of some monomials, from the largest down. It is not generic, so it is compiled once.
pub(crate) fn decreasing(exponents: &[u32], variables: usize, order: Order<'_>) -> Vec<usize> {
    let monomial = |place: usize| &exponents[place * variables..][..variables];
    let mut places: Vec<usize> = (0..exponents.len() / variables).collect();
    places.sort_by(|&left, &right| order.compare(monomial(right), monomial(left)));
    places
}

/// The equations and, for each polynomial g that must not vanish, u·g − 1 in a new variable u. Those come first.
///
/// The solutions then are the same but for the zeros of each g, with the same multiplicities (Rabinowitsch).
pub(crate) fn with_inverses<T: Clone>(
    equations: &[Polynomial<T>],
    nonzero: &[Polynomial<T>],
    minus_one: T,
) -> Vec<Polynomial<T>> {
    let count = nonzero.len();
    let times_inverse = |polynomial: &Polynomial<T>, inverse: Option<usize>| {
        let new = || (0..count).map(|other| u32::from(inverse == Some(other)));
        let exponents = polynomial.monomials().flat_map(|monomial| new().chain(monomial.iter().copied())).collect();
        Polynomial::from_parts(count + polynomial.variables, exponents, polynomial.coefficients.clone())
    };
    let inverses = nonzero.iter().enumerate().map(|(index, polynomial)| {
        let mut product = times_inverse(polynomial, Some(index));
        product.exponents.extend(core::iter::repeat_n(0, product.variables));
        product.coefficients.push(minus_one.clone());
        product
    });
    equations.iter().map(|polynomial| times_inverse(polynomial, None)).chain(inverses).collect()
}
