//! One input for each public error, and a word of its message that names the cause.

use std::fmt::Debug;
use std::ops::ControlFlow;

use cdvr::linalg::{Smith, Workspace};
use cdvr::prelude::*;
use cdvr::runtime::{self, Field};
use cdvr::{Backend, Error, ExactSystem, Limit, ParseErrorKind, Undecided, Variable};

use crate::Q7;

fn system(text: &str) -> System<Q7> {
    text.parse().unwrap()
}

fn matrix(text: &str) -> Matrix<Q7> {
    text.parse().unwrap()
}

fn number(text: &str) -> Q7 {
    text.parse().unwrap()
}

fn polynomial(text: &str) -> Univariate<Q7> {
    text.parse().unwrap()
}

fn over(field: Result<Field, Error>, text: &str) -> runtime::System {
    runtime::System::read(field.unwrap(), text).unwrap()
}

#[track_caller]
fn raises<T: Debug>(result: Result<T, Error>, expected: impl Into<Error>, word: &str) {
    let error = result.unwrap_err();
    assert_eq!(error, expected.into());
    assert!(error.to_string().contains(word), "{error}");
}

#[test]
fn bad_matrices() {
    raises(matrix("[1, 2]").product(&matrix("[1, 2]")), Error::ShapeMismatch, "sizes");
    raises(matrix("[1, 2]").determinant(), Error::NotSquare, "not square");
    raises(matrix("[1, 2]").solve(&matrix("[1]")), Error::Underdetermined, "more unknowns");
    raises(matrix("[1; 1]").solve(&matrix("[1; 2]")), Error::Inconsistent, "contradict");
    raises(matrix("[1, 0; 1, 0]").inverse(), Error::Singular, "singular");
    raises(matrix("[1/7]").howell(), Error::NotIntegral, "integral");
    raises(matrix("[7]").lattice_index(&matrix("[1]")), Error::NotSublattice, "sublattice");
    let mut nothing = Workspace::new(&mut [], &mut []);
    raises(Smith::balanced(matrix("[1]").view(), &mut nothing).map(|_| ()), Error::WorkspaceTooSmall, "too small");
}

#[test]
fn bad_numbers_and_fields() {
    raises(number("1").exp(), Error::OutOfDomain, "domain");
    raises(number("3").sqrt(), Error::NoRoot, "no such root");
    raises(Field::padic(15, 3), Error::NotPrime, "not a prime");
    raises(Field::padic(5, 3).unwrap().number(1).unwrap().to::<Q7>(), Error::MixedFields, "different fields");
    raises(
        polynomial("x^2 - 2").lift_factors(&polynomial("x - 1"), &polynomial("x - 1")),
        Error::NotCoprimeFactorization,
        "coprime",
    );
    for backend in
        [Backend::Avx2, Backend::Ifma].into_iter().filter(|&backend| Backend::supported().all(|other| other != backend))
    {
        raises(backend.force(), Error::UnsupportedBackend, "backend");
    }
}

#[test]
fn bad_systems() {
    let ([x], options) = (Variable::first(), Options::new());
    raises(system("x").basis(Order::Weighted(&[0])), Error::InvalidOrder, "weights");
    raises(ExactSystem::new(&["x", "x"], [x - 1]), Error::InvalidVariable, "repeated");
    raises(
        system("x^2 - y, x*y - 1, y^2 - 5").change_ordering(Order::Grevlex, Order::Lex),
        Error::NotGroebnerBasis,
        "Gröbner",
    );
    raises(system("x*y").solve(), Error::PositiveDimension, "zero-dimensional");
    raises(
        system("x^2, y").basis_with(Order::Lex, options.with_method(Method::Hessenberg)),
        Error::NotShapePosition,
        "shape",
    );
    raises(system("x*y").matrix_f5(), Error::NotSquareSystem, "as many");
    raises(system("x*y - 1").search(), Error::TooFewEquations, "`congruences`");
    raises(over(Field::rational_series(3), "x").search(options), Error::InfiniteResidueField, "not offered");

    raises(system("x + O(7)").initial_ideal(cdvr::Tropical::new(&[0])), Error::NotExact, "not exact");
    raises(system("x^2 + x + y").projective_point(), Error::NotHomogeneous, "homogeneous");
    raises(system("x*y").congruences().unwrap().generators(options), Error::NotLinear, "linear");
    raises(
        system("x^2 - y, y^2 - 3").solve_with(options.with_progress(&|_| ControlFlow::Break(()))),
        Error::Cancelled,
        "cancelled",
    );

    let error = system("x^2 - y, x*y - 1").matrix_f5().unwrap_err();
    assert!(matches!(error, Error::NotRegular { degree: 3, .. }) && error.to_string().contains("degree 3"), "{error}");
    let error = system("x^40 - y - 1, y^40 - x - 2").solve_with(options.with_memory(1)).unwrap_err();
    assert!(matches!(error, Error::OverBudget { .. }) && error.to_string().contains("MiB"), "{error}");
}

