//! Seeded checks that any field must pass. Run [`all`] on your own ring, in a test.
//!
//! Each panics at the first fault that it finds. The ring should have at least six digits.
//!
//! ```
//! use cdvr::prelude::*;
//!
//! cdvr::laws::all::<Fpt<P5, U8>>();
//! ```

use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};

// These use the library as any program would.
use cdvr::TruncatedRing;
use cdvr::prelude::*;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

const ROUNDS: usize = 100;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    fn below(&mut self, bound: u32) -> i32 {
        (self.0.next_u64() % u64::from(bound)) as i32
    }

    fn integer<K: CdvrElement>(&mut self) -> K {
        K::random(&mut self.0)
    }

    /// A ball of any valuation and precision, now and then a zero of either kind.
    fn ball<K: CdvrElement>(&mut self) -> K {
        let (precision, shift) = (self.below(K::Ring::digit_capacity() + 4), self.below(7) - 3);
        if self.below(12) == 0 { K::ZERO } else { self.integer::<K>().with_precision(precision).shifted(shift) }
    }
}

/// Whether two balls overlap, and each has digits down to at least this precision.
fn agree<K: CdvrElement>(left: K, right: K, precision: i32) -> bool {
    left.overlaps(&right) && K::big_o(precision).contains(&(left - right))
}

/// Every check of this module.
pub fn all<K: CdvrElement>() {
    field_axioms::<K>();
    precision_is_sound::<K>();
    matrices::<K>();
    polynomials::<K>();
    systems::<K>();
}

/// The axioms of a valued field, the digits, and reading what was printed.
pub fn field_axioms<K: CdvrElement>() {
    field_axioms_for::<K>(ROUNDS);
}

pub(crate) fn field_axioms_for<K: CdvrElement>(rounds: usize) {
    let mut dice = Dice::new(20);
    for round in 0..rounds {
        let [x, y, z] = [(); 3].map(|()| dice.ball::<K>());
        assert_eq!([x + y, x * y, x + K::ZERO, x * K::one(), -(-x)], [y + x, y * x, x, x, x]);
        let least = |bound: fn(&K) -> Option<i32>| [x, y, z].iter().filter_map(bound).fold(1 << 20, i32::min);
        let (precision, size) =
            (least(K::absolute_precision), least(|ball| ball.valuation().or(ball.absolute_precision())));
        // A ring may drop digits when its storage overflows, but not the first.
        assert!(agree((x + y) + z, x + (y + z), precision.min(size + 1)) && (x + -x).valuation().is_none());
        assert!(agree((x * y) * z, x * (y * z), 3 * size) && agree(x * (y + z), x * y + x * z, 2 * size));
        if let (Some(left), Some(right)) = (x.valuation(), y.valuation()) {
            assert_eq!(((x * y).valuation(), (x / y).valuation()), (Some(left + right), Some(left - right)));
            assert!((x + y).valuation().is_none_or(|sum| sum >= left.min(right)));
            assert_eq!(x * x.inv(), K::one().with_precision(x.relative_precision() as i32));
        }
        assert_eq!(format!("{x:#}").parse(), Ok(x));
        // Taking the digits one at a time is cubic in their number.
        if round < 4 || K::Ring::digit_capacity() < 100 {
            let digits = x.digits().zip(x.valuation().unwrap_or(0)..);
            assert!(x.contains(&digits.map(|(digit, place)| K::from_residue(digit).shifted(place)).sum()));
            assert_eq!(x.to_string().parse(), Ok(x));
        }
    }
}

/// Cutting the input can only widen the result, whatever the digits that were cut.
pub fn precision_is_sound<K: CdvrElement>() {
    precision_is_sound_for::<K>(ROUNDS);
}

pub(crate) fn precision_is_sound_for<K: CdvrElement>(rounds: usize) {
    let (mut dice, mut with_digits) = (Dice::new(21), 0);
    let formula = |x: K, y: K| (x * y - y) / (x + y.shifted(1));
    for _ in 0..rounds {
        let (x, y) = (dice.ball::<K>(), dice.ball::<K>());
        let mut inside = |ball: K| {
            ball.absolute_precision().map_or(ball, |precision| ball.centre() + dice.integer::<K>().shifted(precision))
        };
        assert!(formula(x, y).contains(&formula(inside(x), inside(y))), "{x:?} and {y:?}");
        with_digits += usize::from(formula(x, y).valuation().is_some());
    }
    assert!(10 * with_digits >= 3 * rounds, "only {with_digits} results have a digit");
}

