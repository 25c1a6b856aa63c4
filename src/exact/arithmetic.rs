//! Exact arithmetic, with the field as data and a bound on the work.

use num_bigint::BigInt;

use super::notation::Notation;
use crate::error::parse::{Fault, ParseErrorKind};

/// The allowance of work, in units of about one product of words: so much, and more for each byte.
const BASE_WORK: u64 = 1_500_000_000;
const WORK_PER_BYTE: u64 = 5000;

pub(crate) struct Arithmetic {
    pub(crate) notation: Notation,
    /// The uniformizer, if it is an integer.
    pub(crate) prime: Option<BigInt>,
    work_left: u64,
}

impl Arithmetic {
    pub(super) fn with_allowance(notation: Notation, work: u64) -> Self {
        Self { notation, prime: notation.prime(), work_left: work }
    }

    /// With the allowance of a text of so many bytes.
    pub(crate) fn for_text(notation: Notation, bytes: usize) -> Self {
        Self::with_allowance(notation, BASE_WORK + WORK_PER_BYTE * bytes as u64)
    }

    /// For numbers that the caller has built, or that were paid for already.
    pub(crate) fn unbounded(notation: Notation) -> Self {
        Self::with_allowance(notation, u64::MAX)
    }

    /// Charges for an operation before it is done, so that a huge one is refused at once.
    pub(crate) fn charge(&mut self, work: u64) -> Result<(), Fault> {
        self.work_left = self.work_left.checked_sub(work).ok_or_else(too_much_work)?;
        Ok(())
    }
}

pub(super) fn too_much_work() -> Fault {
    Fault::new(ParseErrorKind::TooLarge, "the expansion is over the limit of a few million operations on terms")
}
