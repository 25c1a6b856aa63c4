//! The block algorithms, which only large inputs reach.

use cdvr::Error;
use cdvr::prelude::*;

use crate::reference::Dice;
use crate::reference::polynomial::{curves, dense, from_roots};
use crate::{Q2, Q7};

/// Powers of the variables lead, so every choice of the other coefficients gives a Gröbner basis.
fn tower<K: CdvrElement>(degrees: [u32; 3], mut coefficient: impl FnMut() -> K) -> System<K> {
    let polynomials = (0..3).map(|variable| {
        let leader = [0, 1, 2].map(|other| if other == variable { degrees[variable] } else { 0 });
        let below = (0..degrees.iter().product())
            .map(|code: u32| [code % degrees[0], code / degrees[0] % degrees[1], code / degrees[0] / degrees[1]]);
        let tail = below.filter(|monomial| monomial.iter().sum::<u32>() < degrees[variable]);
        Polynomial::from_terms(3, tail.map(|monomial| (monomial, coefficient())).chain([(leader, K::ONE)])).unwrap()
    });
    System::new(&["x", "y", "z"], polynomials).unwrap()
}

fn hessenberg_holds_krylovs_digits<K: CdvrElement>(seed: u64, least_valuation: i32) {
    let convert = |method, is_scarce: bool| {
        let mut dice = Dice::new(seed);
        let basis = tower([4, 4, 4], || {
            let shift = if dice.below(40) == 0 { least_valuation } else { 0 };
            let (point, precision) = (dice.integral::<K>(K::DIGITS as i32).shifted(shift), dice.between(70, 73));
            if is_scarce { point.with_precision(precision) } else { point }
        });
        basis.change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method)).unwrap()
    };
    let (scarce, ample) = (convert(Method::Hessenberg, true), convert(Method::Krylov, false));
    assert!(scarce.report().precision() > Some(0), "{}", scarce.report());
    assert_eq!(scarce.polynomials().len(), ample.polynomials().len());
    for (scarce, ample) in scarce.polynomials().iter().zip(ample.polynomials()) {
        assert!(ample.terms().all(|(monomial, ball)| scarce.coefficient(monomial).contains(&ball)));
    }
}

#[test]
fn a_large_change_of_ordering_holds_the_digits_of_a_precise_lift() {
    hessenberg_holds_krylovs_digits::<Qp<P2, U128>>(1, 0);

    hessenberg_holds_krylovs_digits::<Qp<P7, U180>>(4, -1);
}

fn lex<K: CdvrElement>(basis: &System<K>, method: Method) -> Basis<K> {
    basis.change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method)).unwrap()
}

#[test]
fn the_structured_method_agrees_with_the_general_one() {
    let mut compared = 0;
    for basis in (8..=11).map(curves::<Q7>) {
        let [structured, general] = [Method::Auto, Method::General].map(|method| lex(&basis, method));
        if structured.report().method() != Method::Structured {
            continue;
        }
        for (polynomial, other) in structured.polynomials().iter().zip(general.polynomials()) {
            assert!(
                polynomial.terms().len() == other.terms().len()
                    && polynomial.terms().all(|(monomial, ball)| other.coefficient(monomial).contains(&ball))
            );
        }
        compared += 1;
    }
    assert!(compared >= 2, "only {compared} took the structured method");
}

#[test]
fn a_large_matrix_has_its_planted_characteristic_polynomial() {
    let mut dice = Dice::new(18);
    // Repeated eigenvalues leave some steps with no pivot, and cost digits.
    // The other sizes end just past a block of minors.
    for (size, distinct, precision) in [(100, 100, 18), (100, 70, 5), (65, 65, 18), (66, 66, 18), (97, 97, 18)] {
        let eigenvalues: Vec<Q7> = (0..size).map(|index| Q7::from(1 + (index % distinct) as i32)).collect();
        let change = Matrix::<Q7>::from_fn(size, size, |_, _| dice.integral(20));
        let scaled = Matrix::from_fn(size, size, |row, column| change[(row, column)] * eigenvalues[column]);
        let found = scaled.product(&change.inverse().unwrap()).unwrap().characteristic_polynomial().unwrap();
        let expected = from_roots(&eigenvalues);
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(&expected) {
            assert!(
                found.overlaps(expected) && found.absolute_precision() >= Some(precision),
                "{found} for {expected}"
            );
        }
    }
}

