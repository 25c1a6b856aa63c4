//! Polynomials in one variable, and the maps of a long extension, which `benches/compare` sets beside FLINT and PARI/GP.

use std::hint::black_box;
use std::time::Duration;

use cdvr::prelude::*;
use criterion::{Criterion, criterion_group, criterion_main};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

fn dense<K: CdvrElement>(criterion: &mut Criterion, field: &str) {
    let (mut rng, mut group) = (Xoshiro256PlusPlus::seed_from_u64(0), criterion.benchmark_group(field));
    for degree in [100, 1000, 4000] {
        let mut monic =
            || Univariate::new((0..degree).map(|_| K::random(&mut rng)).chain([K::ONE]).collect::<Vec<_>>());
        let (left, right) = (monic(), monic());
        let product = &left * &right;
        group.bench_function(format!("product {degree}"), |bencher| bencher.iter(|| &left * &right));
        group.bench_function(format!("division {degree}"), |bencher| bencher.iter(|| product.div_rem(&right)));
    }
}

// a³¹ + a³ + 1
cdvr::finite_field!(
    Long = P2,
    [1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]
);

fn extension(criterion: &mut Criterion) {
    let x = Qq::<cdvr::ring::Fq<Long>, U64>::random(&mut Xoshiro256PlusPlus::seed_from_u64(0));
    let (frobenius, mut group) = (cdvr::Frobenius::new(), criterion.benchmark_group("degree 31"));
    group.bench_function("product", |bencher| bencher.iter(|| black_box(x) * black_box(x)));
    group.bench_function("frobenius", |bencher| bencher.iter(|| frobenius.apply(black_box(x))));
    group.bench_function("norm", |bencher| bencher.iter(|| black_box(x).norm()));
}

fn all(criterion: &mut Criterion) {
    dense::<Qp<P7, U20>>(criterion, "Q7:20");
    dense::<Qp<P2, U150>>(criterion, "Q2:150");
    dense::<Qp<P65519, U16>>(criterion, "Q65519:16");
    extension(criterion);
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1)).sample_size(10);
    targets = all
}
criterion_main!(benches);
