//! What the kernel that inverts wide values needs to know of the prime.

use super::Zp;
use super::head::Head;
use crate::kernel::{HasRadix, Limbs, Radix};
use crate::{Precision, Prime};

impl<P: Prime, N: Precision<P>> HasRadix for Zp<P, N> {
    const RADIX: &'static Radix = &Radix::new(P::VALUE, N::U32, N::TABLES.modulus.bits, N::Limbs::WORDS);

    #[inline(always)]
    fn invert_digit(digit: u64) -> u64 {
        let head =
            const { &if Self::RADIX.pays() { Head::new(P::VALUE, Self::RADIX.exponent(), 64) } else { Head::UNUSED } };
        head.invert(digit, head.radix_cubed)
    }
}
