//! Smith forms, changes of ordering and solving: one generic body for every field.

mod fields;

use std::time::Duration;

use cdvr::prelude::*;
use cdvr::ring::ResidueField;
use criterion::{Criterion, criterion_group, criterion_main};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

fn algorithms<K: CdvrElement>(criterion: &mut Criterion, field: &str) {
    // Rational coefficients soon outgrow any width.
    let (size, degree) = if cdvr::Residue::<K>::CHARACTERISTIC == 0 { (6, 2) } else { (64, 4) };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let matrix = Matrix::from_fn(size, size, |_, _| K::random(&mut rng));
    let mut curve = |top: [u32; 2]| {
        let lower = (0..degree).flat_map(|x| (0..degree - x).map(move |y| [x, y]));
        Polynomial::from_terms(2, lower.map(|monomial| (monomial, K::random(&mut rng))).chain([(top, K::ONE)])).unwrap()
    };
    let basis = System::new(&["x", "y"], [curve([degree, 0]), curve([0, degree])]).unwrap();

    let mut group = criterion.benchmark_group(field);
    group.bench_function(format!("smith {size}"), |bencher| bencher.iter(|| matrix.smith().unwrap()));
    group.bench_function(format!("inverse {size}"), |bencher| bencher.iter(|| matrix.inverse().unwrap()));
    for method in [Method::General, Method::Krylov, Method::Hessenberg, Method::Structured] {
        let convert =
            || basis.change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method)).unwrap();
        group.bench_function(format!("fglm {method} {}", degree * degree), |bencher| bencher.iter(convert));
    }
    group.bench_function(format!("solve {}", degree * degree), |bencher| bencher.iter(|| basis.solve().unwrap()));
}

fn standard_systems<K: CdvrElement>(criterion: &mut Criterion, field: &str) {
    for (name, text) in [
        ("katsura7", include_str!("../examples/data/katsura7.ms")),
        ("cyclic6", include_str!("../examples/data/cyclic6.ms")),
    ] {
        let system: System<K> = text.parse().unwrap();
        criterion.bench_function(&format!("{field}/solve {name}"), |bencher| bencher.iter(|| system.solve().unwrap()));
    }
}

fn all(criterion: &mut Criterion) {
    fields::for_each_field!(algorithms, criterion);
    standard_systems::<Qp<P65519, U16>>(criterion, "Q65519:16");
    standard_systems::<Qp<P7, U20>>(criterion, "Q7:20");
    standard_systems::<Qp<P2, U150>>(criterion, "Q2:150");
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1)).sample_size(10);
    targets = all
}
criterion_main!(benches);
