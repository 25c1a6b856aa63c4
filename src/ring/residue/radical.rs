//! n-th roots in a residue field, with no allocator.

use core::fmt::Write;

use arrayvec::ArrayString;
use crypto_bigint::{U2048, U4096};
use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::{ResidueField, wide_characteristic};
use crate::kernel::Limbs;
use crate::ring::power;

/// An integer up to the size of a finite field, which has at most 32 coordinates of 64 bits. Most fit a word.
#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
enum Exponent {
    Word(u64),
    Wide(U2048),
}

impl Exponent {
    /// q − 1.
    fn group_order<F: ResidueField>() -> Self {
        let degree = super::degree::<F>();
        if F::large_characteristic().is_none()
            && let Some(size) = F::characteristic().checked_pow(degree)
        {
            return Self::Word(size - 1);
        }
        let size =
            (0..degree).fold(U2048::ONE, |size, _| Limbs::wrapping_mul(&size, &wide_characteristic::<F>().resize()));
        Self::Wide(Limbs::wrapping_sub(&size, &U2048::ONE))
    }
}

fn raise<F: ResidueField>(base: F, exponent: &Exponent) -> F {
    match exponent {
        Exponent::Word(exponent) => raise_small(base, *exponent),
        Exponent::Wide(exponent) => {
            let step = |power: F, bit| if exponent.bit_vartime(bit) { power * power * base } else { power * power };
            (0..Limbs::bits_vartime(exponent)).rev().fold(F::ONE, step)
        }
    }
}

pub(crate) fn raise_small<F: ResidueField>(base: F, exponent: u64) -> F {
    power(base, exponent, F::ONE, |&left, &right| left * right)
}

fn divide(number: &Exponent, divisor: u64) -> (Exponent, u64) {
    match number {
        Exponent::Word(number) => (Exponent::Word(number / divisor), number % divisor),
        Exponent::Wide(number) => {
            let (quotient, rest) = Limbs::div_rem_vartime(number, &U2048::from_u64(divisor));
            (Exponent::Wide(quotient), rest.low_u64())
        }
    }
}

fn prime_factors(mut rest: u64) -> impl Iterator<Item = u64> {
    core::iter::from_fn(move || (2..=rest).find(|&factor| rest.is_multiple_of(factor)).inspect(|factor| rest /= factor))
}

/// Orders digits as their texts, the shorter first.
pub(crate) fn by_text<F: ResidueField>(digit: &F) -> (usize, ArrayString<1024>) {
    let mut text = ArrayString::new();
    // No finite field has a longer digit.
    _ = write!(text, "{digit}");
    (text.len(), text)
}

/// The first by its text of the roots of xⁿ = `radicand`, which is not zero.
pub(crate) fn root<F: ResidueField>(radicand: F, degree: u64) -> Option<F> {
    if let Some((is_negative, numerator, denominator)) = radicand.fraction() {
        let size = integer_root::<F>(numerator, degree)? * integer_root::<F>(denominator, degree)?.inverse()?;
        return if is_negative { (degree % 2 == 1).then(|| -size) } else { Some(size) };
    }
    if radicand == F::ONE && F::polynomial().is_empty() {
        return Some(radicand);
    }
    let order = Exponent::group_order::<F>();
    let count = |degree: u64| {
        (1..=degree)
            .rfind(|&count| degree.is_multiple_of(count) && divide(&order, degree).1.is_multiple_of(count))
            .unwrap_or(1)
    };
    let is_power = |element: F, degree: u64| raise(element, &divide(&order, count(degree)).0) == F::ONE;
    // This is no r-th power for any prime r of the count, so it has full order in each of those parts of the group.
    let mut rng = SplitMix64::seed_from_u64(0);
    let is_spanning =
        |&element: &F| element != F::ZERO && prime_factors(count(degree)).all(|prime| !is_power(element, prime));
    let spanning = core::iter::repeat_with(|| F::random(&mut rng)).take(1 << 12).find(is_spanning)?;
    let conjugates = |root: F, degree: u64| {
        let unity = raise(spanning, &divide(&order, count(degree)).0);
        core::iter::successors(Some(root), move |&root| Some(root * unity)).take(count(degree) as usize)
    };
    let (mut root, mut rest) = (is_power(radicand, degree).then_some(radicand)?, degree);
    for prime in prime_factors(degree) {
        rest /= prime;
        root = conjugates(prime_root(root, prime, spanning, &order)?, prime).find(|&root| is_power(root, rest))?;
    }
    if F::polynomial().is_empty() && F::large_characteristic().is_none() {
        // Such a text is a plain integer.
        return conjugates(root, degree).min_by_key(|root| root.coordinate_value(0));
    }
    conjugates(root, degree).min_by_key(by_text)
}

