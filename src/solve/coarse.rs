//! Solving on narrow numbers, and lifting the solutions to wide ones.
//!
//! The narrow balls contain the wide ones. If every solution is certified there, the list is
//! complete for the wide system too, and Newton's method supplies the other digits.

use alloc::vec::Vec;

use super::{Solution, Solutions};
use crate::element::Bounds;
use crate::ring::coarse::CoarseWork;
use crate::{Ball, CdvrElement, Certainty, Error, Options, Polynomial, System, TruncatedRing};

pub(super) struct Lifting<'a, K>(pub(super) &'a System<K>, pub(super) Options<'a>);

fn convert<A: CdvrElement, B: CdvrElement>(ball: A, digits: fn(&A::Ring) -> B::Ring) -> B {
    if ball.is_exact_zero() {
        B::ZERO
    } else {
        B::from_parts(ball.floor(), digits(&ball.at_scale(ball.floor())), ball.ceiling())
    }
}

impl<K: CdvrElement> CoarseWork<K::Ring> for Lifting<'_, K> {
    type Output = Result<Solutions<K>, Error>;

    /// Gives up, for a run on the wide numbers, at anything short of a certificate.
    fn run<S: TruncatedRing>(self, narrow: fn(&K::Ring) -> S, widen: fn(&S) -> K::Ring) -> Option<Self::Output> {
        let Self(system, options) = self;
        let narrowed = |polynomial: &Polynomial<K>| {
            let mut narrowed = Polynomial::<Ball<S>>::with_capacity(system.variables.len(), polynomial.terms().len());
            polynomial
                .terms()
                .for_each(|(monomial, coefficient)| narrowed.push(monomial, convert(coefficient, narrow)));
            narrowed
        };
        let polynomials = system.polynomials.iter().map(narrowed).collect();
        let rough = match (System { variables: system.variables.clone(), polynomials, shadow: system.shadow.clone() })
            .solve_directly(options)
        {
            Err(Error::Cancelled) => return Some(Err(Error::Cancelled)),
            result => result.ok().filter(|rough| rough.certainty > Certainty::Assumed)?,
        };
        let lift = |point: &Solution<Ball<S>>| {
            let start: Vec<K> =
                point.is_certified.then_some(&point.coordinates)?.iter().map(|&ball| convert(ball, widen)).collect();
            system
                .refine(&start)
                .ok()
                .filter(|fine| start.iter().zip(&fine.coordinates).all(|(outer, inner)| outer.contains(inner)))
        };
        let points = rough.points.iter().map(lift).collect::<Option<_>>()?;
        Some(Ok(Solutions {
            points,
            degree: rough.degree,
            certainty: rough.certainty,
            input_precision: system.precision(),
        }))
    }
}
