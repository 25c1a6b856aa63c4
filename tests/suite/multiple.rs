//! Multiple solutions of exact systems.

use cdvr::prelude::*;

use crate::Q7;

/// The multiplicities of the solutions, each with all its digits, and the number of those outside the field.
pub fn multiplicities<K: CdvrElement>(text: &str) -> (Vec<usize>, usize) {
    let solutions = text.parse::<System<K>>().unwrap().solve().unwrap();
    assert!(solutions.is_outside_exact() && solutions.digits_lost() == 0, "{text} gave {solutions:?}");
    let mut counts: Vec<_> = solutions.points().iter().map(|point| point.count()).collect();
    counts.sort_unstable();
    (counts, solutions.outside())
}

#[test]
fn conjugate_and_very_large_solutions_do_not_hide_a_multiple_one() {
    assert_eq!(multiplicities::<Q7>("x*(x^2 + 1), (y - x^2 - 7*x^3)^2"), (vec![2], 4));
    assert_eq!(multiplicities::<Q7>("(x - 1)^2*(7^50*x - 1)*(x^20 - 2)"), (vec![1, 1, 1, 2], 18));
    assert_eq!(multiplicities::<Q7>("x^5*(x - 1)^2, y^3*(y - x)").0, [2, 6, 20]);
}

#[test]
fn a_cluster_keeps_its_share_of_many_digits() {
    type Long = Qp<P65519, U256>;
    let third = Long::from(3).inv();
    let roots = cdvr::roots(&[third * third, -2 * third, Long::ONE]).unwrap();
    assert_eq!((roots[0].value(), roots[0].count()), (third.with_precision(128), 2));
}

/// The multiplicity is 1 modulo 2, as that of a simple solution is.
#[test]
fn a_lone_solution_has_the_whole_multiplicity() {
    let field = cdvr::runtime::Field::series(2, 2).unwrap();
    let system = cdvr::runtime::System::read(field, "x*(1 + t^3 + t^3*y + x*y) + t, x*y^3").unwrap();
    let solutions = system.solve(Options::new()).unwrap();
    assert!(solutions.is_outside_exact());
    assert_eq!((solutions.points()[0].to_string(), solutions.points()[0].count()), ("[t + O(t^3), 0]".into(), 3));
}

#[test]
fn a_power_multiplies_each_multiplicity_and_a_near_one_does_not() {
    assert_eq!(multiplicities::<Q7>("5*(x^2 - 2 + y/7)^6, (y + 7*x*y)^2/3"), (vec![12, 12, 12], 0));
    assert_eq!(multiplicities::<Q7>("(x - y)^2 - 7^30, y^2 - 2"), (vec![1, 1, 1, 1], 0));
}

/// Newton's method on the roots would leave y as a ball around zero.
#[test]
fn a_power_keeps_its_exact_zeros() {
    let system: System<Q7> = "(x^2 - 2)^2, x*y - x^2 + 2".parse().unwrap();
    let solutions = system.solve().unwrap();
    assert!(solutions.points().len() == 2 && solutions.points().iter().all(|point| point.coordinates()[1].is_zero()));
}
