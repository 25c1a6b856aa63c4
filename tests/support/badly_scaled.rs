//! Systems, matrices and bases whose numbers differ much in size, over any field.

use crate::reference::Dice;
use crate::rounds;
use cdvr::prelude::*;
use cdvr::{Error, Univariate};

/// The system Π (y − bᵢ) = 0, x = c·y + d, with its solutions.
pub fn planted<K: CdvrElement>(dice: &mut Dice) -> (Vec<Polynomial<K>>, Vec<[K; 2]>) {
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

pub fn blurred<K: CdvrElement>(polynomial: &Polynomial<K>, dice: &mut Dice) -> Polynomial<K> {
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

pub fn unless_short<T>(result: Result<T, Error>, system: &impl std::fmt::Display) -> Option<T> {
    result.inspect_err(|error| assert!(error.is_precision(), "{system:#}: {error}")).ok()
}

pub fn systems<K: CdvrElement>(count: usize) {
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
                basis.polynomials().iter().flat_map(|polynomial| points.iter().map(move |point| (polynomial, point)))
            {
                assert!(polynomial.evaluate(point).unwrap().overlaps(&K::ZERO), "{system:#}\n{basis:#}");
            }
        }
    }
    assert!(4 * answers >= 3 * rounds(count), "only {answers} answers");
}

/// L·D·U with unit triangles, whose rows and columns are then scaled.
pub fn matrices<K: CdvrElement>() {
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

/// The points (1, 1), (ω, ω²) and (ω², ω) beside a far or blank coordinate; with a factor of 2 or π, no basis.
pub fn bases<K: CdvrElement>() {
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
