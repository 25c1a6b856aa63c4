//! The names of fields, and the extensions of Q_p that a user's own polynomials define.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::field::{Field, finite_field, interned};
use crate::adaptive::jobs::engine::Rings;
use crate::error::{Error, Limit};
use crate::exact::notation::Notation;
use crate::factor::extension::{ExtensionPoint, monic};
use crate::ring::Uniformizer;
use crate::ring::algebraic::ramified::is_eisenstein;
use crate::ring::residue::is_irreducible;
use crate::ring::working::plan;
use crate::text::system::read_polynomial;

/// The coefficients of a polynomial over Z in one variable, if the text is one and they fit.
fn integers(text: &str, name: &str) -> Result<Vec<i64>, Error> {
    let polynomial = read_polynomial(text, &[name.into()], Notation::RATIONAL).map_err(|_| Error::UnknownField)?;
    Limit::StepDegree.check(polynomial.degree() as usize)?;
    let integer = |scalar: &crate::exact::scalar::Scalar| match scalar.rational(Notation::RATIONAL) {
        Some((integer, denominator)) if denominator == 1.into() => integer.try_into().map_err(|_| Error::UnknownField),
        _ => Err(Error::UnknownField),
    };
    polynomial.dense(crate::exact::scalar::Scalar::zero()).iter().map(integer).collect()
}

impl Field {
    /// An extension of Q_p, with N digits in its uniformizer. Each polynomial is monic, with its constant term first.
    ///
    /// `unramified` is that of `a`. It is irreducible modulo p, and its coefficients are from 0 to p − 1, as those of a
    /// Conway polynomial are. `eisenstein` is that of `pi`. An empty one leaves its step out.
    ///
    /// ```
    /// use cdvr::prelude::*;
    /// use cdvr::runtime::{Field, System};
    ///
    /// let splitting = Field::extension(2, &[1, 1, 1], &[-2, 0, 0, 1], 30)?;
    /// assert_eq!(System::read(splitting, "x^3 - 2")?.solve(Options::new())?.points().len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`], [`Error::NotUnramified`], [`Error::NotEisenstein`], [`Error::OutOfDomain`] for no digit, and
    /// [`Error::TooLarge`].
    #[inline]
    pub fn extension(prime: u64, unramified: &[u64], eisenstein: &[i64], digits: u32) -> Result<Self, Error> {
        let mut notation = Self::padic(prime, 1)?.notation;
        if let Some((&top, lower)) = unramified.split_last() {
            Limit::StepDegree.check(lower.len())?;
            prime.checked_pow(lower.len() as u32).ok_or(Error::TooLarge(Limit::ResidueBits))?;
            if top != 1
                || lower.len() < 2
                || lower.iter().any(|&term| term >= prime)
                || !is_irreducible(prime, unramified)
            {
                return Err(Error::NotUnramified);
            }
            notation.minimal_polynomial = interned(lower);
        }
        if let Some((_, lower)) = eisenstein.split_last() {
            Limit::StepDegree.check(lower.len())?;
            if !is_eisenstein(prime, eisenstein) {
                return Err(Error::NotEisenstein);
            }
            notation.uniformizer = Some(Uniformizer::Eisenstein { prime, coefficients: interned(lower) });
        }
        if unramified.is_empty() && eisenstein.is_empty() {
            return Self::unramified(prime, digits);
        }
        Self::new(notation, digits, Rings::with_giant(plan::extension))
    }

