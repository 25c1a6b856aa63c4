//! One program for every prime below 1000: the Wieferich-like primes for small bases, and a square root of −1.
//!
//! A prime p has bᵖ⁻¹ = 1 modulo p² just if the p-adic logarithm of b has a valuation of 2 or more.

use cdvr::runtime::{Field, Polynomial};
use cdvr::{Error, Options};

fn main() -> Result<(), Error> {
    let (mut split, mut total) = (0, 0);
    for (prime, field) in (3..1000).filter_map(|prime| Some((prime, Field::padic(prime, 5).ok()?))) {
        for base in (2..=10).filter(|base| base % prime != 0) {
            if field.number(base)?.log()?.valuation() >= Some(2) {
                println!("{base}^{} = 1 modulo {prime}^2", prime - 1);
                assert_eq!((1..prime).fold(1, |power, _| power * base % prime.pow(2)), 1);
            }
        }
        let one = field.number(1)?;
        let roots = Polynomial::new(field, [one.clone(), field.number(0)?, one])?.to_system()?.solve(Options::new())?;
        for root in roots.points().iter().map(|point| &point.coordinates()[0]) {
            assert!((root * root + 1).valuation().is_none());
        }
        assert_eq!(roots.points().len(), if prime % 4 == 1 { 2 } else { 0 });
        (split, total) = (split + roots.points().len() / 2, total + 1);
    }
    println!("−1 is a square in Q_p for {split} of the {total} odd primes below 1000");
    Ok(())
}
