//! What the large field teaches about an exact matrix: its rank, and where its results are zero.

use alloc::vec;
use alloc::vec::Vec;

use super::field::{Element, ModularField};
use super::operator::{Operator, unit_vector};
use crate::error::Error;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::poly::dense::Span;
use crate::progress::Monitor;

/// The columns whose relations to the independent ones are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Sides<'a> {
    None,
    /// The matrix's own dependent columns.
    Dependent,
    Identity,
    Given(&'a Matrix<Scalar>),
}

pub(crate) struct Pattern {
    /// The first columns that span all, and rows on which they stay independent.
    pub(crate) columns: Vec<usize>,
    pub(crate) rows: Vec<usize>,
    /// For each side, which of those columns it needs; `None` if it is outside their span.
    pub(crate) sides: Vec<Option<Vec<bool>>>,
}

pub(crate) fn pattern(matrix: &Matrix<Scalar>, sides: Sides<'_>, notation: Notation) -> Result<Pattern, Error> {
    let given = if let Sides::Given(given) = sides { given.entries() } else { &[] };
    let (field, images) =
        ModularField::for_numbers(notation, &matrix.entries().iter().chain(given).collect::<Vec<_>>(), false)?;
    let (entries_image, given) = images.split_at(matrix.entries().len());
    let columns_of = |entries: &[Element], count: usize| -> Vec<Vec<Element>> {
        (0..count).map(|column| entries.iter().skip(column).step_by(count).copied().collect()).collect()
    };
    let mut span = Span::new(&field);
    let mut columns = Vec::new();
    let mut dependent = Vec::new();
    for (index, column) in columns_of(entries_image, matrix.columns()).into_iter().enumerate() {
        match span.insert(column.clone()) {
            None => columns.push(index),
            Some(_) => dependent.push(column),
        }
    }
    let vectors = match sides {
        Sides::None => Vec::new(),
        Sides::Dependent => dependent,
        Sides::Identity => (0..matrix.rows()).map(|index| unit_vector(&field, matrix.rows(), index)).collect(),
        Sides::Given(sides) => columns_of(given, sides.columns()),
    };
    let rows = span.pivots();
    let support = |vector| {
        let multipliers = span.insert(vector)?;
        Some(span.coefficients(multipliers).iter().map(|coefficient| !coefficient.is_zero()).collect())
    };
    Ok(Pattern { columns, rows, sides: vectors.into_iter().map(support).collect() })
}

/// Which coefficients of a square matrix's characteristic polynomial are not zero.
pub(crate) fn characteristic_support(matrix: &Matrix<Scalar>, notation: Notation) -> Result<Vec<bool>, Error> {
    let (field, entries) = ModularField::for_numbers(notation, &matrix.entries().iter().collect::<Vec<_>>(), false)?;
    let size = matrix.rows();
    // This is the negated matrix, whose polynomial has the same zeros.
    let apply = |vector: &[Element]| {
        let mut product = vec![Element::ZERO; size];
        field.subtract_rows(&mut product, vector.iter().copied().zip(entries.chunks(size)));
        product
    };
    let polynomial =
        Operator { field: &field, size, apply: &apply, monitor: Monitor::SILENT }.characteristic_polynomial()?;
    Ok(polynomial.iter().map(|coefficient| !coefficient.is_zero()).collect())
}
