//! The subject of `.ci/constant-time`, which runs it under Valgrind.
//!
//! It prints where its secrets are, and waits for a file that says they have been marked as
//! undefined memory. Valgrind then reports any branch or address that depends on them. With a second
//! argument it also takes a valuation, which is variable-time and has to be reported.

use std::hint::black_box;

use cdvr::prelude::*;
use cdvr::subtle::{ConditionallySelectable, ConstantTimeEq};
use cdvr::{Precision, Prime, TruncatedRing};

fn exercise<P: Prime, N: Precision<P>>(secrets: &[u64; 2], is_leaky: bool) {
    let [x, y] = secrets.map(|secret| Zp::<P, N>::from(secret as i64).pow(1000));
    black_box([x + y, x - y, x * y, -x, Zp::conditional_select(&x, &y, x.ct_eq(&y))]);
    black_box(x.invert());
    if is_leaky {
        black_box(x.valuation());
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut secrets = [12_345, 67_890];
    println!("{:p} {}", black_box(&mut secrets), size_of::<[u64; 2]>());
    while arguments.first().is_some_and(|signal| !std::path::Path::new(signal).exists()) {}
    let fields = [
        exercise::<P2, U150>,
        exercise::<P7, U20>,
        exercise::<P7, U64>,
        exercise::<P65519, U16>,
        exercise::<P65519, U150>,
    ];
    fields.iter().for_each(|exercise| exercise(black_box(&secrets), arguments.len() > 1));
}
