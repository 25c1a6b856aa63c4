//! A field alone as the input of a job, which then brings its own numbers.

use core::marker::PhantomData;

use super::{Input, Task, Work, round};
use crate::element::CdvrElement;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::options::Options;
use crate::stack::with_room_and_options;

pub(crate) struct BareField(pub(crate) Notation);

/// The precision of an attempt.
pub(crate) struct Rounding<'a, K> {
    digits: u32,
    pub(crate) options: Options<'a>,
    number: PhantomData<K>,
}

impl<K: CdvrElement> Rounding<'_, K> {
    pub(crate) fn of(&self, scalar: &Scalar) -> K {
        round(scalar, self.digits)
    }
}

impl Input for BareField {
    type Lessons<'a> = ();
    type Rounded<'a, K: CdvrElement> = Rounding<'a, K>;

    fn notation(&self) -> Notation {
        self.0
    }

    fn lessons<'a>(&'a self, _: Options<'a>) -> Option<()> {
        None
    }

    fn lend<K: CdvrElement>(task: Task<'_, Self, ()>, work: Work<'_, Self, K>) {
        let digits = task.digits;
        with_room_and_options::<K, _>(task.options, |options| work(&Rounding { digits, options, number: PhantomData }));
    }

    fn height(&self) -> u32 {
        0
    }
}
