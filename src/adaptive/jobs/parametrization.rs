//! The rational univariate representation. An attempt is enough when each coefficient has N digits, or is a small zero.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::Attempt;
use crate::solve::parametrization::Parametrization as Representation;

pub(crate) struct Parametrization;

impl Step for Parametrization {
    type Output<K: Value> = Representation<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Representation<K>, Error> {
        attempt.parametrization()
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(all: Representation<K>, image: impl Image<K, L>) -> Representation<L> {
        all.map(&image)
    }
}

impl Job for Parametrization {
    fn hide<K: Value>(all: &mut Representation<K>, hidden: usize) {
        all.hide(hidden);
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::collections::BTreeSet;
    use core::cell::LazyCell;

    use super::*;
    use crate::adaptive::jobs::Climb;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::number::Number;
    use crate::element::entry::significant_digits;

    /// A prime and its digits that fit the ring of one word.
    const NARROW_FIELD: (u64, u32) = ((1 << 28) - 57, 2);

    impl Climb for Parametrization {
        fn climb(&self, problem: Problem<'_>) -> Result<Representation<Number>, Error> {
            problem.with_constants(|problem| problem.on_ideal(climb, |all| &mut all.certainty))
        }
    }

    fn climb(problem: Problem<'_>) -> Result<Representation<Number>, Error> {
        let (ladder, zeros) = (problem.ladder, LazyCell::new(|| zeros(problem)));
        // A zero cannot be given significant digits, and needs only to be small enough.
        let is_settled = |place: usize, number: &Number| {
            number.is_blank_within(ladder.digits) && ladder.is_widening && zeros.contains(&place)
        };
        let mut all = ladder.climb(problem.ample_digits(), |rung| {
            let all = problem.attempt(rung, &Parametrization)?;
            let open = all.parts.iter().flatten().enumerate().filter(|&(place, number)| !is_settled(place, number));
            let lack = ladder.lack(open.map(|(_, number)| number));
            Ok((all, lack))
        })?;
        ladder.check_valuations(
            all.parts
                .iter()
                .flatten()
                .enumerate()
                .filter(|&(place, number)| !is_settled(place, number))
                .map(|(_, number)| number),
        )?;
        ladder.cut(all.parts.iter_mut().flatten());
        Ok(all)
    }

    /// The places of the coefficients that vanish over an unrelated prime too.
    fn zeros(problem: Problem<'_>) -> BTreeSet<usize> {
        let image = problem.over_prime(&Parametrization, NARROW_FIELD);
        let vanishes = |number: &Number| number.valuation().is_none() && significant_digits(number) >= NARROW_FIELD.1;
        let numbers = image.iter().flat_map(|image| image.parts.iter().flatten());
        numbers.enumerate().filter_map(|(place, number)| vanishes(number).then_some(place)).collect()
    }
}
