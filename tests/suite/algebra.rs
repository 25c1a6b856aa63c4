//! Operators and polynomials, against exact arithmetic on points of the balls.

use std::collections::HashSet;

use cdvr::prelude::*;
use cdvr::ring::{Fp, ResidueField};
use cdvr::{Error, Univariate};

use crate::reference::linear::{self, holds, lift};
use crate::reference::{Dice, Padic, Q, integer};
use crate::{Q2, Q3, Q7, rounds};

fn small_matrices<K: Padic, const SIZE: usize>() {
    let (mut dice, mut inverses) = (Dice::new(60), 0);
    for _ in 0..rounds(40) {
        let small = SmallMatrix::<K, SIZE, SIZE>::from_fn(|_, _| dice.ball());
        let matrix = Matrix::from(small);
        let exact = lift(&matrix, &mut dice);
        let (determinant, inverse) = linear::solve(&exact, &linear::identity(SIZE));
        assert!(small.determinant().holds(&determinant), "{matrix:#}");
        let constant = small.characteristic_polynomial()[0];
        assert!(constant.holds(&if SIZE.is_multiple_of(2) { determinant } else { -determinant }));
        let square = linear::product(&exact, &exact);
        assert!(holds(&(small * small).into(), &square) && holds(&matrix.pow(2).unwrap(), &square));
        assert!(
            linear::smith::<K>(exact).starts_with(&small.smith_valuations().into_iter().flatten().collect::<Vec<_>>())
        );
        if let Ok(found) = small.inverse() {
            assert!(holds(&found.into(), &inverse.unwrap()), "{matrix:#}");
            inverses += 1;
        }
    }
    assert!(2 * inverses > rounds(40));
}

#[test]
fn small_matrices_hold_for_every_lift_and_never_allocate() {
    small_matrices::<Q2, 2>();
    small_matrices::<Q7, 3>();
    small_matrices::<Q7, 5>();
    let small = SmallMatrix::<Q7, 4, 4>::from_fn(|row, column| Q7::from(row + column + 1).inv());
    let count = allocation_counter::measure(|| {
        assert!((small.inverse().unwrap() * small).trace().overlaps(&4.into()));
        assert!(small.determinant().overlaps(&small.characteristic_polynomial()[0]) && Q7::from(2).sqrt().is_ok());
    });
    assert_eq!(count.count_total, 0);
}

#[test]
fn operations_on_polynomials_hold_for_every_lift() {
    let mut dice = Dice::new(61);
    for _ in 0..rounds(60) {
        let mut draw = |terms: usize| Univariate::new((0..terms).map(|_| dice.ball::<Q3>()).collect::<Vec<_>>());
        let (f, g, x) = (draw(4), draw(3), integer(5));
        let [exact_f, exact_g] =
            [&f, &g].map(|operand| operand.coefficients().iter().map(|ball| dice.lift(ball)).collect::<Vec<_>>());
        let at = |terms: &[Q], x: &Q| terms.iter().rev().fold(integer(0), |high, low| high * x + low);
        let (value_f, value_g) = (at(&exact_f, &x), at(&exact_g, &x));
        assert!((&f * &g - &f).evaluate(5.into()).holds(&(&value_f * &value_g - &value_f)));
        assert!(f.compose(&g).evaluate(5.into()).holds(&at(&exact_f, &value_g)));
        let substituted = Polynomial::from(&f).substitute(0, &Polynomial::from(&g));
        assert!(substituted.evaluate(&[5.into()]).unwrap().holds(&at(&exact_f, &value_g)));
        if let (Ok(discriminant), [c, b, a]) = (g.discriminant(), &exact_g[..]) {
            assert!(discriminant.holds(&(b * b - integer(4) * a * c)));
        }
        let line = Univariate::new([Q3::from(-5), Q3::ONE]);
        assert!(f.div_rem(&line).unwrap().1.coefficient(0).holds(&value_f));
        assert!(line.resultant(&f).map_or_else(|error| error.is_precision(), |resultant| resultant.holds(&value_f)));
    }
}

