//! Arithmetic in K[a]/(U)[y]/(E), for monic polynomials U and E.
//!
//! An element is its coordinates on the aⁱ·yʲ, with i running fastest. If U is irreducible modulo π and E is Eisenstein, they
//! are a basis of the integers of a field whose uniformizer is y. So a ball in each coordinate loses no digit.

use alloc::vec;
use alloc::vec::Vec;

use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::linalg::matrix::Matrix;

#[derive(Clone)]
pub(super) struct TwoSteps<K> {
    /// The coefficients of U and of E below their leading ones. Each of E's is an element of K[a].
    pub(super) inner: Vec<K>,
    pub(super) outer: Vec<K>,
}

pub(super) fn points<K: CdvrElement>(element: &[K]) -> Vec<K> {
    element.iter().map(K::point).collect()
}

pub(super) fn difference<K: CdvrElement>(left: &[K], right: &[K]) -> Vec<K> {
    left.iter().zip(right).map(|(&left, &right)| left - right).collect()
}

pub(super) fn add_multiple<K: CdvrElement>(target: &mut [K], factor: K, source: &[K]) {
    if factor.is_exact_zero() {
        return;
    }
    for (sum, &term) in target.iter_mut().zip(source).filter(|pair| !pair.1.is_exact_zero()) {
        *sum += factor * term;
    }
}

impl<K: CdvrElement> TwoSteps<K> {
    /// K[y]/(E).
    pub(super) fn simple(outer: Vec<K>) -> Self {
        Self { inner: vec![K::ZERO], outer }
    }

    /// The degree f of U.
    pub(super) fn width(&self) -> usize {
        self.inner.len()
    }

    pub(super) fn dimension(&self) -> usize {
        self.outer.len()
    }

    /// The degree e of E.
    pub(super) fn height(&self) -> usize {
        self.dimension() / self.width()
    }

    /// The element that starts with these coordinates.
    pub(super) fn element(&self, first: &[K]) -> Vec<K> {
        let mut element = first.to_vec();
        element.resize(self.dimension(), K::ZERO);
        element
    }

    pub(super) fn times_inner(&self, element: &mut [K]) {
        for coefficient in element.chunks_mut(self.width()) {
            let top = core::mem::replace(&mut coefficient[self.width() - 1], K::ZERO);
            coefficient.rotate_right(1);
            add_multiple(coefficient, -top, &self.inner);
        }
    }

    /// Adds the product of an element by one of K[a].
    fn add_product(&self, target: &mut [K], factor: &[K], source: &[K]) {
        let Some(last) = factor.iter().rposition(|term| !term.is_exact_zero()) else { return };
        let mut multiple = source.to_vec();
        for (power, &term) in factor[..=last].iter().enumerate() {
            if power > 0 {
                self.times_inner(&mut multiple);
            }
            add_multiple(target, term, &multiple);
        }
    }

    pub(super) fn times_outer(&self, element: &mut [K]) {
        element.rotate_right(self.width());
        let top: Vec<K> = element[..self.width()].iter_mut().map(|term| -core::mem::replace(term, K::ZERO)).collect();
        self.add_product(element, &top, &self.outer);
    }

    /// The matrix whose rows are the products of an element by the basis.
    pub(super) fn matrix(&self, element: &[K]) -> Matrix<K> {
        let mut entries = Vec::with_capacity(self.dimension() * self.dimension());
        let mut first = element.to_vec();
        for _ in 0..self.height() {
            let mut row = first.clone();
            for _ in 0..self.width() {
                entries.extend_from_slice(&row);
                self.times_inner(&mut row);
            }
            self.times_outer(&mut first);
        }
        Matrix::from_parts(entries, self.dimension(), self.dimension())
    }

    pub(super) fn product(&self, left: &[K], right: &[K]) -> Vec<K> {
        let mut product = self.element(&[]);
        for (step, factor) in right.chunks(self.width()).rev().enumerate() {
            if step > 0 {
                self.times_outer(&mut product);
            }
            self.add_product(&mut product, factor, left);
        }
        product
    }

    /// The quotients of some elements by one.
    pub(super) fn quotients(&self, numerators: &[Vec<K>], denominator: &[K]) -> Result<Vec<Vec<K>>, Error> {
        coordinates(&self.matrix(denominator), numerators)
    }

    /// 1, x, …, xⁿ.
    pub(super) fn powers(&self, element: &[K], count: usize) -> Vec<Vec<K>> {
        let matrix = self.matrix(element);
        let mut powers = vec![self.element(&[K::one()])];
        for last in 0..count {
            let mut next = self.element(&[]);
            powers[last].iter().enumerate().for_each(|(row, &term)| add_multiple(&mut next, term, matrix.row(row)));
            powers.push(next);
        }
        powers
    }

    /// The value of a polynomial whose coefficients are in K[a], with `width` coordinates each, from the powers of a point.
    pub(super) fn value(&self, polynomial: &[K], width: usize, powers: &[Vec<K>]) -> Vec<K> {
        let mut value = self.element(&[]);
        for (coefficient, power) in polynomial.chunks(width).zip(powers) {
            self.add_product(&mut value, coefficient, power);
        }
        value
    }

    /// The least of e·`bound` + j over the coordinates: in a field, the floor or the ceiling of an element in powers of y.
    pub(super) fn least(&self, element: &[K], bound: fn(&K) -> i32) -> i64 {
        let known = element.iter().enumerate().filter(|(_, term)| !term.is_exact_zero());
        let sizes =
            known.map(|(index, term)| self.height() as i64 * i64::from(bound(term)) + (index / self.width()) as i64);
        sizes.min().unwrap_or(EXACT.into())
    }

    /// In a field, the valuation of an element that is certainly nonzero.
    pub(super) fn valuation(&self, element: &[K]) -> Option<i64> {
        let floor = self.least(element, K::floor);
        (floor < self.least(element, K::ceiling)).then_some(floor)
    }

    /// In a field, the element plus O(y^`precision`).
    pub(super) fn with_precision(&self, element: &[K], precision: i64) -> Vec<K> {
        let places = |index: usize| -((index / self.width()) as i64 - precision).div_euclid(self.height() as i64);
        element
            .iter()
            .enumerate()
            .map(|(index, term)| term.with_precision(places(index).min(EXACT.into()) as i32))
            .collect()
    }
}

/// The coordinates of some vectors on the rows of a square matrix.
pub(super) fn coordinates<K: CdvrElement>(basis: &Matrix<K>, vectors: &[Vec<K>]) -> Result<Vec<Vec<K>>, Error> {
    let sides = Matrix::from_fn(basis.rows(), vectors.len(), |row, column| vectors[column][row]);
    let solution = basis.transpose().solve(&sides).map_err(|error| match error {
        Error::Singular | Error::Inconsistent => crate::error::Undecided::Rank.into(),
        error => error,
    })?;
    Ok(solution.transpose().entries().chunks(basis.rows()).map(<[K]>::to_vec).collect())
}
