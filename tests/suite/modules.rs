//! Hermite forms against elimination over Q, and Howell forms against the listing of every vector.

use std::collections::HashSet;

use cdvr::linalg::Howell;
use cdvr::prelude::*;
use cdvr::{Error, TruncatedRing};

use crate::reference::linear::{self, Rows};
use crate::reference::{Dice, Padic, Q, integer, power, valuation};
use crate::{Q2, Q3, rounds};

/// The digits of a rational number below a place.
fn digits_below<K: Padic>(value: &Q, place: i32) -> Q {
    let first = valuation::<K>(value).unwrap_or(place);
    (first..place).fold(Q::zero(), |low, index| {
        let mut candidates = (0..).map(|digit| &low + power::<K>(index) * integer(digit));
        candidates.find(|candidate| valuation::<K>(&(value - candidate)).is_none_or(|size| size > index)).unwrap()
    })
}

fn hermite<K: Padic>(mut rows: Rows, columns: usize) -> Rows {
    let mut form = Rows::new();
    for column in 0..columns {
        let sizes = (0..rows.len()).filter_map(|row| Some((valuation::<K>(&rows[row][column])?, row)));
        let Some((size, best)) = sizes.min() else { continue };
        let unscaled = rows.remove(best);
        let pivot_row: Vec<Q> = unscaled.iter().map(|entry| entry * power::<K>(size) / &unscaled[column]).collect();
        for (row, is_above) in rows.iter_mut().map(|row| (row, false)).chain(form.iter_mut().map(|row| (row, true))) {
            let kept = if is_above { digits_below::<K>(&row[column], size) } else { Q::zero() };
            let factor = (&row[column] - kept) / power::<K>(size);
            row.iter_mut().zip(&pivot_row).for_each(|(entry, other)| *entry -= &factor * other);
        }
        form.push(pivot_row);
    }
    form
}

