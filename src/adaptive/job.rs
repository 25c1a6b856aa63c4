//! The jobs on a system, and what they give.

use alloc::vec::Vec;

use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::element::entry::Entry;
use crate::error::Error;
use crate::exact::scalar::Scalar;
use crate::factor::result::Factorization;
use crate::groebner::{Attempt, Computed};
use crate::poly::order::Order;
use crate::search::congruences::Congruences;
use crate::search::result::Search;
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::Solutions;
use crate::solve::valuations::Valuations;

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
pub(crate) enum SystemJob<'a> {
    /// The reduced basis of generators.
    Basis(Order<'a>),
    /// The same from a Gröbner basis for another order, or for that order itself.
    Change {
        from: Order<'a>,
        to: Order<'a>,
    },
    Reduce(Order<'a>),
    /// The reduced basis of inexact generators with the precision that they determine, as far as so many digits go.
    Sharpest {
        order: Order<'a>,
        digits: u32,
    },
    MatrixF5,
    Solve,
    /// Newton's method from this point.
    Refine(&'a [Scalar]),
    Valuations,
    Parametrization,
    Factor,
    /// With the limit on its work divided by `share`.
    Search {
        share: u64,
    },
    /// Modulo this power of π.
    Congruences(i32),
}

impl SystemJob<'_> {
    /// Whether it looks at points one by one. It then takes inequations as they are, and needs no quotient.
    pub(crate) fn is_pointwise(self) -> bool {
        matches!(self, Self::Search { .. } | Self::Congruences(_) | Self::Refine(_))
    }

    /// Does the job by `run` on a system whose first variables stand for inverses, and leaves those out of the result.
    pub(crate) fn hiding<K: Entry>(
        self,
        hidden: usize,
        run: impl FnOnce(SystemJob<'_>) -> Result<Outcome<K>, Error>,
    ) -> Result<Outcome<K>, Error> {
        let mut outcome = match self {
            Self::Basis(Order::Lex) | Self::Change { to: Order::Lex, .. } => run(SystemJob::Basis(Order::Lex)),
            Self::Basis(to) | Self::Change { to, .. } => run(SystemJob::Basis(Order::Eliminating(hidden, &to))),
            Self::MatrixF5 => Err(Error::NotSquareSystem),
            job => run(job),
        }?;
        match &mut outcome {
            Outcome::Basis((basis, report)) => {
                *basis = core::mem::take(basis).into_iter().filter_map(|own| own.without_first(hidden)).collect();
                let digits_lost = report.digits_lost;
                report.measure(&[], basis);
                (report.digits_lost, report.condition_number) = (digits_lost, None);
            }
            Outcome::Solutions(solutions) => {
                solutions.points.iter_mut().for_each(|point| drop(point.coordinates.drain(..hidden)))
            }
            Outcome::Valuations(valuations) => valuations.hide(hidden),
            Outcome::Parametrization(all) => all.hide(hidden),
            Outcome::Factorization(_) | Outcome::Search(_) | Outcome::Congruences(_) => {}
        }
        Ok(outcome)
    }
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn run(&self, job: SystemJob<'_>) -> Result<Outcome<K>, Error> {
        match job {
            SystemJob::Basis(order) => self.basis(order).map(Outcome::Basis),
            SystemJob::Change { from, to } => self.change_ordering(from, to).map(Outcome::Basis),
            SystemJob::Reduce(order) => self.reduced(order).map(Outcome::Basis),
            SystemJob::Sharpest { order, digits } => self.sharpest(order, digits).map(Outcome::Basis),
            SystemJob::MatrixF5 => self.matrix_f5().map(Outcome::Basis),
            SystemJob::Refine(start) => {
                let point = self.refine(&start.iter().map(Scalar::round).collect::<Vec<_>>())?;
                Ok(Outcome::Solutions(Solutions::new(alloc::vec![point], 1, Certainty::Proved)))
            }
            SystemJob::Solve => self.solve().map(Outcome::Solutions),
            SystemJob::Valuations => self.valuations().map(Outcome::Valuations),
            SystemJob::Parametrization => self.parametrization().map(Outcome::Parametrization),
            SystemJob::Factor => self.factor().map(Outcome::Factorization),
            SystemJob::Search { share } => self.search(share).map(Outcome::Search),
            SystemJob::Congruences(modulus) => self.congruences(modulus).map(Outcome::Congruences),
        }
    }
}

/// One kind of result. A program compiles the conversion only of the kinds that it asks for.
pub(crate) trait Kind<K>: From<Outcome<K>> {
    #[cfg(feature = "working-rings")]
    fn converted<L: 'static>(outcome: Outcome<L>, image: fn(&L) -> K) -> Self;
}

macro_rules! outcomes {
    ($($variant:ident($result:ty) = |$own:pat_param, $image:pat_param| $converted:expr;)*) => {
        pub(crate) enum Outcome<K> {
            $($variant($result),)*
        }

        #[cfg(feature = "working-rings")]
        impl<L: 'static> Outcome<L> {
            pub(crate) fn map<K: 'static>(self, image: fn(&L) -> K) -> Outcome<K> {
                match self {
                    $(Self::$variant(_) => Outcome::$variant(Kind::converted(self, image)),)*
                }
            }
        }

        $(impl<K> From<Outcome<K>> for $result {
            fn from(outcome: Outcome<K>) -> Self {
                let Outcome::$variant(result) = outcome else { unreachable!("a job gives its own kind of result") };
                result
            }
        }

        impl<K: 'static> Kind<K> for $result {
            #[cfg(feature = "working-rings")]
            fn converted<L: 'static>(outcome: Outcome<L>, $image: fn(&L) -> K) -> Self {
                let Outcome::$variant($own) = outcome else { unreachable!("a job gives its own kind of result") };
                $converted
            }
        })*
    };
}

outcomes! {
    Basis(Computed<K>) = |(basis, report), image| (basis.iter().map(|own| own.map(image)).collect(), report);
    Solutions(Solutions<K>) = |solutions, image| solutions.map(&image);
    Valuations(Valuations) = |valuations, _| valuations;
    Parametrization(Parametrization<K>) = |all, image| all.map(&image);
    Factorization(Factorization<K>) = |factors, image| factors.map(&image);
    Search(Search<K>) = |search, image| search.map(&image);
    Congruences(Congruences<K>) = |boxes, image| boxes.convert(image);
}

#[cfg(feature = "working-rings")]
impl<K: 'static> Outcome<K> {
    /// The same, for input that was itself checked only modulo ℓ.
    pub(crate) fn into_learned(mut self) -> Self {
        let certainty = match &mut self {
            Self::Basis((_, report)) => &mut report.certainty,
            Self::Solutions(solutions) => &mut solutions.certainty,
            Self::Valuations(valuations) => &mut valuations.certainty,
            Self::Parametrization(all) => &mut all.certainty,
            Self::Factorization(factors) => &mut factors.certainty,
            Self::Search(_) | Self::Congruences(_) => return self,
        };
        *certainty = Certainty::Modular.min(*certainty);
        self
    }
}
