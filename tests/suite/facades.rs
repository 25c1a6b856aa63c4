//! Every job through every façade: the same result, the same error, and a cancellation.

use std::fmt::Debug;
use std::ops::ControlFlow;

use cdvr::linalg::Transform;
use cdvr::prelude::*;
use cdvr::runtime::{self, Field};
use cdvr::{Error, ExactMatrix, Labelled, Tropical};

use crate::Q7;

type Job<'a> = &'a dyn Fn(Options<'_>) -> Result<String, Error>;

/// Each façade has to give one text or one error, and to stop when it is told to.
#[track_caller]
fn agree(name: &str, facades: &[Job<'_>]) -> bool {
    let expected = facades[0](Options::new());
    for facade in facades {
        assert_eq!(facade(Options::new()), expected, "{name}");
        if expected.is_ok() {
            assert_eq!(
                facade(Options::new().with_progress(&|_| ControlFlow::Break(()))),
                Err(Error::Cancelled),
                "{name}"
            );
        }
    }
    expected.is_ok()
}

fn debug(value: impl Debug) -> String {
    format!("{value:?}")
}

fn field() -> Field {
    Field::of::<Q7>()
}

#[test]
fn jobs_on_systems() {
    let mut outcomes = [0, 0];
    for text in ["x, y \n 0 \n x^2 + y^2 - 5, x*y - 2", "x, y \n 0 \n x*y - 1/7, x != 1"] {
        let typed: System<Q7> = text.parse().unwrap();
        let named = runtime::System::read(field(), text).unwrap();
        let asked = typed.parse_polynomials("x^3, x*y - 2").unwrap();
        macro_rules! table {
            ($($with:ident $plain:ident($($argument:expr),*) |$result:ident| $text:expr;)*) => {$(
                let is_answered = agree(stringify!($plain), &[
                    &|options| typed.$with($($argument,)* options).map(|$result| $text),
                    &|options| named.$plain($($argument,)* options).map(|$result| $text),
                ]);
                outcomes[usize::from(is_answered)] += 1;
            )*};
        }
        table! {
            solve_with solve() |all| debug((all.points(), all.certainty()));
            solve_everywhere_with solve_everywhere() |all| all.to_string();
            search_with search() |found| debug((found.points(), found.open_boxes()));
            point_with point() |point| debug(point);
            projective_point_with projective_point() |point| debug(point);
            basis_with basis(Order::Lex) |basis| format!("{basis}{}", basis.report().certainty());
            change_ordering_with change_ordering(Order::Grevlex, Order::Lex) |basis| basis.to_string();
            matrix_f5_with matrix_f5() |basis| basis.to_string();
            eliminate_with eliminate(&["x"]) |basis| basis.to_string();
            reduce_with reduce(&asked) |forms| debug(forms);
            reduce_integral_with reduce_integral(&asked) |forms| debug(forms);
            tate_basis_with tate_basis(&[0, 1]) |basis| basis.as_system().to_string();
            integral_tate_basis_with integral_tate_basis(&[]) |basis| basis.as_system().to_string();
            initial_ideal_with initial_ideal(Tropical::new(&[0, 0])) |ideal| ideal.to_string();
            valuations_with valuations() |all| all.to_string();
            conjugate_classes_with conjugate_classes() |classes| debug(classes);
            parametrization_with parametrization() |all| debug(all);
        }
    }
    assert!(outcomes[0] >= 8 && outcomes[1] >= 16, "{outcomes:?}");
}

#[test]
fn jobs_on_matrices() {
    fn labelled(result: Labelled<impl Debug>) -> String {
        debug(result)
    }
    let mut outcomes = [0, 0];
    for text in ["[1, 2; 3, 5]", "[1, 2, 1/7]"] {
        let exact: ExactMatrix = text.parse().unwrap();
        let named = runtime::Matrix::read(field(), text).unwrap();
        let typed: Matrix<Q7> = text.parse().unwrap();
        let rounded = runtime::Matrix::new(field(), named.entries().entries(), typed.rows(), typed.columns()).unwrap();
        macro_rules! table {
            ($($job:ident |$matrix:pat_param| ($($argument:expr),*) $text:expr;)*) => {$(
                let is_answered = agree(stringify!($job), &[
                    &|options| { let $matrix = &exact; exact.jobs::<Q7>(options).$job($($argument),*).map($text) },
                    &|options| { let $matrix = &named; named.jobs(options).$job($($argument),*).map($text) },
                ]);
                agree(stringify!($job), &[
                    &|options| { let $matrix = &typed; typed.jobs(options).$job($($argument),*).map($text) },
                    &|options| { let $matrix = &rounded; rounded.jobs(options).$job($($argument),*).map($text) },
                ]);
                outcomes[usize::from(is_answered)] += 1;
            )*};
        }
        table! {
            determinant |_| () labelled;
            inverse |_| () labelled;
            solve |same| (same) labelled;
            kernel |_| () labelled;
            charpoly |_| () |polynomial| polynomial.value().to_string();
            invariants |_| () |found| debug((found.valuations, found.certainty));
            transform |_| (Transform::Left) labelled;
            hermite |_| () labelled;
            hermite_transform |_| () labelled;
            howell |_| () debug;
            kernel_modulo |_| () debug;
            lattice_sum |same| (same) labelled;
            lattice_intersection |same| (same) labelled;
            lattice_contains |same| (same) labelled;
            lattice_index |same| (same) labelled;
        }
    }
    assert!(outcomes[0] >= 5 && outcomes[1] >= 15, "{outcomes:?}");
}

#[test]
fn jobs_on_polynomials() {
    let texts = ["x^3 - 2*x^2 - 2*x + 4", "x^2 - 3*x + 2"];
    let [typed, typed_other] = texts.map(|text| text.parse::<Univariate<Q7>>().unwrap());
    let [named, named_other] = texts.map(|text| runtime::Polynomial::read(field(), text).unwrap());
    assert!(agree(
        "factor",
        &[&|options| typed.factor_with(options).map(debug), &|options| named.factor(options).map(debug)]
    ));
    assert!(agree(
        "roots",
        &[&|options| typed.roots_with(options).map(debug), &|options| named.roots(options).map(debug)]
    ));
    assert!(agree(
        "gcd",
        &[&|options| typed.gcd_with(&typed_other, options).map(|common| common.value().to_string()), &|options| named
            .gcd(&named_other, options)
            .map(|common| common.value().to_string()),]
    ));
    assert!(agree(
        "resultant",
        &[&|options| typed.resultant_with(&typed_other, options).map(debug), &|options| named
            .resultant(&named_other, options)
            .map(debug),]
    ));
    assert!(agree(
        "discriminant",
        &[&|options| typed.discriminant_with(options).map(debug), &|options| named.discriminant(options).map(debug)]
    ));
    let stranger = runtime::Polynomial::read(Field::padic(5, 3).unwrap(), "0").unwrap();
    assert_eq!(named.gcd(&stranger, Options::new()).unwrap_err(), Error::MixedFields);
}
