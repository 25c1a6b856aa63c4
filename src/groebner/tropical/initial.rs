//! The initial ideal of an exact ideal, and whether its weights are on the tropical variety.
//!
//! The homogenised grevlex basis generates the homogenised ideal. The terms of least size of its tropical basis, in which
//! the new variable weighs 0, generate its initial ideal. Setting that variable to 1 gives the one that was asked for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Extent, Start, with_known_series};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::f4::over_field::basis;
use crate::groebner::{Attempt, tate};
use crate::options::Options;
use crate::poly::dense::Residues;
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;
use crate::poly::tropical::Tropical;
use crate::ring::ResidueField;
use crate::ring::residue::sealed::{Form, Residue as _};
use crate::ring::residue::wide_characteristic;
use crate::thresholds::SPARSE_INITIAL_RATIO;
use crate::word::from_words;

/// The initial ideal in_w(I): what the terms of least v(c) + w·α of all the polynomials of I generate over the residue
/// field. It prints as a system over that field. See [`System::initial_ideal`](crate::System::initial_ideal).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InitialIdeal<K> {
    variables: Vec<String>,
    polynomials: Vec<Polynomial<K>>,
    /// The coefficients as the residue field writes them, and its characteristic.
    digits: Vec<Polynomial<String>>,
    characteristic: String,
    has_monomial: bool,
    certainty: Certainty,
}

impl<K> InitialIdeal<K> {
    /// The reduced grevlex basis. Each coefficient is a residue, as a ball of one digit.
    pub fn polynomials(&self) -> &[Polynomial<K>] {
        &self.polynomials
    }

    /// Whether the ideal holds no monomial. That is so just if some solution over the algebraic closure has the weights for
    /// the valuations of its coordinates.
    pub fn is_on_tropical_variety(&self) -> bool {
        !self.has_monomial
    }

    /// How certain the ideal is.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    pub(crate) fn named(self, variables: &[String]) -> Self {
        Self { variables: variables.into(), ..self }
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn map<L>(self, image: impl FnOnce(Vec<Polynomial<K>>) -> Vec<Polynomial<L>>) -> InitialIdeal<L> {
        let Self { variables, polynomials, digits, characteristic, has_monomial, certainty } = self;
        InitialIdeal { variables, polynomials: image(polynomials), digits, characteristic, has_monomial, certainty }
    }
}

impl<K> fmt::Display for InitialIdeal<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(monomial, digit): (&[u32], String)| {
            let powers = self.variables.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            let powers =
                powers.map(|(name, &exponent)| if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") });
            Some(digit)
                .filter(|digit| digit != "1" || degree(monomial) == 0)
                .into_iter()
                .chain(powers)
                .collect::<Vec<_>>()
                .join("*")
        };
        let polynomials: Vec<_> =
            self.digits.iter().map(|polynomial| polynomial.terms().map(term).collect::<Vec<_>>().join(" + ")).collect();
        write!(f, "{}\n{}\n{}", self.variables.join(", "), self.characteristic, polynomials.join(",\n"))
    }
}

/// The polynomial whose monomials are the images of these, which have to differ.
fn moved<T: Clone>(
    polynomial: &Polynomial<T>,
    variables: usize,
    image: impl FnMut(&[u32]) -> Vec<u32>,
) -> Polynomial<T> {
    Polynomial::from_parts(
        variables,
        polynomial.monomials().flat_map(image).collect(),
        polynomial.coefficients().to_vec(),
    )
}

/// The terms of least size of a monic polynomial, each with the first digit of its coefficient.
fn initial_form<K: CdvrElement>(
    polynomial: &Polynomial<K>,
    order: Tropical<'_>,
) -> Result<Polynomial<Residue<K>>, Error> {
    let least = order.size(polynomial.leader(), 0);
    let terms = polynomial.terms().filter(|(monomial, ball)| order.size(monomial, ball.floor()) <= least);
    let digits = terms
        .clone()
        .map(|(_, ball)| ball.unit_part()?.residue())
        .collect::<Option<_>>()
        .ok_or(Undecided::Valuation)?;
    Ok(Polynomial::from_parts(polynomial.variables(), terms.flat_map(|term| term.0).copied().collect(), digits))
}