/// A product of two small matrices, so that it often lacks rank, with badly scaled entries.
fn drawn<K: Padic>(dice: &mut Dice, rows: usize, columns: usize) -> Rows {
    let inner = 1 + dice.below(4);
    let mut factor = |rows: usize, columns: usize| -> Rows {
        let mut entry = || integer(dice.between(-3, 3).into()) * power::<K>(dice.between(-1, 3));
        (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect()
    };
    linear::product(&factor(rows, inner), &factor(inner, columns))
}

fn text(rows: &Rows) -> String {
    let line = |row: &Vec<Q>| row.iter().map(Q::to_string).collect::<Vec<_>>().join(", ");
    format!("[{}]", rows.iter().map(line).collect::<Vec<_>>().join("; "))
}

#[test]
fn the_hermite_form_of_balls_holds_that_of_each_point() {
    let (mut dice, mut compared) = (Dice::new(90), 0);
    for _ in 0..rounds(150) {
        let (rows, columns) = (1 + dice.below(4), 1 + dice.below(4));
        let matrix = Matrix::<Q3>::from_fn(rows, columns, |_, _| dice.ball());
        let Ok((form, Certainty::Proved)) = matrix.hermite() else { continue };
        let point = linear::lift(&matrix, &mut dice);
        assert!(linear::holds(&form, &hermite::<Q3>(point, columns)), "{matrix}");
        compared += 1;
    }
    assert!(compared > rounds(50), "only {compared} forms were compared");
}

#[cfg(feature = "working-rings")]
#[test]
fn exact_hermite_forms_and_lattices_are_those_over_the_rationals() {
    let mut dice = Dice::new(91);
    for _ in 0..rounds(40) {
        let columns = 1 + dice.below(4);
        let [first, second] = [1 + dice.below(5), 1 + dice.below(5)].map(|rows| drawn::<Q3>(&mut dice, rows, columns));
        let [left, right] = [&first, &second].map(|rows| text(rows).parse::<cdvr::ExactMatrix>().unwrap());
        let (form, expected) = (left.hermite::<Q3>().unwrap().0, hermite::<Q3>(first.clone(), columns));
        assert!(linear::holds(&form, &expected), "{left}");
        assert!(form.entries().iter().all(|entry| entry.is_zero() || entry.relative_precision() == 12), "{form}");

        let transform = left.hermite_transform::<Q3>().unwrap().0;
        let image = &transform * left.round::<Q3>().unwrap();
        assert!(linear::holds(&image.block(0..form.rows(), 0..columns), &expected), "{left}");
        assert_eq!(transform.determinant().unwrap().valuation(), Some(0), "{left}");

        let sum = hermite::<Q3>([first, second.clone()].concat(), columns);
        assert!(linear::holds(&left.lattice_sum::<Q3>(&right).unwrap().0, &sum), "{left}, {right}");
        assert_eq!(left.lattice_contains::<Q3>(&right).unwrap().0, sum == expected, "{left}, {right}");

        // The second isomorphism theorem gives the rank of the intersection and, if all have one rank, its index.
        let (meet, other) = (left.lattice_intersection::<Q3>(&right).unwrap().0, hermite::<Q3>(second, columns));
        assert_eq!(meet.rows() + sum.len(), expected.len() + other.len(), "{left}, {right}");
        if meet.rows() == columns {
            let volume = |rows: &Rows| linear::smith::<Q3>(rows.clone()).iter().sum::<i32>();
            assert_eq!(volume(&linear::map(&meet, Padic::rational)) + volume(&sum), volume(&expected) + volume(&other));
            let whole: cdvr::ExactMatrix = text(&sum).parse().unwrap();
            assert_eq!(whole.lattice_index::<Q3>(&left).unwrap().0, (volume(&expected) - volume(&sum)) as u64);
        }
    }
}

#[test]
fn a_kernel_is_a_basis_of_the_integral_one() {
    let trap = "[2,1,0,-4,0,0; 0,4,3,-1,-2,0; 0,0,8,-5,-6,-2]".to_owned();
    let mut dice = Dice::new(92);
    for matrix in [trap].into_iter().chain((0..rounds(30)).map(|_| text(&drawn::<Q2>(&mut dice, 3, 5)))) {
        let mut kernels = vec![matrix.parse::<Matrix<Q2>>().unwrap().kernel().unwrap().0];
        kernels.push(matrix.parse::<cdvr::ExactMatrix>().unwrap().kernel().unwrap().0);
        for kernel in kernels {
            assert_eq!(
                linear::smith::<Q2>(linear::map(&kernel, Padic::rational)),
                vec![0; kernel.columns()],
                "{matrix}"
            );
        }
    }
}

/// A ring whose elements can be listed, by their texts.
struct Small<R>(Vec<R>);

impl<R: TruncatedRing> Small<R> {
    fn new(size: usize, dice: &mut Dice) -> Self {
        let mut elements = Vec::new();
        while elements.len() < size {
            elements.extend(Some(R::random(&mut dice.0)).filter(|element| !elements.contains(element)));
        }
        Self(elements)
    }

    fn places(&self, vector: &[R]) -> Vec<usize> {
        vector.iter().map(|entry| self.0.iter().position(|element| element == entry).unwrap()).collect()
    }

    fn vectors(&self, length: usize) -> Vec<Vec<R>> {
        let longer = |short: Vec<R>| self.0.iter().map(move |&last| [&short[..], &[last]].concat());
        (0..length).fold(vec![Vec::new()], |vectors, _| vectors.into_iter().flat_map(longer).collect())
    }

    fn span(&self, rows: MatRef<'_, R>) -> HashSet<Vec<usize>> {
        let combination = |factors: &Vec<R>| -> Vec<R> {
            let entry = |column| {
                factors.iter().zip(0..).fold(R::ZERO, |sum, (&factor, row)| sum + factor * rows[(row, column)])
            };
            (0..rows.columns()).map(entry).collect()
        };
        self.vectors(rows.rows()).iter().map(|factors| self.places(&combination(factors))).collect()
    }
}

fn howell_forms_agree_with_listing<R: TruncatedRing>(residues: usize) {
    let mut dice = Dice::new(93);
    let ring = Small::<R>::new(residues.pow(R::DIGITS), &mut dice);
    for _ in 0..rounds(25) {
        let (rows, columns) = (1 + dice.below(3), 1 + dice.below(3));
        let mut draw = |count: usize| -> Vec<R> {
            (0..count).map(|_| R::random(&mut dice.0).shift_up(dice.below(R::DIGITS as usize) as u32)).collect()
        };
        let (entries, side) = (draw(rows * columns), draw(rows));
        let matrix = MatRef::new(&entries, rows, columns).unwrap();
        let (form, span) = (Howell::new(matrix).unwrap(), ring.span(matrix));
        assert_eq!((ring.span(form.rows()), residues.pow(form.length() as u32)), (span.clone(), span.len()));

        // The form depends on the module alone, and its remainders tell the members.
        let members: Vec<R> = span.iter().flatten().map(|&place| ring.0[place]).collect();
        assert_eq!(Howell::new(MatRef::new(&members, span.len(), columns).unwrap()).unwrap(), form);
        for mut vector in ring.vectors(columns) {
            let is_member = span.contains(&ring.places(&vector));
            form.reduce(&mut vector).unwrap();
            assert_eq!(vector.iter().all(|&entry| entry == R::ZERO), is_member);
        }

        let image = |x: &[R]| -> Vec<R> {
            (0..rows).map(|row| matrix.row(row).iter().zip(x).fold(R::ZERO, |sum, (&a, &b)| sum + a * b)).collect()
        };
        let preimage = |side: &[R]| -> HashSet<_> {
            ring.vectors(columns).iter().filter(|x| image(x) == side).map(|x| ring.places(x)).collect()
        };
        assert_eq!(ring.span(Howell::kernel(matrix).unwrap().rows()), preimage(&vec![R::ZERO; rows]));
        match Howell::solve(matrix, &side) {
            Ok((solution, _)) => assert_eq!(image(&solution), side),
            Err(error) => assert_eq!((error, preimage(&side).len()), (Error::Inconsistent, 0)),
        }
    }
}

#[test]
fn howell_forms_span_what_their_rows_do() {
    howell_forms_agree_with_listing::<Zp<P2, U3>>(2);
    howell_forms_agree_with_listing::<Zp<P3, U2>>(3);
    howell_forms_agree_with_listing::<<Qq<F4, U2> as CdvrElement>::Ring>(4);
    howell_forms_agree_with_listing::<<Fqt<F4, U2> as CdvrElement>::Ring>(4);
}

#[test]
fn a_howell_form_of_several_panels_has_the_length_that_the_smith_form_gives() {
    let mut dice = Dice::new(94);
    let mut factor = || Matrix::<Q2>::from_fn(60, 60, |_, _| dice.integral(40));
    let scales = Matrix::from_fn(60, 60, |row, column| Q2::from(i32::from(row == column)).shifted(row as i32 / 4));
    let matrix = factor() * scales * factor();
    let (form, invariants) = (matrix.howell().unwrap(), matrix.invariants().unwrap().valuations);
    let pivots = (0..form.rows()).map(|row| form.row(row).iter().find_map(Q2::valuation).unwrap());
    assert_eq!(pivots.map(|pivot| 40 - pivot).sum::<i32>(), invariants.iter().map(|size| 40 - size).sum::<i32>());
    assert_eq!(form.howell().unwrap(), form);
    assert!(
        (&matrix * matrix.kernel_modulo().unwrap().transpose())
            .entries()
            .iter()
            .all(|entry| entry.valuation().is_none_or(|size| size >= 40))
    );
}

/// Exact input of this size goes through the block kernels, and its balls do not.
#[cfg(feature = "working-rings")]
#[test]
fn a_large_exact_hermite_form_is_that_of_its_balls() {
    let mut dice = crate::reference::Dice::new(43);
    for _ in 0..3 {
        let entry = |row: usize, _| dice.between(-50, 50) * if row.is_multiple_of(9) { 7 } else { 1 };
        let exact = cdvr::ExactMatrix::from_fn(26, 29, entry).unwrap();
        let (blocked, certainty) = exact.hermite::<crate::Q7>().unwrap();
        let (plain, _) = exact.round::<crate::Q7>().unwrap().hermite().unwrap();
        assert_eq!((blocked.rows(), certainty), (26, cdvr::Certainty::Proved));
        for (own, other) in blocked.entries().iter().zip(plain.entries()) {
            assert!(other.contains(own) && (own.absolute_precision().is_none() || own.relative_precision() == 20));
        }
    }
}
