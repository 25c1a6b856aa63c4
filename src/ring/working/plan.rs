//! Which rings a field has, from the narrowest up.
//!
//! A planner for anything but Q_p is inline in a release build. So its rings are compiled only for the programs that name it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crypto_bigint::Uint;
use num_bigint::BigUint;
use num_traits::Pow;
use typenum::consts as n;

use super::binary::Binary;
use super::constants::Constants;
use super::extension::Extension;
use super::family::Family;
use super::integers::PadicIntegers;
use super::packed::Packed;
use super::rational::{Fractions, OverQ};
use super::residues::DigitField;
use super::{FieldKind, WIDE_WORDS, limbs};
use crate::kernel::portable::Barrett;
use crate::ring::residue::lifted;
use crate::ring::residue::tower::WordField;
use crate::ring::sizes::{Terms, Width};
use crate::ring::zp::Tables;
use crate::ring::{RationalSeries, Uniformizer};
use crate::word::from_u64_words;

/// The sizes of elements, in 64-bit words. The largest holds 32 coordinates of the one before.
pub(crate) const SIZES: [usize; 5] = [1, 4, 16, WIDE_WORDS, GIANT];
pub(crate) const GIANT: usize = 32 * WIDE_WORDS;
/// The bits of the rings Z/p^N that have block kernels. The first three are what the kernels' limbs hold.
const KERNEL_BITS: [u32; 13] = [57, 104, 156, 256, 312, 384, 512, 768, 1024, 1600, 2432, 3456, 4608];
/// The bits of wider ones, which only the largest elements hold. They multiply entry by entry.
const RESERVE_BITS: [u32; 2] = [9216, 23040];
/// The most bits of p^N for a prime over 2^64.
pub(crate) const LARGE_PRIME_BITS: u32 = RESERVE_BITS[0];
/// The words of the rings of series over F_2.
const BINARY_WORDS: [usize; 12] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 36, 52, 72];
/// The words that an exact series may grow to, however few digits are wanted.
const AMPLE_SERIES_WORDS: u32 = 4 * WIDE_WORDS as u32;
/// Tracked rows count digits in 16 bits, and add a few such counts.
const MOST_DIGITS: u32 = 5000;
/// A ring in reserve has as many as its tables have powers of p for, which still leaves room for a sum of four.
pub(crate) const MOST_RESERVE_DIGITS: u32 = (1 << 13) - 1;

type Built = (Box<dyn Family>, Option<Box<dyn DigitField>>);

/// Gives the rings for a field, for so many digits of input that is exact or not.
pub(crate) type Planner = fn(FieldKind, u32, bool) -> Vec<Plan>;

/// A ring that can be built.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(super) kind: FieldKind,
    /// The size of its elements.
    pub(crate) words: usize,
    pub(crate) digits: u32,
    /// Whether it holds only the series that are constants.
    pub(crate) is_constant: bool,
    /// Whether it is so slow that only input with very long numbers gets it.
    pub(crate) is_reserve: bool,
    /// Whether the next ring may succeed by its longer integers, though it has few more digits.
    pub(crate) has_short_integers: bool,
    /// The bits of one coordinate, and its digits.
    base_bits: u32,
    base_digits: u32,
    pub(super) build: fn(&Plan) -> Built,
}

impl FieldKind {
    pub(crate) fn ramification(self) -> u32 {
        if let Uniformizer::Eisenstein { coefficients, .. } = self.uniformizer { coefficients.len() as u32 } else { 1 }
    }

    fn coordinates(self) -> usize {
        self.polynomial.len().max(1) * self.ramification() as usize
    }

    /// The size of the residue field, as far as a word holds it; 0 for an infinite one.
    pub(crate) fn residues(self) -> u64 {
        self.prime.saturating_pow(self.polynomial.len().max(1) as u32)
    }

