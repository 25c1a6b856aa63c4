//! The residue fields that are more than the integers modulo a word.

use alloc::boxed::Box;
use core::fmt;

use crypto_bigint::{U1024, U4096, Word};
use rand_xoshiro::SplitMix64;

use super::family::{Family, set_small, small, with_scratch};
use crate::kernel::flat::Product;
use crate::kernel::{Limbs, MatRef};
use crate::ring::notation::write_in_generator;
use crate::ring::residue::sealed::Form;
use crate::ring::residue::tower::WordField;
use crate::ring::zp::write_decimal;
use crate::word::random_below;

/// A field, whose operations are done in place on words.
pub(super) trait Residues: Send + Sync {
    fn add(&self, target: &mut [Word], other: &[Word]);
    fn subtract(&self, target: &mut [Word], other: &[Word]);
    fn multiply(&self, target: &mut [Word], other: &[Word]);
    fn invert(&self, target: &mut [Word]);
    fn random(&self, target: &mut [Word], rng: &mut SplitMix64);
    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// `target -= factors · rows`, for a target of one row.
    fn sub_product(&self, product: Product<'_>) {
        let (rows, stride) = (product.rows, product.stride);
        with_scratch(stride, |term| {
            product.for_each_entry(|entry, factors, start| {
                for (factor, row) in factors.chunks(stride).zip(rows) {
                    term.copy_from_slice(factor);
                    self.multiply(term, &row[start..][..stride]);
                    self.subtract(entry, term);
                }
            });
        });
    }

    fn form(&self, _digit: &[Word]) -> Form {
        Form::Plain
    }

    fn fraction(&self, _digit: &[Word]) -> Option<(bool, U4096, U4096)> {
        None
    }
}

impl Residues for WordField {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.subtract(small(target), self.subtract(0, small(other))));
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.subtract(small(target), small(other)));
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        set_small(target, self.multiply(small(target), small(other)));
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
            self.digits(small(digit), 0).into_iter().rev().map(|(exponent, own)| (exponent, own, own == 1)),
        )
    }

    fn form(&self, digit: &[Word]) -> Form {
        if self.digits(small(digit), 0).len() > 1 { Form::Sum } else { Form::Plain }
    }
}

/// The integers modulo a large prime, which are its ring of one digit. A digit is the integer itself, and the product of
/// that and a Montgomery form is again an integer. So only one factor of each product is converted.
pub(super) struct LargeResidues {
    pub(super) ring: Box<dyn Family>,
    /// The words that a digit can use.
    pub(super) length: usize,
}

impl Residues for LargeResidues {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        self.ring.add(target, other);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.ring.subtract(target, other);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        let mut form = U1024::ZERO;
        self.ring.assign_integer(form.words_mut(), &other[..self.length]);
        self.ring.multiply(target, form.words());
    }

    fn sub_product(&self, Product { target, factors, rows, stride }: Product<'_>) {
        with_scratch(factors.columns(), |forms| {
            for (form, factor) in forms.chunks_mut(stride).zip(factors.row(0).chunks(stride)) {
                self.ring.assign_integer(form, &factor[..self.length]);
            }
            self.ring.sub_product(Product {
                target,
                factors: MatRef::dense(forms, 1, factors.columns()),
                rows,
                stride,
            });
        });
    }

    fn invert(&self, target: &mut [Word]) {
        self.ring.invert_integer(target);
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.ring.random(target, rng);
    }

    fn write(&self, digit: &[Word], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, U1024::from_low_words(digit))
    }
}
