//! Linear algebra and polynomial systems over Q_p, F_q((t)) and Q((t)).
//!
//! Numbers are `Copy` values of fixed width that track their precision, and every digit that a
//! result shows is right. Start at the [guide](manual::guide), or with these:
//!
//! - [`Qp`], [`LargeQp`], [`Qq`], [`Qpi`], [`Fpt`], [`Fqt`], [`F2t`] and [`Qt`] are the fields, and [`CdvrElement`] their trait.
//! - [`Matrix`] has the forms of Smith, Hermite and Howell, determinants, inverses, kernels and characteristic polynomials.
//! - [`System`] has Gröbner bases, changes of ordering, solutions, congruences and points of varieties.
//! - [`ExactSystem`] and [`ExactMatrix`] get every digit, and [`runtime`] takes the prime as a value.
//! - [`linalg`] and [`fglm`] work with no allocator.
//!
//! ```
//! use cdvr::prelude::*;
//!
//! let system: System<Qp<P7, U20>> = "x, y \n 0 \n x^2 + y^2 - 5, x*y - 2".parse()?;
//! for point in system.solve()?.points() {
//!     println!("{point:#}");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "laws")]
extern crate self as cdvr;
#[cfg(feature = "std")]
extern crate std;

pub mod fglm;
pub mod in_place;
#[cfg(feature = "laws")]
pub mod laws;
pub mod linalg;
pub mod ring;
#[cfg(feature = "working-rings")]
pub mod runtime;

#[cfg(feature = "alloc")]
mod adaptive;
mod certainty;
mod element;
mod error;
#[cfg(feature = "alloc")]
mod exact;
#[cfg(feature = "alloc")]
mod f4;
#[cfg(feature = "alloc")]
mod factor;
#[cfg(feature = "alloc")]
mod groebner;
mod kernel;
#[cfg(feature = "alloc")]
mod modular;
mod options;
mod poly;
mod progress;
#[cfg(feature = "alloc")]
mod search;
#[cfg(feature = "alloc")]
mod solve;
mod sort;
#[cfg(feature = "alloc")]
mod stack;
#[cfg(feature = "alloc")]
mod system;
#[cfg(feature = "alloc")]
mod text;
mod thresholds;
#[cfg(feature = "alloc")]
mod univariate;
mod word;

pub use {crypto_bigint, num_traits, rand_core, subtle, typenum};

pub use certainty::{Certainty, Labelled};
pub use element::arithmetic::{IntegerOps, RefOps};
pub use element::frobenius::Frobenius;
pub use element::transcendental::PadicElement;
pub use element::{Ball, CdvrElement, F2t, Fpt, Fqt, LargeQp, Qp, Qpi, Qq, Qt, Residue};
pub use error::{Error, Limit, Undecided};
pub use fglm::report::Report;
pub use in_place::disc::Root;
pub use kernel::{Backend, MatMut, MatRef};
pub use options::{Method, Options};
pub use poly::PolynomialRef;
pub use poly::order::Order;
pub use poly::tropical::Tropical;
pub use progress::{Progress, Stage};
pub use ring::TruncatedRing;
pub use ring::prime::{ConstPrime, Prime, primes};
pub use ring::residue::fields;
pub use ring::sizes::{Precision, Terms, Thousands, Width};
pub use ring::zp::Zp;
#[cfg(feature = "alloc")]
pub use {
    adaptive::jobs::matrix::smith::Invariants,
    adaptive::matrix_jobs::{LinearSolutions, MatrixJobs},
    error::parse::{ParseError, ParseErrorKind},
    exact::list::PolynomialList,
    exact::matrix::ExactMatrix,
    exact::polynomial::{ExactPolynomial, Variable},
    exact::system::ExactSystem,
    factor::extension::{Everywhere, ExtensionNumber, ExtensionPoint},
    factor::result::{ConjugateClass, Factor, Factorization},
    groebner::basis::Basis,
    groebner::members::NormalForm,
    groebner::tate::result::TateBasis,
    groebner::tropical::initial::InitialIdeal,
    linalg::matrix::Matrix,
    poly::hilbert::HilbertSeries,
    poly::owned::Polynomial,
    poly::polygon::Valuation,
    search::congruences::{Congruences, Count},
    search::result::Search,
    solve::parametrization::Parametrization,
    solve::prepared::PreparedSolver,
    solve::roots::roots,
    solve::solution::{Solution, Solutions},
    solve::valuations::Valuations,
    system::System,
    text::decode_text,
    univariate::Univariate,
};

/// What most programs need: the fields, the primes, typenum's numbers and the main types.
pub mod prelude {
    #[doc(no_inline)]
    pub use {
        crate::{
            CdvrElement, Certainty, F2t, Fpt, Fqt, MatMut, MatRef, Method, Options, Order, Progress, Qp, Qpi, Qq, Qt,
            Zp,
        },
        crate::{fields::*, linalg::SmallMatrix, primes::*},
        num_traits::{CheckedDiv, Inv, One, Pow, Zero},
        typenum::{U, consts::*},
    };

    // typenum has a P2 too, the signed integer.
    #[doc(no_inline)]
    pub use crate::primes::{P2, P3, P5, P7, P11, P13};
    #[cfg(feature = "alloc")]
    #[doc(no_inline)]
    pub use crate::{Basis, Matrix, Polynomial, System, Univariate};
}

/// The manual.
#[cfg(any(doc, doctest))]
pub mod manual {
    macro_rules! pages {
        ($($module:ident $file:literal)*) => {$(
            // Of two definitions of a link the first counts, so these replace the pages' own.
            #[doc = "[embedding]: crate::manual::embedding\n[new-field]: crate::manual::new_field"]
            #[doc = "[performance]: crate::manual::performance\n[precision]: crate::manual::precision"]
            #[doc = "[text]: crate::manual::text\n[experiment]: crate::manual::experiment\n"]
            #[doc = "[architecture]: crate::manual::architecture\n[guide]: crate::manual::guide\n"]
            #[doc = include_str!(concat!("../docs/", $file, ".md"))]
            pub mod $module {}
        )*};
    }

    pages! {
        architecture "architecture" embedding "embedding" experiment "experiment" guide "guide"
        new_field "new-field" performance "performance" precision "precision" text "text"
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// What the exported macros expand to. It is not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::ring::algebraic::ramified::is_eisenstein;
    pub use crate::ring::large::{parse_decimal, passes_miller_rabin};
    pub use crate::ring::prime::scaled_log;
    pub use crate::ring::residue::{LaneOfSize, is_irreducible, lane_bytes};
    pub use crate::word::is_prime;
}
