//! Series over Q, as those of a compile-time type, and their digits.

use core::fmt;
use core::marker::PhantomData;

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

pub(super) struct OverQ<N, W>(pub(super) PhantomData<fn() -> (N, W)>);

impl<N: Terms, W: Width> OverQ<N, W> {
    fn change(target: &mut [Word], operation: impl FnOnce(RationalSeries<N, W>) -> RationalSeries<N, W>) {
        operation(RationalSeries::load(target)).store(target);
    }
}

impl<N: Terms, W: Width> Family for OverQ<N, W> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        Self::change(target, |series| series + RationalSeries::load(other));
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        Self::change(target, |series| series - RationalSeries::load(other));
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        self.multiply_within(target, other, N::U32);
    }

    fn multiply_within(&self, target: &mut [Word], other: &[Word], digits: u32) {
        Self::change(target, |series| series.product_within(&RationalSeries::load(other), digits));
    }

    fn sub_product(&self, product: Product<'_>) {
        let rows = product.rows;
        let stride = product.stride;
        let mut sum = Sum::new(N::U32);
        let mut left = RationalSeries::<N, W>::ZERO;
        let mut right = RationalSeries::<N, W>::ZERO;
        product.for_each_entry(|entry, factors, start| {
            left.read(entry);
            sum.assign(&left);
            for (factor, row) in factors.chunks(stride).zip(rows) {
                if self.valuation(factor) + self.valuation(&row[start..]) < N::U32 {
                    left.read(factor);
                    right.read(&row[start..]);
                    sum.add_product(&left, &right, true);
                }
            }
            sum.finish(&mut left);
            left.store(entry);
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
        RationalSeries::<N, W>::load(value).digit(place).store(digit);
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        RationalSeries::<N, W>::stored_valuation(value)
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        Self::change(target, |series| series.shift_up(places));
    }

    fn shift_down(&self, target: &mut [Word], places: u32) {
        Self::change(target, |series| series.shift_down(places));
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        Self::change(target, |series| series.truncate(digits));
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        RationalSeries::<N, W>::random(rng).store(target);
    }

    fn start_inverse(&self, unit: &mut [Word], wanted: u32) -> u32 {
        Self::change(unit, |series| series.inverse_within(wanted));
        wanted
    }

    fn known_digits(&self, value: &[Word]) -> u32 {
        RationalSeries::<N, W>::stored_known_digits(value)
    }
}

impl<N, W: Width> DigitField for OverQ<N, W> {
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
