//! Inputs at which a job is tempted to claim more than it knows, or to work far longer than it needs.

use cdvr::runtime::{Field, Matrix, System};
use cdvr::{Certainty, Error, Limit, Options};

use crate::reference::Dice;
use crate::rounds;

fn padic(prime: u64, digits: u32, text: &str) -> System {
    System::read(Field::padic(prime, digits).unwrap(), text).unwrap()
}

fn series(residues: u64, terms: u32, text: &str) -> System {
    System::read(Field::series(residues, terms).unwrap(), text).unwrap()
}

/// The first equation has another root in the box of the one common root.
#[test]
fn a_further_equation_loses_no_solution() {
    let mut dice = Dice::new(150);
    for tail in ["", " + O(7^40)"].into_iter().cycle().take(rounds(40)) {
        let other = dice.between(-9, 9);
        let root = format!("({other} + 7^{})", dice.between(1, 9));
        let both = format!("(x - ({other}))*(x - {root})");
        let text = format!("{both}{tail}, {both}*x + 7^{}*(x - {root})", dice.between(1, 12));
        let found = padic(7, 20, &text).search(Options::new()).unwrap();
        let root = Field::padic(7, 20).unwrap().parse(&root).unwrap();
        let mut boxes =
            found.points().iter().map(|point| point.coordinates()).chain(found.open_boxes().iter().map(Vec::as_slice));
        assert!(boxes.any(|balls| balls[0].overlaps(&root)), "{text}");
    }
}

#[test]
fn an_inequation_that_is_too_long_to_test_certifies_nothing() {
    for system in [
        padic(7, 10, "x - 1234/5, (5*x - 1234)*x^60000 != 0"),
        series(101, 10, "x - 1 - t - t^2, (x - 1 - t - t^2)*(x + 1)^300 != 0"),
    ] {
        assert!(system.search(Options::new()).unwrap().points().is_empty());
    }
}

#[test]
fn a_factorization_says_what_it_assumes() {
    assert!(padic(13, 30, "x*(x + O(13^20))").factor(Options::new()).unwrap_err().is_precision());
    let found = padic(2, 20, "(x - 80)*(x - 1) + O(2^4), x != 0").factor(Options::new()).unwrap();
    assert_eq!((found.multiplicity_certainty(), found.exclusion_certainty()), (Certainty::Proved, Certainty::Assumed));
}

#[test]
fn a_result_past_the_limit_on_valuations_is_refused() {
    let matrix = Matrix::read(Field::series(7, 5).unwrap(), "[t^8388608, 0; 0, t^8388608]").unwrap();
    assert_eq!(matrix.determinant().unwrap_err(), Error::TooLarge(Limit::Valuation));
    let system = padic(7, 3, "x - 7^16000000, y - x^3");
    assert_eq!(system.solve(Options::new()).unwrap_err(), Error::TooLarge(Limit::Valuation));
    assert_eq!(padic(7, 3, "x - 7^9000000, x != 0").valuations(Options::new()).unwrap().vectors().len(), 1);
}

#[test]
fn multiplicities_that_the_characteristic_divides_are_found() {
    let kinds = |system: System| -> Vec<_> {
        let found = system.factor(Options::new()).unwrap();
        let factors = found.factors().iter();
        factors.map(|factor| [factor.multiplicity(), factor.ramification_index(), factor.residue_degree()]).collect()
    };
    assert_eq!(kinds(series(2, 10, "x^2 + 1")), [[2, 1, 1]]);
    assert_eq!(kinds(series(2, 10, "(x^2 + t)*(x^2 + t^4)")), [[2, 1, 1], [1, 2, 1]]);
    assert_eq!(kinds(series(3, 10, "(x^6 + t^2)^3*(x - t)")), [[1, 1, 1], [3, 3, 2]]);
    let solutions = series(16, 5, "y^2*(t^2*x^2 + y), x - 1").solve(Options::new()).unwrap();
    assert_eq!(solutions.points().iter().map(|point| point.count()).max(), Some(2));
    assert!(solutions.is_outside_exact());
}

