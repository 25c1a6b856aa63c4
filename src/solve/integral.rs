//! A proof, from the quotient, that every solution in Kⁿ is integral.
//!
//! Let some solution have its least valuation −s < 0 at the variable x, and let x^k = Σ c_m·m in the quotient. There the left
//! side has valuation −k·s, and a term on the right at least v(c_m) − s·deg m. As s ≥ 1, that is impossible if
//! every m has deg m < k and v(c_m) > deg m − k. If x is integral on all solutions over the algebraic closure, the
//! valuations of the c_m do not fall with k, or only slowly, and so some k will do.

use alloc::vec;
use alloc::vec::Vec;

use crate::element::CdvrElement;
use crate::error::Error;
use crate::fglm::quotient::Quotient;
use crate::linalg::rows::RowStore;

/// The powers that are tried past twice the greatest degree in the basis.
const SPARE_POWERS: i32 = 16;

/// Whether that is proved. The border must be complete.
pub(super) fn has_only_integral_solutions<K: CdvrElement>(quotient: &Quotient<'_, K>) -> Result<bool, Error> {
    let Some(degrees) = degrees(quotient) else { return Ok(false) };
    let most = 2 * degrees.iter().max().unwrap_or(&0) + SPARE_POWERS;
    let mut store = RowStore::new(2, quotient.degree)?;
    let mut powers = store.rows();
    'variables: for variable in 0..quotient.variables {
        powers.row_mut(0).clear();
        powers.row_mut(0).set(0, K::one());
        for exponent in 1..=most {
            let place = exponent as usize % 2;
            let (mut power, others) = powers.split(place);
            quotient.multiplication().apply(variable, others.row(1 - place), &mut power);
            let power = power.view();
            let is_small = |column: usize| degrees[column] - exponent < power.entry_floor(column).min(0);
            if power.support().all(is_small) {
                continue 'variables;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

/// The degree of each monomial of the basis, if each but 1 comes after a divisor.
fn degrees<K: CdvrElement>(quotient: &Quotient<'_, K>) -> Option<Vec<i32>> {
    let mut degrees = vec![None; quotient.degree];
    *degrees.first_mut()? = Some(0);
    for index in 0..quotient.degree {
        for variable in 0..quotient.variables {
            if let Some(product) = quotient.multiplication().successor(variable, index).inside() {
                degrees[product] = Some(degrees[index]? + 1);
            }
        }
    }
    degrees.into_iter().collect()
}
