//! Solving, against planted and known solutions.

use std::cell::RefCell;
use std::ops::ControlFlow;

use cdvr::prelude::*;
use cdvr::{Error, Solutions, Stage};

use crate::reference::polynomial::dense;
use crate::reference::{Dice, Padic, Q, integer};
use crate::{Q2, Q3, Q7};

fn solve<K: CdvrElement>(text: &str) -> Solutions<K> {
    text.parse::<System<K>>().unwrap().solve().unwrap()
}

fn count_at<K: Padic>(solutions: &Solutions<K>, point: &[Q]) -> usize {
    let around = solutions
        .points()
        .iter()
        .filter(|found| found.coordinates().iter().zip(point).all(|(ball, value)| ball.holds(value)));
    around.map(|found| found.count()).sum()
}

/// Moves the constant terms so that the system vanishes at the point, and then rounds it.
pub fn plant<K: CdvrElement>(system: &System<K>, point: &[K], precision: i32) -> System<K> {
    let origin = vec![0; point.len()];
    let through = |polynomial: &Polynomial<K>| {
        let terms = polynomial.terms().chain([(&origin[..], -polynomial.evaluate(point).unwrap())]);
        Polynomial::from_terms(point.len(), terms.map(|(monomial, ball)| (monomial, ball.with_precision(precision))))
            .unwrap()
    };
    System::new(system.variables(), system.polynomials().iter().map(through)).unwrap()
}

fn planted_solution_is_never_dropped<K: Padic>(degrees: &[u32], variables: usize) {
    let (mut dice, mut certified) = (Dice::new(13), 0);
    for _ in 0..200 {
        let point: Vec<K> =
            (0..variables).map(|_| K::random(&mut dice.0).centre().shifted(dice.between(-1, 1))).collect();
        let precision = dice.between(3, K::DIGITS as i32);
        let system = plant(&dense(degrees, variables, |_| K::random(&mut dice.0).centre()), &point, precision);
        let solutions = match system.solve() {
            Err(error) if error.is_precision() => continue,
            result => result.unwrap(),
        };
        let exact: Vec<Q> = point.iter().map(K::rational).collect();
        assert!(
            count_at(&solutions, &exact) > 0 || solutions.certainty() == Certainty::Assumed,
            "{system:#} gave {solutions:?}"
        );
        certified += solutions
            .points()
            .iter()
            .filter(|found| {
                found.is_certified() && found.coordinates().iter().zip(&exact).all(|pair| pair.0.holds(pair.1))
            })
            .count();
    }
    assert!(certified > 140, "only {certified} were certified");
}

#[test]
fn a_planted_solution_is_in_a_ball_at_any_precision() {
    planted_solution_is_never_dropped::<Q2>(&[2, 3], 2);
    planted_solution_is_never_dropped::<Q3>(&[2, 2, 2], 3);
    planted_solution_is_never_dropped::<Q2>(&[2, 2, 2], 2);
}

#[test]
fn solutions_that_share_coordinates_are_told_apart() {
    let solutions = solve::<Q2>("x, y\n0\n x*(x - 1)*(x - 2), y*(2*y - 1)");
    assert_eq!((solutions.points().len(), solutions.outside()), (6, 0));
    for (x, y) in (0..3).flat_map(|x| [(x, 0), (x, 1)]) {
        assert_eq!(count_at(&solutions, &[integer(x), integer(y) / integer(2)]), 1);
    }
    assert!(solutions.points().iter().all(|point| point.is_certified()) && solutions.digits_lost() <= 2);
}

