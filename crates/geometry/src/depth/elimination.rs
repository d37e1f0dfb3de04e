//! The linear relations among the conditions on forms of a given degree.
//!
//! This is Gaussian elimination on the vectors of the monomials, degree by degree, except that the
//! row of `x·G` is `x` times the *reduced* row of `G`. That row starts with as many zeros, so it
//! meets only the latest pivots: `O(nδ²)` operations in place of `O(δ³)`.

use super::conditions::{Conditions, Segment};
use crate::types::{Control, Error};
use chisini_algebra::{Echelon, Field};

/// A segment this many times longer than the degree is left unreduced, and its modulus becomes a
/// row. Reducing would destroy the leading zeros; a short segment has few to lose.
const UNREDUCED_CUTOFF: usize = 3;

/// Rows that become pivots in one step, while other threads update the remaining rows.
const BLOCK: usize = 24;

/// Waiting rows per task.
const CHUNK: usize = 2;

/// Finding the multiple of a pivot takes as long as subtracting this many of its entries.
const PIVOT_COST: usize = 100;

/// The segments as laid out here, each with its start and its width.
struct Layout<'a, F: Field> {
    field: &'a F,
    places: Vec<(&'a Segment<F::Element>, usize, usize)>,
    width: usize,
}

impl<'a, F: Field> Layout<'a, F> {
    fn new(field: &'a F, conditions: &'a Conditions<F::Element>, degree: usize) -> Self {
        let (mut places, mut start) = (Vec::new(), 0);
        for segment in &conditions.segments {
            let width = segment.size()
                + if segment.size() >= UNREDUCED_CUTOFF * (degree + 4) { degree } else { 0 };
            places.push((segment, start, width));
            start += width;
        }
        Self { field, places, width: start }
    }

    fn widen(&self, vector: &[F::Element]) -> Vec<F::Element> {
        let mut row = vec![self.field.zero(); self.width];
        for (segment, start, _) in &self.places {
            row[*start..start + segment.size()].copy_from_slice(segment.of(vector));
        }
        row
    }

    fn narrow(&self, row: &[F::Element]) -> Vec<F::Element> {
        self.places
            .iter()
            .flat_map(|(segment, start, _)| &row[*start..start + segment.size()])
            .copied()
            .collect()
    }

    fn moduli(&self) -> impl Iterator<Item = Vec<F::Element>> {
        self.places.iter().filter(|(segment, _, width)| *width > segment.size()).map(
            |(segment, start, _)| {
                let mut row = vec![self.field.zero(); self.width];
                row[*start..=start + segment.size()].copy_from_slice(&segment.modulus);
                row
            },
        )
    }

    /// Turns the row of a form into that of its product with `x`.
    fn multiply_by_x(&self, row: &mut Row<F::Element>) {
        let field = self.field;
        // From the last segment down, since a chained one takes the old values of its neighbour.
        for &(segment, start, width) in self.places.iter().rev() {
            let (before, own) = row.entries[..start + width].split_at_mut(start);
            let zeros = row.zeros.saturating_sub(start);
            if zeros >= width {
                break;
            }
            // Only a reduced segment ever overflows.
            let overflow = field.neg(own[width - 1]);
            own.copy_within(zeros..width - 1, zeros + 1);
            own[zeros] = field.zero();
            if !field.is_zero(overflow) {
                field.add_combination(own, &[(overflow, &segment.modulus)]);
                row.zeros = row.zeros.min(start);
            }
            if segment.is_chained && row.zeros < start {
                field.add_combination(own, &[(field.one(), &before[start - width..])]);
            }
        }
        row.level += 1;
        row.seen = 0;
    }
}

/// The row of a form of degree `level`, reduced by the first `seen` pivots.
#[derive(Default)]
struct Row<E> {
    level: usize,
    seen: usize,
    entries: Vec<E>,
    /// It starts with at least this many zeros.
    zeros: usize,
}

/// A basis of the functionals on the conditions' vectors that kill every form of this degree.
pub(crate) fn relations<F: Field>(
    field: &F,
    conditions: &Conditions<F::Element>,
    degree: usize,
    control: &Control,
) -> Result<Vec<Vec<F::Element>>, Error> {
    let layout = Layout::new(field, conditions, degree);
    let row = |level, entries| Row { level, entries, ..Row::default() };
    let powers = conditions.images[..=degree]
        .iter()
        .enumerate()
        .map(|(j, image)| row(j, layout.widen(image)));
    let mut waiting: Vec<Row<_>> =
        layout.moduli().map(|entries| row(1, entries)).chain(powers).collect();
    let mut echelon = Echelon::new(field, layout.width);
    while !waiting.is_empty() {
        waiting.sort_by_key(|row| row.level);
        let level = waiting[0].level;
        let size = waiting.partition_point(|row| row.level == level);
        let mut block: Vec<Row<_>> = waiting.drain(..size.div_ceil(size.div_ceil(BLOCK))).collect();

        let work = |row: &Row<_>| {
            let pivots = echelon.rank().saturating_sub(row.seen.max(row.zeros));
            4 * pivots * (layout.width - row.zeros + PIVOT_COST)
        };
        let pool = control.pool().for_work(waiting.iter().map(work).sum());
        let tasks = [&mut block[..]].into_iter().chain(waiting.chunks_mut(CHUNK));
        let outcomes = pool.each(tasks.enumerate(), |(task, rows)| {
            control.check()?;
            for row in rows.iter_mut() {
                echelon.reduce(&mut row.entries[row.zeros..], row.seen);
                row.zeros =
                    echelon.leading_column(&row.entries[row.zeros..]).unwrap_or(layout.width);
                row.seen = echelon.rank();
            }
            Ok::<_, Error>((task == 0).then(|| {
                let (mut pivots, mut multiples) = (Echelon::new(field, layout.width), Vec::new());
                for row in rows.iter_mut() {
                    if pivots.insert(&mut row.entries[row.zeros..]).is_some() && level < degree {
                        layout.multiply_by_x(row);
                        multiples.push(std::mem::take(row));
                    }
                }
                (pivots, multiples)
            }))
        });
        for outcome in outcomes {
            let Some((pivots, multiples)) = outcome? else { continue };
            echelon.append(pivots);
            waiting.extend(multiples);
        }
    }
    Ok(echelon.kernel().iter().map(|relation| layout.narrow(relation)).collect())
}
