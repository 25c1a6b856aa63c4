//! From generators to a basis.

mod basis;
mod f4;
mod f5;
mod horner;
mod learn;

use alloc::vec::Vec;

use crate::element::Bounds;
use crate::fglm::owned::{convert, with_quotient};
use crate::fglm::quotient::Quotient;
use crate::poly::division::{Division, reduce_basis};
use crate::{CdvrElement, Certainty, Error, Limit, Method, Options, Order, Polynomial, System, Undecided};
pub use basis::Basis;

impl<K: CdvrElement> System<K> {
    /// Takes the polynomials as a Gröbner basis for one order, and gives the reduced one for another.
    ///
    /// They need not be monic or reduced. A cheap test refuses what is no Gröbner basis.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U3>> = "x, y \n 0 \n x^2 - 2*y, y^2 - x".parse()?;
    /// let lex = system.change_ordering(Order::Grevlex, Order::Lex)?;
    /// assert_eq!(format!("{lex:#}"), "x, y\n0\ny^4 + (341 + O(7^3))*y,\nx + (342 + O(7^3))*y^2");
    /// assert_eq!(lex.report().certainty(), Certainty::Proved);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::NotGroebnerBasis`], [`Error::PositiveDimension`],
    /// [`Error::InvalidOrder`], [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn change_ordering(&self, from: Order<'_>, to: Order<'_>) -> Result<Basis<K>, Error> {
        self.change_ordering_with(from, to, Options::new())
    }

    /// As [`change_ordering`](Self::change_ordering), with options.
    ///
    /// # Errors
    /// Also [`Error::NotShapePosition`] and [`Error::Cancelled`].
    pub fn change_ordering_with(
        &self,
        from: Order<'_>,
        to: Order<'_>,
        options: Options<'_>,
    ) -> Result<Basis<K>, Error> {
        from.check(self.variables.len()).and(to.check(self.variables.len()))?;
        let convert = |basis: &[Polynomial<K>]| {
            with_quotient(basis, from, options, |quotient| {
                self.basis_of(quotient, Certainty::Proved, from, to, options)
            })
        };
        let sorted: Vec<_> = self.polynomials.iter().map(|polynomial| polynomial.sorted(from)).collect();
        match convert(&sorted) {
            Err(Error::NotReduced) => convert(&reduce_basis(sorted, from, options.is_checked)?),
            result => result,
        }
    }

    /// The reduced Gröbner basis of the zero-dimensional ideal that the polynomials generate.
    ///
    /// Matrix-F5 is used where its hypotheses hold, and F4 elsewhere.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U20>> = "x, y \n 0 \n x^2 + y^2 - 5, x*y - 2".parse()?;
    /// let eliminant = system.basis(Order::Lex)?.polynomials()[0].clone();
    /// assert!(eliminant.coefficient(&[0, 2]).overlaps(&Qp::from(-5)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::PositiveDimension`], [`Error::InvalidOrder`],
    /// [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn basis(&self, order: Order<'_>) -> Result<Basis<K>, Error> {
        self.basis_with(order, Options::new())
    }

    /// As [`basis`](Self::basis), with options. A named method starts from the grevlex basis, unless
    /// that one's staircase would have to be assumed.
    ///
    /// # Errors
    /// Also [`Error::NotShapePosition`] and [`Error::Cancelled`].
    pub fn basis_with(&self, order: Order<'_>, options: Options<'_>) -> Result<Basis<K>, Error> {
        order.check(self.variables.len())?;
        self.with_algebra(options, |quotient, certainty| {
            let mut direct =
                |order, method| self.basis_of(quotient, certainty, Order::Grevlex, order, options.with_method(method));
            if options.method == Method::Auto || order == Order::Grevlex {
                return direct(order, Method::Auto);
            }
            let grevlex = direct(Order::Grevlex, Method::Auto)?;
            match grevlex.report().certainty() {
                // The result would rest on a staircase other than its own.
                Certainty::Assumed => direct(order, options.method),
                certainty => {
                    with_quotient(grevlex.polynomials(), Order::Grevlex, options.without_check(), |quotient| {
                        self.basis_of(quotient, certainty, Order::Grevlex, order, options)
                    })
                }
            }
        })
    }

    /// The reduced grevlex basis by Matrix-F5 alone, which says which of its hypotheses fails.
    ///
    /// # Errors
    /// [`Error::NotSquareSystem`] and [`Error::NotRegular`] for the hypotheses; [`Error::Precision`],
    /// [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn matrix_f5(&self) -> Result<Basis<K>, Error> {
        let mut algebra = f5::run(self, Options::new().monitor)?;
        self.basis_of(&mut algebra.quotient(), Certainty::Proved, Order::Grevlex, Order::Grevlex, Options::new())
    }

    /// `easy` is the order in which to learn the staircase of an exact system, if the digits fail to.
    fn basis_of(
        &self,
        quotient: &mut Quotient<'_, K>,
        certainty: Certainty,
        easy: Order<'_>,
        to: Order<'_>,
        options: Options<'_>,
    ) -> Result<Basis<K>, Error> {
        let (polynomials, mut report) =
            convert(quotient, to, options, &mut learn::guide(self, easy, to, options.monitor))?;
        (report.certainty, report.input_precision) = (report.certainty.min(certainty), self.precision());
        Ok(Basis::new(System { variables: self.variables.clone(), polynomials, shadow: None }, to, report))
    }

    /// Lends the quotient by the polynomials to `work`.
    pub(crate) fn with_algebra<T>(
        &self,
        options: Options<'_>,
        work: impl FnOnce(&mut Quotient<'_, K>, Certainty) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match f5::run(self, options.monitor) {
            Ok(mut algebra) => return work(&mut algebra.quotient(), Certainty::Proved),
            Err(Error::NotSquareSystem | Error::NotRegular { .. } | Error::TooLarge(Limit::IdealDegree)) => {}
            Err(Error::Precision(_)) if self.shadow.is_some() => {}
            Err(error) => return Err(error),
        }
        let (basis, certainty) = f4::basis(self, options.monitor)?;
        // A zero that was wrongly taken tends to leave a generator with a remainder, or no basis.
        let mut division = Division::new(Order::Grevlex);
        for generator in &self.polynomials {
            if division.remainder(generator, &basis)?.coefficients().iter().any(K::is_nonzero) {
                return Err(Undecided::Staircase.into());
            }
        }
        match with_quotient(&basis, Order::Grevlex, Options { is_checked: true, ..options }, |quotient| {
            work(quotient, certainty)
        }) {
            Err(Error::NotGroebnerBasis) => Err(Undecided::Staircase.into()),
            result => result,
        }
    }
}
