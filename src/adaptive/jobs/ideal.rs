//! Normal forms, and bases in Tate algebras.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Job, Outline, Output, Step, SystemJob};
use crate::adaptive::form::{Any, Plain, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::groebner::members::NormalForm;
use crate::groebner::tate::Algebra;
use crate::groebner::tate::result::{Facts, TateBasis};
use crate::poly::owned::Polynomial;
use crate::system::System;
#[cfg(feature = "working-rings")]
use {
    super::{Number, Problem},
    crate::adaptive::ladder::Lack,
};

pub(crate) struct Tate<'a> {
    pub(crate) algebra: Algebra<'a>,
    pub(crate) is_integral: bool,
}

pub(crate) struct Reduce<'a> {
    pub(crate) asked: &'a [Polynomial<Scalar>],
    /// N, if the normal forms are those over O_K/π^N.
    pub(crate) modulus: Option<u32>,
}

impl Step for Tate<'_> {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Facts>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Output<Self, K>, Error> {
        if self.is_integral { attempt.integral_tate_basis(self.algebra) } else { attempt.tate_basis(self.algebra) }
    }
}

impl Job for Tate<'_> {
    /// An attempt is enough when each series has N digits.
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: Problem<'_>) -> Result<Output<Self, Number>, Error> {
        let digits = self.algebra.digits;
        let least = if self.is_integral { digits } else { problem.ample_digits() };
        let (mut basis, facts) = problem.ladder.climb(least, |rung| {
            let (basis, facts) = problem.attempt(rung, self)?;
            Ok(((basis, facts), Lack::digits(digits - facts.digits)))
        })?;
        problem.ladder.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
        Ok((basis, facts))
    }
}

impl SystemJob for Tate<'_> {
    type Answer<K: Value> = TateBasis<K>;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        if self.is_integral && system.has_inequations {
            return Err(Error::HasInequations);
        }
        let weights = self.algebra.weights;
        if weights.is_empty() || weights.len() == system.variables.len() { Ok(()) } else { Err(Error::InvalidOrder) }
    }

    fn answer<K: Value>(&self, (basis, facts): Output<Self, K>, variables: &[String]) -> Result<TateBasis<K>, Error> {
        Ok(TateBasis::new(System::inexact(variables.into(), basis), facts))
    }
}

impl Step for Reduce<'_> {
    type Input = Equations;
    type Output = Vec<NormalForm<Any>>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<NormalForm<K>>, Error> {
        match self.modulus {
            Some(digits) => attempt.integral_normal_forms(self.asked, digits),
            None => attempt.normal_forms(self.asked),
        }
    }
}

impl Job for Reduce<'_> {
    /// An attempt is enough when each coefficient of an exact normal form has N digits.
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: Problem<'_>) -> Result<Vec<NormalForm<Number>>, Error> {
        let ladder = problem.ladder;
        let mut forms = ladder.climb(ladder.digits, |rung| {
            let forms = problem.attempt(rung, self)?;
            let exact = forms.iter().filter(|form| form.is_exact);
            let lack = ladder.lack(exact.flat_map(|form| form.polynomial.coefficients()));
            Ok((forms, lack))
        })?;
        ladder.check_valuations(forms.iter().flat_map(|form| form.polynomial.coefficients()))?;
        ladder.cut(forms.iter_mut().flat_map(|form| form.polynomial.coefficients_mut()));
        Ok(forms)
    }
}

impl SystemJob for Reduce<'_> {
    type Answer<K: Value> = Vec<NormalForm<K>>;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        if self.modulus.is_some() && system.has_inequations { Err(Error::HasInequations) } else { Ok(()) }
    }

    fn answer<K: Value>(&self, forms: Vec<NormalForm<K>>, _: &[String]) -> Result<Vec<NormalForm<K>>, Error> {
        Ok(forms)
    }
}
