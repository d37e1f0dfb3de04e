//! The shortest vector of a lattice, by Fincke and Pohst's enumeration.

use super::combination;
use super::frame::Frame;
use crate::integer::matrix::dot;
use dashu_int::IBig;

/// Floating point proposes every vector up to this times the first one's squared length.
const SLACK: f64 = 1.0001;

/// From a reduced basis. Ties are broken by the measured entries, so every basis gives the same vector.
pub fn shortest_vector(basis: &[Vec<IBig>], measured: usize) -> Option<Vec<IBig>> {
    let mut frame = Frame::default();
    for row in basis {
        frame.push(frame.project(&row[..measured])?);
    }
    let exponent = frame.0.first()?.exponent;
    let bound = SLACK * frame.0[0].height(exponent).powi(2);
    let count = frame.0.iter().rposition(|row| row.height(exponent).powi(2) <= bound)? + 1;
    let rows = frame.0[..count].iter().map(|row| row.rescaled(0, exponent)).collect();
    let mut search = Search { rows, factors: vec![0.0; count], found: Vec::new() };
    search.visit(count, bound);
    let vectors = search.found.iter().map(|factors| combination(factors, basis));
    let keyed = vectors.map(|vector| (-dot(&vector[..measured], &vector), vector));
    keyed.max().map(|(_, vector)| vector)
}

struct Search {
    rows: Vec<Vec<f64>>,
    factors: Vec<f64>,
    found: Vec<Vec<f64>>,
}

impl Search {
    /// Tries all values of the first `open` factors that add at most `room` to the squared length.
    fn visit(&mut self, open: usize, room: f64) {
        let Some(level) = open.checked_sub(1) else {
            self.found.extend(self.factors.iter().any(|c| *c != 0.0).then(|| self.factors.clone()));
            return;
        };
        let later = self.rows.iter().zip(&self.factors).skip(open);
        let offset: f64 = later.map(|(row, factor)| row[level] * factor).sum();
        let height = self.rows[level][level];
        let [low, high] = [-1.0, 1.0].map(|side| (side * room.max(0.0).sqrt() - offset) / height);
        for factor in low.ceil() as i64..=high.floor() as i64 {
            self.factors[level] = factor as f64;
            self.visit(level, room - (offset + factor as f64 * height).powi(2));
        }
    }
}
