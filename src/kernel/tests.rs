//! Every kernel against schoolbook arithmetic on big integers, and so against the others.

extern crate std;

use std::vec::Vec;

use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use typenum::Prod;
use typenum::consts::*;

use super::*;
use crate::ring::TruncatedRing;
use crate::ring::prime::primes::{P2, P3, P7, P65519};
use crate::ring::zp::Zp;

crate::prime!(Largest = 18_446_744_073_709_551_557);
crate::prime!(JustUnderALimb = 281_474_976_710_597);
crate::prime!(OfFortyThreeBits = 4_398_046_511_119);

fn integer(limbs: &impl Limbs) -> BigUint {
    BigUint::from_bytes_le(bytemuck::cast_slice(limbs.words()))
}

/// No backend stands for the emulation of IFMA.
fn run<M: Constant>(backend: Option<Backend>, target: MatMut<'_, M>, factors: MatRef<'_, M>, rows: &[&[M]]) {
    match backend {
        #[cfg(target_arch = "x86_64")]
        Some(backend) => native::sub_product(backend, M::MODULUS, target, factors, rows),
        #[cfg(target_arch = "x86_64")]
        None => native::emulated::sub_product(M::MODULUS, target, factors, rows),
        #[cfg(not(target_arch = "x86_64"))]
        _ => portable::sub_product(M::MODULUS, target, factors, rows),
    }
}

fn modulus_and_radix<M: Constant>() -> (BigUint, BigUint) {
    let binary = M::MODULUS.is_binary;
    (integer(&M::MODULUS.value) + u32::from(binary), BigUint::from(1u32) << if binary { 0 } else { 8 * size_of::<M>() })
}

/// The smallest form after zero, one with every limb full, and the largest.
fn extremes<M: Constant>() -> [M; 3] {
    let ones = M::Limbs::ONE.shl_vartime(M::MODULUS.bits - 1).wrapping_sub(&M::Limbs::ONE);
    let largest = M::MODULUS.value.wrapping_sub(&M::Limbs::from_u64((!M::MODULUS.is_binary).into()));
    [M::Limbs::ONE, ones, largest].map(M::from_limbs)
}

fn check_products<M: Constant + TruncatedRing>() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let ((modulus, radix), [smallest, ones, largest]) = (modulus_and_radix::<M>(), extremes::<M>());
    for (height, terms, width, extreme) in [
        (1, 1, 2, false),
        (7, 9, 19, false),
        (1, 70, 35, false),
        (1, MAX_TERMS, 25, true),
        (5, MAX_TERMS, 8, true),
        (2, 3, 1, false),
        (3, 2, 5, false),
        (21, 66, 6, false),
    ] {
        let mut draw = |count, extreme_value| -> Vec<M> {
            (0..count).map(|_| if extreme { extreme_value } else { M::random(&mut rng) }).collect()
        };
        let (before, mut left, mut right) =
            (draw(height * width, largest), draw(height * terms, largest), draw(terms * width, largest));
        // The vector kernels negate the factors, so their worst cases are the small ones.
        left[..terms].iter_mut().step_by(if extreme { 1 } else { 5 }).for_each(|factor| *factor = smallest);
        left[terms * height - 1] = M::from_limbs(M::Limbs::ZERO);
        if extreme && height > 2 {
            left[terms..2 * terms].fill(-ones);
            right.iter_mut().step_by(2).for_each(|value| *value = ones);
        }
        left.rotate_left(usize::from(terms == 1));
        let rows: Vec<&[M]> = right.chunks(width).collect();
        for backend in Backend::supported().map(Some).chain([None]) {
            let mut after = before.clone();
            run(backend, MatMut::dense(&mut after, height, width), MatRef::dense(&left, height, terms), &rows);
            for (index, (before, after)) in before.iter().zip(&after).enumerate() {
                let products = (0..terms).map(|k| {
                    integer(left[index / width * terms + k].limbs()) * integer(rows[k][index % width].limbs())
                });
                let restored = integer(after.limbs()) * &radix + products.sum::<BigUint>();
                assert!(integer(after.limbs()) < modulus, "{backend:?} left a value unreduced");
                assert_eq!(
                    restored % &modulus,
                    integer(before.limbs()) * &radix % &modulus,
                    "{backend:?}, {height}x{terms}x{width}"
                );
            }
        }
    }
    check_single_products::<M>();
}

