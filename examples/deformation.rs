//! A local deformation ring over Z_5: is it flat, and what is its dimension?
//!
//! It is the ring of unipotent deformations of Böckle, Khare and Manning, arXiv:2108.09729, Lemma 5.4, for q = 6.

use cdvr::prelude::*;

const RELATIONS: &str = "a, b, c, w, d, e, f
0
w*f, w*e, w*d, d^2 + e*f, b*d - a*e, a*d + b*f,
c*e - b*f + 5*d, c*d - a*f - 5*f, w*a + 6*w + a^2 + 5*a + b*c";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring: System<Qp<P5, U10>> = RELATIONS.parse()?;
    let integral = ring.integral_tate_basis(&[])?;
    let special = integral.hilbert_series()?;
    println!("flat modulo 5^10: {}", integral.is_flat());
    println!("the special fibre has dimension {:?} and degree {}", special.dimension(), special.degree());

    // The ring has no 5-torsion at all if saturating by 5 leaves the special fibre as it is.
    let saturated = ring.tate_basis(&[])?;
    println!(
        "flat over Z_5: {} ({})",
        integral.is_flat() && saturated.hilbert_series()? == special,
        saturated.certainty()
    );
    Ok(())
}
