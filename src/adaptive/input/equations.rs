//! A system as the input of a job.

use alloc::vec::Vec;

use super::{Input, Task, Work, round};
use crate::element::CdvrElement;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::f4::Goal;
use crate::groebner::Attempt;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::stack::{needs_room, with_room_and_options};

impl Input for Equations {
    type Lessons<'a> = Lessons<'a>;
    type Rounded<'a, K: CdvrElement> = Attempt<'a, K>;

    fn notation(&self) -> Notation {
        self.notation
    }

    fn lessons<'a>(&'a self, options: Options<'a>) -> Option<Lessons<'a>> {
        Lessons::of(self, Order::Grevlex, Goal::Complete, options)
    }

    /// The widest elements need a thread of their own. The lessons cannot go there, and are learned again.
    fn lend<K: CdvrElement>(task: Task<'_, Self, Lessons<'_>>, work: Work<'_, Self, K>) {
        if const { !needs_room::<K>() } {
            return lend_here(task, work);
        }
        let Task { input, digits, is_last, .. } = task;
        let syllabus = task.lessons.map(Lessons::syllabus);
        with_room_and_options::<K, _>(task.options, |options| {
            let lessons = syllabus.and_then(|(order, goal)| Lessons::of(input, order, goal, options));
            lend_here(Task { input, lessons: lessons.as_ref(), options, digits, is_last }, work);
        });
    }

    #[cfg(feature = "working-rings")]
    fn height(&self) -> u32 {
        self.height()
    }
}

fn lend_here<K: CdvrElement>(task: Task<'_, Equations, Lessons<'_>>, work: Work<'_, Equations, K>) {
    let Task { input, lessons, options, digits, is_last } = task;
    debug_assert!(input.is_well_formed());
    work(&Attempt {
        variables: input.variables,
        polynomials: &rounded(&input.polynomials, digits),
        nonzero: &rounded(&input.nonzero, digits),
        divisors: input.divisors,
        hidden: input.hidden,
        lessons,
        options,
        scales: &[],
        is_last,
    });
}

fn rounded<K: CdvrElement>(polynomials: &[Polynomial<Scalar>], digits: u32) -> Vec<Polynomial<K>> {
    let mut balls = Vec::with_capacity(polynomials.len());
    for polynomial in polynomials {
        balls.push(polynomial.map(|scalar| round(scalar, digits)));
    }
    balls
}
