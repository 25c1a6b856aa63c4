//! The slopes and the unit root of Frobenius on the elliptic curves y² = x³ + x + b over F_7.

use cdvr::prelude::*;

type K = Qp<P7, U10>;

fn count_points(b: i64) -> i64 {
    let pairs = (0..7).flat_map(|x| (0..7).map(move |y| (x, y)));
    1 + pairs.filter(|(x, y)| (x * x * x + x + b - y * y) % 7 == 0).count() as i64
}

fn main() -> Result<(), cdvr::Error> {
    for b in [0, 1, 3] {
        // On the cohomology, Frobenius has the trace 8 − #E and the determinant 7.
        let frobenius = Matrix::from([[0, -7], [1, 8 - count_points(b)]].map(|row| row.map(K::from)));
        let polygon = frobenius.charpoly()?.newton_polygon()?;
        let slopes: Vec<String> = polygon.iter().map(|(slope, count)| format!("{slope} ({count}×)")).collect();
        println!("b = {b}: {} points, slopes {}", count_points(b), slopes.join(" and "));

        let over_f49 = 50 - frobenius.pow(2)?.trace()?;
        println!("  points over F_49: {:?}", over_f49.rational_reconstruction().map(|fraction| fraction.0));
        match frobenius.eigenvalues()?.iter().find(|root| root.value().valuation() == Some(0)) {
            Some(unit) => println!("  unit root {}\n  on the line {:#}", unit.value(), frobenius.eigenvectors(unit)?.0),
            None => println!("  supersingular: there is no unit root"),
        }
    }
    Ok(())
}
