//! How a computation is to be done.

use core::fmt;
use core::ops::ControlFlow;

use crate::Progress;
use crate::progress::Monitor;

/// An algorithm for the change of ordering.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The one that keeps most digits: `Hessenberg` where it applies, and otherwise `General`.
    #[default]
    Auto,
    /// Renault and Vaccon's stabilized FGLM, between any two orders.
    General,
    /// Their variant for a lex basis in shape position, which solves one Krylov system.
    Krylov,
    /// For a lex basis in shape position, from a Hessenberg form of the last variable's matrix.
    Hessenberg,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::General => "general",
            Self::Krylov => "krylov",
            Self::Hessenberg => "hessenberg",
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
pub struct Options<'a> {
    pub(crate) method: Method,
    pub(crate) is_checked: bool,
    pub(crate) monitor: Monitor<'a>,
}

impl<'a> Options<'a> {
    /// [`Method::Auto`], with the check of the input and no callback.
    pub const fn new() -> Self {
        Self { method: Method::Auto, is_checked: true, monitor: Monitor::SILENT }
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
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}
