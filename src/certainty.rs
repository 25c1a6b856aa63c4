//! How far a rank or a staircase can be trusted.

use core::fmt;

/// How a rank or a staircase was established, from weakest to strongest.
///
/// Finitely many digits can prove vectors independent, but never dependent, unless a count of
/// dimensions forces it. The digits of a result hold for every input in the input's balls that has
/// the same rank or staircase; when that is [`Proved`](Self::Proved), every input has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// Something that vanished to all its known digits was taken to be zero.
    Assumed,
    /// The input is exact, and its zeros were learned modulo a pseudorandom prime of 62 bits.
    ///
    /// [`manual::precision`](crate::manual::precision) gives the chance of error.
    Modular,
    /// It holds for every input in the input's balls.
    Proved,
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Assumed => "assumed",
            Self::Modular => "assumed (learned modulo a random prime)",
            Self::Proved => "proved",
        })
    }
}
