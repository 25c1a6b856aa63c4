//! Numbers, polynomials, matrices and systems over a field that is chosen at run time.
//!
//! They are read from text, or built from exact values or from [`Number`]s. The jobs are those of [`crate::System`] and
//! [`crate::ExactMatrix`], where they are described.
//!
//! ```
//! use cdvr::Options;
//! use cdvr::runtime::{Field, System};
//!
//! for (prime, count) in [(3, 0), (7, 2), (1_000_003, 0)] {
//!     let system = System::read(Field::padic(prime, 10)?, "x^2 = 2, x*y = 1")?;
//!     assert_eq!(system.solve(Options::new())?.points().len(), count);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod field;
mod ideal;
mod matrix;
mod names;
mod polynomial;
#[cfg(feature = "serde")]
mod serialization;
mod system;

pub use crate::adaptive::jobs::matrix::smith::Invariants;
pub use crate::adaptive::number::Number;
pub use field::Field;
pub use matrix::Matrix;
pub use polynomial::Polynomial;
pub use system::System;
