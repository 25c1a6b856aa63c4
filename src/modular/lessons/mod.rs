//! What the run over the large field teaches about an exact system. Each thing is learned once, when first asked.

mod forms;
mod spectra;
mod univariate;

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::elimination::{Recorder, TracedStep};
use super::field::{Element, ModularField};
use super::quotient::ModularQuotient;
use super::thinning::thinned;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::f4::macaulay::Macaulay;
use crate::f4::over_field::NormalForms;
use crate::f4::{Goal, Run, Shape};
use crate::options::Options;
use crate::poly::dense::Span;
use crate::poly::monomial::divides;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase;
use crate::progress::Stage;
pub(crate) use spectra::Separation;
use spectra::Spectrum;

pub(crate) struct Lessons<'a> {
    equations: &'a Equations,
    order: Order<'a>,
    goal: Goal,
    options: Options<'a>,
    /// Whether the run is over the constants of a series field, and not over a large field.
    is_least: bool,
    image: OnceCell<Image>,
    basis: OnceCell<Learned>,
    /// The run that is made all the same, once the ideal is known to have positive dimension.
    unbounded_basis: OnceCell<Learned>,
    /// Such runs for the order that is asked for, and for one that compares degrees first.
    reordered_bases: [OnceCell<Learned>; 2],
    quotient: RefCell<Option<ModularQuotient>>,
    /// For the order of the run, and for one other.
    supports: [OnceCell<Vec<Polynomial<()>>>; 2],
    separation: OnceCell<Separation>,
    zeros: Vec<OnceCell<usize>>,
    spectrum: OnceCell<Spectrum>,
}

struct Image {
    field: ModularField,
    polynomials: Vec<Polynomial<Element>>,
}

/// A run of F4.
pub(crate) struct Learned {
    /// δ, or `usize::MAX` for positive dimension.
    pub(crate) degree: usize,
    pub(crate) trace: Vec<TracedStep>,
    pub(crate) shape: Shape,
    basis: Vec<Polynomial<Element>>,
    /// Those of every polynomial of the run, end to end.
    coefficients: Vec<Element>,
}

impl Learned {
    pub(crate) fn leaders(&self) -> Vec<Vec<u32>> {
        self.basis.iter().map(|polynomial| polynomial.leader().to_vec()).collect()
    }
}

fn once<T>(cell: &OnceCell<T>, learn: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match cell.get() {
        Some(known) => Ok(known),
        None => learn().map(|learned| cell.get_or_init(|| learned)),
    }
}

impl<'a> Lessons<'a> {
    /// For exact equations, unless their field has no large one. F4 will run for this order and goal.
    pub(crate) fn of(equations: &'a Equations, order: Order<'a>, goal: Goal, options: Options<'a>) -> Option<Self> {
        (ModularField::exists(equations.notation) && equations.is_exact()).then(|| Self {
            equations,
            order,
            goal,
            options,
            is_least: equations.notation.characteristic > 0 && equations.is_constant(),
            image: OnceCell::new(),
            basis: OnceCell::new(),
            unbounded_basis: OnceCell::new(),
            reordered_bases: Default::default(),
            quotient: RefCell::new(None),
            supports: Default::default(),
            separation: OnceCell::new(),
            zeros: vec![OnceCell::new(); equations.variables],
            spectrum: OnceCell::new(),
        })
    }

    /// What it takes to learn the same on another thread.
    pub(crate) fn syllabus(&self) -> (Order<'a>, Goal) {
        (self.order, self.goal)
    }

    fn image(&self) -> Result<&Image, Error> {
        once(&self.image, || {
            let numbers: Vec<_> = self.equations.polynomials.iter().flat_map(Polynomial::coefficients).collect();
            let (field, images) = ModularField::for_numbers(self.equations.notation, &numbers, self.is_least)?;
            debug_assert_eq!(images.len(), numbers.len());
            let mut images = images.into_iter();
            let image = |polynomial: &Polynomial<_>| {
                polynomial.map(|_| images.next().expect("each coefficient has its image")).reordered(self.order)
            };
            Ok(Image { polynomials: self.equations.polynomials.iter().map(image).collect(), field })
        })
    }

    fn run(&self, polynomials: &[Polynomial<Element>]) -> Result<Learned, Error> {
        self.run_to(self.goal, self.order, polynomials)
    }

