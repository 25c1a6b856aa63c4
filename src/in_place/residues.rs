//! The roots of a polynomial over a residue field, with no allocator. A polynomial is a slice, its constant term first.

use crypto_bigint::{U64, U1024, U4096};
use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use crate::element::padic::reconstruct;
use crate::kernel::Limbs;
use crate::ring::ResidueField;
use crate::ring::residue::{degree, nth_element, size, wide_characteristic};
use crate::word::{add_mod, invert_mod, is_prime, mul_mod, sub_mod};

/// The scratch polynomials of [`Modulus`], each as long as the one whose roots are wanted.
pub(super) const SCRATCH_POLYNOMIALS: usize = 7;
/// A field of at most so many elements for each bit of its size and each root is scanned.
const SCANNED_PER_BIT: u64 = 8;
/// Each random element splits a polynomial with a chance of about one half.
const MOST_SPLITS: usize = 1 << 8;
/// The primes that are tried on a polynomial over Q.
const MOST_PRIMES: usize = 64;

fn trimmed_length<F: ResidueField>(polynomial: &[F]) -> usize {
    polynomial.iter().rposition(|&term| term != F::ZERO).map_or(0, |top| top + 1)
}

fn value<F: ResidueField>(polynomial: &[F], point: F) -> F {
    polynomial.iter().rfold(F::ZERO, |value, &term| value * point + term)
}

/// Divides by x − `root` for as long as that is exact. Returns the quotient, and how often it was.
fn deflate<F: ResidueField>(mut polynomial: &mut [F], root: F) -> (&mut [F], usize) {
    let mut count = 0;
    while polynomial.len() > 1 && value(polynomial, root) == F::ZERO {
        for power in (1..polynomial.len()).rev() {
            polynomial[power - 1] = polynomial[power - 1] + polynomial[power] * root;
        }
        polynomial = &mut polynomial[1..];
        count += 1;
    }
    (polynomial, count)
}

/// Gives each root of a nonzero polynomial to `visit`, with its multiplicity. `None` if that could not be finished.
pub(super) fn for_each_root<F: ResidueField>(
    polynomial: &mut [F],
    scratch: &mut [F],
    words: &mut [u64],
    visit: &mut dyn FnMut(F, usize),
) -> Option<()> {
    let length = trimmed_length(polynomial);
    let mut rest = &mut polynomial[..length];
    let field_size = size::<F>();
    let is_scanned = field_size > 0 && field_size / SCANNED_PER_BIT <= u64::from(field_size.ilog2()) * length as u64;
    let mut scanned = 0;
    let mut rng = SplitMix64::seed_from_u64(0);
    while rest.len() > 1 {
        let root = match rest {
            [constant, slope] => Some(-*constant * slope.inverse()?),
            _ if rest[0] == F::ZERO => Some(F::ZERO),
            _ if field_size == 0 => rational_root(rest, words)?,
            _ if is_scanned => {
                let found = (scanned..field_size).find(|&index| value(rest, nth_element(index)) == F::ZERO);
                scanned = found.unwrap_or(field_size);
                found.map(nth_element)
            }
            _ => finite_root(rest, scratch, &mut rng)?,
        };
        let Some(root) = root else { break };
        let (quotient, count) = deflate(rest, root);
        if count == 0 {
            // A fraction has outgrown its type.
            return None;
        }
        visit(root, count);
        rest = quotient;
    }
    Some(())
}

/// Arithmetic modulo a monic polynomial, on remainders of its degree's length.
struct Modulus<'a, F> {
    /// Without the leading 1.
    low: &'a [F],
    product: &'a mut [F],
}

impl<F: ResidueField> Modulus<'_, F> {
    /// Multiplies by another remainder or, with none, squares.
    fn multiply(&mut self, target: &mut [F], other: Option<&[F]>) {
        let degree = self.low.len();
        let product = &mut self.product[..2 * degree - 1];
        product.fill(F::ZERO);
        for (shift, &factor) in other.unwrap_or(target).iter().enumerate() {
            F::subtract_rows(&mut product[shift..shift + degree], &[-factor], &[target]);
        }
        for top in (degree..product.len()).rev() {
            let factor = product[top];
            F::subtract_rows(&mut product[top - degree..top], &[factor], &[self.low]);
        }
        target.copy_from_slice(&product[..degree]);
    }

    /// Raises to a positive power. `base` is scratch.
    fn raise(&mut self, target: &mut [F], exponent: &U1024, base: &mut [F]) {
        base.copy_from_slice(target);
        for bit in (0..Limbs::bits_vartime(exponent) - 1).rev() {
            self.multiply(target, None);
            if exponent.bit_vartime(bit) {
                self.multiply(target, Some(base));
            }
        }
    }
}

/// The monic gcd, which is left in one of the two slices.
fn gcd<'a, F: ResidueField>(mut larger: &'a mut [F], mut smaller: &'a mut [F]) -> Option<&'a [F]> {
    loop {
        let length = trimmed_length(smaller);
        if length == 0 {
            let length = trimmed_length(larger);
            let scale = larger[..length].last()?.inverse()?;
            larger.iter_mut().for_each(|term| *term = *term * scale);
            return Some(&larger[..length]);
        }
        let scale = smaller[length - 1].inverse()?;
        for top in (length - 1..larger.len()).rev() {
            let factor = larger[top] * scale;
            F::subtract_rows(&mut larger[top + 1 - length..=top], &[factor], &[&smaller[..length]]);
        }
        core::mem::swap(&mut larger, &mut smaller);
    }
}

