//! The operators on elements. Each panics where the method of its name returns an error.

use std::ops;

use crate::error::Result;
use crate::field::Element;

#[track_caller]
fn unwrapped(result: Result<Element>) -> Element {
    match result {
        Ok(element) => element,
        Err(error) => panic!("{error}"),
    }
}

macro_rules! operators {
    ($($name:ident $method:ident,)*) => {$(
        operators!(@one $name $method, Element, Element);
        operators!(@one $name $method, Element, &Element);
        operators!(@one $name $method, &Element, Element);
        operators!(@one $name $method, &Element, &Element);
    )*};
    (@one $name:ident $method:ident, $left:ty, $right:ty) => {
        impl ops::$name<$right> for $left {
            type Output = Element;

            #[track_caller]
            fn $method(self, other: $right) -> Element {
                unwrapped(Element::$method(&self, &other))
            }
        }
    };
}

operators! {
    Add add,
    Sub sub,
    Mul mul,
    Div div,
}

impl ops::Neg for &Element {
    type Output = Element;

    #[track_caller]
    fn neg(self) -> Element {
        unwrapped(Element::neg(self))
    }
}

impl ops::Neg for Element {
    type Output = Self;

    #[track_caller]
    fn neg(self) -> Self {
        -&self
    }
}
