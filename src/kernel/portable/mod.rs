//! The kernels in plain Rust: the fallback, and the reference for the others.

mod carryless;
mod column;
mod product;
mod scalar;

pub(crate) use carryless::{carryless_dot, carryless_product};
pub(crate) use product::sub_product;
pub(crate) use scalar::{
    add, add_vartime, is_below, low_product, multiply, reduce_short_vartime, subtract, subtract_vartime,
    unreduced_product,
};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use scalar::{add_words, carrying_add, reduce_once};
