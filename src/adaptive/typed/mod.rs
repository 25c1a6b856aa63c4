//! The façades for compile-time fields.

mod exact_matrix;
mod ideal;
mod matrix;
mod system;
mod univariate;

use super::input::{Input, Task};
use super::jobs::{Job, Output};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::options::Options;
#[cfg(feature = "working-rings")]
use crate::ring::TruncatedRing;

#[cfg(feature = "working-rings")]
const fn has_working_rings<K: CdvrElement>() -> bool {
    K::Ring::HAS_WORKING_RINGS
}

/// Does a job on exact input: on the working rings if the field has them, and otherwise once, in the field itself.
fn run_exact<K: CdvrElement, J: Job>(job: &J, input: &J::Input, options: Options<'_>) -> Result<Output<J, K>, Error> {
    #[cfg(feature = "working-rings")]
    if const { has_working_rings::<K>() } {
        let output = super::jobs::engine::Setting::of::<K>(true).run(job, input, options)?;
        return Ok(in_type::<K, J>(output));
    }
    let lessons = input.lessons(options);
    let task = Task { input, lessons: lessons.as_ref(), options, digits: K::capacity(), is_last: true };
    let mut result = None;
    J::Input::lend::<K>(task, &mut |attempt| result = Some(job.run(attempt)));
    result.expect("an input is lent once")
}

#[cfg(feature = "working-rings")]
fn in_type<K: CdvrElement, J: Job>(output: Output<J, super::number::Number>) -> Output<J, K> {
    use super::form::{Form, Image};
    use super::number::Number;

    let image: Image<Number, K> = alloc::sync::Arc::new(Number::balls);
    J::Output::map(output, &image)
}
