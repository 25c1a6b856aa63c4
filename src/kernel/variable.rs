//! The kernels for a modulus that is chosen at run time.

use super::flat::{flatten, flatten_mut, gather, gather_mut};
use super::modulus::{Limbs, Modular, Modulus, Words, stored_as_words};
use super::view::{MatMut, MatRef};

/// An integer modulo a number of at most `BITS` bits. A power of two must have just so many.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Bounded<U, const BITS: u32, const IS_BINARY: bool>(U);

stored_as_words!([U: Limbs, const BITS: u32, const IS_BINARY: bool] Bounded<U, BITS, IS_BINARY>, U);

impl<U: Limbs, const BITS: u32, const IS_BINARY: bool> Modular for Bounded<U, BITS, IS_BINARY> {
    const BITS: u32 = BITS;
    const IS_BINARY: bool = IS_BINARY;
    const FIXED: Option<&'static Modulus<U>> = None;

    #[inline(always)]
    fn multiply(left: &U, right: &U, modulus: &Modulus<U>) -> U {
        super::multiply_modulo(left, right, modulus)
    }
}

/// `target -= factors · rows`, on reduced values.
pub(crate) fn sub_product_modulo<T: Words, const BITS: u32, const IS_BINARY: bool>(
    modulus: &Modulus<T::Limbs>,
    target: MatMut<'_, T>,
    factors: MatRef<'_, T>,
    rows: &[&[T]],
) {
    assert!(modulus.is_binary == IS_BINARY && if IS_BINARY { modulus.bits == BITS } else { modulus.bits <= BITS });
    // SAFETY: both types are the same limbs and nothing else, so a slice of slices of one is that of the other.
    let rows: &[&[Bounded<T::Limbs, BITS, IS_BINARY>]] =
        unsafe { core::slice::from_raw_parts(rows.as_ptr().cast(), rows.len()) };
    let same = |count: usize| count;
    let (target, factors) =
        (target.recut(|row| gather_mut(flatten_mut(row)), same), factors.recut(|row| gather(flatten(row)), same));
    super::sub_product(modulus, target, factors, rows);
}
