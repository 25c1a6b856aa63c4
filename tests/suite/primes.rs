//! Factors and roots at primes of every size, against planted ones.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use cdvr::runtime::{Field, Number, System};
use cdvr::{Options, Progress};
use num_bigint::BigUint;

use crate::reference::Dice;
use crate::rounds;

/// Each is 2^bits less a little, and 3 modulo 4. So (x − c)² + 1 is irreducible.
const PRIMES: [(u32, u32); 11] =
    [(5, 1), (6, 5), (8, 5), (9, 9), (61, 1), (89, 1), (127, 1), (192, 237), (384, 317), (521, 1), (607, 1)];

fn is_among(planted: &[i64], field: Field, found: &[&[Number]]) -> bool {
    let agrees = |(&integer, ball): (&i64, &Number)| field.number(integer).unwrap().overlaps(ball);
    found.iter().any(|balls| balls.len() == planted.len() && planted.iter().zip(*balls).all(agrees))
}

#[test]
fn planted_factors_and_roots_come_back_at_every_prime() {
    let mut dice = Dice::new(150);
    for (bits, less) in PRIMES.into_iter().cycle().take(rounds(PRIMES.len())) {
        let field = Field::large_padic(&((BigUint::from(1u32) << bits) - less).to_string(), 2).unwrap();
        let centres: Vec<i64> = (0..dice.between(3, 6)).map(|index| (5 * index + dice.between(1, 4)).into()).collect();
        let (of_quadratics, roots) = centres.split_at(dice.below(3));
        let quadratics = of_quadratics.iter().map(|centre| vec![centre * centre + 1, -2 * centre, 1]);
        let planted: Vec<_> = quadratics.chain(roots.iter().map(|root| vec![-root, 1])).collect();
        let written = |factor: &Vec<i64>| {
            let terms: Vec<_> = factor.iter().enumerate().map(|(power, term)| format!("({term})*x^{power}")).collect();
            format!("({})", terms.join(" + "))
        };
        let text = planted.iter().map(written).collect::<Vec<_>>().join("*");
        let system = System::read(field, &text).unwrap();

        let factorization = system.factor(Options::new()).unwrap();
        let factors: Vec<_> = factorization.factors().iter().map(|factor| factor.coefficients()).collect();
        assert_eq!(factors.len(), planted.len(), "{text} at {bits} bits");
        assert!(planted.iter().all(|factor| is_among(factor, field, &factors)), "{text} at {bits} bits");
        assert!(factors.concat().iter().all(|ball| ball.absolute_precision() >= Some(2)));

        let solutions = system.solve(Options::new()).unwrap();
        let points: Vec<_> = solutions.points().iter().map(|point| point.coordinates()).collect();
        assert_eq!(points.len(), roots.len(), "{text} at {bits} bits");
        assert!(roots.iter().all(|&root| is_among(&[root], field, &points)), "{text} at {bits} bits");
    }
}

#[test]
fn a_cyclotomic_polynomial_has_factors_of_the_order_of_the_prime() {
    // Modulo 131, the prime 263 is 1 and 523 is −1.
    for (prime, degree) in [(263, 1), (523, 2)] {
        let system = System::read(Field::padic(prime, 1).unwrap(), "x^131 - 1").unwrap();
        let found = system.factor(Options::new()).unwrap();
        let degrees: Vec<_> = found.factors().iter().map(|factor| factor.residue_degree()).collect();
        assert_eq!(degrees, [vec![1], vec![degree; 130 / degree]].concat());
    }
}

#[test]
fn the_digits_that_factors_share_are_not_followed_one_by_one() {
    // The square root of 2 is no short integer, so the roots' digits are as good as random.
    for (prime, text, ramification) in [(7, "(x^2 - 2)^3 + 7^601", [3, 3]), (2, "(x^2 - 17)^2 - 2^901", [2, 2])] {
        let steps = AtomicUsize::new(0);
        let count = |_: Progress| {
            steps.fetch_add(1, Ordering::Relaxed);
            ControlFlow::Continue(())
        };
        let system = System::read(Field::padic(prime, 5).unwrap(), text).unwrap();
        let found = system.factor(Options::new().with_progress(&count)).unwrap();
        assert!(found.factors().iter().map(|factor| factor.ramification_index()).eq(ramification), "{text}");
        assert!(steps.load(Ordering::Relaxed) < 200, "{text} took {steps:?} steps");
    }
}
