//! A computed basis.

use crate::element::CdvrElement;
use crate::error::Error;
use crate::fglm::report::Report;
use crate::options::Options;
use crate::poly::division::Division;
use crate::poly::hilbert::HilbertSeries;
use crate::poly::order::{Order, OwnedOrder};
use crate::poly::owned::Polynomial;
use crate::system::System;

/// A reduced Gröbner basis. It prints as a [`System`] does.
///
/// ```
/// use cdvr::prelude::*;
///
/// let system: System<Qp<P7, U20>> = "x, y \n 0 \n x^2 - 2, y^2 - 3".parse()?;
/// let basis = system.basis(Order::Grevlex)?;
/// let remainder = basis.normal_form(&system.parse_polynomial("(x + y)^2")?)?;
/// assert_eq!(remainder, system.parse_polynomial("2*x*y + 5")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Basis<K> {
    system: System<K>,
    order: OwnedOrder,
    report: Report,
}

impl<K> Basis<K> {
    pub(crate) fn new(system: System<K>, order: Order<'_>, report: Report) -> Self {
        Self { system, order: OwnedOrder::new(order), report }
    }

    pub(crate) fn check_variables(&self, polynomial: &Polynomial<K>) -> Result<(), Error> {
        if polynomial.variables() == self.system.variables.len() { Ok(()) } else { Err(Error::ShapeMismatch) }
    }

    /// The monic polynomials, by increasing leading monomials.
    pub fn polynomials(&self) -> &[Polynomial<K>] {
        self.system.polynomials()
    }

    /// The polynomials with their variables, to convert again or to solve.
    pub fn as_system(&self) -> &System<K> {
        &self.system
    }

    /// The order that it is a basis for.
    pub fn order(&self) -> Order<'_> {
        self.order.view()
    }

    /// The Hilbert series of the leading monomials. For an order that compares degrees first, it is that of the ideal.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if its numbers do not fit their types.
    pub fn hilbert_series(&self) -> Result<HilbertSeries, Error> {
        HilbertSeries::of_leaders(self.system.variables.len(), self.polynomials().iter().map(Polynomial::leader))
    }

    /// The dimension, the degree, the precision and the certainty of the result.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

impl<K: CdvrElement> Basis<K> {
    /// The remainder of a polynomial modulo the ideal.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] for another number of variables, and [`Error::TooLarge`].
    pub fn normal_form(&self, polynomial: &Polynomial<K>) -> Result<Polynomial<K>, Error> {
        self.normal_form_with(polynomial, Options::new())
    }

    /// As [`normal_form`](Self::normal_form), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn normal_form_with(&self, polynomial: &Polynomial<K>, options: Options<'_>) -> Result<Polynomial<K>, Error> {
        self.check_variables(polynomial)?;
        normal_form(polynomial, self.polynomials(), self.order(), options)
    }
}

pub(crate) fn normal_form<K: CdvrElement>(
    polynomial: &Polynomial<K>,
    basis: &[Polynomial<K>],
    order: Order<'_>,
    options: Options<'_>,
) -> Result<Polynomial<K>, Error> {
    match order {
        Order::Tropical(order) => super::tropical::normal_form(polynomial, basis, order, options),
        order => Division::new(order, options.monitor).remainder(polynomial, basis),
    }
}
