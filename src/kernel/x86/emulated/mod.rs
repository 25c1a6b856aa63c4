//! The IFMA kernels on instructions in plain Rust, so that they are tested on any processor.

mod avx512;
#[allow(clippy::duplicate_mod, reason = "it sees other instructions here")]
#[path = "../ifma/mod.rs"]
mod ifma;

use super::vector;
use crate::kernel::{Constant, MatMut, MatRef, Modular, Modulus, portable};

fn simd() -> ifma::Ifma {
    ifma::Ifma::detect().expect("the emulation is always there")
}

pub(in crate::kernel) fn sub_product<M: Modular>(
    modulus: &Modulus<M::Limbs>,
    target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    vector::sub_product(simd(), modulus, target, factors, rows);
}

pub(in crate::kernel) fn multiply<M: Constant>(left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
    let (product, overflow) = simd().multiply(left, right, M::MODULUS);
    portable::reduce_once(&product, overflow.into(), M::MODULUS)
}
