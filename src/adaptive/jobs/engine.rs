//! The algorithms for one type, behind a trait object. Exact or inexact numbers go in, and [`Number`]s come out.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::marker::PhantomData;

use super::{Engine, Ladder, Output, Step};
use crate::adaptive::form::{Form, Image};
use crate::adaptive::input::{Input, Task};
use crate::adaptive::number::{Home, Number};
use crate::element::{Ball, CdvrElement, Residue};
use crate::error::Error;
use crate::exact::notation::Notation;
use crate::ring::residue::sealed::Residue as _;
use crate::ring::working::plan::{self, Planner, SIZES};
use crate::ring::working::{Giant, Words1, Words4, Words16, Words72};
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};

pub(crate) type TaskOf<'a, I> = Task<'a, I, <I as Input>::Lessons<'a>>;

pub(crate) trait Runs<S: Step> {
    /// The numbers of the result will know `home` for their field.
    fn run(&self, step: &S, task: TaskOf<'_, S::Input>, home: &Home) -> Result<Output<S, Number>, Error>;
}

pub(super) struct On<K>(PhantomData<K>);

impl<K: CdvrElement, S: Step> Runs<S> for On<K> {
    fn run(&self, step: &S, task: TaskOf<'_, S::Input>, home: &Home) -> Result<Output<S, Number>, Error> {
        let image = to_numbers::<K>(home.clone());
        let mut result = None;
        S::Input::lend::<K>(task, &mut |attempt| {
            result = Some(step.run(attempt).map(|output| S::Output::map(output, &image)));
        });
        result.expect("an input is lent once")
    }
}

fn to_numbers<K: CdvrElement>(home: Home) -> Image<K, Number> {
    Arc::new(move |balls| Number::of_all(balls, Some(home.clone())))
}

/// The engine for elements of so many words. It is never inline, so that the algorithms are compiled here and not in each
/// crate that calls them.
#[inline(never)]
fn engine_of(words: usize) -> Option<&'static dyn Engine> {
    let engines: [&dyn Engine; SIZES.len() - 1] = [
        &On::<Ball<Words1>>(PhantomData),
        &On::<Ball<Words4>>(PhantomData),
        &On::<Ball<Words16>>(PhantomData),
        &On::<Ball<Words72>>(PhantomData),
    ];
    engines.get(SIZES.iter().position(|&size| size == words)?).copied()
}

/// The rings that a field's jobs run on.
#[derive(Clone, Copy)]
pub(crate) struct Rings {
    planner: Option<Planner>,
    /// The algorithms for the largest elements or, with no planner, for the field's own type.
    last: Option<&'static dyn Engine>,
    /// For Q((t)), the planner of F_ℓ((t)). Only the programs that name it compile its rings.
    modular_planner: Option<Planner>,
}

/// A field's rings, the digits that results are to have, and whether the input is exact.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) rings: Rings,
    pub(crate) digits: u32,
    pub(crate) is_exact: bool,
}

impl Setting {
    /// That of a compile-time field.
    pub(crate) fn of<K: CdvrElement>(is_exact: bool) -> Self {
        Self { rings: Rings::of::<K>(), digits: K::DIGITS, is_exact }
    }
}

impl Rings {
    pub(crate) const PADIC: Self = Self { planner: Some(plan::padic), last: None, modular_planner: None };

    /// Whether they are only a type's own, whose digits cannot change.
    pub(crate) fn is_own_type(self) -> bool {
        self.planner.is_none()
    }

    /// Being inline, the largest elements are compiled only for the programs that come here. A debug build, which
    /// is repeated more often and costs less, has them in the library, and so has one with the feature `largest-rings`.
    #[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
    #[cfg_attr(any(debug_assertions, feature = "largest-rings"), inline(never))]
    pub(crate) fn with_giant(planner: Planner) -> Self {
        Self { planner: Some(planner), last: Some(&On::<Ball<Giant>>(PhantomData)), modular_planner: None }
    }

    /// Those of Q((t)).
    #[inline]
    pub(crate) fn rational() -> Self {
        Self { modular_planner: Some(plan::series), ..Self::with_giant(plan::rational) }
    }

    /// Those of F_ℓ((t)), if these are the rings of Q((t)).
    pub(super) fn modular(self) -> Option<Self> {
        Some(Self { planner: Some(self.modular_planner?), modular_planner: None, ..self })
    }

    pub(crate) fn of<K: CdvrElement>() -> Self {
        if const { !K::Ring::HAS_WORKING_RINGS } {
            Self { planner: None, last: Some(&On::<K>(PhantomData)), modular_planner: None }
        } else if const { matches!(K::Ring::UNIFORMIZER, Uniformizer::Prime(_)) && Residue::<K>::DEGREE == 1 } {
            Self::padic()
        } else if const { matches!(K::Ring::UNIFORMIZER, Uniformizer::LargePrime(_)) } {
            Self::with_giant(plan::large_prime)
        } else if const { !K::Ring::UNIFORMIZER.is_variable() } {
            Self::with_giant(plan::extension)
        } else if const { Residue::<K>::IS_FINITE } {
            Self::with_giant(plan::series)
        } else {
            Self::rational()
        }
    }

    /// Those of Q_p, with the rings in reserve if the library has their elements anyway.
    pub(crate) fn padic() -> Self {
        #[cfg(feature = "largest-rings")]
        return Self::with_giant(plan::padic_with_reserve);
        #[cfg(not(feature = "largest-rings"))]
        Self::PADIC
    }

    /// Whether one of them holds so many digits of an inexact number.
    pub(crate) fn can_hold(self, notation: Notation, digits: u32) -> bool {
        let Some(planner) = self.planner else { return false };
        (1..=plan::MOST_RESERVE_DIGITS).contains(&digits)
            && planner(notation.kind(), digits, false).iter().any(|plan| plan.digits >= digits)
    }

    /// A ring's tables cost as much as a small job, so each thread keeps its last few ladders.
    pub(crate) fn ladder(self, notation: Notation, digits: u32, is_exact: bool, widest_bits: u32) -> Arc<Ladder> {
        const KEPT_LADDERS: usize = 8;
        std::thread_local! {
            static KEPT: RefCell<Vec<(Request, Arc<Ladder>)>> = const { RefCell::new(Vec::new()) };
        }
        let engine = |words: Option<usize>| words.and_then(engine_of).or(self.last).expect("every size has its engine");
        let Some(planner) = self.planner else { return Arc::new(Ladder::of_own_type(engine(None), digits)) };
        let request = Request { planner: planner as usize, notation, digits, is_exact, widest_bits };
        let build = || {
            let plans = planner(notation.kind(), digits, is_exact).into_iter();
            Arc::new(Ladder::new(plans.map(|plan| (plan, engine(Some(plan.words)))), digits, is_exact, widest_bits))
        };
        let look_up = |kept: &RefCell<Vec<(Request, Arc<Ladder>)>>| {
            let mut kept = kept.borrow_mut();
            if let Some((_, ladder)) = kept.iter().find(|(earlier, _)| *earlier == request) {
                return ladder.clone();
            }
            kept.truncate(KEPT_LADDERS - 1);
            kept.insert(0, (request, build()));
            kept[0].1.clone()
        };
        // A thread that is ending may have none.
        KEPT.try_with(look_up).unwrap_or_else(|_| build())
    }
}

/// All that a ladder depends on.
#[derive(PartialEq)]
struct Request {
    /// Its address. One function may have two, which only costs a second ladder.
    planner: usize,
    notation: Notation,
    digits: u32,
    is_exact: bool,
    widest_bits: u32,
}
