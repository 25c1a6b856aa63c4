//! The throughput of the field operations, on arrays of random units, and of the kernels.

mod fields;

use std::hint::black_box;
use std::time::Duration;

use cdvr::prelude::*;
use cdvr::{Backend, TruncatedRing};
use criterion::{Bencher, Criterion, Throughput, criterion_group, criterion_main};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

const LENGTH: usize = 256;
const BLOCK: usize = 32;

fn each<K: CdvrElement>(bencher: &mut Bencher<'_>, operation: impl Fn(K, K) -> K) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut units = || -> Vec<K> {
        std::iter::repeat_with(|| K::random(&mut rng)).filter(|x| x.valuation() == Some(0)).take(LENGTH).collect()
    };
    let (left, right, mut results) = (units(), units(), units());
    bencher.iter(|| {
        for ((result, &left), &right) in results.iter_mut().zip(black_box(&left)).zip(&right) {
            *result = operation(left, right);
        }
        black_box(&mut results);
    });
}

fn block_product<R: TruncatedRing>(bencher: &mut Bencher<'_>) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let [mut target, left, right] =
        [(); 3].map(|()| (0..BLOCK * BLOCK).map(|_| R::random(&mut rng)).collect::<Vec<_>>());
    let (left, rows) = (MatRef::new(&left, BLOCK, BLOCK).unwrap(), right.chunks(BLOCK).collect::<Vec<_>>());
    bencher.iter(|| R::sub_product(MatMut::new(black_box(&mut target), BLOCK, BLOCK).unwrap(), left, &rows));
}

fn operations<K: CdvrElement>(criterion: &mut Criterion, field: &str) {
    let mut group = criterion.benchmark_group(field);
    group.throughput(Throughput::Elements(LENGTH as u64));
    group.bench_function("add", |bencher| each(bencher, K::add));
    group.bench_function("mul", |bencher| each(bencher, K::mul));
    group.bench_function("inv", |bencher| each(bencher, |x: K, _| x.inv()));
    let chosen = Backend::current();
    group.throughput(Throughput::Elements(BLOCK.pow(3) as u64));
    for backend in Backend::supported() {
        backend.force().unwrap();
        group.bench_function(backend.name(), block_product::<K::Ring>);
    }
    chosen.force().unwrap();
}

fn all(criterion: &mut Criterion) {
    fields::for_each_field!(operations, criterion);
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500)).sample_size(10);
    targets = all
}
criterion_main!(benches);
