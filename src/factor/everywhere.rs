//! One solution of each conjugate class, at one precision.
//!
//! The classes are the irreducible factors of the polynomial of a separating form. A root of one, in its own field, gives
//! the coordinates through the rational univariate representation.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::extension::{Everywhere, ExtensionNumber, ExtensionPoint, Presentation, centre, polynomial};
use super::field_of_root::field_of_root;
use super::result::{ConjugateClass, Factor};
use super::two_steps::TwoSteps;
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Limit, Undecided};
use crate::exact::notation::Notation;
use crate::groebner::Attempt;
use crate::poly::dense::{Balls, Polynomials};
use crate::progress::Monitor;
use crate::ring::TruncatedRing;
use crate::solve::parametrization::Parametrization;

/// A solution in its field.
struct Located<K> {
    class: ConjugateClass,
    field: TwoSteps<K>,
    coordinates: Vec<Vec<K>>,
}

/// The root of a factor, or the solution at which the form has that value.
fn locate<K: CdvrElement>(
    factor: &Factor<K>,
    functions: Option<&Parametrization<K>>,
    monitor: Monitor<'_>,
) -> Result<Located<K>, Error> {
    Limit::ExtensionDegree.check(factor.class.degree())?;
    let (field, root) = field_of_root(&factor.coefficients, monitor)?;
    if field.height() != factor.class.ramification_index {
        return Err(Undecided::Factors.into());
    }
    let Some(functions) = functions else { return Ok(Located { class: factor.class, field, coordinates: vec![root] }) };
    let powers = field.powers(&root, factor.class.degree() - 1);
    let at_root =
        |function: &[K]| field.value(&Balls::RING.remainder(function.to_vec(), &factor.coefficients), 1, &powers);
    let numerators: Vec<_> = functions.numerators().iter().map(|numerator| at_root(numerator)).collect();
    let coordinates = field.quotients(&numerators, &at_root(functions.denominator()))?;
    Ok(Located { class: factor.class, field, coordinates })
}

impl<K: CdvrElement> Factor<K> {
    /// A root, in the field that it generates. It has the digits that those of the coefficients give it; for all e·N digits
    /// of an exact polynomial, use [`System::solve_everywhere`](crate::System::solve_everywhere).
    ///
    /// # Errors
    /// [`Error::Precision`], which an inseparable factor always gives, and [`Error::TooLarge`].
    pub fn root(&self) -> Result<ExtensionPoint<K>, Error> {
        crate::stack::with_room_and_options::<K, _>(crate::options::Options::new(), |options| {
            Ok(locate(self, None, options.monitor)?.written(K::capacity()))
        })
    }
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// The coordinates are cut to e times so many digits.
    pub(crate) fn everywhere(&self, digits: u32) -> Result<Everywhere<K>, Error> {
        let (found, functions) = if (self.variables, self.polynomials.len()) == (1, 1) {
            (self.factor(), None)
        } else {
            let both = |quotient: &crate::fglm::quotient::Quotient<'_, K>, certainty| {
                Ok((self.factor_form(quotient, certainty)?, self.parametrization_of(quotient, certainty)?))
            };
            match self.on_complete_quotient(both) {
                Ok((found, functions)) => (Ok(found), Some(functions)),
                Err(error) => (Err(error), None),
            }
        };
        let located = found.and_then(|found| {
            let each = found.factors.iter().map(|factor| locate(factor, functions.as_ref(), self.options.monitor));
            Ok((each.collect::<Result<Vec<_>, _>>()?, found.certainty()))
        });
        let (mut located, mut certainty) = match (located, self.lessons) {
            (Err(Error::Precision(_)), Some(lessons)) if lessons.has_wild_solution()? => {
                return Err(Error::Inseparable);
            }
            (result, _) => result?,
        };
        for variable in self.hidden..self.variables {
            if self.make_zeros(&mut located, variable)? {
                certainty = certainty.min(Certainty::Modular);
            }
        }
        Ok(Everywhere { points: located.iter().map(|point| point.written(digits)).collect(), certainty })
    }

    /// Makes exact zeros of a variable's blank values, if they are as many as the run modulo ℓ has zeros.
    fn make_zeros(&self, located: &mut [Located<K>], variable: usize) -> Result<bool, Error> {
        let Some(lessons) = self.lessons else { return Ok(false) };
        let is_blank = |point: &Located<K>| point.field.valuation(&point.coordinates[variable]).is_none();
        let is_inexact = |point: &Located<K>| !point.coordinates[variable].iter().all(K::is_exact_zero);
        if !located.iter().any(|point| is_blank(point) && is_inexact(point)) {
            return Ok(false);
        }
        let blanks =
            located.iter().filter(|point| is_blank(point)).map(|point| point.class.degree() * point.class.multiplicity);
        if blanks.sum::<usize>() != lessons.zeros(variable)? {
            return Ok(false);
        }
        for point in located.iter_mut().filter(|point| is_blank(point)) {
            point.coordinates[variable].fill(K::ZERO);
        }
        Ok(true)
    }
}

