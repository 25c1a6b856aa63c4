//! Numbers of very different sizes and precisions: nothing false is claimed of them, and the small ones are not lost.

use cdvr::Error;
#[cfg(feature = "working-rings")]
use cdvr::linalg::Transform;
use cdvr::prelude::*;
#[cfg(feature = "working-rings")]
use cdvr::runtime::{self, Field};

use crate::reference::Dice;
use crate::{Q2, Q3, Q7, rounds};

#[test]
fn a_solution_of_more_equations_than_unknowns_is_proved_only_by_exact_zeros() {
    let certainty = |matrix: &str, sides: &str| {
        matrix.parse::<Matrix<Q3>>().unwrap().general_solution(&sides.parse().unwrap()).map(|solved| solved.2)
    };
    assert_eq!(certainty("[1, 0; 1, 0; 0, 1 + O(3)]", "[1; 4; 1]"), Err(Error::Inconsistent));
    assert_eq!(certainty("[1; 1]", "[1 + O(3^5); 1 + O(3^5)]"), Ok(Certainty::Assumed));
    assert_eq!(certainty("[1; 0]", "[1 + O(3^5); 0]"), Ok(Certainty::Proved));
}

#[test]
fn small_eigenvalues_do_not_drown_beside_the_leading_one() {
    let matrix: Matrix<Q2> = "[2^30, 0; 0, 2^31]".parse().unwrap();
    assert_eq!(matrix.characteristic_polynomial().unwrap()[0], Q2::ONE.shifted(61));
    let valuations: Vec<_> = matrix.eigenvalues().unwrap().iter().map(|root| root.value().valuation()).collect();
    assert_eq!(valuations, [Some(30), Some(31)]);
}

#[test]
fn the_two_matrix_types_keep_like_digits_of_badly_scaled_entries() {
    let (mut dice, mut worse, count) = (Dice::new(50), 0, rounds(300));
    let mut compare = |heap: &[Q7], stack: &[Q7]| {
        assert!(heap.iter().zip(stack).all(|(heap, stack)| heap.overlaps(stack)), "{heap:?} against {stack:?}");
        worse += usize::from(
            heap.iter().zip(stack).any(|(heap, stack)| heap.relative_precision() + 3 <= stack.relative_precision()),
        );
    };
    for _ in 0..count {
        let small = SmallMatrix::<Q7, 4>::from_fn(|_, _| dice.integral::<Q7>(20).shifted(dice.between(-15, 15)));
        let matrix = Matrix::from_fn(4, 4, |row, column| small[(row, column)]);
        compare(&matrix.characteristic_polynomial().unwrap(), &small.characteristic_polynomial());
        compare(matrix.inverse().unwrap().entries(), <[[Q7; 4]; 4]>::from(small.inverse().unwrap()).as_flattened());
    }
    assert!(worse <= count / 20, "{worse} results were worse");
}

#[cfg(feature = "working-rings")]
#[test]
fn valuations_need_no_more_digits_than_tell_them() {
    let valuations = |prime, digits, text: &str| {
        let system = runtime::System::read(Field::padic(prime, digits).unwrap(), text).unwrap();
        system.valuations(Options::new()).unwrap()
    };
    assert_eq!(valuations(7, 20, "x - 7^30 + O(7^50)").to_string(), "[30]: 1");
    assert_eq!(valuations(7, 5, "x - 7^1700, y - 7*x").to_string(), "[1700, 1701]: 1");
    assert_eq!(valuations(65519, 5, "x^2 - x, y^2 - y, z^2 - z").vectors().len(), 8);
    let inexact = "(x^3 - 7^6)*(x^3 - 7^18)*(1 + O(7^30)), y^2 - x*(1 + O(7^30))";
    assert_eq!(valuations(7, 30, inexact).to_string(), "[2, 1]: 6\n[6, 3]: 6");
}

#[cfg(feature = "working-rings")]
#[test]
fn every_job_gives_exact_input_all_its_digits() {
    let system: System<Q7> = "x^2 - 2*7^30, y - x".parse().unwrap();
    assert_eq!(system.parametrization().unwrap().polynomial()[0], Q7::from(-2).shifted(30));
    let close: System<Q7> = "x + y - 1, x + (1 + 7^19)*y - 2".parse().unwrap();
    assert_eq!(close.matrix_f5().unwrap().polynomials()[0].coefficient(&[0, 0]), -Q7::ONE.shifted(-19));
    assert_eq!(close.refine(&[Q7::ONE; 2]).unwrap().coordinates()[1], Q7::ONE.shifted(-19));
    let zero = "k^3 + 1, h*k, h^2 + h".parse::<System<Q7>>().unwrap().solve().unwrap();
    assert!(zero.points().len() == 3 && zero.points().iter().all(|point| point.coordinates()[0].is_zero()));

    let matrix = runtime::Matrix::read(Field::padic(7, 20).unwrap(), "[1, 2; 3, 6 + 7^19]").unwrap();
    let transform = |which| matrix.transform(which).unwrap().0.to_string().parse::<Matrix<Q7>>().unwrap();
    assert_eq!(transform(Transform::Left)[(1, 0)], Q7::from(-3));
    assert_eq!(transform(Transform::Right)[(0, 1)], Q7::from(-2));
}
