//! Symbolic preprocessing: the shape of an F4 matrix.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Columns, Eliminator};
use crate::poly::monomial::{combine, divides};
use crate::{Error, Limit, Order};

/// A polynomial and a monomial to multiply it by.
pub(super) type Product = (usize, Vec<u32>);

/// The exponents of every polynomial so far.
pub(super) struct Supports {
    pub(super) variables: usize,
    pub(super) polynomials: Vec<Vec<u32>>,
}

/// A row: the coefficients of a polynomial, in these columns.
pub(super) struct Multiple {
    pub(super) polynomial: usize,
    pub(super) columns: Columns,
}

/// The first columns are free, and each of the rest has a monic reducer. Both kinds increase.
pub(super) struct Macaulay {
    pub(super) free: usize,
    pub(super) reducers: Vec<Multiple>,
    pub(super) rows: Vec<Multiple>,
}

/// The monomials of a matrix, numbered as they turn up.
#[derive(Default)]
struct Numbering {
    numbers: BTreeMap<Vec<u32>, u32>,
    monomials: Vec<Vec<u32>>,
}

impl Numbering {
    fn multiple(&mut self, (polynomial, factor): &Product, supports: &Supports) -> Result<Multiple, Error> {
        let mut monomial = factor.clone();
        let number = |term: &[u32]| {
            monomial.iter_mut().zip(term.iter().zip(factor)).for_each(|(slot, (left, right))| *slot = left + right);
            if let Some(&number) = self.numbers.get(&monomial) {
                return Ok(number);
            }
            monomial.iter().try_for_each(|&exponent| Limit::Exponent.check(exponent as usize))?;
            self.numbers.insert(monomial.clone(), self.monomials.len() as u32);
            self.monomials.push(monomial.clone());
            Limit::MatrixColumns.check(self.monomials.len()).map(|()| self.monomials.len() as u32 - 1)
        };
        let columns =
            supports.polynomials[*polynomial].chunks_exact(supports.variables).map(number).collect::<Result<_, _>>()?;
        Ok(Multiple { polynomial: *polynomial, columns })
    }
}

impl Supports {
    pub(super) fn leader(&self, polynomial: usize) -> &[u32] {
        &self.polynomials[polynomial][..self.variables]
    }

    /// Appends the echelon form of `rows` modulo `divisors`, which leave the leaders of `spared` alone.
    pub(super) fn reduce(
        &mut self,
        rows: Vec<Product>,
        divisors: &[usize],
        spared: &[usize],
        order: Order<'_>,
        eliminator: &mut dyn Eliminator,
    ) -> Result<(), Error> {
        let mut numbering = Numbering::default();
        let mut rows = rows.iter().map(|row| numbering.multiple(row, self)).collect::<Result<Vec<_>, _>>()?;
        let mut reducers = Vec::new();
        while let Some(monomial) = numbering.monomials.get(reducers.len()) {
            let is_spared = spared.iter().any(|&polynomial| self.leader(polynomial) == monomial);
            let candidates =
                divisors.iter().copied().filter(|&divisor| !is_spared && divides(self.leader(divisor), monomial));
            let shortest = candidates.min_by_key(|&divisor| self.polynomials[divisor].len());
            let product =
                shortest.map(|divisor| (divisor, combine(monomial, self.leader(divisor), |high, low| high - low)));
            reducers.push(product.map(|product| numbering.multiple(&product, self)).transpose()?);
        }
        rows.retain(|row| {
            reducers[row.columns[0] as usize].as_ref().is_none_or(|reducer| reducer.polynomial != row.polynomial)
        });

        let monomials = numbering.monomials;
        let mut numbers: Vec<usize> = (0..monomials.len()).collect();
        numbers.sort_unstable_by(|&left, &right| {
            reducers[left]
                .is_some()
                .cmp(&reducers[right].is_some())
                .then_with(|| order.compare(&monomials[left], &monomials[right]))
        });
        let mut columns = alloc::vec![0; numbers.len()];
        numbers.iter().zip(0..).for_each(|(&number, column)| columns[number] = column);
        let mut reducers: Vec<_> = numbers.iter().filter_map(|&number| reducers[number].take()).collect();
        rows.iter_mut()
            .chain(&mut reducers)
            .flat_map(|multiple| &mut multiple.columns)
            .for_each(|number| *number = columns[*number as usize]);

        for support in eliminator.eliminate(Macaulay { free: numbers.len() - reducers.len(), reducers, rows })? {
            self.polynomials
                .push(support.iter().flat_map(|&column| &monomials[numbers[column as usize]]).copied().collect());
        }
        Ok(())
    }
}

impl Multiple {
    pub(super) fn terms<'a, T: Copy>(&'a self, polynomials: &'a [Vec<T>]) -> impl Iterator<Item = (usize, T)> {
        self.columns
            .iter()
            .zip(&polynomials[self.polynomial])
            .map(|(&column, &coefficient)| (column as usize, coefficient))
    }
}