fn check_single_products<M: Constant + TruncatedRing>() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    let ((modulus, radix), [smallest, ones, largest]) = (modulus_and_radix::<M>(), extremes::<M>());
    let mut values = std::vec![<M as TruncatedRing>::ZERO, smallest, ones, largest];
    values.extend((0..4).map(|_| M::random(&mut rng)));
    for (left, right) in values.iter().flat_map(|left| values.iter().map(move |right| (left.limbs(), right.limbs()))) {
        let product = multiply::<M>(left, right);
        assert_eq!(integer(&product) * &radix % &modulus, integer(left) * integer(right) % &modulus);
        assert_eq!(product, portable::multiply(left, right, M::MODULUS));
        let sum = portable::add(left, right, M::MODULUS);
        assert_eq!(integer(&sum), (integer(left) + integer(right)) % &modulus);
        assert_eq!(&portable::subtract(&sum, right, M::MODULUS), left);
        let unreduced = M::Limbs::ZERO.wrapping_sub(left);
        assert_eq!(multiply_modulo(&unreduced, right, M::MODULUS), portable::multiply(&unreduced, right, M::MODULUS));
        #[cfg(target_arch = "x86_64")]
        if const { !M::MODULUS.is_binary && M::Limbs::WORDS >= crate::thresholds::WIDE_PRODUCT_WORDS } {
            assert_eq!(product, native::emulated::multiply::<M>(left, right));
        }
    }
    for unit in values.iter().filter(|value| value.valuation() == 0) {
        let inverse = integer(unit.invert_unit().limbs());
        assert_eq!(
            Some(inverse),
            integer(unit.limbs()).modinv(&modulus).map(|plain| plain * &radix * &radix % &modulus)
        );
        // So small a product comes out above the modulus at first, which few random ones do.
        assert_eq!(multiply::<M>(unit.limbs(), (unit.invert_unit() * smallest).limbs()), M::Limbs::ONE);
    }
}

#[test]
fn products_modulo_powers_of_two() {
    check_products::<Zp<P2, U1>>();
    check_products::<Zp<P2, U52>>();
    check_products::<Zp<P2, U57>>();
    check_products::<Zp<P2, U128>>();
    check_products::<Zp<P2, U150>>();
    check_products::<Zp<P2, U180>>();
    check_products::<Zp<P2, U225>>();
    check_products::<Zp<P2, U520>>();
    check_products::<Zp<P2, U4096>>();
}

#[test]
fn products_modulo_narrow_odd_powers() {
    check_products::<Zp<P3, U1>>();
    check_products::<Zp<P7, U4>>();
    check_products::<Zp<P7, U20>>();
    check_products::<Zp<P7, U10>>();
    check_products::<Zp<P7, U37>>();
    check_products::<Zp<P7, U55>>();
    check_products::<Zp<P7, U64>>();
    check_products::<Zp<P7, U110>>();
    check_products::<Zp<Largest, U3>>();
    check_products::<Zp<Largest, U5>>();
    check_products::<Zp<P65519, U16>>();
    check_products::<Zp<Largest, U1>>();
}

#[test]
fn products_modulo_wide_odd_powers() {
    check_products::<Zp<P7, U150>>();
    check_products::<Zp<P65519, U32>>();
    check_products::<Zp<P65519, U52>>();
    check_products::<Zp<P65519, U150>>();
    check_products::<Zp<P65519, U256>>();
}

