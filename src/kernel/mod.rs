//! Products with delayed reduction, where nearly all the time goes.
//!
//! Every kernel computes `target -= factors · rows`: a dot product, an axpy and a block product
//! are that one operation on different shapes. This is the only module that uses `unsafe`.

#![allow(unsafe_code)]

mod backend;
mod modulus;
pub(crate) mod portable;
#[cfg(test)]
mod tests;
mod view;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

pub use backend::Backend;
pub(crate) use modulus::Modular;
pub use modulus::{Limbs, Modulus};
pub use view::{MatMut, MatRef};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use x86::{HasRadix, Radix, invert_wide};

/// The most terms that one call of a kernel sums.
pub(crate) const MAX_TERMS: usize = 128;

/// A value below twice the modulus, and its bit above the width.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
type Unreduced<M> = (<M as Modular>::Limbs, bool);

/// `target -= factors · rows` modulo `M`'s modulus.
#[inline]
pub(crate) fn sub_product<M: Modular>(target: MatMut<'_, M>, factors: MatRef<'_, M>, rows: &[&[M]]) {
    // One column would leave all lanes but one idle.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if target.columns() > 1 {
        return x86::sub_product(Backend::current(), target, factors, rows);
    }
    portable::sub_product(target, factors, rows);
}

/// The Montgomery product of two reduced values, with no branch on either.
#[inline(always)]
pub(crate) fn multiply<M: Modular>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    // A long product gains nothing from being inlined, and would fill a small flash memory.
    if const { size_of::<M>() <= if cfg!(target_pointer_width = "64") { 32 } else { 4 } } {
        portable::multiply(left, right, M::MODULUS)
    } else {
        multiply_long::<M>(left, right)
    }
}

/// [`multiply`] for reduced values that are no secret.
#[inline(always)]
pub(crate) fn multiply_vartime<M: Modular>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    if const { !M::MODULUS.is_binary && usize::BITS == 64 && 16 < size_of::<M>() && size_of::<M>() <= 32 } {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let (product, overflow) = x86::multiply_short::<M>(left, right);
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        let (product, overflow) = portable::unreduced_product(left, right, M::MODULUS);
        return portable::reduce_short_vartime(&product, overflow, M::MODULUS);
    }
    // Even a branch that is mispredicted costs less than a long subtraction.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if const { x86::is_wide::<M>() } {
        let (product, overflow) = x86::multiply_wide::<M, true>(Backend::current(), left, right);
        let is_reduced = !overflow && product.words().last() < M::MODULUS.value.words().last();
        return if is_reduced { product } else { portable::reduce_once(&product, overflow.into(), M::MODULUS) };
    }
    multiply::<M>(left, right)
}

/// [`multiply`] for any `left`.
#[inline(always)]
pub(crate) fn multiply_unreduced<M: Modular>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if const { x86::is_wide::<M>() } {
        let (product, overflow) = x86::multiply_wide::<M, false>(Backend::current(), left, right);
        return portable::reduce_once(&product, overflow.into(), M::MODULUS);
    }
    multiply::<M>(left, right)
}

#[inline(never)]
fn multiply_long<M: Modular>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if const { x86::is_wide::<M>() } {
        let (product, overflow) = x86::multiply_wide::<M, true>(Backend::current(), left, right);
        return portable::reduce_once(&product, overflow.into(), M::MODULUS);
    }
    portable::multiply(left, right, M::MODULUS)
}

/// The sum of the carry-less products of the pairs, cut to their width.
#[inline]
pub(crate) fn carryless_dot<U: Limbs>(pairs: impl Iterator<Item = (U, U)>) -> U {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return x86::carryless_dot(Backend::current(), pairs);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable::carryless_dot(pairs, portable::carryless_product)
}

/// Runs `work`, compiled for the widest vectors at hand. It must be `#[inline(always)]`.
#[inline]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return x86::vectorized(Backend::current(), work);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    work()
}
