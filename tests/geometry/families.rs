//! Random members of families of surfaces, as unexpanded equations.

use crate::implicit::{self, monomials, term};
use fastrand::Rng;

pub struct Families {
    pub rng: Rng,
    /// The size of random coefficients.
    pub bound: i64,
}

impl Families {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), bound: 30 }
    }

    fn number(&mut self) -> i64 {
        self.rng.i64(1..=self.bound) * if self.rng.bool() { 1 } else { -1 }
    }

    pub fn form_in(&mut self, variables: &[impl AsRef<str>], degree: usize) -> String {
        let terms: Vec<_> = monomials(variables.len(), degree)
            .iter()
            .map(|m| term(self.number(), variables, m))
            .collect();
        format!("({})", terms.join(" + "))
    }

    pub fn form(&mut self, degree: usize) -> String {
        self.form_in(&["x", "y", "z", "w"], degree)
    }

    /// The equation in random coordinates.
    pub fn moved(&mut self, equation: &str) -> String {
        let planes = [(); 4].map(|()| self.form(1));
        equation
            .chars()
            .map(|c| "xyzw".find(c).map_or(c.to_string(), |index| planes[index].clone()))
            .collect()
    }

    /// A surface that is double along the intersection of two of the given degrees.
    pub fn double_curve(&mut self, degree: usize, [a, b]: [usize; 2]) -> String {
        let (f, g) = (self.form(a), self.form(b));
        format!(
            "{f}^2*{} + {f}*{g}*{} + {g}^2*{}",
            self.form(degree - 2 * a),
            self.form(degree - a - b),
            self.form(degree - 2 * b)
        )
    }

    pub fn elliptic_scroll(&mut self) -> String {
        let terms =
            ["x^2", "x*y", "y^2"].map(|left| format!("{left}*{}", self.form_in(&["z", "w"], 2)));
        self.moved(&terms.join(" + "))
    }

    pub fn enriques(&mut self) -> String {
        let equation =
            format!("(x*y*z)^2 + (x*y*w)^2 + (x*z*w)^2 + (y*z*w)^2 + x*y*z*w*{}", self.form(2));
        self.moved(&equation)
    }

    pub fn one_node(&mut self, degree: usize) -> String {
        let terms: Vec<_> = (2..=degree)
            .map(|k| format!("w^{}*{}", degree - k, self.form_in(&["x", "y", "z"], k)))
            .collect();
        self.moved(&terms.join(" + "))
    }

    pub fn kummer(&mut self) -> String {
        let m = self.rng.i64(4..40);
        self.moved(&format!("(3 - {m})*(x^2 + y^2 + z^2 - {m}*w^2)^2 - (3*{m} - 1)*((w - z)^2 - 2*x^2)*((w + z)^2 - 2*y^2)"))
    }

    pub fn torus(&mut self) -> String {
        let (big, small) = (self.rng.i64(10..20), self.rng.i64(1..10));
        self.moved(&format!(
            "(x^2 + y^2 + z^2 + ({big}^2 - {small}^2)*w^2)^2 - 4*{big}^2*(x^2 + y^2)*w^2"
        ))
    }

    pub fn dupin_cyclide(&mut self) -> String {
        let (a, c, d) = (self.rng.i64(20..30), self.rng.i64(1..10), self.rng.i64(10..20));
        self.moved(&format!("(x^2 + y^2 + z^2 + ({a}^2 - {c}^2 - {d}^2)*w^2)^2 - 4*({a}*x - {c}*{d}*w)^2*w^2 - 4*({a}^2 - {c}^2)*y^2*w^2"))
    }

    pub fn chmutov_sextic(&mut self) -> String {
        let chebyshev =
            ["x", "y", "z"].map(|v| format!("32*{v}^6 - 48*{v}^4*w^2 + 18*{v}^2*w^4 - w^6"));
        self.moved(&format!("{} + w^6", chebyshev.join(" + ")))
    }

    /// A general projection of the surface that `basis` parametrises.
    fn projected(&mut self, degree: usize, basis: impl Fn(i64, i64) -> Vec<i64>) -> String {
        let matrix =
            [(); 4].map(|()| basis(0, 0).iter().map(|_| self.number()).collect::<Vec<_>>());
        let point = |(s, t)| {
            matrix.each_ref().map(|row| row.iter().zip(basis(s, t)).map(|(a, b)| a * b).sum())
        };
        let mut parameters: Vec<_> = (-9..=9).flat_map(|s| (-9..=9).map(move |t| (s, t))).collect();
        self.rng.shuffle(&mut parameters);
        implicit::equation(degree, parameters.into_iter().map(point))
    }

    pub fn ruled(&mut self, degree: usize) -> String {
        let half = degree as u32 / 2;
        self.projected(degree, |s, t| {
            (0..=half)
                .map(|k| s.pow(k))
                .chain((0..=degree as u32 - half).map(|k| t * s.pow(k)))
                .collect()
        })
    }

    /// Plane cubics through the three coordinate points, and for degree 5 through (1:1:1) too.
    pub fn del_pezzo(&mut self, degree: usize) -> String {
        self.projected(degree, |s, t| {
            let others = [s, t, s * s, t * t, s * s * t, s * t * t];
            if degree == 6 {
                [&others[..], &[s * t]].concat()
            } else {
                others.map(|m| m - s * t).to_vec()
            }
        })
    }
}
