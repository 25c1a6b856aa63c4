//! What the equations and the counts say of the valuations that belong together, with no work in the quotient.

use alloc::vec::Vec;

use num_integer::Integer;

use super::Counted;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::poly::owned::Polynomial;
use crate::poly::polygon::Valuation;

/// The most vectors that are tested against the equations.
const MOST_VECTORS: usize = 1 << 12;
/// The greatest common denominator of a vector that is tested, so that the size of a term cannot overflow.
const GREATEST_DENOMINATOR: i64 = 1 << 32;

/// A sum that is zero has no term that is larger than all the others. So only some vectors can be those of a solution.
///
/// Each takes one of every variable's `choices`. `None` if those are too many to try.
pub(super) fn possible_vectors<K: CdvrElement>(
    equations: &[&Polynomial<K>],
    choices: &[Vec<Valuation>],
) -> Option<Vec<Vec<Valuation>>> {
    let count = choices.iter().try_fold(1usize, |count, values| count.checked_mul(values.len()));
    let count = count.filter(|&count| count <= MOST_VECTORS)?;
    let bounds: Vec<Vec<Term<'_>>> =
        equations.iter().map(|equation| equation.terms().map(Term::of).collect()).collect();
    let mut vectors = Vec::new();
    for mut number in 0..count {
        let mut vector = Vec::new();
        for values in choices {
            vector.push(values[number % values.len()]);
            number /= values.len();
        }
        if !bounds.iter().any(|terms| has_largest_term(terms, &vector)) {
            vectors.push(vector);
        }
    }
    Some(vectors)
}

struct Term<'a> {
    monomial: &'a [u32],
    /// The valuation of the coefficient or, if that `may_vanish`, a lower bound on it.
    floor: i32,
    may_vanish: bool,
}

impl<'a> Term<'a> {
    fn of<K: CdvrElement>((monomial, coefficient): (&'a [u32], K)) -> Self {
        Self { monomial, floor: coefficient.floor(), may_vanish: !coefficient.is_nonzero() }
    }

    /// Its valuation at a point, times a common denominator. `None` if a coordinate in it is zero.
    fn size(&self, vector: &[Valuation], denominator: i64) -> Option<i128> {
        let mut size = i128::from(self.floor) * i128::from(denominator);
        for (&exponent, value) in self.monomial.iter().zip(vector).filter(|factor| *factor.0 > 0) {
            let (numerator, own) = value.fraction()?;
            size += i128::from(exponent) * i128::from(numerator) * i128::from(denominator / own);
        }
        Some(size)
    }
}

/// Whether one term is certainly larger than all the others, at any point that has these valuations.
fn has_largest_term(terms: &[Term<'_>], vector: &[Valuation]) -> bool {
    let mut common = 1;
    for (_, denominator) in vector.iter().filter_map(|value| value.fraction()) {
        common = denominator.lcm(&common);
        if common > GREATEST_DENOMINATOR {
            return false;
        }
    }
    let sizes = terms.iter().filter_map(|term| Some((term.size(vector, common)?, term.may_vanish)));
    let Some((least, may_vanish)) = sizes.clone().min() else { return false };
    !may_vanish && sizes.filter(|&(size, _)| size == least).count() == 1
}

/// Counts the candidates that are alone in having their start, or their last value, among those still open.
///
/// Each candidate is one of the `starts` and then one of the `values`, whose counts are known.
pub(super) fn settle(
    starts: &Counted,
    values: &[(Valuation, usize)],
    open: &mut Vec<Vec<Valuation>>,
    counted: &mut Counted,
) -> Result<(), Error> {
    loop {
        let before = open.len();
        for (start, total) in starts {
            take_share(*total, &|vector| vector.starts_with(start), open, counted)?;
        }
        for &(value, total) in values {
            take_share(total, &|vector| vector.ends_with(&[value]), open, counted)?;
        }
        if open.len() == before {
            return Ok(());
        }
    }
}

/// Learns from the number of solutions in a group of vectors: what the counted ones leave is for the open ones.
pub(super) fn take_share(
    total: usize,
    belongs: &dyn Fn(&[Valuation]) -> bool,
    open: &mut Vec<Vec<Valuation>>,
    counted: &mut Counted,
) -> Result<(), Error> {
    let taken: usize = counted.iter().filter(|known| belongs(&known.0)).map(|known| known.1).sum();
    let sharing: Vec<_> = open.extract_if(.., |candidate| belongs(candidate)).collect();
    match (total.checked_sub(taken).ok_or(Undecided::Valuation)?, &sharing[..]) {
        (0, _) => {}
        (_, []) => return Err(Undecided::Valuation.into()),
        (count, [alone]) => counted.push((alone.clone(), count)),
        _ => open.extend(sharing),
    }
    Ok(())
}
