//! The space `Λ` of candidates for the coordinate `w`, modulo linear forms.
//!
//! By the residue theorem, the polar parts of `w` at the special points are a linear relation among
//! their conditions on forms of degree `n - 4`. Its *weights* vanish exactly at the glued points.

use super::conditions::Conditions;
use super::elimination;
use crate::silhouette::special_points::Points;
use crate::silhouette::split::Curves;
use crate::types::Control;
use crate::types::kind::Kind;
use crate::types::setback::Setback;
use chisini_algebra::{Field, PrimeField, poly};

pub(crate) struct Relations {
    field: PrimeField,
    conditions: Conditions,
    basis: Vec<Vec<u32>>,
}

impl Relations {
    /// The relations among the `listed` points of a curve of degree at least 4.
    pub fn new(
        field: &PrimeField,
        curves: &Curves,
        listed: &[Points],
        degree: usize,
        control: &Control,
    ) -> Result<Self, Setback> {
        let conditions = control
            .stage("conditions", || Conditions::new(field, curves, listed, degree, control))?;
        let basis = control.stage("relations", || {
            elimination::relations(field, &conditions, degree - 4, control)
        })?;
        Ok(Self { field: *field, conditions, basis })
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// For each functional of the kind and each basis vector, its weight at the points, as a
    /// polynomial in their abscissa.
    pub fn weights(&self, kind: Kind) -> Vec<Vec<Vec<u32>>> {
        let of_kind = self.conditions.segments.iter().filter(|segment| segment.kind == kind);
        let weights = of_kind.map(|segment| {
            let weight = |relation: &Vec<u32>| {
                let reversed: Vec<u32> = segment.of(relation).iter().rev().copied().collect();
                poly::trimmed(
                    poly::mul(&self.field, &segment.modulus, &reversed).split_off(segment.size()),
                )
            };
            self.basis.iter().map(weight).collect()
        });
        weights.collect()
    }

    /// For each basis vector, the function `w` on the vertical line at `x`, where the curve is the
    /// polynomial `line` in `y`. No special point may lie on the line.
    ///
    /// `w/D` is the relation applied to `1/((x - X)(y - Y))`.
    pub fn on_line(&self, x: u32, line: &[u32]) -> Option<Vec<Vec<u32>>> {
        let field = &self.field;
        let segments = &self.conditions.segments;
        let powers = field.powers(x, segments.first().map_or(0, |longest| longest.size() + 1));
        let values: Vec<u32> =
            segments.iter().map(|segment| field.dot(&segment.modulus, &powers)).collect();
        let inverses = field.invert_all(&values)?;
        let coordinate = |relation: &Vec<u32>| {
            let divided = self.divide(relation, x, &powers, &inverses);
            let series: Vec<u32> =
                self.conditions.images.iter().map(|image| field.dot(&divided, image)).collect();
            (1..line.len()).map(|start| field.dot(&line[start..], &series)).collect()
        };
        Some(self.basis.iter().map(coordinate).collect())
    }

    /// The functional `G ↦ relation(G / (x - X))`. `inverses` are those of the moduli at `x`.
    fn divide(&self, relation: &[u32], x: u32, powers: &[u32], inverses: &[u32]) -> Vec<u32> {
        let (field, mut divided) = (&self.field, relation.to_vec());
        let mut sums = Vec::new();
        for (segment, inverse) in self.conditions.segments.iter().zip(inverses).rev() {
            // Entry t is x^t times entry 0, less sums[t], and the functional kills the modulus.
            sums.clear();
            sums.push(0);
            for value in segment.of(&divided) {
                sums.push(field.add(field.mul(sums[sums.len() - 1], x), *value));
            }
            let first = field.mul(field.dot(&segment.modulus, &sums), *inverse);
            let (before, rest) = divided.split_at_mut(segment.offset);
            let own = &mut rest[..segment.size()];
            field.set_combination(own, &[(first, powers), (field.neg(field.one()), &sums)]);
            if segment.is_chained {
                field.add_combination(
                    &mut before[segment.offset - own.len()..],
                    &[(field.one(), own)],
                );
            }
        }
        divided
    }
}
