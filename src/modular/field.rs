//! The large finite field in which an exact computation is rehearsed.
//!
//! In characteristic 0 it is the integers modulo a prime ℓ of 62 bits. In characteristic p it is an
//! extension of the residue field. Either way `t` goes to a random element, and each algebraic number
//! to a root of its polynomial. A system that has no `t` is rehearsed over its own constants, where that is exact.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crypto_bigint::U64;
use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::element::bigint::remainder;
use crate::error::{Error, Undecided};
use crate::exact::integral::Term;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::kernel::{self, MAX_TERMS, MatMut, MatRef, Modulus, portable, stored_as_words};
use crate::poly::dense::{Coefficients, Factoring, Finite};
use crate::ring::residue::tower::WordField;
use crate::ring::{Uniformizer, power};
use crate::word::{invert_mod, invert_odd, is_prime, pow_mod, random_below};

const PRIME_BITS: u32 = 62;
/// Fields to try. Nearly any will do, but only one in n has a root of a polynomial of degree n.
const TRIES: usize = 2000;

/// Modulo a prime, a Montgomery form. In an extension, the coordinates as the digits of an integer.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Element(pub(super) U64);

stored_as_words!([] Element, U64);

impl Element {
    pub(crate) const ZERO: Self = Self(U64::ZERO);

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        u64::from(self.0) == 0
    }
}

impl From<u64> for Element {
    fn from(word: u64) -> Self {
        Self(U64::from_u64(word))
    }
}

impl From<Element> for u64 {
    fn from(element: Element) -> Self {
        element.0.into()
    }
}

#[derive(Clone)]
pub(crate) struct ModularField {
    is_characteristic_zero: bool,
    prime: u64,
    modulus: Modulus<U64>,
    radix_squared: U64,
    extension: Option<Box<WordField>>,
    pub(super) uniformizer: Element,
    generator: Element,
}

impl ModularField {
    /// Whether the field's elements fit a word.
    pub(crate) fn exists(notation: Notation) -> bool {
        notation.characteristic.checked_pow(notation.minimal_polynomial.len().max(1) as u32).is_some()
    }

    /// A field in which no nonzero one of the numbers is zero or infinite, and their images. They seed the
    /// choice, so that runs repeat. With `is_least`, it is the field of constants itself, for numbers that have no t.
    pub(crate) fn for_numbers(
        notation: Notation,
        numbers: &[&Scalar],
        is_least: bool,
    ) -> Result<(Self, Vec<Element>), Error> {
        let mix = |hash: u64, word: u64| SplitMix64::seed_from_u64(hash ^ word).next_u64();
        let mut seed = 0;
        for (shift, numerator, denominator) in numbers.iter().map(|number| number.parts()) {
            let words =
                numerator.iter().chain(denominator).flat_map(|term| term.integer.iter_u64_digits().chain([term.t]));
            seed = words.fold(mix(seed, shift as u64), mix);
        }
        let mut rng = SplitMix64::seed_from_u64(seed);
        let attempt = |_| {
            let field = Self::random(notation, is_least, &mut rng)?;
            let images = numbers.iter().map(|number| field.image(number)).collect::<Option<_>>()?;
            Some((field, images))
        };
        (0..TRIES).find_map(attempt).ok_or(Undecided::Rank.into())
    }

