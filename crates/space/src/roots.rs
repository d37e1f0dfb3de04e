//! Real roots of polynomials with floating-point coefficients, lowest degree first.

use crate::lanes::Argument;

/// The value and the derivative at `t`.
#[inline]
pub fn evaluate<T: Argument>(polynomial: &[impl Copy + Into<T>], t: T) -> (T, T) {
    let step = |(value, slope): (T, T), c: T| (value * t + c, slope * t + value);
    polynomial.iter().rev().map(|&c| c.into()).fold((0.0.into(), 0.0.into()), step)
}

pub fn derivative(polynomial: &[f64]) -> Vec<f64> {
    polynomial.iter().enumerate().skip(1).map(|(k, c)| k as f64 * c).collect()
}

/// The points of `[-reach, reach]` where the polynomial changes sign, in ascending order.
pub fn roots_within(polynomial: &[f64], reach: f64) -> Vec<f64> {
    let Some((constant, rest)) = polynomial.split_first() else { return Vec::new() };
    let variation = rest.iter().rev().fold(0.0, |sum, c| (sum + c.abs()) * reach);
    if constant.abs() >= variation {
        return Vec::new();
    }
    // The polynomial is monotone between the roots of its derivative.
    let mut ends = roots_within(&derivative(polynomial), reach);
    ends.push(reach);
    let (mut low, mut low_value) = (-reach, evaluate(polynomial, -reach).0);
    ends.retain_mut(|end| {
        let (high, high_value) = (*end, evaluate(polynomial, *end).0);
        let changes_sign = (low_value < 0.0) != (high_value < 0.0);
        if changes_sign {
            *end = root_between(polynomial, low, high, low_value < 0.0);
        }
        (low, low_value) = (high, high_value);
        changes_sign
    });
    ends
}

/// Every point where the polynomial changes sign. Its leading coefficient is not zero.
pub fn real_roots(polynomial: &[f64]) -> Vec<f64> {
    roots_within(polynomial, root_bound(polynomial, 2.0))
}

/// Doubles `reach` until no root is that large.
pub(super) fn root_bound(polynomial: &[f64], mut reach: f64) -> f64 {
    let Some((leading, rest)) = polynomial.split_last() else { return reach };
    // No root lies where the leading term outweighs the others.
    let others = |shrink: f64| rest.iter().fold(0.0, |sum, c| (sum + c.abs()) * shrink);
    while others(1.0 / reach) >= leading.abs() && reach < 1e30 {
        reach *= 2.0;
    }
    reach
}

/// Newton's method, falling back on bisection, for a polynomial with one root in the interval.
pub fn root_between(polynomial: &[f64], mut low: f64, mut high: f64, rising: bool) -> f64 {
    let tolerance = 1e-10 * (high - low);
    let mut t = 0.5 * (low + high);
    for _ in 0..80 {
        let (value, slope) = evaluate(polynomial, t);
        *(if (value < 0.0) == rising { &mut low } else { &mut high }) = t;
        let newton = t - value / slope;
        if (newton - t).abs() <= tolerance {
            return newton.max(low).min(high);
        }
        t = if (low..=high).contains(&newton) { newton } else { 0.5 * (low + high) };
    }
    t
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_and_distant_roots_are_all_found() {
        let expected = [-300.0, 0.5, 0.5001, 7.0];
        let mut polynomial = vec![1.0, 0.0, 1.0];
        for root in expected {
            polynomial.insert(0, 0.0);
            (1..polynomial.len()).for_each(|k| polynomial[k - 1] -= root * polynomial[k]);
        }
        let found = real_roots(&polynomial);
        assert_eq!(found.len(), 4);
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
    }
}
