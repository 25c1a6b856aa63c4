//! Each route is taken on an input that suits it, and the job gives the same without it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::ControlFlow;

use crate::certainty::Certainty;
use crate::error::Error;
use crate::options::{Method, Options};
use crate::poly::order::Order;
use crate::progress::{Progress, Stage};
use crate::runtime::{Field, Number, System};
use crate::solve::solution::Solution;

std::thread_local! {
    static CLOSED: Cell<&'static str> = const { Cell::new("") };
    static TAKEN: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn is_closed(name: &str) -> bool {
    CLOSED.get() == name
}

pub(super) fn note(name: &'static str) {
    TAKEN.with_borrow_mut(|taken| taken.push(name));
}

/// The results of a job with a route, which it has to take, and without.
fn both_ways<T>(route: &'static str, job: impl Fn() -> T) -> [T; 2] {
    assert!(
        include_str!("../../../../docs/architecture.md").contains(&format!("| {route} |")),
        "{route} is not listed"
    );
    TAKEN.take();
    let routed = job();
    assert!(TAKEN.take().contains(&route), "{route} was not taken");
    CLOSED.set(route);
    let plain = job();
    CLOSED.set("");
    [routed, plain]
}

#[track_caller]
fn agrees(route: &'static str, job: impl Fn() -> Vec<String>) {
    let [mut routed, mut plain] = both_ways(route, job);
    routed.sort();
    plain.sort();
    assert!(!routed.is_empty());
    assert_eq!(routed, plain);
}

fn padic(prime: u64, digits: u32, text: &str) -> System {
    System::read(Field::padic(prime, digits).unwrap(), text).unwrap()
}

fn series(residues: u64, text: &str) -> System {
    System::read(Field::series(residues, 4).unwrap(), text).unwrap()
}

fn solutions(system: &System) -> Vec<String> {
    let all = system.solve(Options::new()).unwrap();
    all.points().iter().map(|point| format!("{} {point}", point.count())).collect()
}

fn overlap(left: &[Number], right: &[Number]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left.overlaps(right))
}

#[test]
fn constants() {
    agrees("constants", || solutions(&series(7, "x^2 + y^2 - 5, x*y - 2")));
}

#[test]
fn square_free_parts() {
    agrees("square-free parts", || solutions(&padic(7, 3, "(x - 1)^2*(x^62 - 2*x + 3)")));
}

#[test]
fn definitions() {
    let defined: String = (1..=8).map(|index| format!(", y{index} = x^2 + {index}*x")).collect();
    agrees("definitions", || solutions(&padic(7, 5, &format!("x^2 - 2{defined}"))));
}

#[test]
fn search() {
    let cubics: Vec<String> = (0..4).map(|index| format!("x{index}^3 - x{index} + 3*x{}", (index + 1) % 4)).collect();
    agrees("search", || solutions(&padic(3, 4, &cubics.join(", "))));
}

/// Where w = 1 this is cyclic-5, whose 70 solutions are close to each other over Q_5. Where w = 0 it has one more, which is
/// integral or not.
#[test]
fn integral_search() {
    let product = |first: usize, length: usize| {
        (first..first + length).map(|index| format!("x{}", index % 5)).collect::<Vec<_>>().join("*")
    };
    let mut cyclic: Vec<String> =
        (1..5).map(|length| (0..5).map(|first| product(first, length)).collect::<Vec<_>>().join(" + ")).collect();
    cyclic.push(format!("{} - 1", product(0, 5)));
    for scale in [1, 5] {
        let mut text = String::from("w^2 - w");
        for (index, equation) in cyclic.iter().enumerate() {
            text += &format!(", w*({equation}) + (1 - w)*({scale}*x{index} - 2)");
        }
        agrees("integral search", || solutions(&padic(5, 4, &text)));
    }
}

/// Without the split, the same solutions come as clusters.
#[test]
fn wild_split() {
    let system = series(2, "(x^2 + x + t)^2 + y - x, y - x");
    let [routed, plain] = both_ways("wild split", || system.solve(Options::new().with_widest_ring(128)).unwrap());
    assert!(routed.is_outside_exact() && routed.points().len() == 2);
    for point in routed.points() {
        let is_same =
            |other: &Solution<Number>| other.count() == 2 && overlap(point.coordinates(), other.coordinates());
        assert!(plain.points().iter().any(is_same), "{point}");
    }
}