    fn prime_words(&self) -> &[u64] {
        if let Uniformizer::LargePrime(words) = self.uniformizer { words } else { core::slice::from_ref(&self.prime) }
    }

    /// The most digits for which p^N, or for p = 2 its mask, has at most `bits` bits.
    pub(crate) fn digits_within(self, bits: u32) -> u32 {
        let words = self.prime_words();
        let logarithm = words.iter().rev().take(2).fold(0.0, |high, &low| high * 2f64.powi(64) + low as f64).log2();
        let estimate = f64::from(bits) / (logarithm + 64.0 * words.len().saturating_sub(2) as f64);
        // Only an estimate that is nearly whole needs the power itself.
        let nearest = estimate.round() as u32;
        let prime = || words.iter().rev().fold(BigUint::ZERO, |high, &low| (high << 64) + low);
        match (estimate - f64::from(nearest)).abs() < 1e-6 && words != [2] {
            true => nearest - u32::from(Pow::pow(prime(), nearest).bits() > bits.into()),
            false => estimate as u32,
        }
    }
}

impl Plan {
    /// The plan in the smallest elements that hold its coordinates and have at least `least_words`, if there are any.
    fn new(
        kind: FieldKind,
        least_words: usize,
        base_bits: u32,
        base_digits: u32,
        build: fn(&Self) -> Built,
    ) -> Option<Self> {
        let needed = (base_bits.div_ceil(64) as usize * kind.coordinates()).max(least_words);
        let (words, base_digits) =
            (SIZES.into_iter().find(|&words| words >= needed)?, base_digits.min(MOST_DIGITS / kind.ramification()));
        let digits = base_digits * kind.ramification();
        (digits > 0).then_some(Self {
            kind,
            words,
            digits,
            is_constant: false,
            is_reserve: false,
            has_short_integers: false,
            base_bits,
            base_digits,
            build,
        })
    }

    /// The same with at most so many digits in a coordinate, where the ring lets them be chosen.
    #[cfg(all(test, feature = "laws"))]
    pub(super) fn with_base_digits(self, digits: u32) -> Self {
        let is_fixed = matches!(self.kind.prime, 0 | 2) && self.kind.uniformizer.is_variable();
        if is_fixed {
            self
        } else {
            let base_digits = self.base_digits.min(digits);
            Self { base_digits, digits: base_digits * self.kind.ramification(), ..self }
        }
    }

    /// The bits of all its coordinates.
    pub(crate) fn bits(&self) -> u32 {
        self.base_bits * self.kind.coordinates() as u32
    }

    fn integers(&self) -> Box<dyn Family> {
        integers_on_kernels(self.kind.prime_words(), self.base_digits, self.base_bits)
    }

    #[inline]
    fn reserve_integers(&self) -> Box<dyn Family> {
        fn of<const LIMBS: usize>(plan: &Plan) -> Box<dyn Family> {
            Box::new(PadicIntegers::<Uint<LIMBS>>::by_entries(Tables::new(plan.kind.prime_words(), plan.digits)))
        }
        match RESERVE_BITS.iter().position(|&bits| bits == self.base_bits) {
            None => self.integers(),
            Some(0) => of::<{ limbs_of(RESERVE_BITS[0]) }>(self),
            Some(_) => of::<{ limbs_of(RESERVE_BITS[1]) }>(self),
        }
    }

    /// The ring over this base, and its residues.
    #[inline]
    fn extend(&self, base: Box<dyn Family>) -> Built {
        let FieldKind { uniformizer, prime, polynomial, named_polynomial } = self.kind;
        let mut ring = base;
        let width = limbs_of(self.base_bits);
        let mut residues: Option<Box<dyn DigitField>> = None;
        if !polynomial.is_empty() {
            let coefficients: Vec<_> = lifted(polynomial, named_polynomial).collect();
            ring = Box::new(Extension::unramified(ring, width, self.base_digits, prime, &coefficients));
            residues = Some(Box::new(WordField::new(prime, polynomial)));
        }
        if let Uniformizer::Eisenstein { .. } = uniformizer {
            ring = Box::new(Extension::ramified(ring, width, self.base_digits, self.kind));
        }
        (ring, residues)
    }
}

