//! The widest legal type of each family runs on a thread of 2 MB.

use cdvr::prelude::*;

fn every_algorithm<K: CdvrElement>() {
    let matrix = Matrix::from_fn(3, 3, |row, column| K::from(i32::from(row <= column)).shifted((row * column) as i32));
    assert_eq!(matrix.determinant().unwrap().valuation(), Some(5));
    assert_eq!(matrix.characteristic_polynomial().unwrap()[0].valuation(), Some(5));
    assert_eq!((matrix.smith().unwrap().rank(), matrix.kernel().unwrap().0.columns()), (3, 0));
    assert!((&matrix * matrix.inverse().unwrap())[(0, 0)].overlaps(&K::ONE) && matrix.hessenberg().is_ok());
    let exact: System<K> = "x*y - 1, x^2 - y, y^2 - x".parse().unwrap();
    let inexact = System::new(exact.variables(), exact.polynomials().to_vec()).unwrap();
    assert_eq!(inexact.change_ordering(Order::Grevlex, Order::Lex).unwrap().report().degree(), 3);
    assert_eq!(exact.basis(Order::Lex).unwrap().report().degree(), 3);
    let solutions = "x*y - 1, x - y*y*x*x".parse::<System<K>>().unwrap().solve().unwrap();
    assert!(solutions.points()[0].coordinates()[1].overlaps(&K::ONE));
}

#[test]
fn the_widest_types_fit_a_default_thread() {
    let families: [fn(); 4] = [
        every_algorithm::<Qp<P65519, U288>>,
        every_algorithm::<F2t<U4096>>,
        every_algorithm::<Fpt<crate::Largest, U1024>>,
        every_algorithm::<Qt<U64, U4096>>,
    ];
    for family in families {
        std::thread::Builder::new().stack_size(2 << 20).spawn(family).unwrap().join().unwrap();
    }
}

#[test]
fn a_callback_that_panics_ends_a_run_on_very_wide_numbers() {
    let matrix = Matrix::<Qt<U64, U4096>>::identity(2);
    let run = || matrix.determinant_with(Options::new().with_progress(&|_| panic!("the callback fails")));
    assert!(std::panic::catch_unwind(run).is_err());
}

#[cfg(feature = "rayon")]
#[test]
fn very_wide_numbers_do_not_wait_for_the_pool_that_they_were_called_from() {
    let matrix = Matrix::<Qt<U8, U2048>>::identity(32);
    rayon::broadcast(|_| assert_eq!(matrix.determinant().unwrap().valuation(), Some(0)));
}
