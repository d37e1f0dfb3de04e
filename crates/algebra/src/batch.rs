//! Eight computations in step, one in each lane: at eight points, or modulo eight primes.

use super::kernel::{LANES, Lanes, Modulus, Simd, vectorised};
use super::{Field, Form, PrimeField, poly};
use dashu_int::{IBig, Sign};
use std::array::from_fn;

/// The fields of the eight lanes.
pub struct Batch {
    fields: [PrimeField; LANES],
    primes: Lanes,
    negated_inverses: Lanes,
}

/// A subresultant's coefficients, and the factor by which they are too large.
///
/// The factor is zero in a lane whose remainder sequence skips a degree.
pub type Scaled = (Vec<Lanes>, Lanes);

impl Batch {
    pub fn new(fields: [PrimeField; LANES]) -> Self {
        let primes = fields.map(|field| field.characteristic());
        Self { fields, primes, negated_inverses: fields.map(|field| field.negated_inverse()) }
    }

    pub fn fields(&self) -> &[PrimeField; LANES] {
        &self.fields
    }

    #[inline(always)]
    fn modulus<S: Simd>(&self, simd: S) -> Modulus<S> {
        Modulus::new(simd, &self.primes, &self.negated_inverses)
    }

    pub fn integer(&self, value: usize) -> Lanes {
        from_fn(|lane| self.fields[lane].integer(value))
    }

    pub fn neg(&self, a: Lanes) -> Lanes {
        from_fn(|lane| self.fields[lane].neg(a[lane]))
    }

    /// `1, base, base², …`, `count` in all.
    pub fn powers(&self, base: Lanes, count: usize) -> Vec<Lanes> {
        let mut powers = vec![self.fields.map(|field| field.one()); count];
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for index in 1..count {
                powers[index] = simd.store(modulus.mul(simd.load(&powers[index - 1]), simd.load(&base)));
            }
        });
        powers
    }

    /// The dot product of each row with `vector`.
    pub fn apply<'a>(
        &self,
        rows: impl Iterator<Item = &'a [Lanes]>,
        vector: &[Lanes],
    ) -> Vec<Lanes> {
        let mut out = Vec::with_capacity(rows.size_hint().0);
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for row in rows {
                out.push(simd.store(modulus.dot(row, vector)));
            }
        });
        out
    }

    /// A form on the vertical line whose abscissa has these powers.
    pub fn on_line(&self, form: &Form<Lanes>, powers: &[Lanes]) -> Vec<Lanes> {
        self.apply((0..form.degree() + 1).map(|y| form.row(y)), powers)
    }

    /// A form's values at the `(i : j : 1)` with `i + j < powers.len()`, ordered by `i` and then `j`.
    /// `powers[i]` are the powers of `i`.
    pub fn on_grid(&self, form: &Form<Lanes>, powers: &[Vec<Lanes>]) -> Vec<Lanes> {
        let mut out = Vec::with_capacity(powers.len() * (powers.len() + 1) / 2);
        let mut line = vec![[0; LANES]; form.degree() + 1];
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for (i, abscissa) in powers.iter().enumerate() {
                for (y, slot) in line.iter_mut().enumerate() {
                    *slot = simd.store(modulus.dot(form.row(y), abscissa));
                }
                for ordinate in &powers[..powers.len() - i] {
                    out.push(simd.store(modulus.dot(&line, ordinate)));
                }
            }
        });
        out
    }

    /// Multiplies entry by entry.
    pub fn scale(&self, row: &mut [Lanes], factors: &[Lanes]) {
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for (slot, factor) in row.iter_mut().zip(factors) {
                *slot = simd.store(modulus.mul(simd.load(slot), simd.load(factor)));
            }
        });
    }

    /// Inverts every entry, unless a lane of one is zero.
    pub fn invert_all(&self, row: &[Lanes]) -> Option<Vec<Lanes>> {
        let mut inverses = vec![[0; LANES]; row.len()];
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            let mut product = simd.load(&self.integer(1));
            for (slot, a) in inverses.iter_mut().zip(row) {
                *slot = simd.store(product);
                product = modulus.mul(product, simd.load(a));
            }
            let total = simd.store(product);
            let mut inverse = simd.load(&from_fn(|lane| self.fields[lane].inv(total[lane]).unwrap_or(0)));
            for (slot, a) in inverses.iter_mut().zip(row).rev() {
                *slot = simd.store(modulus.mul(simd.load(slot), inverse));
                inverse = modulus.mul(inverse, simd.load(a));
            }
            !total.contains(&0)
        })
        .then_some(inverses)
    }

    /// The residues of integers.
    pub fn residues(&self, integers: &SplitIntegers) -> Vec<Lanes> {
        // One more factor 2³² makes up for the pieces not being in Montgomery's form.
        let mut powers =
            self.powers(self.integer(1 << SplitIntegers::PIECE_BITS), integers.longest);
        let unit = self.fields.map(|field| field.encode(field.one()));
        self.scale(&mut powers, &vec![unit; integers.longest]);
        let mut out = Vec::with_capacity(integers.values.len());
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for (sign, pieces) in &integers.values {
                let mut total = simd.splat(0);
                for (pieces, powers) in pieces.chunks(100).zip(powers.chunks(100)) {
                    let mut sum = simd.zero();
                    for (piece, power) in pieces.iter().zip(powers) {
                        sum = simd.mul_add(sum, simd.splat(*piece), simd.load(power));
                    }
                    total = modulus.add(total, modulus.reduce(sum));
                }
                out.push(simd.store(if *sign == Sign::Negative { modulus.neg(total) } else { total }));
            }
        });
        out
    }

    /// The subresultants `S₀, S₁, …` of a monic `f` and any `g`, `count ≤ deg f + 1` in all.
    pub fn subresultants(&self, mut f: Vec<Lanes>, mut g: Vec<Lanes>, count: usize) -> Vec<Scaled> {
        let (degree, one) = (f.len() - 1, self.integer(1));
        let mut kept = Vec::with_capacity(count);
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for top in (degree..g.len()).rev() {
                let factor = modulus.neg(simd.load(&g[top]));
                for (slot, c) in g[top - degree..top].iter_mut().zip(&f) {
                    *slot = simd.store(modulus.add(simd.load(slot), modulus.mul(factor, simd.load(c))));
                }
            }
            if degree < count {
                kept.push((f.clone(), one));
            }
            remainder_sequence(modulus, one, &mut f, &mut g[..degree], |member, excess| {
                if member.len() <= count {
                    kept.push((member.to_vec(), excess));
                }
            });
        });
        kept.reverse();
        kept
    }

    /// The discriminants of polynomials of formal degree at least 2, given by their columns:
    /// `columns[k][i]` is the coefficient of `w^k` in the `i`-th.
    pub fn discriminants(&self, columns: &[Vec<Lanes>]) -> Vec<Lanes> {
        let (degree, count, one) = (columns.len() - 1, columns[0].len(), self.integer(1));
        let factors: Vec<Lanes> = (1..=degree).map(|k| self.integer(k)).collect();
        let sign = if degree % 4 < 2 { one } else { self.neg(one) };
        let (mut f, mut g) = (vec![one; degree + 1], vec![one; degree]);
        let (mut values, mut excesses) = (vec![one; count], vec![one; count]);
        vectorised!(simd => {
            let modulus = self.modulus(simd);
            for index in 0..count {
                for (slot, column) in f.iter_mut().zip(columns) {
                    *slot = column[index];
                }
                for k in 0..degree {
                    g[k] = simd.store(modulus.mul(simd.load(&f[k + 1]), simd.load(&factors[k])));
                }
                let leading = modulus.mul(simd.load(&f[degree]), simd.load(&sign));
                let mut last = (one, one);
                remainder_sequence(modulus, one, &mut f, &mut g, |member, excess| last = (member[0], excess));
                values[index] = last.0;
                excesses[index] = simd.store(modulus.mul(simd.load(&last.1), leading));
            }
        });
        for index in (0..count).filter(|index| excesses[*index].contains(&0)).collect::<Vec<_>>() {
            values[index] = from_fn(|lane| {
                let coefficients: Vec<u32> =
                    columns.iter().map(|column| column[index][lane]).collect();
                poly::discriminant(&self.fields[lane], &coefficients)
            });
            excesses[index] = one;
        }
        self.scale(&mut values, &self.invert_all(&excesses).unwrap_or_default());
        values
    }
}

