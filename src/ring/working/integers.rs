//! Z/p^N with its modulus as data.

use crypto_bigint::Word;
use rand_xoshiro::SplitMix64;

use super::family::{Family, with_narrow_values};
use crate::kernel::flat::Product;
use crate::kernel::{self, Limbs, Modulus, portable, stored_as_words};
use crate::ring::zp::{Modulo, Tables};

pub(super) struct PadicIntegers<U> {
    tables: Tables<U>,
    block_product: fn(&Self, Product<'_>),
}

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Form<U>(U);

stored_as_words!([U: Limbs] Form<U>, U);

#[inline(always)]
pub(super) fn load<U: Limbs>(words: &[Word]) -> U {
    U::from_low_words(&words[..U::WORDS])
}

impl<U: Limbs> PadicIntegers<U> {
    /// For a modulus of at most `BITS` bits.
    pub(super) fn on_kernels<const BITS: u32>(tables: Tables<U>) -> Self {
        let block_product =
            if tables.modulus.is_binary { Self::binary_product::<BITS> } else { Self::odd_product::<BITS> };
        Self { tables, block_product }
    }

    /// For a modulus that is too wide for the block kernels.
    pub(super) fn by_entries(tables: Tables<U>) -> Self {
        Self { tables, block_product: Self::product_by_entries }
    }

    fn odd_product<const BITS: u32>(&self, product: Product<'_>) {
        product.with_values::<Form<U>>(|target, factors, rows| {
            kernel::sub_product_modulo::<_, BITS, false>(&self.tables.modulus, target, factors, rows);
        });
    }

    /// The kernel for p = 2 has a modulus of its own, and a smaller one is imposed afterwards.
    fn binary_product<const BITS: u32>(&self, product: Product<'_>) {
        let mask = U::ONE.shl_vartime(BITS).wrapping_sub(&U::ONE);
        let (true_modulus, full) =
            (&self.tables.modulus, Modulus { value: mask, bits: BITS, is_binary: true, negated_inverse: 0 });
        product.with_values::<Form<U>>(|mut target, factors, rows| {
            kernel::sub_product_modulo::<_, BITS, true>(&full, target.reborrow(), factors, rows);
            for row in (0..target.rows()).filter(|_| true_modulus.bits < BITS) {
                target.row_mut(row).iter_mut().for_each(|entry| entry.0 = entry.0 & true_modulus.value);
            }
        });
    }

    fn product_by_entries(&self, product: Product<'_>) {
        let (rows, stride) = (product.rows, product.stride);
        product.for_each_entry(|entry, factors, start| {
            for (factor, row) in factors.chunks(stride).zip(rows) {
                let [left, right] = [factor, &row[start..]].map(load::<U>);
                if left != U::ZERO && right != U::ZERO {
                    self.subtract(entry, self.tables.product(&left, &right).words());
                }
            }
        });
    }
}

impl<U: Limbs> Family for PadicIntegers<U> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        portable::add(&load::<U>(target), &load(other), &self.tables.modulus).store(target);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        portable::subtract(&load::<U>(target), &load(other), &self.tables.modulus).store(target);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        self.tables.product(&load(target), &load(other)).store(target);
    }

    fn sub_product(&self, product: Product<'_>) {
        if product.stride > U::WORDS && U::WORDS <= super::limbs(super::WIDE_WORDS) {
            return with_narrow_values(product, U::WORDS, &|narrow| (self.block_product)(self, narrow));
        }
        (self.block_product)(self, product);
    }

    fn assign_integer(&self, target: &mut [Word], integer: &[Word]) {
        let used = integer.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        match (&integer[..used], self.tables.wordwise_prime()) {
            // A wide product would cost as much for one word as for all.
            (&[word], Some(3..)) => portable::multiply_by_word(&self.tables.one, word, &self.tables.modulus),
            (words, _) => self.tables.form_of_words(words),
        }
        .store(target);
    }

    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]) {
        digit.iter_mut().zip(self.tables.digit(&load(value), place).words()).for_each(|(word, &source)| *word = source);
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        self.tables.valuation(&load(value))
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        self.tables.shift_up(&load(target), places).store(target);
    }

    fn shift_down(&self, target: &mut [Word], places: u32) {
        self.tables.shift_down(&load(target), places).store(target);
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        self.tables.truncate(&load(target), digits).store(target);
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.tables.random(rng).store(target);
    }

    fn start_inverse(&self, unit: &mut [Word], _wanted: u32) -> u32 {
        let (start, digits) = self.tables.start_inverse(&load(unit));
        start.store(unit);
        digits
    }

    fn coordinates(&self, value: &[Word], visit: &mut dyn FnMut(&[Word])) {
        visit(self.tables.integer(&load(value)).words());
    }
}
