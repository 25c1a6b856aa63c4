//! The matrices that `benches/compare` sets beside the peers, and small ones on the stack.

use std::hint::black_box;
use std::time::Duration;

use cdvr::prelude::*;
use criterion::{Criterion, criterion_group, criterion_main};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

fn dense<K: CdvrElement>(criterion: &mut Criterion, field: &str, sizes: &[usize]) {
    let (mut rng, mut group) = (Xoshiro256PlusPlus::seed_from_u64(0), criterion.benchmark_group(field));
    for &size in sizes {
        let matrix = Matrix::from_fn(size, size, |_, _| K::random(&mut rng));
        group.bench_function(format!("det {size}"), |bencher| bencher.iter(|| matrix.determinant().unwrap()));
        group.bench_function(format!("inverse {size}"), |bencher| bencher.iter(|| matrix.inverse().unwrap()));
        group.bench_function(format!("Smith form {size}"), |bencher| bencher.iter(|| matrix.smith().unwrap()));
    }
}

/// Matrices on the stack, beside the same ones on the heap.
fn small<const SIZE: usize>(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let stack = SmallMatrix::<Qp<P7, U20>, SIZE, SIZE>::from_fn(|_, _| Qp::random(&mut rng));
    let (heap, mut group) = (Matrix::from(stack), criterion.benchmark_group(format!("small {SIZE}")));
    group.bench_function("det stack", |bencher| bencher.iter(|| black_box(&stack).determinant()));
    group.bench_function("det heap", |bencher| bencher.iter(|| black_box(&heap).determinant()));
    group.bench_function("inverse stack", |bencher| bencher.iter(|| black_box(&stack).inverse()));
    group.bench_function("inverse heap", |bencher| bencher.iter(|| black_box(&heap).inverse()));
    group.bench_function("product stack", |bencher| bencher.iter(|| *black_box(&stack) * stack));
    group.bench_function("product heap", |bencher| bencher.iter(|| black_box(&heap) * &heap));
    group.bench_function("charpoly stack", |bencher| bencher.iter(|| black_box(&stack).charpoly_tail()));
    group.bench_function("charpoly heap", |bencher| bencher.iter(|| black_box(&heap).charpoly()));
}

fn howell(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let matrix = Matrix::from_fn(256, 256, |_, _| Qp::<P2, U64>::random(&mut rng));
    let mut group = criterion.benchmark_group("Q2:64");
    group.bench_function("Howell form 256", |bencher| bencher.iter(|| matrix.howell().unwrap()));
    group.bench_function("det 256", |bencher| bencher.iter(|| matrix.determinant().unwrap()));
}

fn extension(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let matrix = Matrix::from_fn(32, 32, |_, _| Qq::<F9, U20>::random(&mut rng));
    let (x, y, mut group) = (matrix[(0, 0)], matrix[(0, 1)], criterion.benchmark_group("Q9:20"));
    group.bench_function("mul", |bencher| bencher.iter(|| black_box(x) * black_box(y)));
    group.bench_function("inv", |bencher| bencher.iter(|| black_box(x).inv()));
    group.bench_function("det 32", |bencher| bencher.iter(|| matrix.determinant()));
}

fn all(criterion: &mut Criterion) {
    dense::<Qp<P7, U20>>(criterion, "Q7:20", &[64, 512]);
    dense::<Qp<P2, U150>>(criterion, "Q2:150", &[16, 256]);
    dense::<Qp<P65519, U16>>(criterion, "Q65519:16", &[256]);
    dense::<Qp<P65519, U150>>(criterion, "Q65519:150", &[64]);
    dense::<Fpt<P7, U32>>(criterion, "F7t:32", &[32]);
    for size in [small::<2>, small::<3>, small::<4>, small::<5>, small::<6>, small::<7>, small::<8>] {
        size(criterion);
    }
    howell(criterion);
    extension(criterion);
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1)).sample_size(10);
    targets = all
}
criterion_main!(benches);
