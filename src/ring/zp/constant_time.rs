//! The operations of `Zp` that keep their operands secret.

use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

use super::{Modulo, Zp};
use crate::kernel::{Constant, Limbs};
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;

impl<P: Prime, N: Precision<P>> Zp<P, N> {
    /// The inverse, which exists unless p divides the value, in constant time.
    pub fn invert(&self) -> CtOption<Self> {
        let (inverse, exists) = self.integer().invert(Self::MODULUS);
        CtOption::new(Self::wrap(Self::MODULO.form(&inverse)), exists)
    }
}

impl<P: Prime, N: Precision<P>> ConstantTimeEq for Zp<P, N> {
    fn ct_eq(&self, other: &Self) -> Choice {
        self.0.ct_eq(&other.0)
    }
}

impl<P: Prime, N: Precision<P>> ConditionallySelectable for Zp<P, N> {
    fn conditional_select(first: &Self, second: &Self, choice: Choice) -> Self {
        Self::wrap(N::Limbs::conditional_select(&first.0, &second.0, choice))
    }
}
