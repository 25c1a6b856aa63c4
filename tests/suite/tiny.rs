//! Tiny exact systems with squares, products and badly scaled terms: each job has to give a whole answer.

use cdvr::runtime::{Field, Number, System};
use cdvr::{Error, Options, Order};

use crate::reference::Dice;
use crate::rounds;

fn sum(dice: &mut Dice, prime: u64, names: &[&str]) -> String {
    let count = 1 + dice.below(3);
    let mut term = || {
        let scale = match dice.below(9) {
            0 => format!("1/{prime}"),
            1 => format!("{prime}^{}", dice.between(1, 12)),
            choice => ["1", "-1", "1", "-1", "1", "2", "-3"][choice - 2].to_owned(),
        };
        (0..dice.below(6 - names.len()))
            .fold(format!("({scale})"), |term, _| term + "*" + names[dice.below(names.len())])
    };
    (0..count).map(|_| term()).collect::<Vec<_>>().join(" + ")
}

fn check(field: Field, text: &str) -> Result<(), Error> {
    let (system, options) = (System::read(field, text).unwrap(), Options::new());
    let solutions = system.solve(options)?;
    assert!(solutions.is_outside_exact(), "{text}");
    let degree = solutions.outside() + solutions.points().iter().map(|point| point.count()).sum::<usize>();
    let classes = system.conjugate_classes(options)?.0;
    assert_eq!(
        classes.iter().map(|class| class.degree() * class.multiplicity()).sum::<usize>(),
        solutions.outside(),
        "{text}"
    );
    assert_eq!(system.valuations(options)?.vectors().map(|vector| vector.1).sum::<usize>(), degree, "{text}");
    assert_eq!(system.basis(Order::Lex, options)?.report().degree(), degree, "{text}");
    system.parametrization(options)?;

    let found = system.search(options)?;
    let boxes =
        || found.points().iter().map(|point| point.coordinates()).chain(found.open_boxes().iter().map(Vec::as_slice));
    let is_integral = |point: &&[Number]| point.iter().all(|ball| ball.valuation().is_none_or(|size| size >= 0));
    for point in solutions.points().iter().map(|point| point.coordinates()).filter(is_integral) {
        assert!(boxes().any(|balls| balls.iter().zip(point).all(|(left, right)| left.overlaps(right))), "{text}");
    }
    Ok(())
}

#[test]
fn a_singular_point_at_the_origin_hides_no_other() {
    check(Field::padic(2, 20).unwrap(), "x^2*y + y^2, y^2 + y + x").unwrap();
    check(Field::padic(3, 10).unwrap(), "x*y^2 + 3*x*y, y^3 - x^2").unwrap();
}

#[test]
fn every_job_answers_in_full() {
    let (mut dice, mut finite) = (Dice::new(130), 0);
    for _ in 0..rounds(150) {
        let (prime, names) = ([2, 2, 3, 5][dice.below(4)], &["x", "y", "z"][..2 + usize::from(dice.below(4) == 0)]);
        let count = names.len() + usize::from(dice.below(7) == 0);
        let mut equation = || match (sum(&mut dice, prime, names), sum(&mut dice, prime, names), dice.below(5)) {
            (first, _, 0) => format!("({first})^2"),
            (first, second, 1) => format!("({first})*({second})"),
            (first, second, 2) => format!("{first} + {second}"),
            (first, ..) => first,
        };
        let text =
            format!("{}\n0\n{}", names.join(", "), (0..count).map(|_| equation()).collect::<Vec<_>>().join(", "));
        match check(Field::padic(prime, [2, 10, 20][dice.below(3)]).unwrap(), &text) {
            Ok(()) => finite += 1,
            Err(error) => assert_eq!(error, Error::PositiveDimension, "{text} at {prime}"),
        }
    }
    assert!(finite > rounds(60), "only {finite} systems were finite");
}
