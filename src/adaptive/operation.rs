//! Arithmetic on [`Number`]s, as an engine does it.

use alloc::vec;
use alloc::vec::Vec;

use super::number::Number;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::exact::scalar::Scalar;
use crate::ring::{TruncatedRing, Uniformizer};
use crate::univariate::Univariate;

#[derive(Clone, Copy)]
pub(crate) enum Operation<'a> {
    Round(&'a [Scalar]),
    Add([&'a Number; 2]),
    Subtract([&'a Number; 2]),
    Multiply([&'a Number; 2]),
    Power(&'a Number, i32),
    Root(&'a Number, u32),
    Log(&'a Number),
    Exp(&'a Number),
    Teichmuller(&'a Number),
    /// Of two polynomials.
    Product([&'a [Number]; 2]),
    /// It gives the remainder, filled up with zeros to the divisor's degree, and then the quotient.
    Division([&'a [Number]; 2]),
}

impl Operation<'_> {
    pub(crate) fn run<K: CdvrElement>(self, round: &dyn Fn(&Scalar) -> K) -> Result<Vec<K>, Error> {
        let polynomial = |numbers: &[Number]| Univariate::new(numbers.iter().map(Number::ball).collect::<Vec<K>>());
        let padic = |number: &Number| match K::Ring::uniformizer_kind() {
            Uniformizer::Prime(_) | Uniformizer::Eisenstein { .. } => Ok(number.ball::<K>().ball()),
            _ => Err(Error::OutOfDomain),
        };
        Ok(vec![match self {
            Self::Add([left, right]) => left.ball::<K>() + right.ball(),
            Self::Subtract([left, right]) => left.ball::<K>() - right.ball(),
            Self::Multiply([left, right]) => left.ball::<K>() * right.ball(),
            Self::Power(base, exponent) => base.ball::<K>().pow(exponent),
            Self::Root(radicand, degree) => radicand.ball::<K>().nth_root(degree)?,
            Self::Log(number) => padic(number)?.padic_log()?.into(),
            Self::Exp(number) => padic(number)?.padic_exp()?.into(),
            Self::Teichmuller(number) => padic(number)?.padic_teichmuller().ok_or(Undecided::Domain)?.into(),
            Self::Round(scalars) => return Ok(scalars.iter().map(round).collect()),
            Self::Product([left, right]) => return Ok((polynomial(left) * polynomial(right)).coefficients().into()),
            Self::Division([dividend, divisor]) => {
                let (quotient, remainder) = polynomial(dividend).div_rem(&polynomial(divisor))?;
                let low = (0..divisor.len() - 1).map(|power| remainder.coefficient(power));
                return Ok(low.chain(quotient.coefficients().iter().copied()).collect());
            }
        }])
    }
}
