//! Irreducibility over F_p, at compile time.

use crate::word::{add_mod, invert_mod, mul_mod, sub_mod};

const MAX_DEGREE: usize = 32;

/// Coefficients from the constant one up, with room for a product.
type Dense = [u64; 2 * MAX_DEGREE];

/// Whether the monic polynomial with these coefficients, the constant one first, is irreducible.
///
/// A factor of degree k would also divide x^(p^k) − x, and some factor has at most half the degree.
pub const fn is_irreducible(prime: u64, coefficients: &[u64]) -> bool {
    let degree = coefficients.len() - 1;
    assert!(degree >= 2 && degree <= MAX_DEGREE, "the defining polynomial must have a degree from 2 to 32");
    assert!(coefficients[degree] == 1, "the defining polynomial must be monic, with its constant term first");
    let (mut modulus, mut index) = ([0; 2 * MAX_DEGREE], 0);
    while index <= degree {
        assert!(coefficients[index] < prime, "the coefficients must be below the prime");
        modulus[index] = coefficients[index];
        index += 1;
    }
    let (mut frobenius, mut tried) = ([0; 2 * MAX_DEGREE], 0);
    frobenius[1] = 1;
    while tried < degree / 2 {
        frobenius = power(&frobenius, prime, &modulus, prime);
        let (mut larger, mut smaller) = (modulus, frobenius);
        smaller[1] = sub_mod(smaller[1], 1, prime);
        while length(&smaller) > 0 {
            (larger, smaller) = (smaller, remainder(larger, &smaller, prime));
        }
        if length(&larger) > 1 {
            return false;
        }
        tried += 1;
    }
    true
}

const fn length(polynomial: &Dense) -> usize {
    let mut length = polynomial.len();
    while length > 0 && polynomial[length - 1] == 0 {
        length -= 1;
    }
    length
}

const fn remainder(mut dividend: Dense, divisor: &Dense, prime: u64) -> Dense {
    let (mut top, size) = (length(&dividend), length(divisor));
    let inverse = invert_mod(divisor[size - 1], prime);
    while top >= size {
        let (factor, mut index) = (mul_mod(dividend[top - 1], inverse, prime), 0);
        while index < size {
            let place = top - size + index;
            dividend[place] = sub_mod(dividend[place], mul_mod(factor, divisor[index], prime), prime);
            index += 1;
        }
        top -= 1;
    }
    dividend
}

const fn product(left: &Dense, right: &Dense, modulus: &Dense, prime: u64) -> Dense {
    let (mut result, size, mut pair) = ([0; 2 * MAX_DEGREE], length(modulus) - 1, 0);
    while pair < size * size {
        let (i, j) = (pair / size, pair % size);
        result[i + j] = add_mod(result[i + j], mul_mod(left[i], right[j], prime), prime);
        pair += 1;
    }
    remainder(result, modulus, prime)
}

const fn power(base: &Dense, exponent: u64, modulus: &Dense, prime: u64) -> Dense {
    if exponent == 1 {
        return *base;
    }
    let half = power(base, exponent / 2, modulus, prime);
    let square = product(&half, &half, modulus, prime);
    if exponent % 2 == 1 { product(&square, base, modulus, prime) } else { square }
}

#[cfg(test)]
mod tests {
    use super::is_irreducible;

    #[test]
    fn the_counts_are_those_of_gauss() {
        let sextics =
            (0..64).filter(|bits| is_irreducible(2, &[0, 1, 2, 3, 4, 5, 6].map(|place| (bits | 64) >> place & 1)));
        assert_eq!(sextics.count(), 9);
        let quartics = (0..81).filter(|code| is_irreducible(3, &[code % 3, code / 3 % 3, code / 9 % 3, code / 27, 1]));
        assert_eq!(quartics.count(), 18);
    }
}
