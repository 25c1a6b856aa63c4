//! A system over Q, which knows no prime and no precision.

use alloc::string::String;
use alloc::vec::Vec;

use super::equations::Equations;
use super::notation::Notation;
use super::polynomial::ExactPolynomial;
use crate::error::{Error, Limit};

/// Polynomials over Q in named variables, to be solved over any prime at any precision.
///
/// It reads and prints as a [`System`](crate::System) does, with no `O(…)`. Its coefficients may have the
/// [parameter](ExactPolynomial::parameter) t. In a text, `t` is that if a header leaves it out of the variables.
///
/// ```
/// use cdvr::prelude::*;
/// use cdvr::{ExactSystem, Variable};
///
/// let [x, y] = Variable::first();
/// let system = ExactSystem::new(&["x", "y"], [x*x + y*y - 3, x - y*y + 1])?;
/// assert_eq!(system.over::<Qp<P7, U20>>()?.solve()?.points().len(), 2);
/// assert_eq!(system.over::<Qp<P3, U100>>()?.solve()?.points().len(), 0);
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactSystem {
    pub(crate) variables: Vec<String>,
    pub(crate) equations: Equations,
}

impl ExactSystem {
    /// A system from its variables' names and its polynomials. Zero polynomials are left out.
    ///
    /// # Errors
    /// [`Error::InvalidVariable`], [`Error::TooLarge`], [`Error::ShapeMismatch`] for no variable or for one
    /// with no name, and [`Error::OutOfDomain`] if a polynomial was divided by zero or by a variable.
    pub fn new(
        variables: &[impl AsRef<str>],
        polynomials: impl IntoIterator<Item = ExactPolynomial>,
    ) -> Result<Self, Error> {
        let variables = checked_names(variables, Notation::RATIONAL)?;
        let mut equations = Equations::new(Notation::PARAMETRIC, variables.len(), Vec::new());
        for polynomial in polynomials {
            let terms = polynomial.expansion(variables.len())?.into_polynomial(variables.len());
            equations.polynomials.extend((!terms.coefficients().is_empty()).then_some(terms));
        }
        Self { variables, equations }.checked()
    }

    /// The same system without the points where a polynomial vanishes, as `polynomial != 0` in a text.
    ///
    /// ```
    /// use cdvr::prelude::*;
    /// use cdvr::{ExactSystem, Variable};
    ///
    /// // Both curves hold the line x = y.
    /// let [x, y] = Variable::first();
    /// let curves = ExactSystem::new(&["x", "y"], [x*x - y*y - 3*(x - y), (x - y)*(x*y - 2)])?;
    /// assert_eq!(curves.with_nonzero(x - y)?.over::<Qp<P7, U20>>()?.solve()?.points().len(), 2);
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`new`](Self::new). Each such polynomial counts as a variable towards the limit.
    pub fn with_nonzero(mut self, polynomial: impl Into<ExactPolynomial>) -> Result<Self, Error> {
        let count = self.variables.len();
        let before_divisors = self.equations.nonzero.len() - self.equations.divisors;
        self.equations.nonzero.insert(before_divisors, polynomial.into().expansion(count)?.into_polynomial(count));
        Limit::Variables.check(count + self.equations.nonzero.len()).and_then(|()| self.checked())
    }

    /// No variable may have the name of a parameter that occurs.
    fn checked(self) -> Result<Self, Error> {
        if self.equations.is_constant() {
            Ok(self)
        } else {
            checked_names(&self.variables, Notation::PARAMETRIC).map(|_| self)
        }
    }

    /// The names of the variables, the largest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }
}

/// The names, if a field can take them for its variables.
pub(crate) fn checked_names(names: &[impl AsRef<str>], notation: Notation) -> Result<Vec<String>, Error> {
    Limit::Variables.check(names.len())?;
    let names: Vec<String> = names.iter().map(|name| name.as_ref().into()).collect();
    if names.iter().enumerate().any(|(index, name)| !notation.is_free_name(name) || names[..index].contains(name)) {
        return Err(Error::InvalidVariable);
    }
    if names.is_empty() { Err(Error::ShapeMismatch) } else { Ok(names) }
}
