//! The loop that chooses a precision, judges the attempt and widens.

#[cfg(feature = "working-rings")]
mod detours;
#[cfg(feature = "working-rings")]
pub(crate) mod engine;
mod exact_matrix;
#[cfg(feature = "working-rings")]
mod factors;
pub(crate) mod job;
#[cfg(feature = "working-rings")]
pub(crate) mod ladder;
pub(crate) mod matrix;
pub(crate) mod matrix_forms;
#[cfg(feature = "working-rings")]
pub(crate) mod number;
#[cfg(feature = "working-rings")]
mod systems;
mod typed;
mod univariate;
