//! All the solutions in the field. An attempt is enough when it tells them apart: Newton's method then gives the digits.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::Attempt;
use crate::solve::solution::Solutions;

pub(crate) struct Solve;

impl Step for Solve {
    type Output<K: Value> = Solutions<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solutions<K>, Error> {
        attempt.solve()
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(solutions: Solutions<K>, image: impl Image<K, L>) -> Solutions<L> {
        solutions.map(&image)
    }
}

impl Job for Solve {
    fn hide<K: Value>(solutions: &mut Solutions<K>, hidden: usize) {
        solutions.points.iter_mut().for_each(|point| drop(point.coordinates.drain(..hidden)));
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::newton::{make_blanks_zero, rational_solution};
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::search::TreeSearch;
    use crate::adaptive::jobs::wild::Split;
    use crate::adaptive::jobs::{Climb, definitions};
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;
    use crate::error::Limit;
    use crate::exact::scalar::Scalar;
    use crate::f4::hilbert::bezout_bound;
    use crate::modular::square_free::Part;
    use crate::options::Options;
    use crate::poly::monomial::degree;
    use crate::poly::owned::Polynomial;
    use crate::solve::solution::Solution;

    /// Hensel's lemma needs a digit to spare on each side of the one that isolates.
    pub(in crate::adaptive::jobs) const ISOLATING_DIGITS: u32 = 3;

    // The costs of the two methods, in operations on terms.
    /// A search rewrites every term for each pair of variables, in about so many boxes.
    const BOXES_IN_A_SEARCH: u64 = 20;
    /// The quotient takes δ³ products on the kernels, of which so many cost one such operation.
    const PRODUCTS_PER_OPERATION: u64 = 2;
    /// A search may fail, so it gets only one part in so many of what the quotient would cost.
    const SEARCH_STAKE: u64 = 4;
    /// A wider ring multiplies the cost of the quotient by the square of its width in units of so many bits.
    const BITS_OF_UNIT_COST: u32 = 128;

    impl Climb for Solve {
        fn climb(&self, problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
            if let Some(parts) =
                problem.lessons.filter(|_| problem.ladder.is_widening).and_then(|lessons| lessons.square_free_parts())
            {
                return by_parts(&parts, problem);
            }
            let climb = |problem: Problem<'_>| {
                problem.with_constants(|problem| problem.on_ideal(Self::climb_as_given, |all| &mut all.certainty))
            };
            definitions::solve(problem, &climb)?.map_or_else(|| climb(problem), Ok)
        }
    }

    impl Solve {
        pub(in crate::adaptive::jobs) fn climb_as_given(problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
            let (mut last_share, mut may_be_wild) = (u64::MAX, problem.equations.notation.characteristic > 0);
            let mut solutions = problem.ladder.climb(ISOLATING_DIGITS, |rung| {
                // The dearer the ring, the more a search is worth. One with little more work than the last would fail too.
                let share = search_share(problem, rung.bits()).filter(|&share| share <= last_share / SEARCH_STAKE);
                if let Some(share) = share {
                    last_share = share;
                    if let Some(solutions) = by_search(problem, share)? {
                        return Ok((solutions, Lack::Nothing));
                    }
                }
                let mut solutions = problem.attempt(rung, &Solve)?;
                solutions.working_bits = problem.working_bits(rung);
                prove_clusters(&mut solutions, problem)?;
                if !solutions.is_outside_exact()
                    && core::mem::take(&mut may_be_wild)
                    && let Some(split) = Split::of(problem)?
                    && let Some(exact) = unless_cancelled(split.solutions(problem))?
                {
                    return Ok((exact, Lack::Nothing));
                }
                let lack = problem.lift(&mut solutions.points, rung)?.max(Lack::unless(solutions.is_outside_exact()));
                Ok((solutions, lack))
            })?;
            problem.finish_points(&mut solutions.points)?;
            if problem.ladder.is_widening {
                solutions.digits_lost = problem.digits_lost(solutions.points.iter().flat_map(Solution::coordinates));
            }
            Ok(solutions)
        }
    }

    /// The roots of a polynomial, from those of its square-free parts. An inseparable part has none in the field.
    fn by_parts(parts: &[Part], problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
        let degree = problem.equations.polynomials[0].degree() as usize;
        let mut all = Solutions::new(Vec::new(), degree, Certainty::Modular);
        for part in parts.iter().filter(|part| part.stride == 1) {
            let roots = problem.with_equations(&part.equation, Solve::climb_as_given)?;
            let repeated = |root: Solution<Number>| Solution {
                count: root.count * part.multiplicity,
                is_certified: root.is_certified && part.multiplicity == 1,
                ..root
            };
            all.points.extend(roots.points.into_iter().map(repeated));
            all.digits_lost = all.digits_lost.max(roots.digits_lost);
            all.working_bits = all.working_bits.max(roots.working_bits);
        }
        Ok(all)
    }