/// The first equation has a root in F_3((t)) for each factor of degree 1 or 2 but the last, which is inseparable.
#[test]
fn a_system_has_its_wild_multiplicities() {
    let mut dice = Dice::new(151);
    for _ in 0..rounds(3) {
        let [first, second] = [3 * dice.between(1, 2), dice.between(1, 3)];
        let tail = ["", "*(x^3 - t)"][dice.below(2)];
        let text = format!("((1 + t)*x - 2)^{first}*(x^2 - 1 - t^3)^{second}{tail}, x*y - 1 - t");
        let solutions = series(3, 6, &text).solve(Options::new()).unwrap();
        let mut counts: Vec<_> = solutions.points().iter().map(|point| point.count() as i32).collect();
        counts.sort_unstable();
        assert_eq!((counts, solutions.is_outside_exact()), (vec![second, second, first], true), "{text}");
        let field = Field::series(3, 6).unwrap();
        let planted = ["2/(1 + t)", "(1 + t)^2/2"].map(|coordinate| field.parse(coordinate).unwrap());
        assert!(
            solutions.points().iter().any(|point| point.coordinates() == planted && point.count() as i32 == first),
            "{text}"
        );
    }
    let classes = series(3, 5, "(x^2 - 1 - t)^3*(x^2 - t)^3, x*y - 1").conjugate_classes(Options::new()).unwrap().0;
    assert!(classes.iter().map(|class| [class.multiplicity(), class.ramification_index()]).eq([[3, 2]]));
    // The form y takes a value in the field, but x does not.
    let solutions = series(2, 5, "x^2 + t, (y + 1)^2").solve(Options::new()).unwrap();
    assert_eq!((solutions.points().len(), solutions.outside(), solutions.is_outside_exact()), (0, 4, true));
}

/// With one ring alone, these have an answer only if the job has no need to climb.
#[test]
fn what_digits_cannot_help_takes_no_wide_ring() {
    let narrow = Options::new().with_widest_ring(256);
    let classes = padic(7, 20, "x*(x^2 - 7)*(x^2 + 1)^2, y - x^2").conjugate_classes(narrow).unwrap().0;
    assert_eq!(classes.iter().map(|class| class.multiplicity()).collect::<Vec<_>>(), [1, 2]);
    let found = padic(3, 10, "(3*x^4 + 3*x + 1)*(3*x^36 + 3*x^5 + 1)").factor(narrow).unwrap();
    assert_eq!(found.factors().iter().map(|factor| factor.ramification_index()).collect::<Vec<_>>(), [4, 36]);
    let many: String = (2..42).map(|root| format!(", x != {root}")).collect();
    let solutions = padic(7, 10, &format!("(x - 1)*(x - 2)*(x - 41){many}")).solve(narrow).unwrap();
    assert_eq!(
        solutions.points().iter().map(|point| point.coordinates()[0].to_string()).collect::<Vec<_>>(),
        ["1 + O(7^10)"]
    );
}

#[test]
#[ignore = "it is slow in a debug build"]
fn long_numbers_reach_the_rings_in_reserve() {
    let system = System::read(Field::unramified(7, 5).unwrap(), "(x - 1)*(x - 1 - 7^1700)").unwrap();
    let solutions = system.solve(Options::new()).unwrap();
    assert!(solutions.points().len() == 2 && solutions.working_bits() > Some(4608));
}

fn lines(system: &System) -> Vec<String> {
    let all = system.solve(Options::new()).unwrap();
    let mut lines: Vec<_> = all.points().iter().map(|point| format!("{point:#}")).collect();
    lines.sort();
    lines
}

#[test]
fn the_simplest_systems_over_two_residues_end() {
    assert_eq!(lines(&series(2, 4, "x^2 + x, y^2 + y")).len(), 4);
    assert_eq!(lines(&series(2, 4, "x*y, x^3 + 1")), ["[1 + O(t^4), 0]"]);
}

#[test]
fn a_line_of_zeros_at_a_large_prime_is_not_walked() {
    let prime = (1 << 61) - 1;
    let count = padic(prime, 1, "x^2, x*y").congruences(Options::new()).unwrap().total(Options::new());
    assert_eq!(count.unwrap().to_u128(), Some(prime.into()));
}

