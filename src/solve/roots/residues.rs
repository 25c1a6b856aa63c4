//! The roots of a polynomial over a residue field, with their multiplicities.

use alloc::vec::Vec;

use super::rational;
use crate::poly::dense::{Polynomials, Residues};
use crate::ring::ResidueField;

/// The roots of a nonzero polynomial; `None` if a rational number overflows.
pub(in crate::solve) fn roots<F: ResidueField>(polynomial: &[F]) -> Option<Vec<(F, usize)>> {
    let zeros = polynomial.iter().take_while(|&&coefficient| coefficient == F::ZERO).count();
    let field = Residues::FIELD;
    let mut rest = field.trimmed(polynomial[zeros..].into());
    let nonzero = if F::characteristic() == 0 { rational::roots(&rest)? } else { field.roots(&rest) };

    let mut roots = Vec::new();
    for root in nonzero {
        let mut count = 0;
        loop {
            let (quotient, remainder) = field.divide(rest.clone(), &[-root, F::ONE]);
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