/// A modulus that is data may be far below the width's bound. The operands go through words, as a working ring's do.
#[cfg(feature = "working-rings")]
#[test]
fn products_modulo_data_are_those_modulo_the_constant() {
    fn check<M: Constant + TruncatedRing, const BITS: u32, const IS_BINARY: bool>() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
        for (height, terms, width) in [(1, 1, 1), (1, 70, 13), (7, 9, 19), (5, MAX_TERMS, 6)] {
            let mut draw = |count| -> Vec<M> {
                (0..count).map(|place| if place % 5 == 0 { extremes()[2] } else { M::random(&mut rng) }).collect()
            };
            let (before, left, right) = (draw(height * width), draw(height * terms), draw(terms * width));
            let (factors, rows, mut expected) =
                (MatRef::dense(&left, height, terms), right.chunks(width).collect::<Vec<_>>(), before.clone());
            portable::sub_product(M::MODULUS, MatMut::dense(&mut expected, height, width), factors, &rows);
            for backend in Backend::supported() {
                let mut after = before.clone();
                backend.force().unwrap();
                flat::Product::of(MatMut::dense(&mut after, height, width), factors, &rows, |product| {
                    product.with_values::<M>(|target, factors, rows| {
                        sub_product_modulo::<M, BITS, IS_BINARY>(M::MODULUS, target, factors, rows)
                    });
                });
                assert!(after == expected, "{backend:?}, {height}x{terms}x{width} at {BITS} bits");
            }
        }
    }
    check::<Zp<P7, U20>, 57, false>();
    check::<Zp<P3, U1>, 57, false>();
    check::<Zp<P2, U57>, 57, true>();
    check::<Zp<P65519, U16>, 256, false>();
    check::<Zp<P7, U69>, 256, false>();
    check::<Zp<P65519, U288>, 4608, false>();
}

/// Widths of a few words, and those that end at each place in a vector and in a block, with and without spare bits.
#[test]
fn single_products_and_inverses_of_every_shape() {
    check_single_products::<Zp<Largest, U2>>();
    check_single_products::<Zp<P7, U46>>();
    check_single_products::<Zp<P7, U68>>();
    check_single_products::<Zp<P7, U69>>();
    check_single_products::<Zp<P7, U90>>();
    check_single_products::<Zp<P3, U161>>();
    check_single_products::<Zp<Largest, U4>>();
    check_single_products::<Zp<P65519, U56>>();
    check_single_products::<Zp<P65519, U60>>();
    check_single_products::<Zp<P65519, U73>>();
    check_single_products::<Zp<P65519, U84>>();
    check_single_products::<Zp<P65519, U288>>();
    check_single_products::<Zp<P3, Prod<U405, U7>>>();
    check_single_products::<Zp<Largest, U16>>();
    check_single_products::<Zp<JustUnderALimb, U96>>();
    check_single_products::<Zp<OfFortyThreeBits, U96>>();
    check_single_products::<Zp<OfFortyThreeBits, U97>>();
}

#[test]
fn carryless_products_match_shifts_and_xors() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut draw = || u128::from(rng.next_u64()) << 64 | u128::from(rng.next_u64());
    let pairs: Vec<_> = (0..9).map(|_| (draw(), draw())).collect();
    let shifted = pairs
        .iter()
        .flat_map(|&(left, right)| (0..128).filter(move |bit| right >> bit & 1 == 1).map(move |bit| left << bit));
    let expected = crypto_bigint::U128::from_u128(shifted.fold(0, |sum, term| sum ^ term));
    let limbs = || {
        pairs.iter().map(|&(left, right)| (crypto_bigint::U128::from_u128(left), crypto_bigint::U128::from_u128(right)))
    };
    assert_eq!(carryless_dot(limbs()), expected);
    assert_eq!(portable::carryless_dot(limbs(), portable::carryless_product), expected);
}
