//! The loop that chooses a precision, judges the attempt and widens.

mod exact_matrix;
pub(crate) mod jobs;
#[cfg(feature = "working-rings")]
pub(crate) mod ladder;
pub(crate) mod lattices;
pub(crate) mod matrix;
pub(crate) mod matrix_forms;
#[cfg(feature = "working-rings")]
pub(crate) mod number;
#[cfg(feature = "working-rings")]
pub(crate) mod operation;
mod typed;
mod univariate;
