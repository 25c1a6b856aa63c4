//! Polynomials over a residue field, constant term first, and their roots with multiplicities.

use alloc::vec::Vec;

use super::{finite, rational};
use crate::ring::ResidueField;

pub(super) fn trimmed<F: ResidueField>(mut polynomial: Vec<F>) -> Vec<F> {
    polynomial
        .truncate(polynomial.iter().rposition(|&coefficient| coefficient != F::ZERO).map_or(0, |degree| degree + 1));
    polynomial
}

/// The quotient and the remainder by a monic divisor.
pub(super) fn divide<F: ResidueField>(mut dividend: Vec<F>, divisor: &[F]) -> (Vec<F>, Vec<F>) {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let factor = dividend[top];
        dividend[top - degree..top]
            .iter_mut()
            .zip(divisor)
            .for_each(|(slot, &coefficient)| *slot = *slot - factor * coefficient);
    }
    (dividend.split_off(degree.min(dividend.len())), trimmed(dividend))
}

/// The roots of a nonzero polynomial; `None` if a rational number overflows.
pub(super) fn roots<F: ResidueField>(polynomial: &[F]) -> Option<Vec<(F, usize)>> {
    let zeros = polynomial.iter().take_while(|&&coefficient| coefficient == F::ZERO).count();
    let mut rest = trimmed(polynomial[zeros..].into());
    let nonzero = if F::characteristic() == 0 { rational::roots(&rest)? } else { finite::roots(&rest) };

    let mut roots = Vec::new();
    for root in nonzero {
        let mut count = 0;
        loop {
            let (quotient, remainder) = divide(rest.clone(), &[-root, F::ONE]);
            match remainder.first() {
                None => (rest, count) = (quotient, count + 1),
                Some(value) if rational::is_overflow(value) => return None,
                Some(_) => break,
            }
        }
        roots.push((root, count));
    }
    roots.extend((zeros > 0).then_some((F::ZERO, zeros)));
    Some(roots)
}
