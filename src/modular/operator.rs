//! Linear maps over the large field, and their polynomials by Krylov sequences.

use alloc::vec;
use alloc::vec::Vec;

use super::field::{Element, ModularField};
use crate::error::Error;
use crate::poly::dense::Polynomials;
use crate::poly::dense::Span;
use crate::progress::{Monitor, Stage};

pub(super) struct Operator<'a> {
    pub(super) field: &'a ModularField,
    pub(super) size: usize,
    pub(super) apply: &'a dyn Fn(&[Element]) -> Vec<Element>,
    pub(super) monitor: Monitor<'a>,
}

pub(super) fn unit_vector(field: &ModularField, size: usize, index: usize) -> Vec<Element> {
    let mut vector = vec![Element::ZERO; size];
    vector[index] = field.integer(1);
    vector
}

impl Operator<'_> {
    /// Adds the iterates of a basis vector, and returns its minimal polynomial modulo the span before them.
    fn iterate(&self, start: usize, span: &mut Span<'_, ModularField>) -> Result<Vec<Element>, Error> {
        let mut vector = unit_vector(self.field, self.size, start);
        let before = span.rank();
        loop {
            self.monitor.report(Stage::Learning, span.rank(), self.size)?;
            if let Some(multipliers) = span.insert(vector.clone()) {
                let lower_terms =
                    if span.rank() > before { span.coefficients(multipliers).split_off(before) } else { Vec::new() };
                return Ok(lower_terms
                    .iter()
                    .map(|&term| self.field.negate(term))
                    .chain([self.field.integer(1)])
                    .collect());
            }
            vector = (self.apply)(&vector);
        }
    }

    /// The minimal polynomial of the first basis vector. In an algebra that is 1, so this is the map's own.
    pub(super) fn minimal_polynomial(&self) -> Result<Vec<Element>, Error> {
        self.iterate(0, &mut Span::new(self.field))
    }

    /// On the iterates of the basis vectors the map is block triangular, with companion matrices for blocks.
    pub(super) fn characteristic_polynomial(&self) -> Result<Vec<Element>, Error> {
        let mut span = Span::new(self.field);
        let mut polynomial = vec![self.field.integer(1)];
        for start in 0..self.size {
            if span.rank() < self.size {
                polynomial = self.field.product(&self.iterate(start, &mut span)?, &polynomial);
            }
        }
        Ok(polynomial)
    }
}
