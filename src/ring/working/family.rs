//! The operations of a working ring, on words.

use alloc::vec::Vec;
use core::cell::RefCell;

use crypto_bigint::{U64, Word};
use rand_xoshiro::SplitMix64;

use crate::kernel::Limbs;
use crate::kernel::flat::Product;

/// A ring O_K/π^N. Its operations are those of [`TruncatedRing`](crate::TruncatedRing), done in place.
///
/// A value may have more words than the ring needs; those stay zero. A method that assigns gets a target of zeros.
pub(super) trait Family: Send + Sync {
    fn add(&self, target: &mut [Word], other: &[Word]);
    fn subtract(&self, target: &mut [Word], other: &[Word]);
    fn multiply(&self, target: &mut [Word], other: &[Word]);
    fn sub_product(&self, product: Product<'_>);
    fn assign_integer(&self, target: &mut [Word], integer: &[Word]);
    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]);
    fn valuation(&self, value: &[Word]) -> u32;
    fn shift_up(&self, target: &mut [Word], places: u32);
    fn shift_down(&self, target: &mut [Word], places: u32);
    fn truncate(&self, target: &mut [Word], digits: u32);
    fn random(&self, target: &mut [Word], rng: &mut SplitMix64);

    fn assign_digit(&self, target: &mut [Word], digit: &[Word]) {
        self.assign_integer(target, digit);
    }

    /// Puts a start for its inverse in the place of a unit, and says how many digits of that are right; or 0.
    fn start_inverse(&self, _unit: &mut [Word]) -> u32 {
        0
    }

    fn known_digits(&self, _value: &[Word]) -> u32 {
        u32::MAX
    }

    /// Shows the integers that are a p-adic value's coordinates.
    fn coordinates(&self, _value: &[Word], _visit: &mut dyn FnMut(&[Word])) {}

    /// Whether some result so far was not one of the ring, so that all are void.
    fn has_strayed(&self) -> bool {
        false
    }
}

/// The digit that fits a word, and back.
pub(super) fn small(digit: &[Word]) -> u64 {
    U64::from_low_words(digit).into()
}

pub(super) fn set_small(digit: &mut [Word], value: u64) {
    U64::from_u64(value).store(digit);
}

/// Lends `work` so many zero words. Each thread keeps its buffers, so only its first calls allocate.
pub(super) fn with_scratch<T>(length: usize, work: impl FnOnce(&mut [Word]) -> T) -> T {
    std::thread_local! {
        static BUFFERS: RefCell<Vec<Vec<Word>>> = const { RefCell::new(Vec::new()) };
    }
    let mut buffer = BUFFERS.with_borrow_mut(Vec::pop).unwrap_or_default();
    buffer.clear();
    buffer.resize(length, 0);
    let result = work(&mut buffer);
    BUFFERS.with_borrow_mut(|buffers| buffers.push(buffer));
    result
}