    fn run_to(&self, goal: Goal, order: Order<'_>, polynomials: &[Polynomial<Element>]) -> Result<Learned, Error> {
        let variables = self.equations.variables;
        let field = &self.image()?.field;
        let coefficients = polynomials.iter().flat_map(Polynomial::coefficients).copied().collect();
        let mut recorder = Recorder { field, coefficients, trace: Vec::new(), options: self.options, work: 0 };
        let generators = polynomials.iter().map(Polynomial::exponents).collect();
        let run = Run { variables, generators, order, goal, stage: Stage::Learning, options: self.options };
        let shape = run.with(&mut recorder)?;
        let basis = shape.fill(variables, &recorder.coefficients);
        let is_reducible = |monomial: &[u32]| basis.iter().any(|polynomial| divides(polynomial.leader(), monomial));
        let degree = match staircase::count(variables, &is_reducible) {
            Err(Error::PositiveDimension) if goal == Goal::AnyDimension => usize::MAX,
            count => count?,
        };
        Ok(Learned { degree, trace: recorder.trace, shape, basis, coefficients: recorder.coefficients })
    }

    /// Fewer equations than variables have no isolated solution, so one solution shows that there are infinitely
    /// many. Looking for it with the spare variables fixed at random is much less work than a whole basis.
    fn has_solution_in_a_section(&self) -> Result<bool, Error> {
        let Image { field, polynomials } = self.image()?;
        let variables = self.equations.variables;
        let mut rng = SplitMix64::seed_from_u64(0);
        let fixed = (polynomials.len()..variables)
            .map(|variable| Polynomial::fixing(variables, variable, field.integer(1), field.random_element(&mut rng)));
        match self.run(&polynomials.iter().cloned().chain(fixed).collect::<Vec<_>>()) {
            Err(Error::PositiveDimension) => Ok(true),
            Err(Error::TooLarge(_)) => Ok(false),
            section => Ok(section?.degree > 0),
        }
    }

    /// The run of F4, or the error that it ends in.
    pub(crate) fn basis(&self) -> Result<&Learned, Error> {
        once(&self.basis, || {
            let is_short = self.goal == Goal::Complete && self.equations.polynomials.len() < self.equations.variables;
            if is_short && self.has_solution_in_a_section()? {
                return Err(Error::PositiveDimension);
            }
            self.run(&self.image()?.polynomials)
        })
    }

    /// The matrix of a step of a run, without the rows that it can spare.
    pub(crate) fn thinned(&self, run: &Learned, step: &TracedStep) -> Result<Macaulay, Error> {
        Ok(thinned(&self.image()?.field, &run.coefficients, step))
    }

    pub(crate) fn basis_of_any_dimension(&self) -> Result<&Learned, Error> {
        if let Some(known) = self.unbounded_basis.get() {
            return Ok(known);
        }
        match self.basis() {
            Err(Error::PositiveDimension) => {
                once(&self.unbounded_basis, || self.run_to(Goal::AnyDimension, self.order, &self.image()?.polynomials))
            }
            finite => finite,
        }
    }

    /// Whether the ideal has been found to have positive dimension.
    pub(crate) fn is_known_unbounded(&self) -> bool {
        self.unbounded_basis.get().is_some() || self.reordered_bases.iter().any(|cell| cell.get().is_some())
    }

    /// The run for an ideal of positive dimension. A job asks for one order that is graded, and one that is not.
    pub(crate) fn unbounded_basis(&self, order: Order<'_>) -> Result<&Learned, Error> {
        let cell = match order == self.order {
            true => &self.unbounded_basis,
            false => &self.reordered_bases[usize::from(order.is_graded())],
        };
        once(cell, || {
            let sorted = self.image()?.polynomials.iter().map(|polynomial| polynomial.clone().reordered(order));
            self.run_to(Goal::AnyDimension, order, &sorted.collect::<Vec<_>>())
        })
    }

