//! The residue fields that are more than the integers modulo a word.

use core::fmt;

use arrayvec::ArrayVec;
use crypto_bigint::{U1024, U4096, Word};
use rand_xoshiro::SplitMix64;

use super::family::{set_small, small, with_scratch};
use crate::kernel::flat::Product;
use crate::kernel::portable::Barrett;
use crate::kernel::{Limbs, MAX_TERMS};
use crate::ring::notation::write_in_generator;
use crate::ring::residue::sealed::Form;
use crate::ring::residue::tower::WordField;
use crate::ring::zp::write_decimal;
use crate::word::random_below;

/// A field, whose operations are done in place on words.
pub(super) trait DigitField: Send + Sync {
    fn add(&self, target: &mut [Word], other: &[Word]);
    fn subtract(&self, target: &mut [Word], other: &[Word]);
    fn multiply(&self, target: &mut [Word], other: &[Word]);
    fn invert(&self, target: &mut [Word]);
    fn random(&self, target: &mut [Word], rng: &mut SplitMix64);
    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// `target -= Σ left · right`.
    fn subtract_dot(&self, target: &mut [Word], pairs: &[[&[Word]; 2]]) {
        with_scratch(target.len(), |term| {
            for [left, right] in pairs {
                term.copy_from_slice(left);
                self.multiply(term, right);
                self.subtract(target, term);
            }
        });
    }

    /// `target -= factors · rows`, for a target of one row.
    fn sub_product(&self, product: Product<'_>) {
        let (rows, stride, mut pairs) = (product.rows, product.stride, ArrayVec::<_, MAX_TERMS>::new());
        let factors = product.factors.row(0);
        let is_nonzero = |digit: &&[Word]| digit.iter().any(|&word| word != 0);
        product.for_each_entry(|entry, _, start| {
            let terms = factors.chunks(stride).zip(rows).map(|(factor, row)| [factor, &row[start..][..stride]]);
            pairs.clear();
            pairs.extend(terms.filter(|pair| pair.iter().all(is_nonzero)));
            self.subtract_dot(entry, &pairs);
        });
    }

    fn form(&self, _digit: &[Word]) -> Form {
        Form::Plain
    }

    fn fraction(&self, _digit: &[Word]) -> Option<(bool, U4096, U4096)> {
        None
    }
}

impl DigitField for WordField {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.subtract(small(target), self.subtract(0, small(other))));
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.subtract(small(target), small(other)));
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.multiply(small(target), small(other)));
    }

    fn subtract_dot(&self, target: &mut [Word], pairs: &[[&[Word]; 2]]) {
        set_small(
            target,
            self.subtract_products(small(target), pairs.iter().map(|[left, right]| (small(left), small(right)))),
        );
    }

    fn sub_product(&self, product: Product<'_>) {
        let rows = product.rows;
        let stride = product.stride;
        product.for_each_entry(|entry, factors, start| {
            let pairs = factors
                .chunks_exact(stride)
                .zip(rows)
                .map(|(factor, row)| (small(factor), small(&row[start..][..stride])));
            set_small(entry, self.subtract_products(small(entry), pairs));
        });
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
            self.digits(small(digit), 0)
                .into_iter()
                .rev()
                .map(|(exponent, coordinate)| (exponent, coordinate, coordinate == 1)),
        )
    }

    fn form(&self, digit: &[Word]) -> Form {
        if self.digits(small(digit), 0).len() > 1 { Form::Sum } else { Form::Plain }
    }
}

/// The integers modulo a large prime.
fn whole_digit(digit: &[Word]) -> &[Word; U1024::LIMBS] {
    digit.first_chunk().expect("a digit has room for any prime")
}

impl DigitField for Barrett {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        self.add(target, other);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.subtract(target, other);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        self.multiply(target, whole_digit(other));
    }

    fn subtract_dot(&self, target: &mut [Word], pairs: &[[&[Word]; 2]]) {
        let mut arrays = ArrayVec::<[&[Word; U1024::LIMBS]; 2], MAX_TERMS>::new();
        arrays.extend(pairs.iter().map(|pair| pair.map(whole_digit)));
        self.subtract_dot(target, &arrays);
    }

    fn invert(&self, target: &mut [Word]) {
        self.invert(target);
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.randomize::<{ U1024::LIMBS }>(target, rng);
    }

    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, U1024::from_low_words(digit))
    }
}
