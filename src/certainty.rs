//! How far a rank or a staircase can be trusted.

use core::fmt;

use crate::element::{Bounds, CdvrElement, EXACT};

/// How a rank or a staircase was established, from weakest to strongest.
///
/// Finitely many digits can prove vectors independent, but never dependent, unless a count of
/// dimensions forces it. The digits of a result hold for every input in the input's balls that has
/// the same rank or staircase, in each matrix of the way where F4 was used. When the result is
/// [`Proved`](Self::Proved), every input has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// Something that vanished to all its known digits was taken to be zero.
    Assumed,
    /// The input is exact, and its zeros were learned modulo a pseudorandom prime of 62 bits.
    ///
    /// [`manual::precision`](crate::manual::precision) gives the chance of error.
    Modular,
    /// It holds for every input in the input's balls.
    Proved,
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Assumed => "assumed",
            Self::Modular => "assumed (learned modulo a random prime)",
            Self::Proved => "proved",
        })
    }
}

/// A result, and how certain the rank, the degree and the exact zeros are that it rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Labelled<T> {
    pub(crate) value: T,
    pub(crate) certainty: Certainty,
}

impl<T> Labelled<T> {
    /// The result.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// The result, without its label.
    pub fn into_value(self) -> T {
        self.value
    }

    /// The label.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }
}

#[cfg(feature = "alloc")]
impl<T> Labelled<T> {
    pub(crate) fn new(value: T, certainty: Certainty) -> Self {
        Self { value, certainty }
    }

    pub(crate) fn proved(value: T) -> Self {
        Self::new(value, Certainty::Proved)
    }

    pub(crate) fn map<U>(self, image: impl FnOnce(T) -> U) -> Labelled<U> {
        Labelled::new(image(self.value), self.certainty)
    }

    pub(crate) fn into_pair(self) -> (T, Certainty) {
        (self.value, self.certainty)
    }
}

/// The digits behind the zeros of an elimination, beside the pivots that it has divided by.
///
/// Both are counted from the size of the entries before anything cancelled.
#[derive(Clone, Copy)]
pub(crate) struct Evidence {
    weakest_zero: i32,
    smallest_pivot: i32,
}

impl Evidence {
    pub(crate) const NONE: Self = Self { weakest_zero: EXACT, smallest_pivot: 0 };

    pub(crate) fn zero(&mut self, digits: i32) {
        self.weakest_zero = self.weakest_zero.min(digits);
    }

    pub(crate) fn pivot(&mut self, valuation: i32) {
        self.smallest_pivot = self.smallest_pivot.max(valuation);
    }

    /// What the zeros allow, for an input of so many digits; `None` if they could well be pivots.
    pub(crate) fn verdict(self, input_digits: i32) -> Option<Certainty> {
        match self.weakest_zero {
            EXACT => Some(Certainty::Proved),
            digits => (digits - 2 * self.smallest_pivot >= (input_digits / 4).max(2)).then_some(Certainty::Assumed),
        }
    }
}

/// What the evidence for the zeros of a matrix is measured against.
#[derive(Clone, Copy)]
pub(crate) struct Yardstick {
    /// The least valuation of an entry that is nonzero, or 0 if none is.
    pub(crate) size: i32,
    /// The fewest digits of an entry: its significant ones or, if it has none, those that vanish from `size` on.
    pub(crate) digits: i32,
}

impl Yardstick {
    pub(crate) fn of<'a, K: CdvrElement>(entries: impl Iterator<Item = &'a K> + Clone) -> Self {
        let size = entries.clone().filter_map(K::valuation).min().unwrap_or(0);
        let mut digits = K::capacity() as i32;
        for entry in entries {
            digits = digits.min(entry.ceiling() - entry.valuation().unwrap_or(size));
        }
        Self { size, digits }
    }
}
