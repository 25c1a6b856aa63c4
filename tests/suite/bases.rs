//! Gröbner bases against Buchberger's algorithm over Q.

use cdvr::prelude::*;
use cdvr::{Error, Limit};

use crate::reference::polynomial::{self, Exact, dense, holds, leader, lift};
use crate::reference::{Dice, Padic};
use crate::{Q2, Q3, Q7, rounds};

const METHODS: [Method; 4] = [Method::Auto, Method::General, Method::Krylov, Method::Hessenberg];

fn read(polynomials: &str) -> System<Q7> {
    format!("x, y\n0\n{polynomials}").parse().unwrap()
}

/// Whether the staircase is that of the exact basis. If it is, every digit must be right.
fn agrees<K: Padic>(basis: &Basis<K>, exact: &[Exact]) -> bool {
    let leaders = basis.polynomials().iter().map(|polynomial| polynomial.terms().next().unwrap().0);
    let is_same = leaders.eq(exact.iter().map(|polynomial| leader(basis.order(), polynomial)));
    assert!(
        is_same || basis.report().certainty() == Certainty::Assumed,
        "a wrong staircase is not labelled: {basis:#}"
    );
    assert!(
        !is_same || basis.polynomials().iter().zip(exact).all(|(balls, exact)| holds(balls, exact)),
        "a wrong digit in {basis:#}\n{}",
        basis.report()
    );
    is_same
}

fn scarce_precision<K: Padic>(degrees: &[u32], variables: usize, rounds: usize) {
    let (mut dice, mut answers) = (Dice::new(10), 0);
    for round in 0..rounds {
        let precision = dice.between(2, 12);
        // Dense, homogeneous and sparse systems take turns.
        let system: System<K> = dense(degrees, variables, |distance| match round % 3 {
            1 if distance > 0 => K::ZERO,
            2 if dice.below(4) == 0 => K::ZERO,
            _ => dice.integral(precision),
        });
        let mut results: Vec<_> =
            METHODS.map(|method| system.basis_with(Order::Lex, Options::new().with_method(method))).into();
        results.push(system.basis(Order::Grevlex));
        // A sparse draw may truly be of positive dimension, and a named method may not apply.
        for error in results.iter().filter_map(|result| result.as_ref().err()) {
            let is_fair = *error == Error::NotShapePosition || round % 3 == 2 && *error == Error::PositiveDimension;
            assert!(error.is_precision() || is_fair, "{system:#}: {error}");
        }
        for _ in 0..3 {
            let generators: Vec<_> = system.polynomials().iter().map(|generator| lift(generator, &mut dice)).collect();
            let grevlex = polynomial::basis(Order::Grevlex, &generators);
            let lex = polynomial::basis(Order::Lex, &grevlex);
            answers += results
                .iter()
                .flatten()
                .filter(|basis| agrees(basis, if basis.order() == Order::Lex { &lex } else { &grevlex }))
                .count();
        }
    }
    assert!(answers > 9 * rounds, "only {answers} answers were checked");
}

#[test]
fn every_digit_holds_for_several_lifts_at_scarce_precision() {
    scarce_precision::<Q2>(&[2, 2], 2, rounds(60));
    scarce_precision::<Q3>(&[2, 3], 2, rounds(18));
    scarce_precision::<Q2>(&[1, 2, 2], 3, rounds(18));
}

/// Systems that break Matrix-F5's hypotheses, or are not in shape position.
const SPECIAL: [&str; 7] = [
    "x + y + z, x*y + y*z + z*x, x*y*z - 1",
    "x*y - 1, x*z - 2, x^2 + y + z",
    "x^2 - 1, y^2 - 4, z^2 - 9, x*y*z - 6",
    "x^2 + y + z - 1, y^2 + x + z - 1, z^2 + x + y - 1",
    "7*x^2 - y, y^2 - 49*x, z - x*y, x*z^2 - y*z*x^2",
    "x^2, x*y, y^3, z^2 - y",
    "x*y - 1, x*y - 2, z",
];

#[test]
fn special_systems_have_their_exact_basis_in_every_order() {
    let orders = [Order::Lex, Order::Grlex, Order::Grevlex, Order::Weighted(&[1, 3, 2]), Order::Block(&[1, 2])];
    for text in SPECIAL {
        let exact: System<Q7> = format!("x, y, z\n0\n{text}").parse().unwrap();
        let inexact = System::new(exact.variables(), exact.polynomials().to_vec()).unwrap();
        let term = |(monomial, ball): (&[u32], Q7)| {
            (monomial.to_vec(), crate::reference::integer(ball.rational_reconstruction().unwrap().0 as i64))
        };
        let generators: Vec<Exact> =
            exact.polynomials().iter().map(|generator| generator.terms().map(term).collect()).collect();
        for to in orders {
            let expected = polynomial::basis(to, &generators);
            let learned = exact.basis(to).unwrap();
            assert!(
                agrees(&learned, &expected) && learned.report().certainty() >= Certainty::Modular,
                "{text} for {to:?}"
            );
            assert!(agrees(&inexact.basis(to).unwrap(), &expected), "{text} for {to:?}");
            let converted = |from| exact.basis(from).unwrap().as_system().change_ordering(from, to).unwrap();
            assert!(orders.into_iter().all(|from| agrees(&converted(from), &expected)), "{text} for {to:?}");
        }
    }
}

