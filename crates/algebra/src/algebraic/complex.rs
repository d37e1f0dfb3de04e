//! Complex numbers in fixed point. They only tell roots apart and measure sizes.

use crate::integer::{bits, derivative};
use dashu_int::IBig;

/// Weierstrass's iteration converges linearly at first. It is given up after this many steps.
pub(super) const MOST_STEPS: usize = 300;

/// `(re + i·im) / 2^places`.
#[derive(Clone, Debug)]
pub(crate) struct Complex {
    pub re: IBig,
    pub im: IBig,
    places: usize,
}

impl Complex {
    pub fn zero(places: usize) -> Self {
        Self { re: IBig::ZERO, im: IBig::ZERO, places }
    }

    pub fn integer(value: &IBig, places: usize) -> Self {
        Self { re: value << places, ..Self::zero(places) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { re: &self.re + &other.re, im: &self.im + &other.im, ..*self }
    }

    fn minus(&self, other: &Self) -> Self {
        Self { re: &self.re - &other.re, im: &self.im - &other.im, ..*self }
    }

    pub fn times(&self, other: &Self) -> Self {
        let re = (&self.re * &other.re - &self.im * &other.im) >> self.places;
        Self { re, im: (&self.re * &other.im + &self.im * &other.re) >> self.places, ..*self }
    }

    pub fn over(&self, divisor: &IBig) -> Self {
        Self { re: &self.re / divisor, im: &self.im / divisor, ..*self }
    }

    pub fn quotient(&self, other: &Self) -> Option<Self> {
        let norm = Some(&other.re * &other.re + &other.im * &other.im).filter(|n| !n.is_zero())?;
        let re = ((&self.re * &other.re + &self.im * &other.im) << self.places) / &norm;
        let im = ((&self.im * &other.re - &self.re * &other.im) << self.places) / &norm;
        Some(Self { re, im, ..*self })
    }

    /// Whether a part is zero as far as can be told, which is to half the places.
    fn is_negligible(&self, part: &IBig) -> bool {
        bits(part) < self.places / 2
    }

    pub fn is_real(&self) -> bool {
        self.is_negligible(&self.im)
    }

    pub fn is_zero(&self) -> bool {
        self.is_real() && self.is_negligible(&self.re)
    }

    /// Both parts to half the places. The odd offset keeps simple numbers off the steps.
    pub fn rounded(&self) -> [IBig; 2] {
        let offset = (IBig::ONE << (self.places / 2)) * 500 / 1009;
        [&self.re, &self.im].map(|part| (part + &offset) >> (self.places / 2))
    }

    fn size(&self) -> usize {
        bits(&self.re).max(bits(&self.im))
    }

    pub fn to_f64(&self) -> [f64; 2] {
        [&self.re, &self.im].map(|part| {
            let dropped = bits(part).saturating_sub(64);
            let scale = (dropped as f64 - self.places as f64).exp2();
            if self.is_negligible(part) { 0.0 } else { (part >> dropped).to_f64().value() * scale }
        })
    }

    pub fn value_of(&self, a: &[IBig]) -> Self {
        let step = |sum: Self, c| sum.times(self).plus(&Self::integer(c, self.places));
        a.iter().rev().fold(Self::zero(self.places), step)
    }

    /// The simple root of `a` that this is close to, by Newton's method.
    pub fn polished(&self, a: &[IBig], places: usize) -> Self {
        let moved = |part: &IBig| (part << places) >> self.places;
        let mut root = Self { re: moved(&self.re), im: moved(&self.im), places };
        let slope = derivative(a);
        for _ in 0..(places / self.places).max(1).ilog2() + 3 {
            let Some(step) = root.value_of(a).quotient(&root.value_of(&slope)) else { break };
            root = root.minus(&step);
        }
        root
    }

    /// The roots of the squarefree monic polynomial with these lower coefficients, by
    /// Weierstrass's iteration.
    pub fn roots(lower: &[Self]) -> Option<Vec<Self>> {
        let (degree, places) = (lower.len(), lower.first()?.places);
        let reach = |(power, c): (usize, &Self)| {
            (c.size() as isize - places as isize).div_euclid((degree - power) as isize)
        };
        let radius = lower.iter().enumerate().map(reach).max()?.saturating_add_unsigned(places);
        let start = |index: usize| {
            // The offset keeps the start off every axis of symmetry.
            let angle = std::f64::consts::TAU * index as f64 / degree as f64 + 0.4;
            let part =
                |value: f64| (IBig::from((value * 1e6) as i64) << radius.max(0) as usize) >> 19;
            Self { re: part(angle.cos()), im: part(angle.sin()), places }
        };
        let mut roots: Vec<Self> = (0..degree).map(start).collect();
        let one = Self::integer(&IBig::ONE, places);
        for _ in 0..MOST_STEPS {
            let mut largest = 0;
            for index in 0..degree {
                let root = &roots[index];
                let value = lower.iter().rev().fold(one.clone(), |sum, c| sum.times(root).plus(c));
                let others = roots.iter().enumerate().filter(|(other, _)| *other != index);
                let product =
                    others.fold(one.clone(), |all, (_, other)| all.times(&root.minus(other)));
                let step = value.quotient(&product)?;
                largest = largest.max(step.size());
                roots[index] = root.minus(&step);
            }
            if largest < places / 3 {
                return Some(roots);
            }
        }
        None
    }
}
