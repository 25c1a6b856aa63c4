//! An exact computation, rehearsed over a large finite field to learn what is zero in it. Nothing here is generic.

pub(crate) mod elimination;
pub(crate) mod field;
pub(crate) mod lessons;
pub(crate) mod matrix;
mod operator;
mod quotient;
#[cfg(feature = "working-rings")]
pub(crate) mod square_free;
mod thinning;
