//! F4, for any generators. The loop knows only monomials; an [`Eliminator`] holds the coefficients.

mod balls;
mod macaulay;
pub(super) mod modular;
mod pairs;

use alloc::vec::Vec;

use crate::progress::{Monitor, Stage};
use crate::{CdvrElement, Certainty, Error, Order, Polynomial, System};
use balls::Balls;
use macaulay::{Macaulay, Supports};
use modular::Modular;
use pairs::Pairs;

/// The columns of a polynomial's terms, the leading one first.
type Columns = Vec<u32>;

trait Eliminator {
    /// Appends the rows of a matrix's reduced echelon form to its polynomials, monic and by
    /// decreasing leading monomials, and returns their columns.
    fn eliminate(&mut self, matrix: Macaulay) -> Result<Vec<Columns>, Error>;
}

/// The reduced grevlex basis.
pub(super) fn basis<K: CdvrElement>(
    system: &System<K>,
    monitor: Monitor<'_>,
) -> Result<(Vec<Polynomial<K>>, Certainty), Error> {
    let mut balls = Balls::new(system);
    let supports = match &system.shadow {
        Some(shadow) => {
            let mut modular = Modular::new(shadow);
            let supports = run(supports(system), Order::Grevlex, &mut modular, Stage::Learning, monitor)?;
            for (done, step) in modular.trace.iter().enumerate() {
                monitor.report(Stage::F4, done, modular.trace.len())?;
                balls.replay(step)?;
            }
            supports
        }
        None => run(supports(system), Order::Grevlex, &mut balls, Stage::F4, monitor)?,
    };
    let variables = system.variables.len();
    let polynomial = |(support, coefficients): (&Vec<u32>, &Vec<K>)| {
        let mut polynomial = Polynomial::with_capacity(variables, coefficients.len());
        support
            .chunks_exact(variables)
            .zip(coefficients)
            .for_each(|(monomial, &coefficient)| polynomial.push(monomial, coefficient));
        polynomial
    };
    Ok((supports.iter().rev().zip(balls.polynomials.iter().rev()).map(polynomial).collect(), balls.certainty))
}

/// The exponents and the coefficients of a polynomial modulo a prime.
pub(super) type Reduction = (Vec<u32>, Vec<u64>);

/// The reduced basis of an exact system modulo its prime.
pub(super) fn modular_basis<K: CdvrElement>(
    system: &System<K>,
    mut modular: Modular,
    order: Order<'_>,
    monitor: Monitor<'_>,
) -> Result<Vec<Reduction>, Error> {
    let supports = run(supports(system), order, &mut modular, Stage::Learning, monitor)?;
    Ok(supports.into_iter().rev().zip(modular.polynomials.into_iter().rev()).collect())
}

fn supports<K: CdvrElement>(system: &System<K>) -> Supports {
    Supports {
        variables: system.variables.len(),
        polynomials: system.polynomials.iter().map(|polynomial| polynomial.exponents().into()).collect(),
    }
}

/// Returns the monomials of the reduced basis, whose coefficients are the eliminator's last ones.
fn run(
    mut supports: Supports,
    order: Order<'_>,
    eliminator: &mut dyn Eliminator,
    stage: Stage,
    monitor: Monitor<'_>,
) -> Result<Vec<Vec<u32>>, Error> {
    let unchanged = |polynomial: usize| (polynomial, alloc::vec![0; supports.variables]);
    let (mut rows, mut pairs, mut done): (Vec<_>, _, _) =
        ((0..supports.polynomials.len()).map(unchanged).collect(), Pairs::default(), 0);
    while !rows.is_empty() {
        monitor.report(stage, done, done + pairs.len() + 1)?;
        let first = supports.polynomials.len();
        supports.reduce(rows, &pairs.active, &[], order, eliminator)?;
        (first..supports.polynomials.len()).for_each(|polynomial| pairs.insert(polynomial, &supports));
        done += pairs.len();
        rows = pairs.select(&supports);
        done -= pairs.len();
    }
    let (minimal, first) = (pairs.minimal(&supports), supports.polynomials.len());
    let rows = minimal.iter().map(|&polynomial| (polynomial, alloc::vec![0; supports.variables])).collect();
    supports.reduce(rows, &minimal, &minimal, order, eliminator)?;
    Ok(supports.polynomials.split_off(first))
}
