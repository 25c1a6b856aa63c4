//! Factors are told apart on the narrowest ring that can, and lifted through the wider ones.

use super::engine::Task;
use super::job::SystemJob;
use super::ladder::{Input, Ladder};
use super::number::Number;
use crate::element::entry::Entry;
use crate::error::Error;
use crate::factor::result::{Factor, Factorization};

impl Ladder {
    pub(super) fn factor(&self, input: Input<'_>) -> Result<Factorization<Number>, Error> {
        let mut found = self.climb(1, |first, is_last| {
            let mut found: Factorization<Number> = self.attempt(first, input, SystemJob::Factor, is_last)?;
            let mut reached = self.capacity(first);
            for rung in self.rungs.iter().filter(|rung| rung.index > first.index) {
                let lacking = self.lacking(&found.factors);
                if lacking == 0 || found.factors.iter().all(|factor| factor.lifting.is_none()) {
                    break;
                }
                reached = self.capacity(rung).min(reached + lacking);
                let task = Task { digits: reached, ..self.task(rung, input.equations, None, input.options, true) };
                found.factors = rung.enter(|| rung.engine.lift_factors(task, &found.factors))?;
            }
            let lacking = self.lacking(&found.factors);
            Ok((found, lacking))
        })?;
        for factor in &mut found.factors {
            let wanted = self.wanted(factor);
            for (number, precision) in factor.coefficients.iter_mut().zip(wanted).filter(|term| !term.0.is_zero()) {
                number.cut(self.digits);
                if self.is_widening {
                    number.cut_at(precision);
                }
            }
            factor.lifting = None;
        }
        Ok(found)
    }

    /// The precision of each coefficient that is N digits past the factor's Newton polygon.
    fn wanted(&self, factor: &Factor<Number>) -> impl Iterator<Item = i32> + use<> {
        let (degree, height) = (factor.coefficients.len() as i64 - 1, factor.coefficients[0].size_and_digits().0);
        let digits = self.digits as i32;
        (0..=degree).rev().map(move |depth| digits - (-depth * i64::from(height)).div_euclid(degree) as i32)
    }

    fn lacking(&self, factors: &[Factor<Number>]) -> u32 {
        let terms = factors.iter().flat_map(|factor| factor.coefficients.iter().zip(self.wanted(factor)));
        let lacking = terms.filter_map(|(number, wanted)| Some(wanted - number.absolute_precision()?));
        lacking.fold(0, i32::max) as u32
    }
}
