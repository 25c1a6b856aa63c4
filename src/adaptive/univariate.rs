//! The jobs on polynomials in one variable, which are those on their system.

use alloc::vec;
use alloc::vec::Vec;

use super::jobs::factor::Factor;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::factor::result::Factorization;
use crate::linalg::matrix::Matrix;
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::solve::roots::{Root, roots};
use crate::solve::solution::Solution;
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
    /// let kinds = found.factors().iter().map(|g| (g.multiplicity(), g.ramification_index(), g.residue_degree()));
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
        match self.cofactors(other, &one) {
            Ok(cofactors) => Ok((one, cofactors, Certainty::Proved)),
            Err(_) => self.gcd(other).and_then(|(common, certainty)| {
                let cofactors = if common.coefficients().is_empty() {
                    [one, common.clone()]
                } else {
                    self.cofactors(other, &common)?
                };
                Ok((common, cofactors, certainty))
            }),
        }
    }

    /// The cofactors, if a monic polynomial is the greatest common divisor. Its terms of its own degree d and above fix them.
    fn cofactors(&self, other: &Self, common: &Self) -> Result<[Self; 2], Error> {
        let (degree, zero) = (common.degree(), Self::new([]));
        let inverse = |polynomial: &Self| {
            let leading = polynomial.coefficients().get(degree).filter(|_| polynomial.degree() == degree)?;
            Some(Self::new([K::one().checked_div(leading)?]))
        };
        if let Some(cofactors) =
            inverse(self).map(|first| [first, zero.clone()]).or_else(|| Some([zero, inverse(other)?]))
        {
            return Ok(cofactors);
        } else if self.degree().min(other.degree()) <= degree {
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
