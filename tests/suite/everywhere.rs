//! Solutions in extensions, and extensions that are named by their polynomials.

use cdvr::runtime::{Field, Polynomial, System};
use cdvr::{Error, ExtensionPoint, Options};

use crate::reference::Dice;
use crate::rounds;

fn solve(field: Field, text: &str) -> Vec<ExtensionPoint<cdvr::runtime::Number>> {
    System::read(field, text).unwrap().solve_everywhere(Options::new()).unwrap().points().into()
}

/// The variables u and v are the generators of a known tower, and x is planted in it.
#[test]
fn planted_points_are_found_in_their_towers() {
    let towers = [
        ("Q2:6", "u^2 + u + 1", "v^2 + 2*v + 2", [2, 2], 3),
        ("Q3:5", "u^2 + 1", "v^3 - 3", [3, 2], 3),
        ("Q7:5", "u^3 - 2", "v^2 - 7*u", [2, 3], 3),
        ("F2t:5", "u^2 + u + 1", "v^2 + t*v + t", [2, 2], 2),
        ("F5t:4", "u^2 - 2", "v^3 - t", [3, 2], 2),
        ("Qt:2", "u - 1", "v^2 - 3*t", [2, 1], 1),
    ];
    let mut dice = Dice::new(47);
    for (name, unramified, eisenstein, [e, f], share) in towers {
        let field = Field::named(name).unwrap();
        for _ in 0..rounds(share) {
            let power = dice.between(1, 3);
            let text = format!("{unramified}, {eisenstein}, x = v^{power}*(u + {}*v)", dice.between(1, 5));
            let [point] = &solve(field, &text)[..] else { panic!("{text}") };
            assert_eq!([point.class().ramification_index(), point.class().residue_degree()], [e, f], "{text}");
            for (coordinate, valuation) in point.coordinates().iter().zip([0, 1, power.into()]) {
                assert_eq!(coordinate.valuation(), Some(valuation), "{text}");
                assert_eq!(
                    coordinate.absolute_precision(),
                    Some(valuation + e as i64 * i64::from(field.digits())),
                    "{text}"
                );
            }
            // The run-time arithmetic of the same field shares no code with the search for it.
            if !name.contains('t') {
                let extension = field.extended_by(point).unwrap();
                let [u, v] = [0, 1].map(|variable| format!("({})", point.coordinate_text(variable).unwrap()));
                for equation in [unramified, eisenstein] {
                    let value = extension.parse(&equation.replace('u', &u).replace('v', &v)).unwrap();
                    assert!(
                        value.valuation().is_none()
                            && value.absolute_precision() >= Some(e as i32 * field.digits() as i32),
                        "{point}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_branch_has_its_puiseux_series() {
    let [branch] = &solve(Field::series(7, 3).unwrap(), "(y^2 - t^3)^2 - 4*t^5*y - t^7")[..] else { panic!() };
    assert_eq!(branch.characteristic_exponents(0), Some(vec![6, 7]));
    assert_eq!(branch.coordinate_text(0).unwrap().matches("pi^").count(), 3, "{branch}");
    let [node] = &solve(Field::rational_series(2).unwrap(), "y^2 - 2*t^2 - t^3")[..] else { panic!() };
    assert_eq!(node.to_string(), "# multiplicity 1, e = 1, f = 2, a^2 - 2 = 0:\n[a*t + 1/4*a*t^2 + O(t^3)]");
}

#[test]
fn zeros_multiplicities_and_inseparable_classes() {
    let points = solve(Field::padic(5, 4).unwrap(), "x*y, (x^2 + y^3 - 5)^2");
    assert!(points.iter().all(|point| point.class().multiplicity() == 2));
    assert_eq!([points[0].coordinate_text(1), points[1].coordinate_text(0)], [Some("0".into()), Some("0".into())]);
    let inseparable = System::read(Field::series(2, 4).unwrap(), "y^2 - t").unwrap();
    assert_eq!(inseparable.solve_everywhere(Options::new()).unwrap_err(), Error::Inseparable);
}

#[test]
fn residues_over_q_are_factored_in_number_fields() {
    let classes = |text: &str| {
        let found = Polynomial::read(Field::rational_series(2).unwrap(), text).unwrap().factor(Options::new()).unwrap();
        found.factors().iter().map(|factor| (factor.ramification_index(), factor.residue_degree())).collect::<Vec<_>>()
    };
    assert_eq!(classes("(y^2 - 2)*(y^2 - 3) + t"), [(1, 2), (1, 2)]);
    assert_eq!(classes("y^4 + 1 + t"), [(1, 4)]);
    assert_eq!(classes("(y^2 - 2)^2 - 2*t^2"), [(1, 2), (1, 2)]);
    assert_eq!(classes("(y^2 - 2)^2 - 3*t^2"), [(1, 4)]);
}

#[test]
fn named_extensions_run_jobs_and_read_back() {
    for (name, text, roots) in [
        ("Q2[a^2+a+1][pi^3-2]:30", "x^3 - 2", 3),
        ("Q3[pi^6+3]:24", "x^3 - 3", 3),
        ("Q11[a^2+7*a+2]:3", "x^2 - a", 0),
        ("Q7[a^2-3]:6", "(x - a)*(x^2 - 3*(a + 1)^2) + a^2 - 3", 3),
        ("Q7[a^2-3][pi^2-7*a]:10", "x^4 - 147", 4),
        ("Q2[a^2-a+3][pi^2+(2+2*a)*pi-2*a]:12", "x^2 + (2 + 2*a)*x - 2*a", 2),
    ] {
        let field = Field::named(name).unwrap();
        assert_eq!(field.name().as_deref(), Some(name));
        let polynomial = Polynomial::read(field, text).unwrap();
        let found = polynomial.roots(Options::new()).unwrap().into_value();
        assert_eq!(found.len(), roots);
        for root in found {
            assert_eq!(field.parse(&root.value().to_string()).unwrap(), root.value());
            assert!(polynomial.evaluate(&root.value()).unwrap().valuation().is_none());
            #[cfg(feature = "serde")]
            assert_eq!(
                serde_json::from_str::<cdvr::runtime::Number>(&serde_json::to_string(&root.value()).unwrap()).unwrap(),
                root.value()
            );
        }
    }
    assert_eq!(Field::named("Q5[a^2+1]:3").unwrap_err(), Error::NotUnramified);
    assert_eq!(Field::named("Q5[pi^2-25]:3").unwrap_err(), Error::NotEisenstein);
    assert_eq!(Field::named("Q5[pi^2-a]:3").unwrap_err(), Error::UnknownField);
    assert_eq!(Field::named("Q5[pi^33-5]:3").unwrap_err(), Error::TooLarge(cdvr::Limit::StepDegree));
}

/// The splitting field of xⁿ − p has an n-th root of p and the n-th roots of 1, which here double the degree.
#[test]
fn passing_fields_back_reaches_a_splitting_field() {
    for (prime, text, roots, degree) in
        [(2, "x^3 - 2", 3, 6), (3, "x^3 - 3", 3, 6), (2, "x^4 - 2", 4, 8), (3, "x^4 - 3", 4, 8)]
    {
        let mut field = Field::padic(prime, 4).unwrap();
        let mut reached = 1;
        for _ in 0..roots {
            let point = solve(field, text).pop().unwrap();
            reached *= point.class().degree();
            field = field.extended_by(&point).unwrap();
        }
        assert_eq!(reached, degree, "{text}");
        assert_eq!(field.digits() as usize * field.polynomial().len().max(1), 4 * degree);
        assert_eq!(System::read(field, text).unwrap().solve(Options::new()).unwrap().points().len(), roots);
    }
}

#[test]
fn a_multiplicity_that_the_characteristic_divides_is_given() {
    let points = solve(Field::series(3, 2).unwrap(), "(y^2 - t)^3*(y - 1), x = y + t");
    let classes = points.iter().map(|point| [point.class().ramification_index(), point.class().multiplicity()]);
    assert!(classes.eq([[1, 1], [2, 3]]));
    assert!(points[1].coordinates().iter().map(|number| number.valuation()).eq([Some(1); 2]));
}
