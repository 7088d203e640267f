//! `+`, `&`, `*`, `==` and `<=` on lattices.

use std::cmp::Ordering;
use std::ops;

use dashu_ratio::RBig;

use super::Lattice;
use super::ambient::Ambient;
use crate::field::Element;

/// An operator with each operand by value or by reference.
macro_rules! operator {
    ($name:ident $function:ident $method:ident) => {
        operator!($name $function $method: Lattice<A>, Lattice<A>);
        operator!($name $function $method: Lattice<A>, &Lattice<A>);
        operator!($name $function $method: &Lattice<A>, Lattice<A>);
        operator!($name $function $method: &Lattice<A>, &Lattice<A>);
    };
    ($name:ident $function:ident $method:ident: $left:ty, $right:ty) => {
        #[doc = concat!("Panics where [`Lattice::", stringify!($method), "`] returns an error.")]
        impl<A: Ambient> ops::$name<$right> for $left {
            type Output = Lattice<A>;

            #[track_caller]
            fn $function(self, other: $right) -> Lattice<A> {
                match self.$method(&other) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
}

operator!(Add add sum);
operator!(BitAnd bitand intersection);

/// A product with a lattice on the right.
macro_rules! product {
    ($method:ident $scalar:ident [$($generics:tt)*] $lattice:ty) => {
        product!(@one $method [$($generics)*] $lattice: $scalar, $lattice);
        product!(@one $method [$($generics)*] $lattice: $scalar, &$lattice);
        product!(@one $method [$($generics)*] $lattice: &$scalar, $lattice);
        product!(@one $method [$($generics)*] $lattice: &$scalar, &$lattice);
    };
    (@one $method:ident [$($generics:tt)*] $lattice:ty: $left:ty, $right:ty) => {
        #[doc = concat!("Panics where [`Lattice::", stringify!($method), "`] returns an error.")]
        impl<$($generics)*> ops::Mul<$right> for $left {
            type Output = $lattice;

            #[track_caller]
            fn mul(self, lattice: $right) -> $lattice {
                match lattice.$method(&self) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
}

product!(scaled RBig [A: Ambient] Lattice<A>);
product!(times Element [] Lattice);

/// Whether the two are known to be equal. It is false where [`Lattice::equals`] returns an error.
impl<A: Ambient> PartialEq for Lattice<A> {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other) == Ok(true)
    }
}

/// Inclusion. Where [`Lattice::includes`] returns an error, the two are not ordered.
impl<A: Ambient> PartialOrd for Lattice<A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (other.includes(self).ok()?, self.includes(other).ok()?) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}
