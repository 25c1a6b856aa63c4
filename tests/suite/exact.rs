//! Exact input gets every digit.

use cdvr::prelude::*;
use cdvr::{Error, ExactMatrix, ExactSystem, Solutions, Univariate, Variable};

use crate::reference::{Dice, Padic, Q, integer};
use crate::{Q2, Q7};

fn system<K: CdvrElement>(text: &str) -> System<K> {
    text.parse().unwrap()
}

fn has_all_digits<K: CdvrElement>(ball: &K) -> bool {
    ball.is_zero() || ball.relative_precision() == K::DIGITS
}

fn assert_solutions<K: Padic>(solutions: &Solutions<K>, expected: &[(Vec<Q>, usize)]) {
    assert_eq!(solutions.points().len(), expected.len(), "{solutions:?}");
    assert!(solutions.is_outside_exact());
    for (point, count) in expected {
        let holds =
            |found: &&cdvr::Solution<K>| found.coordinates().iter().zip(point).all(|(ball, value)| ball.holds(value));
        assert!(
            solutions.points().iter().filter(holds).any(|found| found.count() == *count),
            "{point:?}: {solutions:?}"
        );
    }
    for found in solutions.points() {
        assert!(
            found.coordinates().iter().all(has_all_digits) && found.is_certified() == (found.count() == 1),
            "{found:?}"
        );
    }
}

#[test]
fn katsura_7_has_two_solutions_with_every_digit() {
    let katsura = system::<Q7>(include_str!("../../examples/data/katsura7.ms"));
    let solutions = katsura.solve().unwrap();
    assert_eq!((solutions.points().len(), solutions.outside(), solutions.digits_lost()), (2, 126, 0));
    for point in solutions.points() {
        assert!(
            katsura
                .polynomials()
                .iter()
                .all(|equation| equation.evaluate(point.coordinates()).unwrap().overlaps(&Q7::ZERO))
        );
    }
}

/// Products of lines in u = x + y and in y, whose roots are close, multiple, zero and of any size.
fn planted<K: Padic>(prime: i64, seed: u64) {
    let mut dice = Dice::new(seed);
    for _ in 0..crate::rounds(12) {
        let mut roots = || {
            let (size, unit, gap) = (dice.between(-25, 25), dice.between(0, 5), dice.between(1, 30));
            let first = integer(unit.into()) * Pow::pow(integer(prime), size);
            let second = &first + Pow::pow(integer(prime), size + gap);
            [(first, 1 + dice.below(2)), (second, 1)]
        };
        let (sums, seconds) = (roots(), roots());
        let product = |form: &str, roots: &[(Q, usize); 2]| {
            roots.each_ref().map(|(root, count)| format!("({form} - ({root}))^{count}")).join("*")
        };
        let text = format!("{}, {}", product("x + y", &sums), product("y", &seconds));
        let points = sums
            .iter()
            .flat_map(|(sum, outer)| seconds.iter().map(move |(y, inner)| (vec![sum - y, y.clone()], outer * inner)));
        assert_solutions(&system::<K>(&text).solve().expect(&text), &points.collect::<Vec<_>>());
    }
}

#[test]
fn scaled_close_and_multiple_solutions_get_every_digit() {
    planted::<Q2>(2, 1);
    planted::<Q7>(7, 2);
}

#[test]
fn a_system_built_in_code_is_exact_over_any_prime() {
    let [x, y] = Variable::first();
    let exact = ExactSystem::new(&["x", "y"], [x + y - 1, x + y * (1 + 7i128.pow(25)) - 2]).unwrap();
    let y = Pow::pow(integer(7), -25);
    let expected = [(vec![integer(1) - &y, y], 1)];
    assert_solutions(&exact.over::<Q7>().unwrap().solve().unwrap(), &expected);
    assert_solutions(&exact.over::<Q2>().unwrap().solve().unwrap(), &expected);
}

#[test]
fn a_basis_leaves_out_its_zero_terms_and_the_width_can_be_capped() {
    let close = system::<Q7>("x + y - 1, (x + (1 + 7^25)*y - 1)*y - 1");
    let basis = close.basis(Order::Lex).unwrap();
    let eliminant = Polynomial::from_terms(2, [([0, 2], Q7::ONE), ([0, 0], -Q7::ONE.shifted(-25))]).unwrap();
    assert_eq!((&basis.polynomials()[0], basis.report().working_bits()), (&eliminant, Some(256)));
    assert!(close.basis_with(Order::Lex, Options::new().with_widest_ring(57)).unwrap_err().is_precision());
}

#[test]
fn rescaling_keeps_the_digits_of_inexact_input_and_of_series() {
    let inexact = system::<Q7>("x^2 - 4*7^-60 + O(7^-40), x*y - 7^10*6").solve().unwrap();
    assert_eq!((inexact.points().len(), inexact.digits_lost()), (2, 0));
    let series = system::<Fpt<P7, U8>>("x - t^-20, y - 1").solve().unwrap();
    assert_eq!(series.points()[0].coordinates(), [Fpt::ONE.shifted(-20), Fpt::ONE]);
}

#[test]
fn an_exact_matrix_has_its_rank_learned() {
    let matrix: ExactMatrix = "[1, 1, 2; 1, 1 + 7^40, 2 + 7^40; 2, 2, 4]".parse().unwrap();
    assert_eq!(matrix.smith_valuations::<Q7>(), Ok((vec![0, 40], Certainty::Modular)));
    assert_eq!(matrix.kernel::<Q7>().unwrap().0.entries(), [-1, -1, 1].map(Q7::from));
    assert_eq!(matrix.solve::<Q7>(&"[1; 1; 2]".parse().unwrap()).unwrap().entries(), [1, 0, 0].map(Q7::from));
    assert_eq!(matrix.solve::<Q7>(&"[1; 1; 3]".parse().unwrap()), Err(Error::Inconsistent));
    assert_eq!((matrix.inverse::<Q7>(), matrix.determinant()), (Err(Error::Singular), Ok(Q7::ZERO)));
}