const fn limbs_of(bits: u32) -> usize {
    limbs(bits.div_ceil(64) as usize)
}

/// Z/p^N on the narrowest kernels that hold so many bits.
#[inline(never)]
fn integers_on_kernels(prime: &[u64], digits: u32, bits: u32) -> Box<dyn Family> {
    macro_rules! first_that_holds {
        ($($index:literal)*) => {$(
            if bits <= KERNEL_BITS[$index] {
                type Ring = PadicIntegers<Uint<{ limbs_of(KERNEL_BITS[$index]) }>>;
                return Box::new(Ring::on_kernels::<{ KERNEL_BITS[$index] }>(Tables::new(prime, digits)));
            }
        )*};
    }
    first_that_holds!(0 1 2 3 4 5 6 7 8 9 10 11 12);
    unreachable!("no wider ring has kernels")
}

/// A plan for each width of integers that gains digits.
fn on_integers(kind: FieldKind, least_words: usize, widths: &[u32], build: fn(&Plan) -> Built) -> Vec<Plan> {
    let plan = |&bits: &u32| Plan::new(kind, least_words, bits, kind.digits_within(bits), build);
    let mut plans: Vec<_> = widths.iter().filter_map(plan).collect();
    plans.dedup_by_key(|plan| plan.digits);
    plans
}

pub(crate) fn padic(kind: FieldKind, _: u32, _: bool) -> Vec<Plan> {
    on_integers(kind, 1, &KERNEL_BITS, |plan| (plan.integers(), None))
}

#[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
pub(crate) fn padic_with_reserve(kind: FieldKind, digits: u32, is_exact: bool) -> Vec<Plan> {
    let mut plans = padic(kind, digits, is_exact);
    for bits in RESERVE_BITS.into_iter().filter(|_| is_exact) {
        let digits = kind.digits_within(bits).min(MOST_RESERVE_DIGITS);
        let plan = Plan::new(kind, GIANT, bits, digits, |plan| (plan.reserve_integers(), None));
        plans.extend(plan.map(|plan| Plan { digits, base_digits: digits, is_reserve: true, ..plan }));
    }
    plans.dedup_by_key(|plan| plan.digits);
    plans
}

#[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
pub(crate) fn extension(kind: FieldKind, _: u32, _: bool) -> Vec<Plan> {
    on_integers(kind, 1, &KERNEL_BITS, |plan| plan.extend(plan.integers()))
}

/// The digits of a large prime need elements of 16 words. It has few, so the first ring past the kernels is no reserve.
#[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
pub(crate) fn large_prime(kind: FieldKind, _: u32, _: bool) -> Vec<Plan> {
    let build = |plan: &Plan| -> Built {
        (plan.reserve_integers(), Some(Box::new(Barrett::new(&from_u64_words(plan.kind.prime_words())))))
    };
    on_integers(kind, 16, &[&KERNEL_BITS[..], &[LARGE_PRIME_BITS]].concat(), build)
}

