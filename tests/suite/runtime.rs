//! Numbers, polynomials and matrices over run-time fields, against those of compile-time types.

use cdvr::prelude::*;
use cdvr::runtime::{self, Field, Number};
use cdvr::{Error, ExactMatrix, ExactSystem, PadicElement, RefOps, Variable};

use crate::reference::Dice;
use crate::{Q2, Q7, rounds};

fn arithmetic_agrees<K: CdvrElement + Into<Number>>()
where
    for<'a> &'a K: RefOps<K>,
{
    let (mut dice, field) = (Dice::new(140), Field::of::<K>());
    for _ in 0..rounds(60) {
        let (x, y): (K, K) = (dice.ball(), dice.ball());
        let (left, right): (Number, Number) = (x.into(), y.into());
        #[allow(clippy::op_ref, reason = "generic code has to be able to write it")]
        let product = &x * &y;
        let pairs =
            [(&left + &right, x + y), (&left - &right, x - y), (&left * &right, product), (&left / &right, x / y)];
        for (found, expected) in
            pairs.into_iter().chain([(-&left, -x), (left.pow(3), x.pow(3)), (3 - &left, K::from(3) - x)])
        {
            assert_eq!(found.to::<K>(), Ok(expected), "{x}, {y}");
        }
        assert_eq!(left.overlaps(&right), x.overlaps(&y));
        assert_eq!(field.parse(&x.to_string()).unwrap().to::<K>(), Ok(x));
    }
}

#[test]
fn numbers_have_the_arithmetic_of_their_types() {
    arithmetic_agrees::<Q2>();
    arithmetic_agrees::<Q7>();
    arithmetic_agrees::<Qq<F9, U12>>();
    arithmetic_agrees::<Fpt<P7, U12>>();
}

#[test]
fn functions_are_those_of_the_types() {
    fn round_trip<K: PadicElement>(unit: K) -> [K; 2] {
        let logarithm = unit.log().unwrap();
        [logarithm, logarithm.exp().unwrap()]
    }
    let (field, [logarithm, back]) = (Field::padic(7, 20).unwrap(), round_trip(Q7::from(8)));
    assert!(back.overlaps(&8.into()));
    assert_eq!(field.number(8).unwrap().log().unwrap().to(), Ok(logarithm));
    assert_eq!(Number::from(logarithm).exp().unwrap().to(), Ok(back));
    assert_eq!(field.number(2).unwrap().sqrt().unwrap().to(), Q7::from(2).sqrt());
    assert_eq!(field.number(3).unwrap().teichmuller().unwrap().pow(6).to(), Ok(Q7::ONE));
}

#[test]
fn polynomials_matrices_and_systems_are_built_from_numbers_and_exact_values() {
    let (mut dice, field) = (Dice::new(141), Field::padic(7, 20).unwrap());
    let [f, g] = [9, 5].map(|length| Univariate::<Q7>::new((0..length).map(|_| dice.integral(20)).collect::<Vec<_>>()));
    let numbers = |balls: &[Q7]| balls.iter().map(|&ball| Number::from(ball)).collect::<Vec<_>>();
    let [left, right] = [&f, &g].map(|typed| runtime::Polynomial::new(field, numbers(typed.coefficients())).unwrap());
    assert_eq!((&left * &right - left.derivative()).to(), Ok(&f * &g - f.derivative()));
    assert_eq!(left.div_rem(&right).unwrap().1.to(), Ok(&f % &g));

    let matrix = runtime::Matrix::new(field, left.coefficients(), 3, 3).unwrap();
    assert_eq!(matrix.determinant().unwrap().0.to(), Matrix::new(f.coefficients().into(), 3, 3).unwrap().determinant());
    let exact: ExactMatrix = "[1, 1; 1, 1 + 7^30]".parse().unwrap();
    assert_eq!(
        runtime::Matrix::from_exact(field, &exact).unwrap().determinant().unwrap().0.to(),
        Ok(Q7::ONE.shifted(30))
    );

    let [x] = Variable::first();
    let system = runtime::System::from_exact(field, &ExactSystem::new(&["x"], [x * x - 2]).unwrap()).unwrap();
    let root = system.refine(&[field.number(3).unwrap()], Options::new()).unwrap();
    assert_eq!(root.coordinates()[0].pow(2).to(), Ok(Q7::from(2)));
}

#[test]
fn two_fields_do_not_mix() {
    let [five, seven] = [5, 7].map(|prime| Field::padic(prime, 9).unwrap().number(1).unwrap());
    assert_eq!(five.try_add(&seven), Err(Error::MixedFields));
    assert_eq!(five.to::<Q7>(), Err(Error::MixedFields));
    assert_eq!(runtime::Matrix::new(seven.field(), &[five], 1, 1).unwrap_err(), Error::MixedFields);
}

#[cfg(feature = "serde")]
#[test]
fn a_number_is_stored_with_its_field() {
    for stored in [r#"["Q7:4","12/7^2 + O(7^2)"]"#, r#"["F9t:2","a + t + O(t^2)"]"#] {
        assert_eq!(serde_json::to_string(&serde_json::from_str::<Number>(stored).unwrap()).unwrap(), stored);
    }
    assert!(serde_json::from_str::<Number>(r#"["Q15:4","1"]"#).unwrap_err().to_string().contains("no field Q15:4"));
}

#[test]
fn a_matrix_of_integers_is_that_of_its_text() {
    for name in ["Q7:5", "F7t:3", "Q7[pi^2-7]:6"] {
        let field = Field::named(name).unwrap();
        let given = cdvr::runtime::Matrix::from_integers(field, &[7, -1, 0, 50], 2, 2).unwrap();
        let read = cdvr::runtime::Matrix::read(field, "[7, -1; 0, 50]").unwrap();
        assert_eq!(given.determinant().unwrap(), read.determinant().unwrap());
        assert_eq!(cdvr::runtime::Matrix::from_integers(field, &[1], 2, 2).err(), Some(cdvr::Error::ShapeMismatch));
    }
}
