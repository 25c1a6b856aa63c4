//! Counts of congruences against brute force and closed forms, and local solubility against Hilbert's symbol.

use cdvr::runtime::{Field, Number, System};
use cdvr::{Error, Options, Undecided};

use crate::reference::Dice;
use crate::rounds;

fn count(field: Field, text: &str) -> String {
    System::read(field, text).unwrap().congruences(Options::new()).unwrap().total(Options::new()).unwrap().to_string()
}

/// The terms of a polynomial in x and y: a coefficient as text, and the two exponents.
type Terms = Vec<(String, [i32; 2])>;

fn counts_agree_with_listing(field: Field, digits: &[&str], uniformizer: &str, precision: i32) {
    let mut dice = Dice::new(100);
    let longer = |low: Vec<String>, place| -> Vec<String> {
        low.iter()
            .flat_map(|low| digits.iter().map(move |digit| format!("{low} + ({digit})*{uniformizer}^{place}")))
            .collect()
    };
    let texts = (0..precision).fold(vec!["0".to_owned()], longer);
    let classes: Vec<Number> = texts.iter().map(|text| field.parse(text).unwrap()).collect();
    for _ in 0..rounds(12) {
        let mut polynomial = |most: i32| -> Terms {
            let count = 1 + dice.below(3);
            (0..count)
                .map(|_| (texts[dice.below(texts.len())].clone(), [(); 2].map(|()| dice.between(0, most))))
                .collect()
        };
        let equations: Vec<Terms> = vec![polynomial(2), polynomial(1)];
        let equations = &equations[..1 + dice.below(2)];
        let sum = |terms: &Terms| {
            terms.iter().map(|(factor, [i, j])| format!("({factor})*x^{i}*y^{j}")).collect::<Vec<_>>().join(" + ")
        };
        let text = format!("[{}, 0*x*y]", equations.iter().map(sum).collect::<Vec<_>>().join(", "));
        let vanishes = |terms: &Terms, x: &Number, y: &Number| {
            let term = |(factor, [i, j]): &(String, [i32; 2])| field.parse(factor).unwrap() * x.pow(*i) * y.pow(*j);
            terms
                .iter()
                .map(term)
                .reduce(|sum, term| sum + term)
                .unwrap()
                .valuation()
                .is_none_or(|size| size >= precision)
        };
        let pairs = classes.iter().flat_map(|x| classes.iter().map(move |y| (x, y)));
        let listed = pairs.filter(|(x, y)| equations.iter().all(|terms| vanishes(terms, x, y))).count();
        assert_eq!(count(field, &text), listed.to_string(), "{text}");
    }
}

#[test]
fn counts_are_those_of_brute_force() {
    counts_agree_with_listing(Field::padic(2, 4).unwrap(), &["0", "1"], "2", 4);
    counts_agree_with_listing(Field::padic(3, 2).unwrap(), &["0", "1", "2"], "3", 2);
    counts_agree_with_listing(Field::unramified(4, 2).unwrap(), &["0", "1", "a", "a + 1"], "2", 2);
    counts_agree_with_listing(Field::series(4, 2).unwrap(), &["0", "1", "a", "a + 1"], "t", 2);
}

#[test]
fn counts_that_no_walk_could_reach_have_their_closed_forms() {
    let padic = |prime, digits| Field::padic(prime, digits).unwrap();
    assert_eq!(count(padic(2, 64), "(x - y)^2"), (1u128 << 96).to_string());
    assert_eq!(count(padic(1_000_003, 2), "3*x + 5*y = 1"), 1_000_003u64.pow(2).to_string());
    // x⁴ = 2 has two roots modulo a prime that is 7 modulo 8.
    assert_eq!(count(padic((1 << 61) - 1, 3), "x^2 = y, y^2 = 2"), "2");
    assert_eq!(count(padic(2, 64), "x = y, x != y"), "0");
    // A denominator has to be a unit.
    assert_eq!(count(padic(5, 2), "1/x + 1/y = 1"), "15");

    let mut sums = [1u128, 0, 0, 0, 0, 0, 0, 0];
    for _ in 0..16 {
        sums = std::array::from_fn(|sum| (0..8).map(|x| sums[(sum + 64 - x * x) % 8]).sum());
    }
    let squares: Vec<_> = (0..16).map(|index| format!("x{index}^2")).collect();
    assert_eq!(count(padic(2, 3), &format!("{} = 7", squares.join(" + "))), sums[7].to_string());
}

/// Whether z² = a·x² + b·y² has a point, by the formulas for Hilbert's symbol.
fn hilbert_symbol(a: i64, b: i64, prime: i64) -> bool {
    let split = |mut value: i64| {
        let mut is_odd = false;
        while value % prime == 0 {
            (value, is_odd) = (value / prime, !is_odd);
        }
        (value, is_odd)
    };
    let ((u, alpha), (v, beta)) = (split(a), split(b));
    if prime == 2 {
        let (epsilon, omega) = (|unit: i64| unit.rem_euclid(4) == 3, |unit: i64| matches!(unit.rem_euclid(8), 3 | 5));
        return !((epsilon(u) && epsilon(v)) ^ (alpha && omega(v)) ^ (beta && omega(u)));
    }
    let is_nonsquare = |unit: i64| (1..=prime / 2).all(|root| (root * root - unit) % prime != 0);
    !((alpha && beta && prime % 4 == 3) ^ (beta && is_nonsquare(u)) ^ (alpha && is_nonsquare(v)))
}

