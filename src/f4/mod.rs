//! Faugère's F4 (1999), on monomials alone. An [`Eliminator`] holds the coefficients, so this is compiled once.

pub(crate) mod hilbert;
pub(crate) mod macaulay;
pub(crate) mod over_field;
mod pairs;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Error, Limit};
use crate::options::Options;
use crate::poly::monomial::{degree, divides};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::table::Monomials;
use crate::progress::Stage;
use macaulay::{Macaulay, Product, Supports};
use pairs::Pairs;

/// The work of one matrix, about a second's on balls, past which a generic system over the limit is refused.
const GENERIC_WORK: usize = 50_000_000;

/// The columns of a polynomial's terms, the leading one first.
pub(crate) type Columns = Vec<u32>;

pub(crate) trait Eliminator {
    /// Appends to its coefficients the reduced echelon form of what the reducers leave of the rows, monic and by
    /// decreasing leading monomials, and returns the columns of each polynomial.
    fn eliminate(&mut self, matrix: Macaulay) -> Result<Vec<Columns>, Error>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The basis of any generators.
    Complete,
    /// The same, with no early refusal of an ideal of positive dimension.
    AnyDimension,
    /// The same, but fail unless the generators are a Gröbner basis already.
    Verify,
    /// Take them to be one, and only reduce them.
    Trust,
}

/// For each polynomial of a reduced basis, its exponents and the places of its coefficients in the eliminator.
pub(crate) struct Shape(Vec<(Vec<u32>, Range<usize>)>);

impl Shape {
    /// The basis, by increasing leading monomials.
    pub(crate) fn fill<T: Clone>(&self, variables: usize, coefficients: &[T]) -> Vec<Polynomial<T>> {
        let polynomial = |(exponents, places): &(Vec<u32>, Range<usize>)| {
            Polynomial::from_parts(variables, exponents.clone(), coefficients[places.clone()].to_vec())
        };
        self.0.iter().map(polynomial).collect()
    }
}

pub(crate) struct Run<'a> {
    pub(crate) variables: usize,
    /// The exponents of each generator, in decreasing order.
    pub(crate) generators: Vec<&'a [u32]>,
    pub(crate) order: Order<'a>,
    pub(crate) goal: Goal,
    pub(crate) stage: Stage,
    pub(crate) options: Options<'a>,
}