/// One root over a finite field, if there is any, by Cantor and Zassenhaus's method. The degree is at least 2.
fn finite_root<F: ResidueField>(polynomial: &[F], scratch: &mut [F], rng: &mut SplitMix64) -> Option<Option<F>> {
    let (product, scratch) = scratch.split_at_mut(2 * polynomial.len());
    let mut parts = scratch.chunks_exact_mut(polynomial.len());
    let [factor, copy, power, base, term] = [(); 5].map(|()| parts.next().expect("the scratch has its length"));
    let scale = polynomial.last()?.inverse()?;
    factor.iter_mut().zip(polynomial).for_each(|(monic, &given)| *monic = given * scale);

    let prime = wide_characteristic::<F>();
    let mut length = polynomial.len();
    for round in 0..MOST_SPLITS {
        let width = length - 1;
        let mut modulus = Modulus { low: &factor[..width], product };
        let (power, base, term) = (&mut power[..width], &mut base[..width], &mut term[..width]);
        power.fill(F::ZERO);
        if round == 0 {
            // x^q − x is the product of all the linear polynomials.
            power[1] = F::ONE;
            (0..degree::<F>()).for_each(|_| modulus.raise(power, &prime, base));
            power[1] = power[1] - F::ONE;
        } else if F::characteristic() == 2 {
            // The trace of a·x vanishes at half the roots.
            term.fill(F::ZERO);
            term[1] = F::random(rng);
            for _ in 0..degree::<F>() {
                F::subtract_rows(power, &[F::ONE], &[term]);
                modulus.multiply(term, None);
            }
        } else {
            // So does (x + a)^((q − 1)/2) − 1, whose exponent is (p − 1)/2 times 1 + p + p² + ….
            power[0] = F::random(rng);
            power[1] = F::ONE;
            modulus.raise(power, &Limbs::shr_vartime(&prime, 1), base);
            term.copy_from_slice(power);
            for _ in 1..degree::<F>() {
                modulus.raise(term, &prime, base);
                modulus.multiply(power, Some(term));
            }
            power[0] = power[0] - F::ONE;
        }
        copy[..length].copy_from_slice(&factor[..length]);
        match gcd(&mut copy[..length], power)? {
            [_] if round == 0 => return Some(None),
            [_] => {}
            [constant, _] => return Some(Some(-*constant)),
            divisor => {
                length = divisor.len();
                factor[..length].copy_from_slice(divisor);
            }
        }
    }
    None
}

/// A fraction modulo a prime power, unless the prime divides its denominator.
fn image<F: ResidueField>(fraction: &F, prime: u64, modulus: u64) -> Option<u64> {
    let (is_negative, numerator, denominator) = fraction.fraction()?;
    let reduced = |integer: U4096| Limbs::div_rem_vartime(&integer, &U4096::from_u64(modulus)).1.low_u64();
    let denominator = reduced(denominator);
    if denominator % prime == 0 {
        return None;
    }
    let size = mul_mod(reduced(numerator), invert_mod(denominator, modulus), modulus);
    Some(if is_negative { sub_mod(0, size, modulus) } else { size })
}

/// The value at a point of the derivative of some order.
fn derivative_at(polynomial: &[u64], order: usize, point: u64, modulus: u64) -> u64 {
    let term =
        |power: usize| (0..order).fold(polynomial[power], |term, step| mul_mod(term, (power - step) as u64, modulus));
    (order..polynomial.len()).rfold(0, |value, power| add_mod(mul_mod(value, point, modulus), term(power), modulus))
}

/// One rational root, if there is any. The roots modulo a small prime are lifted to a word, and read as fractions. A prime
/// with no root shows that there is none.
fn rational_root<F: ResidueField>(polynomial: &[F], words: &mut [u64]) -> Option<Option<F>> {
    let images = &mut words[..polynomial.len()];
    let primes = (polynomial.len() as u64..).filter(|&number| is_prime(number));
    'primes: for prime in primes.take(MOST_PRIMES) {
        let digits = (u64::MAX >> 2).ilog(prime);
        let modulus = prime.pow(digits);
        for (slot, fraction) in images.iter_mut().zip(polynomial) {
            let Some(image) = image(fraction, prime, modulus) else { continue 'primes };
            *slot = image;
        }
        if images.last()? % prime == 0 {
            continue;
        }
        let mut has_root = false;
        for mut root in 0..prime {
            let multiplicity =
                (0..images.len()).find(|&order| !derivative_at(images, order, root, modulus).is_multiple_of(prime))?;
            if multiplicity == 0 {
                continue;
            }
            has_root = true;
            for _ in 0..=digits.ilog2() {
                let slope = invert_mod(derivative_at(images, multiplicity, root, modulus), modulus);
                root = sub_mod(
                    root,
                    mul_mod(derivative_at(images, multiplicity - 1, root, modulus), slope, modulus),
                    modulus,
                );
            }
            if let Some((is_negative, numerator, denominator)) =
                reconstruct(U64::from_u64(modulus - 1), U64::from_u64(root), 1)
            {
                let size = F::from_u64(numerator.low_u64()) * F::from_u64(denominator.low_u64()).inverse()?;
                let candidate = if is_negative { -size } else { size };
                if value(polynomial, candidate) == F::ZERO {
                    return Some(Some(candidate));
                }
            }
        }
        if !has_root {
            return Some(None);
        }
    }
    None
}
