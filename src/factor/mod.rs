//! The irreducible factors of a polynomial in one variable, at one precision.

mod chain;
pub(crate) mod everywhere;
pub(crate) mod extension;
mod field_of_root;
mod hensel;
mod lifting;
mod montes;
pub(crate) mod result;
mod two_steps;

use alloc::vec;
use alloc::vec::Vec;

use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Limit, Undecided};
use crate::fglm::quotient::Quotient;
use crate::groebner::Attempt;
use crate::modular::lessons::Lessons;
use crate::poly::dense::{Balls, Polynomials};
use crate::poly::polygon::{Valuation, root_valuations};
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;
use crate::solve::multiple::{radical, zeros_apart};
use crate::solve::spectrum::{only, polynomial_of};
use crate::sort::in_order;
use crate::univariate::Univariate;

use lifting::{EvenPolynomial, Inverse};
use montes::Branch;
use result::{ConjugateClass, Factor, Factorization, Lifting};

impl<K: CdvrElement> Attempt<'_, K> {
    /// The factors of the only polynomial or, for any other system, of one whose roots stand for its solutions.
    pub(crate) fn factor(&self) -> Result<Factorization<K>, Error> {
        if let (1, [polynomial]) = (self.variables, self.polynomials) {
            Limit::IdealDegree.check(polynomial.degree() as usize)?;
            return self.factor_polynomial(Univariate::try_from(polynomial)?.coefficients(), &|lessons| {
                lessons.distinct_roots()
            });
        }
        self.on_complete_quotient(|quotient, certainty| self.factor_form(quotient, certainty))
    }

    /// The factors of the polynomial of the separating form.
    fn factor_form(&self, quotient: &Quotient<'_, K>, certainty: Certainty) -> Result<Factorization<K>, Error> {
        if quotient.degree == 0 {
            return Ok(Factorization { factors: Vec::new(), multiplicities: Certainty::Proved, exclusions: certainty });
        }
        let form = self.separating_form(quotient)?;
        let mut polynomial = polynomial_of(&form, quotient, self.options.monitor)?;
        let mut zeros = 0;
        if let Some(lessons) = self.lessons
            && !polynomial[0].is_nonzero()
        {
            let last = self.variables - 1;
            zeros = if form == only(last, self.variables) { lessons.zeros(last) } else { lessons.origin() }?;
            polynomial[..zeros].fill(K::ZERO);
        }
        let found = self.factor_polynomial(&polynomial, &|lessons| Ok(lessons.separation(&[])?.distinct))?;
        let multiplicities = if zeros > 0 { Certainty::Modular } else { found.multiplicities };
        Ok(Factorization { exclusions: certainty, multiplicities, ..found })
    }

    /// Gives more digits to the factors that a narrower attempt has found. One that cannot have them stays as it is.
    #[cfg(feature = "working-rings")]
    pub(crate) fn lift_factors(&self, factors: &mut [Factor<K>]) -> Result<(), Error> {
        let whole = Univariate::try_from(&self.polynomials[0])?;
        let zeros = whole.coefficients().iter().take_while(|term| term.is_exact_zero()).count();
        let (polynomial, mut others, mut last) = (&whole.coefficients()[zeros..], Vec::new(), None);
        let total = factors.len();
        for (done, factor) in factors.iter_mut().enumerate() {
            self.options.monitor.report(Stage::Refinement, done, total)?;
            match factor.lifting.take() {
                Some(Lifting { scale, inverse: Some(inverse) }) => {
                    let (rough, inverse) =
                        (EvenPolynomial::of(&factor.coefficients, scale), inverse.map(|ball| ball.at_scale(0)));
                    if let Some((fine, inverse)) = EvenPolynomial::of(polynomial, scale).lift(
                        rough.coefficients.clone(),
                        Some(inverse),
                        &chain::Chain::ground(),
                    ) && fine.digits >= rough.digits
                        && rough.holds(&fine)
                    {
                        *factor = Factor::lifted(factor.class, scale, &fine, inverse);
                    }
                    others.push(factor.clone());
                }
                Some(Lifting { scale, inverse: None }) => last = Some((factor, scale)),
                None => {}
            }
        }
        if let Some((factor, scale)) = last {
            *factor = Factor::quotient(factor.class, scale, polynomial, &others);
        }
        Ok(())
    }

    /// Factors that the digits tell apart are simple. If they do not, exact input knows how many distinct roots it has.
    fn factor_polynomial(
        &self,
        polynomial: &[K],
        distinct: &dyn Fn(&Lessons<'_>) -> Result<usize, Error>,
    ) -> Result<Factorization<K>, Error> {
        let monitor = self.options.monitor;
        let (mut factors, certainty) = match (simple_factors(polynomial, self.lessons.is_some(), monitor), self.lessons)
        {
            (Err(Error::Precision(question)), Some(lessons)) => {
                let count = Some(distinct(lessons)?).filter(|count| count + 1 < polynomial.len()).ok_or(question)?;
                if self.variables == 1 && self.polynomials.len() == 1 && lessons.has_wild_root()? {
                    return Err(Error::Inseparable);
                }
                let zeros = zeros_apart(polynomial);
                let [others, _] = radical(&polynomial[zeros..], count - zeros.min(1), false)?;
                let mut factors =
                    simple_factors(&[&polynomial[..zeros], others.coefficients()].concat(), true, monitor)?;
                count_multiplicities(&mut factors, polynomial)?;
                (factors, Certainty::Modular)
            }
            (factors, _) => (factors?, Certainty::Proved),
        };
        let is_liftable =
            !self.is_last && certainty == Certainty::Proved && (self.variables, self.polynomials.len()) == (1, 1);
        factors.iter_mut().filter(|_| !is_liftable).for_each(|factor| factor.lifting = None);
        let by_degree = |left: &Factor<K>, right: &Factor<K>| {
            left.class.degree().cmp(&right.class.degree()).then(left.class.cmp(&right.class))
        };
        let factors = in_order(&factors, by_degree).cloned().collect();
        Ok(Factorization { factors, multiplicities: certainty, exclusions: Certainty::Proved })
    }
}

