//! The integration tests. They form one program, so that each field is compiled once.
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
mod errors;
#[cfg(feature = "working-rings")]
mod exact;
mod extensions;
mod factors;
#[cfg(feature = "working-rings")]
mod fields;
mod functions;
mod inequations;
mod interop;
mod large;
mod laws;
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
mod products;
mod reference;
#[cfg(feature = "working-rings")]
mod runtime;
mod scalars;
mod scaled;
mod search;
mod series;
#[cfg(feature = "working-rings")]
mod sharpest;
mod solutions;
mod stack;
mod text;
#[cfg(feature = "working-rings")]
mod tiny;
#[cfg(feature = "working-rings")]
mod tropical;
mod uneven;

#[path = "../../examples/new_field/ring.rs"]
mod user_ring;

use cdvr::prelude::*;

type Q2 = Qp<P2, U40>;
type Q3 = Qp<P3, U12>;
type Q7 = Qp<P7, U20>;

cdvr::eisenstein!(Wild = P3, [-6, 3, 0, 1]);
cdvr::prime!(Largest = 18_446_744_073_709_551_557);
cdvr::large_prime!(M89 = "618970019642690137449562111");

/// The rounds of a property test: `CDVR_ROUNDS=100` makes them a hundred times as many.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("CDVR_ROUNDS").map_or(1, |factor| factor.parse().expect("CDVR_ROUNDS is a number"))
}
