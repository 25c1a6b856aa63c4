//! The jobs on ideals of any dimension.

use alloc::vec::Vec;

use crate::adaptive::jobs::eliminate::Eliminate;
use crate::adaptive::jobs::ideal::{Reduce, Tate};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::list::PolynomialList;
use crate::exact::notation::Notation;
use crate::groebner::basis::Basis;
use crate::groebner::members::NormalForm;
use crate::groebner::tate::Algebra;
use crate::groebner::tate::result::TateBasis;
use crate::options::Options;
use crate::system::System;

impl<K: CdvrElement> System<K> {
    /// The reduced grevlex basis of the polynomials of the ideal in which these variables do not occur.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let curve: System<Qp<P7, U20>> = "u, x, y \n 0 \n x - u^2, y - u^3".parse()?;
    /// let cusp = curve.eliminate(&["u"])?;
    /// assert_eq!(cusp.polynomials(), [cusp.as_system().parse_polynomial("x^3 - y^2")?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::UnknownVariable`], and as [`basis`](Self::basis).
    pub fn eliminate(&self, names: &[impl AsRef<str>]) -> Result<Basis<K>, Error> {
        self.eliminate_with(names, Options::new())
    }

    /// [`eliminate`](Self::eliminate), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn eliminate_with(&self, names: &[impl AsRef<str>], options: Options<'_>) -> Result<Basis<K>, Error> {
        self.run(&Eliminate::of(names, self.variables())?, options)
    }

    /// The normal form of each polynomial modulo the ideal, for grevlex, and whether it is a member.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let ideal: System<Qp<P3, U20>> = "x*y - 3".parse()?;
    /// let forms = ideal.reduce(&ideal.parse_polynomials("x^2*y^2 - 9, x*y - 3 + 3^30")?)?;
    /// assert!(forms[0].is_member() && !forms[1].is_member());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::MixedFields`] or [`Error::ShapeMismatch`] for the list of another system, and as [`basis`](Self::basis).
    pub fn reduce(&self, polynomials: &PolynomialList) -> Result<Vec<NormalForm<K>>, Error> {
        self.reduce_with(polynomials, Options::new())
    }

    /// [`reduce`](Self::reduce), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn reduce_with(&self, polynomials: &PolynomialList, options: Options<'_>) -> Result<Vec<NormalForm<K>>, Error> {
        self.run(
            &Reduce { asked: polynomials.for_system(Notation::of::<K>(), self.variables())?, modulus: None },
            options,
        )
    }

    /// The same in O_K\[X\] modulo π^N, by the basis of [`integral_tate_basis`](Self::integral_tate_basis). Nothing is assumed.
    ///
    /// # Errors
    /// As that method and [`reduce`](Self::reduce).
    pub fn reduce_integral(&self, polynomials: &PolynomialList) -> Result<Vec<NormalForm<K>>, Error> {
        self.reduce_integral_with(polynomials, Options::new())
    }

    /// [`reduce_integral`](Self::reduce_integral), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn reduce_integral_with(
        &self,
        polynomials: &PolynomialList,
        options: Options<'_>,
    ) -> Result<Vec<NormalForm<K>>, Error> {
        self.run(
            &Reduce { asked: polynomials.for_system(Notation::of::<K>(), self.variables())?, modulus: Some(K::DIGITS) },
            options,
        )
    }

    /// The reduced basis in the Tate algebra over K of the polydisc where each v(xᵢ) is at least its weight. No weights
    /// are all 0. The leading term of a series has the least valuation there, and then the largest monomial for grevlex.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// // One of the three roots is not integral.
    /// let system: System<Qp<P5, U10>> = "5*x^3 + x^2 - 2".parse()?;
    /// assert_eq!(system.tate_basis(&[0])?.hilbert_series()?.degree(), 2);
    /// assert_eq!(system.tate_basis(&[-1])?.hilbert_series()?.degree(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidOrder`] for another number of weights, [`Error::HasInequations`] if the input is inexact,
    /// [`Error::Precision`], [`Error::TooLarge`] and [`Error::OverBudget`].
    pub fn tate_basis(&self, weights: &[i32]) -> Result<TateBasis<K>, Error> {
        self.tate_basis_with(weights, Options::new())
    }

    /// [`tate_basis`](Self::tate_basis), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn tate_basis_with(&self, weights: &[i32], options: Options<'_>) -> Result<TateBasis<K>, Error> {
        self.run(&Tate { algebra: Algebra { weights, digits: K::DIGITS }, is_integral: false }, options)
    }

    /// The reduced basis in the Tate algebra over O_K, modulo π^N. A leading coefficient is a power π^v, and any other has
    /// only digits below the v of each leading monomial that divides its own.
    ///
    /// # Errors
    /// [`Error::NotIntegral`], [`Error::HasInequations`], and as [`tate_basis`](Self::tate_basis).
    pub fn integral_tate_basis(&self, weights: &[i32]) -> Result<TateBasis<K>, Error> {
        self.integral_tate_basis_with(weights, Options::new())
    }

    /// [`integral_tate_basis`](Self::integral_tate_basis), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn integral_tate_basis_with(&self, weights: &[i32], options: Options<'_>) -> Result<TateBasis<K>, Error> {
        self.run(&Tate { algebra: Algebra { weights, digits: K::DIGITS }, is_integral: true }, options)
    }
}
