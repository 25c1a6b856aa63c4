//! Roots of numbers, against the roots of their polynomials.

use crate::reference::Dice;
use crate::{Q2, Q7, rounds};
use cdvr::Error;
use cdvr::prelude::*;

/// The general search for roots shares no code with `nth_root`.
fn radicals<K: CdvrElement>() {
    let mut dice = Dice::new(62);
    for round in 0..rounds(120) {
        let (degree, base) = (1 + dice.below(9), K::random(&mut dice.0).centre().shifted(dice.between(-1, 1)));
        let radicand = if round % 2 == 0 { base.pow(degree as i32) } else { base };
        let mut coefficients = vec![K::ZERO; degree + 1];
        (coefficients[0], coefficients[degree]) = (-radicand, K::ONE);
        let all = cdvr::roots(&coefficients).unwrap();
        match (radicand.nth_root(degree as u32), all.first()) {
            (Ok(root), Some(first)) => assert!(
                first.value().overlaps(&root) && root.relative_precision() >= first.value().relative_precision(),
                "{radicand:?}, {degree}: {root:?}, {first:?}"
            ),
            (Err(error), first) if error.is_precision() => {
                assert!(first.is_none_or(|first| first.count() > 1), "{radicand:?}, {degree}")
            }
            (found, first) => assert!(
                found == Err(Error::NoRoot) && first.is_none_or(|first| first.count() > 1),
                "{radicand:?}, {degree}: {found:?}"
            ),
        }
    }
}

#[test]
fn roots_of_numbers_are_the_first_roots_of_their_polynomials() {
    radicals::<Q2>();
    radicals::<Q7>();
    radicals::<Qq<F9, U12>>();
    radicals::<Qq<F8, U20>>();
    radicals::<Qpi<crate::Wild, U25>>();
    radicals::<Fqt<F256, U6>>();
    radicals::<Qt<U6, U1024>>();
}