#[test]
fn a_factorization_is_lifted_and_a_polygon_read() {
    let read = |text: &str| text.parse::<Univariate<Q7>>().unwrap();
    let product = read("(y^2 + 8)*(49*y^2 + 3*y - 7)");
    let (first, second) = product.lift_factors(&read("x^2 + 1"), &read("3*x")).unwrap();
    for (found, expected) in [(first, read("x^2 + 8")), (second, read("49*x^2 + 3*x - 7"))] {
        assert!((found - expected).coefficients().iter().all(|error| Q7::big_o(20).contains(error)));
    }
    assert_eq!(read("x^2 - 7").lift_factors(&read("x"), &read("x")), Err(Error::NotCoprimeFactorization));
    let polygon: Vec<_> = product.newton_polygon().unwrap().iter().map(|side| (side.0.to_string(), side.1)).collect();
    assert_eq!(polygon, [("-2".into(), 1), ("0".into(), 2), ("1".into(), 1)]);
    assert_eq!(product.to_string().parse(), Ok(product));
}

#[test]
fn scalars_mix_with_integers_and_hash_as_they_compare() {
    let mut x = 2 * Q7::from(5) - 1;
    x += 1;
    assert_eq!(((x / 2).valuation(), x * 3), (Some(0), Q7::from(30)));
    assert_eq!(x.pow_words(&[3, 1]), x.pow_unsigned(1 << 32).pow_unsigned(1 << 32) * x.pow(3));
    let alike = [Q7::from(3), Q7::from(52), Q7::from(4)].map(|ball| ball.with_precision(2));
    assert_eq!(HashSet::from(alike).len(), 2);
    assert_eq!(format!("{:*^14}|{:12}", alike[0], alike[2]), "**3 + O(7^2)**|  4 + O(7^2)");
    assert_eq!((Fp::<P7>::ONE / Fp::from_u64(3), F9::GENERATOR.pow(4)), (Fp::from_u64(5), -F9::ONE));
}

#[test]
fn the_matrix_types_share_their_names() {
    let text = "[1, 2; 3, 13]";
    let (heap, stack) = (text.parse::<Matrix<Q7>>().unwrap(), text.parse::<SmallMatrix<Q7, 2>>().unwrap());
    let exact: cdvr::ExactMatrix = text.parse().unwrap();
    let expected: Univariate<Q7> = "x^2 - 14*x + 7".parse().unwrap();
    for polynomial in [heap.charpoly(), stack.charpoly(), exact.charpoly()].map(Result::unwrap) {
        assert!((0..=2).all(|power| polynomial.coefficient(power).contains(&expected.coefficient(power))));
    }
    for invariants in [heap.invariants(), stack.invariants(), exact.invariants::<Q7>()] {
        assert_eq!(invariants.unwrap().valuations, [0, 1]);
    }
    assert_eq!((&heap * 2 / Q7::from(2), &exact * &exact), (heap, "[7, 28; 42, 175]".parse().unwrap()));
    assert!("[1, 2, 3]".parse::<SmallMatrix<Q7, 2>>().is_err());
}

#[test]
fn polynomials_have_remainders_scalar_sums_and_exact_roots() {
    let read = |text: &str| text.parse::<Univariate<Q7>>().unwrap();
    assert_eq!((read("x^2 + 1") % read("x - 2"), read("x") + Q7::ONE), (read("5"), read("x + 1")));
    let roots: Vec<_> =
        read("(x - 1)^2*(x - 2)").roots().unwrap().iter().map(|root| (root.value(), root.count())).collect();
    assert!(roots.contains(&(Q7::ONE, 2)) && roots.contains(&(Q7::from(2), 1)));
    assert_eq!(read("x^2 + 1 + O(7^5)").gcd(&read("x - 1")).unwrap(), (read("1"), Certainty::Proved));
}
