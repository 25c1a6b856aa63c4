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
