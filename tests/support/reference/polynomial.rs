//! Buchberger's algorithm over Q, with no refinement but the criterion of coprime monomials.

use std::collections::BTreeMap;

use cdvr::prelude::*;

use super::{Dice, Padic, Q};

pub type Exact = BTreeMap<Vec<u32>, Q>;

/// Monomials compare as these keys do.
fn key(order: Order<'_>, monomial: &[u32]) -> Vec<i64> {
    let exponents: Vec<i64> = monomial.iter().map(|&exponent| exponent.into()).collect();
    let reversed =
        |degree: i64| std::iter::once(degree).chain(exponents.iter().rev().map(|exponent| -exponent)).collect();
    match order {
        Order::Lex => exponents,
        Order::Grlex => [vec![exponents.iter().sum()], exponents].concat(),
        Order::Weighted(weights) => {
            reversed(exponents.iter().zip(weights).map(|(exponent, &weight)| exponent * i64::from(weight)).sum())
        }
        Order::Block(&[first, _]) => {
            [key(Order::Grevlex, &monomial[..first]), key(Order::Grevlex, &monomial[first..])].concat()
        }
        _ => reversed(exponents.iter().sum()),
    }
}

pub fn leader(order: Order<'_>, polynomial: &Exact) -> Vec<u32> {
    polynomial.keys().max_by_key(|monomial| key(order, monomial)).expect("a nonzero polynomial").clone()
}

fn divides(low: &[u32], high: &[u32]) -> bool {
    low.iter().zip(high).all(|(low, high)| low <= high)
}

/// Subtracts the multiple of a monic `divisor` whose leading term is `factor · monomial`.
fn subtract(order: Order<'_>, target: &mut Exact, factor: &Q, monomial: &[u32], divisor: &Exact) {
    let leader = leader(order, divisor);
    for (term, coefficient) in divisor {
        let product = (0..term.len()).map(|index| term[index] + monomial[index] - leader[index]).collect();
        *target.entry(product).or_default() -= factor * coefficient;
    }
    target.retain(|_, coefficient| !coefficient.is_zero());
}

pub fn remainder(order: Order<'_>, mut rest: Exact, divisors: &[Exact]) -> Exact {
    let (mut remainder, leaders) =
        (Exact::new(), divisors.iter().map(|divisor| leader(order, divisor)).collect::<Vec<_>>());
    while !rest.is_empty() {
        let top = leader(order, &rest);
        let factor = rest[&top].clone();
        match leaders.iter().position(|leader| divides(leader, &top)) {
            Some(index) => subtract(order, &mut rest, &factor, &top, &divisors[index]),
            None => remainder.extend(rest.remove_entry(&top)),
        }
    }
    remainder
}

/// The reduced basis, by increasing leading monomials.
pub fn basis(order: Order<'_>, generators: &[Exact]) -> Vec<Exact> {
    let (mut basis, mut queue) = (Vec::<Exact>::new(), generators.to_vec());
    queue.retain(|polynomial| !polynomial.is_empty());
    while let Some(next) = (0..queue.len()).min_by_key(|&index| key(order, &leader(order, &queue[index]))) {
        let mut new = remainder(order, queue.swap_remove(next), &basis);
        if new.is_empty() {
            continue;
        }
        let top = leader(order, &new);
        let scale = new[&top].recip();
        new.values_mut().for_each(|coefficient| *coefficient *= &scale);
        queue.extend(basis.extract_if(.., |old| divides(&top, &leader(order, old))));
        for old in basis.iter().filter(|old| leader(order, old).iter().zip(&top).any(|(left, right)| left * right > 0))
        {
            let lcm: Vec<u32> = leader(order, old).iter().zip(&top).map(|(&left, &right)| left.max(right)).collect();
            let mut pair = Exact::new();
            subtract(order, &mut pair, &Q::one(), &lcm, old);
            subtract(order, &mut pair, &-Q::one(), &lcm, &new);
            queue.extend((!pair.is_empty()).then_some(pair));
        }
        basis.push(new);
    }
    basis.sort_by_key(|polynomial| key(order, &leader(order, polynomial)));
    (0..basis.len()).for_each(|index| basis[index] = remainder(order, basis[index].clone(), &basis[..index]));
    basis
}

pub fn lift<K: Padic>(polynomial: &Polynomial<K>, dice: &mut Dice) -> Exact {
    polynomial
        .terms()
        .map(|(monomial, ball)| (monomial.to_vec(), dice.lift(&ball)))
        .filter(|term| !term.1.is_zero())
        .collect()
}

pub fn holds<K: Padic>(polynomial: &Polynomial<K>, exact: &Exact) -> bool {
    let monomials = polynomial.terms().map(|term| term.0).chain(exact.keys().map(Vec::as_slice));
    monomials
        .into_iter()
        .all(|monomial| polynomial.coefficient(monomial).holds(exact.get(monomial).unwrap_or(&Q::zero())))
}

/// A system whose coefficient of each monomial up to the degrees is `coefficient(distance from the top)`.
pub fn dense<K: CdvrElement>(degrees: &[u32], variables: usize, mut coefficient: impl FnMut(u32) -> K) -> System<K> {
    let mut polynomial = |degree: u32| {
        let monomial = |code: u32| {
            (0..variables as u32).map(|place| code / (degree + 1).pow(place) % (degree + 1)).collect::<Vec<_>>()
        };
        let monomials = (0..(degree + 1).pow(variables as u32)).map(monomial);
        let terms = monomials.filter_map(|monomial| {
            degree.checked_sub(monomial.iter().sum()).map(|distance| (monomial, coefficient(distance)))
        });
        Polynomial::from_terms(variables, terms).unwrap()
    };
    System::new(&["x", "y", "z", "w"][..variables], degrees.iter().map(|&degree| polynomial(degree))).unwrap()
}

/// An integral Gröbner basis with δ = degree². From δ = 64 on, the default method tries the structured one.
pub fn curves<K: CdvrElement>(degree: u32) -> System<K> {
    let mut dice = Dice::new(degree.into());
    let mut curve = |leader: [u32; 2]| {
        let lower = (0..degree).flat_map(|x| (0..degree - x).map(move |y| [x, y]));
        Polynomial::from_terms(2, lower.map(|monomial| (monomial, K::random(&mut dice.0))).chain([(leader, K::ONE)]))
            .unwrap()
    };
    System::new(&["x", "y"], [curve([degree, 0]), curve([0, degree])]).unwrap()
}

/// The coefficients of the product of x − root.
pub fn from_roots<K: CdvrElement>(roots: &[K]) -> Vec<K> {
    roots.iter().fold(vec![K::ONE], |product, &root| {
        let at = |index: usize| product.get(index).copied().unwrap_or(K::ZERO);
        (0..=product.len()).map(|index| at(index.wrapping_sub(1)) - root * at(index)).collect()
    })
}