/// Whether a homogeneous ideal holds a monomial, and so becomes 1 when it is saturated by each variable.
///
/// A grevlex basis, divided by the powers of the last variable, is one of the saturation by that. Rotating the variables
/// brings each to the end in turn.
fn has_monomial<F: ResidueField>(
    mut ideal: Vec<Polynomial<F>>,
    variables: usize,
    options: Options<'_>,
) -> Result<bool, Error> {
    let is_monomial = |polynomial: &Polynomial<F>| polynomial.coefficients().len() == 1;
    for _ in 0..variables {
        if ideal.iter().any(is_monomial) {
            break;
        }
        let divided = |polynomial: &Polynomial<F>| {
            let common = polynomial.leader()[variables - 1];
            moved(polynomial, variables, |monomial| {
                [&[monomial[variables - 1] - common], &monomial[..variables - 1]].concat()
            })
        };
        ideal = basis(&Residues::FIELD, &ideal, options)?.iter().map(divided).collect();
    }
    Ok(ideal.iter().any(is_monomial))
}

/// Whether the generators have few of the monomials that their degrees allow.
fn is_sparse<K>(start: &Start<K>) -> bool {
    let monomials = |degree: u32| {
        (1..start.variables).fold(1usize, |count, step| count.saturating_mul(degree as usize + step) / step)
    };
    let terms: usize = start.generators.iter().map(|generator| generator.coefficients().len()).sum();
    let dense = start.generators.iter().map(|generator| monomials(generator.degree())).fold(0, usize::saturating_add);
    terms.saturating_mul(SPARSE_INITIAL_RATIO) <= dense
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// Generators of a homogeneous ideal's initial one, by Buchberger's algorithm or by the walk, whose matrices are dense.
    fn initial_forms(
        &self,
        start: &Start<K>,
        order: Tropical<'_>,
        is_finite: bool,
    ) -> Result<Vec<Polynomial<Residue<K>>>, Error> {
        let has_integers = order.denominator == 1;
        let by_buchberger = || tate::initial_forms(&start.generators, &start.series, order.numerators, self.options);
        let tropical = match start.unit_ideal() {
            Some(basis) => basis,
            None if has_integers && !is_finite && is_sparse(start) => return by_buchberger(),
            None => match start.walk(order, Extent::Leaders, self.is_hasty(), self.options) {
                Err(Error::TooLarge(_) | Error::OverBudget { .. }) if has_integers => return by_buchberger(),
                walked => walked.map_err(with_known_series)?.1,
            },
        };
        tropical.iter().map(|polynomial| initial_form(polynomial, order)).collect()
    }

    pub(crate) fn initial_ideal(&self, weights: Tropical<'_>) -> Result<InitialIdeal<K>, Error> {
        self.lessons.ok_or(Error::NotExact)?;
        let affine = self.grevlex_start()?;
        let (variables, certainty) = (affine.variables, affine.certainty);
        let extra = usize::from(!affine.generators.iter().all(Polynomial::is_homogeneous));
        Limit::Variables.check(variables + extra)?;
        let homogeneous = match extra {
            0 => affine.generators,
            _ => affine.generators.iter().map(Polynomial::homogenised).collect(),
        };
        let start = Start::of_basis(variables + extra, homogeneous, certainty)?;
        let numerators = [weights.numerators, &[0][..extra]].concat();
        let forms = self.initial_forms(&start, weights.with_numerators(&numerators), affine.degree.is_some())?;
        let visible: Vec<usize> = (0..variables).collect();
        let reduced = basis(
            &Residues::FIELD,
            &forms.iter().map(|form| form.in_variables(&visible)).collect::<Vec<_>>(),
            self.options,
        )?;
        let written =
            |digit: &Residue<K>| if digit.form() == Form::Plain { format!("{digit}") } else { format!("({digit})") };
        Ok(InitialIdeal {
            variables: Vec::new(),
            polynomials: reduced
                .iter()
                .map(|polynomial| polynomial.map(|&digit| K::from_residue(digit).with_precision(1)))
                .collect(),
            digits: reduced.iter().map(|polynomial| polynomial.map(written)).collect(),
            characteristic: format!("{}", from_words(wide_characteristic::<Residue<K>>().as_words())),
            has_monomial: has_monomial(forms, variables + extra, self.options)?,
            certainty,
        })
    }
}
