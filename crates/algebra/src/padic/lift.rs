//! Hensel's lift, one digit at a time, in relaxed arithmetic (van der Hoeven).
//!
//! Every gate keeps its digits and its carry, so no digit is computed twice, no long number is
//! ever reduced, and the Jacobian is needed modulo `p` alone.

use super::group::{Group, Series, first_digit};
use super::sweep::{Phase, Sweep};
use super::{Circuit, Padic, Ring};
use crate::kernel::{LANES, Lanes};
use crate::{Echelon, Extension, Field, Pool, PrimeField};
use dashu_int::UBig;
use std::sync::Arc;

/// Rows of the Jacobian that are reduced side by side, before they become pivots in turn.
const BLOCK: usize = 48;

/// A solution of a circuit's equations, to a growing number of digits.
pub struct Lift {
    circuit: Arc<Circuit>,
    degree: usize,
    constant: u32,
    length: usize,
    inputs: Vec<Series>,
    groups: Vec<Group>,
    /// The derivatives by each unknown, each followed by a row of the identity.
    jacobian: Echelon<PrimeField>,
}

impl Lift {
    /// Starts from a solution modulo `p`, if no divisor is zero and the Jacobian has full rank.
    /// Room is made for `capacity` digits.
    pub fn new<F: Extension>(
        field: &F,
        circuit: Arc<Circuit>,
        inputs: &[F::Element],
        capacity: usize,
        pool: &Pool,
    ) -> Option<Self> {
        let (prime, degree) = (circuit.field, field.degree());
        let (equations, unknowns) = (circuit.points() * degree, circuit.unknowns * degree);
        let work = 64 * circuit.points() * circuit.products() * degree.pow(2);
        let started = pool.for_work(work).each(0..circuit.points() / LANES, |group| {
            Group::start(field, &circuit, inputs, group, capacity)
        });
        let (groups, slopes): (_, Vec<Vec<Lanes>>) = started.into_iter().collect::<Option<_>>()?;
        let row = |index: usize| {
            let mut row = Vec::with_capacity(equations + unknowns);
            for slopes in &slopes {
                row.extend_from_slice(slopes[index * degree..][..degree].as_flattened());
            }
            row.resize(equations + unknowns, 0);
            row[equations + index] = prime.one();
            row
        };
        let mut jacobian = Echelon::new(&prime, equations + unknowns);
        for first in (0..unknowns).step_by(BLOCK) {
            let work = 4 * BLOCK * first * equations;
            let block = pool.for_work(work).each(first..unknowns.min(first + BLOCK), |index| {
                let mut row = row(index);
                jacobian.reduce(&mut row);
                row
            });
            for mut row in block {
                jacobian.insert(&mut row).filter(|column| *column < equations)?;
            }
        }
        let series = |input| {
            field
                .coordinates(input)
                .iter()
                .map(|c| first_digit([prime.decode(*c); LANES], capacity))
                .collect()
        };
        let (inputs, constant) = (inputs.iter().map(series).collect(), field.defining_constant());
        let mut lift = Self { circuit, degree, constant, length: 0, inputs, groups, jacobian };
        lift.step(pool).then_some(lift)
    }

    /// The number of known digits.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The degree of the residue field.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The ring in which the first `length` digits lie.
    pub fn ring(&self, length: usize) -> Ring {
        Ring::new(self.circuit.field, self.degree, self.constant, length)
    }

    /// The number of leading digits of an unknown that are zero.
    pub fn valuation(&self, unknown: usize) -> usize {
        let is_zero =
            |place: &usize| self.inputs[unknown].iter().all(|digits| digits[*place][0] == 0);
        (0..self.length).take_while(is_zero).count()
    }

    /// The first `length` digits of an unknown.
    pub fn value(&self, unknown: usize, length: usize) -> Padic {
        let p = u64::from(self.circuit.field.characteristic());
        let number = |digits: &Vec<Lanes>| {
            let mut number = UBig::ZERO;
            for pair in digits[..length].chunks(2).rev() {
                number *= p * p;
                number += pair.iter().rev().fold(0, |value, digit| value * p + u64::from(digit[0]));
            }
            number
        };
        self.inputs[unknown].iter().map(number).collect()
    }

    /// Finds the next digit, unless the equations have no solution to that precision.
    pub fn step(&mut self, pool: &Pool) -> bool {
        let mut row = self.sweep(Phase::Gather, pool);
        // The first digits are given, so gathering them only starts the carries.
        if self.length > 0 {
            let equations = row.len();
            row.resize(equations + self.circuit.unknowns * self.degree, 0);
            self.jacobian.reduce(&mut row);
            if row[..equations].iter().any(|entry| *entry != 0) {
                return false;
            }
            for (digits, digit) in self.inputs.iter_mut().flatten().zip(&row[equations..]) {
                digits.push([*digit; LANES]);
            }
            self.sweep(Phase::Settle, pool);
        }
        self.length += 1;
        true
    }

    /// Runs a phase of the next digit on every group.
    fn sweep(&mut self, phase: Phase, pool: &Pool) -> Vec<u32> {
        let Self { circuit, degree, constant, length, inputs, groups, .. } = self;
        let terms = if phase == Phase::Gather { 32 + *length } else { 32 };
        let pool = pool.for_work(circuit.points() * circuit.products() * terms * degree.pow(2));
        let size = groups.len().div_ceil(pool.threads().pow(2));
        let sweep =
            Sweep { circuit, inputs, degree: *degree, constant: *constant, place: *length, phase };
        let shares = groups.chunks_mut(size).zip(circuit.constants.chunks(size));
        pool.each(shares, |(groups, constants)| sweep.run(groups, constants)).concat()
    }
}
