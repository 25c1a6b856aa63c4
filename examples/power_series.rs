//! The common zeros in Z_5² of two power series, of which only the first terms are known, as in Chabauty's method.
//!
//! The series are log(1 + 5x)/5 + y² − 4 and (exp(5y) − 1)/5 − x·y − 1. For n > 8, the terms of degree n are
//! multiples of 5⁶ in both. So an `O(5^6)` on each constant term stands for the whole tail.

use cdvr::prelude::*;

type K = Qp<P5, U10>;

const DEGREE: u32 = 8;
const TAIL: i32 = 6;

fn main() -> Result<(), cdvr::Error> {
    let [x, y] = Polynomial::<K>::generators();
    let mut first = &y * &y - K::from(4).with_precision(TAIL);
    let mut second = -(&x * &y) - K::ONE.with_precision(TAIL);
    let mut factorial = K::ONE;
    for n in 1..=DEGREE {
        factorial *= K::from(n);
        first += x.pow(n) * (K::from(-5).pow(n as i32 - 1) / K::from(n));
        second += y.pow(n) * (K::from(5).pow(n as i32 - 1) / factorial);
    }

    let found = System::new(&["x", "y"], [first, second])?.search()?;
    for point in found.points() {
        println!("{point:#}");
    }
    println!("open boxes: {}", found.open_boxes().len());
    Ok(())
}
