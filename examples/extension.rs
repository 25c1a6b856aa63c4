//! Finds out where the solutions outside Q_3 live, and solves the system there.

use cdvr::ExactSystem;
use cdvr::prelude::*;

cdvr::eisenstein!(SquareRoot = P3, [-3, 0, 1]);

fn show<K: CdvrElement>(name: &str, system: &ExactSystem) -> Result<(), cdvr::Error> {
    let solutions = system.over::<K>()?.solve()?;
    println!("{name} has {} of the {} solutions", solutions.points().len(), solutions.degree());
    solutions.points().iter().for_each(|point| println!("  {point:#}"));
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let system: ExactSystem = "(y - 1)*(y^2 + 1)*(y^2 - 3), x*y - 1".parse()?;
    show::<Qp<P3, U8>>("Q_3", &system)?;

    let over_q3 = system.over::<Qp<P3, U8>>()?;
    println!("Halves among the valuations call for a square root of 3:\n{}", over_q3.valuations()?);
    show::<Qpi<SquareRoot, U8>>("Q_3(√3)", &system)?;

    let residues: Vec<_> = over_q3.parametrization()?.polynomial().iter().filter_map(CdvrElement::residue).collect();
    println!("Modulo 3 the polynomial of y is {residues:?}, or y²·(y − 1)·(y² + 1), which splits over F_9.");
    Ok(show::<Qq<F9, U8>>("Q_9", &system)?)
}
