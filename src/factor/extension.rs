//! A solution in an extension of the field, as it is returned and written.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::result::ConjugateClass;
use crate::certainty::Certainty;

/// A field L over K, and how its numbers are written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Presentation {
    pub(super) class: ConjugateClass,
    /// The names of the generator of the residues, and of the uniformizer.
    pub(super) names: [String; 2],
    /// The coefficients of U and of E below their leading ones, which are exact.
    pub(super) unramified: Vec<String>,
    pub(super) eisenstein: Vec<String>,
}

/// A number of an extension L of K.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtensionNumber<K> {
    pub(super) coordinates: Vec<K>,
    pub(super) valuation: Option<i64>,
    pub(super) precision: Option<i64>,
    /// The exponent and the digit of each term of a Puiseux series that is not zero.
    pub(super) series: Option<Vec<(i64, String)>>,
}

impl<K> ExtensionNumber<K> {
    /// Its e·f coordinates over K. That on aⁱ·piʲ has the index j·f + i.
    pub fn coordinates(&self) -> &[K] {
        &self.coordinates
    }

    /// Its valuation in powers of pi, if it is certainly nonzero.
    pub fn valuation(&self) -> Option<i64> {
        self.valuation
    }

    /// The k of its error O(pi^k), or `None` for the exact zero.
    pub fn absolute_precision(&self) -> Option<i64> {
        self.precision
    }
}

/// One solution of a conjugate class, in the field L = K\[a\]/(U)\[pi\]/(E) that its coordinates generate. U is irreducible
/// modulo π and of degree f, and E is Eisenstein and of degree e. Both are exact.
///
/// It prints as a line with its field, and a line with its coordinates. If K has an `a` or a `pi` of its own, the new ones
/// are `b` and `rho`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtensionPoint<K> {
    pub(super) field: Presentation,
    pub(super) coordinates: Vec<ExtensionNumber<K>>,
}

/// The product of a coefficient and a power, or `None` for zero.
fn term(coefficient: &str, name: &str, exponent: i64) -> Option<String> {
    let power = if exponent == 1 { name.into() } else { format!("{name}^{exponent}") };
    match coefficient {
        "0" => None,
        _ if exponent == 0 => Some(coefficient.into()),
        "1" => Some(power),
        "-1" => Some(format!("-{power}")),
        sum if sum.contains(' ') => Some(format!("({sum})*{power}")),
        _ => Some(format!("{coefficient}*{power}")),
    }
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    let text = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
    if text.is_empty() { "0".into() } else { text }
}

/// A polynomial, by increasing powers.
pub(crate) fn polynomial(coefficients: &[String], name: &str) -> String {
    sum(coefficients.iter().zip(0..).filter_map(|(coefficient, power)| term(coefficient, name, power)))
}

/// A monic polynomial, by decreasing powers.
pub(crate) fn monic(lower: &[String], name: &str) -> String {
    let terms = lower.iter().map(String::as_str).chain(["1"]).zip(0..lower.len() as i64 + 1).collect::<Vec<_>>();
    sum(terms.iter().rev().filter_map(|&(coefficient, power)| term(coefficient, name, power)))
}

/// The integer that a text such as `3*7^2` stands for, if its power is low.
fn multiplied_out(text: &str) -> Option<String> {
    let (unit, power) = text.split_once('*')?;
    let (prime, exponent) = power.split_once('^').unwrap_or((power, "1"));
    let power = prime.parse::<u64>().ok()?.checked_pow(exponent.parse().ok()?)?;
    Some((unit.parse::<num_bigint::BigUint>().ok()? * power).to_string())
}

/// A ball without its error.
pub(super) fn centre(ball: &impl fmt::Display) -> String {
    let whole = format!("{ball:#}");
    let text = whole.rsplit_once(" + O(").map_or("0", |parts| parts.0);
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inside| !inside.contains('('));
    multiplied_out(text).unwrap_or_else(|| inside.unwrap_or(text).into())
}

impl<K> ExtensionPoint<K> {
    /// e, f and the multiplicity. A point of multiplicity 1 is proved to be near a solution, given the degree of the ideal.
    pub fn class(&self) -> ConjugateClass {
        self.field.class
    }

    /// U, as text in `a`; or `None` if f = 1.
    pub fn unramified_polynomial(&self) -> Option<String> {
        (self.class().residue_degree > 1).then(|| monic(&self.field.unramified, &self.field.names[0]))
    }

    /// E, as text in `pi` and `a`; or `None` if e = 1, and pi is the uniformizer of K. If p does not divide e, it is
    /// pi^e − c·π for a digit c.
    pub fn eisenstein_polynomial(&self) -> Option<String> {
        (self.class().ramification_index > 1).then(|| monic(&self.field.eisenstein, &self.field.names[1]))
    }

