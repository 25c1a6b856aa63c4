//! Finitely many zeros over a large residue field, where a walk would try far too many points.
//!
//! A Gröbner basis gives each variable a polynomial of its own. The walk then takes only the roots of those.

use alloc::vec;
use alloc::vec::Vec;

use super::zeros::Zeros;
use crate::f4::hilbert::bezout_bound;
use crate::f4::over_field::{NormalForms, basis};
use crate::options::Options;
use crate::poly::dense::{Residues, Span};
use crate::poly::monomial::{degree, divides};
use crate::poly::owned::Polynomial;
use crate::poly::staircase;
use crate::ring::ResidueField;
use crate::ring::residue::size;
use crate::thresholds::SCANNED_FIELD_SIZE;

/// The greatest Bézout number for which a basis is tried.
const GREATEST_DEGREE: usize = 128;

/// For each variable of a walk, a polynomial in it alone that vanishes at all the zeros, if that saves the walk work.
pub(super) fn eliminants<F: ResidueField>(
    polynomials: &[Polynomial<F>],
    plain: &Zeros<F>,
) -> Option<Vec<Polynomial<F>>> {
    let occurring: Vec<usize> = plain.variables().collect();
    let variables = plain.point.len();
    let mut degrees: Vec<u32> = polynomials.iter().map(Polynomial::degree).collect();
    degrees.sort_unstable_by_key(|&degree| core::cmp::Reverse(degree));
    let bound = bezout_bound(degrees.get(..occurring.len())?);
    if size::<F>() <= SCANNED_FIELD_SIZE || bound > GREATEST_DEGREE || plain.estimate().0 <= (bound as u64).pow(2) {
        return None;
    }
    let field = Residues::<F>::FIELD;
    let narrow: Vec<_> = polynomials.iter().map(|polynomial| polynomial.in_variables(&occurring)).collect();
    let basis = basis(&field, &narrow, Options::new()).ok()?;
    let count = staircase::count(occurring.len(), &|monomial| {
        basis.iter().any(|polynomial| divides(polynomial.leader(), monomial))
    })
    .ok()?;
    let power = |variables: usize, variable: usize, exponent: usize| {
        (0..variables).map(|other| if other == variable { exponent as u32 } else { 0 }).collect::<Vec<_>>()
    };
    if basis.iter().any(|polynomial| degree(polynomial.leader()) == 0) {
        // There is no zero, which two linear equations say as well.
        let [linear, constant] = [1, 0].map(|exponent| power(variables, occurring[0], exponent));
        let shifted = Polynomial::from_parts(variables, [&linear[..], &constant].concat(), vec![F::ONE; 2]);
        let pinned = occurring
            .iter()
            .map(|&variable| Polynomial::from_parts(variables, power(variables, variable, 1), vec![F::ONE]));
        return Some(pinned.chain([shifted]).collect());
    }
    let mut forms = NormalForms::new(&field, &basis);
    let eliminant = |(place, &variable): (usize, &usize)| {
        let powers: Vec<_> = (0..=count).map(|exponent| power(occurring.len(), place, exponent)).collect();
        let mut span = Span::new(&field);
        let multipliers = forms.of(powers.iter().map(Vec::as_slice)).into_iter().find_map(|form| span.insert(form))?;
        let terms =
            span.coefficients(multipliers).into_iter().chain([-F::ONE]).enumerate().filter(|term| term.1 != F::ZERO);
        let (monomials, coefficients): (Vec<_>, _) =
            terms.map(|(exponent, coefficient)| (power(variables, variable, exponent), coefficient)).unzip();
        Some(Polynomial::from_parts(variables, monomials.concat(), coefficients))
    };
    occurring.iter().enumerate().map(eliminant).collect()
}