#[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
pub(crate) fn series(kind: FieldKind, digits: u32, is_exact: bool) -> Vec<Plan> {
    if kind.prime == 2 {
        let build = |plan: &Plan| plan.extend(binary_series(plan.base_bits));
        return on_integers(kind, 1, &BINARY_WORDS.map(|words| 64 * words as u32), build);
    }
    let build = |plan: &Plan| {
        plan.extend(match (plan.kind.prime, plan.digits) {
            (prime @ ..8, terms) => Box::new(Packed::<u8, u8, 32>::new(prime, terms)),
            (prime @ ..0x100, terms) => Box::new(Packed::<u8, u16, 32>::new(prime, terms)),
            (prime @ ..0x1_0000, terms) => Box::new(Packed::<u16, u32, 16>::new(prime, terms)),
            (prime @ ..0x800_0000, terms) => Box::new(Packed::<u32, u32, 16>::new(prime, terms)),
            (prime, terms) => Box::new(Packed::<[u8; 8], u64, 2>::new(prime, terms)),
        })
    };
    let per_word = [0x100, 0x1_0000, 0x800_0000]
        .iter()
        .fold(1, |count, &bound| if kind.prime < bound { 2 * count } else { count });
    // A product costs the square of the terms, so the largest elements are not filled without need.
    let ample =
        if is_exact { (2 * digits).max(AMPLE_SERIES_WORDS * per_word / kind.coordinates() as u32) } else { 2 * digits };
    let most = ample.min((GIANT / kind.coordinates()) as u32 * per_word);
    // Each ring has half as many words again as the one before, but fills its elements before it takes larger ones.
    let next_width = |&width: &usize| {
        let full = SIZES.into_iter().map(|words| words / kind.coordinates()).find(|&full| full > width)?;
        (width as u32 * per_word < most).then_some((width + width.div_ceil(2)).min(full))
    };
    let plan = |width: usize| {
        let terms = (width as u32 * per_word).min(most);
        Plan::new(kind, 1, 64 * terms.div_ceil(per_word), terms, build)
    };
    let plans = core::iter::successors(Some(1), next_width).filter_map(plan);
    is_exact.then(|| constants(kind, digits)).flatten().into_iter().chain(plans).collect()
}

/// The series over F_2 that have so many terms.
#[inline]
fn binary_series(terms: u32) -> Box<dyn Family> {
    macro_rules! of_that_width {
        ($($index:literal)*) => {$(
            if terms == 64 * BINARY_WORDS[$index] as u32 {
                return Box::new(Binary::<Uint<{ limbs(BINARY_WORDS[$index]) }>>(PhantomData));
            }
        )*};
    }
    of_that_width!(0 1 2 3 4 5 6 7 8 9 10 11);
    unreachable!("a plan has one of these widths")
}

#[inline]
fn constants(kind: FieldKind, digits: u32) -> Option<Plan> {
    let bits = KERNEL_BITS[usize::from(kind.prime >> KERNEL_BITS[0] > 0)];
    let build = |plan: &Plan| -> Built {
        let (field, residues) = plan.extend(plan.integers());
        (Box::new(Constants::new(field, plan.digits)), residues)
    };
    Some(Plan { digits: digits.max(8), is_constant: true, ..Plan::new(kind, 1, bits, 1, build)? })
}

/// Over Q the rings widen in bits first, and then trade bits for terms. Inexact input has one attempt, on the most bits.
#[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
pub(crate) fn rational(kind: FieldKind, _: u32, is_exact: bool) -> Vec<Plan> {
    alloc::vec![
        if is_exact { over_q::<n::U7, n::U512>(kind, WIDE_WORDS) } else { over_q::<n::U8, n::U4096>(kind, GIANT) },
        over_q::<n::U16, n::U4096>(kind, GIANT),
        over_q::<n::U32, n::U4096>(kind, GIANT),
        over_q::<n::U64, n::U2048>(kind, GIANT),
        over_q::<n::U128, n::U1024>(kind, GIANT),
    ]
}

pub(super) fn over_q<N: Terms, W: Width>(kind: FieldKind, words: usize) -> Plan {
    assert!(RationalSeries::<N, W>::WORDS <= limbs(words));
    let build = |_: &Plan| -> Built { (Box::new(OverQ::<N, W>::new()), Some(Box::new(Fractions::<W>(PhantomData)))) };
    let plan = Plan::new(kind, words, 64 * words as u32, N::U32, build).expect("the size is one of the elements'");
    Plan { has_short_integers: true, ..plan }
}
