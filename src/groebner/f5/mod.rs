//! Matrix-F5 for n polynomials in n variables whose top-degree parts are a regular sequence.
//!
//! The matrix of degree d is written in the quotient by all that the lower degrees have reduced. Its
//! columns are the basis so far and the products of its last degree by the variables. Its rows are
//! the generators of degree d, and the relations xᵢ·(xⱼ·b) = xⱼ·(xᵢ·b). The Hilbert series gives its
//! rank, so elimination stops there, and reaching that rank in every degree proves the hypothesis.
//!
//! Pivots are of least valuation among all the new columns. The basis that is left is therefore not
//! always a staircase, but its change to any staircase is the only one that costs digits.

mod border;
mod linear;
mod relations;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Attempt, horner};
use crate::certainty::Evidence;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Limit, Undecided};
use crate::f4::hilbert;
use crate::fglm::quotient::{Multiplication, Quotient};
use crate::linalg::echelon::{Echelon, Weights};
use crate::linalg::rows::RowStore;
use crate::poly::monomial::{degree, times_variable};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase::Successor;
use crate::poly::tropical::Tropical;
use crate::progress::{Monitor, Stage};
use relations::Commutators;

/// The rows that a hasty run turns away before it takes worse pivots.
const ROWS_TURNED_AWAY: usize = 4;

/// With so many digits, exact input can afford haste on its last attempt too.
const AMPLE_DIGITS: u32 = 300;

pub(super) enum Outcome {
    Extended,
    /// The rank falls short of the Hilbert series, on these zeros.
    Short(Evidence),
}

/// The quotient by the generators, known up to some degree.
pub(super) struct PartialQuotient<K: CdvrElement> {
    variables: usize,
    dimension: usize,
    /// While a degree is being added, each product of the last one counts as `Inside`, at its column of the matrix.
    /// So `Multiplication` writes the rows in those columns, and `absorb` then gives each product its true place.
    successors: Vec<u32>,
    border: RowStore<K>,
    /// Whether to take pivots that are not the best, where units are rare. That may cost digits, which a
    /// wider ring has; going through every relation costs far more time.
    is_hasty: bool,
    /// The basis in its last two degrees, and all its monomials.
    previous: Range<usize>,
    last: Range<usize>,
    monomials: Vec<u32>,
}

/// The zero coefficients of some polynomials, from the least trouble to a proof to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Zeros {
    None,
    Exact,
    /// Some have cancelled, so that only the run modulo ℓ can tell that they are zero.
    Inexact,
}

pub(super) fn run<K: CdvrElement>(system: &Attempt<'_, K>) -> Result<PartialQuotient<K>, Error> {
    let algebra = run_to(system, usize::MAX, &mut |_| ())?;
    debug_assert!(
        algebra.last.is_empty() && algebra.last.end == algebra.dimension,
        "the basis has Bézout's number of monomials"
    );
    Ok(algebra)
}

/// The worst zeros that the basis has up to the degree of the last generator.
pub(super) fn first_zeros<K: CdvrElement>(system: &Attempt<'_, K>) -> Result<Zeros, Error> {
    let last_degree = system.polynomials.iter().map(Polynomial::degree).max().unwrap_or(0);
    let mut worst = Zeros::None;
    run_to(system, last_degree as usize, &mut |algebra| {
        for polynomial in algebra.new_polynomials() {
            let tail = &polynomial.coefficients()[1..];
            if !tail.iter().all(K::is_nonzero) {
                worst = Zeros::Inexact;
            } else if tail.len() < algebra.last.end {
                worst = worst.max(Zeros::Exact);
            }
        }
    })?;
    Ok(worst)
}

/// Shows the algebra to `visit` after each degree.
fn run_to<K: CdvrElement>(
    system: &Attempt<'_, K>,
    last_degree: usize,
    visit: &mut dyn FnMut(&PartialQuotient<K>),
) -> Result<PartialQuotient<K>, Error> {
    let (variables, monitor) = (system.variables, system.options.monitor);
    if system.polynomials.len() != variables {
        return Err(Error::NotSquareSystem);
    }
    let degrees: Vec<u32> = system.polynomials.iter().map(Polynomial::degree).collect();
    let series = hilbert_series(&degrees)?;
    let dimension = series.iter().sum();
    system.check_memory(dimension)?;
    let mut algebra = PartialQuotient::new(variables, dimension, system.is_hasty())?;
    for degree in 1..=series.len().min(last_degree) {
        monitor.report(Stage::MatrixF5, degree - 1, series.len())?;
        let generators =
            system.polynomials.iter().zip(&degrees).filter(|&(_, &given)| given as usize == degree).map(|pair| pair.0);
        if let Outcome::Short(evidence) =
            algebra.extend(generators, series.get(degree).copied().unwrap_or(0), None, Monitor::SILENT)?
        {
            return Err(evidence
                .verdict(super::digits(system.polynomials))
                .map_or(Undecided::Rank.into(), |_| Error::NotRegular { degree: degree as u32 }));
        }
        visit(&algebra);
    }
    Ok(algebra)
}

