//! One digit of every gate, at eight points.

use super::circuit::AtPoints;
use super::sums::Sums;
use super::{Circuit, Node};
use crate::kernel::{LANES, Lanes, Simd, WideLanes};
use crate::{Extension, Field};

/// For each power of the field's generator, the digits of its coefficient.
pub(super) type Series = Vec<Vec<Lanes>>;

/// The state of a gate at eight points, for one power of the generator.
#[derive(Clone, Default)]
struct State {
    carry: WideLanes,
    /// What the earlier digits leave in the place of the next.
    pending: Lanes,
    /// The effect of that on the last gate, in Montgomery's form.
    weight: Lanes,
    /// `-1/divisor`, likewise.
    factor: Lanes,
}

/// The gates at eight points.
pub(super) struct Group {
    digits: Vec<Series>,
    states: Vec<Vec<State>>,
}

#[derive(Clone, Copy)]
pub(super) struct Operands<'a> {
    pub inputs: &'a [Series],
    pub constants: &'a [Vec<Lanes>],
}

impl<'a> Operands<'a> {
    #[inline(always)]
    fn series<const PRIME: bool>(self, gates: &'a [Series], node: Node) -> &'a [Vec<Lanes>] {
        let series = match node {
            Node::Input(index) => &self.inputs[index],
            Node::Constant(index) => std::slice::from_ref(&self.constants[index]),
            Node::Gate(index) => &gates[index],
        };
        if PRIME { &series[..1] } else { series }
    }
}

impl Group {
    /// The group with this number, unless one of its points is special. With it come the
    /// derivatives there: by each coordinate of each unknown, of each coordinate of the equation.
    pub(super) fn start<F: Extension>(
        field: &F,
        circuit: &Circuit,
        inputs: &[F::Element],
        group: usize,
        capacity: usize,
    ) -> Option<(Self, Vec<Lanes>)> {
        let (prime, degree, gates) = (circuit.field, field.degree(), circuit.gates.len());
        let basis: Vec<_> = (0..degree)
            .map(|power| field.element(&[vec![0; power], vec![prime.one()]].concat()))
            .collect();
        let mut digits: Vec<Series> = (0..gates)
            .map(|_| (0..degree).map(|_| first_digit([0; LANES], capacity)).collect())
            .collect();
        let mut states = vec![vec![State::default(); degree]; gates];
        let mut derivatives = vec![[0; LANES]; circuit.unknowns * degree * degree];
        let values = circuit.values(field, group, inputs)?;
        values.gates.last().filter(|last| last.iter().all(|value| field.is_zero(*value)))?;
        let [slopes, weights] = circuit.derivatives(field, &values);
        for (gate, (digits, states)) in digits.iter_mut().zip(&mut states).enumerate() {
            for (power, (digits, state)) in digits.iter_mut().zip(states).enumerate() {
                for lane in 0..LANES {
                    let of = |all: &[AtPoints<F>]| field.coordinates(&all[gate][lane])[power];
                    digits[0][lane] = prime.decode(of(&values.gates));
                    (state.weight[lane], state.factor[lane]) = (of(&weights), of(&values.factors));
                }
            }
        }
        for (rows, slopes) in derivatives.chunks_mut(degree * degree).zip(slopes) {
            for (row, direction) in rows.chunks_mut(degree).zip(&basis) {
                for (lane, slope) in slopes.iter().enumerate() {
                    let derivative = field.mul(*slope, *direction);
                    for (lanes, entry) in row.iter_mut().zip(field.coordinates(&derivative)) {
                        lanes[lane] = *entry;
                    }
                }
            }
        }
        Some((Self { digits, states }, derivatives))
    }

