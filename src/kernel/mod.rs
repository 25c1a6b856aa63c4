//! Products with delayed reduction, where nearly all the time goes.
//!
//! Every kernel computes `target -= factors · rows`: a dot product, an axpy and a block product
//! are that one operation on different shapes. This is the only module that uses `unsafe`.

#![allow(unsafe_code)]

mod backend;
#[cfg(feature = "alloc")]
pub(crate) mod flat;
mod modulus;
pub(crate) mod portable;
#[cfg(test)]
mod tests;
#[cfg(feature = "alloc")]
mod variable;
mod view;

// The x86 kernels take a word to be 64 bits, which `--cfg cpubits="32"` would undo.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2", not(cpubits = "32")), path = "x86/mod.rs")]
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2", not(cpubits = "32"))), path = "generic.rs")]
mod native;

pub use backend::Backend;
pub(crate) use modulus::{Constant, Modular, Words, stored_as_words};
pub use modulus::{Limbs, Modulus};
#[cfg(feature = "alloc")]
pub(crate) use variable::sub_product_modulo;
pub use view::{MatMut, MatRef};

use crate::thresholds::INLINED_PRODUCT_BYTES;

/// The most terms that one call of a kernel sums.
pub(crate) const MAX_TERMS: usize = 128;

/// `target -= factors · rows`, on reduced values.
#[inline]
pub(crate) fn sub_product<M: Modular>(
    modulus: &Modulus<M::Limbs>,
    target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    native::sub_product(Backend::current(), modulus, target, factors, rows);
}

/// The Montgomery product of two reduced values, with no branch on either.
#[inline(always)]
pub(crate) fn multiply<M: Constant>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    #[inline(never)]
    fn multiply_long<M: Constant>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
        native::multiply_constant::<M>(left, right)
    }
    if const { size_of::<M>() <= INLINED_PRODUCT_BYTES } {
        portable::multiply(left, right, M::MODULUS)
    } else {
        multiply_long::<M>(left, right)
    }
}

/// The Montgomery product of any `left` and a reduced `right`, with no branch on either.
#[inline(always)]
pub(crate) fn multiply_modulo<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> U {
    #[inline(never)]
    fn multiply_long<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> U {
        // The instructions of a processor are used up to the width that they are tested at.
        if const { size_of::<U>() > 4608 / 8 } {
            portable::multiply(left, right, modulus)
        } else {
            native::multiply(left, right, modulus)
        }
    }
    if const { size_of::<U>() <= INLINED_PRODUCT_BYTES } {
        portable::multiply(left, right, modulus)
    } else {
        multiply_long(left, right, modulus)
    }
}

/// The sum of the carry-less products of the pairs, cut to their width.
#[inline]
pub(crate) fn carryless_dot<U: Limbs>(pairs: impl Iterator<Item = (U, U)>) -> U {
    native::carryless_dot(Backend::current(), pairs)
}

/// Runs `work`, compiled for the widest vectors at hand. It must be `#[inline(always)]`.
#[inline]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    native::vectorized(Backend::current(), work)
}
