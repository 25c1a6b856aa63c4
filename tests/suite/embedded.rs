//! Solving with no allocator, and the prepared solver, against `System::solve` and `cdvr::roots`.

use cdvr::linalg::{Arena, Smith, StackWorkspace};
use cdvr::prelude::*;
use cdvr::{ConstPrime, Error, PolynomialRef, PreparedSolver, Root, fglm, in_place};

use crate::Q7;
use crate::in_place::count;
use crate::reference::Dice;
use crate::rounds;

const QUADRIC: [u32; 12] = [2, 0, 1, 1, 0, 2, 1, 0, 0, 1, 0, 0];

/// A small integer, now and then with a second digit or a power of π.
fn number<K: CdvrElement>(dice: &mut Dice) -> K {
    let digits = K::from(1 + dice.below(4)) + K::from(dice.below(2)).shifted(1);
    let size = [0, 0, 0, 0, 0, 0, 0, 1][dice.below(8)];
    if digits.valuation().is_some() { digits.shifted(size) } else { K::uniformizer() }
}

#[track_caller]
fn assert_same<'a, K: CdvrElement>(found: impl ExactSizeIterator<Item = &'a [K]>, system: &System<K>) {
    let Ok(expected) = system.solve() else { return };
    if expected.points().iter().any(|point| !point.is_certified()) {
        return;
    }
    assert_eq!(found.len(), expected.points().len(), "{system:#}");
    for point in found {
        let is_same =
            |other: &&cdvr::Solution<K>| point.iter().zip(other.coordinates()).all(|(own, other)| own.overlaps(other));
        assert_eq!(expected.points().iter().filter(is_same).count(), 1, "{system:#}");
    }
}

fn roots_agree<K: CdvrElement>() {
    let mut dice = Dice::new(1);
    for _ in 0..rounds(20) {
        let mut polynomial = Univariate::new([number::<K>(&mut dice), number(&mut dice), K::one()]);
        for _ in 0..3 {
            polynomial = &polynomial * &Univariate::new([number::<K>(&mut dice), number(&mut dice)]);
        }
        let mut roots = [Root::default(); 5];
        let mut found = Ok(0);
        assert_eq!(count(|| found = in_place::roots(polynomial.coefficients(), &mut roots)), 0);
        let roots = &roots[..found.unwrap()];
        let expected = cdvr::roots(polynomial.coefficients()).unwrap();
        for root in expected.iter().filter(|root| root.count() == 1) {
            assert!(roots.iter().any(|own| own.value().overlaps(&root.value())), "{polynomial}");
        }
        for root in roots.iter().filter(|root| root.count() == 1) {
            assert!(expected.iter().any(|other| other.value().overlaps(&root.value())), "{polynomial}");
        }
    }
}

fn solvers_agree<K: CdvrElement>() {
    let mut dice = Dice::new(2);
    let mut solver = PreparedSolver::<K>::new(&[&QUADRIC, &QUADRIC]).unwrap();
    let mut arena = Arena::<K>::new(in_place::workspace(2, 4)).unwrap();
    let (mut prepared, mut bases, mut points_seen) = (0, 0, 0);
    let systems = rounds(30);
    for _ in 0..systems {
        let coefficients: [K; 12] = core::array::from_fn(|_| number(&mut dice));
        let quadric = |terms: &[K]| Polynomial::from_terms(2, QUADRIC.chunks(2).zip(terms.iter().copied())).unwrap();
        let system = System::new(&["x", "y"], coefficients.chunks(6).map(quadric)).unwrap();

        assert_eq!(count(|| drop(solver.solve(&coefficients))), 0);
        match solver.solve(&coefficients) {
            Ok(points) => {
                prepared += 1;
                points_seen += points.len();
                assert_same(points, &system);
            }
            Err(error) => assert!(error.is_precision(), "{error}"),
        }

        let Ok(basis) = system.basis(Order::Grevlex) else { continue };
        let views: Vec<_> = basis.polynomials().iter().map(Polynomial::view).collect();
        let mut points = [[K::ZERO; 2]; 4];
        let mut found = Err(Error::Cancelled);
        assert_eq!(count(|| found = in_place::solve(&views, Order::Grevlex, &mut points, &mut arena.workspace())), 0);
        if let Some(found) = found.ok().filter(|found| found.clustered() == 0) {
            bases += 1;
            assert_same(points[..found.points()].iter().map(|point| &point[..]), &system);
        }
    }
    assert!(2 * prepared > systems && 2 * bases > systems && points_seen > 0, "{prepared} and {bases} of {systems}");
}

#[test]
fn roots_need_no_allocator() {
    roots_agree::<Q7>();
    roots_agree::<Qp<P2, U40>>();
    roots_agree::<Qp<ConstPrime<65537, 17>, U4>>();
    roots_agree::<Fqt<F9, U8>>();
    roots_agree::<Qt<U4, U256>>();
}

#[test]
fn solving_needs_no_allocator() {
    solvers_agree::<Q7>();
    solvers_agree::<Fpt<P7, U16>>();
    solvers_agree::<Qt<U4, U1024>>();
}

/// The last variable takes each value twice.
#[test]
fn solutions_with_a_symmetry_are_parted_by_another_form() {
    let coefficients = [[1, -4], [1, -9]].map(|terms| terms.map(Q7::from));
    let exponents = [[2, 0, 0, 0], [0, 2, 0, 0]];
    let basis = [0, 1].map(|index| PolynomialRef::new(2, &exponents[index], &coefficients[index]).unwrap());
    let mut stack = StackWorkspace::<Q7, { in_place::workspace(2, 4).slots() }>::new();
    let mut points = [[Q7::ZERO; 2]; 4];
    assert_eq!(in_place::solve(&basis, Order::Grevlex, &mut points, &mut stack.workspace()).unwrap().points(), 4);
    for expected in [[2, 3], [2, -3], [-2, 3], [-2, -3]] {
        assert!(points.contains(&expected.map(Q7::from)), "{points:?}");
    }
    let mut solver = PreparedSolver::new(&[&exponents[0], &exponents[1]]).unwrap();
    assert_eq!(solver.solve(coefficients.as_flattened()).unwrap().len(), 4);
    let mut rows = [[Q7::ZERO; 4]; 2];
    assert_eq!(
        in_place::shape_basis(&basis, Order::Grevlex, &mut rows, &mut stack.workspace()),
        Err(Error::NotShapePosition)
    );
}

#[test]
fn an_exact_zero_is_no_term_and_a_method_is_not_replaced() {
    let coefficients = [0, 1, 0, -2].map(Q7::from);
    let basis = [PolynomialRef::new(1, &[3, 2, 2, 0], &coefficients).unwrap()];
    let mut stack = StackWorkspace::<Q7, 256>::new();
    let mut convert = |method| {
        let options = Options::new().with_method(method);
        fglm::change_ordering(&basis, Order::Grevlex, Order::Lex, options, &mut stack.workspace(), |_, _, _| {})
    };
    assert_eq!(convert(Method::Auto).unwrap().degree(), 2);
    assert_eq!(convert(Method::Sharpest), Err(Error::MethodNotOffered));
    let shortfall = stack.workspace().require(Smith::<Q7>::workspace(20, 20)).unwrap_err();
    assert_eq!((shortfall.left().elements(), shortfall.needed()), (256, Smith::<Q7>::workspace(20, 20)));
}