    /// The field with a name such as `Q7:20`, `Q9:20`, `F7t:32`, `Qt:8` or `Q2[a^2+a+1][pi^3-2]:30`.
    ///
    /// # Errors
    /// [`Error::UnknownField`], and those of the constructor that the name stands for.
    #[inline]
    pub fn named(name: &str) -> Result<Self, Error> {
        let (field, digits) = name.rsplit_once(':').ok_or(Error::UnknownField)?;
        let digits = digits.parse().map_err(|_| Error::UnknownField)?;
        let word = |size: &str| size.parse::<u64>().map_err(|_| Error::UnknownField);
        if let Some((prime, steps)) = field.strip_prefix('Q').and_then(|rest| rest.split_once('[')) {
            let steps: Vec<&str> = steps.strip_suffix(']').ok_or(Error::UnknownField)?.split("][").collect();
            let (unramified, eisenstein) = match steps[..] {
                [only] if only.contains("pi") => (Vec::new(), integers(only, "pi")?),
                [only] => (integers(only, "a")?, Vec::new()),
                [first, second] => (integers(first, "a")?, integers(second, "pi")?),
                _ => return Err(Error::UnknownField),
            };
            let unramified = unramified.into_iter().map(u64::try_from).collect::<Result<Vec<_>, _>>();
            return Self::extension(word(prime)?, &unramified.map_err(|_| Error::NotUnramified)?, &eisenstein, digits);
        }
        match field.split_at_checked(1) {
            Some(("Q", "t")) => Self::rational_series(digits),
            Some(("Q", size)) if !size.is_empty() && size.bytes().all(|byte| byte.is_ascii_digit()) => {
                size.parse().map_or_else(|_| Self::large_padic(size, digits), |size| Self::unramified(size, digits))
            }
            Some(("F", size)) => Self::series(word(size.strip_suffix('t').ok_or(Error::UnknownField)?)?, digits),
            _ => Err(Error::UnknownField),
        }
    }

    /// The name that [`named`](Self::named) takes. Only the field [of a type](Self::of) may have none.
    pub fn name(&self) -> Option<String> {
        let kind = self.notation.kind();
        let digits = self.digits;
        let is_ready_made =
            kind.polynomial.is_empty() || finite_field(kind.residues()).is_ok_and(|made| made.1 == kind.polynomial);
        let step = |lower: Vec<String>, name: &str| format!("[{}]", monic(&lower, name).replace(' ', ""));
        let unramified = match kind.polynomial {
            [] => String::new(),
            lower => step(lower.iter().map(|term| format!("{term}")).collect(), "a"),
        };
        match kind.uniformizer {
            Uniformizer::LargePrime(_) => Some(format!("Q{}:{digits}", self.notation.prime()?)),
            Uniformizer::Variable("t") if kind.prime == 0 => Some(format!("Qt:{digits}")),
            Uniformizer::Variable("t") if is_ready_made => Some(format!("F{}t:{digits}", kind.residues())),
            Uniformizer::Variable(_) => None,
            Uniformizer::Prime(_) if is_ready_made => Some(format!("Q{}:{digits}", kind.residues())),
            Uniformizer::Prime(prime) => Some(format!("Q{prime}{unramified}:{digits}")),
            Uniformizer::Eisenstein { prime, coefficients } => {
                let eisenstein = step(coefficients.iter().map(|term| format!("{term}")).collect(), "pi");
                Some(format!("Q{prime}{unramified}{eisenstein}:{digits}"))
            }
        }
    }

    /// The field of a solution that was found over this one, with e·N digits.
    ///
    /// # Errors
    /// [`Error::UnknownField`] unless this field is Q_p and the point's Eisenstein polynomial is one over Z, and as
    /// [`extension`](Self::extension).
    #[inline]
    pub fn extended_by<K>(&self, point: &ExtensionPoint<K>) -> Result<Self, Error> {
        if point.class().degree() == 1 {
            return Ok(*self);
        }
        let (Some(Uniformizer::Prime(prime)), []) = (self.notation.uniformizer, self.notation.minimal_polynomial)
        else {
            return Err(Error::UnknownField);
        };
        let steps = point.unramified_polynomial().into_iter().chain(point.eisenstein_polynomial());
        let digits = self.digits.saturating_mul(point.class().ramification_index() as u32);
        Self::named(&format!("Q{prime}[{}]:{digits}", steps.collect::<Vec<_>>().join("][")))
    }
}
