//! The irreducible factors of a polynomial in one variable, at one precision.

mod chain;
mod montes;
pub(crate) mod result;

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::groebner::Attempt;
use crate::modular::lessons::Lessons;
use crate::poly::dense::{Balls, Polynomials};
use crate::poly::polygon::{Valuation, root_valuations};
use crate::progress::{Monitor, Stage};
use crate::ring::residue::size;
use crate::solve::multiple::radical;
use crate::solve::spectrum::polynomial_of;
use crate::sort::in_order;
use crate::univariate::Univariate;
use montes::Flat;
use result::{ConjugateClass, Factor, Factorization};

impl<K: CdvrElement> Attempt<'_, K> {
    /// The factors of the only polynomial or, for any other system, of one whose roots stand for its solutions.
    pub(crate) fn factor(&self) -> Result<Factorization<K>, Error> {
        if size::<Residue<K>>() == 0 {
            return Err(Error::InfiniteResidueField);
        }
        if let (1, [polynomial]) = (self.variables, self.polynomials) {
            Limit::IdealDegree.check(polynomial.degree() as usize)?;
            return self.factor_polynomial(Univariate::try_from(polynomial)?.coefficients(), &|lessons| {
                lessons.distinct_roots()
            });
        }
        self.on_complete_quotient(|quotient, certainty| {
            if quotient.degree == 0 {
                return Ok(Factorization { factors: Vec::new(), certainty });
            }
            let polynomial = polynomial_of(&self.separating_form(quotient)?, quotient, self.options.monitor)?;
            let found = self.factor_polynomial(&polynomial, &|lessons| Ok(lessons.separation(&[])?.distinct))?;
            Ok(Factorization { certainty: certainty.min(found.certainty), ..found })
        })
    }

    /// Factors that the digits tell apart are simple. If they do not, exact input knows how many distinct roots it has.
    fn factor_polynomial(
        &self,
        polynomial: &[K],
        distinct: &dyn Fn(&Lessons<'_>) -> Result<usize, Error>,
    ) -> Result<Factorization<K>, Error> {
        let monitor = self.options.monitor;
        let (factors, certainty) = match (simple_factors(polynomial, monitor), self.lessons) {
            (Err(Error::Precision(question)), Some(lessons)) => {
                let count = Some(distinct(lessons)?).filter(|count| count + 1 < polynomial.len()).ok_or(question)?;
                if self.variables == 1 && self.polynomials.len() == 1 && lessons.has_wild_root()? {
                    return Err(Error::Inseparable);
                }
                let zeros = polynomial.iter().take_while(|own| own.is_exact_zero()).count();
                let [others, _] = radical(&polynomial[zeros..], count - zeros.min(1))?;
                let mut factors = simple_factors(&[&polynomial[..zeros], others.coefficients()].concat(), monitor)?;
                count_multiplicities(&mut factors, polynomial)?;
                (factors, Certainty::Modular)
            }
            (factors, _) => (factors?, Certainty::Proved),
        };
        let by_degree = |left: &Factor<K>, right: &Factor<K>| {
            left.class.degree().cmp(&right.class.degree()).then(left.class.cmp(&right.class))
        };
        Ok(Factorization { factors: in_order(&factors, by_degree).cloned().collect(), certainty })
    }
}

/// The factors of a polynomial that has no multiple root but, perhaps, the exact zero.
fn simple_factors<K: CdvrElement>(polynomial: &[K], monitor: Monitor<'_>) -> Result<Vec<Factor<K>>, Error> {
    let linear = |constant: K, multiplicity| Factor {
        coefficients: vec![constant, K::one()],
        class: ConjugateClass { residue_degree: 1, ramification_index: 1, multiplicity },
    };
    let zeros = polynomial.iter().take_while(|own| own.is_exact_zero()).count();
    let polynomial = &polynomial[zeros..];
    let mut factors: Vec<_> = (zeros > 0).then(|| linear(K::ZERO, zeros)).into_iter().collect();
    // One root may be too small to measure, if it is smaller than all the others.
    let has_blank_root = polynomial.len() > 1 && !polynomial[0].is_nonzero();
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
    let whole_part = |side: &(Valuation, usize)| {
        side.0.fraction().map_or(0, |(numerator, denominator)| numerator.div_euclid(denominator))
    };
    let mut right = polynomial.len() - 1;
    for alike in sides.chunk_by(|left, right| whole_part(left) == whole_part(right)) {
        let left = right - alike.iter().map(|side| side.1).sum::<usize>();
        factors.extend(factors_of_scale(polynomial, whole_part(&alike[0]), left, right, monitor)?);
        right = left;
    }
    Ok(factors)
}

/// The factors whose roots have valuations with this whole part, and belong to the terms from `left` to `right`.
fn factors_of_scale<K: CdvrElement>(
    polynomial: &[K],
    scale: i64,
    left: usize,
    right: usize,
    monitor: Monitor<'_>,
) -> Result<Vec<Factor<K>>, Error> {
    let places = |power: i64| (power * scale).clamp((-EXACT).into(), EXACT.into()) as i32;
    let content = polynomial[right].floor();
    let scaled: Vec<K> =
        polynomial.iter().zip(-(right as i64)..).map(|(own, power)| own.shifted(places(power) - content)).collect();
    let digits = scaled.iter().map(K::ceiling).fold(K::capacity() as i32, i32::min);
    let flat = Flat::<K> { coefficients: scaled.iter().map(|own| own.at_scale(0)).collect(), digits };
    let leaves = flat.leaves(left, right, monitor)?;
    let mut factors = Vec::new();
    for leaf in &leaves {
        monitor.report(Stage::Refinement, factors.len(), leaves.len())?;
        let degree = leaf.key.len() - 1;
        let mut coefficients: Vec<K> = if degree + 1 == polynomial.len() {
            let inverse = polynomial[degree].inv();
            polynomial.iter().map(|&own| own * inverse).collect()
        } else {
            let Flat { coefficients, digits } = flat.lift(leaf)?;
            coefficients
                .into_iter()
                .zip(0..)
                .map(|(own, power)| K::from_parts(0, own, digits).shifted(places(degree as i64 - power)))
                .collect()
        };
        coefficients[degree] = K::one();
        let class = ConjugateClass {
            residue_degree: leaf.chain.field.dimension,
            ramification_index: leaf.chain.ramification as usize,
            multiplicity: 1,
        };
        debug_assert_eq!(class.degree(), degree);
        factors.push(Factor { coefficients, class });
    }
    Ok(factors)
}

/// A factor divides the polynomial at most as often as the digits allow. If those bounds add up to its degree, all are met.
fn count_multiplicities<K: CdvrElement>(factors: &mut [Factor<K>], polynomial: &[K]) -> Result<(), Error> {
    for factor in factors.iter_mut() {
        let divide = |rest: &Vec<K>| {
            let (quotient, remainder) = Balls(PhantomData).divide(rest.clone(), &factor.coefficients);
            (!quotient.is_empty() && !remainder.iter().any(K::is_nonzero)).then_some(quotient)
        };
        factor.class.multiplicity = core::iter::successors(Some(polynomial.to_vec()), divide).count() - 1;
    }
    let degree: usize = factors.iter().map(|factor| factor.class.multiplicity * factor.class.degree()).sum();
    if degree + 1 == polynomial.len() { Ok(()) } else { Err(Undecided::Factors.into()) }
}
