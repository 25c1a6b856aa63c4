//! Polynomials that are to be reduced modulo a system.

use alloc::string::String;
use alloc::vec::Vec;

use super::notation::Notation;
use super::scalar::Scalar;
use crate::error::Error;
use crate::poly::owned::Polynomial;

/// Polynomials before any rounding, from [`System::parse_polynomials`](crate::System::parse_polynomials).
#[derive(Clone, Debug)]
pub struct PolynomialList {
    pub(crate) notation: Notation,
    pub(crate) variables: Vec<String>,
    pub(crate) polynomials: Vec<Polynomial<Scalar>>,
}

impl PolynomialList {
    /// The polynomials, for a system of this field and these variables.
    pub(crate) fn for_system(&self, notation: Notation, variables: &[String]) -> Result<&[Polynomial<Scalar>], Error> {
        if self.notation != notation {
            return Err(Error::MixedFields);
        }
        if self.variables != variables {
            return Err(Error::ShapeMismatch);
        }
        Ok(&self.polynomials)
    }
}
