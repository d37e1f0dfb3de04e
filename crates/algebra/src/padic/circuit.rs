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

/// One element for each point of a group.
pub(super) type AtPoints<F> = [<F as Field>::Element; LANES];

/// The values of a circuit at the points of a group, modulo `p`.
pub(super) struct Values<T> {
    inputs: Vec<T>,
    constants: Vec<T>,
    pub gates: Vec<T>,
    /// `-1/divisor` for each gate.
    pub factors: Vec<T>,
}

impl<T> Values<T> {
    #[inline(always)]
    fn of(&self, node: Node) -> &T {
        match node {
            Node::Input(index) => &self.inputs[index],
            Node::Constant(index) => &self.constants[index],
            Node::Gate(index) => &self.gates[index],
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

    /// The last gate at the first point, modulo `p`, unless a divisor is zero in the first group.
    pub fn evaluate<F: Field>(&self, field: &F, inputs: &[F::Element]) -> Option<F::Element> {
        Some(self.values(field, 0, inputs)?.gates.last()?[0])
    }

    pub(super) fn values<F: Field>(
        &self,
        field: &F,
        group: usize,
        inputs: &[F::Element],
    ) -> Option<Values<AtPoints<F>>> {
        let constant = |digits: &Vec<Lanes>| digits[0].map(|digit| field.integer(digit as usize));
        let mut values = Values {
            inputs: inputs.iter().map(|input| [*input; LANES]).collect(),
            constants: self.constants[group].iter().map(constant).collect(),
            gates: Vec::with_capacity(self.gates.len()),
            factors: Vec::with_capacity(self.gates.len()),
        };
        let (zero, minus_one) = ([field.zero(); LANES], [field.neg(field.one()); LANES]);
        let mut latest = (None, zero);
        for gate in &self.gates {
            let (mut sum, mut value) = (zero, zero);
            for (x, y) in &gate.products {
                field.add_products(&mut sum, values.of(*x), values.of(*y));
            }
            let factor = match gate.divisor {
                None => minus_one,
                same if same == latest.0 => latest.1,
                Some(divisor) => {
                    let inverses = field.invert_all(values.of(divisor))?;
                    latest = (gate.divisor, std::array::from_fn(|k| field.neg(inverses[k])));
                    latest.1
                }
            };
            field.add_products(&mut value, &sum, &factor);
            values.gates.push(value);
            values.factors.push(factor);
        }
        Some(values)
    }

    /// How the last gate changes with each input, and with an error in each gate's equation.
    pub(super) fn derivatives<F: Field>(
        &self,
        field: &F,
        values: &Values<AtPoints<F>>,
    ) -> [Vec<AtPoints<F>>; 2] {
        let zero = [field.zero(); LANES];
        let (mut inputs, mut gates) =
            (vec![zero; values.inputs.len()], vec![zero; self.gates.len()]);
        gates[self.gates.len() - 1] = [field.one(); LANES];
        for (index, gate) in self.gates.iter().enumerate().rev() {
            let mut weight = zero;
            field.add_products(&mut weight, &gates[index], &values.factors[index]);
            let mut vary = |varied: Node, other: Node| match varied {
                Node::Input(k) => field.add_products(&mut inputs[k], &weight, values.of(other)),
                Node::Gate(k) => field.add_products(&mut gates[k], &weight, values.of(other)),
                Node::Constant(_) => {}
            };
            for (x, y) in &gate.products {
                vary(*x, *y);
                vary(*y, *x);
            }
            if let Some(divisor) = gate.divisor {
                vary(divisor, Node::Gate(index));
            }
            gates[index] = weight;
        }
        [inputs, gates]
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
