//! Equations over the residue field that have far fewer zeros than their number of variables suggests.
//!
//! A polynomial that is the norm of one over an extension vanishes only where all its conjugate factors do. Two kinds turn
//! up at the bad primes of diagonal equations, and there a large field could not be walked.

use alloc::vec;
use alloc::vec::Vec;

use crate::f4::over_field::basis;
use crate::options::Options;
use crate::poly::dense::{Polynomials, Residues, Span};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::ResidueField;

/// Linear equations that hold at every zero of a polynomial, in echelon form; or none.
pub(super) fn linear_consequences<F: ResidueField>(polynomial: &Polynomial<F>) -> Vec<Polynomial<F>> {
    let occurs = |&variable: &usize| polynomial.monomials().any(|monomial| monomial[variable] > 0);
    let occurring: Vec<usize> = (0..polynomial.variables()).filter(occurs).collect();
    match occurring[..] {
        [] | [_] => Vec::new(),
        [first, second] if polynomial.is_homogeneous() && has_only_origin(polynomial, first) => {
            let vanishing = |variable: usize| {
                let exponents = (0..polynomial.variables()).map(|other| u32::from(other == variable)).collect();
                Polynomial::from_parts(polynomial.variables(), exponents, vec![F::from_u64(1)])
            };
            vec![vanishing(first), vanishing(second)]
        }
        _ if polynomial.degree() == 2 && F::from_u64(2) != F::ZERO => of_quadric(polynomial),
        _ => Vec::new(),
    }
}

/// Whether a form in two variables, of which this is one, has no other zero.
fn has_only_origin<F: ResidueField>(form: &Polynomial<F>, variable: usize) -> bool {
    let dense = form.in_variables(&[variable]).reordered(Order::Lex).dense(F::ZERO);
    dense.len() == form.degree() as usize + 1 && Residues::FIELD.roots(&dense).is_empty()
}

/// A quadric whose form has rank 2 is a form in two linear polynomials. If that has no root, it vanishes only where they
/// do, and so where the rows of its matrix do. The same holds for rank 1.
fn of_quadric<F: ResidueField>(quadric: &Polynomial<F>) -> Vec<Polynomial<F>> {
    let homogeneous = quadric.homogenised();
    let size = homogeneous.variables();
    let mut matrix = vec![vec![F::ZERO; size]; size];
    for (monomial, coefficient) in homogeneous.terms() {
        let is_used = |&exponent: &u32| exponent > 0;
        let (Some(row), Some(column)) = (monomial.iter().position(is_used), monomial.iter().rposition(is_used)) else {
            continue;
        };
        matrix[row][column] = matrix[row][column] + coefficient;
        matrix[column][row] = matrix[column][row] + coefficient;
    }

    let mut span = Span::new(&Residues::FIELD);
    let independent: Vec<usize> = (0..size).filter(|&row| span.insert(matrix[row].clone()).is_none()).take(3).collect();
    let is_norm = match independent[..] {
        [_] => true,
        [first, second] => {
            let mixed = matrix[first][second] + matrix[first][second];
            let binary = Residues::FIELD.trimmed(vec![matrix[first][first], mixed, matrix[second][second]]);
            binary.len() == 3 && Residues::FIELD.roots(&binary).is_empty()
        }
        _ => false,
    };
    if !is_norm {
        return Vec::new();
    }
    let linear = |&row: &usize| {
        let terms = matrix[row].iter().enumerate().filter(|term| *term.1 != F::ZERO);
        let exponents =
            terms.clone().flat_map(|(column, _)| (0..size - 1).map(move |other| u32::from(other == column)));
        Polynomial::from_parts(size - 1, exponents.collect(), terms.map(|term| *term.1).collect())
    };
    basis(&Residues::FIELD, &independent.iter().map(linear).collect::<Vec<_>>(), Options::new()).unwrap_or_default()
}
