//! Where neighbouring rays first meet a surface. Each lane holds the polynomial along one ray.

use crate::lanes::{LANES, Lanes};
use crate::roots::{evaluate, root_bound};
use chisini_algebra::with_wide_registers;

/// Two roots within one of the shortest intervals are taken for none.
const HALVINGS: usize = 20;
/// The most intervals that are looked at, should rounding leave no sign to be trusted.
const MAX_INTERVALS: usize = 16 * HALVINGS * LANES;

/// An interval with one change of sign for each lane, or ends that are not numbers.
struct Brackets {
    low: Lanes,
    high: Lanes,
    /// The sign of the polynomial at `low`.
    sign: Lanes,
}

/// In each lane, the first point from `low` to `high` where the polynomial changes sign. It is not
/// a number if there is none, or if the ends are not numbers.
pub fn first_roots(polynomial: &[Lanes], low: Lanes, high: Lanes) -> Lanes {
    with_wide_registers(
        #[inline(always)]
        || isolate(polynomial, low, high).refine(polynomial),
    )
}

/// The same on the whole line. The leading coefficients are equal, and not zero.
pub fn least_roots(polynomial: &[Lanes]) -> Lanes {
    let largest = |c: &Lanes| c.0.iter().fold(0.0, |largest, c| c.abs().max(largest));
    let reach = root_bound(&polynomial.iter().map(largest).collect::<Vec<_>>(), 1.0 / 1024.0);
    first_roots(polynomial, (-reach).into(), reach.into())
}

/// In Bernstein's basis most intervals show at once that they hold no root, or one.
#[inline(always)]
fn isolate(polynomial: &[Lanes], low: Lanes, high: Lanes) -> Brackets {
    let (length, none) = (polynomial.len(), Lanes::from(f64::NAN));
    let mut found = Brackets { low: none, high: none, sign: none };
    let mut seeking = (high - low).mask(|width| width > 0.0);
    // The intervals that are left, the first on top, and their ends as shares of the whole.
    let mut stack = bernstein_halves(polynomial, (low + high) * 0.5, (high - low) * 0.5);
    let (mut start, mut ends, mut top) = (0.0, [1.0; HALVINGS + 1], 1);
    ends[top] = 0.5;
    for _ in 0..MAX_INTERVALS {
        let values = &stack[top * length..];
        let changes = sign_changes(values);
        let is_divisible = ends[top] - start > 0.5f64.powi(HALVINGS as i32);
        if is_divisible && changes.mask(|count| count > 1.0) & seeking != 0 {
            halve(&mut stack, length);
            ends[top + 1] = 0.5 * (start + ends[top]);
            top += 1;
            continue;
        }
        let is_negative = |k: usize| values[k].mask(|c| c < 0.0);
        let odd = is_negative(0) ^ is_negative(length - 1);
        for lane in (0..LANES).filter(|lane| (odd & seeking) >> lane & 1 == 1) {
            let at = |share: f64| low.0[lane] + share * (high.0[lane] - low.0[lane]);
            (found.low.0[lane], found.high.0[lane]) = (at(start), at(ends[top]));
            found.sign.0[lane] = if values[0].0[lane] < 0.0 { -1.0 } else { 1.0 };
        }
        seeking &= !odd;
        if seeking == 0 || top == 0 {
            break;
        }
        stack.truncate(top * length);
        (start, top) = (ends[top], top - 1);
    }
    found
}

/// The coefficients on the second half of an interval, and then those on the first. Expanding about
/// the middle keeps the digits of roots that are much nearer to it than the ends are.
#[inline(always)]
fn bernstein_halves(polynomial: &[Lanes], middle: Lanes, radius: Lanes) -> Vec<Lanes> {
    let length = polynomial.len();
    let mut halves = Vec::with_capacity(6 * length);
    halves.extend_from_slice(polynomial);
    for done in 0..length {
        for k in (done + 1..length).rev() {
            halves[k - 1] = halves[k - 1] + middle * halves[k];
        }
    }
    let mut factor = Lanes::from(1.0);
    halves.push(halves[0]);
    for k in 1..length {
        factor = factor * radius * (k as f64 / (length - k) as f64);
        halves[k] = halves[k] * factor;
        halves.push(halves[k] * if k % 2 == 0 { 1.0 } else { -1.0 });
    }
    for half in halves.chunks_mut(length) {
        for done in 1..length {
            for k in (done..length).rev() {
                half[k] = half[k] + half[k - 1];
            }
        }
    }
    halves[length..].reverse();
    halves
}

