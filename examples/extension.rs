//! The solutions outside Q_3, each in the field that it generates.

use cdvr::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let system: System<Qp<P3, U4>> = "(y - 1)*(y^2 + 1)*(y^2 - 3), x*y - 1".parse()?;
    let solutions = system.solve()?;
    println!(
        "Q_3 has {} of the {} solutions. One of each conjugate class:",
        solutions.points().len(),
        solutions.degree()
    );
    println!("{}", system.solve_everywhere()?);
    Ok(())
}
