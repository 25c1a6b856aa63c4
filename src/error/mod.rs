//! Why a computation gave no answer.

#[cfg(feature = "alloc")]
pub(crate) mod parse;

use core::fmt;

/// Why a computation gave no answer.
///
/// [`Error::Precision`] says that more digits might give one. The others blame the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The digits at hand cannot decide something.
    Precision(Undecided),
    /// The input is past a documented limit.
    TooLarge(Limit),
    /// The sizes of the operands do not fit together.
    ShapeMismatch,
    /// The matrix has to be square.
    NotSquare,
    /// The linear system has more unknowns than equations.
    Underdetermined,
    /// The equations contradict each other, whatever their unknown digits are.
    Inconsistent,
    /// The workspace is smaller than its size function asks for.
    WorkspaceTooSmall,
    /// The allocator refused a workspace.
    OutOfMemory,
    /// The order has an unknown name, a zero weight or denominator, or weights or blocks that do not match the variables.
    InvalidOrder,
    /// A variable's name is repeated, reserved by the field, or not an identifier.
    InvalidVariable,
    /// The polynomials are not a Gröbner basis for the stated order.
    NotGroebnerBasis,
    /// The basis has to be reduced, with each leading term first.
    NotReduced,
    /// The system has infinitely many solutions over the algebraic closure. For inexact input that is
    /// proved; for exact input it is as certain as [`Certainty::Modular`](crate::Certainty::Modular).
    PositiveDimension,
    /// The ideal is not in shape position, or the target order is not lex.
    NotShapePosition,
    /// Matrix-F5 needs as many polynomials as variables.
    NotSquareSystem,
    /// The top-degree parts are not a regular sequence, as far as their digits show.
    #[non_exhaustive]
    NotRegular {
        /// The first degree whose rank falls short of the Hilbert series.
        degree: u32,
    },
    /// The argument is outside the domain of the function.
    OutOfDomain,
    /// The number has no such root in the field.
    NoRoot,
    /// The progress callback asked to stop.
    Cancelled,
    /// The processor lacks the instructions of that backend.
    UnsupportedBackend,
    /// The matrix is singular. Its exact zeros prove that; or it is exact, and that is as certain as
    /// [`Certainty::Modular`](crate::Certainty::Modular).
    Singular,
    /// The work would take more memory than [`Options::with_memory`](crate::Options::with_memory) allows.
    #[non_exhaustive]
    OverBudget {
        /// The estimate, in MiB.
        mebibytes: usize,
    },
    /// The operation needs exact input, of numbers that the field has.
    NotExact,
    /// The number is not a prime.
    NotPrime,
    /// The factors have a common root modulo π, or their product is not the polynomial there.
    NotCoprimeFactorization,
    /// A search needs at least as many equations as variables.
    TooFewEquations,
    /// The job goes through the residues, which for Q((t)) are infinitely many.
    InfiniteResidueField,
    /// A congruence, or other input for a job over O_K, has a coefficient of negative valuation.
    NotIntegral,
    /// A factor is inseparable, or the characteristic divides its multiplicity.
    Inseparable,
    /// No positive weights make all the polynomials homogeneous.
    NotHomogeneous,
    /// The job takes linear equations alone.
    NotLinear,
    /// The lattice does not lie in the other, or has a lower rank.
    NotSublattice,
    /// The operands belong to different fields.
    MixedFields,
    /// Newton's method did not reach a simple solution from the start that it was given.
    NoConvergence,
    /// Inexact polynomials may have infinitely many solutions, and their digits do not tell the size of their ideal.
    UnknownHilbertSeries,
    /// A variable to eliminate is not in the system, or none would be left.
    UnknownVariable,
    /// The method needs an allocator.
    MethodNotOffered,
    /// A text names no field.
    UnknownField,
    /// The polynomial of `a` is not monic and irreducible modulo p, or has a coefficient outside 0 to p − 1.
    NotUnramified,
    /// The polynomial of `pi` is not an Eisenstein polynomial of degree 2 or more.
    NotEisenstein,
    /// The job takes equations alone.
    HasInequations,
}

/// What too few digits left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    /// Whether a matrix has full rank.
    Rank,
    /// Whether a leading coefficient is zero.
    LeadingCoefficient,
    /// Whether a monomial belongs to the staircase.
    Staircase,
    /// Whether the ideal is in shape position.
    ShapePosition,
    /// Where a root or a solution lies.
    Root,
    /// Whether an argument is in the domain of a function.
    Domain,
    /// Whether the polynomials are a Gröbner basis.
    GroebnerBasis,
    /// Any digit of a result.
    Digits,
    /// A valuation, or whether a number is zero.
    Valuation,
    /// What a coefficient is modulo π^N.
    Modulus,
    /// Whether a polynomial splits further.
    Factors,
    /// Whether a variety has a point.
    Solubility,
}

