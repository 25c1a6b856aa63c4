//! The jobs on a [`System`] of a compile-time field.

use alloc::string::String;
use alloc::vec::Vec;

#[cfg(feature = "working-rings")]
use super::has_working_rings;
use crate::adaptive::jobs::{self, Outline, Output, SystemJob};
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::factor::extension::Everywhere;
use crate::factor::result::ConjugateClass;
use crate::groebner::Attempt;
use crate::groebner::basis::Basis;
use crate::groebner::tropical::initial::InitialIdeal;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::with_inverses;
use crate::poly::tropical::Tropical;
use crate::search::congruences::Congruences;
use crate::search::result::Search;
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::{Solution, Solutions};
use crate::solve::valuations::Valuations;
use crate::stack::with_room_and_options;
use crate::system::System;

impl<K: CdvrElement> System<K> {
    /// Takes the polynomials as a Gröbner basis for one order, and gives the reduced one for another.
    ///
    /// They need not be monic or reduced. A cheap test refuses what is no Gröbner basis.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U3>> = "x, y \n 0 \n x^2 - 2*y, y^2 - x".parse()?;
    /// let lex = system.change_ordering(Order::Grevlex, Order::Lex)?;
    /// assert_eq!(format!("{lex:#}"), "x, y\n0\ny^4 + (341 + O(7^3))*y,\nx + (342 + O(7^3))*y^2");
    /// assert_eq!(lex.report().certainty(), Certainty::Proved);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::NotGroebnerBasis`], [`Error::PositiveDimension`],
    /// [`Error::InvalidOrder`], [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn change_ordering(&self, from: Order<'_>, to: Order<'_>) -> Result<Basis<K>, Error> {
        self.change_ordering_with(from, to, Options::new())
    }

    /// As [`change_ordering`](Self::change_ordering), with options.
    ///
    /// # Errors
    /// Also [`Error::NotShapePosition`] and [`Error::Cancelled`].
    pub fn change_ordering_with(
        &self,
        from: Order<'_>,
        to: Order<'_>,
        options: Options<'_>,
    ) -> Result<Basis<K>, Error> {
        self.run(&jobs::basis::ChangeOrdering { from, to }, options)
    }

    /// The reduced Gröbner basis of the zero-dimensional ideal that the polynomials generate.
    ///
    /// Matrix-F5 is used where its hypotheses hold, and F4 elsewhere.
    ///
    /// For a [tropical order](Tropical) the ideal may have any dimension, if the input is exact or its top-degree parts are
    /// a regular sequence.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U20>> = "x, y \n 0 \n x^2 + y^2 - 5, x*y - 2".parse()?;
    /// let eliminant = system.basis(Order::Lex)?.polynomials()[0].clone();
    /// assert!(eliminant.coefficient(&[0, 2]).overlaps(&Qp::from(-5)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::PositiveDimension`], [`Error::InvalidOrder`],
    /// [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn basis(&self, order: Order<'_>) -> Result<Basis<K>, Error> {
        self.basis_with(order, Options::new())
    }

    /// As [`basis`](Self::basis), with options. A named method starts from the grevlex basis, unless
    /// that one's staircase would have to be assumed.
    ///
    /// # Errors
    /// Also [`Error::NotShapePosition`] and [`Error::Cancelled`].
    pub fn basis_with(&self, order: Order<'_>, options: Options<'_>) -> Result<Basis<K>, Error> {
        self.run(&jobs::basis::Basis { order }, options)
    }

    /// The initial ideal of an exact system of any dimension, for the weights of a tropical order.
    ///
    /// ```
    /// use cdvr::Tropical;
    /// use cdvr::prelude::*;
    ///
    /// let line: System<Qp<P2, U20>> = "x + 2*y + 12".parse()?;
    /// let initial = line.initial_ideal(Tropical::new(&[2, 1]))?;
    /// assert_eq!((initial.to_string(), initial.is_on_tropical_variety()), ("x, y\n2\nx + y + 1".into(), true));
    /// assert!(!line.initial_ideal(Tropical::new(&[0, 0]))?.is_on_tropical_variety());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotExact`], [`Error::InvalidOrder`], [`Error::Precision`] and [`Error::TooLarge`].
    pub fn initial_ideal(&self, weights: Tropical<'_>) -> Result<InitialIdeal<K>, Error> {
        self.initial_ideal_with(weights, Options::new())
    }

    /// [`initial_ideal`](Self::initial_ideal), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn initial_ideal_with(&self, weights: Tropical<'_>, options: Options<'_>) -> Result<InitialIdeal<K>, Error> {
        self.run(&jobs::initial::Initial(weights), options)
    }

    /// One solution of each conjugate class, in the field that it generates. Exact input gets e·N digits.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let cusp: System<Fpt<P7, U4>> = "y^2 - t^3".parse()?;
    /// let all = cusp.solve_everywhere()?;
    /// assert_eq!(all.points()[0].class().ramification_index(), 2);
    /// assert_eq!(all.points()[0].characteristic_exponents(0), Some(vec![3]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Inseparable`], and as [`solve`](Self::solve).
    pub fn solve_everywhere(&self) -> Result<Everywhere<K>, Error> {
        self.solve_everywhere_with(Options::new())
    }

    /// [`solve_everywhere`](Self::solve_everywhere), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn solve_everywhere_with(&self, options: Options<'_>) -> Result<Everywhere<K>, Error> {
        self.run(&jobs::everywhere::SolveEverywhere(K::DIGITS), options)
    }

    /// The reduced grevlex basis by Matrix-F5 alone, which says which of its hypotheses fails.
    ///
    /// # Errors
    /// [`Error::NotSquareSystem`] and [`Error::NotRegular`] for the hypotheses; [`Error::Precision`],
    /// [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn matrix_f5(&self) -> Result<Basis<K>, Error> {
        self.matrix_f5_with(Options::new())
    }

    /// As [`matrix_f5`](Self::matrix_f5), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn matrix_f5_with(&self, options: Options<'_>) -> Result<Basis<K>, Error> {
        self.run(&jobs::basis::MatrixF5, options)
    }

    /// All the solutions in Kⁿ of a zero-dimensional system.
    ///
    /// A simple solution is refined on the equations themselves, so it has the precision that their
    /// Jacobian allows. An exact system gets N digits in every coordinate, and its true multiplicities. Where
    /// the characteristic divides one, the system needs to be one polynomial, or the coordinates to be polynomials in t.
    /// Otherwise, solutions that the digits cannot tell apart come back as a cluster, with their count.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U3>> = "x, y \n 0 \n x^2 - 2, x*y - 1".parse()?;
    /// let solutions = system.solve()?;
    /// assert_eq!(format!("{:#}", solutions.points()[0]), "[235 + O(7^3), 289 + O(7^3)]");
    /// assert_eq!((solutions.degree(), solutions.outside()), (2, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::PositiveDimension`], [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn solve(&self) -> Result<Solutions<K>, Error> {
        self.solve_with(Options::new())
    }

    /// As [`solve`](Self::solve), with options. The method and the check do not apply.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn solve_with(&self, options: Options<'_>) -> Result<Solutions<K>, Error> {
        self.run(&jobs::solve::Solve, options)
    }

    /// The integral solutions, by a search of residue discs. It needs no Gröbner basis and has no limit on δ, but its
    /// cost grows as qⁿ for q residues. The equations may be truncated power series.
    ///
    /// Each simple solution is certified, with N digits for exact input and otherwise with those that its Jacobian
    /// allows. What the search cannot decide comes back as open boxes. If each constant term carries O(πᵏ), all this
    /// holds with any further terms that πᵏ divides.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let series: System<Qp<P5, U6>> = "x - 1 + 5*x^2 + O(5^3)*x^3 + O(5^3)".parse()?;
    /// let found = series.search()?;
    /// assert_eq!(format!("{:#}", found.points()[0]), "[46 + O(5^3)]");
    /// assert!(found.open_boxes().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooFewEquations`], [`Error::InfiniteResidueField`], and [`Error::TooLarge`] for too many residue points.
    pub fn search(&self) -> Result<Search<K>, Error> {
        self.search_with(Options::new())
    }

    /// As [`search`](Self::search), with options, which can give [another least
    /// valuation](Options::with_least_valuation) or [none](Options::with_any_valuation).
    ///
    /// # Errors
    /// Also [`Error::Cancelled`], and [`Error::OutOfDomain`] if a term's valuation would pass the limit.
    pub fn search_with(&self, options: Options<'_>) -> Result<Search<K>, Error> {
        self.run(&jobs::search::Search, options)
    }

    /// All the solutions modulo π^N of any number of equations, as disjoint boxes that are computed one at a time.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let roots = "x^2 = 17".parse::<System<Qp<P2, U8>>>()?.congruences()?;
    /// assert_eq!(roots.total(Options::new())?.to_u128(), Some(4));
    /// let boxes = roots.collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(format!("{boxes:?}"), "[[105 + O(2^7)], [23 + O(2^7)]]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotIntegral`], [`Error::InfiniteResidueField`], and [`Error::Precision`] unless every coefficient is
    /// known modulo π^N.
    pub fn congruences(&self) -> Result<Congruences<K>, Error> {
        self.congruences_with(Options::new())
    }

    /// As [`congruences`](Self::congruences), with options, of which only [`Options::insisting`] applies.
    ///
    /// # Errors
    /// The same.
    pub fn congruences_with(&self, options: Options<'_>) -> Result<Congruences<K>, Error> {
        self.run(&jobs::congruences::Congruences { digits: K::DIGITS }, options)
    }

    /// One point in O_Kⁿ of a variety of any dimension, or `None` if it is proved to have none. The balls hold a point for
    /// every input, and have N digits for exact input.
    ///
    /// A point on more equations than their codimension rests on a run modulo ℓ, and is not
    /// [certified](Solution::is_certified). [`Options::with_seed`] asks for a random point.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let three_squares = |sum: i64| format!("x^2 + y^2 + z^2 = {sum}").parse::<System<Qp<P2, U20>>>().unwrap();
    /// assert!(three_squares(11).point()?.is_some());
    /// assert!(three_squares(28).point()?.is_none());
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`] if it stays undecided, as it may where all the points are singular or inexact equations depend
    /// on each other; and [`Error::InfiniteResidueField`].
    pub fn point(&self) -> Result<Option<Solution<K>>, Error> {
        self.point_with(Options::new())
    }

    /// [`point`](Self::point), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn point_with(&self, options: Options<'_>) -> Result<Option<Solution<K>>, Error> {
        self.run(&jobs::point::Point::AFFINE, options)
    }

    /// As [`point`](Self::point), in the weighted projective space for which the equations are homogeneous.
    ///
    /// # Errors
    /// Also [`Error::NotHomogeneous`].
    pub fn projective_point(&self) -> Result<Option<Solution<K>>, Error> {
        self.projective_point_with(Options::new())
    }

    /// [`projective_point`](Self::projective_point), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn projective_point_with(&self, options: Options<'_>) -> Result<Option<Solution<K>>, Error> {
        self.run(&jobs::point::Point::PROJECTIVE, options)
    }

    /// Runs Newton's method from the centres of `start`, and certifies the solution that it reaches.
    ///
    /// With more equations than variables, the result solves as many as there are variables, and the others to all its
    /// digits. It [is certified](Solution::is_certified) only if the input is exact, and the solution is rational or among
    /// those that [`solve`](Self::solve) gives a small system.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U3>> = "x \n 0 \n x^2 - 2".parse()?;
    /// assert_eq!(system.refine(&[3.into()])?.to_string(), "[3 + 7 + 2*7^2 + O(7^3)]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoConvergence`], [`Error::Precision`] if the Jacobian may be singular,
    /// [`Error::Inconsistent`] if a further equation does not vanish there,
    /// and [`Error::ShapeMismatch`] for another number of coordinates.
    pub fn refine(&self, start: &[K]) -> Result<Solution<K>, Error> {
        self.refine_with(start, Options::new())
    }

    /// As [`refine`](Self::refine), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn refine_with(&self, start: &[K], options: Options<'_>) -> Result<Solution<K>, Error> {
        self.run(&jobs::newton::Refine(start), options)
    }

    /// The valuations of all δ solutions over the algebraic closure.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U20>> = "x^3 - 7*x, 7*y - 1 - x".parse()?;
    /// assert_eq!(system.valuations()?.to_string(), "[1/2, -1]: 2\n[inf, -1]: 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn valuations(&self) -> Result<Valuations, Error> {
        self.valuations_with(Options::new())
    }

    /// As [`valuations`](Self::valuations), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn valuations_with(&self, options: Options<'_>) -> Result<Valuations, Error> {
        self.run(&jobs::valuations::Valuations, options)
    }

    /// The rational univariate representation of all the solutions over the algebraic closure.
    ///
    /// For exact input each coefficient has N significant digits, or else is O(p^N) or smaller.
    ///
    /// ```
    /// use cdvr::Univariate;
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U20>> = "x*y - 6, y^2 - 5*y + 6".parse()?;
    /// let all = system.parametrization()?;
    /// let at_two = |coefficients: &[_]| Univariate::new(coefficients).evaluate(2.into());
    /// assert!((at_two(&all.numerators()[0]) / at_two(all.denominator())).overlaps(&3.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`solve`](Self::solve). Multiple solutions are a precision error, but for exact input whose
    /// multiplicities the characteristic does not divide.
    pub fn parametrization(&self) -> Result<Parametrization<K>, Error> {
        self.parametrization_with(Options::new())
    }

    /// As [`parametrization`](Self::parametrization), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn parametrization_with(&self, options: Options<'_>) -> Result<Parametrization<K>, Error> {
        self.run(&jobs::parametrization::Parametrization, options)
    }

    /// The solutions outside Kⁿ, as classes of conjugates, and how certain their count and multiplicities are.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U20>> = "x*(x^2 - 7), y - x^2".parse()?;
    /// let (classes, _) = system.conjugate_classes()?;
    /// assert_eq!((classes.len(), classes[0].ramification_index(), classes[0].residue_degree()), (1, 2, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`solve`](Self::solve) and as [`Univariate::factor`](crate::Univariate::factor).
    pub fn conjugate_classes(&self) -> Result<(Vec<ConjugateClass>, Certainty), Error> {
        self.conjugate_classes_with(Options::new())
    }

    /// As [`conjugate_classes`](Self::conjugate_classes), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn conjugate_classes_with(&self, options: Options<'_>) -> Result<(Vec<ConjugateClass>, Certainty), Error> {
        self.run(&jobs::factor::ConjugateClasses, options)
    }

    /// Does a job on the working rings if the field has them, and otherwise in the field itself.
    ///
    /// Most inexact input goes there too, so that a program compiles no Gröbner basis and no solver for each of its primes.
    pub(super) fn run<J: SystemJob>(&self, job: &J, options: Options<'_>) -> Result<J::Answer<K>, Error> {
        job.check(Outline {
            variables: &self.variables,
            equations: self.polynomials.len(),
            has_inequations: !self.nonzero.is_empty(),
            has_division: self.remarks.has_division,
        })?;
        job.answer(self.output(job, options)?, &self.variables)
    }

    fn output<J: SystemJob>(&self, job: &J, options: Options<'_>) -> Result<Output<J, K>, Error> {
        let needs_inverses = !self.nonzero.is_empty() && !J::TAKES_INEQUATIONS;
        #[cfg(feature = "working-rings")]
        if const { has_working_rings::<K>() } {
            if const { J::KEEPS_TYPE } && !self.is_exact() && !needs_inverses {
                return self.attempt(job, 0, options);
            }
            return self.on_working_rings(job, options);
        }
        if !needs_inverses {
            return self.attempt(job, 0, options);
        }
        let extended = self.with_inverses();
        let hidden = extended.variables.len() - self.variables.len();
        let mut output = extended.attempt(job, hidden, options)?;
        J::hide(&mut output, hidden);
        Ok(output)
    }

    #[cfg(feature = "working-rings")]
    fn on_working_rings<J: SystemJob>(&self, job: &J, options: Options<'_>) -> Result<Output<J, K>, Error> {
        let setting = jobs::engine::Setting::of::<K>(self.is_exact());
        let output = match &self.exact {
            Some(equations) => setting.run_on_system(job, equations, options)?,
            None => setting.run_on_system(job, &self.lowered(), options)?,
        };
        Ok(super::in_type::<K, J>(output))
    }

    /// The balls, as a text would have given them.
    #[cfg(feature = "working-rings")]
    fn lowered(&self) -> Equations {
        use crate::adaptive::number::Number;

        let scalars = |list: &[crate::poly::owned::Polynomial<K>]| {
            list.iter().map(|polynomial| polynomial.map(|ball| Number::of(ball).scalar())).collect()
        };
        let notation = crate::exact::notation::Notation::of::<K>();
        let equations = Equations::new(notation, self.variables.len(), scalars(&self.polynomials));
        Equations { nonzero: scalars(&self.nonzero), divisors: self.divisors, ..equations }
    }

    /// The same solutions from equations alone, whose further first variables stand for inverses.
    fn with_inverses(&self) -> Self {
        let names =
            |hidden| core::iter::repeat_n(String::new(), hidden).chain(self.variables.iter().cloned()).collect();
        match self.exact.as_ref().map(Equations::with_inverses) {
            Some(equations) => Self::from_equations(names(equations.hidden), equations, Default::default()),
            None => {
                Self::inexact(names(self.nonzero.len()), with_inverses(&self.polynomials, &self.nonzero, -K::one()))
            }
        }
    }

    /// Runs a job's step in the system's own field.
    fn attempt<J: SystemJob>(&self, job: &J, hidden: usize, options: Options<'_>) -> Result<Output<J, K>, Error> {
        with_room_and_options::<K, _>(options, |options| {
            let (order, goal) =
                if hidden == 0 { job.syllabus(options) } else { (Order::Grevlex, crate::f4::Goal::Complete) };
            let lessons = self.exact.as_ref().and_then(|equations| Lessons::of(equations, order, goal, options));
            job.run(&Attempt {
                variables: self.variables.len(),
                polynomials: &self.polynomials,
                nonzero: &self.nonzero,
                divisors: self.divisors,
                hidden,
                lessons: lessons.as_ref(),
                options,
                scales: &[],
                is_last: true,
            })
        })
    }
}
