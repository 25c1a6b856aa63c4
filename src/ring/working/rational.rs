//! Series over Q, as those of a compile-time type, and their digits.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use std::sync::{Mutex, PoisonError};

use crypto_bigint::Word;
use rand_xoshiro::SplitMix64;

use super::family::Family;
use super::residues::DigitField;
use crate::kernel::Limbs;
use crate::kernel::flat::Product;
use crate::ring::residue::sealed::{Form, Residue};
use crate::ring::series::sum::Sum;
use crate::ring::signed::Signed;
use crate::ring::sizes::{Terms, Width};
use crate::ring::{Rational, RationalSeries, ResidueField, TruncatedRing};

pub(super) struct OverQ<N: Terms, W: Width> {
    /// The benches that no thread is using. To make one would cost more than most operations.
    benches: Mutex<Vec<Box<Bench<N, W>>>>,
}

/// The digits of such series.
pub(super) struct Fractions<W>(pub(super) PhantomData<fn() -> W>);

/// Room for the operands and the result of an operation.
struct Bench<N: Terms, W: Width> {
    left: RationalSeries<N, W>,
    right: RationalSeries<N, W>,
    result: RationalSeries<N, W>,
    sum: Sum<N, W>,
}

impl<N: Terms, W: Width> Bench<N, W> {
    #[cold]
    #[inline(never)]
    fn new() -> Box<Self> {
        let zero = RationalSeries::ZERO;
        Box::new(Self { left: zero, right: zero, result: zero, sum: Sum::ZERO })
    }
}

impl<N: Terms, W: Width> OverQ<N, W> {
    pub(super) fn new() -> Self {
        Self { benches: Mutex::default() }
    }

    fn on_bench(&self, work: impl FnOnce(&mut Bench<N, W>)) {
        let benches = || self.benches.lock().unwrap_or_else(PoisonError::into_inner);
        let free = benches().pop();
        let mut bench = free.unwrap_or_else(Bench::new);
        work(&mut bench);
        benches().push(bench);
    }

    /// `operation` writes its result from the target's series.
    fn change(&self, target: &mut [Word], operation: impl FnOnce(&mut RationalSeries<N, W>, &RationalSeries<N, W>)) {
        self.on_bench(|bench| {
            bench.left.read(target);
            operation(&mut bench.result, &bench.left);
            bench.result.store(target);
        });
    }

    fn combine(&self, target: &mut [Word], other: &[Word], is_subtracted: bool) {
        self.on_bench(|Bench { left, right, sum, .. }| {
            left.read(target);
            right.read(other);
            sum.add(left, right, is_subtracted);
            left.store(target);
        });
    }
}

impl<N: Terms, W: Width> Family for OverQ<N, W> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        self.combine(target, other, false);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.combine(target, other, true);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        self.multiply_within(target, other, N::U32);
    }

    fn multiply_within(&self, target: &mut [Word], other: &[Word], digits: u32) {
        self.on_bench(|Bench { left, right, result, sum }| {
            left.read(target);
            right.read(other);
            sum.multiply([left, right], digits, result);
            result.store(target);
        });
    }

    fn sub_product(&self, product: Product<'_>) {
        let rows = product.rows;
        let stride = product.stride;
        self.on_bench(|Bench { left, right, result, sum }| {
            product.for_each_entry(|entry, factors, start| {
                result.read(entry);
                sum.assign(result);
                for (factor, row) in factors.chunks(stride).zip(rows) {
                    if self.valuation(factor) + self.valuation(&row[start..]) < N::U32 {
                        left.read(factor);
                        right.read(&row[start..]);
                        sum.add_product(left, right, true);
                    }
                }
                sum.finish(result);
                result.store(entry);
            });
        });
    }

    fn assign_integer(&self, target: &mut [Word], integer: &[Word]) {
        let fits = integer.iter().skip(crypto_bigint::U4096::LIMBS).all(|&word| word == 0);
        let value =
            Rational::from_parts(Signed::new(crypto_bigint::U4096::from_low_words(integer), false), Signed::ONE);
        RationalSeries::<N, W>::from_residue(if fits { value } else { Rational::OVERFLOW }).store(target);
    }

    fn assign_digit(&self, target: &mut [Word], digit: &[Word]) {
        RationalSeries::<N, W>::from_residue(Rational::load(digit)).store(target);
    }

    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]) {
        self.on_bench(|bench| {
            bench.left.read(value);
            bench.left.digit(place).store(digit);
        });
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        RationalSeries::<N, W>::stored_valuation(value)
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        self.change(target, |result, series| result.assign_shifted_up(series, places));
    }

    fn shift_down(&self, target: &mut [Word], places: u32) {
        self.change(target, |result, series| result.assign_shifted_down(series, places));
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        self.change(target, |result, series| result.assign_truncated(series, digits));
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        RationalSeries::<N, W>::random(rng).store(target);
    }

    fn start_inverse(&self, unit: &mut [Word], wanted: u32) -> u32 {
        self.change(unit, |result, series| *result = series.inverse_within(wanted));
        wanted
    }

    fn known_digits(&self, value: &[Word]) -> u32 {
        RationalSeries::<N, W>::stored_known_digits(value)
    }
}

impl<W: Width> DigitField for Fractions<W> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        (Rational::<W>::load(target) + Rational::load(other)).store(target);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        (Rational::<W>::load(target) - Rational::load(other)).store(target);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        (Rational::<W>::load(target) * Rational::load(other)).store(target);
    }

    fn invert(&self, target: &mut [Word]) {
        Rational::<W>::load(target).inverse().unwrap_or(Rational::OVERFLOW).store(target);
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        Rational::<W>::random(rng).store(target);
    }

    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Rational::<W>::load(digit), f)
    }

    fn form(&self, digit: &[Word]) -> Form {
        Rational::<W>::load(digit).form()
    }

    fn fraction(&self, digit: &[Word]) -> Option<(bool, crypto_bigint::U4096, crypto_bigint::U4096)> {
        Rational::<W>::load(digit).fraction()
    }
}
