//! Lex bases out of shape position, against exact bases of points of the balls.

use cdvr::fglm;
use cdvr::linalg::Arena;
use cdvr::prelude::*;

use crate::in_place::count;
use crate::reference::{Dice, polynomial};
use crate::{Q2, Q7, rounds};

/// Polynomials whose leading monomials are pure powers, and which are so a grevlex basis. Only the monomials that
/// pass a test occur, and the coefficients have both signs of valuation.
fn basis<K: CdvrElement>(degrees: &[u32], is_allowed: fn(&[u32], u32) -> bool, dice: &mut Dice) -> System<K> {
    let mut monomials = vec![Vec::new()];
    for &degree in degrees {
        monomials =
            monomials.iter().flat_map(|start| (0..degree).map(move |last| [&start[..], &[last]].concat())).collect();
    }
    let mut polynomials = Vec::new();
    for (variable, &degree) in degrees.iter().enumerate() {
        let leader: Vec<u32> = (0..degrees.len()).map(|other| if other == variable { degree } else { 0 }).collect();
        let is_below = |monomial: &&Vec<u32>| {
            let total: u32 = monomial.iter().sum();
            (total < degree || total == degree && monomial[variable + 1..].iter().any(|&exponent| exponent > 0))
                && is_allowed(monomial, degree)
        };
        let mut terms = vec![(leader, K::one())];
        for monomial in monomials.iter().filter(is_below) {
            terms.push((
                monomial.clone(),
                dice.integral::<K>(K::DIGITS as i32).shifted([0, 0, 0, 0, -1, 1][dice.below(6)]),
            ));
        }
        polynomials.push(Polynomial::from_terms(degrees.len(), terms).unwrap());
    }
    System::new(&["x", "y", "z"][..degrees.len()], polynomials).unwrap()
}

type Shape = (&'static [u32], fn(&[u32], u32) -> bool);

/// Even in the first variable, even in two, and homogeneous, which makes the origin a multiple solution.
const SHAPES: [Shape; 4] = [
    (&[2, 3], |monomial, _| monomial[0] % 2 == 0),
    (&[4, 3], |monomial, _| monomial[0] % 2 == 0),
    (&[2, 2, 2], |monomial, _| (monomial[0] + monomial[1]) % 2 == 0),
    (&[3, 3], |monomial, degree| monomial.iter().sum::<u32>() == degree),
];

fn holds_for_points<K: crate::reference::Padic>() {
    let mut dice = Dice::new(43);
    let mut answers = 0;
    for (degrees, is_allowed) in SHAPES.into_iter().cycle().take(rounds(12)) {
        let system = basis::<K>(degrees, is_allowed, &mut dice);
        let Ok(lex) = system.change_ordering(Order::Grevlex, Order::Lex) else { continue };
        answers += 1;
        let point: Vec<_> = system.polynomials().iter().map(|given| polynomial::lift(given, &mut dice)).collect();
        let exact = polynomial::basis(Order::Lex, &point);
        assert_eq!(lex.polynomials().len(), exact.len(), "{system:#}");
        assert!(lex.polynomials().iter().zip(&exact).all(|(own, exact)| polynomial::holds(own, exact)), "{system:#}");

        let general =
            system.change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(Method::General));
        assert!(
            general.ok().is_none_or(|general| general.report().precision() <= lex.report().precision()),
            "{system:#}"
        );
    }
    assert!(answers >= 10);
}

#[test]
fn the_blocks_hold_the_basis_of_every_point() {
    holds_for_points::<Q2>();
    holds_for_points::<Q7>();
}

#[test]
fn the_blocks_keep_digits_that_the_general_algorithm_loses_and_need_no_allocator() {
    let mut dice = Dice::new(44);
    let mut gain = 0;
    for _ in 0..4 {
        let system = basis::<Q2>(&[6, 5], SHAPES[0].1, &mut dice);
        let views: Vec<_> = system.polynomials().iter().map(Polynomial::view).collect();
        let mut arena = Arena::<Q2>::new(fglm::workspace::<Q2>(2, 30)).unwrap();
        let mut precision = |method| {
            let options = Options::new().with_method(method);
            let report = fglm::change_ordering(
                &views,
                Order::Grevlex,
                Order::Lex,
                options,
                &mut arena.workspace(),
                |_, _, _| {},
            );
            report.ok().and_then(|report| report.precision()).unwrap_or(0)
        };
        assert_eq!(count(|| gain += precision(Method::Auto) - precision(Method::General)), 0);
    }
    assert!(gain > 0, "{gain}");
}

/// At this degree the general algorithm takes panels, and so do the polynomials of the blocks. At these primes not
/// every pivot is a unit.
#[test]
fn large_ideals_get_the_same_basis_both_ways_and_come_back() {
    fn check<K: CdvrElement>(is_allowed: fn(&[u32], u32) -> bool, seed: u64) {
        let mut dice = Dice::new(seed);
        let pattern = basis::<K>(&[6, 12], is_allowed, &mut dice);
        let mut redrawn = |polynomial: &Polynomial<K>| {
            let mut terms: Vec<_> = polynomial.terms().map(|(monomial, one)| (monomial.to_vec(), one)).collect();
            for (_, coefficient) in &mut terms[1..] {
                *coefficient = dice.integral(K::DIGITS as i32);
            }
            Polynomial::from_terms(2, terms).unwrap()
        };
        let system = System::new(&["x", "y"], pattern.polynomials().iter().map(&mut redrawn)).unwrap();
        let general = Options::new().with_method(Method::General);
        let assert_close = |own: &[Polynomial<K>], others: &[Polynomial<K>]| {
            for (own, other) in own.iter().zip(others) {
                for (monomial, coefficient) in own.terms() {
                    assert!(coefficient.overlaps(&other.coefficient(monomial)), "{system:#}");
                    assert!(coefficient.absolute_precision() > Some(2), "{system:#}");
                }
            }
        };

        let lex = system.change_ordering(Order::Grevlex, Order::Lex).unwrap();
        assert_close(
            system.change_ordering_with(Order::Grevlex, Order::Lex, general).unwrap().polynomials(),
            lex.polynomials(),
        );
        let back = lex.as_system().change_ordering_with(Order::Lex, Order::Grevlex, general.without_check()).unwrap();
        assert_close(back.polynomials(), system.polynomials());
    }
    check::<Q7>(|_, _| true, 1);
    check::<Q7>(SHAPES[0].1, 2);
    check::<Q2>(|_, _| true, 3);
}
