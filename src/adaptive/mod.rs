//! The way from a façade's method to its algorithm, and the loop that chooses a precision, judges the attempt and widens.
//!
//! ```text
//!   façade ── lowers its arguments to ──▶ input ──▶ job ── climbs ──▶ ladder ── runs ──▶ step, on one engine
//!      ▲                                                                                    │
//!      └─────────────────────────── form: maps the numbers of the result ◀─────────────────┘
//! ```

pub(crate) mod form;
pub(crate) mod input;
pub(crate) mod jobs;
#[cfg(feature = "working-rings")]
pub(crate) mod ladder;
pub(crate) mod matrix_jobs;
#[cfg(feature = "working-rings")]
pub(crate) mod number;
mod typed;
