//! The branches of a plane curve above t = 0, as Puiseux series.

use cdvr::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A cusp, and a node whose tangents need a square root of 2.
    let curve: System<Qt<U3, U512>> = "(y^2 - t^3 - t^4)*(y^2 - 2*t^2 - t^3)".parse()?;
    for branch in curve.solve_everywhere()?.points() {
        println!("{branch}");
        for exponent in branch.characteristic_exponents(0).unwrap_or_default() {
            println!("characteristic exponent {exponent}/{}", branch.class().ramification_index());
        }
    }
    Ok(())
}
