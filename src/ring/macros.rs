//! The operator forms that follow from the ones on values.

/// From `Add`, `Sub`, `Mul` and `Neg` on values: the same on references, the assignments, `Sum`,
/// `Product` and `MulAdd`. The type must have `ZERO` and `ONE` in scope.
macro_rules! derived_operators {
    ([$($generics:tt)*] $type:ty) => {
        $crate::ring::macros::derived_operators!([$($generics)*] $type, one: Self::ONE);
    };
    ([$($generics:tt)*] $type:ty, one: $one:expr) => {
        $crate::ring::macros::binary_forms!([$($generics)*] $type, Add add AddAssign add_assign);
        $crate::ring::macros::binary_forms!([$($generics)*] $type, Sub sub SubAssign sub_assign);
        $crate::ring::macros::binary_forms!([$($generics)*] $type, Mul mul MulAssign mul_assign);
        $crate::ring::macros::fold_forms!([$($generics)*] $type, Sum sum Self::ZERO, +);
        $crate::ring::macros::fold_forms!([$($generics)*] $type, Product product $one, *);

        impl<$($generics)*> core::ops::Neg for &$type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                -*self
            }
        }

        impl<$($generics)*> num_traits::MulAdd for $type {
            type Output = Self;

            #[inline]
            fn mul_add(self, factor: Self, addend: Self) -> Self {
                self * factor + addend
            }
        }

        impl<$($generics)*> num_traits::Zero for $type {
            #[inline]
            fn zero() -> Self {
                Self::ZERO
            }

            #[inline]
            fn is_zero(&self) -> bool {
                *self == Self::ZERO
            }
        }

        impl<$($generics)*> num_traits::One for $type {
            #[inline]
            fn one() -> Self {
                $one
            }
        }

        impl<$($generics)*> Default for $type {
            fn default() -> Self {
                Self::ZERO
            }
        }
    };
}

macro_rules! binary_forms {
    ([$($generics:tt)*] $type:ty, $trait:ident $method:ident $assign_trait:ident $assign:ident) => {
        $crate::ring::macros::binary_forms!(@borrowed [$($generics)*] $type, $trait $method, $type, &$type);
        $crate::ring::macros::binary_forms!(@borrowed [$($generics)*] $type, $trait $method, &$type, $type);
        $crate::ring::macros::binary_forms!(@borrowed [$($generics)*] $type, $trait $method, &$type, &$type);
        $crate::ring::macros::binary_forms!(@assign [$($generics)*] $type, $trait $method $assign_trait $assign, $type);
        $crate::ring::macros::binary_forms!(@assign [$($generics)*] $type, $trait $method $assign_trait $assign, &$type);
    };
    (@borrowed [$($generics:tt)*] $type:ty, $trait:ident $method:ident, $left:ty, $right:ty) => {
        impl<$($generics)*> core::ops::$trait<$right> for $left {
            type Output = $type;

            #[inline]
            fn $method(self, other: $right) -> $type {
                let value = |operand: &$type| *operand;
                core::ops::$trait::$method(value(&self), value(&other))
            }
        }
    };
    (@assign [$($generics:tt)*] $type:ty, $trait:ident $method:ident $assign_trait:ident $assign:ident, $right:ty) => {
        impl<$($generics)*> core::ops::$assign_trait<$right> for $type {
            #[inline]
            fn $assign(&mut self, other: $right) {
                *self = core::ops::$trait::$method(*self, other);
            }
        }
    };
}

macro_rules! fold_forms {
    ([$($generics:tt)*] $type:ty, $trait:ident $method:ident $start:expr, $operator:tt) => {
        impl<$($generics)*> core::iter::$trait for $type {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold($start, |total, item| total $operator item)
            }
        }

        impl<'a, $($generics)*> core::iter::$trait<&'a $type> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.copied().$method()
            }
        }
    };
}

