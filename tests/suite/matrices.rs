//! Linear algebra against exact elimination on random lifts.

use cdvr::Error;
use cdvr::linalg::{Smith, SmithUpdate, Transform, Workspace};
use cdvr::prelude::*;

use crate::in_place::buffers;
use crate::reference::linear::{self, holds, identity, lift, map, product};
use crate::reference::{Dice, Padic, valuation};
use crate::{Q2, Q3, Q7};

/// A matrix with a nontrivial Smith form and one precision, or else with a precision for each entry.
fn random<K: CdvrElement>(rows: usize, columns: usize, dice: &mut Dice) -> Matrix<K> {
    if dice.below(3) == 0 {
        return Matrix::from_fn(rows, columns, |_, _| dice.ball());
    }
    let (inner, precision) = (rows.min(columns) + 1 - dice.below(3).min(rows.min(columns)), dice.between(4, 12));
    let levels: Vec<i32> = (0..inner).map(|_| dice.between(-1, 3)).collect();
    let left = Matrix::from_fn(rows, inner, |_, column| K::random(&mut dice.0).shifted(levels[column]));
    let full = left.product(&Matrix::from_fn(inner, columns, |_, _| K::random(&mut dice.0))).unwrap();
    Matrix::from_fn(rows, columns, |row, column| full[(row, column)].with_precision(precision))
}

fn assert_diagonal<K: Padic>(exact: &linear::Rows, [left, right]: [&Matrix<K>; 2], valuations: &[i32], precision: i32) {
    let diagonal = product(&product(&map(left, K::rational), exact), &map(right, K::rational));
    let expected = |row: usize, column: usize| {
        valuations.get(row).filter(|_| row == column).map_or(K::ZERO, |&level| K::ONE.shifted(level))
    };
    assert!(holds(
        &Matrix::from_fn(left.rows(), right.rows(), |row, column| expected(row, column).with_precision(precision)),
        &diagonal
    ));
    let lifted: Vec<i32> = linear::smith::<K>(exact.clone()).into_iter().filter(|&level| level < precision).collect();
    assert_eq!(lifted, valuations);
    for transform in [left, right] {
        assert_eq!(
            valuation::<K>(&linear::solve(&map(transform, K::rational), &identity(transform.rows())).0),
            Some(0)
        );
    }
}

fn smith_forms<K: Padic>() {
    let mut dice = Dice::new(5);
    for _ in 0..150 {
        let matrix: Matrix<K> = random(1 + dice.below(6), 1 + dice.below(6), &mut dice);
        let (smith, exact) = (matrix.smith().unwrap(), lift(&matrix, &mut dice));
        let [left, left_inverse, right, right_inverse] =
            [Transform::Left, Transform::LeftInverse, Transform::Right, Transform::RightInverse]
                .map(|which| smith.transform(which).unwrap());
        let valuations: Vec<_> = smith.valuations().collect();
        assert!(linear::smith::<K>(exact.clone()).starts_with(&valuations));
        let shown = valuations.partition_point(|&level| level < smith.precision());
        assert_diagonal(&exact, [&left, &right], &valuations[..shown], smith.precision());
        assert!(holds(&left.product(&left_inverse).unwrap(), &identity(matrix.rows())));
        assert!(holds(&right.product(&right_inverse).unwrap(), &identity(matrix.columns())));

        let (mut elements, mut words) = buffers::<K>(SmithUpdate::<K>::workspace(matrix.rows(), matrix.columns()));
        let mut update =
            SmithUpdate::new(matrix.rows(), matrix.columns(), &mut Workspace::new(&mut elements, &mut words)).unwrap();
        (0..matrix.columns()).for_each(|column| update.push(matrix.transpose().view().row(column)).unwrap());
        let (mut left, mut right) = (left, right);
        update.transforms(left.view_mut(), right.view_mut()).unwrap();
        assert_diagonal(
            &exact,
            [&left, &right],
            &update.valuations().collect::<Vec<_>>(),
            update.precision().unwrap_or(0),
        );
    }
}

#[test]
fn smith_forms_and_their_updates_hold_for_every_lift() {
    smith_forms::<Q2>();
    smith_forms::<Q3>();
}

