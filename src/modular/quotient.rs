//! The quotient algebra over the large field.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::field::{Element, ModularField};
use super::operator::{Operator, unit_vector};
use crate::error::Error;
use crate::poly::dense::Span;
use crate::poly::monomial::{divides, times_variable};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase::{Staircase, Successor};
use crate::poly::walk::Walk;
use crate::progress::{Monitor, Stage};

pub(super) struct ModularQuotient {
    variables: usize,
    degree: usize,
    successors: Vec<u32>,
    /// The negated coordinates of each monomial on the border, or none yet.
    border: Vec<Vec<Element>>,
    factors: Vec<Option<(usize, usize)>>,
}

impl ModularQuotient {
    pub(super) fn new(basis: &[Polynomial<Element>], order: Order<'_>, degree: usize) -> Result<Self, Error> {
        let variables = basis[0].variables();
        let is_reducible = |monomial: &[u32]| basis.iter().any(|polynomial| divides(polynomial.leader(), monomial));
        let mut words = vec![0; Staircase::words(variables, degree)];
        let staircase = Staircase::new(variables, degree, order, &is_reducible, &mut words);
        let mut border = vec![Vec::new(); staircase.border_length()];
        let with_rows = if degree == 0 { &[] } else { basis };
        for polynomial in with_rows {
            let row = &mut border[staircase.border_index(polynomial.leader()).ok_or(Error::NotGroebnerBasis)?];
            *row = vec![Element::ZERO; degree];
            for (monomial, coefficient) in polynomial.terms().skip(1) {
                row[staircase.index_of(monomial.iter().copied()).ok_or(Error::NotGroebnerBasis)?] = coefficient;
            }
        }
        let factors = (0..border.len()).map(|index| staircase.factor(index)).collect();
        Ok(Self { variables, degree, successors: staircase.successors.to_vec(), border, factors })
    }

    fn successors(&self, variable: usize) -> impl Iterator<Item = Successor> + Clone {
        self.successors[variable * self.degree..][..self.degree].iter().map(|&word| Successor::unpack(word))
    }

    /// Computes the border as far as these variables need it. A row needs only smaller ones.
    fn prepare(&mut self, field: &ModularField, variables: &[usize], monitor: Monitor<'_>) -> Result<(), Error> {
        let needed = variables.iter().flat_map(|&variable| self.successors(variable)).filter_map(Successor::border);
        let end = needed.filter(|&index| self.border[index].is_empty()).max().map_or(0, |last| last + 1);
        for index in 0..end {
            if self.border[index].is_empty()
                && let Some((variable, earlier)) = self.factors[index]
            {
                monitor.report(Stage::Learning, index, end)?;
                self.border[index] = self.multiply(field, variable, &self.border[earlier]);
            }
        }
        Ok(())
    }

    fn multiply(&self, field: &ModularField, variable: usize, vector: &[Element]) -> Vec<Element> {
        debug_assert_eq!(vector.len(), self.degree, "a row of the border is computed before it is used");
        let mut product = vec![Element::ZERO; self.degree];
        let terms = self.successors(variable).zip(vector.iter().copied());
        for (successor, entry) in terms.clone() {
            if let Successor::Inside(index) = successor {
                product[index] = entry;
            }
        }
        field.subtract_rows(
            &mut product,
            terms.filter_map(|(successor, entry)| Some((entry, &self.border[successor.border()?][..]))),
        );
        product
    }

    /// Lends `work` the multiplication by a linear form.
    pub(super) fn with_form<T>(
        &mut self,
        field: &ModularField,
        weights: &[Element],
        monitor: Monitor<'_>,
        work: impl FnOnce(&Operator<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let used: Vec<usize> = (0..self.variables).filter(|&variable| !weights[variable].is_zero()).collect();
        self.prepare(field, &used, monitor)?;
        let size = self.degree;
        // A lone variable keeps its sparse matrix. Its weight would only scale the roots.
        if let [variable] = used[..] {
            return work(&Operator { field, size, apply: &|vector| self.multiply(field, variable, vector), monitor });
        }
        let negated_row = |index: usize| {
            let images = used
                .iter()
                .map(|&variable| (weights[variable], Successor::unpack(self.successors[variable * size + index])));
            let mut row = vec![Element::ZERO; size];
            for (weight, column) in images.clone().filter_map(|(weight, image)| Some((weight, image.inside()?))) {
                row[column] = field.negate(weight);
            }
            let dense =
                images.filter_map(|(weight, image)| Some((field.negate(weight), &self.border[image.border()?][..])));
            field.subtract_rows(&mut row, dense);
            row
        };
        let rows: Vec<_> = (0..size).map(negated_row).collect();
        let apply = |vector: &[Element]| {
            let mut product = vec![Element::ZERO; size];
            field.subtract_rows(&mut product, vector.iter().copied().zip(rows.iter().map(Vec::as_slice)));
            product
        };
        work(&Operator { field, size, apply: &apply, monitor })
    }

    /// The normal forms of some monomials.
    pub(super) fn forms<'m>(
        &mut self,
        field: &ModularField,
        monomials: impl Iterator<Item = &'m [u32]>,
        monitor: Monitor<'_>,
    ) -> Result<Vec<Vec<Element>>, Error> {
        self.prepare(field, &(0..self.variables).collect::<Vec<_>>(), monitor)?;
        let mut known = BTreeMap::from([(vec![0; self.variables], unit_vector(field, self.degree, 0))]);
        let mut form = |monomial: &[u32]| {
            let mut divisor = vec![0; self.variables];
            for variable in
                (0..self.variables).flat_map(|variable| core::iter::repeat_n(variable, monomial[variable] as usize))
            {
                let product: Vec<u32> = times_variable(&divisor, variable).collect();
                if !known.contains_key(&product) {
                    known.insert(product.clone(), self.multiply(field, variable, &known[&divisor]));
                }
                divisor = product;
            }
            known[&divisor].clone()
        };
        Ok(monomials.map(&mut form).collect())
    }

    /// FGLM: the monomials that occur in each polynomial of the reduced basis for another order.
    pub(super) fn supports(
        &mut self,
        field: &ModularField,
        order: Order<'_>,
        monitor: Monitor<'_>,
    ) -> Result<Vec<Polynomial<()>>, Error> {
        let variables = self.variables;
        let degree = self.degree;
        let mut words = vec![0; Walk::words(variables, degree)];
        let mut walk = Walk::new(variables, order, &mut words);
        let mut span = Span::new(field);
        let mut forms = Vec::<Vec<Element>>::new();
        let mut supports = Vec::new();
        let mut form = if degree == 0 { Vec::new() } else { unit_vector(field, degree, 0) };
        self.prepare(field, &(0..variables).collect::<Vec<_>>(), monitor)?;
        loop {
            monitor.report(Stage::Learning, walk.len(), degree)?;
            if let Some(multipliers) = span.insert(form.clone()) {
                let coefficients = span.coefficients(multipliers);
                let tail = (0..walk.len())
                    .rev()
                    .filter(|&index| !coefficients[index].is_zero())
                    .map(|index| walk.monomial(index));
                let monomials: Vec<&[u32]> = core::iter::once(walk.candidate()).chain(tail).collect();
                supports.push(Polynomial::from_parts(variables, monomials.concat(), vec![(); monomials.len()]));
            } else {
                walk.accept();
                forms.push(form);
            }
            let Some((variable, parent)) = walk.advance() else { return Ok(supports) };
            form = self.multiply(field, variable, &forms[parent]);
        }
    }
}
