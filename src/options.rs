//! How a computation is to be done.

use core::fmt;
use core::ops::ControlFlow;

use crate::error::Limit;
use crate::progress::{Monitor, Progress};

/// An algorithm for the change of ordering.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The one that keeps most digits: `Structured` where it costs none, `Hessenberg` where that
    /// applies, and otherwise `General`.
    #[default]
    Auto,
    /// Renault and Vaccon's stabilized FGLM, between any two orders.
    General,
    /// Their variant for a lex basis in shape position, which solves one Krylov system.
    Krylov,
    /// For a lex basis in shape position, from a Hessenberg form of the last variable's matrix.
    Hessenberg,
    /// For a lex basis in shape position, in less than cubic time. It gives way to `Hessenberg` unless
    /// the input is integral and the ideal is in shape position modulo π.
    Structured,
    /// For the [`basis`](crate::System::basis) of n inexact polynomials in n variables with simple solutions: every
    /// digit that they determine, at several times the cost of `Auto`. It needs a wider working ring, and at most 2048
    /// for n·δ. It is `Auto` in any other case, and never keeps fewer digits.
    Sharpest,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::General => "general",
            Self::Krylov => "krylov",
            Self::Hessenberg => "hessenberg",
            Self::Structured => "structured",
            Self::Sharpest => "sharpest",
        })
    }
}

/// The settings of the methods whose names end in `_with`, and of the in-place FGLM.
///
/// ```
/// use core::ops::ControlFlow;
/// use cdvr::prelude::*;
///
/// let system: System<Qp<P7, U20>> = "x, y \n 0 \n x^2 + y^2 - 5, x*y - 2".parse()?;
/// let give_up = |_: Progress| ControlFlow::Break(());
/// let result = system.solve_with(Options::new().with_progress(&give_up));
/// assert_eq!(result.unwrap_err(), cdvr::Error::Cancelled);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub struct Options<'a> {
    pub(crate) method: Method,
    pub(crate) is_checked: bool,
    pub(crate) monitor: Monitor<'a>,
    pub(crate) widest_bits: u32,
    pub(crate) mebibytes: usize,
    pub(crate) is_insisting: bool,
    /// `None` for any.
    pub(crate) least_valuation: Option<i32>,
    pub(crate) seed: Option<u64>,
}

impl<'a> Options<'a> {
    /// [`Method::Auto`], with the check of the input and no callback.
    pub const fn new() -> Self {
        Self {
            method: Method::Auto,
            is_checked: true,
            monitor: Monitor::SILENT,
            widest_bits: u32::MAX,
            mebibytes: Limit::WorkspaceMebibytes.maximum(),
            is_insisting: false,
            least_valuation: Some(0),
            seed: None,
        }
    }

    /// The method of a single change of ordering.
    pub(crate) fn plain_method(&self) -> Method {
        if self.method == Method::Sharpest { Method::Auto } else { self.method }
    }

    /// Chooses the algorithm for the change of ordering.
    pub const fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Trusts that the input of a change of ordering is a Gröbner basis.
    ///
    /// The check needs every multiplication matrix; a semi-stable basis otherwise needs one.
    pub const fn without_check(self) -> Self {
        Self { is_checked: false, ..self }
    }

    /// Reports each step to `callback`, which cancels the run by returning `Break`.
    pub const fn with_progress(self, callback: &'a dyn Fn(Progress) -> ControlFlow<()>) -> Self {
        Self { monitor: Monitor(Some(callback)), ..self }
    }

    /// Makes a search for a point give a random smooth one, which depends only on the input and this seed.
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Uses no working ring of more than so many bits, but for the narrowest one that holds the prime.
    ///
    /// A result may then have fewer than N digits. The manual [lists the rings](crate::manual::precision#exact-input).
    pub const fn with_widest_ring(self, bits: u32) -> Self {
        Self { widest_bits: bits, ..self }
    }

    /// Refuses a system whose estimated memory is over so many MiB. The default is 8192.
    pub const fn with_memory(self, mebibytes: usize) -> Self {
        Self { mebibytes, ..self }
    }

    /// Makes a search find the solutions whose coordinates have at least this valuation. The default is 0.
    pub const fn with_least_valuation(self, valuation: i32) -> Self {
        Self { least_valuation: Some(valuation), ..self }
    }

    /// Makes a search find all the solutions in Kⁿ.
    pub const fn with_any_valuation(self) -> Self {
        Self { least_valuation: None, ..self }
    }

    /// Goes on with a system whose Bézout bound is over the limit, though it looks generic, and raises the limits of
    /// a search 4096-fold.
    pub const fn insisting(self) -> Self {
        Self { is_insisting: true, ..self }
    }

    /// The same options with no callback, as a function that can go to another thread.
    #[cfg(feature = "std")]
    pub(crate) fn portable(&self) -> impl Fn() -> Options<'static> + Send + Sync + use<> {
        let Self { method, is_checked, monitor: _, widest_bits, mebibytes, is_insisting, least_valuation, seed } =
            *self;
        move || Options {
            method,
            is_checked,
            monitor: Monitor::SILENT,
            widest_bits,
            mebibytes,
            is_insisting,
            least_valuation,
            seed,
        }
    }

    /// The border of a staircase, and the few square matrices that solving or a change of ordering adds.
    #[cfg(feature = "alloc")]
    pub(crate) fn check_quotient_memory(
        &self,
        variables: usize,
        degree: usize,
        bytes: usize,
    ) -> Result<(), crate::error::Error> {
        self.check_memory((variables + 5) * degree, degree, bytes + 4)
    }

    /// Fails unless so many vectors of δ entries, each of so many bytes, fit the budget.
    #[cfg(feature = "alloc")]
    pub(crate) fn check_memory(&self, vectors: usize, degree: usize, bytes: usize) -> Result<(), crate::error::Error> {
        let mebibytes = ((vectors as u64 * degree as u64 * bytes as u64) >> 20) as usize;
        if mebibytes <= self.mebibytes { Ok(()) } else { Err(crate::error::Error::OverBudget { mebibytes }) }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}
