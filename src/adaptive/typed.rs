//! The jobs on a [`System`] of a compile-time field.

#[cfg(feature = "working-rings")]
use alloc::borrow::Cow;

#[cfg(feature = "working-rings")]
use super::{ladder::Ladder, number::Number};
use crate::element::CdvrElement;
use crate::error::Error;
#[cfg(feature = "working-rings")]
use crate::exact::{equations::Equations, notation::Notation};
use crate::f4::Goal;
use crate::groebner::basis::Basis;
use crate::groebner::{Attempt, Computed};
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::poly::order::Order;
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
        from.check(self.variables.len()).and(to.check(self.variables.len()))?;
        #[cfg(feature = "working-rings")]
        if const { has_working_rings::<K>() }
            && let Some(equations) = &self.exact
        {
            return Ok(self.finished(
                narrowed(ladder::<K>(true, options.widest_bits).basis(equations, Some(from), to, options)?),
                to,
            ));
        }
        let goal = if options.is_checked { Goal::Verify } else { Goal::Trust };
        Ok(self.finished(self.attempt(from, goal, options, |attempt| attempt.change_ordering(from, to))?, to))
    }

    /// The reduced Gröbner basis of the zero-dimensional ideal that the polynomials generate.
    ///
    /// Matrix-F5 is used where its hypotheses hold, and F4 elsewhere.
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
        order.check(self.variables.len())?;
        #[cfg(feature = "working-rings")]
        if const { has_working_rings::<K>() } {
            let (ladder, equations) = self.on_working_rings(options);
            return Ok(self.finished(narrowed(ladder.basis(&equations, None, order, options)?), order));
        }
        Ok(self.finished(self.attempt(Order::Grevlex, Goal::Complete, options, |attempt| attempt.basis(order))?, order))
    }

    /// The reduced grevlex basis by Matrix-F5 alone, which says which of its hypotheses fails.
    ///
    /// # Errors
    /// [`Error::NotSquareSystem`] and [`Error::NotRegular`] for the hypotheses; [`Error::Precision`],
    /// [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn matrix_f5(&self) -> Result<Basis<K>, Error> {
        Ok(self.finished(
            self.attempt(Order::Grevlex, Goal::Complete, Options::new(), |attempt| attempt.matrix_f5())?,
            Order::Grevlex,
        ))
    }

    /// All the solutions in Kⁿ of a zero-dimensional system.
    ///
    /// A simple solution is refined on the equations themselves, so it has the precision that their
    /// Jacobian allows. An exact system over Q_p gets N digits in every coordinate, and its true multiplicities.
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
        #[cfg(feature = "working-rings")]
        if const { has_working_rings::<K>() } {
            let (ladder, equations) = self.on_working_rings(options);
            return Ok(ladder.solve(&equations, options)?.map(&Number::ball));
        }
        self.attempt(Order::Grevlex, Goal::Complete, options, |attempt| attempt.solve())
    }

    /// Runs Newton's method from the centres of `start`, and certifies the solution that it reaches.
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
    /// [`Error::Precision`] if the method does not converge or the Jacobian may be singular,
    /// [`Error::Inconsistent`] if a further equation does not vanish there,
    /// [`Error::Underdetermined`], and [`Error::ShapeMismatch`] for another number of coordinates.
    pub fn refine(&self, start: &[K]) -> Result<Solution<K>, Error> {
        self.attempt(Order::Grevlex, Goal::Complete, Options::new(), |attempt| attempt.refine(start))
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
        #[cfg(feature = "working-rings")]
        if const { has_working_rings::<K>() } {
            let (ladder, equations) = self.on_working_rings(options);
            return ladder.valuations(&equations, options);
        }
        self.attempt(Order::Grevlex, Goal::Complete, options, |attempt| attempt.valuations())
    }

    /// The rational univariate representation of all the solutions over the algebraic closure.
    ///
    /// For exact input over Q_p each coefficient has N significant digits, or else is O(p^N) or smaller.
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
    /// As [`solve`](Self::solve). Multiple solutions are a precision error, but for exact input in characteristic 0.
    pub fn parametrization(&self) -> Result<Parametrization<K>, Error> {
        self.parametrization_with(Options::new())
    }

    /// As [`parametrization`](Self::parametrization), with options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn parametrization_with(&self, options: Options<'_>) -> Result<Parametrization<K>, Error> {
        #[cfg(feature = "working-rings")]
        if const { has_working_rings::<K>() } {
            let (ladder, equations) = self.on_working_rings(options);
            return Ok(ladder.parametrization(&equations, options)?.map(&Number::ball));
        }
        self.attempt(Order::Grevlex, Goal::Complete, options, |attempt| attempt.parametrization())
    }

    /// Inexact input goes there too, so that a program compiles no Gröbner basis and no solver for each of its primes.
    #[cfg(feature = "working-rings")]
    fn on_working_rings(&self, options: Options<'_>) -> (Ladder, Cow<'_, Equations>) {
        let from_balls = || {
            let polynomials =
                self.polynomials.iter().map(|polynomial| polynomial.map(|ball| Number::of(ball).scalar()));
            Cow::Owned(Equations {
                notation: Notation::of::<K>(),
                variables: self.variables.len(),
                polynomials: polynomials.collect(),
            })
        };
        (ladder::<K>(self.is_exact(), options.widest_bits), self.exact.as_ref().map_or_else(from_balls, Cow::Borrowed))
    }

    /// Does a job in the system's own field. The order and the goal are those of the run modulo ℓ.
    fn attempt<T: Send>(
        &self,
        order: Order<'_>,
        goal: Goal,
        options: Options<'_>,
        job: impl FnOnce(&Attempt<'_, K>) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        with_room_and_options::<K, _>(options, |options| {
            let lessons = self.exact.as_ref().and_then(|equations| Lessons::of(equations, order, goal, options));
            job(&Attempt {
                variables: self.variables.len(),
                polynomials: &self.polynomials,
                lessons: lessons.as_ref(),
                options,
                scales: &[],
                is_last: true,
            })
        })
    }

    fn finished(&self, (polynomials, report): Computed<K>, order: Order<'_>) -> Basis<K> {
        Basis::new(System::inexact(self.variables.clone(), polynomials), order, report)
    }
}

#[cfg(feature = "working-rings")]
pub(super) const fn has_working_rings<K: CdvrElement>() -> bool {
    <K::Ring as crate::ring::TruncatedRing>::INTEGERS.is_some()
}

/// The way to the digits of `K`.
#[cfg(feature = "working-rings")]
pub(super) fn ladder<K: CdvrElement>(is_exact: bool, widest_bits: u32) -> Ladder {
    use crate::ring::ResidueField;
    Ladder::padic(crate::element::Residue::<K>::characteristic(), K::DIGITS, is_exact, widest_bits)
}

#[cfg(feature = "working-rings")]
fn narrowed<K: CdvrElement>((basis, report): Computed<Number>) -> Computed<K> {
    (basis.iter().map(|polynomial| polynomial.map(Number::ball)).collect(), report)
}
