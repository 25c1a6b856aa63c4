//! Gröbner bases and normal forms over an exact field. They serve the small ideals that appear modulo π.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::macaulay::Macaulay;
use super::{Columns, Eliminator, Goal, Run};
use crate::error::{Error, Undecided};
use crate::options::Options;
use crate::poly::dense::{Coefficients, Span};
use crate::poly::monomial::{combine, divides};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::progress::Stage;

struct Plain<'a, C: Coefficients> {
    field: &'a C,
    coefficients: Vec<C::Element>,
    options: Options<'a>,
}

impl<C: Coefficients> Eliminator for Plain<'_, C> {
    fn eliminate(&mut self, matrix: Macaulay) -> Result<Vec<Columns>, Error> {
        let (field, zero, rows) = (self.field, self.field.zero(), matrix.rows.len());
        self.options.check_memory(rows.min(matrix.free), matrix.free, size_of::<C::Element>())?;
        let mut span = Span::new(field);
        for row in 0..rows {
            self.options.monitor.report(Stage::F4, row, rows)?;
            let mut lines = vec![zero.clone(); matrix.columns() + rows];
            lines[matrix.columns() + row] = field.integer(1);
            for column in (0..matrix.columns()).rev() {
                for entry in matrix.column(column) {
                    if lines[entry.line as usize] != zero {
                        let term =
                            field.multiply(&lines[entry.line as usize], &self.coefficients[entry.coefficient as usize]);
                        lines[column] = field.subtract(&lines[column], &term);
                    }
                }
            }
            lines.truncate(matrix.free);
            span.insert(lines);
        }
        let mut supports = Vec::new();
        for row in span.reduced() {
            if !row.iter().all(|entry| field.is_sound(entry)) {
                return Err(Undecided::Digits.into());
            }
            let terms = row.iter().enumerate().rev().filter(|(_, entry)| **entry != zero);
            self.coefficients.extend(terms.clone().map(|(_, entry)| entry.clone()));
            supports.push(terms.map(|(column, _)| column as u32).collect());
        }
        Ok(supports)
    }
}

/// The reduced grevlex basis of nonzero polynomials, in any dimension.
pub(crate) fn basis<C: Coefficients>(
    field: &C,
    generators: &[Polynomial<C::Element>],
    options: Options<'_>,
) -> Result<Vec<Polynomial<C::Element>>, Error> {
    let Some(variables) = generators.first().map(Polynomial::variables) else { return Ok(Vec::new()) };
    let sorted: Vec<_> = generators.iter().map(|generator| generator.clone().reordered(Order::Grevlex)).collect();
    let mut plain =
        Plain { field, coefficients: sorted.iter().flat_map(Polynomial::coefficients).cloned().collect(), options };
    let generators = sorted.iter().map(Polynomial::exponents).collect();
    let run = Run { variables, generators, order: Order::Grevlex, goal: Goal::AnyDimension, stage: Stage::F4, options };
    Ok(run.with(&mut plain)?.fill(variables, &plain.coefficients))
}

/// The normal forms of monomials modulo a monic Gröbner basis, as vectors. A standard monomial gets its coordinate when
/// it first turns up, and a vector leaves out those that came after it.
pub(crate) struct NormalForms<'a, C: Coefficients> {
    field: &'a C,
    basis: &'a [Polynomial<C::Element>],
    known: BTreeMap<Vec<u32>, Vec<(usize, C::Element)>>,
    coordinates: usize,
}

impl<'a, C: Coefficients> NormalForms<'a, C> {
    pub(crate) fn new(field: &'a C, basis: &'a [Polynomial<C::Element>]) -> Self {
        Self { field, basis, known: BTreeMap::new(), coordinates: 0 }
    }

    /// The forms of some monomials, as vectors of one length.
    pub(crate) fn of<'m>(&mut self, monomials: impl Iterator<Item = &'m [u32]> + Clone) -> Vec<Vec<C::Element>> {
        monomials.clone().for_each(|monomial| self.learn(monomial));
        let dense = |monomial: &[u32]| {
            let mut vector = vec![self.field.zero(); self.coordinates];
            self.known[monomial].iter().for_each(|(place, entry)| vector[*place] = entry.clone());
            vector
        };
        monomials.map(dense).collect()
    }

    /// A multiple of a leader is a sum of smaller monomials, which wait on a stack until they are known.
    fn learn(&mut self, monomial: &[u32]) {
        let (field, mut waiting) = (self.field, vec![monomial.to_vec()]);
        while let Some(monomial) = waiting.pop() {
            if self.known.contains_key(&monomial) {
                continue;
            }
            let Some(divisor) = self.basis.iter().find(|divisor| divides(divisor.leader(), &monomial)) else {
                self.known.insert(monomial, vec![(self.coordinates, field.integer(1))]);
                self.coordinates += 1;
                continue;
            };
            let factor = combine(&monomial, divisor.leader(), |high, low| high - low);
            let tail: Vec<_> =
                divisor.monomials().skip(1).map(|term| combine(term, &factor, |left, right| left + right)).collect();
            if tail.iter().any(|term| !self.known.contains_key(term)) {
                waiting.push(monomial);
                waiting.extend(tail);
                continue;
            }
            let (zero, mut sum) = (field.zero(), vec![field.zero(); self.coordinates]);
            for (term, coefficient) in tail.iter().zip(&divisor.coefficients()[1..]) {
                self.known[term].iter().for_each(|(place, entry)| {
                    sum[*place] = field.subtract(&sum[*place], &field.multiply(coefficient, entry))
                });
            }
            self.known.insert(monomial, sum.into_iter().enumerate().filter(|(_, entry)| *entry != zero).collect());
        }
    }
}