/// The one solution of the first is (1 + t, t). Those of the second are (t, t), three times, and (1, 1).
#[test]
fn a_wild_solution_has_a_parametrization() {
    for (text, count) in [("(x - 1 - t)^3, (y - t)^6", 1), ("(x - t)^3*(x - 1), y - x", 2)] {
        let system = series(3, text);
        let all = system.parametrization(Options::new()).unwrap();
        assert_eq!(all.polynomial().len(), count + 1);
        let field = Field::series(3, 4).unwrap();
        let value = |coefficients: &[Number], at: &Number| {
            crate::runtime::Polynomial::new(field, coefficients).unwrap().evaluate(at).unwrap()
        };
        for point in system.solve(Options::new()).unwrap().points() {
            let root: Number = all.form().iter().zip(point.coordinates()).map(|(weight, number)| weight * number).sum();
            let denominator = value(all.denominator(), &root);
            assert!(denominator.valuation().is_some() && value(all.polynomial(), &root).valuation().is_none());
            for (numerator, coordinate) in all.numerators().iter().zip(point.coordinates()) {
                assert!(value(numerator, &root).overlaps(&(coordinate * &denominator)));
            }
        }
    }
    assert_eq!(
        series(3, "x^3 - t, y - x").parametrization(Options::new().with_widest_ring(256)).unwrap_err(),
        crate::error::Error::Inseparable
    );
}

/// The first two equations differ by less than the widest ring shows, so the job fails without the route.
#[test]
fn rational_basis() {
    let system = padic(2, 5, "x*y + x - 3, x*y + x - 3 + 2^5000*(y - 2), x^2*y - 2");
    let [routed, plain] = both_ways("rational basis", || system.solve(Options::new()));
    assert_eq!(
        routed.unwrap().points()[0].to_string(),
        padic(2, 5, "x - 1, y - 2").solve(Options::new()).unwrap().points()[0].to_string()
    );
    assert!(plain.unwrap_err().is_precision());
}

#[test]
fn quotient() {
    let system = padic(5, 4, "(x - 1)^2*(x - 2), y - x");
    let [routed, plain] = both_ways("quotient", || system.search(Options::new().with_widest_ring(64)).unwrap());
    assert_eq!(routed.points(), plain.points());
    assert!(overlap(&routed.open_boxes()[0], &plain.open_boxes()[0]));
}

#[test]
fn reduction() {
    let system = padic(7, 5, "x^2 + y^3 - 3*y, y^2 - y - 1");
    agrees("reduction", || [system.basis(Order::Lex, Options::new()).unwrap().to_string()].into());
}

/// The route only adds digits.
#[test]
fn differential() {
    let system =
        padic(2, 40, "(3 + O(2^30))*x^2 + (2 + O(2^30))*x*y + y - 5, (6 + O(2^30))*y^2 + (4 + O(2^30))*x + 7*x*y - 1");
    let options = Options::new().with_method(Method::Sharpest);
    let [routed, plain] = both_ways("differential", || system.basis(Order::Lex, options).unwrap());
    assert!(routed.report().precision() >= plain.report().precision());
    for (routed, plain) in routed.polynomials().iter().zip(plain.polynomials()) {
        assert!(overlap(routed.coefficients(), plain.coefficients()));
    }
}

#[test]
fn valuations_of_solutions() {
    let system = padic(7, 5, "(x - 7)*(x - 1)*(x - 7^9), (y - 1)*(y - 7^12), z - x - 7*y");
    agrees("solutions", || [system.valuations(Options::new()).unwrap().to_string()].into());
}

