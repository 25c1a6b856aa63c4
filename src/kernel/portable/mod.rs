//! The kernels in plain Rust: the fallback, and the reference for the others.

#[cfg(feature = "alloc")]
mod barrett;
mod carryless;
mod column;
pub(crate) mod natural;
mod product;
mod scalar;

#[cfg(feature = "alloc")]
pub(crate) use barrett::Barrett;
pub(crate) use carryless::{carryless_dot, carryless_product};
pub(crate) use product::sub_product;
#[allow(unused_imports, reason = "some serve the kernels of one processor alone")]
pub(crate) use scalar::{
    add, add_words, carrying_add, divide_exactly, is_below, low_product, multiply, multiply_by_word, reduce_once,
    subtract, unreduced_product,
};
