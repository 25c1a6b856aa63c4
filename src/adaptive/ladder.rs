//! The working rings from the narrowest up, and when to take the next.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crypto_bigint::{U64, U256, U512, U1024, Uint};

use super::engine::{Engine, On, Task};
use super::matrix::{Answer, MatrixTask};
use super::number::Number;
use crate::element::Ball;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::ring::working::{Scope, Working, digits_within};

/// A type that the algorithms are compiled for.
#[derive(Clone, Copy)]
pub(crate) struct Rung {
    pub(crate) engine: &'static dyn Engine,
    pub(crate) bits: u32,
    /// Gives a working ring its prime.
    pub(crate) scope: Option<fn(u64) -> Scope>,
}

macro_rules! rung {
    ($limbs:ty, $bits:literal) => {
        Rung {
            engine: &On::<Ball<Working<$limbs, $bits>>>(PhantomData),
            bits: $bits,
            scope: Some(Working::<$limbs, $bits>::scope),
        }
    };
}

/// A static, so that the algorithms are compiled here and not in each crate that calls them.
static WORKING_RINGS: [Rung; 5] = [
    rung!(U64, 57),
    rung!(U256, 256),
    rung!(U512, 512),
    rung!(U1024, 1024),
    rung!(Uint<{ 4608 / crypto_bigint::Word::BITS as usize }>, 4608),
];

/// The attempts that a job may make, to give so many digits.
pub(crate) struct Ladder {
    prime: u64,
    pub(super) digits: u32,
    pub(super) rungs: Vec<Rung>,
    /// Whether the input is exact, so that a wider ring gives more digits.
    pub(super) is_widening: bool,
}

impl Ladder {
    pub(crate) fn padic(prime: u64, digits: u32, is_exact: bool, widest_bits: u32) -> Self {
        let least = if is_exact { 1 } else { digits };
        let fitting = WORKING_RINGS.iter().filter(|rung| digits_within(prime, rung.bits) >= least).enumerate();
        let rungs = fitting.filter(|&(index, rung)| index == 0 || is_exact && rung.bits <= widest_bits);
        Self { prime, digits, rungs: rungs.map(|(_, rung)| *rung).collect(), is_widening: is_exact }
    }

    pub(crate) fn single(rung: Rung, prime: u64, digits: u32) -> Self {
        Self { prime, digits, rungs: vec![rung], is_widening: false }
    }

    pub(super) fn capacity(&self, rung: &Rung) -> u32 {
        if self.is_widening { digits_within(self.prime, rung.bits) } else { self.digits }
    }

    pub(super) fn enter<T>(&self, rung: &Rung, work: impl FnOnce() -> T) -> T {
        match rung.scope {
            Some(scope) => scope(self.prime).enter(work),
            None => work(),
        }
    }

    /// Makes attempts on rings of at least `least` digits, until one lacks none. Each says how many it lacks.
    ///
    /// The loss hardly depends on the width, so a short result says how wide to go.
    pub(super) fn climb<T>(
        &self,
        mut least: u32,
        mut attempt: impl FnMut(&Rung, bool) -> Result<(T, u32), Error>,
    ) -> Result<T, Error> {
        let mut best = Err(Undecided::Digits.into());
        for (index, rung) in self.rungs.iter().enumerate() {
            let is_last = index + 1 == self.rungs.len();
            if self.capacity(rung) < least && !is_last {
                continue;
            }
            match self.enter(rung, || attempt(rung, is_last)) {
                Ok((result, 0)) => return Ok(result),
                Ok((result, shortfall)) => (best, least) = (Ok(result), self.capacity(rung) + shortfall),
                Err(error @ Error::Precision(_)) => best = best.or(Err(error)),
                Err(error) => return Err(error),
            }
        }
        best
    }

    pub(super) fn task<'a>(
        &self,
        rung: &Rung,
        equations: &'a Equations,
        lessons: Option<&'a Lessons<'a>>,
        options: Options<'a>,
        is_last: bool,
    ) -> Task<'a> {
        Task { equations, lessons, options, digits: self.capacity(rung), is_last }
    }

    pub(super) fn shortfall<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> u32 {
        numbers.into_iter().map(|number| number.shortfall(self.digits)).max().unwrap_or(0)
    }

    pub(crate) fn matrix(&self, task: &MatrixTask<'_>) -> Result<Answer<Number>, Error> {
        let (least, is_judged_alone) = task.needs(self.digits);
        let mut answer = self.climb(least, |rung, _| {
            let answer = rung.engine.matrix(task, self.capacity(rung))?;
            let shortfall = match is_judged_alone {
                true => self.shortfall(answer.matrix.entries()),
                false => self.digits.saturating_sub(answer.transform_digits),
            };
            let shortfall = shortfall.max(answer.is_short.into());
            Ok((answer, shortfall))
        })?;
        answer.matrix.entries_mut().iter_mut().for_each(|number| number.cut(self.digits));
        Ok(answer)
    }
}

#[cfg(test)]
mod tests {
    use crate::prelude::*;

    #[test]
    fn each_working_ring_tells_apart_what_the_one_before_cannot() {
        fn check<K: CdvrElement>(prime: u64, gaps: [i32; 5]) {
            for (gap, bits) in gaps.into_iter().zip([57, 256, 512, 1024, 4608]) {
                let text = alloc::format!("(x - 1)*(x - 1 - {prime}^{gap}), 3*y - x");
                let solutions = text.parse::<System<K>>().unwrap().solve().unwrap();
                assert_eq!((solutions.points().len(), solutions.working_bits()), (2, Some(bits)));
                assert!(solutions.points().iter().all(|point| point.coordinates()[1] == K::from(3).inv()));
            }
        }
        check::<Qp<P2, U10>>(2, [12, 70, 180, 300, 1200]);
        check::<Qp<P7, U4>>(7, [5, 25, 60, 100, 400]);
    }
}
