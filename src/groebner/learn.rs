//! The staircase of an exact system for any order, learned by FGLM modulo its prime.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::f4::modular::{Modular, Triangle, subtract};
use super::f4::{Reduction, modular_basis};
use crate::fglm::staircase::{self, Staircase, Successor};
use crate::fglm::walk::Walk;
use crate::poly::monomial::divides;
use crate::progress::Monitor;
use crate::ring::word::{add_mod, sub_mod};
use crate::{CdvrElement, Error, Order, System};

/// A [`Guide`](crate::fglm::Guide) that does its work when it is first asked.
pub(super) fn guide<K: CdvrElement>(
    system: &System<K>,
    from: Order<'_>,
    to: Order<'_>,
    monitor: Monitor<'_>,
) -> impl FnMut(&[u32]) -> Result<Option<bool>, Error> {
    let mut learned = None;
    move |monomial| {
        if let (Some(shadow), None) = (&system.shadow, &learned) {
            let basis = modular_basis(system, Modular::new(shadow), from, monitor)?;
            learned = Some(new_staircase(&basis, monomial.len(), shadow.prime, from, to)?);
        }
        Ok(learned.as_ref().map(|staircase: &BTreeSet<_>| staircase.contains(monomial)))
    }
}

fn new_staircase(
    basis: &[Reduction],
    variables: usize,
    prime: u64,
    from: Order<'_>,
    to: Order<'_>,
) -> Result<BTreeSet<Vec<u32>>, Error> {
    let is_reducible = |monomial: &[u32]| basis.iter().any(|(exponents, _)| divides(&exponents[..variables], monomial));
    let degree = staircase::count(variables, &is_reducible)?;
    let mut words = vec![0; Staircase::words(variables, degree)];
    let old = Staircase::new(variables, degree, from, &is_reducible, &mut words);
    let multiply = |variable: usize, vector: &[u64], border: &[Vec<u64>]| {
        let mut product = vec![0; degree];
        for (index, &entry) in vector.iter().enumerate().filter(|&(_, &entry)| entry != 0) {
            match old.successor(variable, index) {
                Successor::Inside(inside) => product[inside] = add_mod(product[inside], entry, prime),
                Successor::Border(row) => {
                    subtract(&mut product, prime - entry, border[row].iter().copied().enumerate(), prime)
                }
            }
        }
        product
    };

    let mut border = vec![vec![0; degree]; old.border_length()];
    for (exponents, coefficients) in basis {
        let row = &mut border[old.border_index(&exponents[..variables]).ok_or(Error::NotGroebnerBasis)?];
        for (monomial, &coefficient) in exponents.chunks_exact(variables).zip(coefficients).skip(1) {
            row[old.index_of(monomial.iter().copied()).ok_or(Error::NotGroebnerBasis)?] =
                sub_mod(0, coefficient, prime);
        }
    }
    for index in 0..border.len() {
        if let Some((variable, earlier)) = old.factor(index) {
            border[index] = multiply(variable, &border[earlier], &border);
        }
    }

    let mut words = vec![0; Walk::words(variables, degree)];
    let (mut walk, mut span, mut forms) =
        (Walk::new(variables, to, &mut words), Triangle::new(degree, prime), Vec::new());
    let mut candidate = Some((0..degree).map(|index| u64::from(index == 0)).collect::<Vec<_>>());
    while let Some(form) = candidate {
        if span.insert(&mut form.clone()) {
            walk.accept();
            forms.push(form);
        }
        candidate = walk.advance().map(|(variable, parent)| multiply(variable, &forms[parent], &border));
    }
    Ok((0..walk.len()).map(|index| walk.monomial(index).into()).collect())
}
