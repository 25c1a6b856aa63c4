//! The kernels for x86-64.
//!
//! `vector/` holds the block product, written once over [`vector::Simd`]; `avx2/` and `ifma/`
//! supply the instructions, and the work on a single wide value. A value of their types proves that the
//! processor has the instructions.

mod adx;
mod avx2;
mod avx512;
#[cfg(test)]
pub(super) mod emulated;
mod ifma;
mod vector;

use super::{Backend, Limbs, MatMut, MatRef, Modular, Unreduced, portable};
use adx::Adx;
use avx2::Avx2;
pub(crate) use avx2::single::radix::{HasRadix, Radix};
use ifma::Ifma;

pub(super) fn supports(backend: Backend) -> bool {
    match backend {
        Backend::Portable => true,
        Backend::Avx2 => Avx2::detect().is_some(),
        Backend::Ifma => Avx2::detect().is_some() && Ifma::detect().is_some(),
    }
}

#[inline]
fn avx2(backend: Backend) -> Option<Avx2> {
    if backend == Backend::Portable { None } else { Avx2::detect() }
}

#[inline]
fn ifma(backend: Backend) -> Option<Ifma> {
    if backend == Backend::Ifma { Ifma::detect() } else { None }
}

/// Gives the caller a local vector. With none, the compiler spills vectors to unaligned slots, and
/// one slot across two pages can slow a whole elimination by a third.
#[inline(always)]
fn align_frame<Vector>() {
    core::hint::black_box(&mut core::mem::MaybeUninit::<Vector>::uninit());
}

#[inline]
pub(super) fn sub_product<M: Modular>(backend: Backend, target: MatMut<'_, M>, factors: MatRef<'_, M>, rows: &[&[M]]) {
    if let Some(simd) = ifma(backend) {
        vector::sub_product(simd, target, factors, rows);
    } else if rows.len() > 1
        && let Some(simd) = avx2(backend)
    {
        simd.sub_product(target, factors, rows);
    } else {
        portable::sub_product(target, factors, rows);
    }
}

/// The Montgomery product of reduced values of three or four words.
#[inline(always)]
pub(super) fn multiply_short<M: Modular>(left: &M::Limbs, right: &M::Limbs) -> Unreduced<M> {
    if const { matches!(M::Limbs::WORDS, 3 | 4) }
        && Backend::current() != Backend::Portable
        && let Some(adx) = Adx::detect()
    {
        return adx.multiply_short::<M>(left, right);
    }
    portable::unreduced_product(left, right, M::MODULUS)
}

/// Whether a single product is long enough to pay for choosing its instructions.
pub(super) const fn is_wide<M: Modular>() -> bool {
    !M::MODULUS.is_binary && M::Limbs::WORDS >= 8
}

/// The Montgomery product. `right` must be reduced; `IS_REDUCED` says whether `left` is.
#[inline]
pub(super) fn multiply_wide<M: Modular, const IS_REDUCED: bool>(
    backend: Backend,
    left: &M::Limbs,
    right: &M::Limbs,
) -> Unreduced<M> {
    match (ifma(backend), avx2(backend).zip(Adx::detect())) {
        (Some(simd), _) if const { M::Limbs::WORDS >= 12 } => simd.multiply::<M>(left, right),
        (_, Some((simd, adx))) if const { IS_REDUCED && avx2::single::product::suits::<M>() } => {
            simd.multiply::<M>(adx, left, right)
        }
        (_, Some((_, adx))) => adx.multiply::<M>(left, right),
        _ => portable::unreduced_product(left, right, M::MODULUS),
    }
}

/// The form of the inverse of a unit, if the backend has a kernel that pays for it.
#[inline]
pub(crate) fn invert_wide<M: HasRadix>(form: &M::Limbs) -> Option<M::Limbs> {
    if const { M::RADIX.pays() } { Some(avx2(Backend::current())?.invert::<M>(form)) } else { None }
}

#[inline]
pub(super) fn carryless_dot<U: Limbs>(backend: Backend, pairs: impl Iterator<Item = (U, U)>) -> U {
    match avx2(backend) {
        Some(simd) => simd.carryless_dot(pairs),
        None => portable::carryless_dot(pairs, portable::carryless_product),
    }
}

#[inline]
pub(super) fn vectorized<T>(backend: Backend, work: impl FnOnce() -> T) -> T {
    match avx2(backend) {
        Some(simd) => simd.run(work),
        None => work(),
    }
}