#[test]
fn a_fault_in_any_polynomial_of_a_basis_is_found() {
    let mut dice = Dice::new(19);
    for degrees in [&[3, 3, 3][..], &[2, 2, 2, 2], &[2, 5]] {
        let basis = dense::<Q2>(degrees, degrees.len(), |_| dice.integral(40)).matrix_f5().unwrap().as_system().clone();
        assert!(basis.change_ordering(Order::Grevlex, Order::Grlex).is_ok());
        for faulty in 0..basis.polynomials().len() {
            let mut polynomials = basis.polynomials().to_vec();
            let terms = polynomials[faulty].terms();
            let place = 1 + dice.below(terms.len() - 1);
            let terms = terms.enumerate().map(|(index, term)| (term.0, term.1 + Q2::from(i32::from(index == place))));
            polynomials[faulty] = Polynomial::from_terms(degrees.len(), terms).unwrap();
            let outcome =
                System::new(basis.variables(), polynomials).unwrap().change_ordering(Order::Grevlex, Order::Lex);
            assert_eq!(outcome.err(), Some(Error::NotGroebnerBasis), "{degrees:?}, polynomial {faulty}");
        }
    }
}

#[cfg(feature = "rayon")]
#[test]
fn the_number_of_threads_changes_nothing() {
    let mut dice = Dice::new(17);
    // Some rows have no unit, and so have to wait for a later level.
    let matrix = Matrix::<Qp<P7, U64>>::from_fn(200, 200, |row, _| {
        dice.integral::<Qp<P7, U64>>(60).shifted((row % 90 == 70).into())
    });
    let sides = Matrix::from_fn(200, 50, |_, _| dice.ball());
    let quadrics = (0..20).map(|row| {
        let mut term = |index: usize| format!("{}*x{}*x{} + ", dice.below(4), index % 20, (index * index + row) % 20);
        format!("{}x{row} + {}", (0..40).map(&mut term).collect::<String>(), row % 2)
    });
    let quadrics: System<Q2> = quadrics.collect::<Vec<_>>().join(",").parse().unwrap();

    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let linear = (
                matrix.smith().unwrap().valuations().collect::<Vec<_>>(),
                matrix.inverse().unwrap(),
                matrix.solve(&sides).unwrap(),
            );
            let bases: Vec<_> = (17..20)
                .map(|degree| lex(&curves::<Qp<P7, U180>>(degree), Method::Auto))
                .filter(|changed| changed.report().method() == Method::Structured)
                .take(1)
                .map(|changed| changed.polynomials().to_vec())
                .collect();
            assert!(!bases.is_empty());
            (linear, bases, quadrics.search().unwrap(), curves::<Qp<P7, U64>>(13).solve().unwrap())
        })
    };
    assert!(run(1) == run(3));
}

/// Six quadrics have 64 solutions, and matrices of 35 and more pivots. A repeated equation sends them to F4 instead.
#[test]
fn matrix_f5_in_blocks_gives_the_basis_that_f4_gives() {
    let mut dice = Dice::new(43);
    let pairs = || (0..7).flat_map(|first| (first..7).map(move |second| [first, second]));
    let name = |variable: usize| if variable == 6 { "1".into() } else { format!("x{variable}") };
    let mut quadric = |_| {
        let terms = pairs().map(|[first, second]| format!("{}*{}*{}", dice.between(1, 99), name(first), name(second)));
        terms.collect::<Vec<_>>().join(" + ")
    };
    let quadrics: Vec<String> = (0..6).map(&mut quadric).collect();
    let [by_f5, by_f4] = [quadrics.join(", "), format!("{}, {}", quadrics.join(", "), quadrics[0])]
        .map(|text| text.parse::<System<Q7>>().unwrap().basis(Order::Grevlex).unwrap());
    assert_eq!(by_f5.report().certainty(), cdvr::Certainty::Proved);
    assert_eq!(by_f5.polynomials().len(), by_f4.polynomials().len());
    for (own, other) in by_f5.polynomials().iter().zip(by_f4.polynomials()) {
        assert!(other.terms().all(|(monomial, ball)| own.coefficient(monomial).overlaps(&ball)));
    }
    assert!(by_f5.report().precision() > Some(0));
}
