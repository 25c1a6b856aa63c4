//! What a change of ordering found out.

use core::fmt;

use crate::certainty::Certainty;
use crate::element::EXACT;
#[cfg(feature = "alloc")]
use crate::element::entry::{Entry, digits_lost};
use crate::options::Method;
#[cfg(feature = "alloc")]
use crate::poly::owned::Polynomial;

/// The figures of a computed basis. `Display` gives them one to a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    pub(crate) method: Method,
    pub(crate) certainty: Certainty,
    pub(crate) variables: usize,
    pub(crate) degree: usize,
    /// The dimension and the degree of an ideal that has infinitely many solutions.
    pub(crate) variety: Option<(usize, usize)>,
    pub(crate) least_valuation: i32,
    pub(crate) condition_number: Option<i32>,
    pub(crate) is_semi_stable: bool,
    /// Whether the Hessenberg form has fallen into blocks.
    pub(crate) has_blocks: bool,
    pub(crate) digits_lost: u32,
    pub(crate) working_bits: Option<u32>,
    /// Only if the sharpest method was asked for.
    pub(crate) is_optimal: Option<bool>,
    /// Of what the change of ordering started from.
    pub(crate) start_precision: i32,
    pub(crate) precision: i32,
}

impl Report {
    pub(crate) fn new(
        method: Method,
        variables: usize,
        degree: usize,
        least_valuation: i32,
        start_precision: i32,
    ) -> Self {
        Self {
            method,
            certainty: Certainty::Proved,
            variables,
            degree,
            least_valuation,
            condition_number: None,
            is_semi_stable: false,
            has_blocks: false,
            variety: None,
            digits_lost: 0,
            working_bits: None,
            is_optimal: None,
            start_precision,
            precision: EXACT,
        }
    }

    /// Whether another algorithm might give more digits, or prove more.
    pub(super) fn is_in_doubt(&self) -> bool {
        self.precision < self.start_precision || self.certainty == Certainty::Assumed
    }

    /// The algorithm that gave the result, which is never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// Whether the staircase is proved or assumed.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// δ: the number of solutions over the algebraic closure, with their multiplicities. For an
    /// ideal of positive dimension it is `usize::MAX`.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The dimension of the variety of the solutions, or `None` if there are none.
    pub fn dimension(&self) -> Option<usize> {
        match self.variety {
            Some((dimension, _)) => Some(dimension),
            None => (self.degree > 0).then_some(0),
        }
    }

    /// The degree of that variety, which is δ in dimension 0.
    pub fn variety_degree(&self) -> usize {
        self.variety.map_or(self.degree, |(_, degree)| degree)
    }

    /// Takes the dimension and the degree from the series for an order that compares degrees first.
    #[cfg(feature = "alloc")]
    pub(crate) fn describe(&mut self, series: &crate::poly::hilbert::HilbertSeries) {
        (self.degree, self.variety) = match series.dimension() {
            Some(dimension @ 1..) => (usize::MAX, Some((dimension, series.degree()))),
            _ => (series.degree(), None),
        };
    }

    /// β: the least valuation in what the change of ordering started from, or 0 if that is less.
    pub fn least_valuation(&self) -> i32 {
        self.least_valuation
    }

    /// The largest valuation of an invariant factor of the change of basis, if the digits show it.
    pub fn condition_number(&self) -> Option<i32> {
        self.condition_number
    }

    /// Whether the last variable's matrix could be read from the input with no arithmetic.
    pub fn is_semi_stable(&self) -> bool {
        self.is_semi_stable
    }

    /// The precision that Renault and Vaccon's theorems promise, from an input known to O(π^N).
    ///
    /// It is N + n²(δ + 1)²β − 2·cond in general, and N + δβ − 2·cond for a semi-stable basis of an
    /// ideal in shape position.
    pub fn a_priori_precision(&self) -> Option<i64> {
        let (variables, degree) = (self.variables as i64, self.degree as i64);
        let growth = if self.method != Method::General && !self.has_blocks && self.is_semi_stable {
            degree
        } else {
            (variables * (degree + 1)).pow(2)
        };
        let start = i64::from(self.start_precision).saturating_add(growth.saturating_mul(self.least_valuation.into()));
        self.condition_number.map(|condition| start.saturating_sub(2 * i64::from(condition)))
    }

    /// The least absolute precision of a coefficient, or `None` for a basis of monomials.
    pub fn precision(&self) -> Option<i32> {
        (self.precision < EXACT).then_some(self.precision)
    }

    /// How many fewer significant digits the worst coefficient has than the input's worst.
    pub fn digits_lost(&self) -> u32 {
        self.digits_lost
    }

    /// The width of the working ring that exact input needed, if one was used.
    pub fn working_bits(&self) -> Option<u32> {
        self.working_bits
    }

    /// Whether [`Method::Sharpest`] has proved that no coefficient can have another digit, within the N of the field.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal == Some(true)
    }

    /// Takes the precision and the digits lost from a finished basis.
    #[cfg(feature = "alloc")]
    pub(crate) fn measure<K: Entry>(&mut self, input: &[Polynomial<K>], basis: &[Polynomial<K>]) {
        let tails = || basis.iter().flat_map(|polynomial| &polynomial.coefficients()[1..]);
        self.precision =
            tails().map(Entry::size_and_digits).map(|(size, digits)| size + digits as i32).fold(EXACT, i32::min);
        self.digits_lost = digits_lost(input.iter().flat_map(Polynomial::coefficients), tails());
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "staircase: {}\nmethod: {}", self.certainty, self.method)?;
        let degree: &dyn fmt::Display = if self.degree == usize::MAX { &"infinite" } else { &self.degree };
        writeln!(f, "δ: {degree}\nβ: {}", self.least_valuation)?;
        if let Some((dimension, degree)) = self.variety {
            writeln!(f, "dimension: {dimension}\ndegree: {degree}")?;
        }
        if let (Some(condition), Some(bound), Some(precision)) =
            (self.condition_number, self.a_priori_precision(), self.precision())
        {
            writeln!(f, "condition number: {condition}\nprecision: {precision} (a priori: {bound})")?;
        }
        if let Some(is_optimal) = self.is_optimal {
            writeln!(f, "best possible precision: {}", if is_optimal { "proved" } else { "not proved" })?;
        }
        if let Some(bits) = self.working_bits {
            writeln!(f, "working precision: {bits} bits")?;
        }
        write!(f, "digits lost: {}", self.digits_lost())
    }
}
