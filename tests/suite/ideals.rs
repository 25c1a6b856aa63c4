//! Ideals of any dimension against exact arithmetic, and Tate algebras against a naive division.

use std::collections::BTreeMap;

use cdvr::prelude::*;
use cdvr::runtime::{self, Field};
use cdvr::{Error, Tropical};

use crate::reference::{Dice, integer, polynomial};
use crate::{Q7, rounds};

type Monomial = [u32; 3];

fn draw(dice: &mut Dice, terms: usize) -> Vec<(Monomial, i32, u32)> {
    let mut drawn = BTreeMap::new();
    for _ in 0..terms {
        let mut monomial = [0; 3];
        (0..dice.below(3)).for_each(|_| monomial[dice.below(3)] += 1);
        drawn.insert(monomial, ([1, -1, 1, 2][dice.below(4)], [0, 0, 0, 1, 2][dice.below(5)]));
    }
    drawn.into_iter().map(|(monomial, (unit, power))| (monomial, unit, power)).collect()
}

fn text(polynomials: &[Vec<(Monomial, i32, u32)>], uniformizer: &str, characteristic: u32) -> String {
    let term =
        |([x, y, z], unit, power): &(Monomial, i32, u32)| format!("({unit})*{uniformizer}^{power}*x^{x}*y^{y}*z^{z}");
    let sums: Vec<_> = polynomials.iter().map(|terms| terms.iter().map(term).collect::<Vec<_>>().join(" + ")).collect();
    format!("x, y, z\n{characteristic}\n{}", sums.join(",\n"))
}

#[test]
fn bases_of_curves_are_those_over_the_rationals() {
    let mut dice = Dice::new(46);
    for order in [Order::Grevlex, Order::Lex, Order::Grlex].into_iter().cycle().take(rounds(24)) {
        let drawn = [(); 2].map(|()| draw(&mut dice, 3));
        let exact_term = |&(monomial, unit, power): &(Monomial, i32, u32)| {
            (monomial.to_vec(), integer(i64::from(unit) * 7i64.pow(power)))
        };
        let exact = polynomial::basis(order, &drawn.each_ref().map(|terms| terms.iter().map(exact_term).collect()));
        let system: System<Q7> = text(&drawn, "7", 0).parse().unwrap();
        let basis = system.basis(order).unwrap();
        assert_eq!(basis.polynomials().len(), exact.len(), "{system}");
        assert!(basis.polynomials().iter().zip(&exact).all(|(own, exact)| polynomial::holds(own, exact)), "{system}");
        assert_eq!(basis.report().digits_lost(), 0, "{system}");
    }
}

#[test]
fn the_twisted_cubic_has_its_series_and_its_members() {
    let curve: System<Q7> = "u, x, y, z \n 0 \n x - u, 7*y - u^2, z - u^3".parse().unwrap();
    let cubic = curve.eliminate(&["u"]).unwrap();
    assert_eq!(cubic.hilbert_series().unwrap().numerator(), [1, 2]);
    let lex = curve.basis(Order::Lex).unwrap();
    assert_eq!((lex.report().dimension(), lex.report().variety_degree()), (Some(1), 3));
    let asked = curve.parse_polynomials("x*z - 49*y^2\nx*z - 49*y^2 + 7^50*x\n0").unwrap();
    let forms = curve.reduce(&asked).unwrap();
    assert_eq!(forms.iter().map(|form| form.is_member()).collect::<Vec<_>>(), [true, false, true]);
    assert_eq!(forms[1].polynomial(), &curve.parse_polynomial("7^50*x").unwrap());
    assert_eq!(curve.eliminate(&["w"]).unwrap_err(), Error::UnknownVariable);
}

