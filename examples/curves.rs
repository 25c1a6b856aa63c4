//! The 7-adic points where an elliptic curve meets a conic, and which of them are rational.

use cdvr::prelude::*;

type K = Qp<P7, U20>;

/// Half of all balls hold a fraction with terms near 7^10, so only far smaller ones mean anything.
const MAX_HEIGHT: i128 = 100_000;

fn fraction(coordinate: &K) -> Option<String> {
    match coordinate.rational_reconstruction()? {
        (numerator, denominator) if numerator.abs().max(denominator) > MAX_HEIGHT => None,
        (numerator, 1) => Some(numerator.to_string()),
        (numerator, denominator) => Some(format!("{numerator}/{denominator}")),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let curves: System<K> = include_str!("data/curves.ms").parse()?;
    let solutions = curves.solve()?;
    for point in solutions.points() {
        match point.coordinates().iter().map(fraction).collect::<Option<Vec<_>>>() {
            Some(fractions) => println!("looks rational: ({})", fractions.join(", ")),
            None => println!("7-adic:         {point:#}"),
        }
    }
    println!("{} of the {} points lie in extensions of Q_7", solutions.outside(), solutions.degree());
    Ok(())
}
