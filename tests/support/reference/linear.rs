//! Gaussian elimination over Q.

use cdvr::prelude::*;

use super::{Dice, Padic, Q, valuation};

pub type Rows = Vec<Vec<Q>>;

pub fn map<K: CdvrElement>(matrix: &Matrix<K>, mut entry: impl FnMut(&K) -> Q) -> Rows {
    (0..matrix.rows()).map(|row| matrix.view().row(row).iter().map(&mut entry).collect()).collect()
}

pub fn lift<K: Padic>(matrix: &Matrix<K>, dice: &mut Dice) -> Rows {
    map(matrix, |entry| dice.lift(entry))
}

pub fn holds<K: Padic>(matrix: &Matrix<K>, exact: &Rows) -> bool {
    matrix.rows() == exact.len()
        && matrix.entries().iter().zip(exact.iter().flatten()).all(|(ball, value)| ball.holds(value))
}

pub fn identity(size: usize) -> Rows {
    (0..size).map(|row| (0..size).map(|column| super::integer((row == column).into())).collect()).collect()
}

pub fn product(left: &Rows, right: &Rows) -> Rows {
    let entry =
        |row: &Vec<Q>, column: usize| row.iter().zip(right).map(|(factor, other)| factor * &other[column]).sum();
    left.iter().map(|row| (0..right[0].len()).map(|column| entry(row, column)).collect()).collect()
}

fn clear(row: &mut [Q], pivot_row: &[Q], column: usize) {
    let factor = &row[column] / &pivot_row[column];
    row.iter_mut().zip(pivot_row).for_each(|(entry, other)| *entry -= &factor * other);
}

/// The determinant, and the solution of `matrix · X = sides` unless that is zero.
pub fn solve(matrix: &Rows, sides: &Rows) -> (Q, Option<Rows>) {
    let mut rows: Rows = matrix.iter().zip(sides).map(|(left, right)| [&left[..], right].concat()).collect();
    let (size, mut determinant) = (rows.len(), Q::one());
    for column in 0..size {
        let Some(pivot) = (column..size).find(|&row| !rows[row][column].is_zero()) else { return (Q::zero(), None) };
        rows.swap(column, pivot);
        let pivot_row = rows[column].clone();
        determinant *= if pivot == column { pivot_row[column].clone() } else { -&pivot_row[column] };
        (0..size).filter(|&row| row != column).for_each(|row| clear(&mut rows[row], &pivot_row, column));
    }
    (
        determinant,
        Some(
            rows.iter()
                .enumerate()
                .map(|(index, row)| row[size..].iter().map(|entry| entry / &row[index]).collect())
                .collect(),
        ),
    )
}

/// The valuations of the nonzero invariant factors.
pub fn smith<K: CdvrElement>(mut rows: Rows) -> Vec<i32> {
    let mut valuations = Vec::new();
    loop {
        let positions = (0..rows.len()).flat_map(|row| (0..rows[row].len()).map(move |column| (row, column)));
        let entries = positions.filter_map(|(row, column)| Some((valuation::<K>(&rows[row][column])?, row, column)));
        let Some((least, row, column)) = entries.min() else { return valuations };
        let pivot_row = rows.remove(row);
        rows.iter_mut().for_each(|row| clear(row, &pivot_row, column));
        valuations.push(least);
    }
}

/// Faddeev and LeVerrier's method; the constant term comes first.
pub fn characteristic_polynomial(matrix: &Rows) -> Vec<Q> {
    let (mut coefficients, mut power) = (vec![Q::one()], matrix.clone());
    for step in 1..=matrix.len() {
        let coefficient = -(0..matrix.len()).map(|index| &power[index][index]).sum::<Q>() / super::integer(step as i64);
        (0..matrix.len()).for_each(|index| power[index][index] += &coefficient);
        power = product(matrix, &power);
        coefficients.insert(0, coefficient);
    }
    coefficients
}
