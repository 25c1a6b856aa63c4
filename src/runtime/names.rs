//! The names of fields, and the extensions of Q_p that a user's own polynomials define.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::field::{Field, finite_field, interned};
use super::system::System;
use crate::adaptive::jobs::engine::Rings;
use crate::error::{Error, Limit};
use crate::exact::notation::Notation;
use crate::factor::extension::{ExtensionPoint, monic, polynomial};
use crate::options::Options;
use crate::ring::Uniformizer;
use crate::ring::residue::is_irreducible;
use crate::ring::working::plan;
use crate::text::system::read_polynomial;

/// The coefficients of a polynomial over Z in `a` and `pi`: for each power of `a`, those on 1, pi, pi², ….
fn integers(text: &str) -> Result<Vec<Vec<i64>>, Error> {
    let names = ["a".into(), "pi".into()];
    let polynomial = read_polynomial(text, &names, Notation::RATIONAL).map_err(|_| Error::UnknownField)?;
    let lengths = [0, 1].map(|variable| polynomial.monomials().map(|monomial| monomial[variable]).max().unwrap_or(0));
    Limit::StepDegree.check(lengths[0].max(lengths[1]) as usize)?;
    let mut table = vec![vec![0; lengths[1] as usize + 1]; lengths[0] as usize + 1];
    for (monomial, scalar) in polynomial.monomials().zip(polynomial.coefficients()) {
        table[monomial[0] as usize][monomial[1] as usize] = match scalar.rational(Notation::RATIONAL) {
            Some((integer, denominator)) if denominator == 1.into() => {
                integer.try_into().map_err(|_| Error::UnknownField)?
            }
            _ => return Err(Error::UnknownField),
        };
    }
    Ok(table)
}

/// Those of a polynomial in `a` alone.
fn integers_in_a(text: &str) -> Result<Vec<i64>, Error> {
    let table = integers(text)?;
    if table[0].len() > 1 { Err(Error::UnknownField) } else { Ok(table.concat()) }
}

impl Notation {
    fn with_unramified_step(mut self, prime: u64, polynomial: &[i64]) -> Result<Self, Error> {
        let [lower @ .., 1] = polynomial else { return Err(Error::NotUnramified) };
        Limit::StepDegree.check(lower.len())?;
        prime.checked_pow(lower.len() as u32).ok_or(Error::TooLarge(Limit::ResidueBits))?;
        let residues: Vec<u64> =
            polynomial.iter().map(|&term| i128::from(term).rem_euclid(prime.into()) as u64).collect();
        if lower.len() < 2 || !is_irreducible(prime, &residues) {
            return Err(Error::NotUnramified);
        }
        self.minimal_polynomial = interned(&residues[..lower.len()]);
        if lower.iter().any(|&term| term < 0 || term as u64 >= prime) {
            self.named_polynomial = interned(lower);
        }
        Ok(self)
    }

    /// The table is as [`integers`] gives it.
    fn with_eisenstein_step(mut self, prime: u64, table: &[Vec<i64>]) -> Result<Self, Error> {
        let [coefficients @ .., 1] = &table[0][..] else { return Err(Error::NotEisenstein) };
        let degree = coefficients.len();
        Limit::StepDegree.check(degree)?;
        if table.len() > 1 && !self.has_generator() {
            return Err(Error::UnknownField);
        }
        let multiples: Vec<i64> = table[1..].iter().flat_map(|row| &row[..degree]).copied().collect();
        let is_multiple = |integer: u64| integer.is_multiple_of(prime);
        let is_eisenstein = degree >= 2
            && table.len() <= self.minimal_polynomial.len().max(1)
            && table[1..].iter().all(|row| row[degree] == 0)
            && coefficients.iter().chain(&multiples).all(|term| is_multiple(term.unsigned_abs()))
            && table.iter().any(|row| !is_multiple(row[0].unsigned_abs() / prime));
        if !is_eisenstein {
            return Err(Error::NotEisenstein);
        }
        let coefficients = interned(coefficients);
        self.uniformizer = Some(Uniformizer::Eisenstein { prime, coefficients, multiples_of_a: interned(&multiples) });
        Ok(self)
    }

    /// The polynomials of `a` and of `pi`, as text, of those that the field has.
    fn steps(self) -> Vec<String> {
        let mut steps = Vec::new();
        if self.has_generator() {
            steps.push(monic(&self.polynomial_of_a().map(|term| term.to_string()).collect::<Vec<_>>(), "a"));
        }
        if let Some(uniformizer @ Uniformizer::Eisenstein { coefficients, .. }) = self.uniformizer {
            let mut table = vec![vec![String::from("0"); self.minimal_polynomial.len().max(1)]; coefficients.len()];
            for term in uniformizer.eisenstein_terms() {
                table[term.pi][term.a] = term.integer.to_string();
            }
            steps.push(monic(&table.iter().map(|row| polynomial(row, "a")).collect::<Vec<_>>(), "pi"));
        }
        steps
    }
}

impl Field {
    /// An extension of Q_p, with N digits in its uniformizer. Each polynomial is monic, with its constant term first.
    ///
    /// `unramified` is that of `a`, and is irreducible modulo p. `eisenstein` is that of `pi`. An empty one leaves its step
    /// out. For an Eisenstein polynomial that has `a` in its coefficients, see [`named`](Self::named).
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
    pub fn extension(prime: u64, unramified: &[i64], eisenstein: &[i64], digits: u32) -> Result<Self, Error> {
        let table = if eisenstein.is_empty() { Vec::new() } else { vec![eisenstein.into()] };
        Self::of_steps(prime, unramified, &table, digits)
    }

