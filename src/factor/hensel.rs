//! Lifting a factorization modulo π.

use alloc::vec::Vec;

use super::chain::Chain;
use super::lifting::{EvenPolynomial, Inverse};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::poly::dense::{Polynomials, Truncated};
use crate::ring::TruncatedRing;
use crate::univariate::Univariate;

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
            .flat_map(|polynomial| polynomial.coefficients())
            .all(|term| term.residue().is_some());
        let degree = self.degree();
        let low = monic.degree();
        if !is_known || low > degree || (monic.coefficient(low) - K::one()).floor() <= 0 {
            return Err(Error::OutOfDomain);
        }
        let flat = |polynomial: &Self| {
            polynomial.coefficients().iter().map(|term| term.centre().at_scale(0)).collect::<Vec<_>>()
        };
        let ring = Truncated::<K::Ring>::RING;
        let whole = flat(self);
        let mut factor = flat(monic);
        factor[low] = K::Ring::unity();
        let start = ring.invert_modulo_uniformizer(&flat(cofactor), &factor);
        let is_product = (self - monic * cofactor).coefficients().iter().all(|term| term.floor() > 0);
        let (Some(numerator), true) = (start, is_product) else { return Err(Error::NotCoprimeFactorization) };

        let digits = self.coefficients().iter().map(K::ceiling).fold(K::capacity() as i32, i32::min);
        let whole = EvenPolynomial::<K> { coefficients: whole, digits };
        let inverse = Inverse { numerator, loss: 0, accuracy: 1 };
        let (lifted, _) = whole.lift(factor, Some(inverse), &Chain::ground()).ok_or(Error::NotCoprimeFactorization)?;
        let mut rest = ring.divide(whole.coefficients, &lifted.coefficients).0;
        rest.resize(degree - low + 1, K::Ring::ZERO);
        let rest: Vec<K> = rest.iter().map(|&term| K::from_parts(0, term, lifted.digits)).collect();
        Ok((Self::new(lifted.unscaled(0)), Self::new(rest)))
    }
}
