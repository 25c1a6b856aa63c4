//! A Smith form, a change of ordering and the solutions with no allocator, on a Cortex-M4 or on the host.
//!
//! `.ci/bare-metal` builds it for `thumbv7em-none-eabi`, runs it under QEMU and compares the digits.

#![cfg_attr(target_os = "none", no_std, no_main)]

use cdvr::linalg::{Smith, StackWorkspace, WorkspaceSize};
use cdvr::prelude::*;
use cdvr::{Error, PolynomialRef, fglm, in_place};
#[cfg(target_os = "none")]
use {cortex_m as _, cortex_m_semihosting::debug, cortex_m_semihosting::hprintln as println, panic_semihosting as _};

type K = Qp<P7, U64>;

const SIZE: WorkspaceSize = Smith::<K>::workspace(3, 3).or(fglm::workspace::<K>(2, 6)).or(in_place::workspace(2, 6));

fn run() -> Result<(), Error> {
    let mut stack = StackWorkspace::<K, { SIZE.slots() }>::new();
    let mut workspace = stack.workspace();
    println!("workspace: {} bytes", SIZE.bytes::<K>());

    let matrix = [[1, 2, 3], [4, 15, 5], [7, 7, 77]].map(|row| row.map(|entry| K::from(entry) / K::from(3)));
    let smith = Smith::new(MatRef::from_rows(&matrix), &mut workspace.reborrow())?;
    smith.valuations().for_each(|valuation| println!("invariant factor: 7^{}", valuation));
    println!("determinant: {:#}", smith.determinant()?);

    // 7x² + 3y − 1 and y³ − 2xy + 5x
    let coefficients = [[7, 3, -1], [1, -2, 5]].map(|terms| terms.map(K::from));
    let basis = [
        PolynomialRef::new(2, &[2, 0, 0, 1, 0, 0], &coefficients[0])?,
        PolynomialRef::new(2, &[0, 3, 1, 1, 1, 0], &coefficients[1])?,
    ];
    for method in [Method::General, Method::Krylov, Method::Hessenberg] {
        let print =
            |index: usize, monomial: &[u32], coefficient: K| println!("{} {:?} {:#}", index, monomial, coefficient);
        let report = fglm::change_ordering(
            &basis,
            Order::Grevlex,
            Order::Lex,
            Options::new().with_method(method),
            &mut workspace,
            print,
        )?;
        println!("{}", report);
    }

    let mut points = [[K::ZERO; 2]; 6];
    let found = in_place::solve(&basis, Order::Grevlex, &mut points, &mut workspace)?;
    println!("{} of {} solutions are in the field", found.points(), found.degree());
    points[..found.points()].iter().for_each(|[x, y]| println!("{:#}, {:#}", x, y));
    Ok(())
}

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), Error> {
    run()
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    let status = run().map_err(|error| println!("{}", error));
    loop {
        debug::exit(status);
    }
}
