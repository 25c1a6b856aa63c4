//! What a tropical walk asks of the algebra that it builds: room to grow, its polynomials, and a check.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::PartialQuotient;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::groebner::horner;
use crate::linalg::rows::{Row, RowStore};
use crate::poly::monomial::times_variable;
use crate::poly::owned::Polynomial;
use crate::progress::{Monitor, Stage};

impl<K: CdvrElement> PartialQuotient<K> {
    /// Whether the basis has ended, so that every product is known.
    pub(in crate::groebner) fn is_complete(&self) -> bool {
        self.last.is_empty()
    }

    /// A bound on the columns of the next degree's matrix.
    pub(in crate::groebner) fn products(&self) -> usize {
        self.variables * self.last.len()
    }

    /// Makes room for a basis of so many monomials, and a quarter more so that not every degree has to copy the border.
    pub(in crate::groebner) fn widen(&mut self, least: usize) -> Result<(), Error> {
        if least <= self.dimension {
            return Ok(());
        }
        let dimension = least + least / 4;
        let (mut successors, mut border) =
            (vec![0; self.variables * dimension], RowStore::new(self.border.count(), dimension)?);
        for (new, old) in successors.chunks_mut(dimension).zip(self.successors.chunks(self.dimension)) {
            new[..old.len()].copy_from_slice(old);
        }
        (0..self.border.count()).for_each(|row| border.rows().row_mut(row).assign(self.border.row(row)));
        (self.successors, self.border, self.dimension) = (successors, border, dimension);
        Ok(())
    }

    pub(in crate::groebner) fn standard_monomials(&self) -> Vec<&[u32]> {
        self.monomials.chunks(self.variables).collect()
    }

    fn append(&self, polynomial: &mut Polynomial<K>, row: Row<'_, K>, image: fn(K) -> K) {
        row.support().rev().for_each(|column| polynomial.push(self.monomial(column), image(row.get(column))));
    }

    /// The polynomials of the last degree whose leaders have only standard divisors, each with its leader first.
    pub(in crate::groebner) fn new_polynomials(&self) -> Vec<Polynomial<K>> {
        let mut products = BTreeMap::<usize, (Vec<u32>, usize)>::new();
        for (index, variable) in
            self.previous.clone().flat_map(|index| (0..self.variables).map(move |variable| (index, variable)))
        {
            if let Some(row) = self.multiplication().successor(variable, index).border() {
                products
                    .entry(row)
                    .or_insert_with(|| (times_variable(self.monomial(index), variable).collect(), 0))
                    .1 += 1;
            }
        }
        products.retain(|_, (leader, divisors)| *divisors == leader.iter().filter(|&&exponent| exponent > 0).count());
        let polynomial = |(row, (leader, _))| {
            let mut polynomial = Polynomial::from_parts(self.variables, leader, vec![K::one()]);
            self.append(&mut polynomial, self.border.row(row), K::neg);
            polynomial
        };
        products.into_iter().map(polynomial).collect()
    }

    /// That of a nonzero polynomial of at most the degree that has been reached.
    pub(in crate::groebner) fn normal_form(&self, polynomial: &Polynomial<K>) -> Result<Polynomial<K>, Error> {
        let (mut scratch, mut form) =
            (RowStore::new(self.variables + 2, self.dimension)?, Polynomial::zero(self.variables));
        horner::evaluate(polynomial, 0, self.multiplication(), &mut scratch.rows());
        self.append(&mut form, scratch.row(0), |entry| entry);
        Ok(form)
    }

    /// Whether, to all their digits, the multiplications of a complete algebra commute and these polynomials vanish in it.
    pub(in crate::groebner) fn may_be_quotient_by(
        &self,
        polynomials: &[Polynomial<K>],
        monitor: Monitor<'_>,
    ) -> Result<bool, Error> {
        let mut scratch = RowStore::new(2, self.dimension)?;
        for index in 0..self.dimension {
            monitor.report(Stage::MultiplicationMatrices, index, self.dimension)?;
            for (first, second) in (0..self.variables).flat_map(|first| (0..first).map(move |second| (first, second))) {
                self.commutator([first, second, index], &mut scratch.rows());
                if scratch.row(0).support().any(|column| scratch.row(0).valuation(column).is_some()) {
                    return Ok(false);
                }
            }
        }
        polynomials.iter().try_fold(true, |all, polynomial| {
            Ok(all && !self.normal_form(polynomial)?.coefficients().iter().any(K::is_nonzero))
        })
    }
}
