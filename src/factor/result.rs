//! What factoring returns.

use alloc::vec::Vec;

use super::lifting::Inverse;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::univariate::Univariate;

/// Numbers that are conjugate over the field: the roots of one irreducible polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConjugateClass {
    pub(crate) residue_degree: usize,
    pub(crate) ramification_index: usize,
    pub(crate) multiplicity: usize,
}

impl ConjugateClass {
    /// How many they are: e·f.
    pub fn degree(&self) -> usize {
        self.ramification_index * self.residue_degree
    }

    /// The ramification index e of the extension that one of them generates.
    pub fn ramification_index(&self) -> usize {
        self.ramification_index
    }

    /// The residue degree f of that extension.
    pub fn residue_degree(&self) -> usize {
        self.residue_degree
    }

    /// The multiplicity of each.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}

/// A monic irreducible factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor<K> {
    pub(crate) coefficients: Vec<K>,
    pub(crate) class: ConjugateClass,
    /// Present only between attempts.
    pub(crate) lifting: Option<Lifting<K>>,
}

/// What a wider ring needs to go on with a factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lifting<K> {
    /// The whole part of its roots' valuation.
    pub(super) scale: i64,
    /// That of its cofactor. The factor that is the quotient by all the others has none.
    pub(super) inverse: Option<Inverse<K>>,
}

impl<K> Factor<K> {
    #[cfg(feature = "working-rings")]
    pub(crate) fn map<L>(&self, image: &dyn Fn(&[K]) -> Vec<L>) -> Factor<L> {
        let inverse = |inverse: &Inverse<K>| inverse.with_numerator(image(&inverse.numerator));
        let lifting =
            |lifting: &Lifting<K>| Lifting { scale: lifting.scale, inverse: lifting.inverse.as_ref().map(inverse) };
        Factor {
            coefficients: image(&self.coefficients),
            class: self.class,
            lifting: self.lifting.as_ref().map(lifting),
        }
    }

    /// The coefficients, the constant one first.
    pub fn coefficients(&self) -> &[K] {
        &self.coefficients
    }

    /// Its exponent in the factorization.
    pub fn multiplicity(&self) -> usize {
        self.class.multiplicity
    }

    /// The ramification index e of the extension that it defines.
    pub fn ramification_index(&self) -> usize {
        self.class.ramification_index
    }

    /// The residue degree f of that extension. The degree is e·f.
    pub fn residue_degree(&self) -> usize {
        self.class.residue_degree
    }
}

impl<K: CdvrElement> Factor<K> {
    /// The factor as a polynomial.
    pub fn polynomial(&self) -> Univariate<K> {
        Univariate::new(&self.coefficients[..])
    }
}

/// The monic irreducible factors of a polynomial, for every input in its balls. See [`Univariate::factor`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization<K> {
    pub(crate) factors: Vec<Factor<K>>,
    pub(crate) multiplicities: Certainty,
    pub(crate) exclusions: Certainty,
}

impl<K> Factorization<K> {
    /// The factors, by increasing degrees. With their exponents, their product is the polynomial made monic.
    pub fn factors(&self) -> &[Factor<K>] {
        &self.factors
    }

    /// The weaker of [`multiplicity_certainty`](Self::multiplicity_certainty) and
    /// [`exclusion_certainty`](Self::exclusion_certainty).
    pub fn certainty(&self) -> Certainty {
        self.multiplicities.min(self.exclusions)
    }

    /// Whether the multiplicities are proved, as they are when all are 1, or learned modulo a prime.
    pub fn multiplicity_certainty(&self) -> Certainty {
        self.multiplicities
    }

    /// How certain it is that each factor left out for an inequation does break it. With no inequation it is proved.
    pub fn exclusion_certainty(&self) -> Certainty {
        self.exclusions
    }

    /// The classes of the roots outside the field.
    pub(crate) fn outside(&self) -> (Vec<ConjugateClass>, Certainty) {
        (self.factors.iter().map(|factor| factor.class).filter(|class| class.degree() > 1).collect(), self.certainty())
    }
}
