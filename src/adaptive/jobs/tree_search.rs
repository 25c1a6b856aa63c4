//! A search of residue discs that widens while boxes are open for lack of digits. Two jobs build on it.

use alloc::vec::Vec;

use super::Step;
use super::lifting::{ISOLATING_DIGITS, make_blanks_zero, rational_solution};
use super::problem::Problem;
use crate::adaptive::form::Any;
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::search::result::Search;
use crate::solve::solution::Solution;

pub(crate) struct TreeSearch {
    /// The limit on its work is divided by this.
    pub(super) share: u64,
}

#[derive(Clone)]
pub(super) struct Searched {
    pub(super) found: Search<Number>,
    /// The width of the ring that isolated the solutions.
    pub(super) bits: u32,
}

/// Says whether a search that has open boxes is as good as any.
pub(super) type IsEnough<'a> = &'a dyn Fn(&Search<Number>) -> Result<bool, Error>;

impl Step for TreeSearch {
    type Input = Equations;
    type Output = Search<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Search<K>, Error> {
        attempt.search(self.share)
    }
}

impl TreeSearch {
    pub(super) fn climb(&self, problem: Problem<'_>) -> Result<Searched, Error> {
        self.climb_until(problem, &|_| Ok(false))
    }

    pub(super) fn climb_until(&self, problem: Problem<'_>, is_enough: IsEnough<'_>) -> Result<Searched, Error> {
        let mut narrower = None;
        let mut searched = problem.ladder.climb(ISOLATING_DIGITS, |rung| {
            let mut found = problem.attempt(rung, self)?;
            // Work runs out sooner on a wider ring, so there is no use in going on.
            if found.is_cut_short
                && let Some(narrower) = narrower.take()
            {
                return Ok((narrower, Lack::Nothing));
            }
            prove_candidates(&mut found, problem.input);
            let mut lack = problem.lift(&mut found.points, rung)?;
            if found.is_cut_short {
                lack = Lack::Nothing;
            } else if !found.open.is_empty() && !is_enough(&found)? {
                lack = Lack::Unknown;
            }
            let searched = Searched { found, bits: rung.bits() };
            narrower = (lack != Lack::Nothing).then(|| searched.clone());
            Ok((searched, lack))
        })?;
        problem.finish_points(&mut searched.found.points)?;
        problem.ladder.cut(searched.found.open.iter_mut().flatten());
        Ok(searched)
    }
}

/// What exact arithmetic makes of a box that holds one solution at most.
enum Verdict {
    Solution,
    /// Its solution breaks an inequation.
    Excluded,
    Open,
}

fn verdict(balls: &[Number], equations: &Equations) -> Verdict {
    let Some(point) = rational_solution(balls, equations) else { return Verdict::Open };
    let mut verdict = Verdict::Solution;
    for polynomial in &equations.nonzero {
        match equations.vanishes_at(polynomial, &point) {
            Some(true) => return Verdict::Excluded,
            Some(false) => {}
            None => verdict = Verdict::Open,
        }
    }
    verdict
}

fn prove_candidates(found: &mut Search<Number>, equations: &Equations) {
    let candidates: Vec<_> = found.open.drain(..found.candidates).collect();
    found.candidates = 0;
    for mut balls in candidates {
        match verdict(&balls, equations) {
            Verdict::Solution => {
                make_blanks_zero(&mut balls);
                found.points.push(Solution::certified(balls));
            }
            Verdict::Excluded => {}
            Verdict::Open => {
                found.open.insert(found.candidates, balls);
                found.candidates += 1;
            }
        }
    }
}