/// Adleman, Manders and Miller's method, in a group of order rˢ·t: a power of the radicand is a root up to an error
/// of order dividing rˢ, which is removed one factor r of its order at a time.
fn prime_root<F: ResidueField>(radicand: F, prime: u64, spanning: F, order: &Exponent) -> Option<F> {
    let (mut cofactor, mut depth) = (*order, 0);
    while let (quotient, 0) = divide(&cofactor, prime) {
        (cofactor, depth) = (quotient, depth + 1);
    }
    // (k·t + 1)/r inverts r modulo t. It is split so that nothing overflows.
    let (quotient, rest) = divide(&cofactor, prime);
    let multiple = (0..prime).find(|multiple| (multiple * rest + 1) % prime == 0)?;
    let mut root =
        raise_small(raise(radicand, &quotient), multiple) * raise_small(radicand, (multiple * rest + 1) / prime);
    let (inverse, mut correction) = (radicand.inverse()?, raise(spanning, &cofactor));
    for level in (1..depth).rev() {
        let is_small = |&root: &F| {
            (0..level).fold(root, |power, _| raise_small(power, prime))
                == (1..level).fold(radicand, |power, _| raise_small(power, prime))
        };
        root =
            core::iter::successors(Some(root), |&root| Some(root * correction)).take(prime as usize).find(is_small)?;
        correction = raise_small(correction, prime);
    }
    (raise_small(root, prime) * inverse == F::ONE).then_some(root)
}

/// The root of a positive integer, bit by bit.
fn integer_root<F: ResidueField>(radicand: U4096, degree: u64) -> Option<F> {
    let raised = |base: U4096| {
        power(Some(base), degree, None, |left, right| left.as_ref()?.checked_mul(right.as_ref()?).into_option())
    };
    let (mut root, mut image) = (U4096::ZERO, F::ZERO);
    for bit in (0..Limbs::bits_vartime(&radicand).div_ceil(degree as u32)).rev() {
        let candidate = root | Limbs::shl_vartime(&U4096::ONE, bit);
        image = image + image;
        if raised(candidate).is_some_and(|power| power <= radicand) {
            (root, image) = (candidate, image + F::ONE);
        }
    }
    (raised(root) == Some(radicand)).then_some(image)
}

/// In characteristic 2, a root of x² + x = `constant`, by the additive form of Hilbert's theorem 90.
pub(crate) fn artin_schreier<F: ResidueField>(constant: F) -> Option<F> {
    let conjugates = |element: F| {
        core::iter::successors(Some(element), |&power| Some(power * power)).take(super::degree::<F>() as usize)
    };
    let mut basis =
        core::iter::successors(Some(F::ONE), |&power| Some(power * F::generator())).take(super::degree::<F>() as usize);
    let of_trace_one = basis.find(|&element| conjugates(element).fold(F::ZERO, F::add) == F::ONE)?;
    let step = |(root, partial): (F, F), (weight, term): (F, F)| (root + weight * partial, partial + term);
    let root = conjugates(of_trace_one).zip(conjugates(constant)).fold((F::ZERO, F::ZERO), step).0;
    (root * root + root == constant).then_some(root)
}