/// The dimension in each degree: the product of the polynomials 1 + t + … + t^(d − 1).
fn hilbert_series(degrees: &[u32]) -> Result<Vec<usize>, Error> {
    if degrees.contains(&0) {
        return Err(Error::NotRegular { degree: 0 });
    }
    Limit::IdealDegree.check(hilbert::bezout_bound(degrees))?;
    Ok(hilbert::series(degrees, usize::MAX))
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(super) fn is_hasty(&self) -> bool {
        !self.is_last || self.lessons.is_some() && K::capacity() >= AMPLE_DIGITS
    }
}

impl<K: CdvrElement> PartialQuotient<K> {
    /// The algebra in degree 0, with room for a basis of so many monomials.
    pub(super) fn new(variables: usize, dimension: usize, is_hasty: bool) -> Result<Self, Error> {
        let (successors, border) = (vec![0; variables * dimension], RowStore::new(0, dimension)?);
        Ok(Self {
            variables,
            dimension,
            successors,
            border,
            is_hasty,
            previous: 0..0,
            last: 0..1,
            monomials: vec![0; variables],
        })
    }

    fn monomial(&self, index: usize) -> &[u32] {
        &self.monomials[index * self.variables..][..self.variables]
    }
    pub(super) fn quotient(&mut self) -> Quotient<'_, K> {
        Quotient::new(self.variables, &self.successors, self.border.rows())
    }

    fn multiplication(&self) -> Multiplication<'_, K> {
        Multiplication { successors: &self.successors, degree: self.dimension, border: self.border.all() }
    }

    /// Adds a degree in which `kept` monomials stay, or returns the zeros that keep the rank short.
    ///
    /// With a tropical order, the pivot of a row is its leading term, and not any entry of least valuation.
    pub(super) fn extend<'a>(
        &mut self,
        generators: impl Iterator<Item = &'a Polynomial<K>>,
        kept: usize,
        order: Option<Tropical<'_>>,
        monitor: Monitor<'_>,
    ) -> Result<Outcome, Error> {
        let mut generators = generators.peekable();
        // No pivot is then chosen among the products by the other variables, which may cost digits.
        let takes_free_variables =
            self.is_hasty && order.is_none() && self.last.start > 0 && generators.peek().is_none();
        let factors = if takes_free_variables { self.free_variables() } else { (0..self.variables).collect() };
        let products = self.number_products(&factors, order.map_or(Order::Grevlex, Tropical::ties));
        let new = self.last.end..self.last.end + products.len();
        let Some(rank) = new.len().checked_sub(kept) else { return Ok(Outcome::Short(Evidence::NONE)) };
        let (mut echelon, mut scratch) = (Echelon::new(new.end, rank)?, RowStore::new(self.variables + 2, new.end)?);
        // Sizes are valuations with the variables at their weights, in units of 1/`unit`.
        let unit = order.map_or(1, |order| i64::from(order.denominator));
        let size =
            |monomial: &[u32], valuation: i32| order.map_or(valuation.into(), |order| order.size(monomial, valuation));
        let weight = |variable: usize| order.map_or(0, |order| i64::from(order.numerators[variable]));
        let weights: Vec<i64> =
            products.iter().map(|&(variable, index)| size(self.monomial(index), 0) + weight(variable)).collect();
        let pivot_size = |pivot: K, column: usize| i64::from(pivot.floor()) * unit + weights[column - new.start];
        echelon.weights = order.map(|_| Weights { first: new.start, numerators: weights.clone(), denominator: unit });
        let (mut rows, is_new) = (scratch.rows(), |column| new.contains(&column));
        for generator in generators {
            let generator_degree = generator.degree();
            let top = generator.terms().filter(|term| degree(term.0) == generator_degree);
            let shift = -top.clone().filter_map(|term| term.1.valuation()).min().unwrap_or(0);
            let least = top.filter_map(|term| Some(size(term.0, term.1.valuation()? + shift))).min().unwrap_or(0);
            horner::evaluate(generator, shift, self.multiplication(), &mut rows);
            echelon.offer(rows.row(0), &is_new, &|pivot, column| pivot_size(pivot, column) <= least)?;
        }
        // A hasty run takes pivots up to a valuation that grows as rows are turned away, and turns to those rows
        // once new ones have stopped raising the rank.
        let (mut tolerance, mut turned_away, mut idle) = (0, 0, 0);
        let relations = self.relations(&factors, new.end);
        let mut commutators = Commutators::new(new.end)?;
        for (place, relation) in relations.iter().enumerate() {
            if echelon.rank() >= rank {
                break;
            }
            let (before, waiting) = (echelon.rank(), echelon.waiting().len());
            monitor.report(Stage::Elimination, before, rank)?;
            let row = commutators.at(self, &relations, place, rank - before, &echelon)?;
            let least = weight(relation[0]) + weight(relation[1]) + size(self.monomial(relation[2]), 0);
            echelon.offer(row, &is_new, &|pivot, column| pivot_size(pivot, column) <= least + tolerance * unit)?;
            if !self.is_hasty {
                continue;
            }
            if echelon.waiting().len() > waiting {
                turned_away += 1;
                tolerance += if turned_away % ROWS_TURNED_AWAY == 0 { 1 + tolerance / 4 } else { 0 };
            }
            idle = if echelon.rank() > before { 0 } else { idle + 1 };
            if idle >= 2 * ROWS_TURNED_AWAY && echelon.waiting().end >= rank {
                while echelon.rank() < rank && echelon.promote_best(&is_new) {}
                echelon.drop_waiting();
            }
        }
        while echelon.rank() < rank {
            if !echelon.promote_best(&is_new) {
                new.for_each(|column| echelon.assume_zero(column));
                return Ok(Outcome::Short(echelon.evidence));
            }
        }
        self.absorb(&mut echelon, &factors, &products)?;
        self.multiply_by_the_rest(&factors)?;
        Ok(Outcome::Extended)
    }

    /// Gives each product of the last degree and a variable among the `factors` a column, in increasing order. Returns
    /// a variable and an index for each column.
    fn number_products(&mut self, factors: &[usize], order: Order<'_>) -> Vec<(usize, usize)> {
        let mut products: Vec<_> =
            factors.iter().flat_map(|&variable| self.last.clone().map(move |index| (variable, index))).collect();
        let exponents = |&(variable, index): &(usize, usize)| {
            times_variable(&self.monomials[index * self.variables..][..self.variables], variable)
        };
        products.sort_unstable_by(|left, right| order.compare_exponents(exponents(left), exponents(right)));
        let alike = products.chunk_by(|left, right| exponents(left).eq(exponents(right)));
        let columns = alike.zip(self.last.end..).map(|(alike, column)| {
            alike.iter().for_each(|(variable, index)| {
                self.successors[variable * self.dimension + index] = Successor::Inside(column).pack()
            });
            alike[0]
        });
        columns.collect()
    }

    /// The pivots join the border, and the other new columns the basis.
    fn absorb(
        &mut self,
        echelon: &mut Echelon<K>,
        factors: &[usize],
        products: &[(usize, usize)],
    ) -> Result<(), Error> {
        let (known, first_row) = (self.last.end, self.border.count());
        self.border.reserve(first_row + echelon.rank())?;
        debug_assert!(products.len() >= echelon.rank() && known + products.len() - echelon.rank() <= self.dimension);
        let values: Vec<_> = echelon.solve().collect();
        let mut fates = vec![Successor::Inside(0); products.len()];
        values.iter().zip(first_row..).for_each(|((column, _), row)| fates[column - known] = Successor::Border(row));
        let mut monomials = Vec::with_capacity((products.len() - values.len()) * self.variables);
        for (fate, &(variable, index)) in fates.iter_mut().zip(products).filter(|(fate, _)| fate.inside().is_some()) {
            *fate = Successor::Inside(known + monomials.len() / self.variables);
            monomials.extend(times_variable(&self.monomials[index * self.variables..][..self.variables], variable));
        }
        for ((_, value), row) in values.iter().zip(first_row..) {
            self.border.rows().row_mut(row).assign_moved(*value, |column| {
                column.checked_sub(known).map_or(Some(column), |new| fates[new].inside())
            });
        }
        for &variable in factors {
            for word in &mut self.successors[variable * self.dimension..][self.last.clone()] {
                *word = fates[*word as usize - known].pack();
            }
        }
        self.previous = core::mem::replace(&mut self.last, known..known + monomials.len() / self.variables);
        self.monomials.append(&mut monomials);
        Ok(())
    }
}