/// `Clone`, `Copy` and `Eq` on the given fields, without bounds on marker parameters.
macro_rules! plain_value {
    ([$($generics:tt)*] $type:ty: $($field:tt),*) => {
        impl<$($generics)*> Clone for $type {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($generics)*> Copy for $type {}

        impl<$($generics)*> PartialEq for $type {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $(self.$field == other.$field)&&*
            }
        }

        impl<$($generics)*> Eq for $type {}

        impl<$($generics)*> core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}

/// `Add`, `Sub`, `Mul` and `Neg` from three expressions. The type must have `ZERO` in scope.
macro_rules! ring_operators {
    ([$($generics:tt)*] $type:ty, |$left:ident, $right:ident| add: $add:expr, sub: $sub:expr, mul: $mul:expr $(,)?) => {
        $crate::ring::macros::ring_operators!(@one [$($generics)*] $type, Add add, $left, $right, $add);
        $crate::ring::macros::ring_operators!(@one [$($generics)*] $type, Sub sub, $left, $right, $sub);
        $crate::ring::macros::ring_operators!(@one [$($generics)*] $type, Mul mul, $left, $right, $mul);

        impl<$($generics)*> core::ops::Neg for $type {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                Self::ZERO - self
            }
        }
    };
    (@one [$($generics:tt)*] $type:ty, $trait:ident $method:ident, $left:ident, $right:ident, $body:expr) => {
        impl<$($generics)*> core::ops::$trait for $type {
            type Output = Self;

            #[inline]
            fn $method(self, $right: Self) -> Self {
                let $left = self;
                $body
            }
        }
    };
}

/// For a container of balls, from `+`, `-`, `*`, negation and the product by a scalar on references: the
/// same on values, the assignments, and a scalar on the left.
#[cfg(feature = "alloc")]
macro_rules! owned_forms {
    ($type:ident) => {
        owned_forms!(@binary $type, Add add AddAssign add_assign);
        owned_forms!(@binary $type, Sub sub SubAssign sub_assign);
        owned_forms!(@binary $type, Mul mul MulAssign mul_assign);
        owned_forms!(@one [K: CdvrElement] $type<K>, K, $type<K>, Mul mul, |left, right| &left * right);
        owned_forms!(@one [R: TruncatedRing] Ball<R>, $type<Ball<R>>, $type<Ball<R>>, Mul mul, |left, right| right * left);
        owned_forms!(@one [R: TruncatedRing] Ball<R>, &$type<Ball<R>>, $type<Ball<R>>, Mul mul, |left, right| right * left);

        impl<K: CdvrElement> MulAssign<K> for $type<K> {
            fn mul_assign(&mut self, factor: K) {
                *self = &*self * factor;
            }
        }

        impl<K: CdvrElement> Neg for $type<K> {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }
    };
    (@binary $type:ident, $trait:ident $method:ident $assign_trait:ident $assign:ident) => {
        owned_forms!(@one [K: CdvrElement] $type<K>, $type<K>, $type<K>, $trait $method, |left, right| (&left).$method(&right));
        owned_forms!(@one [K: CdvrElement] $type<K>, &$type<K>, $type<K>, $trait $method, |left, right| (&left).$method(right));
        owned_forms!(@one [K: CdvrElement] &$type<K>, $type<K>, $type<K>, $trait $method, |left, right| left.$method(&right));

        impl<K: CdvrElement> $assign_trait<&$type<K>> for $type<K> {
            fn $assign(&mut self, other: &Self) {
                *self = (&*self).$method(other);
            }
        }

        impl<K: CdvrElement> $assign_trait for $type<K> {
            fn $assign(&mut self, other: Self) {
                self.$assign(&other);
            }
        }
    };
    (@one [$($generics:tt)*] $left:ty, $right:ty, $output:ty, $trait:ident $method:ident, |$first:ident, $second:ident| $body:expr) => {
        impl<$($generics)*> $trait<$right> for $left {
            type Output = $output;

            fn $method(self, $second: $right) -> $output {
                let $first = self;
                $body
            }
        }
    };
}

#[cfg(feature = "alloc")]
pub(crate) use owned_forms;
pub(crate) use {binary_forms, derived_operators, fold_forms, plain_value, ring_operators};
