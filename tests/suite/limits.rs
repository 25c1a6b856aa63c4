//! Runs that are too large are refused before they cost much, and long ones can be cancelled.

use std::ops::ControlFlow;

use cdvr::prelude::*;
use cdvr::{Error, ExactMatrix, Stage};

use crate::Q7;
use crate::reference::Dice;

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn a_long_chain_of_substitutions_is_solved_in_little_memory() {
    let chain: String = (1..40).map(|index| format!(", x{index} - x{}*x0 - 1", index - 1)).collect();
    let system: System<Q7> = format!("x0^2 - 2{chain}").parse().unwrap();
    assert_eq!(system.solve_with(Options::new().with_memory(1)).unwrap().points().len(), 2);
    assert!(matches!(system.valuations_with(Options::new().with_memory(1)), Err(Error::OverBudget { .. })));
}

#[test]
fn an_axis_of_solutions_is_not_blamed_on_the_bezout_bound() {
    let system: System<Q7> = "x^100*y + z^99*y - y, y^100 + x*z^98, z^100 + x^99*y + z".parse().unwrap();
    assert_eq!(system.solve(), Err(Error::PositiveDimension));
}

#[test]
fn matrix_jobs_report_and_can_be_cancelled() {
    let mut dice = Dice::new(51);
    let matrix = Matrix::<Q7>::from_fn(130, 130, |_, _| dice.integral(20));
    let exact = ExactMatrix::from_fn(3, 3, |row, column| row * row + column * column * row + 1).unwrap();
    let stop = |stage| {
        move |progress: Progress| {
            if progress.stage == stage { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    };
    for stage in [Stage::Elimination, Stage::Substitution] {
        assert_eq!(matrix.inverse_with(Options::new().with_progress(&stop(stage))), Err(Error::Cancelled));
    }
    assert_eq!(
        exact.determinant_with::<Q7>(Options::new().with_progress(&stop(Stage::Elimination))),
        Err(Error::Cancelled)
    );
    // With a callback the sides go in batches, which must not change the result.
    assert_eq!(matrix.inverse_with(Options::new().with_progress(&stop(Stage::F4))), matrix.inverse());
}

#[test]
fn a_low_budget_refuses_a_system_that_a_search_would_solve() {
    let system: System<Q7> = "x^40 - y - 1, y^40 - x - 2".parse().unwrap();
    assert!(matches!(system.solve_with(Options::new().with_memory(1)), Err(Error::OverBudget { .. })));
}
