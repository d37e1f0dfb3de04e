//! Real roots of polynomials with floating-point coefficients, lowest degree first.

/// The value and the derivative at `t`.
#[inline]
pub fn evaluate(polynomial: &[f64], t: f64) -> (f64, f64) {
    polynomial.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * t + c, slope * t + value))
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
    let Some((leading, rest)) = polynomial.split_last() else { return Vec::new() };
    let mut reach = 2.0;
    // No root lies where the leading term outweighs the others.
    while rest.iter().fold(0.0, |sum, c| (sum + c.abs()) / reach) >= leading.abs() && reach < 1e30 {
        reach *= 2.0;
    }
    roots_within(polynomial, reach)
}

/// The first point from `low` to `high` where the polynomial changes sign.
///
/// In Bernstein's basis most intervals show at once that they hold no root, or one.
pub fn first_root(polynomial: &[f64], low: f64, high: f64) -> Option<f64> {
    const HALVINGS: usize = 24;
    let length = polynomial.len();
    // A stack of the intervals that are left, the first on top.
    let mut stack = Vec::with_capacity(4 * length);
    stack.extend_from_slice(polynomial);
    for done in 0..length {
        for k in (done + 1..length).rev() {
            stack[k - 1] += low * stack[k];
        }
    }
    let mut factor = 1.0;
    for (k, c) in stack.iter_mut().enumerate().skip(1) {
        factor *= (high - low) * k as f64 / (length - k) as f64;
        *c *= factor;
    }
    for done in 1..length {
        for k in (done..length).rev() {
            stack[k] += stack[k - 1];
        }
    }
    let (mut start, mut ends, mut top) = (low, [high; HALVINGS + 1], 0);
    for _ in 0..16 * HALVINGS {
        let values = &stack[top * length..];
        let changes = (1..length).filter(|&k| (values[k - 1] < 0.0) != (values[k] < 0.0)).count();
        let is_last = ends[top] - start < 1e-6 * (high - low) || top == HALVINGS;
        if changes == 1 || (is_last && changes % 2 == 1) {
            return Some(root_between(polynomial, start, ends[top], values[0] < 0.0));
        }
        if changes == 0 || is_last {
            stack.truncate(top * length);
            (start, top) = (ends[top], top.checked_sub(1)?);
            continue;
        }
        // De Casteljau's halving leaves the second half in place.
        for done in 1..=length {
            stack.push(stack[top * length]);
            for k in top * length..(top + 1) * length - done {
                stack[k] = 0.5 * (stack[k] + stack[k + 1]);
            }
        }
        ends[top + 1] = 0.5 * (start + ends[top]);
        top += 1;
    }
    None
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
        let first = |low, high| first_root(&polynomial, low, high).map(|t| (t * 1e6).round() / 1e6);
        assert_eq!([first(-1.0, 9.0), first(0.50005, 1.0)], [Some(0.5), Some(0.5001)]);
        assert_eq!([first(0.6, 9.0), first(0.6, 6.0)], [Some(7.0), None]);
    }
}
