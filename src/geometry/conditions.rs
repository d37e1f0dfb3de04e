//! Step 3, continued. The conditions of all points together, as one module over `F_p[x]`.
//!
//! A form maps to a vector of *segments*, one for each functional: its values at all points of
//! the kind, as a polynomial modulo their abscissas.

use super::Control;
use super::conductor::{self, Chain};
use super::jet::Local;
use super::kind::Kind;
use super::setback::Setback::{self, Unlucky};
use super::special_points::Points;
use super::split::Curves;
use crate::algebra::{PrimeField, poly};

pub(super) struct Segment {
    pub kind: Kind,
    pub modulus: Vec<u32>,
    /// Where its coefficients start in a vector.
    pub offset: usize,
    /// Whether the segment before it is the next member of its chain. Then multiplying a form
    /// by `x` multiplies this segment by `x` and adds that one.
    pub is_chained: bool,
}

impl Segment {
    pub fn size(&self) -> usize {
        poly::degree(&self.modulus)
    }

    pub fn of<'a>(&self, vector: &'a [u32]) -> &'a [u32] {
        &vector[self.offset..self.offset + self.size()]
    }
}

pub(super) struct Conditions {
    /// The longest first.
    pub segments: Vec<Segment>,
    /// The vectors of `1, y, y², …`, below the degree of the curve.
    pub images: Vec<Vec<u32>>,
}

impl Conditions {
    /// The conditions of the `listed` points on a curve of this degree.
    pub fn new(
        field: &PrimeField,
        curves: &Curves,
        listed: &[Points],
        degree: usize,
        control: &Control,
    ) -> Result<Self, Setback> {
        let mut listed: Vec<&Points> = listed.iter().collect();
        listed.sort_by_key(|points| std::cmp::Reverse(points.count()));
        let mut conditions = Self { segments: Vec::new(), images: vec![Vec::new(); degree] };
        for points in listed {
            let local = Local::new(field, points);
            let powers = ordinate_powers(&local, points, degree, control)?;
            for chain in conductor::chains(points.kind, &local, curves).ok_or(Unlucky)? {
                control.check()?;
                conditions.append(&local, points, &chain, &powers);
            }
        }
        Ok(conditions)
    }

    /// The number of conditions.
    pub fn length(&self) -> usize {
        self.segments.iter().map(Segment::size).sum()
    }

    fn append(&mut self, local: &Local, points: &Points, chain: &Chain, powers: &[Vec<u32>]) {
        for (member, weights) in chain.iter().rev().enumerate() {
            let offset = self.length();
            self.segments.push(Segment {
                kind: points.kind,
                modulus: points.abscissas.clone(),
                offset,
                is_chained: member > 0,
            });
            for (j, image) in self.images.iter_mut().enumerate() {
                // The coefficient of t^b in y^j is C(j, b)·Y^(j-b).
                let binomial = |b: usize| (0..b).fold(1, |c, i| c * (j - i) / (i + 1)) as i32;
                let terms =
                    weights.iter().enumerate().take(j + 1).filter(|(_, weight)| !weight.is_empty());
                image.extend(
                    local.sum(
                        terms.map(|(b, weight)| (binomial(b), &weight[..], &powers[j - b][..])),
                    ),
                );
                image.resize(offset + points.count(), 0);
            }
        }
    }
}

/// `1, Y, Y², …`. Each thread takes every so many.
fn ordinate_powers(
    local: &Local,
    points: &Points,
    count: usize,
    control: &Control,
) -> Result<Vec<Vec<u32>>, Setback> {
    let control = control.for_work(count * points.count().pow(2));
    let stride = control.threads().min(count.isqrt());
    let starts = local.ring.powers(&points.ordinate, stride + 1);
    let mut strands = control.map(stride, |first| {
        let mut strand = vec![starts[first].clone()];
        for _ in (first + stride..count).step_by(stride) {
            control.check()?;
            strand.push(local.ring.mul(&strand[strand.len() - 1], &starts[stride]));
        }
        Ok::<_, Setback>(strand)
    })?;
    Ok((0..count).map(|j| std::mem::take(&mut strands[j % stride][j / stride])).collect())
}