    #[inline]
    fn of_steps(prime: u64, unramified: &[i64], eisenstein: &[Vec<i64>], digits: u32) -> Result<Self, Error> {
        let mut notation = Self::padic(prime, 1)?.notation;
        if unramified.is_empty() && eisenstein.is_empty() {
            return Self::unramified(prime, digits);
        }
        if !unramified.is_empty() {
            notation = notation.with_unramified_step(prime, unramified)?;
        }
        if !eisenstein.is_empty() {
            notation = notation.with_eisenstein_step(prime, eisenstein)?;
        }
        Self::new(notation, digits, Rings::with_giant(plan::extension))
    }

    /// The field with a name such as `Q7:20`, `Q9:20`, `F7t:32`, `Qt:8` or `Q2[a^2+a+1][pi^3-2]:30`.
    ///
    /// The coefficients of the polynomial of `pi` may be polynomials in `a` of degree below f, as in
    /// `Q7[a^2-3][pi^2-7*a]:10`. Each integer fits an `i64`.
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
                [only] if only.contains("pi") => (Vec::new(), integers(only)?),
                [only] => (integers_in_a(only)?, Vec::new()),
                [first, second] => (integers_in_a(first)?, integers(second)?),
                _ => return Err(Error::UnknownField),
            };
            return Self::of_steps(word(prime)?, &unramified, &eisenstein, digits);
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
        let is_ready_made = kind.named_polynomial.is_empty()
            && (kind.polynomial.is_empty()
                || finite_field(kind.residues()).is_ok_and(|made| made.1 == kind.polynomial));
        match kind.uniformizer {
            Uniformizer::LargePrime(_) => Some(format!("Q{}:{digits}", self.notation.prime()?)),
            Uniformizer::Variable("t") if kind.prime == 0 => Some(format!("Qt:{digits}")),
            Uniformizer::Variable("t") if is_ready_made => Some(format!("F{}t:{digits}", kind.residues())),
            Uniformizer::Variable(_) => None,
            Uniformizer::Prime(_) if is_ready_made => Some(format!("Q{}:{digits}", kind.residues())),
            Uniformizer::Prime(prime) | Uniformizer::Eisenstein { prime, .. } => {
                Some(format!("Q{prime}[{}]:{digits}", self.notation.steps().join("][").replace(' ', "")))
            }
        }
    }

    /// The polynomial that `a` is a root of, with its constant term first and its leading 1 last; empty if there is no `a`.
    pub fn unramified_polynomial(&self) -> Vec<i128> {
        self.notation.polynomial_of_a().chain(self.notation.has_generator().then_some(1)).collect()
    }

    /// The field of a solution that was found over this p-adic one, with e·N digits.
    ///
    /// Over Q_p it has the point's own `a` and `pi`. Over an extension, the whole tower is written anew as two steps
    /// over Q_p, so those names then stand for other numbers than they did here.
    ///
    /// # Errors
    /// [`Error::UnknownField`] for a field of series, and as [`extension`](Self::extension).
    #[inline]
    pub fn extended_by<K>(&self, point: &ExtensionPoint<K>) -> Result<Self, Error> {
        self.extended_by_steps(point.unramified_polynomial().as_deref(), point.eisenstein_polynomial().as_deref())
    }

    /// As [`extended_by`](Self::extended_by), from the point's two polynomials as it writes them.
    ///
    /// # Errors
    /// Also [`Error::UnknownField`] for texts that define no field.
    #[inline]
    pub fn extended_by_steps(&self, unramified: Option<&str>, eisenstein: Option<&str>) -> Result<Self, Error> {
        let mut steps: Vec<String> = unramified.into_iter().chain(eisenstein).map(String::from).collect();
        if steps.is_empty() {
            return Ok(*self);
        }
        let Some(Uniformizer::Prime(prime) | Uniformizer::Eisenstein { prime, .. }) = self.notation.uniformizer else {
            return Err(Error::UnknownField);
        };
        let own_steps = self.notation.steps();
        if !own_steps.is_empty() {
            steps = absolute_steps(prime, &[own_steps, steps].concat())?;
        }
        let field = Self::named(&format!("Q{prime}[{}]:1", steps.join("][")))?;
        let [ramification, own] = [&field, self].map(|field| field.notation.kind().ramification());
        field.with_digits(self.digits.saturating_mul(ramification / own))
    }
}

/// The two steps over Q_p of a tower of more. Its polynomials are a system over Z, whose solutions are one class.
#[inline]
fn absolute_steps(prime: u64, tower: &[String]) -> Result<Vec<String>, Error> {
    // A reader takes `pi` for a constant.
    let text = tower.join(", ").replace("pi", "w");
    let system = System::read(Field::unramified(prime, 1)?, &text).map_err(|_| Error::UnknownField)?;
    let found = system.solve_everywhere(Options::new())?;
    let [point] = found.points() else { return Err(Error::UnknownField) };
    Ok(point.unramified_polynomial().into_iter().chain(point.eisenstein_polynomial()).collect())
}
