//! The digits of the scope's ring.

use core::fmt;

use arrayvec::ArrayVec;
use crypto_bigint::{U1024, U4096, Word};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::residues::DigitField;
use super::scope::{self, word_prime};
use crate::kernel::flat::Product;
use crate::kernel::{self, Limbs, MAX_TERMS, MatMut, MatRef};
use crate::ring::macros::ring_operators;
use crate::ring::residue::Lane;
use crate::ring::residue::sealed::{Form, Residue};
use crate::ring::{ResidueField, Uniformizer};
use crate::thresholds::SMALL_PRIME;
use crate::word::{add_mod, dot_mod, invert_mod, mul_mod, random_below, sub_mod};

/// A shorter row does not repay the vectors.
const LEAST_VECTOR_ROW: usize = 16;

/// A digit in the limbs `D`. Zero and one are those integers, in any field.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Digit<D: Limbs>(pub(super) D);

kernel::stored_as_words!([D: Limbs] Digit<D>, D);

fn with_residues<T>(work: impl FnOnce(&dyn DigitField) -> T) -> T {
    scope::with_ring(|ring| work(ring.residues.as_deref().expect("the digits are not those of a word's prime")))
}

impl<D: Limbs> Digit<D> {
    #[inline(never)]
    fn changed(mut self, work: &dyn Fn(&dyn DigitField, &mut [Word])) -> Self {
        with_residues(|residues| work(residues, self.0.words_mut()));
        self
    }

    /// A sum of products in a field that is not that of a word's prime.
    #[inline(never)]
    fn less_products<'a>(self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut nonzero = ArrayVec::<_, MAX_TERMS>::new();
        let is_nonzero = |digit: &&[Word]| digit.iter().any(|&word| word != 0);
        nonzero.extend(
            pairs.map(|(left, right)| [left.0.words(), right.0.words()]).filter(|pair| pair.iter().all(is_nonzero)),
        );
        if nonzero.is_empty() { self } else { self.changed(&|field, words| field.subtract_dot(words, &nonzero)) }
    }

    #[inline(always)]
    fn combined(
        self,
        other: Self,
        modular: fn(u64, u64, u64) -> u64,
        general: fn(&dyn DigitField, &mut [Word], &[Word]),
    ) -> Self {
        match word_prime() {
            0 => self.changed(&|residues, words| general(residues, words, other.0.words())),
            prime => Self(D::from_u64(modular(self.0.low_u64(), other.0.low_u64(), prime))),
        }
    }
}

/// By words: the comparison of limbs takes constant time, and far more of it.
impl<D: Limbs> PartialEq for Digit<D> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.words() == other.0.words()
    }
}

impl<D: Limbs> Eq for Digit<D> {}

impl<D: Limbs> fmt::Debug for Digit<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

ring_operators! {
    [D: Limbs] Digit<D>, |left, right|
    add: left.combined(right, add_mod, |residues, words, other| residues.add(words, other)),
    sub: left.combined(right, sub_mod, |residues, words, other| residues.subtract(words, other)),
    mul: left.combined(right, mul_mod, |residues, words, other| residues.multiply(words, other)),
}

impl<D: Limbs> fmt::Display for Digit<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if word_prime() > 0 {
            write!(f, "{}", self.0.low_u64())
        } else {
            with_residues(|residues| residues.write(self.0.words(), f))
        }
    }
}

