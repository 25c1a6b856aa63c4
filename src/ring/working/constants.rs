//! The series that are constants, at the cost of their field.
//!
//! A system with no t is solved without leaving them, unless an algorithm brings in t to tell solutions apart. The
//! ring notes that, and the attempt is then void.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crypto_bigint::Word;
use rand_xoshiro::SplitMix64;

use super::family::Family;
use crate::kernel::flat::Product;

pub(super) struct Constants {
    /// A ring with one digit.
    field: Box<dyn Family>,
    digits: u32,
    has_strayed: AtomicBool,
}

impl Constants {
    pub(super) fn new(field: Box<dyn Family>, digits: u32) -> Self {
        Self { field, digits, has_strayed: AtomicBool::new(false) }
    }
}

fn is_zero(value: &[Word]) -> bool {
    value.iter().all(|&word| word == 0)
}

impl Family for Constants {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        self.field.add(target, other);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.field.subtract(target, other);
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        self.field.multiply(target, other);
    }

    fn sub_product(&self, product: Product<'_>) {
        self.field.sub_product(product);
    }

    fn assign_integer(&self, target: &mut [Word], integer: &[Word]) {
        self.field.assign_integer(target, integer);
    }

    fn assign_digit(&self, target: &mut [Word], digit: &[Word]) {
        self.field.assign_digit(target, digit);
    }

    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]) {
        if place == 0 {
            self.field.digit(value, 0, digit);
        }
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        if is_zero(value) { self.digits } else { 0 }
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        if places < self.digits && !is_zero(target) {
            self.has_strayed.store(true, Relaxed);
        }
        target.fill(0);
    }

    fn shift_down(&self, target: &mut [Word], _: u32) {
        target.fill(0);
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        if digits == 0 {
            target.fill(0);
        }
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.field.random(target, rng);
    }

    fn start_inverse(&self, unit: &mut [Word], _wanted: u32) -> u32 {
        if self.field.start_inverse(unit, 1) > 0 { self.digits } else { 0 }
    }

    fn holds_only_constants(&self) -> bool {
        true
    }

    fn has_strayed(&self) -> bool {
        self.has_strayed.load(Relaxed)
    }
}