#[test]
fn a_small_defined_coordinate_is_no_zero() {
    let defined: String = (2..=8).map(|index| format!(", y{index} = x")).collect();
    let all = padic(7, 5, &format!("(x - 1)*(x - 1 - 7^20), y1 = x - 1{defined}")).solve(Options::new()).unwrap();
    let mut sizes: Vec<_> = all.points().iter().map(|point| point.coordinates()[1].valuation()).collect();
    sizes.sort();
    assert_eq!(sizes, [None, Some(20)]);
}

#[test]
fn a_coefficient_that_is_known_is_not_assumed_zero() {
    match padic(7, 10, "(1 + O(7^3))*y + 7^3*x + 1, x^2 + 1").basis(cdvr::Order::Grevlex, Options::new()) {
        Ok(basis) => assert_eq!(basis.polynomials()[0].terms().next().unwrap().0, [1, 0]),
        Err(error) => assert!(error.is_precision()),
    }
}

#[test]
fn a_lift_certifies_only_a_solution_and_keeps_its_start() {
    let lift = |system: System, start: &[&str]| {
        let long = system.field().with_digits(40).unwrap();
        system.refine(&start.iter().map(|text| long.parse(text).unwrap()).collect::<Vec<_>>(), Options::new())
    };
    assert_eq!(lift(padic(7, 5, "x - 1, x - 1 - 7^20"), &["1"]), Err(Error::Inconsistent));
    assert_eq!(lift(padic(2, 30, "x^2 + 1"), &["1"]), Err(Error::NoConvergence));
    let far = lift(padic(7, 3, "(x - 1)*(x - 16808), 7^5*y = x - 1"), &["16808", "1"]).unwrap();
    assert_eq!(far.coordinates()[1].to_string(), "1 + O(7^3)");
}

#[test]
fn a_large_unknown_entry_is_no_zero() {
    let matrix = Matrix::read(Field::padic(7, 20).unwrap(), "[1, 0; 0, O(7^-5)]").unwrap();
    assert!(matrix.hermite(Options::new()).unwrap_err().is_precision() && matrix.kernel().unwrap_err().is_precision());
}

#[test]
fn high_weights_are_found_or_named_as_a_limit() {
    assert!(padic(7, 5, "y - z*x^70").projective_point(Options::new()).unwrap().is_some());
    let steep = padic(7, 5, "y - x^60000, z - y^60000").projective_point(Options::new());
    assert_eq!(steep.unwrap_err(), Error::TooLarge(Limit::Weight));
}

#[test]
fn exact_input_has_all_digits_beside_a_very_small_term() {
    let field = Field::padic(3, 20).unwrap();
    let close = cdvr::runtime::Polynomial::read(field, "(x - 1)*(x - 1 - 3^12)").unwrap();
    assert_eq!(close.discriminant(Options::new()).unwrap().into_value(), field.parse("3^24").unwrap());
    let order = cdvr::Order::Tropical(cdvr::Tropical::new(&[0]));
    let basis = series(7, 5, "y - t^2000").basis(order, Options::new()).unwrap();
    assert_eq!(basis.polynomials()[0].terms().next_back().unwrap().1.relative_precision(), 5);
}

#[test]
fn a_narrow_ring_gives_no_wrong_count() {
    let options = Options::new().with_widest_ring(57);
    assert_eq!(padic(7, 100, "7^95*x - 7^94").congruences(options).unwrap().total(options).unwrap().to_u128(), Some(0));
}

#[test]
fn an_initial_ideal_in_the_most_variables_is_an_error() {
    let sum: Vec<_> = (0..256).map(|index| format!("x{index}")).collect();
    let ideal =
        padic(7, 5, &format!("{} + 1", sum.join(" + "))).initial_ideal(cdvr::Tropical::new(&[0; 256]), Options::new());
    assert_eq!(ideal.unwrap_err(), Error::TooLarge(Limit::Variables));
}
