//! Scaling and shifting an equation over an order.

use super::{Shortener, Surface, numbers};
use chisini_algebra::integer::{Matrix, matrix};
use chisini_algebra::order::{Fraction, Number};
use dashu_int::IBig;
use dashu_int::ops::Gcd;

/// Two neighbouring forms, times the one factor that makes the lower small and whole, and each
/// without its rational content.
pub(super) struct Pair {
    pub lower: Matrix,
    pub upper: Matrix,
    pub contents: [IBig; 2],
}

pub(super) fn fraction(above: Number, below: IBig) -> Fraction {
    let (above, below) = matrix::in_lowest_terms(vec![above], below);
    (above.concat(), below)
}

pub(super) fn times(a: &[IBig], factor: &IBig) -> Number {
    a.iter().map(|c| c * factor).collect()
}

pub(super) fn least_common_multiple<'a>(values: impl Iterator<Item = &'a IBig>) -> IBig {
    values.fold(IBig::ONE, |multiple, value| value / (&multiple).gcd(value) * multiple)
}

impl Shortener<'_> {
    /// The sum of the squares of all coefficients in all embeddings, roughly.
    pub fn size(&self, surface: &Surface) -> IBig {
        let weighted = surface.coefficients().map(|c| self.order.weighted(c));
        weighted.map(|c| matrix::dot(&c, &c)).sum()
    }

    pub fn shorter(&self, first: Surface, second: Surface) -> Surface {
        std::cmp::min_by_key(first, second, |surface| self.size(surface))
    }

    fn multiplied(&self, numbers: &[Number], factor: &[IBig]) -> (Matrix, IBig) {
        matrix::primitive(matrix::product(numbers, &self.order.multiples(factor)))
    }

    /// The equation without its content, and of like size in all embeddings.
    pub fn cleared(&self, surface: &Surface) -> Option<Surface> {
        let all = numbers(surface);
        let (factor, _) = self.order.clearing_factor(&all, self.is_stopped)?;
        Some(Surface::from_coefficients(surface.degree(), self.multiplied(&all, &factor).0))
    }

    pub fn pair(&self, surface: &Surface, weight: usize) -> Option<Pair> {
        let forms = [weight, weight + 1].map(|weight| surface.forms[weight].coefficients());
        let (factor, _) = self.order.clearing_factor(forms[0], self.is_stopped)?;
        let [(lower, first), (upper, second)] = forms.map(|form| self.multiplied(form, &factor));
        Some(Pair { lower, upper, contents: [first, second] })
    }

    /// The scale of `w` that gives the forms of this weight and the next one content and one size.
    pub fn scale(&self, surface: &Surface, weight: usize) -> Option<Fraction> {
        let Pair { lower, upper, contents: [first, second] } = self.pair(surface, weight)?;
        let (above, below) = self.order.factor_into(&upper, &lower, self.is_stopped)?;
        Some(fraction(times(&above, &first), below * second))
    }

    pub fn rescaled(&self, surface: &Surface, weight: usize) -> Option<Surface> {
        Some(self.stretched(surface, self.unity(), &self.scale(surface, weight)?))
    }

    pub fn unity(&self) -> Fraction {
        (self.order.one().clone(), IBig::ONE)
    }

    /// Multiplies each `Aₖ` by `factor·scaleᵏ`, and clears denominators.
    pub fn stretched(&self, surface: &Surface, mut factor: Fraction, scale: &Fraction) -> Surface {
        let mut forms = Vec::new();
        for (weight, form) in surface.forms.iter().enumerate() {
            if weight > 0 {
                factor = fraction(self.order.mul(&factor.0, &scale.0), factor.1 * &scale.1);
            }
            let above = matrix::product(form.coefficients(), &self.order.multiples(&factor.0));
            forms.push(matrix::in_lowest_terms(above, factor.1.clone()));
        }
        let common = least_common_multiple(forms.iter().map(|(_, below)| below));
        let whole = |(above, below): &(Matrix, IBig)| -> Matrix {
            above.iter().map(|c| times(c, &(&common / below))).collect()
        };
        let (all, _) = matrix::primitive(forms.iter().flat_map(whole).collect());
        Surface::from_coefficients(surface.degree(), all)
    }

    /// Substitutes `w + amount·v` for `w`, where `v` is `x`, `y` or `z`.
    pub fn shifted(&self, mut surface: Surface, variable: usize, amount: &[IBig]) -> Surface {
        let multiples = self.order.multiples(amount);
        surface.shift(variable, |sum, c| matrix::accumulate(sum, c, &multiples));
        surface
    }
}