/// The first ring settles the vectors of each system, but only modulo ℓ.
#[test]
fn valuations_are_proved_where_they_can_be() {
    let assert_proved = |system: System, vectors: &str| {
        let found = system.valuations(Options::new()).unwrap();
        assert_eq!((found.to_string().as_str(), found.certainty()), (vectors, Certainty::Proved));
    };
    // The solutions prove a zero.
    assert_proved(
        padic(2, 20, "x, y, z\n0\n(2^21 - x + z^2/2)*(1 + 2^18*z), y, 3*x + 2*z"),
        "[-17, inf, -18]: 1\n[3, inf, 2]: 1\n[21, inf, 20]: 1",
    );
    // A wider ring proves the staircase.
    assert_proved(
        padic(65519, 2, "65519*x^2*y + 3*x - y, 65519^2*(x^3 + x^2) + y^3 + 3"),
        "[-5/6, -1/6]: 6\n[0, 0]: 3",
    );
}

/// The plain walk finds a point of so few squares too, with more work.
#[test]
fn thin_sections() {
    let squares: Vec<String> = (0..16).map(|index| format!("x{index}^2")).collect();
    let system = padic(2, 8, &format!("{} + 1", squares.join(" + ")));
    for point in both_ways("thin sections", || system.point(Options::new())).into_iter().flatten() {
        let sum: Number = point.unwrap().coordinates().iter().map(|number| number * number).sum();
        assert!(sum.overlaps(&system.field().number(-1).unwrap()));
    }
}

/// Without the route, no point can be shown to be smooth.
#[test]
fn finite_sections() {
    let system = padic(5, 4, "x, y, z \n 0 \n y - x^2, z - x*y, x*z - y^2");
    let [routed, plain] =
        both_ways("finite sections", || system.point(Options::new().with_seed(1).with_widest_ring(64)));
    let point = routed.unwrap().unwrap();
    let [x, y, z] = point.coordinates() else { panic!("{point}") };
    assert!((x * x).overlaps(y) && (x * y).overlaps(z) && !point.is_certified());
    assert!(plain.unwrap_err().is_precision());
}

#[test]
fn frobenius_roots() {
    agrees("p-th roots", || solutions(&series(3, "(x^2 - 1 - t)^3, y - t*x")));
}

/// The root of the first is found from its lowest term, as the highest has a sum for its coefficient.
#[test]
fn other_roots() {
    let system = series(5, "2*((1 + t)*x^2 - y - 1)^2, (y - t*x)^3");
    agrees("other roots", || solutions(&system));
    agrees("other roots", || [system.valuations(Options::new()).unwrap().to_string()].into());
}

/// There is no solution, though a whole line solves the equations to 29 digits.
#[test]
fn other_roots_prove_a_search_empty() {
    let found = padic(3, 20, "y^2, 2*x*y^2 - 3^29").search(Options::new()).unwrap();
    assert!(TAKEN.take().contains(&"other roots"));
    assert_eq!((found.points().len(), found.open_boxes().len()), (0, 0));
    assert_eq!(found.certainty(), Certainty::Proved);
}

/// Any search of this system, or of its roots, runs out of work. The first long one has to be the system's own.
#[test]
fn a_vain_search_of_the_roots_is_brief() {
    // A brief search of it ends after about 3000.
    const MANY_BOXES: usize = 10_000;
    let system = padic(5, 20, "2*x^2 + x*y - 5*z, x^4, (x*z - 5^30)^2");
    let searches_until_a_long_one = |closed| {
        let searches = Cell::new(0);
        let watch = |progress: Progress| {
            if progress.stage != Stage::Search {
                return ControlFlow::Continue(());
            }
            searches.set(searches.get() + usize::from(progress.done == 0));
            if progress.done < MANY_BOXES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        CLOSED.set(closed);
        assert_eq!(system.search(Options::new().with_progress(&watch)).err(), Some(Error::Cancelled));
        searches.get()
    };
    assert!(searches_until_a_long_one("") > searches_until_a_long_one("other roots"));
}

#[test]
fn modular_image() {
    let system =
        System::read(Field::rational_series(2).unwrap(), "x*y - t^2*y^2 + t^4*x - 2, x*y^2 - t*x + t^3*y").unwrap();
    agrees("modular image", || [system.valuations(Options::new()).unwrap().to_string()].into());
}
