//! The results of jobs, whatever numbers they are in. Each type says once how its numbers are mapped to others.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::certainty::Labelled;
use crate::element::entry::Entry;
use crate::factor::extension::Everywhere;
use crate::factor::result::{Factor, Factorization};
use crate::groebner::members::NormalForm;
use crate::groebner::tropical::initial::InitialIdeal;
use crate::linalg::matrix::Matrix;
use crate::poly::owned::Polynomial;
use crate::search::congruences::Congruences;
use crate::search::point::Solubility;
use crate::search::result::Search;
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::{Solution, Solutions};

/// A ball of some type, or a `Number`.
pub(crate) trait Value: Entry + Send + Sync + 'static {}

impl<T: Entry + Send + Sync + 'static> Value for T {}

/// A map from one kind of number to another. It takes many at once, as those can share their memory.
#[cfg(feature = "working-rings")]
pub(crate) type Image<K, L> = alloc::sync::Arc<dyn Fn(&[K]) -> Vec<L> + Send + Sync>;

/// The type of a result with its numbers left open: `Vec<Solution<Any>>` stands for `Vec<Solution<K>>` for every `K`.
pub(crate) trait Form {
    type Of<K: Value>: Send;

    #[cfg(feature = "working-rings")]
    fn map<K: Value, L: Value>(result: Self::Of<K>, image: &Image<K, L>) -> Self::Of<L>;
}

/// The place of a number in a [`Form`].
pub(crate) struct Any;

/// A part of a result that holds no number.
pub(crate) struct Plain<T>(PhantomData<T>);

/// A list of numbers.
pub(crate) struct Numbers;

macro_rules! forms {
    ($([$($generics:tt)*] $form:ty => $of:ty, |$result:ident, $image:pat_param| $body:expr;)*) => {$(
        impl<$($generics)*> Form for $form {
            type Of<K: Value> = $of;

            #[cfg(feature = "working-rings")]
            fn map<K: Value, L: Value>($result: $of, $image: &Image<K, L>) -> Self::Of<L> {
                $body
            }
        }
    )*};
}

forms! {
    [] Any => K, |number, image| image(&[number]).remove(0);
    [] Numbers => Vec<K>, |numbers, image| image(&numbers);
    [T: Send] Plain<T> => T, |plain, _| plain;
    [F: Form] Vec<F> => Vec<F::Of<K>>, |parts, image| {
        let mut mapped = Vec::with_capacity(parts.len());
        for part in parts {
            mapped.push(F::map(part, image));
        }
        mapped
    };
    [F: Form, G: Form] (F, G) => (F::Of<K>, G::Of<K>), |pair, image| (F::map(pair.0, image), G::map(pair.1, image));
    [F: Form] Labelled<F> => Labelled<F::Of<K>>, |labelled, image| labelled.map(|value| F::map(value, image));
    [] Matrix<Any> => Matrix<K>, |matrix, image| Matrix::from_parts(image(matrix.entries()), matrix.rows(), matrix.columns());
    [] Polynomial<Any> => Polynomial<K>, |polynomial, image| polynomial.with_coefficients(image(polynomial.coefficients()));
    [] NormalForm<Any> => NormalForm<K>, |form, image| {
        form.with_polynomial(form.polynomial.with_coefficients(image(form.polynomial.coefficients())))
    };
    [] Solution<Any> => Solution<K>, |point, image| point.with_coordinates(image(&point.coordinates));
    [] Solutions<Any> => Solutions<K>, |all, image| {
        let Solutions { points, degree, certainty, digits_lost, working_bits } = all;
        Solutions { points: <Vec<Solution<Any>>>::map(points, image), degree, certainty, digits_lost, working_bits }
    };
    [] Search<Any> => Search<K>, |found, image| {
        let Search { points, open, candidates, is_cut_short, certainty } = found;
        let points = <Vec<Solution<Any>>>::map(points, image);
        Search { points, open: <Vec<Numbers>>::map(open, image), candidates, is_cut_short, certainty }
    };
    [] Solubility<Any> => Solubility<K>, |found, image| match found {
        Solubility::Point(coordinates) => Solubility::Point(image(&coordinates)),
        Solubility::ModularPoint(coordinates) => Solubility::ModularPoint(image(&coordinates)),
        Solubility::Insoluble => Solubility::Insoluble,
        Solubility::Open { boxes, is_cut_short } => {
            Solubility::Open { boxes: <Vec<Numbers>>::map(boxes, image), is_cut_short }
        }
    };
    [] Congruences<Any> => Congruences<K>, |boxes, image| boxes.map(image.clone());
    [] Parametrization<Any> => Parametrization<K>, |all, image| {
        Parametrization { parts: <Vec<Numbers>>::map(all.parts, image), certainty: all.certainty }
    };
    [] Everywhere<Any> => Everywhere<K>, |all, image| {
        Everywhere { points: all.points.into_iter().map(|point| point.map(&**image)).collect(), certainty: all.certainty }
    };
    [] Factor<Any> => Factor<K>, |factor, image| factor.map(&**image);
    [] Factorization<Any> => Factorization<K>, |found, image| {
        let Factorization { factors, multiplicities, exclusions } = found;
        Factorization { factors: <Vec<Factor<Any>>>::map(factors, image), multiplicities, exclusions }
    };
    [] InitialIdeal<Any> => InitialIdeal<K>, |ideal, image| ideal.map(|all| <Vec<Polynomial<Any>>>::map(all, image));
}
