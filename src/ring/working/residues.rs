//! The residue fields that are more than the integers modulo a word.

use core::fmt;

use crypto_bigint::{U1024, U4096, Word};
use rand_xoshiro::SplitMix64;

use super::family::{set_small, small};
use crate::kernel::{Limbs, portable};
use crate::ring::notation::write_in_generator;
use crate::ring::residue::sealed::Form;
use crate::ring::residue::tower::Tower;
use crate::ring::zp::{Modulo, Tables, write_decimal};
use crate::word::random_below;

/// A field, whose operations are done in place on words.
pub(super) trait Residues: Send + Sync {
    fn add(&self, target: &mut [Word], other: &[Word]);
    fn subtract(&self, target: &mut [Word], other: &[Word]);
    fn multiply(&self, target: &mut [Word], other: &[Word]);
    fn invert(&self, target: &mut [Word]);
    fn random(&self, target: &mut [Word], rng: &mut SplitMix64);
    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result;

    fn form(&self, _digit: &[Word]) -> Form {
        Form::Plain
    }

    fn fraction(&self, _digit: &[Word]) -> Option<(bool, U4096, U4096)> {
        None
    }
}

impl Residues for Tower {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.subtract(small(target), self.subtract(0, small(other))));
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.subtract(small(target), small(other)));
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.multiply(small(target), small(other)));
    }

    fn invert(&self, target: &mut [Word]) {
        set_small(target, self.invert(small(target)));
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        set_small(target, random_below(self.size, rng));
    }

    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_in_generator(
            f,
            self.digits(small(digit), 0).into_iter().rev().map(|(exponent, own)| (exponent, own, own == 1)),
        )
    }

    fn form(&self, digit: &[Word]) -> Form {
        if self.digits(small(digit), 0).len() > 1 { Form::Sum } else { Form::Plain }
    }
}

/// The integers modulo a large prime. A digit is the integer itself, and not its Montgomery form.
pub(super) struct LargeResidues<U>(pub(super) Tables<U>);

impl<U: Limbs> Residues for LargeResidues<U> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        portable::add(&U::from_low_words(target), &U::from_low_words(other), &self.0.modulus).store(target);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        portable::subtract(&U::from_low_words(target), &U::from_low_words(other), &self.0.modulus).store(target);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        self.0.product(&self.0.form(&U::from_low_words(target)), &U::from_low_words(other)).store(target);
    }

    fn invert(&self, target: &mut [Word]) {
        U::from_low_words(target).invert(&self.0.modulus).0.store(target);
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.0.random(rng).store(target);
    }

    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, U1024::from_low_words(digit))
    }
}
