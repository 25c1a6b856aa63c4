//! The laws of a field on every kind and size of working ring, and the scopes that hold them.

use alloc::vec::Vec;

use super::plan::{self, Plan, Planner};
use super::{FieldKind, Giant, Scope, Words1, Words4, Words16, Words72};
use crate::element::{Ball, CdvrElement};
use crate::laws;
use crate::ring::{Ramified, TruncatedRing, Uniformizer};

fn padic(prime: u64) -> FieldKind {
    FieldKind { uniformizer: Uniformizer::Prime(prime), prime, polynomial: &[], named_polynomial: &[] }
}

fn series(prime: u64, polynomial: &'static [u64]) -> FieldKind {
    FieldKind { uniformizer: Uniformizer::Variable("t"), prime, polynomial, named_polynomial: &[] }
}

fn obeys_the_laws<K: CdvrElement>() {
    let rounds = (800 / size_of::<K>()).clamp(3, 30);
    laws::field_axioms_for::<K>(rounds);
    laws::precision_is_sound_for::<K>(2 * rounds);
    laws::matrices::<K>();
    laws::polynomials::<K>();
}

/// The widest rings get fewer digits than they could hold, as the laws take digits one by one.
fn check(planner: Planner, kind: FieldKind) {
    let is_testable = |plan: &Plan| !plan.is_constant && plan.digits >= 6;
    let plans: Vec<Plan> = planner(kind, 12, true).into_iter().filter(is_testable).collect();
    assert!(!plans.is_empty());
    for plan in plans {
        let laws = match plan.words {
            1 => obeys_the_laws::<Ball<Words1>>,
            4 => obeys_the_laws::<Ball<Words4>>,

            16 => obeys_the_laws::<Ball<Words16>>,
            72 => obeys_the_laws::<Ball<Words72>>,
            _ => obeys_the_laws::<Ball<Giant>>,
        };
        let plan = plan.with_base_digits(if plan.words > 16 { 8 } else { 50 });
        let thread = std::thread::Builder::new().stack_size(1 << 28);
        thread.spawn(move || Scope::new(plan).enter(laws)).unwrap().join().unwrap();
    }
}

macro_rules! rings {
    ($($name:ident: $planner:ident($kind:expr),)*) => {$(
        #[test]
        fn $name() {
            check(plan::$planner, $kind);
        }
    )*};
}

rings! {
q2: padic(padic(2)),
q7: padic(padic(7)),
q9: extension(FieldKind { polynomial: &[2, 2], ..padic(3) }),
ramified: extension(FieldKind { uniformizer: Ramified::<Wild, typenum::U9>::UNIFORMIZER, ..padic(3) }),
large_prime: large_prime(FieldKind { uniformizer: Uniformizer::LargePrime(&[u64::MAX, (1 << 25) - 1]), ..padic(u64::MAX) }),
f2t: series(series(2, &[])),

f7t: series(series(7, &[])),
f9t: series(series(3, &[2, 2])),
f251t: series(series(251, &[])),
f65519t: series(series(65519, &[])),
f65537t: series(series(65537, &[])),
largest_prime_t: series(series(u64::MAX - 58, &[])),
}

#[test]
fn qt() {
    check(
        |kind, _, _| {
            alloc::vec![plan::rational(kind, 6, true)[0], plan::over_q::<typenum::U6, typenum::U512>(kind, plan::GIANT)]
        },
        series(0, &[]),
    );
}

#[test]
fn f4t() {
    check(|kind, digits, _| plan::series(kind, digits, false)[..3].into(), series(2, &[1, 1]));
}

#[test]
#[ignore = "it is slow in a debug build"]
fn the_widest_series() {
    check(|kind, digits, is_exact| plan::rational(kind, digits, is_exact)[..3].into(), series(0, &[]));
    check(plan::series, series(2, &[1, 1]));
}

/// Random series of 64 terms outgrow these rings' integers in an elimination. That may cost terms, but change none.
#[test]
#[ignore = "it is slow in a debug build"]
fn the_longest_series_over_q() {
    type K = Ball<Giant>;
    let sound = || {
        laws::field_axioms_for::<K>(3);
        laws::precision_is_sound_for::<K>(6);
        let mut rng = <rand_xoshiro::SplitMix64 as rand_core::SeedableRng>::seed_from_u64(0);
        let mut triangle = || {
            crate::Matrix::from_fn(4, 4, |row, column| {
                if column < row { K::random(&mut rng) } else { K::from(i32::from(row == column)) }
            })
        };
        let determinant = (triangle().transpose() * triangle()).determinant().unwrap();
        assert!(determinant.overlaps(&1.into()) && determinant.relative_precision() >= 8);
    };
    for plan in plan::rational(series(0, &[]), 12, true).into_iter().skip(3) {
        std::thread::Builder::new()
            .stack_size(1 << 28)
            .spawn(move || Scope::new(plan).enter(sound))
            .unwrap()
            .join()
            .unwrap();
    }
}

crate::eisenstein!(Wild = crate::primes::P3, [-6, 3, 0, 1]);

fn scope(prime: u64, index: usize) -> Scope {
    Scope::new(plan::padic(padic(prime), 1, true)[index])
}

fn valuation_of_250() -> u32 {
    Words1::from_u64(250).valuation()
}

#[test]
fn a_scope_inside_another_puts_the_outer_one_back_even_if_it_panics() {
    scope(5, 0).enter(|| {
        assert_eq!(scope(2, 0).enter(valuation_of_250), 1);
        assert_eq!(valuation_of_250(), 3);
        assert!(std::panic::catch_unwind(|| scope(3, 0).enter(|| panic!("planned"))).is_err());
        assert_eq!(valuation_of_250(), 3);
    });
    assert!(std::panic::catch_unwind(valuation_of_250).is_err(), "a ring outlived its scope");
}

#[test]
fn a_scope_refuses_elements_of_another_size_and_can_go_to_another_thread() {
    assert!(std::panic::catch_unwind(|| scope(5, 1).enter(valuation_of_250)).is_err());
    let handed = scope(5, 0).enter(Scope::current);
    assert_eq!(std::thread::spawn(move || handed.enter(valuation_of_250)).join().unwrap(), 3);
}
