//! Polynomials in named variables.

use alloc::string::String;
use alloc::vec::Vec;

use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::exact::system::{ExactSystem, checked_names};
use crate::poly::order::{Order, OwnedOrder};
use crate::poly::owned::Polynomial;

/// A list of polynomials in named variables: equations to solve, or a Gröbner basis to convert.
///
/// It reads [most programs' formats](crate::manual::text), and prints in msolve's. A system that is read
/// from text with no `O(…)`, or comes from an [`ExactSystem`], keeps its exact coefficients. Its
/// results then have all N digits.
///
/// ```
/// use cdvr::prelude::*;
///
/// let system: System<Qp<P7, U20>> = "x, y \n 0 \n x^2 + y^2 - 5, x*y - 2".parse()?;
/// assert_eq!(system.solve()?.points().len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct System<K> {
    pub(crate) variables: Vec<String>,
    pub(crate) polynomials: Vec<Polynomial<K>>,
    pub(crate) nonzero: Vec<Polynomial<K>>,
    /// So many last ones of those are divisors.
    pub(crate) divisors: usize,
    /// The polynomials before rounding, if they are exact.
    pub(crate) exact: Option<Equations>,
    pub(crate) remarks: Remarks,
}

/// What a text says beside its polynomials.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    pub(crate) notes: Vec<String>,
    /// Whether it divides by a polynomial, and so cannot be a Gröbner basis.
    pub(crate) has_division: bool,
    /// The order that it names, or the name of one that the library lacks.
    pub(crate) order: Option<Result<OwnedOrder, String>>,
}

impl Remarks {
    pub(crate) fn stated_order(&self) -> Result<Option<Order<'_>>, &str> {
        self.order.as_ref().map(|order| order.as_ref().map(OwnedOrder::view).map_err(String::as_str)).transpose()
    }
}

impl<K> System<K> {
    pub(crate) fn inexact(variables: Vec<String>, polynomials: Vec<Polynomial<K>>) -> Self {
        Self { variables, polynomials, nonzero: Vec::new(), divisors: 0, exact: None, remarks: Remarks::default() }
    }

    /// The names of the variables, the largest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polynomials. Those of an exact system are rounded to N digits.
    pub fn polynomials(&self) -> &[Polynomial<K>] {
        &self.polynomials
    }

    /// The polynomials that must not vanish at a solution: those of the inequations, and the divisors.
    pub fn nonzero(&self) -> &[Polynomial<K>] {
        &self.nonzero
    }

    /// Whether the system keeps exact coefficients.
    pub fn is_exact(&self) -> bool {
        self.exact.is_some()
    }

    /// What the reader chose where the text left it a choice, a sentence each. Show them to whoever wrote it.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// The monomial order that the text names, as the headers of msolve and Singular do.
    ///
    /// # Errors
    /// The name of that order, if the library lacks it.
    pub fn stated_order(&self) -> Result<Option<Order<'_>>, &str> {
        self.remarks.stated_order()
    }
}

impl<K: CdvrElement> System<K> {
    /// An inexact system from its variables' names and its polynomials. Zero polynomials are left out.
    ///
    /// # Errors
    /// [`Error::InvalidVariable`], [`Error::TooLarge`], and [`Error::ShapeMismatch`] for no
    /// variable, or a polynomial in another number of them.
    pub fn new(
        variables: &[impl AsRef<str>],
        polynomials: impl IntoIterator<Item = Polynomial<K>>,
    ) -> Result<Self, Error> {
        let variables = checked_names(variables, Notation::of::<K>())?;
        let polynomials: Vec<_> = polynomials.into_iter().filter(|polynomial| polynomial.terms().len() > 0).collect();
        if polynomials.iter().any(|polynomial| polynomial.variables() != variables.len()) {
            return Err(Error::ShapeMismatch);
        }
        Ok(Self::inexact(variables, polynomials))
    }

    pub(crate) fn from_equations(variables: Vec<String>, equations: Equations, remarks: Remarks) -> Self {
        let [polynomials, nonzero] = [&equations.polynomials, &equations.nonzero]
            .map(|part| part.iter().map(|part| part.map(Scalar::round)).collect());
        Self {
            variables,
            polynomials,
            nonzero,
            divisors: equations.divisors,
            exact: equations.is_exact().then_some(equations),
            remarks,
        }
    }

    /// The same exact system in a type with more digits or, if its coefficients are rational, over any field.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let short: System<Fpt<P7, U4>> = "x - 1/(1 - t)".parse()?;
    /// let long = short.recast::<Fpt<P7, U32>>()?;
    /// assert_eq!(long.solve()?.points()[0].coordinates()[0].relative_precision(), 32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotExact`], and [`Error::InvalidVariable`] if the other field reserves a name.
    pub fn recast<L: CdvrElement>(&self) -> Result<System<L>, Error> {
        recast(&self.variables, self.exact.as_ref().ok_or(Error::NotExact)?)
    }
}

impl ExactSystem {
    /// The system over a field, where it stays exact.
    ///
    /// # Errors
    /// [`Error::InvalidVariable`] if the field reserves a name, and [`Error::NotExact`] if a denominator is zero in it.
    pub fn over<K: CdvrElement>(&self) -> Result<System<K>, Error> {
        recast(&self.variables, &self.equations)
    }
}

fn recast<K: CdvrElement>(variables: &[String], equations: &Equations) -> Result<System<K>, Error> {
    let notation = Notation::of::<K>();
    Ok(System::from_equations(checked_names(variables, notation)?, equations.recast(notation)?, Remarks::default()))
}
