//! No false claim on badly scaled input of mixed precision, in any field.
//!
//! Each system is built from planted points, and then blurred. The exact system is a point of its balls, and so is
//! any whose planted points are moved by less than the blur can tell.

use cdvr::prelude::*;
use cdvr::{Error, Univariate};

use crate::reference::Dice;
use crate::{Q2, Q7, rounds};

/// The system Π (y − bᵢ) = 0, x = c·y + d, with its solutions.
fn planted<K: CdvrElement>(dice: &mut Dice) -> (Vec<Polynomial<K>>, Vec<[K; 2]>) {
    let digits = K::DIGITS as i32;
    let short = |dice: &mut Dice| dice.integral::<K>(2).centre();
    let first = short(dice);
    let close = if dice.below(4) == 0 { first } else { first + K::ONE.shifted(dice.between(0, digits / 2)) };
    let (roots, slope, offset) = ([first, close, short(dice).shifted(dice.between(-2, 2))], short(dice), short(dice));
    let scales = [(); 2].map(|()| if dice.below(3) == 0 { 0 } else { dice.between(-digits, digits) });
    let [x, y] = Polynomial::<K>::generators();
    let (x, y) = (x * K::ONE.shifted(-scales[0]), y * K::ONE.shifted(-scales[1]));
    let line = &x - &y * slope - offset;
    let cubic = (&y - roots[0]) * (&y - roots[1]) * (&y - roots[2]) + &line * &y * short(dice);
    let points = roots.iter().map(|&root| [(slope * root + offset).shifted(scales[0]), root.shifted(scales[1])]);
    (vec![cubic, line], points.collect())
}

fn blurred<K: CdvrElement>(polynomial: &Polynomial<K>, dice: &mut Dice) -> Polynomial<K> {
    let (digits, shift) = (K::DIGITS as i32, dice.between(-(K::DIGITS as i32), K::DIGITS as i32));
    let blur = |(monomial, ball): (&[u32], K)| {
        let cut = ball
            .valuation()
            .filter(|_| dice.below(3) == 0)
            .map(|valuation| valuation + dice.between(digits / 2, digits));
        (monomial.to_vec(), cut.map_or(ball, |precision| ball.with_precision(precision)).shifted(shift))
    };
    let mut terms: Vec<_> = polynomial.terms().map(blur).collect();
    if dice.below(8) == 0 {
        terms.push((vec![0, polynomial.degree() + 1], K::big_o(shift + dice.between(0, 2 * digits))));
    }
    Polynomial::from_terms(2, terms).unwrap()
}

fn unless_short<T>(result: Result<T, Error>, system: &impl std::fmt::Display) -> Option<T> {
    result.inspect_err(|error| assert!(error.is_precision(), "{system:#}: {error}")).ok()
}

fn systems<K: CdvrElement>(count: usize) {
    let (mut dice, mut answers) = (Dice::new(50), 0);
    for _ in 0..rounds(count) {
        let (equations, points) = planted::<K>(&mut dice);
        let system = System::new(&["x", "y"], equations.iter().map(|equation| blurred(equation, &mut dice))).unwrap();
        if let Some(solutions) = unless_short(system.solve(), &system) {
            let is_in = |found: &cdvr::Solution<K>, point: &[K; 2]| {
                found.coordinates().iter().zip(point).all(|(ball, value)| ball.overlaps(value))
            };
            let is_complete = solutions.certainty() == Certainty::Proved;
            for found in solutions.points() {
                let held = points.iter().filter(|point| is_in(found, point)).count();
                let is_right = if found.is_certified() { held == 1 } else { held >= found.count() || !is_complete };
                // A term that may be zero has further solutions, far away.
                assert!(is_right || solutions.degree() > 3, "{system:#}\n{found:?} against {points:?}");
            }
            if is_complete {
                assert!(solutions.degree() == 3 && solutions.outside() == 0, "{system:#}");
                assert!(
                    points.iter().all(|point| solutions.points().iter().any(|found| is_in(found, point))),
                    "{system:#}"
                );
            }
            answers += 1;
        }
        if let Some(basis) =
            unless_short(system.basis(Order::Lex), &system).filter(|basis| basis.report().degree() == 3)
        {
            for (polynomial, point) in
                basis.polynomials().iter().flat_map(|own| points.iter().map(move |point| (own, point)))
            {
                assert!(polynomial.evaluate(point).unwrap().overlaps(&K::ZERO), "{system:#}\n{basis:#}");
            }
        }
    }
    assert!(4 * answers >= 3 * rounds(count), "only {answers} answers");
}

