//! Power series modulo t^N.

mod binary;
pub(crate) mod convolution;
mod finite;
mod rational;
pub(crate) mod sum;
mod transform;

pub use binary::BinarySeries;
pub use finite::Series;
pub use rational::RationalSeries;

const VARIABLE: super::Uniformizer = super::Uniformizer::Variable("t");
