//! Tropical bases against linear algebra on whole Macaulay matrices, in exact arithmetic.
//!
//! In a homogeneous ideal, Gaussian elimination of the degree d that always takes a row's leading term for its pivot gives
//! the leading monomials of that degree, and for each the one polynomial that has no other. A basis has to be those.

use std::collections::BTreeMap;
use std::ops::{Div, Mul, Sub};

use cdvr::prelude::*;
use cdvr::{Error, Tropical};

use crate::reference::{Dice, Padic, Q, integer, power, valuation};
use crate::{Q3, rounds};

/// An exact field with a valuation, inside the library's field `K`.
trait Valued: Clone + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    type K: CdvrElement;
    const UNIFORMIZER: &str;

    fn term(integer: i32, power: i32) -> Self;
    fn valuation(&self) -> Option<i32>;
    fn is_in(&self, ball: &Self::K) -> bool;
}

impl Valued for Q {
    type K = Q3;
    const UNIFORMIZER: &str = "3";

    fn term(factor: i32, exponent: i32) -> Self {
        integer(factor.into()) * power::<Q3>(exponent)
    }

    fn valuation(&self) -> Option<i32> {
        valuation::<Q3>(self)
    }

    fn is_in(&self, ball: &Q3) -> bool {
        ball.holds(self)
    }
}

/// A fraction of polynomials over F_7, the constant terms first.
#[derive(Clone)]
struct Fraction(Vec<i32>, Vec<i32>);

/// `start + sign · left · right`.
fn add_product(mut start: Vec<i32>, sign: i32, left: &[i32], right: &[i32]) -> Vec<i32> {
    start.resize(start.len().max(left.len() + right.len()), 0);
    for (shift, factor) in left.iter().enumerate() {
        start[shift..].iter_mut().zip(right).for_each(|(sum, term)| *sum = (*sum + sign * factor * term).rem_euclid(7));
    }
    while start.pop_if(|top| *top == 0).is_some() {}
    start
}

fn divide(mut rest: Vec<i32>, divisor: &[i32]) -> (Vec<i32>, Vec<i32>) {
    let mut quotient = Vec::new();
    while let Some(shift) = rest.len().checked_sub(divisor.len()) {
        let term = [vec![0; shift], vec![rest[rest.len() - 1] * divisor[divisor.len() - 1].pow(5) % 7]].concat();
        (rest, quotient) = (add_product(rest, -1, &term, divisor), add_product(quotient, 1, &term, &[1]));
    }
    (quotient, rest)
}

impl Fraction {
    fn reduced(numerator: Vec<i32>, [left, right]: [&[i32]; 2]) -> Self {
        let denominator = add_product(Vec::new(), 1, left, right);
        let (mut common, mut rest) = (denominator.clone(), numerator.clone());
        while !rest.is_empty() {
            (rest, common) = (divide(common, &rest).1, rest);
        }
        Self(divide(numerator, &common).0, divide(denominator, &common).0)
    }
}

impl Sub for Fraction {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::reduced(
            add_product(add_product(Vec::new(), 1, &self.0, &other.1), -1, &other.0, &self.1),
            [&self.1, &other.1],
        )
    }
}

impl Mul for Fraction {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::reduced(add_product(Vec::new(), 1, &self.0, &other.0), [&self.1, &other.1])
    }
}

impl Div for Fraction {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::reduced(add_product(Vec::new(), 1, &self.0, &other.1), [&self.1, &other.0])
    }
}

impl Valued for Fraction {
    type K = Fpt<P7, U12>;
    const UNIFORMIZER: &str = "t";

    fn term(factor: i32, power: i32) -> Self {
        Self(add_product(Vec::new(), 1, &[vec![0; power as usize], vec![factor]].concat(), &[1]), vec![1])
    }

    fn valuation(&self) -> Option<i32> {
        let [above, below] = [&self.0, &self.1].map(|terms| terms.iter().position(|&term| term != 0));
        Some(above? as i32 - below? as i32)
    }

    fn is_in(&self, ball: &Self::K) -> bool {
        let series = |terms: &[i32]| {
            terms.iter().zip(0..).map(|(&term, power)| Self::K::from(term).shifted(power)).sum::<Self::K>()
        };
        ball.contains(&(series(&self.0) / series(&self.1)))
    }
}

type Monomial = [u32; 3];
type Exact<F> = BTreeMap<Monomial, F>;

fn monomials(degree: u32) -> impl Iterator<Item = Monomial> {
    (0..=degree).flat_map(move |x| (0..=degree - x).map(move |y| [x, y, degree - x - y]))
}

