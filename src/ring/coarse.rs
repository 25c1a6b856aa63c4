//! The way from a wide ring to a narrow one of the same field, for generic code.

use super::TruncatedRing;

pub trait CoarseWork<R> {
    type Output;

    /// Does the work on the narrow ring `S`, given the maps to it and back.
    fn run<S: TruncatedRing>(self, narrow: fn(&R) -> S, widen: fn(&S) -> R) -> Option<Self::Output>;
}
