//! Conversions to and from other crates' types, and between precisions.

use cdvr::crypto_bigint::U256;
use cdvr::prelude::{CdvrElement, P7, Qp, U20, U64, Zp};

use crate::Q7;

#[test]
fn wide_integers_and_other_precisions_convert() {
    let integer = U256::from(7u64.pow(22)).wrapping_mul(&U256::from(u64::MAX));
    assert_eq!(Q7::from(integer), Q7::from(u64::MAX).shifted(22));
    assert_eq!(Zp::<P7, U64>::from(integer).to_uint(), Some(integer));
    assert_eq!(Zp::<P7, U64>::from(-1).resize::<U20>(), Zp::from(-1));
    let third = Qp::<P7, U64>::from_fraction(1, 21).unwrap();
    let short: Q7 = third.resize();
    assert_eq!((short, short.resize()), (Q7::from_fraction(1, 21).unwrap(), third.with_precision(19)));
}

#[cfg(feature = "num-rational")]
#[test]
fn big_fractions_convert_both_ways() {
    use crate::reference::{Padic, Q};

    let fraction: Q = "-123456789012345678901/4900000000000000000049".parse().unwrap();
    let ball = Qp::<P7, U64>::try_from(&fraction).unwrap();
    assert!(ball.holds(&fraction));
    assert_eq!((ball.to_big_rational(), ball.big_rational_reconstruction()), (ball.rational(), Some(fraction)));
}

#[cfg(feature = "serde")]
#[test]
fn serialized_values_stay_readable_and_are_validated() {
    use cdvr::prelude::{F9, Fpt, Fqt, Matrix, Qpi, Qq, System, U12};
    use serde_json::{from_str, to_string};

    macro_rules! stored {
        ($($type:ty: $json:literal)*) => { $(assert_eq!(to_string(&from_str::<$type>($json).unwrap()).unwrap(), $json);)* };
    }
    stored! {
        Q7: r#"["Q7","12/7^2 + O(7^18)"]"#
        Zp<P7, U20>: r#"["Q7","3*7 + O(7^20)"]"#
        Fqt<F9, U12>: r#"["F3[2, 2]((t))","a + O(t^3)"]"#
        Matrix<Fpt<P7, U12>>: r#"["F7((t))","[6*t + O(t^2), 0]"]"#
        System<Q7>: r#"["Q7","x\n0\nx^2 + (5 + O(7^3))"]"#
        cdvr::linalg::SmallMatrix<Q7, 1, 2>: r#"["Q7","[5 + O(7^3), 0]"]"#
        cdvr::Univariate<Q7>: r#"["Q7","x^2 + (5 + O(7^3))"]"#
        Qq<F9, U12>: r#"["F3[2, 2]((3))","(a + 5)*3 + O(3^3)"]"#
        Qpi<crate::Wild, U12>: r#"["Q3(pi)[-6, 3, 0]","pi + O(pi^3)"]"#
    }
    let exact: System<Q7> = "x + y - 1, x + (1 + 7^25)*y - 2".parse().unwrap();
    let stored: System<Q7> = from_str(&to_string(&exact).unwrap()).unwrap();
    assert!(stored.is_exact() && to_string(&stored).unwrap() == to_string(&exact).unwrap());
    #[cfg(feature = "working-rings")]
    assert_eq!(stored.solve().unwrap().points()[0].coordinates()[1], Q7::ONE.shifted(-25));
    assert!(from_str::<Fpt<P7, U12>>(r#"["F5((t))","1 + O(t)"]"#).unwrap_err().to_string().contains("F5((t))"));
    assert!(from_str::<Zp<P7, U64>>(r#"["Q7","3 + O(7^20)"]"#).is_err());
    assert!(from_str::<Q7>(r#"["Q7","1/0"]"#).is_err());
}
