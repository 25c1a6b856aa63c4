//! The square-free parts of an exact polynomial in one variable, computed exactly.
//!
//! Over Q they are read from their images modulo ℓ, and checked by division. Over F_q(t), which is not perfect, they come
//! from Euclid's algorithm with both derivatives: a monic irreducible polynomial is no p-th power, so its derivative by
//! x or that by t is not zero. F_q((t)) is separable over F_q(t), so a part stays square-free there.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::field::{Element, ModularField};
use crate::exact::equations::Equations;
use crate::exact::integral::Term;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::poly::dense::finite::tame_parts;
use crate::poly::dense::{Coefficients, Factoring, Fractions, Polynomials};
use crate::poly::owned::Polynomial;
use crate::ring::power;
use crate::ring::residue::tower::WordField;

/// The highest power of t that Euclid's algorithm is started on.
const GREATEST_HEIGHT: u32 = 1 << 12;

/// The factor g(x^`stride`)^`multiplicity` of a polynomial, where g is separable and g(x^`stride`) is square-free.
pub(crate) struct Part {
    /// g alone.
    pub(crate) equation: Equations,
    pub(crate) stride: usize,
    pub(crate) multiplicity: usize,
}

impl Part {
    pub(crate) fn new(notation: Notation, coefficients: Vec<Scalar>, stride: usize, multiplicity: usize) -> Self {
        let terms = coefficients.into_iter().enumerate().rev().filter(|(_, scalar)| !scalar.is_zero());
        let (exponents, scalars) = terms.map(|(exponent, scalar)| (exponent as u32, scalar)).unzip();
        Self {
            equation: Equations::new(notation, 1, vec![Polynomial::from_parts(1, exponents, scalars)]),
            stride,
            multiplicity,
        }
    }
}

fn dense<T>(polynomial: &Polynomial<Scalar>, image: impl Fn(&Scalar) -> Option<T>) -> Option<Vec<T>> {
    polynomial.dense(Scalar::zero()).iter().map(image).collect()
}

/// The parts of a rational polynomial with this image, if the repeated ones have short coefficients.
pub(super) fn over_q(equations: &Equations, field: &ModularField, image: &[Element]) -> Option<Vec<Part>> {
    let notation = equations.notation;
    (equations.height() <= GREATEST_HEIGHT).then_some(())?;
    let mut rest = dense(&equations.polynomials[0], |scalar| scalar.rational(notation))?;
    let scalars = |fractions: Vec<(BigInt, BigInt)>| {
        let scalar =
            |(integer, denominator)| Scalar::from_terms(notation, 0, vec![Term { t: 0, a: 0, integer }], denominator);
        fractions.into_iter().map(scalar).collect()
    };
    let mut parts = Vec::new();
    for (factor, multiplicity) in field.square_free_parts(image).into_iter().filter(|part| part.1 > 1) {
        let factor = factor.iter().map(|&element| field.short_fraction(element)).collect::<Option<Vec<_>>>()?;
        for _ in 0..multiplicity {
            let (quotient, remainder) = Fractions.divide(rest, &factor);
            rest = remainder.is_empty().then_some(quotient)?;
        }
        parts.push(Part::new(notation, scalars(factor), 1, multiplicity));
    }
    parts.extend((rest.len() > 1).then(|| Part::new(notation, scalars(rest), 1, 1)));
    Some(parts)
}

/// F_q(t). An element is a numerator and a monic denominator, in lowest terms.
struct RationalFunctions {
    constants: WordField,
    notation: Notation,
}

type Function = (Vec<u64>, Vec<u64>);

impl Coefficients for RationalFunctions {
    type Element = Function;

    fn integer(&self, integer: u64) -> Function {
        (self.constants.trimmed(vec![self.constants.integer(integer)]), vec![1])
    }

    fn subtract(&self, left: &Function, right: &Function) -> Function {
        let ring = &self.constants;
        if left.1 == right.1 {
            return self.lowest_terms(ring.difference(left.0.clone(), &right.0), left.1.clone());
        }
        self.lowest_terms(
            ring.difference(ring.product(&left.0, &right.1), &ring.product(&right.0, &left.1)),
            ring.product(&left.1, &right.1),
        )
    }

    fn multiply(&self, left: &Function, right: &Function) -> Function {
        self.lowest_terms(self.constants.product(&left.0, &right.0), self.constants.product(&left.1, &right.1))
    }

    fn invert(&self, unit: &Function) -> Function {
        self.lowest_terms(unit.1.clone(), unit.0.clone())
    }
}

impl RationalFunctions {
    fn of(notation: Notation) -> Self {
        Self { constants: WordField::new(notation.characteristic, notation.minimal_polynomial), notation }
    }
    fn lowest_terms(&self, numerator: Vec<u64>, denominator: Vec<u64>) -> Function {
        let ring = &self.constants;
        let common = ring.scaled(ring.gcd(numerator.clone(), denominator.clone()), &denominator[denominator.len() - 1]);
        (ring.divide(numerator, &common).0, ring.divide(denominator, &common).0)
    }

    fn function(&self, scalar: &Scalar) -> Function {
        let (shift, numerator, denominator) = scalar.parts();
        let prime = self.notation.characteristic;
        let polynomial = |terms: &[Term], shift: i64| {
            let place = |term: &Term| term.t as usize + shift.max(0) as usize;
            let mut coefficients = vec![0; terms.last().map_or(0, |term| place(term) + 1)];
            terms.iter().for_each(|term| {
                coefficients[place(term)] +=
                    crate::element::bigint::remainder(&term.integer, prime) * prime.pow(term.a as u32)
            });
            coefficients
        };
        self.lowest_terms(polynomial(numerator, shift), polynomial(denominator, -shift))
    }

