//! The jobs on polynomials in one variable, which are those on their system.

use alloc::vec;
use alloc::vec::Vec;

use crate::adaptive::jobs::factor::Factor;
use crate::adaptive::jobs::univariate::{Gcd, Resultant, Roots};
use crate::certainty::{Certainty, Labelled};
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::factor::result::Factorization;
use crate::in_place::disc::Root;
use crate::linalg::matrix::Matrix;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::solve::roots::roots;
use crate::system::System;
use crate::univariate::Univariate;

/// It is exact if they all are.
fn system<K: CdvrElement>(polynomials: &[&Univariate<K>]) -> System<K> {
    let nonzero = || polynomials.iter().filter(|operand| !operand.coefficients().is_empty());
    let exact = nonzero().map(|operand| operand.exact.clone()).collect::<Option<_>>();
    let rounded = System::inexact(vec!["x".into()], nonzero().map(|&operand| Polynomial::from(operand)).collect());
    System { exact: exact.map(|exact| Equations::new(Notation::of::<K>(), 1, exact)), ..rounded }
}

impl<K: CdvrElement> Univariate<K> {
    /// The roots in the field. Those of an exact polynomial have N digits, and their counts are their multiplicities.
    ///
    /// # Errors
    /// As [`roots`].
    pub fn roots(&self) -> Result<Vec<Root<K>>, Error> {
        self.roots_with(Options::new()).map(Labelled::into_value)
    }

    /// As [`roots`](Self::roots), with options, and with the certainty of the multiplicities.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn roots_with(&self, options: Options<'_>) -> Result<Labelled<Vec<Root<K>>>, Error> {
        if self.exact.is_none() || self.degree() == 0 {
            return roots(self.coefficients()).map(Labelled::proved);
        }
        system(&[self]).run(&Roots, options)
    }

    /// The resultant. That of two exact polynomials has N digits, or is the exact zero.
    ///
    /// # Errors
    /// [`Error::Precision`] if a leading coefficient may be zero, and those of memory.
    pub fn resultant(&self, other: &Self) -> Result<K, Error> {
        self.resultant_with(other, Options::new()).map(Labelled::into_value)
    }

    /// As [`resultant`](Self::resultant), with options, and with the certainty of an exact zero.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn resultant_with(&self, other: &Self, options: Options<'_>) -> Result<Labelled<K>, Error> {
        system(&[self, other]).run(&Resultant::OfTwo, options)
    }

    /// The discriminant, which is 0 for a constant. That of an exact polynomial has N digits, or is the exact zero.
    ///
    /// # Errors
    /// [`Error::Precision`] if the leading coefficient may be zero, and those of memory.
    pub fn discriminant(&self) -> Result<K, Error> {
        self.discriminant_with(Options::new()).map(Labelled::into_value)
    }

    /// As [`discriminant`](Self::discriminant), with options, and with the certainty of an exact zero.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn discriminant_with(&self, options: Options<'_>) -> Result<Labelled<K>, Error> {
        system(&[self]).run(&Resultant::Discriminant, options)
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
    /// let kinds = found.factors().iter().map(|g| (g.multiplicity(), g.ramification_index(), g.residue_degree()));
    /// assert!(kinds.eq([(2, 1, 2), (1, 3, 1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::Inseparable`], [`Error::TooLarge`], and
    /// [`Error::PositiveDimension`] for the zero polynomial.
    pub fn factor(&self) -> Result<Factorization<K>, Error> {
        self.factor_with(Options::new())
    }

    /// As [`factor`](Self::factor), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn factor_with(&self, options: Options<'_>) -> Result<Factorization<K>, Error> {
        system(&[self]).run(&Factor, options)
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
        self.gcd_with(other, Options::new()).map(Labelled::into_pair)
    }

    /// As [`gcd`](Self::gcd), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn gcd_with(&self, other: &Self, options: Options<'_>) -> Result<Labelled<Self>, Error> {
        system(&[self, other]).run(&Gcd, options)
    }

    /// The [`gcd`](Self::gcd) g, the cofactors of least degrees with g = u·`self` + v·`other`, and how certain the degree
    /// of g is. The cofactors are balls, which lose digits where the two have roots that are near.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let [f, g] = ["x^2 - 2", "x + 1"].map(|text| text.parse::<Univariate<Qp<P7, U20>>>().unwrap());
    /// let (common, [u, v], certainty) = f.extended_gcd(&g)?;
    /// assert_eq!((common.degree(), certainty), (0, Certainty::Proved));
    /// assert!((u * f + v * g).coefficient(0).overlaps(&Qp::ONE));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`] and [`Error::TooLarge`].
    pub fn extended_gcd(&self, other: &Self) -> Result<(Self, [Self; 2], Certainty), Error> {
        let one = Self::new([K::one()]);
        if let Ok(cofactors) = self.cofactors(other, &one) {
            return Ok((one, cofactors, Certainty::Proved));
        }
        let (common, certainty) = self.gcd(other)?;
        let cofactors =
            if common.coefficients().is_empty() { [one, common.clone()] } else { self.cofactors(other, &common)? };
        Ok((common, cofactors, certainty))
    }

    /// The cofactors, if a monic polynomial is the greatest common divisor. Its terms of its own degree d and above fix them.
    fn cofactors(&self, other: &Self, common: &Self) -> Result<[Self; 2], Error> {
        let degree = common.degree();
        // One of the two may be the divisor itself, up to a constant.
        let inverse = |polynomial: &Self| match polynomial.coefficients() {
            [.., leading] if polynomial.degree() == degree => Some(Self::new([K::one().checked_div(leading)?])),
            _ => None,
        };
        if let Some(first) = inverse(self) {
            return Ok([first, Self::new([])]);
        }
        if let Some(second) = inverse(other) {
            return Ok([Self::new([]), second]);
        }
        if self.degree().min(other.degree()) <= degree {
            return Err(Undecided::LeadingCoefficient.into());
        }
        let lengths = [other.degree() - degree, self.degree() - degree];
        let unknowns = lengths[0] + lengths[1];
        let matrix = Matrix::from_fn(unknowns, unknowns, |row, column| {
            let (polynomial, shift) = column.checked_sub(lengths[0]).map_or((self, column), |shift| (other, shift));
            (degree + row).checked_sub(shift).map_or(K::ZERO, |power| polynomial.coefficient(power))
        });
        let solution = matrix.solve(&Matrix::from_fn(unknowns, 1, |row, _| K::from(i32::from(row == 0))))?;
        let (first, second) = solution.entries().split_at(lengths[0]);
        Ok([Self::new(first), Self::new(second)])
    }
}
