//! F4 on inexact input, which has to decide from the digits what is zero.
//!
//! Each entry is a ball of its own. On tracked rows a small one could fall out of its row's window, and a number
//! that is known to be nonzero would then be taken for zero.

use alloc::vec;
use alloc::vec::Vec;

use crate::certainty::{Certainty, Evidence};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::f4::macaulay::Macaulay;
use crate::f4::{Columns, Eliminator, Goal, Run};
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::progress::Stage;

struct Decider<'a, K> {
    options: Options<'a>,
    coefficients: Vec<K>,
    certainty: Certainty,
    digits: i32,
}

/// The reduced basis.
pub(super) fn basis<K: CdvrElement>(
    generators: &[Polynomial<K>],
    variables: usize,
    order: Order<'_>,
    goal: Goal,
    options: Options<'_>,
) -> Result<(Vec<Polynomial<K>>, Certainty), Error> {
    let generators: Vec<_> = generators.iter().map(|generator| generator.sorted(order)).collect();
    let coefficients = generators.iter().flat_map(Polynomial::coefficients).copied().collect();
    let mut decider =
        Decider { options, coefficients, certainty: Certainty::Proved, digits: super::digits(&generators) };
    let generators = generators.iter().map(Polynomial::exponents).collect();
    let run = Run { variables, generators, order, goal, stage: Stage::F4, options };
    Ok((run.with(&mut decider)?.fill(variables, &decider.coefficients), decider.certainty))
}

impl<K: CdvrElement> Decider<'_, K> {
    /// What the reducers leave of a row, once that is scaled to be primitive. `lines` has room for every line.
    fn remainder<'l>(&self, matrix: &Macaulay, row: usize, lines: &'l mut [K]) -> &'l [K] {
        let size = self.coefficients[matrix.rows[row].clone()].iter().filter_map(K::valuation).min().unwrap_or(0);
        lines.fill(K::ZERO);
        lines[matrix.columns() + row] = -K::one().shifted(-size);
        for column in (0..matrix.columns()).rev() {
            for entry in matrix.column(column) {
                let multiplier = lines[entry.line as usize];
                if !multiplier.is_exact_zero() {
                    lines[column] -= multiplier * self.coefficients[entry.coefficient as usize];
                }
            }
        }
        &lines[..matrix.free]
    }
}

impl<K: CdvrElement> Eliminator for Decider<'_, K> {
    fn eliminate(&mut self, matrix: Macaulay) -> Result<Vec<Columns>, Error> {
        self.options.check_memory(matrix.rows.len(), matrix.free, size_of::<K>())?;
        let (height, width) = (matrix.rows.len(), matrix.free);
        let (mut entries, mut lines) = (Vec::with_capacity(height * width), vec![K::ZERO; matrix.columns() + height]);
        for row in 0..height {
            self.options.monitor.report(Stage::F4, row, height)?;
            entries.extend_from_slice(self.remainder(&matrix, row, &mut lines));
        }
        // Each finished row ends just before its pivot, which is 1.
        let mut waiting: Vec<&mut [K]> = entries.chunks_mut(width.max(1)).collect();
        let (mut finished, mut evidence) = (Vec::<&mut [K]>::with_capacity(height), Evidence::NONE);
        for column in (0..width).rev() {
            let loss = |row: &[K]| row[column].floor() - row[..=column].iter().map(K::ceiling).min().unwrap_or(0);
            let candidates = (0..waiting.len()).filter(|&index| waiting[index][column].is_nonzero());
            let Some(best) = candidates.min_by_key(|&index| loss(waiting[index])) else {
                waiting.iter().for_each(|row| evidence.zero(row[column].floor()));
                continue;
            };
            let (pivot_row, pivot) = waiting.swap_remove(best).split_at_mut(column);
            evidence.pivot(pivot[0].floor());
            let inverse = pivot[0].inv();
            pivot_row.iter_mut().for_each(|entry| *entry *= inverse);
            for row in waiting.iter_mut().chain(&mut finished).filter(|row| !row[column].is_exact_zero()) {
                let factor = core::mem::replace(&mut row[column], K::ZERO);
                row.iter_mut().zip(&*pivot_row).for_each(|(entry, &other)| *entry -= factor * other);
            }
            finished.push(pivot_row);
        }
        self.certainty = self.certainty.min(evidence.verdict(self.digits).ok_or(Undecided::Staircase)?);
        let keep = |row: &&mut [K]| {
            let tail = (0..row.len()).rev().filter(|&column| !row[column].is_exact_zero());
            self.coefficients.push(K::one());
            self.coefficients.extend(tail.clone().map(|column| row[column]));
            core::iter::once(row.len()).chain(tail).map(|column| column as u32).collect()
        };
        Ok(finished.iter().map(keep).collect())
    }
}
