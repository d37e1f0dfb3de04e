//! Several numbers that go through the same arithmetic. Horner's rule on one number mostly waits for
//! its last step, so eight take little longer.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

pub const LANES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Lanes(pub [f64; LANES]);

/// What a polynomial can be evaluated at: one number, or lanes of them.
pub trait Argument: Copy + From<f64> + Add<Output = Self> + Mul<Output = Self> {}
impl Argument for f64 {}
impl Argument for Lanes {}

impl Lanes {
    #[inline]
    pub fn from_fn(lane: impl FnMut(usize) -> f64) -> Self {
        Self(from_fn(lane))
    }

    /// A bit for each lane that passes the test.
    #[inline]
    pub fn mask(self, test: impl Fn(f64) -> bool) -> u8 {
        (0..LANES).fold(0, |mask, lane| mask | u8::from(test(self.0[lane])) << lane)
    }
}

impl From<f64> for Lanes {
    #[inline]
    fn from(value: f64) -> Self {
        Self([value; LANES])
    }
}

macro_rules! lane_by_lane {
    ($($trait:ident $method:ident),*) => {$(
        impl<T: Into<Self>> $trait<T> for Lanes {
            type Output = Self;

            #[inline]
            fn $method(mut self, other: T) -> Self {
                let other = other.into();
                for lane in 0..LANES {
                    self.0[lane] = self.0[lane].$method(other.0[lane]);
                }
                self
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul, Div div);
