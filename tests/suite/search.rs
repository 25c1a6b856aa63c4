//! The search of residue discs against the quotient, and congruences against brute force.

use std::cell::Cell;
use std::ops::ControlFlow;

use cdvr::prelude::*;
use cdvr::{Error, Limit, Search, Stage};

use crate::reference::Dice;
use crate::reference::polynomial::dense;
use crate::solutions::plant;
use crate::{Q2, Q3, Q7, rounds};

fn search<K: CdvrElement>(text: &str) -> Result<Search<K>, Error> {
    text.parse::<System<K>>().unwrap().search()
}

fn overlap<K: CdvrElement>(left: &[K], right: &[K]) -> bool {
    left.iter().zip(right).all(|(left, right)| left.overlaps(right))
}

/// A sparse polynomial in x and y with small coefficients, some of them multiples of the uniformizer.
pub fn sparse_polynomial(dice: &mut Dice, degree: u32, uniformizer: &str) -> String {
    let monomials = (0..=degree).flat_map(|x| (0..=degree - x).map(move |y| (x, y)));
    let terms = monomials.map(|(x, y)| {
        let (coefficient, shift) = (dice.between(-4, 4), dice.between(-3, 2).max(0));
        format!("({coefficient})*{uniformizer}^{shift}*x^{x}*y^{y}")
    });
    terms.collect::<Vec<_>>().join(" + ")
}

fn search_agrees_with_solve<K: CdvrElement>(uniformizer: &str) {
    let (mut dice, mut matched) = (Dice::new(40), 0);
    for _ in 0..rounds(40) {
        let [first, second] = [2, 3].map(|degree| sparse_polynomial(&mut dice, degree, uniformizer));
        let system: System<K> = format!("x, y\n{}\n{first}, {second}", characteristic::<K>()).parse().unwrap();
        let Ok(solutions) = system.solve() else { continue };
        let found = system.search_with(Options::new().with_any_valuation().with_widest_ring(256)).unwrap();
        for point in found.points() {
            assert!(
                solutions.points().iter().any(|candidate| overlap(candidate.coordinates(), point.coordinates())),
                "{system}"
            );
        }
        for solution in solutions.points().iter().filter(|solution| solution.is_certified()) {
            let certified =
                found.points().iter().filter(|candidate| overlap(candidate.coordinates(), solution.coordinates()));
            let is_open = found.open_boxes().iter().any(|balls| overlap(balls, solution.coordinates()));
            let count = certified.count();
            assert!(count == 1 || is_open, "{system}");
            matched += count;
        }
    }
    assert!(matched > rounds(15), "only {matched} solutions were compared");
}

fn characteristic<K: CdvrElement>() -> u64 {
    let prime = crate::reference::prime::<K>();
    if K::from(prime).is_zero() { prime } else { 0 }
}

#[test]
fn a_search_finds_what_the_quotient_does() {
    search_agrees_with_solve::<Q2>("2");
    search_agrees_with_solve::<Q7>("7");
    search_agrees_with_solve::<Qq<F9, U12>>("3");
    search_agrees_with_solve::<Fpt<P7, U12>>("t");
}

#[test]
fn the_answer_holds_for_any_tail_below_the_constant_terms() {
    let (mut dice, mut certified) = (Dice::new(41), 0);
    for _ in 0..rounds(100) {
        let (point, tail) = ([(); 2].map(|()| dice.integral::<Q3>(12).centre()), dice.between(1, 8));
        // The terms past the second degree are multiples of 3^tail. The planted zero is one of the whole series.
        let size = |distance: u32| if distance < 3 { tail } else { 0 };
        let series = plant(&dense(&[5, 5], 2, |distance| dice.integral::<Q3>(12).shifted(size(distance))), &point, 12);
        let head = |polynomial: &Polynomial<Q3>| {
            let terms = polynomial.terms().filter(|term| term.0.iter().sum::<u32>() <= 2);
            Polynomial::from_terms(2, terms).unwrap() + Q3::big_o(tail)
        };
        let found = System::new(&["x", "y"], series.polynomials().iter().map(head)).unwrap().search().unwrap();
        let is_certified = found.points().iter().any(|candidate| overlap(candidate.coordinates(), &point));
        assert!(is_certified || found.open_boxes().iter().any(|balls| overlap(balls, &point)), "{series}");
        certified += usize::from(is_certified);
    }
    assert!(certified > rounds(70), "only {certified} were certified");
}