    /// Which of these monomials occur in the normal form of an exact polynomial, for an order on the visible variables
    /// that compares degrees first. `None` if the field has no image of that polynomial.
    pub(crate) fn occurring(
        &self,
        order: Order<'_>,
        polynomial: &Polynomial<Scalar>,
        standard: &Polynomial<()>,
    ) -> Result<Option<Vec<bool>>, Error> {
        if self.is_least && !polynomial.coefficients().iter().all(Scalar::is_constant) {
            return self.over_large_field()?.occurring(order, polynomial, standard);
        }
        let field = &self.image()?.field;
        let Some(images) =
            polynomial.coefficients().iter().map(|scalar| field.image(scalar)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let basis = match order == self.order {
            _ if self.equations.polynomials.is_empty() => &[][..],
            true => &self.basis_of_any_dimension()?.basis,
            false => &self.unbounded_basis(order)?.basis,
        };
        let forms = NormalForms::new(field, basis).of(polynomial.monomials().chain(standard.monomials()));
        let (terms, units) = forms.split_at(images.len());
        let mut negated = vec![Element::ZERO; forms.first().map_or(0, Vec::len)];
        field.subtract_rows(&mut negated, images.iter().copied().zip(terms.iter().map(Vec::as_slice)));
        let occurs =
            |unit: &Vec<Element>| unit.iter().zip(&negated).any(|(one, term)| !one.is_zero() && !term.is_zero());
        Ok(Some(units.iter().map(occurs).collect()))
    }

    /// Whether the equations are over a field of series, and have no t.
    pub(crate) fn is_constant(&self) -> bool {
        self.equations.notation.is_series() && self.equations.is_constant()
    }

    /// The characteristic of the large field. For rational numbers it is ℓ, which divides none of the coefficients.
    #[cfg(feature = "working-rings")]
    pub(crate) fn prime(&self) -> Result<u64, Error> {
        Ok(self.image()?.field.prime())
    }

    pub(crate) fn equations(&self) -> &'a Equations {
        self.equations
    }

    /// For each leader, the standard monomials that occur in its normal form, given all those of up to its degree.
    pub(crate) fn relations(
        &self,
        standard: &[Vec<u32>],
        leaders: &[Vec<u32>],
    ) -> Result<Vec<BTreeSet<Vec<u32>>>, Error> {
        let learned = self.basis_of_any_dimension()?;
        let field = &self.image()?.field;
        let monomials = standard.iter().chain(leaders).map(Vec::as_slice);
        let mut forms = match learned.degree {
            usize::MAX => NormalForms::new(field, &learned.basis).of(monomials),
            _ => self.with_quotient(|quotient, field| quotient.forms(field, monomials, self.options.monitor))?,
        };
        let of_leaders = forms.split_off(standard.len());
        let mut span = Span::new(field);
        forms.into_iter().all(|form| span.insert(form).is_none()).then_some(()).ok_or(Undecided::Staircase)?;
        let support = |form| {
            let multipliers = span.insert(form).ok_or(Undecided::Staircase)?;
            let terms = standard.iter().zip(span.coefficients(multipliers));
            Ok(terms.filter(|(_, coefficient)| !coefficient.is_zero()).map(|(monomial, _)| monomial.clone()).collect())
        };
        of_leaders.into_iter().map(support).collect()
    }

    fn with_quotient<T>(
        &self,
        work: impl FnOnce(&mut ModularQuotient, &ModularField) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let learned = self.basis()?;
        // The border, a dense form or the normal forms, and a span with its multipliers.
        self.options.check_memory(
            (self.equations.variables + 2) * learned.degree,
            learned.degree,
            size_of::<Element>(),
        )?;
        let mut quotient = match self.quotient.take() {
            Some(quotient) => quotient,
            None => ModularQuotient::new(&learned.basis, self.order, learned.degree)?,
        };
        let result = work(&mut quotient, &self.image()?.field);
        self.quotient.replace(Some(quotient));
        result
    }

    /// The monomials that occur in the reduced basis for an order: that of the run, or always the same other one.
    pub(crate) fn supports(&self, order: Order<'_>) -> Result<&[Polynomial<()>], Error> {
        let learn = || match order == self.order {
            true => Ok(self.basis()?.basis.iter().map(|polynomial| polynomial.map(|_| ())).collect()),
            false => self.with_quotient(|quotient, field| quotient.supports(field, order, self.options.monitor)),
        };
        once(&self.supports[usize::from(order != self.order)], learn).map(Vec::as_slice)
    }

    /// The same lessons, unlearned, where the field of constants is too small to tell.
    fn over_large_field(&self) -> Result<Self, Error> {
        Ok(Self {
            is_least: false,
            ..Self::of(self.equations, self.order, self.goal, self.options).ok_or(Error::NotExact)?
        })
    }
}