    fn scalar(&self, (numerator, denominator): &Function) -> Scalar {
        let terms = |polynomial: &[u64]| {
            let digits = polynomial
                .iter()
                .zip(0..)
                .flat_map(|(&element, t)| self.constants.digits(element, 0).into_iter().map(move |digit| (t, digit)));
            digits.map(|(t, (a, digit))| Term { t, a, integer: digit.into() }).collect()
        };
        Scalar::quotient(self.notation, terms(numerator), terms(denominator))
    }

    fn derivative_by_t(&self, polynomial: &[Function]) -> Vec<Function> {
        let ring = &self.constants;
        let derivative = |(above, below): &Function| {
            let numerator = ring.difference(
                ring.product(&ring.derivative(above), below),
                &ring.product(above, &ring.derivative(below)),
            );
            self.lowest_terms(numerator, ring.product(below, below))
        };
        self.trimmed(polynomial.iter().map(derivative).collect())
    }

    /// The p-th root of a polynomial whose two derivatives are zero. That of a constant is its power q/p.
    fn root(&self, polynomial: &[Function]) -> Vec<Function> {
        let prime = self.notation.characteristic;
        let ring = &self.constants;
        let constant_root =
            |&constant: &u64| power(constant, ring.size / prime, 1, |&left, &right| ring.multiply(left, right));
        let root = |terms: &[u64]| terms.iter().step_by(prime as usize).map(constant_root).collect();
        polynomial.iter().step_by(prime as usize).map(|(above, below)| (root(above), root(below))).collect()
    }

    /// Adds the parts of a monic polynomial that stands to this power.
    fn split(&self, monic: Vec<Function>, exponent: usize, parts: &mut Vec<Part>) {
        let repeated = self.gcd(self.gcd(monic.clone(), self.derivative(&monic)), self.derivative_by_t(&monic));
        let (tame, repeated) = tame_parts(self, monic, repeated);
        for (part, round) in tame {
            self.split_by_stride(part, exponent * round, parts);
        }
        if repeated.len() > 1 {
            self.split(self.root(&repeated), exponent * self.notation.characteristic as usize, parts);
        }
    }

    /// In a square-free polynomial, the factors that divide the derivative are those in xᵖ.
    fn split_by_stride(&self, mut square_free: Vec<Function>, multiplicity: usize, parts: &mut Vec<Part>) {
        let prime = self.notation.characteristic as usize;
        let mut stride = 1;
        while square_free.len() > 1 {
            let inseparable = self.gcd(square_free.clone(), self.derivative(&square_free));
            let separable = self.divide(square_free, &inseparable).0;
            if separable.len() > 1 {
                parts.push(Part::new(
                    self.notation,
                    separable.iter().map(|function| self.scalar(function)).collect(),
                    stride,
                    multiplicity,
                ));
            }
            square_free = inseparable.into_iter().step_by(prime).collect();
            stride = stride.saturating_mul(prime);
        }
    }
}

/// The parts of a polynomial over F_q(t), unless its powers of t are very high.
pub(crate) fn over_rational_functions(equations: &Equations) -> Option<Vec<Part>> {
    let notation = equations.notation;
    (equations.height() <= GREATEST_HEIGHT).then_some(())?;
    let field = RationalFunctions::of(notation);
    let polynomial = dense(&equations.polynomials[0], |scalar| Some(field.function(scalar)))?;
    let mut parts = Vec::new();
    field.split(field.monic(polynomial), 1, &mut parts);
    Some(parts)
}

/// The product of the separable parts over F_q(t), each taken once.
pub(crate) fn separable_product(notation: Notation, parts: &[Part]) -> Polynomial<Scalar> {
    let field = RationalFunctions::of(notation);
    let separable = parts.iter().filter(|part| part.stride == 1);
    let factors =
        separable.filter_map(|part| dense(&part.equation.polynomials[0], |scalar| Some(field.function(scalar))));
    let product = factors.fold(vec![field.integer(1)], |product, factor| field.product(&product, &factor));
    Part::new(notation, product.iter().map(|function| field.scalar(function)).collect(), 1, 1)
        .equation
        .polynomials
        .remove(0)
}

/// A guess for a series with so many digits: Padé's approximant with half of them above the line and half below.
pub(crate) fn simplest_function(notation: Notation, series: &Scalar, digits: u32) -> Scalar {
    let field = RationalFunctions::of(notation);
    let shift = series.parts().0;
    let ring = &field.constants;
    let unit = Scalar::from_terms(notation, 0, series.parts().1.to_vec(), 1.into());
    let modulus = [vec![0; digits as usize], vec![1]].concat();
    // Each remainder is its cofactor times the unit.
    let mut earlier = (modulus, Vec::new());
    let mut later = (field.function(&unit).0, vec![1]);
    while later.0.len() > digits.div_ceil(2) as usize {
        let (quotient, remainder) = ring.divide(earlier.0, &later.0);
        let cofactor = ring.difference(earlier.1, &ring.product(&quotient, &later.1));
        earlier = later;
        later = (remainder, cofactor);
    }
    if later.0.is_empty() || shift.unsigned_abs() > GREATEST_HEIGHT.into() {
        return Scalar::zero();
    }
    let [above, below] =
        [(later.0, shift), (later.1, -shift)].map(|(terms, places)| [vec![0; places.max(0) as usize], terms].concat());
    field.scalar(&field.lowest_terms(above, below))
}
