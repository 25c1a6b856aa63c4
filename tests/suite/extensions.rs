//! Extensions of Q_p. The values are PARI/GP's.

use cdvr::prelude::*;

use crate::reference::Dice;
use crate::{Q3, Wild};

type Q9 = Qq<F9, U12>;
type Ramified = Qpi<Wild, U25>;

fn read<K: CdvrElement>(text: &str) -> K {
    text.parse().unwrap()
}

#[test]
fn the_maps_of_an_unramified_field_have_their_known_values() {
    let x: Q9 = 5 * Q9::generator() + 7;
    assert_eq!((x.norm(), x.trace()), (read("29 + O(3^12)"), read("4 + O(3^12)")));
    assert_eq!(x.log(), Ok(read("501879*a + 179619 + O(3^12)")));
    assert_eq!(x.teichmuller(), Some(read("444215*a + 356989")));
    assert_eq!(x.log().unwrap().exp().unwrap() * x.teichmuller().unwrap(), x);
    assert_eq!((x.frobenius().frobenius(), x.frobenius() * x), (x, Q9::embed(x.norm())));
}

#[test]
fn the_maps_of_a_ramified_field_have_their_known_values() {
    let x: Ramified = read("(2*pi^2 + pi + 4)/pi^2");
    let (norm, trace): (Q3, Q3) = (x.norm(), x.trace());
    assert!(norm.contains(&read("125/18")) && norm.relative_precision() == 9, "{norm:?}");
    assert!(trace.contains(&read("15/2")) && trace.absolute_precision() >= Some(7), "{trace:?}");
    assert_eq!(Ramified::embed(read::<Q3>("5/9")), read("5/9"));
}

#[test]
fn exact_systems_have_their_solutions_in_an_extension() {
    let gaussian = "x^2 + 1, y^2 - 2".parse::<System<Q9>>().unwrap().solve().unwrap();
    assert_eq!(gaussian.points().iter().filter(|point| point.is_certified()).count(), 4);
    let cubic = "x*y - 1, x^3 + 3*x - 6".parse::<System<Ramified>>().unwrap().solve().unwrap();
    assert_eq!(cubic.certainty(), Certainty::Modular);
    assert!(
        cubic
            .points()
            .iter()
            .any(|point| point.is_certified() && point.coordinates()[0].overlaps(&Ramified::uniformizer()))
    );
}

fn block_products<K: CdvrElement>() {
    let mut dice = Dice::new(70);
    let [left, right] =
        [(20, 35), (35, 37)].map(|(rows, columns)| Matrix::from_fn(rows, columns, |_, _| K::random(&mut dice.0)));
    let by_entries =
        Matrix::from_fn(20, 37, |row, column| (0..35).map(|term| left[(row, term)] * right[(term, column)]).sum());
    assert!(
        (left * right - by_entries)
            .entries()
            .iter()
            .all(|error| K::big_o(K::DIGITS as i32).contains(error) && error.valuation().is_none())
    );
}

#[test]
fn block_products_match_those_of_the_entries() {
    block_products::<Q9>();
    block_products::<Ramified>();
}