#[test]
fn valuations_are_matched_up_and_a_parametrization_gives_the_solutions() {
    // The points (7, 1), (1, 7) and (0, 49), the last of them twice.
    let text = "x^2*(x - 1)*(x - 7), y - 7*(x - 1)*(x - 7) + 7*x*(x - 7)/6 - x*(x - 1)/42";
    let points = system::<Q7>(text);
    assert_eq!(points.valuations().unwrap().to_string(), "[0, 1]: 1\n[1, 0]: 1\n[inf, 2]: 2");
    let all = points.parametrization().unwrap();
    let roots = Univariate::new(all.polynomial()).roots().unwrap();
    assert_eq!(roots.len(), 3);
    for root in roots {
        let at = |coefficients: &[Q7]| Univariate::new(coefficients).evaluate(root.value());
        let point: Vec<Q7> = all.numerators().iter().map(|numerator| at(numerator) / at(all.denominator())).collect();
        assert!(points.polynomials().iter().all(|equation| Q7::big_o(5).contains(&equation.evaluate(&point).unwrap())));
    }
}

#[test]
fn the_structured_method_agrees_with_the_general_one() {
    let (mut dice, mut structured) = (Dice::new(3), 0);
    for round in 0..crate::rounds(40) {
        let degrees: &[u32] = if round % 2 == 0 { &[4, 5] } else { &[2, 2, 3] };
        let dense = crate::reference::polynomial::dense(degrees, degrees.len(), |_| Q7::random(&mut dice.0).centre());
        let fine = dense.basis(Order::Grevlex).unwrap();
        let blurred = fine.polynomials().iter().map(|polynomial| {
            let terms = polynomial
                .terms()
                .enumerate()
                .map(|(place, (monomial, ball))| (monomial, if place == 0 { ball } else { ball.with_precision(3) }));
            Polynomial::from_terms(degrees.len(), terms).unwrap()
        });
        let convert = |system: &System<Q7>, method| {
            system.change_ordering_with(Order::Grevlex, Order::Lex, Options::new().with_method(method))
        };
        let scarce = convert(&System::new(dense.variables(), blurred).unwrap(), Method::Structured);
        let Some(scarce) = scarce.ok().filter(|basis| basis.report().method() == Method::Structured) else { continue };
        assert_eq!(scarce.report().precision(), Some(3));
        for (polynomial, other) in
            scarce.polynomials().iter().zip(convert(fine.as_system(), Method::General).unwrap().polynomials())
        {
            assert!(other.terms().all(|(monomial, ball)| polynomial.coefficient(monomial).overlaps(&ball)));
        }
        structured += 1;
    }
    assert!(3 * structured > crate::rounds(40), "{structured}");
}

#[test]
fn each_working_ring_tells_apart_what_the_one_before_cannot() {
    fn check<K: CdvrElement>(prime: u64, gaps: [i32; 6]) {
        for (gap, bits) in gaps.into_iter().zip([57, 256, 512, 1024, 2432, 4608]) {
            let text = format!("(x - 1)*(x - 1 - {prime}^{gap}), 3*y - x");
            let solutions = text.parse::<System<K>>().unwrap().solve().unwrap();
            assert_eq!((solutions.points().len(), solutions.working_bits()), (2, Some(bits)));
            assert!(solutions.points().iter().all(|point| point.coordinates()[1] == K::from(3).inv()));
        }
    }
    check::<Qp<P2, U10>>(2, [12, 70, 180, 300, 700, 1500]);
    check::<Qp<P7, U4>>(7, [5, 25, 60, 100, 250, 550]);
}

/// Matrix-F5 finds the products by the variables that the linear equations define from those by the others.
#[test]
fn linear_equations_among_quadrics_leave_the_exact_basis() {
    use crate::reference::polynomial;

    let mut dice = Dice::new(48);
    for round in 0..crate::rounds(6) {
        let degrees: &[u32] = [&[1, 2, 2][..], &[2, 1, 1, 2]][round % 2];
        let coefficients = |_| Q2::from([1, 2, 3, 4, 5, 6, 8, 12][dice.below(8)] * [1, -1][dice.below(2)]);
        let rounded = polynomial::dense::<Q2>(degrees, degrees.len(), coefficients);
        let exact: Vec<polynomial::Exact> =
            rounded.polynomials().iter().map(|given| polynomial::lift(given, &mut dice)).collect();
        let term = |(monomial, coefficient): (&Vec<u32>, &Q)| {
            let powers = rounded.variables().iter().zip(monomial).map(|(name, power)| format!("*{name}^{power}"));
            format!("({coefficient}){}", powers.collect::<String>())
        };
        let texts: Vec<_> = exact.iter().map(|terms| terms.iter().map(term).collect::<Vec<_>>().join(" + ")).collect();
        let text = format!("{}\n0\n{}", rounded.variables().join(", "), texts.join(", "));

        let basis = system::<Q2>(&text).basis(Order::Grevlex).unwrap();
        let expected = polynomial::basis(Order::Grevlex, &exact);
        assert_eq!((basis.polynomials().len(), basis.report().digits_lost()), (expected.len(), 0), "{text}");
        assert!(basis.polynomials().iter().zip(&expected).all(|(own, exact)| polynomial::holds(own, exact)), "{text}");
    }
}
