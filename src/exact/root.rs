//! Exact polynomials that are powers of others.

use alloc::vec;
use alloc::vec::Vec;

use num_integer::Integer;

use super::arithmetic::Arithmetic;
use super::expansion::Expansion;
use super::notation::Notation;
use super::scalar::Scalar;
use crate::poly::owned::Polynomial;

/// The work that one root may take: some hundredths of a second.
const ROOT_WORK: u64 = 30_000_000;

/// In characteristic p, the p-th root of a polynomial that is not constant, and p.
pub(crate) fn frobenius_root(polynomial: &Polynomial<Scalar>, notation: Notation) -> Option<(Polynomial<Scalar>, u32)> {
    let prime = u32::try_from(notation.characteristic).ok().filter(|&prime| prime > 0)?;
    if polynomial.degree() == 0 || polynomial.exponents().iter().any(|exponent| exponent % prime != 0) {
        return None;
    }
    let exponents = polynomial.exponents().iter().map(|exponent| exponent / prime).collect();
    let coefficients =
        polynomial.coefficients().iter().map(|scalar| scalar.frobenius_root(prime.into())).collect::<Option<_>>()?;
    Some((Polynomial::from_parts(polynomial.variables(), exponents, coefficients), prime))
}

/// A multiple of the exponent of any root: the least and the greatest degree in each variable are.
pub(crate) fn exponent_bound(polynomial: &Polynomial<Scalar>) -> u32 {
    let mut common = polynomial.degree();
    for variable in 0..polynomial.variables() {
        let exponents = polynomial.monomials().map(|monomial| monomial[variable]);
        for extreme in [exponents.clone().min(), exponents.max()] {
            common = common.gcd(&extreme.unwrap_or(0));
        }
    }
    common
}

/// A polynomial g and an exponent k > 1, prime to the characteristic, such that the given one is a number times g^k.
/// `None` if there is none, or if it is too much work to find.
pub(crate) fn tame_root(polynomial: &Polynomial<Scalar>, notation: Notation) -> Option<(Polynomial<Scalar>, u32)> {
    let mut arithmetic = Arithmetic::with_allowance(notation, ROOT_WORK);
    let whole = Expansion::of(polynomial);
    let bound = exponent_bound(polynomial);
    let is_tame =
        |exponent: u32| notation.characteristic == 0 || !u64::from(exponent).is_multiple_of(notation.characteristic);
    let mut exponents = (2..=bound).filter(|&exponent| bound.is_multiple_of(exponent) && is_tame(exponent));
    exponents.find_map(|exponent| {
        let root = [End::Highest, End::Lowest].into_iter().find_map(|end| arithmetic.root(&whole, exponent, end))?;
        Some((root.into_polynomial(polynomial.variables()), exponent))
    })
}

/// The end of a polynomial, in lex order, from which its root is found.
#[derive(Clone, Copy)]
enum End {
    Highest,
    Lowest,
}

impl End {
    fn of(self, expansion: &Expansion) -> Option<(&[u32], &Scalar)> {
        match self {
            Self::Highest => expansion.terms().next_back(),
            Self::Lowest => expansion.terms().next(),
        }
    }
}

impl Arithmetic {
    /// Let f start with c·m^k, and g with m. If f − c·g^k starts with d·m^(k−1)·n, the next term of g is d·n/(k·c).
    ///
    /// A quotient of sums is never reduced, and would swell. So c has to be a single term.
    fn root(&mut self, whole: &Expansion, exponent: u32, end: End) -> Option<Expansion> {
        let (first, scale) = end.of(whole).filter(|term| term.1.is_term())?;
        if first.iter().any(|power| power % exponent != 0) {
            return None;
        }
        let start: Vec<u32> = first.iter().map(|power| power / exponent).collect();
        let constant = |scalar: Scalar| Expansion::term(vec![0; first.len()], scalar);
        let slope = self.multiply_scalars(scale, &self.integer(exponent.into())).ok()?;
        let inverse_slope = self.invert_scalar(slope).ok()?;

        let mut root = Expansion::term(start.clone(), Scalar::one());
        // Hardly any power has fewer terms than its root.
        for _ in whole.terms() {
            let power = self.power(root.clone(), exponent.into(), constant(Scalar::one())).ok()?;
            let mut rest = self.multiply(&power, &constant(scale.clone())).ok()?;
            rest.negate();
            self.add(&mut rest, whole.clone()).ok()?;
            let Some((monomial, coefficient)) = end.of(&rest) else { return Some(root) };
            let quotient = monomial.iter().zip(&start).map(|(power, own)| power.checked_sub(own * (exponent - 1)));
            let term = Expansion::term(
                quotient.collect::<Option<_>>()?,
                self.multiply_scalars(coefficient, &inverse_slope).ok()?,
            );
            self.add(&mut root, term).ok()?;
        }
        None
    }
}
