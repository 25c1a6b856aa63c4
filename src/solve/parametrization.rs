//! The rational univariate representation (Rouillier, 1999).
//!
//! Let the form u take the value θⱼ at solution j, of multiplicity mⱼ, and g = Π (T − θⱼ). For any f in the quotient,
//! Σ Tr(f·uᵏ)/T^(k+1) = Σ mⱼ·f(j)/(T − θⱼ). Its product with g is a polynomial N_f, and f(j) = N_f(θⱼ)/N_1(θⱼ).
//! None of this divides, so the coefficients are as small as those of g.

use alloc::vec;
use alloc::vec::Vec;

use super::constants::mark_zero_coefficients;
use super::multiple::radical;
use super::spectrum::{Spectrum, learned_form, matrix_of, only};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::groebner::Attempt;
use crate::linalg::characteristic::characteristic_polynomial;
use crate::linalg::matrix::Matrix;
use crate::poly::staircase::Successor;

/// All the solutions over the algebraic closure at once: for each root T of one polynomial, a solution whose
/// coordinates are rational functions of T. Polynomials are listed with the constant coefficient first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization<K> {
    /// The form, the polynomial, the denominator, and then the numerators.
    pub(crate) parts: Vec<Vec<K>>,
    pub(crate) certainty: Certainty,
}

impl<K> Parametrization<K> {
    /// Leaves out so many first variables, which have no weight in the form.
    pub(crate) fn hide(&mut self, count: usize) {
        self.parts[0].drain(..count);
        self.parts.drain(3..3 + count);
    }

    /// The weights of the linear form whose value at a solution is its T.
    pub fn form(&self) -> &[K] {
        &self.parts[0]
    }

    /// The monic polynomial whose simple roots are the values of the form.
    pub fn polynomial(&self) -> &[K] {
        &self.parts[1]
    }

    /// The polynomial's derivative. With multiple solutions, its value at each is multiplied by the multiplicity,
    /// or by another integer if the characteristic divides some multiplicity.
    pub fn denominator(&self) -> &[K] {
        &self.parts[2]
    }

    /// A numerator for each variable.
    pub fn numerators(&self) -> &[Vec<K>] {
        &self.parts[3..]
    }

    /// Whether δ and the number of distinct solutions are proved or assumed.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }
}

/// The product of a variable's matrix and a column, which is a linear map on the quotient.
fn compose<K: CdvrElement>(map: &[K], variable: usize, index: usize, quotient: &Quotient<'_, K>) -> K {
    let multiplication = quotient.multiplication();
    match multiplication.successor(variable, index) {
        Successor::Inside(product) => map[product],
        Successor::Border(row) => {
            let row = multiplication.border.row(row);
            row.support().map(|column| row.get(column) * map[column]).sum()
        }
    }
}

/// The trace of each basis monomial: Tr f = Σ (coordinate k of f·bₖ), by Horner's rule on the tree of the bₖ.
fn traces<K: CdvrElement>(quotient: &Quotient<'_, K>) -> Vec<K> {
    let mut sums = Matrix::identity(quotient.degree);
    for child in (1..quotient.degree).rev() {
        let mut products =
            (0..child).flat_map(|parent| (0..quotient.variables).map(move |variable| (variable, parent)));
        let is_child =
            |&(variable, parent): &_| quotient.multiplication().successor(variable, parent) == Successor::Inside(child);
        let Some((variable, parent)) = products.rfind(is_child) else { continue };
        for index in 0..quotient.degree {
            let term = compose(sums.row(child), variable, index, quotient);
            sums[(parent, index)] += term;
        }
    }
    sums.row(0).to_vec()
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// A form in the visible variables that takes another value at each solution.
    pub(crate) fn separating_form(&self, quotient: &Quotient<'_, K>) -> Result<Vec<K>, Error> {
        match self.lessons {
            Some(lessons) => Ok(learned_form(lessons.separation(&[])?)),
            None => Ok(Spectrum::squarefree_form(quotient, self.hidden, self.options.monitor)?.ok_or(Undecided::Root)?),
        }
    }

    pub(crate) fn parametrization(&self) -> Result<Parametrization<K>, Error> {
        self.on_complete_quotient(|quotient, certainty| self.parametrization_of(quotient, certainty))
    }

    pub(crate) fn parametrization_of(
        &self,
        quotient: &Quotient<'_, K>,
        certainty: Certainty,
    ) -> Result<Parametrization<K>, Error> {
        let variables = self.variables;
        let degree = quotient.degree;
        let monitor = self.options.monitor;
        if degree == 0 {
            let parts =
                [vec![only(variables - 1, variables), vec![K::one()]], vec![Vec::new(); variables + 1]].concat();
            return Ok(Parametrization { parts, certainty });
        }
        let separation = self.lessons.map(|lessons| lessons.separation(&[])).transpose()?;
        let form = self.separating_form(quotient)?;
        let matrix = matrix_of(&form, degree, quotient);
        let distinct = separation.map_or(degree, |separation| separation.distinct);
        let mut polynomial = characteristic_polynomial(&matrix, monitor)?;
        if distinct < degree {
            polynomial = radical(&polynomial, distinct, false)?[0].coefficients().into();
        }
        // Horner's rule on g leaves the coefficients of (g(T) − g(u))/(T − u), whose traces are those of N_1.
        let traces = traces(quotient);
        let transposed = matrix.transpose();
        let mut map = traces.clone();
        let mut parts = vec![vec![K::ZERO; distinct]; variables + 1];
        for power in (0..distinct).rev() {
            parts[0][power] = map[0];
            (0..variables).for_each(|variable| parts[variable + 1][power] = compose(&map, variable, 0, quotient));
            let product = Matrix::from_parts(map, 1, degree).product(&transposed)?;
            map = product
                .entries()
                .iter()
                .zip(&traces)
                .map(|(&entry, &trace)| entry + polynomial[power] * trace)
                .collect();
        }
        if !parts.iter().flatten().any(K::is_nonzero) {
            return Err(Undecided::Digits.into());
        }
        let certainty = if separation.is_some() { certainty.min(Certainty::Modular) } else { certainty };
        let mut parts = [vec![form, polynomial], parts].concat();
        if self.is_constant()
            && let Some(separation) = separation
        {
            mark_zero_coefficients(&mut parts, separation);
        }
        Ok(Parametrization { parts, certainty })
    }
}