/// L·D·U with unit triangles, whose rows and columns are then scaled.
fn matrices<K: CdvrElement>() {
    let (mut dice, digits) = (Dice::new(51), K::DIGITS as i32);
    for _ in 0..rounds(40) {
        let size = 2 + dice.below(3);
        let mut triangle = || {
            Matrix::from_fn(size, size, |row, column| {
                if column < row && dice.below(2) == 0 {
                    dice.integral::<K>(2).centre()
                } else {
                    i32::from(row == column).into()
                }
            })
        };
        let core = triangle() * triangle().transpose();
        let scales: Vec<i32> = (0..2 * size).map(|_| dice.between(-2 * digits, 2 * digits)).collect();
        let matrix =
            Matrix::from_fn(size, size, |row, column| core[(row, column)].shifted(scales[row] + scales[size + column]));
        let (determinant, expected) = (matrix.determinant().unwrap(), K::ONE.shifted(scales.iter().sum()));
        assert!(determinant.overlaps(&expected) && determinant.valuation().is_some(), "{matrix:#}");
        assert_eq!(matrix.rank().unwrap(), (size, Certainty::Proved));
        assert!(
            Univariate::new(matrix.characteristic_polynomial().unwrap()).coefficient(0).overlaps(&if size % 2 == 0 {
                expected
            } else {
                -expected
            })
        );
        let identity = &matrix * matrix.inverse().unwrap();
        assert!(
            identity.entries().iter().zip(Matrix::identity(size).entries()).all(|(found, one)| found.overlaps(one)),
            "{matrix:#}"
        );
    }
}

#[test]
fn a_blank_entry_that_hardly_counts_costs_the_determinant_no_digit() {
    let matrix: Matrix<Q7> = "[7^12, 0, 7^-15; 0, 7^30, 0; 7^50, 7^20, O(7^45)]".parse().unwrap();
    assert_eq!(matrix.determinant().unwrap(), -Q7::ONE.shifted(65));
}

/// The points (1, 1), (ω, ω²) and (ω², ω) beside a far or blank coordinate; with a factor of 2 or π, no basis.
fn bases<K: CdvrElement>() {
    let (mut dice, digits) = (Dice::new(52), K::DIGITS as i32);
    let [x, y, z] = Polynomial::<K>::generators();
    for _ in 0..rounds(20) {
        let scale = K::ONE.shifted(dice.between(-digits, digits));
        let far = dice.ball::<K>().shifted(dice.between(-2 * digits, digits));
        let (y, z, fault) = (&y * scale, &z * scale, K::ONE.shifted(dice.between(0, digits / 2)));
        let convert = |factor: K| {
            let polynomials = [&z * &z - &y, &y * &z - K::ONE, &y * &y - &z * factor, &x - far];
            System::new(&["x", "y", "z"], polynomials).unwrap().change_ordering(Order::Grevlex, Order::Lex)
        };
        assert_eq!(convert(K::ONE).unwrap().report().degree(), 3);
        assert_eq!(convert(K::ONE + fault).unwrap_err(), Error::NotGroebnerBasis, "{scale:?}, {far:?}, {fault:?}");
    }
}

macro_rules! on_fields {
    ($($name:ident: $field:ty, $count:literal;)*) => {$(
        #[test]
        fn $name() {
            systems::<$field>($count);
            matrices::<$field>();
            bases::<$field>();
        }
    )*};
}

on_fields! {
    over_q2: Q2, 60;
    over_q7: Q7, 60;
    over_q9: Qq<F9, U12>, 20;
    over_a_ramified_field: Qpi<crate::Wild, U25>, 20;
    over_f2t: F2t<U70>, 20;
    over_f7t: Fpt<P7, U12>, 20;
    over_f9t: Fqt<F9, U12>, 20;
    over_qt: Qt<U6, U1024>, 8;
}

#[test]
fn a_certificate_rests_on_no_assumption_and_nothing_nonzero_is_assumed_zero() {
    let solve = |text: &str| text.parse::<System<Q7>>().unwrap().solve();
    let rough = solve("O(7^9)*x^2 + x - 1, y - 1").unwrap();
    assert_eq!(
        (rough.certainty(), rough.points()[0].coordinates()[0]),
        (Certainty::Assumed, Q7::ONE.with_precision(9))
    );
    assert_eq!(solve("x*y^4 - 1, y - 7^5 + O(7^25)").unwrap().degree(), 1);
    assert!(solve("x + y, x + (1 + O(7^5))*y").unwrap_err().is_precision());
}

#[test]
fn too_much_memory_is_refused_beforehand() {
    let system: System<Q7> = "x^4000 - 1, y^2 - x".parse().unwrap();
    assert!(matches!(system.valuations_with(Options::new().with_memory(100)), Err(Error::OverBudget { .. })));
}
