//! One suite of laws, run on every field.

use cdvr::prelude::*;

#[path = "../../src/laws.rs"]
#[allow(dead_code, reason = "the laws run one by one here")]
mod checks;

macro_rules! laws {
    ($($name:ident: $field:ty,)*) => {$(
        mod $name {
            #[allow(unused_imports, reason = "some fields are named by their paths")]
            use super::*;


            laws!(@tests $field: field_axioms precision_is_sound matrices polynomials systems);

            #[test]
            fn in_place_forms_never_allocate() {
                crate::allocations::in_place_forms_never_allocate::<$field>();
            }
        }
    )*};
    (@tests $field:ty: $($law:ident)*) => {$(
        #[test]
        fn $law() {
            super::checks::$law::<$field>();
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
    q9: Qq<F9, U12>,
    q8: Qq<F8, U20>,
    ramified: Qpi<crate::Wild, U25>,
    large_prime: cdvr::LargeQp<crate::M89, U6>,
    user_field: cdvr::Ball<crate::user_ring::Unramified<U12>>,
}
