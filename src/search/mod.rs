//! Solutions by a search of residue discs, which needs no Gröbner basis.
//!
//! O_Kⁿ is compact. In a box, the equations are made independent modulo π, and their zeros there are listed. A zero
//! with a unit Jacobian holds exactly one solution, by Hensel's lemma. Any other is a smaller box to search.
//!
//! `walk` goes through that tree. `solutions`, `point`, `count` and `congruences` say what becomes of each box and each zero.

mod chart;
pub(crate) mod congruences;
mod consequences;
mod count;
mod eliminants;
mod equation;
mod lanes;
mod norms;
pub(crate) mod point;
mod quadratic;
mod region;
mod residual;
pub(crate) mod result;
mod saturation;
mod solutions;
mod tree;
mod walk;
mod zeros;

use alloc::vec::Vec;

use crate::element::{CdvrElement, Residue};
use crate::error::{Error, Limit};
use crate::poly::dense::{Residues, Span};
use crate::poly::owned::Polynomial;
use crate::ring::residue::size;

/// The work of setting a box up, and of keeping one for later, in operations on terms.
const NODE_WORK: u64 = 400;
const CHILD_WORK: u64 = 100;
/// By so much, insisting raises the limits.
const INSISTENCE: u64 = 1 << 12;

fn limit(limit: Limit, is_insisting: bool) -> u64 {
    limit.maximum() as u64 * if is_insisting { INSISTENCE } else { 1 }
}

fn check_field<K: CdvrElement>() -> Result<(), Error> {
    if size::<Residue<K>>() == 0 { Err(Error::InfiniteResidueField) } else { Ok(()) }
}

/// By how much the valuations of the coefficients differ.
fn spread<K: CdvrElement>(polynomials: &[Polynomial<K>]) -> u32 {
    let sizes = polynomials.iter().flat_map(Polynomial::coefficients).filter_map(K::valuation);
    sizes.clone().max().unwrap_or(0).abs_diff(sizes.min().unwrap_or(0))
}

/// As many integral polynomials as can be whose Jacobian has full rank modulo π at a point.
struct UnitMinor<K> {
    polynomials: Vec<Polynomial<K>>,
    /// Variables that show it.
    variables: Vec<usize>,
}

impl<K: CdvrElement> UnitMinor<K> {
    fn at(point: &[K], polynomials: &[Polynomial<K>]) -> Self {
        let field = Residues::<Residue<K>>::FIELD;
        let mut span = Span::new(&field);
        let mut chosen = Vec::new();
        for polynomial in polynomials {
            let slope = |variable| polynomial.derivative(variable).evaluate(point).ok()?.residue();
            if let Some(gradient) = (0..point.len()).map(slope).collect()
                && span.insert(gradient).is_none()
            {
                chosen.push(polynomial.clone());
            }
        }
        Self { polynomials: chosen, variables: span.pivots() }
    }
}
