//! Factoring, against planted factors and by multiplying back.

use cdvr::prelude::*;
use cdvr::{Error, Factorization};

use crate::reference::Dice;
use crate::{Q2, Q3, Q7, Wild, rounds};

fn read<K: CdvrElement>(text: &str) -> Univariate<K> {
    text.parse().unwrap()
}

/// The multiplicity, e and f of each factor.
fn kinds<K>(found: &Factorization<K>) -> Vec<[usize; 3]> {
    let kind = |factor: &cdvr::Factor<K>| [factor.multiplicity(), factor.ramification_index(), factor.residue_degree()];
    let mut kinds: Vec<_> = found.factors().iter().map(kind).collect();
    kinds.sort_unstable();
    kinds
}

fn overlap<K: CdvrElement>(left: &Univariate<K>, right: &Univariate<K>) -> bool {
    left.degree() == right.degree() && !(left - right).coefficients().iter().any(|ball| ball.valuation().is_some())
}

fn multiplies_back<K: CdvrElement>(polynomial: &Univariate<K>, found: &Factorization<K>) -> bool {
    let leading = Univariate::new([polynomial.coefficient(polynomial.degree())]);
    let powers = found.factors().iter().map(|factor| factor.polynomial().pow(factor.multiplicity() as u32));
    overlap(&powers.fold(leading, |product, power| product * power), polynomial)
}

/// An Eisenstein polynomial in one that is irreducible modulo π is irreducible, and has their degrees for e and f.
fn planted<K: CdvrElement>(uniformizer: &str, irreducible: &[&str], may_repeat: bool) {
    let mut dice = Dice::new(90);
    for _ in 0..rounds(12) {
        let (mut parts, mut expected) = (Vec::new(), Vec::new());
        for index in 0..dice.between(1, 3) {
            let (e, f) = (1 + dice.below(4), 1 + dice.below(irreducible.len()));
            let count = 1 + usize::from(may_repeat && dice.below(4) == 0);
            // The constant terms differ, at any depth, so no two factors are the same.
            let (inner, depth) = (irreducible[f - 1], 2 + index + 3 * dice.between(0, 3));
            parts.push(format!(
                "({inner})^{e} + {uniformizer}^3*({inner})^{} + {uniformizer} + {uniformizer}^{depth}",
                1 % e
            ));
            expected.push([count, e, f]);
        }
        let powers: Vec<_> = parts.iter().zip(&expected).map(|(part, kind)| format!("({part})^{}", kind[0])).collect();
        let text = format!("{uniformizer}^2*{}", powers.join("*"));
        let found = read::<K>(&text).factor().expect(&text);
        expected.sort_unstable();
        assert!(kinds(&found) == expected && multiplies_back(&read(&text), &found), "{text}: {found:?}");
        let is_found = |part: &String| found.factors().iter().any(|factor| overlap(&factor.polynomial(), &read(part)));
        let digits = K::DIGITS as i32;
        let has_digits = |ball: &K| ball.absolute_precision().is_none_or(|precision| precision >= digits);
        assert!(parts.iter().all(is_found), "{text}: {found:?}");
        assert!(found.factors().iter().flat_map(|factor| factor.coefficients()).all(has_digits), "{text}: {found:?}");
    }
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn planted_factors_come_back_with_their_e_and_f() {
    planted::<Q2>("2", &["x", "x^2 + x + 1", "x^3 + x + 1"], true);
    planted::<Q3>("3", &["x - 1", "x^2 + 1"], true);
    planted::<Qpi<Wild, U25>>("pi", &["x", "x^2 + 1"], false);
    planted::<Qq<F9, U12>>("3", &["x - a", "x^2 - a"], false);
    planted::<Fpt<P7, U12>>("t", &["x", "x^2 + 1"], true);
}

#[test]
fn random_and_badly_scaled_polynomials_multiply_back() {
    let (mut dice, mut factored) = (Dice::new(91), 0);
    for _ in 0..rounds(150) {
        let (degree, spread) = (dice.between(1, 24), dice.between(0, 4));
        let terms: Vec<Q2> = (0..=degree).map(|_| dice.integral::<Q2>(40).shifted(dice.between(0, spread))).collect();
        let polynomial = Univariate::new(terms);
        let Ok(found) = polynomial.factor() else { continue };
        assert!(multiplies_back(&polynomial, &found), "{polynomial:?}");
        // The factors hold for another point of the balls too.
        let blurred = polynomial.map(|ball| ball.with_precision(25));
        if let Ok(coarse) = blurred.factor() {
            let holds = |fine: &cdvr::Factor<Q2>| {
                coarse.factors().iter().any(|rough| overlap(&rough.polynomial(), &fine.polynomial()))
            };
            assert!(kinds(&coarse) == kinds(&found) && found.factors().iter().all(holds), "{polynomial:?}");
            factored += 1;
        }
    }
    assert!(factored > rounds(120), "only {factored} were factored");
}

#[test]
fn known_factorizations_and_refusals() {
    let of = |text: &str| read::<Q2>(text).factor().map(|found| kinds(&found));
    // The 24th roots of unity: the cyclotomic fields of 1, 2, 4 and 8, and their composites with that of 3.
    let cyclotomic = [[1, 1, 1], [1, 1, 1], [1, 1, 2], [1, 1, 2], [1, 2, 1], [1, 2, 2], [1, 4, 1], [1, 4, 2]];
    assert_eq!(of("x^24 - 1").unwrap(), cyclotomic);
    assert_eq!(of("x^3*(4*x^2 - 2)").unwrap(), [[1, 2, 1], [3, 1, 1]]);
    assert!(of("x^2 + O(2^9)").unwrap_err().is_precision());
    assert_eq!(kinds(&read::<Fpt<P7, U12>>("x^7 - t").factor().unwrap()), [[1, 7, 1]]);
    let wild = read::<Fpt<P7, U12>>("(x - 1 - t)^7").factor().map(|found| kinds(&found));
    assert_eq!(wild, if cfg!(feature = "working-rings") { Ok(vec![[7, 1, 1]]) } else { Err(Error::Inseparable) });
}

#[test]
fn the_solutions_outside_the_field_fall_into_classes() {
    let system: System<Q7> = "(x^2 - 7)*(x^2 + 1)*(x - 1), y - x^2".parse().unwrap();
    let classes = system.conjugate_classes().unwrap().0;
    let kinds: Vec<_> = classes.iter().map(|class| (class.ramification_index(), class.residue_degree())).collect();
    assert_eq!(kinds, [(2, 1), (1, 2)]);
}
