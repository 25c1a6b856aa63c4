//! The tests on the other kinds of field, and on wide numbers and large input. They take long to compile, so they run
//! only when asked for: `cargo test --test fields`.

extern crate alloc;

#[cfg(feature = "working-rings")]
mod exact;
mod extensions;
mod large;
mod radicals;
mod scalars;
mod series;
mod stack;
#[path = "../support/mod.rs"]
mod support;
#[path = "../../examples/new_field/ring.rs"]
mod user_ring;

use support::*;

on_fields! {
    q7_in_four_words: Qp<P7, U75>;
    q65519_at_4096_bits: Qp<P65519, U256>;
    f2t: F2t<U70>, 20;
    f9t: Fqt<F9, U12>, 20;
    f256t: Fqt<F256, U6>;
    largest_prime_t: Fpt<crate::Largest, U6>;
    qt: Qt<U6, U1024>, 8;
    q9: Qq<F9, U12>, 20;
    q8: Qq<F8, U20>;
    ramified: Qpi<crate::Wild, U25>, 20;
    large_prime: cdvr::LargeQp<crate::M89, U6>;
    user_field: cdvr::Ball<crate::user_ring::Unramified<U12>>;
}