    /// One for each variable.
    pub fn coordinates(&self) -> &[ExtensionNumber<K>] {
        &self.coordinates
    }

    /// For a tame branch over a series field, the characteristic exponents of a coordinate: those of its Puiseux series in t
    /// at which the common denominator grows. Each is a numerator over e. Only the known terms count.
    pub fn characteristic_exponents(&self, variable: usize) -> Option<Vec<i64>> {
        let mut common = self.class().ramification_index as i64;
        let mut exponents = Vec::new();
        for &(exponent, _) in self.coordinates.get(variable)?.series.as_ref()? {
            if exponent % common != 0 {
                common = num_integer::gcd(common, exponent);
                exponents.push(exponent);
            }
        }
        Some(exponents)
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn numbers_mut(&mut self) -> impl Iterator<Item = &mut K> {
        self.coordinates.iter_mut().flat_map(|number| &mut number.coordinates)
    }

    /// The same with this multiplicity, and without the last coordinate, which stood for a linear form in the others.
    #[cfg(feature = "working-rings")]
    pub(crate) fn without_form(mut self, multiplicity: usize) -> Self {
        self.coordinates.pop();
        self.field.class.multiplicity = multiplicity;
        self
    }

    /// The significant digits of the worst coordinate that is no exact zero, in powers of π.
    #[cfg(feature = "working-rings")]
    pub(crate) fn digits(&self) -> i64 {
        let digits = |number: &ExtensionNumber<K>| Some(number.precision? - number.valuation.or(number.precision)?);
        self.coordinates.iter().filter_map(digits).min().unwrap_or(i64::MAX) / self.class().ramification_index as i64
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn map<L>(self, image: &dyn Fn(&[K]) -> Vec<L>) -> ExtensionPoint<L> {
        let mapped = |ExtensionNumber { coordinates, valuation, precision, series }| {
            let coordinates: Vec<K> = coordinates;
            ExtensionNumber { coordinates: image(&coordinates), valuation, precision, series }
        };
        ExtensionPoint { field: self.field, coordinates: self.coordinates.into_iter().map(mapped).collect() }
    }
}

impl<K: fmt::Display> ExtensionPoint<K> {
    /// A coordinate as text. Over a series field a tame one is a series in pi alone, and so a Puiseux series in t.
    pub fn coordinate_text(&self, variable: usize) -> Option<String> {
        let number = self.coordinates.get(variable)?;
        let Some(precision) = number.precision else { return Some("0".into()) };
        let [generator, uniformizer] = &self.field.names;
        let known = match &number.series {
            Some(series) => sum(series.iter().filter_map(|(exponent, digit)| term(digit, uniformizer, *exponent))),
            None => {
                let centres: Vec<String> = number.coordinates.iter().map(centre).collect();
                let parts = centres.chunks(self.class().residue_degree).map(|part| polynomial(part, generator));
                polynomial(&parts.collect::<Vec<_>>(), uniformizer)
            }
        };
        let error = format!("O({uniformizer}^{precision})");
        Some(if known == "0" { error } else { format!("{known} + {error}") })
    }
}

impl<K: fmt::Display> fmt::Display for ExtensionPoint<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ConjugateClass { residue_degree, ramification_index, multiplicity } = self.class();
        write!(f, "# multiplicity {multiplicity}, e = {ramification_index}, f = {residue_degree}")?;
        for relation in self.unramified_polynomial().into_iter().chain(self.eisenstein_polynomial()) {
            write!(f, ", {relation} = 0")?;
        }
        let texts: Vec<String> =
            (0..self.coordinates.len()).filter_map(|variable| self.coordinate_text(variable)).collect();
        write!(f, ":\n[{}]", texts.join(", "))
    }
}

/// All the solutions over the algebraic closure: one of each conjugate class. It prints as they do, one after another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Everywhere<K> {
    pub(crate) points: Vec<ExtensionPoint<K>>,
    pub(crate) certainty: Certainty,
}

impl<K> Everywhere<K> {
    /// The points by increasing degrees of their fields, and so those in Kⁿ first.
    pub fn points(&self) -> &[ExtensionPoint<K>] {
        &self.points
    }

    /// δ: the number of solutions, with their multiplicities.
    pub fn degree(&self) -> usize {
        self.points.iter().map(|point| point.class().degree() * point.class().multiplicity).sum()
    }

    /// How certain δ, the multiplicities and the exact zeros are.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    pub(crate) fn hide(&mut self, count: usize) {
        self.points.iter_mut().for_each(|point| drop(point.coordinates.drain(..count)));
    }
}

impl<K: fmt::Display> fmt::Display for Everywhere<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.points.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
    }
}
