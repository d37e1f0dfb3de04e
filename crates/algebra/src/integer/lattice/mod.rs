//! The lattice reduction of Lenstra, Lenstra and Lovász.
//!
//! Floating point only chooses the steps. They are applied exactly, so the lattice never changes.

mod frame;
mod shortest;
mod window;

pub use shortest::shortest_vector;

use super::Matrix;
use dashu_int::{IBig, Sign, UBig, Word};
use frame::{Frame, Projection};

/// Asked now and then whether to give up.
pub type IsStopped<'a> = &'a dyn Fn() -> bool;

/// Rounds of size reduction in a row that may leave a vector as long as it was.
const MAX_IDLE_ROUNDS: usize = 3;

/// A basis of short vectors for the lattice that the rows span, unless it is stopped. Only the
/// first `measured` entries count for the length, and they must determine the others.
pub fn reduce_lattice(mut rows: Matrix, measured: usize, is_stopped: IsStopped) -> Option<Matrix> {
    let mut frame = Frame::default();
    while frame.len() < rows.len() {
        if is_stopped() {
            return None;
        }
        let next = frame.len();
        match size_reduce(&mut rows[..=next], measured, &frame) {
            None => drop(rows.remove(next)),
            Some(projection) if frame.is_in_order_with(&projection) => frame.push(projection),
            Some(projection) => {
                let steps = window::reduce(frame.window(&projection));
                let first = next + 1 - steps.len();
                let combined: Matrix =
                    steps.iter().map(|factors| combination(factors, &rows[first..])).collect();
                rows.splice(first..=next, combined);
                frame.truncate(first);
            }
        }
    }
    Some(rows)
}

/// Shortens the last row by the others. `None` if nothing is left of it.
fn size_reduce(rows: &mut [Vec<IBig>], measured: usize, frame: &Frame) -> Option<Projection> {
    let (last, earlier) = rows.split_last_mut()?;
    let (mut least, mut idle) = (usize::MAX, 0);
    loop {
        let projection = frame.project(&last[..measured])?;
        idle = if projection.exponent < least { 0 } else { idle + 1 };
        least = least.min(projection.exponent);
        let multiples = frame.nearest(&projection);
        if multiples.is_empty() || idle > MAX_IDLE_ROUNDS {
            return Some(projection);
        }
        for (index, factor, shift) in multiples {
            for (slot, c) in last.iter_mut().zip(&earlier[index]) {
                *slot -= (c * factor) << shift;
            }
        }
    }
}

/// `Σ factor·row`, for factors below 2⁵³. Each entry carries once, at the end.
fn combination(factors: &[f64], rows: &[Vec<IBig>]) -> Vec<IBig> {
    let terms: Vec<_> = factors.iter().map(|c| *c as i64).zip(rows).filter(|t| t.0 != 0).collect();
    let (mut sums, mut words) = (Vec::<i128>::new(), Vec::<Word>::new());
    let entry = |column: usize| {
        sums.clear();
        for (factor, row) in &terms {
            let (sign, digits) = row[column].as_sign_words();
            let factor = i128::from(if sign == Sign::Negative { -factor } else { *factor });
            sums.resize(sums.len().max(digits.len() + 3), 0);
            sums.iter_mut().zip(digits).for_each(|(sum, c)| *sum += factor * i128::from(*c));
        }
        let mut carry_with = |sign: i128| {
            words.clear();
            sums.iter().fold(0, |carry, sum| {
                let total = carry + sign * sum;
                words.push(total as Word);
                total >> Word::BITS
            })
        };
        let sign = if carry_with(1) < 0 { Sign::Negative } else { Sign::Positive };
        if sign == Sign::Negative {
            carry_with(-1);
        }
        IBig::from_parts(sign, UBig::from_words(&words))
    };
    (0..rows[0].len()).map(entry).collect()
}
