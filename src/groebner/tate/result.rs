//! A computed basis in a Tate algebra.

use crate::certainty::Certainty;
use crate::error::Error;
use crate::poly::hilbert::HilbertSeries;
use crate::poly::owned::Polynomial;
use crate::system::System;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) certainty: Certainty,
    pub(crate) digits: u32,
    pub(crate) is_flat: bool,
}

/// A reduced Gröbner basis in a Tate algebra. See [`System::tate_basis`](crate::System::tate_basis).
#[derive(Clone, Debug)]
pub struct TateBasis<K> {
    system: System<K>,
    facts: Facts,
}

impl<K> TateBasis<K> {
    pub(crate) fn new(system: System<K>, facts: Facts) -> Self {
        Self { system, facts }
    }

    /// The series, each with its leading term first. The error of a constant term also bounds the terms that are left
    /// out, once each variable has its weight.
    pub fn polynomials(&self) -> &[Polynomial<K>] {
        self.system.polynomials()
    }

    /// The series with their variables.
    pub fn as_system(&self) -> &System<K> {
        &self.system
    }

    /// Whether the quotient is flat over O_K/π^N, as it is just if every leading coefficient is a unit. Over K it is.
    pub fn is_flat(&self) -> bool {
        self.facts.is_flat
    }

    /// The Hilbert series of the leading monomials. Over K its dimension is that of the solutions in the polydisc and, if
    /// that is 0, its degree is their number. For a flat quotient over O_K it is the series of the special fibre.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if its numbers do not fit their types.
    pub fn hilbert_series(&self) -> Result<HilbertSeries, Error> {
        HilbertSeries::of_leaders(self.system.variables().len(), self.polynomials().iter().map(Polynomial::leader))
    }

    /// The fewest digits that a series has. Exact input, and any basis over O_K, has all N.
    pub fn digits(&self) -> u32 {
        self.facts.digits
    }

    /// How certain it is that no series is missing.
    pub fn certainty(&self) -> Certainty {
        self.facts.certainty
    }
}
