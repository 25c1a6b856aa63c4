//! Symbolic preprocessing: the shape of an F4 matrix.
//!
//! ```text
//!                free columns │ columns that lead a reducer
//!   reducers      * * * * * * │ 1
//!                 * * * * * * │ * 1
//!                 * * * * * * │ * * 1
//!   rows          * * * * * * │ * * *
//! ```
//!
//! Reducing a combination of the rows means finding, for each column from the right, what is left
//! there. That is a sum over the column's entries, each times the multiplier of its row or reducer;
//! and a reducer's multiplier is what was left in the column that it leads. So the matrix is stored
//! by columns, and a *line* holds the values of one column, or the weights of one row, for a whole
//! block of combinations. Each column is then one call of a kernel, on lines with higher numbers.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Error, Limit};
use crate::poly::order::Order;
use crate::poly::table::{Monomial, Monomials};

/// A polynomial and a monomial to multiply it by.
pub(super) type Product = (usize, Monomial);

/// The monomials of every polynomial so far. Their coefficients lie end to end in the eliminator.
pub(super) struct Supports {
    pub(super) monomials: Monomials,
    pub(super) terms: Vec<Vec<Monomial>>,
    /// Where the coefficients of each start, and where those of the last end.
    pub(super) offsets: Vec<usize>,
}

/// An entry of a column: the line of its row or reducer, and the place of its coefficient.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) line: u32,
    pub(crate) coefficient: u32,
}

/// The lines are the free columns, then the other columns, then the rows. Both kinds of column increase.
pub(crate) struct Macaulay {
    pub(crate) free: usize,
    /// The places of each row's coefficients.
    pub(crate) rows: Vec<Range<usize>>,
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

impl Macaulay {
    pub(crate) fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    /// The entries of a column, without a reducer's leading 1.
    pub(crate) fn column(&self, column: usize) -> &[Entry] {
        &self.entries[self.starts[column]..self.starts[column + 1]]
    }

    pub(crate) fn entries(&self) -> usize {
        self.entries.len()
    }

    /// The matrix of some of the rows, with the reducers that they need. The free columns are the same.
    pub(crate) fn of_rows(&self, chosen: &[usize]) -> Self {
        let columns = self.columns();
        let mut is_needed = vec![false; columns + self.rows.len()];
        for &row in chosen {
            is_needed[columns + row] = true;
        }
        for column in (self.free..columns).rev() {
            is_needed[column] = self.column(column).iter().any(|entry| is_needed[entry.line as usize]);
        }
        let kept: Vec<usize> = (0..columns).filter(|&column| column < self.free || is_needed[column]).collect();

        let mut new_lines = vec![0; is_needed.len()];
        for (new, old) in kept.iter().copied().chain(chosen.iter().map(|row| columns + row)).enumerate() {
            new_lines[old] = new as u32;
        }
        let mut starts = vec![0];
        let mut entries = Vec::new();
        for &column in &kept {
            let needed = self.column(column).iter().filter(|entry| is_needed[entry.line as usize]);
            entries.extend(needed.map(|&entry| Entry { line: new_lines[entry.line as usize], ..entry }));
            starts.push(entries.len());
        }
        Self { free: self.free, rows: chosen.iter().map(|&row| self.rows[row].clone()).collect(), starts, entries }
    }

    /// The products that it takes to reduce every row.
    pub(super) fn work(&self) -> usize {
        self.entries.len().saturating_mul(self.rows.len())
    }
}

/// The monomials of a matrix, numbered as they turn up.
#[derive(Default)]
struct Numbering {
    /// For each monomial of the run, one more than its number, or 0.
    numbers: Vec<u32>,
    monomials: Vec<Monomial>,
}

/// A polynomial, and the numbers of the monomials in a multiple of it.
type Multiple = (usize, Vec<u32>);

impl Numbering {
    fn multiple(&mut self, (polynomial, factor): Product, supports: &mut Supports) -> Result<Multiple, Error> {
        let (table, terms) = (&mut supports.monomials, &supports.terms[polynomial]);
        self.numbers.resize(self.numbers.len().max(table.len() + terms.len()), 0);
        let mut numbers = Vec::with_capacity(terms.len());
        for &term in terms {
            let product = table.product(term, factor);
            if self.numbers[product as usize] == 0 {
                table.exponents(product).iter().try_for_each(|&exponent| Limit::Exponent.check(exponent as usize))?;
                self.monomials.push(product);
                self.numbers[product as usize] = self.monomials.len() as u32;
            }
            numbers.push(self.numbers[product as usize] - 1);
        }
        Limit::MatrixColumns.check(self.monomials.len()).map(|()| (polynomial, numbers))
    }
}

impl Supports {
    pub(super) fn push(&mut self, terms: Vec<Monomial>) {
        self.offsets.push(self.offsets[self.terms.len()] + terms.len());
        self.terms.push(terms);
    }

