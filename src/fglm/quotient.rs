//! The quotient algebra, as the matrices of the multiplications by the variables.

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::report::Report;
use crate::linalg::Workspace;
use crate::linalg::rows::{Others, Row, RowMut, Rows};
use crate::options::Method;
use crate::poly::PolynomialRef;
use crate::poly::order::Order;
use crate::poly::staircase::{Staircase, Successor};
use crate::progress::{Monitor, Stage};

/// A basis of monomials that starts with 1, and the coordinates of the monomials on its border.
pub(crate) struct Quotient<'w, K: CdvrElement> {
    pub(crate) variables: usize,
    pub(crate) degree: usize,
    successors: &'w [u32],
    border: Rows<'w, K>,
    /// While only the leading monomials have their rows: how to get the others.
    pending: Option<Staircase<'w>>,
    is_semi_stable: bool,
    least_valuation: i32,
    precision: i32,
}

/// The multiplication matrices. Most of their rows are unit vectors, which cost nothing.
#[derive(Clone, Copy)]
pub(crate) struct Multiplication<'a, K: CdvrElement> {
    pub(crate) successors: &'a [u32],
    pub(crate) degree: usize,
    pub(crate) border: Others<'a, K>,
}

impl<K: CdvrElement> Multiplication<'_, K> {
    #[inline]
    pub(crate) fn successor(&self, variable: usize, index: usize) -> Successor {
        Successor::unpack(self.successors[variable * self.degree + index])
    }

    /// `target = variable · source`.
    pub(crate) fn apply(&self, variable: usize, source: Row<'_, K>, target: &mut RowMut<'_, K>) {
        debug_assert!(source.is_well_formed());
        target.assign_moved(source, |index| self.successor(variable, index).inside());
        target.subtract(source.support().filter_map(|index| {
            let row = self.border.row(self.successor(variable, index).border()?);
            Some((-source.get(index), row))
        }));
        target.normalize();
    }

    /// `target = variable · (a monomial of the basis)`.
    pub(crate) fn image(&self, variable: usize, index: usize, target: &mut RowMut<'_, K>) {
        match self.successor(variable, index) {
            Successor::Border(row) => target.assign(self.border.row(row)),
            Successor::Inside(column) => {
                target.clear();
                target.set(column, K::one());
            }
        }
    }
}

impl<'w, K: CdvrElement> Quotient<'w, K> {
    /// From rows that are normalized, or else exact zeros.
    pub(crate) fn new(variables: usize, successors: &'w [u32], border: Rows<'w, K>) -> Self {
        let rows = (0..border.count()).map(|index| border.row(index));
        let (least_valuation, precision) =
            rows.fold((0, K::capacity() as i32), |least, row| (least.0.min(row.floor()), least.1.min(row.ceiling())));
        let quotient = Self {
            variables,
            degree: successors.len() / variables,
            successors,
            border,
            pending: None,
            is_semi_stable: false,
            least_valuation,
            precision,
        };
        debug_assert!(quotient.is_well_formed());
        quotient
    }

    /// Each product of a variable and a monomial is in the basis, or has a well-formed row.
    fn is_well_formed(&self) -> bool {
        let is_in_range = |&packed: &u32| match Successor::unpack(packed) {
            Successor::Inside(column) => column < self.degree,
            Successor::Border(row) => row < self.border.count(),
        };
        self.successors.len() == self.variables * self.degree
            && self.successors.iter().all(is_in_range)
            && (0..self.border.count()).all(|row| self.border.row(row).is_well_formed())
    }

