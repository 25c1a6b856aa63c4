//! Factors over Q and over its finite extensions.
//!
//! Over Q, a polynomial is factored modulo a prime that is above the coefficients of any factor, and products of those
//! factors are tried. Over an extension L, a square-free f makes L[x]/(f) a product of fields. The minimal polynomial over
//! Q of a generator of that algebra has one irreducible factor for each, which is Trager's method.

use alloc::vec;
use alloc::vec::Vec;

use crypto_bigint::U1024;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::finite::{Factors, tame_parts};
use super::fractions::{from_fraction, lowest_terms, to_fraction};
use super::large::field_of;
use super::{Coefficients, Finite, Fractions, Polynomials, Residues, Span, Tower};
use crate::kernel::Limbs;
use crate::ring::ResidueField;
use crate::word::{from_words, to_words};

/// The primes 2^k − c that are used, by k and c.
const PRIMES: [(u32, u32); 4] = [(127, 1), (255, 19), (521, 1), (1024, 105)];
/// The products of modular factors, and the random elements, that are tried.
const MOST_PRODUCTS: usize = 1 << 16;
const MOST_GENERATORS: usize = 32;

type Fraction = (BigInt, BigInt);

/// The monic irreducible factors, with their exponents. `None` if a number is too long, or the factors too many.
pub(super) fn factors<F: ResidueField>(field: &Tower<F>, polynomial: &[Vec<F>]) -> Option<Factors<Vec<F>>> {
    let is_sound = |polynomial: &[Vec<F>]| polynomial.iter().flatten().all(|term| Residues::FIELD.is_sound(term));
    is_sound(polynomial).then_some(())?;
    let monic = field.monic(polynomial.to_vec());
    let repeated = field.gcd(monic.clone(), field.derivative(&monic));
    is_sound(&repeated).then_some(())?;
    let mut factors = Vec::new();
    for (part, exponent) in tame_parts(field, monic.clone(), repeated).0 {
        factors.extend(of_square_free(field, part)?.into_iter().map(|factor| (factor, exponent)));
    }
    // An overflow on the way would show here.
    let mut product = vec![field.integer(1)];
    for (factor, exponent) in &factors {
        (0..*exponent).for_each(|_| product = field.product(&product, factor));
    }
    (is_sound(&product) && product == monic).then_some(factors)
}

fn of_square_free<F: ResidueField>(field: &Tower<F>, polynomial: Vec<Vec<F>>) -> Option<Vec<Vec<Vec<F>>>> {
    if polynomial.len() == 2 {
        return Some(vec![polynomial]);
    }
    let dimension = field.dimension * (polynomial.len() - 1);
    let mut rng = SplitMix64::seed_from_u64(0);
    let mut generator = vec![field.zero(), field.integer(1)];
    for _ in 0..MOST_GENERATORS {
        let times_generator = |power: &Vec<Vec<F>>| field.product_modulo(power, &generator, &polynomial);
        let minimal = minimal_polynomial(vec![field.integer(1)], times_generator, |power| power.concat(), dimension);
        if minimal.len() <= dimension {
            generator[0] = field.random(&mut rng);
            continue;
        }
        let mut factors = Vec::new();
        for norm in over_q(minimal.iter().map(to_fraction).collect::<Option<_>>()?)? {
            let mut value = Vec::new();
            for coefficient in norm.iter().rev() {
                value = field.sum(times_generator(&value), &[field.embed(vec![from_fraction(coefficient)?])]);
            }
            let factor = field.monic(field.gcd(polynomial.clone(), value));
            (field.dimension * (factor.len() - 1) == norm.len() - 1).then_some(())?;
            factors.push(factor);
        }
        return Some(factors);
    }
    None
}

/// That of an element of an algebra over `F`, given 1, the product by the element, and the coordinates.
pub(crate) fn minimal_polynomial<F: ResidueField, T>(
    one: T,
    times_element: impl Fn(&T) -> T,
    coordinates: impl Fn(&T) -> Vec<F>,
    dimension: usize,
) -> Vec<F> {
    let mut span = Span::new(&Residues::FIELD);
    let mut power = one;
    for _ in 0..=dimension {
        let mut vector = coordinates(&power);
        vector.resize(dimension, F::ZERO);
        if let Some(multipliers) = span.insert(vector) {
            let mut lower = Residues::FIELD.negated(&span.coefficients(multipliers));
            lower.resize(span.rank(), F::ZERO);
            return [lower, vec![F::ONE]].concat();
        }
        power = times_element(&power);
    }
    // Only an overflow leaves more vectors independent than there are coordinates.
    Vec::new()
}

/// The factors of a monic square-free polynomial.
fn over_q(mut rest: Vec<Fraction>) -> Option<Vec<Vec<Fraction>>> {
    let common = rest.iter().fold(BigInt::one(), |common, fraction| common.lcm(&fraction.1));
    let integers: Vec<BigInt> = rest.iter().map(|fraction| &common / &fraction.1 * &fraction.0).collect();
    // By Mignotte's bound, `common` times a monic factor has smaller coefficients than this.
    let bound = integers.iter().map(BigInt::abs).sum::<BigInt>() << rest.len();
    let primes = PRIMES.iter().map(|&(bits, offset)| (BigInt::one() << bits) - offset);
    let prime = primes.into_iter().find(|prime| *prime > bound)?;
    let wide = |integer: &BigInt| U1024::from_low_words(&to_words(integer.magnitude()));
    let images: Vec<U1024> = integers.iter().map(|integer| wide(&integer.mod_floor(&prime))).collect();
    let mut modular = Vec::new();
    for (factor, exponent) in field_of(&wide(&prime)).factors(&images) {
        let factor: Vec<BigInt> = factor.iter().map(|term| from_words(term.words()).into()).collect();
        modular.extend(core::iter::repeat_n(factor, exponent));
    }

    let mut factors = Vec::new();
    let mut chosen = vec![0];
    for _ in 0..MOST_PRODUCTS {
        if 2 * chosen.len() > modular.len() {
            factors.push(rest);
            return Some(factors);
        }
        let product =
            chosen.iter().fold(vec![common.clone()], |product, &index| multiply(&product, &modular[index], &prime));
        let balanced =
            |term: BigInt| lowest_terms(if &term * 2 > prime { term - &prime } else { term }, common.clone());
        let candidate: Vec<Fraction> = product.into_iter().map(balanced).collect();
        let is_short = candidate.iter().all(|term| term.0.abs() * 2 <= bound);
        match is_short.then(|| Fractions.divide(rest.clone(), &candidate)) {
            Some((quotient, remainder)) if remainder.is_empty() => {
                rest = quotient;
                factors.push(candidate);
                chosen.iter().rev().for_each(|&index| drop(modular.remove(index)));
                chosen = (0..chosen.len()).collect();
            }
            _ => next_subset(&mut chosen, modular.len()),
        }
    }
    None
}

fn multiply(left: &[BigInt], right: &[BigInt], prime: &BigInt) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; left.len() + right.len() - 1];
    for (shift, factor) in left.iter().enumerate() {
        product[shift..].iter_mut().zip(right).for_each(|(sum, term)| *sum = (&*sum + factor * term) % prime);
    }
    product
}

/// The next increasing list of indices below `count`, or else the first that is one longer.
fn next_subset(chosen: &mut Vec<usize>, count: usize) {
    let length = chosen.len();
    match (0..length).rfind(|&place| chosen[place] + length - place < count) {
        Some(place) => {
            let first = chosen[place] + 1;
            chosen[place..].iter_mut().zip(first..).for_each(|(index, value)| *index = value);
        }
        None => *chosen = (0..=length).collect(),
    }
}
