//! What the run over the large field teaches about an exact system. Each thing is learned once, when first asked.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::elimination::{Recorder, TracedStep};
use super::field::{Element, ModularField};
use super::quotient::ModularQuotient;

use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::f4::hilbert::bezout_bound;
use crate::f4::over_field::NormalForms;
use crate::f4::{Goal, Run, Shape};
use crate::options::Options;
use crate::poly::dense::{Factoring, Polynomials, Span};
use crate::poly::monomial::{degree, divides};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase;
use crate::progress::Stage;
use crate::word::random_below;

/// The weights of a separating form are below this, so that they fit their type.
const WEIGHT_BOUND: u64 = 1 << 31;
/// Weights below this are as good as generic, and tell how many solutions differ.
const GENERIC_WEIGHT_BOUND: u64 = 1 << 61;

const CONSTANT_FORMS: usize = 2;
/// The forms that are drawn before a separation gives up. Each fails with a chance of at most one in four.
const SEPARATING_FORMS: usize = 64;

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

/// A random linear form over a large field, and its characteristic polynomial.
#[derive(Clone)]
struct Spectrum {
    field: ModularField,
    form: Vec<Element>,
    polynomial: Vec<Element>,
}

/// A run of F4.
pub(crate) struct Learned {
    /// δ, or `usize::MAX` for positive dimension.
    pub(crate) degree: usize,
    pub(crate) trace: Vec<TracedStep>,
    pub(crate) shape: Shape,
    basis: Vec<Polynomial<Element>>,
}

impl Learned {
    pub(crate) fn leaders(&self) -> Vec<Vec<u32>> {
        self.basis.iter().map(|polynomial| polynomial.leader().to_vec()).collect()
    }
}

/// A linear form that takes another value at each solution.
#[derive(Clone)]
pub(crate) struct Separation {
    /// The numbers of the weights. In characteristic p, their digits are the coefficients of a polynomial in t.
    pub(crate) weights: Vec<u32>,
    /// The number of solutions, without their multiplicities.
    pub(crate) distinct: usize,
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
        Ok(Learned { degree, trace: recorder.trace, shape, basis })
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

    /// Whether the top-degree parts have a common zero with at most two nonzero coordinates. Sparse systems that
    /// Matrix-F5 does not apply to mostly show it so, for next to no work.
    pub(crate) fn has_plain_zero_at_infinity(&self) -> Result<bool, Error> {
        let Image { field, polynomials } = self.image()?;
        let variables = self.equations.variables;
        // The top terms in one or two variables: those, the polynomial, the last one's exponent and the coefficient.
        let mut terms = BTreeMap::<_, Vec<_>>::new();
        for (index, polynomial) in polynomials.iter().enumerate() {
            let top = polynomial.degree();
            for (monomial, coefficient) in polynomial.terms().filter(|term| degree(term.0) == top) {
                let mut used = (0..variables).filter(|&variable| monomial[variable] > 0);
                match [used.next(), used.next(), used.next()] {
                    [Some(first), second, None] => {
                        terms.entry((first, second)).or_default().push((index, monomial, coefficient))
                    }
                    [None, ..] => return Ok(false),
                    _ => {}
                }
            }
        }
        let has_zero = |(first, second): (usize, usize)| {
            // Each list is by increasing polynomials, so the forms are gathered one at a time, until two are coprime.
            let mut lists = [(first, None), (second, None), (first, Some(second))]
                .map(|key| terms.get(&key).map_or(&[][..], Vec::as_slice));
            let mut common = Vec::new();
            while common.len() != 1
                && let Some(index) = lists.iter().filter_map(|list| Some(list.first()?.0)).min()
            {
                let mut form = Vec::new();
                for list in &mut lists {
                    while let Some(&(_, monomial, coefficient)) = list.first().filter(|term| term.0 == index) {
                        let power = monomial[second] as usize;
                        form.resize(form.len().max(power + 1), Element::ZERO);
                        form[power] = coefficient;
                        *list = &list[1..];
                    }
                }
                common = field.gcd(common, field.trimmed(form));
            }
            common.len() != 1
        };
        let mut planes = (0..variables).flat_map(|second| (0..second).map(move |first| (first, second)));
        Ok((0..variables).any(|variable| !terms.contains_key(&(variable, None))) || planes.any(has_zero))
    }

    /// Whether Matrix-F5 applies, if F4 has run already. It does just when no solution is lost at infinity.
    pub(crate) fn is_regular(&self) -> Option<bool> {
        let degrees: Vec<u32> = self.equations.polynomials.iter().map(Polynomial::degree).collect();
        let degree = self.basis.get()?.degree;
        Some(degrees.len() == self.equations.variables && degree > 0 && degree == bezout_bound(&degrees))
    }