/// The factors of a polynomial that has no multiple root but, perhaps, the exact zero.
fn simple_factors<K: CdvrElement>(
    polynomial: &[K],
    is_exact: bool,
    monitor: Monitor<'_>,
) -> Result<Vec<Factor<K>>, Error> {
    let linear = |constant: K, multiplicity| Factor {
        coefficients: vec![constant, K::one()],
        class: ConjugateClass { residue_degree: 1, ramification_index: 1, multiplicity },
        lifting: None,
    };
    let zeros = polynomial.iter().take_while(|term| term.is_exact_zero()).count();
    let polynomial = &polynomial[zeros..];
    let mut factors: Vec<_> = (zeros > 0).then(|| linear(K::ZERO, zeros)).into_iter().collect();
    // One root may be too small to measure, if it is smaller than all the others.
    let has_blank_root = polynomial.len() > 1 && !polynomial[0].is_nonzero();
    if has_blank_root && zeros > 0 {
        return Err(Undecided::Factors.into());
    }
    let sides = root_valuations(&polynomial[usize::from(has_blank_root)..])?;
    if has_blank_root {
        let size = polynomial[0].floor() - polynomial[1].valuation().ok_or(Undecided::Factors)?;
        sides
            .last()
            .is_none_or(|side| side.0 < Valuation::new(size.into(), 1))
            .then_some(())
            .ok_or(Undecided::Factors)?;
        factors.push(linear(K::big_o(size), 1));
    }
    // A root of valuation −1/n would be scaled to 1 − 1/n, which takes n times the digits. Its inverse needs no scaling.
    let large = sides.iter().take_while(|side| side.0 < Valuation::new(0, 1)).count();
    let is_fractional = |side: &(Valuation, usize)| side.0.fraction().is_some_and(|(_, denominator)| denominator > 2);
    let reversed = if is_exact && !has_blank_root && sides[..large].iter().any(is_fractional) { large } else { 0 };
    let (large, small) = sides.split_at(reversed);
    let count: usize = large.iter().map(|side| side.1).sum();
    if count > 0 {
        let mirror: Vec<K> = polynomial.iter().rev().copied().collect();
        let inverses: Vec<_> =
            large.iter().rev().map(|&(value, count)| (Valuation::new(0, 1).plus(-1, value), count)).collect();
        factors
            .extend(factors_of_sides(&mirror, &inverses, count, is_exact, monitor)?.into_iter().map(Factor::reversed));
    }
    factors.extend(factors_of_sides(polynomial, small, polynomial.len() - 1 - count, is_exact, monitor)?);
    Ok(factors)
}

/// The factors that belong to these sides of the Newton polygon, of which the first ends at the term `right`.
fn factors_of_sides<K: CdvrElement>(
    polynomial: &[K],
    sides: &[(Valuation, usize)],
    mut right: usize,
    is_exact: bool,
    monitor: Monitor<'_>,
) -> Result<Vec<Factor<K>>, Error> {
    let whole_part = |side: &(Valuation, usize)| {
        side.0.fraction().map_or(0, |(numerator, denominator)| numerator.div_euclid(denominator))
    };
    let mut factors = Vec::new();
    for alike in sides.chunk_by(|left, right| whole_part(left) == whole_part(right)) {
        let left = right - alike.iter().map(|side| side.1).sum::<usize>();
        factors.extend(factors_of_scale(polynomial, whole_part(&alike[0]), [left, right], is_exact, monitor)?);
        right = left;
    }
    Ok(factors)
}

