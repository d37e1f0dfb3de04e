//! Finds the subsets whose sums are integers, by lattice reduction (van Hoeij).

/// The weight of membership against the rounding errors of the sums.
const WEIGHT: i64 = 8;

/// A lattice that holds the indicator vector of every subset that met all constraints so far.
pub struct Knapsack {
    items: usize,
    basis: Vec<Vec<i64>>,
}

impl Knapsack {
    /// The bits of a refinement: few enough for floating point to follow the reduction.
    pub const BITS: usize = 20;

    pub fn new(items: usize) -> Self {
        let unit = |row| (0..items).map(|column| if row == column { WEIGHT } else { 0 }).collect();
        Self { items, basis: (0..items).map(unit).collect() }
    }

    /// Asks that the sum of some numbers over the subset be an integer. [`refine`](Self::refine) gives their digits.
    pub fn add_constraint(&mut self) {
        let width = self.basis.first().map_or(self.items, Vec::len);
        self.basis.iter_mut().for_each(|vector| vector.push(0));
        self.basis.insert(0, [vec![0; width], vec![1]].concat());
    }

    /// Takes the next [`BITS`](Self::BITS) binary places of each number of the latest constraint.
    /// So far, a subset's sum must be off by at most one in the last place.
    pub fn refine(&mut self, digits: &[i64]) {
        let width = self.basis.first().map_or(self.items, Vec::len);
        for vector in &mut self.basis {
            let sum: i64 =
                vector.iter().zip(digits).map(|(count, digit)| count / WEIGHT * digit).sum();
            vector[width - 1] = (vector[width - 1] << Self::BITS) + sum;
        }
        reduce(&mut self.basis);

        // A vector shorter than the last orthogonal length lies in the span of the others.
        let (items, constraints) = (self.items as f64, (width - self.items) as f64);
        let longest = items * (WEIGHT * WEIGHT) as f64 + constraints * (items + 1.0).powi(2);
        let lengths = orthogonalise(&self.basis).1;
        self.basis.truncate(
            lengths.iter().rposition(|length| *length < 2.0 * longest).map_or(0, |last| last + 1),
        );
    }

    /// The classes of items that no vector tells apart, once they are no more than the dimension.
    pub fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for item in 0..self.items {
            match classes
                .iter_mut()
                .find(|class| self.basis.iter().all(|vector| vector[class[0]] == vector[item]))
            {
                Some(class) => class.push(item),
                None => classes.push(vec![item]),
            }
        }
        (classes.len() <= self.basis.len()).then_some(classes)
    }
}

/// The Gram–Schmidt coefficients and squared lengths.
fn orthogonalise(basis: &[Vec<i64>]) -> (Vec<Vec<f64>>, Vec<f64>) {
    let dot = |a: &[f64], b: &[f64]| -> f64 { a.iter().zip(b).map(|(a, b)| a * b).sum() };
    let (mut orthogonal, mut mu, mut lengths) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
    for vector in basis {
        let mut rest: Vec<f64> = vector.iter().map(|entry| *entry as f64).collect();
        let mut row = vec![0.0; basis.len()];
        for (index, earlier) in orthogonal.iter().enumerate() {
            row[index] = dot(&rest, earlier) / lengths[index];
            rest.iter_mut().zip(earlier).for_each(|(slot, entry)| *slot -= row[index] * entry);
        }
        lengths.push(dot(&rest, &rest));
        orthogonal.push(rest);
        mu.push(row);
    }
    (mu, lengths)
}

/// The reduction of Lenstra, Lenstra and Lovász. Rounding errors can only weaken it: the steps are exact.
fn reduce(basis: &mut [Vec<i64>]) {
    let (mut mu, mut lengths) = orthogonalise(basis);
    let mut k = 1;
    while k < basis.len() {
        for j in (0..k).rev() {
            let multiple = mu[k][j].round();
            if multiple != 0.0 {
                let (earlier, later) = basis.split_at_mut(k);
                later[0]
                    .iter_mut()
                    .zip(&earlier[j])
                    .for_each(|(slot, entry)| *slot -= multiple as i64 * entry);
                (0..j).for_each(|i| mu[k][i] -= multiple * mu[j][i]);
                mu[k][j] -= multiple;
            }
        }
        let old = mu[k][k - 1];
        let length = lengths[k] + old * old * lengths[k - 1];
        if length < 0.9 * lengths[k - 1] {
            let new = old * lengths[k - 1] / length;
            (lengths[k - 1], lengths[k]) = (length, lengths[k] * lengths[k - 1] / length);
            basis.swap(k - 1, k);
            mu.swap(k - 1, k);
            mu[k][k - 1] = new;
            for row in &mut mu[k + 1..] {
                let next = row[k - 1] - old * row[k];
                (row[k - 1], row[k]) = (row[k] + new * next, next);
            }
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
}
