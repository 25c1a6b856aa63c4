//! The algorithms that work in place, run with a counter on the allocator.

use crate::reference::Dice;
use crate::reference::polynomial::dense;
use cdvr::linalg::{Smith, SmithUpdate, Workspace, WorkspaceSize, hessenberg_in_place, hessenberg_workspace};
use cdvr::prelude::*;
use cdvr::{Backend, TruncatedRing, fglm};

pub fn buffers<K: CdvrElement>(size: WorkspaceSize) -> (Vec<K::Ring>, Vec<u32>) {
    // A workspace may hold anything.
    (vec![-K::Ring::ONE; size.elements()], vec![0xdead_beef; size.words()])
}

pub fn count(work: impl FnOnce()) -> u64 {
    // The first use reads the environment.
    Backend::current();
    allocation_counter::measure(work).count_total
}

pub fn in_place_forms_never_allocate<K: CdvrElement>() {
    let mut dice = Dice::new(14);
    let matrix = Matrix::<K>::from_fn(5, 5, |_, _| K::random(&mut dice.0));
    let (mut solution, mut form) = (matrix.clone(), matrix.clone());
    let size = Smith::<K>::workspace(5, 5).and(Smith::<K>::solve_workspace(5, 5)).or(SmithUpdate::<K>::workspace(5, 1));
    let (mut elements, mut words) = buffers::<K>(size.or(hessenberg_workspace(5)));
    let mut workspace = Workspace::new(&mut elements, &mut words);
    let linear_algebra = || {
        hessenberg_in_place(form.view_mut(), &mut workspace).unwrap();
        SmithUpdate::new(5, 1, &mut workspace.reborrow()).unwrap().push(matrix.view().row(0)).unwrap();
        Smith::balanced(matrix.view(), &mut workspace)
            .unwrap()
            .solve(matrix.view(), solution.view_mut(), &mut workspace)
            .unwrap();
    };
    assert_eq!(count(linear_algebra), 0);
    assert_eq!(solution, matrix.solve(&matrix).unwrap());

    let grevlex = dense(&[2, 2], 2, |_| K::random(&mut dice.0)).matrix_f5().unwrap();
    let basis: Vec<_> = grevlex.polynomials().iter().map(Polynomial::view).collect();
    let (mut elements, mut words) = buffers::<K>(fglm::workspace::<K>(2, 4));
    for method in [Method::General, Method::Krylov, Method::Hessenberg, Method::Structured] {
        let (options, mut terms) = (Options::new().with_method(method), Vec::with_capacity(10));
        let mut workspace = Workspace::new(&mut elements, &mut words);
        let sink = |_: usize, _: &[u32], coefficient: K| terms.push(coefficient);
        assert_eq!(
            count(|| _ =
                fglm::change_ordering(&basis, Order::Grevlex, Order::Lex, options, &mut workspace, sink).unwrap()),
            0
        );
        let owned = grevlex.as_system().change_ordering_with(Order::Grevlex, Order::Lex, options).unwrap();
        assert!(owned.polynomials().iter().flat_map(Polynomial::terms).map(|term| term.1).eq(terms));
    }
}