/// A matrix with planted invariant factors, on the heap and on the stack.
pub fn matrices<K: CdvrElement>() {
    let (mut dice, levels, digits) = (Dice::new(22), [0, 0, 1, 2, 2], K::Ring::digit_capacity() as i32);
    let mut triangle = || {
        Matrix::from_fn(
            5,
            5,
            |row, column| if column < row { dice.integer() } else { K::from(i32::from(row == column)) },
        )
    };
    let diagonal = Matrix::from_fn(5, 5, |row, column| K::from(i32::from(row == column)).shifted(levels[4 - row]));
    let matrix = triangle() * triangle().transpose() * diagonal * triangle() * triangle().transpose();
    let small = SmallMatrix::<K, 5, 5>::from_fn(|row, column| matrix[(row, column)]);
    assert!(matrix.smith().unwrap().valuations().eq(levels) && small.smith_valuations() == levels.map(Some));
    let from_polynomial = -matrix.characteristic_polynomial().unwrap()[0];
    for determinant in [matrix.determinant().unwrap(), small.determinant()] {
        assert!(agree(determinant, K::one().shifted(5), digits + 3) && agree(determinant, from_polynomial, digits / 2));
    }
    for product in [&matrix * matrix.inverse().unwrap(), (small * small.inverse().unwrap()).into()] {
        assert!(product.entries().iter().zip(Matrix::identity(5).entries()).all(|(&found, &expected)| agree(
            found,
            expected,
            digits - 5
        )));
    }
}

/// Division, the roots of a polynomial, and the root of a number.
pub fn polynomials<K: CdvrElement>() {
    let (mut dice, digits) = (Dice::new(24), K::Ring::digit_capacity() as i32);
    let unit = K::one() + dice.integer::<K>().shifted(1).centre();
    let planted = [unit, unit + K::uniformizer(), K::uniformizer().inv()];
    let factors = planted.map(|root| Univariate::new([-root, K::one()]));
    let product = &factors[0] * &factors[1] * &factors[2];
    let found = cdvr::roots(product.coefficients()).unwrap();
    assert!(planted.iter().all(|&root| found.iter().any(|found| found.count() == 1 && agree(found.value(), root, 2))));
    let (quotient, remainder) = product.div_rem(&factors[0]).unwrap();
    assert!(
        agree(remainder.coefficient(0), K::ZERO, digits - 2)
            && agree(quotient.evaluate(planted[1]), K::ZERO, digits - 2)
    );

    let degree = if K::from(3).valuation() == Some(0) { 3 } else { 2 };
    let power = unit.shifted(-1).pow(degree);
    assert!(agree(power.nth_root(degree as u32).unwrap().pow(degree), power, digits / 2 - degree));
}

/// Every route gives a basis that vanishes at a planted point, and solving finds that point.
pub fn systems<K: CdvrElement>() {
    let (mut dice, digits) = (Dice::new(23), K::Ring::digit_capacity() as i32);
    let point = [dice.integer::<K>(), dice.integer()];
    // Modulo π the equations are y² − x and x² − y around the point, so they are well conditioned in any field.
    let [x, y] = Polynomial::<K>::generators();
    let (x, y) = (x - point[0], y - point[1]);
    let mut noise = || (&x * dice.integer::<K>() + &y * dice.integer::<K>()) * K::uniformizer();
    let equations = vec![&y * &y - &x + noise(), &x * &x - &y + noise()];
    let system = System::new(&["x", "y"], equations).unwrap();
    for method in [Method::Auto, Method::General, Method::Krylov, Method::Structured] {
        let basis = system.basis_with(Order::Lex, Options::new().with_method(method)).unwrap();
        let values: Vec<K> =
            basis.polynomials().iter().map(|polynomial| polynomial.evaluate(&point).unwrap()).collect();
        assert!(values.iter().all(|&value| agree(value, K::ZERO, digits / 2 + 1)), "{method}: {values:?}");
    }
    let is_planted = |found: &cdvr::Solution<K>| {
        found.is_certified()
            && found.coordinates().iter().zip(point).all(|(&coordinate, other)| agree(coordinate, other, digits / 2))
    };
    assert!(system.solve().unwrap().points().iter().any(is_planted));
}
