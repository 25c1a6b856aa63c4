//! The sharpest basis from both sides, against bases over Q of points of the balls.

use cdvr::prelude::*;

use crate::reference::polynomial::{Exact, basis, dense, holds, lift};
use crate::reference::{Dice, Padic, power, valuation};
use crate::{Q2, Q3, rounds};

fn is_sound_and_sharp<K: Padic>(digits: i32, seed: u64) {
    let (mut dice, mut optimal, mut gained) = (Dice::new(seed), 0, 0);
    for round in 0..rounds(10) {
        let order = [Order::Lex, Order::Grevlex, Order::Grlex][round % 3];
        let system =
            dense::<K>(&[2, 2], 2, |_| dice.integral::<K>(digits - round as i32 % 2).shifted(dice.between(0, 1)));
        let Ok(default) = system.basis(order) else { continue };
        let sharpest = system.basis_with(order, Options::new().with_method(Method::Sharpest)).unwrap();
        for (polynomial, other) in sharpest.polynomials().iter().zip(default.polynomials()) {
            assert!(polynomial.terms().all(|(monomial, ball)| other.coefficient(monomial).contains(&ball)), "{system}");
            gained += usize::from(polynomial != other);
        }
        let point = |dice: &mut Dice| {
            system.polynomials().iter().map(|polynomial| lift(polynomial, dice)).collect::<Vec<Exact>>()
        };
        for _ in 0..3 {
            let exact = basis(order, &point(&mut dice));
            assert!(
                sharpest.polynomials().iter().zip(&exact).all(|(polynomial, exact)| holds(polynomial, exact)),
                "{system}"
            );
        }
        if !sharpest.report().is_optimal() {
            continue;
        }
        // Moving one coefficient of the input by its error has to move the first unknown digit.
        let centre = point(&mut dice);
        let mut moved = Vec::new();
        for (index, polynomial) in system.polynomials().iter().enumerate() {
            for (monomial, ball) in polynomial.terms() {
                let mut other = centre.clone();
                *other[index].entry(monomial.to_vec()).or_default() += power::<K>(ball.absolute_precision().unwrap());
                moved.push(basis(order, &other));
            }
        }
        for (index, (polynomial, exact)) in sharpest.polynomials().iter().zip(basis(order, &centre)).enumerate() {
            for (monomial, ball) in polynomial.terms().filter(|term| term.1.relative_precision() < K::DIGITS) {
                let change = |other: &Vec<Exact>| valuation::<K>(&(&other[index][monomial] - &exact[monomial]));
                assert_eq!(moved.iter().filter_map(change).min(), ball.absolute_precision(), "{system}");
            }
        }
        optimal += 1;
    }
    assert!(2 * optimal > rounds(10) && gained > 0, "{optimal} were proved the best, and {gained} gained a digit");
}

#[test]
fn every_digit_is_right_and_the_next_is_undetermined() {
    is_sound_and_sharp::<Q2>(36, 100);
    is_sound_and_sharp::<Qp<P7, U20>>(16, 101);
}

#[test]
fn where_it_does_not_apply_the_default_method_answers() {
    for text in ["x^2 + O(3^9), y - 1 + O(3^9)", "x - 1 + O(3^9), y - 2 + O(3^9), x*y - 2 + O(3^9)"] {
        let system: System<Q3> = text.parse().unwrap();
        let sharpest = system.basis_with(Order::Lex, Options::new().with_method(Method::Sharpest)).unwrap();
        assert_eq!(sharpest.polynomials(), system.basis(Order::Lex).unwrap().polynomials());
        assert!(!sharpest.report().is_optimal());
    }
}
