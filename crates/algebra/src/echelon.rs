//! Gaussian elimination, one row at a time.

use super::Field;

/// Pivots are applied in groups of this many, with one reduction for the group.
const GROUP: usize = 16;

/// A stored row starts at a multiple of this column, so that neighbouring pivots line up.
const ALIGNMENT: usize = 64;

struct Pivot<E> {
    column: usize,
    /// The row from `start` on.
    entries: Vec<E>,
    start: usize,
    negated_inverse: E,
    /// The largest column of this pivot and the earlier ones.
    reach: usize,
}

/// Independent rows, each of which is zero in the leading columns of the earlier ones.
pub struct Echelon<F: Field> {
    field: F,
    width: usize,
    pivots: Vec<Pivot<F::Element>>,
}

impl<F: Field> Echelon<F> {
    pub fn new(field: &F, width: usize) -> Self {
        Self { field: field.clone(), width, pivots: Vec::new() }
    }

    /// The span of `rows`.
    pub fn spanned(
        field: &F,
        width: usize,
        rows: impl IntoIterator<Item = Vec<F::Element>>,
    ) -> Self {
        let mut echelon = Self::new(field, width);
        echelon.extend(rows);
        echelon
    }

    /// Adds `rows` to the span.
    pub fn extend(&mut self, rows: impl IntoIterator<Item = Vec<F::Element>>) {
        for mut row in rows {
            if self.rank() == self.width {
                break;
            }
            self.insert(&mut row);
        }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Clears `row` in the columns of the pivots from the `first` on. Leading zeros cost no
    /// products, and a row that is shorter than the width has left some out.
    pub fn reduce(&self, row: &mut [F::Element], first: usize) {
        let (field, omitted) = (&self.field, self.width - row.len());
        let Some(lead) = self.leading_column(row) else { return };
        let mut next = first.max(self.pivots.partition_point(|pivot| pivot.reach < lead));
        while let Some(start) = self.pivots.get(next).map(|pivot| pivot.start) {
            let (mut terms, from) = ([(field.zero(), &[][..]); GROUP], start.max(omitted));
            let mut count = 0;
            while let Some(pivot) =
                self.pivots.get(next).filter(|pivot| pivot.start == start && count < GROUP)
            {
                next += 1;
                if pivot.column < lead {
                    continue;
                }
                let pending = field.combination_at(&terms[..count], pivot.column - from);
                let entry = field.add(row[pivot.column - omitted], pending);
                if !field.is_zero(entry) {
                    let factor = field.mul(entry, pivot.negated_inverse);
                    terms[count] = (factor, &pivot.entries[from - start..]);
                    count += 1;
                }
            }
            field.add_combination(&mut row[from - omitted..], &terms[..count]);
        }
    }

    /// The first column in which `row` is not zero.
    pub fn leading_column(&self, row: &[F::Element]) -> Option<usize> {
        Some(self.width - row.len() + row.iter().position(|a| !self.field.is_zero(*a))?)
    }

    /// Reduces `row`, and keeps what is left of it. Returns its leading column, unless it is zero.
    pub fn insert(&mut self, row: &mut [F::Element]) -> Option<usize> {
        self.reduce(row, 0);
        let column = self.leading_column(row)?;
        let (start, rest) = (column - column % ALIGNMENT, &row[row.len() + column - self.width..]);
        let negated_inverse = self.field.neg(self.field.inv(rest[0])?);
        let entries = [&[self.field.zero(); ALIGNMENT][..column - start], rest].concat();
        self.push(Pivot { column, entries, start, negated_inverse, reach: column });
        Some(column)
    }

    fn push(&mut self, pivot: Pivot<F::Element>) {
        let reach = self.pivots.last().map_or(0, |last| last.reach).max(pivot.column);
        self.pivots.push(Pivot { reach, ..pivot });
    }

    /// Takes over rows that are already reduced by these.
    pub fn append(&mut self, later: Self) {
        later.pivots.into_iter().for_each(|pivot| self.push(pivot));
    }

    /// A basis of the span.
    pub fn rows(&self) -> impl Iterator<Item = Vec<F::Element>> + '_ {
        let whole = |pivot: &Pivot<F::Element>| {
            [&vec![self.field.zero(); pivot.start], &pivot.entries[..]].concat()
        };
        self.pivots.iter().map(whole)
    }

    /// A basis of the vectors that are orthogonal to every row.
    pub fn kernel(&self) -> Vec<Vec<F::Element>> {
        let field = &self.field;
        let mut is_free = vec![true; self.width];
        self.pivots.iter().for_each(|pivot| is_free[pivot.column] = false);
        let solve = |free: usize| {
            let mut vector = vec![field.zero(); self.width];
            vector[free] = field.one();
            for pivot in self.pivots.iter().rev() {
                let sum = field.dot(&pivot.entries, &vector[pivot.start..]);
                vector[pivot.column] = field.mul(sum, pivot.negated_inverse);
            }
            vector
        };
        (0..self.width).filter(|column| is_free[*column]).map(solve).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PrimeField;
    use fastrand::Rng;

    #[test]
    fn the_kernel_is_orthogonal_to_rows_of_known_rank() {
        let rng = &mut Rng::with_seed(10);
        for (width, rank) in [(1, 0), (5, 5), (40, 33), (200, 150)] {
            let field = &PrimeField::draw(rng);
            // Staggered starts in shuffled order give pivots that do not ascend.
            let mut rows: Vec<Vec<u32>> = (0..rank)
                .map(|row| {
                    (0..width)
                        .map(|column| if column < row { 0 } else { field.random(rng) })
                        .collect()
                })
                .collect();
            rng.shuffle(&mut rows);
            rows.extend(
                rows.clone().windows(2).map(|pair| crate::poly::add(field, &pair[0], &pair[1])),
            );
            let echelon = Echelon::spanned(field, width, rows.clone());
            let kernel = echelon.kernel();
            assert_eq!((echelon.rank(), kernel.len()), (rank, width - rank));
            assert!(kernel.iter().all(|vector| rows.iter().all(|row| field.dot(row, vector) == 0)));
        }
    }

    #[test]
    fn a_row_may_leave_out_its_leading_zeros() {
        let rng = &mut Rng::with_seed(20);
        let (field, width) = (&PrimeField::draw(rng), 200);
        let (mut whole, mut short) = (Echelon::new(field, width), Echelon::new(field, width));
        for _ in 0..width + 50 {
            let zeros = rng.usize(..=width);
            let mut row: Vec<u32> = (0..width).map(|_| field.random(rng)).collect();
            row[..zeros].fill(0);
            let mut rest = row[rng.usize(..=zeros)..].to_vec();
            assert_eq!(short.insert(&mut rest), whole.insert(&mut row));
            assert!(row.ends_with(&rest));
        }
        assert!(short.rows().eq(whole.rows()));
    }
}
