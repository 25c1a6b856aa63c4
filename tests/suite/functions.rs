//! Logarithms, exponentials and roots. The expected values are PARI/GP 2.15's.

use cdvr::prelude::*;
use cdvr::{Error, roots};

use crate::reference::Dice;
use crate::reference::polynomial::from_roots;
use crate::{Largest, Q2, Q3, Q7};

fn read<K: CdvrElement>(text: &str) -> K {
    text.parse().unwrap()
}

#[test]
fn values_and_precisions_are_those_of_pari() {
    assert_eq!(read::<Q7>("10 + O(7^20)").log().unwrap(), read("34431104463875658 + O(7^20)"));
    assert_eq!(read::<Q2>("3/4 + O(2^18)").log().unwrap(), read("190708 + O(2^20)"));
    assert_eq!(read::<Q7>("14 + O(7^20)").exp().unwrap(), read("73625504133784569 + O(7^20)"));
    assert_eq!(read::<Q2>("12 + O(2^20)").exp().unwrap(), read("799317 + O(2^20)"));
    assert_eq!(read::<Q7>("2 + O(7^20)").sqrt().unwrap(), read("75182500718243698 + O(7^20)"));
    assert_eq!(read::<Q2>("17 + O(2^20)").sqrt().unwrap(), read("206569 + O(2^19)"));
    assert_eq!(read::<Q7>("5 + O(7^20)").nth_root(5).unwrap(), read("36753143364901827 + O(7^20)"));
    assert_eq!(read::<Q7>("19 + O(7^20)").nth_root(7).unwrap(), read("8456295044476053 + O(7^19)"));
    assert_eq!(read::<Q2>("24 + O(2^20)").nth_root(3).unwrap(), read("254710 + O(2^18)"));
    assert_eq!(read::<Q7>("3 + O(7^20)").teichmuller().unwrap(), read("22143577275619761 + O(7^20)"));
}

#[test]
fn arguments_outside_the_domain_are_refused() {
    assert_eq!(Q2::from(2).exp(), Err(Error::OutOfDomain));
    assert_eq!(Q7::ZERO.log(), Err(Error::OutOfDomain));
    assert_eq!([Q2::from(5).sqrt(), Q2::from(2).sqrt()], [Err(Error::NoRoot); 2]);
    assert_eq!(Q7::ONE.nth_root(0), Err(Error::OutOfDomain));
    assert_eq!(Q7::ZERO.sqrt(), Ok(Q7::ZERO));
    for undecided in [Q2::big_o(9).log(), Q2::big_o(1).exp(), Q2::big_o(9).sqrt(), read::<Q2>("1 + O(4)").sqrt()] {
        assert!(undecided.unwrap_err().is_precision());
    }
}

#[test]
fn a_coarser_argument_gives_a_ball_around_the_finer_result() {
    let mut dice = Dice::new(3);
    let functions: [fn(Q3) -> Result<Q3, Error>; 4] =
        [|x| x.log(), |x| x.shifted(1).exp(), |x| (x * x).sqrt(), |x| x.nth_root(3)];
    let mut answers = 0;
    for function in functions.iter().cycle().take(1200) {
        let fine: Q3 = dice.integral(12);
        if let Ok(coarse) = function(fine.with_precision(dice.between(1, 9))) {
            assert!(coarse.contains(&function(fine).unwrap()), "at {fine:?}");
            answers += 1;
        }
    }
    assert!(answers > 800);
}

fn planted_roots_are_all_accounted_for<K: CdvrElement>() {
    let mut dice = Dice::new(4);
    for _ in 0..200 {
        let mut planted: Vec<K> = (0..3).map(|_| dice.ball::<K>().centre()).collect();
        planted.extend(
            [planted[0] + K::ONE.shifted(dice.between(0, 12)), planted[dice.below(3)]].iter().take(dice.below(3)),
        );
        let found = roots(&from_roots(&planted)).unwrap();
        assert_eq!(found.iter().map(|root| root.count()).sum::<usize>(), planted.len(), "{planted:?} gave {found:?}");
        for root in found {
            assert_eq!(
                planted.iter().filter(|other| root.value().overlaps(other)).count(),
                root.count(),
                "{planted:?} gave {root:?}"
            );
        }
    }
}

#[test]
fn roots_come_with_their_counts() {
    planted_roots_are_all_accounted_for::<Q2>();
    planted_roots_are_all_accounted_for::<Q3>();
    planted_roots_are_all_accounted_for::<Qp<Largest, U2>>();
    assert_eq!(roots(&[7, 0, 1].map(Q7::from)), Ok(Vec::new()));
    assert!(roots(&[Q7::ONE, Q7::big_o(5)]).unwrap_err().is_precision());
}