impl Run<'_> {
    pub(crate) fn with(&self, eliminator: &mut dyn Eliminator) -> Result<Shape, Error> {
        self.check_axes()?;
        let mut supports = Supports { monomials: Monomials::new(self.variables), terms: Vec::new(), offsets: vec![0] };
        let one = supports.monomials.number(&vec![0; self.variables]);
        for generator in &self.generators {
            let terms = generator.chunks_exact(self.variables).map(|term| supports.monomials.number(term)).collect();
            supports.push(terms);
        }
        let mut rows: Vec<Product> = (0..self.generators.len()).map(|generator| (generator, one)).collect();
        let (mut pairs, mut done, mut degree) = (Pairs::default(), 0, 0);
        loop {
            self.options.monitor.report(self.stage, done, done + pairs.len() + 1)?;
            let (matrix, free) = supports.matrix(&rows, &pairs.active, &[], self.order)?;
            if matrix.work() > GENERIC_WORK {
                self.check_bezout_bound(degree, &supports, &pairs)?;
            }
            for columns in eliminator.eliminate(matrix)? {
                debug_assert!(
                    columns.is_sorted_by(|left, right| left > right),
                    "the terms of a new polynomial decrease"
                );
                supports.push(columns.iter().map(|&column| free[column as usize]).collect());
                let new = supports.terms.len() - 1;
                debug_assert!(
                    pairs.active.iter().all(|&old| supports.leader(old) != supports.leader(new)),
                    "a new polynomial has a new leading monomial"
                );
                self.check_leader(supports.monomials.exponents(supports.leader(new)))?;
                pairs.insert(new, &mut supports);
                self.options.check_memory(supports.monomials.len(), self.variables + 8, size_of::<u32>())?;
            }
            let Some(least) = pairs.least_degree(&supports).filter(|_| self.goal != Goal::Trust) else { break };
            let before = pairs.len();
            (rows, degree) = (pairs.select(least, &mut supports), least);
            done += before - pairs.len();
        }
        let minimal = pairs.minimal(&supports);
        let basis = self.reduced(minimal, &mut supports, eliminator)?;
        Ok(self.shape(basis, &supports))
    }

    /// The polynomials of the reduced basis, given those of a minimal one. Often they are the same.
    fn reduced(
        &self,
        minimal: Vec<usize>,
        supports: &mut Supports,
        eliminator: &mut dyn Eliminator,
    ) -> Result<Vec<usize>, Error> {
        let one = supports.monomials.number(&vec![0; self.variables]);
        let rows: Vec<_> = minimal.iter().map(|&polynomial| (polynomial, one)).collect();
        let (matrix, free) = supports.matrix(&rows, &minimal, &minimal, self.order)?;
        let is_leader = |column: usize| minimal.iter().any(|&polynomial| supports.leader(polynomial) == free[column]);
        let has_leader_in_tail = (0..matrix.free).any(|column| matrix.column(column).len() > 1 && is_leader(column));
        if matrix.columns() == matrix.free && !has_leader_in_tail {
            return Ok(minimal);
        }
        let first = supports.terms.len();
        for columns in eliminator.eliminate(matrix)? {
            supports.push(columns.iter().map(|&column| free[column as usize]).collect());
        }
        Ok((first..supports.terms.len()).collect())
    }

    fn shape(&self, mut basis: Vec<usize>, supports: &Supports) -> Shape {
        let compare = supports.monomials.comparison(self.order);
        basis.sort_by(|&left, &right| compare(supports.leader(left), supports.leader(right)));
        let part = |polynomial: usize| {
            let exponents = supports.terms[polynomial].iter().flat_map(|&term| supports.monomials.exponents(term));
            (exponents.copied().collect(), supports.offsets[polynomial]..supports.offsets[polynomial + 1])
        };
        Shape(basis.into_iter().map(part).collect())
    }

    /// If no term is a constant or a power of some variable, that variable's whole axis solves the system.
    fn check_axes(&self) -> Result<(), Error> {
        let monomials = || self.generators.iter().flat_map(|generator| generator.chunks_exact(self.variables));
        let is_solved = |variable: usize| monomials().all(|monomial| monomial[variable] < degree(monomial));
        if self.goal == Goal::Complete && (0..self.variables).any(is_solved) {
            Err(Error::PositiveDimension)
        } else {
            Ok(())
        }
    }

    /// The leading monomials of a Gröbner basis divide that of everything in its ideal.
    fn check_leader(&self, leader: &[u32]) -> Result<(), Error> {
        let is_known = || self.generators.iter().any(|generator| divides(&generator[..self.variables], leader));
        if matches!(self.goal, Goal::Complete | Goal::AnyDimension) || is_known() {
            Ok(())
        } else {
            Err(Error::NotGroebnerBasis)
        }
    }

    /// Refuses a square system that has behaved, below this degree, like one with too many solutions.
    fn check_bezout_bound(&self, reached: u32, supports: &Supports, pairs: &Pairs) -> Result<(), Error> {
        let degrees: Vec<u32> = self.generators.iter().map(|generator| degree(&generator[..self.variables])).collect();
        let is_reducible = |monomial: &[u32]| {
            pairs.active.iter().any(|&active| divides(supports.monomials.exponents(supports.leader(active)), monomial))
        };
        let is_in_doubt = self.goal == Goal::Complete && !self.options.is_insisting && degrees.len() == self.variables;
        let bound = hilbert::bezout_bound(&degrees);
        // A lower budget does not count here, since the bound may yet be far above δ.
        let budget = self.options.with_memory(self.options.mebibytes.max(Options::new().mebibytes));
        match Limit::BezoutBound
            .check(bound)
            .and_then(|()| budget.check_quotient_memory(self.variables, bound, size_of::<u64>()))
        {
            Err(error) if is_in_doubt && hilbert::is_generic(&degrees, reached, &is_reducible) => Err(error),
            _ => Ok(()),
        }
    }
}
