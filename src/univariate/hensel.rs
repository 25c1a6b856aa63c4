//! Lifting a factorization modulo π.

use alloc::vec;
use alloc::vec::Vec;

use super::Univariate;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::poly::dense::{Polynomials, Truncated};
use crate::ring::TruncatedRing;

impl<K: CdvrElement> Univariate<K> {
    /// Hensel's lemma: the factors g·h of this integral polynomial that are `monic` and `cofactor` modulo π.
    ///
    /// g is monic, and h takes the rest of the degree. Both have the least absolute precision of the coefficients.
    ///
    /// # Errors
    /// [`Error::NotCoprimeFactorization`], and [`Error::OutOfDomain`] unless all three are integral and known
    /// modulo π, and `monic` is monic there and of no higher degree.
    pub fn lift_factors(&self, monic: &Self, cofactor: &Self) -> Result<(Self, Self), Error> {
        let is_known = [self, monic, cofactor]
            .iter()
            .flat_map(|polynomial| &polynomial.coefficients)
            .all(|term| term.residue().is_some());
        let (degree, low) = (self.degree(), monic.degree());
        if !is_known || low > degree || (monic.coefficient(low) - K::one()).floor() <= 0 {
            return Err(Error::OutOfDomain);
        }
        let flat = |polynomial: &Self| {
            polynomial.coefficients.iter().map(|term| term.centre().at_scale(0)).collect::<Vec<_>>()
        };
        let (ring, whole, mut factor) = (Truncated::<K::Ring>::RING, flat(self), flat(monic));
        factor[low] = K::Ring::unity();
        let start = ring.invert_modulo_uniformizer(&flat(cofactor), &factor);
        let is_product = (self - monic * cofactor).coefficients.iter().all(|term| term.floor() > 0);
        let mut inverse = start.filter(|_| is_product).ok_or(Error::NotCoprimeFactorization)?;
        // With f = g·h + r, Newton's step adds r/h modulo g to g. The inverse of h follows by an iteration of its own.
        let known = self.coefficients.iter().map(K::ceiling).fold(K::capacity() as i32, i32::min);
        let mut reached = 0;
        loop {
            let (mut rest, remainder) = ring.divide(whole.clone(), &factor);
            let digits = remainder.iter().map(|term| term.valuation() as i32).fold(known, i32::min);
            if digits <= reached || digits == known {
                rest.resize(degree - low + 1, K::Ring::ZERO);
                let balls =
                    |terms: &[K::Ring]| terms.iter().map(|&term| K::from_parts(0, term, digits)).collect::<Vec<_>>();
                return Ok((Self::new([balls(&factor[..low]), vec![K::one()]].concat()), Self::new(balls(&rest))));
            }
            let error = ring.difference(
                ring.product_modulo(&inverse, &ring.remainder(rest, &factor), &factor),
                &[K::Ring::unity()],
            );
            let correction = ring.product_modulo(&inverse, &error, &factor);
            inverse = ring.difference(inverse, &correction);
            let step = ring.product_modulo(&inverse, &remainder, &factor);
            (factor, reached) = (ring.sum(factor, &step), digits);
        }
    }
}