/// At this size the eliminations wait, and are made in panels. The planted levels come in no order.
#[test]
fn a_large_update_reaches_the_planted_smith_form() {
    const SIZE: usize = 66;
    let mut dice = Dice::new(43);
    let mut levels: Vec<i32> = (0..SIZE).map(|_| [0, 0, 0, 0, 1, 3][dice.below(6)]).collect();
    let mut triangle = |diagonal: &dyn Fn(usize) -> Q3| {
        Matrix::from_fn(SIZE, SIZE, |row, column| match row.cmp(&column) {
            std::cmp::Ordering::Less => Q3::ZERO,
            std::cmp::Ordering::Equal => diagonal(column),
            std::cmp::Ordering::Greater => Q3::random(&mut dice.0) * diagonal(column),
        })
    };
    let matrix = triangle(&|column| Q3::ONE.shifted(levels[column])) * triangle(&|_| Q3::ONE).transpose();

    let (mut elements, mut words) = buffers::<Q3>(SmithUpdate::<Q3>::workspace(SIZE, SIZE));
    let mut update = SmithUpdate::new(SIZE, SIZE, &mut Workspace::new(&mut elements, &mut words)).unwrap();
    let columns = matrix.transpose();
    for column in (0..SIZE).rev() {
        update.push(columns.view().row(column)).unwrap();
    }
    levels.sort_unstable();
    assert!(update.valuations().eq(levels.iter().copied()));

    let [mut left, mut right] = [matrix.clone(), matrix.clone()];
    update.transforms(left.view_mut(), right.view_mut()).unwrap();
    let diagonal = left * Matrix::from_fn(SIZE, SIZE, |row, column| matrix[(row, SIZE - 1 - column)]) * right;
    for (place, entry) in diagonal.entries().iter().enumerate() {
        let expected = if place % (SIZE + 1) == 0 { Q3::ONE.shifted(levels[place / SIZE]) } else { Q3::ZERO };
        assert!(expected.with_precision(8).contains(entry), "{entry} at {place}");
    }
}

fn square_operations<K: Padic>() {
    let (mut dice, mut inverted) = (Dice::new(6), 0);
    for _ in 0..200 {
        let size = 1 + dice.below(6);
        let (matrix, sides): (Matrix<K>, Matrix<K>) = (random(size, size, &mut dice), random(size, 2, &mut dice));
        let exact = lift(&matrix, &mut dice);
        let (determinant, inverse) = linear::solve(&exact, &identity(size));
        assert!(matrix.determinant().unwrap().holds(&determinant), "{matrix:?}");
        for similar in [matrix.clone(), matrix.hessenberg().unwrap()] {
            let coefficients = similar.characteristic_polynomial().unwrap();
            assert!(
                coefficients
                    .iter()
                    .zip(linear::characteristic_polynomial(&exact))
                    .all(|(ball, value)| ball.holds(&value)),
                "{matrix:?}"
            );
        }
        let Ok(balls) = matrix.inverse() else { continue };
        let inverse = inverse.expect("a certainly invertible matrix has an invertible lift");
        assert!(holds(&balls, &inverse), "{matrix:?}");
        assert!(holds(&matrix.solve(&sides).unwrap(), &product(&inverse, &lift(&sides, &mut dice))), "{matrix:?}");
        inverted += 1;
    }
    assert!(inverted > 80);
}

#[test]
fn determinants_inverses_solutions_and_characteristic_polynomials_hold_for_every_lift() {
    square_operations::<Q2>();
    square_operations::<Q3>();
}

#[test]
fn the_exact_form_holds_a_transform_for_every_lift() {
    let mut dice = Dice::new(7);
    for _ in 0..50 {
        let matrix = Matrix::<Q2>::from_fn(4, 4, |_, _| dice.integral(20));
        let smith = matrix.smith().unwrap();
        // With Q fixed, P is determined.
        let right = map(&smith.transform(Transform::Right).unwrap(), Q2::rational);
        let inverse = linear::solve(&product(&lift(&matrix, &mut dice), &right), &identity(4)).1.unwrap();
        let levels: Vec<i32> = smith.valuations().collect();
        let diagonal =
            Matrix::from_fn(4, 4, |row, column| if row == column { Q2::ONE.shifted(levels[row]) } else { Q2::ZERO });
        assert!(holds(
            &smith.exact_transform(Transform::Left).unwrap(),
            &product(&map(&diagonal, Q2::rational), &inverse)
        ));
    }
}

