//! Variables that a linear equation writes in the others.
//!
//! The products by such a variable are dense rows, and so are all its commutators. But they are combinations of the
//! products by the others. So a degree that has no generator can leave that variable out, and fill in its rows afterwards.

use alloc::vec::Vec;

use super::PartialQuotient;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::poly::staircase::Successor;

impl<K: CdvrElement> PartialQuotient<K> {
    /// The variables that are in the basis. Degree 1 has to be known.
    pub(super) fn free_variables(&self) -> Vec<usize> {
        (0..self.variables)
            .filter(|&variable| self.multiplication().successor(variable, 0).inside().is_some())
            .collect()
    }

    /// Finds the products of the degree before the last by the variables that were not among the `factors`.
    pub(super) fn multiply_by_the_rest(&mut self, factors: &[usize]) -> Result<(), Error> {
        for variable in (0..self.variables).filter(|variable| !factors.contains(variable)) {
            let Some(definition) = self.multiplication().successor(variable, 0).border() else { continue };
            let definition = self.border.row(definition);
            let constant = definition.get(0);
            let weight = |factor: usize| Some(definition.get(self.multiplication().successor(factor, 0).inside()?));
            let weights: Vec<(usize, K)> =
                factors.iter().filter_map(|&factor| Some((factor, weight(factor)?))).collect();

            let first_row = self.border.count();
            self.border.reserve(first_row + self.previous.len())?;
            let mut rows = self.border.rows();
            for (index, row) in self.previous.clone().zip(first_row..) {
                let (mut product, others) = rows.split(row);
                let terms = weights.iter().map(|&(factor, weight)| {
                    (weight, Successor::unpack(self.successors[factor * self.dimension + index]))
                });
                product
                    .subtract(terms.clone().filter_map(|(weight, image)| Some((-weight, others.row(image.border()?)))));
                for (weight, column) in terms.filter_map(|(weight, image)| Some((weight, image.inside()?))) {
                    product.add_at(column, weight);
                }
                product.add_at(index, constant);
                product.normalize();
                self.successors[variable * self.dimension + index] = Successor::Border(row).pack();
            }
        }
        Ok(())
    }
}
