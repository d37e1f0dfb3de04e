//! One half of a digit's work, on some groups, with the best vector kernels.

use super::Circuit;
use super::group::{Group, Operands, Series};
use super::sums::Sums;
use crate::kernel::{Lanes, Simd, vectorised};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    Gather,
    Settle,
}

/// What all groups share in one phase of one digit.
pub(super) struct Sweep<'a> {
    pub circuit: &'a Circuit,
    pub inputs: &'a [Series],
    pub degree: usize,
    pub constant: u32,
    pub place: usize,
    pub phase: Phase,
}

impl Sweep<'_> {
    /// Gathering gives the errors of the equations.
    pub fn run(&self, groups: &mut [Group], constants: &[Vec<Vec<Lanes>>]) -> Vec<u32> {
        if self.degree == 1 {
            vectorised!(simd => self.run_in::<_, true>(simd, groups, constants))
        } else {
            vectorised!(simd => self.run_in::<_, false>(simd, groups, constants))
        }
    }

    #[inline(always)]
    fn run_in<S: Simd, const PRIME: bool>(
        &self,
        simd: S,
        groups: &mut [Group],
        constants: &[Vec<Vec<Lanes>>],
    ) -> Vec<u32> {
        let Self { circuit, inputs, degree, constant, place, phase } = *self;
        let sums = &mut Sums::<S, PRIME>::new(simd, &circuit.field, degree, constant);
        let mut errors = Vec::new();
        for (group, constants) in groups.iter_mut().zip(constants) {
            let operands = Operands { inputs, constants };
            if phase == Phase::Settle {
                group.settle(sums, circuit, operands, place);
                continue;
            }
            group.gather(sums, circuit, operands, place);
            for power in 0..sums.degree() {
                errors.extend(simd.store(sums.reduced(power)));
            }
        }
        errors
    }
}
