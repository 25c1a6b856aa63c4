//! A field that the library does not have, and a system that has solutions only there.

mod ring;

use cdvr::prelude::*;

type Q9 = cdvr::Ball<ring::Unramified<U8>>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let system: System<Q9> = "x, y \n 0 \n x^2 + y^2, x*y - 2*a - 2".parse()?;
    for point in system.solve()?.points() {
        println!("{point:#}");
    }
    Ok(())
}
