//! Systems of polynomials, and their bases.

use std::sync::{Arc, Mutex, PoisonError};

use cdvr::{Congruences, ConjugateClass, HilbertSeries, Options, Order, Solution, Tropical, runtime};
use num_bigint::BigUint;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::jobs::{Error, Keywords, guarded, label, unread};
use crate::matrix::{Entries, entries};
use crate::number::{Field, Number, unwrapped, wrapped};
use crate::polynomial::{Factors, Fraction, factors};

type Label = &'static str;
/// The exponents and the coefficient of each term.
type Terms = Vec<(Vec<u32>, Number)>;
/// The coordinates, the count, and whether it is certified and whether a cluster.
type Point = (Vec<Number>, usize, bool, bool);
/// The multiplicity, e and f.
type Class = (usize, usize, usize);
/// The numerator, the dimension and the degree.
type Series = (Vec<i64>, Option<usize>, usize);
/// The class, U and E, and for each coordinate its text, its coordinates over K and its characteristic exponents.
type Located = (Class, Option<String>, Option<String>, Vec<(String, Vec<Number>, Option<Vec<i64>>)>);
/// The name of an order, and its weights over a denominator or its blocks.
type NamedOrder = (String, Vec<i32>, u32);

fn terms(polynomial: &cdvr::Polynomial<runtime::Number>) -> Terms {
    polynomial.terms().map(|(monomial, number)| (monomial.into(), Number(number))).collect()
}

fn point(solution: &Solution<runtime::Number>) -> Point {
    (wrapped(solution.coordinates()), solution.count(), solution.is_certified(), solution.is_cluster())
}

fn class(class: ConjugateClass) -> Class {
    (class.multiplicity(), class.ramification_index(), class.residue_degree())
}

fn series(series: HilbertSeries) -> Series {
    (series.numerator().into(), series.dimension(), series.degree())
}

