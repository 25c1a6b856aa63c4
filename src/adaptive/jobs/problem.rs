//! An input on its ladder: what every job climbs with.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::engine::{Rings, Runs, Setting};
use super::{Engine, Job, Ladder, Output, Rung, Step, SystemJob};
use crate::adaptive::form::{Any, Plain};
use crate::adaptive::input::{Input, Task};
use crate::adaptive::number::{Home, Number};
use crate::element::entry::significant_digits;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::fglm::report::Report;
use crate::groebner::Computed;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::poly::owned::Polynomial;

pub(crate) struct Problem<'a, I = Equations, L = Lessons<'a>> {
    pub(super) rings: Rings,
    pub(super) ladder: &'a Ladder,
    pub(super) input: &'a I,
    pub(super) lessons: Option<&'a L>,
    pub(super) options: Options<'a>,
    /// The field that the caller has asked in.
    pub(super) home: &'a Home,
}

impl<I, L> Clone for Problem<'_, I, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I, L> Copy for Problem<'_, I, L> {}

impl Setting {
    /// The one way from a lowered input to the result of a job.
    pub(crate) fn run<J: Job>(
        self,
        job: &J,
        input: &J::Input,
        options: Options<'_>,
    ) -> Result<Output<J, Number>, Error> {
        let ladder = self.ladder(input, input.suits_constants(), options);
        let lessons = input.lessons(options);
        let home: Home = Arc::new(self);
        job.climb(Problem {
            rings: self.rings,
            ladder: &ladder,
            input,
            lessons: lessons.as_ref(),
            options,
            home: &home,
        })
    }

    /// As [`run`](Self::run), with a further variable for each inequation that the job does not take.
    pub(crate) fn run_on_system<J: SystemJob>(
        self,
        job: &J,
        equations: &Equations,
        options: Options<'_>,
    ) -> Result<Output<J, Number>, Error> {
        if equations.nonzero.is_empty() || J::TAKES_INEQUATIONS {
            return self.run(job, equations, options);
        }
        let extended = equations.with_inverses();
        let mut output = self.run(job, &extended, options)?;
        J::hide(&mut output, extended.hidden);
        Ok(output)
    }

    pub(super) fn ladder(self, input: &impl Input, has_constants: bool, options: Options<'_>) -> Arc<Ladder> {
        let all = self.rings.ladder(input.notation(), self.digits, self.is_exact, options.widest_bits);
        if self.is_exact { Arc::new(all.suited(has_constants, &|| input.height())) } else { all }
    }
}

impl<'a, I: Input<Lessons<'a> = L>, L> Problem<'a, I, L> {
    /// The digits that give so many numbers N each. One that π divides has fewer, and among q^s one is expected to lack s.
    pub(super) fn digits_for(self, count: u64) -> u32 {
        self.ladder.digits + count.checked_ilog(self.input.notation().kind().residues()).unwrap_or(0)
    }

    /// Runs a step on a ring that has been entered.
    pub(super) fn attempt<S: Step<Input = I>>(self, rung: &Rung, step: &S) -> Result<Output<S, Number>, Error>
    where
        dyn Engine: Runs<S>,
    {
        let Self { input, lessons, options, .. } = self;
        let task = Task { input, lessons, options, digits: rung.digits, is_last: rung.is_last };
        Runs::run(rung.engine, step, task, self.home)
    }

    /// Climbs with a step until each of the `numbers` of its result has N digits, and cuts them to that.
    pub(super) fn climb_to_digits<S: Step<Input = I>>(
        self,
        step: &S,
        numbers: fn(&mut Output<S, Number>) -> &mut [Number],
    ) -> Result<Output<S, Number>, Error>
    where
        dyn Engine: Runs<S>,
    {
        let mut output = self.ladder.climb(self.ladder.digits, |rung| {
            let mut output = self.attempt(rung, step)?;
            self.ladder.check_valuations(&*numbers(&mut output))?;
            let lack = self.ladder.lack(&*numbers(&mut output));
            Ok((output, lack))
        })?;
        self.ladder.cut(numbers(&mut output));
        Ok(output)
    }

    /// Enters a ring, and runs a step there.
    pub(super) fn attempt_on<S: Step<Input = I>>(self, rung: &Rung, step: &S) -> Result<Output<S, Number>, Error>
    where
        dyn Engine: Runs<S>,
    {
        rung.enter(|| self.attempt(rung, step))
    }
}

