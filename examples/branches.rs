//! A system with a parameter t: its solutions near t = 0, as series.

use cdvr::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // As t goes to 0 the ellipse becomes a parabola, and one of the four points runs off to infinity.
    let system: System<Qt<U5, U512>> = "x, y \n 0 \n t*x^2 + y^2 - x, x*y - x - 2*y^2 + 3*y - t".parse()?;
    let solutions = system.solve()?;
    for branch in solutions.points() {
        println!("x = {}\ny = {}\n", branch.coordinates()[0], branch.coordinates()[1]);
    }
    println!("{} of the {} branches need algebraic numbers or a root of t", solutions.outside(), solutions.degree());
    Ok(())
}