/// A bound on the size of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The degree δ of the ideal.
    IdealDegree,
    /// The number of variables.
    Variables,
    /// The exponent of a variable.
    Exponent,
    /// The columns of one F4 matrix.
    MatrixColumns,
    /// The term operations in one polynomial division.
    DivisionSteps,
    /// The mebibytes in one workspace.
    WorkspaceMebibytes,
    /// The product of the degrees of a square system whose first degrees are generic.
    /// [`Options::insisting`](crate::Options::insisting) lifts this limit.
    BezoutBound,
    /// The bits in p^N, for a field chosen at run time.
    PrecisionBits,
    /// The terms of a series, for a field chosen at run time.
    SeriesTerms,
    /// The points modulo π that a search expects to try in one box. [`Options::insisting`](crate::Options::insisting) raises it.
    ResiduePoints,
    /// The operations on terms in a search, after which its boxes stay open. Insisting raises it too.
    SearchWork,
    /// The products in a run of F4 modulo a prime, in units of 2^30. Insisting lifts this limit.
    BasisWork,
    /// The terms of a series over Q, for a field chosen at run time.
    RationalTerms,
    /// The degree of the residues over F_p, for a field chosen at run time.
    ResidueDegree,
    /// The bits of a prime.
    PrimeBits,
    /// The operations on terms in a count of congruences. Insisting raises it.
    CountWork,
    /// The size of a valuation in a result of exact input.
    Valuation,
    /// The weight of a variable in a weighted projective space.
    Weight,
    /// The multiples of the equations that a prepared solver chooses from.
    TemplateRows,
    /// The degree of the field in which a solution is given.
    ExtensionDegree,
    /// The degree of each of the two polynomials that name an extension.
    StepDegree,
    /// The bits of the number of residues of such an extension.
    ResidueBits,
}

impl Limit {
    /// The largest value that is accepted.
    pub const fn maximum(self) -> usize {
        match self {
            Self::IdealDegree | Self::WorkspaceMebibytes | Self::BezoutBound => 8192,
            Self::PrecisionBits => 4608,
            Self::SeriesTerms | Self::PrimeBits | Self::Weight => 1024,
            Self::RationalTerms => 64,
            Self::ResidueDegree => 16,
            Self::ResiduePoints => 1 << 30,
            Self::SearchWork => 50_000_000,
            Self::BasisWork => 2048,
            Self::CountWork => 200_000_000,
            Self::Variables => 256,
            Self::Valuation => (1 << 24) - 1,
            Self::Exponent => 65_535,
            Self::MatrixColumns => 100_000,
            Self::TemplateRows => 2048,
            Self::ExtensionDegree => 512,
            Self::StepDegree => 32,
            Self::ResidueBits => 64,
            Self::DivisionSteps => 10_000_000,
        }
    }

    pub(crate) fn check(self, value: usize) -> Result<(), Error> {
        if value <= self.maximum() { Ok(()) } else { Err(Error::TooLarge(self)) }
    }
}

impl Error {
    /// Whether more digits might give an answer.
    pub fn is_precision(&self) -> bool {
        matches!(self, Self::Precision(_))
    }
}