#[test]
fn an_inequation_saturates_every_job() {
    let planes: System<Q7> = "x*y, x*(z - 7), x != 0".parse().unwrap();
    assert_eq!(planes.basis(Order::Grevlex).unwrap().polynomials().len(), 2);
    assert!(planes.reduce(&planes.parse_polynomials("y").unwrap()).unwrap()[0].is_member());
    assert_eq!(planes.tate_basis(&[]).unwrap().hilbert_series().unwrap().dimension(), Some(1));
    assert_eq!(planes.integral_tate_basis(&[]).unwrap_err(), Error::HasInequations);
    let laurent: System<Q7> = "x + y + 1/(x*y)".parse().unwrap();
    assert!(laurent.initial_ideal(Tropical::new(&[0, 0])).unwrap().is_on_tropical_variety());
    assert_eq!(laurent.basis(Order::Tropical(Tropical::new(&[0, 1]))).unwrap().report().variety_degree(), 3);
}

#[test]
fn inexact_input_needs_a_known_series() {
    let basis = |text: &str| text.parse::<System<Q7>>().unwrap().basis(Order::Grevlex);
    let regular = basis("(1 + O(7^15))*x^2 + 3*x*y + z^2, x^2 + (2 + O(7^15))*y^2 + y*z").unwrap();
    assert_eq!((regular.report().dimension(), regular.report().variety_degree()), (Some(1), 4));
    assert_eq!(
        basis("x*y + (1 + O(7^15))*x, x*z + x*y + (1 + O(7^15))*x, x*z").unwrap_err(),
        Error::UnknownHilbertSeries
    );
}

#[test]
fn a_sparse_initial_ideal_is_the_dense_one() {
    let mut dice = Dice::new(47);
    for _ in 0..rounds(12) {
        let system: System<Q7> = text(&[(); 2].map(|()| draw(&mut dice, 3)), "7", 0).parse().unwrap();
        let weights = [(); 3].map(|()| dice.between(-1, 1));
        // A denominator keeps the walk with dense matrices.
        let dense = system.initial_ideal(Tropical::new(&weights.map(|weight| 2 * weight)).over(2)).unwrap();
        assert_eq!(system.initial_ideal(Tropical::new(&weights)).unwrap().to_string(), dense.to_string(), "{system}");
    }
    let high: System<Q7> = "x^57 - y - 1".parse().unwrap();
    assert!(high.initial_ideal(Tropical::new(&[0, 0])).unwrap().is_on_tropical_variety());
}

/// A polynomial over O_K/π^N.
type Flat<R> = BTreeMap<Monomial, R>;

fn flat<K: CdvrElement>(polynomial: &Polynomial<K>) -> Flat<K::Ring> {
    let terms = polynomial.terms().filter(|term| term.1.valuation().is_some_and(|size| size < K::DIGITS as i32));
    terms.map(|(monomial, ball)| (monomial.try_into().unwrap(), ball.lift().unwrap())).collect()
}

fn leader<R: cdvr::TruncatedRing>(polynomial: &Flat<R>) -> Option<(Monomial, R)> {
    let key = |(monomial, value): &(&Monomial, &R)| {
        (value.valuation(), -(monomial.iter().sum::<u32>() as i32), monomial[2], monomial[1])
    };
    polynomial.iter().min_by_key(key).map(|(&monomial, &value)| (monomial, value))
}

/// Takes away the multiple of `divisor` that has this leading term, if there is one.
fn subtract<R: cdvr::TruncatedRing>(target: &mut Flat<R>, divisor: &Flat<R>, (monomial, value): (Monomial, R)) -> bool {
    let (lower, lead) = leader(divisor).unwrap();
    if lead.valuation() > value.valuation() || (0..3).any(|index| lower[index] > monomial[index]) {
        return false;
    }
    let factor = value.shift_down(lead.valuation()) * lead.shift_down(lead.valuation()).invert_unit();
    for (term, &coefficient) in divisor {
        let entry =
            target.entry([0, 1, 2].map(|index| term[index] + monomial[index] - lower[index])).or_insert(R::ZERO);
        *entry = *entry - factor * coefficient;
    }
    target.retain(|_, value| *value != R::ZERO);
    true
}

fn reduces_to_zero<R: cdvr::TruncatedRing>(mut rest: Flat<R>, basis: &[Flat<R>]) -> bool {
    while let Some(term) = leader(&rest) {
        if !basis.iter().any(|divisor| subtract(&mut rest, divisor, term)) {
            return false;
        }
    }
    true
}