    /// Reads the rows of the leading monomials from a reduced basis.
    pub(super) fn read(
        basis: &[PolynomialRef<'_, K>],
        order: Order<'_>,
        staircase: Staircase<'w>,
        workspace: &mut Workspace<'w, K>,
    ) -> Result<Self, Error> {
        let mut border = Rows::new(staircase.border_length(), staircase.degree, workspace)?;
        let generators = (0..staircase.border_length()).filter(|&index| staircase.factor(index).is_none());
        if basis.len() != generators.count().max(1) {
            return Err(Error::NotReduced);
        }
        for polynomial in basis {
            let mut terms = polynomial.nonzero_terms();
            let (leader, leading) = terms.next().ok_or(Error::NotReduced)?;
            let scale = (leading != K::one())
                .then(|| K::one().checked_div(&leading).ok_or(Undecided::LeadingCoefficient))
                .transpose()?;
            if staircase.degree == 0 && terms.clone().next().is_none() {
                continue;
            }
            let mut row = border.row_mut(staircase.border_index(leader).ok_or(Error::NotReduced)?);
            for (monomial, coefficient) in terms {
                let index =
                    staircase.index_of(monomial.iter().copied()).filter(|_| order.compare(monomial, leader).is_lt());
                row.add_at(index.ok_or(Error::NotReduced)?, -scale.map_or(coefficient, |scale| scale * coefficient));
            }
            row.normalize();
        }
        Ok(Self {
            pending: Some(staircase),
            is_semi_stable: staircase.is_semi_stable(),
            ..Self::new(staircase.variables, staircase.successors, border)
        })
    }

    /// Whether the last variable's matrix is there without [`complete`](Self::complete).
    pub(super) fn is_semi_stable(&self) -> bool {
        self.is_semi_stable
    }

    /// Whether the leading monomials are pure powers, which makes any polynomials a Gröbner basis.
    pub(super) fn has_coprime_leaders(&self) -> bool {
        let leaders = |staircase: Staircase<'_>| {
            (0..staircase.border_length()).filter(|&index| staircase.factor(index).is_none()).count()
        };
        self.pending.is_some_and(|staircase| leaders(staircase) <= self.variables)
    }

    /// The greatest absolute precision on the border.
    pub(super) fn greatest_precision(&self) -> i32 {
        let ceilings = (0..self.border.count()).filter_map(|index| self.border.row(index).greatest_ceiling());
        ceilings.max().unwrap_or(0)
    }

    /// The staircase, until the border is complete.
    pub(super) fn pending(&self) -> Option<Staircase<'w>> {
        self.pending
    }

    pub(super) fn border_row(&mut self, index: usize) -> RowMut<'_, K> {
        self.border.row_mut(index)
    }

    /// Makes row `index` of some normal forms the product of a variable and another row. It completes the border only if
    /// that product needs more than the leading monomials.
    pub(super) fn extend_forms(
        &mut self,
        forms: &mut Rows<'_, K>,
        index: usize,
        (variable, parent): (usize, usize),
        monitor: Monitor<'_>,
    ) -> Result<(), Error> {
        let (mut form, others) = forms.split(index);
        let source = others.row(parent);
        if let Some(staircase) = self.pending {
            let mut needed = source.support().filter_map(|column| staircase.successor(variable, column).border());
            if needed.any(|row| staircase.factor(row).is_some()) {
                self.complete(monitor)?;
            }
        }
        self.multiplication().apply(variable, source, &mut form);
        Ok(())
    }

    /// Computes the rest of the border in increasing order: a row needs only smaller ones.
    pub(crate) fn complete(&mut self, monitor: Monitor<'_>) -> Result<(), Error> {
        let Some(staircase) = self.pending else { return Ok(()) };
        for index in 0..staircase.border_length() {
            if let Some((variable, earlier)) = staircase.factor(index) {
                monitor.report(Stage::MultiplicationMatrices, index, staircase.border_length())?;
                let (mut row, border) = self.border.split(index);
                Multiplication { successors: self.successors, degree: self.degree, border }.apply(
                    variable,
                    border.row(earlier),
                    &mut row,
                );
            }
        }
        self.pending = None;
        debug_assert!(self.is_well_formed());
        Ok(())
    }

    pub(crate) fn multiplication(&self) -> Multiplication<'_, K> {
        Multiplication { successors: self.successors, degree: self.degree, border: self.border.all() }
    }

    /// The least valuation in a variable's matrix, or 0 if that is less. No solution has a larger coordinate.
    #[cfg(feature = "alloc")]
    pub(crate) fn least_entry(&self, variable: usize) -> i32 {
        let dense = (0..self.degree).filter_map(|index| self.multiplication().successor(variable, index).border());
        dense.map(|row| self.border.row(row).floor()).fold(0, i32::min)
    }

    /// The significant digits of the largest entries.
    pub(super) fn digits(&self) -> i32 {
        (self.precision - self.least_valuation).min(K::one().ceiling())
    }

    /// The report of a change of ordering that has not begun.
    pub(super) fn report(&self, method: Method) -> Report {
        let report = Report::new(method, self.variables, self.degree, self.least_valuation, self.precision);
        Report { is_semi_stable: self.is_semi_stable, ..report }
    }
}