#[test]
fn congruences_agree_with_brute_force() {
    const MODULUS: i64 = 32;
    let mut dice = Dice::new(42);
    for round in 0..rounds(60) {
        let coefficient = |dice: &mut Dice| i64::from(dice.between(-3, 3)) << dice.below(3);
        let equations: Vec<[i64; 6]> = (0..=round % 3).map(|_| [(); 6].map(|()| coefficient(&mut dice))).collect();
        let text =
            |[a, b, c, d, e, f]: &[i64; 6]| format!("({a})*x^3 + ({b})*x*y + ({c})*y^2 + ({d})*x + ({e})*y + ({f})");
        let text = format!("x, y\n0\n{}", equations.iter().map(text).collect::<Vec<_>>().join(", "));
        let walk = text.parse::<System<Qp<P2, U5>>>().unwrap().congruences().unwrap();
        let total = walk.total(Options::new()).unwrap().to_u128().unwrap();
        let (boxes, mut solutions) = (walk.collect::<Result<Vec<_>, _>>().unwrap(), 0);
        for (x, y) in (0..MODULUS).flat_map(|x| (0..MODULUS).map(move |y| (x, y))) {
            let value = |[a, b, c, d, e, f]: &[i64; 6]| a * x * x * x + b * x * y + c * y * y + d * x + e * y + f;
            let is_solution = equations.iter().all(|equation| value(equation) % MODULUS == 0);
            let holders = boxes.iter().filter(|balls| overlap(balls, &[x.into(), y.into()])).count();
            assert_eq!(holders, usize::from(is_solution), "({x}, {y}) in {text}");
            solutions += u128::from(is_solution);
        }
        assert_eq!(total, solutions, "{text}");
    }
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn what_cannot_be_decided_stays_open() {
    let counts = |text: &str| search::<Q7>(text).map(|found| (found.points().len(), found.open_boxes().len()));
    assert_eq!(counts("(x - 1)^2*(x - 2)"), Ok((1, 1)));
    assert_eq!(counts("x - 1 + O(7^6)*x^2"), Ok((1, 0)));
    // Curves that run side by side for 30 digits, and meet at (1, 1).
    assert_eq!(counts("y - x^2, y - x^2 - 7^30*(x - 1)"), Ok((1, 0)));
    // A further equation is proved to hold at a rational point, but not at √2.
    assert_eq!(counts("x^2 - 1, x^3 - 1"), Ok((1, 0)));
    assert_eq!(counts("x^2 - 2, x^4 - 4"), Ok((0, 2)));
    assert_eq!(counts("x*y - 1"), Err(Error::TooFewEquations));
    assert_eq!(search::<Qt<U6, U1024>>("x - 1").unwrap_err(), Error::InfiniteResidueField);
    let crowded = "w^2 + y*z - 1, x^2 + z*w - 2, y^2 + w*x - 3, z^2 + x*y - 4";
    let search_at_65519 = |text: &str| search::<Qp<P65519, U4>>(text).map(|found| found.open_boxes().len());
    assert_eq!(search_at_65519(crowded), Ok(0));
    assert_eq!(search_at_65519(&crowded.replace("^2", "^5")), Err(Error::TooLarge(Limit::ResiduePoints)));
}

#[test]
#[cfg_attr(not(feature = "working-rings"), ignore = "it needs more than N digits")]
fn katsura_16_has_its_integral_solutions_at_2() {
    let found = search::<Q2>(include_str!("../../examples/data/katsura16.ms")).unwrap();
    let is_first_unit_vector = |point: &[Q2]| point[0] == Q2::ONE && point[1..].iter().all(Q2::is_zero);
    assert!(
        found.open_boxes().is_empty()
            && found.points().iter().any(|candidate| is_first_unit_vector(candidate.coordinates()))
    );
}

/// Large enough for an elimination first, and checked on every point modulo 7.
#[cfg(feature = "working-rings")]
#[test]
fn dense_quadrics_have_the_zeros_that_brute_force_finds() {
    const SIZE: usize = 6;
    let (mut dice, mut compared) = (Dice::new(45), 0);
    let pairs: Vec<_> = (0..=SIZE).flat_map(|second| (0..=second).map(move |first| (first, second))).collect();
    for _ in 0..rounds(4) {
        let mut row = |_| pairs.iter().map(|_| dice.below(7)).collect::<Vec<_>>();
        let rows: Vec<_> = (0..SIZE).map(&mut row).collect();
        let name = |index: usize| if index == SIZE { "1".into() } else { format!("x{index}") };
        let term = |(factor, &(first, second)): (&usize, &(usize, usize))| {
            format!("{factor}*{}*{}", name(first), name(second))
        };
        let text: Vec<_> =
            rows.iter().map(|row| row.iter().zip(&pairs).map(term).collect::<Vec<_>>().join("+")).collect();
        let is_zero = |number: &usize| {
            let point: [usize; SIZE + 1] =
                std::array::from_fn(|index| (number / 7usize.pow(index as u32) + index / SIZE) % 7);
            rows.iter().all(|row| {
                row.iter().zip(&pairs).map(|(factor, pair)| factor * point[pair.0] * point[pair.1]).sum::<usize>() % 7
                    == 0
            })
        };
        let system = cdvr::runtime::System::read(cdvr::runtime::Field::padic(7, 1).unwrap(), &text.join(",")).unwrap();
        let expected = (0..7usize.pow(SIZE as u32)).filter(is_zero).count();
        assert_eq!(
            system.congruences(Options::new()).unwrap().total(Options::new()).unwrap().to_u128(),
            Some(expected as u128)
        );
        compared += expected;
    }
    assert!(compared > 0);
}

#[test]
fn a_search_reports_and_can_be_cancelled() {
    let (system, steps) = ("x*y - 1, x^2 - y".parse::<System<Q7>>().unwrap(), Cell::new(0));
    let stop = |progress: Progress| {
        steps.set(steps.get() + usize::from(progress.stage == Stage::Search));
        ControlFlow::Break(())
    };
    assert_eq!((system.search_with(Options::new().with_progress(&stop)), steps.get()), (Err(Error::Cancelled), 1));
}

#[cfg(feature = "working-rings")]
#[test]
fn testing_a_point_allocates_nothing() {
    // The first equation has no zero modulo a prime that is 3 modulo 4, so all the points are tried in vain.
    let allocations = |prime: u64| {
        let field = cdvr::runtime::Field::padic(prime, 3).unwrap();
        let text = format!("(x*y + z^2)^2 + 1 + O({prime}^3), x^2 + y^3*z, x^3 + y*z^3");
        let system = cdvr::runtime::System::read(field, &text).unwrap();
        let search = || assert!(system.search(Options::new()).unwrap().points().is_empty());
        search();
        allocation_counter::measure(search).count_total
    };
    assert!(allocations(103) < allocations(43) + 100, "a million points took allocations");
}