/// An exact coefficient, as the shorter of itself and minus its negative.
fn exact_text<K: CdvrElement>(coefficient: &K) -> String {
    let [plain, negated] = [*coefficient, -*coefficient].map(|ball| centre(&ball));
    let is_shorter = negated.len() + 1 < plain.len() && !negated.contains(' ') && !negated.starts_with('-');
    if is_shorter { format!("-{negated}") } else { plain }
}

impl<K: CdvrElement> Located<K> {
    fn written(&self, digits: u32) -> ExtensionPoint<K> {
        let notation = Notation::of::<K>();
        let generator = if notation.has_generator() { "b" } else { "a" };
        let uniformizer = match notation.uniformizer_name() {
            _ if self.field.height() == 1 => format!("{}", K::Ring::uniformizer_kind()),
            Some("pi") => "rho".into(),
            _ => "pi".into(),
        };
        let texts = |balls: &[K]| balls.iter().map(exact_text).collect::<Vec<_>>();
        let eisenstein =
            self.field.outer.chunks(self.field.width()).map(|part| polynomial(&texts(part), generator)).collect();
        let field = Presentation {
            class: self.class,
            names: [generator.into(), uniformizer],
            unramified: self.field.inner.iter().map(centre).collect(),
            eisenstein,
        };
        let is_puiseux = notation.is_series() && K::from(self.field.height()).is_nonzero();
        let number = |element: &Vec<K>| {
            let valuation = self.field.valuation(element);
            let mut precision = self.field.least(element, K::ceiling);
            if precision == i64::from(EXACT) {
                return ExtensionNumber { coordinates: element.clone(), valuation, precision: None, series: None };
            }
            if let Some(valuation) = valuation {
                precision = precision.min(valuation + self.field.height() as i64 * i64::from(digits));
            }
            let coordinates = self.field.with_precision(element, precision);
            let series = if is_puiseux { self.series(&coordinates, precision, generator) } else { None };
            ExtensionNumber { coordinates, valuation, precision: Some(precision), series }
        };
        ExtensionPoint { field, coordinates: self.coordinates.iter().map(number).collect() }
    }

    /// The terms of an element of a field in which pi^e = c·t. There piʲ·tᵏ is pi^(j + e·k)/cᵏ.
    fn series(&self, element: &[K], precision: i64, generator: &str) -> Option<Vec<(i64, String)>> {
        let height = self.field.height() as i64;
        let width = self.field.width();
        let constant: Vec<K> = self.field.outer[..width].iter().map(|term| -term.shifted(-1)).collect();
        let residues = TwoSteps { inner: self.field.inner.clone(), outer: constant.clone() };
        let one = residues.element(&[K::one()]);
        let inverse = residues.quotients(core::slice::from_ref(&one), &constant).ok()?.remove(0);

        let first = self.field.least(element, K::floor);
        let mut level = 0;
        let mut factor = one;
        let mut terms = Vec::new();
        for exponent in first..precision {
            let wanted = exponent.div_euclid(height);
            if constant[0] == K::one() && width == 1 {
                level = wanted;
            }
            while level != wanted {
                factor = residues.product(&factor, if level < wanted { &inverse } else { &constant });
                level += (wanted - level).signum();
            }
            let part = &element[exponent.rem_euclid(height) as usize * width..][..width];
            let digit_of = |ball: &K| match usize::try_from(wanted - i64::from(ball.floor())) {
                Ok(place) => ball.digits().nth(place).map(K::from_residue),
                Err(_) => Some(K::ZERO),
            };
            let digit = residues.product(&part.iter().map(digit_of).collect::<Option<Vec<K>>>()?, &factor);
            // Over Q a digit may outgrow its type.
            digit.iter().all(|term| term.ceiling() > 0).then_some(())?;
            let text =
                polynomial(&digit.iter().map(|term| centre(&term.with_precision(1))).collect::<Vec<_>>(), generator);
            if text != "0" {
                terms.push((exponent, text));
            }
        }
        Some(terms)
    }
}
