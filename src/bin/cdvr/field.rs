//! The FIELD operand.

use cdvr::Error;
use cdvr::runtime::Field;

use super::failure::{Failure, least_factor};

pub const FIELDS: &str = "\
FIELD is Qp:N, with N digits, for a prime p of up to 1024 bits and p^N of up to 4608, or 9216 if p > 2^64 (Q7:20);
Qq:N, its unramified extension with q residues (Q9:20); Fqt:N, with up to 1024 terms (F7t:32, F9t:16); or Qt:N, with
up to 64. Such a q is a power of a prime, below 2^64 and of degree at most 16. An extension of Q_p may also be named by
the polynomials of `a`, of `pi` or of both, as in Q11[a^2+7*a+2]:3 and Q2[a^2+a+1][pi^3-2]:30; N then counts powers of pi.";

#[derive(Clone)]
pub struct Named {
    pub field: Field,
    pub is_series: bool,
    /// The characteristic of the residues, in decimal.
    pub prime: String,
    pub digits: u32,
}

impl Named {
    /// The same field with another N, if that is within its limit.
    pub fn with_digits(&self, digits: u32) -> Option<Self> {
        Some(Self { field: self.field.with_digits(digits).ok()?, digits, ..self.clone() })
    }

    /// The same field, with about as many digits as it can have.
    pub fn longest(&self) -> Field {
        let mut longer = (0..=12).rev().map(|bits| self.digits + (1 << bits));
        longer.find_map(|digits| self.field.with_digits(digits).ok()).unwrap_or(self.field)
    }

    /// The decimal logarithm of the number of residues.
    pub fn residue_digits(&self) -> f64 {
        self.prime.parse::<f64>().map_or(0.0, f64::log10) * self.field.polynomial().len().max(1) as f64
    }

    /// π^N.
    pub fn modulus(&self) -> String {
        let uniformizer = if self.is_ramified() { "pi" } else { &self.prime };
        format!("{}^{}", if self.is_series { "t" } else { uniformizer }, self.digits)
    }

    pub fn is_ramified(&self) -> bool {
        self.field.name().is_some_and(|name| name.contains("pi"))
    }

    /// The polynomial of `a` in a variable of this name, if there is one.
    pub fn polynomial(&self, name: &str) -> Option<String> {
        let term = |(power, &coefficient): (usize, &i128)| match (coefficient, power) {
            (0, _) => None,
            (_, 0) => Some(coefficient.to_string()),
            (1, 1) => Some(name.into()),
            (1, _) => Some(format!("{name}^{power}")),
            (_, 1) => Some(format!("{coefficient}*{name}")),
            _ => Some(format!("{coefficient}*{name}^{power}")),
        };
        let terms: Vec<_> = self.field.unramified_polynomial().iter().enumerate().rev().filter_map(term).collect();
        (!terms.is_empty()).then(|| terms.join(" + ").replace("+ -", "- "))
    }
}

/// Whether it is a series field, the size of the residue field, and N.
fn parts(name: &str) -> Option<(bool, &str, u32)> {
    let (field, digits) = name.split_once(':')?;
    let series = if field == "Qt" {
        Some("0")
    } else {
        field.strip_prefix('F').and_then(|rest| rest.strip_suffix('t')).filter(|size| !size.starts_with('0'))
    };
    let size = series.or(field.strip_prefix('Q')).map(|size| size.strip_prefix('+').unwrap_or(size));
    Some((
        series.is_some(),
        size.filter(|size| !size.is_empty() && size.bytes().all(|byte| byte.is_ascii_digit()))?,
        digits.parse().ok()?,
    ))
}

pub fn parse(name: &str) -> Result<Named, Failure> {
    let unknown = |cause: &str| Failure::Input(format!("cannot use the field `{name}`: {cause}\n{FIELDS}"));
    if let Some((prime, _)) = name.strip_prefix('Q').and_then(|rest| rest.split_once('[')) {
        let field = Field::named(name).map_err(|error| unknown(&error.to_string()))?;
        return Ok(Named { field, is_series: false, prime: prime.into(), digits: field.digits() });
    }
    let (is_series, size, digits) = parts(name).ok_or_else(|| unknown("the name is unknown"))?;
    let word = size.parse::<u64>().ok();
    let field = match (is_series, word) {
        (true, None) => return Err(unknown("the number of residues is over the limit of 2^64")),
        (true, Some(0)) => Field::rational_series(digits),
        (true, Some(size)) => Field::series(size, digits),
        (false, Some(size)) => Field::unramified(size, digits),
        (false, None) => Field::large_padic(size, digits),
    };
    match (field, word) {
        (Ok(field), _) => {
            let prime = match (word, field.polynomial().len()) {
                (Some(size), degree @ 1..) => (size as f64).powf((degree as f64).recip()).round().to_string(),
                _ => size.trim_start_matches('0').into(),
            };
            Ok(Named { field, is_series, prime: if prime.is_empty() { "0".into() } else { prime }, digits })
        }
        (Err(Error::NotPrime), Some(size)) => {
            let factor = least_factor(size);
            let prime = factor.or((2..=size.max(2)).rfind(|&other| Field::padic(other, 1).is_ok())).unwrap_or(2);
            let other = if is_series { format!("F{prime}t:{digits}") } else { format!("Q{prime}:{digits}") };
            Err(unknown(&format!("{size} is not a prime, nor a power of one; {other} would do")))
        }
        (Err(Error::NotPrime), None) => {
            Err(unknown("a number of residues over the limit of 2^64 has to be a prime itself, and not a power of one"))
        }
        (Err(Error::OutOfDomain), _) => Err(unknown("it needs at least one digit")),
        (Err(error), _) => Err(unknown(&error.to_string())),
    }
}
