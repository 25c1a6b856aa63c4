//! The kernels in plain Rust: the fallback, and the reference for the others.

mod carryless;
mod column;
mod product;
mod scalar;

pub(crate) use carryless::{carryless_dot, carryless_product};
pub(crate) use product::sub_product;
#[allow(unused_imports, reason = "some serve the kernels of one processor alone")]
pub(crate) use scalar::{
    add, add_words, carrying_add, is_below, low_product, multiply, reduce_once, subtract, unreduced_product,
};
