//! One suite of laws, run on every field.

use cdvr::prelude::*;

use crate::functions::from_roots;
use crate::reference::Dice;
use crate::reference::polynomial::dense;
use crate::solutions::plant;

fn field_axioms<K: CdvrElement>() {
    let mut dice = Dice::new(20);
    for _ in 0..100 {
        let [x, y, z] = [(); 3].map(|()| dice.ball::<K>());
        assert_eq!([x + y, x * y, x + K::ZERO, x * K::ONE, -(-x)], [y + x, y * x, x, x, x]);
        assert!(((x + y) + z).overlaps(&(x + (y + z))) && ((x * y) * z).overlaps(&(x * (y * z))));
        assert!((x * (y + z)).overlaps(&(x * y + x * z)) && (x + -x).valuation().is_none());
        if let (Some(left), Some(right)) = (x.valuation(), y.valuation()) {
            assert_eq!(((x * y).valuation(), (x / y).valuation()), (Some(left + right), Some(left - right)));
            assert!((x + y).valuation().is_none_or(|sum| sum >= left.min(right)));
            assert_eq!(x * x.inv(), K::ONE.with_precision(x.relative_precision() as i32));
            let digits = x.digits().zip(left..).map(|(digit, place)| K::from_residue(digit).shifted(place));
            assert!(x.contains(&digits.sum()));
        }
        assert_eq!([x.to_string().parse(), format!("{x:#}").parse()], [Ok(x), Ok(x)]);
    }
}

/// Cutting the input can only widen the result, whatever the digits that were cut.
fn precision_is_sound<K: CdvrElement>() {
    let mut dice = Dice::new(21);
    let formula = |x: K, y: K| (x * y - y) / (x + y.shifted(1));
    for _ in 0..100 {
        let (x, y) = (dice.ball::<K>(), dice.ball::<K>());
        let mut inside = |ball: K| {
            ball.absolute_precision()
                .map_or(ball, |precision| ball.centre() + K::random(&mut dice.0).shifted(precision))
        };
        assert!(formula(x, y).contains(&formula(inside(x), inside(y))), "{x:?} and {y:?}");
    }
}

fn smith_form_finds_planted_invariants<K: CdvrElement>() {
    let mut dice = Dice::new(22);
    let levels = [0, 0, 1, 2, 2];
    let mut triangle = || {
        Matrix::from_fn(
            5,
            5,
            |row, column| if column < row { K::random(&mut dice.0) } else { i32::from(row == column).into() },
        )
    };
    let diagonal = Matrix::from_fn(5, 5, |row, column| K::from(i32::from(row == column)).shifted(levels[4 - row]));
    let matrix = [triangle().transpose(), diagonal, triangle(), triangle().transpose()]
        .iter()
        .fold(triangle(), |left, right| left.product(right).unwrap());
    assert!(matrix.smith().unwrap().valuations().eq(levels));
    let (determinant, identity) = (matrix.determinant().unwrap(), matrix.product(&matrix.inverse().unwrap()).unwrap());
    assert!(determinant.overlaps(&K::ONE.shifted(5)) && determinant.relative_precision() >= K::DIGITS - 2);
    assert!(
        identity.entries().iter().zip(Matrix::identity(5).entries()).all(|(found, expected)| found.overlaps(expected))
    );
}

/// Every route gives a basis that vanishes at a planted point, and solving finds that point.
fn planted_point_survives<K: CdvrElement>() {
    let mut dice = Dice::new(23);
    let point = [K::random(&mut dice.0), K::random(&mut dice.0)];
    let system = plant(&dense(&[2, 2], 2, |_| K::random(&mut dice.0)), &point, K::DIGITS as i32);
    for method in [Method::Auto, Method::General, Method::Krylov] {
        let basis = system.basis_with(Order::Lex, Options::new().with_method(method)).unwrap();
        for value in basis.polynomials().iter().map(|polynomial| polynomial.evaluate(&point).unwrap()) {
            assert!(
                value.valuation().is_none() && value.absolute_precision() > Some(K::DIGITS as i32 / 2),
                "{method}: {value:?}"
            );
        }
    }
    let is_planted = |found: &cdvr::Solution<K>| {
        found.is_certified() && found.coordinates().iter().zip(&point).all(|pair| pair.0.overlaps(pair.1))
    };
    assert!(system.solve().unwrap().points().iter().any(is_planted));

    let planted = [point[0].centre(), point[0].centre() + K::uniformizer(), K::uniformizer().inv()];
    let found = cdvr::roots(&from_roots(&planted)).unwrap();
    assert!(planted.iter().all(|root| found.iter().any(|found| found.count() == 1 && found.value().overlaps(root))));
}

macro_rules! laws {
    ($($name:ident: $field:ty,)*) => {$(
        mod $name {
            #[allow(unused_imports, reason = "some fields are named by their paths")]
            use super::*;


            laws!(@tests $field: field_axioms precision_is_sound smith_form_finds_planted_invariants planted_point_survives);

            #[test]
            fn in_place_forms_never_allocate() {
                crate::allocations::in_place_forms_never_allocate::<$field>();
            }
        }
    )*};
    (@tests $field:ty: $($law:ident)*) => {$(
        #[test]
        fn $law() {
            super::$law::<$field>();
        }
    )*};
}

laws! {
    q2: crate::Q2,
    q7: crate::Q7,
    q7_in_four_words: Qp<P7, U75>,
    q65519_at_4096_bits: Qp<P65519, U256>,
    f2t: F2t<U70>,
    f7t: Fpt<P7, U12>,
    f9t: Fqt<F9, U12>,
    f256t: Fqt<F256, U6>,
    largest_prime_t: Fpt<crate::Largest, U6>,
    qt: Qt<U6, U1024>,
    user_field: cdvr::Ball<crate::user_ring::Unramified<U12>>,
}
