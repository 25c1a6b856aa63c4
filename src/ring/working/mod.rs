//! The working rings: elements that are so many opaque words, whose arithmetic the scope holds.
//!
//! The algorithms are compiled once for each size of element, and serve every field. The rings stay private, because
//! they cannot honour the constants of [`TruncatedRing`]: code that asks for one does not compile.

mod binary;
mod constants;
mod digit;
mod extension;
mod family;
mod integers;
mod packed;
pub(crate) mod plan;
mod rational;
mod residues;
mod scope;
#[cfg(all(test, feature = "laws"))]
mod tests;

use core::fmt;

use crypto_bigint::{U64, U1024, Uint, Word};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::macros::ring_operators;
use super::notation::{write_in_generator, write_series};
use super::{Integers, TruncatedRing, Uniformizer, invert_by_residue, lift_inverse};
use crate::kernel::flat::Product;
use crate::kernel::{Limbs, MatMut, MatRef, stored_as_words};
use digit::Digit;
use family::Family;

/// The 64-bit words of the widest ring that has kernels, and of the first elements that hold series over Q.
const WIDE_WORDS: usize = 72;
pub(crate) use scope::Scope;

/// The limbs of so many 64-bit words.
const fn limbs(words: usize) -> usize {
    words * 64 / Word::BITS as usize
}

/// A field, as data.
#[derive(Clone, Copy)]
pub(crate) struct FieldKind {
    pub(crate) uniformizer: Uniformizer,
    /// The characteristic of the residues, or `u64::MAX` for a larger one.
    pub(crate) prime: u64,
    /// The low coefficients of the polynomial of `a`, if there is one.
    pub(crate) polynomial: &'static [u64],
    /// The integers that stand for them in a p-adic ring, if those are others.
    pub(crate) named_polynomial: &'static [i64],
}

/// An element of the scope's ring in the limbs `U`, whose digits take the limbs `D`. Zero has only zero words.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Working<U: Limbs, D: Limbs>(U, core::marker::PhantomData<D>);

pub(crate) type Words1 = Working<U64, U64>;
pub(crate) type Words4 = Working<Uint<{ limbs(4) }>, U64>;

pub(crate) type Words16 = Working<U1024, U1024>;
pub(crate) type Words72 = Working<Uint<{ limbs(WIDE_WORDS) }>, U1024>;
/// Its digits hold a fraction of two integers of 4096 bits.
pub(crate) type Giant = Working<Uint<{ limbs(plan::GIANT) }>, Uint<{ limbs(128) + 1 }>>;

stored_as_words!([U: Limbs, D: Limbs] Working<U, D>, U, core::marker::PhantomData);

impl<U: Limbs, D: Limbs> Working<U, D> {
    /// Series over Q need the widest elements.
    const MAY_BE_OVER_Q: bool = U::WORDS >= limbs(WIDE_WORDS);

    /// The words that `work` leaves of this value.
    #[inline(always)]
    fn changed(mut self, work: impl FnOnce(&dyn Family, &mut [Word])) -> Self {
        scope::with_family(U::WORDS, |family| work(family, self.0.words_mut()));
        self
    }

    #[inline(always)]
    fn ask<T>(&self, question: impl FnOnce(&dyn Family, &[Word]) -> T) -> T {
        scope::with_family(U::WORDS, |family| question(family, self.0.words()))
    }

    // The operations are not inlined: the algorithms then compile to little more than calls.
    #[inline(never)]
    fn combined(&self, other: &Self, operation: Operation) -> Self {
        self.changed(|family, words| match operation {
            Operation::Add => family.add(words, other.0.words()),
            Operation::Subtract => family.subtract(words, other.0.words()),
        })
    }

    #[inline(never)]
    fn product(&self, other: &Self) -> Self {
        self.changed(|family, words| family.multiply(words, other.0.words()))
    }

    #[inline(never)]
    fn first_of_product(&self, other: &Self, digits: u32) -> Self {
        self.changed(|family, words| family.multiply_within(words, other.0.words(), digits))
    }

    #[inline(never)]
    fn shifted_up(&self, places: u32) -> Self {
        self.changed(|family, words| family.shift_up(words, places))
    }

    #[inline(never)]
    fn shifted_down(&self, places: u32) -> Self {
        self.changed(|family, words| family.shift_down(words, places))
    }

    #[inline(never)]
    fn from_words(integer: &[Word]) -> Self {
        Self::ZERO.changed(|family, words| family.assign_integer(words, integer))
    }
}

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
}

ring_operators! {
    [U: Limbs, D: Limbs] Working<U, D>, |left, right|
    add: left.combined(&right, Operation::Add),
    sub: left.combined(&right, Operation::Subtract),
    mul: left.product(&right),
}