#[test]
fn a_conic_has_a_point_just_if_its_hilbert_symbol_is_one() {
    let (mut dice, mut answers) = (Dice::new(101), [0; 2]);
    for prime in [2, 3, 5, 7, 1009].into_iter().cycle().take(rounds(150)) {
        let [a, b] = [(); 2].map(|()| i64::from(2 * dice.between(-20, 20) + 1) * i64::pow(prime, dice.below(4) as u32));
        let (field, text) = (Field::padic(prime as u64, 8).unwrap(), format!("z^2 = ({a})*x^2 + ({b})*y^2"));
        let point = System::read(field, &text).unwrap().projective_point(Options::new()).expect(&text);
        assert_eq!(point.is_some(), hilbert_symbol(a, b, prime), "{text} at {prime}");
        answers[usize::from(point.is_some())] += 1;
        if let Some([x, y, z]) = point.as_ref().map(|point| point.coordinates()) {
            assert!(
                (z * z).overlaps(&(x * x * a + y * y * b)) && [x, y, z].iter().any(|ball| ball.valuation().is_some())
            );
        }
    }
    assert!(answers.iter().all(|&count| count > rounds(20)), "{answers:?}");
}

#[test]
fn weights_large_primes_and_singular_varieties_get_their_own_answers() {
    let system = |prime: &str, text: &str| System::read(Field::large_padic(prime, 3).unwrap(), text).unwrap();
    let has_point =
        |prime: &str, text: &str| system(prime, text).projective_point(Options::new()).map(|point| point.is_some());
    // Lind and Reichardt's curve and Selmer's have points everywhere locally.
    for prime in ["2", "3", "5", "17", "618970019642690137449562111"] {
        assert_eq!(has_point(prime, "2*y^2 = x^4 - 17*z^4"), Ok(true), "{prime}");
        assert_eq!(has_point(prime, "3*x^3 + 4*y^3 + 5*z^3"), Ok(true), "{prime}");
    }
    assert_eq!(has_point("2", "y^2 + x^4 + z^4"), Ok(false));
    assert_eq!(has_point("7", "x^3 + 7*y^3 + 49*z^3"), Ok(false));
    assert_eq!(system("7", "7*x*y = 1").point(Options::new()).map(|point| point.is_some()), Ok(false));
    // These curves are singular everywhere, and have rational points.
    for text in ["x*y, x^2", "x^2*y^2", "(x*y - 3*x)^2 + 6*x*y, x"] {
        assert!(system("2", text).point(Options::new()).expect(text).is_some(), "{text}");
    }
    // Its only points are ±√2, and singular.
    assert_eq!(
        system("7", "(x^2 - 2)^2 + y^2").point(Options::new()).unwrap_err(),
        Error::Precision(Undecided::Solubility)
    );
}

fn named(field: &str, text: &str) -> cdvr::runtime::System {
    cdvr::runtime::System::read(cdvr::runtime::Field::named(field).unwrap(), text).unwrap()
}

#[test]
fn bad_primes_need_no_walk_of_their_residues() {
    let has_point = |field, text| named(field, text).projective_point(cdvr::Options::new()).unwrap().is_some();
    assert!(!has_point("Q2147483647:3", "x^2 + y^2 + 2147483647*z^2"));
    assert!(!has_point("Q2147483647:3", "(x - 3*z)^2 + (y + x + 5*z)^2 + 2147483647*z^2"));
    assert!(has_point("Q2147483647:3", "x^2 + y^2 - 2147483647^2*z^2"));
    assert!(has_point("Q257:20", "x^2 - 28*257^5*y^3"));
}

#[test]
fn a_seed_gives_its_own_smooth_point() {
    let circle = named("Q5:8", "x^2 + y^2 = 1");
    let points = [1, 2, 3, 1].map(|seed| circle.point(cdvr::Options::new().with_seed(seed)).unwrap().unwrap());
    assert!(points[0] == points[3] && points[0] != points[1] && points[1] != points[2]);
    for point in points {
        let [x, y] = point.coordinates() else { panic!("{point}") };
        assert!((x * x + y * y - 1).valuation().is_none());
    }
}

#[test]
fn a_lift_keeps_the_free_coordinates() {
    let curve = named("Q7:6", "y^2 = x^3 + 3");
    let start = [1, 9].map(|integer| curve.field().number(integer).unwrap());
    let point = curve.refine(&start, cdvr::Options::new()).unwrap();
    let [x, y] = point.coordinates() else { panic!("{point}") };
    assert!((y * y - x * x * x - 3).valuation().is_none() && (*x == start[0] || *y == start[1]));
}
