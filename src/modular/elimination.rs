//! F4's matrices over the large field, and the record that lets another field follow the same run.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::field::{Element, ModularField};
use crate::error::{Error, Limit};
use crate::f4::macaulay::Macaulay;
use crate::f4::{Columns, Eliminator};
use crate::options::Options;
use crate::poly::dense::Span;
use crate::progress::Stage;
use crate::thresholds::F4_BLOCK_ROWS;

/// A matrix that was not in vain, and the shape of its echelon form.
pub(crate) struct TracedStep {
    pub(crate) matrix: Macaulay,
    pub(crate) supports: Vec<Columns>,
}

pub(super) struct Recorder<'a> {
    pub(super) field: &'a ModularField,
    pub(super) coefficients: Vec<Element>,
    pub(super) trace: Vec<TracedStep>,
    pub(super) options: Options<'a>,
    /// The products so far.
    pub(super) work: u64,
}

impl Recorder<'_> {
    /// Bounds the time and the memory of a run, before one more block of a matrix whose rank so far is given.
    fn charge(&mut self, matrix: &Macaulay, rank: usize, width: usize) -> Result<(), Error> {
        self.options.monitor.report(Stage::Learning, rank, matrix.rows.len().min(matrix.free))?;
        self.work += (matrix.entries() + rank * matrix.free) as u64 * width as u64;
        if !self.options.is_insisting {
            Limit::BasisWork.check((self.work >> 30) as usize)?;
        }
        let recorded: usize = self.trace.iter().map(|step| step.matrix.entries()).sum();
        let words = recorded + matrix.entries() + self.coefficients.len() + rank * matrix.free;
        self.options.check_memory(words, 1, size_of::<Element>())
    }

    /// Fills the lines of the columns, given those of the rows. Each line has `width` values.
    fn reduce(&self, matrix: &Macaulay, lines: &mut [Element], width: usize) {
        let mut is_blank = vec![false; lines.len() / width];
        for column in (0..matrix.columns()).rev() {
            let (line, later) = lines[column * width..].split_at_mut(width);
            line.fill(Element::ZERO);
            let entries = matrix.column(column).iter().filter(|entry| !is_blank[entry.line as usize]);
            let terms = entries.map(|entry| {
                (self.coefficients[entry.coefficient as usize], &later[(entry.line as usize - column - 1) * width..])
            });
            self.field.subtract_rows(line, terms);
            is_blank[column] = line.iter().all(|value| value.is_zero());
        }
    }
}

impl Eliminator for Recorder<'_> {
    /// Most rows reduce to zero, so random combinations of all of them stand in for them. Once k of those in a row have
    /// brought nothing new, the chance that the rows have more is about one in the k-th power of the field's size.
    fn eliminate(&mut self, matrix: Macaulay) -> Result<Vec<Columns>, Error> {
        let rows = matrix.rows.len();
        let mut span = Span::new(self.field);
        let mut idle = 0;
        let mut rng = SplitMix64::seed_from_u64(self.coefficients.len() as u64);
        let mut lines = Vec::new();
        let enough = (64u32.div_ceil(self.field.size().ilog2()) as usize).max(2);
        let is_one_block = rows <= F4_BLOCK_ROWS;
        while idle < enough && span.rank() < rows.min(matrix.free) {
            // The last matrices of a run bring nothing, which a narrow block shows as well.
            let width = if is_one_block {
                rows
            } else if span.rank() == 0 && enough <= 4 {
                4
            } else {
                F4_BLOCK_ROWS
            };
            lines.resize((matrix.columns() + rows) * width, Element::ZERO);
            for (place, weight) in lines[matrix.columns() * width..].iter_mut().enumerate() {
                *weight = match is_one_block {
                    true => self.field.integer((place / width == place % width).into()),
                    false => self.field.random_element(&mut rng),
                };
            }
            self.charge(&matrix, span.rank(), width)?;
            self.reduce(&matrix, &mut lines, width);
            for lane in 0..width {
                if is_one_block || idle < enough {
                    let remainder = (0..matrix.free).map(|column| lines[column * width + lane]).collect();
                    idle = if span.insert(remainder).is_some() { idle + 1 } else { 0 };
                }
            }
            if is_one_block {
                break;
            }
        }
        let mut supports = Vec::<Columns>::new();
        for row in span.reduced() {
            let terms = row.iter().enumerate().rev().filter(|term| !term.1.is_zero());
            self.coefficients.extend(terms.clone().map(|term| *term.1));
            supports.push(terms.map(|term| term.0 as u32).collect());
        }
        debug_assert!(supports.is_sorted_by(|left, right| left[0] > right[0]), "the leading monomials decrease");
        if !supports.is_empty() {
            self.trace.push(TracedStep { matrix, supports: supports.clone() });
        }
        Ok(supports)
    }
}