#[test]
fn a_basis_in_place_has_to_be_reduced() {
    let basis = system("x^2 - y, x^2 + y^2, y^2 + y");
    let views: Vec<_> = basis.polynomials().iter().map(Polynomial::view).collect();
    let (mut elements, mut words) = ([Zp::ZERO; 4096], [0; 4096]);
    let mut workspace = Workspace::new(&mut elements, &mut words);
    let changed =
        cdvr::fglm::change_ordering(&views, Order::Grevlex, Order::Lex, Options::new(), &mut workspace, |_, _, _| ());
    raises(changed, Error::NotReduced, "not reduced");
}

#[test]
fn too_few_digits() {
    let from_grevlex = |text: &str, method| {
        system(text).change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method))
    };
    raises(matrix("[1, 1; 1, 1 + O(7^3)]").inverse(), Undecided::Rank, "full rank");
    raises(polynomial("x^2").div_rem(&polynomial("O(7)*x + 1")), Undecided::LeadingCoefficient, "leading coefficient");
    raises(from_grevlex("x^2 - 1, y^2 + O(7)*x", Method::General), Undecided::Staircase, "staircase");
    raises(from_grevlex("x^2 - 1, y^2 + O(7)*x", Method::Hessenberg), Undecided::ShapePosition, "shape position");
    raises(
        from_grevlex("x^2 + O(7^-9)*y, x*y + O(7^-9), y^2 + O(7^-9)*x", Method::Auto),
        Undecided::GroebnerBasis,
        "Gröbner",
    );
    raises(system("x^2 - 3").refine(&[1.into()]), Error::NoConvergence, "converge");
    raises(number("O(7^3)").log(), Undecided::Domain, "domain");
    raises(system("x + O(7^-2)").solve().map(drop), Undecided::Digits, "any digit");
    raises(matrix("[49; O(7)]").hermite(), Undecided::Valuation, "valuation");
    raises(matrix("[1 + O(7^3)]").howell(), Undecided::Modulus, "modulus");
    raises(polynomial("x^2 + 2*x + 1 + O(7^4)").factor(), Undecided::Factors, "factors");
    raises(system("x^2 + y^2 + O(7^4)").point(), Undecided::Solubility, "undecided");
}

#[test]
fn input_past_a_limit() {
    let past =
        |result: Result<(), Error>, limit: Limit| raises(result, Error::TooLarge(limit), &limit.maximum().to_string());
    let ([x], options) = (Variable::first(), Options::new());
    let names: Vec<_> = (0..300).map(|index| format!("x{index}")).collect();
    past(polynomial("x^9000 - 2").factor().map(drop), Limit::IdealDegree);
    past(ExactSystem::new(&names, [x - 1]).map(drop), Limit::Variables);
    past(ExactSystem::new(&["x"], [x.pow(70_000)]).map(drop), Limit::Exponent);
    past(Field::padic(7, 2000).map(drop), Limit::PrecisionBits);
    past(Field::series(7, 2000).map(drop), Limit::SeriesTerms);
    past(Field::rational_series(65).map(drop), Limit::RationalTerms);
    past(Field::unramified(1 << 17, 3).map(drop), Limit::ResidueDegree);
    past(Field::large_padic(&"9".repeat(400), 1).map(drop), Limit::PrimeBits);
    past(system("x - 7^16000000, y - x^3").solve().map(drop), Limit::Valuation);
    let crowded = over(Field::padic(65519, 3), "w*x*y*z + w^3 + x^2*y + z^5 + y^4 = 1");
    past(crowded.congruences(options).and_then(|all| all.total(options)).map(drop), Limit::ResiduePoints);
}

#[test]
fn unreadable_texts() {
    let of_system = |text: &str| text.parse::<System<Q7>>().unwrap_err();
    let of_matrix = |text: &str| text.parse::<Matrix<Q7>>().unwrap_err();
    for (error, kind, word) in [
        (of_system("x + * 2"), ParseErrorKind::Syntax, "column 5"),
        (of_system("x, y\n0\nx + z"), ParseErrorKind::Variable, "z"),
        (of_system("x + O(5^3)"), ParseErrorKind::WrongField, "7"),
        (of_matrix("[1/0]"), ParseErrorKind::Division, "zero"),
        (of_matrix("[1, 2; 3]"), ParseErrorKind::RaggedMatrix, "row 2"),
        (of_system("x^70000"), ParseErrorKind::TooLarge, "65535"),
    ] {
        assert!(error.kind() == kind && error.to_string().contains(word), "{error}");
    }
}