/// Weights in halves, and whether ties go by lex.
#[derive(Clone, Copy, Debug)]
struct Weights([i32; 3], bool);

impl Weights {
    fn drawn(dice: &mut Dice) -> Self {
        Self([(); 3].map(|()| dice.between(-3, 3)), dice.below(2) == 0)
    }

    fn order(&self) -> Order<'_> {
        let order = Tropical::new(&self.0).over(2);
        Order::Tropical(if self.1 { order.with_lex_ties() } else { order })
    }

    fn leader<F: Valued>(self, polynomial: &Exact<F>) -> Option<Monomial> {
        let key = |&(monomial, coefficient): &(&Monomial, &F)| {
            let [x, y, z] = monomial.map(|exponent| exponent as i32);
            let size = 2 * coefficient.valuation().unwrap() + x * self.0[0] + y * self.0[1] + z * self.0[2];
            (-size, if self.1 { [x, y] } else { [-z, -y] })
        };
        polynomial.iter().max_by_key(key).map(|term| *term.0)
    }
}

/// The part of one degree of the ideal, as a monic polynomial for each leading monomial.
fn echelon<F: Valued>(generators: &[Exact<F>], degree: u32, weights: Weights) -> BTreeMap<Monomial, Exact<F>> {
    let clear = |row: &mut Exact<F>, leader: &Monomial, pivot_row: &Exact<F>| {
        let Some(factor) = row.get(leader).cloned() else { return };
        for (monomial, coefficient) in pivot_row {
            let entry = row.entry(*monomial).or_insert_with(|| F::term(0, 0));
            *entry = entry.clone() - factor.clone() * coefficient.clone();
        }
        row.retain(|_, coefficient| coefficient.valuation().is_some());
    };
    let mut rows = BTreeMap::<Monomial, Exact<F>>::new();
    for generator in generators {
        let lacking = degree.checked_sub(generator.keys().next().unwrap().iter().sum());
        for factor in lacking.into_iter().flat_map(monomials) {
            let times = |monomial: &Monomial| std::array::from_fn(|index| monomial[index] + factor[index]);
            let mut row: Exact<F> = generator.iter().map(|(monomial, term)| (times(monomial), term.clone())).collect();
            rows.iter().for_each(|(leader, pivot_row)| clear(&mut row, leader, pivot_row));
            let Some(leader) = weights.leader(&row) else { continue };
            let leading = row[&leader].clone();
            row.values_mut().for_each(|coefficient| *coefficient = coefficient.clone() / leading.clone());
            rows.values_mut().for_each(|other| clear(other, &leader, &row));
            rows.insert(leader, row);
        }
    }
    rows
}

/// From one to four sparse forms, so that the ideal has any dimension and need not be a complete intersection.
fn drawn<F: Valued>(dice: &mut Dice) -> (Vec<Exact<F>>, System<F::K>) {
    let (mut generators, mut texts) = (Vec::new(), Vec::new());
    for _ in 0..=dice.below(4) {
        let (degree, mut generator, mut text) = (2 + u32::from(dice.below(4) == 0), Exact::new(), "0".to_owned());
        for [x, y, z] in monomials(degree) {
            if let (factor @ (-2 | -1 | 1 | 2), power) = (dice.between(-3, 3), dice.between(0, 3)) {
                generator.insert([x, y, z], F::term(factor, power));
                text += &format!(" + ({factor})*{}^{power}*x^{x}*y^{y}*z^{z}", F::UNIFORMIZER);
            }
        }
        generators.extend(Some(generator).filter(|terms| !terms.is_empty()));
        texts.push(text);
    }
    (generators, format!("[{}, 0*x*y*z]", texts.join(", ")).parse().unwrap())
}

