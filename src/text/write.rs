//! Writing polynomials, systems and matrices. `{:#}` passes on to their numbers.

use core::fmt::{self, Display, Formatter};

use super::exact::characteristic;
use crate::ring::notation::write_power;
use crate::{Basis, CdvrElement, Matrix, Polynomial, Solution, System};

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

impl<K: CdvrElement> Polynomial<K> {
    /// The polynomial as text, in variables with these names. Any others are `x_k`, from k = 0.
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl Display {
        Named(self, names)
    }
}

impl<K: CdvrElement, S: AsRef<str>> Display for Named<'_, K, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.terms().len() == 0 {
            return f.write_str("0");
        }
        join(f, self.0.terms().enumerate(), " + ", |f, (position, (monomial, coefficient))| {
            let is_constant = monomial.iter().all(|&exponent| exponent == 0);
            if position > 0 || coefficient != K::ONE {
                f.write_str("(")?;
                Display::fmt(&coefficient, f)?;
                f.write_str(if is_constant { ")" } else { ")*" })?;
            } else if is_constant {
                f.write_str("1")?;
            }
            let powers = monomial.iter().enumerate().filter(|&(_, &exponent)| exponent > 0);
            join(f, powers, "*", |f, (index, &exponent)| match self.1.get(index) {
                Some(name) => write_power(f, &name.as_ref(), exponent as i32),
                None => write_power(f, &format_args!("x_{index}"), exponent as i32),
            })
        })
    }
}

impl<K: CdvrElement> Display for System<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n{}", self.variables.join(", "), characteristic::<K>())?;
        join(f, &self.polynomials, ",\n", |f, polynomial| polynomial.display(&self.variables).fmt(f))
    }
}

impl<K: CdvrElement> Display for Basis<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.as_system().fmt(f)
    }
}

impl<K: CdvrElement> Display for Matrix<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        let rows = self.entries().chunks(self.columns().max(1));
        join(f, rows, "; ", |f, row| join(f, row, ", ", |f, entry| Display::fmt(entry, f)))?;
        f.write_str("]")
    }
}

impl<K: CdvrElement> Display for Solution<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        join(f, self.coordinates(), ", ", |f, coordinate| Display::fmt(coordinate, f))?;
        f.write_str("]")
    }
}
