//! What the containers need to know of their numbers, whose field may be chosen at run time.

use core::fmt::Display;

use super::{Bounds, CdvrElement};
use crate::ring::{ResidueField, TruncatedRing};

/// A ball of any type, or a `runtime::Number`. Only the library can name this trait.
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub trait Entry: Clone + Display {
    /// No point of the ball has a lower valuation, and it has so many significant digits.
    fn size_and_digits(&self) -> (i32, u32);

    /// Whether this is 1 with all the digits that its field keeps.
    fn is_plain_one(&self) -> bool;

    /// The characteristic of the field, given one of its numbers if there is any.
    fn characteristic_of(sample: Option<&Self>) -> u64;
}

impl<K: CdvrElement> Entry for K {
    fn size_and_digits(&self) -> (i32, u32) {
        (self.floor(), self.relative_precision())
    }

    fn is_plain_one(&self) -> bool {
        *self == Self::one()
    }

    fn characteristic_of(_: Option<&Self>) -> u64 {
        let is_series = K::Ring::uniformizer_kind().is_variable();
        if is_series { super::Residue::<K>::characteristic() } else { 0 }
    }
}

/// The significant digits of a number. An inexact zero O(π^k) counts k of them, and the exact zero any number.
pub(crate) fn significant_digits(number: &impl Entry) -> u32 {
    match number.size_and_digits() {
        (size, 0) => size.max(0) as u32,
        (_, digits) => digits,
    }
}

/// How many fewer significant digits the worst result has than the worst input that has any.
#[cfg(feature = "alloc")]
pub(crate) fn digits_lost<'a, K: Entry + 'a>(
    input: impl Iterator<Item = &'a K>,
    results: impl Iterator<Item = &'a K>,
) -> u32 {
    let given = input.map(|number| number.size_and_digits().1).filter(|&digits| digits > 0).min().unwrap_or(0);
    given - results.map(significant_digits).fold(given, u32::min)
}