#[test]
fn multiple_solutions_come_with_their_counts() {
    // Three double points, and x = y = z = −1 ± √2.
    let text = "x, y, z\n0\n x^2 + y + z - 1, y^2 + x + z - 1, z^2 + x + y - 1";
    let (sevens, twos) = (solve::<Q7>(text), solve::<Q2>(text));
    assert_eq!([(sevens.points().len(), sevens.outside()), (twos.points().len(), twos.outside())], [(5, 0), (3, 2)]);
    for point in [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|point| point.map(integer)) {
        assert_eq!((count_at(&sevens, &point), count_at(&twos, &point)), (2, 2));
    }
    assert!(sevens.points().iter().all(|point| point.is_certified() == (point.count() == 1)));
    assert_eq!(count_at(&solve::<Q7>("x, y\n0\n (x - 1)^2, (y + x)^3"), &[integer(1), integer(-1)]), 6);
    assert_eq!(count_at(&solve::<Q7>("x, y\n0\n x^2 - y^2, x*y"), &[integer(0), integer(0)]), 4);
}

#[test]
fn close_solutions_are_split_if_the_digits_allow() {
    let counts = |gap: u32| {
        solve::<Q7>(&format!("x\n0\n (x - 1)*(x - 1 - 7^{gap}) + O(7^20)"))
            .points()
            .iter()
            .map(|point| point.count())
            .collect::<Vec<_>>()
    };
    assert_eq!((counts(9), counts(11)), (vec![1, 1], vec![2]));
}

#[test]
fn the_degree_and_the_points_of_cyclic_5_are_the_known_ones() {
    let solutions = solve::<Q7>(include_str!("../data/cyclic5.ms"));
    // Q_7 has no fifth root of unity but 1, and no √5.
    assert_eq!((solutions.degree(), solutions.outside(), solutions.certainty()), (70, 70, Certainty::Modular));
    assert_eq!(solve::<Q7>("x, y\n0\n x*y - 1, x*y - 2").degree(), 0);
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn wide_numbers_split_what_narrow_ones_cannot() {
    // The first pair is isolated on 16 digits and lifted. The second needs a wider ring.
    for gap in [1, 20] {
        let solutions = solve::<Qp<P65519, U256>>(&format!("x, y\n0\n (x - 1)*(x - 1 - 65519^{gap}), 3*y - x"));
        assert_eq!((solutions.points().len(), solutions.digits_lost()), (2, 0));
        assert_eq!(count_at(&solutions, &[integer(1), integer(1) / integer(3)]), 1);
    }
}

#[test]
fn a_given_solution_is_refined_or_refused() {
    let system: System<Q7> = "x, y\n0\n x^2 + y^2 - 5, x*y - 2".parse().unwrap();
    assert_eq!(system.refine(&[8.into(), 16.into()]).unwrap().coordinates(), [1.into(), 2.into()]);
    // The Jacobian is singular there. Only a wider ring shows that no lack of digits is to blame.
    let refusal = system.refine(&[Q7::ONE, Q7::ONE]).unwrap_err();
    assert!(if cfg!(feature = "working-rings") { refusal == Error::NoConvergence } else { refusal.is_precision() });
    assert_eq!(system.refine(&[Q7::ONE]), Err(Error::ShapeMismatch));
    assert_eq!("x\n0\n x - 1, x - 8".parse::<System<Q7>>().unwrap().refine(&[Q7::ONE]), Err(Error::Inconsistent));
}

#[test]
fn every_stage_reports_and_can_be_cancelled() {
    // The common zero at infinity is in no coordinate plane, so Matrix-F5 has a try.
    let system: System<Q7> = "(x - y)*z - 1, (y - z)*(x + y) - y, x^2 - z^2 + y^2 - x*y - 2".parse().unwrap();
    let seen = RefCell::new(Vec::new());
    let record = |progress: Progress| {
        seen.borrow_mut().push(progress.stage);
        ControlFlow::Continue(())
    };
    system.solve_with(Options::new().with_progress(&record)).unwrap();
    for stage in [Stage::MatrixF5, Stage::Learning, Stage::F4, Stage::ChangeOfOrdering, Stage::Refinement] {
        assert!(seen.borrow().contains(&stage), "{stage:?}");
        let stop = |progress: Progress| {
            if progress.stage == stage { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(system.solve_with(Options::new().with_progress(&stop)), Err(Error::Cancelled));
    }
}
