//! Balls and residue classes against exact arithmetic.

use cdvr::prelude::*;
use cdvr::subtle::{ConditionallySelectable, ConstantTimeEq};
use cdvr::typenum::{Prod, U405};
use cdvr::{Precision, Prime, TruncatedRing};
use num_bigint::BigInt;
use num_integer::Integer;

use crate::reference::{Dice, Padic, Q, integer};
use crate::{Largest, Q2, Q3, Q7};

fn operations_hold_every_lift<K: Padic>(rounds: usize) {
    let mut dice = Dice::new(1);
    for _ in 0..rounds {
        let left: K = dice.ball();
        // Half the pairs share leading digits, so that they cancel.
        let right = if dice.below(2) == 0 {
            dice.ball()
        } else {
            left + dice.ball::<K>().shifted(dice.between(0, K::DIGITS as i32))
        };
        let (x, y) = (dice.lift(&left), dice.lift(&right));
        for (ball, exact) in
            [(left + right, &x + &y), (left - right, &x - &y), (left * right, &x * &y), (left.pow(3), &x * &x * &x)]
        {
            assert!(ball.holds(&exact), "{left:?} and {right:?} gave {ball:?}");
        }
        match left.checked_div(&right) {
            Some(quotient) => assert!(quotient.holds(&(x / y)), "{left:?} / {right:?} gave {quotient:?}"),
            None => assert_eq!(right.valuation(), None),
        }
        assert_eq!((left * right).relative_precision(), left.relative_precision().min(right.relative_precision()));
        assert_eq!(
            (left - right).absolute_precision(),
            left.absolute_precision().into_iter().chain(right.absolute_precision()).min()
        );
    }
}

#[test]
fn operations_are_sound_and_lose_no_more_than_they_must() {
    operations_hold_every_lift::<Q2>(1000);
    operations_hold_every_lift::<Q3>(1000);
    operations_hold_every_lift::<Qp<P2, U128>>(100);
    operations_hold_every_lift::<Qp<P7, U64>>(100);
    operations_hold_every_lift::<Qp<Largest, U2>>(300);
    // Four words: in equal halves, in unequal ones, and too wide for halves.
    operations_hold_every_lift::<Qp<P65519, U16>>(100);
    operations_hold_every_lift::<Qp<P3, U157>>(100);
    operations_hold_every_lift::<Qp<P7, U91>>(30);
    operations_hold_every_lift::<Qp<P65519, U256>>(4);
}

cdvr::prime!(JustOverHalfAWord = 4_294_967_311);

fn classes_match_big_integers<P: Prime, N: Precision<P>>() {
    let (mut dice, modulus) = (Dice::new(2), BigInt::from(P::VALUE).pow(N::U32));
    let big = |class: Zp<P, N>| class.to_string().parse::<BigInt>().unwrap();
    let mut classes = vec![Zp::<P, N>::ZERO, Zp::ONE, -Zp::ONE, Zp::from(P::VALUE)];
    classes.extend((0..8).map(|_| Zp::random(&mut dice.0)));
    for (&left, &right) in classes.iter().flat_map(|left| classes.iter().map(move |right| (left, right))) {
        let (x, y) = (big(left), big(right));
        assert_eq!(
            [left + right, left - right, left * right].map(big),
            [&x + &y, &x - &y, &x * &y].map(|value| value.mod_floor(&modulus))
        );
        assert_eq!(bool::from(left.ct_eq(&right)), x == y);
        assert_eq!(Zp::conditional_select(&left, &right, 1.into()), right);
    }
    for class in classes {
        assert_eq!(class.invert().into_option().map(big), big(class).modinv(&modulus));
        assert_eq!(class.inv(), class.invert().into_option());
        assert_eq!(class.to_string().parse(), Ok(class));
        for places in [0, 1, 2, 3, 5, N::U32 / 2, N::U32 - 1] {
            let (multiple, power) = (class.shift_up(places), BigInt::from(P::VALUE).pow(places));
            assert_eq!(big(multiple), (big(class) * &power).mod_floor(&modulus));
            assert_eq!(multiple.shift_down(places).shift_up(places), multiple);
            let zeros = crate::reference::valuation::<Qp<P, N>>(&big(multiple).into());
            assert_eq!(multiple.valuation() as i32, zeros.unwrap_or(N::I32));
        }
    }
}

#[test]
fn classes_are_the_integers_modulo_a_power() {
    classes_match_big_integers::<P2, U1>();
    classes_match_big_integers::<P2, U128>();
    classes_match_big_integers::<P3, U12>();
    classes_match_big_integers::<P7, U64>();
    classes_match_big_integers::<P3, U41>();
    classes_match_big_integers::<P7, U2>();
    classes_match_big_integers::<P7, U200>();
    classes_match_big_integers::<P65519, U16>();
    classes_match_big_integers::<JustOverHalfAWord, U31>();
    classes_match_big_integers::<Largest, U2>();
    classes_match_big_integers::<Largest, U9>();
    classes_match_big_integers::<P65519, U256>();
}

/// A small prime at the greatest width has the longest tables, which this crate must be able to compute.
#[test]
fn the_widest_ring_compiles_and_counts_its_digits() {
    type Widest = Zp<P3, Prod<U405, U7>>;
    let unit = Widest::from(5).inv().unwrap();
    assert_eq!(unit * Widest::from(5), Widest::ONE);
    assert_eq!(unit.shift_up(2834).valuation(), 2834);
}

#[test]
fn zeros_and_overflows_mean_what_the_documentation_says() {
    let (seven, vague) = (Q7::from(7), Q7::big_o(3));
    assert!(Q7::ZERO.is_zero() && !vague.is_zero() && vague.overlaps(&Q7::ZERO));
    assert_eq!(Q7::ZERO * vague, Q7::ZERO);
    assert!((seven / vague + seven).is_unknown());
    assert_eq!(seven.pow(i32::MAX), Q7::big_o(1 << 24));
    assert!(seven.pow(i32::MIN).is_unknown());
    assert_eq!((seven.residue().map(|digit| digit.value()), seven.inv().residue()), (Some(0), None));
}

#[test]
fn small_fractions_are_reconstructed() {
    for (numerator, denominator) in
        (-30..30).flat_map(|numerator| (1..30).map(move |denominator| (numerator, denominator)))
    {
        let (ball, exact) =
            (Q2::from_fraction(numerator, denominator).unwrap(), integer(numerator) / integer(denominator));
        assert!(ball.holds(&exact));
        assert_eq!(
            ball.rational_reconstruction().map(|(top, bottom)| Q::new_raw(top.into(), bottom.into())),
            Some(exact)
        );
    }
}
