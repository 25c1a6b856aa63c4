//! Arithmetic on polynomials in several variables.

use core::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::monomial::combine;
use super::order::Order;
use super::owned::Polynomial;
use crate::element::{Ball, CdvrElement};
use crate::error::{Error, Limit};
use crate::ring::macros::owned_forms;
use crate::ring::{TruncatedRing, power};

impl<K: CdvrElement> Polynomial<K> {
    /// A constant, in so many variables.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] for no variable, and [`Error::TooLarge`].
    pub fn constant(variables: usize, value: K) -> Result<Self, Error> {
        Limit::Variables.check(variables)?;
        Self::from_terms(variables, [(alloc::vec![0; variables], value)])
    }

    /// Each of `COUNT` variables, as a polynomial.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// type K = Qp<P7, U20>;
    /// let [x, y] = Polynomial::<K>::generators();
    /// let circle = &x * &x + y.pow(2) - K::from(5);
    /// assert_eq!(circle.derivative(1), &y * K::from(2));
    /// assert!(circle.substitute(0, &(&y + K::ONE)).evaluate(&[K::ZERO, K::ONE])?.overlaps(&K::ZERO));
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    pub fn generators<const COUNT: usize>() -> [Self; COUNT] {
        const { assert!(COUNT <= Limit::Variables.maximum(), "the number of variables is over the limit of 256") };
        core::array::from_fn(|variable| {
            Self::from_parts(
                COUNT,
                (0..COUNT).map(|other| u32::from(other == variable)).collect(),
                alloc::vec![K::one()],
            )
        })
    }

    /// The greatest exponent of a variable.
    ///
    /// # Panics
    /// If there is no such variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.monomials().map(|monomial| monomial[variable]).max().unwrap_or(0)
    }

    /// The partial derivative.
    ///
    /// # Panics
    /// If there is no such variable.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        let mut derivative = Self::zero(self.variables());
        for (monomial, coefficient) in self.terms().filter(|term| term.0[variable] > 0) {
            let mut lower = monomial.to_vec();
            lower[variable] -= 1;
            derivative.push(&lower, coefficient * K::from(monomial[variable]));
        }
        derivative.sorted(Order::Grevlex)
    }

    /// The polynomial with `value` in the place of a variable.
    ///
    /// # Panics
    /// If there is no such variable, and as the operators do.
    #[must_use]
    pub fn substitute(&self, variable: usize, value: &Self) -> Self {
        let mut parts = alloc::vec![Self::zero(self.variables()); self.degree_in(variable) as usize + 1];
        for (monomial, coefficient) in self.terms() {
            let mut others = monomial.to_vec();
            parts[core::mem::take(&mut others[variable]) as usize].push(&others, coefficient);
        }
        parts.iter().rev().fold(Self::zero(self.variables()), |high, low| high * value + low)
    }

    /// A power.
    ///
    /// # Panics
    /// If an exponent would be over the limit of 65 535.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        power(self.clone(), exponent.into(), Self::zero(self.variables()) + K::one(), |left, right| left * right)
    }

    #[track_caller]
    fn zero_like(&self, other: &Self) -> Self {
        assert_eq!(self.variables(), other.variables(), "the polynomials differ in their number of variables");
        Self::zero(self.variables())
    }
}

impl<K: CdvrElement> Add for &Polynomial<K> {
    type Output = Polynomial<K>;

    fn add(self, other: Self) -> Polynomial<K> {
        let mut sum = self.zero_like(other);
        self.terms().chain(other.terms()).for_each(|(monomial, coefficient)| sum.push(monomial, coefficient));
        sum.sorted(Order::Grevlex)
    }
}

impl<K: CdvrElement> Sub for &Polynomial<K> {
    type Output = Polynomial<K>;

    fn sub(self, other: Self) -> Polynomial<K> {
        self.add(&-other)
    }
}

impl<K: CdvrElement> Mul for &Polynomial<K> {
    type Output = Polynomial<K>;

    fn mul(self, other: Self) -> Polynomial<K> {
        let mut product = self.zero_like(other);
        for ((left, first), (right, second)) in
            self.terms().flat_map(|outer| other.terms().map(move |term| (outer, term)))
        {
            let monomial = combine(left, right, u32::add);
            assert!(
                monomial.iter().all(|&exponent| exponent as usize <= Limit::Exponent.maximum()),
                "an exponent is over the limit"
            );
            product.push(&monomial, first * second);
        }
        product.sorted(Order::Grevlex)
    }
}

impl<K: CdvrElement> Mul<K> for &Polynomial<K> {
    type Output = Polynomial<K>;

    fn mul(self, factor: K) -> Polynomial<K> {
        self.map(|&coefficient| coefficient * factor).sorted(Order::Grevlex)
    }
}

impl<K: CdvrElement> Neg for &Polynomial<K> {
    type Output = Polynomial<K>;

    fn neg(self) -> Polynomial<K> {
        self.map(|&coefficient| -coefficient).sorted(Order::Grevlex)
    }
}

owned_forms!(Polynomial);

macro_rules! with_constants {
    ($($operand:ty),*) => {$(
        impl<K: CdvrElement> Add<K> for $operand {
            type Output = Polynomial<K>;

            fn add(self, constant: K) -> Polynomial<K> {
                let mut sum = Polynomial::clone(&self);
                sum.push(&alloc::vec![0; self.variables()], constant);
                sum.sorted(Order::Grevlex)
            }
        }

        impl<K: CdvrElement> Sub<K> for $operand {
            type Output = Polynomial<K>;

            fn sub(self, constant: K) -> Polynomial<K> {
                self.add(-constant)
            }
        }
    )*};
}

with_constants!(Polynomial<K>, &Polynomial<K>);
