//! Writing polynomials, systems and matrices. `{:#}` passes on to their numbers.

use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};

use crate::element::EXACT;
use crate::element::entry::Entry;
use crate::exact::equations::Equations;
use crate::exact::matrix::ExactMatrix;
use crate::exact::notation::Notation;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::scalar::Scalar;
use crate::exact::system::ExactSystem;
use crate::groebner::basis::Basis;
use crate::linalg::matrix::Matrix;
use crate::poly::owned::Polynomial;
use crate::ring::notation::write_power;
use crate::solve::solution::Solution;
use crate::solve::valuations::Valuations;
use crate::system::System;
use crate::univariate::Univariate;

fn join<T>(
    f: &mut Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        f.write_str(if index == 0 { "" } else { separator })?;
        write(f, item)
    })
}

struct Named<'a, K, S>(&'a Polynomial<K>, &'a [S]);

impl<K: Entry> Polynomial<K> {
    /// The polynomial as text, in variables with these names. Any others are `x_k`, from k = 0.
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl Display {
        Named(self, names)
    }
}

impl<K: Entry, S: AsRef<str>> Display for Named<'_, K, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.terms().len() == 0 {
            return f.write_str("0");
        }
        join(f, self.0.terms().enumerate(), " + ", |f, (position, (monomial, coefficient))| {
            let is_constant = monomial.iter().all(|&exponent| exponent == 0);
            if position > 0 || !coefficient.is_plain_one() {
                f.write_str("(")?;
                Display::fmt(&coefficient, f)?;
                f.write_str(if is_constant { ")" } else { ")*" })?;
            } else if is_constant {
                f.write_str("1")?;
            }
            write_monomial(f, monomial, self.1)
        })
    }
}

impl<K: Entry> Display for System<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{}\n{}",
            self.variables.join(", "),
            K::characteristic_of(
                self.polynomials.iter().chain(&self.nonzero).flat_map(Polynomial::coefficients).next()
            )
        )?;
        write_relations(f, &self.polynomials, &self.nonzero, self.divisors, |f, polynomial| {
            polynomial.display(&self.variables).fmt(f)
        })
    }
}

impl<K: Entry> Display for Basis<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.as_system().fmt(f)
    }
}

impl<K: Entry> Display for Matrix<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_rows(f, self, |f, entry| Display::fmt(entry, f))
    }
}

impl<K: Entry> Display for Solution<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        join(f, self.coordinates(), ", ", |f, coordinate| Display::fmt(coordinate, f))?;
        f.write_str("]")
    }
}

fn write_relations<T>(
    f: &mut Formatter<'_>,
    equations: &[T],
    nonzero: &[T],
    divisors: usize,
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    let (nonzero, divisors) = nonzero.split_at(nonzero.len() - divisors);
    let kinds = [(equations, "", ""), (nonzero, "", " != 0"), (divisors, "1/(", ") != 0")];
    let relations = kinds.iter().flat_map(|kind| kind.0.iter().map(|polynomial| (kind.1, polynomial, kind.2)));
    join(f, relations, ",\n", |f, (before, polynomial, after)| {
        f.write_str(before)?;
        write(f, polynomial)?;
        f.write_str(after)
    })
}

fn write_monomial(f: &mut Formatter<'_>, monomial: &[u32], names: &[impl AsRef<str>]) -> fmt::Result {
    let powers = monomial.iter().enumerate().filter(|&(_, &exponent)| exponent > 0);
    join(f, powers, "*", |f, (index, &exponent)| match names.get(index) {
        Some(name) => write_power(f, &name.as_ref(), exponent as i32),
        None => write_power(f, &format_args!("x_{index}"), exponent as i32),
    })
}

impl<K: Entry> Display for Polynomial<K> {
    /// The variables are `x_0`, `x_1`, …; [`display`](Self::display) takes their names.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Named::<K, &str>(self, &[]).fmt(f)
    }
}

/// An exact number, in lowest terms if it is a fraction of modest size.
struct Exact<'a>(&'a Scalar, Notation);

impl Display for Exact<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.0.parts().0.abs() < 64).then(|| self.0.rational(self.1)).flatten() {
            Some((numerator, denominator)) if denominator == 1.into() => write!(f, "{numerator}"),
            Some((numerator, denominator)) => write!(f, "{numerator}/{denominator}"),
            None => self.0.write(f, self.1),
        }
    }
}

pub(super) fn write_exact(
    f: &mut Formatter<'_>,
    polynomial: &Polynomial<Scalar>,
    names: &[String],
    notation: Notation,
) -> fmt::Result {
    let mut signs = ["", "-"];
    for (monomial, coefficient) in polynomial.monomials().zip(polynomial.coefficients()) {
        let text = Exact(coefficient, notation).to_string();
        let size = text.strip_prefix('-').unwrap_or(&text);
        f.write_str(signs[text.len() - size.len()])?;
        match (monomial.iter().all(|&exponent| exponent == 0), size) {
            (true, _) => f.write_str(size)?,
            (false, "1") => {}
            (false, _) => write!(f, "{size}*")?,
        }
        write_monomial(f, monomial, names)?;
        signs = [" + ", " - "];
    }
    if signs[0].is_empty() { f.write_str("0") } else { Ok(()) }
}

/// Exact equations in msolve's format.
pub(super) struct ExactText<'a>(pub(super) &'a [String], pub(super) &'a Equations);

impl Display for ExactText<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(names, equations) = self;
        writeln!(f, "{}\n{}", names.join(", "), equations.notation.characteristic)?;
        write_relations(f, &equations.polynomials, &equations.nonzero, equations.divisors, |f, polynomial| {
            write_exact(f, polynomial, names, equations.notation)
        })
    }
}

impl Display for ExactSystem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        ExactText(&self.variables, &self.equations).fmt(f)
    }
}

impl Display for ExactPolynomial {
    /// The variables are `x_0`, `x_1`, …. A polynomial that holds an error shows that.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let variables = self.variables().max(1);
        match self.clone().expansion(variables) {
            Ok(expansion) => write_exact(f, &expansion.into_polynomial(variables), &[], Notation::PARAMETRIC),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}

impl Display for ExactMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_rows(f, &self.0, |f, entry| Exact(entry, Notation::PARAMETRIC).fmt(f))
    }
}

fn write_rows<T>(
    f: &mut Formatter<'_>,
    matrix: &Matrix<T>,
    write: fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    join(f, matrix.entries().chunks(matrix.columns().max(1)), "; ", |f, row| join(f, row, ", ", write))?;
    f.write_str("]")
}

impl<K: Entry> Display for Univariate<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients().iter().enumerate().rev().filter(|term| term.1.size_and_digits().0 != EXACT);
        let (exponents, coefficients) = terms.map(|(power, coefficient)| (power as u32, coefficient.clone())).unzip();
        Polynomial::from_parts(1, exponents, coefficients).display(&["x"]).fmt(f)
    }
}

impl Display for Valuations {
    /// A line such as `[1/2, -1, inf]: 3` for each vector.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        join(f, self.vectors(), "\n", |f, (vector, count)| {
            f.write_str("[")?;
            join(f, vector, ", ", |f, valuation| valuation.fmt(f))?;
            write!(f, "]: {count}")
        })
    }
}
