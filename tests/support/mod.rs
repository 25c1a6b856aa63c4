//! What both test programs share: some fields, independent references, and the checks that any field has to pass.

#![allow(dead_code, reason = "each program uses a part")]

pub mod badly_scaled;
pub mod in_place;
#[path = "../../src/laws.rs"]
pub mod laws;
pub mod reference;

use cdvr::prelude::*;

pub type Q2 = Qp<P2, U40>;
pub type Q3 = Qp<P3, U12>;
pub type Q7 = Qp<P7, U20>;

cdvr::eisenstein!(pub Wild = P3, [-6, 3, 0, 1]);
cdvr::prime!(pub Largest = 18_446_744_073_709_551_557);
cdvr::large_prime!(pub M89 = "618970019642690137449562111");

/// The rounds of a property test: `CDVR_ROUNDS=100` makes them a hundred times as many.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("CDVR_ROUNDS").map_or(1, |factor| factor.parse().expect("CDVR_ROUNDS is a number"))
}

/// A module of tests for each field: its laws and, if a count follows, so many badly scaled systems.
macro_rules! on_fields {
    ($($name:ident: $field:ty $(, $count:literal)?;)*) => {$(
        mod $name {
            #[allow(unused_imports, reason = "some fields are named by their paths")]
            use cdvr::prelude::*;

            crate::on_fields!(@laws $field: field_axioms precision_is_sound matrices polynomials systems);

            #[test]
            fn in_place_forms_never_allocate() {
                crate::in_place::in_place_forms_never_allocate::<$field>();
            }

            $(
                #[test]
                fn badly_scaled_input() {
                    crate::badly_scaled::systems::<$field>($count);
                    crate::badly_scaled::matrices::<$field>();
                    crate::badly_scaled::bases::<$field>();
                }
            )?
        }
    )*};
    (@laws $field:ty: $($law:ident)*) => {$(
        #[test]
        fn $law() {
            crate::laws::$law::<$field>();
        }
    )*};
}

pub(crate) use on_fields;
