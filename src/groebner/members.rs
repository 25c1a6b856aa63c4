//! Normal forms modulo an ideal, and membership in it.

use alloc::vec::Vec;

use super::{Attempt, digits};
use crate::certainty::{Certainty, Evidence};
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Undecided};
use crate::exact::scalar::Scalar;
use crate::poly::division::Division;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;

/// What is left of a polynomial modulo an ideal. See [`System::reduce`](crate::System::reduce).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalForm<K> {
    pub(crate) polynomial: Polynomial<K>,
    pub(crate) is_member: bool,
    pub(crate) certainty: Certainty,
    /// Whether its zeros have been learned, so that each term that is left is nonzero.
    pub(crate) is_exact: bool,
}

impl<K> NormalForm<K> {
    /// The remainder for grevlex. That of an exact member has no term.
    pub fn polynomial(&self) -> &Polynomial<K> {
        &self.polynomial
    }

    /// Whether the polynomial is in the ideal.
    pub fn is_member(&self) -> bool {
        self.is_member
    }

    /// How certain both are.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn with_polynomial<L>(&self, polynomial: Polynomial<L>) -> NormalForm<L> {
        NormalForm { polynomial, is_member: self.is_member, certainty: self.certainty, is_exact: self.is_exact }
    }
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// The polynomials are in the visible variables.
    pub(crate) fn normal_forms(&self, asked: &[Polynomial<Scalar>]) -> Result<Vec<NormalForm<K>>, Error> {
        let (basis, certainty) = self.visible_grevlex_basis()?;
        let mut forms = Vec::new();
        for polynomial in asked {
            let rounded: Polynomial<K> = polynomial.map(Scalar::round);
            let remainder = Division::new(Order::Grevlex, self.options.monitor).remainder(&rounded, &basis)?;
            forms.push(match self.without_zeros(polynomial, &remainder)? {
                Some(exact) => NormalForm {
                    is_member: exact.coefficients().is_empty(),
                    polynomial: exact,
                    certainty,
                    is_exact: true,
                },
                None => self.judged(&rounded, remainder, certainty)?,
            });
        }
        Ok(forms)
    }

    /// The remainder of an exact polynomial modulo an exact ideal, without the terms that are zero modulo ℓ.
    fn without_zeros(
        &self,
        asked: &Polynomial<Scalar>,
        remainder: &Polynomial<K>,
    ) -> Result<Option<Polynomial<K>>, Error> {
        let Some(lessons) = self.lessons else { return Ok(None) };
        if !asked.coefficients().iter().all(Scalar::is_exact) {
            return Ok(None);
        }
        if remainder.coefficients().iter().all(K::is_nonzero) {
            return Ok(Some(remainder.clone()));
        }
        let order = Order::grevlex_after(self.hidden);
        let standard = remainder.map(|_| ()).with_first(self.hidden);
        let Some(occurring) = lessons.occurring(order, &asked.with_first(self.hidden), &standard)? else {
            return Ok(None);
        };
        let mut kept = Polynomial::zero(remainder.variables());
        for ((monomial, coefficient), occurs) in remainder.terms().zip(occurring) {
            if occurs || coefficient.is_nonzero() {
                kept.push(monomial, coefficient);
            }
        }
        Ok(Some(kept))
    }

    /// A remainder that vanishes to enough digits is assumed to be zero.
    fn judged(
        &self,
        asked: &Polynomial<K>,
        remainder: Polynomial<K>,
        certainty: Certainty,
    ) -> Result<NormalForm<K>, Error> {
        let mut form = NormalForm { polynomial: remainder, is_member: false, certainty, is_exact: false };
        if form.polynomial.coefficients().iter().any(K::is_nonzero) {
            return Ok(form);
        }
        let size = |polynomial: &Polynomial<K>| polynomial.coefficients().iter().map(K::floor).fold(EXACT, i32::min);
        let mut evidence = Evidence::NONE;
        if !form.polynomial.coefficients().is_empty() {
            evidence.zero(size(&form.polynomial) - size(asked));
        }
        let input_digits = digits(self.polynomials).min(digits(core::slice::from_ref(asked)));
        form.certainty = certainty.min(evidence.verdict(input_digits).ok_or(Undecided::Digits)?);
        form.is_member = true;
        Ok(form)
    }
}
