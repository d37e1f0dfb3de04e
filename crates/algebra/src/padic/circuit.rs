//! One equation in many unknowns, at many sample points, as a straight-line program.

use crate::{Field, LANES, Lanes, PrimeField};
use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, DivRemAssign};

/// Longer numbers, in bits, are cut in two before their digits are taken.
const HALVING_CUTOFF: usize = 8192;

/// A value in a circuit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// The same at all points. The unknowns come first; the other inputs keep their one digit.
    Input(usize),
    /// A natural number at each point.
    Constant(usize),
    Gate(usize),
}

/// The `z` with `divisor·z + Σ x·y = 0`. With no subtraction, every carry is a natural number.
pub(super) struct Gate {
    pub products: Vec<(Node, Node)>,
    pub divisor: Option<Node>,
}

/// The equation is that the last gate be zero at every point.
pub struct Circuit {
    pub(super) field: PrimeField,
    pub(super) unknowns: usize,
    pub(super) gates: Vec<Gate>,
    /// For each group of eight points, the digits in base `p` of each constant.
    pub(super) constants: Vec<Vec<Vec<Lanes>>>,
}

/// The values of a circuit at one point, modulo `p`.
pub(super) struct Values<E> {
    inputs: Vec<E>,
    constants: Vec<E>,
    pub gates: Vec<E>,
    /// `-1/divisor` for each gate.
    pub factors: Vec<E>,
}

impl<E: Copy> Values<E> {
    fn of(&mut self, node: Node) -> &mut E {
        match node {
            Node::Input(index) => &mut self.inputs[index],
            Node::Constant(index) => &mut self.constants[index],
            Node::Gate(index) => &mut self.gates[index],
        }
    }
}

impl Circuit {
    pub fn new(field: PrimeField, unknowns: usize, groups: usize) -> Self {
        Self { field, unknowns, gates: Vec::new(), constants: vec![Vec::new(); groups] }
    }

    pub fn points(&self) -> usize {
        self.constants.len() * LANES
    }

    /// The number of products at one point.
    pub(super) fn products(&self) -> usize {
        self.gates.iter().map(|gate| gate.products.len()).sum()
    }

    /// A constant with `value(point)` at each point.
    pub fn constant(&mut self, value: impl Fn(usize) -> UBig) -> Node {
        for (group, constants) in self.constants.iter_mut().enumerate() {
            let mut digits = vec![[0; LANES]];
            for lane in 0..LANES {
                for_each_digit(&self.field, value(group * LANES + lane), 0, &mut |place, digit| {
                    digits.resize(digits.len().max(place + 1), [0; LANES]);
                    digits[place][lane] = digit;
                });
            }
            constants.push(digits);
        }
        Node::Constant(self.constants[0].len() - 1)
    }

    /// A constant that is the same at all points.
    pub fn number(&mut self, value: UBig) -> Node {
        let mut digits = Vec::new();
        for_each_digit(&self.field, value, 0, &mut |place, digit| {
            digits.resize(digits.len().max(place + 1), [0; LANES]);
            digits[place] = [digit; LANES];
        });
        self.constants.iter_mut().for_each(|constants| constants.push(digits.clone()));
        Node::Constant(self.constants[0].len() - 1)
    }

    /// The gate `-(Σ x·y) / divisor`.
    pub fn negated_sum(&mut self, products: Vec<(Node, Node)>, divisor: Option<Node>) -> Node {
        self.gates.push(Gate { products, divisor });
        Node::Gate(self.gates.len() - 1)
    }

    /// The last gate modulo `p`, unless a divisor is zero.
    pub fn evaluate<F: Field>(
        &self,
        field: &F,
        point: usize,
        inputs: &[F::Element],
    ) -> Option<F::Element> {
        self.values(field, point, inputs)?.gates.pop()
    }

    pub(super) fn values<F: Field>(
        &self,
        field: &F,
        point: usize,
        inputs: &[F::Element],
    ) -> Option<Values<F::Element>> {
        let constant = |digits: &Vec<Lanes>| field.integer(digits[0][point % LANES] as usize);
        let constants = self.constants[point / LANES].iter().map(constant).collect();
        let count = self.gates.len();
        let (gates, factors) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut values = Values { inputs: inputs.to_vec(), constants, gates, factors };
        let mut latest = (None, field.zero());
        for gate in &self.gates {
            let sum = gate.products.iter().fold(field.zero(), |sum, (x, y)| {
                field.add(sum, field.mul(*values.of(*x), *values.of(*y)))
            });
            let factor = match gate.divisor {
                None => field.neg(field.one()),
                same if same == latest.0 => latest.1,
                Some(divisor) => {
                    latest = (gate.divisor, field.neg(field.inv(*values.of(divisor))?));
                    latest.1
                }
            };
            values.gates.push(field.mul(sum, factor));
            values.factors.push(factor);
        }
        Some(values)
    }

    /// How the last gate changes with each input, and with an error in each gate's equation.
    pub(super) fn derivatives<F: Field>(
        &self,
        field: &F,
        values: &mut Values<F::Element>,
    ) -> (Vec<F::Element>, Vec<F::Element>) {
        let zeros = |like: &[F::Element]| vec![field.zero(); like.len()];
        let (inputs, constants, gates) =
            (zeros(&values.inputs), zeros(&values.constants), zeros(&values.gates));
        let mut slopes = Values { inputs, constants, gates, factors: Vec::new() };
        slopes.gates[self.gates.len() - 1] = field.one();
        for (index, gate) in self.gates.iter().enumerate().rev() {
            let weight = field.mul(slopes.gates[index], values.factors[index]);
            let own = gate.divisor.map(|divisor| (Node::Gate(index), divisor));
            for (x, y) in gate.products.iter().chain(&own) {
                for (varied, other) in [(*x, *y), (*y, *x)] {
                    if !matches!(varied, Node::Constant(_)) {
                        let slope = slopes.of(varied);
                        *slope = field.add(*slope, field.mul(weight, *values.of(other)));
                    }
                }
            }
            slopes.gates[index] = weight;
        }
        (slopes.inputs, slopes.gates)
    }
}

/// Visits the digits in base `p` with their places, from `first` on. Zeros may be left out, except a lone one.
fn for_each_digit(
    field: &PrimeField,
    mut value: UBig,
    first: usize,
    visit: &mut impl FnMut(usize, u32),
) {
    let p = u64::from(field.characteristic());
    if value.bit_len() > HALVING_CUTOFF {
        let half = value.bit_len() / PrimeField::BITS / 2;
        let (high, low) = value.div_rem(UBig::from(p).pow(half));
        for_each_digit(field, low, first, visit);
        return for_each_digit(field, high, first + half, visit);
    }
    for place in (first..).step_by(2) {
        if let Some(last) = u64::try_from(&value).ok().filter(|last| *last < p) {
            if last > 0 || place == 0 {
                visit(place, last as u32);
            }
            return;
        }
        let pair = value.div_rem_assign(p * p);
        visit(place, (pair % p) as u32);
        visit(place + 1, (pair / p) as u32);
    }
}