/// Over Q((t)) equal values may differ in their words, which the algorithms allow for. Zero never does.
impl<U: Limbs, D: Limbs> PartialEq for Working<U, D> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.words() == other.0.words()
    }
}

impl<U: Limbs, D: Limbs> Eq for Working<U, D> {}

impl<U: Limbs, D: Limbs> fmt::Debug for Working<U, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<U: Limbs, D: Limbs> fmt::Display for Working<U, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if scope::kind().uniformizer.is_prime() {
            self.ask(|family, words| write_coordinates(f, family, words))
        } else {
            write_series(f, self)
        }
    }
}

fn write_coordinates(f: &mut fmt::Formatter<'_>, family: &dyn Family, value: &[Word]) -> fmt::Result {
    let mut coordinates = alloc::vec::Vec::new();
    family.coordinates(value, &mut |words| coordinates.push(crate::word::from_words(words)));
    let terms = coordinates.iter().enumerate().rev().filter(|term| term.1.bits() > 0);
    let (open, close) = if coordinates.len() > 1 && terms.clone().count() > 0 { ("(", ")") } else { ("", "") };
    f.write_str(open)?;
    write_in_generator(f, terms.map(|(exponent, coordinate)| (exponent, coordinate, coordinate.bits() == 1)))?;
    f.write_str(close)
}

impl<U: Limbs, D: Limbs> TruncatedRing for Working<U, D> {
    type Residue = Digit<D>;

    const DIGITS: u32 = panic!("the precision is known only at run time");
    const UNIFORMIZER: Uniformizer = panic!("the field is known only at run time");
    const ZERO: Self = Self(U::ZERO, core::marker::PhantomData);
    const ONE: Self = panic!("the form of 1 is known only at run time");
    const INTEGERS: Option<Integers<Self>> = Some(Integers {
        read: |value, visit| value.ask(|family, words| family.coordinates(words, visit)),
        write: Self::from_words,
    });

    #[inline]
    fn digit_capacity() -> u32 {
        scope::digits()
    }

    #[inline(never)]
    fn unity() -> Self {
        Self(scope::with_ring(|ring| U::from_low_words(&ring.one)), core::marker::PhantomData)
    }

    fn uniformizer_kind() -> Uniformizer {
        scope::kind().uniformizer
    }

    fn from_u64(value: u64) -> Self {
        Self::from_words(U64::from_u64(value).as_words())
    }

    #[inline(never)]
    fn from_residue(residue: Digit<D>) -> Self {
        Self::ZERO.changed(|family, words| family.assign_digit(words, residue.0.words()))
    }

    #[inline(never)]
    fn digit(&self, place: u32) -> Digit<D> {
        let mut digit = D::ZERO;
        self.ask(|family, words| family.digit(words, place, digit.words_mut()));
        Digit(digit)
    }

    #[inline(never)]
    fn valuation(&self) -> u32 {
        self.ask(|family, words| family.valuation(words))
    }

    #[inline]
    fn shift_up(&self, places: u32) -> Self {
        if places == 0 { *self } else { self.shifted_up(places) }
    }

    #[inline]
    fn shift_down(&self, places: u32) -> Self {
        if places == 0 { *self } else { self.shifted_down(places) }
    }

    #[inline(never)]
    fn truncate(&self, digits: u32) -> Self {
        if digits >= scope::digits() { *self } else { self.changed(|family, words| family.truncate(words, digits)) }
    }

    /// Only Q((t)) gains by it.
    #[inline]
    fn product_within(&self, other: &Self, digits: u32) -> Self {
        if const { Self::MAY_BE_OVER_Q } { self.first_of_product(other, digits) } else { self.product(other) }
    }

    fn invert_unit(&self) -> Self {
        self.inverse_within(scope::digits())
    }

    #[inline(never)]
    fn inverse_within(&self, wanted: u32) -> Self {
        let mut digits = 0;
        let start = self.changed(|family, words| digits = family.start_inverse(words, wanted));
        match digits {
            0 => invert_by_residue(*self),
            digits if digits >= wanted => start,
            digits => lift_inverse(*self, start, digits),
        }
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::ZERO.changed(|family, words| family.random(words, &mut SplitMix64::seed_from_u64(rng.next_u64())))
    }

    fn holds_only_constants() -> bool {
        scope::holds_only_constants()
    }

    /// Only Q((t)) drops digits.
    #[inline]
    fn known_digits(&self) -> u32 {
        #[inline(never)]
        fn known(words: &[Word]) -> u32 {
            scope::with_family(words.len(), |family| family.known_digits(words)).min(scope::digits())
        }
        if Self::MAY_BE_OVER_Q { known(self.0.words()) } else { scope::digits() }
    }

    #[inline(never)]
    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        Product::of(target, factors, rows, |product| {
            scope::with_family(U::WORDS, |family| family.sub_product(product))
        });
    }
}
