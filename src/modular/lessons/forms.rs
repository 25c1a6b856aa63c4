//! What the equations show by themselves, mostly with no basis: their top-degree forms, and their repeated factors.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Image, Lessons};
use crate::error::Error;
use crate::f4::Goal;
use crate::f4::hilbert::bezout_bound;
use crate::modular::field::Element;
use crate::poly::dense::Polynomials;
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;

impl Lessons<'_> {
    /// Whether the top-degree parts have a common zero with at most two nonzero coordinates. Sparse systems that
    /// Matrix-F5 does not apply to mostly show it so, for next to no work.
    pub(crate) fn has_plain_zero_at_infinity(&self) -> Result<bool, Error> {
        let Image { field, polynomials } = self.image()?;
        let variables = self.equations.variables;
        // The top terms in one or two variables: those, the polynomial, the last one's exponent and the coefficient.
        let mut terms = BTreeMap::<_, Vec<_>>::new();
        for (index, polynomial) in polynomials.iter().enumerate() {
            let top = polynomial.degree();
            for (monomial, coefficient) in polynomial.terms().filter(|term| degree(term.0) == top) {
                let mut used = (0..variables).filter(|&variable| monomial[variable] > 0);
                match [used.next(), used.next(), used.next()] {
                    [Some(first), second, None] => {
                        terms.entry((first, second)).or_default().push((index, monomial, coefficient))
                    }
                    [None, ..] => return Ok(false),
                    _ => {}
                }
            }
        }
        let has_zero = |(first, second): (usize, usize)| {
            // Each list is by increasing polynomials, so the forms are gathered one at a time, until two are coprime.
            let mut lists = [(first, None), (second, None), (first, Some(second))]
                .map(|key| terms.get(&key).map_or(&[][..], Vec::as_slice));
            let mut common = Vec::new();
            while common.len() != 1
                && let Some(index) = lists.iter().filter_map(|list| Some(list.first()?.0)).min()
            {
                let mut form = Vec::new();
                for list in &mut lists {
                    while let Some(&(_, monomial, coefficient)) = list.first().filter(|term| term.0 == index) {
                        let power = monomial[second] as usize;
                        form.resize(form.len().max(power + 1), Element::ZERO);
                        form[power] = coefficient;
                        *list = &list[1..];
                    }
                }
                common = field.gcd(common, field.trimmed(form));
            }
            common.len() != 1
        };
        let mut planes = (0..variables).flat_map(|second| (0..second).map(move |first| (first, second)));
        Ok((0..variables).any(|variable| !terms.contains_key(&(variable, None))) || planes.any(has_zero))
    }

    /// Whether Matrix-F5 applies, if F4 has run already. It does just when no solution is lost at infinity.
    pub(crate) fn is_regular(&self) -> Option<bool> {
        let degrees: Vec<u32> = self.equations.polynomials.iter().map(Polynomial::degree).collect();
        let degree = self.basis.get()?.degree;
        Some(degrees.len() == self.equations.variables && degree > 0 && degree == bezout_bound(&degrees))
    }

    /// Whether the top-degree parts of a square system have no common zero but the origin. If that holds modulo ℓ, it is proved.
    pub(crate) fn has_regular_top(&self) -> Result<bool, Error> {
        let top = |polynomial: &Polynomial<Element>| {
            let terms = polynomial.terms().filter(|term| degree(term.0) == polynomial.degree());
            let (monomials, coefficients): (Vec<_>, _) = terms.unzip();
            Polynomial::from_parts(self.equations.variables, monomials.concat(), coefficients)
        };
        let tops: Vec<_> = self.image()?.polynomials.iter().map(top).collect();
        match self.run_to(Goal::Complete, self.order, &tops) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            run => Ok(run.is_ok()),
        }
    }

    /// Whether an equation passes a quick test that any power does: on a random line, at most half its roots differ.
    #[cfg(feature = "working-rings")]
    pub(crate) fn may_be_power(&self, index: usize) -> Result<bool, Error> {
        use rand_core::SeedableRng;

        let Image { field, polynomials } = self.image()?;
        let polynomial = &polynomials[index];
        let Some(free) = polynomial.leader().iter().position(|&exponent| exponent > 0) else { return Ok(false) };
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(3);
        let point: Vec<_> = (0..self.equations.variables).map(|_| field.random_element(&mut rng)).collect();
        let mut restricted = alloc::vec![Element::ZERO; polynomial.degree() as usize + 1];
        for (monomial, mut value) in polynomial.terms() {
            for (variable, &exponent) in monomial.iter().enumerate().filter(|&(variable, _)| variable != free) {
                if exponent > 0 {
                    value = field.multiply(value, field.power(point[variable], exponent.into()));
                }
            }
            let term = &mut restricted[monomial[free] as usize];
            *term = field.add(*term, value);
        }
        let restricted = field.trimmed(restricted);
        Ok(restricted.len() <= 1 || 2 * field.distinct_roots(&restricted) < restricted.len())
    }
}