#[inline(always)]
fn sign_changes(values: &[Lanes]) -> Lanes {
    values.windows(2).fold(0.0.into(), |count, pair| {
        let differs = |lane: usize| (pair[0].0[lane] < 0.0) != (pair[1].0[lane] < 0.0);
        count + Lanes::from_fn(|lane| if differs(lane) { 1.0 } else { 0.0 })
    })
}

/// De Casteljau's halving of the top interval leaves its second half in place.
#[inline(always)]
fn halve(stack: &mut Vec<Lanes>, length: usize) {
    let first = stack.len() - length;
    for done in 1..=length {
        stack.push(stack[first]);
        for k in first..first + length - done {
            stack[k] = (stack[k] + stack[k + 1]) * 0.5;
        }
    }
}

impl Brackets {
    /// Newton's method, falling back on bisection.
    #[inline(always)]
    fn refine(self, polynomial: &[Lanes]) -> Lanes {
        let Self { mut low, mut high, sign } = self;
        let (mut t, tolerance) = ((low + high) * 0.5, (high - low) * 1e-6);
        for _ in 0..80 {
            let (value, slope) = evaluate(polynomial, t);
            let (side, newton) = (value * sign, t - value / slope);
            low = Lanes::from_fn(|k| if side.0[k] > 0.0 { t.0[k] } else { low.0[k] });
            high = Lanes::from_fn(|k| if side.0[k] > 0.0 { high.0[k] } else { t.0[k] });
            let (inside, middle) = ((newton - low) * (high - newton), (low + high) * 0.5);
            let next =
                Lanes::from_fn(|k| if inside.0[k] >= 0.0 { newton.0[k] } else { middle.0[k] });
            let step = next - std::mem::replace(&mut t, next);
            if (step * step - tolerance * tolerance).mask(|excess| excess > 0.0) == 0 {
                break;
            }
        }
        t
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `t² + 1` times the factors with these roots.
    fn with_roots(roots: &[f64]) -> Vec<Lanes> {
        let mut polynomial = vec![1.0, 0.0, 1.0];
        for root in roots {
            polynomial.insert(0, 0.0);
            (1..polynomial.len()).for_each(|k| polynomial[k - 1] -= root * polynomial[k]);
        }
        polynomial.into_iter().map(Lanes::from).collect()
    }

    fn to_six_places(roots: Lanes) -> [Option<f64>; LANES] {
        roots.0.map(|t| (!t.is_nan()).then(|| (t * 1e6).round() / 1e6))
    }

    #[test]
    fn each_lane_finds_the_first_root_in_its_own_interval() {
        let low = Lanes([-1.0, 0.50005, 0.6, 0.6, -400.0, f64::NAN, 8.0, 6.0]);
        let high = Lanes([9.0, 1.0, 9.0, 6.0, 9.0, f64::NAN, 0.0, 8.0]);
        let found = first_roots(&with_roots(&[-300.0, 0.5, 0.5001, 7.0]), low, high);
        let expected =
            [Some(0.5), Some(0.5001), Some(7.0), None, Some(-300.0), None, None, Some(7.0)];
        assert_eq!(to_six_places(found), expected);
    }

    #[test]
    fn wide_registers_change_no_bit() {
        let polynomial = with_roots(&[-2.5, 0.1, 0.3, 0.30001, 4.0]);
        let (low, high) = (Lanes::from_fn(|lane| 0.6 * lane as f64 - 3.0), Lanes::from(5.0));
        let plain = isolate(&polynomial, low, high).refine(&polynomial);
        assert_eq!(first_roots(&polynomial, low, high).0, plain.0);
    }

    #[test]
    fn small_real_roots_are_found_beside_large_complex_ones() {
        let roots: Vec<f64> = (-4..6).map(|k| 1e-3 * f64::from(k) - 5e-4).collect();
        assert_eq!(to_six_places(least_roots(&with_roots(&roots))), [Some(-0.0045); LANES]);
        assert_eq!(to_six_places(least_roots(&with_roots(&[]))), [None; LANES]);
    }
}