fn pair<R: cdvr::TruncatedRing>(first: &Flat<R>, second: &Flat<R>) -> Flat<R> {
    let [(left, of_left), (right, of_right)] = [first, second].map(|polynomial| leader(polynomial).unwrap());
    let monomial = [0, 1, 2].map(|index| left[index].max(right[index]));
    let value = R::ONE.shift_up(of_left.valuation().max(of_right.valuation()));
    let mut difference = Flat::new();
    subtract(&mut difference, first, (monomial, value));
    subtract(&mut difference, second, (monomial, -value));
    difference
}

fn integral_bases<K: CdvrElement>(uniformizer: &str, characteristic: u32) {
    use cdvr::TruncatedRing;

    let mut dice = Dice::new(48);
    let mut with_torsion = 0;
    for _ in 0..rounds(25) {
        let system: System<K> =
            text(&[(); 2].map(|()| draw(&mut dice, 3)), uniformizer, characteristic).parse().unwrap();
        let found = system.integral_tate_basis(&[]).unwrap();
        with_torsion += usize::from(!found.is_flat());
        let basis: Vec<_> = found.polynomials().iter().map(flat).collect();
        let mut naive: Vec<_> = system.polynomials().iter().map(flat).filter(|given| !given.is_empty()).collect();
        assert!(naive.iter().all(|given| reduces_to_zero(given.clone(), &basis)), "{system}");
        assert!(
            basis.iter().all(|first| basis.iter().all(|second| reduces_to_zero(pair(first, second), &basis))),
            "{system}"
        );
        for (monomial, value) in
            basis.iter().flat_map(|series| series.iter().filter(|term| *term.0 != leader(series).unwrap().0))
        {
            for (lower, lead) in basis.iter().map(|series| leader(series).unwrap()) {
                let divides = (0..3).all(|index| lower[index] <= monomial[index]);
                assert!(!divides || value.truncate(lead.valuation()) == *value, "{system}");
            }
        }

        // Buchberger's algorithm with no criterion shows that the basis is in the ideal.
        let mut done = 0;
        while done < naive.len() {
            for earlier in 0..done {
                let mut rest = pair(&naive[earlier], &naive[done]);
                while leader(&rest).is_some_and(|term| naive.iter().any(|divisor| subtract(&mut rest, divisor, term))) {
                }
                naive.extend((!rest.is_empty()).then_some(rest));
            }
            done += 1;
        }
        assert!(basis.iter().all(|series| reduces_to_zero(series.clone(), &naive)), "{system}");
    }
    assert!(with_torsion > 2);
}

#[test]
fn integral_bases_meet_buchbergers_criterion_and_span_the_ideal() {
    integral_bases::<Qp<P2, U4>>("2", 0);
    integral_bases::<Fpt<P3, U3>>("t", 3);
}

#[test]
fn series_over_the_field_have_the_basis_of_their_polynomials() {
    let system = |tail: &str| {
        let text = format!("x*y - 4{tail}, x^2*y + 2*x - 8*y^3 + 12");
        runtime::System::read(Field::padic(2, 30).unwrap(), &text)
            .unwrap()
            .tate_basis(&[1, -1], Options::new())
            .unwrap()
    };
    let [exact, truncated] = [system(""), system(" + O(2^28)")];
    assert_eq!((exact.digits(), exact.hilbert_series()), (30, truncated.hilbert_series()));
    assert!(truncated.digits() > 15);
    for (exact, truncated) in exact.polynomials().iter().zip(truncated.polynomials()) {
        for (monomial, ball) in truncated.terms() {
            assert!(
                exact.terms().any(|term| term.0 == monomial && term.1.overlaps(&ball)) || ball.valuation().is_none()
            );
        }
    }
    let hidden: System<Q7> = "x, x + 7^30*y".parse().unwrap();
    assert_eq!(hidden.tate_basis(&[]).unwrap().hilbert_series().unwrap().dimension(), Some(0));
    let blank: System<Q7> = "x, O(7^3)*y".parse().unwrap();
    assert!(blank.tate_basis(&[]).unwrap_err().is_precision());
}
