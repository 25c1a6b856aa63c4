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

#[test]
fn numbers_go_to_and_from_the_base_field() {
    let (x, y, base): (Q9, Ramified, Q3) = (read("(5*a + 7)/3"), read("2*pi^2 + pi/3 + 4"), read("5/9"));
    assert!(x.coordinates().eq([read("7/3"), read("5/3")]));
    assert!(
        y.coordinates()
            .zip(["4", "1/3", "2"])
            .all(|(coordinate, text): (Q3, _)| coordinate.contains(&read(text)) && coordinate.relative_precision() >= 7)
    );
    assert_eq!((x.times(base), y.times(base)), (x * read::<Q9>("5/9"), y * read::<Ramified>("5/9")));
    assert_eq!((Q3::try_from(Q9::from(base)), Q3::try_from(x)), (Ok(base), Err(cdvr::Error::OutOfDomain)));
    assert!(Q3::try_from(Ramified::from(base)).unwrap().contains(&base) && Q3::try_from(y).is_err());
}

#[test]
fn the_logarithm_and_the_exponential_of_a_ramified_field_undo_each_other() {
    let mut dice = Dice::new(71);
    for _ in 0..crate::rounds(20) {
        let [x, y] = [(); 2].map(|()| dice.integral::<Ramified>(25).shifted(2));
        let round_trip = x.exp().unwrap().log().unwrap();
        assert!(round_trip.overlaps(&x) && round_trip.absolute_precision() >= Some(15), "{round_trip}");
        assert!((x + y).exp().unwrap().overlaps(&(x.exp().unwrap() * y.exp().unwrap())));
    }
    assert_eq!(read::<Ramified>("2 + pi").teichmuller(), Some(-Ramified::ONE));
    assert_eq!(Ramified::uniformizer().exp(), Err(cdvr::Error::OutOfDomain));
}
