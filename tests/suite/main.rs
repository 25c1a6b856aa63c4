//! The tests of every job, on a few fields. They form one program, so that each field is compiled once.
//!
//! Without the feature `working-rings` every job is compiled for the field itself, as for a user's own ring. The tests
//! that ask for more digits than such a field can give are then left out.

extern crate alloc;

mod algebra;
mod allocations;
mod bases;
#[cfg(feature = "working-rings")]
mod claims;
#[cfg(feature = "working-rings")]
mod constants;
#[cfg(feature = "working-rings")]
mod embedded;
#[cfg(feature = "working-rings")]
mod errors;
#[cfg(feature = "working-rings")]
mod everywhere;
#[cfg(feature = "working-rings")]
mod exact;
#[cfg(feature = "working-rings")]
mod facades;
mod factors;
mod functions;
#[cfg(feature = "working-rings")]
mod ideals;
mod inequations;
mod interop;
mod layers;
mod limits;
mod matrices;
mod misreads;
mod modules;
#[cfg(feature = "working-rings")]
mod multiple;
mod planted;
#[cfg(feature = "working-rings")]
mod points;
#[cfg(feature = "working-rings")]
mod primes;
mod products;
#[cfg(feature = "working-rings")]
mod replay;
#[cfg(feature = "working-rings")]
mod runtime;
mod scaled;
mod search;
#[cfg(feature = "working-rings")]
mod sharpest;
mod solutions;
#[cfg(feature = "working-rings")]
mod sweep;
mod symmetric;
mod text;
#[cfg(feature = "working-rings")]
mod tiny;
#[cfg(feature = "working-rings")]
mod tropical;
mod uneven;

#[path = "../support/mod.rs"]
mod support;

use support::*;

on_fields! {
    q2: crate::Q2, 60;
    q7: crate::Q7, 60;
    f7t: Fpt<P7, U12>, 20;
}