fn bases_are_those_of_linear_algebra<F: Valued>(count: usize) {
    let mut dice = Dice::new(120);
    for _ in 0..rounds(count) {
        let ((generators, system), weights) = (drawn::<F>(&mut dice), Weights::drawn(&mut dice));
        let basis = system.basis(weights.order()).unwrap_or_else(|error| panic!("{system} {weights:?}: {error}"));
        let leader = |polynomial: &Polynomial<F::K>| Monomial::try_from(polynomial.terms().next().unwrap().0).unwrap();
        let top = basis.polynomials().iter().map(Polynomial::degree).max().unwrap_or(0);
        for degree in 1..=top + 1 {
            let rows = echelon(&generators, degree, weights);
            let divides = |monomial: &Monomial, low: Monomial| low.iter().zip(monomial).all(|(low, high)| low <= high);
            let is_led = |monomial: &Monomial| {
                basis.polynomials().iter().any(|polynomial| divides(monomial, leader(polynomial)))
            };
            assert!(monomials(degree).filter(is_led).eq(rows.keys().copied()), "{system} {weights:?}");
            for polynomial in basis.polynomials().iter().filter(|polynomial| polynomial.degree() == degree) {
                let expected = &rows[&leader(polynomial)];
                assert_eq!(polynomial.terms().len(), expected.len(), "{system} {weights:?}");
                for (monomial, exact) in expected {
                    let ball = polynomial.coefficient(monomial);
                    assert!(exact.is_in(&ball) && ball.relative_precision() == F::K::DIGITS, "{system} {weights:?}");
                }
            }
        }
    }
}

#[test]
fn bases_over_q3_are_those_of_linear_algebra() {
    bases_are_those_of_linear_algebra::<Q>(40);
}

#[test]
fn bases_over_series_are_those_of_linear_algebra() {
    bases_are_those_of_linear_algebra::<Fraction>(15);
}

fn finite_system(dice: &mut Dice) -> System<Q3> {
    let [first, second] = [2, 3].map(|degree| crate::search::sparse_polynomial(dice, degree, "3"));
    format!("x, y\n0\n{first}, {second}").parse().unwrap()
}

#[test]
fn a_change_of_ordering_gives_the_basis_of_the_generators() {
    let (mut dice, mut compared) = (Dice::new(121), 0);
    for _ in 0..rounds(15) {
        let (system, weights) =
            (finite_system(&mut dice), [(); 2].map(|()| [dice.between(-2, 2), dice.between(-2, 2)]));
        let [first, second] = weights.each_ref().map(|weights| Order::Tropical(Tropical::new(weights)));
        for (from, to) in [(first, second), (first, Order::Lex), (Order::Grevlex, second)] {
            let (Ok(source), Ok(expected)) = (system.basis(from), system.basis(to)) else { continue };
            let changed = match source.as_system().change_ordering(from, to) {
                Err(Error::Precision(_)) => continue,
                changed => changed.unwrap(),
            };
            assert_eq!(changed.polynomials().len(), expected.polynomials().len(), "{system}");
            for (found, expected) in changed.polynomials().iter().zip(expected.polynomials()) {
                assert!((found - expected).terms().all(|term| term.1.valuation().is_none()), "{system}");
            }
            compared += 1;
        }
    }
    assert!(compared > rounds(25), "only {compared} bases were compared");
}

#[test]
fn the_tropical_variety_of_a_finite_system_is_its_valuations() {
    let (mut dice, mut on_variety) = (Dice::new(122), 0);
    for _ in 0..rounds(12) {
        let system = finite_system(&mut dice);
        let Ok(valuations) = system.valuations() else { continue };
        // Sixty clears the denominators of at most six solutions.
        let sixtieths = |value: &cdvr::Valuation| value.fraction().map(|(above, below)| (60 * above / below) as i32);
        let points: Vec<Vec<i32>> =
            valuations.vectors().filter_map(|(vector, _)| vector.iter().map(sixtieths).collect()).collect();
        let others = (0..3).map(|_| vec![30 * dice.between(-2, 2), 30 * dice.between(-2, 2)]);
        for weights in points.iter().cloned().chain(others) {
            let initial = system.initial_ideal(Tropical::new(&weights).over(60)).unwrap();
            assert_eq!(initial.is_on_tropical_variety(), points.contains(&weights), "{system} at {weights:?}");
        }
        on_variety += points.len();
    }
    assert!(on_variety > rounds(12));
}

#[test]
fn bad_weights_and_undecided_leading_terms_are_refused() {
    let basis = |text: &str, order| text.parse::<System<Q3>>().unwrap().basis(Order::Tropical(order)).map(|_| ());
    assert_eq!(basis("x - y", Tropical::new(&[1])), Err(Error::InvalidOrder));
    assert_eq!(basis("x - y", Tropical::new(&[1, 2]).over(0)), Err(Error::InvalidOrder));
    assert_eq!(basis("x^900 - y*z^899", Tropical::new(&[1, 0, 0])), Err(Error::TooLarge(cdvr::Limit::MatrixColumns)));
    assert!(basis("O(3^2)*x + 27*y", Tropical::new(&[0, 0])).unwrap_err().is_precision());
    assert_eq!(basis("O(3^2)*x + 27*y", Tropical::new(&[2, 0])), Ok(()));
}
