//! Bases of ideals that may have infinitely many solutions, and so no quotient of finite dimension.
//!
//! Exact input follows a run of F4 modulo ℓ for the order itself. Inexact input has no such run. It is taken only if its
//! basis needs no assumed zero, or has the Hilbert series of a regular sequence, which is the least that there can be.

use alloc::vec::Vec;

use super::{Attempt, Computed, deciding};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::f4::Goal;
use crate::fglm::report::Report;
use crate::modular::lessons::Lessons;
use crate::options::Method;
use crate::poly::hilbert::{HilbertSeries, Numerator};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;

type Leaders = Vec<Vec<u32>>;

fn leaders<K>(basis: &[Polynomial<K>]) -> Leaders {
    basis.iter().map(|polynomial| polynomial.leader().to_vec()).collect()
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(super) fn basis_of_any_dimension(&self, order: Order<'_>) -> Result<Computed<K>, Error> {
        // A named method is one of changing the order of a finite quotient.
        if self.options.plain_method() != Method::Auto {
            return self.finite_basis(order);
        }
        if self.polynomials.is_empty() || self.lessons.is_some_and(Lessons::is_known_unbounded) {
            return self.unbounded_basis(order);
        }
        let is_short = self.lessons.is_none() && self.polynomials.len() < self.variables;
        match self.finite_basis(order) {
            Err(Error::PositiveDimension) => self.unbounded_basis(order),
            Err(Error::Precision(_)) if is_short => self.unbounded_basis(order),
            result => result,
        }
    }

    /// The grevlex basis of the saturated ideal, in the visible variables.
    pub(super) fn visible_grevlex_basis(&self) -> Result<(Vec<Polynomial<K>>, Certainty), Error> {
        if self.polynomials.is_empty() {
            return Ok((Vec::new(), Certainty::Proved));
        }
        if self.hidden == 0
            && let Some(lessons) = self.lessons
        {
            let learned = lessons.basis_of_any_dimension()?;
            let basis = self.replay(lessons, learned)?.basis;
            return Ok((basis, Certainty::Modular));
        }
        let plain = Attempt { options: self.options.with_method(Method::Auto), ..*self };
        let (basis, report) = plain.basis(Order::grevlex_after(self.hidden))?;
        let visible = basis.into_iter().filter_map(|polynomial| polynomial.without_first(self.hidden));
        Ok((visible.collect(), report.certainty))
    }

    fn unbounded_basis(&self, order: Order<'_>) -> Result<Computed<K>, Error> {
        let eliminated = match order {
            Order::Eliminating(count, ..) => count,
            _ => self.hidden,
        };
        let graded = if order.is_graded() { order } else { Order::grevlex_after(eliminated) };
        let (basis, certainty, graded_leaders) = match self.lessons {
            _ if self.polynomials.is_empty() => (Vec::new(), Certainty::Proved, Vec::new()),
            Some(lessons) => {
                let learned = lessons.unbounded_basis(order)?;
                let sorted: Vec<_> = self.polynomials.iter().map(|given| given.clone().reordered(order)).collect();
                let basis = Attempt { polynomials: &sorted, ..*self }.replay(lessons, learned)?.basis;
                (basis, Certainty::Modular, lessons.unbounded_basis(graded)?.leaders())
            }
            None => self.inexact_basis(order, graded)?,
        };

        let least_valuation =
            self.polynomials.iter().flat_map(Polynomial::coefficients).map(K::floor).fold(0, i32::min);
        let mut report = Report::new(Method::General, self.variables, 0, least_valuation, K::capacity() as i32);
        let is_kept = |leader: &&Vec<u32>| leader[..eliminated].iter().all(|&exponent| exponent == 0);
        let kept = graded_leaders.iter().filter(is_kept).map(|leader| &leader[eliminated..]);
        report.describe(&HilbertSeries::of_leaders(self.variables - eliminated, kept)?);
        report.certainty = certainty;
        report.measure(self.polynomials, &basis);
        Ok((basis, report))
    }

    fn inexact_basis(
        &self,
        order: Order<'_>,
        graded: Order<'_>,
    ) -> Result<(Vec<Polynomial<K>>, Certainty, Leaders), Error> {
        let decide = |order: Order<'_>| {
            let found = deciding::basis(self.polynomials, self.variables, order, Goal::AnyDimension, self.options)?;
            self.check_members(&found.0, order)?;
            Ok::<_, Error>(found)
        };
        let grevlex = decide(Order::Grevlex)?;
        let regular: Numerator = Numerator::of_regular(self.polynomials.iter().map(Polynomial::degree));
        if grevlex.1 < Certainty::Proved && Numerator::of_leaders(leaders(&grevlex.0)) != regular {
            return Err(Error::UnknownHilbertSeries);
        }
        let of_graded = if graded == Order::Grevlex { grevlex } else { decide(graded)? };
        let graded_leaders = leaders(&of_graded.0);
        let graded_certainty = of_graded.1;
        let (basis, certainty) = if order == graded { of_graded } else { decide(order)? };
        Ok((basis, certainty.min(graded_certainty), graded_leaders))
    }
}