#[test]
fn normal_forms_hold_for_every_lift() {
    let mut dice = Dice::new(11);
    for _ in 0..20 {
        let system: System<Q3> = dense(&[2, 2, 4], 2, |_| dice.integral(12));
        let exact: Vec<_> = system.polynomials().iter().map(|polynomial| lift(polynomial, &mut dice)).collect();
        let basis = System::new(system.variables(), system.polynomials()[..2].to_vec()).unwrap().matrix_f5().unwrap();
        let expected =
            polynomial::remainder(Order::Grevlex, exact[2].clone(), &polynomial::basis(Order::Grevlex, &exact[..2]));
        assert_eq!(basis.report().certainty(), Certainty::Proved);
        assert!(holds(&basis.normal_form(&system.polynomials()[2]).unwrap(), &expected));
    }
}

#[test]
fn the_default_method_keeps_what_krylov_loses_and_both_beat_the_bound() {
    let (mut dice, mut losses) = (Dice::new(12), [0, 0]);
    for _ in 0..20 {
        let grevlex = dense::<Q2>(&[2, 3], 2, |_| dice.integral(40)).matrix_f5().unwrap();
        for (loss, method) in losses.iter_mut().zip([Method::Auto, Method::Krylov]) {
            let lex = grevlex
                .as_system()
                .change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method))
                .unwrap();
            assert!(
                lex.report().is_semi_stable()
                    && lex.report().precision().map(i64::from) >= lex.report().a_priori_precision()
            );
            *loss += lex.report().digits_lost();
        }
    }
    assert!(losses[0] < losses[1], "{losses:?}");
}

#[test]
fn a_zero_is_assumed_only_with_digits_behind_it() {
    let convert = |digits: i32| {
        read(&format!("y^2 - y, x + O(7^{digits})*y")).change_ordering(Order::Lex, Order::Weighted(&[1, 2]))
    };
    assert!(convert(1).unwrap_err().is_precision());
    assert_eq!(convert(15).unwrap().report().certainty(), Certainty::Assumed);
}

#[test]
fn a_basis_need_not_be_monic_or_reduced() {
    let convert = |text: &str| read(text).change_ordering(Order::Grevlex, Order::Lex).unwrap();
    let (plain, untidy) = (convert("x^2 - 2*y, y^2 - x"), convert("3*x^2 - 6*y + y^2 - x, 5*y^2 - 5*x, y^3 - x*y"));
    for (plain, untidy) in plain.polynomials().iter().zip(untidy.polynomials()) {
        assert!(
            untidy
                .terms()
                .chain(plain.terms())
                .all(|(monomial, _)| plain.coefficient(monomial).overlaps(&untidy.coefficient(monomial)))
        );
    }
}

#[test]
fn each_refusal_names_its_cause() {
    let convert = |text: &str, method| {
        read(text).change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method)).unwrap_err()
    };
    assert_eq!(convert("x^2 - y, x*y - 1, y^2 - 2", Method::Auto), Error::NotGroebnerBasis);
    assert_eq!(convert("x - 1, y - 1, x*y - 2", Method::Auto), Error::NotGroebnerBasis);
    assert_eq!(convert("x*y - 1", Method::Auto), Error::PositiveDimension);
    assert_eq!(convert("x^60000 - 1, y^60000 - 1", Method::Auto), Error::TooLarge(Limit::IdealDegree));
    assert_eq!(
        [Method::Krylov, Method::Hessenberg].map(|method| convert("x^2 - 1, y^2 - 2", method)),
        [Error::NotShapePosition; 2]
    );
    assert!(convert("O(7^9)*x^2 + x, y", Method::Auto).is_precision());
    assert_eq!(read("x, y").basis(Order::Weighted(&[1, 0])).unwrap_err(), Error::InvalidOrder);
    assert_eq!(read("x*y - x, x^2*y - x^2").solve().unwrap_err(), Error::PositiveDimension);

    assert_eq!(read("x, y, x + y").matrix_f5().unwrap_err(), Error::NotSquareSystem);
    assert!(matches!(read("x*y - 1, x^2 - y").matrix_f5(), Err(Error::NotRegular { degree: 3, .. })));
    assert!(read("x + (1 + O(7))*y, x + y - 1").matrix_f5().unwrap_err().is_precision());
}