/// The factors whose roots have valuations with this whole part, and belong to the terms from `left` to `right`.
fn factors_of_scale<K: CdvrElement>(
    polynomial: &[K],
    scale: i64,
    [left, right]: [usize; 2],
    is_exact: bool,
    monitor: Monitor<'_>,
) -> Result<Vec<Factor<K>>, Error> {
    let flat = EvenPolynomial::of(polynomial, scale);
    let mut leaves = flat.leaves(left, right, monitor)?;
    let class = |leaf: &Branch<K::Ring>| {
        let (residue_degree, ramification_index) = (leaf.chain.field.dimension, leaf.chain.ramification as usize);
        debug_assert_eq!(residue_degree * ramification_index + 1, leaf.key.len(), "a leaf's key has the degree e·f");
        ConjugateClass { residue_degree, ramification_index, multiplicity: 1 }
    };
    // Where these are all the factors, the largest is what the others leave.
    let largest = (0..leaves.len()).max_by_key(|&index| leaves[index].key.len());
    let last = largest.filter(|_| right - left + 1 == polynomial.len()).map(|index| leaves.remove(index));
    let lifted = |leaf: &Branch<K::Ring>| {
        flat.factor_of(leaf).map(|(factor, inverse)| Factor::lifted(class(leaf), scale, &factor, inverse))
    };
    let mut factors = Vec::new();
    for leaf in &leaves {
        monitor.report(Stage::Refinement, factors.len(), leaves.len())?;
        factors.push(lifted(leaf)?);
    }
    if let Some(leaf) = last {
        let quotient = Factor::quotient(class(&leaf), scale, polynomial, &factors);
        // It has then lost all that any other has, which only exact input can make up for.
        let has_lost =
            |factor: &Factor<K>| factor.lifting.iter().flat_map(|step| &step.inverse).any(|step| step.loss > 0);
        let lifted_too = (!is_exact && factors.iter().any(has_lost)).then(|| lifted(&leaf).ok()).flatten();
        factors.push(lifted_too.unwrap_or(quotient));
    }
    Ok(factors)
}

impl<K: CdvrElement> Factor<K> {
    fn lifted(class: ConjugateClass, scale: i64, factor: &EvenPolynomial<K>, inverse: Inverse<K::Ring>) -> Self {
        let inverse = Some(inverse.map(|&value| K::from_parts(0, value, K::capacity() as i32)));
        Self { coefficients: factor.unscaled(scale), class, lifting: Some(Lifting { scale, inverse }) }
    }

    /// The factor whose roots are the inverses of these.
    fn reversed(self) -> Self {
        let inverse = self.coefficients[0].inv();
        let lower = self.coefficients[1..].iter().rev().map(|&coefficient| coefficient * inverse);
        Self { coefficients: lower.chain([K::one()]).collect(), class: self.class, lifting: None }
    }

    /// The monic quotient of a polynomial by all its other factors, whose roots have the same scale.
    fn quotient(class: ConjugateClass, scale: i64, polynomial: &[K], others: &[Self]) -> Self {
        let (ring, mut rest) = (EvenPolynomial::<K>::RING, EvenPolynomial::of(polynomial, scale));
        // The terms below the others' degree reach only the remainders.
        rest.coefficients.drain(..others.iter().map(|other| other.coefficients.len() - 1).sum::<usize>());
        for other in others.iter().map(|other| EvenPolynomial::of(&other.coefficients, scale)) {
            let raised = [vec![K::Ring::ZERO; other.coefficients.len() - 1], rest.coefficients].concat();
            rest.coefficients = ring.divide(raised, &other.coefficients).0;
            rest.digits = rest.digits.min(other.digits);
        }
        let coefficients = if others.is_empty() {
            // Each coefficient keeps its own precision.
            let (leading, lower) = polynomial.split_last().expect("a polynomial with a factor has terms");
            let inverse = leading.inv();
            lower.iter().map(|&term| term * inverse).chain([K::one()]).collect()
        } else {
            EvenPolynomial { coefficients: ring.monic(rest.coefficients), digits: rest.digits }.unscaled(scale)
        };
        Self { coefficients, class, lifting: Some(Lifting { scale, inverse: None }) }
    }
}

/// A factor divides the polynomial at most as often as the digits allow. If those bounds add up to its degree, all are met.
fn count_multiplicities<K: CdvrElement>(factors: &mut [Factor<K>], polynomial: &[K]) -> Result<(), Error> {
    for factor in factors.iter_mut() {
        let divide = |rest: &Vec<K>| {
            let (quotient, remainder) = Balls::RING.divide(rest.clone(), &factor.coefficients);
            (!quotient.is_empty() && !remainder.iter().any(K::is_nonzero)).then_some(quotient)
        };
        factor.class.multiplicity = core::iter::successors(Some(polynomial.to_vec()), divide).count() - 1;
    }
    let degree: usize = factors.iter().map(|factor| factor.class.multiplicity * factor.class.degree()).sum();
    if degree + 1 == polynomial.len() { Ok(()) } else { Err(Undecided::Factors.into()) }
}
