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
