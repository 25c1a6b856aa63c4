//! Inequations, in each job and each form.

use cdvr::prelude::*;
use cdvr::{Error, ExactSystem, Variable};

use crate::Q7;

/// The line x = y solves it too, and is excluded.
const OFF_THE_DIAGONAL: &str = "(x - y)*(x + y - 3), (x - y)*(x*y - 2), x != y";

fn points(system: &System<Q7>) -> Vec<Vec<Q7>> {
    let mut points: Vec<_> =
        system.solve().unwrap().points().iter().map(|point| point.coordinates().to_vec()).collect();
    points.sort_by_key(|point| point[0].rational_reconstruction());
    points
}

#[test]
fn an_inequation_removes_a_curve_and_shows_no_variable() {
    let (system, expected) =
        (OFF_THE_DIAGONAL.parse::<System<Q7>>().unwrap(), [[1, 2], [2, 1]].map(|point| point.map(Q7::from)));
    assert_eq!(points(&system), expected);
    let plain: System<Q7> = "x + y - 3, x*y - 2".parse().unwrap();
    for order in [Order::Lex, Order::Grevlex] {
        assert_eq!(system.basis(order).unwrap().polynomials(), plain.basis(order).unwrap().polynomials());
    }
    assert_eq!(system.valuations().unwrap().to_string(), "[0, 0]: 2");
    assert_eq!(system.parametrization().unwrap().numerators().len(), 2);

    let [x, y] = Variable::first();
    let curve = ExactSystem::new(&["x", "y"], [(x - y) * (x + y - 3), (x - y) * (x * y - 2)]).unwrap();
    assert_eq!(curve.over::<Q7>().unwrap().solve(), Err(Error::PositiveDimension));
    let exact = curve.with_nonzero(x - y).unwrap();
    assert_eq!(points(&exact.over().unwrap()), expected);
    assert_eq!(points(&exact.to_string().parse().unwrap()), expected);
    #[cfg(feature = "serde")]
    assert_eq!(points(&serde_json::from_str(&serde_json::to_string(&system).unwrap()).unwrap()), expected);
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn a_division_excludes_the_zeros_of_its_divisor() {
    let system: System<Q7> = "1/x + 1/y = 2, x = y".parse().unwrap();
    assert_eq!(points(&system), [[Q7::ONE; 2]]);
    let found = "x^3 - x, x != 1".parse::<System<Q7>>().unwrap().search().unwrap();
    assert_eq!((found.points().len(), found.open_boxes().len()), (2, 0));
    let residues = "x^2 - x, x != 0".parse::<System<Q7>>().unwrap().congruences().unwrap();
    assert_eq!(residues.collect::<Result<Vec<_>, _>>().unwrap(), [[Q7::ONE]]);
    assert!("x^2 - x, x != 0".parse::<System<Q7>>().unwrap().refine(&[Q7::ZERO]).is_err());
}
