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

/// A value below twice the modulus, and its bit above the width.
type Unreduced<M> = (<M as super::Words>::Limbs, bool);

use super::{Backend, Constant, Limbs, MatMut, MatRef, Modular, Modulus, portable};
use crate::thresholds;
use adx::Adx;
use avx2::Avx2;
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
pub(super) fn sub_product<M: Modular>(
    backend: Backend,
    modulus: &Modulus<M::Limbs>,
    target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    // One column would leave all lanes but one idle.
    if target.columns() <= 1 {
        portable::sub_product(modulus, target, factors, rows);
    } else if let Some(simd) = ifma(backend) {
        vector::sub_product(simd, modulus, target, factors, rows);
    } else if rows.len() > 1
        && let Some(simd) = avx2(backend)
    {
        simd.sub_product(modulus, target, factors, rows);
    } else {
        portable::sub_product(modulus, target, factors, rows);
    }
}

/// The Montgomery product of wide values, below twice the modulus. `right` must be reduced.
#[inline]
fn multiply_wide<U: Limbs>(backend: Backend, left: &U, right: &U, modulus: &Modulus<U>) -> (U, bool) {
    match (ifma(backend), avx2(backend).and(Adx::detect())) {
        (Some(simd), _) if const { U::WORDS >= thresholds::IFMA_PRODUCT_WORDS } => simd.multiply(left, right, modulus),
        (_, Some(adx)) => adx.multiply(left, right, modulus),
        _ => portable::unreduced_product(left, right, modulus),
    }
}

/// The Montgomery product. `right` must be reduced.
#[inline(always)]
pub(super) fn multiply<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> U {
    if const { U::WORDS < thresholds::WIDE_PRODUCT_WORDS } || modulus.is_binary {
        return portable::multiply(left, right, modulus);
    }
    let (product, overflow) = multiply_wide(Backend::current(), left, right, modulus);
    portable::reduce_once(&product, overflow.into(), modulus)
}

/// The Montgomery product of reduced values, which a constant modulus lets a table reduce.
#[inline(always)]
pub(super) fn multiply_constant<M: Constant>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    if const { !M::MODULUS.is_binary && avx2::single::product::suits::<M>() }
        && Backend::current() == Backend::Avx2
        && let Some((simd, adx)) = Avx2::detect().zip(Adx::detect())
    {
        let (product, overflow) = simd.multiply::<M>(adx, left, right);
        return portable::reduce_once(&product, overflow.into(), M::MODULUS);
    }
    multiply(left, right, M::MODULUS)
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
