//! Series over F_2, one bit a coefficient, in all the bits of their limbs.

use core::marker::PhantomData;

use crypto_bigint::Word;
use rand_core::Rng;
use rand_xoshiro::SplitMix64;

use super::family::Family;
use super::integers::load;
use crate::kernel::flat::Product;
use crate::kernel::{self, Limbs};

pub(super) struct Binary<U>(pub(super) PhantomData<U>);

impl<U: Limbs> Family for Binary<U> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        (load::<U>(target) ^ load(other)).store(target);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.add(target, other);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        kernel::carryless_dot::<U>(core::iter::once((load(target), load(other)))).store(target);
    }

    fn sub_product(&self, product: Product<'_>) {
        let (rows, stride) = (product.rows, product.stride);
        product.for_each_entry(|entry, factors, start| {
            let pairs = factors.chunks_exact(stride).zip(rows).map(|(factor, row)| (load(factor), load(&row[start..])));
            self.add(entry, kernel::carryless_dot::<U>(pairs).words());
        });
    }

    fn assign_integer(&self, target: &mut [Word], integer: &[Word]) {
        target[0] = integer.first().map_or(0, |low| low & 1);
    }

    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]) {
        digit[0] = value[(place / Word::BITS) as usize] >> (place % Word::BITS) & 1;
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        load::<U>(value).trailing_zeros_vartime()
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        load::<U>(target).shl_vartime(places).store(target);
    }

    fn shift_down(&self, target: &mut [Word], places: u32) {
        load::<U>(target).shr_vartime(places).store(target);
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        (load::<U>(target) & U::ONE.shl_vartime(digits).wrapping_sub(&U::ONE)).store(target);
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        rng.fill_bytes(bytemuck::cast_slice_mut(&mut target[..U::WORDS]));
    }
}
