//! Products and quotients of polynomials against ball arithmetic, term by term, on both sides of each threshold.

use cdvr::prelude::*;

use crate::reference::Dice;
use crate::{Q2, Q3, Q7, rounds};

/// Evenly known, of growing valuations, sparse, or with any ball at all.
fn drawn<K: CdvrElement>(dice: &mut Dice, length: usize) -> Vec<K> {
    let (shape, digits) = (dice.below(4), K::DIGITS as i32);
    let coefficient = |power: usize| match shape {
        0 => dice.integral(digits),
        1 => dice.integral::<K>(digits).shifted(power as i32 / 3 - 5),
        2 if dice.below(8) > 0 => K::ZERO,
        _ => dice.ball(),
    };
    (0..length).map(coefficient).collect()
}

#[track_caller]
fn assert_as_sharp<K: CdvrElement>(found: &Univariate<K>, expected: &[K]) {
    assert!(found.coefficients().len() <= expected.len());
    for (power, ball) in expected.iter().enumerate() {
        assert!(ball.contains(&found.coefficient(power)), "{} is not in {ball} at {power}", found.coefficient(power));
    }
}

fn agrees_with_ball_arithmetic<K: CdvrElement>(lengths: &[[usize; 2]]) {
    let mut dice = Dice::new(110);
    for &[long, short] in lengths.iter().cycle().take(rounds(3 * lengths.len())) {
        let (left, mut right) = (drawn::<K>(&mut dice, long), drawn::<K>(&mut dice, short));
        right.push(K::ONE.shifted(dice.between(-9, 1)));
        let mut product = vec![K::ZERO; long + short];
        for (shift, &factor) in right.iter().enumerate() {
            product[shift..].iter_mut().zip(&left).for_each(|(sum, &term)| *sum += factor * term);
        }
        let [f, g] = [&left, &right].map(|terms| Univariate::new(&terms[..]));
        assert_as_sharp(&(&f * &g), &product);
        assert_as_sharp(&f.truncated_product(&g, short), &product[..short]);

        let mut rest = left;
        for top in (short..long).rev() {
            let factor = rest[top] / right[short];
            rest[top] = factor;
            rest[top - short..top].iter_mut().zip(&right).for_each(|(entry, &term)| *entry -= factor * term);
        }
        let (quotient, remainder) = f.div_rem(&g).unwrap();
        assert_as_sharp(&quotient, &rest[short..]);
        assert_as_sharp(&remainder, &rest[..short]);
    }
}

#[test]
fn no_coefficient_has_fewer_digits_than_ball_arithmetic_gives() {
    let short = [[3, 2], [5, 3], [9, 4], [31, 15], [33, 17], [100, 47], [100, 49]];
    agrees_with_ball_arithmetic::<Q3>(&[&short[..], &[[260, 190], [300, 200], [450, 193]]].concat());
    agrees_with_ball_arithmetic::<Q2>(&short);
    agrees_with_ball_arithmetic::<Fpt<P7, U12>>(&[[9, 4], [33, 17], [140, 130]]);
}

/// Sharper balls than ball arithmetic's would pass the test above, so this one asks for true ones.
#[test]
fn each_coefficient_holds_that_of_any_points() {
    use crate::reference::{Padic, Q};
    let mut dice = Dice::new(111);
    for length in [4, 6, 20, 40].into_iter().cycle().take(rounds(24)) {
        let [f, mut g] = [2 * length + 12, length].map(|length| drawn::<Q3>(&mut dice, length));
        g.push(Q3::ONE.shifted(-4).with_precision(dice.between(-3, 8)));
        let [mut left, right] = [&f, &g].map(|balls| balls.iter().map(|ball| dice.lift(ball)).collect::<Vec<Q>>());
        let (f, g) = (Univariate::new(f), Univariate::new(g));
        for (power, ball) in (&f * &g).coefficients().iter().enumerate() {
            assert!(ball.holds(&(0..=power).filter_map(|low| Some(left.get(low)? * right.get(power - low)?)).sum()));
        }
        let (quotient, remainder) = f.div_rem(&g).unwrap();
        for top in (length..left.len()).rev() {
            let factor = &left[top] / &right[length];
            assert!(quotient.coefficient(top - length).holds(&factor));
            left[top - length..].iter_mut().zip(&right).for_each(|(entry, term)| *entry -= &factor * term);
        }
        assert!((0..length).all(|power| remainder.coefficient(power).holds(&left[power])));
    }
}

#[test]
fn series_and_cofactors_satisfy_their_identities() {
    let mut dice = Dice::new(112);
    let is_small = |polynomial: Univariate<Q7>| {
        polynomial
            .coefficients()
            .iter()
            .all(|ball| ball.valuation().is_none() && ball.absolute_precision().is_none_or(|digits| digits >= 8))
    };
    for length in [1, 2, 7, 60].into_iter().cycle().take(rounds(12)) {
        let mut integral =
            |length: usize| Univariate::<Q7>::new((0..length).map(|_| dice.integral(20)).collect::<Vec<_>>());
        let series = integral(length).shift_up(1) + Q7::ONE;
        assert!(is_small(series.truncated_product(&series.inverse_series(length).unwrap(), length) - Q7::ONE));
        assert!(is_small(series.integral().unwrap().derivative() - &series));
        assert!(is_small(series.reversed().reversed() * 6 / Q7::from(3) - &series - &series));
        assert_eq!(series.shift_up(3).shift_down(3), series);

        let [f, g] = [4, 3].map(|degree| integral(degree) + Univariate::monomial(Q7::ONE, degree));
        let (gcd, [u, v], certainty) = f.extended_gcd(&g).unwrap();
        assert_eq!((gcd.degree(), certainty), (0, Certainty::Proved));
        assert!(is_small(u * f + v * g - gcd));
    }
    let [x] = cdvr::Variable::first();
    let [f, g] = [(x - 2) * (x * x + 1), (x - 2) * (x + 5)].map(Univariate::<Q7>::from);
    let (gcd, [u, v], _) = f.extended_gcd(&g).unwrap();
    assert!(is_small(&gcd - Univariate::from(x - 2)) && is_small(u * f + v * g - gcd));
}
