//! Solving across primes. With `--no-default-features --features std` it is compiled for each, as for a user's own ring.

use std::time::Duration;

use cdvr::prelude::*;
use criterion::{Criterion, criterion_group, criterion_main};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

/// Three dense quartics with inexact coefficients, which no wider ring could give more digits.
fn quartics<K: CdvrElement>(criterion: &mut Criterion, field: &str) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let monomials = || (0..5).flat_map(|x| (0..5 - x).flat_map(move |y| (0..5 - x - y).map(move |z| [x, y, z])));
    let quartic = |()| Polynomial::from_terms(3, monomials().map(|monomial| (monomial, K::random(&mut rng)))).unwrap();
    let system = System::new(&["x", "y", "z"], [(); 3].map(quartic)).unwrap();
    criterion.bench_function(&format!("{field}/solve 4,4,4"), |bencher| bencher.iter(|| system.solve().unwrap()));
}

fn all(criterion: &mut Criterion) {
    quartics::<Qp<P2, U150>>(criterion, "Q2:150");
    quartics::<Qp<P7, U64>>(criterion, "Q7:64");
    quartics::<Qp<P65519, U16>>(criterion, "Q65519:16");
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1)).sample_size(10);
    targets = all
}
criterion_main!(benches);
