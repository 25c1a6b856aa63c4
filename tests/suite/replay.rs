//! Grevlex bases from the replay of F4, against those of Matrix-F5.

use core::cell::Cell;
use core::ops::ControlFlow;

use cdvr::prelude::*;
use cdvr::{Progress, Stage};

use crate::reference::Dice;

type Large = Qp<P65519, U6>;

/// Dense quadrics, as many as variables.
fn quadrics(variables: usize, seed: u64) -> Vec<String> {
    let mut dice = Dice::new(seed);
    let name = |variable: usize| if variable == variables { "1".into() } else { format!("x{variable}") };
    let pairs = || (0..=variables).flat_map(|first| (first..=variables).map(move |second| [first, second]));
    let quadric = |_| {
        let terms = pairs().map(|[first, second]| format!("{}*{}*{}", dice.between(1, 99), name(first), name(second)));
        terms.collect::<Vec<_>>().join(" + ")
    };
    (0..variables).map(quadric).collect()
}

fn by_f4<K: CdvrElement>(text: &str) -> Basis<K> {
    let has_run_f4 = Cell::new(false);
    let watch = |progress: Progress| {
        has_run_f4.set(has_run_f4.get() || progress.stage == Stage::F4);
        ControlFlow::Continue(())
    };
    let system: System<K> = text.parse().unwrap();
    let basis = system.basis_with(Order::Grevlex, Options::new().with_progress(&watch)).unwrap();
    assert!(has_run_f4.get());
    basis
}

fn by_f5<K: CdvrElement>(text: &str) -> Basis<K> {
    text.parse::<System<K>>().unwrap().matrix_f5().unwrap()
}

#[test]
fn many_variables_get_the_basis_and_the_certainty_of_matrix_f5() {
    let dense = quadrics(7, 1).join(", ");
    let katsura = include_str!("../../examples/data/katsura7.ms");
    for (text, certainty) in [(dense.as_str(), Certainty::Proved), (katsura, Certainty::Modular)] {
        let (own, other) = (by_f4::<Large>(text), by_f5::<Large>(text));
        assert!(own.polynomials() == other.polynomials());
        assert_eq!([own.report().certainty(), other.report().certainty()], [certainty; 2]);
        assert_eq!(own.report().degree(), 128);
    }
}

/// A repeated equation sends a system to F4. Its rows suffice modulo ℓ, and at a small prime they often fail modulo p.
#[test]
fn rows_that_are_dependent_modulo_p_cost_no_digit() {
    fn compare<K: CdvrElement>(equations: &[String]) {
        let square = equations.join(", ");
        let repeated = format!("{square}, {}", equations[0]);
        assert!(by_f4::<K>(&repeated).polynomials() == by_f5::<K>(&square).polynomials());
    }
    for seed in 0..3 {
        compare::<Qp<P7, U30>>(&quadrics(6, seed));
    }
    let mut degenerate = quadrics(6, 0);
    degenerate[1] = format!("x0*x1 + 1 + 65519^3*({})", degenerate[1]);
    degenerate[2] = format!("x0*x2 + 2 + 65519^2*({})", degenerate[2]);
    compare::<Large>(&degenerate);
}
