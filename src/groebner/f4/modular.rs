//! Elimination modulo a large prime, which records what it finds.

use alloc::vec;
use alloc::vec::Vec;

use super::macaulay::Macaulay;
use super::{Columns, Eliminator};
use crate::Error;
use crate::poly::system::Shadow;
use crate::ring::word::{invert_mod, mul_mod, sub_mod};

/// A matrix that was not in vain, its independent rows first, and the shape of its echelon form.
pub(super) struct Step {
    pub(super) matrix: Macaulay,
    pub(super) supports: Vec<Columns>,
}

pub(in crate::groebner) struct Modular {
    prime: u64,
    pub(super) polynomials: Vec<Vec<u64>>,
    pub(super) trace: Vec<Step>,
}

/// Subtracts `factor` times some entries, for a prime below 2^63.
pub(in crate::groebner) fn subtract(
    target: &mut [u64],
    factor: u64,
    entries: impl Iterator<Item = (usize, u64)>,
    prime: u64,
) {
    if factor == 0 {
        return;
    }
    // Shoup's product: one division serves the whole row.
    let ratio = (u128::from(factor) << 64) / u128::from(prime);
    for (column, entry) in entries {
        let product =
            factor.wrapping_mul(entry).wrapping_sub((((ratio * u128::from(entry)) >> 64) as u64).wrapping_mul(prime));
        target[column] = sub_mod(target[column], product.min(product.wrapping_sub(prime)), prime);
    }
}

/// Monic rows by their last column.
pub(in crate::groebner) struct Triangle {
    rows: Vec<Vec<u64>>,
    prime: u64,
}

impl Triangle {
    pub(in crate::groebner) fn new(width: usize, prime: u64) -> Self {
        Self { rows: vec![Vec::new(); width], prime }
    }

    fn reduce(&self, row: &mut [u64]) {
        for (column, pivot) in self.rows[..row.len()].iter().enumerate().rev() {
            subtract(
                row,
                if pivot.is_empty() { 0 } else { row[column] },
                pivot.iter().copied().enumerate(),
                self.prime,
            );
        }
    }

    /// Adds a row if it is independent of the others.
    pub(in crate::groebner) fn insert(&mut self, row: &mut [u64]) -> bool {
        self.reduce(row);
        let Some(column) = row.iter().rposition(|&entry| entry != 0) else { return false };
        let inverse = invert_mod(row[column], self.prime);
        self.rows[column] = row[..=column].iter().map(|&entry| mul_mod(entry, inverse, self.prime)).collect();
        true
    }
}

impl Modular {
    pub(in crate::groebner) fn new(shadow: &Shadow) -> Self {
        Self { prime: shadow.prime, polynomials: shadow.coefficients.clone(), trace: Vec::new() }
    }
}

impl Eliminator for Modular {
    fn eliminate(&mut self, mut matrix: Macaulay) -> Result<Vec<Columns>, Error> {
        let (free, mut rank) = (matrix.free, 0);
        let (mut triangle, mut dense) = (Triangle::new(free, self.prime), vec![0; free + matrix.reducers.len()]);
        for index in 0..matrix.rows.len() {
            dense.fill(0);
            matrix.rows[index].terms(&self.polynomials).for_each(|(column, entry)| dense[column] = entry);
            for (offset, reducer) in matrix.reducers.iter().enumerate().rev() {
                let factor = dense[free + offset];
                subtract(&mut dense, factor, reducer.terms(&self.polynomials), self.prime);
            }
            if triangle.insert(&mut dense[..free]) {
                matrix.rows.swap(rank, index);
                rank += 1;
            }
        }
        let mut supports = Vec::with_capacity(rank);
        for pivot in (0..free).rev().filter(|&pivot| !triangle.rows[pivot].is_empty()) {
            let row = &mut dense[..=pivot];
            row.copy_from_slice(&triangle.rows[pivot]);
            triangle.reduce(&mut row[..pivot]);
            let (columns, coefficients) =
                (0..=pivot).rev().filter(|&column| row[column] != 0).map(|column| (column as u32, row[column])).unzip();
            supports.push(columns);
            self.polynomials.push(coefficients);
        }
        if rank > 0 {
            self.trace.push(Step { matrix, supports: supports.clone() });
        }
        Ok(supports)
    }
}