fn with_order<T>(named: &NamedOrder, work: impl FnOnce(Order<'_>) -> Result<T, cdvr::Error>) -> Result<T, cdvr::Error> {
    let (name, numbers, denominator) = named;
    let sizes = || numbers.iter().map(|&number| u32::try_from(number).map_err(|_| cdvr::Error::InvalidOrder));
    match name.as_str() {
        "tropical" => work(Order::Tropical(Tropical::new(numbers).over(*denominator))),
        "weighted" => work(Order::Weighted(&sizes().collect::<Result<Vec<_>, _>>()?)),
        "block" => {
            work(Order::Block(&sizes().map(|size| size.map(|size| size as usize)).collect::<Result<Vec<_>, _>>()?))
        }
        name => work(name.parse()?),
    }
}

#[pyclass(frozen, module = "cdvr._native")]
pub struct Basis(Arc<cdvr::Basis<runtime::Number>>);

#[pymethods]
impl Basis {
    fn variables(&self) -> Vec<String> {
        self.0.as_system().variables().into()
    }

    fn polynomials(&self) -> Vec<Terms> {
        self.0.polynomials().iter().map(terms).collect()
    }

    /// The certainty, the dimension, the degree, the digits lost and the method.
    fn report(&self) -> (Label, Option<usize>, usize, u32, String) {
        let report = self.0.report();
        (
            label(report.certainty()),
            report.dimension(),
            report.variety_degree(),
            report.digits_lost(),
            report.method().to_string(),
        )
    }

    fn hilbert_series(&self) -> PyResult<Series> {
        guarded(|| self.0.hilbert_series()).map(series)
    }
}

#[pyclass(frozen, module = "cdvr._native")]
pub struct Boxes(Arc<Mutex<Congruences<runtime::Number>>>);

impl Boxes {
    fn run<T: Send + 'static>(
        &self,
        keywords: &Bound<'_, PyDict>,
        job: impl FnOnce(&mut Congruences<runtime::Number>, Options<'_>) -> Result<T, cdvr::Error> + Send + 'static,
    ) -> PyResult<T> {
        let boxes = self.0.clone();
        let locked =
            move |options: Options<'_>| job(&mut boxes.lock().unwrap_or_else(PoisonError::into_inner), options);
        Keywords::of(keywords)?.run(keywords.py(), locked)
    }
}

#[pymethods]
impl Boxes {
    fn next(&self, options: &Bound<'_, PyDict>) -> PyResult<Option<Vec<Number>>> {
        Ok(self.run(options, |boxes, _| boxes.next().transpose())?.map(|balls| wrapped(&balls)))
    }

    fn total(&self, options: &Bound<'_, PyDict>) -> PyResult<BigUint> {
        self.run(options, |boxes, options| boxes.total(options)).map(BigUint::from)
    }

    fn generators(&self, options: &Bound<'_, PyDict>) -> PyResult<Option<(Vec<Number>, Entries)>> {
        let found = self.run(options, |boxes, options| boxes.generators(options))?;
        Ok(found.map(|(one, others)| (wrapped(&one), entries(&others))))
    }
}

#[pyclass(frozen, module = "cdvr._native")]
pub struct System(Arc<runtime::System>);

impl System {
    fn run<T: Send + 'static>(
        &self,
        keywords: &Bound<'_, PyDict>,
        job: impl FnOnce(&runtime::System, Options<'_>) -> Result<T, cdvr::Error> + Send + 'static,
    ) -> PyResult<T> {
        let system = self.0.clone();
        Keywords::of(keywords)?.run(keywords.py(), move |options| job(&system, options))
    }

    fn run_basis(
        &self,
        keywords: &Bound<'_, PyDict>,
        job: impl FnOnce(&runtime::System, Options<'_>) -> Result<cdvr::Basis<runtime::Number>, cdvr::Error>
        + Send
        + 'static,
    ) -> PyResult<Basis> {
        Ok(Basis(self.run(keywords, job)?.into()))
    }
}

#[pymethods]
#[allow(clippy::type_complexity, reason = "each tuple is unpacked at once, in the Python half")]
impl System {
    #[staticmethod]
    fn read(field: &Field, text: &str) -> PyResult<Self> {
        Ok(Self(guarded(|| Ok(runtime::System::read(field.0, text)))?.map_err(unread)?.into()))
    }

    fn variables(&self) -> Vec<String> {
        self.0.variables().into()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().into()
    }

    fn is_exact(&self) -> bool {
        self.0.is_exact()
    }

    /// The points, δ, the number outside, the certainty and the digits lost.
    fn solve(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Point>, usize, usize, Label, u32)> {
        let all = self.run(options, runtime::System::solve)?;
        Ok((
            all.points().iter().map(point).collect(),
            all.degree(),
            all.outside(),
            label(all.certainty()),
            all.digits_lost(),
        ))
    }

    fn solve_everywhere(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Located>, Label)> {
        let all = self.run(options, runtime::System::solve_everywhere)?;
        let located = |point: &cdvr::ExtensionPoint<runtime::Number>| {
            let coordinate = |(variable, number): (usize, &cdvr::ExtensionNumber<runtime::Number>)| {
                let text = point.coordinate_text(variable).unwrap_or_default();
                (text, wrapped(number.coordinates()), point.characteristic_exponents(variable))
            };
            let coordinates = point.coordinates().iter().enumerate().map(coordinate).collect();
            (class(point.class()), point.unramified_polynomial(), point.eisenstein_polynomial(), coordinates)
        };
        Ok((all.points().iter().map(located).collect(), label(all.certainty())))
    }

    fn search(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Point>, Vec<Vec<Number>>, bool, Label)> {
        let found = self.run(options, runtime::System::search)?;
        let boxes = found.open_boxes().iter().map(|balls| wrapped(balls)).collect();
        Ok((found.points().iter().map(point).collect(), boxes, found.is_cut_short(), label(found.certainty())))
    }

    fn congruences(&self, options: &Bound<'_, PyDict>) -> PyResult<Boxes> {
        Ok(Boxes(Arc::new(Mutex::new(self.run(options, runtime::System::congruences)?))))
    }

    fn point(&self, is_projective: bool, options: &Bound<'_, PyDict>) -> PyResult<Option<Point>> {
        let find = if is_projective { runtime::System::projective_point } else { runtime::System::point };
        Ok(self.run(options, find)?.as_ref().map(point))
    }

    fn refine(&self, start: Vec<Number>, options: &Bound<'_, PyDict>) -> PyResult<Point> {
        Ok(point(&self.run(options, |system, options| system.refine(&unwrapped(start), options))?))
    }

    fn basis(&self, order: NamedOrder, options: &Bound<'_, PyDict>) -> PyResult<Basis> {
        self.run_basis(options, move |system, options| with_order(&order, |order| system.basis(order, options)))
    }

    fn change_ordering(&self, source: NamedOrder, target: NamedOrder, options: &Bound<'_, PyDict>) -> PyResult<Basis> {
        self.run_basis(options, move |system, options| {
            with_order(&source, |from| with_order(&target, |to| system.change_ordering(from, to, options)))
        })
    }

    fn matrix_f5(&self, options: &Bound<'_, PyDict>) -> PyResult<Basis> {
        self.run_basis(options, runtime::System::matrix_f5)
    }

    fn eliminate(&self, names: Vec<String>, options: &Bound<'_, PyDict>) -> PyResult<Basis> {
        self.run_basis(options, move |system, options| system.eliminate(&names, options))
    }

    fn reduce(
        &self,
        text: &str,
        is_integral: bool,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Vec<(Terms, bool, Label)>> {
        let asked = guarded(|| Ok(self.0.parse_polynomials(text)))?.map_err(unread)?;
        let reduce = if is_integral { runtime::System::reduce_integral } else { runtime::System::reduce };
        let forms = self.run(options, move |system, options| reduce(system, &asked, options))?;
        Ok(forms.iter().map(|form| (terms(form.polynomial()), form.is_member(), label(form.certainty()))).collect())
    }

    /// The series, whether the quotient is flat, its Hilbert series, the digits and the certainty.
    fn tate_basis(
        &self,
        weights: Vec<i32>,
        is_integral: bool,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<(Vec<Terms>, bool, Series, u32, Label)> {
        let find = if is_integral { runtime::System::integral_tate_basis } else { runtime::System::tate_basis };
        let basis = self.run(options, move |system, options| find(system, &weights, options))?;
        let hilbert = series(guarded(|| basis.hilbert_series())?);
        Ok((
            basis.polynomials().iter().map(terms).collect(),
            basis.is_flat(),
            hilbert,
            basis.digits(),
            label(basis.certainty()),
        ))
    }

    fn initial_ideal(&self, weights: NamedOrder, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Terms>, bool, Label)> {
        let (name, numerators, denominator) = weights;
        if name != "tropical" {
            return Err(Error::new_err("an initial ideal needs weights"));
        }
        let ideal = self.run(options, move |system, options| {
            system.initial_ideal(Tropical::new(&numerators).over(denominator), options)
        })?;
        Ok((ideal.polynomials().iter().map(terms).collect(), ideal.is_on_tropical_variety(), label(ideal.certainty())))
    }

    fn valuations(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<(Vec<Fraction>, usize)>, Label)> {
        let all = self.run(options, runtime::System::valuations)?;
        let vectors = all.vectors().map(|(vector, count)| (vector.iter().map(|size| size.fraction()).collect(), count));
        Ok((vectors.collect(), label(all.certainty())))
    }

    fn conjugate_classes(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Class>, Label)> {
        let (classes, certainty) = self.run(options, runtime::System::conjugate_classes)?;
        Ok((classes.into_iter().map(class).collect(), label(certainty)))
    }

    fn factor(&self, options: &Bound<'_, PyDict>) -> PyResult<Factors> {
        Ok(factors(&self.run(options, runtime::System::factor)?))
    }

    /// The form, the polynomial, the denominator and then the numerators.
    fn parametrization(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Vec<Number>>, Label)> {
        let all = self.run(options, runtime::System::parametrization)?;
        let first = [all.form(), all.polynomial(), all.denominator()].into_iter();
        Ok((first.chain(all.numerators().iter().map(Vec::as_slice)).map(wrapped).collect(), label(all.certainty())))
    }
}