/// Shows `visit` each pseudo-remainder from `g` down, with its ratio to the subresultant.
/// `g` has one coefficient fewer than `f`, and both are overwritten.
#[inline(always)]
fn remainder_sequence<'a, S: Simd>(
    modulus: Modulus<S>,
    one: Lanes,
    mut f: &'a mut [Lanes],
    mut g: &'a mut [Lanes],
    mut visit: impl FnMut(&[Lanes], Lanes),
) {
    let simd = modulus.simd;
    let (mut excess, mut growth) = (simd.load(&one), simd.load(&one));
    visit(g, one);
    while g.len() > 1 {
        let k = g.len() - 1;
        let (a, b) = (simd.load(&f[k + 1]), simd.load(&g[k]));
        let (s, negated) = (modulus.mul(b, b), modulus.neg(b));
        let q1 = modulus.mul(a, negated);
        let q0 = modulus.reduce_short(simd.mul_add(
            simd.mul(a, simd.load(&g[k - 1])),
            negated,
            simd.load(&f[k]),
        ));
        let mut below = simd.splat(0);
        for (slot, here) in f[..k].iter_mut().zip(&g[..k]) {
            let here = simd.load(here);
            let sum = simd.mul_add(simd.mul_add(simd.mul(s, simd.load(slot)), q1, below), q0, here);
            *slot = simd.store(modulus.reduce_short(sum));
            below = here;
        }
        excess = modulus.mul(excess, growth);
        growth = modulus.mul(growth, s);
        (f, g) = (g, &mut f[..k]);
        visit(g, simd.store(excess));
    }
}

/// Integers cut into pieces no larger than a prime, ready to be reduced modulo many.
pub struct SplitIntegers {
    values: Vec<(Sign, Vec<u32>)>,
    longest: usize,
}

impl SplitIntegers {
    const PIECE_BITS: usize = PrimeField::BITS;

    pub fn new<'a>(integers: impl IntoIterator<Item = &'a IBig>) -> Self {
        let split = |value: &IBig| {
            let (sign, words) = value.as_sign_words();
            let mut pieces = Vec::with_capacity(words.len() * 64 / Self::PIECE_BITS + 1);
            let (mut buffer, mut held) = (0u128, 0);
            for word in words {
                buffer |= u128::from(*word) << held;
                held += dashu_int::Word::BITS as usize;
                while held >= Self::PIECE_BITS {
                    pieces.push(buffer as u32 % (1 << Self::PIECE_BITS));
                    (buffer, held) = (buffer >> Self::PIECE_BITS, held - Self::PIECE_BITS);
                }
            }
            pieces.push(buffer as u32);
            (sign, poly::trimmed(pieces))
        };
        let values: Vec<_> = integers.into_iter().map(split).collect();
        Self { longest: values.iter().map(|(_, pieces)| pieces.len()).max().unwrap_or(0), values }
    }
}
