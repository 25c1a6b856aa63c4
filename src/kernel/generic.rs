//! The choice of kernels on a processor that has only the portable ones.

use super::backend::Backend;
use super::modulus::{Constant, Limbs, Modular, Modulus};
use super::portable;
pub(super) use super::portable::multiply;
use super::view::{MatMut, MatRef};

pub(super) fn supports(backend: Backend) -> bool {
    backend == Backend::Portable
}

#[inline]
pub(super) fn sub_product<M: Modular>(
    _: Backend,
    modulus: &Modulus<M::Limbs>,
    target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    portable::sub_product(modulus, target, factors, rows);
}

#[inline(always)]
pub(super) fn multiply_constant<M: Constant>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    multiply(left, right, M::MODULUS)
}

#[inline]
pub(super) fn carryless_dot<U: Limbs>(_: Backend, pairs: impl Iterator<Item = (U, U)>) -> U {
    portable::carryless_dot(pairs, portable::carryless_product)
}

#[inline]
pub(super) fn vectorized<T>(_: Backend, work: impl FnOnce() -> T) -> T {
    work()
}
