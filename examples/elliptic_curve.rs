//! Lifts a point of the curve secp256k1, y² = x³ + 7, from F_p to Q_p for its prime of 256 bits.

use cdvr::LargeQp;
use cdvr::prelude::*;

cdvr::large_prime!(P = "115792089237316195423570985008687907853269984665640564039457584007908834671663");

type K = LargeQp<P, U3>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let x: K = "55066263022277343669578718895168534326250603453777594175500187360389116729240".parse()?;
    let y: K = "32670510020758816978083085130507043184471273380659243275938904335757337482424".parse()?;
    let error = y * y - x.pow(3) - 7;
    println!("the generator is on the curve to {} digit", error.valuation().unwrap_or(3));

    // Of the two square roots, one has the generator's first digit.
    let root = (x.pow(3) + 7).sqrt()?;
    let lifted = if root.overlaps(&y.with_precision(1)) { root } else { -root };
    println!("y = {lifted}");
    println!("y² − x³ − 7 = {}", lifted * lifted - x.pow(3) - 7);
    Ok(())
}
