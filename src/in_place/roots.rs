//! The search for roots, in given memory.
//!
//! A disc that waits is only a ball and a count, and its polynomial is shifted again from the given one. The discs that
//! wait and the roots that are found are disjoint, so they share the array of the result, from its two ends.

use super::disc::{Disc, Root, shift_in_place};
use super::residues::{SCRATCH_POLYNOMIALS, for_each_root};
use crate::element::{Bounds, CdvrElement, EXACT, Residue};
use crate::error::{Error, Undecided};
use crate::ring::{ResidueField, TruncatedRing};

/// The polynomials over the residue field that a search holds at once.
pub(crate) const RESIDUE_POLYNOMIALS: usize = SCRATCH_POLYNOMIALS + 1;

/// Memory for a search. Each slice holds one polynomial, and that of the residues several.
pub(crate) struct Room<'a, K: CdvrElement> {
    pub(crate) balls: &'a mut [K],
    pub(crate) values: &'a mut [K::Ring],
    pub(crate) residues: &'a mut [Residue<K>],
    pub(crate) words: &'a mut [u64],
}

/// Lends `work` room on the stack for a degree of up to `D`.
pub(super) fn with_room<K: CdvrElement, const D: usize, T>(work: impl FnOnce(&mut Room<'_, K>) -> T) -> T {
    // A constant parameter cannot have 1 added to it, so each length is 2·D.
    work(&mut Room {
        balls: [[K::ZERO; 2]; D].as_flattened_mut(),
        values: [[K::Ring::ZERO; 2]; D].as_flattened_mut(),
        residues: [[Residue::<K>::ZERO; 2 * RESIDUE_POLYNOMIALS]; D].as_flattened_mut(),
        words: [[0; 2]; D].as_flattened_mut(),
    })
}

/// Writes the roots to the start of `roots`, and returns their number.
pub(crate) fn search<K: CdvrElement>(
    coefficients: &[K],
    roots: &mut [Root<K>],
    room: &mut Room<'_, K>,
) -> Result<usize, Error> {
    let degree = coefficients.iter().rposition(|term| !term.is_exact_zero()).ok_or(Error::PositiveDimension)?;
    coefficients[degree].valuation().ok_or(Undecided::LeadingCoefficient)?;
    if degree == 0 {
        return Ok(0);
    }
    if degree > roots.len() {
        return Err(Error::WorkspaceTooSmall);
    }
    let (residues, scratch) = room.residues.split_at_mut(degree + 1);
    let mut found = 0;
    let mut waiting = roots.len() - 1;
    roots[waiting] = Root { value: K::big_o(-EXACT), count: degree, isolating_disc: K::big_o(-EXACT) };

    // A disc that goes back to wait has a digit more, of at most N.
    while waiting < roots.len() {
        let Root { value: ball, count, isolating_disc } = roots[waiting];
        waiting += 1;
        let centre = ball.centre();
        let shifted = &mut room.balls[..=degree];
        shifted.copy_from_slice(&coefficients[..=degree]);
        shift_in_place(shifted, centre, &|_, _| true);
        let isolating = Some(isolating_disc).filter(|disc| disc.ceiling() > -EXACT);
        let mut disc = Disc { centre, shifted: &*shifted, count, radius: ball.ceiling(), isolating };
        disc.shrink();
        let Some(level) = disc.residue_polynomial(residues) else {
            roots[found] = disc.cluster()?;
            found += 1;
            continue;
        };

        let mut visit = |digit: Residue<K>, count: usize| {
            let smaller = (centre + K::from_residue(digit).shifted(disc.radius)).with_precision(disc.radius + 1);
            let isolating_disc = if count == disc.count { isolating.unwrap_or(smaller) } else { smaller };
            if count == 1 && digit != ResidueField::ZERO {
                let value = centre + disc.lift(digit, level, &mut room.values[..=degree]);
                roots[found] = Root { value, count, isolating_disc };
                found += 1;
            } else if smaller.ceiling() <= disc.radius {
                // Over Q the next digit may not fit.
                roots[found] = Root { value: smaller, count, isolating_disc };
                found += 1;
            } else {
                waiting -= 1;
                roots[waiting] = Root { value: smaller, count, isolating_disc };
            }
        };
        for_each_root(residues, scratch, room.words, &mut visit).ok_or(Undecided::Root)?;
    }
    Ok(found)
}