impl From<Undecided> for Error {
    fn from(question: Undecided) -> Self {
        Self::Precision(question)
    }
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Rank => "whether the matrix has full rank",
            Self::LeadingCoefficient => "whether a leading coefficient is zero",
            Self::Staircase => "which monomials form the staircase",
            Self::ShapePosition => "whether the ideal is in shape position",
            Self::Root => "where a root lies",
            Self::Domain => "whether the argument is in the function's domain",
            Self::GroebnerBasis => "whether the polynomials are a Gröbner basis",
            Self::Digits => "any digit of the result",
            Self::Valuation => "a valuation, or whether a number is zero",
            Self::Factors => "how the polynomial factors",
            Self::Modulus => "a coefficient to the modulus",
            Self::Solubility => "whether there is a point",
        })
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::IdealDegree => "the degree of the ideal",
            Self::Variables => "the number of variables",
            Self::Exponent => "an exponent",
            Self::Weight => "a weight that was found for homogeneous polynomials",
            Self::Valuation => "the size of a valuation",
            Self::StepDegree => "the degree of a polynomial that defines a field",
            Self::ResidueBits => "the bits of the number of residues",
            Self::ExtensionDegree => "the degree of the field of a solution",
            Self::TemplateRows => "the number of multiples of the equations in the plan of a solver",
            Self::MatrixColumns => "the number of monomials in an F4 matrix",
            Self::DivisionSteps => "the number of steps in a polynomial division",
            Self::WorkspaceMebibytes => "the workspace in MiB",
            Self::BezoutBound => "the Bézout bound of a system that is generic so far",
            Self::PrecisionBits => "the number of bits in p^N",
            Self::SeriesTerms | Self::RationalTerms => "the number of terms",
            Self::ResidueDegree => "the degree of the residue field",
            Self::PrimeBits => "the number of bits in the prime",
            Self::ResiduePoints => "the number of residue points to try",
            Self::SearchWork => "the work of a search",
            Self::CountWork => "the work of a count",
            Self::BasisWork => "the work of F4, in units of 2^30 products,",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Precision(question @ Undecided::LeadingCoefficient) => {
                return write!(f, "too little precision to decide {question}; `search` does not need to know");
            }
            Self::Precision(Undecided::Solubility) => {
                "it is undecided whether there is a point: all the points found are singular, or the work ran out"
            }
            Self::Precision(question) => return write!(f, "too little precision to decide {question}"),
            Self::OverBudget { mebibytes } => {
                return write!(f, "the work needs about {mebibytes} MiB, which is over the memory budget");
            }
            Self::TooLarge(limit) => {
                let instead = match limit {
                    Limit::IdealDegree | Limit::BasisWork => "; `search` finds solutions with no such limit",
                    Limit::CountWork => "; a lower N needs less, and `point` tells whether there is a solution at all",
                    Limit::PrecisionBits => ", or of 9216 for a prime over 2^64 that is chosen at run time",
                    Limit::BezoutBound => {
                        ", so it seems to have too many solutions, or infinitely many; `search` has no such limit"
                    }
                    Limit::ResiduePoints => {
                        "; `point` finds one solution at any prime, and `solve` all if they are finitely many"
                    }
                    _ => "",
                };
                return write!(f, "{limit} is over the limit of {}{instead}", limit.maximum());
            }
            Self::NotRegular { degree } => {
                return write!(
                    f,
                    "the top-degree parts are not a regular sequence: the rank falls short in degree {degree}"
                );
            }
            Self::ShapeMismatch => "the sizes of the operands do not match",
            Self::NotSquare => "the matrix is not square",
            Self::Underdetermined => "there are more unknowns than equations",
            Self::Inconsistent => "the equations contradict each other",
            Self::WorkspaceTooSmall => "the workspace or the array for the result is too small; `Workspace::require` says by how much, and a loop needs `reborrow`",
            Self::OutOfMemory => "there is not enough memory for the workspace",
            Self::InvalidOrder => {
                "the order is unknown, has a zero denominator, or its weights or blocks do not fit the variables"
            }
            Self::InvalidVariable => "a variable's name is repeated, reserved by the field, or not an identifier",
            Self::NotGroebnerBasis => "the polynomials are not a Gröbner basis for that order",
            Self::NotReduced => "the basis is not reduced, or a leading term is not first",
            Self::PositiveDimension => {
                "the ideal is not zero-dimensional (for exact input, as learned modulo a random prime); \
                 an inequation such as `x != 0` can exclude a curve of trivial solutions"
            }
            Self::NotShapePosition => "the method needs an ideal in shape position and lex as the target order",
            Self::NotSquareSystem => "Matrix-F5 needs as many polynomials as variables",
            Self::OutOfDomain => "the argument is outside the function's domain",
            Self::NoRoot => "the number has no such root in the field",
            Self::Cancelled => "cancelled by the progress callback",
            Self::UnsupportedBackend => "the processor does not support that backend",
            Self::Singular => {
                "the matrix is singular (by its exact zeros or, if it is exact, as learned modulo a random prime)"
            }
            Self::NotExact => "the input is not exact, or has numbers that the field lacks",
            Self::NotPrime => "the number is not a prime",
            Self::NotHomogeneous => "no positive weights make the polynomials homogeneous",
            Self::NotLinear => "the job takes linear equations, and no inequation",
            Self::NotSublattice => "the second lattice is not a sublattice of the first with the same rank",
            Self::UnknownHilbertSeries => {
                "the ideal may have positive dimension, and then inexact input must be a regular sequence; give it exactly"
            }
            Self::UnknownVariable => "the variables to eliminate must be some of those of the system, and not all",
            Self::MethodNotOffered => "that method is not offered in place",
            Self::UnknownField => "the name is none such as Q7:20, F9t:16, Qt:8 or, with polynomials over Z, Q2[a^2+a+1][pi^3-2]:30",
            Self::NotUnramified => "the polynomial of `a` must be monic and irreducible modulo p, of degree 2 or more",
            Self::NotEisenstein => "the polynomial of `pi` must be Eisenstein, of degree 2 or more: monic, with p dividing its other terms and p² not its constant",
            Self::HasInequations => "this job takes no inequation and no division by a polynomial",
            Self::NoConvergence => "Newton's method does not converge to a simple solution from that start",
            Self::MixedFields => "the operands belong to different fields",
            Self::TooFewEquations => "a search needs as many equations as variables; `congruences` takes any number",
            Self::InfiniteResidueField => "the job is not offered over Q((t)), as it needs a finite residue field",
            Self::Inseparable => "a factor is inseparable, or the characteristic divides its multiplicity",
            Self::NotIntegral => "the job needs integral coefficients; multiply the input by its denominator",
            Self::NotCoprimeFactorization => {
                "modulo the uniformizer, the factors are not coprime or have another product"
            }
        })
    }
}

impl core::error::Error for Error {}
