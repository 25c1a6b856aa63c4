//! Exact numbers, polynomials and matrices. They know no precision, and need know no prime.

pub(crate) mod arithmetic;
pub(crate) mod equations;
pub(crate) mod expansion;
pub(crate) mod integral;
pub(crate) mod list;
pub(crate) mod matrix;
pub(crate) mod notation;
pub(crate) mod polynomial;
#[cfg(feature = "working-rings")]
pub(crate) mod root;
pub(crate) mod scalar;
pub(crate) mod system;