impl<I, L> Problem<'_, I, L> {
    pub(super) fn setting(self) -> Setting {
        Setting { rings: self.rings, digits: self.ladder.digits, is_exact: self.ladder.is_widening }
    }

    /// For a step that needs no lessons, which a wide ring would have to learn again.
    pub(super) fn without_lessons(self) -> Self {
        Self { lessons: None, ..self }
    }

    pub(super) fn digits_lost<'n>(self, numbers: impl Iterator<Item = &'n Number>) -> u32 {
        self.ladder.digits - numbers.map(significant_digits).fold(self.ladder.digits, u32::min)
    }

    /// What a report says of the ring.
    pub(super) fn working_bits(self, rung: &Rung) -> Option<u32> {
        self.ladder.is_widening.then_some(rung.bits())
    }
}

impl<'a> Problem<'a> {
    /// The lessons, if wider rings can make use of them.
    pub(super) fn exact_lessons(self) -> Option<&'a Lessons<'a>> {
        if self.ladder.is_widening { self.lessons } else { None }
    }

    /// Lends `work` other equations on the same ladder, with lessons of their own.
    pub(super) fn with_equations<T>(self, equations: &Equations, work: impl FnOnce(Problem<'_>) -> T) -> T {
        let lessons = equations.lessons(self.options);
        work(Problem { input: equations, lessons: lessons.as_ref(), ..self })
    }

    /// The digits of the first ring that is worth a try for an elimination whose result needs N.
    ///
    /// Over a small residue field many pivots are no units, so a ring with few digits to spare would be tried in vain.
    /// That of one word is so quick that it is tried all the same.
    pub(super) fn ample_digits(self) -> u32 {
        const SMALL_FIELD: core::ops::Range<u64> = 2..16;
        let digits = self.ladder.digits;
        let is_lossy = SMALL_FIELD.contains(&self.input.notation.kind().residues());
        if is_lossy && self.ladder.first(digits).bits() > u64::BITS { digits + digits / 3 } else { digits }
    }
}

/// `None` for an error that only closes one way to the answer.
pub(super) fn unless_cancelled<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        result => Ok(result.ok()),
    }
}

impl Problem<'_> {
    /// Climbs with a step that gives a basis until each coefficient has N digits, and completes the report.
    pub(super) fn climb_to_basis<S>(self, step: &S) -> Result<Computed<Number>, Error>
    where
        S: Step<Input = Equations, Output = (Vec<Polynomial<Any>>, Plain<Report>)>,
        dyn Engine: Runs<S>,
    {
        self.climb_to_basis_from(self.ample_digits(), step)
    }

    /// The same from a ring of at least so many digits.
    pub(super) fn climb_to_basis_from<S>(self, least: u32, step: &S) -> Result<Computed<Number>, Error>
    where
        S: Step<Input = Equations, Output = (Vec<Polynomial<Any>>, Plain<Report>)>,
        dyn Engine: Runs<S>,
    {
        let ladder = self.ladder;
        let (mut basis, mut report) = ladder.climb(least, |rung| {
            let (basis, mut report) = self.attempt(rung, step)?;
            report.working_bits = self.working_bits(rung);
            let lack = ladder.lack(basis.iter().flat_map(Polynomial::coefficients));
            Ok(((basis, report), lack))
        })?;
        ladder.check_valuations(basis.iter().flat_map(Polynomial::coefficients))?;
        ladder.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
        let lost_before = report.digits_lost;
        report.measure(&[], &basis);
        report.start_precision = report.start_precision.min(ladder.digits as i32);
        let coefficients = basis.iter().flat_map(Polynomial::coefficients);
        report.digits_lost = if ladder.is_widening { self.digits_lost(coefficients) } else { lost_before };
        Ok((basis, report))
    }
}