    fn random(notation: Notation, is_least: bool, rng: &mut SplitMix64) -> Option<Self> {
        let characteristic = notation.characteristic;
        let suits_kernels = is_least && !notation.has_generator() && (3..1 << PRIME_BITS).contains(&characteristic);
        let extension = (characteristic > 0 && !suits_kernels).then(|| {
            let constants = WordField::new(characteristic, notation.minimal_polynomial);
            Box::new(if is_least { constants } else { constants.enlarged(rng) })
        });
        // About one in 21 is a prime.
        const PRIME_DRAWS: usize = 1 << 12;
        let mut candidates =
            core::iter::repeat_with(|| rng.next_u64() >> (64 - PRIME_BITS) | 1 << (PRIME_BITS - 1) | 1)
                .take(PRIME_DRAWS);
        let odd = if suits_kernels {
            characteristic
        } else {
            candidates.find(|&candidate| extension.is_some() || is_prime(candidate))?
        };
        let negated_inverse = (invert_odd(odd.into()) as u64).wrapping_neg();
        let mut field = Self {
            prime: if extension.is_some() { notation.characteristic } else { odd },
            modulus: Modulus { value: U64::from_u64(odd), bits: odd.ilog2() + 1, is_binary: false, negated_inverse },
            radix_squared: U64::from_u64(pow_mod(2, 128, odd)),
            generator: extension.as_ref().map_or(Element::ZERO, |extension| extension.generator().into()),
            is_characteristic_zero: characteristic == 0,
            uniformizer: Element::ZERO,
            extension,
        };
        if notation.has_generator() && notation.characteristic == 0 {
            field.generator = field.root(notation.polynomial_of_a().map(|low| field.signed(low)).collect())?;
        }
        field.uniformizer = match notation.uniformizer {
            Some(Uniformizer::Prime(_) | Uniformizer::LargePrime(_)) => {
                field.integer(remainder(&notation.prime()?, field.prime))
            }
            Some(uniformizer @ Uniformizer::Eisenstein { coefficients, .. }) => {
                let mut lower = alloc::vec![Element::ZERO; coefficients.len()];
                for term in uniformizer.eisenstein_terms() {
                    let image =
                        field.multiply(field.signed(term.integer.into()), field.power(field.generator, term.a as u64));
                    lower[term.pi] = field.add(lower[term.pi], image);
                }
                field.root(lower)?
            }
            _ => field.random_element(rng),
        };
        (!field.uniformizer.is_zero()).then_some(field)
    }

    /// A root of the monic polynomial with these lower coefficients, if it has one.
    fn root(&self, mut coefficients: Vec<Element>) -> Option<Element> {
        coefficients.push(self.integer(1));
        self.roots(&coefficients).pop()
    }

    fn signed(&self, integer: i128) -> Element {
        self.integer(integer.rem_euclid(self.prime.into()) as u64)
    }

    /// The number of distinct roots in the algebraic closure.
    pub(super) fn distinct_roots(&self, polynomial: &[Element]) -> usize {
        self.square_free_parts(polynomial).iter().map(|part| part.0.len() - 1).sum()
    }

    #[cfg(feature = "working-rings")]
    pub(super) fn prime(&self) -> u64 {
        self.prime
    }

    pub(super) fn size(&self) -> u64 {
        self.extension.as_ref().map_or(self.prime, |extension| extension.size)
    }

    /// The image of the weight with this number: the integer itself or, in characteristic p, the polynomial in t whose
    /// coefficients are its digits.
    pub(super) fn weight(&self, number: u64) -> Element {
        if self.is_characteristic_zero || number < self.prime {
            return self.integer(number);
        }
        self.add(self.integer(number), self.multiply(self.uniformizer, self.weight(number / self.prime)))
    }

    /// The fraction with this image modulo ℓ, if it has far fewer bits than ℓ.
    #[cfg(feature = "working-rings")]
    pub(super) fn short_fraction(&self, element: Element) -> Option<(num_bigint::BigInt, num_bigint::BigInt)> {
        const SPARE_BITS: u32 = 8;
        let class = self.multiply(element, 1.into()).0;
        if element.is_zero() {
            return Some((0.into(), 1.into()));
        }
        let (is_negative, numerator, denominator) =
            crate::element::padic::reconstruct(U64::from_u64(self.prime - 1), class, SPARE_BITS)?;
        let size = num_bigint::BigInt::from(u64::from(numerator));
        Some((if is_negative { -size } else { size }, u64::from(denominator).into()))
    }

    pub(super) fn image(&self, number: &Scalar) -> Option<Element> {
        let (shift, numerator, denominator) = number.parts();
        if numerator.is_empty() {
            return Some(Element::ZERO);
        }
        let term = |term: &Term| {
            let powers = self.multiply(self.power(self.uniformizer, term.t), self.power(self.generator, term.a as u64));
            self.multiply(self.integer(remainder(&term.integer, self.prime)), powers)
        };
        let value = |terms: &[Term]| {
            terms.iter().map(term).reduce(|sum, term| self.add(sum, term)).filter(|sum| !sum.is_zero())
        };
        let quotient = self.multiply(value(numerator)?, self.invert(value(denominator)?));
        Some(self.multiply(quotient, self.uniformizer_power(shift)))
    }

    pub(super) fn uniformizer_power(&self, exponent: i64) -> Element {
        self.power(if exponent < 0 { self.invert(self.uniformizer) } else { self.uniformizer }, exponent.unsigned_abs())
    }

