//! Multiplying by any variable with only a small part of the border.
//!
//! The staircase falls into chains m, m·z, m·z², … for the last variable z. If z's matrix T is known,
//! then x·Σ z^e·v_e = Σ T^e·(x·v_e) by Horner's rule, and x·v_e needs only the border that is free of z.

use super::quotient::{Multiplication, Quotient};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::linalg::rows::{Row, Rows};
use crate::poly::staircase::{Staircase, Successor};
use crate::progress::{Monitor, Stage};

pub(super) struct Chains<'w> {
    /// With none, the whole border is there, and each monomial is a chain by itself.
    staircase: Option<Staircase<'w>>,
    longest: usize,
}

impl<'w> Chains<'w> {
    /// Computes the rows of the border that [`apply`](Self::apply) needs. `scratch` has two rows.
    pub(super) fn prepare<K: CdvrElement>(
        quotient: &mut Quotient<'w, K>,
        scratch: &mut Rows<'_, K>,
        monitor: Monitor<'_>,
    ) -> Result<Self, Error> {
        let Some((staircase, longest)) = quotient.pending().filter(|_| quotient.is_semi_stable()).and_then(even_chains)
        else {
            return quotient.complete(monitor).map(|()| Self { staircase: None, longest: 1 });
        };
        let chains = Self { staircase: Some(staircase), longest };
        for index in 0..staircase.border_length() {
            if let Some((variable, earlier)) =
                staircase.factor(index).filter(|factor| factor.0 + 1 < staircase.variables)
            {
                monitor.report(Stage::MultiplicationMatrices, index, staircase.border_length())?;
                let (weight, matrices) =
                    (|other| if other == variable { K::one() } else { K::ZERO }, quotient.multiplication());
                let row = chains.apply(matrices, &weight, matrices.border.row(earlier), scratch);
                quotient.border_row(index).assign(row);
            }
        }
        Ok(chains)
    }

    /// The product of `source` by the linear form in which each variable has its `weight`.
    pub(super) fn apply<'s, K: CdvrElement>(
        &self,
        matrices: Multiplication<'_, K>,
        weight: &dyn Fn(usize) -> K,
        source: Row<'_, K>,
        scratch: &'s mut Rows<'_, K>,
    ) -> Row<'s, K> {
        let variables = matrices.successors.len() / matrices.degree.max(1);
        scratch.row_mut(self.longest % 2).clear();
        for power in (0..self.longest).rev() {
            let (mut sum, others) = scratch.split(power % 2);
            matrices.apply(variables.saturating_sub(1), others.row(1 - power % 2), &mut sum);
            for (variable, weight) in (0..variables).map(|variable| (variable, weight(variable))) {
                if weight.is_exact_zero() {
                    continue;
                }
                let terms = || {
                    self.links(matrices.degree, power)
                        .filter(|&(_, link)| source.has(link))
                        .map(|(head, link)| (matrices.successor(variable, head), link))
                };
                sum.subtract(terms().filter_map(|(image, link)| {
                    let row = matrices.border.row(image.border()?);
                    Some((-weight * source.get(link), row))
                }));
                for (image, link) in terms() {
                    if let Successor::Inside(column) = image {
                        sum.add_at(column, weight * source.get(link));
                    }
                }
            }
            sum.normalize();
        }
        scratch.row(0)
    }

    /// The first monomial m of each chain that has m·z^`power`, and that product.
    fn links(&self, degree: usize, power: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..degree).filter_map(move |head| match &self.staircase {
            Some(staircase) if staircase.last_exponent(head) > 0 => None,
            Some(staircase) => Some((head, staircase.along_last(head, power)?)),
            None => Some((head, head)),
        })
    }
}

/// The longest chain, unless it is so far above the mean that its products by T would cost more than they save.
fn even_chains(staircase: Staircase<'_>) -> Option<(Staircase<'_>, usize)> {
    let exponents = (0..staircase.degree).map(|index| staircase.last_exponent(index));
    let (longest, count) = (exponents.clone().max()? + 1, exponents.filter(|&exponent| exponent == 0).count());
    (longest * count <= 4 * staircase.degree).then_some((staircase, longest))
}