    pub(super) fn leader(&self, polynomial: usize) -> Monomial {
        self.terms[polynomial][0]
    }

    /// The multiple of a polynomial that has this leading monomial.
    pub(super) fn multiple(&mut self, polynomial: usize, leader: Monomial) -> Product {
        (polynomial, self.monomials.quotient(leader, self.leader(polynomial)))
    }

    /// The matrix that reduces `rows` by `divisors`, which leave the leaders of `spared` alone; and the
    /// monomials of its free columns.
    pub(super) fn matrix(
        &mut self,
        rows: &[Product],
        divisors: &[usize],
        spared: &[usize],
        order: Order<'_>,
    ) -> Result<(Macaulay, Vec<Monomial>), Error> {
        let mut shortest_first = divisors.to_vec();
        shortest_first.sort_by_key(|&divisor| self.terms[divisor].len());
        let leaders: Vec<_> = shortest_first.iter().map(|&divisor| self.leader(divisor)).collect();
        let mut numbering = Numbering::default();
        let mut rows = rows.iter().map(|&row| numbering.multiple(row, self)).collect::<Result<Vec<_>, _>>()?;
        let mut reducers = Vec::<Option<Multiple>>::new();
        while let Some(&monomial) = numbering.monomials.get(reducers.len()) {
            let is_spared = spared.iter().any(|&polynomial| self.leader(polynomial) == monomial);
            let divisor = leaders.iter().position(|&leader| !is_spared && self.monomials.divides(leader, monomial));
            let product = divisor.map(|place| self.multiple(shortest_first[place], monomial));
            reducers.push(product.map(|product| numbering.multiple(product, self)).transpose()?);
        }
        rows.retain(|row| reducers[row.1[0] as usize].as_ref().is_none_or(|reducer| reducer.0 != row.0));

        let exponents = |number: usize| self.monomials.exponents(numbering.monomials[number]);
        let mut by_column: Vec<usize> = (0..reducers.len()).collect();
        by_column.sort_by(|&left, &right| {
            let by_kind = reducers[left].is_some().cmp(&reducers[right].is_some());
            by_kind.then_with(|| order.compare(exponents(left), exponents(right)))
        });
        let free = by_column.partition_point(|&number| reducers[number].is_none());
        let lines: Vec<Multiple> = by_column.iter().filter_map(|&number| reducers[number].take()).chain(rows).collect();
        let monomials = by_column[..free].iter().map(|&number| numbering.monomials[number]).collect();
        Ok((self.transposed(&lines, &by_column, free), monomials))
    }

    /// `lines` are the reducers and then the rows, and `by_column` gives each column's number in them.
    fn transposed(&self, lines: &[Multiple], by_column: &[usize], free: usize) -> Macaulay {
        let reducers = by_column.len() - free;
        let skipped = |index: usize| usize::from(index < reducers);
        let mut cursors = vec![0; by_column.len()];
        for (index, (_, numbers)) in lines.iter().enumerate() {
            numbers[skipped(index)..].iter().for_each(|&number| cursors[number as usize] += 1);
        }
        let mut starts = vec![0];
        for (column, &number) in by_column.iter().enumerate() {
            starts.push(starts[column] + core::mem::replace(&mut cursors[number], starts[column]));
        }
        let mut entries = vec![Entry::default(); starts[by_column.len()]];
        for (index, (polynomial, numbers)) in lines.iter().enumerate() {
            for (&number, coefficient) in numbers.iter().zip(self.offsets[*polynomial] as u32..).skip(skipped(index)) {
                entries[cursors[number as usize]] = Entry { line: (free + index) as u32, coefficient };
                cursors[number as usize] += 1;
            }
        }
        debug_assert!(
            (0..by_column.len()).all(|column| entries[starts[column]..starts[column + 1]]
                .iter()
                .all(|entry| entry.line as usize > column)),
            "a column depends only on later lines"
        );
        let rows = lines[reducers..].iter().map(|row| self.offsets[row.0]..self.offsets[row.0 + 1]).collect();
        Macaulay { free, rows, starts, entries }
    }
}