    pub(super) fn integer(&self, integer: u64) -> Element {
        match self.extension {
            Some(_) => Element(U64::from_u64(integer % self.prime)),
            None => Element(portable::multiply(&U64::from_u64(integer), &self.radix_squared, &self.modulus)),
        }
    }

    pub(super) fn random_element(&self, rng: &mut SplitMix64) -> Element {
        random_below(self.size(), rng).into()
    }

    #[inline]
    pub(super) fn multiply(&self, left: Element, right: Element) -> Element {
        match &self.extension {
            Some(extension) => extension.multiply(left.into(), right.into()).into(),
            None => Element(portable::multiply(&left.0, &right.0, &self.modulus)),
        }
    }

    #[inline]
    pub(super) fn subtract(&self, left: Element, right: Element) -> Element {
        match &self.extension {
            Some(extension) => extension.subtract(left.into(), right.into()).into(),
            None => Element(portable::subtract(&left.0, &right.0, &self.modulus)),
        }
    }

    #[inline]
    pub(super) fn negate(&self, element: Element) -> Element {
        self.subtract(Element::ZERO, element)
    }

    #[inline]
    pub(super) fn add(&self, left: Element, right: Element) -> Element {
        self.subtract(left, self.negate(right))
    }

    pub(super) fn power(&self, base: Element, exponent: u64) -> Element {
        power(base, exponent, self.integer(1), |&left, &right| self.multiply(left, right))
    }

    pub(super) fn invert(&self, element: Element) -> Element {
        match &self.extension {
            _ if element == self.integer(1) => element,
            Some(extension) => extension.invert(element.into()).into(),
            // The form x·R has the inverse 1/(x·R), which lacks two factors R.
            None => self.multiply(self.integer(invert_mod(element.0.into(), self.prime)), Element(self.radix_squared)),
        }
    }

    /// `target -= Σ factor · row`, for rows at least as long as the target.
    #[inline]
    pub(super) fn subtract_rows<'a>(
        &self,
        target: &mut [Element],
        terms: impl Iterator<Item = (Element, &'a [Element])>,
    ) {
        let (mut factors, mut rows) =
            (arrayvec::ArrayVec::<_, MAX_TERMS>::new(), arrayvec::ArrayVec::<_, MAX_TERMS>::new());
        for (factor, row) in terms.filter(|term| !term.0.is_zero()) {
            factors.push(factor);
            rows.push(&row[..target.len()]);
            if rows.is_full() {
                self.subtract_batch(target, &factors, &rows);
                factors.clear();
                rows.clear();
            }
        }
        self.subtract_batch(target, &factors, &rows);
    }

    fn subtract_batch(&self, target: &mut [Element], factors: &[Element], rows: &[&[Element]]) {
        if rows.is_empty() || target.is_empty() {
            return;
        }
        let Some(extension) = &self.extension else {
            let width = target.len();
            let factors = MatRef::dense(factors, 1, factors.len());
            return kernel::sub_product_modulo::<_, PRIME_BITS, false>(
                &self.modulus,
                MatMut::dense(target, 1, width),
                factors,
                rows,
            );
        };
        for (column, entry) in target.iter_mut().enumerate() {
            let pairs = factors.iter().zip(rows).map(|(&factor, row)| (factor.into(), row[column].into()));
            *entry = extension.subtract_products((*entry).into(), pairs).into();
        }
    }
}

impl Coefficients for ModularField {
    type Element = Element;

    fn integer(&self, integer: u64) -> Element {
        self.integer(integer)
    }

    fn subtract(&self, left: &Element, right: &Element) -> Element {
        self.subtract(*left, *right)
    }

    fn multiply(&self, left: &Element, right: &Element) -> Element {
        self.multiply(*left, *right)
    }

    fn invert(&self, unit: &Element) -> Element {
        self.invert(*unit)
    }

    fn subtract_rows(&self, target: &mut [Element], factors: &[Element], rows: &[&[Element]]) {
        self.subtract_batch(target, factors, rows);
    }
}

impl Finite for ModularField {
    fn characteristic(&self) -> BigUint {
        self.prime.into()
    }

    fn degree(&self) -> u32 {
        self.size().ilog(self.prime)
    }

    fn random(&self, rng: &mut SplitMix64) -> Element {
        self.random_element(rng)
    }
}
