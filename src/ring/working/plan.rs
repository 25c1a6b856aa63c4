//! Which rings a field has, from the narrowest up.
//!
//! A planner for anything but Q_p is inline in a release build. So its rings are compiled only for the programs that name it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crypto_bigint::{U64, U256, U512, U1024, Uint};
use num_bigint::BigUint;
use num_traits::Pow;
use typenum::consts as n;

use super::binary::Binary;
use super::constants::Constants;
use super::extension::Extension;
use super::family::Family;
use super::integers::Integers;
use super::packed::Packed;
use super::rational::OverQ;
use super::residues::{LargeResidues, Residues};
use super::{Kind, limbs};
use crate::ring::residue::tower::Tower;
use crate::ring::sizes::{Terms, Width};
use crate::ring::zp::Tables;
use crate::ring::{RationalSeries, Uniformizer};

/// The sizes of elements, in 64-bit words. The largest holds 32 coordinates of the one before.
pub(crate) const SIZES: [usize; 6] = [1, 4, 8, 16, 72, GIANT];
pub(crate) const GIANT: usize = 32 * 72;
/// The words of Z/p^N in the largest elements, for a large prime.
const WIDEST_INTEGERS: usize = 144;
/// Tracked rows count digits in 16 bits, and add a few such counts.
const MOST_DIGITS: u32 = 5000;

type Built = (Box<dyn Family>, Option<Box<dyn Residues>>);

/// Gives the rings for a field, for so many digits of input that is exact or not.
pub(crate) type Planner = fn(Kind, u32, bool) -> Vec<Plan>;

/// A ring that can be built.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(super) kind: Kind,
    /// The size of its elements.
    pub(crate) words: usize,
    pub(crate) digits: u32,
    /// Whether it holds only the series that are constants.
    pub(crate) is_constant: bool,
    /// The size and the digits of one coordinate.
    width: usize,
    base_digits: u32,
    pub(super) build: fn(&Plan) -> Built,
}

impl Kind {
    fn ramification(self) -> u32 {
        if let Uniformizer::Eisenstein { coefficients, .. } = self.uniformizer { coefficients.len() as u32 } else { 1 }
    }