impl<D: Limbs> Residue for Digit<D> {
    fn polynomial() -> &'static [u64] {
        if word_prime() > 0 { &[] } else { scope::kind().polynomial }
    }

    fn named_polynomial() -> &'static [i64] {
        scope::kind().named_polynomial
    }

    fn coordinate_value(&self, index: usize) -> u64 {
        self.0.low_u64() / Self::characteristic().pow(index as u32) % Self::characteristic()
    }

    fn large_characteristic() -> Option<&'static [u64]> {
        if let Uniformizer::LargePrime(words) = scope::kind().uniformizer { Some(words) } else { None }
    }

    fn large_value(&self) -> U1024 {
        U1024::from_low_words(self.0.words())
    }

    fn from_large_value(value: &U1024) -> Self {
        Self(D::from_low_words(value.words()))
    }

    fn generator() -> Self {
        if Self::polynomial().is_empty() { Self::ONE } else { Self(D::from_u64(Self::characteristic())) }
    }

    fn fraction(&self) -> Option<(bool, U4096, U4096)> {
        if word_prime() > 0 { None } else { with_residues(|residues| residues.fraction(self.0.words())) }
    }

    fn form(&self) -> Form {
        if word_prime() > 0 { Form::Plain } else { with_residues(|residues| residues.form(self.0.words())) }
    }

    fn subtract_dot<'a>(start: Self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        match word_prime() {
            prime @ 1..SMALL_PRIME => {
                start
                    - Self(D::from_u64(
                        pairs.map(|(left, right)| left.0.low_u64() * right.0.low_u64()).sum::<u64>() % prime,
                    ))
            }
            0 => start.less_products(pairs),
            prime => {
                start
                    - Self(D::from_u64(dot_mod(
                        pairs.map(|(left, right)| (left.0.low_u64(), right.0.low_u64())),
                        prime,
                    )))
            }
        }
    }

    fn subtract_rows(target: &mut [Self], factors: &[Self], rows: &[&[Self]]) {
        const STRIP: usize = 64;
        if word_prime() == 0 {
            let (columns, factors) = (target.len(), MatRef::dense(factors, 1, factors.len()));
            return Product::of(MatMut::dense(target, 1, columns), factors, rows, |product| {
                with_residues(|residues| residues.sub_product(product))
            });
        }
        let prime @ 1..SMALL_PRIME = word_prime() else {
            for (column, entry) in target.iter_mut().enumerate() {
                *entry = Self::subtract_dot(*entry, factors.iter().zip(rows.iter().map(|row| &row[column])));
            }
            return;
        };
        let (half, reciprocal) = (|digit: &Self| u64::from(digit.0.low_u64() as u32), u64::MAX / prime);
        if target.len() < LEAST_VECTOR_ROW {
            for (column, entry) in target.iter_mut().enumerate() {
                let sum = factors.iter().zip(rows).map(|(factor, row)| half(factor) * half(&row[column])).sum();
                *entry = Self(D::from_u64(sub_mod(half(entry), u32::reduce_by(sum, prime, reciprocal), prime)));
            }
            return;
        }
        kernel::vectorized(
            #[inline(always)]
            || {
                for (strip, first) in target.chunks_mut(STRIP).zip((0..).step_by(STRIP)) {
                    let mut sums = [0; STRIP];
                    for (factor, row) in factors.iter().map(half).zip(rows).filter(|term| term.0 != 0) {
                        sums.iter_mut()
                            .zip(&row[first..][..strip.len()])
                            .for_each(|(sum, other)| *sum += factor * half(other));
                    }
                    for (entry, sum) in strip.iter_mut().zip(sums) {
                        *entry = Self(D::from_u64(sub_mod(half(entry), u32::reduce_by(sum, prime, reciprocal), prime)));
                    }
                }
            },
        );
    }
}

impl<D: Limbs> ResidueField for Digit<D> {
    const CHARACTERISTIC: u64 = panic!("the prime is known only at run time");
    const DEGREE: u32 = panic!("the field is known only at run time");
    const ZERO: Self = Self(D::ZERO);
    const ONE: Self = Self(D::ONE);
    const GENERATOR: Self = panic!("the field is known only at run time");

    #[inline]
    fn characteristic() -> u64 {
        if word_prime() > 0 { word_prime() } else { scope::kind().prime }
    }

    fn from_u64(value: u64) -> Self {
        Self(D::from_u64(match Self::characteristic() {
            0 | u64::MAX => value,
            prime => value % prime,
        }))
    }

    fn inverse(&self) -> Option<Self> {
        (*self != Self::ZERO).then(|| match word_prime() {
            0 => self.changed(&|residues, words| residues.invert(words)),
            prime => Self(D::from_u64(invert_mod(self.0.low_u64(), prime))),
        })
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        match word_prime() {
            0 => {
                let seed = rng.next_u64();
                Self::ZERO.changed(&|residues, words| residues.random(words, &mut SplitMix64::seed_from_u64(seed)))
            }
            prime => Self(D::from_u64(random_below(prime, rng))),
        }
    }
}
