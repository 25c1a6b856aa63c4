//! What allocates, and how often.

use std::ops::ControlFlow;

use cdvr::linalg::Workspace;
use cdvr::prelude::*;
use cdvr::{Error, Stage, fglm};

use crate::Q7;
use crate::in_place::{buffers, count};
use crate::reference::Dice;
use crate::reference::polynomial::dense;

#[test]
fn owning_forms_allocate_as_often_whatever_the_size() {
    let counts = |size: usize| {
        let mut dice = Dice::new(15);
        let matrix = Matrix::<Q7>::from_fn(size, size, |_, _| dice.integral(20));
        let system: System<Q7> = format!("x, y\n0\n x^2 - y - 1, y^{size} - x - 2").parse().unwrap();
        // Exact input would add big integers for each coefficient of the result.
        let system = System::new(system.variables(), system.polynomials().to_vec()).unwrap();
        let convert = |method| {
            count(|| {
                drop(
                    system
                        .change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method))
                        .unwrap(),
                )
            })
        };
        (count(|| drop(matrix.inverse().unwrap())), [Method::General, Method::Krylov, Method::Hessenberg].map(convert))
    };
    assert!(counts(4).0 > 0);
    assert_eq!(counts(4), counts(30));
}

#[test]
fn the_structured_method_never_allocates() {
    let grevlex = crate::reference::polynomial::curves::<Q7>(8);
    let basis: Vec<_> = grevlex.polynomials().iter().map(Polynomial::view).collect();
    let (mut elements, mut words) = buffers::<Q7>(fglm::workspace::<Q7>(2, 64));
    let (mut workspace, mut method) = (Workspace::new(&mut elements, &mut words), None);
    let allocations = count(|| {
        let report =
            fglm::change_ordering(&basis, Order::Grevlex, Order::Lex, Options::new(), &mut workspace, |_, _, _| ());
        method = Some(report.unwrap().method());
    });
    assert_eq!((allocations, method), (0, Some(Method::Structured)));
}

#[test]
fn newtons_method_allocates_as_often_whatever_its_steps() {
    let system: System<Q7> = "x^2 + y^2 - 5 + O(7^20), x*y - 2".parse().unwrap();
    let from = |start: [i32; 2]| {
        count(|| assert!(system.refine(&start.map(Q7::from)).unwrap().coordinates()[1].overlaps(&2.into())))
    };
    assert_eq!(from([1, 2]), from([8, 16]));
}

#[test]
fn a_division_allocates_only_to_double_its_tables() {
    let basis = "x^2 - y - 1, y^2 - x - 2".parse::<System<Q7>>().unwrap().basis(Order::Grevlex).unwrap();
    let power = Polynomial::from_terms(2, [([60, 60], Q7::ONE)]).unwrap();
    // It meets over a thousand monomials.
    assert!(count(|| assert_eq!(basis.normal_form(&power).unwrap().terms().len(), 4)) < 60);
}

#[test]
fn f4_on_balls_allocates_nothing_for_a_row() {
    let mut dice = Dice::new(17);
    let system = dense::<Q7>(&[2; 12], 3, |_| dice.integral(20));
    let until = |row: usize| {
        let stop = |progress: Progress| {
            let is_reached = (progress.stage, progress.done, progress.total) == (Stage::F4, row, 12);
            if is_reached { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        count(|| {
            assert_eq!(
                system.basis_with(Order::Grevlex, Options::new().with_progress(&stop)).err(),
                Some(Error::Cancelled)
            )
        })
    };
    // A thread's first job builds the tables of its ring.
    until(1);
    assert_eq!(until(1), until(11));
}
