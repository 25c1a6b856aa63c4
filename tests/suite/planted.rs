//! Jobs on systems and matrices, against what was planted in their input.

use cdvr::prelude::*;

use crate::reference::linear::{self, Rows};
use crate::reference::{Dice, Padic, Q, integer, power, valuation};
use crate::{Q2, Q7, rounds};

/// A few points with distinct last coordinates, and a system that has just those. Its equations are mixed, so that it
/// is no Gröbner basis.
fn points<K: Padic>(dice: &mut Dice) -> (Vec<[Q; 2]>, System<K>) {
    let mut number = |unit: i64| integer(unit * 14 + 1) * power::<K>(dice.between(-3, 3));
    let lasts: Vec<Q> = (0..4).map(&mut number).collect();
    let (slope, curvature) = (number(-1), number(2));
    let product: Vec<_> = lasts.iter().map(|last| format!("(y - ({last}))")).collect();
    let (product, graph) = (product.join("*"), format!("(x - ({slope})*y - ({curvature})*y^2)"));
    let system = format!("{product} + (x + y)*{graph}, {graph}").parse().unwrap();
    (lasts.into_iter().map(|last| [&slope * &last + &curvature * &last * &last, last]).collect(), system)
}

fn valuations_are_those_of_the_points<K: Padic>() {
    let mut dice = Dice::new(100);
    for _ in 0..rounds(12) {
        let (points, system) = points::<K>(&mut dice);
        let line =
            |point: &[Q; 2]| format!("{:?}", point.each_ref().map(|coordinate| valuation::<K>(coordinate).unwrap()));
        let mut expected: Vec<_> = points.iter().map(line).collect();
        let text = system.valuations().unwrap().to_string();
        let listed = text.lines().map(|line| line.split_once(": ").unwrap());
        let mut found: Vec<_> = listed.flat_map(|(vector, count)| vec![vector; count.parse().unwrap()]).collect();
        expected.sort();
        found.sort_unstable();
        assert_eq!(found, expected, "{system:#}");
    }
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn valuations() {
    valuations_are_those_of_the_points::<Q2>();
    valuations_are_those_of_the_points::<Q7>();
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn a_parametrization_gives_each_point_at_a_root() {
    let mut dice = Dice::new(101);
    for _ in 0..rounds(12) {
        let (points, system) = points::<Q7>(&mut dice);
        let found = system.parametrization().unwrap();
        let at = |root: &cdvr::Root<Q7>| -> Vec<Q7> {
            let value = |coefficients: &[Q7]| Univariate::new(coefficients).evaluate(root.value());
            found.numerators().iter().map(|numerator| value(numerator) / value(found.denominator())).collect()
        };
        let images: Vec<_> = cdvr::roots(found.polynomial()).unwrap().iter().map(at).collect();
        let is_image = |point: &[Q; 2]| {
            let is_near = |(ball, exact): (&Q7, &Q)| ball.holds(exact) && ball.relative_precision() >= 5;
            images.iter().any(|image| image.iter().zip(point).all(is_near))
        };
        assert!(images.len() == points.len() && points.iter().all(is_image), "{system:#}");
    }
}

fn integers(rows: usize, columns: usize, dice: &mut Dice) -> Rows {
    (0..rows).map(|_| (0..columns).map(|_| integer(dice.between(-40, 40).into())).collect()).collect()
}

fn rounded(rows: &Rows) -> Matrix<Q7> {
    Matrix::from_fn(rows.len(), rows[0].len(), |row, column| rows[row][column].to_string().parse().unwrap())
}

#[test]
fn eigenvectors_are_the_planted_columns() {
    let mut dice = Dice::new(102);
    for size in (0..rounds(20)).map(|round| 2 + round % 4) {
        let change = integers(size, size, &mut dice);
        let Some(inverse) = linear::solve(&change, &linear::identity(size)).1 else { continue };
        let values: Vec<Q> = (1..=size as i64).map(|unit| integer(unit) * power::<Q7>(dice.between(-1, 1))).collect();
        let scaled = change.iter().map(|row| row.iter().zip(&values).map(|(entry, value)| entry * value).collect());
        let matrix = rounded(&linear::product(&scaled.collect(), &inverse));
        let eigenvalues = matrix.eigenvalues().unwrap();
        assert_eq!(eigenvalues.len(), size);
        for eigenvalue in eigenvalues {
            let column = values.iter().position(|value| eigenvalue.value().holds(value)).unwrap();
            let (vector, certainty) = matrix.eigenvectors(&eigenvalue).unwrap();
            let largest = (0..size).min_by_key(|&row| vector[(row, 0)].valuation().unwrap_or(i32::MAX)).unwrap();
            let ratio = |row: usize| vector[(row, 0)] / vector[(largest, 0)];
            let is_right = |row: usize| {
                ratio(row).holds(&(&change[row][column] / &change[largest][column]))
                    && ratio(row).absolute_precision() > Some(4)
            };
            assert!((0..size).all(is_right) && certainty == Certainty::Proved, "{matrix:#}");
        }
    }
}

#[test]
fn a_general_solution_holds_the_planted_one() {
    let mut dice = Dice::new(103);
    for _ in 0..rounds(40) {
        let (rows, columns) = (1 + dice.below(5), 1 + dice.below(5));
        let inner = 1 + dice.below(rows.min(columns));
        let mut left = integers(rows, inner, &mut dice);
        left[0].iter_mut().for_each(|entry| *entry *= power::<Q7>(3));
        let (exact, planted) =
            (linear::product(&left, &integers(inner, columns, &mut dice)), integers(columns, 1, &mut dice));
        let (matrix, rank) = (rounded(&exact), linear::smith::<Q7>(exact.clone()).len());
        let (one, kernel, certainty) = matrix.general_solution(&rounded(&linear::product(&exact, &planted))).unwrap();
        assert_eq!((kernel.columns(), certainty == Certainty::Proved), (columns - rank, rank == rows), "{matrix:#}");
        let difference = rounded(&planted) - one;
        let rest = if rank == columns { difference } else { &kernel * kernel.solve(&difference).unwrap() - difference };
        assert!(rest.entries().iter().all(|entry| Q7::big_o(8).contains(entry)), "{matrix:#}");
    }
}

/// Each equation allows every pair of valuations, and the counts of each variable do not say which occur.
#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn valuations_that_the_equations_leave_open() {
    let system: System<Q7> = "(x - 1)*(x - 2)*(x - 7), (y - 1)*(y - 7)*(y - 14)".parse().unwrap();
    assert_eq!(system.valuations().unwrap().to_string(), "[0, 0]: 2\n[0, 1]: 4\n[1, 0]: 1\n[1, 1]: 2");
}
