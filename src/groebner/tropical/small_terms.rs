//! The coefficients of a tropical basis that are far smaller than their neighbours.
//!
//! A walk keeps each row under one power of π, so an entry that lies N orders below the largest has no digit left. Exact
//! input gets two more looks at such an entry. One is a walk in rescaled variables, with the weights moved to match. The
//! other reduces the generators themselves, ball by ball.

use alloc::vec::Vec;

use super::{by_terms, with_leader_first};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::groebner::scaling::{Rescaled, scale_back};
use crate::groebner::{Attempt, Computed};
use crate::poly::monomial::{combine, divides};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::tropical::Tropical;

/// The most times that all the terms of a generator's tail are reduced.
const ROUNDS: usize = 16;
/// The most terms that a tail may grow to.
const MOST_TERMS: usize = 1 << 12;

fn has_blank<K: CdvrElement>(basis: &[Polynomial<K>]) -> bool {
    !basis.iter().flat_map(Polynomial::coefficients).all(K::is_nonzero)
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// The result of a walk, with the digits that the other two ways add.
    pub(in crate::groebner) fn with_small_terms(
        &self,
        order: Tropical<'_>,
        walked: Result<Computed<K>, Error>,
    ) -> Result<Computed<K>, Error> {
        let (mut basis, mut report) = walked?;
        if self.lessons.is_none() || self.hidden > 0 || !has_blank(&basis) {
            return Ok((basis, report));
        }
        for other in self.rescaled_walk(order)? {
            keep_sharper(&mut basis, &other, order);
        }
        for generator in self.polynomials {
            if has_blank(&basis)
                && let Some(other) = reduced(generator, &basis, order)
            {
                keep_sharper(&mut basis, &other, order);
            }
        }
        report.measure(self.polynomials, &basis);
        Ok((basis, report))
    }

    /// The basis from a walk in rescaled variables; empty if there are no such scales, or that walk fails.
    fn rescaled_walk(&self, order: Tropical<'_>) -> Result<Vec<Polynomial<K>>, Error> {
        let Some(Rescaled { polynomials, scales }) = self.evened_out() else { return Ok(Vec::new()) };
        let moved = |(&weight, &scale): (&i32, &i32)| {
            i32::try_from(i64::from(weight) - i64::from(scale) * i64::from(order.denominator)).ok()
        };
        let Some(weights) = order.numerators.iter().zip(&scales).map(moved).collect::<Option<Vec<_>>>() else {
            return Ok(Vec::new());
        };
        let mut basis =
            match (Attempt { polynomials: &polynomials, ..*self }).tropical_basis(order.with_numerators(&weights)) {
                Ok((basis, _)) => basis,
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => Vec::new(),
            };
        for polynomial in &mut basis {
            scale_back(polynomial, &scales);
        }
        Ok(basis)
    }
}

/// The monic multiple of a generator that has only standard monomials in its tail, if a few rounds of division reach it.
fn reduced<K: CdvrElement>(
    generator: &Polynomial<K>,
    basis: &[Polynomial<K>],
    order: Tropical<'_>,
) -> Option<Polynomial<K>> {
    let generator = with_leader_first(generator, order).ok()?;
    let scale = generator.coefficients()[0].inv();
    let divisor_of = |monomial: &[u32]| basis.iter().find(|divisor| divides(divisor.leader(), monomial));
    let mut tail = Polynomial::zero(generator.variables());
    for (monomial, coefficient) in generator.terms().skip(1) {
        tail.push(monomial, coefficient * scale);
    }
    for _ in 0..ROUNDS {
        if tail.monomials().all(|monomial| divisor_of(monomial).is_none()) {
            let exponents = [generator.leader(), tail.exponents()].concat();
            return Some(Polynomial::from_parts(
                tail.variables(),
                exponents,
                [&[K::one()], tail.coefficients()].concat(),
            ));
        }
        let mut next = Polynomial::zero(tail.variables());
        for (monomial, coefficient) in tail.terms() {
            let Some(divisor) = divisor_of(monomial) else {
                next.push(monomial, coefficient);
                continue;
            };
            let cofactor = combine(monomial, divisor.leader(), |high, low| high - low);
            for (other, factor) in divisor.terms().skip(1) {
                next.push(&combine(&cofactor, other, |left, right| left + right), -coefficient * factor);
            }
            if next.coefficients().len() > MOST_TERMS {
                return None;
            }
        }
        tail = next.sorted(Order::Grevlex);
    }
    None
}

/// Takes the more precise coefficients of another ball around the polynomial of the basis that has its leader.
fn keep_sharper<K: CdvrElement>(basis: &mut [Polynomial<K>], other: &Polynomial<K>, order: Tropical<'_>) {
    let Some(polynomial) = basis.iter_mut().find(|polynomial| polynomial.leader() == other.leader()) else { return };
    let mut sharper = Polynomial::zero(other.variables());
    for (monomial, coefficient) in polynomial.terms() {
        sharper.push(monomial, core::cmp::max_by_key(other.coefficient(monomial), coefficient, K::ceiling));
    }
    *polynomial = by_terms(&sharper, order);
}
