//! The jobs on polynomials in one variable, which are those on their system.

use alloc::vec;
use alloc::vec::Vec;

use super::jobs::factor::Factor;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::factor::result::Factorization;
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::solve::roots::{Root, roots};
use crate::solve::solution::Solution;
use crate::system::System;
use crate::univariate::Univariate;

/// It is exact if they all are.
fn system<K: CdvrElement>(polynomials: &[&Univariate<K>]) -> System<K> {
    let nonzero = || polynomials.iter().filter(|own| !own.coefficients().is_empty());
    let exact = nonzero().map(|own| own.exact.clone()).collect::<Option<_>>();
    let rounded = System::inexact(vec!["x".into()], nonzero().map(|&own| Polynomial::from(own)).collect());
    System { exact: exact.map(|exact| Equations::new(Notation::of::<K>(), 1, exact)), ..rounded }
}

impl<K: CdvrElement> Univariate<K> {
    /// The roots in the field. Those of an exact polynomial have N digits, and their counts are their multiplicities.
    ///
    /// # Errors
    /// As [`roots`].
    pub fn roots(&self) -> Result<Vec<Root<K>>, Error> {
        if self.exact.is_none() || self.degree() == 0 {
            return roots(self.coefficients());
        }
        let solutions = system(&[self]).solve()?;
        let root = |point: &Solution<K>| Root {
            value: point.coordinates[0],
            count: point.count,
            isolating_disc: point.coordinates[0],
        };
        Ok(solutions.points().iter().map(root).collect())
    }

    /// The monic irreducible factors, each with its multiplicity and the e and f of its field.
    ///
    /// For exact input each coefficient has N digits past its factor's Newton polygon. Otherwise the factorization
    /// holds for every polynomial in the balls, so a repeated factor is a precision error.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let polynomial: Univariate<Qp<P3, U10>> = "(x^3 - 3)*(x^2 + 1)^2".parse()?;
    /// let found = polynomial.factor()?;
    /// let kinds = found.factors().iter().map(|own| (own.multiplicity(), own.ramification_index(), own.residue_degree()));
    /// assert!(kinds.eq([(2, 1, 2), (1, 3, 1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::Inseparable`], [`Error::InfiniteResidueField`], [`Error::TooLarge`], and
    /// [`Error::PositiveDimension`] for the zero polynomial.
    pub fn factor(&self) -> Result<Factorization<K>, Error> {
        self.factor_with(Options::new())
    }

    /// As [`factor`](Self::factor), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn factor_with(&self, options: Options<'_>) -> Result<Factorization<K>, Error> {
        system(&[self]).run(&Factor { needs_digits: true }, options)
    }

    /// The monic greatest common divisor, and how certain its degree is. Digits can prove only that it is 1.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let [f, g] = ["x^2 - 1", "x^3 - 1"].map(|text| text.parse::<Univariate<Qp<P7, U20>>>().unwrap());
    /// assert_eq!(f.gcd(&g)?, ("x - 1".parse()?, Certainty::Modular));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`] and [`Error::TooLarge`].
    pub fn gcd(&self, other: &Self) -> Result<(Self, Certainty), Error> {
        if self.coefficients().is_empty() && other.coefficients().is_empty() {
            return Ok((self.clone(), Certainty::Proved));
        }
        let basis = system(&[self, other]).basis(Order::Grevlex)?;
        Ok((Self::try_from(&basis.polynomials()[0])?, basis.report().certainty()))
    }
}
