//! A system on its ladder: what every job climbs with.

use super::engine::{Rings, Runs, Setting, Task};
use super::{Climb, Engine, Ladder, Rung, Step};
use crate::adaptive::number::Number;
use crate::element::entry::significant_digits;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::poly::order::Order;

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(super) rings: Rings,
    pub(super) ladder: &'a Ladder,
    pub(super) equations: &'a Equations,
    pub(super) lessons: Option<&'a Lessons<'a>>,
    pub(super) options: Options<'a>,
}

impl Setting {
    pub(crate) fn run<J: Climb>(
        self,
        job: &J,
        equations: &Equations,
        options: Options<'_>,
    ) -> Result<J::Output<Number>, Error> {
        if !equations.nonzero.is_empty() && !J::IS_POINTWISE {
            let equations = equations.with_inverses();
            let mut output = self.run(job, &equations, options)?;
            J::hide(&mut output, equations.hidden);
            return Ok(output);
        }
        let (ladder, lessons) = (self.ladder(equations, false, options), lessons(equations, options));
        job.climb(Problem { rings: self.rings, ladder: &ladder, equations, lessons: lessons.as_ref(), options })
    }

    fn ladder(self, equations: &Equations, has_constants: bool, options: Options<'_>) -> Ladder {
        let all = self.rings.ladder(equations.notation, self.digits, self.is_exact, options.widest_bits);
        all.suited(has_constants, &|| equations.height())
    }
}

fn lessons<'a>(equations: &'a Equations, options: Options<'a>) -> Option<Lessons<'a>> {
    Lessons::of(equations, Order::Grevlex, Goal::Complete, options)
}

impl Problem<'_> {
    pub(super) fn setting(self) -> Setting {
        Setting { rings: self.rings, digits: self.ladder.digits, is_exact: self.ladder.is_widening }
    }

    /// Runs a step on a ring that has been entered.
    pub(super) fn attempt<S: Step>(self, rung: &Rung, step: &S) -> Result<S::Output<Number>, Error>
    where
        dyn Engine: Runs<S>,
    {
        let Self { equations, lessons, options, .. } = self;
        Runs::run(
            rung.engine,
            step,
            Task { setting: self.setting(), equations, lessons, options, digits: rung.digits, is_last: rung.is_last },
        )
    }

    /// Lends `work` other equations on the same ladder, with lessons of their own.
    pub(super) fn with_equations<T>(self, equations: &Equations, work: impl FnOnce(Problem<'_>) -> T) -> T {
        work(Problem { equations, lessons: lessons(equations, self.options).as_ref(), ..self })
    }

    /// Lends `work` a ladder that starts on the ring of constants, if the equations are series with no t.
    pub(super) fn with_constants<T>(self, work: impl FnOnce(Problem<'_>) -> T) -> T {
        if !(self.equations.notation.is_series() && self.equations.is_constant()) {
            return work(self);
        }
        work(Problem { ladder: &self.setting().ladder(self.equations, true, self.options), ..self })
    }

    /// The digits of the first ring that is worth a try for an elimination whose result needs N.
    ///
    /// Over a small residue field many pivots are no units, so a ring with few digits to spare would be tried in vain.
    /// That of one word is so quick that it is tried all the same.
    pub(super) fn ample_digits(self) -> u32 {
        const SMALL_FIELD: core::ops::Range<u64> = 2..16;
        let digits = self.ladder.digits;
        let is_lossy = SMALL_FIELD.contains(&self.equations.notation.kind().residues());
        if is_lossy && self.ladder.first(digits).bits() > u64::BITS { digits + digits / 3 } else { digits }
    }

    pub(super) fn digits_lost<'n>(self, numbers: impl Iterator<Item = &'n Number>) -> u32 {
        self.ladder.digits - numbers.map(significant_digits).fold(self.ladder.digits, u32::min)
    }

    /// What a report says of the ring.
    pub(super) fn working_bits(self, rung: &Rung) -> Option<u32> {
        self.ladder.is_widening.then_some(rung.bits())
    }
}

/// `None` for an error that only closes one way to the answer.
pub(super) fn unless_cancelled<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        result => Ok(result.ok()),
    }
}
