//! The integers modulo a prime over 2^64, for the jobs that spend nearly all their time there.
//!
//! A digit of a working ring has room for any prime, and asks its scope for each operation. Here the values are as short
//! as the prime allows, and a sum of products is reduced once.

use alloc::boxed::Box;
use alloc::vec::Vec;

use arrayvec::ArrayVec;
use crypto_bigint::{U256, U1024, Uint, Word};
use num_bigint::BigUint;
use rand_xoshiro::SplitMix64;

use super::finite::Factors;
use super::{Coefficients, Factoring, Finite};
use crate::kernel::portable::Barrett;
use crate::kernel::{Limbs, MAX_TERMS};
use crate::word::from_words;

/// Roots and factors modulo one large prime, on integers from 0 to p − 1.
pub(super) trait LargeFactoring {
    fn roots(&self, polynomial: &[U1024]) -> Vec<U1024>;
    fn factors(&self, polynomial: &[U1024]) -> Factors<U1024>;
}

/// The field of a prime, in the shortest values that hold it.
pub(super) fn field_of(prime: &U1024) -> Box<dyn LargeFactoring> {
    if prime.bit_width_vartime() <= U256::BITS {
        Box::new(LargeField::<{ U256::LIMBS }>::new(prime))
    } else {
        Box::new(LargeField::<{ U1024::LIMBS }>::new(prime))
    }
}

struct LargeField<const WORDS: usize> {
    prime: BigUint,
    arithmetic: Barrett,
}

type Integer<const WORDS: usize> = [Word; WORDS];

impl<const WORDS: usize> LargeField<WORDS> {
    fn new(prime: &U1024) -> Self {
        Self { prime: from_words(prime.words()), arithmetic: Barrett::new(prime) }
    }

    fn narrowed(integers: &[U1024]) -> Vec<Integer<WORDS>> {
        integers.iter().map(|integer| integer.resize().to_words()).collect()
    }

    fn widened(values: &[Integer<WORDS>]) -> Vec<U1024> {
        values.iter().map(|value| U1024::from_low_words(value)).collect()
    }
}

impl<const WORDS: usize> LargeFactoring for LargeField<WORDS> {
    fn roots(&self, polynomial: &[U1024]) -> Vec<U1024> {
        Self::widened(&Factoring::roots(self, &Self::narrowed(polynomial)))
    }

    fn factors(&self, polynomial: &[U1024]) -> Factors<U1024> {
        let factors = Factoring::factors(self, &Self::narrowed(polynomial));
        factors.iter().map(|(factor, exponent)| (Self::widened(factor), *exponent)).collect()
    }
}

impl<const WORDS: usize> Coefficients for LargeField<WORDS> {
    type Element = Integer<WORDS>;

    const HAS_EXACT_SUMS: bool = true;

    fn integer(&self, integer: u64) -> Self::Element {
        Uint::from_u64(integer).to_words()
    }

    fn add(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        let mut sum = *left;
        self.arithmetic.add(&mut sum, right);
        sum
    }

    fn subtract(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        let mut difference = *left;
        self.arithmetic.subtract(&mut difference, right);
        difference
    }

    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        let mut product = *left;
        self.arithmetic.multiply(&mut product, right);
        product
    }

    fn invert(&self, unit: &Self::Element) -> Self::Element {
        let mut inverse = *unit;
        self.arithmetic.invert(&mut inverse);
        inverse
    }

    fn subtract_pairs(&self, start: &Self::Element, pairs: &[[&Self::Element; 2]]) -> Self::Element {
        let mut rest = *start;
        if !pairs.is_empty() {
            self.arithmetic.subtract_dot(&mut rest, pairs);
        }
        rest
    }

    fn subtract_dot<'a>(
        &self,
        start: &Self::Element,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        // A zero is mostly told by its first word, and costs as much as any other factor.
        let is_nonzero = |value: &&Self::Element| value.iter().any(|&word| word != 0);
        let mut nonzero = ArrayVec::<_, MAX_TERMS>::new();
        nonzero.extend(pairs.map(<[_; 2]>::from).filter(|pair| pair.iter().all(is_nonzero)));
        self.subtract_pairs(start, &nonzero)
    }

    fn subtract_rows(&self, target: &mut [Self::Element], factors: &[Self::Element], rows: &[&[Self::Element]]) {
        for (column, entry) in target.iter_mut().enumerate() {
            *entry = self.subtract_dot(entry, factors.iter().zip(rows.iter().map(|row| &row[column])));
        }
    }
}

impl<const WORDS: usize> Finite for LargeField<WORDS> {
    fn characteristic(&self) -> BigUint {
        self.prime.clone()
    }

    fn degree(&self) -> u32 {
        1
    }

    fn random(&self, rng: &mut SplitMix64) -> Self::Element {
        let mut element = self.zero();
        self.arithmetic.randomize::<WORDS>(&mut element, rng);
        element
    }
}
