//! A computed basis.

use crate::element::CdvrElement;
use crate::error::Error;
use crate::fglm::report::Report;
use crate::poly::division::Division;
use crate::poly::order::{Order, OwnedOrder};
use crate::poly::owned::Polynomial;
use crate::system::System;

/// A reduced Gröbner basis of a zero-dimensional ideal or, for a tropical order, of any. It prints as a [`System`] does.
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

    /// The degree, the precision and the certainty of the result.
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
        if polynomial.view().variables() != self.system.variables.len() {
            return Err(Error::ShapeMismatch);
        }
        match self.order() {
            Order::Tropical(order) => super::tropical::normal_form(polynomial, self.polynomials(), order),
            order => Division::new(order).remainder(polynomial, self.polynomials()),
        }
    }
}
