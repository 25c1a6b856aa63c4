//! Division of polynomials over a residue field, constant term first.

use alloc::vec::Vec;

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
