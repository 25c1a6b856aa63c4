//! Systems with no t over fields of series, against the values at every point of a finite field.

use cdvr::runtime::{Field, Number, System};
use cdvr::{Certainty, Error, Options};

use crate::reference::Dice;
use crate::rounds;

/// The terms of a polynomial in x, y and z, each as a coefficient and its exponents.
type Terms = Vec<(usize, [u32; 3])>;

fn text(terms: &Terms) -> String {
    let term = |(coefficient, [x, y, z]): &(usize, [u32; 3])| format!("{coefficient}*x^{x}*y^{y}*z^{z}");
    terms.iter().map(term).collect::<Vec<_>>().join(" + ")
}

fn vanishes(terms: &Terms, point: [usize; 3], prime: usize) -> bool {
    let monomial =
        |exponents: &[u32; 3]| point.iter().zip(exponents).map(|(value, &power)| value.pow(power)).product::<usize>();
    terms.iter().map(|(coefficient, exponents)| coefficient * monomial(exponents)).sum::<usize>() % prime == 0
}

/// Each solution with its multiplicity, from a job that has not left the constants.
fn solutions(system: &System) -> Result<Vec<(Vec<Number>, usize)>, Error> {
    let all = system.solve(Options::new())?;
    assert!(all.is_outside_exact() && all.digits_lost() == 0, "{system:?}");
    assert!(all.working_bits().is_some_and(|bits| bits <= 128), "{system:?}");
    assert!(all.points().iter().all(|point| point.is_certified() == (point.count() == 1)), "{system:?}");
    Ok(all.points().iter().map(|point| (point.coordinates().to_vec(), point.count())).collect())
}

#[test]
fn the_solutions_are_the_zeros_over_the_prime_field() {
    let mut dice = Dice::new(44);
    let mut multiple = 0;
    for prime in [2, 3, 5].into_iter().cycle().take(rounds(45)) {
        let mut equations: [Terms; 3] = Default::default();
        for (variable, terms) in equations.iter_mut().enumerate() {
            let mut leader = [0; 3];
            leader[variable] = 2 + dice.below(2) as u32;
            terms.push((1, leader));
            for _ in 0..3 {
                terms.push((dice.below(prime), [(); 3].map(|()| dice.below(2) as u32)));
            }
        }
        let field = Field::series(prime as u64, 20).unwrap();
        let system = System::read(field, &equations.each_ref().map(text).join(", ")).unwrap();
        let found = match solutions(&system) {
            Err(Error::PositiveDimension) => continue,
            found => found.unwrap(),
        };

        let points = (0..prime.pow(3)).map(|number| [number % prime, number / prime % prime, number / prime / prime]);
        let zeros: Vec<_> =
            points.filter(|&point| equations.iter().all(|terms| vanishes(terms, point, prime))).collect();
        assert_eq!(found.len(), zeros.len(), "{system:?}");
        for zero in zeros {
            let expected = zero.map(|value| field.number(value as i64).unwrap());
            assert!(found.iter().any(|(point, _)| *point == expected), "{system:?} at {zero:?}");
        }
        multiple += found.iter().filter(|(_, count)| *count > 1).count();
    }
    assert!(multiple >= 10, "only {multiple} solutions were multiple");
}

/// In u = x + y and y, the multiplicity of a solution is the product of those of its two roots.
#[test]
fn multiplicities_are_counted_and_proved() {
    let text = "(x + y)^2*(x + y - 1)^3*((x + y)^2 + x + y + 1), y*(y - 1)^4";
    // The quadratic has two roots in F_4, the double root 1 at p = 3, and no root in the others.
    let split = vec![1, 1, 2, 3, 4, 4, 8, 12];
    let fields = [(2, vec![2, 3, 8, 12]), (4, split), (3, vec![2, 5, 8, 20]), (5, vec![2, 3, 8, 12])];
    for (residues, expected) in fields {
        let system = System::read(Field::series(residues, 6).unwrap(), text).unwrap();
        let mut counts: Vec<_> = solutions(&system).unwrap().into_iter().map(|(_, count)| count).collect();
        counts.sort_unstable();
        assert_eq!(counts, expected, "over F_{residues}");
        assert_eq!(system.solve(Options::new()).unwrap().certainty(), Certainty::Proved);
    }
}

#[test]
fn zero_coordinates_are_counted_over_the_closure() {
    for field in [Field::series(2, 4), Field::series(9, 4), Field::rational_series(4)] {
        let system = System::read(field.unwrap(), "x^2*(x^3 + x + 1), y*(y + x)").unwrap();
        let valuations = system.valuations(Options::new()).unwrap();
        assert_eq!(valuations.to_string(), "[0, 0]: 3\n[0, inf]: 3\n[inf, inf]: 4");
    }
}

/// The solutions of the first are ±(1, 1), which makes zeros by cancellation. No form over F_2 parts the four solutions of the second.
#[test]
fn a_parametrization_has_exact_zeros() {
    for (residues, text, count) in [(7, "x^2 + x*y - 2, y^2 + x*y - 2", 2), (2, "x^2 + x, y^2 + y", 4)] {
        let field = Field::series(residues, 8).unwrap();
        let system = System::read(field, text).unwrap();
        let all = system.parametrization(Options::new()).unwrap();
        let numbers = || all.numerators().iter().flatten().chain(all.polynomial()).chain(all.denominator());
        assert!(numbers().any(Number::is_zero), "{text}");
        assert!(numbers().all(|number| number.is_zero() || number.relative_precision() == 8), "{text}");

        let value = |coefficients: &[Number], at: &Number| {
            cdvr::runtime::Polynomial::new(field, coefficients).unwrap().evaluate(at).unwrap()
        };
        let points = solutions(&system).unwrap();
        assert_eq!((points.len(), all.polynomial().len()), (count, count + 1));
        for (point, _) in points {
            let root: Number = all.form().iter().zip(&point).map(|(weight, number)| weight * number).sum();
            let denominator = value(all.denominator(), &root);
            assert!(denominator.valuation().is_some() && value(all.polynomial(), &root).valuation().is_none());
            for (numerator, coordinate) in all.numerators().iter().zip(&point) {
                assert!(value(numerator, &root).overlaps(&(coordinate * &denominator)), "{text}");
            }
        }
    }
}
