//! Which rows of an F4 matrix suffice, and need few reducers.
//!
//! The new polynomials are told apart by their leading columns. So rows suffice if their remainders are independent on
//! those columns. The remainder of a line follows from those of its columns, which all come before it.
//!
//! A row is reduced only by lines up to its last column. So the rows are taken in the order of their last columns.

use alloc::vec;
use alloc::vec::Vec;

use super::elimination::TracedStep;
use super::field::{Element, ModularField};
use crate::f4::macaulay::Macaulay;
use crate::poly::dense::Span;

/// The column of an entry, and the place of its coefficient.
type Term = (u32, u32);

/// The matrix of as many rows as the step has new polynomials, which gives the same ones.
pub(super) fn thinned(field: &ModularField, coefficients: &[Element], step: &TracedStep) -> Macaulay {
    let matrix = &step.matrix;
    let rank = step.supports.len();
    let lines = terms_by_line(step);
    let (reducers, rows) = lines.split_at(matrix.columns());
    let remainder = |terms: &[Term], known: &[Element]| {
        let mut sum = vec![Element::ZERO; rank];
        let term = |&(column, place): &Term| (coefficients[place as usize], &known[column as usize * rank..]);
        field.subtract_rows(&mut sum, terms.iter().map(term));
        sum
    };

    let mut remainders = vec![Element::ZERO; matrix.free * rank];
    for (lane, columns) in step.supports.iter().enumerate() {
        remainders[columns[0] as usize * rank + lane] = field.integer(1);
    }
    let end_of = |row: usize| rows[row].last().map_or(0, |term| term.0 as usize + 1);
    let mut candidates: Vec<usize> = (0..rows.len()).collect();
    candidates.sort_by_key(|&row| end_of(row));

    let mut span = Span::new(field);
    let mut chosen = Vec::new();
    for row in candidates {
        while remainders.len() < end_of(row) * rank {
            let next = remainder(&reducers[remainders.len() / rank], &remainders);
            remainders.extend(next);
        }
        if span.insert(remainder(&rows[row], &remainders)).is_none() {
            chosen.push(row);
        }
        if chosen.len() == rank {
            break;
        }
    }
    debug_assert_eq!(chosen.len(), rank, "the new polynomials are combinations of the remainders");
    matrix.of_rows(&chosen)
}

/// The terms of each line by increasing columns, but for those in free columns that lead no new polynomial.
fn terms_by_line(step: &TracedStep) -> Vec<Vec<Term>> {
    let matrix = &step.matrix;
    let leading = step.supports.iter().rev().map(|columns| columns[0] as usize);
    let mut lines = vec![Vec::new(); matrix.columns() + matrix.rows.len()];
    for column in leading.chain(matrix.free..matrix.columns()) {
        for entry in matrix.column(column) {
            lines[entry.line as usize].push((column as u32, entry.coefficient));
        }
    }
    lines
}