#[test]
fn kernels_and_overdetermined_systems_give_the_planted_vector() {
    let mut dice = Dice::new(8);
    for _ in 0..50 {
        let (matrix, vector) = (
            Matrix::<Q2>::from_fn(6, 3, |_, _| dice.integral(40)),
            Matrix::<Q2>::from_fn(3, 1, |_, _| dice.integral(40)),
        );
        let side = matrix.product(&vector).unwrap();
        let joined = Matrix::from_fn(6, 4, |row, column| {
            if column < 3 { matrix[(row, column)] } else { -side[(row, 0)] }.with_precision(25)
        });
        let solution = Matrix::from_fn(6, 3, |row, column| joined[(row, column)]).solve(&side).unwrap();
        let (kernel, certainty) = joined.kernel().unwrap();
        assert_eq!((kernel.columns(), certainty), (1, Certainty::Assumed));
        for row in 0..3 {
            for found in [solution[(row, 0)], kernel[(row, 0)] / kernel[(3, 0)]] {
                assert!(found.contains(&vector[(row, 0)]) && found.absolute_precision() > Some(10));
            }
        }
    }
}

#[test]
fn a_column_of_exact_zeros_gives_a_precise_kernel() {
    let (kernel, _) = "[0, 1; 0, 3]".parse::<Matrix<Q7>>().unwrap().kernel().unwrap();
    assert_eq!(kernel.entries(), [Q7::ONE, Q7::big_o(20)]);
}

#[test]
fn a_matrix_of_many_panels_keeps_the_precision_of_the_paper() {
    let mut dice = Dice::new(9);
    let matrix = Matrix::<Q2>::from_fn(170, 170, |_, _| dice.integral(40));
    let (inverse, condition) = (matrix.inverse().unwrap(), matrix.smith().unwrap().condition_number().unwrap());
    assert!(inverse.entries().iter().all(|entry| entry.absolute_precision() >= Some(40 - 2 * condition)));
    for (row, column) in (0..170).flat_map(|row| [(row, row), (row, (row * 7 + 1) % 170)]) {
        let entry: Q2 = (0..170).map(|index| matrix[(row, index)] * inverse[(index, column)]).sum();
        assert!(entry.overlaps(&i32::from(row == column).into()));
    }
}

#[test]
fn each_refusal_names_its_cause() {
    let read = |text: &str| text.parse::<Matrix<Q7>>().unwrap();
    assert_eq!(read("[1, 2]").determinant(), Err(Error::NotSquare));
    assert_eq!(read("[1, 2]").solve(&read("[1]")), Err(Error::Underdetermined));
    assert_eq!(read("[1; 1]").solve(&read("[1; 2]")), Err(Error::Inconsistent));
    assert_eq!(read("[1]").solve(&read("[1; 2]")), Err(Error::ShapeMismatch));
    assert!(read("[1, 2; 2, 4]").inverse().unwrap_err().is_precision());
    assert_eq!(
        Smith::new(read("[1]").view(), &mut Workspace::new(&mut [], &mut [])).unwrap_err(),
        Error::WorkspaceTooSmall
    );
    assert_eq!(read("[;]").determinant(), Ok(Q7::ONE));
}

#[test]
fn a_tall_matrix_of_many_levels_has_its_planted_invariants() {
    let mut dice = Dice::new(16);
    let level = |index: usize| (index * index % 7) as i32;
    let mut triangle = |scale: &dyn Fn(usize) -> i32| {
        let entry = |dice: &mut Dice, row, column| {
            if column < row { dice.integral(40) } else { Q2::from(i32::from(row == column)) }
        };
        Matrix::from_fn(165, 165, |row, column| entry(&mut dice, row, column).shifted(scale(column)))
    };
    let matrix = triangle(&level).product(&triangle(&|_| 0).transpose()).unwrap();
    let mut levels: Vec<i32> = (0..165).map(level).collect();
    levels.sort_unstable();
    assert!(matrix.determinant().unwrap().overlaps(&Q2::ONE.shifted(levels.iter().sum())));
    assert!(matrix.smith().unwrap().valuations().eq(levels));
}
