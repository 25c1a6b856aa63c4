//! x
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;


pub mod ring;
#[cfg(feature = "alloc")]
mod bigint;
mod element;
mod error;
mod kernel;

pub use {crypto_bigint, num_traits, rand_core, subtle, typenum};

pub use element::{Ball, CdvrElement, F2t, Fpt, Fqt, Qp, Qt, Residue};
pub use error::{Error, Limit, Undecided};
pub use kernel::{Backend, MatMut, MatRef};
pub use ring::TruncatedRing;
pub use ring::prime::{Prime, primes};
pub use ring::residue::fields;
pub use ring::sizes::{Precision, Terms, Width};
pub use ring::zp::Zp;

/// What the exported macros expand to. It is not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::ring::prime::scaled_log;
    pub use crate::ring::residue::{LaneOfSize, is_irreducible, lane_bytes};
    pub use crate::ring::word::is_prime;
}
