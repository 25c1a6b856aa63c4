//! Polynomials in named variables.

use alloc::string::String;
use alloc::vec::Vec;

use crate::ring::{ResidueField, Uniformizer};
use crate::{CdvrElement, Error, Limit, Polynomial, Residue, TruncatedRing};

/// A list of polynomials in named variables: equations to solve, or a Gröbner basis to convert.
///
/// It reads and prints in [msolve's format](crate::manual::text). A system read from text with no
/// `O(…)` remembers that it is exact, which lets the algorithms learn what is zero in it.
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
    pub(crate) shadow: Option<Shadow>,
}

/// The coefficients of an exact system modulo a large prime, none of them zero.
#[derive(Clone, Debug)]
pub(crate) struct Shadow {
    pub(crate) prime: u64,
    pub(crate) coefficients: Vec<Vec<u64>>,
}

impl<K: CdvrElement> System<K> {
    /// A system from its variables' names and its polynomials. Zero polynomials are left out.
    ///
    /// # Errors
    /// [`Error::InvalidVariable`], [`Error::TooLarge`], and [`Error::ShapeMismatch`] for no
    /// variable, or a polynomial in another number of them.
    pub fn new(
        variables: &[impl AsRef<str>],
        polynomials: impl IntoIterator<Item = Polynomial<K>>,
    ) -> Result<Self, Error> {
        Limit::Variables.check(variables.len())?;
        let variables: Vec<String> = variables.iter().map(|name| name.as_ref().into()).collect();
        if variables
            .iter()
            .enumerate()
            .any(|(index, name)| !is_free_name::<K>(name) || variables[..index].contains(name))
        {
            return Err(Error::InvalidVariable);
        }
        let polynomials: Vec<_> = polynomials.into_iter().filter(|polynomial| polynomial.terms().len() > 0).collect();
        if variables.is_empty() || polynomials.iter().any(|polynomial| polynomial.view().variables() != variables.len())
        {
            return Err(Error::ShapeMismatch);
        }
        Ok(Self { variables, polynomials, shadow: None })
    }

    /// The names of the variables, the largest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polynomials.
    pub fn polynomials(&self) -> &[Polynomial<K>] {
        &self.polynomials
    }

    /// The fewest digits that a polynomial has, counted from its largest coefficient.
    pub(crate) fn digits(&self) -> i32 {
        let digits = |polynomial: &Polynomial<K>| {
            let coefficients = polynomial.coefficients().iter();
            Some(
                coefficients.clone().filter_map(K::absolute_precision).min()?
                    - coefficients.filter_map(K::valuation).min()?,
            )
        };
        self.polynomials.iter().filter_map(digits).fold(K::DIGITS as i32, i32::min)
    }

    /// The least absolute precision of a coefficient, or N if that is less.
    pub(crate) fn precision(&self) -> i32 {
        let coefficients = self.polynomials.iter().flat_map(Polynomial::coefficients);
        coefficients.filter_map(K::absolute_precision).fold(K::DIGITS as i32, i32::min)
    }
}

pub(crate) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(crate) fn continues_name(character: char) -> bool {
    starts_name(character) || character.is_ascii_digit()
}

/// Whether `name` is an identifier that the numbers of `K` do not use.
pub(crate) fn is_free_name<K: CdvrElement>(name: &str) -> bool {
    let is_reserved = name == "O"
        || matches!(K::Ring::UNIFORMIZER, Uniformizer::Variable(series) if series == name)
        || name == "a" && Residue::<K>::DEGREE > 1;
    name.starts_with(starts_name) && name.chars().all(continues_name) && !is_reserved
}