    /// Whether the top-degree parts of a square system have no common zero but the origin. If that holds modulo ℓ, it is proved.
    #[cfg(feature = "working-rings")]
    pub(crate) fn has_regular_top(&self) -> Result<bool, Error> {
        let top = |polynomial: &Polynomial<Element>| {
            let terms = polynomial.terms().filter(|term| degree(term.0) == polynomial.degree());
            let (monomials, coefficients): (Vec<_>, _) = terms.unzip();
            Polynomial::from_parts(self.equations.variables, monomials.concat(), coefficients)
        };
        match self.run(&self.image()?.polynomials.iter().map(top).collect::<Vec<_>>()) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            run => Ok(run.is_ok()),
        }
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

    /// The last variable if it will do, and otherwise a form with small weights. Each
    /// variable is first divided by π to the power of its scale, if it has one; those must always be the same.
    pub(crate) fn separation(&self, scales: &[i32]) -> Result<&Separation, Error> {
        let variables = self.equations.variables;
        let degree = self.basis()?.degree;
        let last: Vec<u32> = (1..=variables).map(|variable| u32::from(variable == variables)).collect();
        let learn = |quotient: &mut ModularQuotient, field: &ModularField| {
            let mut count = |weights: &[u64]| {
                let mut form: Vec<_> = weights.iter().map(|&weight| field.weight(weight)).collect();
                for (weight, &scale) in form.iter_mut().zip(scales) {
                    *weight = field.multiply(*weight, field.uniformizer_power((-scale).into()));
                }
                let polynomial =
                    quotient.with_form(field, &form, self.options.monitor, |form| form.minimal_polynomial())?;
                debug_assert!(polynomial.len() <= degree + 1, "a minimal polynomial has a degree of at most δ");
                Ok::<_, Error>(field.distinct_roots(&polynomial))
            };
            let mut rng = SplitMix64::seed_from_u64(1);
            let mut draw = |bound: u64| -> Vec<u64> {
                (0..variables)
                    .map(
                        |variable| if variable < self.equations.hidden { 0 } else { 1 + random_below(bound, &mut rng) },
                    )
                    .collect()
            };
            let by_last = count(&last.iter().map(|&weight| weight.into()).collect::<Vec<_>>())?;
            let mut distinct = (by_last == degree || variables == self.equations.hidden + 1).then_some(by_last);
            if self.is_least && distinct.is_none() {
                // Constant weights can prove that all the solutions differ, but may be too few to show that they do not.
                for _ in 0..CONSTANT_FORMS {
                    let weights = draw((self.equations.notation.characteristic - 1).min(WEIGHT_BOUND));
                    if count(&weights)? == degree {
                        return Ok(Separation {
                            weights: weights.iter().map(|&weight| weight as u32).collect(),
                            distinct: degree,
                        });
                    }
                }
                return self.over_large_field()?.separation(scales).cloned();
            }
            // Weights below a bound make two given solutions collide with a chance of at most one in that bound.
            let mut bound = 2 * (degree as u64).pow(2);
            for _ in 0..SEPARATING_FORMS {
                if distinct == Some(by_last) {
                    return Ok(Separation { weights: last.clone(), distinct: by_last });
                }
                let weights = draw(bound);
                let found = count(&weights)?;
                if found < degree && distinct.is_none() {
                    distinct = Some(count(&draw(GENERIC_WEIGHT_BOUND))?);
                }
                if found >= distinct.unwrap_or(degree) && found > by_last {
                    return Ok(Separation {
                        weights: weights.iter().map(|&weight| weight as u32).collect(),
                        distinct: found,
                    });
                }
                bound = (4 * bound).min(WEIGHT_BOUND);
            }
            Err(Undecided::Root.into())
        };
        once(&self.separation, || self.with_quotient(learn))
    }

    /// How many of the δ solutions have this coordinate zero.
    pub(crate) fn zeros(&self, variable: usize) -> Result<usize, Error> {
        let learn = |quotient: &mut ModularQuotient, field: &ModularField| {
            let form = super::operator::unit_vector(field, self.equations.variables, variable);
            let polynomial =
                quotient.with_form(field, &form, self.options.monitor, |form| form.characteristic_polynomial())?;
            Ok(polynomial.iter().take_while(|coefficient| coefficient.is_zero()).count())
        };
        once(&self.zeros[variable], || self.with_quotient(learn)).copied()
    }

    /// The same lessons, unlearned, where the field of constants is too small to tell.
    fn over_large_field(&self) -> Result<Self, Error> {
        Ok(Self {
            is_least: false,
            ..Self::of(self.equations, self.order, self.goal, self.options).ok_or(Error::NotExact)?
        })
    }

