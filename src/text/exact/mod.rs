//! Exact arithmetic for the readers, with the field as data and a bound on the work.

mod expansion;
mod integral;
mod scalar;

use super::error::{Fault, ParseErrorKind};
use crate::ring::residue::sealed::Residue as _;
use crate::ring::{ResidueField, Uniformizer};
use crate::{CdvrElement, Residue, TruncatedRing};
pub(super) use expansion::Expansion;
pub(super) use scalar::Scalar;

/// The allowance of work, in units of about one product of words: so much, and more for each byte.
const BASE_WORK: u64 = 1_500_000_000;
const WORK_PER_BYTE: u64 = 5000;

pub(super) struct Arithmetic {
    pub(super) uniformizer: Uniformizer,
    pub(super) characteristic: u64,
    /// The low coefficients of the minimal polynomial of `a`, if there is an `a`.
    pub(super) minimal_polynomial: &'static [u64],
    work_left: u64,
}

/// The characteristic of the field itself, not of its residues.
pub(super) fn characteristic<K: CdvrElement>() -> u64 {
    if matches!(K::Ring::UNIFORMIZER, Uniformizer::Prime(_)) { 0 } else { Residue::<K>::CHARACTERISTIC }
}

impl Arithmetic {
    pub(super) fn new<K: CdvrElement>(text: &str) -> Self {
        Self {
            uniformizer: K::Ring::UNIFORMIZER,
            characteristic: characteristic::<K>(),
            minimal_polynomial: Residue::<K>::POLYNOMIAL,
            work_left: BASE_WORK + WORK_PER_BYTE * text.len() as u64,
        }
    }

    /// Pays for an operation before it is done, so that a huge one is refused at once.
    pub(super) fn charge(&mut self, work: u64) -> Result<(), Fault> {
        self.work_left = self.work_left.checked_sub(work).ok_or_else(too_much_work)?;
        Ok(())
    }
}

fn too_much_work() -> Fault {
    Fault::new(ParseErrorKind::TooLarge, "the expansion is over the limit of a few million operations on terms")
}