    /// Sums what the known digits put in `place`, and leaves the last gate's error in `sums`.
    #[inline(always)]
    pub(super) fn gather<S: Simd, const PRIME: bool>(
        &mut self,
        sums: &mut Sums<S, PRIME>,
        circuit: &Circuit,
        operands: Operands,
        place: usize,
    ) {
        let simd = sums.modulus.simd;
        for (index, (gate, states)) in circuit.gates.iter().zip(&mut self.states).enumerate() {
            sums.clear();
            let own = gate.divisor.map(|divisor| (Node::Gate(index), divisor));
            for (x, y) in gate.products.iter().chain(&own) {
                for (i, x) in operands.series::<PRIME>(&self.digits, *x).iter().enumerate() {
                    for (j, y) in operands.series::<PRIME>(&self.digits, *y).iter().enumerate() {
                        sums.add_convolution(i + j, x, y, place);
                    }
                }
            }
            sums.fold();
            for (power, state) in states.iter_mut().enumerate() {
                sums.add(power, simd.load_wide(&state.carry));
                if place == 0 && own.is_none() {
                    sums.add(power, simd.widen(simd.load(&self.digits[index][power][0])));
                }
                state.pending = simd.store(sums.normalise(power));
                state.carry = sums.high(power);
            }
        }
        sums.clear();
        for states in &self.states {
            for (i, first) in states.iter().enumerate() {
                for (j, second) in states.iter().enumerate() {
                    sums.add_product(i + j, &first.weight, &second.pending);
                }
            }
        }
        sums.fold();
    }

    /// Finds each gate's digit in `place`, now that the unknowns have theirs.
    #[inline(always)]
    pub(super) fn settle<S: Simd, const PRIME: bool>(
        &mut self,
        sums: &mut Sums<S, PRIME>,
        circuit: &Circuit,
        operands: Operands,
        place: usize,
    ) {
        let (modulus, simd) = (sums.modulus, sums.modulus.simd);
        for (index, (gate, states)) in circuit.gates.iter().zip(&mut self.states).enumerate() {
            sums.clear();
            let own = gate.divisor.map(|divisor| (Node::Gate(index), divisor));
            for (x, y) in gate.products.iter().chain(&own) {
                for (new, old) in [(*x, *y), (*y, *x)] {
                    if !matches!(new, Node::Constant(_)) {
                        add_newest(
                            sums,
                            operands.series::<PRIME>(&self.digits, new),
                            operands.series::<PRIME>(&self.digits, old),
                            place,
                        );
                    }
                }
            }
            sums.fold();
            for (power, state) in states.iter().enumerate() {
                sums.add(power, simd.widen(simd.load(&state.pending)));
            }
            if let Some(divisor) = gate.divisor {
                for (power, state) in states.iter_mut().enumerate() {
                    state.pending = simd.store(sums.normalise(power));
                    state.carry =
                        simd.store_wide(simd.add_wide(
                            simd.load_wide(&state.carry),
                            simd.load_wide(&sums.high(power)),
                        ));
                }
                divide(sums, states, &mut self.digits[index]);
                sums.clear();
                add_newest(
                    sums,
                    &self.digits[index],
                    operands.series::<PRIME>(&self.digits, divisor),
                    place,
                );
                sums.fold();
                for (power, state) in states.iter().enumerate() {
                    sums.add(power, simd.widen(simd.load(&state.pending)));
                }
            } else {
                for (power, digits) in self.digits[index].iter_mut().enumerate() {
                    let digit = modulus.neg(sums.digit(power));
                    digits.push(simd.store(digit));
                    sums.add(power, simd.widen(digit));
                }
            }
            for (power, state) in states.iter_mut().enumerate() {
                state.carry = sums.carry(power, &state.carry);
            }
        }
    }
}

pub(super) fn first_digit(digit: Lanes, capacity: usize) -> Vec<Lanes> {
    let mut digits = Vec::with_capacity(capacity);
    digits.push(digit);
    digits
}

/// Adds the digit of `new` in `place`, if it has one, times the first digit of `old`.
#[inline(always)]
fn add_newest<S: Simd, const PRIME: bool>(
    sums: &mut Sums<S, PRIME>,
    new: &[Vec<Lanes>],
    old: &[Vec<Lanes>],
    place: usize,
) {
    for (i, new) in new.iter().enumerate() {
        if let Some(digit) = new.get(place) {
            for (j, old) in old.iter().enumerate() {
                sums.add_product(i + j, digit, &old[0]);
            }
        }
    }
}

/// Appends the digit whose product with the divisor cancels what is pending.
#[inline(always)]
fn divide<S: Simd, const PRIME: bool>(
    sums: &mut Sums<S, PRIME>,
    states: &[State],
    digits: &mut Series,
) {
    sums.clear();
    for (i, first) in states.iter().enumerate() {
        for (j, second) in states.iter().enumerate() {
            sums.add_product(i + j, &first.factor, &second.pending);
        }
    }
    sums.fold();
    for (power, digits) in digits.iter_mut().enumerate() {
        digits.push(sums.modulus.simd.store(sums.reduced(power)));
    }
}
