//! No false claim on badly scaled input of mixed precision, in any field.
//!
//! Each system is built from planted points, and then blurred. The exact system is a point of its balls, and so is
//! any whose planted points are moved by less than the blur can tell.

use cdvr::Error;
use cdvr::prelude::*;

use crate::Q7;

#[test]
fn a_blank_entry_that_hardly_counts_costs_the_determinant_no_digit() {
    let matrix: Matrix<Q7> = "[7^12, 0, 7^-15; 0, 7^30, 0; 7^50, 7^20, O(7^45)]".parse().unwrap();
    assert_eq!(matrix.determinant().unwrap(), -Q7::ONE.shifted(65));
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