    /// A cluster is one solution if its simplest point solves the equations, with a multiplicity that is its whole count.
    fn prove_clusters(solutions: &mut Solutions<Number>, problem: Problem<'_>) -> Result<(), Error> {
        let Some(lessons) = problem.lessons else { return Ok(()) };
        for cluster in solutions.points.iter_mut().filter(|point| point.is_cluster()) {
            let Some(point) = rational_solution(&cluster.coordinates, problem.equations) else { continue };
            if unless_cancelled(lessons.multiplicity_at(&point))? == Some(cluster.count) {
                make_blanks_zero(&mut cluster.coordinates);
                (cluster.is_single, solutions.certainty) = (true, solutions.certainty.min(Certainty::Modular));
            }
        }
        Ok(())
    }

    fn bezout_degree(problem: Problem<'_>) -> usize {
        bezout_bound(&problem.equations.polynomials.iter().map(Polynomial::degree).collect::<Vec<_>>())
    }

    /// The divisor of a search's limit on work that makes it cost less than the quotient on a ring of so many bits;
    /// `None` if even the search that one expects would cost more.
    fn search_share(problem: Problem<'_>, bits: u32) -> Option<u64> {
        let (equations, degree) = (problem.equations, bezout_degree(problem));
        let (variables, residues) = (equations.variables, equations.notation.kind().residues());
        let is_over_constants = equations.notation.is_series() && equations.is_constant();
        let is_square = equations.polynomials.len() == variables && variables > 1;
        if !problem.ladder.is_widening
            || is_over_constants
            || !is_square
            || residues == 0
            || Limit::IdealDegree.check(degree).is_err()
        {
            return None;
        }
        let nonlinear = equations.polynomials.iter().filter(|polynomial| polynomial.degree() > 1).count();
        let terms: usize = equations.polynomials.iter().map(|polynomial| polynomial.coefficients().len()).sum();
        let search = residues
            .saturating_pow(nonlinear as u32)
            .saturating_add(BOXES_IN_A_SEARCH * (terms * variables * variables) as u64);
        let quotient =
            (degree as u64).pow(3) / PRODUCTS_PER_OPERATION * u64::from(bits / BITS_OF_UNIT_COST).pow(2).max(1);
        (search < quotient).then(|| (Limit::SearchWork.maximum() as u64 / (quotient / SEARCH_STAKE).max(1)).max(1))
    }

    /// Whether no equation has a constant term, and one has no linear term either. No search closes the box of that point.
    fn is_plainly_singular_at_origin(polynomials: &[Polynomial<Scalar>]) -> bool {
        let mut orders = polynomials.iter().map(|polynomial| polynomial.monomials().map(degree).min());
        orders.clone().all(|order| order > Some(0)) && orders.any(|order| order > Some(1))
    }

    /// The solutions by a search, if that leaves no box open.
    ///
    /// It needs top-degree parts that are regular modulo ℓ. Then they are regular, and δ is Bézout's number.
    fn by_search(problem: Problem<'_>, share: u64) -> Result<Option<Solutions<Number>>, Error> {
        let (Some(lessons), options, degree) = (problem.lessons, problem.options, bezout_degree(problem)) else {
            return Ok(None);
        };
        // A budget that the caller has lowered refuses the same systems whichever way they would be solved.
        let is_over_budget = options.mebibytes < Options::new().mebibytes
            && options.check_quotient_memory(problem.equations.variables, degree, size_of::<u64>()).is_err();
        if is_over_budget
            || is_plainly_singular_at_origin(&problem.equations.polynomials)
            || lessons.has_plain_zero_at_infinity()?
            || !lessons.has_regular_top()?
        {
            return Ok(None);
        }
        let searched = TreeSearch { share }
            .climb_alone(Problem { options: options.with_any_valuation(), ..problem }, &|_| Ok(false));
        Ok(unless_cancelled(searched)?.filter(|(found, _)| found.open.is_empty()).map(|(found, bits)| Solutions {
            working_bits: Some(bits),
            ..Solutions::new(found.points, degree, Certainty::Proved)
        }))
    }
}

#[cfg(feature = "working-rings")]
pub(super) use on_ladder::ISOLATING_DIGITS;
