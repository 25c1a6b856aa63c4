//! One random system through each route, and the digits that its coefficients lose.

use std::fmt;

use cdvr::Error;
use cdvr::prelude::*;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

use crate::DIGITS;

/// The loss of each coefficient of a basis but the leading ones, or `None` if there is no basis.
type Outcome = Option<Vec<i32>>;

/// The monomials that a random system has.
#[derive(Clone, Copy, PartialEq)]
pub enum Support {
    Dense,
    Homogeneous,
    /// Those that are even in the first variable, so that the ideal is not in shape position.
    Even,
}

pub struct Trial {
    pub grevlex: Outcome,
    pub general: Outcome,
    pub krylov: Outcome,
    pub default: Outcome,
    /// The default method, from the tropical basis with the weights 0.
    pub tropical: Outcome,
    pub sharpest: Outcome,
    /// The same, where that is proved to be the least possible.
    pub unavoidable: Outcome,
}

fn outcome<K: CdvrElement>(basis: &Result<Basis<K>, Error>) -> Outcome {
    let coefficients = basis.as_ref().ok()?.polynomials().iter().flat_map(|polynomial| polynomial.terms().skip(1));
    Some(
        coefficients
            .filter_map(|term| term.1.absolute_precision())
            .map(|precision| (DIGITS - precision).max(0))
            .collect(),
    )
}

impl Trial {
    pub fn run<K: CdvrElement>(degrees: [u32; 3], support: Support, seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let polynomials = degrees.map(|degree| {
            let monomials = (0..=degree)
                .flat_map(|x| (0..=degree - x).flat_map(move |y| (0..=degree - x - y).map(move |z| [x, y, z])));
            let kept = monomials.filter(|monomial| match support {
                Support::Dense => true,
                Support::Homogeneous => monomial.iter().sum::<u32>() == degree,
                Support::Even => monomial[0] % 2 == 0,
            });
            Polynomial::from_terms(3, kept.map(|monomial| (monomial, K::random(&mut rng))))
                .expect("the monomials have three exponents")
        });
        let system = System::<K>::new(&["x", "y", "z"], polynomials).expect("the names are free");
        let grevlex = system.matrix_f5();
        let convert = |method| {
            let options = Options::new().with_method(method).without_check();
            outcome(&grevlex.as_ref().ok()?.as_system().change_ordering_with(Order::Grevlex, Order::Lex, options))
        };
        let unweighted = Order::Tropical(cdvr::Tropical::new(&[0; 3]));
        let through_tropical = system.basis(unweighted).and_then(|basis| {
            basis.as_system().change_ordering_with(unweighted, Order::Lex, Options::new().without_check())
        });
        let sharpest = system.basis_with(Order::Lex, Options::new().with_method(Method::Sharpest));
        let is_optimal = sharpest.as_ref().is_ok_and(|basis| basis.report().is_optimal());
        Self {
            sharpest: outcome(&sharpest),
            unavoidable: outcome(&sharpest).filter(|_| is_optimal),
            general: convert(Method::General),
            krylov: if support == Support::Dense { convert(Method::Krylov) } else { None },
            default: outcome(&system.basis(Order::Lex)),
            grevlex: outcome(&grevlex),
            tropical: outcome(&through_tropical),
        }
    }
}

/// The figures of one route, over the systems that it answers.
pub struct Losses {
    max: i32,
    mean: f64,
    pub mean_of_worst: f64,
    pub answers: usize,
    pub failures: usize,
}

fn mean(losses: &[i32]) -> f64 {
    f64::from(losses.iter().sum::<i32>()) / losses.len().max(1) as f64
}

impl Losses {
    pub fn of<'a>(outcomes: impl Iterator<Item = &'a Outcome> + Clone) -> Self {
        let all: Vec<i32> = outcomes.clone().flatten().flatten().copied().collect();
        let worst: Vec<i32> =
            outcomes.clone().flatten().map(|losses| losses.iter().copied().fold(0, i32::max)).collect();
        let (max, answers) = (worst.iter().copied().fold(0, i32::max), worst.len());
        Self { max, mean: mean(&all), mean_of_worst: mean(&worst), answers, failures: outcomes.count() - answers }
    }

    /// The mean precision of the worst coefficient, where a failure keeps nothing.
    pub fn digits_kept(&self) -> f64 {
        (f64::from(DIGITS) - self.mean_of_worst) * self.answers as f64 / (self.answers + self.failures) as f64
    }
}

impl fmt::Display for Losses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} / {:.1} / {:.1}", self.max, self.mean, self.mean_of_worst)
    }
}
