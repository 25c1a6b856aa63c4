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

/// Dense quadrics, by `System::solve` and by a prepared solver. Each turn takes the next of many systems.
fn quadrics<K: CdvrElement>(criterion: &mut Criterion, field: &str, variables: usize) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut exponents = Vec::new();
    for first in 0..=variables {
        for second in first..=variables {
            exponents
                .extend((0..variables).map(|variable| u32::from(variable == first) + u32::from(variable == second)));
        }
    }
    let mut solver = cdvr::PreparedSolver::<K>::new(&vec![&exponents[..]; variables]).unwrap();
    let mut draw = |_| (0..solver.coefficients()).map(|_| K::random(&mut rng)).collect();
    let inputs: Vec<Vec<K>> = (0..256).map(&mut draw).collect();
    let quadric = |terms: &[K]| {
        Polynomial::from_terms(variables, exponents.chunks(variables).zip(terms.iter().copied())).unwrap()
    };
    let system =
        |input: &Vec<K>| System::new(&["x", "y", "z"][..variables], input.chunks(input.len() / variables).map(quadric));
    let systems: Vec<_> = inputs.iter().map(|input| system(input).unwrap()).collect();

    let mut turns = systems.iter().cycle();
    criterion.bench_function(&format!("{field}/solve {variables} quadrics"), |bencher| {
        bencher.iter(|| turns.next().map(System::solve));
    });
    let mut turns = inputs.iter().cycle();
    criterion.bench_function(&format!("{field}/prepared {variables} quadrics"), |bencher| {
        bencher.iter(|| turns.next().map(|input| solver.solve(input).map(|points| points.len())));
    });
}

fn all(criterion: &mut Criterion) {
    for variables in [2, 3] {
        quadrics::<Qp<P2, U60>>(criterion, "Q2:60", variables);
        quadrics::<Qp<P7, U20>>(criterion, "Q7:20", variables);
        quadrics::<Qp<P65519, U4>>(criterion, "Q65519:4", variables);
    }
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