    /// Whether these are the coefficients of the characteristic polynomial of the form whose weights have these numbers.
    #[cfg(feature = "working-rings")]
    pub(crate) fn is_characteristic_polynomial(&self, coefficients: &[Scalar], weights: &[u32]) -> Result<bool, Error> {
        if self.is_least {
            return self.over_large_field()?.is_characteristic_polynomial(coefficients, weights);
        }
        self.with_quotient(|quotient, field| {
            let form: Vec<_> = weights.iter().map(|&number| field.weight(number.into())).collect();
            let learned =
                quotient.with_form(field, &form, self.options.monitor, |form| form.characteristic_polynomial())?;
            Ok(coefficients.iter().map(|scalar| field.image(scalar)).eq(learned.into_iter().map(Some)))
        })
    }

    fn spectrum(&self) -> Result<&Spectrum, Error> {
        once(&self.spectrum, || {
            if self.is_least {
                return self.over_large_field()?.spectrum().cloned();
            }
            let field = self.image()?.field.clone();
            let mut rng = SplitMix64::seed_from_u64(2);
            if self.is_univariate() {
                return Ok(Spectrum { form: vec![field.integer(1)], polynomial: self.univariate()?.1, field });
            }
            let form: Vec<_> = (0..self.equations.variables).map(|_| field.random_element(&mut rng)).collect();
            let polynomial = self.with_quotient(|quotient, field| {
                quotient.with_form(field, &form, self.options.monitor, |form| form.characteristic_polynomial())
            })?;
            Ok(Spectrum { field, form, polynomial })
        })
    }

    /// The multiplicity of a point as a solution.
    pub(crate) fn multiplicity_at(&self, point: &[Scalar]) -> Result<usize, Error> {
        let Spectrum { field, form, polynomial } = self.spectrum()?;
        let mut negated_value = Element::ZERO;
        for (coordinate, &weight) in point.iter().zip(form) {
            negated_value =
                field.subtract(negated_value, field.multiply(weight, field.image(coordinate).ok_or(Undecided::Root)?));
        }
        let divided = |rest: &Vec<Element>| {
            let (quotient, remainder) = field.divide(rest.clone(), &[negated_value, field.integer(1)]);
            remainder.is_empty().then_some(quotient)
        };
        Ok(core::iter::successors(Some(polynomial.clone()), divided).count() - 1)
    }

    /// The multiplicity of the origin, which is 0 if it is no solution.
    pub(crate) fn origin(&self) -> Result<usize, Error> {
        let has_constant =
            self.equations.polynomials.iter().flat_map(Polynomial::monomials).any(|monomial| degree(monomial) == 0);
        if has_constant { Ok(0) } else { self.multiplicity_at(&vec![Scalar::zero(); self.equations.variables]) }
    }

    /// Whether the characteristic divides the multiplicity of a solution.
    pub(crate) fn has_wild_solution(&self) -> Result<bool, Error> {
        if self.equations.notation.characteristic == 0 {
            return Ok(false);
        }
        let Spectrum { field, polynomial, .. } = self.spectrum()?;
        Ok(field.square_free_parts(polynomial).iter().any(|part| field.integer(part.1 as u64).is_zero()))
    }

    fn is_univariate(&self) -> bool {
        (self.equations.variables, self.equations.polynomials.len()) == (1, 1)
    }

    /// The exact parts of a lone polynomial in one variable, where balls would find its multiple roots slowly or not at all.
    #[cfg(feature = "working-rings")]
    pub(crate) fn square_free_parts(&self) -> Option<Vec<super::square_free::Part>> {
        if !self.is_univariate() {
            return None;
        }
        let degree = self.equations.polynomials[0].degree() as usize;
        crate::error::Limit::IdealDegree.check(degree).ok()?;
        if self.equations.notation.characteristic > 0 {
            return self.has_wild_root().ok()?.then(|| super::square_free::over_rational_functions(self.equations))?;
        }
        if degree < crate::thresholds::EXACT_PARTS_DEGREE || self.distinct_roots().ok()? == degree {
            return None;
        }
        let (field, image) = self.univariate().ok()?;
        super::square_free::over_q(self.equations, field, &image)
    }

    /// The only equation, which is in one variable.
    fn univariate(&self) -> Result<(&ModularField, Vec<Element>), Error> {
        let Image { field, polynomials } = self.image()?;
        Ok((field, polynomials[0].dense(Element::ZERO)))
    }

    /// The number of its distinct roots.
    pub(crate) fn distinct_roots(&self) -> Result<usize, Error> {
        self.univariate().map(|(field, polynomial)| field.distinct_roots(&polynomial))
    }

    /// Whether the characteristic divides the multiplicity of a root of it other than zero.
    pub(crate) fn has_wild_root(&self) -> Result<bool, Error> {
        let (field, polynomial) = self.univariate()?;
        let zeros = polynomial.iter().take_while(|term| term.is_zero()).count();
        let is_wild = |exponent: usize| field.integer(exponent as u64).is_zero();
        Ok(field.square_free_parts(&polynomial[zeros..]).iter().any(|part| is_wild(part.1)))
    }
}