    fn coordinates(self) -> usize {
        self.polynomial.len().max(self.ramification() as usize)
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
    fn new(kind: Kind, words: usize, width: usize, base_digits: u32, build: fn(&Self) -> Built) -> Self {
        let base_digits = base_digits.min(MOST_DIGITS / kind.ramification());
        Self { kind, words, digits: base_digits * kind.ramification(), is_constant: false, width, base_digits, build }
    }

    /// The same with at most so many digits in a coordinate, where the ring lets them be chosen.
    #[cfg(test)]
    pub(super) fn with_base_digits(self, digits: u32) -> Self {
        let is_fixed = matches!(self.kind.prime, 0 | 2) && self.kind.uniformizer.is_variable();
        if is_fixed {
            self
        } else {
            Self::new(self.kind, self.words, self.width, self.base_digits.min(digits), self.build)
        }
    }

    /// How wide the ring is said to be. One word leaves seven bits to the kernels.
    pub(crate) fn bits(&self) -> u32 {
        if self.kind.uniformizer.is_variable() { 64 * self.words as u32 } else { integer_bits(self.words) }
    }

    fn integers(&self) -> Box<dyn Family> {
        let (prime, digits) = (self.kind.prime_words(), self.base_digits);
        match self.width {
            1 => Box::new(Integers::<U64>::on_kernels::<57>(Tables::new(prime, digits))),
            4 => Box::new(Integers::<U256>::on_kernels::<256>(Tables::new(prime, digits))),
            8 => Box::new(Integers::<U512>::on_kernels::<512>(Tables::new(prime, digits))),
            16 => Box::new(Integers::<U1024>::on_kernels::<1024>(Tables::new(prime, digits))),
            _ => Box::new(Integers::<Uint<{ limbs(72) }>>::on_kernels::<4608>(Tables::new(prime, digits))),
        }
    }

    /// The ring over this base, and its residues.
    #[inline]
    fn extend(&self, base: Box<dyn Family>) -> Built {
        let Kind { uniformizer, prime, polynomial } = self.kind;
        let over_base = |base, coefficients: &[i128]| {
            Extension::new(base, limbs(self.width), self.base_digits, prime, coefficients)
        };
        if let Uniformizer::Eisenstein { coefficients, .. } = uniformizer {
            let coefficients: Vec<_> = coefficients.iter().map(|&own| own.into()).collect();
            (Box::new(over_base(base, &coefficients).ramified(&coefficients)), None)
        } else if polynomial.is_empty() {
            (base, None)
        } else {
            let coefficients: Vec<_> = polynomial.iter().map(|&own| own.into()).collect();
            (Box::new(over_base(base, &coefficients)), Some(Box::new(Tower::new(prime, polynomial))))
        }
    }
}

fn integer_bits(width: usize) -> u32 {
    if width == 1 { 57 } else { 64 * width as u32 }
}

/// For each size, the plan on the widest coordinates that have kernels, if it gains digits.
fn on_kernels(kind: Kind, digits: &dyn Fn(usize) -> u32, build: fn(&Plan) -> Built) -> Vec<Plan> {
    let plan = |words: usize| {
        let width = SIZES[..5].iter().copied().rfind(|width| width * kind.coordinates() <= words)?;
        Some(Plan::new(kind, words, width, digits(width), build)).filter(|plan| plan.digits > 0)
    };
    let mut plans: Vec<_> = SIZES.into_iter().filter_map(plan).collect();
    plans.dedup_by_key(|plan| plan.digits);
    plans
}

pub(crate) fn padic(kind: Kind, _: u32, _: bool) -> Vec<Plan> {
    on_kernels(kind, &|width| kind.digits_within(integer_bits(width)), |plan| (plan.integers(), None))
}

#[cfg_attr(not(debug_assertions), inline)]
pub(crate) fn extension(kind: Kind, _: u32, _: bool) -> Vec<Plan> {
    on_kernels(kind, &|width| kind.digits_within(integer_bits(width)), |plan| plan.extend(plan.integers()))
}

/// The digits of a large prime need elements of 16 words.
#[cfg_attr(not(debug_assertions), inline)]
pub(crate) fn large_prime(kind: Kind, _: u32, _: bool) -> Vec<Plan> {
    let build = |plan: &Plan| -> Built {
        let prime = plan.kind.prime_words();
        let family: Box<dyn Family> = match plan.width {
            WIDEST_INTEGERS => {
                Box::new(Integers::<Uint<{ limbs(WIDEST_INTEGERS) }>>::by_entries(Tables::new(prime, plan.digits)))
            }
            _ => plan.integers(),
        };
        (family, Some(Box::new(LargeResidues::<U1024>(Tables::new(prime, 1)))))
    };
    let plan = |(words, width)| Plan::new(kind, words, width, kind.digits_within(integer_bits(width)), build);
    [(16, 16), (72, 72), (GIANT, WIDEST_INTEGERS)].map(plan).into()
}

#[cfg_attr(not(debug_assertions), inline)]
pub(crate) fn series(kind: Kind, digits: u32, is_exact: bool) -> Vec<Plan> {
    if kind.prime == 2 {
        return on_kernels(kind, &|width| 64 * width as u32, |plan| {
            plan.extend(match plan.width {
                1 => Box::new(Binary::<U64>(PhantomData)),
                4 => Box::new(Binary::<U256>(PhantomData)),
                8 => Box::new(Binary::<U512>(PhantomData)),
                16 => Box::new(Binary::<U1024>(PhantomData)),
                _ => Box::new(Binary::<Uint<{ limbs(72) }>>(PhantomData)),
            })
        });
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
    let plan = |words: usize| {
        // A product costs the square of the terms, so the largest elements are not filled without need.
        let ample = if is_exact { (2 * digits).max(4 * 72 * per_word / kind.coordinates() as u32) } else { 2 * digits };
        let terms = ((words / kind.coordinates()) as u32 * per_word).min(ample);
        Some(Plan::new(kind, words, terms.div_ceil(per_word) as usize, terms, build)).filter(|_| terms > 0)
    };
    is_exact.then(|| constants(kind, digits)).flatten().into_iter().chain(SIZES.into_iter().filter_map(plan)).collect()
}

#[inline]
fn constants(kind: Kind, digits: u32) -> Option<Plan> {
    let width = if kind.prime < 1 << 57 { 1 } else { 4 };
    let words = SIZES.into_iter().find(|&words| words >= width * kind.coordinates())?;
    let build = |plan: &Plan| -> Built {
        let (field, residues) = plan.extend(plan.integers());
        (Box::new(Constants::new(field, plan.digits)), residues)
    };
    Some(Plan { digits: digits.max(8), is_constant: true, ..Plan::new(kind, words, width, 1, build) })
}

/// Over Q the rings widen in bits first, and then trade bits for terms. Inexact input has one attempt, on the most bits.
#[cfg_attr(not(debug_assertions), inline)]
pub(crate) fn rational(kind: Kind, _: u32, is_exact: bool) -> Vec<Plan> {
    alloc::vec![
        if is_exact { over_q::<n::U7, n::U512>(kind, 72) } else { over_q::<n::U8, n::U4096>(kind, GIANT) },
        over_q::<n::U16, n::U4096>(kind, GIANT),
        over_q::<n::U32, n::U4096>(kind, GIANT),
        over_q::<n::U64, n::U2048>(kind, GIANT),
        over_q::<n::U128, n::U1024>(kind, GIANT),
    ]
}

pub(super) fn over_q<N: Terms, W: Width>(kind: Kind, words: usize) -> Plan {
    assert!(RationalSeries::<N, W>::WORDS <= limbs(words));
    Plan::new(kind, words, words, N::U32, |_| {
        (Box::new(OverQ::<N, W>(PhantomData)), Some(Box::new(OverQ::<(), W>(PhantomData))))
    })
}
